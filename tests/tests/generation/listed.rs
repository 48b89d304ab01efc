//! Pricers that choose from a list must agree with the model in which the whole list is written.

use lp_model::generation::{Column, Generated, GenerationError, Generator, Offer, Prices};
use lp_model::{Bounds, Constraint, Expr, Model, Options, Sense, SolveError, Stabilization};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::is_near;

const ROWS: usize = 5;

#[derive(Clone, Debug)]
struct Listed {
    cost: i8,
    entries: [i8; ROWS],
}

#[derive(Clone, Debug)]
struct Case {
    maximize: bool,
    /// The kind, the right-hand side, and whether it is lazy.
    rows: [(u8, i8, bool); ROWS],
    own: Vec<Listed>,
    free: Vec<Listed>,
    groups: Vec<Vec<Listed>>,
    with_bounds: bool,
}

fn cases() -> impl Strategy<Value = Case> {
    let entry = || prop_oneof![Just(0i8), -2..5i8];
    let listed = || {
        (-3..9i8, prop::array::uniform5(entry()))
            .prop_map(|(cost, entries)| Listed { cost, entries })
    };
    let rows = prop::array::uniform5((0..6u8, -2..15i8, any::<bool>()));
    let lists = (vec(listed(), 0..3), vec(listed(), 0..12), vec(vec(listed(), 1..8), 0..4));
    (any::<[bool; 2]>(), rows, lists).prop_map(|([maximize, with_bounds], rows, lists)| {
        let (own, free, groups) = lists;
        Case { maximize, rows, own, free, groups, with_bounds }
    })
}

impl Case {
    fn sign(&self) -> f64 {
        if self.maximize { -1.0 } else { 1.0 }
    }

    fn write(&self, model: &mut Model, listed: &Listed, bounds: Bounds) -> lp_model::Var {
        let var = model.add_variable("", bounds).unwrap();
        model.set_cost(var, self.sign() * f64::from(listed.cost)).unwrap();
        let rows: Vec<Constraint> = model.constraints().collect();
        for (&row, entry) in rows.iter().zip(listed.entries) {
            model.set_coefficient(row, var, entry).unwrap();
        }
        var
    }

    fn master(&self) -> Model {
        let mut master = Model::new();
        let sense = if self.maximize { Sense::Maximize } else { Sense::Minimize };
        master.set_objective(sense, 3).unwrap();
        // Removed members must not shift the others.
        let gone = master.add_constraint("", Expr::new().at_least(1)).unwrap();
        master.remove(gone).unwrap();
        for (kind, side, _) in self.rows {
            let bounds: Bounds = match kind {
                0 => Bounds::fixed(side),
                1 => Bounds::new(side - 4, side),
                2 | 3 => (side..).into(),
                _ => (..=side).into(),
            };
            master.add_constraint("", Expr::new().within(bounds)).unwrap();
        }
        self.own.iter().for_each(|own| _ = self.write(&mut master, own, (-1..=4).into()));
        master
    }

    fn written_out(&self) -> Model {
        let mut model = self.master();
        self.free.iter().for_each(|free| _ = self.write(&mut model, free, (0..).into()));
        for group in &self.groups {
            let shares = group.iter().map(|member| self.write(&mut model, member, (0..).into()));
            let total: Expr = shares.sum();
            model.add_constraint("", total.equals(1)).unwrap();
        }
        model
    }

    /// The best of `list`, and its reduced cost as that of a minimisation.
    fn best(
        &self,
        list: &[Listed],
        rows: &[Constraint],
        prices: &Prices<'_>,
    ) -> (Column<Listed>, f64) {
        let entries = |listed: &Listed| rows.iter().copied().zip(listed.entries.map(f64::from));
        let reduced = |listed: &Listed| {
            let charge: f64 = entries(listed).map(|(row, entry)| prices.dual(row) * entry).sum();
            f64::from(listed.cost) - self.sign() * charge
        };
        let best = list.iter().min_by(|a, b| reduced(a).total_cmp(&reduced(b))).unwrap();
        (
            Column::new(best.clone(), self.sign() * f64::from(best.cost), entries(best)),
            reduced(best),
        )
    }

    /// `most` limits the sum of the ungrouped values in an optimum.
    fn generate(
        &self,
        most: Option<f64>,
        options: &Options,
    ) -> Result<Generated<Listed>, GenerationError<Listed>> {
        let master = self.master();
        let rows = &master.constraints().collect::<Vec<_>>();
        let lazy = rows.iter().zip(self.rows).filter(|(_, row)| row.2).map(|(&row, _)| row);
        let mut generator = Generator::new(&master).groups(self.groups.len()).lazy(lazy);
        let offer = move |column: Column<Listed>, least: Option<f64>| match least {
            Some(least) if self.with_bounds => Offer::from(column).with_bound(self.sign() * least),
            _ => column.into(),
        };
        for (group, list) in self.groups.iter().enumerate() {
            generator = generator.price_with(move |prices| {
                let (column, reduced) = self.best(list, rows, prices);
                Ok(offer(column.in_group(group), Some(reduced)))
            });
        }
        if !self.free.is_empty() {
            generator = generator.price_with(move |prices| {
                let (column, reduced) = self.best(&self.free, rows, prices);
                Ok(offer(column, most.map(|most| most * reduced.min(0.0))))
            });
        }
        generator.solve_with(options)
    }

    /// Returns 0, 1 or 2 for optimal, infeasible or unbounded.
    fn check(&self, options: &Options) -> usize {
        let expected = self.written_out().solve();
        // The tightest limit there is, which closes the gap as early as it can be closed.
        let most = expected.as_ref().ok().map(|solution| {
            solution.variables().skip(self.own.len()).take(self.free.len()).map(|v| v.value).sum()
        });
        match (self.generate(most, options), expected) {
            (Ok(generated), Ok(solution)) => {
                let optimum = solution.objective();
                assert!(is_near(generated.objective(), optimum), "{self:?}");
                let mut bounds = generated.rounds().iter().filter_map(|round| round.bound);
                let holds =
                    |bound| self.sign() * (bound - optimum) <= 0.0 || is_near(bound, optimum);
                assert!(bounds.all(holds), "{self:?}");
                0
            }
            (Err(GenerationError::Solve { error, .. }), Err(expected)) => match (error, expected) {
                (SolveError::Infeasible(_), SolveError::Infeasible(_)) => 1,
                (SolveError::Unbounded(_), SolveError::Unbounded(_)) => 2,
                pair => panic!("{pair:?} in {self:?}"),
            },
            pair => panic!("{pair:?} in {self:?}"),
        }
    }
}

fn sample(count: usize) -> impl Iterator<Item = Case> {
    let (mut runner, cases) = (TestRunner::deterministic(), cases());
    (0..count).map(move |_| cases.new_tree(&mut runner).unwrap().current())
}

#[test]
fn every_stabilization_agrees_with_the_whole_model() {
    use Stabilization::{Auto, Box, Off, Smoothing};
    let mut endings = [0; 3];
    for (case, stabilization) in sample(2000).zip([Auto, Off, Smoothing, Box].iter().cycle()) {
        endings[case.check(&Options::default().stabilization(*stabilization))] += 1;
    }
    assert!(endings.iter().all(|&count| count > 100), "{endings:?}");
}

#[test]
fn the_answer_is_the_same_on_any_number_of_threads() {
    for case in sample(50) {
        let [one, three] = [1, 3].map(|threads| {
            let result = case.generate(None, &Options::default().threads(threads));
            format!("{:?}", result.map(Generated::into_columns))
        });
        assert_eq!(one, three);
    }
}
