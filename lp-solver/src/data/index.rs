//! Distinct index types for rows and columns, so that a call cannot take one for the other.
//!
//! Functions that cross a module's border take and return these. Inner loops use plain integers.

/// The position of a row in a [`Problem`](crate::Problem).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub struct RowIndex(pub usize);

/// The position of a column in a [`Problem`](crate::Problem).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub struct ColumnIndex(pub usize);

/// Something that has bounds and can be basic: a column, or the activity of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub enum Variable {
    /// A column.
    Column(ColumnIndex),
    /// The activity of a row, also called its logical or slack variable.
    Row(RowIndex),
}

impl Variable {
    /// Its place in a list of all variables of a problem with so many `columns`. The columns come
    /// first and the rows after them, in every such list of the solver.
    pub fn number(self, columns: usize) -> usize {
        match self {
            Self::Column(ColumnIndex(column)) => column,
            Self::Row(RowIndex(row)) => columns + row,
        }
    }

    /// The variable with this [`number`](Self::number).
    pub fn from_number(number: usize, columns: usize) -> Self {
        number.checked_sub(columns).map_or(ColumnIndex(number).into(), |row| RowIndex(row).into())
    }
}

impl From<ColumnIndex> for Variable {
    fn from(column: ColumnIndex) -> Self {
        Self::Column(column)
    }
}

impl From<RowIndex> for Variable {
    fn from(row: RowIndex) -> Self {
        Self::Row(row)
    }
}
