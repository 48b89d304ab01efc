//! The blocks and the first stage that a user states, and the check that no variable spans two blocks.

use std::hash::Hash;

use lp_solver::prepare::structure::blocks_from_rows;
use rustc_hash::FxHashMap;

use super::data::Stated;
use super::{Lowered, Model};
use crate::error::Fault;
use crate::handle::Kind;
use crate::{Constraint, ModelError, ModelErrorKind, SourceLine, Var};

impl Model {
    /// States the blocks for Dantzig-Wolfe, in place of those that it would find.
    ///
    /// Constraints with equal keys form a block, and blocks are numbered as their keys first come.
    /// All other constraints, later ones too, are linking. No pairs at all bring detection back.
    /// A variable in the constraints of two blocks is an error that names it.
    ///
    /// ```
    /// # let mut model = lp_model::Model::new();
    /// let make = model.add_variables("make", ["Oslo", "Rome"], |_| 0..)?;
    /// let cap = model.add_constraints("cap", ["Oslo", "Rome"], |p| make[p].at_most(7))?;
    /// let steel = model.add_constraint("steel", (make["Oslo"] + make["Rome"]).at_most(9))?;
    /// model.set_blocks(cap.iter().map(|(plant, &row)| (plant, row)))?;
    ///
    /// let error = model.set_blocks([(1, cap["Oslo"]), (2, steel)]).unwrap_err();
    /// assert_eq!(error.member(), "make[Oslo]");
    /// # Ok::<(), lp_model::ModelError>(())
    /// ```
    #[track_caller]
    pub fn set_blocks<K: Hash + Eq>(
        &mut self,
        members: impl IntoIterator<Item = (K, Constraint)>,
    ) -> Result<(), ModelError> {
        let source = SourceLine::caller();
        let mut numbers = FxHashMap::default();
        let mut stated = Stated::default();
        for (key, constraint) in members {
            let row = self.editable(constraint, Ok(()))?;
            let next = numbers.len() as u32;
            let block = *numbers.entry(key).or_insert(next);
            if slot(&mut stated.of_row, row).replace(block).is_some_and(|other| other != block) {
                let fault = Fault::new(ModelErrorKind::SpansBlocks, "it is given two blocks");
                return Err(fault.at(self.name_of(constraint), source));
            }
            let mut clash = None;
            let mut enter = |column: usize| {
                let witness = *slot(&mut stated.witness, column).get_or_insert(row as u32) as usize;
                if stated.block(witness) != Some(block) {
                    clash.get_or_insert((column, witness));
                }
            };
            self.data.visit_row(row, |column, _| enter(column));
            self.data.columns_in_pieces(row).for_each(enter);
            if let Some((column, witness)) = clash {
                return Err(self.spans(column, [witness, row], source));
            }
        }
        self.data_mut().stated = stated;
        Ok(())
    }

    /// States the first stage for Benders decomposition, in place of the one that it would find.
    ///
    /// The blocks are what falls apart once these variables have values. Later variables are not in
    /// the first stage. No variables at all bring detection back.
    ///
    /// ```
    /// use lp_model::{Method, Options, lp};
    ///
    /// let demand = [40.0, 60.0];
    /// let (mut model, shop) = lp! {
    ///     var order >= 0;
    ///     var 0 <= sell[day in 0..2] <= demand[day];
    ///     maximize sum(0.5 * 3 * sell[day] for day in 0..2) - 2 * order;
    ///     stock[day in 0..2]: sell[day] <= order;
    /// }?;
    /// model.set_first_stage([shop.order])?;
    /// let solution = model.solve_with(&Options::default().method(Method::Benders))?;
    /// assert!((solution.value(shop.order) - 40.0).abs() < 1e-6);
    /// assert!(solution.decomposition().unwrap().blocks.linking_variables().eq([shop.order]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    pub fn set_first_stage(
        &mut self,
        variables: impl IntoIterator<Item = Var>,
    ) -> Result<(), ModelError> {
        let mut columns = Vec::new();
        for var in variables {
            columns.push(self.editable(var, Ok(()))?);
        }
        self.data_mut().first_stage = columns;
        Ok(())
    }

    /// Checks that the stated blocks allow `var` in `constraint`, and records that it is there.
    #[track_caller]
    pub(super) fn enter_block(
        &mut self,
        constraint: Constraint,
        var: Var,
    ) -> Result<(), ModelError> {
        let (row, column, stated) = (constraint.0.index(), var.0.index(), &self.data.stated);
        let Some(block) = stated.block(row) else { return Ok(()) };
        let witness = stated.witness.get(column).copied().flatten();
        if witness.is_some_and(|witness| stated.block(witness as usize) != Some(block)) {
            // Edits may have taken the variable out of its old block since.
            let is_foreign = |other: &usize| stated.block(*other).is_some_and(|b| b != block);
            let holds = |other: &usize| {
                self.coefficient(self.constraint_at(*other), var) != 0.0
                    || self.data.columns_in_pieces(*other).any(|inside| inside == column)
            };
            let mut foreign = self.data.catalog(Kind::Constraint).live().filter(is_foreign);
            if let Some(other) = foreign.find(holds) {
                return Err(self.spans(column, [other, row], SourceLine::caller()));
            }
        }
        *slot(&mut self.data_mut().stated.witness, column) = Some(row as u32);
        Ok(())
    }

    fn spans(&self, column: usize, rows: [usize; 2], source: SourceLine) -> ModelError {
        let [first, second] = rows.map(|row| self.data.constraints.name(row));
        let problem = format!(
            "the variable spans two blocks, by `{first}` and `{second}`: \
             make one of these a linking constraint, or join the blocks"
        );
        Fault::new(ModelErrorKind::SpansBlocks, problem)
            .at(self.data.variables.name(column), source)
    }
}

fn slot(list: &mut Vec<Option<u32>>, index: usize) -> &mut Option<u32> {
    list.resize(list.len().max(index + 1), None);
    &mut list[index]
}

impl Lowered<'_> {
    /// The blocks that the user stated, if any.
    pub(crate) fn stated_blocks(&self) -> Option<lp_solver::Blocks> {
        let data = &self.model.data;
        if data.stated.of_row.is_empty() {
            return None;
        }
        let mut of_row = data.constraints.live().map(|row| data.stated.block(row)).collect();
        self.place_helpers(&mut of_row);
        Some(blocks_from_rows(&self.problem, of_row).expect("every edit keeps the blocks apart"))
    }

    /// Whether each column is in the first stage, if the user stated one. The helper of a convex
    /// piece is left to the rows that it is in.
    pub(crate) fn stated_first_stage(&self) -> Option<Vec<bool>> {
        let stated = &self.model.data.first_stage;
        (!stated.is_empty()).then(|| {
            let mut is_first = vec![false; self.problem.columns()];
            let columns = stated.iter().filter_map(|&at| self.position(self.model.variable_at(at)));
            columns.for_each(|column| is_first[column] = true);
            is_first
        })
    }

    /// Appends the blocks of the helpers' rows to those of the model's own. A piece whose
    /// variables are in one block goes to that block, and any other is linking.
    fn place_helpers(&self, of_row: &mut Vec<Option<u32>>) {
        if self.helpers.is_empty() {
            return;
        }
        let (by_row, first_row) = (self.problem.matrix.transpose(), of_row.len());
        let columns = |row: usize| by_row.entries(row).map(|entry| entry.0);
        let mut of_column = vec![None; self.problem.columns()];
        for (row, block) in of_row.iter().enumerate().filter(|row| row.1.is_some()) {
            columns(row).for_each(|column| of_column[column] = *block);
        }
        of_row.resize(self.problem.rows(), None);
        // Outer pieces come first, so that those nested in them find their block.
        for helper in self.helpers.iter().rev() {
            let rows = first_row + helper.rows.start..first_row + helper.rows.end;
            let mut blocks = rows.clone().flat_map(columns).filter_map(|column| of_column[column]);
            if let Some(block) = blocks.next().filter(|&first| blocks.all(|it| it == first)) {
                rows.clone().flat_map(columns).for_each(|column| of_column[column] = Some(block));
                of_row[rows].fill(Some(block));
            }
        }
    }
}
