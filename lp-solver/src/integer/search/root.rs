//! The rounds of cuts and heuristics at the first node, and the choice to begin again.

use super::node::{BranchAndCut, Flow, Visit};
use crate::integer::goal::Ending;
use crate::integer::heuristics::Moment;
use crate::integer::tree::Step;

/// The most rounds of cuts, in the main search and in a heuristic's.
const MAX_ROUNDS: [usize; 2] = [200, 5];
/// A round stalls if it adds less than this share, times its number, to what the rounds have gained.
const STALL_SHARE: f64 = 0.0001;
/// It does not stall while it closes this share of the gap.
const STALL_GAP_SHARE: f64 = 0.003;
/// A round that takes more pivots than this for each row stalls unless it adds the second share. Its
/// cuts would make every node as dear.
const DEAR_ROUND: f64 = 0.2;
const DEAR_STALL_SHARE: f64 = 0.1;
/// So many rows are added to the count, since no round of a small LP is dear.
const SMALL_LP: usize = 200;
/// A smaller share of the objective is no gain at all.
const NO_GAIN: f64 = 1e-9;
/// The rounds end after so many stalls. A degenerate LP needs more before its bound first moves.
const MAX_STALLS: u32 = 3;
const FIRST_STALLS: u32 = 10;
/// After a restart, the count of rounds begins here, since the easy gains have been made.
const LATER_START: usize = 20;
/// A cut that was slack in so many rounds leaves the LP.
const CUT_AGE: u32 = 2;
/// The search begins again once this share of the integer columns is fixed: at the root, and later.
const RESTART_SHARE: [f64; 2] = [0.1, 0.25];
/// A larger tree is not given up.
const RESTART_NODES: u64 = 2000;

/// The rounds of cuts so far.
struct Rounds {
    /// The objective before them.
    first: f64,
    count: usize,
    last_gain: f64,
    /// The pivots of the last, for each row of the LP.
    last_pivots: f64,
}

impl Rounds {
    fn have_gained(&self, objective: f64) -> bool {
        objective - self.first > NO_GAIN * self.first.abs()
    }

    fn is_stalled(&self, objective: f64, cutoff: f64) -> bool {
        let least = STALL_SHARE * self.count as f64 * (objective - self.first);
        let least = least.min(STALL_GAP_SHARE * (cutoff - objective));
        let is_dear = self.last_pivots > DEAR_ROUND;
        let least = if is_dear { DEAR_STALL_SHARE * (objective - self.first) } else { least };
        self.last_gain <= least.max(NO_GAIN * self.first.abs())
    }
}

impl BranchAndCut<'_, '_> {
    pub(super) fn solve_root(&mut self, visit: &mut Visit) -> Flow {
        if !self.position.go_to_root(&mut self.search) {
            return Err(Step::Closed);
        }
        self.schedule.run_at_root(&mut self.search, Moment::BeforeLp);
        if !self.resolve_root(visit)? || self.search.points.goal.is_plain {
            return Ok(());
        }
        self.schedule.run_at_root(&mut self.search, Moment::BeforeCuts);
        let gain = self.search.lp.gain_of_cuts;
        let count =
            if gain > 0.0 && self.search.points.goal.nesting == 0 { LATER_START } else { 0 };
        let mut rounds =
            Rounds { first: visit.objective - gain, count, last_gain: 0.0, last_pivots: 0.0 };
        if !self.cut_root(visit, &mut rounds)? {
            return Ok(());
        }
        self.restart_if_due(visit)?;
        while self.schedule.run_next_at_root(&mut self.search) {
            if !self.resolve_root(visit)? {
                return Ok(());
            }
            self.restart_if_due(visit)?;
        }
        // A better point has narrowed the gap, so that small gains may now be worth having.
        if !rounds.is_stalled(visit.objective, self.search.points.cutoff)
            && self.cut_root(visit, &mut rounds)?
        {
            self.restart_if_due(visit)?;
        }
        Ok(())
    }

    /// Solves within the global bounds. False unless it has a fractional point to go on from.
    fn resolve_root(&mut self, visit: &mut Visit) -> Flow<bool> {
        if !self.position.go_to_root(&mut self.search) {
            return Err(Step::Closed);
        }
        if !self.solve(visit)? {
            return Ok(false);
        }
        let search = &mut self.search;
        self.position.root_proof = Some(search.proof.clone());
        search.work();
        let (objective, goal) = (search.points.judge.objective(), search.points.goal);
        let bound = visit.bound.min(goal.target(objective));
        search.monitor.report(objective, bound);
        if visit.bound > search.points.cutoff {
            return Err(Step::Closed);
        }
        if goal.is_met(objective, bound) {
            return Err(Step::Ended(Ending::Finished, bound));
        }
        self.yield_if_due(bound)?;
        match self.search.monitor.interruption() {
            Some(reason) => Err(Step::Ended(Ending::Stopped(reason), bound)),
            None => Ok(!self.search.fractional().is_empty()),
        }
    }

    /// Goes on with the `rounds` until they stall.
    fn cut_root(&mut self, visit: &mut Visit, rounds: &mut Rounds) -> Flow<bool> {
        let (is_nested, mut stalls) = (self.search.points.goal.nesting > 0, 0);
        while rounds.count < MAX_ROUNDS[usize::from(is_nested)] {
            let (before, started) = (visit.objective, self.search.monitor.iterations);
            if !self.separation.separate_at_root(&mut self.search) {
                break;
            }
            rounds.count += 1;
            if !self.resolve_root(visit)? {
                return Ok(false);
            }
            self.search.lp.age_cuts();
            self.separation.pool.take_back(self.search.lp.remove_old_cuts(CUT_AGE));
            self.schedule.run_at_root(&mut self.search, Moment::Round);
            rounds.last_gain = visit.objective - before;
            let pivots = self.search.monitor.iterations - started;
            rounds.last_pivots = pivots as f64 / (SMALL_LP + self.search.lp.rows.len()) as f64;
            stalls = if rounds.is_stalled(visit.objective, self.search.points.cutoff) {
                stalls + 1
            } else {
                0
            };
            if stalls + 1 == MAX_STALLS {
                self.separation.wake();
            }
            let is_patient = !rounds.have_gained(visit.objective) && !is_nested;
            if stalls >= if is_patient { FIRST_STALLS } else { MAX_STALLS } {
                break;
            }
        }
        self.search.lp.gain_of_cuts = (visit.objective - rounds.first).max(0.0);
        self.separation.end_root(&mut self.search, rounds.have_gained(visit.objective));
        self.resolve_root(visit)
    }

    pub(super) fn restart_if_due(&mut self, visit: &Visit) -> Flow {
        let search = &mut self.search;
        let (goal, nodes) = (search.points.goal, search.monitor.nodes - self.earlier_nodes);
        if !goal.presolves || goal.is_plain || nodes > RESTART_NODES {
            return Ok(());
        }
        let is_fixed = |&&column: &&usize| {
            let [lower, upper] = search.domain.global_bounds(column);
            lower == upper
        };
        let fixed = search.integers.iter().filter(is_fixed).count();
        let share = RESTART_SHARE[usize::from(nodes > 1 || goal.nesting > 0)];
        if fixed as f64 > share * search.integers.len() as f64 {
            // A root that is begun again is still one node.
            search.monitor.nodes -= 1;
            return Err(Step::Ended(Ending::Restart, visit.bound));
        }
        Ok(())
    }
}
