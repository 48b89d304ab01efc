//! Masters with so many groups that the loop starts without the simplex.

use lp_model::generation::{Column, Generator, Offer};
use lp_model::{Bounds, Constraint, Expr, Model, SolveError};

use crate::{is_near, unsolved};

const JOBS: usize = 600;
const MACHINES: usize = 9;

fn cost(job: usize, machine: usize) -> f64 {
    (3 * machine + (job * job + 31 * machine * job) % 17) as f64
}

fn hours(job: usize, machine: usize) -> f64 {
    (1 + (7 * job + machine * machine) % 5) as f64
}

/// A row for each machine's hours: a limit, an equation or a range.
fn master(most: f64) -> (Model, Vec<Constraint>) {
    let mut master = Model::new();
    let kinds = [(..=most).into(), Bounds::fixed(most), Bounds::new(0.9 * most, most)];
    let add = |machine: usize| master.add_constraint("", Expr::new().within(kinds[machine % 3]));
    let rows = (0..MACHINES).map(add).collect::<Result<_, _>>().unwrap();
    (master, rows)
}

fn written_out(most: f64) -> Model {
    let (mut model, rows) = master(most);
    for job in 0..JOBS {
        let mut shares = Expr::new();
        for (machine, &row) in rows.iter().enumerate() {
            let share = model.add_variable("", 0..).unwrap();
            model.set_cost(share, cost(job, machine)).unwrap();
            model.set_coefficient(row, share, hours(job, machine)).unwrap();
            shares.add_scaled(1, share);
        }
        model.add_constraint("", shares.equals(1)).unwrap();
    }
    model
}

fn generator<'a>(master: &'a Model, rows: &'a [Constraint]) -> Generator<'a, usize> {
    Generator::new(master).groups(JOBS).price_with(move |prices| {
        let mut bound = 0.0;
        let best = |job| {
            let reduced = |at: usize| cost(job, at) - hours(job, at) * prices.dual(rows[at]);
            let at = (0..MACHINES).min_by(|&a, &b| reduced(a).total_cmp(&reduced(b))).unwrap();
            bound += reduced(at);
            Column::new(at, cost(job, at), [(rows[at], hours(job, at))]).in_group(job)
        };
        let offer: Offer<usize> = (0..JOBS).map(best).collect();
        Ok(offer.with_bound(bound))
    })
}

#[test]
fn many_groups_agree_with_the_whole_model() {
    for most in [160.0, 220.0] {
        let ((master, rows), whole) = (master(most), written_out(most).solve().unwrap());
        let generated = generator(&master, &rows).solve().unwrap();
        assert!(is_near(generated.objective(), whole.objective()));
        let mut bounds = generated.rounds().iter().filter_map(|round| round.bound);
        assert!(bounds.all(|bound| bound <= whole.objective() + 1e-6));
    }
}

#[test]
fn many_groups_that_do_not_fit_are_infeasible() {
    let (master, rows) = master(50.0);
    let (error, _) = unsolved(generator(&master, &rows).solve());
    assert!(matches!(error, SolveError::Infeasible(_)), "{error}");
}
