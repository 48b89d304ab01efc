//! The simplex with the origin moved to a nearly right point.
//!
//! Beside timestamps of 1e12 the last digit of a value is 1e-4, far above the tolerances. The
//! distances from a point `p` are small, and their bounds `l - A p` can be computed to full
//! accuracy, so the simplex sees an ordinary problem.
//!
//! Such data may also contradict each other by their rounding errors alone, as a window that fits
//! exactly in decimal does in binary. The rows of the proof are then widened by what it takes, within
//! the error that the check allows them.

use super::simplex::{Algorithm, Simplex, Status};
use super::whole::{GeneralSimplex, SimplexVariant, run_and_refine, run_of};
use crate::data::outcome::Axis;
use crate::numerics::sum::CompensatedSum;
use crate::numerics::tolerance::VERIFIED_SHARE;
use crate::{Control, Failure, Problem, RowIndex, Run, Settings, Start};

/// The most that a row is widened, as a share of its terms. The rest of the allowed error is left
/// for rounding the point.
const WIDEST: f64 = 0.95 * VERIFIED_SHARE;

/// After this many contradictions, each of which takes a solve, all rows are widened at once.
const SINGLE_CONTRADICTIONS: usize = 16;

/// A contradiction is overcome with this much to spare, so that it is not found again.
const OVERSHOOT: f64 = 1.25;

/// Solves from `start` to find a point, and then again around that point.
pub(crate) fn solve(
    problem: &Problem,
    settings: &Settings,
    start: &Start,
    control: &Control,
) -> Result<Run, Failure> {
    let GeneralSimplex { simplex: mut first, algorithm, .. } =
        GeneralSimplex::new(problem, settings, SimplexVariant::AUTO, start);
    let status = solve_and_refine(&mut first, algorithm, control);
    let origin = first.values();
    if matches!(status, Status::Stopped(_)) || !origin.iter().all(|value| value.is_finite()) {
        return run_of(&first, status);
    }
    let mut shifted = Shifted::new(problem, &origin);
    let mut simplex = Simplex::new(&shifted.problem, settings);
    simplex.set_basis(&first.basis());
    let mut contradictions = 0;
    let status = loop {
        let control = control.after(first.iterations() + simplex.iterations());
        let status = solve_and_refine(&mut simplex, Algorithm::Auto, &control);
        contradictions += 1;
        let widens_all = contradictions > SINGLE_CONTRADICTIONS;
        if status != Status::Infeasible || !shifted.widen(&mut simplex, widens_all) {
            break status;
        }
    };
    let mut run = run_of(&simplex, status)?;
    run.iterations += first.iterations();
    // The point comes first, and a ray after it is not moved.
    if run.outcome.values().is_some()
        && let Some((Axis::Columns, values)) = run.outcome.vectors().into_iter().next()
    {
        for (column, value) in values.iter_mut().enumerate() {
            let (lower, upper) = (problem.column_lower[column], problem.column_upper[column]);
            *value = match *value {
                at if at == shifted.problem.column_lower[column] => lower,
                at if at == shifted.problem.column_upper[column] => upper,
                at => at + origin[column],
            };
        }
    }
    Ok(run)
}

fn solve_and_refine(simplex: &mut Simplex, algorithm: Algorithm, control: &Control) -> Status {
    run_and_refine(simplex, algorithm, u64::MAX, control).expect("no work limit is reached")
}

struct Shifted {
    /// The problem in distances from the origin, with no row widened.
    problem: Problem,
    /// The magnitude of each row's terms at the origin.
    sizes: Vec<f64>,
    /// The share of that by which each row has been widened.
    shares: Vec<f64>,
}

impl Shifted {
    fn new(original: &Problem, origin: &[f64]) -> Self {
        let mut problem = original.clone();
        problem.offset = original.objective(origin);
        let mut activities = vec![CompensatedSum::default(); problem.rows()];
        for (column, &value) in origin.iter().enumerate() {
            problem.column_lower[column] -= value;
            problem.column_upper[column] -= value;
            for (row, entry) in original.matrix.entries(column) {
                activities[row].add_product(entry, value);
            }
        }
        for (row, activity) in activities.iter().enumerate() {
            problem.row_lower[row] = -activity.minus(original.row_lower[row]);
            problem.row_upper[row] = -activity.minus(original.row_upper[row]);
        }
        let sizes = activities.iter().map(CompensatedSum::size).collect();
        Self { shares: vec![0.0; problem.rows()], sizes, problem }
    }

    /// Widens the rows of the simplex's proof of infeasibility, or all rows, until the proof no
    /// longer holds. False if rounding cannot explain it.
    fn widen(&mut self, simplex: &mut Simplex, widens_all: bool) -> bool {
        let (problem, farkas) = (&self.problem, simplex.farkas().to_vec());
        let support = || (0..problem.rows()).filter(|&row| farkas[row] != 0.0);
        let of_rows = support().map(|row| farkas[row] * problem.row_side(row, farkas[row]));
        let of_columns = (0..problem.columns()).map(|column| {
            let sum = problem.reduced_sum(column, 0.0, &farkas).value();
            sum * problem.column_side(column, sum)
        });
        let margin = CompensatedSum::of(of_rows.chain(of_columns).filter(|it| it.is_finite()));
        let weight: f64 = support().map(|row| farkas[row].abs() * self.sizes[row]).sum();
        let needed = margin.value() / weight;
        let share = (OVERSHOOT * needed).min(WIDEST);
        if !(0.0..WIDEST).contains(&needed) || support().all(|row| self.shares[row] >= share) {
            return false;
        }
        for row in (0..problem.rows()).filter(|&row| widens_all || farkas[row] != 0.0) {
            self.shares[row] = self.shares[row].max(share);
            let room = self.shares[row] * self.sizes[row];
            simplex.set_bounds(
                RowIndex(row),
                problem.row_lower[row] - room,
                problem.row_upper[row] + room,
            );
        }
        true
    }
}
