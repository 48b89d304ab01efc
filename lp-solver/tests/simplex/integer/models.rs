//! Seeded integer programs: tiny ones of every kind, and larger ones as users write them.

use lp_solver::Problem;
use lp_solver::integer::{Row, append_rows};
use lp_solver::numerics::random::Random;

use super::program::{Column, Constraint, Program};

pub struct Dice(Random);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Random::new(seed))
    }

    pub fn between(&mut self, least: i128, most: i128) -> i128 {
        least + self.0.below((most - least + 1) as usize) as i128
    }

    pub fn number(&mut self, least: i128, most: i128) -> f64 {
        self.between(least, most) as f64
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.0.below(count) == 0
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.0.below(items.len())]
    }
}

/// Pure or mixed, with at most about 500 assignments. Most rows are near a planted point.
pub fn tiny(seed: u64) -> Program {
    let (dice, mut program, mut planted) = (&mut Dice::new(seed), Program::default(), Vec::new());
    let (unit, mut continuous) =
        (dice.pick(&[100, 100, 50, 10, 1]), dice.pick(&[0, 0, 0, 1, 2, 2, 3]));
    let (is_binary, mut room) = (dice.one_in(3), dice.pick(&[16, 128, 512]) >> continuous);
    while room > 1 || continuous > 0 {
        let is_integer = continuous == 0 || (room > 1 && !dice.one_in(3));
        let (lower, width) = match is_integer && (is_binary || dice.one_in(2)) {
            true => (0, 1),
            false => (dice.pick(&[0, 0, 0, 1, -1, -4, 7]), dice.pick(&[0, 1, 2, 3, 4, 5, 8])),
        };
        planted.push(lower + dice.between(0, width));
        let mut bounds = [Some(100 * lower), Some(100 * (lower + width))];
        for bound in &mut bounds {
            *bound = bound.map(|it| it + if dice.one_in(12) { dice.between(-90, 90) } else { 0 });
            *bound = bound.filter(|_| is_integer || !dice.one_in(4));
        }
        let cost = if dice.one_in(6) { 0 } else { dice.between(-900, 900) / unit * unit };
        program.columns.push(Column { cost, bounds, is_integer });
        if is_integer { room /= (width + 1).max(2) } else { continuous -= 1 }
    }
    for _ in 0..dice.between(1, 6) {
        let row = row(dice, &program, &planted, unit);
        program.rows.push(row);
    }
    program
}

fn row(dice: &mut Dice, program: &Program, planted: &[i128], unit: i128) -> Constraint {
    let (count, kind) = (planted.len(), dice.between(0, 7));
    let entry = |dice: &mut Dice| match kind {
        0 => 100 * dice.between(0, 1),
        1 => 100 * dice.between(-1, 1),
        2 | 3 => dice.between(0, 2000) / unit * unit,
        4 if dice.one_in(2) => 0,
        _ => dice.between(-900, 900) / unit * unit,
    };
    let mut entries: Vec<i128> = (0..count).map(|_| entry(dice)).collect();
    let (own, switch) = (dice.0.below(count), dice.0.below(count));
    if kind >= 6 && own != switch && program.columns[switch].is_integer {
        entries.iter_mut().for_each(|entry| *entry *= i128::from(kind == 7));
        let big = dice.pick(&[3, 10, 1000, 1_000_000, 100_000_000]);
        (entries[own], entries[switch]) = (100, -100 * big);
        if kind == 6 && program.columns[switch].bounds[0] == Some(0) {
            return Constraint { entries, sides: [None, Some(0)] };
        }
    } else if let Some(other) = program.rows.last().filter(|_| dice.one_in(15)) {
        let factor = dice.pick(&[-2, -1, 1, 3]);
        entries = other.entries.iter().map(|entry| factor * entry).collect();
    }
    let activity: i128 = entries.iter().zip(planted).map(|(entry, value)| entry * value).sum();
    let level = activity + if dice.one_in(8) { dice.between(-300, 300) / unit * unit } else { 0 };
    let [below, above] =
        [0; 2].map(|_| dice.between(0, if kind < 2 { 150 } else { 700 }) / unit * unit);
    let sides = match dice.between(0, 7) {
        0 => [Some(level); 2],
        1 => [Some(level - below), Some(level + above)],
        2..5 => [Some(level - below), None],
        _ => [None, Some(level + above)],
    };
    Constraint { entries, sides }
}

#[derive(Default)]
pub struct Model {
    pub problem: Problem,
    pub integer: Vec<bool>,
}

impl Model {
    pub fn column(&mut self, cost: f64, lower: f64, upper: f64, is_integer: bool) -> usize {
        self.integer.push(is_integer);
        self.problem.add_column(cost, lower, upper, [])
    }

    pub fn row(&mut self, lower: f64, entries: impl IntoIterator<Item = (usize, f64)>, upper: f64) {
        append_rows(
            &mut self.problem,
            &[Row { lower, upper, entries: entries.into_iter().collect() }],
        );
    }

    /// Adds the columns and rows of `other`, which share nothing with its own.
    pub fn append(&mut self, Self { problem: other, integer }: &Self) {
        let first = self.problem.rows();
        (0..other.rows())
            .for_each(|at| _ = self.problem.add_row(other.row_lower[at], other.row_upper[at]));
        for at in 0..other.columns() {
            let entries = other.matrix.entries(at).map(|(row, entry)| (first + row, entry));
            self.problem.add_column(
                other.cost[at],
                other.column_lower[at],
                other.column_upper[at],
                entries,
            );
        }
        self.integer.extend(integer);
    }
}

const INFINITY: f64 = f64::INFINITY;

/// Too large to enumerate, and large enough for cuts, conflicts and restarts.
pub fn medium(seed: u64) -> Model {
    let dice = &mut Dice::new(seed);
    match seed % 4 {
        0 => knapsacks(dice, 20, 3),
        1 => fixed_charges(dice),
        2 => packing(dice),
        _ => lot_sizes(dice),
    }
}

pub fn knapsacks(dice: &mut Dice, items: usize, sacks: usize) -> Model {
    let (mut model, most) = (Model::default(), dice.pick(&[1, 1, 3]));
    for _ in 0..items {
        model.column(-dice.number(300, 600) / 10.0, 0.0, dice.number(1, most), !dice.one_in(20));
    }
    for _ in 0..sacks {
        let entries: Vec<_> = (0..items).map(|item| (item, dice.number(-5, 60))).collect();
        model.row(-INFINITY, entries, 12.3 * items as f64);
    }
    model
}

/// Copies of a few columns, under rows that are the same for each copy or for each turn of the copies.
/// One model in four has a cost that spoils some of the symmetry.
pub fn symmetric(seed: u64) -> Model {
    let (dice, mut model) = (&mut Dice::new(seed), Model::default());
    let (copies, kinds) = (dice.between(2, 5) as usize, dice.between(2, 4) as usize);
    for _ in 0..kinds {
        let (cost, upper, is_whole) =
            (dice.number(-9, 2), dice.pick(&[1.0, 1.0, 3.0]), !dice.one_in(6));
        (0..copies).for_each(|_| _ = model.column(cost, 0.0, upper, is_whole));
    }
    for _ in 0..dice.between(1, 3) {
        let reach = dice.pick(&[1, 1, 2, copies]);
        let pattern: Vec<f64> = (0..kinds * reach).map(|_| dice.number(-2, 9)).collect();
        let upper = pattern.iter().sum::<f64>() * 0.6 + 0.5;
        for copy in 0..copies {
            let column = |at: usize| at % kinds * copies + (copy + at / kinds) % copies;
            let entries = pattern.iter().enumerate().map(|(at, &entry)| (column(at), entry));
            model.row(-INFINITY, entries.filter(|entry| entry.1 != 0.0), upper);
        }
    }
    let sum = (0..kinds).map(|_| dice.number(1, 4)).collect::<Vec<_>>();
    let upper = dice.number(2, 2 * (kinds * copies) as i128);
    let lower = dice.pick(&[0.0, upper]);
    model.row(lower, (0..kinds * copies).map(|at| (at, sum[at / copies])), upper);
    model.problem.cost[0] += dice.pick(&[0.0, 0.0, 0.0, 0.5]);
    model
}

fn fixed_charges(dice: &mut Dice) -> Model {
    let (mut model, mut nodes) = (Model::default(), vec![Vec::new(); 8]);
    for arc in 0..24 {
        let (from, to) =
            (arc % 8, (arc % 8 + if arc < 8 { 1 } else { dice.between(1, 7) as usize }) % 8);
        let flow = model.column(dice.number(0, 30) / 10.0, 0.0, INFINITY, false);
        let open = model.column(dice.number(10, 90), 0.0, dice.pick(&[1.0, 1.0, 2.0]), true);
        let capacity = if arc < 8 { dice.pick(&[70.0, 1e3]) } else { dice.number(50, 300) / 10.0 };
        model.row(-INFINITY, [(flow, 1.0), (open, -capacity)], 0.0);
        nodes[from].push((flow, -1.0));
        nodes[to].push((flow, 1.0));
    }
    for entries in nodes.into_iter().skip(1) {
        let demand = dice.number(0, 90) / 10.0;
        model.row(demand, entries, demand);
    }
    model
}

fn packing(dice: &mut Dice) -> Model {
    let mut model = Model::default();
    (0..36).for_each(|_| _ = model.column(-dice.number(3, 9), 0.0, 1.0, true));
    for _ in 0..70 {
        let (first, step) = (dice.between(0, 35) as usize, dice.between(1, 11) as usize);
        let entries: Vec<_> =
            (0..dice.pick(&[2, 2, 3])).map(|at| ((first + at * step) % 36, 1.0)).collect();
        let (lower, upper) =
            dice.pick(&[[(0.0, 1.0); 14].as_slice(), &[(1.0, 1.0), (1.0, 2.0)]].concat());
        model.row(lower, entries, upper);
    }
    model
}

fn lot_sizes(dice: &mut Dice) -> Model {
    let (mut model, mut periods) = (Model::default(), vec![Vec::new(); 6]);
    for _ in 0..3 {
        let mut before = None;
        for hours in &mut periods {
            let make = model.column(0.0, 0.0, INFINITY, false);
            let stock = model.column(dice.number(1, 3), 0.0, INFINITY, false);
            let setup = model.column(dice.number(20, 80), 0.0, 1.0, true);
            let demand = dice.number(0, 20);
            model.row(demand, [(make, 1.0), (stock, -1.0)].into_iter().chain(before), demand);
            model.row(-INFINITY, [(make, 1.0), (setup, -1000.0)], 0.0);
            hours.extend([(make, 1.1), (setup, dice.number(1, 6))]);
            before = Some((stock, 1.0));
        }
    }
    periods.into_iter().for_each(|hours| model.row(-INFINITY, hours, 62.0));
    model
}
