//! A problem as equations with integer coefficients.
//!
//! The variables are the columns and then the rows' activities. Row `i` reads
//! `s (A x)[i] - s r[i] = 0`, where `s` is the power of ten that clears its denominators. So the
//! variables keep their units, and the reduced cost of `r[i]` is the dual of the row.

use super::decimal::{Decimal, power_of_ten};
use super::fraction::Fraction;
use super::work::{Budget, Halt};
use crate::Problem;
use dashu_int::IBig;

/// The work of reading one number.
const READING_WORK: usize = 80;

#[derive(Clone)]
pub(super) struct Form {
    pub rows: usize,
    pub columns: usize,
    pub cost: Vec<Fraction>,
    pub offset: Fraction,
    pub lower: Vec<Option<Fraction>>,
    pub upper: Vec<Option<Fraction>>,
    column_start: Vec<usize>,
    /// The row and value of each entry, by variables.
    entries: Vec<(usize, IBig)>,
    row_start: Vec<usize>,
    /// The variable and the place in `entries` of each entry, by rows.
    row_entries: Vec<(usize, usize)>,
}

impl Form {
    pub fn new(problem: &Problem, budget: &mut Budget) -> Result<Self, Halt> {
        let (rows, columns, matrix) = (problem.rows(), problem.columns(), &problem.matrix);
        let mut decimals = Vec::with_capacity(matrix.nonzeros());
        let (mut places, mut row_start) = (vec![0; rows], vec![0; rows + 1]);
        let mut column_start = Vec::with_capacity(columns + rows + 1);
        for column in 0..columns {
            budget.spend(READING_WORK * (3 + matrix.column_len(column)))?;
            column_start.push(decimals.len());
            for (row, value) in matrix.entries(column).filter(|entry| entry.1 != 0.0) {
                let decimal = Decimal::shortest(value);
                places[row] = decimal.places().max(places[row]);
                row_start[row] += 1;
                decimals.push((row, decimal));
            }
        }
        budget.spend(READING_WORK * 3 * rows)?;
        column_start.extend(decimals.len()..=decimals.len() + rows);
        let structural = decimals.into_iter().map(|(row, it)| (row, it.shifted(places[row])));
        let logical = (0..rows).map(|row| (row, -power_of_ten(places[row])));
        let entries: Vec<_> = structural.chain(logical).collect();

        // Each start is first the end of its row, and falls as the row is filled.
        let mut end = 0;
        for start in &mut row_start[..rows] {
            end += *start + 1;
            *start = end;
        }
        row_start[rows] = end;
        let mut row_entries = vec![(0, 0); end];
        for variable in (0..columns + rows).rev() {
            let span = column_start[variable]..column_start[variable + 1];
            for (at, &(row, _)) in span.clone().zip(&entries[span]) {
                row_start[row] -= 1;
                row_entries[row_start[row]] = (variable, at);
            }
        }

        let finite = |&value: &f64| Fraction::from_decimal(value).expect("costs are finite");
        let bounds = |columns: &[f64], rows: &[f64]| {
            columns.iter().chain(rows).map(|&bound| Fraction::from_decimal(bound)).collect()
        };
        Ok(Self {
            rows,
            columns,
            cost: problem.cost.iter().map(finite).chain(zeros(rows)).collect(),
            offset: finite(&problem.offset),
            lower: bounds(&problem.column_lower, &problem.row_lower),
            upper: bounds(&problem.column_upper, &problem.row_upper),
            column_start,
            entries,
            row_start,
            row_entries,
        })
    }

    pub fn variables(&self) -> usize {
        self.columns + self.rows
    }

    /// The `(row, value)` entries of a variable.
    pub fn column(&self, variable: usize) -> &[(usize, IBig)] {
        &self.entries[self.column_start[variable]..self.column_start[variable + 1]]
    }

    /// The `(variable, value)` entries of a row. Its own activity is the last.
    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, &IBig)> {
        let entries = &self.row_entries[self.row_start[row]..self.row_start[row + 1]];
        entries.iter().map(|&(variable, at)| (variable, &self.entries[at].1))
    }

    /// The left side of a row's equation at `values`.
    pub fn residual(
        &self,
        row: usize,
        values: &[Fraction],
        budget: &mut Budget,
    ) -> Result<Fraction, Halt> {
        let products = self.row(row).map(|(variable, entry)| (entry, &values[variable]));
        Fraction::ZERO.plus_products(products, budget)
    }

    /// `cost` plus the variable's entries times the `multipliers` of the equations.
    pub fn priced(
        &self,
        variable: usize,
        cost: &Fraction,
        multipliers: &[Fraction],
        budget: &mut Budget,
    ) -> Result<Fraction, Halt> {
        let products = self.column(variable).iter().map(|(row, entry)| (entry, &multipliers[*row]));
        cost.clone().plus_products(products, budget)
    }

    pub fn is_fixed(&self, variable: usize) -> bool {
        self.lower[variable].is_some() && self.lower[variable] == self.upper[variable]
    }

    /// The upper bound if `is_upper`, else the lower.
    pub fn bound(&self, variable: usize, is_upper: bool) -> Option<&Fraction> {
        if is_upper { self.upper[variable].as_ref() } else { self.lower[variable].as_ref() }
    }

    /// The bound that `value` is beyond, and whether it is the upper one.
    pub fn violated_bound(&self, variable: usize, value: &Fraction) -> Option<(&Fraction, bool)> {
        match (&self.lower[variable], &self.upper[variable]) {
            (Some(lower), _) if value < lower => Some((lower, false)),
            (_, Some(upper)) if value > upper => Some((upper, true)),
            _ => None,
        }
    }
}

pub(super) fn zeros(len: usize) -> Vec<Fraction> {
    vec![Fraction::ZERO; len]
}
