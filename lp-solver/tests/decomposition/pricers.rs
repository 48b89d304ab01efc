//! The loop under pricers other than blocks, sound and unsound.

use lp_solver::methods::generation::{
    Column, Ending, Fault, Generated, Generation, Interruption, Master, Mix, Offer, Pricer, Prices,
    Row,
};
use lp_solver::numerics::random::Random;
use lp_solver::{Control, Failure, Problem, Settings};

use crate::{INF, STABILIZATIONS, close, whole_value};

fn generate(
    master: Master<'_>,
    pricer: &mut dyn Pricer,
    settings: &Settings,
    control: &Control,
) -> Result<Generated, Failure> {
    Generation::new(master, settings).run(pricer, u64::MAX, control).map(Option::unwrap)
}

/// Offers the cheapest of the columns of `whole`, and reveals its rows once they are violated.
struct Listed<'a> {
    whole: &'a Problem,
    /// The row of `whole` behind each of the master's.
    known: Vec<usize>,
}

impl Listed<'_> {
    fn entry(&self, row: usize, column: usize) -> f64 {
        self.whole.matrix.entries(column).find(|entry| entry.0 == row).map_or(0.0, |entry| entry.1)
    }

    fn values(&self, mix: &Mix) -> Vec<f64> {
        let mut values = vec![0.0; self.whole.columns()];
        mix.weights.iter().for_each(|&(id, weight)| values[id as usize] += weight);
        values
    }
}

impl Pricer for Listed<'_> {
    fn price(&mut self, prices: Prices<'_>, _: &Control) -> Result<Offer, Interruption> {
        let columns = self.whole.cost.iter().enumerate().map(|(column, &cost)| {
            let entries =
                self.known.iter().map(|&row| self.entry(row, column)).enumerate().collect();
            Column { id: column as u64, group: None, cost, entries }
        });
        let charge = |column: &Column| prices.charge(column.cost, &column.entries).0;
        let cheapest = columns.min_by(|a, b| charge(a).total_cmp(&charge(b)));
        Ok(Offer { columns: cheapest.into_iter().collect(), ..Offer::default() })
    }

    fn separate(&mut self, mix: &Mix) -> Result<Vec<Row>, Interruption> {
        let Problem { matrix, row_lower, row_upper, .. } = self.whole;
        let activity = matrix.times(&self.values(mix));
        let excess =
            |row: usize| (row_lower[row] - activity[row]).max(activity[row] - row_upper[row]);
        let mut hidden = (0..activity.len()).filter(|row| !self.known.contains(row));
        let Some(row) = hidden.find(|&row| excess(row) > 1e-4) else { return Ok(Vec::new()) };
        self.known.push(row);
        let generated = (0..matrix.columns()).map(|j| (j as u64, self.entry(row, j))).collect();
        Ok(vec![Row { lower: row_lower[row], upper: row_upper[row], own: Vec::new(), generated }])
    }
}

fn random_problem(seed: u64) -> Problem {
    let mut random = Random::new(seed);
    let mut whole = |low: f64, count| low + random.below(count) as f64;
    let mut problem = Problem::default();
    for _ in 0..5 {
        let side = whole(-2.0, 12);
        let (lower, upper) = [(side, INF), (-INF, side), (side, side)][whole(0.0, 3) as usize];
        problem.add_row(lower, upper);
    }
    for _ in 0..12 {
        let entries: Vec<_> = (0..5).map(|row| (row, whole(-2.0, 6))).collect();
        problem.add_column(whole(-3.0, 10), 0.0, INF, entries);
    }
    problem
}

#[test]
fn listed_columns_and_lazy_rows_agree_with_the_simplex() {
    for seed in 0..400 {
        let whole = random_problem(seed);
        let (optimum, mut master) = (whole_value(&whole), Problem::default());
        let known: Vec<usize> = (0..seed as usize % 6).collect();
        for &row in &known {
            master.add_row(whole.row_lower[row], whole.row_upper[row]);
        }
        for stabilization in STABILIZATIONS {
            let mut pricer = Listed { whole: &whole, known: known.clone() };
            let settings = Settings { stabilization, ..Settings::default() };
            let generated =
                generate(Master::new(&master), &mut pricer, &settings, &Control::default());
            let found = match generated.map(|generated| generated.ending) {
                Ok(Ending::Optimal { mix, .. }) => whole.objective(&pricer.values(&mix)),
                Ok(Ending::Infeasible { .. }) => INF,
                Ok(Ending::Unbounded { .. }) => -INF,
                other => panic!("seed {seed}, {stabilization:?}: {other:?}"),
            };
            assert!(
                close(found, optimum),
                "seed {seed}, {stabilization:?}: {found}, not {optimum}"
            );
        }
    }
}

/// Makes the same offer whatever the prices, under new ids.
struct FixedOffer(Result<Offer, Interruption>);

impl Pricer for FixedOffer {
    fn price(&mut self, _: Prices<'_>, _: &Control) -> Result<Offer, Interruption> {
        let offer = self.0.as_mut().map_err(|interruption| *interruption)?;
        offer.columns.iter_mut().for_each(|column| column.id += 1);
        Ok(offer.clone())
    }
}

/// Covers a demand of two with a pricer that only ever has one answer.
fn solve_with_fixed_offer(answer: Result<Offer, Interruption>, groups: usize) -> Generated {
    let mut problem = Problem::default();
    problem.add_row(2.0, INF);
    let master = Master { groups, ..Master::new(&problem) };
    generate(master, &mut FixedOffer(answer), &Settings::default(), &Control::default()).unwrap()
}

fn offer(cost: f64, row: usize, least: Option<f64>) -> Result<Offer, Interruption> {
    let columns = vec![Column { id: 0, group: None, cost, entries: vec![(row, 1.0)] }];
    Ok(Offer { columns, least, work: 0 })
}

#[test]
fn a_repeated_column_ends_the_loop() {
    let generated = solve_with_fixed_offer(offer(3.0, 0, None), 0);
    assert!(matches!(generated.ending, Ending::Optimal { duals, .. } if close(duals[0], 3.0)));
    assert!(close(generated.bound, 6.0) && generated.rounds.len() < 10);
}

#[test]
fn a_pricer_with_nothing_to_offer_leaves_the_master_infeasible() {
    assert!(matches!(
        solve_with_fixed_offer(Ok(Offer::default()), 0).ending,
        Ending::Infeasible { .. }
    ));
}

#[test]
fn a_broken_contract_is_named() {
    let cases = [
        (offer(f64::NAN, 0, None), 0, Fault::NotFinite(1)),
        (offer(1.0, 1, None), 0, Fault::OutOfRange(1)),
        (offer(1.0, 0, None), 1, Fault::EmptyGroup(0)),
        (offer(1.0, 0, Some(f64::NAN)), 0, Fault::FalseBound),
        (offer(1.0, 0, Some(50.0)), 0, Fault::FalseBound),
    ];
    for (answer, groups, fault) in cases {
        assert_eq!(solve_with_fixed_offer(answer, groups).ending, Ending::Faulty(fault));
    }
    assert_eq!(solve_with_fixed_offer(Err(Interruption::Aborted), 0).ending, Ending::Aborted);
}
