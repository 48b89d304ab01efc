//! Every method against the exact solver, on random LPs.
//!
//! The long run is `cargo test --release -p lp-tests --test numbers -- --ignored --nocapture`.

use std::collections::BTreeMap;
use std::ops::Range;

use lp_model::format::Format;

use crate::evidence::{Finding, judge};
use crate::exact::Truth;
use crate::random::{self, Kind};
use crate::ways;

#[derive(Default)]
struct Tally {
    /// How many LPs were optimal, infeasible and unbounded.
    truths: [u64; 3],
    /// The right answers of each way.
    right: BTreeMap<String, u64>,
    /// For each kind of fault, how often it came, and the length of its shortest example.
    faults: BTreeMap<String, (u64, usize)>,
}

impl Tally {
    /// Solves each LP in one of every `stride` ways, which take turns.
    fn run(&mut self, kind: Kind, seeds: Range<u64>, stride: usize) {
        let ways = ways::all();
        for seed in seeds {
            let (model, truth) = random::case(kind, seed);
            match truth {
                Truth::Optimal(_) => self.truths[0] += 1,
                Truth::Infeasible => self.truths[1] += 1,
                Truth::Unbounded => self.truths[2] += 1,
            }
            for way in ways.iter().skip(seed as usize % stride).step_by(stride) {
                let (fault, why) = match judge(&model, way, truth) {
                    Finding::Right => {
                        *self.right.entry(way.name.clone()).or_default() += 1;
                        continue;
                    }
                    Finding::Declined => continue,
                    Finding::NoAnswer(why) => ("no answer", why),
                    Finding::Wrong(why) => ("WRONG ANSWER", why),
                };
                let mut text = format!("seed {seed}: {why}\n").into_bytes();
                model.write_to(&mut text, Format::Lp).unwrap();
                let fault = format!("{fault}: {kind:?} by {}", way.name);
                let (count, shortest) = self.faults.entry(fault.clone()).or_insert((0, usize::MAX));
                *count += 1;
                if text.len() < *shortest {
                    *shortest = text.len();
                    println!("{fault}, as with {}", String::from_utf8_lossy(&text));
                }
            }
        }
    }

    fn assert_faultless(&self) {
        let counts: Vec<_> = self.faults.iter().map(|(fault, found)| (fault, found.0)).collect();
        assert!(counts.is_empty(), "{counts:#?}");
    }
}

fn agrees(kind: Kind) -> Tally {
    let mut tally = Tally::default();
    tally.run(kind, 0..400, 1);
    tally.assert_faultless();
    assert!(tally.truths[0] >= 40, "too few optimal LPs: {:?}", tally.truths);
    tally
}

#[test]
fn degenerate() {
    agrees(Kind::Degenerate);
}

#[test]
fn rank_deficient() {
    agrees(Kind::RankDeficient);
}

#[test]
fn badly_scaled() {
    assert!(agrees(Kind::BadlyScaled).truths.iter().all(|&count| count >= 20));
}

#[test]
fn wildly_scaled() {
    assert!(agrees(Kind::WildlyScaled).truths.iter().all(|&count| count >= 20));
}

#[test]
fn penalised() {
    agrees(Kind::Penalised);
}

#[test]
fn infeasible() {
    assert!(agrees(Kind::OftenInfeasible).truths[1] >= 100);
}

#[test]
fn unbounded() {
    assert!(agrees(Kind::OftenUnbounded).truths[2] >= 100);
}

#[test]
fn blocks() {
    assert!(agrees(Kind::Blocks).right["DantzigWolfe, no presolve"] >= 100);
}

#[test]
fn partitioning() {
    assert!(agrees(Kind::Partitioning).right["Dca, no presolve"] >= 100);
}

#[test]
#[ignore = "takes minutes"]
fn a_million_cases() {
    let mut tally = Tally::default();
    let mut seeds = (1000..).step_by(2000).map(|first| first..first + 2000);
    while tally.truths.iter().sum::<u64>() < 1_000_000 {
        Kind::ALL.into_iter().zip(&mut seeds).for_each(|(kind, seeds)| tally.run(kind, seeds, 14));
        println!("optimal, infeasible, unbounded so far: {:?}", tally.truths);
    }
    println!("right answers: {:#?}", tally.right);
    println!("faults: {:#?}", tally.faults);
    // At the edge of what 53 bits can hold, a rare error that says so is the right result.
    let is_at_edge = |fault: &str| {
        [Kind::WildlyScaled, Kind::Penalised]
            .iter()
            .any(|kind| fault.starts_with(&format!("no answer: {kind:?}")))
    };
    let refused = tally.faults.extract_if(.., |fault, _| is_at_edge(fault));
    let refused: u64 = refused.map(|(_, found)| found.0).sum();
    assert!(10_000 * refused < tally.right.values().sum(), "{refused} solves gave no answer");
    tally.assert_faultless();
}
