//! Half the sum of some rows with whole numbers, rounded down (Caprara and Fischetti).
//!
//! That cuts the point off if the right-hand side is odd, and the slacks and the columns with odd
//! entries add up to less than one. Such sums are found by elimination modulo two (Koster, Zymolka
//! and Kutschka).

use super::Round;
use crate::integer::numbers::INTEGRALITY;
use crate::numerics::sort::Sort;

const MAX_ROWS: usize = 1500;
const MAX_CUTS: usize = 100;
/// The slacks and odd columns of a sum stay below this.
const MAX_WEIGHT: f64 = 0.95;

/// A sum of rows modulo two.
struct Parity {
    /// A bit for each column that is not at a bound, and then one for each row that is in the sum.
    bits: Vec<u64>,
    is_odd: bool,
    slack: f64,
}

fn ones(words: &[u64]) -> impl Iterator<Item = usize> + '_ {
    words.iter().enumerate().flat_map(|(at, &word)| {
        let rests = std::iter::successors(Some(word), |&rest| Some(rest & rest.wrapping_sub(1)));
        rests
            .take_while(|&rest| rest != 0)
            .map(move |rest| 64 * at + rest.trailing_zeros() as usize)
    })
}

pub(super) fn separate(round: &mut Round<'_>) {
    let view = round.view;
    let is_inner = |&column: &usize| view.integer[column] && view.distance(column) > INTEGRALITY;
    let mut inner: Vec<usize> = (0..view.columns).filter(is_inner).collect();
    inner.sort_falling(|&it| view.distance(it));
    let slack = |row: usize| view.distance(view.columns + row);
    let is_usable = |&row: &usize| {
        let has_fraction = || view.rows[row].row.entries.iter().any(|it| view.is_fractional(it.0));
        view.integer[view.columns + row] && slack(row) < MAX_WEIGHT / 2.0 && has_fraction()
    };
    let mut rows: Vec<usize> = (0..view.rows.len()).filter(is_usable).collect();
    rows.sort_rising(|&it| slack(it));
    rows.truncate(MAX_ROWS);
    let (words, mut sums) = (inner.len().div_ceil(64), parities(round, &inner, &rows));
    let (mut is_pivot, mut seen) = (vec![false; sums.len()], rustc_hash::FxHashSet::default());
    for (bit, &column) in inner.iter().enumerate() {
        let has_bit = |sum: &Parity| sum.bits[bit / 64] >> (bit % 64) & 1 == 1;
        round.work += 2 * sums.len() as u64;
        let free = (0..sums.len()).filter(|&at| !is_pivot[at] && has_bit(&sums[at]));
        let Some(pivot) = free.min_by(|&a, &b| sums[a].slack.total_cmp(&sums[b].slack)) else {
            continue;
        };
        if round.is_spent() {
            break;
        }
        if sums[pivot].slack >= view.distance(column) {
            continue;
        }
        is_pivot[pivot] = true;
        let (bits, is_odd, slack) =
            (sums[pivot].bits.clone(), sums[pivot].is_odd, sums[pivot].slack);
        for (_, sum) in sums.iter_mut().enumerate().filter(|(at, sum)| *at != pivot && has_bit(sum))
        {
            sum.bits.iter_mut().zip(&bits).for_each(|(own, other)| *own ^= other);
            (sum.is_odd, sum.slack) = (sum.is_odd ^ is_odd, sum.slack + slack);
            round.work += 5 + bits.len() as u64 / 2;
        }
    }
    sums.retain(|sum| sum.is_odd);
    sums.sort_rising(|sum| ones(&sum.bits[words..]).count());
    for Parity { bits, .. } in &sums {
        let (columns, members) = bits.split_at(words);
        let slacks = ones(members).map(|at| slack(rows[at]));
        let weight: f64 = ones(columns).map(|bit| view.distance(inner[bit])).chain(slacks).sum();
        if weight < MAX_WEIGHT
            && round.cuts.len() < MAX_CUTS
            && !round.is_spent()
            && seen.insert(members)
        {
            round.start_sum();
            for row in ones(members).map(|at| rows[at]) {
                let [below, above] = view.anchors[view.columns + row];
                round.add_to_sum(row, if above.distance <= below.distance { 0.5 } else { -0.5 });
            }
            round.round_sum(1.0, None);
        }
    }
}

/// Each row modulo two, with all variables measured from their nearest bounds.
fn parities(round: &mut Round<'_>, inner: &[usize], rows: &[usize]) -> Vec<Parity> {
    let (view, words) = (round.view, inner.len().div_ceil(64));
    let mut bit_of = vec![usize::MAX; view.columns];
    inner.iter().enumerate().for_each(|(bit, &column)| bit_of[column] = bit);
    let has_odd_bound = |variable: usize| {
        let [below, above] = view.anchors[variable];
        view.bounds[variable][usize::from(above.distance < below.distance)] as i64 & 1 == 1
    };
    let parity = |(at, &row): (usize, &usize)| {
        let (mut bits, entries) =
            (vec![0u64; words + rows.len().div_ceil(64)], &view.rows[row].row.entries);
        bits[words + at / 64] = 1 << (at % 64);
        let mut is_odd = has_odd_bound(view.columns + row);
        for &(column, _) in entries.iter().filter(|entry| entry.1 as i64 & 1 == 1) {
            is_odd ^= has_odd_bound(column);
            if bit_of[column] != usize::MAX {
                bits[bit_of[column] / 64] |= 1 << (bit_of[column] % 64);
            }
        }
        round.work += 50 + 5 * entries.len() as u64;
        Parity { bits, is_odd, slack: view.distance(view.columns + row) }
    };
    rows.iter().enumerate().map(parity).collect()
}
