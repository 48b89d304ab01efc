//! Making cuts safe, keeping those that are not in the LP, and choosing some for it.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::integer::domain::Side;
use crate::integer::lp::SharedRow;
use crate::integer::mip::Row;
use crate::integer::numbers::{HUGE, SUM_ERROR, common_step, floor};
use crate::integer::search::Search;
use crate::numerics::sort::Sort;

/// An entry below this share of the largest is replaced by its column's bound.
const SMALLEST_ENTRY: f64 = 1e-6;
/// A cut has at most this many entries, and this share of the columns more.
const SHORT_CUT: f64 = 100.0;
const DENSITY: f64 = 0.02;
/// A cut of integer columns is scaled to whole entries if none is then larger.
const LARGEST_WHOLE: f64 = 1000.0;
/// A cut must be this far from the point, and this share as far as the best.
const LEAST_EFFICACY: f64 = 1e-5;
const EFFICACY_SHARE: f64 = 0.01;
/// One selection adds at most this many entries, and half as many as the matrix has.
const ROUND_ENTRIES: usize = 1000;
/// A cut is passed over if its cosine with a better one is above this.
const MAX_PARALLELISM: f64 = 0.7;
/// A cut is dropped once it has not been chosen in so many selections.
const MAX_AGE: u32 = 30;
const MAX_CUTS: usize = 5000;

#[derive(Clone)]
struct Cut {
    shared: Arc<SharedRow>,
    norm: f64,
    hash: u64,
    age: u32,
}

#[derive(Clone, Default)]
pub(in crate::integer) struct Pool {
    cuts: Vec<Cut>,
    hashes: FxHashSet<u64>,
}

impl Pool {
    /// Takes in a row that is at most its upper side, unless it is dense or badly scaled. Returns its
    /// number.
    pub(super) fn add(
        &mut self,
        cut: Row,
        source: &str,
        search: &mut Search<'_, '_>,
    ) -> Option<u64> {
        search.monitor.work += 100 + 30 * cut.entries.len() as u64;
        let cut = cleaned(cut, search)?;
        search.witness().iter().for_each(|witness| witness.check_row(&cut, source));
        let shared = search.lp.share(cut, true);
        let number = shared.cut;
        self.insert(shared);
        number
    }

    /// Keeps cuts that have left the LP.
    pub fn take_back(&mut self, cuts: Vec<Arc<SharedRow>>) {
        cuts.into_iter().for_each(|cut| self.insert(cut));
    }

    pub(super) fn take_all(&mut self) -> Vec<Arc<SharedRow>> {
        std::mem::take(self).cuts.into_iter().map(|cut| cut.shared).collect()
    }

    fn insert(&mut self, shared: Arc<SharedRow>) {
        let Row { upper, ref entries, .. } = shared.row;
        let norm = entries.iter().map(|entry| entry.1 * entry.1).sum::<f64>().sqrt();
        let digits = |value: f64| ((value / norm) as f32).to_bits();
        let hashes = entries.iter().map(|it| FxBuildHasher.hash_one((it.0 as u32, digits(it.1))));
        let hash = hashes.fold(u64::from(digits(upper)), |sum, it| sum.wrapping_add(it ^ it >> 29));
        if self.hashes.insert(hash) {
            self.cuts.push(Cut { shared, norm, hash, age: 0 });
        }
    }

    /// Moves the most violated cuts that differ enough into the LP, and returns their numbers.
    pub(super) fn select(&mut self, search: &mut Search<'_, '_>) -> Vec<u64> {
        let (values, mut violated) = (&search.lp.values, Vec::new());
        for (at, cut) in self.cuts.iter_mut().enumerate() {
            let activity: f64 = cut.shared.row.entries.iter().map(|it| it.1 * values[it.0]).sum();
            search.monitor.work += 5 + 3 * cut.shared.row.entries.len() as u64;
            cut.age += 1;
            let violation = activity - cut.shared.row.upper;
            if violation > (LEAST_EFFICACY * cut.norm).max(1e-5) {
                violated.push((violation / cut.norm, at));
            }
        }
        violated.sort_falling(|it| it.0);
        let chosen = self.orthogonal(&violated, search);
        let rows: Vec<_> = chosen.iter().map(|&at| Arc::clone(&self.cuts[at].shared)).collect();
        let numbers = rows.iter().filter_map(|row| row.cut).collect();
        search.lp.add_rows(rows);
        chosen.iter().for_each(|&at| self.cuts[at].age = u32::MAX);
        let oldest = if self.cuts.len() > MAX_CUTS { MAX_AGE / 10 } else { MAX_AGE };
        self.cuts
            .extract_if(.., |cut| cut.age > oldest)
            .for_each(|cut| _ = self.hashes.remove(&cut.hash));
        numbers
    }

    /// The `ranked` cuts that are not nearly parallel to a better one, up to a number of entries.
    fn orthogonal(&self, ranked: &[(f64, usize)], search: &mut Search<'_, '_>) -> Vec<usize> {
        let problem = &search.mip.problem;
        let mut room = ROUND_ENTRIES + problem.matrix.nonzeros() / 2;
        // For each column, its entries in the chosen cuts, as a list that is linked backwards.
        let (mut heads, mut links) =
            (vec![usize::MAX; problem.columns()], Vec::<(usize, f64, usize)>::new());
        let (mut chosen, mut cosines) = (Vec::new(), Vec::new());
        for &(score, at) in ranked {
            let Cut { shared, norm, .. } = &self.cuts[at];
            let entries = &shared.row.entries;
            if entries.len() > room || score < EFFICACY_SHARE * ranked[0].0 {
                continue;
            }
            cosines.clear();
            cosines.resize(chosen.len(), 0.0);
            for &(column, entry) in entries {
                let mut link = heads[column];
                while let Some(&(other, value, next)) = links.get(link) {
                    cosines[other] += entry * value;
                    link = next;
                    search.monitor.work += 2;
                }
            }
            if cosines.iter().all(|&cosine| cosine <= MAX_PARALLELISM * norm) {
                for &(column, entry) in entries {
                    links.push((chosen.len(), entry / norm, heads[column]));
                    heads[column] = links.len() - 1;
                }
                room -= entries.len();
                chosen.push(at);
            }
        }
        chosen
    }
}

/// The cut without fixed columns and tiny entries, tightened, and scaled.
fn cleaned(Row { mut entries, mut upper, .. }: Row, search: &Search<'_, '_>) -> Option<Row> {
    let (bounds, integer) = (|column| search.domain.global_bounds(column), &search.mip.integer);
    let largest =
        |entries: &[(usize, f64)]| entries.iter().fold(0f64, |most, it| most.max(it.1.abs()));
    let greatest =
        |&(column, entry): &(usize, f64)| entry * bounds(column)[Side::of_least(-entry) as usize];
    let (most, size) =
        entries.iter().map(greatest).fold((0.0, 0.0), |sum, it| (sum.0 + it, sum.1 + it.abs()));
    let excess = most - upper + SUM_ERROR * size;
    if size < HUGE / 1e3 && excess > 1e-6 {
        for term in entries.iter_mut().filter(|it| integer[it.0] && it.1.abs() > excess * 1.000001)
        {
            let smaller = (term.0, excess.copysign(term.1));
            upper += greatest(&smaller) - greatest(term) + SUM_ERROR * greatest(term).abs();
            *term = smaller;
        }
    }
    let smallest = SMALLEST_ENTRY * largest(&entries);
    entries.retain(|&(column, entry)| {
        let bounds = bounds(column);
        let is_kept = bounds[0] < bounds[1] && entry.abs() >= smallest;
        if !is_kept {
            let least = entry * bounds[Side::of_least(entry) as usize];
            upper += SUM_ERROR * least.abs() - least;
        }
        is_kept
    });
    let is_moderate = upper.abs() < HUGE / 1e3 * largest(&entries);
    let longest = SHORT_CUT + DENSITY * integer.len() as f64;
    if entries.is_empty() || entries.len() as f64 > longest || !is_moderate {
        return None;
    }
    let is_pure = entries.iter().all(|entry| integer[entry.0]);
    match is_pure.then(|| common_step(entries.iter().map(|it| it.1), LARGEST_WHOLE)).flatten() {
        Some(step) => {
            entries.iter_mut().for_each(|entry| entry.1 = (entry.1 / step).round());
            upper = floor(upper / step + 1e-4);
        }
        None => {
            // A power of two, so that no digit changes.
            let scale = 1.0 / f64::from_bits(largest(&entries).to_bits() & (0x7ff << 52));
            entries.iter_mut().for_each(|entry| entry.1 *= scale);
            upper *= scale;
        }
    }
    Some(Row::at_most(entries, upper))
}
