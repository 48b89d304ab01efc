//! A basis for the restricted master from the [long-step simplex](crate::methods::generation::long_step).
//!
//! It is only a start. The general simplex confirms or corrects it, so no answer rests on the dense
//! code's accuracy.

use crate::methods::generation::artificials::Artificial;
use crate::methods::generation::long_step::{LongStep, MasterColumn};
use crate::methods::generation::pool::{Place, Pool};
use crate::numerics::sort::Sort;
use crate::{Basis, BasisStatus, Control, Problem};

/// With fewer columns waiting to enter than this for each row, the last basis is the better start.
const ENTERING_PER_ROW: f64 = 0.5;

/// The dense arrays may have at most this many entries for each of the pool's.
const MAX_PADDING: usize = 8;

/// Whether a dense start is likely to pay.
pub(super) fn pays(rows: usize, pool: &Pool) -> bool {
    pool.groups > 0
        && pool.entering() as f64 > ENTERING_PER_ROW * rows as f64
        && rows * (rows + pool.columns.len()) <= MAX_PADDING * pool.nonzeros()
}

/// Solves the master over the whole pool, from `duals`. If that succeeds, only the basic columns
/// of the pool stay in the master, and the result has the statuses of the own columns, the
/// `artificials` and the rows. Adds the counted work to `work`.
pub(super) fn find(
    problem: &Problem,
    pool: &mut Pool,
    artificials: &[Artificial],
    duals: &[f64],
    work: &mut u64,
    control: &Control,
) -> Option<Basis> {
    let group = |index: usize| pool.columns[index].column.group.unwrap_or(pool.groups);
    let mut order: Vec<usize> = (0..pool.columns.len()).collect();
    order.sort_rising(|&index| group(index));
    let start = |first| order.partition_point(|&index| group(index) < first);
    let group_start: Vec<usize> = (0..=pool.groups).map(start).collect();

    let own = (0..problem.columns()).map(|at| {
        let entries: Vec<_> = problem.matrix.entries(at).collect();
        (problem.cost[at], problem.column_lower[at], problem.column_upper[at], entries)
    });
    let artificial = artificials.iter().map(|it| (it.cost, 0.0, it.upper, vec![(it.row, it.sign)]));
    let activities = (0..problem.rows())
        .map(|row| (0.0, problem.row_lower[row], problem.row_upper[row], vec![(row, -1.0)]));
    let others: Vec<_> = own.chain(artificial).chain(activities).collect();
    let generated =
        order.iter().map(|&index| &pool.columns[index].column).map(|column| MasterColumn {
            cost: column.cost,
            lower: 0.0,
            upper: f64::INFINITY,
            entries: &column.entries,
        });
    let written = others.iter().map(|&(cost, lower, upper, ref entries)| MasterColumn {
        cost,
        lower,
        upper,
        entries,
    });
    let variables: Vec<_> = generated.chain(written).collect();

    let mut master = LongStep::new(&variables, &group_start, duals)?;
    let result = master.solve(&|| control.stop_reason(0).is_none());
    *work += master.work;
    let result = result?;

    let status = |(&(is_basic, value), variable): (&(bool, f64), &MasterColumn<'_>)| match value {
        _ if is_basic => BasisStatus::Basic,
        value if value == variable.lower => BasisStatus::AtLower,
        value if value == variable.upper => BasisStatus::AtUpper,
        _ => BasisStatus::Free,
    };
    let mut columns: Vec<_> = result.iter().zip(&variables).skip(order.len()).map(status).collect();
    let rows = columns.split_off(problem.columns() + artificials.len());
    for (&index, &(is_basic, weight)) in order.iter().zip(&result) {
        let pooled = &mut pool.columns[index];
        (pooled.place, pooled.weight) =
            (if is_basic { Place::Basic } else { Place::Waiting }, weight);
    }
    Some(Basis { columns, rows })
}
