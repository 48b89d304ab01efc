//! From an optimal point with its duals to an optimal basis, by Megiddo's pushes.
//!
//! The point is first made complementary: each variable is put at a bound, or loses its reduced
//! cost. A basis is chosen among those that have none, and filled up with logicals. A *dual push*
//! then takes the reduced cost of a basic variable to zero, and a *primal push* takes a nonbasic
//! variable to a bound. Either ends early in a pivot if another variable blocks it, and keeps the
//! point optimal. So there is at most one push for each variable, and no pricing.
//!
//! The point is kept apart from the vertex, and is never computed from the basis. Its small errors
//! thus stay small in an ill-conditioned basis. The simplex removes them at the end.

mod pushes;

use super::state::State;
use super::vertex::Vertex;
use super::{Simplex, Status};
use crate::numerics::sort::Sort;
use crate::{Control, Point};

/// A value this near a bound is at it, and a reduced cost this small is none: a hundredth of the
/// tolerances, so that the simplex need not make up for it.
const NEGLIGIBLE: f64 = 1e-9;

/// The limits are looked at after this many pushes.
const PUSHES_PER_CHECK: u32 = 64;

/// A repair of the basis makes new pushes necessary. After this many, the simplex takes over.
const MAX_REPAIRS: u32 = 10;

/// The factors are not renewed after so few pivots, as they can cost more than all the pushes.
const TRUSTED_UPDATES: usize = 50;

/// The pushes that are left, and the point, in scaled units.
pub(crate) struct Crossover {
    values: Vec<f64>,
    reduced: Vec<f64>,
    /// The next one comes last.
    pending: Vec<u32>,
    /// The place of each variable in an order of elimination, if one is known.
    ranks: Option<Vec<u32>>,
    has_basis: bool,
    repairs: u32,
    pushes: u32,
}

impl Crossover {
    /// A crossover of `simplex` from `optimum`. The pushes go from the last of the `ranks` to the first.
    pub fn new(simplex: &Simplex, optimum: &Point, ranks: Option<Vec<u32>>) -> Self {
        let form = &simplex.vertex.form;
        let columns = optimum.values.iter().zip(&form.unit).map(|(value, unit)| value / unit);
        let mut values: Vec<f64> = columns.collect();
        values.extend(form.matrix.times(&values).into_iter().map(|activity| -activity));
        let units = optimum.duals.iter().zip(&form.unit[form.columns()..]);
        let duals: Vec<f64> = units.map(|(dual, unit)| -dual * unit * form.cost_factor).collect();
        let reduced =
            (0..form.variables()).map(|it| form.cost[it] - form.dot(it, &duals)).collect();
        let mut crossover = Self {
            values,
            reduced,
            pending: Vec::new(),
            ranks,
            has_basis: false,
            repairs: 0,
            pushes: 0,
        };
        crossover.make_complementary(&simplex.vertex);
        crossover
    }

    /// Pushes until the work reaches `work_limit`, and then pauses with `None`. After
    /// [`Status::Optimal`], `simplex` is paused in the solve that removes the last errors.
    pub fn run(
        &mut self,
        simplex: &mut Simplex,
        work_limit: u64,
        control: &Control,
    ) -> Option<Status> {
        if !self.has_basis {
            self.choose_basis(simplex, &|| control.stop_reason(0).is_some());
            if let Some(reason) = control.stop_reason(0) {
                return Some(Status::Stopped(reason));
            }
        }
        while simplex.work() < work_limit {
            let vertex = &mut simplex.vertex;
            let Some(variable) = self.pending.pop().filter(|_| self.repairs <= MAX_REPAIRS) else {
                self.finish(simplex);
                return Some(Status::Optimal);
            };
            let updates = vertex.factor.updates();
            let is_done = match vertex.state[variable as usize] {
                State::Basic => self.push_dual(vertex, variable as usize),
                _ => self.push_primal(vertex, variable as usize),
            };
            simplex.counter.iterations += u64::from(vertex.factor.updates() > updates);
            if !is_done && updates > 0 {
                self.pending.push(variable);
            }
            if (!is_done && updates > 0)
                || vertex.factor.is_full()
                || vertex.factor.updates_outweigh(0)
            {
                vertex.stale.factors = true;
                vertex.recompute_stale();
                if vertex.was_repaired {
                    self.repairs += 1;
                    vertex.factor.tighten();
                    self.list_pushes(vertex);
                }
            }
            self.pushes += 1;
            if self.pushes.is_multiple_of(PUSHES_PER_CHECK)
                && let Some(reason) = control.stop_reason(0)
            {
                return Some(Status::Stopped(reason));
            }
        }
        None
    }

    /// Gives `simplex` its first basis, of variables that have no reduced cost.
    fn choose_basis(&mut self, simplex: &mut Simplex, must_stop: &dyn Fn() -> bool) {
        let vertex = simplex.edit();
        let is_offered = |&it: &u32| {
            self.reduced[it as usize] == 0.0 && self.state(vertex, it as usize) != State::Fixed
        };
        let offered: Vec<u32> = (0..vertex.state.len() as u32).filter(is_offered).collect();
        let mut is_basic = vec![false; vertex.state.len()];
        let selection = vertex.factor.select(&vertex.form.matrix, &offered, must_stop);
        selection.basis.into_iter().for_each(|variable| is_basic[variable] = true);
        self.adopt(simplex, &is_basic);
        if selection.is_factorized {
            simplex.vertex.trust_factors();
        }
        simplex.vertex.recompute_stale();
        self.list_pushes(&mut simplex.vertex);
        self.has_basis = true;
    }

    /// Of a variable's distance from a bound and its reduced cost, the smaller becomes zero.
    fn make_complementary(&mut self, vertex: &Vertex) {
        let bounds = vertex.lower.iter().zip(&vertex.upper);
        for ((value, reduced), (&lower, &upper)) in
            self.values.iter_mut().zip(&mut self.reduced).zip(bounds)
        {
            let (pressed, distance) =
                if *reduced > 0.0 { (lower, *value - lower) } else { (upper, upper - *value) };
            if reduced.abs() > NEGLIGIBLE && (distance <= reduced.abs() || lower == upper) {
                *value = pressed;
                continue;
            }
            *reduced = 0.0;
            if *value <= lower + NEGLIGIBLE {
                *value = lower;
            } else if *value >= upper - NEGLIGIBLE {
                *value = upper;
            }
        }
    }

    /// The state that a variable has if it is not basic.
    fn state(&self, vertex: &Vertex, variable: usize) -> State {
        let value = self.values[variable];
        match (value <= vertex.lower[variable], value >= vertex.upper[variable]) {
            (true, true) => State::Fixed,
            (true, false) => State::Lower,
            (false, true) => State::Upper,
            (false, false) => State::Between,
        }
    }

    /// Moves the vertex to the point, with this basis.
    fn adopt(&self, simplex: &mut Simplex, is_basic: &[bool]) {
        simplex.place_all(|it| {
            (if is_basic[it] { State::Basic } else { State::Between }, self.values[it])
        });
        for variable in (0..is_basic.len()).filter(|&it| !is_basic[it]) {
            simplex.vertex.place_near(variable, self.values[variable]);
        }
    }

    /// The dual pushes come first.
    ///
    /// Pivots fill the basis's inverse, and a push of a variable that is eliminated late reaches the
    /// furthest. So those go first. Without ranks, the dual pushes go from the shortest on, since few
    /// of those are blocked, and the primal ones follow the order of the variables.
    fn list_pushes(&mut self, vertex: &mut Vertex) {
        vertex.was_repaired = false;
        let states = &vertex.state;
        let of_state = |state| (0..states.len()).filter(move |&it| states[it] == state);
        let has_to_move = |&it: &usize| self.target(vertex, it) != self.values[it];
        let mut primal: Vec<_> = of_state(State::Between).filter(has_to_move).collect();
        let mut dual: Vec<_> =
            of_state(State::Basic).filter(|&it| self.reduced[it] != 0.0).collect();
        if let Some(ranks) = &self.ranks {
            [&mut primal, &mut dual].into_iter().for_each(|it| it.sort_rising(|&it| ranks[it]));
        } else {
            dual.sort_falling(|&it| self.reduced[it].abs());
        }
        self.pending = primal.into_iter().chain(dual).map(|variable| variable as u32).collect();
        vertex.work += 20 * vertex.state.len() as u64;
    }

    fn finish(&self, simplex: &mut Simplex) {
        let vertex = &mut simplex.vertex;
        for variable in 0..vertex.state.len() {
            if vertex.state[variable] != State::Basic {
                vertex.place_near(variable, self.values[variable]);
            }
        }
        vertex.reinvert_beyond(TRUSTED_UPDATES);
        simplex.begin_near_optimum();
    }
}
