//! A small simplex in exact rational arithmetic, which shares no code with the library's.
//!
//! The dictionary holds whole numbers over one common denominator. Each of them is a minor of the
//! data, so every division is exact (Bareiss). Bland's rule keeps both phases from cycling.

use dashu_int::IBig;
use lp_model::{Bounds, Model, Sense};

use crate::decimal::Decimal;

/// A lower and an upper bound; `None` where there is none.
pub type Sides<T = i64> = [Option<T>; 2];

/// A minimisation with whole numbers for data.
#[derive(Clone, Debug, Default)]
pub struct WholeLp {
    pub cost: Vec<i64>,
    pub bounds: Vec<Sides>,
    pub rows: Vec<(Vec<i64>, Sides)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Truth {
    Optimal(f64),
    Infeasible,
    Unbounded,
}

/// Each line is a constant and a coefficient for each nonbasic variable. The last is the objective.
struct Dictionary {
    lines: Vec<Vec<IBig>>,
    denominator: IBig,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
}

pub fn solve(lp: &WholeLp) -> Truth {
    solve_as_fraction(lp).map_or_else(|truth| truth, |(top, bottom)| optimal(&top, &bottom))
}

/// The numerator and the denominator of the optimum, or the reason why there is none.
pub fn solve_as_fraction(lp: &WholeLp) -> Result<(IBig, IBig), Truth> {
    let big = |entries: &[i64]| entries.iter().map(|&entry| IBig::from(entry)).collect::<Vec<_>>();
    let count = lp.cost.len();
    let unit = |column| (0..count).map(|at| i64::from(at == column)).collect();
    let bounds = lp.bounds.iter().enumerate().map(|(column, &sides)| (unit(column), sides));
    let rows = bounds.chain(lp.rows.iter().cloned());
    let rows = rows.map(|(entries, sides)| (big(&entries), sides.map(|side| side.map(IBig::from))));
    Dictionary::new(&big(&lp.cost), rows).solve()
}

/// The truth about `model`, with each of its numbers read as the decimal that is printed for it.
pub fn solve_model(model: &Model) -> Truth {
    // A row times a power of ten is the same row.
    let whole = |entries: Vec<f64>, Bounds { lower, upper }| {
        let entries: Vec<_> = entries.into_iter().map(Decimal::of).collect();
        let sides = [lower, upper].map(|side: f64| side.is_finite().then(|| Decimal::of(side)));
        let all = entries.iter().chain(sides.iter().flatten());
        let unit = all.map(|number| number.exponent).fold(0, i32::min);
        let entries: Vec<_> = entries.iter().map(|entry| entry.in_units_of(unit)).collect();
        ((entries, sides.map(|side| side.map(|side| side.in_units_of(unit)))), unit)
    };
    let bounds = model.variables().map(|var| {
        whole(model.variables().map(|at| f64::from(at == var)).collect(), model.bounds(var)).0
    });
    let rows = model.constraints().map(|row| {
        let entries = model.variables().map(|var| model.coefficient(row, var));
        whole(entries.collect(), model.bounds(row)).0
    });
    let sign = if model.sense() == Sense::Maximize { -1 } else { 1 };
    let cost = model.variables().map(|var| f64::from(sign) * model.cost(var)).collect();
    let ((cost, _), unit) = whole(cost, Bounds::new(0.0, 0.0));
    match Dictionary::new(&cost, bounds.chain(rows)).solve() {
        Ok((top, bottom)) => optimal(&(top * sign), &(bottom * IBig::from(10).pow(-unit as usize))),
        Err(truth) => truth,
    }
}

/// The optimum `top / bottom`, correctly rounded but for a change in the sixtieth place.
pub fn optimal(top: &IBig, bottom: &IBig) -> Truth {
    Truth::Optimal(format!("{}e-60", top * IBig::from(10).pow(60) / bottom).parse().unwrap())
}

impl Dictionary {
    /// Each variable is the difference of two that are not negative, and each side is a slack.
    fn new(cost: &[IBig], rows: impl Iterator<Item = (Vec<IBig>, Sides<IBig>)>) -> Self {
        let line = |constant: IBig, entries: &[IBig], sign: i8| -> Vec<IBig> {
            let parts = entries.iter().flat_map(|entry| [entry * sign, entry * -sign]);
            [constant].into_iter().chain(parts).collect()
        };
        let mut lines = Vec::new();
        for (entries, [lower, upper]) in rows {
            lines.extend(lower.map(|lower| line(-lower, &entries, 1)));
            lines.extend(upper.map(|upper| line(upper, &entries, -1)));
        }
        let basic = (2 * cost.len()..).take(lines.len()).collect();
        lines.push(line(IBig::ZERO, cost, 1));
        Self { lines, denominator: IBig::ONE, basic, nonbasic: (0..2 * cost.len()).collect() }
    }

    fn solve(mut self) -> Result<(IBig, IBig), Truth> {
        while let Some(row) = self.first_negative_row() {
            let column = self.first_column(row, |entry| *entry > IBig::ZERO);
            self.pivot(row, column.ok_or(Truth::Infeasible)?);
        }
        let objective = self.basic.len();
        while let Some(column) = self.first_column(objective, |cost| *cost < IBig::ZERO) {
            self.pivot(self.ratio_test(column).ok_or(Truth::Unbounded)?, column);
        }
        Ok((self.lines[objective][0].clone(), self.denominator))
    }

    fn first_negative_row(&self) -> Option<usize> {
        (0..self.basic.len())
            .filter(|&row| self.lines[row][0] < IBig::ZERO)
            .min_by_key(|&row| self.basic[row])
    }

    fn first_column(&self, row: usize, suits: impl Fn(&IBig) -> bool) -> Option<usize> {
        let columns = (1..=self.nonbasic.len()).filter(|&column| suits(&self.lines[row][column]));
        columns.min_by_key(|&column| self.nonbasic[column - 1])
    }

    fn ratio_test(&self, column: usize) -> Option<usize> {
        let blocking = (0..self.basic.len()).filter(|&row| self.lines[row][column] < IBig::ZERO);
        let across = |a: usize, b: usize| -(&self.lines[a][0] * &self.lines[b][column]);
        blocking.min_by(|&a, &b| {
            across(a, b).cmp(&across(b, a)).then(self.basic[a].cmp(&self.basic[b]))
        })
    }

    fn pivot(&mut self, row: usize, column: usize) {
        let leaving = self.lines[row].clone();
        let sign = leaving[column].signum();
        let size = &leaving[column] * &sign;
        for line in &mut self.lines {
            let factor = &sign * &line[column];
            for (entry, other) in line.iter_mut().zip(&leaving) {
                if !(entry.is_zero() && other.is_zero()) {
                    *entry = (&*entry * &size - &factor * other) / &self.denominator;
                }
            }
            line[column] = factor;
        }
        self.lines[row] = leaving.iter().map(|entry| -(&sign * entry)).collect();
        self.lines[row][column] = sign * &self.denominator;
        self.denominator = size;
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[column - 1]);
    }
}

#[test]
fn solves_what_can_be_solved_on_paper() {
    let lp = |cost: [i64; 2], rows: &[([i64; 2], Sides)]| WholeLp {
        cost: cost.into(),
        bounds: vec![[Some(0), None], [None, Some(9)]],
        rows: rows.iter().map(|(entries, sides)| (entries.to_vec(), *sides)).collect(),
    };
    let corner = [([3, 1], [Some(2), None]), ([1, 3], [Some(-1), Some(5)])];
    assert_eq!(solve(&lp([1, 1], &corner)), Truth::Optimal(0.25));
    assert_eq!(solve(&lp([-1, 0], &corner)), Truth::Unbounded);
    let apart = [([1, 1], [Some(2), Some(2)]), ([2, 2], [None, Some(3)])];
    assert_eq!(solve(&lp([-1, 0], &apart)), Truth::Infeasible);
}

#[test]
fn reads_a_model_in_decimal() {
    let truth = |rhs| {
        let rows = format!("x + y = {rhs}\nBounds\nx = 0.1\ny = 0.2");
        solve_model(&format!("Maximize\n0.5 x + y\nSubject To\n{rows}\nEnd").parse().unwrap())
    };
    assert_eq!(truth(0.3), Truth::Optimal(0.25));
    assert_eq!(truth(0.1 + 0.2), Truth::Infeasible);
}
