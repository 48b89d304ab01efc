use super::decimal::Decimal;
use super::*;
use crate::numerics::random::Random;
use dashu_int::IBig;

fn fractions<const N: usize>(values: [f64; N]) -> Vec<Fraction> {
    values.iter().filter_map(|&value| Fraction::from_decimal(value)).collect()
}

/// `min cost x` with `x >= 0`, `y` up to `most`, and `x + y >= 1`.
fn holds(cost: f64, most: f64, answer: &Answer) -> bool {
    let mut problem = Problem::default();
    problem.add_row(1.0, f64::INFINITY);
    problem.add_column(cost, 0.0, if most < 0.0 { 1.5 } else { f64::INFINITY }, [(0, 1.0)]);
    problem.add_column(0.0, f64::NEG_INFINITY, most, [(0, 1.0)]);
    let budget = &mut Budget::new(None, &Control::default());
    check::holds(&Form::new(&problem, budget).unwrap(), answer, budget).unwrap()
}

#[test]
fn the_check_refuses_an_optimum_that_is_off_in_the_last_digit() {
    let optimum = |x: f64, dual: f64| {
        Answer::Optimal(Box::new(Optimum {
            objective: Fraction::ZERO,
            values: fractions([x, 0.3]),
            activities: Vec::new(),
            duals: fractions([dual]),
            reduced_costs: Vec::new(),
            basis: None,
        }))
    };
    assert!(holds(2.0, 0.3, &optimum(0.7, 2.0)));
    for (x, dual) in [(0.7f64.next_down(), 2.0), (0.7f64.next_up(), 2.0), (0.7, 2f64.next_up())] {
        assert!(!holds(2.0, 0.3, &optimum(x, dual)));
    }
}

#[test]
fn the_check_refuses_false_proofs() {
    let infeasible = |multiplier| Answer::Infeasible { farkas: fractions([multiplier]) };
    assert!(holds(0.0, -0.6, &infeasible(1.0)));
    assert!(!holds(0.0, -0.5, &infeasible(1.0)));
    assert!(!holds(0.0, -0.6, &infeasible(-1.0)));
    let ray = |x, ray| Answer::Unbounded { values: fractions([x, 0.0]), ray: fractions(ray) };
    assert!(holds(-1.0, 0.0, &ray(1.0, [1.0, -1.0])));
    assert!(!holds(-1.0, 0.0, &ray(0.9, [1.0, -1.0])));
    assert!(!holds(-1.0, 0.0, &ray(1.0, [1.0, -1.1])));
    assert!(!holds(0.0, 0.0, &ray(1.0, [1.0, -1.0])));
}

#[test]
fn a_fraction_rounds_as_the_standard_library_parses() {
    let mut random = Random::new(3);
    let random = (0..5000).map(|_| (random.bits() >> random.below(64), random.below(700) as i32));
    let ties = [9007199254740993, 9007199254740995, 18014398509481986].map(|tie| (tie, 360));
    for (digits, exponent) in random.chain(ties).map(|it| (it.0, it.1 - 360)) {
        let power = |exponent: i32| decimal::power_of_ten(exponent.max(0) as u32);
        let fraction = Fraction::new(IBig::from(digits) * power(exponent), power(-exponent));
        assert_eq!(Ok(fraction.to_f64()), format!("{digits}e{exponent}").parse());
    }
}

#[test]
fn decimals_are_the_shortest() {
    let read = |value| Decimal::shortest(value);
    assert_eq!(read(-0.07), Decimal { digits: -7, exponent: -2 });
    assert_eq!(read(1e23), Decimal { digits: 1, exponent: 23 });
    assert_eq!(read(0.1 + 0.2), Decimal { digits: 30000000000000004, exponent: -17 });
}
