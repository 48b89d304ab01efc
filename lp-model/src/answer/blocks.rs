//! A partition into blocks, by handle.

use crate::model::{ByHandle, Lowered};
use crate::{Constraint, Handle, Model};

/// A block-angular partition: no variable is in the constraints of two blocks.
#[derive(Clone, Debug)]
pub struct Blocks {
    model: Model,
    count: usize,
    blocks: ByHandle<Option<u32>>,
}

impl Blocks {
    pub(crate) fn new(lowered: &Lowered<'_>, blocks: &lp_solver::Blocks) -> Self {
        let variables = lowered.by_variable(blocks.of_column.clone(), None);
        let constraints = lowered.by_constraint(blocks.of_row.clone(), None);
        let model = lowered.model.clone();
        Self { model, count: blocks.count, blocks: ByHandle { variables, constraints } }
    }

    /// The model that it partitions, as it was then.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The number of blocks, which are numbered from zero.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The block of a variable or a constraint; `None` for a linking constraint, and for a variable
    /// that is in linking constraints alone.
    #[track_caller]
    pub fn block_of<H: Handle>(&self, handle: H) -> Option<usize> {
        self.blocks.get(&self.model, handle).map(|block| block as usize)
    }

    /// The constraints that are in no block, in declaration order.
    pub fn linking_constraints(&self) -> impl Iterator<Item = Constraint> + '_ {
        self.model.constraints().filter(|&constraint| self.block_of(constraint).is_none())
    }
}
