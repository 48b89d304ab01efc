//! Which variables are basic, and where the others rest.

/// The place of a variable, or of a constraint's activity, in a basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BasisStatus {
    /// Determined by the others.
    Basic,
    /// Held at its lower bound.
    AtLower,
    /// Held at its upper bound.
    AtUpper,
    /// Without bounds, and held at zero.
    Free,
}

/// A status for every column and row. A row's status speaks of its activity `A x`.
///
/// A proper basis has as many basic members as rows. As a starting point, any will do: the simplex
/// mends a wrong count, a singular choice and a status that names a missing bound.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Basis {
    /// The status of each column.
    pub columns: Vec<BasisStatus>,
    /// The status of each row.
    pub rows: Vec<BasisStatus>,
}
