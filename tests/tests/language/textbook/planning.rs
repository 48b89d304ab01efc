//! Production, transport and staff, over time.

use std::collections::{BTreeMap, HashMap};

use lp_model::lp;

use crate::{Outcome, assert_close};

/// `steelT` of Fourer, Gay and Kernighan's AMPL book.
#[test]
fn steel_over_four_weeks() -> Outcome {
    struct Product {
        name: &'static str,
        rate: f64,
        opening: u32,
        cost: [f64; 2],
        revenue: [f64; 4],
        market: [u32; 4],
    }
    let products = vec![
        Product {
            name: "bands",
            rate: 200.0,
            opening: 10,
            cost: [10.0, 2.5],
            revenue: [25.0, 26.0, 27.0, 27.0],
            market: [6000, 6000, 4000, 6500],
        },
        Product {
            name: "coils",
            rate: 140.0,
            opening: 0,
            cost: [11.0, 3.0],
            revenue: [30.0, 35.0, 37.0, 39.0],
            market: [4000, 2500, 3500, 4200],
        },
    ];
    let (weeks, hours) = (0..4, [40, 40, 32, 40]);
    let (model, _) = lp! {
        var make[p.name, t for p in &products, t in weeks] >= 0;
        var stock[p.name, t for p in &products, t in weeks] >= 0;
        var 0 <= sell[p.name, t for p in &products, t in weeks] <= p.market[t];
        maximize sum(p.revenue[t] * sell[p.name, t] - p.cost[0] * make[p.name, t] - p.cost[1] * stock[p.name, t]
            for p in &products, t in weeks);
        time[t in weeks]: sum(make[p.name, t] / p.rate for p in &products) <= hours[t];
        balance[p.name, t for p in &products, t in weeks]:
            make[p.name, t] + if t == 0 { p.opening } else { stock[p.name, t - 1] } == sell[p.name, t] + stock[p.name, t];
    }?;
    assert_close(model.solve()?.objective(), 515_033.0);
    Ok(())
}

#[test]
fn a_plan_with_a_smoothed_line_and_a_penalised_peak() -> Outcome {
    struct Product {
        name: String,
        rate: f64,
        opening: f64,
        market: Vec<f64>,
    }
    let products = vec![
        Product { name: "bands".into(), rate: 2.0, opening: 10.0, market: vec![60.0, 10.0, 40.0] },
        Product { name: "coils".into(), rate: 1.4, opening: 90.0, market: vec![40.0, 25.0, 5.0] },
    ];
    let n = 3;
    let mut price = HashMap::new();
    for (i, product) in products.iter().enumerate() {
        price.extend((0..n).map(|t| ((product.name.clone(), t), (2 + i + t) as f64)));
    }
    let weeks = 0..n;
    let (model, _) = lp! {
        var 0 <= sell[p.name, t for p in &products, t in weeks] <= p.market[t];
        var stock[p.name, t for p in &products, t in weeks] >= 0;
        var make[p.name, t for p in &products, t in weeks] >= 0;
        var line[t in weeks];
        var 0 <= crews <= 5;

        maximize sum(price[p.name, t] * sell[p.name, t] for p in &products, t in weeks)
            - 40 * sum(abs(line[t] - line[t - 1]) for t in 1..n)
            - max(stock[p.name, n - 1] for p in &products);

        balance[p.name, t for p in &products, t in weeks]:
            (p.opening if t == 0 else stock[p.name, t - 1]) + make[p.name, t] == sell[p.name, t] + stock[p.name, t];
        hours[t in weeks]: sum(make[p.name, t] / p.rate for p in &products) <= 40 * line[t];
    }?;
    // Every market is served, for 310 + 245, and 20 coils are left.
    assert_close(model.solve()?.objective(), 535.0);
    Ok(())
}

/// The form of the AMPL book's `multi`, with made-up data.
#[test]
fn several_commodities_share_the_roads() -> Outcome {
    let names = |list: &[&str]| list.iter().map(|name| name.to_string()).collect::<Vec<_>>();
    let (origins, cities, goods) =
        (names(&["GARY", "CLEV"]), names(&["FRA", "DET", "LAN"]), ["bands", "coils"]);
    let (mut cost, mut supply, mut demand) = (HashMap::new(), BTreeMap::new(), BTreeMap::new());
    for (k, good) in goods.into_iter().enumerate() {
        for (j, city) in cities.iter().enumerate() {
            demand.insert((city.clone(), good.to_string()), (100 + 50 * j + 30 * k) as f64);
            for (i, origin) in origins.iter().enumerate() {
                cost.insert(
                    (origin.clone(), city.clone(), good.to_string()),
                    (7 * i + 5 * j + 3 * k) % 11 + 2,
                );
                supply.insert((origin.as_str(), good), 300 + 20 * i);
            }
        }
    }
    let (model, _) = lp! {
        var ship[o in &origins, d in &cities, p in goods] >= 0;
        minimize sum(cost[o, d, p] * ship[o, d, p] for o in &origins, d in &cities, p in goods);
        supply[o in &origins, p in goods]: sum(ship[o, d, p] for d in &cities) <= supply[o, p];
        demand[d, p for ((d, p), need) in &demand]: sum(ship[o, d, p] for o in &origins) == need;
        road[o in &origins, d in &cities]: sum(ship[o, d, p] for p in goods) <= 250;
    }?;
    assert_close(model.solve()?.objective(), 5640.0);
    Ok(())
}

/// Williams, Model Building in Mathematical Programming, problem 5: the least redundancy.
#[test]
fn manpower() -> Outcome {
    let (years, skills) = (0..3, 0..3);
    let (now, need) =
        ([2000, 1500, 1000], [[1000, 1400, 1000], [500, 2000, 1500], [0, 2500, 2000]]);
    let (stay_new, stay, most) = ([0.75, 0.8, 0.9], [0.9, 0.95, 0.95], [500, 800, 500]);
    let moves = [(0, 1), (1, 2), (1, 0), (2, 0), (2, 1)];
    let (model, _) = lp! {
        var staff[t in years, s in skills] >= 0;
        var 0 <= hire[t in years, s in skills] <= most[s];
        var 0 <= short[t in years, s in skills] <= 50;
        var fire[t in years, s in skills] >= 0;
        var spare[t in years, s in skills] >= 0;
        var moved[t in years, (from, to) in moves] >= 0;
        minimize sum(fire);
        flow[t in years, s in skills]:
            staff[t, s] == stay[s] * (now[s] if t == 0 else staff[t - 1, s]) + stay_new[s] * hire[t, s] - fire[t, s]
                + sum((stay[to] if from < to else 0.5) * moved[t, from, to] for (from, to) in moves if to == s)
                - sum(moved[t, from, to] for (from, to) in moves if from == s);
        [t in years]: moved[t, 0, 1] <= 200;
        [t in years]: moved[t, 1, 2] <= staff[t, 2] / 4;
        [t in years]: sum(spare[t, s] for s in skills) <= 150;
        work[t in years, s in skills]: staff[t, s] - spare[t, s] - short[t, s] / 2 == need[t][s];
    }?;
    assert_close(model.solve()?.objective(), 841.796875);
    Ok(())
}

/// The form of Williams's problem 3, in which machines are down for maintenance, with less data.
#[test]
fn factory_planning() -> Outcome {
    struct Machine {
        name: &'static str,
        count: u32,
        hours: [f64; 3],
    }
    let machines = [
        Machine { name: "grinder", count: 2, hours: [0.5, 0.7, 0.0] },
        Machine { name: "drill", count: 1, hours: [0.1, 0.2, 0.8] },
    ];
    let (months, products, profit) = (["Jan", "Feb", "Mar"], 0..3, [10, 6, 8]);
    let down = HashMap::from([(("Jan", "grinder"), 1), (("Feb", "drill"), 1)]);
    let market = [vec![500, 1000, 300], vec![600, 500, 200], vec![300, 600, 0]];
    let (model, _) = lp! {
        var make[t in 0..months.len(), p in products] >= 0;
        var 0 <= sell[t in 0..months.len(), p in products] <= market[t][p];
        var (50 if t + 1 == months.len()) <= hold[t in 0..months.len(), p in products] <= 100;
        maximize sum(profit[p] * sell[t, p] for &(t, p) in sell.keys()) - sum(hold) / 2;
        balance[t in 0..months.len(), p in products]: (hold[t - 1, p] if t > 0) + make[t, p] == sell[t, p] + hold[t, p];
        capacity[month, m.name for (t, month) in months.iter().enumerate(), m in &machines]:
            sum(m.hours[p] * make[t, p] for p in products)
                <= 384 * (m.count - down.get(&(*month, m.name)).unwrap_or(&0));
    }?;
    assert_close(model.solve()?.objective(), 16157.5);
    Ok(())
}
