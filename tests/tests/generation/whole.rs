//! Whole values for generated columns, against the integer model with all columns listed.

use fastrand::Rng;
use lp_model::generation::{
    Column, Decision, Generated, GenerationError, Generator, Offer, Prices,
};
use lp_model::{Bounds, Constraint, Expr, Method, Model, Options, SolveError, lp};

struct Listed {
    master: Model,
    rows: Vec<Constraint>,
    groups: usize,
    lazy: Vec<Constraint>,
    /// The cost, the entry in each row, and the group.
    columns: Vec<(f64, Vec<f64>, Option<usize>)>,
    sign: f64,
}

fn listed(seed: u64) -> Listed {
    let (rng, mut master) = (&mut Rng::with_seed(seed), Model::new());
    let (is_partitioning, sign) = (rng.bool(), if rng.bool() { 1.0 } else { -1.0 });
    let spare = master.add_integer("spare", 0..=i32::from(rng.u8(..3) == 0)).unwrap();
    let mut rows = Vec::new();
    for row in 0..rng.usize(4..=7) {
        let sides = if is_partitioning {
            Bounds::new(1.0, 1.0)
        } else {
            Bounds::new(rng.i32(1..=3), f64::INFINITY)
        };
        let own = if row == 0 { 1 * spare } else { Expr::new() };
        rows.push(master.add_constraint(format!("r{row}"), own.within(sides)).unwrap());
    }
    if sign > 0.0 { master.minimize(2 * spare) } else { master.maximize(-2 * spare) }.unwrap();
    let groups = if rng.u8(..3) == 0 { 3 } else { 0 };
    let column = |at: usize| {
        let entry = |_| {
            f64::from(rng.u8(..5) < 2)
                * if is_partitioning { 1.0 } else { f64::from(rng.i32(1..=2)) }
        };
        let entries = (0..rows.len()).map(entry).collect();
        (sign * f64::from(rng.i32(3..=9)), entries, (groups > 0).then(|| at % groups))
    };
    let columns = (0..24).map(column).collect();
    let lazy = rows.iter().copied().filter(|_| seed.is_multiple_of(4) && rng.bool()).collect();
    Listed { master, rows, groups, lazy, columns, sign }
}

impl Listed {
    /// The optimum times the sign, or infinity.
    fn optimum(&self) -> f64 {
        let (mut model, mut shares) = (self.master.clone(), vec![Expr::new(); self.groups]);
        for (cost, entries, group) in &self.columns {
            let var = model.add_integer("", 0..).unwrap();
            model.set_cost(var, *cost).unwrap();
            self.rows
                .iter()
                .zip(entries)
                .for_each(|(&row, &it)| model.set_coefficient(row, var, it).unwrap());
            group.iter().for_each(|&group| shares[group].add_scaled(1, var));
        }
        shares.into_iter().for_each(|it| _ = model.add_constraint("", it.equals(1)).unwrap());
        match model.solve_with(&Options::default().method(Method::BranchAndCut)) {
            Err(SolveError::Infeasible(_)) => f64::INFINITY,
            answer => self.sign * answer.unwrap().objective(),
        }
    }

    /// The best column of each group that is allowed, and no other.
    fn price(&self, prices: &Prices<'_>) -> Offer<usize> {
        let priced = |at: usize| {
            let (cost, entries, group) = &self.columns[at];
            let entries = || self.rows.iter().copied().zip(entries.iter().copied());
            let column = Column::new(at, *cost, entries());
            let column = if let Some(group) = group { column.in_group(*group) } else { column };
            (self.sign * (cost - entries().map(|it| prices.dual(it.0) * it.1).sum::<f64>()), column)
        };
        let best = |group: usize| {
            let members = (group..self.columns.len()).step_by(self.groups.max(1)).map(priced);
            members.filter(|it| prices.allows(&it.1)).min_by(|a, b| a.0.total_cmp(&b.0))
        };
        (0..self.groups.max(1)).filter_map(best).map(|it| it.1).collect()
    }

    fn generator(&self) -> Generator<'_, usize> {
        let generator = Generator::new(&self.master).groups(self.groups).lazy(self.lazy.clone());
        generator.price_with(|prices| Ok(self.price(prices)))
    }

    /// The objective times the sign, once the plan is seen to be whole and to meet every row.
    fn checked(&self, plan: &Generated<usize>) -> f64 {
        let spare = plan.solution().value(self.master.variable("spare").unwrap());
        assert!(spare.fract() == 0.0 && plan.columns().iter().all(|it| it.1.fract() == 0.0));
        let sum = |of: &dyn Fn(usize) -> f64| {
            plan.columns().iter().map(|it| of(it.0) * it.1).sum::<f64>()
        };
        for (at, &row) in self.rows.iter().enumerate() {
            let activity =
                sum(&|column| self.columns[column].1[at]) + if at == 0 { spare } else { 0.0 };
            assert!(
                (self.master.bounds(row).lower..=self.master.bounds(row).upper).contains(&activity)
            );
        }
        (0..self.groups)
            .for_each(|it| assert_eq!(sum(&|at| f64::from(self.columns[at].2 == Some(it))), 1.0));
        assert_eq!(plan.objective(), sum(&|at| self.columns[at].0) + 2.0 * self.sign * spare);
        self.sign * plan.objective()
    }
}

#[test]
fn a_pricer_that_obeys_decisions_gets_the_optimum() {
    let (mut branched, mut infeasible) = (0, 0);
    for seed in 0..300 {
        let model = listed(seed);
        match model.generator().branching().solve_with(&Options::default().threads(1)) {
            Ok(plan) => {
                assert_eq!(model.checked(&plan), model.optimum(), "seed {seed}");
                assert!(plan.solution().is_optimal(), "seed {seed}");
                branched += u32::from(plan.solution().statistics().nodes > Some(1));
            }
            Err(GenerationError::Solve { error: SolveError::Infeasible(_), .. }) => {
                assert_eq!(model.optimum(), f64::INFINITY, "seed {seed}");
                infeasible += 1;
            }
            Err(other) => panic!("seed {seed}: {other}"),
        }
    }
    assert!(branched > 50 && infeasible > 5, "{branched} and {infeasible}");
}

#[test]
fn any_pricer_gets_a_plan_with_a_true_bound() {
    let (mut optimal, mut with_gap) = (0, 0);
    for seed in 0..300 {
        let (model, best) = (listed(seed), listed(seed).optimum());
        match model.generator().integer().solve_with(&Options::default().threads(1)) {
            Ok(plan) => {
                let (objective, bound) =
                    (model.checked(&plan), model.sign * plan.solution().bound());
                assert!(bound <= best + 1e-6 && best <= objective, "seed {seed}");
                optimal += u32::from(objective == best);
                with_gap += u32::from(!plan.solution().is_optimal());
            }
            Err(GenerationError::NoWholePoint { bound, .. }) => assert!(model.sign * bound <= best),
            Err(GenerationError::Solve { error: SolveError::Infeasible(_), .. }) => {
                assert_eq!(best, f64::INFINITY, "seed {seed}");
            }
            Err(other) => panic!("seed {seed}: {other}"),
        }
    }
    assert!(optimal > 200 && with_gap > 50, "{optimal} and {with_gap}");
}

#[test]
fn a_column_that_breaks_a_decision_is_an_error() {
    let (master, rows) = lp! { rides[guest in 0..3]: Expr::new() == 1; }.unwrap();
    let mut has_seen_pair = false;
    let pairs = |prices: &Prices<'_>| {
        has_seen_pair |=
            matches!(prices.decisions(), [Decision::Together(..) | Decision::Apart(..)]);
        let pair = |it: i32| Column::new((), 1, [it, (it + 1) % 3].map(|it| (rows.rides[it], 1.0)));
        Ok((0..3).map(pair).collect())
    };
    let error = Generator::new(&master).price_with(pairs).branching().solve().unwrap_err();
    assert!(
        has_seen_pair && error.to_string().contains("breaks one of `Prices::decisions`"),
        "{error}"
    );
}

#[test]
fn a_stop_in_the_root_gives_no_fractional_plan() {
    let (model, options) = (listed(1), Options::default().iteration_limit(3));
    let Err(GenerationError::Solve { error: SolveError::Stopped(stop), columns, .. }) =
        model.generator().integer().solve_with(&options)
    else {
        panic!("it did not stop")
    };
    assert!(stop.best().is_none() && columns.is_empty());
}
