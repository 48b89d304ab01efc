//! A small simplex in exact rational arithmetic, which shares nothing with the library.
//!
//! The dictionary holds whole numbers over one common denominator. Each of them is a minor of the
//! data, so every division is exact (Bareiss). Bland's rule keeps both phases from cycling.

/// A lower and an upper bound; `None` where there is none.
pub type Sides = [Option<i64>; 2];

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
    lines: Vec<Vec<i128>>,
    denominator: i128,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
}

pub fn solve(lp: &WholeLp) -> Truth {
    let mut dictionary = Dictionary::new(lp);
    while let Some(row) = dictionary.first_negative_row() {
        let Some(column) = dictionary.first_column(row, |entry| entry > 0) else {
            return Truth::Infeasible;
        };
        dictionary.pivot(row, column);
    }
    let objective = dictionary.basic.len();
    while let Some(column) = dictionary.first_column(objective, |cost| cost < 0) {
        let Some(row) = dictionary.ratio_test(column) else { return Truth::Unbounded };
        dictionary.pivot(row, column);
    }
    Truth::Optimal(dictionary.lines[objective][0] as f64 / dictionary.denominator as f64)
}

impl Dictionary {
    /// Each variable is the difference of two that are not negative, and each side is a slack.
    fn new(lp: &WholeLp) -> Self {
        let count = lp.cost.len();
        let line = |constant: i64, entries: &[i64], sign: i64| -> Vec<i128> {
            let parts = entries.iter().flat_map(|entry| [sign * entry, -sign * entry]);
            [constant].into_iter().chain(parts).map(i128::from).collect()
        };
        let unit = |column| (0..count).map(|at| i64::from(at == column)).collect();
        let bounds = lp.bounds.iter().enumerate().map(|(column, &sides)| (unit(column), sides));
        let mut lines = Vec::new();
        for (entries, [lower, upper]) in bounds.chain(lp.rows.iter().cloned()) {
            lines.extend(lower.map(|lower| line(-lower, &entries, 1)));
            lines.extend(upper.map(|upper| line(upper, &entries, -1)));
        }
        let basic = (2 * count..).take(lines.len()).collect();
        lines.push(line(0, &lp.cost, 1));
        Self { lines, denominator: 1, basic, nonbasic: (0..2 * count).collect() }
    }

    fn first_negative_row(&self) -> Option<usize> {
        (0..self.basic.len())
            .filter(|&row| self.lines[row][0] < 0)
            .min_by_key(|&row| self.basic[row])
    }

    fn first_column(&self, row: usize, suits: impl Fn(i128) -> bool) -> Option<usize> {
        let columns = (1..=self.nonbasic.len()).filter(|&column| suits(self.lines[row][column]));
        columns.min_by_key(|&column| self.nonbasic[column - 1])
    }

    fn ratio_test(&self, column: usize) -> Option<usize> {
        let blocking = (0..self.basic.len()).filter(|&row| self.lines[row][column] < 0);
        let across = |a: usize, b: usize| self.lines[a][0].strict_mul(-self.lines[b][column]);
        blocking.min_by(|&a, &b| {
            across(a, b).cmp(&across(b, a)).then(self.basic[a].cmp(&self.basic[b]))
        })
    }

    fn pivot(&mut self, row: usize, column: usize) {
        let leaving = self.lines[row].clone();
        let (size, sign) = (leaving[column].abs(), leaving[column].signum());
        for line in &mut self.lines {
            let factor = sign * line[column];
            for (entry, &other) in line.iter_mut().zip(&leaving) {
                let minor = entry.strict_mul(size).strict_sub(factor.strict_mul(other));
                *entry = minor / self.denominator;
            }
            line[column] = factor;
        }
        self.lines[row] = leaving.iter().map(|entry| -sign * entry).collect();
        self.lines[row][column] = sign * self.denominator;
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
