//! The pool, basis and duals of one solve, as the start of another.

use super::pool::{PooledColumn, Standing};
use super::pricing_interface::Column;
use crate::Basis;

/// Where a loop stood. Another can [`resume`](super::Generation::resume) from it, with other bounds
/// on the master's rows and own columns, and with a pricer that offers other columns.
#[derive(Clone)]
pub struct WarmStart {
    pub(super) columns: Vec<PooledColumn>,
    /// The statuses of the master's own columns and rows.
    pub(super) basis: Basis,
    pub(super) duals: Vec<f64>,
}

impl WarmStart {
    /// A start for a master of any rows. The entries of each column must be sorted.
    pub(crate) fn new(columns: Vec<(Column, Standing)>, basis: Basis, duals: Vec<f64>) -> Self {
        let columns = columns.into_iter().map(|(column, it)| PooledColumn::new(column, it));
        Self { columns: columns.collect(), basis, duals }
    }

    /// The generated columns. The pricer of the next loop must know their ids, and not reuse them.
    pub fn columns(&self) -> impl Iterator<Item = &Column> {
        self.columns.iter().map(|pooled| &pooled.column)
    }

    /// Drops the columns that are no longer allowed. They may be basic, or all of a group.
    pub fn retain(&mut self, mut is_allowed: impl FnMut(&Column) -> bool) {
        self.columns.retain(|pooled| is_allowed(&pooled.column));
    }
}
