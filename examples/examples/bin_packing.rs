//! Bin packing, written the plain way: load the parcels into as few vans as possible.
//!
//! The vans are identical, which defeats branch-and-cut. The solver sees that, and prices one van.

use std::error::Error;

use lp_model::{Solution, lp};

const PAYLOAD: u32 = 150;

/// The weights in one van.
type Load = Vec<u32>;

fn main() -> Result<(), Box<dyn Error>> {
    let (solution, loads) = pack(&parcels())?;
    println!("{} vans, as {}", solution.objective(), solution.reason());
    loads.iter().for_each(|load| println!("{load:?}"));
    Ok(())
}

fn parcels() -> Vec<u32> {
    (0..60).map(|parcel| 30 + (parcel * parcel + 17 * parcel) % 71).collect()
}

/// The solution, and the load of each van that is used.
fn pack(weights: &[u32]) -> Result<(Solution, Vec<Load>), Box<dyn Error>> {
    let (parcels, vans) = (0..weights.len(), 0..weights.len() * 2 / 3);
    let (model, plan) = lp! {
        var used[v in vans], binary;
        var put[p in parcels, v in vans], binary;
        minimize sum(used);
        shipped[p in parcels]: sum(put[p, v] for v in vans) == 1;
        payload[v in vans]: sum(weights[p] * put[p, v] for p in parcels) <= PAYLOAD * used[v];
    }?;
    let solution = model.solve()?;
    let load = |van| {
        let inside =
            parcels.clone().filter(|&parcel| solution.value(plan.put[(parcel, van)]) == 1.0);
        inside.map(|parcel| weights[parcel]).collect::<Vec<_>>()
    };
    let loads = vans.map(load).filter(|load| !load.is_empty()).collect();
    Ok((solution, loads))
}

#[test]
fn every_parcel_is_shipped_in_the_fewest_vans() {
    let (solution, loads) = pack(&parcels()).unwrap();
    assert_eq!(solution.method(), lp_model::Method::BranchAndPrice);
    assert!(solution.is_optimal() && solution.objective() == loads.len() as f64);
    assert!(loads.iter().all(|load| load.iter().sum::<u32>() <= PAYLOAD));
    assert_eq!(loads.iter().map(Vec::len).sum::<usize>(), parcels().len());
}
