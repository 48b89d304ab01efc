//! The automatic choice beside both methods.

use std::time::{Duration, Instant};

use cpu_time::ProcessTime;
use lp_bench::instances::Instance;
use lp_solver::prepare::structure::route;
use lp_solver::{Control, Hints, Method, Outcome, Problem, Settings};

use crate::{Arguments, Fallible};

/// Auto may take this many times as long as the faster method, and these milliseconds more.
const FACTOR: f64 = 1.3;
const ALLOWANCE: f64 = 20.0;

/// A run that is over within this is repeated, and the faster counts.
const WORTH_REPEATING: Duration = Duration::from_millis(200);

struct Timing {
    milliseconds: f64,
    wall: Duration,
    /// `None` if it was cut off or did not apply.
    solved_by: Option<Method>,
}

pub fn print(instances: &[Instance], arguments: &Arguments) -> Fallible<()> {
    println!(
        "| model | auto takes | auto ms | of which routing | simplex ms | Dantzig-Wolfe ms | target |"
    );
    println!("| --- | --- | ---: | ---: | ---: | ---: | --- |");
    let (mut met, mut all_routing, mut all_auto) = (0, 0.0, 0.0);
    for instance in instances {
        let problem = lp_bench::sparse::read(&instance.path)?;
        let limit = Duration::from_secs(arguments.time_limit.into());
        let auto = solve(&problem, Method::Auto, limit, arguments);
        // A method that is slower than auto cannot make it miss, so it need not finish.
        let limit = limit.min(2 * auto.wall + Duration::from_millis(20));
        let methods = [Method::Simplex, Method::DantzigWolfe];
        let rivals = methods.map(|method| solve(&problem, method, limit, arguments));
        let (route, routing) = timed(arguments, || route(&problem, Hints::default()));

        let finished = rivals.iter().filter(|rival| rival.solved_by.is_some());
        let fastest = finished.map(|rival| rival.milliseconds).fold(f64::INFINITY, f64::min);
        let is_met = auto.solved_by.is_some() && auto.milliseconds <= FACTOR * fastest + ALLOWANCE;
        met += usize::from(is_met);
        (all_routing, all_auto) = (all_routing + routing, all_auto + auto.milliseconds);
        if arguments.all || route.decompose || !is_met {
            let method = match auto.solved_by {
                None => "no answer",
                Some(Method::DantzigWolfe) => "Dantzig-Wolfe",
                Some(_) if route.decompose => "both in turn",
                Some(_) => "simplex",
            };
            let [simplex, decomposition] = rivals.map(|rival| match rival.solved_by {
                Some(_) => format!("{:.0}", rival.milliseconds),
                None if rival.wall >= limit => format!("> {:.0}", rival.milliseconds),
                None => "-".into(),
            });
            println!(
                "| {} | {method} | {:.0} | {:.1}% | {simplex} | {decomposition} | {} |",
                instance.name,
                auto.milliseconds,
                100.0 * routing / auto.milliseconds,
                if is_met { "met" } else { "missed" },
            );
        }
    }
    println!(
        "\nAuto is within {FACTOR} times the faster method plus {ALLOWANCE} ms on {met} of {} \
         models. Routing takes {:.2}% of its time.",
        instances.len(),
        100.0 * all_routing / all_auto,
    );
    Ok(())
}

fn solve(problem: &Problem, method: Method, limit: Duration, arguments: &Arguments) -> Timing {
    let threads = arguments.cpu_time.then_some(1);
    let settings = Settings { method, threads, ..Settings::default() };
    let once = || {
        let start = Instant::now();
        let control = Control { deadline: Some(start + limit), ..Control::default() };
        let (run, milliseconds) =
            timed(arguments, || lp_solver::solve(problem, &settings, Hints::default(), &control));
        let run = run.ok().filter(|run| !matches!(run.outcome, Outcome::Stopped { .. }));
        Timing { milliseconds, wall: start.elapsed(), solved_by: run.map(|run| run.method) }
    };
    let first = once();
    let second = (first.solved_by.is_some() && first.wall < WORTH_REPEATING).then(once);
    let is_better = |run: &Timing| run.solved_by.is_some() && run.milliseconds < first.milliseconds;
    second.filter(is_better).unwrap_or(first)
}

/// The result of `work`, and its milliseconds.
fn timed<T>(arguments: &Arguments, work: impl FnOnce() -> T) -> (T, f64) {
    let (processor, wall) = (ProcessTime::now(), Instant::now());
    let result = work();
    let elapsed = if arguments.cpu_time { processor.elapsed() } else { wall.elapsed() };
    (result, 1e3 * elapsed.as_secs_f64())
}
