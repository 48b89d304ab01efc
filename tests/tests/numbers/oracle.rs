//! Every method against the exact solver, on random LPs.
//!
//! The long runs are `cargo test --release -p lp-tests --test numbers -- --ignored --nocapture`.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::ops::Range;

use lp_model::format::Format;
use lp_model::{Method, Options};

use crate::evidence::{Case, Finding, judge};
use crate::exact::Truth;
use crate::random::{self, Kind};
use crate::two_stage::{self, Scenarios};
use crate::user_data::{self, Source};
use crate::ways;

/// A kind of random LP.
trait Family: Copy + Debug {
    fn case(self, seed: u64) -> Case;
}

impl Family for Kind {
    fn case(self, seed: u64) -> Case {
        random::case(self, seed)
    }
}

impl Family for Source {
    fn case(self, seed: u64) -> Case {
        user_data::case(self, seed)
    }
}

impl Family for Scenarios {
    fn case(self, seed: u64) -> Case {
        two_stage::case(self, seed)
    }
}

#[derive(Default)]
struct Results {
    /// How many LPs were optimal, infeasible and unbounded.
    truths: [u64; 3],
    /// The right answers of each way.
    right: BTreeMap<String, u64>,
    /// For each kind of fault, how often it came, and the length of its shortest example.
    faults: BTreeMap<String, (u64, usize)>,
}

impl Results {
    /// Solves each LP in one of every `stride` ways, which take turns.
    fn run(&mut self, kind: impl Family, seeds: Range<u64>, stride: usize) {
        let ways = ways::all();
        for seed in seeds {
            let case = kind.case(seed);
            match case.truths[0] {
                Truth::Optimal(_) => self.truths[0] += 1,
                Truth::Infeasible => self.truths[1] += 1,
                Truth::Unbounded => self.truths[2] += 1,
            }
            for way in ways.iter().skip(seed as usize % stride).step_by(stride) {
                let (fault, why) = match judge(&case, way) {
                    Finding::Right => {
                        *self.right.entry(way.name.clone()).or_default() += 1;
                        continue;
                    }
                    Finding::Declined => continue,
                    Finding::NoAnswer(why) => ("no answer", why),
                    Finding::Wrong(why) => ("WRONG ANSWER", why),
                };
                let mut text = format!("seed {seed}: {why}\n").into_bytes();
                case.model.write_to(&mut text, Format::Lp).unwrap();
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

fn agrees(kind: Kind) -> Results {
    agrees_in_turns(kind, 1)
}

fn agrees_in_turns(kind: impl Family, stride: usize) -> Results {
    let mut results = Results::default();
    results.run(kind, 0..400, stride);
    results.assert_faultless();
    assert!(results.truths[0] >= 40, "too few optimal LPs: {:?}", results.truths);
    results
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
fn two_stages() {
    for kind in Scenarios::ALL {
        let results = agrees_in_turns(kind, 3);
        assert!(results.truths.iter().all(|&count| count >= 20), "{:?}", results.truths);
        assert!(results.right["Benders, as written"] >= 80, "{:?}", results.right);
    }
}

/// The simplex finishes a solve that Benders gets wrong, which would hide a fault from `two_stages`.
#[test]
fn benders_seldom_needs_the_simplex() {
    let options = Options::default().method(Method::Benders).threads(1);
    let cases = Scenarios::ALL.into_iter().flat_map(|kind| (0..250).map(move |it| kind.case(it)));
    let reason = |case: Case| match case.model.solve_with(&options) {
        Ok(solution) => Some(solution.reason().to_owned()),
        Err(error) => error.statistics().map(|work| work.reason.clone()),
    };
    let reasons: Vec<_> = cases.filter_map(reason).collect();
    let helped: Vec<_> =
        reasons.iter().filter(|it| it.contains("removed rounding errors")).collect();
    assert!(reasons.len() >= 800 && helped.len() <= 5, "of {}: {helped:#?}", reasons.len());
}

#[test]
fn partitioning() {
    assert!(agrees(Kind::Partitioning).right["Dca, no presolve"] >= 100);
}

#[test]
fn a_common_offset() {
    assert!(agrees_in_turns(Source::Offset, 3).truths[1] >= 10);
}

#[test]
fn windows_in_timestamps() {
    assert!(agrees_in_turns(Source::Windows, 3).truths[1] >= 40);
}

#[test]
fn windows_that_were_computed() {
    agrees_in_turns(Source::ComputedWindows, 3);
}

#[test]
fn budgets_to_the_cent() {
    assert!(agrees_in_turns(Source::Budgets, 3).truths[1] >= 40);
}

#[test]
fn fits_on_large_abscissas() {
    assert!(agrees_in_turns(Source::Fits, 3).truths[1] >= 10);
}

#[test]
fn big_m_rows() {
    assert!(agrees_in_turns(Source::BigM, 3).truths[1] >= 10);
}

#[test]
fn sines_and_cosines() {
    assert!(agrees_in_turns(Source::Trigonometry, 3).truths[2] >= 10);
}

#[test]
fn a_pinned_objective() {
    agrees_in_turns(Source::Pinned, 3);
}

#[test]
fn a_penalty_of_1e14() {
    assert!(agrees_in_turns(Source::HugePenalty, 3).truths[2] >= 10);
}

/// A spare cent beside 1e11, a contradiction of 1e-7 in coordinates, a rounded side that looks typed,
/// a switch at 1e-13, and noise on timestamps in the bound of a stopped solve. Each is rarer than one in 10,000.
#[test]
fn rare_cases_from_the_long_run() {
    let mut results = Results::default();
    let cases: [(Source, &[u64]); 5] = [
        (Source::Budgets, &[8797, 97074, 115_515, 133_235]),
        (Source::Offset, &[56496, 362_839]),
        (Source::Pinned, &[34675, 124_732]),
        (Source::BigM, &[947_935, 1_830_227]),
        (Source::Windows, &[237_541, 238_255]),
    ];
    for (source, seeds) in cases {
        seeds.iter().for_each(|&seed| results.run(source, seed..seed + 1, 1));
    }
    results.assert_faultless();
}

/// Solves `count` LPs of the `families` in turn, each in one of every `stride` ways.
fn long_run(families: &[impl Family], count: u64, stride: usize) {
    let mut results = Results::default();
    let mut seeds = (1000..).step_by(2000).map(|first| first..first + 2000);
    while results.truths.iter().sum::<u64>() < count {
        for (&family, seeds) in families.iter().zip(&mut seeds) {
            results.run(family, seeds, stride);
        }
        println!("optimal, infeasible, unbounded so far: {:?}", results.truths);
    }
    let right: u64 = results.right.values().sum();
    println!("{right} right answers; faults: {:#?}", results.faults);
    let refused = results.faults.extract_if(.., |fault, _| fault.starts_with("no answer"));
    let refused: u64 = refused.map(|(_, found)| found.0).sum();
    assert!(1_000_000 * refused < right, "{refused} solves gave no answer");
    results.assert_faultless();
}

#[test]
#[ignore = "takes minutes"]
fn a_million_lps_that_trouble_a_simplex() {
    long_run(&Kind::ALL, 1_000_000, 17);
}

#[test]
#[ignore = "takes minutes"]
fn many_lps_of_two_stages() {
    long_run(&Scenarios::ALL, 200_000, 7);
}

#[test]
#[ignore = "takes minutes"]
fn two_million_lps_on_users_data() {
    long_run(&Source::ALL, 2_000_000, 17);
}
