//! A simplex that several scenarios take turns on.
//!
//! A scenario starts from its own last basis, which must be factorised, or from the optimum of the
//! scenario before it. The first is better once the plan moves little, and the team takes whichever
//! has lately been less work.

use std::sync::{Arc, OnceLock};

use super::form::{Bound, Form, charge};
use crate::methods::simplex::{Algorithm, Simplex, Status};
use crate::numerics::tolerance::VERIFIED_SHARE;
use crate::{Basis, ColumnIndex, Control, RowIndex, Settings};

/// The counted work of loading and reading one variable.
const TRANSFER_WORK: u64 = 4;

/// The weight of the last solve in the mean work of a start.
const RECENCY: f64 = 0.25;

/// The mean work of the start that is not taken falls by this factor, so that it is tried again.
const FORGETTING: f64 = 0.98;

/// The scenarios of one pattern.
pub(super) struct Class {
    pub form: Form,
    pub settings: Settings,
    pub start: Arc<FirstBasis>,
}

/// Where the first solve ended, of all scenarios whose entries are in the same places.
pub(super) type FirstBasis = OnceLock<Option<Arc<Basis>>>;

/// A scenario's costs, as a multiple of those that it may share with others. Dividing out its
/// probability also keeps the tolerances in proportion.
#[derive(Clone)]
pub(super) struct Costs {
    pub shared: Arc<[f64]>,
    pub factor: f64,
}

/// What a scenario keeps of its solves, in the block's terms but for the basis.
#[derive(Default)]
pub(super) struct Answer {
    /// Those of the last optimum; empty before the first.
    pub values: Vec<f64>,
    pub duals: Vec<f64>,
    pub certificate: Vec<f64>,
    basis: Option<Arc<Basis>>,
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
    basis: Option<Arc<Basis>>,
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
        let is_loaded =
            |own: &&Arc<Basis>| loaded.basis.as_ref().is_some_and(|it| Arc::ptr_eq(it, own));
        let other = answer.basis.as_ref().filter(|own| !is_loaded(own));
        let takes_own = self.mean_work[1] <= self.mean_work[0];
        let (has_choice, work_before) = (other.is_some(), loaded.simplex.work());
        if let Some(own) = other.filter(|_| takes_own) {
            loaded.simplex.set_basis(own);
            loaded.basis = Some(own.clone());
        }
        loaded.load(form, costs, priced, &self.bounds, tolerance);
        let status = loaded.solve(control);
        answer.basis.clone_from(&loaded.basis);
        let status = loaded.read(status, form, costs.factor, &self.bounds, answer);

        let work = loaded.simplex.work() - work_before;
        if has_choice {
            let [taken, other] = [takes_own, !takes_own].map(usize::from);
            self.mean_work[taken] += RECENCY * (work as f64 - self.mean_work[taken]);
            self.mean_work[other] *= FORGETTING;
        }
        class.start.get_or_init(|| loaded.basis.clone());
        (status, work + transfer)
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
        class.start.get().into_iter().flatten().for_each(|basis| simplex.set_basis(basis));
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

    fn solve(&mut self, control: &Control) -> Status {
        let before = self.simplex.iterations();
        let status = self.simplex.solve(Algorithm::Auto, control);
        if status == Status::Failed {
            self.simplex.set_basis(&Basis::default());
            self.basis = None;
        } else if self.simplex.iterations() != before || self.basis.is_none() {
            self.basis = Some(Arc::new(self.simplex.basis()));
        }
        status
    }

    /// Turns the scenario's `status` and its evidence into the block's.
    fn read(
        &self,
        status: Status,
        form: &Form,
        factor: f64,
        bounds: &[[Bound; 2]],
        answer: &mut Answer,
    ) -> Status {
        let (simplex, pattern) = (&self.simplex, &form.pattern);
        let spread = |multipliers: &[f64], factor: f64, values: &mut Vec<f64>| {
            values.clear();
            values.resize(pattern.of_columns.len(), 0.0);
            for (&column, multiplier) in form.rows.iter().zip(multipliers) {
                values[column] = factor * pattern.of_columns[column].clamp(*multiplier);
            }
        };
        let bounded = || form.bounded.iter().map(|it| it.0).zip(bounds.iter().copied());
        match status {
            Status::Optimal => {
                spread(&simplex.duals(), factor, &mut answer.values);
                for (at, bounds) in bounded() {
                    charge(
                        bounds,
                        factor * simplex.reduced_cost(ColumnIndex(at)),
                        &mut answer.values,
                    );
                }
                answer.duals = simplex.values();
                answer.duals.iter_mut().for_each(|dual| *dual = 0.0 - *dual);
                Status::Optimal
            }
            Status::Infeasible => {
                spread(simplex.farkas(), 1.0, &mut answer.certificate);
                let sums = pattern.matrix.times(&answer.certificate);
                bounded()
                    .for_each(|(at, bounds)| charge(bounds, -sums[at], &mut answer.certificate));
                Status::Unbounded
            }
            Status::Unbounded => {
                answer.certificate = simplex.ray().iter().map(|step| 0.0 - step).collect();
                Status::Infeasible
            }
            Status::Stopped(_) | Status::Failed => status,
        }
    }
}
