//! Some members of a problem, as a problem of their own with a proof that it is infeasible.

use super::Member;
use crate::Problem;
use crate::certify::verify;
use crate::numerics::tolerance::CANCELLED;

/// Multipliers below this share of the largest are tried without: most are rounding noise.
pub(super) const NOISE_SHARE: f64 = 1e-11;

/// Members that cannot all hold.
pub(super) struct Subsystem {
    /// Their rows and the columns in those, with no costs and no other bounds.
    pub(super) problem: Problem,
    /// The proof, by the rows of `problem`.
    farkas: Vec<f64>,
    /// The index in the whole problem of each row.
    rows: Vec<usize>,
    /// Likewise of each column.
    columns: Vec<usize>,
}

impl Subsystem {
    /// The members that `farkas` uses, if it proves that they conflict.
    pub(super) fn proven_by(whole: &Problem, farkas: &[f64]) -> Option<Self> {
        let weights = row_weights(whole, farkas);
        let noise = NOISE_SHARE * weights.iter().copied().fold(0.0, f64::max);
        let clear = |(&multiplier, &weight)| if weight > noise { multiplier } else { 0.0 };
        let cleared: Vec<f64> = farkas.iter().zip(&weights).map(clear).collect();
        [(&cleared[..], CANCELLED), (farkas, CANCELLED), (farkas, 0.0)]
            .into_iter()
            .map(|(farkas, cancelled)| Self::support_of(whole, farkas, cancelled))
            .find(|part| verify::infeasible(&part.problem, &part.farkas).is_ok())
    }

    /// Like [`proven_by`](Self::proven_by), for a `variant` of this subsystem's problem.
    pub(super) fn narrowed(&self, variant: &Problem, farkas: &[f64]) -> Option<Self> {
        let mut part = Self::proven_by(variant, farkas)?;
        part.rows.iter_mut().for_each(|row| *row = self.rows[*row]);
        part.columns.iter_mut().for_each(|column| *column = self.columns[*column]);
        Some(part)
    }

    /// A column keeps at most one bound, and none if its sum is within `cancelled` of its terms.
    fn support_of(whole: &Problem, farkas: &[f64], cancelled: f64) -> Self {
        let rows: Vec<usize> = (0..whole.rows()).filter(|&row| farkas[row] != 0.0).collect();
        let mut problem = Problem::default();
        let mut place = vec![None; whole.rows()];
        for &row in &rows {
            place[row] = Some(problem.add_row(whole.row_lower[row], whole.row_upper[row]));
        }
        let mut columns = Vec::new();
        for column in 0..whole.columns() {
            let entries = whole.matrix.entries(column);
            let size: f64 = entries.clone().map(|(row, entry)| (entry * farkas[row]).abs()).sum();
            let mut kept = entries.filter_map(|(row, entry)| Some((place[row]?, entry))).peekable();
            if kept.peek().is_none() {
                continue;
            }
            let (sum, noise) = (whole.matrix.dot(column, farkas), cancelled * size);
            let lower = if sum < -noise { whole.column_lower[column] } else { f64::NEG_INFINITY };
            let upper = if sum > noise { whole.column_upper[column] } else { f64::INFINITY };
            problem.add_column(0.0, lower, upper, kept);
            columns.push(column);
        }
        Self { problem, farkas: rows.iter().map(|&row| farkas[row]).collect(), rows, columns }
    }

    /// The members in this subsystem's own indices: rows, then bounds by column.
    pub(super) fn members(&self) -> impl Iterator<Item = Member> + '_ {
        Member::all(&self.problem)
    }

    /// One of [`members`](Self::members) in the indices of the whole problem.
    pub(super) fn in_whole(&self, member: Member) -> Member {
        match member {
            Member::Row(row) => Member::Row(self.rows[row]),
            Member::Lower(column) => Member::Lower(self.columns[column]),
            Member::Upper(column) => Member::Upper(self.columns[column]),
        }
    }

    /// Each member with its part in the proof, as a share of the largest part.
    pub(super) fn shares(&self) -> impl Iterator<Item = (Member, f64)> + '_ {
        let weights = row_weights(&self.problem, &self.farkas);
        let largest = weights.iter().copied().fold(0.0, f64::max);
        self.members().map(move |member| {
            let weight = match member {
                Member::Row(row) => weights[row],
                Member::Lower(column) | Member::Upper(column) => {
                    self.problem.matrix.dot(column, &self.farkas).abs()
                }
            };
            (member, weight / largest)
        })
    }
}

/// The size of each multiplier if its row were scaled to a largest entry of one.
fn row_weights(problem: &Problem, farkas: &[f64]) -> Vec<f64> {
    let mut largest = vec![0.0f64; problem.rows()];
    for (row, entry) in (0..problem.columns()).flat_map(|column| problem.matrix.entries(column)) {
        largest[row] = largest[row].max(entry.abs());
    }
    let weight = |(y, size): (&f64, f64)| y.abs() * if size > 0.0 { size } else { 1.0 };
    farkas.iter().zip(largest).map(weight).collect()
}
