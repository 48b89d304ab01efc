//! Which power stations run in each period of a day, and the price of power that follows.

use std::error::Error;
use std::fmt::Write;

use lp_model::lp;

/// A kind of station, of which there are `count`.
struct Station {
    name: &'static str,
    count: u32,
    /// The least and the most MW of one that runs.
    least: f64,
    most: f64,
    per_mwh: f64,
    per_hour: f64,
    per_start: f64,
}

#[rustfmt::skip]
const STATIONS: [Station; 3] = [
    Station { name: "coal", count: 3, least: 250.0, most: 600.0, per_mwh: 31.0, per_hour: 2400.0, per_start: 19000.0 },
    Station { name: "gas", count: 4, least: 120.0, most: 380.0, per_mwh: 54.0, per_hour: 1100.0, per_start: 4200.0 },
    Station { name: "oil", count: 6, least: 10.0, most: 90.0, per_mwh: 118.0, per_hour: 250.0, per_start: 300.0 },
];

const HOURS_IN_PERIOD: usize = 3;
/// MW in each period. The day wraps round.
const DEMAND: [f64; 8] = [1150.0, 1020.0, 1930.0, 2610.0, 2440.0, 2890.0, 3370.0, 1710.0];

fn report() -> Result<String, Box<dyn Error>> {
    let periods = 0..DEMAND.len();
    let before = |t| (t + DEMAND.len() - 1) % DEMAND.len();
    let (model, day) = lp! {
        var 0 <= running[s.name, t for s in &STATIONS, t in periods] <= s.count, integer;
        var output[s.name, t for s in &STATIONS, t in periods] >= 0;

        minimize sum(
            HOURS_IN_PERIOD * (s.per_mwh * output[s.name, t] + s.per_hour * running[s.name, t])
                + s.per_start * max(running[s.name, t] - running[s.name, before(t)], 0)
            for s in &STATIONS, t in periods
        );

        balance[t in periods]: sum(output[s.name, t] for s in &STATIONS) == DEMAND[t];
        floor[s.name, t for s in &STATIONS, t in periods]:
            output[s.name, t] >= s.least * running[s.name, t];
        ceiling[s.name, t for s in &STATIONS, t in periods]:
            output[s.name, t] <= s.most * running[s.name, t];
    }?;

    let solution = model.solve()?;
    let mut text =
        format!("cost {:.0}\n\nhour      MW  coal   gas   oil  price\n", solution.objective());
    for t in periods {
        write!(text, "{:>4}  {:>6}", t * HOURS_IN_PERIOD, DEMAND[t])?;
        for station in &STATIONS {
            write!(text, "{:>6}", solution.value(day.running[(station.name, t)]))?;
        }
        // The dual is that of the LP in which the same stations run: the cost of one more MW.
        writeln!(text, "{:>7.2}", solution.dual(day.balance[t]) / HOURS_IN_PERIOD as f64)?;
    }
    Ok(text)
}

fn main() -> Result<(), Box<dyn Error>> {
    print!("{}", report()?);
    Ok(())
}

#[test]
fn a_day_with_its_prices() -> Result<(), Box<dyn Error>> {
    insta::assert_snapshot!(report()?);
    Ok(())
}
