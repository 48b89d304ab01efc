//! Small random LPs with numbers as users have them: timestamps, dates, coordinates and money.

use std::f64::consts::TAU;

use fastrand::Rng;
use lp_model::{Bounds, Expr, Model, Sense, Var};

use crate::evidence::Case;
use crate::exact::{self, Truth};
use crate::random::{self, Kind};

const INFINITY: f64 = f64::INFINITY;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    /// Any LP, moved far from the origin.
    Offset,
    /// Jobs in order, in a window that fits exactly, or is a tick too short or too long.
    Windows,
    /// Windows that fit exactly, with ends that were added up in floating point.
    ComputedWindows,
    /// Claims on budgets that cover them exactly, or miss by a cent either way.
    Budgets,
    /// Minimax and L1 fits of polynomials, and interpolation.
    Fits,
    /// Switches that open a row by a huge coefficient.
    BigM,
    /// Polygons whose sides come from sines and cosines, with their rounding errors.
    Trigonometry,
    /// A second objective, with the first held at its rounded optimum.
    Pinned,
    /// Some costs are 1e14 times the others.
    HugePenalty,
}

impl Source {
    pub const ALL: [Self; 9] = [
        Self::Offset,
        Self::Windows,
        Self::ComputedWindows,
        Self::Budgets,
        Self::Fits,
        Self::BigM,
        Self::Trigonometry,
        Self::Pinned,
        Self::HugePenalty,
    ];
}

/// A model and its exact answer.
pub fn case(source: Source, seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let as_written = |model: Model| (vec![exact::solve_model(&model)], model);
    let (truths, model) = match source {
        Source::Offset => as_written(offset(rng)),
        Source::Windows => as_written(windows(rng.i64(-1..=1), false, rng.bool(), rng)),
        Source::ComputedWindows => {
            // Their span is known only to the last digit of their ends, so it is not asked for.
            let meant = windows(0, false, false, &mut rng.clone());
            (vec![exact::solve_model(&meant)], windows(0, true, false, rng))
        }
        Source::Budgets => as_written(budgets(rng)),
        Source::Fits => as_written(fit(rng)),
        Source::BigM => as_written(big_m(rng)),
        Source::Trigonometry => {
            let meant = polygon(|value| (value * 1e14).round() / 1e14, &mut rng.clone());
            let (mut truths, model) = as_written(polygon(|value| value, rng));
            truths.push(exact::solve_model(&meant));
            (truths, model)
        }
        Source::Pinned => pinned(rng),
        Source::HugePenalty => {
            let mut lp = any_lp(rng);
            random::penalise(&mut lp, 100_000_000_000_000, rng);
            as_written(random::model(&lp, 1.0, || 1.0))
        }
    };
    Case { model, truths, has_large_terms: true }
}

fn any_lp(rng: &mut Rng) -> exact::WholeLp {
    let kinds = [Kind::Degenerate, Kind::RankDeficient, Kind::OftenInfeasible, Kind::Blocks];
    random::general(pick(&kinds, rng), 6, rng)
}

fn pick<T: Copy>(choices: &[T], rng: &mut Rng) -> T {
    choices[rng.usize(..choices.len())]
}

/// A large number in ticks, and the ticks to a unit: seconds and milliseconds since 1970, a date,
/// a latitude, a map coordinate and a sum of money.
fn origin(rng: &mut Rng) -> (i64, f64) {
    let origins = [
        (1_700_000_000, 1.0),
        (17_000_000_000, 10.0),
        (1_700_000_000_000, 1e3),
        (1_700_000_000_000, 1.0),
        (17_000_000_000_000, 10.0),
        (20_240_100, 1.0),
        (52_520_000, 1e6),
        (581_923_400, 100.0),
        (2_000_000_000_000, 100.0),
    ];
    let (ticks, per_unit) = pick(&origins, rng);
    (ticks + rng.i64(0..1000), per_unit)
}

/// A model under construction, with numbered names.
#[derive(Default)]
struct Draft(Model);

impl Draft {
    fn variable(&mut self, lower: f64, upper: f64) -> Var {
        let name = format!("x{}", self.0.variables().count());
        self.0.add_variable(&name, Bounds::new(lower, upper)).unwrap()
    }

    fn row(&mut self, lower: f64, terms: impl IntoIterator<Item = (Var, f64)>, upper: f64) {
        let name = format!("r{}", self.0.constraints().count());
        let row = terms.into_iter().collect::<Expr>().within(Bounds::new(lower, upper));
        self.0.add_constraint(&name, row).unwrap();
    }

    fn minimize(mut self, terms: impl IntoIterator<Item = (Var, f64)>) -> Model {
        self.0.set_objective(Sense::Minimize, terms.into_iter().collect::<Expr>()).unwrap();
        self.0
    }
}

fn offset(rng: &mut Rng) -> Model {
    let (mut lp, (origin, per_unit)) = (any_lp(rng), origin(rng));
    let is_moved: Vec<bool> = lp.cost.iter().map(|_| rng.u8(..4) > 0).collect();
    let weight = |entries: &[i64]| -> i64 {
        entries.iter().zip(&is_moved).map(|(entry, &is_moved)| entry * i64::from(is_moved)).sum()
    };
    // Costs that add up to zero measure a difference, which is small beside its terms.
    if let Some(first) = is_moved.iter().position(|&it| it).filter(|_| rng.bool()) {
        lp.cost[first] -= weight(&lp.cost);
    }
    let moved = |sides: exact::Sides, weight: i64| {
        let end = |side: i64| (side + weight * origin) as f64 / per_unit;
        (sides[0].map_or(-INFINITY, end), sides[1].map_or(INFINITY, end))
    };
    let mut draft = Draft::default();
    let columns = lp.bounds.iter().zip(&is_moved).map(|(&sides, &it)| moved(sides, it.into()));
    let variables: Vec<Var> = columns.map(|(lower, upper)| draft.variable(lower, upper)).collect();
    let terms = |entries: &[i64]| -> Vec<(Var, f64)> {
        variables.iter().zip(entries).map(|(&var, &entry)| (var, entry as f64)).collect()
    };
    for (entries, sides) in &lp.rows {
        let (lower, upper) = moved(*sides, weight(entries));
        draft.row(lower, terms(entries), upper);
    }
    draft.minimize(terms(&lp.cost))
}

/// The window has `spare` ticks more than the jobs need. The objective is the last end, or the span.
fn windows(spare: i64, is_computed: bool, measures_span: bool, rng: &mut Rng) -> Model {
    let (origin, per_unit) = origin(rng);
    let lengths: Vec<i64> = (0..rng.usize(1..=5)).map(|_| rng.i64(1..=400)).collect();
    let time = |ticks: i64| ticks as f64 / per_unit;
    let deadline = if is_computed {
        lengths.iter().fold(time(origin), |end, &length| end + time(length))
    } else {
        time(origin + lengths.iter().sum::<i64>() + spare)
    };
    let mut draft = Draft::default();
    let mut events = vec![draft.variable(time(origin), time(origin + rng.i64(0..600)))];
    let ends_in_a_row = rng.bool();
    for (job, &length) in lengths.iter().enumerate() {
        let earliest = pick(&[0.0, -INFINITY, time(origin - rng.i64(0..50))], rng);
        let has_deadline = job + 1 == lengths.len() && !ends_in_a_row;
        let end = draft.variable(earliest, if has_deadline { deadline } else { INFINITY });
        let longest = if rng.u8(..4) == 0 { time(length) } else { INFINITY };
        draft.row(time(length), [(end, 1.0), (events[job], -1.0)], longest);
        events.push(end);
    }
    let (first, last) = (events[0], events[lengths.len()]);
    if ends_in_a_row {
        draft.row(-INFINITY, [(last, 1.0)], deadline);
    }
    let sign = pick(&[1.0, -1.0], rng);
    draft.minimize([(last, sign), (first, if measures_span { -sign } else { 0.0 })])
}

fn budgets(rng: &mut Rng) -> Model {
    let money = |cents: i64| cents as f64 / 100.0;
    let largest = 10i64.pow(rng.u32(8..=13));
    let claims: Vec<i64> = (0..rng.usize(2..=5)).map(|_| rng.i64(largest / 10..largest)).collect();
    let mut draft = Draft::default();
    let mut paid = Vec::new();
    for &claim in &claims {
        let is_bound = rng.bool();
        paid.push(draft.variable(if is_bound { money(claim) } else { 0.0 }, INFINITY));
        if !is_bound {
            draft.row(money(claim), [(paid[paid.len() - 1], 1.0)], INFINITY);
        }
    }
    let surplus = draft.variable(0.0, INFINITY);
    for covered in [claims.len(), rng.usize(1..=claims.len())].into_iter().take(rng.usize(1..=2)) {
        let budget = money(claims[..covered].iter().sum::<i64>() + rng.i64(-1..=1));
        let terms = paid[..covered].iter().chain([&surplus]).map(|&var| (var, 1.0));
        draft.row(if rng.u8(..4) == 0 { budget } else { -INFINITY }, terms, budget);
    }
    if rng.bool() {
        return draft.minimize([(surplus, -100.0)]);
    }
    draft.minimize(paid.into_iter().map(|var| (var, rng.i64(-2..=3) as f64)))
}

fn fit(rng: &mut Rng) -> Model {
    // The highest power is one that a float holds exactly.
    let (origin, per_unit, highest) = match rng.u8(..6) {
        0 => (rng.i64(1950..2030), 1.0, 4),
        1 => (rng.i64(10_000..90_000), 1.0, 3),
        2 => (20_240_100, 1.0, 2),
        _ => {
            let (origin, per_unit) = origin(rng);
            (origin, per_unit, 1)
        }
    };
    let (degree, norm) = (rng.u32(1..=highest), rng.u8(..5));
    let mut draft = Draft::default();
    let weights: Vec<Var> = (0..=degree).map(|_| draft.variable(-INFINITY, INFINITY)).collect();
    let mut errors = vec![draft.variable(0.0, INFINITY)];
    let mut abscissa = origin;
    for _ in 0..degree + rng.u32(1..=3) {
        abscissa += rng.i64(1..=12);
        let (value, x) = (rng.i64(0..=50) as f64, abscissa as f64 / per_unit);
        let power = |at: u32| if at == 1 { x } else { abscissa.pow(at) as f64 };
        let curve = || weights.iter().zip(0..).map(|(&weight, at)| (weight, power(at)));
        if norm == 0 {
            draft.row(value, curve(), value);
            continue;
        }
        if norm == 1 {
            errors.push(draft.variable(0.0, INFINITY));
        }
        let error = errors[errors.len() - 1];
        draft.row(-INFINITY, curve().chain([(error, -1.0)]), value);
        draft.row(value, curve().chain([(error, 1.0)]), INFINITY);
    }
    draft.minimize(errors.into_iter().map(|error| (error, 1.0)))
}

fn big_m(rng: &mut Rng) -> Model {
    let big = 10f64.powi(rng.i32(6..=13));
    let mut draft = Draft::default();
    let (mut amounts, mut switches, mut costs) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..rng.usize(2..=3) {
        let amount = draft.variable(0.0, pick(&[INFINITY, rng.i64(5..=60) as f64], rng));
        // As in a node of a search, some switches are fixed.
        let (least, most) = pick(&[(0.0, 1.0), (0.0, 1.0), (0.0, 0.0), (1.0, 1.0)], rng);
        let switch = draft.variable(least, most);
        match amounts.last() {
            Some(&earlier) if rng.bool() => {
                let (gap, terms) = (rng.i64(1..=9) as f64, [(amount, 1.0), (earlier, -1.0)]);
                draft.row(gap - big, terms.into_iter().chain([(switch, -big)]), INFINITY);
                draft.row(-INFINITY, terms.into_iter().chain([(switch, -big)]), -gap);
            }
            _ => draft.row(-INFINITY, [(amount, 1.0), (switch, -big)], 0.0),
        }
        costs.push((amount, rng.i64(-1..=9) as f64));
        costs.push((switch, rng.i64(0..=9) as f64 * pick(&[1.0, 100.0, big], rng)));
        amounts.push(amount);
        switches.push(switch);
    }
    let demand = rng.i64(1..=80) as f64;
    draft.row(demand, amounts.iter().map(|&var| (var, 1.0)), pick(&[demand, INFINITY], rng));
    draft.row(-INFINITY, switches.iter().map(|&var| (var, 1.0)), rng.i64(1..=3) as f64);
    draft.minimize(costs)
}

/// Each sine and cosine passes through `round`.
fn polygon(round: impl Fn(f64) -> f64, rng: &mut Rng) -> Model {
    let sides = pick(&[4, 6, 8, 12, 16, 24], rng);
    let mut draft = Draft::default();
    let [x, y] = [(); 2].map(|()| draft.variable(pick(&[-INFINITY, 0.0], rng), INFINITY));
    let direction = |step: u32| {
        let (sine, cosine) = (TAU * f64::from(step) / f64::from(sides)).sin_cos();
        [(x, round(cosine)), (y, round(sine))]
    };
    for _ in 0..rng.usize(2..=7) {
        draft.row(-INFINITY, direction(rng.u32(..sides)), rng.i64(0..=5) as f64 + 0.5);
    }
    draft.minimize(direction(rng.u32(..sides)))
}

fn pinned(rng: &mut Rng) -> (Vec<Truth>, Model) {
    let (mut lp, (top, bottom)) = loop {
        let lp = any_lp(rng);
        if let Ok(optimum) = exact::solve_as_fraction(&lp) {
            break (lp, optimum);
        }
    };
    let Truth::Optimal(optimum) = exact::optimal(&top, &bottom) else { unreachable!() };
    let second = lp.cost.iter().map(|_| rng.i64(-3..=3)).collect();
    let first = std::mem::replace(&mut lp.cost, second);
    let mut draft = Draft(random::model(&lp, 1.0, || 1.0));
    let (unit, is_equation) = (pick(&[1.0, 0.1, 1e3, 1e9], rng), rng.bool());
    let terms = draft.0.variables().zip(&first).map(|(var, &cost)| (var, cost as f64 * unit));
    let terms: Vec<_> = terms.collect();
    draft.row(if is_equation { optimum * unit } else { -INFINITY }, terms, optimum * unit);

    // What is meant is the optimum itself, and not its rounding.
    let [top, bottom] = [top, bottom].map(|part| i64::try_from(part).unwrap());
    lp.rows.push((first.iter().map(|cost| cost * bottom).collect(), [None, Some(top)]));
    (vec![exact::solve(&lp)], draft.0)
}
