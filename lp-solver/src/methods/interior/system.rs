//! Factorising and solving the reduced Newton system.
//!
//! With the lines as the columns of `M`, the system is `[-P M'; M R] [u; v] = [g; h]`. An eliminated
//! line has `u = (M'v - g) / P`, and adds its outer product over `P` to the block of `R`.

use super::form::Form;
use super::gradients::{self, Gradients};
use super::iterate::{Iterate, mean};
use super::matrix::ReducedMatrix;
use super::parts::Part;
use super::preconditioner::FactorCosts;
use super::reduction::Ordered;
use crate::Failure;
use crate::numerics::cholesky::{Cholesky, Panels};
use crate::numerics::sparse::SparseMatrix;
use crate::numerics::threads::can_allocate;

pub(super) struct System {
    is_dual: bool,
    matrix: ReducedMatrix,
    /// `1 / P` of each eliminated line, and zero for the kept ones unless conjugate gradients solve.
    weights: Vec<f64>,
    factors: Cholesky,
    /// The reduced right side or solution by position, and the right side by crossing line.
    vector: Vec<f64>,
    scratch: Vec<f64>,
    pub costs: FactorCosts,
    pub solve_work: u64,
    /// Present for as long as they stand in for the factors.
    pub gradients: Option<Gradients>,
    /// The counted work of all factorisations and solves.
    pub work: u64,
}

impl System {
    /// Fails, before it allocates the factor, if that would not fit in memory.
    pub fn new(ordered: Ordered, lines: SparseMatrix) -> Result<Self, Failure> {
        let Ordered { reduction, graph, ordering, .. } = ordered;
        require_memory(ordering.nonzeros())?;
        let matrix = ReducedMatrix::new(lines, reduction, graph, &ordering);
        let panels = Panels::new(&matrix.lower, &ordering);
        require_memory(panels.stored() as f64)?;
        let ReducedMatrix { lines, kept, positions, forming_work, .. } = &matrix;
        let costs =
            FactorCosts { forming: *forming_work, whole: forming_work + panels.factor_work() };
        Ok(Self {
            is_dual: reduction.is_dual,
            costs,
            gradients: gradients::pay(lines, kept.len(), costs.whole)
                .then(|| Gradients::new(lines, costs)),
            work: 0,
            solve_work: panels.solve_work() + (2 * lines.nonzeros() + 6 * lines.columns()) as u64,
            weights: vec![0.0; lines.columns()],
            factors: Cholesky::new(panels),
            vector: vec![0.0; lines.rows()],
            scratch: vec![0.0; positions.len()],
            matrix,
        })
    }

    /// The position at which each variable leaves the elimination: that of a line is its last entry's.
    pub fn ranks(&self) -> Vec<u32> {
        let ReducedMatrix { lines, kept, positions, .. } = &self.matrix;
        let last = |line| lines.column(line).0.last().copied().unwrap_or(0);
        let mut of_lines: Vec<u32> = (0..lines.columns()).map(last).collect();
        kept.iter().for_each(|&(line, at)| of_lines[line] = at as u32);
        if self.is_dual { [&positions[..], &of_lines] } else { [&of_lines, &positions[..]] }
            .concat()
    }

    /// Whether the factorised matrix is the normal equations of the primal, with no line kept.
    pub fn is_plain(&self) -> bool {
        self.matrix.kept.is_empty() && !self.is_dual
    }

    /// Makes conjugate gradients accurate enough for a `point` with this relative `error` and `gap`.
    pub fn follow(&mut self, point: &Iterate, error: f64, gap: f64) {
        let Some(gradients) = &mut self.gradients else { return };
        let multipliers = if self.is_dual { &point.values } else { &point.duals };
        let multipliers = &multipliers[..self.matrix.positions.len()];
        let typical = mean(multipliers);
        let prices = self.matrix.positions.iter().zip(multipliers);
        gradients.follow(error, gap, prices.map(|(&at, it)| (at as usize, it.abs() + typical)));
    }

    /// Whether conjugate gradients have just failed. The system must then be factorised again.
    pub fn has_failed(&self) -> bool {
        self.gradients.as_ref().is_some_and(|it| it.record.has_failed)
    }

    /// Factorises the system with this `diagonal`: `P` and then `R`. False if `must_stop` ended the work.
    pub fn factorize(
        &mut self,
        form: &Form,
        diagonal: &[f64],
        must_stop: &(dyn Fn() -> bool + Sync),
    ) -> bool {
        let (of_columns, of_rows) = diagonal.split_at(form.columns());
        let (of_lines, of_crossing) =
            if self.is_dual { (of_rows, of_columns) } else { (of_columns, of_rows) };
        let Self { matrix, weights, work, .. } = self;
        weights.iter_mut().zip(of_lines).for_each(|(weight, entry)| *weight = 1.0 / entry);
        if let Some(gradients) = &mut self.gradients
            && gradients.prepare(matrix, (weights, of_crossing), work, form.threads, must_stop)
        {
            return true;
        }
        self.gradients = None;
        matrix.form(weights, of_crossing, form.threads);
        matrix.kept.iter().for_each(|&(line, _)| weights[line] = 0.0);
        *work += self.costs.whole;
        self.factors.factorize(&matrix.lower, form.threads, must_stop)
    }

    /// Solves `[-P A'; A R]` for the `right` side. Both vectors have the columns, and then the rows.
    pub fn solve(&mut self, form: &Form, right: &[f64], solution: &mut [f64]) {
        // The dual's system has the same form once the signs of `g` and of `v` are changed.
        let sign = if self.is_dual { -1.0 } else { 1.0 };
        let [lines, crossing] = match self.is_dual {
            true => [form.columns()..form.variables(), 0..form.columns()],
            false => [0..form.columns(), form.columns()..form.variables()],
        };
        let Self { is_dual, weights, vector, scratch, .. } = self;
        let is_of_lines = |part: &Part| part.is_of_rows() == *is_dual;
        let weights_of = |part: &Part| &weights[part.variables.start - lines.start..];
        form.pass([form.parts.of_variables(solution)], |part, [amounts]| {
            if is_of_lines(part) {
                let terms = weights_of(part).iter().zip(&right[part.variables.clone()]);
                amounts.iter_mut().zip(terms).for_each(|(amount, (a, b))| *amount = sign * a * b);
            }
        });
        let pieces =
            if *is_dual { form.parts.of_columns(scratch) } else { form.parts.of_rows(scratch) };
        form.pass([pieces], |part, [sums]| {
            let (own, amounts) = (&right[part.variables.clone()], &solution[lines.clone()]);
            form.products(part, amounts, sums, |at, sum, product| *sum = own[at] + product);
        });
        self.matrix.positions.iter().zip(&*scratch).for_each(|(&at, &it)| vector[at as usize] = it);

        // Conjugate gradients eliminate every line, since that costs them no fill.
        let is_kept = self.gradients.is_none();
        for &(line, at) in &self.matrix.kept {
            vector[at] = if is_kept { sign * right[lines.start + line] } else { 0.0 };
        }
        if let Some(gradients) = &mut self.gradients {
            self.work += gradients.solve(&self.matrix.lines, weights, vector);
        } else {
            self.factors.solve(vector, form.threads);
            self.work += self.solve_work;
        }

        form.pass([form.parts.of_variables(solution)], |part, [own]| {
            let first = part.variables.start;
            if is_of_lines(part) {
                let (first, weights) = (first - lines.start, weights_of(part));
                for (at, own) in own.iter_mut().enumerate() {
                    *own = weights[at] * self.matrix.lines.dot(first + at, vector) - *own;
                }
            } else {
                let positions = &self.matrix.positions[first - crossing.start..];
                own.iter_mut()
                    .zip(positions)
                    .for_each(|(own, &at)| *own = sign * vector[at as usize]);
            }
        });
        for &(line, at) in self.matrix.kept.iter().filter(|_| is_kept) {
            solution[lines.start + line] = vector[at];
        }
    }
}

pub(super) fn require_memory(entries: f64) -> Result<(), Failure> {
    let bytes = entries * size_of::<f64>() as f64;
    if can_allocate(bytes as usize) {
        return Ok(());
    }
    Err(Failure::NotApplicable(format!(
        "the interior-point method needs {:.1} GB for its factor, which is more memory than there \
         is: choose the simplex",
        bytes / 1e9
    )))
}
