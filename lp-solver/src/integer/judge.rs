//! The check of a candidate, on the problem as the search was given it.
//!
//! Only the integer values of a candidate are trusted, after rounding. The continuous ones are
//! solved for again, so a switch at 4e-7 cannot open a big-M row.

use std::borrow::Cow;

use super::LazyRows;
use super::mip::{Mip, Row, append_rows, fix_integers};
use crate::certify::verify;
use crate::data::problem::bounds_cross;
use crate::{
    Basis, BasisStatus, Control, Failure, Hints, Method, Outcome, Point, Problem, Settings,
};

/// What is known of the points with a candidate's integer values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Verdict {
    /// The best of them is the new best point.
    Improved,
    /// None of them is both feasible and better than the best point.
    Settled,
    /// Their objective falls without end.
    Unbounded,
    /// A limit or rounding errors left it open.
    Undecided,
}

/// A feasible point, with the duals of the LP that has its integers fixed.
#[derive(Clone, Debug)]
pub(super) struct Incumbent {
    pub objective: f64,
    pub point: Point,
}

pub(super) struct Judge<'a> {
    /// With the lazy rows so far.
    mip: Cow<'a, Mip>,
    lazy: Option<LazyRows<'a>>,
    lazy_rows: Vec<Row>,
    /// Whether a feasible candidate is taken as it is, because another judge will see it.
    is_provisional: bool,
    control: Control,
    best: Option<Incumbent>,
    /// A mistake of the caller, which ends the solve.
    failure: Option<Failure>,
}

impl<'a> Judge<'a> {
    pub fn new(mip: &'a Mip, lazy: Option<LazyRows<'a>>, control: &Control) -> Self {
        Self {
            mip: Cow::Borrowed(mip),
            lazy,
            lazy_rows: Vec::new(),
            is_provisional: false,
            control: control.inner(),
            best: None,
            failure: None,
        }
    }

    pub fn mip(&self) -> &Mip {
        &self.mip
    }

    pub fn best(&self) -> Option<&Incumbent> {
        self.best.as_ref()
    }

    /// The objective of the best point, or infinity.
    pub fn objective(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.objective)
    }

    /// Whether rows may still come, so that no argument may rest on knowing them all.
    pub fn is_lazy(&self) -> bool {
        self.lazy.is_some()
    }

    pub fn lazy_rows(&self) -> &[Row] {
        &self.lazy_rows
    }

    pub fn failure(&self) -> Option<&Failure> {
        self.failure.as_ref()
    }

    pub fn judge(&mut self, candidate: &[f64]) -> Verdict {
        let mut values = candidate.to_vec();
        for column in self.mip.integer_columns() {
            let (lower, upper) = self.mip.bounds(column);
            values[column] = values[column].round() + 0.0;
            if !(lower..=upper).contains(&values[column]) || values[column].is_infinite() {
                return Verdict::Settled;
            }
        }
        loop {
            let point = match self.complete(&values) {
                Ok(point) => point,
                Err(verdict) => return verdict,
            };
            let objective = self.mip.problem.objective(&point.values);
            if objective >= self.objective() {
                return Verdict::Settled;
            }
            match self.is_refused(&point.values) {
                Ok(false) => {
                    self.best = Some(Incumbent { objective, point });
                    return Verdict::Improved;
                }
                Ok(true) if self.control.stop_reason(0).is_none() => {}
                Ok(true) => return Verdict::Undecided,
                Err(failure) => {
                    self.failure = Some(failure);
                    return Verdict::Undecided;
                }
            }
        }
    }

    /// Whether the caller has lazy rows that `values` violates. They are then added.
    pub fn is_refused(&mut self, values: &[f64]) -> Result<bool, Failure> {
        let rows = self.lazy.map_or(Vec::new(), |lazy| lazy(values));
        if let Some(flaw) = rows.iter().find_map(|row| flaw_of(row, values.len())) {
            return Err(Failure::NotApplicable(format!("a lazy constraint {flaw}")));
        }
        let is_violated =
            |row: &Row| row.violation(values) > verify::allowance(row.sum(values).size());
        let is_refused = rows.iter().any(is_violated);
        if is_refused {
            self.add_lazy_rows(rows);
        }
        Ok(is_refused)
    }

    /// Adds rows that the best point meets.
    pub fn add_lazy_rows(&mut self, rows: Vec<Row>) {
        append_rows(&mut self.mip.to_mut().problem, &rows);
        if let Some(Incumbent { point, .. }) = &mut self.best {
            let count = self.mip.problem.rows();
            point.duals.resize(count, 0.0);
            point.basis.iter_mut().for_each(|basis| basis.rows.resize(count, BasisStatus::Basic));
        }
        self.lazy_rows.extend(rows);
    }

    /// The best point with the integer columns at `values`.
    fn complete(&self, values: &[f64]) -> Result<Point, Verdict> {
        let Mip { problem, integer } = &*self.mip;
        let is_pure = !integer.contains(&false);
        if is_pure || self.is_provisional {
            match verify::feasible(problem, values) {
                Ok(()) => return Ok(with_zero_duals(problem, values)),
                Err(_) if is_pure => return Err(Verdict::Settled),
                Err(_) => {}
            }
        }
        let fixed = fix_integers(problem, integer, values);
        let settings = Settings { method: Method::Simplex, ..Settings::default() };
        let last = self.best.as_ref().filter(|_| !self.is_provisional);
        let hints =
            Hints { basis: last.and_then(|it| it.point.basis.as_ref()), ..Hints::default() };
        match crate::solve(&fixed, &settings, hints, &self.control).map(|run| run.outcome) {
            Ok(Outcome::Optimal(mut point)) => {
                self.mip.integer_columns().for_each(|column| point.values[column] = values[column]);
                if verify::feasible(problem, &point.values).is_ok() {
                    Ok(point)
                } else {
                    self.complete_without_integers(fixed, values)
                }
            }
            Ok(Outcome::Infeasible { .. }) => Err(Verdict::Settled),
            Ok(Outcome::Unbounded { .. }) => Err(Verdict::Unbounded),
            _ => Err(Verdict::Undecided),
        }
    }

    /// For a basic integer column that strayed within the tolerance, and so opened a big-M row. Its
    /// terms move to the rows' bounds, where they cannot stray.
    fn complete_without_integers(
        &self,
        mut fixed: Problem,
        values: &[f64],
    ) -> Result<Point, Verdict> {
        let Mip { problem, integer } = &*self.mip;
        let own = values.iter().zip(integer).map(|(&value, &it)| if it { value } else { 0.0 });
        for (row, sum) in problem.row_sums(&own.collect::<Vec<_>>()).iter().enumerate() {
            fixed.row_lower[row] = -sum.minus(fixed.row_lower[row]);
            fixed.row_upper[row] = -sum.minus(fixed.row_upper[row]);
        }
        fixed.matrix = crate::numerics::sparse::SparseMatrix::new(problem.rows());
        for (column, &is_integer) in integer.iter().enumerate() {
            fixed.matrix.push_column(problem.matrix.entries(column).filter(|_| !is_integer));
        }
        let settings = Settings { method: Method::Simplex, ..Settings::default() };
        match crate::solve(&fixed, &settings, Hints::default(), &self.control).map(|it| it.outcome)
        {
            Ok(Outcome::Optimal(point)) if verify::feasible(problem, &point.values).is_ok() => {
                Ok(point)
            }
            Ok(Outcome::Infeasible { .. }) => Err(Verdict::Settled),
            _ => Err(Verdict::Undecided),
        }
    }
}

/// The optimum of an LP whose columns are all fixed.
fn with_zero_duals(problem: &Problem, values: &[f64]) -> Point {
    let side = |&cost: &f64| if cost < 0.0 { BasisStatus::AtUpper } else { BasisStatus::AtLower };
    let basis = Basis {
        columns: problem.cost.iter().map(side).collect(),
        rows: vec![BasisStatus::Basic; problem.rows()],
    };
    Point { values: values.to_vec(), duals: vec![0.0; problem.rows()], basis: Some(basis) }
}

fn flaw_of(row: &Row, columns: usize) -> Option<&'static str> {
    let mut used: Vec<usize> = row.entries.iter().map(|entry| entry.0).collect();
    used.sort_unstable();
    if used.last().is_some_and(|&last| last >= columns) {
        Some("has a variable that is not in the model")
    } else if used.windows(2).any(|pair| pair[0] == pair[1]) {
        Some("has a variable twice")
    } else if row.entries.iter().any(|entry| !entry.1.is_finite()) {
        Some("has a coefficient that is not finite")
    } else if row.lower.is_nan() || row.upper.is_nan() || bounds_cross(row.lower, row.upper) {
        Some("has bounds that admit no value")
    } else {
        None
    }
}
