//! The check of a candidate, on the problem as the search was given it.
//!
//! Only the integer values of a candidate are trusted, after rounding. The continuous ones are
//! solved for again, so a switch at 4e-7 cannot open a big-M row.

use std::borrow::Cow;

use super::mip::{Mip, Row, append_rows, fix_integers};
use super::{LazyRows, Request};
use crate::certify::{exact, verify};
use crate::data::problem::bounds_cross;
use crate::numerics::sparse::SparseMatrix;
use crate::numerics::sum::CompensatedSum;
use crate::{Basis, BasisStatus, Control, Failure, Hints, Outcome, Point, Problem, Settings};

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
    is_exact: bool,
    /// The work that the search has not yet counted.
    pub work: u64,
    control: Control,
    best: Option<Incumbent>,
    /// A mistake of the caller, which ends the solve.
    failure: Option<Failure>,
}

/// The part of a judge that other threads may read.
#[derive(Clone, Copy)]
pub(super) struct Brief<'a> {
    mip: &'a Mip,
    is_provisional: bool,
    is_exact: bool,
    control: &'a Control,
    best: Option<&'a Incumbent>,
}

impl<'a> From<Brief<'a>> for Judge<'a> {
    fn from(Brief { mip, is_provisional, is_exact, control, best }: Brief<'a>) -> Self {
        let best = best.cloned();
        Self { is_provisional, is_exact, best, ..Self::provisional(mip, control) }
    }
}

impl<'a> Judge<'a> {
    pub fn new(mip: &'a Mip, request: &Request<'a>, control: &Control) -> Self {
        Self {
            mip: Cow::Borrowed(mip),
            lazy: request.lazy_rows,
            is_exact: request.is_exact,
            work: 0,
            lazy_rows: Vec::new(),
            is_provisional: false,
            control: control.inner(),
            best: None,
            failure: None,
        }
    }

    /// The judge of a heuristic's own search.
    pub fn provisional(mip: &'a Mip, control: &Control) -> Self {
        Self { is_provisional: true, ..Self::new(mip, &Request::new(&[]), control) }
    }

    /// What a worker's judge starts from, unless there are lazy rows, which only one thread may ask for.
    pub fn brief(&self) -> Option<Brief<'_>> {
        let Self { mip, is_provisional, is_exact, control, best, .. } = self;
        let (is_provisional, is_exact, best) = (*is_provisional, *is_exact, best.as_ref());
        self.lazy.is_none().then_some(Brief { mip, is_provisional, is_exact, control, best })
    }

    /// Takes the best point of a worker's judge, if it is better.
    pub fn adopt(&mut self, found: Incumbent) {
        if found.objective < self.objective() {
            self.best = Some(found);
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
    fn complete(&mut self, values: &[f64]) -> Result<Point, Verdict> {
        let problem = &self.mip.problem;
        self.work += 10 * (problem.matrix.nonzeros() + problem.columns()) as u64;
        let is_pure = !self.mip.integer.contains(&false);
        let point =
            match (is_pure || self.is_provisional).then(|| verify::feasible(problem, values)) {
                Some(Ok(())) => with_zero_duals(problem, values),
                Some(Err(_)) if is_pure => return Err(Verdict::Settled),
                _ => self.solve_continuous(values)?,
            };
        if !self.is_exact {
            return Ok(point);
        }
        let fixed = fix_integers(&self.mip.problem, &self.mip.integer, values);
        match exact::solve(&fixed, point.basis.as_ref(), None, &self.control).ending {
            exact::Ending::Proven(exact::Answer::Optimal(_)) => Ok(point),
            exact::Ending::Proven(exact::Answer::Infeasible { .. }) => Err(Verdict::Settled),
            _ => Err(Verdict::Undecided),
        }
    }

    /// Solves the LP in which the integer columns' terms have moved to the rows' bounds. There
    /// they cannot stray within a tolerance, and so open a big-M row.
    fn solve_continuous(&mut self, values: &[f64]) -> Result<Point, Verdict> {
        let Mip { problem, integer, .. } = &*self.mip;
        let mut fixed = fix_integers(problem, integer, values);
        let (mut sums, mut is_mixed) =
            (vec![CompensatedSum::default(); problem.rows()], vec![false; problem.rows()]);
        fixed.matrix = SparseMatrix::new(problem.rows());
        for (column, &is_integer) in integer.iter().enumerate() {
            let entries = problem.matrix.entries(column);
            fixed.matrix.push_column(entries.clone().filter(|_| !is_integer));
            for (row, entry) in entries {
                if is_integer {
                    sums[row].add(entry * values[column])
                } else {
                    is_mixed[row] = true
                }
            }
        }
        for (row, sum) in sums.iter().enumerate() {
            let (lower, upper) = (&mut fixed.row_lower[row], &mut fixed.row_upper[row]);
            (*lower, *upper) = (-sum.minus(*lower), -sum.minus(*upper));
            if !is_mixed[row] && lower.max(-*upper) > verify::allowance(sum.size()) {
                return Err(Verdict::Settled);
            }
            if !is_mixed[row] {
                (*lower, *upper) = (f64::NEG_INFINITY, f64::INFINITY);
            }
        }
        self.work += 20_000 + 200 * (fixed.matrix.nonzeros() + fixed.rows()) as u64;
        let settings = Settings::of_inner_lp();
        let solve = |fixed: &Problem| {
            crate::solve(fixed, &settings, Hints::default(), &self.control).map(|it| it.outcome)
        };
        let mut outcome = solve(&fixed);
        if matches!(outcome, Ok(Outcome::Infeasible { .. }) | Err(_)) {
            // What is left of a side is no more accurate than the terms that were taken off it. That
            // is allowed for only now, as it would put noise into round answers.
            for (row, sum) in sums.iter().enumerate() {
                fixed.row_lower[row] -= 2.0 * f64::EPSILON * sum.size();
                fixed.row_upper[row] += 2.0 * f64::EPSILON * sum.size();
            }
            outcome = solve(&fixed);
        }
        match outcome {
            Ok(Outcome::Optimal(mut point)) => {
                for column in self.mip.integer_columns() {
                    point.values[column] = values[column];
                    let reduced = problem.cost[column] - problem.matrix.dot(column, &point.duals);
                    point
                        .basis
                        .iter_mut()
                        .for_each(|basis| basis.columns[column] = side_of(reduced));
                }
                verify::feasible(problem, &point.values)
                    .map(|()| point)
                    .map_err(|_| Verdict::Undecided)
            }
            Ok(Outcome::Infeasible { .. }) => Err(Verdict::Settled),
            Ok(Outcome::Unbounded { .. }) => Err(Verdict::Unbounded),
            _ => Err(Verdict::Undecided),
        }
    }
}

/// The bound of a fixed column that its `reduced` cost presses on.
fn side_of(reduced: f64) -> BasisStatus {
    if reduced < 0.0 { BasisStatus::AtUpper } else { BasisStatus::AtLower }
}

/// The optimum of an LP whose columns are all fixed.
fn with_zero_duals(problem: &Problem, values: &[f64]) -> Point {
    let basis = Basis {
        columns: problem.cost.iter().copied().map(side_of).collect(),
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
