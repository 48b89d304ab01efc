//! Plants that share materials, on MPI. Each rank builds only its own plants, so no process ever
//! holds the whole model.
//!
//!     cargo build --release --features mpi --example mpi_plants
//!     mpirun -n 4 target/release/examples/mpi_plants [PLANTS]

use std::error::Error;

use lp_model::mpi::Cluster;
use lp_model::{Options, lp};

const PRODUCTS: usize = 6;
const MONTHS: usize = 4;
const MATERIALS: [&str; 2] = ["steel", "resin"];

/// Stands for a plant's own data, which its rank would read from a file: a number in `low..high`.
fn datum(low: f64, high: f64, key: [usize; 3]) -> f64 {
    let mixed = key.iter().fold(1.0, |mixed: f64, &part| (97.3 * mixed + 1.7 * part as f64).sin());
    low + (high - low) * (1000.0 * mixed).abs().fract()
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut cluster = Cluster::join()?;
    let count: usize = std::env::args().nth(1).map_or(Ok(100), |count| count.parse())?;
    let plants: Vec<usize> = (cluster.rank()..count).step_by(cluster.size()).collect();

    let margin = |p, k| datum(20.0, 60.0, [0, p, k]);
    let labour = |p, k| datum(0.5, 2.0, [1, p, k]);
    let demand = |p, k, t| datum(20.0, 80.0, [2 + t, p, k]);
    let need = |m: &str, p, k| datum(0.3, 1.5, [usize::from(m.as_bytes()[0]), p, k]);
    let supply = |t| count * (90 + 10 * t);

    let (part, plan) = lp! {
        var make[&p in &plants, k in 0..PRODUCTS, t in 0..MONTHS] >= 0;
        var stock[&p in &plants, k in 0..PRODUCTS, t in 0..MONTHS] >= 0;
        var 0 <= sell[&p in &plants, k in 0..PRODUCTS, t in 0..MONTHS] <= demand(p, k, t);

        maximize sum(margin(p, k) * sell[p, k, t] - stock[p, k, t]
            for &p in &plants, k in 0..PRODUCTS, t in 0..MONTHS);

        balance[&p in &plants, k in 0..PRODUCTS, t in 0..MONTHS]:
            (stock[p, k, t - 1] if t > 0) + make[p, k, t] == sell[p, k, t] + stock[p, k, t];
        hours[&p in &plants, t in 0..MONTHS]:
            sum(labour(p, k) * make[p, k, t] for k in 0..PRODUCTS) <= 160;

        // Every rank states these, with its own plants on the left and the whole supply on the right.
        material[m in MATERIALS, t in 0..MONTHS]:
            sum(need(m, p, k) * make[p, k, t] for &p in &plants, k in 0..PRODUCTS) <= supply(t);
    }?;
    let solution =
        cluster.solve_part(&part, plan.material.values().copied(), &Options::default())?;

    // Each rank can read the plan of its own plants; the profit and the prices are everyone's.
    if cluster.rank() == 0 {
        println!("{count} plants earn {:.0}", solution.objective());
        for m in MATERIALS {
            let prices =
                (0..MONTHS).map(|t| format!("{:.3}", solution.dual(plan.material[(m, t)])));
            println!("{m} is worth {}", prices.collect::<Vec<_>>().join(", "));
        }
        if let Some(&p) = plants.first() {
            let made = (0..PRODUCTS).map(|k| solution.value(plan.make[(p, k, 0)]));
            println!("plant {p} makes {:.1} in the first month", made.sum::<f64>());
        }
    }
    Ok(())
}
