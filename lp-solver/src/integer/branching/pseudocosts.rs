//! What branching on each column has gained so far.

use crate::integer::domain::{Bound, Side};
use crate::integer::presolve::Postsolve;

/// Each conflict counts this much more than the one before.
const CONFLICT_GROWTH: f64 = 1.02;
/// The weights of conflicts and of closed children in a score. They mostly break ties.
const CONFLICT_WEIGHT: f64 = 1e-2;
const CUTOFF_WEIGHT: f64 = 1e-4;

/// One direction of one column, or all of them together.
#[derive(Clone, Copy, Default)]
struct Record {
    /// The sum of the gains for a unit of movement, and their number.
    gains: f64,
    count: f64,
    cutoffs: f64,
    conflicts: f64,
}

#[derive(Clone)]
pub(in crate::integer) struct Pseudocosts {
    /// By the side of the bound that is set.
    records: Vec<[Record; 2]>,
    total: Record,
    conflict_unit: f64,
}

impl Pseudocosts {
    pub fn new(columns: usize) -> Self {
        let total = Record::default();
        Self { records: vec![[total; 2]; columns], total, conflict_unit: 1.0 }
    }

    /// For the columns that presolve kept. Each mean now counts as one observation.
    pub fn reduced(&self, postsolve: &Postsolve) -> Self {
        let mut records = postsolve.select(&self.records);
        for record in records.as_flattened_mut().iter_mut().filter(|it| it.count > 1.0) {
            let share = 1.0 / record.count;
            *record = Record {
                gains: record.gains * share,
                count: 1.0,
                cutoffs: record.cutoffs * share,
                ..*record
            };
        }
        Self { records, ..*self }
    }

    /// Adds the observations that `later` has made since it was the same as `earlier`.
    pub fn add_news(&mut self, earlier: &Self, later: &Self) {
        let all = self.records.as_flattened_mut().iter_mut().chain([&mut self.total]);
        for (own, (earlier, later)) in all.zip(earlier.all().zip(later.all())) {
            own.gains += later.gains - earlier.gains;
            own.count += later.count - earlier.count;
            own.cutoffs += later.cutoffs - earlier.cutoffs;
        }
    }

    /// Takes the observations of `other`. Conflicts stay, as they tell of the nodes at hand.
    pub fn adopt(&mut self, other: &Self) {
        let all = self.records.as_flattened_mut().iter_mut().chain([&mut self.total]);
        all.zip(other.all())
            .for_each(|(own, it)| *own = Record { conflicts: own.conflicts, ..*it });
    }

    fn all(&self) -> impl Iterator<Item = &Record> {
        self.records.as_flattened().iter().chain([&self.total])
    }

    fn record(&self, bound: Bound) -> &Record {
        &self.records[bound.column()][bound.side as usize]
    }

    fn update(&mut self, bound: Bound, change: impl Fn(&mut Record)) {
        change(&mut self.records[bound.column()][bound.side as usize]);
        change(&mut self.total);
    }

    /// Setting `bound` on a column at `value` has raised the objective by `gain`.
    pub fn note_gain(&mut self, bound: Bound, value: f64, gain: f64) {
        let unit = gain.max(0.0) / (bound.value - value).abs().max(1e-3);
        self.update(bound, |it| (it.gains, it.count) = (it.gains + unit, it.count + 1.0));
    }

    pub fn note_cutoff(&mut self, bound: Bound) {
        self.update(bound, |record| record.cutoffs += 1.0);
    }

    pub fn note_conflict(&mut self, clause: &[Bound]) {
        self.conflict_unit *= CONFLICT_GROWTH;
        let unit = self.conflict_unit;
        clause.iter().for_each(|&bound| self.update(bound, |record| record.conflicts += unit));
        if unit > 1e50 {
            let all = self.records.as_flattened_mut().iter_mut().chain([&mut self.total]);
            all.for_each(|record| record.conflicts /= unit);
            self.conflict_unit = 1.0;
        }
    }

    /// The observations of the direction that has fewer.
    pub fn observations(&self, column: usize) -> f64 {
        let [up, down] = self.records[column].map(|record| record.count + record.cutoffs);
        up.min(down)
    }

    fn mean_gain(&self) -> f64 {
        if self.total.count > 0.0 { self.total.gains / self.total.count } else { 1.0 }
    }

    /// The expected gain of setting `bound` on a column at `value`.
    pub fn gain(&self, bound: Bound, value: f64) -> f64 {
        let record = self.record(bound);
        let unit = if record.count > 0.0 { record.gains / record.count } else { self.mean_gain() };
        unit * (bound.value - value).abs()
    }

    /// The expected gains of rounding a column up and down, by [`Side`].
    pub fn gains(&self, column: usize, value: f64) -> [f64; 2] {
        super::roundings(column, value).map(|bound| self.gain(bound, value))
    }

    /// The merit of branching on a column with these `gains`: their product, and then its part in
    /// conflicts and closed nodes (Achterberg and Berthold).
    pub fn score(&self, column: usize, gains: [f64; 2]) -> f64 {
        let product = |pair: [f64; 2], mean: f64| {
            let [up, down] = pair.map(|it| (it / mean.max(1e-9)).max(1e-4));
            1.0 - 1.0 / (1.0 + up * down)
        };
        let rate = |it: &Record| it.cutoffs / (it.cutoffs + it.count).max(1.0);
        let own = [Side::Lower, Side::Upper].map(|side| &self.records[column][side as usize]);
        let mean_conflicts = self.total.conflicts / self.records.len() as f64;
        product(gains, self.mean_gain())
            + CONFLICT_WEIGHT * product(own.map(|it| it.conflicts), mean_conflicts)
            + CUTOFF_WEIGHT * product(own.map(rate), rate(&self.total))
    }
}
