//! LPs with blocks under linking rows, and a degenerate one.

use super::builder::{Builder, INFINITY};

/// Each battery buys and sells in each hour, with losses, and a load draws on it. The cable
/// bounds their net flow.
pub(super) fn batteries(lp: &mut Builder, count: usize) {
    const HOURS: usize = 48;
    let limit = 1.5 * count as f64;
    let cable = [(); HOURS].map(|()| lp.problem.add_row(-limit, limit));
    let prices = [(); HOURS].map(|()| lp.between(25.0, 60.0));
    for _ in 0..count {
        let (room, rate) = (lp.between(20.0, 80.0), lp.between(3.0, 10.0));
        let (kept, wear) = (lp.between(0.85, 0.98), lp.between(0.2, 2.0));
        let level = [(); HOURS].map(|()| {
            let used = lp.between(0.0, 1.0);
            lp.problem.add_row(used, used)
        });
        for hour in 0..HOURS {
            let (cable, now, next) = (cable[hour], level[hour], level[(hour + 1) % HOURS]);
            lp.column(wear + prices[hour], rate, [(now, kept), (cable, 1.0)]);
            lp.column(wear - prices[hour], rate, [(now, -1.0 / kept), (cable, -1.0)]);
            lp.column(0.0, room, [(now, -1.0), (next, 1.0)]);
        }
    }
}

/// Each plant makes each product by one of two recipes, which need its own machines and shared
/// materials, and stores or sells it.
pub(super) fn plants(lp: &mut Builder, count: usize) {
    const MONTHS: usize = 12;
    const PRODUCTS: usize = 16;
    let materials = [(); 3].map(|()| lp.limits(MONTHS, (16 * PRODUCTS * count) as f64));
    for _ in 0..count {
        let machines = [(); 4].map(|()| lp.limits(MONTHS, 22.0 * PRODUCTS as f64));
        for _ in 0..PRODUCTS {
            let stock = [(); MONTHS].map(|()| lp.problem.add_row(0.0, 0.0));
            let (price, holding) = (lp.between(40.0, 90.0), lp.between(0.3, 2.0));
            for _recipe in 0..2 {
                let (machine, material) = (lp.random.below(4), lp.random.below(3));
                let needs =
                    [0, 1].map(|k| [&machines[(machine + k) % 4], &materials[(material + k) % 3]]);
                let amounts = [(); 4].map(|()| lp.between(0.4, 1.8));
                for month in 0..MONTHS {
                    let used = needs.as_flattened().iter().map(|rows| rows[month]).zip(amounts);
                    let cost = lp.between(15.0, 25.0);
                    lp.column(cost, INFINITY, used.chain([(stock[month], 1.0)]));
                }
            }
            for &month in &stock {
                let demand = lp.between(20.0, 80.0);
                lp.column(-price, demand, [(month, -1.0)]);
            }
            for pair in stock.windows(2) {
                lp.column(holding, INFINITY, [(pair[0], -1.0), (pair[1], 1.0)]);
            }
        }
    }
}

/// Each shipment goes from one town to another, on roads whose capacities all share, or else
/// pays a high price.
pub(super) fn freight(lp: &mut Builder, shipments: usize) {
    const SIDE: usize = 12;
    const TOWNS: usize = SIDE * SIDE;
    let east = |town: usize| (town, town / SIDE * SIDE + (town + 1) % SIDE);
    let south = |town: usize| (town, (town + SIDE) % TOWNS);
    let pairs = (0..TOWNS).flat_map(|town| [east(town), south(town)]);
    let roads: Vec<_> = pairs.flat_map(|(a, b)| [(a, b), (b, a)]).collect();
    let room = lp.limits(roads.len(), 0.25 * shipments as f64);
    let lengths: Vec<f64> = roads.iter().map(|_| lp.between(1.0, 10.0)).collect();
    for _ in 0..shipments {
        let (from, load) = (lp.random.below(TOWNS), lp.between(5.0, 15.0));
        let to = (from + 1 + lp.random.below(TOWNS - 1)) % TOWNS;
        let balance = |town| load * (f64::from(town == from) - f64::from(town == to));
        let towns: Vec<_> =
            (0..TOWNS).map(|town| lp.problem.add_row(balance(town), balance(town))).collect();
        for ((&(tail, head), &room), length) in roads.iter().zip(&room).zip(&lengths) {
            let cost = length * lp.between(0.8, 1.2);
            lp.column(cost, INFINITY, [(towns[tail], 1.0), (towns[head], -1.0), (room, 1.0)]);
        }
        lp.column(1000.0, INFINITY, [(towns[from], 1.0), (towns[to], -1.0)]);
    }
}

/// A venture's holdings must stay in proportion, so it can grow without end until the budgets
/// are spent.
pub(super) fn ventures(lp: &mut Builder, count: usize) {
    const HOLDINGS: usize = 12;
    let budgets = lp.limits(8, 75.0 * count as f64);
    for _ in 0..count {
        let rules = lp.limits(HOLDINGS, 5.0);
        for holding in 0..HOLDINGS {
            let first = lp.random.below(budgets.len());
            let draws = [0, 1, 3].map(|k| (budgets[(first + k) % 8], lp.between(0.5, 2.0)));
            let cover = (rules[(holding + 1) % HOLDINGS], -lp.between(1.0, 1.5));
            let cost = -lp.between(1.0, 10.0);
            lp.column(cost, INFINITY, draws.into_iter().chain([(rules[holding], 1.0), cover]));
        }
    }
}

/// The flights form rotations of ten, each of which is a pairing, so there is a feasible point.
/// The other pairings join stretches of nearby rotations, as a crew that changes aircraft does.
pub(super) fn crews(lp: &mut Builder, flights: usize) {
    const ROTATION: usize = 10;
    const PAIRINGS_PER_FLIGHT: usize = 60;
    const NEARBY_ROTATIONS: usize = 6;
    let rows: Vec<usize> = (0..flights).map(|_| lp.equation(1.0)).collect();
    let rotations: Vec<&[usize]> = rows.chunks(ROTATION).collect();
    for rotation in &rotations {
        let cost = lp.between(100.0, 140.0).round();
        lp.column(cost, INFINITY, rotation.iter().map(|&flight| (flight, 1.0)));
    }
    for _ in 0..PAIRINGS_PER_FLIGHT * flights {
        let (mut rotation, mut flown) = (lp.random.below(rotations.len()), Vec::new());
        for _ in 0..=lp.random.below(3) {
            let from = lp.random.below(rotations[rotation].len());
            flown.extend(rotations[rotation][from..].iter().take(2 + lp.random.below(6)));
            rotation = (rotation + 1 + lp.random.below(NEARBY_ROTATIONS)) % rotations.len();
        }
        flown.sort_unstable();
        flown.dedup();
        let cost = (7.0 * flown.len() as f64 + lp.between(45.0, 75.0)).round();
        lp.column(cost, INFINITY, flown.into_iter().map(|flight| (flight, 1.0)));
    }
}

/// Each commodity has one source and many sinks, and what cannot be sent is bought at the sink.
pub(super) fn commodities(lp: &mut Builder, nodes: usize) {
    let sources = nodes.div_ceil(4);
    let arc = |number: usize| {
        let tail = number % nodes;
        let head = (tail + 1 + if number < nodes { 0 } else { lp.random.below(nodes - 1) }) % nodes;
        (tail, head, lp.between(1.0, 10.0), lp.limits(1, 0.4 * sources as f64)[0])
    };
    let arcs: Vec<_> = (0..5 * nodes).map(arc).collect();
    for source in 0..sources {
        let mut sink = || {
            let demand = lp.random.below(4).saturating_sub(1) as f64;
            let row = lp.equation(demand);
            lp.column(100.0, INFINITY, [(row, 1.0)]);
            row
        };
        let rows: Vec<_> = (0..nodes).map(|node| (node != source).then(&mut sink)).collect();
        for &(tail, head, cost, capacity) in &arcs {
            let ends = [(rows[tail], -1.0), (rows[head], 1.0), (Some(capacity), 1.0)];
            let cost = cost * lp.between(0.9, 1.1);
            lp.column(
                cost,
                INFINITY,
                ends.into_iter().filter_map(|(row, sign)| Some((row?, sign))),
            );
        }
    }
}
