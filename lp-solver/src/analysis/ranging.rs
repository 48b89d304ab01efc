//! How far one cost or one right-hand side can move before an optimal answer stops being one.
//!
//! Adding `t` to the cost of a basic variable adds `t` times its tableau row to the reduced costs,
//! which must keep their signs. Adding `t` to a binding side adds `t` times its tableau column to
//! the basic variables, which must keep within their bounds.
//!
//! The answer need not be the basis's own vertex: that of Dantzig-Wolfe or the canonical one may
//! be another optimum. It stays optimal while it is complementary to the basis's moving answer.
//! So a nonbasic variable that it has between its bounds must keep a reduced cost of zero, and a
//! basic one on which it puts a price must not move.

use super::Unfinished;
use crate::BasisStatus::{self, AtLower, AtUpper, Basic};
use crate::certify::verify;
use crate::methods::simplex::{Algorithm, Simplex, Status};
use crate::numerics::tolerance::{PRIMAL, VERIFIED};
use crate::{Basis, ColumnIndex, Control, Point, Problem, RowIndex, Settings, Variable};

/// A scaled tableau entry below this share of its line's largest, or of one, is rounding noise.
const NOISE: f64 = 1e-11;

/// The simplex's tolerances, tried in turn until its basis passes verification. The last is about
/// the least that a basis of ordinary condition can meet.
const TOLERANCES: [f64; 3] = [PRIMAL, 1e-9, 1e-11];

/// Intervals, each `(least, greatest)` with all other data fixed.
#[derive(Clone, Debug, PartialEq)]
pub struct Ranging {
    /// For each column, the costs at which the values stay optimal.
    pub costs: Vec<(f64, f64)>,
    /// For each row, the right-hand sides at which the duals stay optimal. That is both sides of
    /// an equation, and otherwise the side nearest to the activity.
    pub sides: Vec<(f64, f64)>,
    /// The statuses. What the answer has between its bounds counts as basic.
    pub statuses: Basis,
}

/// Ranges the optimal `point`, from its basis or else from one found by crossover.
pub fn ranging(problem: &Problem, point: &Point, control: &Control) -> Result<Ranging, Unfinished> {
    let mut simplex = optimal_basis(problem, point, &control.inner())?;
    let variables = variables(problem, point, &simplex);
    let (of_columns, of_rows) = variables.split_at(problem.columns());
    let mut tableau = Tableau { simplex: &mut simplex, variables: &variables };
    let proceed = || control.inner().stop_reason(0).map_or(Ok(()), |r| Err(Unfinished::Stopped(r)));
    let mut steps: Vec<StepLimits> = of_columns.iter().map(VariableState::price_room).collect();
    for column in (0..problem.columns()).filter(|&column| of_columns[column].in_basis == Basic) {
        proceed()?;
        steps[column] = tableau.cost_steps(ColumnIndex(column));
    }
    let costs = steps.iter().zip(&problem.cost).map(|(steps, &cost)| steps.around(cost)).collect();
    let sides = (0..problem.rows())
        .map(|row| proceed().map(|()| tableau.side_range(RowIndex(row).into())))
        .collect::<Result<_, _>>()?;
    let statuses = |of: &[VariableState]| of.iter().map(|variable| variable.status).collect();
    let statuses = Basis { columns: statuses(of_columns), rows: statuses(of_rows) };
    Ok(Ranging { costs, sides, statuses })
}

fn optimal_basis(
    problem: &Problem,
    point: &Point,
    control: &Control,
) -> Result<Simplex, Unfinished> {
    let mut simplex = Simplex::new(problem, &Settings::default());
    match &point.basis {
        Some(basis) => simplex.set_basis(basis),
        None => simplex.set_point(&point.values),
    }
    for tolerance in TOLERANCES {
        simplex.set_tolerances(tolerance, tolerance);
        match simplex.solve(Algorithm::Primal, control) {
            Status::Stopped(reason) => return Err(Unfinished::Stopped(reason)),
            Status::Optimal => simplex.refine(),
            _ => continue,
        }
        if verify::optimal(problem, &simplex.values(), &simplex.duals()).is_ok() {
            return Ok(simplex);
        }
    }
    Err(Unfinished::numerical("no optimal basis passed verification"))
}

/// A column or a row's activity, as the basis and the answer have it.
struct VariableState {
    lower: f64,
    upper: f64,
    /// The value at the basis's vertex.
    value: f64,
    /// The reduced cost or dual at that vertex.
    price: f64,
    in_basis: BasisStatus,
    /// The value in the answer.
    level: f64,
    /// The status in the answer.
    status: BasisStatus,
    /// Whether it is basic, and yet the answer puts a price on it.
    pinned: bool,
}

/// Columns, then rows, as the simplex numbers them.
fn variables(problem: &Problem, point: &Point, simplex: &Simplex) -> Vec<VariableState> {
    let reduced_costs = problem.reduced_costs(&point.duals);
    let activities = problem.matrix.times(&point.values);
    let columns = (0..problem.columns()).map(|column| {
        let terms = problem.matrix.entries(column).map(|(row, a)| (a * point.duals[row]).abs());
        let size = 1.0 + problem.cost[column].abs() + terms.sum::<f64>();
        VariableState::new(
            (problem.column_lower[column], problem.column_upper[column]),
            (
                simplex.value(ColumnIndex(column)),
                simplex.reduced_cost(ColumnIndex(column)),
                simplex.status(ColumnIndex(column)),
            ),
            (point.values[column], reduced_costs[column].abs() > VERIFIED * size),
        )
    });
    let rows = (0..problem.rows()).map(|row| {
        VariableState::new(
            (problem.row_lower[row], problem.row_upper[row]),
            (
                simplex.value(RowIndex(row)),
                simplex.dual(RowIndex(row)),
                simplex.status(RowIndex(row)),
            ),
            (activities[row], point.duals[row].abs() > VERIFIED),
        )
    });
    columns.chain(rows).collect()
}

impl VariableState {
    fn new(
        (lower, upper): (f64, f64),
        (value, price, in_basis): (f64, f64, BasisStatus),
        (level, priced): (f64, bool),
    ) -> Self {
        let is_at = |place: f64| (level - place).abs() <= VERIFIED * (1.0 + level.abs());
        let status = match in_basis {
            _ if in_basis == Basic || lower == upper || is_at(value) => in_basis,
            _ if is_at(lower) => AtLower,
            _ if is_at(upper) => AtUpper,
            _ => Basic,
        };
        let pinned = priced && in_basis == Basic && (is_at(lower) || is_at(upper));
        Self { lower, upper, value, price, in_basis, level, status, pinned }
    }

    /// How far the price of a nonbasic variable can fall and rise.
    fn price_room(&self) -> StepLimits {
        match self.status {
            _ if self.lower == self.upper => StepLimits::ANY,
            AtLower => StepLimits { down: self.price.max(0.0), ..StepLimits::ANY },
            AtUpper => StepLimits { up: (-self.price).max(0.0), ..StepLimits::ANY },
            _ => StepLimits::NONE,
        }
    }

    /// How far the value of a basic variable can fall and rise.
    fn value_room(&self) -> StepLimits {
        if self.pinned {
            return StepLimits::NONE;
        }
        StepLimits {
            down: (self.value - self.lower).max(0.0),
            up: (self.upper - self.value).max(0.0),
        }
    }
}

/// How far something can fall and rise. Neither is negative.
#[derive(Clone, Copy)]
struct StepLimits {
    down: f64,
    up: f64,
}

impl StepLimits {
    const ANY: Self = Self { down: f64::INFINITY, up: f64::INFINITY };
    const NONE: Self = Self { down: 0.0, up: 0.0 };

    /// The ratio test: shortens the steps so that what moves at `rate` stays in its `room`.
    fn within(self, room: Self, rate: f64) -> Self {
        let (down, up) = if rate > 0.0 { (room.down, room.up) } else { (room.up, room.down) };
        Self { down: self.down.min(down / rate.abs()), up: self.up.min(up / rate.abs()) }
    }

    fn around(self, value: f64) -> (f64, f64) {
        (value - self.down, value + self.up)
    }
}

struct Tableau<'a> {
    simplex: &'a mut Simplex,
    variables: &'a [VariableState],
}

impl Tableau<'_> {
    /// How far the cost of a basic column can move.
    fn cost_steps(&mut self, column: ColumnIndex) -> StepLimits {
        let mut row = self.simplex.tableau_row(column);
        let columns = self.simplex.columns();
        // A fixed column sets no limit, and its size must not make the other entries pass for noise.
        row.retain(|&(other, _)| {
            let (lower, upper) = self.simplex.bounds(other);
            lower < upper || matches!(other, Variable::Row(_))
        });
        let scale = |other| self.simplex.unit(other) / self.simplex.unit(column);
        without_noise(row, scale).fold(StepLimits::ANY, |steps, (other, rate)| {
            steps.within(self.variables[other.number(columns)].price_room(), rate)
        })
    }

    fn side_range(&mut self, activity: Variable) -> (f64, f64) {
        let columns = self.simplex.columns();
        let row = &self.variables[activity.number(columns)];
        let (side, room) = match row.status {
            _ if row.in_basis == Basic || row.status != row.in_basis => return slack_range(row),
            _ if row.lower == row.upper => (row.lower, StepLimits::ANY),
            AtLower => (row.lower, StepLimits { up: row.upper - row.lower, ..StepLimits::ANY }),
            AtUpper => (row.upper, StepLimits { down: row.upper - row.lower, ..StepLimits::ANY }),
            _ => return slack_range(row),
        };
        let column = self.simplex.tableau_column(activity);
        let scale = |other| self.simplex.unit(activity) / self.simplex.unit(other);
        let steps = without_noise(column, scale).fold(room, |steps, (other, rate)| {
            steps.within(self.variables[other.number(columns)].value_room(), rate)
        });
        steps.around(side)
    }
}

/// The range of a side that does not hold the vertex: it can close in as far as the activity.
fn slack_range(row: &VariableState) -> (f64, f64) {
    let is_upper = row.upper - row.level <= row.level - row.lower;
    let side = if is_upper { row.upper } else { row.lower };
    if side.is_infinite() {
        (f64::NEG_INFINITY, f64::INFINITY)
    } else if row.pinned || row.lower == row.upper {
        (side, side)
    } else if is_upper {
        (row.level.min(side), f64::INFINITY)
    } else {
        (f64::NEG_INFINITY, row.level.max(side))
    }
}

fn without_noise(
    line: Vec<(Variable, f64)>,
    scale: impl Fn(Variable) -> f64,
) -> impl Iterator<Item = (Variable, f64)> {
    let size = move |&(other, rate): &(Variable, f64)| rate.abs() * scale(other);
    let noise = NOISE * line.iter().map(&size).fold(1.0, f64::max);
    line.into_iter().filter(move |entry| size(entry) > noise)
}
