//! A basis with its exact basic solution.
//!
//! Values and reduced costs are computed afresh at each basis. An update would need greatest
//! common divisors of long numbers, which cost more than the solves.

use super::form::{Form, zeros};
use super::fraction::Fraction;
use super::linear::Factors;
use super::work::{Budget, Halt};
use crate::{Basis, BasisStatus};

pub(super) struct Vertex {
    pub form: Form,
    /// A nonbasic variable is at a bound that it has, or is `Free` at zero if it has none.
    pub status: Vec<BasisStatus>,
    pub values: Vec<Fraction>,
    factors: Factors,
}

impl Vertex {
    /// The vertex of `start`, or of the basis of all rows. Whatever is amiss in it is repaired.
    pub fn new(form: Form, start: Option<&Basis>, budget: &mut Budget) -> Result<Self, Halt> {
        let (columns, rows) = start.map_or((&[][..], &[][..]), |it| (&it.columns, &it.rows));
        let columns = (0..form.columns).map(|at| *columns.get(at).unwrap_or(&BasisStatus::Free));
        let rows = (0..form.rows).map(|at| *rows.get(at).unwrap_or(&BasisStatus::Basic));
        let status = columns.chain(rows).collect();
        let mut vertex =
            Self { form, status: Vec::new(), values: Vec::new(), factors: Factors::default() };
        vertex.move_to(status, budget)?;
        Ok(vertex)
    }

    /// Takes these statuses, as far as they make a basis.
    pub fn move_to(&mut self, status: Vec<BasisStatus>, budget: &mut Budget) -> Result<(), Halt> {
        self.status = status;
        self.factors = Factors::repairing(&self.form, &self.basic(), budget)?;
        for variable in 0..self.status.len() {
            self.rest(variable, self.status[variable] == BasisStatus::AtUpper);
        }
        self.factors.basic().for_each(|variable| self.status[variable] = BasisStatus::Basic);
        self.compute_values(budget)
    }

    /// Makes `entering` basic, and puts `leaving` at a bound. They are the same in a bound flip.
    pub fn pivot(
        &mut self,
        entering: usize,
        (leaving, at_upper): (usize, bool),
        budget: &mut Budget,
    ) -> Result<(), Halt> {
        budget.count_pivot()?;
        let is_degenerate = self.form.bound(leaving, at_upper) == Some(&self.values[leaving]);
        self.status[entering] = BasisStatus::Basic;
        self.rest(leaving, at_upper);
        if entering != leaving {
            self.factors = Factors::of_regular(&self.form, &self.basic(), budget)?;
        }
        if is_degenerate { Ok(()) } else { self.compute_values(budget) }
    }

    /// Makes a variable nonbasic, at the bound asked for if it has that one.
    pub fn rest(&mut self, variable: usize, at_upper: bool) {
        self.status[variable] = match (&self.form.lower[variable], &self.form.upper[variable]) {
            (None, None) => BasisStatus::Free,
            (None, Some(_)) => BasisStatus::AtUpper,
            (Some(_), Some(_)) if at_upper => BasisStatus::AtUpper,
            (Some(_), _) => BasisStatus::AtLower,
        };
    }

    fn basic(&self) -> Vec<usize> {
        (0..self.status.len()).filter(|&variable| self.is_basic(variable)).collect()
    }

    pub fn is_basic(&self, variable: usize) -> bool {
        self.status[variable] == BasisStatus::Basic
    }

    fn compute_values(&mut self, budget: &mut Budget) -> Result<(), Halt> {
        let resting = |(variable, status): (usize, &BasisStatus)| match status {
            BasisStatus::Basic | BasisStatus::Free => None,
            _ => self.form.bound(variable, *status == BasisStatus::AtUpper).cloned(),
        };
        let values = self.status.iter().enumerate().map(resting);
        self.values = values.map(|value| value.unwrap_or(Fraction::ZERO)).collect();
        budget.spend(30 * self.values.len())?;
        self.factors.complete(&self.form, &mut self.values, budget)
    }

    /// The reduced cost of each variable under `cost`.
    pub fn reduced_costs(
        &self,
        cost: &[Fraction],
        budget: &mut Budget,
    ) -> Result<Vec<Fraction>, Halt> {
        let multipliers = self.factors.multipliers(&self.form, cost, budget)?;
        let mut reduced = zeros(cost.len());
        budget.spend(30 * cost.len())?;
        for variable in (0..cost.len()).filter(|&variable| !self.is_basic(variable)) {
            reduced[variable] =
                self.form.priced(variable, &cost[variable], &multipliers, budget)?;
        }
        Ok(reduced)
    }

    /// How `basic` rises, or falls if not `upward`, as each nonbasic variable rises by one.
    pub fn tableau_row(
        &self,
        basic: usize,
        upward: bool,
        budget: &mut Budget,
    ) -> Result<Vec<Fraction>, Halt> {
        self.reduced_costs(&self.unit_vector(basic, upward), budget)
    }

    /// How each variable changes as `nonbasic` rises by one, or falls if not `upward`.
    pub fn edge(
        &self,
        nonbasic: usize,
        upward: bool,
        budget: &mut Budget,
    ) -> Result<Vec<Fraction>, Halt> {
        let mut edge = self.unit_vector(nonbasic, upward);
        self.factors.complete(&self.form, &mut edge, budget)?;
        Ok(edge)
    }

    pub fn unit_vector(&self, variable: usize, is_positive: bool) -> Vec<Fraction> {
        let mut vector = zeros(self.status.len());
        vector[variable] = if is_positive { Fraction::ONE } else { -Fraction::ONE };
        vector
    }

    /// Whether a variable is nonbasic and has room to rise, or to fall if not `upward`.
    pub fn can_move(&self, variable: usize, upward: bool) -> bool {
        match self.status[variable] {
            BasisStatus::Basic => false,
            BasisStatus::Free => true,
            status => (status == BasisStatus::AtLower) == upward && !self.form.is_fixed(variable),
        }
    }

    /// Whether moving a variable lowers an objective in which it has this reduced cost.
    pub fn improves(&self, variable: usize, reduced: &Fraction) -> bool {
        !reduced.is_zero() && self.can_move(variable, reduced.sign().is_lt())
    }

    /// The variables that are beyond a bound, in order.
    pub fn violations(&self, budget: &mut Budget) -> Result<Vec<Violation>, Halt> {
        let mut violations = Vec::new();
        for variable in (0..self.status.len()).filter(|&variable| self.is_basic(variable)) {
            let value = &self.values[variable];
            budget.spend(60 + 4 * value.words())?;
            if let Some((bound, is_above)) = self.form.violated_bound(variable, value) {
                violations.push(Violation { variable, is_above, log2: value.minus(bound).log2() });
            }
        }
        Ok(violations)
    }

    /// The basis. A fixed variable is at the bound that its reduced cost presses on.
    pub fn basis(&self, reduced: &[Fraction]) -> Basis {
        let status = |variable: usize| match self.status[variable] {
            BasisStatus::Basic => BasisStatus::Basic,
            status if !self.form.is_fixed(variable) => status,
            _ if reduced[variable].sign().is_lt() => BasisStatus::AtUpper,
            _ => BasisStatus::AtLower,
        };
        let (columns, variables) = (self.form.columns, self.form.variables());
        Basis {
            columns: (0..columns).map(status).collect(),
            rows: (columns..variables).map(status).collect(),
        }
    }
}

/// A basic variable that is beyond a bound.
#[derive(Clone, Copy)]
pub(super) struct Violation {
    pub variable: usize,
    pub is_above: bool,
    /// The binary logarithm of the distance.
    pub log2: f64,
}
