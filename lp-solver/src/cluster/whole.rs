//! A problem that rank 0 holds whole, while the other ranks serve.

use super::distribution::{PartIndices, distribute};
use super::traffic::Traffic;
use super::world::{Intent, World};
use crate::data::outcome::Axis;
use crate::numerics::threads::Threads;
use crate::pipeline;
use crate::prepare::structure::Split;
use crate::{
    Blocks, Control, DecompositionLog, Failure, Hints, Method, Outcome, Problem, Run, Settings,
};

impl World {
    /// On rank 0: the verified [`solve`](crate::solve) by Dantzig-Wolfe or Benders, with the blocks
    /// spread over all ranks.
    pub fn solve(
        &self,
        problem: &Problem,
        settings: &Settings,
        hints: Hints<'_>,
        control: &Control,
    ) -> Result<Run, Failure> {
        if !self.channel.is_root() {
            let why = format!("rank {} called `solve`, which is rank 0's to call", self.rank());
            return Err(Failure::Cluster(why));
        }
        *self.lock_traffic() = Traffic::default();
        let solve_on_ranks =
            |problem: &Problem, blocks: &Blocks, settings: &Settings, control: &Control| {
                let work = || self.solve_on_ranks(problem, blocks, settings, control);
                self.run_together(Intent::SolveWhole, work)?.expect("rank 0 has not left")
            };
        let mut run =
            pipeline::solve_with_decomposer(problem, &solve_on_ranks, settings, hints, control)?;
        run.reason.ranks = (self.traffic().rounds > 0).then_some(self.size());
        Ok(run)
    }

    /// On the other ranks: works for rank 0's solves until it leaves. Only the cancellation of
    /// `control` counts.
    pub fn serve(&self, settings: &Settings, control: &Control) -> Result<(), Failure> {
        let work = || {
            let ((part, blocks), is_benders) = self.channel.receive(0);
            let method = if is_benders { Method::Benders } else { Method::DantzigWolfe };
            let settings = &Settings { method, ..settings.clone() };
            // A failure is rank 0's to report.
            if let Ok(mut run) = self.decompose(&part, &blocks, settings, control) {
                self.channel.send(0, &run.outcome.vectors());
            }
        };
        while self.run_together(Intent::Serve, work)?.is_some() {}
        Ok(())
    }

    fn solve_on_ranks(
        &self,
        problem: &Problem,
        blocks: &Blocks,
        settings: &Settings,
        control: &Control,
    ) -> Result<Run, Failure> {
        let split = Split::new(problem, blocks);
        let parts_of_ranks = distribute(problem, blocks, &split, self.size());
        let mut places = vec![0; problem.rows()];
        for (rank, indices) in parts_of_ranks.iter().enumerate().skip(1) {
            let part = indices.cut(problem, blocks, &mut places);
            self.channel.send(rank, &(part, settings.method == Method::Benders));
        }
        let (mut part, own_blocks) = parts_of_ranks[0].cut(problem, blocks, &mut places);
        part.offset = problem.offset;
        let mut run = self.decompose(&part, &own_blocks, settings, control)?;

        self.gather(&mut run.outcome, problem, &parts_of_ranks);
        let uses = run.outcome.values().map_or_else(Vec::new, |values| {
            split.uses(problem, values, &Threads::new(settings.threads))
        });
        let of_whole = |log| DecompositionLog { blocks: blocks.clone(), uses, ..log };
        Ok(Run { decomposition: run.decomposition.map(of_whole), ..run })
    }

    /// Widens the `outcome` of rank 0's part to that of the whole problem.
    fn gather(&self, outcome: &mut Outcome, whole: &Problem, parts_of_ranks: &[PartIndices]) {
        let mut all = outcome.vectors();
        let widen = |(axis, vector): &mut (Axis, &mut Vec<f64>)| {
            let len = if *axis == Axis::Rows { whole.rows() } else { whole.columns() };
            (*axis, std::mem::replace(*vector, vec![0.0; len]))
        };
        let mut own = Some(all.iter_mut().map(widen).collect::<Vec<_>>());
        for (rank, indices) in parts_of_ranks.iter().enumerate() {
            let parts = own.take().unwrap_or_else(|| self.channel.receive(rank));
            for ((_, vector), (axis, part)) in all.iter_mut().zip(parts) {
                let places = if axis == Axis::Rows { &indices.rows } else { &indices.columns };
                places.iter().zip(part).for_each(|(&place, item)| vector[place as usize] = item);
            }
        }
    }
}
