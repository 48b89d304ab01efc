//! How an answer was reached.

use std::time::Duration;

use lp_solver::{DecompositionLog, Run};

use crate::model::Lowered;
use crate::vocabulary::Translate;
use crate::{Blocks, Constraint, Method, Sense};

/// The work behind an answer. None of it is in a snapshot, as it changes between releases.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Statistics {
    /// The method that did the work: never `Auto` or `Simplex`.
    pub method: Method,
    /// Why that method, in a sentence.
    pub reason: String,
    /// Pivots, or rounds for the methods that have them.
    pub iterations: u64,
    /// Those of the iterations that made no progress.
    pub degenerate_iterations: u64,
    /// The nodes of the search, for a model with integer variables. The root is the first.
    pub nodes: Option<u64>,
    /// The wall time from the model to the verified answer.
    pub elapsed: Duration,
    /// Present after Dantzig-Wolfe and Benders.
    pub decomposition: Option<Decomposition>,
    /// The bounds of an integer search after so many nodes, for the report.
    #[cfg_attr(not(feature = "report"), allow(dead_code))]
    pub(crate) search: Vec<(u64, Round)>,
}

/// What Dantzig-Wolfe or Benders decomposition did.
///
/// ```
/// use lp_model::{Method, Options, lp};
///
/// let (mut model, firm) = lp! {
///     var make[p in 0..2] >= 0;
///     maximize 3 * make[0] + 2 * make[1];
///     cap[p in 0..2]: make[p] <= 7;
///     steel: make[0] + make[1] <= 9;
/// }?;
/// model.set_blocks(firm.cap.iter().map(|(plant, &row)| (plant, row)))?;
/// let solution = model.solve_with(&Options::default().method(Method::DantzigWolfe))?;
/// let found = solution.decomposition().unwrap();
/// assert!(found.blocks.linking_constraints().eq([firm.steel]));
/// assert!((found.uses[0].cost - 21.0).abs() < 1e-6);
/// assert!(found.rounds.iter().filter_map(|round| round.bound).all(|bound| bound > 24.999));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decomposition {
    /// The partition that it used.
    pub blocks: Blocks,
    /// The two bounds after each round.
    pub rounds: Vec<Round>,
    /// Each block's part in the final point, by block number; empty if there is no point.
    pub uses: Vec<BlockUse>,
}

/// The bounds after one round, in the model's own sense. The optimum lies between them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Round {
    /// The objective of the best feasible point, once there is one.
    pub objective: Option<f64>,
    /// The best bound so far, once there is one.
    pub bound: Option<f64>,
}

/// One block's part in the final point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BlockUse {
    /// What its variables add to the objective.
    pub cost: f64,
    /// What they add to each linking constraint, where that is not zero.
    pub linking: Vec<(Constraint, f64)>,
}

impl Statistics {
    pub(crate) fn new(lowered: &Lowered<'_>, run: &Run, elapsed: Duration) -> Self {
        Self {
            method: Method::raise(run.method),
            reason: run.reason.to_string(),
            iterations: run.iterations,
            degenerate_iterations: run.degenerate_iterations,
            nodes: None,
            search: Vec::new(),
            elapsed,
            decomposition: run
                .decomposition
                .as_ref()
                .map(|log| Decomposition::new(lowered, log, run.method)),
        }
    }
}

impl Round {
    pub(crate) fn new(sense: Sense, round: &lp_solver::Round) -> Self {
        let known = |value: f64| value.is_finite().then(|| sense.orient(value));
        Self { objective: known(round.objective), bound: known(round.bound) }
    }
}

impl Decomposition {
    fn new(lowered: &Lowered<'_>, log: &DecompositionLog, method: lp_solver::Method) -> Self {
        let sense = lowered.model.sense();
        let rounds = log.rounds.iter().map(|round| Round::new(sense, round));
        let uses = log.uses.iter().map(|part| BlockUse {
            cost: sense.orient(part.cost),
            linking: part
                .linking
                .iter()
                .filter(|entry| !lowered.is_helper_row(entry.0))
                .map(|&(row, sum)| (lowered.constraint(row), sum))
                .collect(),
        });
        let blocks = match method {
            lp_solver::Method::Benders => Blocks::of_stages(lowered, &log.blocks),
            _ => Blocks::new(lowered, &log.blocks),
        };
        Self { blocks, rounds: rounds.collect(), uses: uses.collect() }
    }
}
