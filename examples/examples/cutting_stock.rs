//! Cutting stock (Gilmore and Gomory): cut the ordered widths from as few rolls as possible.
//!
//! A column is a pattern, one way to cut a roll. The best pattern is a knapsack, in which a piece
//! is worth the dual of its order. The same pricer gives the fractional plan and whole rolls.

use std::error::Error;
use std::fmt::Write;

use lp_model::generation::{Column, Generated, Generator, Offer};
use lp_model::{Expr, lp};

#[derive(Clone, Copy, Debug)]
struct Order {
    width: usize,
    pieces: u32,
}

const ROLL: usize = 110;
const ORDERS: [Order; 5] = [
    Order { width: 20, pieces: 48 },
    Order { width: 45, pieces: 35 },
    Order { width: 50, pieces: 24 },
    Order { width: 58, pieces: 10 },
    Order { width: 75, pieces: 8 },
];

/// The pieces of each order that one roll yields.
type Pattern = Vec<u32>;

fn main() -> Result<(), Box<dyn Error>> {
    print!("{}", report(&ORDERS, &cut(ROLL, &ORDERS, false)?)?);
    let whole = cut(ROLL, &ORDERS, true)?;
    print!("{}", report(&ORDERS, &whole)?);
    println!("no plan has fewer than {:.3} rolls", whole.solution().bound());
    Ok(())
}

fn cut(
    roll: usize,
    orders: &[Order],
    is_whole: bool,
) -> Result<Generated<Pattern>, Box<dyn Error>> {
    // An integer variable for the total lets the search round its bound up.
    let (mut master, rows) = lp! {
        var total >= 0;
        demand[i in 0..orders.len()]: Expr::new() >= orders[i].pieces;
        counted: -total == 0;
    }?;
    master.set_integer(rows.total, is_whole)?;
    // No optimum uses more than a roll for each piece.
    let most_rolls: f64 = orders.iter().map(|order| f64::from(order.pieces)).sum();
    let generator = Generator::new(&master).price_with(|prices| {
        let worth: Vec<f64> = rows.demand.values().map(|&row| prices.dual(row)).collect();
        let (pattern, total) = knapsack(roll, orders, &worth);
        let pieces = rows.demand.values().zip(&pattern).map(|(&row, &n)| (row, f64::from(n)));
        let column = Column::new(pattern.clone(), 1, pieces.chain([(rows.counted, 1.0)]));
        Ok(Offer::from(column)
            .with_bound(most_rolls * (1.0 - prices.dual(rows.counted) - total).min(0.0)))
    });
    Ok(if is_whole { generator.integer().solve()? } else { generator.solve()? })
}

/// The pattern that is worth most, and its worth.
fn knapsack(roll: usize, orders: &[Order], worth: &[f64]) -> (Pattern, f64) {
    // For each width: the most that fits in it, and the last piece of that.
    let mut best = vec![(0.0, None); roll + 1];
    for room in 1..=roll {
        for (piece, order) in orders.iter().enumerate().filter(|(_, order)| order.width <= room) {
            let total = best[room - order.width].0 + worth[piece];
            if total > best[room].0 {
                best[room] = (total, Some(piece));
            }
        }
    }
    let (mut pattern, mut room) = (vec![0; orders.len()], roll);
    while let Some(piece) = best[room].1 {
        pattern[piece] += 1;
        room -= orders[piece].width;
    }
    (pattern, best[roll].0)
}

fn report(orders: &[Order], plan: &Generated<Pattern>) -> Result<String, std::fmt::Error> {
    let mut text = format!("rolls: {:.3}\n", plan.objective());
    let mut patterns = plan.columns().to_vec();
    patterns.sort_by(|first, second| second.0.cmp(&first.0));
    for (pattern, rolls) in patterns {
        let cuts = orders.iter().zip(pattern).filter(|(_, pieces)| *pieces > 0);
        let cuts: Vec<_> = cuts.map(|(order, n)| format!("{n} x {}", order.width)).collect();
        writeln!(text, "{rolls:8.3} cut into {}", cuts.join(" + "))?;
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    use lp_model::SolveError;
    use lp_model::generation::GenerationError;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn all_patterns(room: usize, orders: &[Order]) -> Vec<Pattern> {
        let Some((last, others)) = orders.split_last() else { return vec![Vec::new()] };
        let with = |pieces: usize| {
            let rests = all_patterns(room - pieces * last.width, others).into_iter();
            rests.map(move |rest| [rest, vec![pieces as u32]].concat())
        };
        (0..=room / last.width).flat_map(with).collect()
    }

    fn rolls_with_all_patterns(roll: usize, orders: &[Order]) -> f64 {
        let patterns = all_patterns(roll, orders);
        let (model, _) = lp! {
            var rolls[p in 0..patterns.len()] >= 0;
            minimize sum(rolls[p] for p in 0..patterns.len());
            demand[i in 0..orders.len()]:
                sum(patterns[p][i] * rolls[p] for p in 0..patterns.len()) >= orders[i].pieces;
        }
        .unwrap();
        model.solve().unwrap().objective()
    }

    #[test]
    fn the_plan_is_as_recorded() {
        insta::assert_snapshot!(report(&ORDERS, &cut(ROLL, &ORDERS, false).unwrap()).unwrap(), @r"
        rolls: 46.250
           7.500 cut into 3 x 20 + 1 x 50
          17.500 cut into 1 x 20 + 2 x 45
           8.000 cut into 1 x 20 + 1 x 75
           3.250 cut into 2 x 50
          10.000 cut into 1 x 50 + 1 x 58
        ");
    }

    #[test]
    fn whole_rolls_are_proven_to_be_the_fewest() {
        let plan = cut(ROLL, &ORDERS, true).unwrap();
        assert!(plan.objective() == 47.0 && plan.solution().is_optimal());
        for (i, order) in ORDERS.iter().enumerate() {
            let pieces = plan.columns().iter().map(|(pattern, rolls)| pattern[i] * *rolls as u32);
            assert!(pieces.sum::<u32>() >= order.pieces);
        }
    }

    #[test]
    fn a_piece_wider_than_the_roll_is_infeasible() {
        let error =
            cut(70, &ORDERS, false).unwrap_err().downcast::<GenerationError<Pattern>>().unwrap();
        assert!(matches!(*error, GenerationError::Solve { error: SolveError::Infeasible(_), .. }));
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn it_agrees_with_listing_every_pattern(
            roll in 40..90usize,
            orders in prop::collection::vec((9..=40usize, 0..200u32), 1..7),
        ) {
            let order = |(width, pieces)| Order { width, pieces };
            let orders: Vec<Order> = orders.into_iter().map(order).collect();
            let (plan, rolls) = (cut(roll, &orders, false).unwrap(), rolls_with_all_patterns(roll, &orders));
            prop_assert!((plan.objective() - rolls).abs() <= 1e-6 * (1.0 + rolls));
            for bound in plan.rounds().iter().filter_map(|round| round.bound) {
                prop_assert!(bound <= rolls + 1e-6 * (1.0 + rolls));
            }
            for (i, order) in orders.iter().enumerate() {
                let cut = plan.columns().iter().map(|(pattern, rolls)| f64::from(pattern[i]) * rolls);
                prop_assert!(cut.sum::<f64>() >= f64::from(order.pieces) - 1e-6);
            }
        }
    }
}
