//! A simplex that several scenarios take turns on.
//!
//! Once the plan moves little, a scenario's last basis is mostly still optimal, which one solve with
//! its frozen factors shows. If it is not, the simplex starts from that basis or from the optimum of
//! the scenario before, whichever has lately been less work.

use std::sync::{Arc, Mutex};

use super::answer::Answer;
use super::form::{Bound, Form, charge};
use crate::methods::simplex::{Algorithm, FrozenBasis, Simplex, Status};
use crate::numerics::tolerance::VERIFIED_SHARE;
use crate::{Basis, ColumnIndex, Control, RowIndex, Settings};

/// The counted work of loading and reading one variable.
const TRANSFER_WORK: u64 = 3;

/// The weight of the last solve in the mean work of a start.
const RECENCY: f64 = 0.25;

/// The mean work of the start that is not taken falls by this factor, so that it is tried again.
const FORGETTING: f64 = 0.98;

/// The scenarios of one pattern.
pub(super) struct Class {
    pub form: Form,
    pub settings: Settings,
    pub start: Arc<SharedStart>,
}

/// The basis that a new team starts from, for all classes with the same rows and columns.
#[derive(Default)]
pub(super) struct SharedStart(Mutex<Option<Arc<FrozenBasis>>>);

impl SharedStart {
    pub fn set(&self, answer: &Answer) {
        self.0.lock().expect("no solve has panicked").clone_from(&answer.basis);
    }

    fn get(&self) -> Option<Arc<FrozenBasis>> {
        self.0.lock().expect("no solve has panicked").clone()
    }
}

/// A scenario's costs, as a multiple of those that it may share with others. Dividing out its
/// probability also keeps the tolerances in proportion.
#[derive(Clone)]
pub(super) struct Costs {
    pub shared: Arc<[f64]>,
    pub factor: f64,
}

/// A simplex, and the data that it holds.
struct Loaded {
    simplex: Simplex,
    costs: Arc<[f64]>,
    /// The right-hand side of each row, and the bounds of each column that has singletons.
    sides: Vec<f64>,
    bounds: Vec<(f64, f64)>,
    tolerance: f64,
    /// Its basis, if a scenario has it too.
    basis: Option<Arc<FrozenBasis>>,
}

#[derive(Default)]
pub(super) struct Team {
    loaded: Option<Loaded>,
    /// The mean work from the scenario before, and from a scenario's own basis.
    mean_work: [f64; 2],
    /// The bounds of the scenario that is being solved.
    bounds: Vec<[Bound; 2]>,
}

impl Team {
    pub fn is_new(&self) -> bool {
        self.loaded.is_none()
    }

    /// Solves the scenario with these `costs` whose block has the costs `priced`. Returns the block's
    /// status and the counted work.
    pub fn solve(
        &mut self,
        class: &Class,
        costs: &Costs,
        priced: &[f64],
        tolerance: f64,
        answer: &mut Answer,
        control: &Control,
    ) -> (Status, u64) {
        let form = &class.form;
        let transfer = TRANSFER_WORK * (priced.len() + costs.shared.len()) as u64;
        if let Some(ray) = self.find_bounds(form, priced, tolerance) {
            answer.certificate = ray;
            return (Status::Unbounded, transfer);
        }
        let loaded = self.loaded.get_or_insert_with(|| Loaded::new(class, costs));
        let work_before = loaded.simplex.work();
        loaded.load(form, costs, priced, &self.bounds, tolerance);
        if let Some(point) =
            answer.basis.as_ref().and_then(|own| loaded.simplex.feasible_values(own))
        {
            answer.take_point(point, form, &self.bounds);
            return (Status::Optimal, transfer + loaded.simplex.work() - work_before);
        }

        let is_loaded =
            |own: &&Arc<_>| loaded.basis.as_ref().is_some_and(|it| Arc::ptr_eq(it, own));
        let other = answer.basis.as_ref().filter(|own| !is_loaded(own));
        let takes_own = self.mean_work[1] <= self.mean_work[0];
        let has_choice = other.is_some();
        if let Some(own) = other.filter(|_| takes_own) {
            loaded.simplex.set_basis(&own.basis);
        }
        let status = loaded.solve(form, costs.factor, &self.bounds, answer, control);

        let work = loaded.simplex.work() - work_before;
        if has_choice {
            let [taken, other] = [takes_own, !takes_own].map(usize::from);
            self.mean_work[taken] += RECENCY * (work as f64 - self.mean_work[taken]);
            self.mean_work[other] *= FORGETTING;
        }
        (status, 2 * transfer + work)
    }

    /// Fills `bounds`. If two of them cross by more than `tolerance`, returns the block's ray.
    fn find_bounds(&mut self, form: &Form, priced: &[f64], tolerance: f64) -> Option<Vec<f64>> {
        self.bounds.clear();
        let mut worst = None;
        for (at, singletons) in &form.bounded {
            let [mut lower, mut upper] = form.bounds(*at, singletons, priced);
            let excess = lower.value - upper.value;
            if excess > tolerance + VERIFIED_SHARE * lower.value.abs() {
                worst =
                    worst.filter(|&(most, _)| most >= excess).or(Some((excess, [lower, upper])));
            } else if excess > 0.0 && upper.source.is_none() {
                lower.value = upper.value;
            } else if excess > 0.0 {
                upper.value = lower.value;
            }
            self.bounds.push([lower, upper]);
        }
        worst.map(|(_, bounds)| {
            let mut ray = vec![0.0; priced.len()];
            [1.0, -1.0].into_iter().for_each(|side| charge(bounds, side, &mut ray));
            ray
        })
    }
}

impl Loaded {
    fn new(class: &Class, costs: &Costs) -> Self {
        let mut simplex = Simplex::new(&class.form.problem(&costs.shared), &class.settings);
        if let Some(start) = class.start.get() {
            simplex.set_basis(&start.basis);
        }
        Self {
            simplex,
            costs: costs.shared.clone(),
            sides: vec![0.0; class.form.rows.len()],
            bounds: vec![(f64::NAN, f64::NAN); class.form.bounded.len()],
            tolerance: f64::NAN,
            basis: None,
        }
    }

    /// Gives the simplex what differs from the scenario before.
    fn load(
        &mut self,
        form: &Form,
        costs: &Costs,
        priced: &[f64],
        bounds: &[[Bound; 2]],
        tolerance: f64,
    ) {
        if std::mem::replace(&mut self.tolerance, tolerance) != tolerance {
            self.simplex.set_tolerances(tolerance, tolerance);
        }
        if !Arc::ptr_eq(&self.costs, &costs.shared) {
            self.simplex.set_costs(&costs.shared);
            self.costs = costs.shared.clone();
        }
        for (row, (side, &column)) in self.sides.iter_mut().zip(&form.rows).enumerate() {
            if std::mem::replace(side, -priced[column]) != *side {
                let (lower, upper) = form.pattern.of_columns[column].sides(*side);
                self.simplex.set_bounds(RowIndex(row), lower, upper);
            }
        }
        for ((held, [lower, upper]), (at, _)) in
            self.bounds.iter_mut().zip(bounds).zip(&form.bounded)
        {
            if std::mem::replace(held, (lower.value, upper.value)) != *held {
                self.simplex.set_bounds(ColumnIndex(*at), lower.value, upper.value);
            }
        }
    }

    /// Solves from the present basis, and gives the block's status with its evidence in `answer`.
    fn solve(
        &mut self,
        form: &Form,
        factor: f64,
        bounds: &[[Bound; 2]],
        answer: &mut Answer,
        control: &Control,
    ) -> Status {
        let (simplex, before) = (&mut self.simplex, self.basis.take());
        match simplex.solve(Algorithm::Auto, control) {
            Status::Optimal => {
                let basis = simplex.basis();
                let same = before.filter(|before| before.basis == basis);
                self.basis = same.or_else(|| Some(Arc::new(simplex.freeze(basis))));
                answer.basis.clone_from(&self.basis);
                answer.take_optimum(simplex, form, factor, bounds);
                Status::Optimal
            }
            Status::Infeasible => {
                answer.take_farkas(simplex.farkas(), form, bounds);
                Status::Unbounded
            }
            Status::Unbounded => {
                answer.certificate = simplex.ray().iter().map(|step| 0.0 - step).collect();
                Status::Infeasible
            }
            Status::Failed => {
                simplex.set_basis(&Basis::default());
                Status::Failed
            }
            stopped @ Status::Stopped(_) => stopped,
        }
    }
}
