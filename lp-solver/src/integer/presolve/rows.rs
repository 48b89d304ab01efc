//! Rules that look at one row: its redundancy, the bounds that it implies, and a stronger form.

use super::Infeasible;
use super::reducer::{Activity, Reducer};
use crate::integer::domain::{Bound, Side};
use crate::integer::numbers::{HUGE, SUM_ERROR, common_step, is_violated, reach};

/// Rows are visited again while they change, but at most this often in one go.
const MAX_SWEEPS: usize = 8;
/// A row of integer columns is scaled to whole coefficients if none is then larger.
const LARGEST_WHOLE: f64 = 1e7;
/// A continuous bound is set only if it removes this share of the range, and is at most `LARGE`.
const CONTINUOUS_GAIN: f64 = 0.05;
const LARGE: f64 = 1e8;
/// An entry below this share of the terms that were moved in its row may be a rounding error.
const DUST: f64 = 1e-11;

impl Reducer {
    pub(super) fn reduce_rows(&mut self) -> Result<(), Infeasible> {
        for _ in 0..MAX_SWEEPS {
            let before = self.changes;
            for row in 0..self.rows.len() {
                let state = &mut self.states[row];
                if std::mem::take(&mut state.is_due) && !state.is_removed {
                    self.reduce_row(row)?;
                }
            }
            if self.changes == before {
                break;
            }
        }
        Ok(())
    }

    fn reduce_row(&mut self, row: usize) -> Result<(), Infeasible> {
        self.tidy_row(row);
        self.relax_dust(row);
        self.make_whole(row)?;
        let activity = self.activity(row);
        if !self.drop_redundant_sides(row, &activity)? {
            self.remove_row(row);
            return Ok(());
        }
        let bounds = self.implied_bounds(row, &activity);
        if self.rows[row].entries.len() == 1 && activity.size[0].max(activity.size[1]) < HUGE {
            self.remove_row(row);
        } else if bounds.is_empty() {
            self.tighten_coefficients(row, &activity);
        }
        bounds.into_iter().try_for_each(|bound| self.tighten(bound))
    }

    /// Replaces by their bounds the terms that may be only what cancellation left. Scaled up, they
    /// would pass for a constraint.
    fn relax_dust(&mut self, row: usize) {
        let (own, dust) = (&mut self.rows[row], DUST * self.states[row].moved.min(100.0));
        own.entries.retain(|&(column, entry)| {
            if entry.abs() >= dust {
                return true;
            }
            let [one, other] = self.columns[column].bounds.map(|bound| entry * bound);
            let is_dust = one.abs().max(other.abs()) < 100.0 * dust;
            if is_dust {
                (own.lower, own.upper) =
                    (own.lower - one.max(other) - dust, own.upper - one.min(other) + dust);
                self.columns[column].entries.retain(|it| it.0 != row);
            }
            !is_dust
        });
    }

    /// Divides a row of integer columns by the common step of its entries, and rounds its sides.
    fn make_whole(&mut self, row: usize) -> Result<(), Infeasible> {
        let (own, moved) = (&self.rows[row], self.states[row].moved);
        if !own.entries.iter().all(|entry| self.columns[entry.0].is_integer) {
            return Ok(());
        }
        self.work += 10 * own.entries.len() as u64;
        let Some(step) = common_step(own.entries.iter().map(|entry| entry.1), LARGEST_WHOLE) else {
            return Ok(());
        };
        let down = |side: f64| match side.is_finite() {
            true => reach(0.0, step, side, side.abs() + moved, true),
            false => side,
        };
        let (lower, upper) = (0.0 - down(-own.lower), down(own.upper));
        if lower > upper {
            return Err(Infeasible);
        }
        for place in 0..own.entries.len() {
            let entry = self.rows[row].entries[place].1;
            if step != 1.0 || entry.fract() != 0.0 {
                self.set_entry(row, place, (entry / step).round());
            }
        }
        (self.rows[row].lower, self.rows[row].upper, self.states[row].moved) = (lower, upper, 0.0);
        Ok(())
    }

    /// False if no side is left. An equation keeps both.
    fn drop_redundant_sides(
        &mut self,
        row: usize,
        activity: &Activity,
    ) -> Result<bool, Infeasible> {
        let own = &mut self.rows[row];
        let (least, most) = (activity.end(Side::Lower), activity.end(Side::Upper));
        if is_violated(own.upper - least, activity.size[0] + own.upper.abs())
            || is_violated(most - own.lower, activity.size[1] + own.lower.abs())
        {
            return Err(Infeasible);
        }
        let error = activity.size.map(|size| (SUM_ERROR * size).min(1e-9));
        let is_met = [least >= own.lower - error[0], most <= own.upper + error[1]];
        if own.lower < own.upper {
            own.lower = if is_met[0] { f64::NEG_INFINITY } else { own.lower };
            own.upper = if is_met[1] { f64::INFINITY } else { own.upper };
        }
        Ok(is_met != [true; 2] && !own.entries.is_empty())
    }

    fn implied_bounds(&self, row: usize, activity: &Activity) -> Vec<Bound> {
        let (own, mut found) = (&self.rows[row], Vec::new());
        for (end, limit) in [(Side::Lower, own.upper), (Side::Upper, own.lower)] {
            if limit.is_infinite() || activity.infinite[end as usize] > 1 {
                continue;
            }
            let size = activity.size[end as usize] + limit.abs();
            let slack = end.sign() * (activity.finite[end as usize] - limit);
            for &(column, entry) in &own.entries {
                let (bounds, is_integer) =
                    (self.columns[column].bounds, self.columns[column].is_integer);
                let (side, range) = (Side::of_least(entry * end.sign()), bounds[1] - bounds[0]);
                let start = side.sign() * bounds[side.other() as usize];
                let (start, slack) = match (activity.infinite[end as usize], start.abs() < HUGE) {
                    (0, _) if entry.abs() * range <= slack => continue,
                    (0, _) => (start, slack.max(0.0)),
                    (_, false) => (0.0, slack),
                    _ => continue,
                };
                let value = side.sign() * reach(start, entry.abs(), slack, size, is_integer);
                let value =
                    if own.entries.len() == 1 && !is_integer { limit / entry } else { value };
                let gain = side.sign() * (bounds[side as usize] - value);
                let scale = if range < HUGE { range } else { value.abs().max(1.0) };
                let is_worthwhile = is_integer || gain > (CONTINUOUS_GAIN * scale).max(1e-3);
                let fixes = value == bounds[side.other() as usize];
                if own.entries.len() == 1 || fixes || (is_worthwhile && value.abs() < LARGE) {
                    let value = if is_integer { value } else { value.clamp(bounds[0], bounds[1]) };
                    found.extend((gain > 0.0).then(|| Bound::new(column, side, value)));
                }
            }
        }
        found
    }

    /// If the row is redundant once an integer column is one step from its worst bound, that step
    /// need only be as large as the greatest violation.
    fn tighten_coefficients(&mut self, row: usize, activity: &Activity) {
        let (end, mut limit) = match (self.rows[row].lower, self.rows[row].upper) {
            (f64::NEG_INFINITY, upper) => (Side::Upper, upper),
            (lower, f64::INFINITY) => (Side::Lower, lower),
            _ => return,
        };
        let excess = end.sign() * (activity.end(end) - limit);
        let error = SUM_ERROR * (activity.size[end as usize] + limit.abs());
        let is_exact = self.rows[row].entries.iter().all(|it| it.1.fract() == 0.0) && error < 1.0;
        if excess.is_infinite() || excess < 1e-4 || (error > 1e-8 && !is_exact) {
            return;
        }
        for place in 0..self.rows[row].entries.len() {
            let (column, entry) = self.rows[row].entries[place];
            if self.columns[column].is_integer && entry.abs() > excess * (1.0 + 1e-6) {
                let worst = self.columns[column].bounds[end as usize ^ usize::from(entry < 0.0)];
                let smaller = excess.copysign(entry);
                limit = (limit - entry * worst) + smaller * worst;
                self.set_entry(row, place, smaller);
                self.states[row].moved += (entry * worst).abs();
                self.states[row].is_due = true;
                self.changes += 1;
            }
        }
        let own = &mut self.rows[row];
        *(if end == Side::Upper { &mut own.upper } else { &mut own.lower }) = limit;
    }
}
