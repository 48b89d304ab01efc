//! The two kinds of push, each with Harris's ratio test.

use super::Crossover;
use crate::methods::simplex::state::{State, larger};
use crate::methods::simplex::vertex::Vertex;

/// A smaller entry does not block a push. It would make the basis ill-conditioned, and the error of
/// passing it is left to the simplex.
const LEAST_PIVOT: f64 = 1e-6;

/// How far a push may take a variable past its limit for the sake of a larger pivot: a tenth of the
/// simplex's tolerances.
const SLACK: f64 = 1e-8;

/// The pivot by row and by column may differ by this share before the factors are renewed.
const PIVOT_AGREEMENT: f64 = 1e-7;

/// Of the `(item, room, rate)` that a step of `length` would take past their limits, one that blocks
/// first or nearly so, with the step to it.
fn first_blocker(
    candidates: impl Iterator<Item = (usize, f64, f64)> + Clone,
    length: f64,
) -> Option<(usize, f64)> {
    let candidates = candidates.filter(|&(_, _, rate)| rate > LEAST_PIVOT);
    let mut limit = length;
    for (_, room, rate) in candidates.clone() {
        if room + SLACK < limit * rate {
            limit = (room + SLACK) / rate;
        }
    }
    if limit == length {
        return None;
    }
    let tied = candidates.filter(|&(_, room, rate)| room <= limit * rate);
    let (item, room, rate) = tied.reduce(|a, b| if b.2 > a.2 { b } else { a })?;
    Some((item, room / rate))
}

/// Whether the pivot at `position` of the computed column can be trusted, given its value `by_row`.
fn pivots_agree(vertex: &Vertex, position: usize, by_row: f64) -> bool {
    let share = if vertex.factor.updates() == 0 { PIVOT_AGREEMENT.sqrt() } else { PIVOT_AGREEMENT };
    (vertex.column.values()[position] - by_row).abs() < share * by_row.abs()
}

impl Crossover {
    /// Takes the reduced cost of the basic `variable` to zero, or makes it nonbasic. False if nothing
    /// was done, for lack of a sound pivot.
    pub(super) fn push_dual(&mut self, vertex: &mut Vertex, variable: usize) -> bool {
        let (position, own) = (vertex.position[variable] as usize, self.reduced[variable]);
        vertex.compute_inverse_row(position);
        vertex.compute_pivot_row();
        let limits = vertex.pivot_row.entries().map(|(other, entry)| {
            let rate = vertex.state[other].descent(-own.signum() * entry);
            (other, self.reduced[other].abs(), rate)
        });
        let blocker = first_blocker(limits, own.abs());
        if let Some((entering, _)) = blocker {
            vertex.form.load_column(entering, &mut vertex.column);
            vertex.factor.solve_pivot(&mut vertex.column);
            if !pivots_agree(
                vertex,
                position,
                vertex.form.dot(entering, vertex.inverse_row.values()),
            ) {
                return false;
            }
        }
        let step = blocker.map_or(own, |(_, step)| step * own.signum());
        for (other, entry) in vertex.pivot_row.entries().filter(|_| step != 0.0) {
            let (state, reduced) = (vertex.state[other], self.reduced[other] - step * entry);
            self.reduced[other] = if state.descent(reduced) > 0.0 { 0.0 } else { reduced };
        }
        self.reduced[variable] = own - step;
        vertex.work += 50 + 6 * vertex.pivot_row.entries().len() as u64;
        if let Some((entering, _)) = blocker {
            self.reduced[entering] = 0.0;
            vertex.exchange(
                position,
                self.state(vertex, variable),
                entering,
                self.values[entering],
                0.0,
            );
        }
        true
    }

    /// Takes the nonbasic `variable` to its [`target`](Self::target), or makes it basic. False if
    /// nothing was done, for lack of a sound pivot.
    pub(super) fn push_primal(&mut self, vertex: &mut Vertex, variable: usize) -> bool {
        let target = self.target(vertex, variable);
        let length = target - self.values[variable];
        vertex.compute_column(variable);
        let limits = vertex.column.entries().map(|(position, entry)| {
            let basic = vertex.heading[position] as usize;
            let room = match entry * length > 0.0 {
                true => self.values[basic] - vertex.lower[basic],
                false => vertex.upper[basic] - self.values[basic],
            };
            (position, room, entry.abs())
        });
        let blocker = first_blocker(limits, length.abs());
        if let Some((position, _)) = blocker {
            let by_row = vertex.factor.pivot_by_row(position).unwrap_or_else(|| {
                vertex.compute_inverse_row(position);
                vertex.form.dot(variable, vertex.inverse_row.values())
            });
            if !pivots_agree(vertex, position, by_row) {
                return false;
            }
        }
        let step = blocker.map_or(length, |(_, step)| step * length.signum());
        for (position, entry) in vertex.column.entries().filter(|_| step != 0.0) {
            let basic = vertex.heading[position] as usize;
            let value = larger(self.values[basic] - step * entry, vertex.lower[basic]);
            self.values[basic] = -larger(-value, -vertex.upper[basic]);
        }
        vertex.work += 50 + 8 * vertex.column.len() as u64;
        let Some((position, _)) = blocker else {
            self.values[variable] = target;
            vertex.place_near(variable, target);
            return true;
        };
        let leaving = vertex.heading[position] as usize;
        let falls = vertex.column.values()[position] * length > 0.0;
        self.values[leaving] = if falls { vertex.lower[leaving] } else { vertex.upper[leaving] };
        self.values[variable] += step;
        vertex.exchange(
            position,
            self.state(vertex, leaving),
            variable,
            self.values[variable],
            0.0,
        );
        true
    }

    /// The nearer bound of a variable, or zero if both are huge.
    pub(super) fn target(&self, vertex: &Vertex, variable: usize) -> f64 {
        let (lower, value, upper) =
            (vertex.lower[variable], self.values[variable], vertex.upper[variable]);
        match State::Between.within(lower, upper) {
            State::Between => 0.0,
            _ if upper - value < value - lower => upper,
            _ => lower,
        }
    }
}
