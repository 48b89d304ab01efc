//! Between a model and the solver's sparse form, in both directions.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use lp_solver::Problem;
use lp_solver::numerics::sparse::SparseMatrix;

use super::names::{Catalog, NameList};
use super::{Data, Helper, Model, Sense};
use crate::expression::PieceValues;
use crate::handle::Kind;
use crate::{Constraint, Expr, Handle, Var};

/// A whole model, as a file reader has it. The reader has checked its numbers and names.
#[derive(Debug, Default)]
pub(crate) struct Loaded {
    pub(crate) name: String,
    pub(crate) objective_name: String,
    pub(crate) sense: Sense,
    /// Costs and offset are as written, in the file's own sense.
    pub(crate) problem: Problem,
    pub(crate) variable_names: NameList,
    pub(crate) constraint_names: NameList,
    /// Empty, or a mark for each column.
    pub(crate) integer: Vec<bool>,
}

impl From<Loaded> for Model {
    fn from(loaded: Loaded) -> Self {
        let Loaded { name, objective_name, sense, mut problem, integer, .. } = loaded;
        assert_eq!(loaded.variable_names.len(), problem.columns());
        assert_eq!(loaded.constraint_names.len(), problem.rows());
        assert_eq!(problem.matrix.rows(), problem.rows());
        problem.cost.iter_mut().for_each(|cost| *cost = sense.orient(*cost));
        problem.offset = sense.orient(problem.offset);
        let mut data = Data { name, objective_name, sense, problem, integer, ..Data::default() };
        data.variables.declare_many("", None, loaded.variable_names);
        data.constraints.declare_many("", None, loaded.constraint_names);
        Self { data: Arc::new(data), ..Self::default() }
    }
}

/// A model in the sparse form. Columns and rows are its variables and constraints in declaration
/// order, without the removed ones. After them come those of the helpers, which have no handles.
pub(crate) struct Lowered<'a> {
    pub(crate) model: &'a Model,
    /// Always a minimisation: see [`Sense::orient`].
    pub(crate) problem: Cow<'a, Problem>,
    /// One for each convex piece, in the order of their columns.
    pub(crate) helpers: Vec<Helper>,
    columns: Kept,
    rows: Kept,
}

/// The indices that were not removed, in order; `None` if that is all of them.
struct Kept(Option<Vec<u32>>);

impl Kept {
    fn new(catalog: &Catalog) -> Self {
        Self((catalog.removed_count() > 0).then(|| catalog.live().map(|i| i as u32).collect()))
    }

    fn index(&self, position: usize) -> usize {
        self.0.as_ref().map_or(position, |kept| kept[position] as usize)
    }

    /// The number of kept indices below `index`, which is its position if it is kept.
    #[inline]
    fn position(&self, index: usize) -> usize {
        self.0.as_ref().map_or(index, |kept| kept.partition_point(|&k| (k as usize) < index))
    }

    fn gather(&self, all: &[f64]) -> Vec<f64> {
        match &self.0 {
            None => all.to_vec(),
            Some(kept) => kept.iter().map(|&index| all[index as usize]).collect(),
        }
    }

    /// Items beyond the kept indices are dropped.
    fn scatter<T: Clone>(&self, mut kept: Vec<T>, len: usize, filler: T) -> Vec<T> {
        kept.truncate(len);
        let Some(indices) = &self.0 else { return kept };
        let mut all = vec![filler; len];
        indices.iter().zip(kept).for_each(|(&index, item)| all[index as usize] = item);
        all
    }
}

impl Model {
    /// The sparse form. That of a model from a file, edited in costs and bounds at most, is free.
    pub(crate) fn lower(&self) -> Lowered<'_> {
        if self.is_linear() {
            return self.lower_linear_part();
        }
        let (linearized, helpers) = self.with_helpers();
        let problem = Cow::Owned(linearized.lower_linear_part().problem.into_owned());
        let (columns, rows) = (Kept::new(&self.data.variables), Kept::new(&self.data.constraints));
        Lowered { model: self, problem, helpers, columns, rows }
    }

    /// The sparse form without the convex pieces, in which every column and row has a handle.
    pub(crate) fn lower_linear_part(&self) -> Lowered<'_> {
        let (data, all) = (&*self.data, &self.data.problem);
        let (columns, rows) = (Kept::new(&data.variables), Kept::new(&data.constraints));
        let problem = if self.is_as_loaded() {
            Cow::Borrowed(all)
        } else {
            Cow::Owned(Problem {
                matrix: self.matrix(&columns),
                cost: columns.gather(&all.cost),
                offset: all.offset,
                column_lower: columns.gather(&all.column_lower),
                column_upper: columns.gather(&all.column_upper),
                row_lower: rows.gather(&all.row_lower),
                row_upper: rows.gather(&all.row_upper),
            })
        };
        Lowered { model: self, problem, helpers: Vec::new(), columns, rows }
    }

    pub(super) fn is_as_loaded(&self) -> bool {
        let data = &self.data;
        data.coefficients.is_empty()
            && data.problem.matrix.columns() == data.problem.columns()
            && data.variables.removed_count() + data.constraints.removed_count() == 0
    }

    /// Sorts the rows' entries into columns, by counting.
    fn matrix(&self, columns: &Kept) -> SparseMatrix {
        let data = &self.data;
        let mut start = vec![0u32; self.variable_count() + 2];
        for row in data.constraints.live() {
            data.visit_row(row, |column, _| start[columns.position(column) + 2] += 1);
        }
        for column in 2..start.len() {
            start[column] += start[column - 1];
        }
        let nonzeros = start[start.len() - 1] as usize;
        let (mut index, mut values) = (vec![0; nonzeros], vec![0.0; nonzeros]);
        for (position, row) in (0..).zip(data.constraints.live()) {
            data.visit_row(row, |column, value| {
                let next = &mut start[columns.position(column) + 1];
                (index[*next as usize], values[*next as usize]) = (position, value);
                *next += 1;
            });
        }
        start.pop();
        SparseMatrix::from_parts(self.constraint_count(), start, index, values)
    }
}

impl Lowered<'_> {
    pub(crate) fn variable(&self, column: usize) -> Var {
        self.model.variable_at(self.columns.index(column))
    }

    pub(crate) fn constraint(&self, row: usize) -> Constraint {
        self.model.constraint_at(self.rows.index(row))
    }

    /// The column of a variable or the row of a constraint, unless it is removed or foreign.
    pub(crate) fn position<H: Handle>(&self, handle: H) -> Option<usize> {
        let kept = if H::KIND == Kind::Variable { &self.columns } else { &self.rows };
        self.model.contains(handle).then(|| kept.position(handle.id().index()))
    }

    pub(crate) fn is_helper_column(&self, column: usize) -> bool {
        column >= self.model.variable_count()
    }

    pub(crate) fn is_helper_row(&self, row: usize) -> bool {
        row >= self.model.constraint_count()
    }

    /// Gives each helper the value of its piece, which a solver's may exceed. A feasible point
    /// stays feasible, and its objective gets no worse.
    pub(crate) fn evaluate_helpers(&self, values: &mut [f64]) {
        let value = |var| self.position(var).map_or(0.0, |column| values[column]);
        let affine = |it: &Expr| it.terms().fold(it.constant, |sum, t| sum + t.1 * value(t.0));
        let found = PieceValues::new(self.helpers.iter().map(|helper| &helper.piece), affine);
        for (value, helper) in values[self.model.variable_count()..].iter_mut().zip(&self.helpers) {
            *value = found.get(&helper.piece);
        }
    }

    /// The rows of each family of constraints.
    pub(crate) fn row_families(&self) -> Vec<Range<usize>> {
        let rows = |all: Range<usize>| self.rows.position(all.start)..self.rows.position(all.end);
        self.model.data.constraints.families().map(rows).filter(|rows| !rows.is_empty()).collect()
    }

    /// The columns of each family of variables.
    pub(crate) fn column_families(&self) -> Vec<Range<usize>> {
        let columns =
            |all: Range<usize>| self.columns.position(all.start)..self.columns.position(all.end);
        self.model.data.variables.families().map(columns).filter(|it| !it.is_empty()).collect()
    }

    /// Spreads one item per column over [`Model::index_of`], with `filler` for removed variables.
    /// The helpers' items are dropped.
    pub(crate) fn by_variable<T: Clone>(&self, by_column: Vec<T>, filler: T) -> Vec<T> {
        self.columns.scatter(by_column, self.model.data.count(Kind::Variable), filler)
    }

    /// Likewise for rows and constraints.
    pub(crate) fn by_constraint<T: Clone>(&self, by_row: Vec<T>, filler: T) -> Vec<T> {
        self.rows.scatter(by_row, self.model.data.count(Kind::Constraint), filler)
    }
}

/// An item for each variable and each constraint of a model, at [`Model::index_of`].
#[derive(Clone, Debug)]
pub(crate) struct ByHandle<T> {
    pub(crate) variables: Vec<T>,
    pub(crate) constraints: Vec<T>,
}

impl<T: Clone> ByHandle<T> {
    #[track_caller]
    pub(crate) fn get<H: Handle>(&self, model: &Model, handle: H) -> T {
        let items = if H::KIND == Kind::Variable { &self.variables } else { &self.constraints };
        items[model.index_of(handle)].clone()
    }
}
