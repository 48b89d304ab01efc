//! Power plants and a battery.

use lp_model::{Model, ModelError, Solution, Var, lp};

use crate::{Outcome, assert_close};

#[test]
fn dispatch_with_ramps_and_rising_costs() -> Outcome {
    struct Plant {
        name: String,
        most: f64,
        ramp: f64,
        /// The slope and the intercept of each segment of the cost.
        segments: Vec<(f64, f64)>,
    }
    let plants = vec![
        Plant {
            name: "coal".into(),
            most: 300.0,
            ramp: 40.0,
            segments: vec![(20.0, 0.0), (35.0, -3000.0)],
        },
        Plant {
            name: "gas".into(),
            most: 200.0,
            ramp: 150.0,
            segments: vec![(30.0, 0.0), (60.0, -3000.0)],
        },
    ];
    let (load, wind) = ([180, 260, 420, 560, 300], [50.0, 20.0, 0.0, 30.0, 90.0]);
    let hours = 0..load.len();
    let (model, _) = lp! {
        var 0 <= power[g.name, t for g in &plants, t in hours] <= g.most;
        let lost[t in hours] = max(0, load[t] - wind[t] - sum(power[g.name, t] for g in &plants));
        minimize 500 * sum(lost)
            + sum(max(slope * power[g.name, t] + base for (slope, base) in &g.segments) for g in &plants, t in hours);
        ramp[g.name, t for g in &plants, t in hours if t > 0]: abs(power[g.name, t] - power[g.name, t - 1]) <= g.ramp;
    }?;
    assert_close(model.solve()?.objective(), 60700.0);
    Ok(())
}

fn battery(prices: &[f64], start: usize, opening: f64) -> Result<(Model, Var), ModelError> {
    let hours = start..start + 4;
    let (model, plan) = lp! {
        var 0 <= charge[t in hours] <= 3;
        var 0 <= give[t in hours] <= 3;
        var 0 <= level[t in hours] <= 5;
        maximize sum(prices[t] * (give[t] - charge[t]) for t in hours);
        storage[t in hours]: level[t] == (opening if t == start else level[t - 1]) + 0.9 * charge[t] - give[t];
    }?;
    Ok((model, plan.level[start]))
}

#[test]
fn a_battery_on_a_rolling_horizon() -> Outcome {
    let prices = [12.0, 9.0, 21.0, 33.0, 17.0, 8.0, 26.0, 41.0, 14.0];
    let (mut level, mut total, mut last) = (0.0, 0.0, None::<Solution>);
    for start in 0..6 {
        let (model, next) = battery(&prices, start, level)?;
        let solution = last.map_or_else(|| model.solve(), |last| model.solve_from(&last))?;
        (level, total) = (solution.value(next), total + solution.objective());
        last = Some(solution);
    }
    assert_close(total, 744.2222222);
    Ok(())
}
