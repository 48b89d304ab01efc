//! A solve by Dantzig-Wolfe, which can pause, and can go on after its bounds have changed.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::block::Block;
use super::origins::Origins;
use super::peers::{Peers, SingleProcess};
use super::pricer::{BlockPricer, Whole};
use super::recovery;
use super::sample::Sampling;
use super::warm_start::WarmStart;
use super::wide_bounds::WideBounds;
use crate::methods::generation::{Generation, Master};
use crate::numerics::threads::Threads;
use crate::prepare::structure::Split;
use crate::{
    Blocks, ColumnIndex, Control, DecompositionLog, Failure, Method, Outcome, Problem, Progress,
    ProgressCallback, Round, RowIndex, Run, Settings, Start, Variable,
};

/// A problem, its blocks with their warm solvers, and the state of its master. The path of a solve
/// depends neither on the number of threads nor on where it pauses.
pub struct DantzigWolfe<'a> {
    problem: Cow<'a, Problem>,
    blocks: &'a Blocks,
    split: Split,
    settings: Settings,
    peers: &'a dyn Peers,
    solvers: BlockSolvers,
    stage: Stage,
    /// The blocks whose bounds have ever been changed, and whether their solver has yet to be told.
    edited: BTreeMap<usize, bool>,
    wide: WideBounds,
    /// The rounds of solves whose answers violated a wide bound.
    repeated_rounds: Vec<Round>,
    /// The counted work of the stages before this one.
    earlier_work: u64,
}

enum Stage {
    /// The first duals are estimated from samples of the blocks.
    Sampling(Box<Sampling>),
    /// The master must be set up again, for the present bounds.
    Restart(Box<WarmStart>),
    Rounds(Box<Generation>, Origins),
}

struct BlockSolvers {
    blocks: Vec<Block>,
    threads: Threads,
}

impl Drop for BlockSolvers {
    /// Freeing many small blocks on one thread would take a noticeable share of the solve.
    fn drop(&mut self) {
        self.threads.map(std::mem::take(&mut self.blocks), drop);
    }
}

impl<'a> DantzigWolfe<'a> {
    /// Prepares to solve `problem` by its `blocks`, on the threads that `settings` allow.
    pub fn new(problem: &'a Problem, blocks: &'a Blocks, settings: &Settings) -> Self {
        Self::among(&SingleProcess, problem, blocks, settings)
    }

    /// Likewise for the problem of which this process holds `blocks`, and its `peers` the others.
    pub(crate) fn among(
        peers: &'a dyn Peers,
        problem: &'a Problem,
        blocks: &'a Blocks,
        settings: &Settings,
    ) -> Self {
        let (split, threads) = (Split::new(problem, blocks), Threads::new(settings.threads));
        let wide = WideBounds::of(problem, blocks);
        let part = |block| wide.part(problem, &split, block);
        let solvers =
            BlockSolvers { blocks: Block::all(blocks.count, part, settings, &threads), threads };
        let sampling =
            Sampling::new(peers, wide.master(problem, &split), &solvers.blocks, settings);
        Self {
            problem: Cow::Borrowed(problem),
            blocks,
            split,
            settings: settings.clone(),
            peers,
            solvers,
            stage: Stage::Sampling(Box::new(sampling)),
            edited: BTreeMap::new(),
            wide,
            repeated_rounds: Vec::new(),
            earlier_work: 0,
        }
    }

    /// Goes on until there is an outcome, which is not verified, or returns `None` once
    /// [`work`](Self::work) is above `work_limit`. An iteration of `control` is a round.
    pub fn run(&mut self, work_limit: u64, control: &Control) -> Result<Option<Run>, Failure> {
        loop {
            let is_relaxed = self.peers.any(self.wide.exist);
            let control = continued(control, self.repeated_rounds.len() as u64, is_relaxed);
            let Some(mut run) = self.run_without_wide_bounds(work_limit, &control)? else {
                return Ok(None);
            };
            let violated = self.wide.violated(&self.problem, self.blocks, &run.outcome);
            let log = run.decomposition.get_or_insert_default();
            if is_relaxed && self.peers.any(!violated.is_empty()) {
                log.uses.clear();
                log.rounds.iter_mut().for_each(|round| round.objective = f64::INFINITY);
                if let Outcome::Stopped { values, .. } = &mut run.outcome {
                    *values = None;
                } else {
                    self.repeat_with(violated, log.rounds.len());
                    continue;
                }
            }
            log.rounds.splice(..0, self.repeated_rounds.iter().copied());
            run.iterations = log.rounds.len() as u64;
            return Ok(Some(run));
        }
    }

    /// Starts again, with the wide bounds that the answer of so many `rounds` has `violated`.
    fn repeat_with(&mut self, violated: Vec<Variable>, rounds: usize) {
        let unproven = Round { objective: f64::INFINITY, bound: f64::NEG_INFINITY };
        self.repeated_rounds.extend(std::iter::repeat_n(unproven, rounds));
        self.wide.restore(violated);
        let Self { problem, split, wide, settings, .. } = &*self;
        let part = |block| wide.part(problem, split, block);
        let blocks = Block::all(self.blocks.count, part, settings, &self.solvers.threads);
        let sampling = Sampling::new(self.peers, wide.master(problem, split), &blocks, settings);
        self.solvers.blocks = blocks;
        self.enter(Stage::Sampling(Box::new(sampling)));
    }

    fn run_without_wide_bounds(
        &mut self,
        work_limit: u64,
        control: &Control,
    ) -> Result<Option<Run>, Failure> {
        self.start_rounds(work_limit, control)?;
        let Stage::Rounds(generation, origins) = &mut self.stage else { return Ok(None) };
        let (problem, split) = (&*self.problem, &self.split);
        let BlockSolvers { blocks, threads } = &mut self.solvers;
        let whole = Some(Whole { problem, blocks: self.blocks, split, peers: self.peers });
        let blocks = blocks.iter_mut().collect();
        let mut pricer = BlockPricer { blocks, origins, threads, whole, error: None };
        let work_limit = work_limit.saturating_sub(self.earlier_work);
        let generated = self.peers.generate(generation, &mut pricer, work_limit, control)?;
        let Some(mut generated) = generated else { return Ok(None) };

        let mut outcome =
            recovery::outcome(problem, split, &mut pricer, &generated.ending, generated.bound)?;
        // The bounds of the rounds are valid once they are no higher than a proven one. The check
        // of any other outcome proves the last of them.
        match &mut outcome {
            Outcome::Stopped { duals: Some(duals), bound, .. } => {
                generated.cap_bounds(self.peers.proven_bound(problem, self.blocks, duals));
                *bound = generated.bound;
            }
            Outcome::Unbounded { .. } => generated.cap_bounds(f64::NEG_INFINITY),
            _ => {}
        }
        let uses = outcome.values().map(|values| split.uses(problem, values, threads));
        let (blocks, rounds) = (self.blocks.clone(), generated.rounds);
        Ok(Some(Run {
            degenerate_iterations: generated.idle_rounds,
            decomposition: Some(DecompositionLog {
                blocks,
                rounds,
                uses: uses.unwrap_or_default(),
            }),
            ..Run::new(outcome, Method::DantzigWolfe)
        }))
    }

    /// The counted work so far.
    pub fn work(&self) -> u64 {
        self.earlier_work.saturating_add(match &self.stage {
            Stage::Sampling(sampling) => sampling.work(),
            Stage::Restart(_) => 0,
            Stage::Rounds(generation, _) => generation.work(),
        })
    }

    /// The rounds over all blocks, since the start or the last change of bounds.
    pub fn rounds(&self) -> u64 {
        let present = self.generation().map_or(0, |(generation, _)| generation.rounds());
        self.repeated_rounds.len() as u64 + present
    }

    /// Whether the rest should take no more work than has been done, to judge by the gap.
    pub fn is_past_halfway(&self) -> bool {
        self.generation().is_some_and(|(generation, _)| generation.is_past_halfway())
    }

    /// Where the simplex can take over from a paused solve: at the best feasible point, or else at
    /// the blocks' last bases with the linking rows slack. Blocks that are networks have none.
    pub fn hand_over(&self) -> Start {
        let (problem, split) = (&*self.problem, &self.split);
        let point = self.generation().and_then(|(generation, origins)| {
            Some(recovery::values(problem, split, origins, &generation.best_mix()?))
        });
        let basis = || recovery::basis(problem, split, &self.solvers.blocks);
        point.map(Start::Point).or_else(|| basis().map(Start::Basis)).unwrap_or_default()
    }

    /// The problem, with its present bounds.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// Changes the bounds of a row or a column, of the master or of a block. The next
    /// [`run`](Self::run) starts from the basis and the columns that the new bounds allow.
    pub fn set_bounds(&mut self, variable: impl Into<Variable>, lower: f64, upper: f64) {
        let problem = self.problem.to_mut();
        let block = match variable.into() {
            Variable::Column(ColumnIndex(at)) => {
                (problem.column_lower[at], problem.column_upper[at]) = (lower, upper);
                self.blocks.of_column[at]
            }
            Variable::Row(RowIndex(at)) => {
                (problem.row_lower[at], problem.row_upper[at]) = (lower, upper);
                self.blocks.of_row[at]
            }
        };
        self.edited.extend(block.map(|block| (block as usize, true)));
        if !matches!(self.stage, Stage::Restart(_)) {
            self.start_from(self.warm_start());
        }
    }

    /// The present pool, basis and duals.
    pub fn warm_start(&self) -> WarmStart {
        let of = |generation: &Generation, origins| WarmStart {
            master: generation.warm_start(),
            origins,
        };
        match &self.stage {
            Stage::Sampling(sampling) => {
                let (generation, origins) = sampling.whole_master(&self.settings);
                of(&generation, origins)
            }
            Stage::Restart(start) => WarmStart::clone(start),
            Stage::Rounds(generation, origins) => of(generation, origins.clone()),
        }
    }

    /// Has the next [`run`](Self::run) go on from an earlier [`warm_start`](Self::warm_start) of
    /// this solve, whatever the bounds were then.
    pub fn start_from(&mut self, start: WarmStart) {
        self.repeated_rounds.clear();
        self.enter(Stage::Restart(Box::new(start)));
    }

    fn generation(&self) -> Option<(&Generation, &Origins)> {
        let Stage::Rounds(generation, origins) = &self.stage else { return None };
        Some((generation, origins))
    }

    fn enter(&mut self, stage: Stage) {
        self.earlier_work = self.work();
        self.stage = stage;
    }

    /// Reaches the stage of the rounds, unless sampling pauses first.
    fn start_rounds(&mut self, work_limit: u64, control: &Control) -> Result<(), Failure> {
        let BlockSolvers { blocks, threads } = &mut self.solvers;
        let (generation, origins) = match &mut self.stage {
            Stage::Rounds(..) => return Ok(()),
            Stage::Sampling(sampling) => {
                if !sampling.run(self.peers, blocks, threads, work_limit, control) {
                    return Ok(());
                }
                sampling.whole_master(&self.settings)
            }
            Stage::Restart(start) => {
                let mut parts = BTreeMap::new();
                for (&index, is_stale) in &mut self.edited {
                    let part = self.wide.part(&self.problem, &self.split, index).problem;
                    if std::mem::take(is_stale) {
                        blocks[index].set_bounds(&part, &self.settings);
                    }
                    parts.insert(index, part);
                }
                start.keep_feasible(&parts);
                let WarmStart { master: start, mut origins } = WarmStart::clone(start);
                // The first offer must have a column of every group, and not only rays.
                origins.had_ray.fill(false);
                let problem = self.wide.master(&self.problem, &self.split);
                let master = Master { groups: origins.groups(), ..Master::new(&problem) };
                let resumed = Generation::resume(master, start, &self.settings);
                (resumed.map_err(|fault| Failure::Numerical(fault.to_string()))?, origins)
            }
        };
        self.enter(Stage::Rounds(Box::new(generation), origins));
        Ok(())
    }
}

/// The control for rounds that follow `earlier` ones. If the blocks are relaxed, a point may prove
/// infeasible, so its objective is not reported.
fn continued(control: &Control, earlier: u64, is_relaxed: bool) -> Control {
    let watch = |watcher: ProgressCallback| -> ProgressCallback {
        Arc::new(move |progress: &Progress| {
            let objective = progress.objective.filter(|_| !is_relaxed);
            watcher(&Progress { iterations: earlier + progress.iterations, objective, ..*progress })
        })
    };
    Control {
        iteration_limit: control.iteration_limit.map(|limit| limit.saturating_sub(earlier)),
        progress: control.progress.clone().map(watch),
        ..control.clone()
    }
}
