//! The rounds: prices go out from rank 0, and the linking parts of columns come back.

use std::ops::Range;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::channel::Channel;
use super::check::Checker;
use super::traffic::Traffic;
use super::world::World;
use crate::methods::decomposition::{DantzigWolfe, Peers};
use crate::methods::generation::{
    Column, Ending, Generated, Generation, Interruption, Mix, Offer, Pricer, Prices, ProvenBound,
};
use crate::{Blocks, Control, Failure, Problem, Run, Settings};

/// From rank 0 to all others.
#[derive(Serialize, Deserialize)]
enum Command {
    Price {
        duals: Vec<f64>,
        cost_weight: f64,
        released: Vec<u64>,
        /// The ranks' clocks need not agree.
        time_left: Option<Duration>,
    },
    /// The last prices gave the best bound so far.
    MarkBest,
    /// Rank 0 has a watcher, who is to be told the bound at these prices, the last ones.
    Prove { duals: Vec<f64> },
    /// The loop has ended. Each rank's share of the result follows.
    Finish,
}

type Reply = Result<Offer, Interruption>;

impl World {
    /// Decomposes the parts of all ranks. They end alike, each with its share of the evidence.
    pub(super) fn decompose(
        &self,
        part: &Problem,
        blocks: &Blocks,
        settings: &Settings,
        control: &Control,
    ) -> Result<Run, Failure> {
        let run = DantzigWolfe::among(self, part, blocks, settings).run(u64::MAX, control);
        Ok(self.channel.agree(run)?.expect("no work is above the limit"))
    }

    /// Runs the loop, on a master with the own columns and the groups of all ranks.
    fn run_master(
        &self,
        generation: &mut Generation,
        own: &mut dyn Pricer,
        control: &Control,
    ) -> Result<Generated, Failure> {
        let (channel, started) = (&self.channel, Instant::now());
        let (mut first_groups, mut columns) = (vec![0], Vec::new());
        columns.push(0..generation.master().problem.columns());
        for rank in 1..channel.size {
            let (other, groups): (Problem, usize) = channel.receive(rank);
            let first = generation.master().problem.columns();
            first_groups.push(generation.master().groups);
            columns.push(first..first + other.columns());
            generation.append(&other, groups);
        }
        let (released, traffic) = (Vec::new(), self.traffic());
        let mut pricer = RankPricer { channel, own, first_groups, released, traffic };
        let generated = generation.run(&mut pricer, u64::MAX, control);
        let generated = generated.map(|it| it.expect("no work is above the limit"));
        let priced = pricer.traffic.pricing - traffic.pricing;
        pricer.traffic.master += started.elapsed().saturating_sub(priced);
        *self.lock_traffic() = pricer.traffic;

        channel.announce(&Command::Finish);
        let share = |rank: usize| {
            generated.clone().map(|all| share_of(all, rank, channel.size, columns[rank].clone()))
        };
        (1..channel.size).for_each(|rank| channel.send(rank, &share(rank)));
        share(0)
    }

    /// Prices for rank 0's loop until it ends.
    fn serve_prices(
        &self,
        generation: &Generation,
        own: &mut dyn Pricer,
        control: &Control,
    ) -> Result<Generated, Failure> {
        let channel = &self.channel;
        channel.send(0, &(generation.master().problem, generation.master().groups));
        loop {
            match channel.listen() {
                Command::Price { duals, cost_weight, released, time_left } => {
                    let deadline = time_left.and_then(|left| Instant::now().checked_add(left));
                    let control = Control { deadline, ..control.inner() };
                    let prices = Prices { duals: &duals, cost_weight };
                    channel.submit(&reply(channel, own, prices, &released, &control));
                }
                Command::MarkBest => own.mark_best_prices(),
                Command::Prove { duals } => _ = own.prove(generation.master().problem, &duals, 0.0),
                Command::Finish => return channel.receive(0),
            }
        }
    }
}

impl Peers for World {
    fn number(&self, own: usize) -> (Range<usize>, usize) {
        let counts = self.channel.share(own);
        let before = counts[..self.rank()].iter().sum();
        (before..before + own, counts.iter().sum())
    }

    fn proven_bound(&self, part: &Problem, blocks: &Blocks, duals: &[f64]) -> f64 {
        Checker::new(&self.channel, part, blocks).proven_bound(duals)
    }

    fn generate(
        &self,
        generation: &mut Generation,
        pricer: &mut dyn Pricer,
        _work_limit: u64,
        control: &Control,
    ) -> Result<Option<Generated>, Failure> {
        if self.channel.is_root() {
            self.run_master(generation, pricer, control).map(Some)
        } else {
            self.serve_prices(generation, pricer, control).map(Some)
        }
    }
}

/// The pricers of all ranks as one. A column's id is its rank's own, times the number of ranks,
/// plus the rank.
struct RankPricer<'a> {
    channel: &'a Channel,
    own: &'a mut dyn Pricer,
    /// The master's number for the first group of each rank.
    first_groups: Vec<usize>,
    /// The ids that go out with the next prices.
    released: Vec<u64>,
    traffic: Traffic,
}

impl Pricer for RankPricer<'_> {
    fn price(&mut self, prices: Prices<'_>, control: &Control) -> Reply {
        let (channel, started) = (self.channel, Instant::now());
        let released = std::mem::take(&mut self.released);
        let bytes_out = channel.announce(&Command::Price {
            duals: prices.duals.to_vec(),
            cost_weight: prices.cost_weight,
            released: released.clone(),
            time_left: control.deadline.map(|end| end.saturating_duration_since(started)),
        });
        let (replies, bytes_back) =
            channel.collect(reply(channel, self.own, prices, &released, control));
        self.traffic.rounds += 1;
        self.traffic.bytes_out += bytes_out as u64;
        self.traffic.bytes_back += bytes_back as u64;
        self.traffic.pricing += started.elapsed();

        // An infeasible block settles more than a limit does.
        if replies.contains(&Err(Interruption::Aborted)) {
            return Err(Interruption::Aborted);
        }
        let mut all = Offer { least: Some(0.0), ..Offer::default() };
        for (rank, reply) in replies.into_iter().enumerate() {
            let Offer { columns, least, work } = reply?;
            all.columns.extend(columns.into_iter().map(|column| Column {
                id: column.id * channel.size as u64 + rank as u64,
                group: column.group.map(|group| self.first_groups[rank] + group),
                ..column
            }));
            all.least = all.least.zip(least).map(|(sum, least)| sum + least);
            all.work += work;
        }
        Ok(all)
    }

    fn release(&mut self, ids: &[u64]) {
        self.released.extend(ids);
    }

    fn mark_best_prices(&mut self) {
        self.channel.announce(&Command::MarkBest);
        self.own.mark_best_prices();
    }

    /// The blocks' pricers prove a bound together, each from its own part.
    fn prove(&mut self, master: &Problem, duals: &[f64], least: f64) -> ProvenBound {
        self.channel.announce(&Command::Prove { duals: duals.to_vec() });
        self.own.prove(master, duals, least)
    }
}

/// One rank's turn in a round.
fn reply(
    channel: &Channel,
    own: &mut dyn Pricer,
    prices: Prices<'_>,
    released: &[u64],
    control: &Control,
) -> Reply {
    if let Some(reason) = control.stop_reason(0) {
        return Err(Interruption::Stopped(reason));
    }
    let released = released.iter().filter_map(|&id| own_id(id, channel.rank, channel.size));
    own.release(&released.collect::<Vec<_>>());
    own.price(prices, control)
}

/// The id that `rank` has for a column of the master, if it is that rank's.
fn own_id(id: u64, rank: usize, ranks: usize) -> Option<u64> {
    (id % ranks as u64 == rank as u64).then_some(id / ranks as u64)
}

/// The result of the loop in the terms of `rank`, whose own columns of the master are `columns`.
fn share_of(mut all: Generated, rank: usize, ranks: usize, columns: Range<usize>) -> Generated {
    let mixes: Vec<&mut Mix> = match &mut all.ending {
        Ending::Optimal { mix, .. } | Ending::WithinGap { mix, .. } => vec![mix],
        Ending::Unbounded { mix, ray } => vec![mix, ray],
        Ending::Stopped { mix, .. } => mix.iter_mut().collect(),
        Ending::Infeasible { .. } | Ending::Aborted | Ending::Faulty(_) => Vec::new(),
    };
    for mix in mixes {
        let own = |&(id, weight): &(u64, f64)| Some((own_id(id, rank, ranks)?, weight));
        mix.weights = mix.weights.iter().filter_map(own).collect();
        mix.values = mix.values[columns.clone()].to_vec();
    }
    all
}
