//! LPs from energy planning, statistics and control, on which the dual simplex alone is slow.

use super::builder::{Builder, INFINITY, grid_arcs};

/// Zones on a ring build plants, batteries and lines, and then meet their demand in each of `hours`.
/// Each capacity is a column with an entry in every hour.
pub(super) fn expansion(lp: &mut Builder, hours: usize) {
    const ZONES: usize = 3;
    // The triangle wave of a day, from zero at midnight to one at noon.
    let daylight = |hour: usize| 1.0 - ((hour % 24) as f64 - 12.0).abs() / 12.0;
    let mut demand = |hour| {
        let amount = (60.0 + 40.0 * daylight(hour)) * lp.between(0.9, 1.1);
        lp.equation(amount)
    };
    let balances = [(); ZONES].map(|()| (0..hours).map(&mut demand).collect::<Vec<_>>());
    let always = vec![1.0; hours];
    for (zone, balance) in balances.iter().enumerate() {
        let mut wind = 0.4;
        let mut gust = |_| {
            wind = (wind + lp.between(-0.12, 0.12)).clamp(0.0, 1.0);
            wind
        };
        let windy: Vec<f64> = (0..hours).map(&mut gust).collect();
        let sunny: Vec<f64> = (0..hours)
            .map(|it| (2.0 * daylight(it) - 1.0).max(0.0) * lp.between(0.4, 1.0))
            .collect();
        for (price, fuel, supply) in
            [(30.0, 25.0, &always), (9.0, 90.0, &always), (13.0, 0.1, &windy), (5.0, 0.1, &sunny)]
        {
            let (limits, fuel) = (capacity(lp, price, supply), fuel * lp.between(0.9, 1.1));
            for (&limit, &balance) in limits.iter().zip(balance) {
                lp.column(fuel, INFINITY, [(limit, 1.0), (balance, 1.0)]);
            }
        }
        let [power, energy, line] = [2.0, 0.8, 3.0].map(|price| capacity(lp, price, &always));
        let levels: Vec<usize> = (0..hours).map(|_| lp.equation(0.0)).collect();
        for hour in 0..hours {
            let (here, level, next) = (balance[hour], levels[hour], levels[(hour + 1) % hours]);
            lp.column(0.1, INFINITY, [(power[hour], 1.0), (here, -1.0), (level, 0.92)]);
            lp.column(0.1, INFINITY, [(power[hour], 1.0), (here, 0.92), (level, -1.0)]);
            lp.column(0.0, INFINITY, [(energy[hour], 1.0), (level, -1.0), (next, 0.999)]);
            let there = balances[(zone + 1) % ZONES][hour];
            lp.column(0.0, INFINITY, [(line[hour], 1.0), (here, -1.0), (there, 0.97)]);
            lp.column(0.0, INFINITY, [(line[hour], 1.0), (there, -1.0), (here, 0.97)]);
            lp.column(2000.0, INFINITY, [(here, 1.0)]);
        }
    }
}

/// A capacity at about `price` an hour, and the rows that hold its use to its `supply` in each hour.
fn capacity(lp: &mut Builder, price: f64, supply: &[f64]) -> Vec<usize> {
    let limits: Vec<usize> = supply.iter().map(|_| lp.problem.add_row(-INFINITY, 0.0)).collect();
    let cost = price * supply.len() as f64 * lp.between(0.9, 1.1);
    lp.column(cost, INFINITY, limits.iter().zip(supply).map(|(&row, share)| (row, -share)));
    limits
}

/// The linear fit of 30 features below which 70% of the `observations` lie.
pub(super) fn quantile(lp: &mut Builder, observations: usize) {
    const FEATURES: usize = 30;
    let truth = [(); FEATURES].map(|()| lp.between(-2.0, 2.0));
    let mut features = vec![Vec::new(); FEATURES];
    for _ in 0..observations {
        let mut seen = [(); FEATURES].map(|()| lp.between(-1.0, 1.0));
        seen[0] = 1.0;
        let noise = lp.between(-1.0, 1.0) / lp.between(0.1, 1.0);
        let row = lp.equation(noise + seen.iter().zip(truth).map(|(a, b)| a * b).sum::<f64>());
        features.iter_mut().zip(seen).for_each(|(entries, value)| entries.push((row, value)));
        lp.column(0.7, INFINITY, [(row, 1.0)]);
        lp.column(0.3, INFINITY, [(row, -1.0)]);
    }
    for entries in features {
        lp.problem.add_column(0.0, -INFINITY, INFINITY, entries);
    }
}

/// The value of each of the `states` of a discounted decision process, with five actions that each
/// lead to one of five random states.
pub(super) fn markov(lp: &mut Builder, states: usize) {
    const DISCOUNT: f64 = 0.95;
    let mut columns = vec![Vec::new(); states];
    for state in (0..5 * states).map(|action| action / 5) {
        let reward = lp.between(0.0, 10.0);
        let row = lp.problem.add_row(reward, INFINITY);
        let others = lp.distinct(5, states - 1).into_iter().map(|it| (state + 1 + it) % states);
        let odds: Vec<_> = others.map(|next| (next, lp.between(0.1, 1.0))).collect();
        let total: f64 = odds.iter().map(|(_, odds)| odds).sum();
        odds.iter().for_each(|&(next, odds)| columns[next].push((row, -DISCOUNT * odds / total)));
        columns[state].push((row, 1.0));
    }
    for entries in columns {
        lp.problem.add_column(1.0, -INFINITY, INFINITY, entries);
    }
}

/// The square picture that is nearest to a noisy one of rectangles, in absolute differences, and has
/// little total variation.
pub(super) fn denoising(lp: &mut Builder, side: usize) {
    let shades = [(); 16].map(|()| lp.between(0.0, 1.0));
    let mut pixels = vec![Vec::new(); side * side];
    let absolute = |lp: &mut Builder, weight: f64, offset: f64| {
        let row = lp.equation(offset);
        lp.column(weight, INFINITY, [(row, 1.0)]);
        lp.column(weight, INFINITY, [(row, -1.0)]);
        row
    };
    for (pixel, entries) in pixels.iter_mut().enumerate() {
        let seen =
            shades[pixel / side * 4 / side * 4 + pixel % side * 4 / side] + lp.between(-0.3, 0.3);
        entries.push((absolute(lp, 1.0, seen), 1.0));
    }
    for (one, other) in grid_arcs(side).step_by(2) {
        let row = absolute(lp, 0.8, 0.0);
        pixels[one].push((row, 1.0));
        pixels[other].push((row, -1.0));
    }
    for entries in pixels {
        lp.problem.add_column(0.0, -INFINITY, INFINITY, entries);
    }
}
