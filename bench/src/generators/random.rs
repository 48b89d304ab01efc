//! LPs with random data and no blocks under linking rows.

use super::builder::{Builder, INFINITY, grid_arcs};

/// Each of `points` points in the unit square takes exactly one of as many others.
pub(super) fn assignment(lp: &mut Builder, points: usize) {
    let mut side = || -> Vec<(usize, [f64; 2])> {
        let point = |_| (lp.equation(1.0), [(); 2].map(|()| lp.between(0.0, 1.0)));
        (0..points).map(point).collect()
    };
    let (left, right) = (side(), side());
    for (from, [x, y]) in left {
        for &(to, [u, v]) in &right {
            let distance = ((x - u).powi(2) + (y - v).powi(2)).sqrt();
            lp.column(distance, INFINITY, [(from, 1.0), (to, 1.0)]);
        }
    }
}

/// A flow of least cost between neighbours. The supplies are those of a random flow within the
/// capacities, so there is a feasible one.
pub(super) fn grid_flow(lp: &mut Builder, side: usize) {
    let mut supply = vec![0.0; side * side];
    let mut arcs = Vec::new();
    for (tail, head) in grid_arcs(side) {
        let capacity = 10 + lp.random.below(40);
        let flow = lp.random.below(capacity) as f64;
        (supply[tail], supply[head]) = (supply[tail] + flow, supply[head] - flow);
        arcs.push((tail, head, capacity as f64));
    }
    let nodes: Vec<usize> = supply.into_iter().map(|supply| lp.equation(supply)).collect();
    for (tail, head, capacity) in arcs {
        let cost = lp.between(1.0, 10.0);
        lp.column(cost, capacity, [(nodes[tail], 1.0), (nodes[head], -1.0)]);
    }
}

/// Depots buy capacity first. In each scenario they then sell to markets, whose demands are random.
pub(super) fn two_stage(lp: &mut Builder, scenarios: usize) {
    const DEPOTS: usize = 10;
    const MARKETS: usize = 12;
    let margins = [(); DEPOTS].map(|()| [(); MARKETS].map(|()| lp.between(5.0, 20.0)));
    let mut capacity_rows = Vec::new();
    for _ in 0..scenarios {
        let depots = [(); DEPOTS].map(|()| lp.problem.add_row(-INFINITY, 0.0));
        for (market, demand) in lp.limits(MARKETS, 50.0).into_iter().enumerate() {
            for (&depot, margins) in depots.iter().zip(&margins) {
                let margin = margins[market] * lp.between(0.8, 1.2) / scenarios as f64;
                let used = lp.between(0.8, 1.2);
                lp.column(-margin, INFINITY, [(depot, used), (demand, 1.0)]);
            }
        }
        capacity_rows.push(depots);
    }
    for depot in 0..DEPOTS {
        let cost = lp.between(4.0, 8.0);
        lp.column(cost, INFINITY, capacity_rows.iter().map(|rows| (rows[depot], -1.0)));
    }
}

pub(super) fn set_packing(lp: &mut Builder, rows: usize) {
    (0..rows).for_each(|_| _ = lp.problem.add_row(-INFINITY, 1.0));
    for _ in 0..10 * rows {
        let (value, members) = (lp.between(1.0, 2.0), lp.distinct(6, rows));
        lp.column(-value, INFINITY, members.into_iter().map(|row| (row, 1.0)));
    }
}

pub(super) fn packing(lp: &mut Builder, rows: usize) {
    lp.limits(rows, 10.0);
    for _ in 0..10 * rows / 3 {
        let members = lp.distinct(4, rows).into_iter();
        let entries: Vec<_> = members.map(|row| (row, lp.between(0.5, 2.0))).collect();
        let value = lp.between(1.0, 10.0);
        lp.column(-value, INFINITY, entries);
    }
}

/// A customer is served from a site only as far as that is open.
pub(super) fn facilities(lp: &mut Builder, sites: usize) {
    let customer =
        |_| (lp.equation(1.0), lp.between(1.0, 3.0), [(); 2].map(|()| lp.between(0.0, 1.0)));
    let customers: Vec<_> = (0..4 * sites).map(customer).collect();
    for _ in 0..sites {
        let [x, y] = [(); 2].map(|()| lp.between(0.0, 1.0));
        let capacity = lp.problem.add_row(-INFINITY, 0.0);
        let mut opened = vec![(capacity, -32.0)];
        for &(served, demand, [u, v]) in &customers {
            let pair = lp.problem.add_row(-INFINITY, 0.0);
            let distance = ((x - u).powi(2) + (y - v).powi(2)).sqrt();
            lp.column(3.0 * distance, INFINITY, [(served, 1.0), (capacity, demand), (pair, 1.0)]);
            opened.push((pair, -1.0));
        }
        let cost = lp.between(1.0, 3.0);
        lp.column(cost, 1.0, opened);
    }
}

/// The mix of `strategies` whose worst payoff is best.
pub(super) fn game(lp: &mut Builder, strategies: usize) {
    (0..strategies).for_each(|_| _ = lp.problem.add_row(0.0, INFINITY));
    let mix = lp.equation(1.0);
    for _ in 0..strategies {
        let payoffs: Vec<_> = (0..strategies).map(|reply| (reply, lp.between(-1.0, 1.0))).collect();
        lp.column(0.0, INFINITY, payoffs.into_iter().chain([(mix, 1.0)]));
    }
    lp.problem.add_column(-1.0, -INFINITY, INFINITY, (0..strategies).map(|reply| (reply, -1.0)));
}
