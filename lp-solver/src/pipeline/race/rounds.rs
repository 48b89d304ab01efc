//! The rounds of a race: what each candidate is granted, and the simplexes' part of it.

use std::sync::atomic::{AtomicBool, Ordering};

use super::dualized::{self, DualizedSimplex};
use super::entrant::{Entrant, Standing};
use super::interior::Exchange;
use super::outlook::{EARLIER_SHARE, Outlook};
use super::shares::{self, Prospect, Shares};
use crate::methods::interior::{Forecast, size};
use crate::methods::simplex::{Algorithm, WORK_PER_REPORT};
use crate::methods::solver::Solver;
use crate::methods::whole::{GeneralSimplex, SimplexVariant};
use crate::numerics::threads::Threads;
use crate::{Control, Method, Problem, Settings, Start};

/// The first simplex runs alone for this work, and this much more for each unit of the problem's size.
const HEAD_START: u64 = 4_000_000;
const HEAD_START_PER_SIZE: u64 = 8;

/// It pauses after these shares of that: to let another thread begin, and to show its latest pace.
const PAUSES: [f64; 3] = [0.25, EARLIER_SHARE, 1.0];

/// A simplex is taken to have at most this multiple of its time so far left: the one that suits the
/// problem's shape, and any other. The first often ends soon after it has seemed stuck.
const MOST_LEFT: [f64; 2] = [12.0, 100.0];

/// The time of setting up the second simplex, for each unit of the problem's size.
const SETUP_TIME: u64 = 25;

/// Until the second simplex has run, it is taken to need this multiple of what the first has left: if
/// it is the other algorithm, and if it has the dual problem.
const UNTRIED_MULTIPLES: [f64; 2] = [2.5, 0.15];

/// The other algorithm is behind the first, where pivots are still cheap, and so looks better than it
/// is. What it has left is taken by this factor.
const OUTSIDER_HANDICAP: f64 = 2.0;

/// A dual problem that is a network nearly always wins. It runs alone for this work a row and column.
const NETWORK_ALONE: u64 = 3000;

/// A spare thread takes the interior-point method's steps early, unless that is expected to need this
/// multiple of what a simplex has left.
const HOPELESS_MULTIPLE: u64 = 4;

type AnySolver<'a> = Box<dyn Solver + Send + 'a>;

pub(super) struct Rounds<'a> {
    problem: &'a Problem,
    pub first: Entrant<'a, GeneralSimplex>,
    /// The other algorithm, or a simplex on the dual problem.
    pub second: Entrant<'a, AnySolver<'a>>,
    pub is_dualized: bool,
    /// That of the interior-point method after the steps granted so far, while it is in the race.
    pub forecast: Option<Forecast>,
    interior_work: u64,
    /// The work of the first simplex's rivals at which progress is next reported.
    next_report: u64,
    outlooks: [Outlook; 2],
    shares: Shares<3>,
}

impl<'a> Rounds<'a> {
    pub fn new(problem: &'a Problem, settings: &'a Settings) -> Self {
        let simplex = move |algorithm| {
            GeneralSimplex::new(problem, settings, SimplexVariant::of(algorithm), &Start::Cold)
        };
        let mut first = Entrant::new(move || simplex(Algorithm::Auto));
        let other = match first.solver().algorithm {
            Algorithm::Dual => Algorithm::Primal,
            _ => Algorithm::Dual,
        };
        let is_dualized = dualized::suits(problem);
        let second = Entrant::new(move || -> AnySolver<'a> {
            match is_dualized {
                true => Box::new(DualizedSimplex::new(problem, settings)),
                false => Box::new(simplex(other)),
            }
        });
        Self {
            problem,
            first,
            second,
            is_dualized,
            forecast: (settings.method == Method::Auto).then(|| Forecast::of_setting_up(problem)),
            interior_work: 0,
            next_report: 1,
            outlooks: [(); 2].map(|()| Outlook::new(problem.rows(), problem.columns())),
            shares: Shares::new(),
        }
    }

    fn size(&self) -> u64 {
        size(self.problem.matrix.nonzeros(), self.problem.rows() + self.problem.columns())
    }

    pub fn head_start(&self) -> u64 {
        HEAD_START + HEAD_START_PER_SIZE * self.size()
    }

    fn pauses(&self) -> [u64; 3] {
        PAUSES.map(|share| (share * self.head_start() as f64) as u64)
    }

    /// Whether the solve is still too short for another thread.
    pub fn is_short(&self) -> bool {
        self.first.limit < self.pauses()[0]
    }

    pub fn work(&self) -> u64 {
        self.first.limit + self.second.limit + self.interior_work
    }

    /// Whether another round is needed.
    pub fn go_on(&self) -> bool {
        let Self { first, second, .. } = self;
        let has_finished = |standing| matches!(standing, &Standing::Finished(_));
        let others_run = second.is_running() || self.forecast.is_some();
        !has_finished(&first.standing)
            && !has_finished(&second.standing)
            && (first.is_running() || (others_run && first.limit >= self.head_start()))
    }

    /// Takes in the interior-point method's granted steps. False if some have not been taken.
    pub fn follow(&mut self, exchange: &Exchange) -> bool {
        let is_up_to_date = exchange.follow(&mut self.forecast);
        self.interior_work = self.forecast.map_or(self.interior_work, |it| it.done);
        is_up_to_date
    }

    /// Those of the simplexes that are still running.
    fn prospects(&mut self) -> [Option<Prospect>; 2] {
        let Self { first, second, outlooks: [of_first, of_second], .. } = self;
        first.solver.iter().for_each(|it| of_first.observe(first.limit, it.pivoting()));
        second.solver.iter().for_each(|it| of_second.observe(second.limit, it.pivoting()));
        let most = MOST_LEFT[usize::from(self.is_dualized)];
        let [first, mut second] = [of_first.prospect(most), of_second.prospect(MOST_LEFT[1])];
        let times = |time: u64, factor: f64| (time as f64 * factor) as u64;
        if self.second.solver.is_none() {
            second.left = times(first.left, UNTRIED_MULTIPLES[usize::from(self.is_dualized)]);
            second.step = second.step.max(SETUP_TIME * self.size());
        } else if !self.is_dualized {
            second.left = times(second.left, OUTSIDER_HANDICAP);
        }
        [self.first.is_running().then_some(first), self.second.is_running().then_some(second)]
    }

    /// Begins a round that is to end by `work_limit`. Grants the interior-point method its part, and
    /// returns the work of the two simplexes.
    pub fn begin(&mut self, work_limit: u64, exchange: &Exchange) -> [u64; 2] {
        let Self { problem, second, .. } = self;
        if second.is_running()
            && second.solver.as_ref().is_some_and(|it| it.is_on_network())
            && second.limit < NETWORK_ALONE * (problem.rows() + problem.columns()) as u64
        {
            exchange.allow_early_steps(0);
            return [0, shares::length_after(second.limit)];
        }
        let [first, second] = self.prospects();
        let left = |prospect: Option<Prospect>| prospect.map_or(u64::MAX, |it| it.left);
        // The dual problem mostly wins, and often as a network for which the others wait.
        let multiple =
            if self.is_dualized && self.second.solver.is_none() { 0 } else { HOPELESS_MULTIPLE };
        let hopeless = left(first).min(left(second)).saturating_mul(multiple);
        if let Some(pause) = self.pauses().into_iter().find(|&it| self.first.limit < it) {
            exchange.allow_early_steps(hopeless);
            return [pause.min(work_limit) - self.first.limit, 0];
        }
        // The spare thread is for the runner-up.
        exchange.allow_early_steps(hopeless.min(left(first).max(left(second))));
        let third =
            self.forecast.map(|it| Prospect { spent: it.done, left: it.left, step: it.step });
        let [of_first, of_second, time] = self.shares.round([first, second, third]);
        if let Some(Forecast { done, step, is_analysing, .. }) = self.forecast.filter(|_| time > 0)
        {
            // The method ends the step in which it passes its grant.
            exchange.grant(done + 1 + if is_analysing { 0 } else { time - step });
        }
        [self.outlooks[0].work_in(of_first), self.outlooks[1].work_in(of_second)]
    }

    /// Gives the simplexes their `work`, and sets `is_decided` if one wins.
    pub fn pivot(
        &mut self,
        work: [u64; 2],
        threads: &Threads,
        is_decided: &AtomicBool,
        control: &Control,
    ) {
        let Self { first, second, interior_work, next_report, .. } = self;
        // The first simplex reports by its own work, of which it may get very little.
        if let Some(it) = &first.solver
            && second.limit + *interior_work >= *next_report
        {
            *next_report = second.limit + *interior_work + WORK_PER_REPORT;
            control.report(it.simplex.progress());
        }
        let mut run_first = || {
            first.advance(work[0], control);
            is_decided.fetch_or(first.has_won(), Ordering::Relaxed);
        };
        // The first wins a tie, so the second can be spared once that has won.
        let mut run_second = || {
            if !is_decided.load(Ordering::Relaxed) {
                second.advance(work[1], &control.inner());
                is_decided.fetch_or(second.has_won(), Ordering::Relaxed);
            }
        };
        let beside = if work.contains(&0) { Threads::caller() } else { threads };
        beside.join(&mut run_first, &mut run_second);
    }
}
