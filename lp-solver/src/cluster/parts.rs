//! A problem that no rank holds whole: each brings its own part.

use serde::{Deserialize, Serialize};

use super::check::{Checker, Totals};
use super::traffic::Traffic;
use super::world::{Intent, World};
use crate::data::reason::counted;
use crate::pipeline::other_stabilizations;
use crate::{Blocks, Choice, Control, Failure, Method, Outcome, Problem, Reason, Run, Settings};

/// What all ranks must say alike about a linking row.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LinkingRow {
    /// Its name.
    pub name: String,
    /// Its lower and upper bound.
    pub bounds: [f64; 2],
}

/// A verified answer, as one rank has it.
#[derive(Clone, Debug, PartialEq)]
pub struct PartRun {
    /// The vectors are this part's share of the evidence. Bounds are the whole problem's.
    pub run: Run,
    /// What the parts add up to.
    pub totals: Totals,
}

impl World {
    /// On all ranks: solves and verifies the sum of their parts, unless one has an error in
    /// place of its part. Their `linking` rows and their senses must be the same.
    pub fn solve_part(
        &self,
        part: Result<(&Problem, &Blocks), String>,
        linking: &[LinkingRow],
        maximizes: bool,
        settings: &Settings,
        control: &Control,
    ) -> Result<PartRun, Failure> {
        let work = || {
            let of_this_rank = |why| Failure::Cluster(format!("rank {}: {why}", self.rank()));
            let (problem, blocks) = self.channel.agree(part.map_err(of_this_rank))?;
            let (first, first_maximizes) = self.channel.of_root((linking.to_vec(), maximizes));
            let fits = compare(linking, &first, maximizes == first_maximizes);
            self.channel.agree(fits.map_err(of_this_rank))?;
            self.verified(problem, blocks, settings, control)
        };
        *self.lock_traffic() = Traffic::default();
        self.run_together(Intent::SolvePart, work)?.expect("this rank does not serve")
    }

    /// On all ranks: checks what their shares of an `outcome`, all of one kind, claim together.
    pub fn check(
        &self,
        part: &Problem,
        blocks: &Blocks,
        outcome: &Outcome,
    ) -> Result<Totals, Failure> {
        Checker::new(&self.channel, part, blocks).outcome(outcome)
    }

    fn verified(
        &self,
        problem: &Problem,
        blocks: &Blocks,
        settings: &Settings,
        control: &Control,
    ) -> Result<PartRun, Failure> {
        let (count, crossed): (Vec<usize>, Vec<bool>) =
            self.channel.share((blocks.count, problem.has_crossed_bounds())).into_iter().unzip();
        if let Some(rank) = crossed.iter().position(|&crossed| crossed) {
            let outcome = Outcome::Infeasible { farkas: vec![0.0; problem.rows()] };
            let reason = Choice::CrossedBounds { rank: Some(rank) }.into();
            let run = Run { reason, ..Run::new(outcome, Method::DantzigWolfe) };
            return Ok(PartRun { run, totals: Totals::default() });
        }
        let (linking_rows, ranks) = (blocks.linking_rows(), Some(self.size()));
        let choice = Choice::ForcedDecomposition {
            blocks: count.iter().sum(),
            linking_rows,
            is_stated: None,
        };
        let reason = Reason { ranks, ..choice.into() };
        let attempt = |stabilization| {
            let settings = Settings { stabilization, ..settings.clone() };
            let mut run = self.decompose(problem, blocks, &settings, control)?;
            Checker::new(&self.channel, problem, blocks).keep_feasible(&mut run.outcome);
            let totals = self.check(problem, blocks, &run.outcome)?;
            Ok(PartRun { run: Run { reason: reason.clone(), ..run }, totals })
        };
        let first = self.channel.of_root(settings.stabilization);
        attempt(first).or_else(|failure| {
            other_stabilizations(first).find_map(|other| attempt(other).ok()).ok_or(failure)
        })
    }
}

/// Says how a rank's `own` linking rows differ from the `first` rank's.
fn compare(own: &[LinkingRow], first: &[LinkingRow], same_sense: bool) -> Result<(), String> {
    if !same_sense {
        return Err("its objective has the other sense than rank 0's".into());
    }
    match own.iter().zip(first).find(|(own, first)| own != first) {
        Some((own, first)) if own.name != first.name => Err(format!(
            "it has the linking constraint `{}` where rank 0 has `{}`: \
             all ranks must declare the same ones, in the same order",
            own.name, first.name
        )),
        Some((own, first)) => Err(format!(
            "the linking constraint `{}` has the bounds {:?}, but {:?} on rank 0: \
             each rank states the whole right-hand side, and no constant of its own",
            own.name, own.bounds, first.bounds
        )),
        None if own.len() != first.len() => Err(format!(
            "it has {}, but rank 0 has {}",
            counted(own.len() as u64, "linking constraint"),
            first.len()
        )),
        None => Ok(()),
    }
}
