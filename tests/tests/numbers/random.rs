//! Small random LPs of the kinds that trouble a simplex.

use fastrand::Rng;
use lp_model::{Bounds, Expr, Model, Sense};

use crate::evidence::Case;
use crate::exact::{self, Sides, Truth, WholeLp};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Most rows and bounds pass through one point, and costs tie.
    Degenerate,
    /// Rows are sums of other rows, and columns multiples of other columns.
    RankDeficient,
    /// Rows and columns are multiplied by powers of ten from 1e-3 to 1e3.
    BadlyScaled,
    /// The same with powers from 1e-9 to 1e9, so that any number may be below a tolerance.
    WildlyScaled,
    /// Some costs are 1e10 times the others.
    Penalised,
    /// Sides are drawn with no point in mind, and some rows contradict a sum of others.
    OftenInfeasible,
    /// Few variables have two bounds.
    OftenUnbounded,
    /// Two or three blocks under a linking row or two.
    Blocks,
    /// Rows of zeros and ones that add up to one.
    Partitioning,
}

impl Kind {
    pub const ALL: [Self; 9] = [
        Self::Degenerate,
        Self::RankDeficient,
        Self::BadlyScaled,
        Self::WildlyScaled,
        Self::Penalised,
        Self::OftenInfeasible,
        Self::OftenUnbounded,
        Self::Blocks,
        Self::Partitioning,
    ];
}

/// A model and its exact answer.
pub fn case(kind: Kind, seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let powers = match kind {
        Kind::BadlyScaled => 3,
        Kind::WildlyScaled => 9,
        _ => 0,
    };
    let has_any_shape = powers > 0 || kind == Kind::Penalised;
    let shape = if has_any_shape { Kind::ALL[rng.usize(..Kind::ALL.len())] } else { kind };
    let mut lp =
        if shape == Kind::Partitioning { partitioning(rng) } else { general(shape, 10, rng) };
    if kind == Kind::Penalised {
        penalise(&mut lp, 10_000_000_000, rng);
    }
    let sign = if rng.bool() { 1.0 } else { -1.0 };
    let truth = match exact::solve(&lp) {
        Truth::Optimal(least) => Truth::Optimal(sign * least),
        other => other,
    };
    Case::new(model(&lp, sign, || 10f64.powi(rng.i32(-powers..=powers))), truth)
}

/// An LP with up to `size` rows and columns.
pub fn general(kind: Kind, size: usize, rng: &mut Rng) -> WholeLp {
    let (rows, columns) = (rng.usize(1..=size), rng.usize(1..=size));
    let point: Vec<i64> = (0..columns).map(|_| rng.i64(-3..=4) * rng.i64(0..=1)).collect();
    let room = if kind == Kind::Degenerate { 1 } else { 5 };
    let open = if kind == Kind::OftenUnbounded { 6 } else { 3 };
    let bounds = point.iter().map(|&value| sides_around(value, room, open, rng)).collect();
    let mut matrix = matrix(kind, rows, columns, rng);
    if kind == Kind::RankDeficient {
        let (copy, source, factor) = (rng.usize(..columns), rng.usize(..columns), rng.i64(-2..=2));
        matrix.iter_mut().for_each(|row| row[copy] = factor * row[source]);
    }
    let mut lp = WholeLp { bounds, ..WholeLp::default() };
    lp.cost = (0..columns).map(|_| rng.i64(-room..=room)).collect();
    for entries in matrix {
        let mut value: i64 = entries.iter().zip(&point).map(|(entry, value)| entry * value).sum();
        if kind == Kind::OftenInfeasible || rng.u8(..40) == 0 {
            value += rng.i64(-3..=3);
        }
        let is_equation = rng.u8(..10) < if kind == Kind::RankDeficient { 7 } else { 2 };
        let sides = if is_equation { [Some(value); 2] } else { sides_around(value, room, 4, rng) };
        lp.rows.push((entries, sides));
    }
    lp
}

fn matrix(kind: Kind, rows: usize, columns: usize, rng: &mut Rng) -> Vec<Vec<i64>> {
    let (density, largest, blocks) = (rng.u8(2..=9), rng.i64(1..=5), rng.usize(2..=3));
    let linking = rng.usize(1..=2);
    let has_sums = matches!(kind, Kind::RankDeficient | Kind::OftenInfeasible);
    let independent = if has_sums { rng.usize(1..=rows) } else { rows };
    let mut matrix: Vec<Vec<i64>> = Vec::new();
    for row in 0..independent {
        let entry = |column: usize| {
            let fits = kind != Kind::Blocks || row < linking || row % blocks == column % blocks;
            if fits && rng.u8(..10) < density { rng.i64(-largest..=largest) } else { 0 }
        };
        matrix.push((0..columns).map(entry).collect());
    }
    for _ in independent..rows {
        let parts = [(); 2].map(|()| (rng.usize(..independent), rng.i64(-2..=2)));
        let entry = |column| parts.iter().map(|&(row, factor)| factor * matrix[row][column]).sum();
        matrix.push((0..columns).map(entry).collect());
    }
    matrix
}

/// Each side is missing in `open` cases of ten, and otherwise up to `room` away.
pub fn sides_around(value: i64, room: i64, open: u8, rng: &mut Rng) -> Sides {
    [-1, 1].map(|away| (rng.u8(..10) >= open).then(|| value + away * rng.i64(0..=room)))
}

fn partitioning(rng: &mut Rng) -> WholeLp {
    let (rows, columns) = (rng.usize(2..=7), rng.usize(4..=14));
    // The first three columns split the rows among them, unless a row is given to a fourth.
    let owners = if rng.u8(..5) == 0 { 4 } else { 3 };
    let mut lp = WholeLp::default();
    for _ in 0..rows {
        let owner = rng.usize(..owners);
        let covers = |column| if column < 3 { column == owner } else { rng.u8(..5) < 2 };
        lp.rows.push(((0..columns).map(covers).map(i64::from).collect(), [Some(1); 2]));
    }
    lp.bounds = vec![[Some(0), rng.bool().then_some(1)]; columns];
    lp.cost = (0..columns).map(|_| rng.i64(1..=6)).collect();
    lp
}

/// Lets some rows be passed, at a price that dwarfs the other costs.
pub fn penalise(lp: &mut WholeLp, penalty: i64, rng: &mut Rng) {
    for passed in (0..lp.rows.len()).filter(|_| rng.bool()).collect::<Vec<_>>() {
        let way = if rng.bool() { 1 } else { -1 };
        for (row, (entries, _)) in lp.rows.iter_mut().enumerate() {
            entries.push(if row == passed { way } else { 0 });
        }
        lp.bounds.push([Some(0), None]);
        lp.cost.push(rng.i64(1..=5) * penalty);
    }
}

/// The LP with its objective times `sign`, in units of measure that leave the optimum as it is.
pub fn model(lp: &WholeLp, sign: f64, mut unit: impl FnMut() -> f64) -> Model {
    let scaled = |[lower, upper]: Sides, unit: f64| {
        let end = |side: Option<i64>, none| side.map_or(none, |side| side as f64 * unit);
        Bounds::new(end(lower, f64::NEG_INFINITY), end(upper, f64::INFINITY))
    };
    let mut model = Model::new();
    let mut variables = Vec::new();
    for (at, &sides) in lp.bounds.iter().enumerate() {
        let unit = unit();
        variables.push((model.add_variable(format!("x{at}"), scaled(sides, unit)).unwrap(), unit));
    }
    let sum = |entries: &[i64], factor: f64| -> Expr {
        let terms = variables.iter().zip(entries).filter(|term| *term.1 != 0);
        terms.map(|(&(var, unit), &entry)| (var, entry as f64 * factor / unit)).collect()
    };
    for (at, (entries, sides)) in lp.rows.iter().enumerate() {
        let unit = unit();
        let row = sum(entries, unit).within(scaled(*sides, unit));
        model.add_constraint(format!("r{at}"), row).unwrap();
    }
    let sense = if sign > 0.0 { Sense::Minimize } else { Sense::Maximize };
    model.set_objective(sense, sum(&lp.cost, sign)).unwrap();
    model
}
