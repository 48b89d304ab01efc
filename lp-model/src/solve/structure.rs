//! What the solver sees in a model before it solves it.

use lp_solver::Hints;
use lp_solver::prepare::structure::{detect, route};

use crate::{Blocks, Method, Model};

/// The blocks of a model as it is written, and the method that a solve would take.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Structure {
    /// The stated blocks, or else the best partition into two or more that was found.
    pub blocks: Option<Blocks>,
    /// [`Method::DantzigWolfe`] or [`Method::Simplex`].
    pub method: Method,
    /// Why, in a sentence.
    pub reason: String,
}

impl Model {
    /// Looks for blocks, and predicts whether they are worth using. Nothing is solved.
    ///
    /// ```
    /// # use lp_model::{Method, Model};
    /// let mut model = Model::new();
    /// let x = model.add_variable("x", 0..)?;
    /// model.add_constraint("cap", x.at_most(1))?;
    /// let structure = model.structure();
    /// assert!(structure.blocks.is_none());
    /// assert_eq!(structure.method, Method::Simplex);
    /// # Ok::<(), lp_model::ModelError>(())
    /// ```
    pub fn structure(&self) -> Structure {
        let lowered = self.lower();
        let (stated, row_families) = (lowered.stated_blocks(), lowered.row_families());
        let hints = Hints { basis: None, blocks: stated.as_ref(), row_families: &row_families };
        let route = route(&lowered.problem, hints);
        // Routing cuts its search short where blocks could not pay.
        let as_written = route.blocks.filter(|_| route.loosened.is_none());
        let blocks = as_written.or_else(|| detect(&lowered.problem, hints));
        Structure {
            blocks: blocks.map(|blocks| Blocks::new(&lowered, &blocks)),
            method: if route.decompose { Method::DantzigWolfe } else { Method::Simplex },
            reason: route.reason.to_string(),
        }
    }
}
