//! What a model knows of its structure, in the solver's indices.

use std::ops::Range;

use lp_solver::{Basis, Blocks, Hints};

use crate::model::Lowered;

/// What [`Hints`] borrow.
pub(super) struct Known {
    blocks: Option<Blocks>,
    first_stage: Option<Vec<bool>>,
    row_families: Vec<Range<usize>>,
    column_families: Vec<Range<usize>>,
}

impl Known {
    pub fn of(lowered: &Lowered<'_>) -> Self {
        Self {
            blocks: lowered.stated_blocks(),
            first_stage: lowered.stated_first_stage(),
            row_families: lowered.row_families(),
            column_families: lowered.column_families(),
        }
    }

    pub fn hints<'a>(&'a self, basis: Option<&'a Basis>) -> Hints<'a> {
        Hints {
            basis,
            blocks: self.blocks.as_ref(),
            row_families: &self.row_families,
            first_stage: self.first_stage.as_deref(),
            column_families: &self.column_families,
        }
    }
}
