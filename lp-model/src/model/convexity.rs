//! The rule that keeps a model with `abs`, `max` and `min` convex.
//!
//! What is minimised or limited from above must be convex, and what is maximised or limited from
//! below must be concave. Each piece is judged alone, by its function and its coefficient's sign.

use super::{Data, Sense};
use crate::error::Fault;
use crate::expression::{Curvature, Function, PieceTerm, curvature};
use crate::{Bounds, Expr, ModelErrorKind};

impl Data {
    pub(super) fn check_objective(&self, pieces: &[PieceTerm], sense: Sense) -> Result<(), Fault> {
        match sense {
            Sense::Minimize => self.require(pieces, Curvature::Convex, "minimised"),
            Sense::Maximize => self.require(pieces, Curvature::Concave, "maximised"),
        }
    }

    pub(super) fn check_row(&self, pieces: &[PieceTerm], bounds: Bounds) -> Result<(), Fault> {
        if bounds.upper.is_finite() {
            self.require(pieces, Curvature::Convex, "limited from above")?;
        }
        if bounds.lower.is_finite() {
            self.require(pieces, Curvature::Concave, "limited from below")?;
        }
        Ok(())
    }

    fn require(&self, pieces: &[PieceTerm], needed: Curvature, usage: &str) -> Result<(), Fault> {
        let Some(term) = pieces.iter().find(|term| curvature(term) != Some(needed)) else {
            return Ok(());
        };
        let text = self.expression_algebra(&Expr { pieces: vec![term.clone()], ..Expr::new() });
        let why = match (curvature(term), term.0.function) {
            (Some(Curvature::Convex), _) => {
                format!("is {usage}, but it is convex: it may be minimised or limited from above")
            }
            (Some(Curvature::Concave), _) => {
                format!("is {usage}, but it is concave: it may be maximised or limited from below")
            }
            (None, Function::Abs) => "has an argument that is not linear".into(),
            (None, Function::Max) => "has an argument that is not convex".into(),
            (None, Function::Min) => "has an argument that is not concave".into(),
        };
        let problem = format!("the model would not be convex: `{text}` {why}");
        Err(Fault::new(ModelErrorKind::NotConvex, problem))
    }
}
