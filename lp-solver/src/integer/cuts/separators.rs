//! The list of separators, and a round of them.
//!
//! One that has cost much and had no cut chosen sits out some rounds, more each time. The others run
//! side by side, and their cuts are taken in the order of the list.

use std::sync::{Arc, OnceLock};

use super::implications::Implications;
use super::pool::Pool;
use super::rounding::Rounding;
use super::view::View;
use super::{aggregation, clique, cut_sets, gomory, implied_bounds, zero_half};
use crate::integer::mip::Row;
use crate::integer::search::Search;
use crate::methods::simplex::Simplex;
use crate::numerics::threads::Threads;

/// The work of one separator in one round: a fixed part, and one for each entry of the matrix.
const ROUND_WORK: u64 = 2_000_000;
const ROUND_WORK_PER_ENTRY: u64 = 400;
/// A separator has cost much if it took this part of the work of the round.
const DEAR_PART: u64 = 10;
const LONGEST_REST: u32 = 8;
/// A round that took less work than this is not worth waking other threads for.
const PARALLEL_WORK: u64 = 500_000;

/// What a separator reads, and where its cuts go.
pub(super) struct Round<'r> {
    pub view: &'r View<'r>,
    /// Only for the separator that reads the tableau.
    pub simplex: Option<&'r mut Simplex>,
    pub implications: &'r Implications,
    pub rounding: &'r mut Rounding,
    pub cuts: Vec<Row>,
    pub work: u64,
    work_limit: u64,
}

impl Round<'_> {
    pub fn is_spent(&self) -> bool {
        self.work >= self.work_limit
    }
}

type Separator = fn(&mut Round<'_>);

/// Each with the name of its cuts, and whether it reads the tableau.
const SEPARATORS: [(&str, Separator, bool); 6] = [
    ("an implied bound", implied_bounds::separate, false),
    ("a clique cut", clique::separate, false),
    ("an aggregated cut", aggregation::separate, false),
    ("a Gomory cut", gomory::separate, true),
    ("a zero-half cut", zero_half::separate, false),
    ("a cut-set inequality", cut_sets::separate, false),
];

#[derive(Clone, Default)]
struct State {
    rounding: Rounding,
    /// The rounds that it still sits out, and the length of its last such rest.
    resting: u32,
    last_rest: u32,
}

#[derive(Clone, Default)]
pub(super) struct Separators {
    states: [State; SEPARATORS.len()],
    last_work: u64,
    threads: Arc<OnceLock<Threads>>,
}

/// The number of a separator, with its cuts and its work.
type Found = (usize, Vec<Row>, u64);

impl Separators {
    /// Ends all rests. False if there were none.
    pub fn wake(&mut self) -> bool {
        self.states.iter_mut().map(|it| std::mem::take(&mut it.resting)).sum::<u32>() > 0
    }

    /// Puts new cuts into the `pool`, and its best into the LP. False if there are none.
    pub fn separate(
        &mut self,
        search: &mut Search<'_, '_>,
        implications: &Implications,
        pool: &mut Pool,
    ) -> bool {
        let mut made = Vec::new();
        for (at, cuts, work) in self.run(search, implications) {
            let numbers =
                cuts.into_iter().filter_map(|cut| pool.add(cut, SEPARATORS[at].0, search));
            made.push((at, numbers.collect::<Vec<u64>>(), work));
        }
        let chosen = pool.select(search);
        for (at, numbers, work) in made {
            let state = &mut self.states[at];
            if chosen.iter().any(|number| numbers.binary_search(number).is_ok()) {
                state.last_rest = 0;
            } else if work * DEAR_PART > self.last_work {
                state.last_rest = (2 * state.last_rest).clamp(1, LONGEST_REST);
                state.resting = state.last_rest + 1;
            }
        }
        !chosen.is_empty()
    }

    fn run(&mut self, search: &mut Search<'_, '_>, implications: &Implications) -> Vec<Found> {
        let (entries, goal) = (search.mip.problem.matrix.nonzeros() as u64, search.points.goal);
        let lp = &mut search.lp;
        let view = &View::new(search.mip, &search.domain, &lp.rows, &lp.values, implications);
        let (mut simplex, mut rounds) = (Some(&mut lp.simplex), Vec::new());
        for (at, State { rounding, resting, .. }) in self.states.iter_mut().enumerate() {
            *resting = resting.saturating_sub(1);
            let simplex = simplex.take_if(|_| SEPARATORS[at].2);
            let (cuts, work_limit) = (Vec::new(), ROUND_WORK + ROUND_WORK_PER_ENTRY * entries);
            let round = Round { view, simplex, implications, rounding, cuts, work: 0, work_limit };
            rounds.extend((*resting == 0).then_some((at, round)));
        }
        let run = |(at, mut round): (usize, Round<'_>)| {
            SEPARATORS[at].1(&mut round);
            (at, round.cuts, round.work)
        };
        // Past the root, the workers have the threads.
        let is_parallel =
            goal.is_main && search.monitor.nodes <= 1 && self.last_work > PARALLEL_WORK;
        let found: Vec<Found> = match is_parallel {
            true => self.threads.get_or_init(|| Threads::new(goal.threads)).map(rounds, run),
            false => rounds.into_iter().map(run).collect(),
        };
        self.last_work = 15 * entries + found.iter().map(|it| it.2).sum::<u64>();
        search.monitor.work += self.last_work;
        found
    }
}
