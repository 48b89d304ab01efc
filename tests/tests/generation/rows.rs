//! Rows that pricers add.

use lp_model::generation::{Candidate, Column, Generator, Offer, Pricer, PricerError, Prices};
use lp_model::{Constraint, Expr, Model, Options, SolveError, Var};

use crate::{best_pack, demand, is_near, unsolved};

/// Offers no columns, and adds rows with a closure.
struct Cutter<F>(F);

impl<F> Pricer<u32> for Cutter<F>
where
    F: FnMut(&mut Candidate<'_, u32>) -> Result<Constraint, lp_model::ModelError> + Send,
{
    fn price(&mut self, _: &Prices<'_>) -> Result<Offer<u32>, PricerError> {
        Ok(Offer::default())
    }

    fn separate(&mut self, candidate: &mut Candidate<'_, u32>) -> Result<(), PricerError> {
        Ok(self.0(candidate).map(drop)?)
    }
}

fn plane() -> (Model, Var, Var) {
    let mut master = Model::new();
    let (x, y) = (master.add_variable("x", ..).unwrap(), master.add_variable("y", ..).unwrap());
    master.maximize(3 * x + 4 * y).unwrap();
    (master, x, y)
}

#[test]
fn tangents_close_in_on_a_disc_from_an_unbounded_master() {
    let (master, x, y) = plane();
    let mut tangents = Cutter(|point: &mut Candidate<'_, u32>| {
        let (sin, cos) = point.value(y).atan2(point.value(x)).sin_cos();
        point.add_constraint("", (cos * x + sin * y).at_most(1), |_| 0.0)
    });
    let generated = Generator::new(&master).pricer(&mut tangents).solve().unwrap();
    assert!(is_near(generated.objective(), 5.0));
    assert!((generated.solution().value(x) - 0.6).abs() < 1e-2);
}

/// Allows only one pack of each size, once a point uses more.
struct Scarce {
    demand: Constraint,
    limits: Vec<(u32, Constraint)>,
}

impl Pricer<u32> for Scarce {
    fn price(&mut self, prices: &Prices<'_>) -> Result<Offer<u32>, PricerError> {
        let reduced = |size: u32| {
            let limits = self.limits.iter().filter(|limit| limit.0 == size);
            let charge: f64 = limits.map(|limit| prices.dual(limit.1)).sum();
            f64::from(9 + size * size) - f64::from(size) * prices.dual(self.demand) - charge
        };
        let size = (1..=100).min_by(|&a, &b| reduced(a).total_cmp(&reduced(b))).unwrap();
        Ok(Column::new(size, 9 + size * size, [(self.demand, f64::from(size))]).into())
    }

    fn separate(&mut self, candidate: &mut Candidate<'_, u32>) -> Result<(), PricerError> {
        for &(&size, _) in candidate.columns().iter().filter(|(_, packs)| *packs > 1.0 + 1e-6) {
            let (name, uses) = (format!("limit {size}"), move |own: &u32| f64::from(*own == size));
            self.limits
                .push((size, candidate.add_constraint(&name, Expr::new().at_most(1), uses)?));
        }
        Ok(())
    }
}

#[test]
fn added_rows_bind_generated_columns_and_have_duals() {
    let (master, demand) = demand();
    let mut scarce = Scarce { demand, limits: Vec::new() };
    let generated = Generator::new(&master).pricer(&mut scarce).solve().unwrap();
    // A unit costs 6, 6.25 and 6.5 in the packs of 3, 4 and 2, and the last three 6.8 in that of 5.
    assert!(is_near(generated.objective(), 18.0 + 25.0 + 13.0 + 3.0 * 6.8));
    let limit = scarce.limits.iter().find(|limit| limit.0 == 3).unwrap().1;
    assert!(is_near(generated.solution().dual(limit), 18.0 - 3.0 * 6.8));
    assert_eq!(master.constraint_count(), 1);
}

#[test]
fn a_row_that_is_added_again_and_again_ends_the_solve() {
    let (master, x, y) = plane();
    let mut stubborn = Cutter(|point: &mut Candidate<'_, u32>| {
        point.add_constraint("", (x * 3 + y * 4).at_most(7), |_| 0.0)
    });
    let generated = Generator::new(&master).pricer(&mut stubborn).solve().unwrap();
    assert!(is_near(generated.objective(), 7.0));
}

#[test]
fn rows_without_end_meet_the_iteration_limit() {
    let mut master = Model::new();
    let x = master.add_variable("x", ..=0).unwrap();
    master.maximize(x).unwrap();
    let mut endless = Cutter(|point: &mut Candidate<'_, u32>| {
        point.add_constraint("", x.at_most(point.value(x) - 1.0), |_| 0.0)
    });
    let options = Options::default().iteration_limit(30);
    let (error, _) = unsolved(Generator::new(&master).pricer(&mut endless).solve_with(&options));
    assert!(matches!(error, SolveError::Stopped(_)), "{error}");
}

#[test]
fn a_coefficient_that_is_not_a_number_is_named() {
    let (master, demand) = demand();
    let mut broken = Cutter(|point: &mut Candidate<'_, u32>| {
        point.add_constraint("odd", Expr::new().at_most(1), |_| f64::NAN)
    });
    let generator = Generator::new(&master).price_with(|prices| best_pack(demand, prices));
    let error = generator.pricer(&mut broken).solve().unwrap_err().to_string();
    assert_eq!(error, "a row of pricer 1 makes a column invalid: it has NaN in `odd`");
}

#[test]
fn a_lazy_row_of_another_model_is_refused() {
    let (master, foreign) = (demand().0, demand().1);
    let (error, _) = unsolved(Generator::<()>::new(&master).lazy([foreign]).solve());
    assert!(matches!(error, SolveError::InvalidOption(_)));
}
