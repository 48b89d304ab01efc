//! Problems 1 and 6 of Williams, Model Building in Mathematical Programming.

use std::collections::BTreeMap;

use lp_model::lp;

use crate::{Outcome, assert_close};

#[test]
fn food_manufacture() -> Outcome {
    let oils = [
        ("veg1", true, 8.8),
        ("veg2", true, 6.1),
        ("oil1", false, 2.0),
        ("oil2", false, 4.2),
        ("oil3", false, 5.0),
    ];
    let prices = [
        [110, 120, 130, 110, 115],
        [130, 130, 110, 90, 115],
        [110, 140, 130, 100, 95],
        [120, 110, 120, 120, 125],
        [100, 120, 150, 110, 105],
        [90, 100, 140, 80, 135],
    ];
    let months = 0..prices.len();
    let (model, _) = lp! {
        var buy[oil, t for (oil, ..) in oils, t in months] >= 0;
        var used[oil, t for (oil, ..) in oils, t in months] >= 0;
        var 0 <= store[oil, t for (oil, ..) in oils, t in months] <= 1000;
        let food[t in months] = sum(used[oil, t] for (oil, ..) in oils);
        maximize 150 * sum(food) - 5 * sum(store)
            - sum(price * buy[oil.0, t] for t in months, (oil, price) in oils.iter().zip(prices[t]));
        balance[oil, t for (oil, ..) in oils, t in months]:
            (500 if t == 0 else store[oil, t - 1]) + buy[oil, t] == used[oil, t] + store[oil, t];
        closing[oil for (oil, ..) in oils]: store[oil, months.end - 1] == 500;
        refine[is_vegetable in [true, false], t in months]:
            sum(used[oil, t] for (oil, kind, _) in oils if kind == is_vegetable) <= if is_vegetable { 200 } else { 250 };
        hardness[t in months]:
            abs(sum(hardness * used[oil, t] for (oil, _, hardness) in oils) - 4.5 * food[t]) <= 1.5 * food[t];
    }?;
    assert_close(model.solve()?.objective(), 107842.5926);
    Ok(())
}

#[test]
fn refinery() -> Outcome {
    let (naphthas, oils) =
        (["light naphtha", "medium naphtha", "heavy naphtha"], ["light oil", "heavy oil"]);
    let fractions: Vec<&str> = naphthas.into_iter().chain(oils).chain(["residuum"]).collect();
    let crudes = [
        (20_000, [0.1, 0.2, 0.2, 0.12, 0.2, 0.13]),
        (30_000, [0.15, 0.25, 0.18, 0.08, 0.19, 0.12]),
    ];
    // What a unit of a material gives in a process.
    let yields = BTreeMap::from([
        (("light naphtha", "reformed"), 0.6),
        (("medium naphtha", "reformed"), 0.52),
        (("heavy naphtha", "reformed"), 0.45),
        (("light oil", "cracked oil"), 0.68),
        (("light oil", "cracked petrol"), 0.28),
        (("heavy oil", "cracked oil"), 0.75),
        (("heavy oil", "cracked petrol"), 0.2),
        (("residuum", "lube"), 0.5),
    ]);
    let octane = BTreeMap::from([
        ("light naphtha", 90),
        ("medium naphtha", 80),
        ("heavy naphtha", 70),
        ("reformed", 115),
        ("cracked petrol", 105),
    ]);
    let pressure = BTreeMap::from([
        ("light oil", 1.0),
        ("heavy oil", 0.6),
        ("cracked oil", 1.5),
        ("residuum", 0.05),
    ]);
    let recipe =
        BTreeMap::from([("light oil", 10), ("heavy oil", 3), ("cracked oil", 4), ("residuum", 1)]);
    let (grades, products) =
        ([("premium", 94, 7), ("regular", 84, 6)], ["reformed", "cracked oil", "cracked petrol"]);
    let (model, _) = lp! {
        var 0 <= distil[c for (c, crude) in crudes.iter().enumerate()] <= crude.0;
        var process[m in &fractions] >= 0;
        var petrol[m, grade.0 for m in octane.keys(), grade in &grades] >= 0;
        var jet[m in pressure.keys()] >= 0;
        var fuel >= 0;
        let made[grade.0 for grade in grades] = sum(petrol[m, grade.0] for m in octane.keys());
        let lube = yields["residuum", "lube"] * process["residuum"];
        let sold[m in fractions.iter().chain(&products)] =
            sum(petrol[m, grade] for (grade, ..) in grades if octane.contains_key(m))
                + (jet[m] + recipe[m] / 18 * fuel if jet.contains(m));
        maximize sum(price * made[grade] for (grade, _, price) in grades) + 4 * sum(jet) + 3.5 * fuel + 1.5 * lube;
        sum(distil) <= 45_000;
        sum(process[m] for m in naphthas) <= 10_000;
        sum(process[m] for m in oils) <= 8000;
        500 <= lube <= 1000;
        made["premium"] >= 0.4 * made["regular"];
        fraction[m for (k, m) in fractions.iter().enumerate()]:
            sum(crudes[c].1[k] * distil[c] for c in 0..2) == process[m] + sold[m];
        product[m in products]: sum(share * process[from] for ((from, to), share) in &yields if *to == m) == sold[m];
        octane[grade for (grade, least, _) in grades]:
            sum(number * petrol[m, grade] for (m, number) in &octane) >= least * made[grade];
        sum(pressure[m] * jet[m] for m in pressure.keys()) <= sum(jet);
    }?;
    assert_close(model.solve()?.objective(), 211365.1348);
    Ok(())
}
