//! Small integer programs whose numbers are whole hundredths, and their optima by enumeration.
//!
//! The continuous columns are eliminated by Fourier and Motzkin's method, in 128-bit integers, so
//! the verdict shares no arithmetic with the solver.

use lp_solver::Problem;

pub struct Column {
    pub cost: i128,
    /// An integer column has both.
    pub bounds: [Option<i128>; 2],
    pub is_integer: bool,
}

pub struct Constraint {
    pub entries: Vec<i128>,
    pub sides: [Option<i128>; 2],
}

#[derive(Default)]
pub struct Program {
    pub columns: Vec<Column>,
    pub rows: Vec<Constraint>,
}

/// The least objective with some integer values, which is minus infinity if there is none.
pub struct Assignment {
    pub values: Vec<f64>,
    pub objective: f64,
}

/// The entries of at most three continuous columns and of the objective, and the upper side.
type Inequality = [i128; 5];

impl Program {
    pub fn integer(&self) -> Vec<bool> {
        self.columns.iter().map(|column| column.is_integer).collect()
    }

    pub fn problem(&self) -> Problem {
        let number = |hundredths: i128| hundredths as f64 / 100.0;
        let ends = |[lower, upper]: [Option<i128>; 2]| {
            (lower.map_or(f64::NEG_INFINITY, number), upper.map_or(f64::INFINITY, number))
        };
        let mut problem = Problem::default();
        for (lower, upper) in self.rows.iter().map(|row| ends(row.sides)) {
            problem.add_row(lower, upper);
        }
        for (at, column) in self.columns.iter().enumerate() {
            let entries = self.rows.iter().map(|row| number(row.entries[at])).enumerate();
            problem.add_column(
                number(column.cost),
                ends(column.bounds).0,
                ends(column.bounds).1,
                entries,
            );
        }
        problem
    }

    /// All feasible assignments.
    pub fn enumerate(&self) -> Vec<Assignment> {
        let range = |column: &Column| match column.bounds {
            [Some(lower), Some(upper)] if column.is_integer => {
                [-(-lower).div_euclid(100), upper.div_euclid(100)]
            }
            _ => [0, 0],
        };
        let ranges: Vec<_> = self.columns.iter().map(range).collect();
        let (mut values, mut found) =
            (ranges.iter().map(|it| it[0]).collect::<Vec<_>>(), Vec::new());
        if ranges.iter().any(|it| it[0] > it[1]) {
            return found;
        }
        loop {
            if let Some(objective) = self.least_objective(&values) {
                found.push(Assignment {
                    values: values.iter().map(|&it| it as f64).collect(),
                    objective,
                });
            }
            let Some(next) = (0..values.len()).find(|&at| values[at] < ranges[at][1]) else {
                return found;
            };
            values[next] += 1;
            (0..next).for_each(|at| values[at] = ranges[at][0]);
        }
    }

    /// `values` is zero in the continuous columns.
    fn least_objective(&self, values: &[i128]) -> Option<f64> {
        let continuous = || (0..values.len()).filter(|&at| !self.columns[at].is_integer);
        let mut system = Vec::new();
        let mut add = |entry: &dyn Fn(usize) -> i128, objective: i128, sides: [Option<i128>; 2]| {
            let fixed: i128 = (0..values.len()).map(|at| entry(at) * values[at]).sum();
            for (sign, side) in [-1, 1].into_iter().zip(sides) {
                let Some(side) = side else { continue };
                let mut row = [0, 0, 0, objective, side - fixed];
                continuous().enumerate().for_each(|(place, at)| row[place] = entry(at));
                keep(row.map(|it| sign * it), &mut system)?;
            }
            Some(())
        };
        self.rows.iter().try_for_each(|row| add(&|at| row.entries[at], 0, row.sides))?;
        continuous().try_for_each(|own| {
            add(&|at| 100 * i128::from(at == own), 0, self.columns[own].bounds)
        })?;
        add(&|at| self.columns[at].cost, -100, [None, Some(0)])?;
        for place in 0..continuous().count() {
            let mut rest: Vec<_> = system.iter().copied().filter(|row| row[place] == 0).collect();
            for above in system.iter().filter(|row| row[place] > 0) {
                for below in system.iter().filter(|row| row[place] < 0) {
                    let product =
                        |a: i128, b: i128| a.checked_mul(b).expect("the numbers are small");
                    let entry =
                        |at| product(above[at], -below[place]) + product(below[at], above[place]);
                    keep(std::array::from_fn(entry), &mut rest)?;
                }
            }
            system = rest;
        }
        Some(
            system
                .iter()
                .map(|row| row[4] as f64 / row[3] as f64)
                .fold(f64::NEG_INFINITY, f64::max),
        )
    }
}

/// `None` if it has no entries and does not hold.
fn keep(row: Inequality, system: &mut Vec<Inequality>) -> Option<()> {
    if row[..4] == [0; 4] {
        return (row[4] >= 0).then_some(());
    }
    system.push(row);
    Some(())
}
