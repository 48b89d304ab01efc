//! Forming, factorising and solving the reduced Newton system.
//!
//! With the lines as the columns of `M`, the system is `[-P M'; M R] [u; v] = [g; h]`. An eliminated
//! line has `u = (M'v - g) / P`, and adds its outer product over `P` to the block of `R`.

use multiversion::multiversion;

use super::form::Form;
use super::gradients::{self, FactorCosts, Gradients, product_work};
use super::iterate::{Iterate, mean};
use super::parts::Part;
use super::reduction::{Ordered, PRODUCT_WORK};
use crate::Failure;
use crate::numerics::cholesky::{Cholesky, LowerTriangle, Panels};
use crate::numerics::sparse::SparseMatrix;
use crate::numerics::threads::{Threads, can_allocate};

/// The columns of the matrix that one task forms hold about this many products.
const TASK_PRODUCTS: usize = 100_000;

pub(super) struct System {
    is_dual: bool,
    /// The lines, with their entries by position in the order of elimination, rising.
    lines: SparseMatrix,
    /// For each position, the eliminated lines that cross it, each with the place of its entry.
    crossing_start: Vec<u32>,
    crossings: Vec<(u32, u32)>,
    /// The position of each crossing line.
    positions: Vec<u32>,
    /// Each kept line with its position.
    kept: Vec<(usize, usize)>,
    /// `1 / P` of each eliminated line, and zero for the kept ones unless conjugate gradients solve.
    weights: Vec<f64>,
    /// The first position of each task that forms the matrix, and the end.
    tasks: Vec<usize>,
    matrix: LowerTriangle,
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
    pub fn new(ordered: Ordered, mut lines: SparseMatrix) -> Result<Self, Failure> {
        let Ordered { reduction, graph, ordering, .. } = ordered;
        let mut matrix = LowerTriangle::new(&graph, &ordering);
        drop(graph);
        require_memory(ordering.nonzeros())?;
        let panels = Panels::new(&matrix, &ordering);
        require_memory(panels.stored() as f64)?;

        let size = ordering.order.len();
        let (positions, of_kept) = ordering.position.split_at(lines.rows());
        let kept: Vec<_> =
            reduction.kept(&lines).zip(of_kept.iter().map(|&it| it as usize)).collect();
        lines.renumber_rows(positions, size);
        let eliminated =
            (0..lines.columns()).filter(|&it| lines.column_len(it) <= reduction.longest);
        let mut crossing_start = vec![0u32; size + 2];
        for line in eliminated.clone() {
            lines.column(line).0.iter().for_each(|&at| crossing_start[at as usize + 2] += 1);
        }
        (2..size + 2).for_each(|at| crossing_start[at] += crossing_start[at - 1]);
        let mut crossings = vec![(0, 0); crossing_start[size + 1] as usize];
        let mut products = vec![0; size];
        for line in eliminated {
            for (place, &at) in lines.column(line).0.iter().enumerate() {
                let next = &mut crossing_start[at as usize + 1];
                crossings[*next as usize] = (line as u32, place as u32);
                *next += 1;
                products[at as usize] += 4 + lines.column_len(line) - place;
            }
        }
        let (mut tasks, mut total) = (vec![0], 0);
        for (at, products) in products.iter().enumerate() {
            total += products;
            if total >= tasks.len() * TASK_PRODUCTS || at + 1 == size {
                tasks.push(at + 1);
            }
        }
        kept.iter().for_each(|&(line, at)| load_kept(&mut matrix, at, lines.entries(line)));
        let forming = (PRODUCT_WORK * total as f64) as u64 + 3 * matrix.index.len() as u64;
        let costs = FactorCosts { forming, whole: forming + panels.factor_work() };
        Ok(Self {
            is_dual: reduction.is_dual,
            costs,
            gradients: gradients::pay(&lines, kept.len(), costs.whole)
                .then(|| Gradients::new(&lines, costs)),
            work: 0,
            solve_work: panels.solve_work() + (2 * lines.nonzeros() + 6 * lines.columns()) as u64,
            weights: vec![0.0; lines.columns()],
            positions: positions.to_vec(),
            factors: Cholesky::new(panels),
            vector: vec![0.0; size],
            scratch: vec![0.0; positions.len()],
            lines,
            crossing_start,
            crossings,
            kept,
            tasks,
            matrix,
        })
    }

    /// The position at which each variable leaves the elimination: that of a line is its last entry's.
    pub fn ranks(&self) -> Vec<u32> {
        let mut of_lines: Vec<u32> = (0..self.lines.columns())
            .map(|line| self.lines.column(line).0.last().copied().unwrap_or(0))
            .collect();
        self.kept.iter().for_each(|&(line, at)| of_lines[line] = at as u32);
        if self.is_dual {
            [&self.positions[..], &of_lines].concat()
        } else {
            [&of_lines, &self.positions[..]].concat()
        }
    }

    /// Whether the factorised matrix is the normal equations of the primal, with no line kept.
    pub fn is_plain(&self) -> bool {
        self.kept.is_empty() && !self.is_dual
    }

    /// Makes conjugate gradients accurate enough for a `point` with this relative `error` and `gap`.
    pub fn follow(&mut self, point: &Iterate, error: f64, gap: f64) {
        let Some(gradients) = &mut self.gradients else { return };
        let multipliers = if self.is_dual { &point.values } else { &point.duals };
        let multipliers = &multipliers[..self.positions.len()];
        let typical = mean(multipliers);
        let prices = self.positions.iter().zip(multipliers);
        gradients.follow(error, gap, prices.map(|(&at, it)| (at as usize, it.abs() + typical)));
    }

    /// Whether conjugate gradients have just failed. The system must then be factorised again.
    pub fn has_failed(&self) -> bool {
        self.gradients.as_ref().is_some_and(|it| it.has_failed)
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
        self.gradients.take_if(|it| !it.adapt());
        if self.gradients.as_ref().is_none_or(Gradients::needs_matrix) {
            self.form_matrix(of_lines, of_crossing, form.threads);
        }
        self.gradients.take_if(|it| !it.factorize(&self.matrix, &mut self.work, must_stop));
        if let Some(gradients) = &mut self.gradients {
            self.weights.iter_mut().zip(of_lines).for_each(|(weight, entry)| *weight = 1.0 / entry);
            let own = self.positions.iter().zip(of_crossing).map(|(&at, &it)| (at as usize, it));
            gradients.prepare(&self.lines, &self.weights, own);
            self.work += product_work(&self.lines);
            return true;
        }
        self.work += self.costs.whole - self.costs.forming;
        self.factors.factorize(&self.matrix, form.threads, must_stop)
    }

    fn form_matrix(&mut self, of_lines: &[f64], of_crossing: &[f64], threads: &Threads) {
        self.weights.iter_mut().zip(of_lines).for_each(|(weight, entry)| *weight = 1.0 / entry);
        self.work += self.costs.forming;
        let mut values = std::mem::take(&mut self.matrix.value);
        let (mut tasks, mut rest) = (Vec::new(), &mut values[..]);
        for ends in self.tasks.windows(2) {
            let len = self.matrix.start[ends[1]] - self.matrix.start[ends[0]];
            tasks.push((ends[0]..ends[1], rest.split_off_mut(..len).expect("the tasks tile it")));
        }
        let sums = || vec![0.0; self.vector.len()];
        threads.share_with(tasks, sums, |sums, (columns, values)| {
            sum_products(self, columns, values, sums);
        });

        let start = &self.matrix.start;
        for (&at, entry) in self.positions.iter().zip(of_crossing) {
            values[start[at as usize]] += entry;
        }
        for &(line, at) in &self.kept {
            (self.weights[line], values[start[at]]) = (0.0, -of_lines[line]);
        }
        self.matrix.value = values;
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
        self.positions.iter().zip(&*scratch).for_each(|(&at, &it)| vector[at as usize] = it);

        // Conjugate gradients eliminate every line, since that costs them no fill.
        let is_kept = self.gradients.is_none();
        for &(line, at) in &self.kept {
            vector[at] = if is_kept { sign * right[lines.start + line] } else { 0.0 };
        }
        if let Some(gradients) = &mut self.gradients {
            self.work += gradients.solve(&self.lines, weights, vector);
        } else {
            self.factors.solve(vector, form.threads);
            self.work += self.solve_work;
        }

        form.pass([form.parts.of_variables(solution)], |part, [own]| {
            let first = part.variables.start;
            if is_of_lines(part) {
                let (first, weights) = (first - lines.start, weights_of(part));
                for (at, own) in own.iter_mut().enumerate() {
                    *own = weights[at] * self.lines.dot(first + at, vector) - *own;
                }
            } else {
                let positions = &self.positions[first - crossing.start..];
                own.iter_mut()
                    .zip(positions)
                    .for_each(|(own, &at)| *own = sign * vector[at as usize]);
            }
        });
        for &(line, at) in self.kept.iter().filter(|_| is_kept) {
            solution[lines.start + line] = vector[at];
        }
    }
}

/// Writes the `entries` of the kept line at position `at`, which never change.
fn load_kept(matrix: &mut LowerTriangle, at: usize, entries: impl Iterator<Item = (usize, f64)>) {
    matrix.signs[at] = -1.0;
    for (other, entry) in entries {
        let span = matrix.span(at.min(other));
        let place = matrix.index[span.clone()].partition_point(|&it| (it as usize) < at.max(other));
        matrix.value[span.start + place] = entry;
    }
}

/// Sums the outer products of the eliminated lines into the `values` of some `columns`.
#[multiversion(targets("x86_64+avx2"))]
fn sum_products(
    system: &System,
    columns: std::ops::Range<usize>,
    values: &mut [f64],
    sums: &mut [f64],
) {
    let mut values = values.iter_mut();
    for column in columns {
        let span =
            system.crossing_start[column] as usize..system.crossing_start[column + 1] as usize;
        for &(line, place) in &system.crossings[span] {
            let (rows, entries) = system.lines.column(line as usize);
            let (rows, entries) = (&rows[place as usize..], &entries[place as usize..]);
            let amount = system.weights[line as usize] * entries[0];
            if rows.len() >= 8 && rows[rows.len() - 1] as usize == column + rows.len() - 1 {
                sums[column..].iter_mut().zip(entries).for_each(|(sum, it)| *sum += amount * it);
            } else {
                rows.iter().zip(entries).for_each(|(&row, it)| sums[row as usize] += amount * it);
            }
        }
        for (&row, value) in system.matrix.index[system.matrix.span(column)].iter().zip(&mut values)
        {
            let sum = std::mem::take(&mut sums[row as usize]);
            let signs = &system.matrix.signs;
            let is_summed = system.kept.is_empty() || signs[row as usize].min(signs[column]) > 0.0;
            *value = if is_summed { sum } else { *value };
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
