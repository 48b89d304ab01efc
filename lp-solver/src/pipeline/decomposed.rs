//! Dantzig-Wolfe within the verified solve: when it runs, and what follows if it falls short.

use super::whole::{self, Start};
use crate::certify::verify;
use crate::methods::decomposition::DantzigWolfe;
use crate::numerics::threads::Threads;
use crate::prepare::structure::{Route, SimplexStart, Split, detect, route};
use crate::{Blocks, Control, Failure, Hints, Outcome, Problem, Run, Settings, Stabilization};

/// [`in_process`], or its like with the blocks in other processes.
pub(crate) type Decompose<'a> =
    dyn Fn(&Problem, &Blocks, &Settings, &Control) -> Result<Run, Failure> + 'a;

pub(super) fn in_process(
    problem: &Problem,
    blocks: &Blocks,
    settings: &Settings,
    control: &Control,
) -> Result<Run, Failure> {
    let run = DantzigWolfe::new(problem, blocks, settings).run(u64::MAX, control)?;
    Ok(run.expect("no work is above the limit"))
}

/// Solves by decomposition, or fails and says why.
pub(super) fn forced(
    decompose: &Decompose<'_>,
    problem: &Problem,
    settings: &Settings,
    hints: Hints<'_>,
    control: &Control,
) -> Result<Run, Failure> {
    let blocks = detect(problem, hints).ok_or_else(|| {
        Failure::NotApplicable(
            "Dantzig-Wolfe needs blocks, and none were found in the model: \
             state them, or choose another method"
                .into(),
        )
    })?;
    let job = Job { decompose, problem, blocks: &blocks, settings, control };
    let run = job.finish(settings.stabilization).or_else(|failure| {
        second_tries(settings.stabilization).find_map(|other| job.finish(other).ok()).ok_or(failure)
    })?;
    let origin = if hints.blocks.is_some() { "stated" } else { "detected" };
    let reason = format!(
        "Dantzig-Wolfe was asked for, on {} under {}",
        counted(blocks.count as u64, &format!("{origin} block")),
        counted(blocks.linking_rows() as u64, "linking row"),
    );
    job.cross_over(Run { reason, ..run })
}

/// What to try if `first` fails. Without walls the loop takes another path, and ends at the
/// master's own duals.
pub(crate) fn second_tries(first: Stabilization) -> impl Iterator<Item = Stabilization> {
    [Stabilization::Smoothing, Stabilization::Off].into_iter().filter(move |&other| other != first)
}

/// Solves by the method that is predicted to be faster, and by the simplex if that prediction
/// proves wrong.
pub(super) fn routed(
    problem: &Problem,
    settings: &Settings,
    hints: Hints<'_>,
    control: &Control,
) -> Result<Run, Failure> {
    follow(route(problem, hints), problem, settings, control)
}

fn follow(
    route: Route,
    problem: &Problem,
    settings: &Settings,
    control: &Control,
) -> Result<Run, Failure> {
    let Route { blocks, decompose, reason, work_budget, loosened } = route;
    let reason = reason.to_string();
    let by_simplex = |start: Start<'_>, reason: String| {
        Ok(Run { reason, ..whole::solve(problem, settings, start, control)? })
    };
    let Some(blocks) = blocks.filter(|_| decompose) else {
        return by_simplex(Start::Cold, reason);
    };
    let job = Job { decompose: &in_process, problem, blocks: &blocks, settings, control };
    let mut method =
        DantzigWolfe::new(loosened.as_ref().map_or(problem, |it| it.problem()), &blocks, settings);
    let mut ending = method.run(work_budget, control);
    if matches!(ending, Ok(None)) && method.is_past_halfway() {
        ending = method.run(work_budget.saturating_mul(2), control);
    }
    let (rounds, mut start) = (method.rounds(), None);
    if matches!(ending, Ok(None)) {
        start = method.hand_over();
    }
    drop(method);
    if let Some(loosened) = &loosened {
        let restore = |run| loosened.restore_run(problem, run, &Threads::new(settings.threads));
        ending = ending.map(|run| run.map(restore));
        start = start.map(|start| loosened.restore_start(problem, start));
    }
    let took_over = |when: &str| format!("{reason}, but the simplex took over {when}");
    match ending {
        Ok(Some(run)) if is_sound(problem, &run.outcome) => {
            job.cross_over(Run { reason: reason.clone(), ..run })
        }
        Ok(Some(run)) => {
            let start = run.outcome.values().map_or(Start::Cold, Start::Point);
            by_simplex(start, took_over("when the decomposition's answer failed its check"))
        }
        Ok(None) => {
            let start = start.as_ref().map(|start| match start {
                SimplexStart::Point(values) => Start::Point(values),
                SimplexStart::Basis(basis) => Start::Basis(basis),
            });
            let when = format!("after {} of slow progress", counted(rounds, "round"));
            by_simplex(start.unwrap_or(Start::Cold), took_over(&when))
        }
        Err(failure) => by_simplex(Start::Cold, took_over(&format!("after {failure}"))),
    }
}

struct Job<'a> {
    decompose: &'a Decompose<'a>,
    problem: &'a Problem,
    blocks: &'a Blocks,
    settings: &'a Settings,
    control: &'a Control,
}

impl Job<'_> {
    /// A verified answer, however long it takes.
    fn finish(&self, stabilization: Stabilization) -> Result<Run, Failure> {
        let settings = Settings { stabilization, ..self.settings.clone() };
        let run = (self.decompose)(self.problem, self.blocks, &settings, self.control)?;
        match verify::outcome(self.problem, &run.outcome) {
            Ok(()) => Ok(run),
            Err(_) if matches!(run.outcome, Outcome::Stopped { .. }) => Ok(run),
            Err(flaw) => Err(Failure::Numerical(format!("the answer failed its check: {flaw}"))),
        }
    }

    /// Takes the point of `run` to an optimal vertex, if the settings ask for one.
    fn cross_over(&self, mut run: Run) -> Result<Run, Failure> {
        let point = match &run.outcome {
            _ if !self.settings.crossover => return Ok(run),
            Outcome::Optimal(point) | Outcome::WithinGap { point, .. } => point,
            _ => return Ok(run),
        };
        // The limit on iterations counts rounds, not these pivots.
        let (start, control) = (Start::Optimum(point), self.control.inner());
        let crossed = whole::solve(self.problem, self.settings, start, &control)?;
        if let Outcome::Stopped { reason, .. } = crossed.outcome {
            run.outcome = run.outcome.into_stopped(self.problem, reason);
            return Ok(run);
        }
        if let (Some(log), Some(values)) = (&mut run.decomposition, crossed.outcome.values()) {
            let split = Split::new(self.problem, &log.blocks);
            log.uses = split.uses(self.problem, values, &Threads::new(self.settings.threads));
        }
        let pivots = counted(crossed.iterations, "pivot");
        let reason = format!("{}; the crossover to a vertex took {pivots}", run.reason);
        Ok(Run { outcome: crossed.outcome, reason, ..run })
    }
}

fn is_sound(problem: &Problem, outcome: &Outcome) -> bool {
    matches!(outcome, Outcome::Stopped { .. }) || verify::outcome(problem, outcome).is_ok()
}

pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Method;

    #[test]
    fn the_simplex_takes_over_from_a_slow_decomposition_and_says_so() {
        // Two shops, each able to make two units, share material for three.
        let mut problem = Problem::default();
        let shared = problem.add_row(f64::NEG_INFINITY, 3.0);
        for profit in [5.0, 4.0] {
            let own = problem.add_row(f64::NEG_INFINITY, 2.0);
            problem.add_column(-profit, 0.0, f64::INFINITY, [(shared, 1.0), (own, 1.0)]);
        }
        let blocks =
            crate::prepare::structure::blocks_from_rows(&problem, vec![None, Some(0), Some(1)])
                .ok();
        for (work_budget, method_stays) in [(0, false), (u64::MAX, true)] {
            let planned = route(&problem, Hints::default());
            let route = Route { blocks: blocks.clone(), decompose: true, work_budget, ..planned };
            let run = follow(route, &problem, &Settings::default(), &Control::default()).unwrap();
            assert_eq!(run.method == Method::DantzigWolfe, method_stays);
            assert_eq!(run.reason.contains("the simplex took over after 1 round"), !method_stays);
            assert!((problem.objective(run.outcome.values().unwrap()) + 14.0).abs() < 1e-9);
        }
    }

    #[test]
    fn a_late_hand_over_saves_the_simplex_most_pivots() {
        // 1,500 shops of four products share material, and an overhead that a row fixes.
        let mut random = crate::numerics::random::Random::new(1);
        let mut problem = Problem::default();
        let shared = [0; 4].map(|_| problem.add_row(f64::NEG_INFINITY, 1500.0));
        for _ in 0..1500 {
            let own = [0; 4].map(|_| problem.add_row(f64::NEG_INFINITY, 9.0));
            for material in shared {
                let entries = own.iter().chain([&material]).map(|&row| (row, 0.2 + random.unit()));
                let entries: Vec<_> = entries.collect();
                problem.add_column(-1.0 - random.unit(), 0.0, f64::INFINITY, entries);
            }
        }
        problem.add_row(1.0, 1.0);
        problem.add_column(1.0, 0.0, f64::INFINITY, (0..problem.rows()).map(|row| (row, 1.0)));

        let (settings, control) = (Settings::default(), Control::default());
        let cold = whole::solve(&problem, &settings, Start::Cold, &control).unwrap();
        let objective = |run: &Run| problem.objective(run.outcome.values().unwrap());
        let planned = route(&problem, Hints::default());
        assert!(planned.loosened.is_some(), "{}", planned.reason);
        let within = |work_budget| {
            let route = Route { work_budget, ..planned.clone() };
            let run = follow(route, &problem, &settings, &control).unwrap();
            assert!((objective(&run) / objective(&cold) - 1.0).abs() < 1e-8);
            run
        };
        let budgets = std::iter::successors(Some(1 << 24), |budget| Some(budget * 4 / 5));
        let late = budgets.map(within).find(|run| run.method != Method::DantzigWolfe).unwrap();
        assert!(late.reason.ends_with("of slow progress"), "{}", late.reason);
        assert!(4 * late.iterations < cold.iterations, "{} pivots", late.iterations);
        assert!(within(0).reason.ends_with("after 1 round of slow progress"));
    }
}
