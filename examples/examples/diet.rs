//! The cheapest day's food that meets every nutritional need.

use std::error::Error;

use lp_model::{Model, ModelError, lp};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Nutrient {
    Energy,
    Protein,
    Calcium,
    Iron,
}

/// The least and the most of each nutrient in a day.
const LEAST: [u32; 4] = [2000, 100, 1000, 18];
const MOST: [u32; 4] = [2400, 200, 2500, 45];

/// Each food with the price and the nutrients of a serving.
const FOODS: [(&str, f64, [f64; 4]); 5] = [
    ("oats", 0.15, [300.0, 10.0, 40.0, 3.5]),
    ("milk", 0.25, [160.0, 8.0, 300.0, 0.1]),
    ("eggs", 0.60, [150.0, 13.0, 55.0, 1.8]),
    ("beans", 0.40, [230.0, 15.0, 60.0, 3.6]),
    ("spinach", 0.70, [25.0, 3.0, 100.0, 2.7]),
];

fn diet() -> Result<Model, ModelError> {
    use Nutrient::{Calcium, Energy, Iron, Protein};
    let (model, _) = lp! {
        var 0 <= servings[food for (food, ..) in FOODS] <= 4;

        minimize sum(price * servings[food] for (food, price, _) in FOODS);

        intake[n in [Energy, Protein, Calcium, Iron]]:
            LEAST[n as usize]
                <= sum(content[n as usize] * servings[food] for (food, _, content) in FOODS)
                <= MOST[n as usize];
    }?;
    Ok(model)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{:.3}", diet()?.solve()?);
    Ok(())
}

#[test]
fn cheapest_diet() -> Result<(), Box<dyn Error>> {
    insta::assert_snapshot!(diet()?.solve_canonical()?);
    Ok(())
}
