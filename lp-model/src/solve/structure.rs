//! What the solver sees in a model before it solves it.

use lp_solver::prepare::structure::{detect, detect_stages, route};
use lp_solver::{Choice, Reason};

use super::hints::Known;
use crate::{Blocks, Method, Model};

/// The blocks of a model as it is written, and the method that a solve would take.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Structure {
    /// The stated blocks, or else the best partition into two or more that was found.
    pub blocks: Option<Blocks>,
    /// The blocks under the stated first stage, or else under the best linking variables that were
    /// found.
    pub stages: Option<Blocks>,
    /// [`Method::DantzigWolfe`], [`Method::Benders`] or [`Method::Simplex`]; with integer
    /// variables, [`Method::BranchAndCut`], which may later yield to [`Method::BranchAndPrice`].
    pub method: Method,
    /// Why, in a sentence.
    pub reason: String,
}

impl Structure {
    /// The partition to show: that of the method, or else the one with fewer links.
    pub fn partition(&self) -> Option<&Blocks> {
        let links = |it: &&Blocks| match it.has_stages() {
            true => it.linking_variables().count(),
            false => it.linking_constraints().count(),
        };
        match self.method {
            Method::Benders => self.stages.as_ref(),
            Method::DantzigWolfe => self.blocks.as_ref(),
            _ => self.blocks.iter().chain(&self.stages).min_by_key(links),
        }
    }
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
        let known = Known::of(&lowered);
        let hints = known.hints(None);
        let route = route(&lowered.problem, hints);
        // Routing cuts its search short where blocks could not pay.
        let as_written = route.blocks.filter(|_| route.loosened.is_none());
        let blocks = as_written.or_else(|| detect(&lowered.problem, hints));
        let integers = self.integer_variables().count();
        let reason = match integers {
            0 => route.reason.to_string(),
            _ => Reason::from(Choice::IntegerColumns(integers)).to_string(),
        };
        let method = match (&route.stages, route.decompose) {
            _ if integers > 0 => Method::BranchAndCut,
            (Some(_), _) => Method::Benders,
            (None, true) => Method::DantzigWolfe,
            (None, false) => Method::Simplex,
        };
        let stages = route.stages.or_else(|| detect_stages(&lowered.problem, hints));
        Structure {
            blocks: blocks.map(|blocks| Blocks::new(&lowered, &blocks)),
            stages: stages.map(|stages| Blocks::of_stages(&lowered, &stages.blocks)),
            method,
            reason,
        }
    }
}
