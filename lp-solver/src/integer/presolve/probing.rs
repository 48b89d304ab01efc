//! Probing: each binary column is set to both values in turn (Savelsbergh).
//!
//! A value that fails is removed. A bound that follows from both values holds. A column that both
//! values fix is an affine function of the binary one.

use super::Infeasible;
use super::reducer::Reducer;
use crate::integer::domain::{Bound, Domain, Side};
use crate::integer::mip::Row;
use crate::integer::monitor::Monitor;
use crate::numerics::sort::Sort;

/// Probing ends after this many columns in a row that teach nothing.
const MAX_FRUITLESS: u32 = 1000;

/// `column = at_zero + (at_one - at_zero) * binary`.
struct Link {
    column: usize,
    binary: usize,
    values: [f64; 2],
}

impl Reducer {
    /// Probes for at most `budget`, from which the work that found nothing is taken off.
    pub(super) fn probe(&mut self, budget: &mut u64, monitor: &Monitor) -> Result<(), Infeasible> {
        let is_binary =
            |at: usize| self.columns[at].is_integer && self.columns[at].bounds == [0.0, 1.0];
        if *budget == 0 || !self.live_columns().any(is_binary) {
            return Ok(());
        }
        let (mip, rows, kept) = self.remainder();
        let (mut domain, mut links) = (Domain::new(&mip, &rows), Vec::new());
        domain.propagate().then(|| domain.commit()).ok_or(Infeasible)?;
        let mut order: Vec<usize> = (0..kept.len()).filter(|&at| domain.is_binary(at)).collect();
        order.sort_falling(|&at| mip.problem.matrix.entries(at).len());
        let (mut fruitless, mut is_linked) = (0, vec![false; kept.len()]);
        for (count, binary) in order.into_iter().enumerate() {
            let is_interrupted = count % 64 == 0 && monitor.interruption().is_some();
            if *budget == 0 || fruitless > MAX_FRUITLESS || is_interrupted {
                break;
            }
            if domain.is_binary(binary) && !is_linked[binary] {
                let (work, known) = (domain.work, links.len());
                let has_fixed = probe_column(&mut domain, binary, &mut links)?;
                links[known..].iter().for_each(|link| is_linked[link.column] = true);
                let is_fruitful = has_fixed || links.len() > known;
                fruitless = if is_fruitful { 0 } else { fruitless + 1 };
                *budget =
                    budget.saturating_sub((domain.work - work) / if is_fruitful { 8 } else { 1 });
            }
        }
        self.work += domain.work;
        for (column, &original) in kept.iter().enumerate() {
            let [lower, upper] = domain.bounds(column);
            if mip.integer[column] || lower == upper {
                self.tighten(Bound::lower(original, lower))?;
                self.tighten(Bound::upper(original, upper))?;
            }
        }
        for Link { column, binary, values } in links {
            let (column, binary) = (kept[column], kept[binary]);
            if !self.columns[column].is_removed && !self.columns[binary].is_removed {
                let entries = vec![(column, 1.0), (binary, values[0] - values[1])];
                let row = self.add_row(Row { lower: values[0], upper: values[0], entries });
                let [lower, upper] = self.columns[column].bounds;
                self.substitute(row, column, values.iter().all(|it| (lower..=upper).contains(it)));
            }
        }
        Ok(())
    }
}

/// Whether the global bounds of an integer column are now tighter.
fn probe_column(
    domain: &mut Domain,
    binary: usize,
    links: &mut Vec<Link>,
) -> Result<bool, Infeasible> {
    let (mark, mut common) = (domain.mark(), Vec::new());
    let mut after_one = Vec::new();
    for choice in [Bound::lower(binary, 1.0), Bound::upper(binary, 0.0)] {
        if !domain.decide(choice) {
            common = vec![choice.negated()];
            domain.undo(mark);
            break;
        }
        if choice.side == Side::Lower {
            let others = domain.changes_since(mark).filter(|bound| bound.column() != binary);
            after_one =
                others.map(|bound| (bound.column(), domain.bounds(bound.column()))).collect();
        } else {
            for &(column, one) in &after_one {
                let (zero, global) = (domain.bounds(column), domain.global_bounds(column));
                let either = [one[0].min(zero[0]), one[1].max(zero[1])];
                if either != global {
                    common
                        .extend([Bound::lower(column, either[0]), Bound::upper(column, either[1])]);
                }
                // Other values carry a margin for rounding, which would become a coefficient.
                let is_exact = |it: [f64; 2]| it[0] == it[1] && it[0].fract() == 0.0;
                if is_exact(one) && is_exact(zero) && one != zero {
                    links.push(Link { column, binary, values: [zero[0], one[0]] });
                }
            }
        }
        domain.undo(mark);
    }
    common.into_iter().for_each(|bound| domain.impose(bound));
    let is_feasible = domain.propagate();
    let has_fixed = domain.changes_since(mark).any(|it| domain.is_binary(it.column()));
    domain.commit();
    is_feasible.then_some(has_fixed).ok_or(Infeasible)
}
