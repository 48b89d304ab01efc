//! Seeded families of degenerate problems.

use lp_solver::Problem;
use lp_solver::numerics::random::Random;

const INFINITY: f64 = f64::INFINITY;

pub fn integer(random: &mut Random, least: i32, most: i32) -> f64 {
    f64::from(least) + random.below((most - least + 1) as usize) as f64
}

/// Bounds of every kind that hold `value`, often at one end.
fn bounds_around(random: &mut Random, value: f64) -> (f64, f64) {
    match random.below(16) {
        0 => (-INFINITY, INFINITY),
        1 => (value, value),
        2 => (-INFINITY, value),
        3..=6 => (value, INFINITY),
        7..=11 => (value, value + integer(random, 1, 5)),
        _ => (value - integer(random, 1, 3), value + integer(random, 0, 3)),
    }
}

/// A problem with the given columns, built around an integer point; one in ten has a row moved.
fn around_a_point(random: &mut Random, rows: usize, columns: Vec<Vec<(usize, f64)>>) -> Problem {
    let mut problem = Problem { offset: integer(random, -5, 5), ..Problem::default() };
    (0..rows).for_each(|_| _ = problem.add_row(0.0, 0.0));
    let mut point = Vec::new();
    for entries in columns {
        let value = integer(random, -2, 2);
        let (lower, upper) = bounds_around(random, value);
        problem.add_column(integer(random, -6, 9), lower, upper, entries);
        point.push(value);
    }
    let mut activities = problem.matrix.times(&point);
    if random.below(10) == 0 {
        activities[0] += 100.0;
    }
    for (row, activity) in activities.into_iter().enumerate() {
        let equation = random.below(3) > 0;
        (problem.row_lower[row], problem.row_upper[row]) =
            if equation { (activity, activity) } else { bounds_around(random, activity) };
    }
    problem
}

pub fn general(random: &mut Random) -> Problem {
    let rows = 3 + random.below(12);
    let mut columns = vec![Vec::new(); rows + random.below(2 * rows)];
    for entries in &mut columns {
        for row in 0..rows {
            if random.below(rows) < 4 {
                entries.push((row, integer(random, -3, 3)));
            }
        }
    }
    around_a_point(random, rows, columns)
}

/// A flow problem whose rows are multiplied by `scales`, in turn.
pub fn network(random: &mut Random, scales: &[f64]) -> Problem {
    let nodes = 2 + random.below(15);
    let arc = |_| {
        // The node past the last is the world outside.
        let tail = random.below(nodes + 1);
        let head = (tail + 1 + random.below(nodes)) % (nodes + 1);
        let ends = [(tail, 1.0), (head, -1.0)].into_iter().filter(|end| end.0 < nodes);
        ends.map(|(node, sign)| (node, sign * scales[node % scales.len()])).collect()
    };
    let arcs = (0..3 * nodes).map(arc).collect();
    around_a_point(random, nodes, arcs)
}

/// Flights to cover once each, by the `duties` planned so far or by pairings spliced from them.
pub fn pairings(random: &mut Random, duties: usize, per_duty: usize) -> Problem {
    const LEGS: usize = 6;
    let mut problem = Problem::default();
    (0..duties * LEGS).for_each(|_| _ = problem.add_row(1.0, 1.0));
    let mut add = |cost, legs: Vec<usize>| {
        problem.add_column(cost, 0.0, INFINITY, legs.into_iter().map(|leg| (leg, 1.0)));
    };
    for duty in 0..duties {
        add(integer(random, 90, 130), (duty * LEGS..(duty + 1) * LEGS).collect());
    }
    for _ in 0..duties * per_duty {
        let (first, cut) = (random.below(duties), 1 + random.below(LEGS - 1));
        let second = (first + 1 + random.below(3)) % duties;
        let head = first * LEGS..first * LEGS + cut;
        add(
            integer(random, 85, 150),
            head.chain(second * LEGS + cut..(second + 1) * LEGS).collect(),
        );
    }
    problem
}

/// Random partitioning rows, with side constraints and columns of every kind.
pub fn partitioning_with_sides(random: &mut Random) -> Problem {
    let (tasks, sides) = (2 + random.below(14), random.below(4));
    let mut problem = Problem { offset: 3.0, ..Problem::default() };
    (0..tasks).for_each(|_| _ = problem.add_row(1.0, 1.0));
    for _ in 0..sides {
        let level = integer(random, 0, 4);
        let (lower, upper) = bounds_around(random, level);
        problem.add_row(lower, upper);
    }
    for _ in 0..tasks + random.below(6 * tasks) {
        let first = random.below(tasks);
        let mut rows = first..tasks.min(first + random.below(6));
        let (lower, upper) = match random.below(12) {
            0 if rows.is_empty() => bounds_around(random, -1.0),
            1 => (0.0, 0.5),
            2 if random.below(8) == 0 => (0.25, 1.0),
            _ => (0.0, if rows.is_empty() && random.below(4) > 0 { 2.0 } else { INFINITY }),
        };
        let mut entries: Vec<_> = rows.by_ref().map(|row| (row, 1.0)).collect();
        entries.extend((tasks..tasks + sides).map(|row| (row, integer(random, -1, 2))));
        problem.add_column(integer(random, -3, 20), lower, upper, entries);
    }
    problem
}
