//! The time and memory that it takes to build a transport model with named variables.
//!
//! `cargo run --release -p lp-bench --features building --bin building`
//!
//! Each build runs in a process of its own, so that its peak memory can be read (on Linux). The
//! time ends when the library holds the whole model, before any solver sees it.

use std::error::Error;
use std::hint::black_box;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use good_lp::{Expression, ProblemVariables, variable};
use lp_model::{Expr, Model, ModelError, lp};

/// Each side gives about ten times the variables of the one before.
const SIDES: [usize; 3] = [316, 1000, 3162];
const WAYS: [&str; 3] = ["lp!", "builder", "good_lp"];
const REPEATS: usize = 3;

fn toll(from: usize, to: usize) -> f64 {
    ((from * 31 + to * 17) % 100 + 1) as f64
}

fn by_macro(side: usize) -> Result<Model, ModelError> {
    let (model, _) = lp! {
        var ship[i in 0..side, j in 0..side] >= 0;
        minimize sum(toll(i, j) * ship[i, j] for i in 0..side, j in 0..side);
        supply[i in 0..side]: sum(ship[i, j] for j in 0..side) <= 100;
        demand[j in 0..side]: sum(ship[i, j] for i in 0..side) >= 90;
    }?;
    Ok(model)
}

fn by_builder(side: usize) -> Result<Model, ModelError> {
    let mut model = Model::new();
    let pairs = (0..side).flat_map(|i| (0..side).map(move |j| (i, j)));
    let ship = model.add_variables("ship", pairs, |_| 0..)?;
    model.minimize(ship.iter().map(|(&(i, j), &var)| (var, toll(i, j))).collect::<Expr>())?;
    let sent = |&i: &usize| (0..side).map(|j| ship[(i, j)]).sum::<Expr>().at_most(100);
    model.add_constraints("supply", 0..side, sent)?;
    let received = |&j: &usize| (0..side).map(|i| ship[(i, j)]).sum::<Expr>().at_least(90);
    model.add_constraints("demand", 0..side, received)?;
    Ok(model)
}

fn by_good_lp(side: usize) -> impl Sized {
    let mut variables = ProblemVariables::new();
    let mut objective = Expression::with_capacity(side * side);
    let mut ship = Vec::with_capacity(side * side);
    for (i, j) in (0..side).flat_map(|i| (0..side).map(move |j| (i, j))) {
        ship.push(variables.add(variable().min(0).name(format!("ship[{i},{j}]"))));
        objective.add_mul(toll(i, j), ship[i * side + j]);
    }
    let line =
        |first: usize, step| ship[first..].iter().step_by(step).take(side).sum::<Expression>();
    let supply = (0..side).map(|i| line(i * side, 1).leq(100).set_name(format!("supply[{i}]")));
    let demand = (0..side).map(|j| line(j, side).geq(90).set_name(format!("demand[{j}]")));
    (variables.minimise(objective), supply.chain(demand).collect::<Vec<_>>())
}

/// Prints the seconds that `build` takes, and the peak of resident memory in MB.
fn measure<T>(build: impl FnOnce() -> T) -> T {
    let started = Instant::now();
    let built = black_box(build());
    let seconds = started.elapsed().as_secs_f64();
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    let kilobytes = peak.and_then(|peak| peak.trim().parse().ok()).unwrap_or(f64::NAN);
    println!("{seconds} {}", kilobytes * 1024.0 / 1e6);
    built
}

/// The least time and memory of several processes.
fn best(way: &str, side: usize) -> Result<(f64, f64), Box<dyn Error>> {
    let mut least = (f64::NAN, f64::NAN);
    for _ in 0..REPEATS {
        let output = Command::new(env::current_exe()?).args([way, &side.to_string()]).output()?;
        let figures = String::from_utf8(output.stdout)?;
        let (seconds, megabytes) = (figures.trim().split_once(' '))
            .filter(|_| output.status.success())
            .ok_or_else(|| format!("{way} failed at side {side}: {}", output.status))?;
        least = (least.0.min(seconds.parse()?), least.1.min(megabytes.parse()?));
    }
    Ok(least)
}

fn table() -> Result<(), Box<dyn Error>> {
    println!(
        "| variables | built with | seconds | peak MB | times as fast as good_lp | share of its memory |"
    );
    println!("| ---: | --- | ---: | ---: | ---: | ---: |");
    for side in SIDES {
        let figures = WAYS.iter().map(|way| best(way, side)).collect::<Result<Vec<_>, _>>()?;
        let peer = figures[WAYS.len() - 1];
        for (way, (seconds, megabytes)) in WAYS.iter().zip(figures) {
            let (count, speed, share) = (side * side, peer.0 / seconds, megabytes / peer.1);
            println!(
                "| {count} | {way} | {seconds:.3} | {megabytes:.0} | {speed:.1} | {share:.2} |"
            );
        }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [way, side] = &arguments[..] else { return table() };
    let side = side.parse()?;
    match way.as_str() {
        "lp!" => drop(measure(|| by_macro(side))?),
        "builder" => drop(measure(|| by_builder(side))?),
        "good_lp" => drop(measure(|| by_good_lp(side))),
        _ => return Err(format!("the ways to build are {WAYS:?}").into()),
    }
    Ok(())
}
