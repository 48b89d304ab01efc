//! Crew pairing: cover every flight of a day exactly once, by duties that start and end at a base.
//!
//! An optimum uses far fewer pairings than there are flights, so the LP is highly degenerate.
//! Crews mostly stay with their aircraft, so dynamic constraint aggregation can treat whole runs of
//! flights as one row. Whole crews then come from branch-and-price, with a pricer that obeys its decisions.

use std::error::Error;

use lp_model::generation::{Column, Generated, Generator};
use lp_model::{Expr, Method, Options, Solution, lp};

const BASES: [&str; 2] = ["OSL", "CPH"];
const OUTSTATIONS: [&str; 5] = ["BGO", "TRD", "ARN", "HEL", "AMS"];
const AIRCRAFT: usize = 12;
const CREWS_AT_BASE: [usize; 2] = [14, 12];

// Times are in minutes.
const TURN: u32 = 30;
const CHANGE_OF_AIRCRAFT: u32 = 45;
const LONGEST_WAIT: u32 = 150;
const LONGEST_DUTY: u32 = 660;
const GUARANTEED_PAY: u32 = 300;

struct Flight {
    aircraft: usize,
    from: &'static str,
    to: &'static str,
    departs: u32,
    arrives: u32,
}

#[derive(Clone)]
struct Pairing {
    base: &'static str,
    flights: Vec<usize>,
    /// Paid minutes, with a charge for each change of aircraft.
    cost: u32,
}

fn main() -> Result<(), Box<dyn Error>> {
    let flights = timetable();
    let pairings = legal_pairings(&flights);
    println!("{} flights, {} legal pairings", flights.len(), pairings.len());
    for method in [Method::Primal, Method::Ips, Method::Dca] {
        let (solution, used) = cover(&flights, &pairings, method)?;
        let statistics = solution.statistics();
        println!(
            "{method:?}: {:.1} paid minutes in {used} pairings; {} of {} iterations were degenerate",
            solution.objective(),
            statistics.degenerate_iterations,
            statistics.iterations,
        );
        println!("    {}", statistics.reason);
    }
    let plan = whole_crews(&flights, &pairings)?;
    println!("{} whole crews for {} paid minutes", plan.columns().len(), plan.objective());
    Ok(())
}

/// Each aircraft makes four round trips from its base.
fn timetable() -> Vec<Flight> {
    let mut flights = Vec::new();
    for aircraft in 0..AIRCRAFT {
        let base = BASES[aircraft % BASES.len()];
        let mut departs = 360 + 13 * aircraft as u32;
        for trip in 0..4 {
            let place = (aircraft * (trip + 2) + trip) % OUTSTATIONS.len();
            for (from, to) in [(base, OUTSTATIONS[place]), (OUTSTATIONS[place], base)] {
                let arrives = departs + 55 + 15 * place as u32;
                flights.push(Flight { aircraft, from, to, departs, arrives });
                departs = arrives + TURN;
            }
        }
    }
    flights
}

fn connects(first: &Flight, second: &Flight) -> bool {
    let least = if first.aircraft == second.aircraft { TURN } else { CHANGE_OF_AIRCRAFT };
    let window = first.arrives + least..=first.arrives + LONGEST_WAIT;
    first.to == second.from && window.contains(&second.departs)
}

fn legal_pairings(flights: &[Flight]) -> Vec<Pairing> {
    let starts = (0..flights.len()).filter(|&flight| BASES.contains(&flights[flight].from));
    let mut open: Vec<Vec<usize>> = starts.map(|flight| vec![flight]).collect();
    let mut pairings = Vec::new();
    while let Some(chain) = open.pop() {
        let (first, last) = (&flights[chain[0]], &flights[chain[chain.len() - 1]]);
        for (index, next) in flights.iter().enumerate() {
            if connects(last, next) && next.arrives - first.departs <= LONGEST_DUTY {
                open.push([&chain[..], &[index]].concat());
            }
        }
        if last.to == first.from {
            let changes = chain.chunk_by(|&a, &b| flights[a].aircraft == flights[b].aircraft);
            let paid = (last.arrives - first.departs).max(GUARANTEED_PAY);
            let cost = paid + 20 * (changes.count() as u32 - 1);
            pairings.push(Pairing { base: first.from, flights: chain, cost });
        }
    }
    pairings
}

/// The cheapest fractional cover, and the number of pairings in it.
fn cover(
    flights: &[Flight],
    pairings: &[Pairing],
    method: Method,
) -> Result<(Solution, usize), Box<dyn Error>> {
    let all = || 0..pairings.len();
    let (model, plan) = lp! {
        var fly[p in all()] >= 0;
        minimize sum(pairings[p].cost * fly[p] for p in all());
        covered[f in 0..flights.len()]:
            sum(fly[p] for p in all() if pairings[p].flights.contains(&f)) == 1;
        crews[b in 0..BASES.len()]:
            sum(fly[p] for p in all() if pairings[p].base == BASES[b]) <= CREWS_AT_BASE[b];
    }?;
    let solution = model.solve_with(&Options::default().method(method))?;
    let used = plan.fly.values().filter(|&&fly| solution.value(fly) > 1e-9).count();
    Ok((solution, used))
}

/// The cheapest cover by whole pairings. The pricer looks through the list, and offers the best few.
fn whole_crews(
    flights: &[Flight],
    pairings: &[Pairing],
) -> Result<Generated<Pairing>, Box<dyn Error>> {
    let (master, rows) = lp! {
        covered[f in 0..flights.len()]: Expr::new() == 1;
        crews[BASES[b] for b in 0..BASES.len()]: Expr::new() <= CREWS_AT_BASE[b];
    }?;
    let rows_of = |pairing: &Pairing| {
        let flown = pairing.flights.iter().map(|&flight| rows.covered[flight]);
        flown.chain([rows.crews[pairing.base]]).collect::<Vec<_>>()
    };
    let generator = Generator::new(&master).price_with(|prices| {
        let worth = |it: &Pairing| rows_of(it).into_iter().map(|row| prices.dual(row)).sum::<f64>();
        let mut priced: Vec<_> =
            pairings.iter().map(|it| (f64::from(it.cost) - worth(it), it)).collect();
        priced.sort_by(|a, b| a.0.total_cmp(&b.0));
        let column = |it: &Pairing| {
            Column::new(it.clone(), it.cost, rows_of(it).into_iter().map(|row| (row, 1.0)))
        };
        let columns = priced.into_iter().map(|it| column(it.1));
        Ok(columns.filter(|column| prices.allows(column)).take(100).collect())
    });
    Ok(generator.branching().solve()?)
}

#[test]
fn every_method_finds_the_same_degenerate_optimum() {
    let flights = timetable();
    let pairings = legal_pairings(&flights);
    let (reference, _) = cover(&flights, &pairings, Method::Dual).unwrap();
    for method in [Method::Primal, Method::Ips, Method::Mmcc, Method::Dca] {
        let (solution, used) = cover(&flights, &pairings, method).unwrap();
        assert_eq!(solution.method(), method);
        assert!((solution.objective() - reference.objective()).abs() < 1e-6);
        assert!(2 * used < flights.len(), "{used} pairings");
    }
}

#[test]
fn whole_crews_are_those_of_the_integer_model() {
    let flights = timetable();
    let pairings = legal_pairings(&flights);
    let plan = whole_crews(&flights, &pairings).unwrap();
    assert!(plan.solution().is_optimal() && plan.columns().iter().all(|column| column.1 == 1.0));
    let mut flown: Vec<usize> = plan.columns().iter().flat_map(|it| it.0.flights.clone()).collect();
    flown.sort_unstable();
    assert!(flown.into_iter().eq(0..flights.len()));

    let mut listed = cover(&flights, &pairings, Method::Dual).unwrap().0.model().clone();
    for var in listed.variables().collect::<Vec<_>>() {
        listed.set_integer(var, true).unwrap();
    }
    assert_eq!(plan.objective(), listed.solve().unwrap().objective());
}
