//! The packing search against a list of all points.

use super::*;
use crate::integer::price::found::Wanted;
use crate::numerics::random::Random;

struct Block {
    bounds: Vec<[f64; 2]>,
    rows: Vec<Row>,
    equal: Vec<[usize; 2]>,
    costs: Vec<f64>,
}

/// All numbers are whole multiples of `unit`, so sums can be compared with a wide margin.
fn block(seed: u64) -> Block {
    let random = &mut Random::new(seed);
    let (columns, unit) = (2 + random.below(6), [1.0, 0.1, 0.001][random.below(3)]);
    let range = |random: &mut Random| {
        let lower = [0.0, 0.0, 0.0, 1.0, -2.0][random.below(5)];
        [lower, lower + [1.0, 1.0, 1.0, 0.0, 3.0][random.below(5)]]
    };
    let bounds: Vec<[f64; 2]> = (0..columns).map(|_| range(random)).collect();
    let signs: Vec<f64> =
        (0..columns).map(|_| if random.below(5) == 0 { -1.0 } else { 1.0 }).collect();
    let mut rows = Vec::new();
    for _ in 0..random.below(8) {
        let (most, is_mixed) = ([1, 9, 900_000][random.below(3)], random.below(3) == 0);
        let mut entries: Vec<(usize, f64)> = Vec::new();
        for at in (0..columns).filter(|at| (seed >> at & 3) != 0) {
            let sign = if is_mixed && at == 0 { -signs[at] } else { signs[at] };
            entries.extend(
                (random.below(3) > 0).then(|| (at, sign * unit * (1 + random.below(most)) as f64)),
            );
        }
        let least: f64 =
            entries.iter().map(|it| it.1 * bounds[it.0][usize::from(it.1 < 0.0)]).sum();
        rows.push(Row::at_most(entries, least + unit * random.below(2 * most + 1) as f64));
    }
    let equal = (0..random.below(3) / 2).map(|_| [0, 1 + random.below(columns - 1)]).collect();
    Block { bounds, rows, equal, costs: (0..columns).map(|_| 10.0 * random.unit() - 7.0).collect() }
}

fn points(block: &Block) -> Vec<Vec<f64>> {
    let mut all = vec![Vec::new()];
    for &[lower, upper] in &block.bounds {
        let longer = |point: Vec<f64>| {
            (lower as i32..=upper as i32).map(move |it| [&point[..], &[it.into()]].concat())
        };
        all = all.into_iter().flat_map(longer).collect();
    }
    all.retain(|point| block.rows.iter().all(|row| row.violation(point) < 1e-5));
    all.retain(|point| block.equal.iter().all(|pair| point[pair[0]] == point[pair[1]]));
    all
}

#[test]
fn the_search_finds_the_cheapest_point_and_true_penalties() {
    let (mut solved, mut with_cases, mut scratch) = (0, 0, Scratch::default());
    for seed in 0..3000 {
        let block = block(seed);
        let Some(packings) = cases(block.rows.iter(), &block.bounds, &block.equal) else {
            continue;
        };
        let (all, wanted) = (points(&block), Wanted { points: 3, has_penalties: true });
        let cost = |point: &[f64]| point.iter().zip(&block.costs).map(|(a, b)| a * b).sum::<f64>();
        let least = all.iter().map(|it| cost(it)).fold(f64::INFINITY, f64::min);
        let (mut best, mut bound) = (f64::INFINITY, f64::INFINITY);
        for packing in &packings {
            let found = packing.solve(&block.costs, wanted, 1 << 40, &mut scratch);
            for point in &found.points {
                let point: Vec<f64> = (0..block.costs.len()).map(|at| lookup(point, at)).collect();
                assert!(all.contains(&point), "seed {seed}: {point:?} is no point");
                best = best.min(cost(&point));
            }
            bound = bound.min(found.least);
            let hasty = packing.solve(&block.costs, wanted, 0, &mut scratch);
            assert!(hasty.least <= found.least + 1e-9, "seed {seed}: a stopped search overstates");
            for (kept, penalty) in found.penalties.into_iter().filter(|_| packings.len() == 1) {
                let breaks =
                    |it: &&Vec<f64>| kept.side.sign() * (it[kept.column()] - kept.value) > 0.0;
                assert!(
                    all.iter().filter(breaks).all(|it| cost(it) >= penalty - 1e-9),
                    "seed {seed}"
                );
            }
        }
        let is_right = |value: f64| value == least || (value - least).abs() < 1e-9;
        assert!(is_right(best) && is_right(bound), "seed {seed}: {best} and {bound}, not {least}");
        (solved, with_cases) = (solved + 1, with_cases + usize::from(packings.len() > 1));
    }
    assert!(solved > 2500 && with_cases > 50, "{solved} and {with_cases}");
}
