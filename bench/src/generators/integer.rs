//! Integer models with blocks, in the plain form. All their columns are integer.

use super::builder::{Builder, INFINITY};

fn whole(builder: &mut Builder, least: usize, most: usize) -> f64 {
    (least + builder.random.below(most - least + 1)) as f64
}

/// Enough containers of this `room`, each with a switch, for the `(row, size, most in one)` of the items.
fn containers(builder: &mut Builder, room: f64, total: f64, items: &[(usize, f64, f64)]) {
    for _ in 0..(1.25 * total / room).ceil() as usize + 1 {
        let load = builder.problem.add_row(-INFINITY, 0.0);
        builder.column(1.0, 1.0, [(load, -room)]);
        items
            .iter()
            .for_each(|&(row, size, most)| builder.column(0.0, most, [(row, 1.0), (load, size)]));
    }
}

pub(super) fn bins(builder: &mut Builder, items: usize) {
    let items: Vec<_> =
        (0..items).map(|_| (builder.equation(1.0), whole(builder, 30, 100), 1.0)).collect();
    containers(builder, 150.0, items.iter().map(|item| item.1).sum(), &items);
}

pub(super) fn rolls(builder: &mut Builder, widths: usize) {
    let (mut orders, mut total) = (Vec::new(), 0.0);
    for _ in 0..widths {
        let (width, pieces) = (whole(builder, 200, 600), whole(builder, 2, 12));
        orders.push((builder.problem.add_row(pieces, INFINITY), width, (1000.0 / width).floor()));
        total += width * pieces;
    }
    containers(builder, 1000.0, total, &orders);
}

pub(super) fn agents(builder: &mut Builder, count: usize) {
    let jobs: Vec<usize> = (0..3 * count).map(|_| builder.equation(1.0)).collect();
    for _ in 0..count {
        let hours: Vec<f64> = jobs.iter().map(|_| whole(builder, 1, 100)).collect();
        let shift = (0.8 * hours.iter().sum::<f64>() / count as f64).floor();
        let load = builder.problem.add_row(-INFINITY, if count < 5 { 300.0 } else { shift });
        for (&job, hours) in jobs.iter().zip(hours) {
            let cost = whole(builder, 101, 121) - hours;
            builder.column(cost, 1.0, [(job, 1.0), (load, hours)]);
        }
    }
}

pub(super) fn medians(builder: &mut Builder, count: usize) {
    let town =
        |_| (builder.equation(1.0), [0, 1].map(|_| whole(builder, 0, 100)), whole(builder, 1, 20));
    let towns: Vec<_> = (0..count).map(town).collect();
    let centres = count.div_ceil(3) as f64;
    let room = (towns.iter().map(|town| town.2).sum::<f64>() / centres / 0.9).ceil();
    let opened = builder.equation(centres);
    for (_, [x, y], _) in &towns {
        let load = builder.problem.add_row(-INFINITY, 0.0);
        builder.column(0.0, 1.0, [(opened, 1.0), (load, -room)]);
        for &(row, place, need) in &towns {
            builder.column(
                (place[0] - x).hypot(place[1] - y).floor(),
                1.0,
                [(row, 1.0), (load, need)],
            );
        }
    }
}

pub(super) fn colours(builder: &mut Builder, nodes: usize) {
    let pairs = (0..nodes).flat_map(|one| (0..one).map(move |other| [one, other]));
    let edges: Vec<[usize; 2]> = pairs.filter(|_| builder.random.below(2) == 0).collect();
    let coloured: Vec<usize> = (0..nodes).map(|_| builder.equation(1.0)).collect();
    for _ in 0..nodes / 5 + 4 {
        let apart: Vec<usize> =
            edges.iter().map(|_| builder.problem.add_row(-INFINITY, 0.0)).collect();
        builder.column(1.0, 1.0, apart.iter().map(|&row| (row, -1.0)));
        for (node, &row) in coloured.iter().enumerate() {
            let own = apart.iter().zip(&edges).filter(|it| it.1.contains(&node)).map(|it| *it.0);
            builder.column(0.0, 1.0, own.chain([row]).map(|row| (row, 1.0)));
        }
    }
}

/// Two resources, and servers of three sizes whose prices do not follow them exactly.
pub(super) fn servers(builder: &mut Builder, count: usize) {
    let job = |_| (builder.equation(1.0), [whole(builder, 10, 60), whole(builder, 20, 120)]);
    let jobs: Vec<_> = (0..count).map(job).collect();
    for (price, room) in [(7.0, [80.0, 200.0]), (10.0, [130.0, 220.0]), (13.0, [150.0, 340.0])] {
        for _ in 0..count / 4 + 1 {
            let loads = room.map(|_| builder.problem.add_row(-INFINITY, 0.0));
            builder.column(price, 1.0, loads.into_iter().zip(room.map(|it| -it)));
            for &(row, needs) in &jobs {
                builder.column(0.0, 1.0, loads.into_iter().zip(needs).chain([(row, 1.0)]));
            }
        }
    }
}
