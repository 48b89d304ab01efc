//! Blending refinery streams into two grades of petrol, with an octane floor and a sulphur cap.

use std::collections::BTreeMap;
use std::error::Error;

use lp_model::{Model, ModelError, lp};

/// What a stream offers at its cost, or what a grade demands at its price.
struct Quality {
    price: f64,
    octane: f64,
    sulphur: f64,
}

fn blending() -> Result<Model, ModelError> {
    let barrels = BTreeMap::from([("naphtha", 4000), ("cracked", 5000), ("reformate", 3000)]);
    let streams = BTreeMap::from([
        ("naphtha", Quality { price: 62.0, octane: 78.0, sulphur: 6.0 }),
        ("cracked", Quality { price: 74.0, octane: 92.0, sulphur: 18.0 }),
        ("reformate", Quality { price: 88.0, octane: 101.0, sulphur: 2.0 }),
    ]);
    let grades = BTreeMap::from([
        ("regular", Quality { price: 81.0, octane: 88.0, sulphur: 12.0 }),
        ("premium", Quality { price: 93.0, octane: 95.0, sulphur: 10.0 }),
    ]);

    let (model, _) = lp! {
        var blend[s in streams.keys(), g in grades.keys()] >= 0;

        let made[g in grades.keys()] = sum(blend[s, g] for s in streams.keys());
        let revenue = sum(grade.price * made[g] for (g, grade) in &grades);
        let cost = sum(stream.price * blend[s, g] for (s, stream) in &streams, g in grades.keys());

        maximize revenue - cost;

        supply[s for (s, most) in &barrels]: sum(blend[s, g] for g in grades.keys()) <= most;
        // A bound on an average is linear once it is multiplied by the volume.
        octane[g for (g, grade) in &grades]:
            sum(stream.octane * blend[s, g] for (s, stream) in &streams) >= grade.octane * made[g];
        sulphur[g for (g, grade) in &grades]:
            sum(stream.sulphur * blend[s, g] for (s, stream) in &streams) <= grade.sulphur * made[g];
    }?;
    Ok(model)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{:.2}", blending()?.solve()?);
    Ok(())
}

#[test]
fn best_blend() -> Result<(), Box<dyn Error>> {
    insta::assert_snapshot!(blending()?.solve_canonical()?.rounded(3));
    Ok(())
}
