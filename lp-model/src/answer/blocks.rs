//! A partition into blocks, by handle.

use crate::model::{ByHandle, Lowered};
use crate::{Constraint, Handle, Model, Var};

/// A partition into blocks. Only a [linking variable](Self::linking_variables) is in the constraints
/// of two blocks, and a partition for Dantzig-Wolfe has none.
#[derive(Clone, Debug)]
pub struct Blocks {
    model: Model,
    count: usize,
    blocks: ByHandle<Option<u32>>,
    /// Whether the variables of no block are a first stage.
    has_stages: bool,
}

impl Blocks {
    pub(crate) fn new(lowered: &Lowered<'_>, blocks: &lp_solver::Blocks) -> Self {
        let variables = lowered.by_variable(blocks.of_column.clone(), None);
        let constraints = lowered.by_constraint(blocks.of_row.clone(), None);
        let model = lowered.model.clone();
        Self {
            model,
            count: blocks.count,
            blocks: ByHandle { variables, constraints },
            has_stages: false,
        }
    }

    /// The blocks of the second stage.
    pub(crate) fn of_stages(lowered: &Lowered<'_>, blocks: &lp_solver::Blocks) -> Self {
        Self { has_stages: true, ..Self::new(lowered, blocks) }
    }

    pub(crate) fn has_stages(&self) -> bool {
        self.has_stages
    }

    /// The model that it partitions, as it was then.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The number of blocks, which are numbered from zero.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The block of a variable or a constraint; `None` for a linking constraint or variable, and for
    /// a variable that is in linking constraints alone.
    #[track_caller]
    pub fn block_of<H: Handle>(&self, handle: H) -> Option<usize> {
        self.blocks.get(&self.model, handle).map(|block| block as usize)
    }

    /// The first stage of a partition for Benders decomposition, in declaration order.
    pub fn linking_variables(&self) -> impl Iterator<Item = Var> + '_ {
        self.model.variables().filter(|&var| self.has_stages && self.block_of(var).is_none())
    }

    /// The constraints that are in no block, in declaration order. Those of a first stage are among them.
    pub fn linking_constraints(&self) -> impl Iterator<Item = Constraint> + '_ {
        self.model.constraints().filter(|&constraint| self.block_of(constraint).is_none())
    }
}
