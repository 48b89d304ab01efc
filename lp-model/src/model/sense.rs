//! The direction of the objective.

/// Whether the objective is to be small or large.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sense {
    /// As small as possible.
    #[default]
    Minimize,
    /// As large as possible.
    Maximize,
}

impl Sense {
    /// Turns a cost, a dual or an objective of the solver's minimisation into the user's, or back.
    pub(crate) fn orient(self, value: f64) -> f64 {
        match self {
            Self::Minimize => value,
            Self::Maximize => 0.0 - value,
        }
    }
}
