//! Amdahl's law for 64 ranks: only pricing is shared out, and the rounds stay as many.

use crate::job::Measured;

const RANKS: f64 = 64.0;

/// Ten-gigabit Ethernet.
const BYTES_PER_SECOND: f64 = 1.25e9;
const LATENCY: f64 = 20e-6;

/// A round is two broadcasts and two gathers: of a length, then of the bytes.
const COLLECTIVES: f64 = 4.0;

/// Takes the times from a run on one rank, and the bytes from one on `several`.
pub fn print(one: &Measured, several: &Measured) {
    let rest = one.seconds - one.master - one.pricing;
    let pricing = one.pricing * (one.blocks / RANKS).ceil() / one.blocks;
    // Rank 0's own columns do not travel.
    let travelling = |ranks: f64| (ranks - 1.0) / ranks;
    let back = several.bytes_back / several.rounds * travelling(RANKS) / travelling(several.ranks);
    let (out, hops) = (several.bytes_out / several.rounds, RANKS.log2());
    let round = COLLECTIVES * hops * LATENCY + (hops * out + back) / BYTES_PER_SECOND;
    let network = one.rounds * round;
    let total = rest + one.master + pricing + network;

    println!("\n| share of one rank's time | 1 rank, measured | {RANKS} ranks, predicted |");
    println!("| --- | ---: | ---: |");
    for (what, measured, predicted) in [
        ("pricing", one.pricing, pricing),
        ("master", one.master, one.master),
        ("detecting, dealing, gathering, verifying", rest, rest),
        ("network", 0.0, network),
        ("all", one.seconds, total),
    ] {
        let [measured, predicted] = [measured, predicted].map(|time| 100.0 * time / one.seconds);
        println!("| {what} | {measured:.1}% | {predicted:.1}% |");
    }
    let (gain, share) = (one.seconds / total, 100.0 * one.master / total);
    println!(
        "\nPredicted for {RANKS} ranks: {gain:.1} times as fast as one, with {share:.0}% of the \
         time in the master; {out:.0} bytes out and {back:.0} back a round."
    );
}
