//! The rounds of column generation: solve the master, price, decide.

use super::asking::Found;
use super::ending::{Exit, numerical};
use super::pool::Pool;
use super::restricted::{Optimum, Restricted, Solved, unit_equations};
use super::seam::{Ending, Generated, Interruption, Master, Mix, Pricer, Prices};
use super::smoothing::Smoothing;
use super::walls::{Stage, Walls};
use super::{cuts, lagrangian};
use crate::numerics::tolerance::CANCELLED;
use crate::{Control, Failure, Method, Round, Settings, Stabilization};

/// Minimises over the master's own columns and all that `pricer` can generate.
///
/// Reads the gap, the stabilisation and the simplex's options from `settings`, and aggregates the
/// master's rows if the method is DCA. An iteration of `control` is one call of the pricer.
pub fn generate(
    master: Master<'_>,
    pricer: &mut dyn Pricer,
    settings: &Settings,
    control: &Control,
) -> Result<Generated, Failure> {
    if settings.method == Method::Dca && !unit_equations(master.problem).contains(&true) {
        return Err(crate::methods::degeneracy::no_partitioning_rows());
    }
    let rows = master.problem.rows();
    let mut centre = master.guess.map_or_else(|| vec![0.0; rows], <[f64]>::to_vec);
    lagrangian::clamp_signs(master.problem, &mut centre);
    let smooths = matches!(settings.stabilization, Stabilization::Auto | Stabilization::Smoothing);
    let mut driver = Driver {
        master,
        pricer,
        settings,
        control,
        restricted: Restricted::new(master.problem, settings),
        pool: Pool::new(master.groups),
        smoothing: smooths.then(Smoothing::new),
        centre,
        centre_is_dual_feasible: true,
        bound: f64::NEG_INFINITY,
        best: None,
        rounds: Vec::new(),
        idle_rounds: 0,
        idle_streak: 0,
        pricing_work: 0,
    };
    let Err(exit) = driver.run();
    let ending = match exit {
        Exit::Ended(ending) => ending,
        Exit::Failed(failure) => return Err(failure),
    };
    let work = driver.work();
    let bound = driver.bound.min(driver.objective());
    Ok(Generated { ending, bound, rounds: driver.rounds, idle_rounds: driver.idle_rounds, work })
}

/// The best feasible point. Its weights are in the pool.
pub(super) struct Best {
    pub objective: f64,
    pub values: Vec<f64>,
}

pub(super) struct Driver<'a> {
    pub master: Master<'a>,
    pub pricer: &'a mut dyn Pricer,
    pub settings: &'a Settings,
    pub control: &'a Control,
    pub restricted: Restricted,
    pub pool: Pool,
    pub smoothing: Option<Smoothing>,
    /// The prices of the best bound; the latest prices until there is a bound.
    pub centre: Vec<f64>,
    /// False if a column outside the groups is cheap at the centre. The bound then rests on the
    /// pricer's limit on the weights, and the centre cannot serve as the duals of an optimum.
    pub centre_is_dual_feasible: bool,
    pub bound: f64,
    pub best: Option<Best>,
    pub rounds: Vec<Round>,
    pub idle_rounds: u64,
    pub idle_streak: u64,
    pub pricing_work: u64,
}

impl Driver<'_> {
    fn run(&mut self) -> Result<std::convert::Infallible, Exit> {
        let mut walls = self.start()?;
        // The master that was last priced, and what that found.
        let mut last: Option<(Optimum, Found)> = None;
        loop {
            let Some(optimum) = self.solve_master(&mut walls)? else {
                last = None;
                continue;
            };
            self.finish_if_closed()?;
            let (bound, value) = (self.bound, optimum.value);
            let noise = CANCELLED * (1.0 + value.abs());
            let moved =
                last.as_ref().is_none_or(|(before, _)| (before.value - value).abs() > noise);
            // Columns that the simplex declines are within its tolerance of useless. Its duals
            // can move without a pivot, as the basis is restated for new keys.
            let declined = !moved
                && !optimum.pivoted
                && last.as_ref().is_some_and(|(before, _)| before.has_duals_of(&optimum));
            let found = match last {
                Some((_, Found::AtDuals)) if declined => Found::Nothing,
                _ => self.find_columns(&optimum, &mut walls, !declined)?,
            };
            self.count_progress(moved || self.bound > bound + noise)?;
            if found == Found::Nothing {
                self.conclude(optimum, &mut walls)?;
                last = None;
                continue;
            }
            if !optimum.feasible && self.is_near(value) {
                walls.give_way(&optimum.leaned_on);
            }
            last = Some((optimum, found));
        }
    }

    /// Gets the first columns, and puts up the walls.
    fn start(&mut self) -> Result<Walls, Exit> {
        if self.master.problem.has_crossed_bounds() {
            return Err(Ending::Infeasible { farkas: vec![0.0; self.centre.len()] }.into());
        }
        let duals = self.centre.clone();
        let prices = Prices { duals: &duals, cost_weight: 1.0 };
        let offer = self.ask(prices)?;
        self.absorb(prices, offer);
        self.pool.seat_first_columns()?;
        self.pool.admit(prices);
        if self.settings.stabilization == Stabilization::Auto && self.suits_balancing() {
            self.balance()?;
            return Ok(Walls::new(
                Stage::Hard,
                self.master.problem,
                &self.pool,
                Some(&self.centre),
            ));
        }
        let stage = match self.settings.stabilization {
            Stabilization::Auto | Stabilization::Box => Stage::Hard,
            Stabilization::Off | Stabilization::Smoothing => Stage::PhaseOne,
        };
        Ok(Walls::new(stage, self.master.problem, &self.pool, self.master.guess))
    }

    /// Solves the master. Returns `None` if that changed its stage or rows, so that it must be
    /// solved again before its duals are worth pricing.
    fn solve_master(&mut self, walls: &mut Walls) -> Result<Option<Optimum>, Exit> {
        if walls.stage == Stage::Hard && walls.is_overgrown() {
            self.take_down(walls);
        }
        let columns = walls.columns(&self.restricted.problem, &self.centre);
        let inner = self.control.inner();
        // A stall is left to the warm simplex, which can tell when new columns change nothing.
        let jumped = walls.stage != Stage::PhaseOne
            && self.idle_streak == 0
            && self.restricted.take_head_start(&mut self.pool, &columns, &self.centre, &inner);
        if !matches!(walls.stage, Stage::Hard | Stage::PhaseOne) {
            self.pool.recall_best();
        }
        let mut solved =
            self.restricted.solve(&mut self.pool, &columns, walls.cost_weight(), &inner);
        if let Ok(Solved::Optimal(optimum)) = &mut solved {
            optimum.pivoted |= jumped;
        }
        match solved.map_err(Exit::Failed)? {
            Solved::Optimal(optimum) if !optimum.feasible => return Ok(Some(optimum)),
            Solved::Optimal(optimum) => return self.accept(optimum, walls),
            Solved::Stopped(reason) => return Err(self.interrupted(Interruption::Stopped(reason))),
            // Lazy rows cannot cut off the best point, whose columns are in the master.
            Solved::Infeasible => return Err(numerical("the master lost its feasible point")),
            Solved::Unbounded { leaned_on, .. } if !leaned_on.is_empty() => {
                walls.give_way(&leaned_on)
            }
            Solved::Unbounded { values, ray, .. } => self.follow_ray(values, ray, walls)?,
        }
        self.count_progress(false)?;
        Ok(None)
    }

    /// Takes a point that meets the master's rows, unless the pricer has more rows.
    fn accept(&mut self, mut optimum: Optimum, walls: &mut Walls) -> Result<Option<Optimum>, Exit> {
        let weights = self.pool.weights(|held| held.weight);
        if self.add_violated_rows(&Mix { values: optimum.values.clone(), weights }, walls)? {
            return Ok(None);
        }
        // Rows that were added although the point meets them are slack.
        optimum.duals.resize(self.centre.len(), 0.0);
        optimum.row_size.resize(self.centre.len(), 1.0);
        if optimum.objective < self.objective() {
            self.best = Some(Best { objective: optimum.objective, values: optimum.values.clone() });
            self.pool.keep_as_best();
            self.restricted.allow_last_violation();
        }
        match walls.stage {
            Stage::PhaseOne => {
                walls.stage = Stage::Open;
                return Ok(None);
            }
            Stage::Hard if self.settings.stabilization == Stabilization::Box => {
                walls.soften(&optimum.row_size);
            }
            _ => {}
        }
        Ok(Some(optimum))
    }

    /// Deals with a ray of the master that uses no wall.
    fn follow_ray(&mut self, values: Vec<f64>, ray: Mix, walls: &mut Walls) -> Result<(), Exit> {
        let start = Mix { values, weights: self.pool.weights(|held| held.weight) };
        if self.add_violated_rows(&cuts::far_along(start, &ray), walls)? {
            return Ok(());
        }
        match self.best_mix() {
            Some(mix) => Err(Ending::Unbounded { mix, ray }.into()),
            None if walls.stage == Stage::PhaseOne => Err(numerical("phase I has no minimum")),
            None => {
                walls.stage = Stage::PhaseOne;
                Ok(())
            }
        }
    }

    fn take_down(&self, walls: &mut Walls) {
        walls.stage = if self.best.is_some() { Stage::Open } else { Stage::PhaseOne };
    }

    /// Asks the pricer for rows that `mix` violates, and adds them. Returns whether it does.
    fn add_violated_rows(&mut self, mix: &Mix, walls: &mut Walls) -> Result<bool, Exit> {
        let rows =
            self.pricer.separate(mix).map_err(|interruption| self.interrupted(interruption))?;
        if rows.is_empty() {
            return Ok(false);
        }
        let violated = cuts::any_violated(&rows, mix)?;
        self.pool.add_rows(self.centre.len(), rows.iter().map(|row| &row.generated[..]));
        cuts::append(&mut self.restricted.problem, &rows);
        self.centre.resize(self.restricted.problem.rows(), 0.0);
        walls.add_rows(&self.restricted.problem, &self.pool);
        if let Some(reason) = self.control.inner().stop_reason(0) {
            return Err(self.interrupted(Interruption::Stopped(reason)));
        }
        Ok(violated)
    }

    pub fn work(&self) -> u64 {
        self.restricted.work.saturating_add(self.pricing_work)
    }
}
