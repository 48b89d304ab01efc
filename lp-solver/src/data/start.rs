//! Where a method begins.

use crate::{Basis, Outcome, Point};

/// What is known of the answer before a method runs. A method uses what it can of it.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Start {
    /// Nothing.
    #[default]
    Cold,
    /// A basis.
    Basis(Basis),
    /// A point, from which the primal simplex goes to a vertex.
    Point(Vec<f64>),
    /// The same, with duals that are optimal or nearly so.
    Optimum(Point),
}

impl Start {
    /// The most that can be taken from an earlier `outcome`.
    pub fn after(outcome: &Outcome) -> Self {
        match outcome {
            Outcome::Optimal(Point { basis: Some(basis), .. }) => Self::Basis(basis.clone()),
            _ => match outcome.values() {
                Some(values) if values.iter().all(|it| it.is_finite()) => {
                    Self::Point(values.into())
                }
                _ => Self::Cold,
            },
        }
    }

    /// The basis, if that is what is known.
    pub fn basis(&self) -> Option<&Basis> {
        if let Self::Basis(basis) = self { Some(basis) } else { None }
    }
}
