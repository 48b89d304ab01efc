//! Finding the scenarios that have one matrix, and forming their teams.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, Mutex};

use rustc_hash::{FxHashMap, FxHasher};

use super::Scenario;
use super::form::{Form, Pattern};
use super::team::{Class, Costs, SharedStart, Team};
use crate::numerics::tolerance::ROUNDED;
use crate::{Problem, Settings};

/// Teams are kept small enough for this many to share the threads, and never have more members than
/// it takes to make the simplex's memory negligible.
const MIN_TEAMS: usize = 32;
const MAX_MEMBERS: usize = 64;

/// A class, with the costs of its first member and the team that is being filled.
struct Entry {
    class: Arc<Class>,
    costs: Arc<[f64]>,
    team: Arc<Mutex<Team>>,
    team_number: usize,
    members: usize,
}

/// Makes scenarios of blocks, which must come in a fixed order.
pub(in crate::methods::decomposition) struct Sharing {
    settings: Settings,
    team_size: usize,
    by_hash: FxHashMap<u64, Vec<Entry>>,
    starts: FxHashMap<u64, Arc<SharedStart>>,
    teams: usize,
}

impl Sharing {
    pub fn new(blocks: usize, settings: &Settings) -> Self {
        let team_size = (blocks / MIN_TEAMS).clamp(1, MAX_MEMBERS);
        Self {
            settings: settings.clone(),
            team_size,
            by_hash: FxHashMap::default(),
            starts: FxHashMap::default(),
            teams: 0,
        }
    }

    /// The `block` as a scenario, or as it is if it is not the dual of one.
    pub fn scenario(&mut self, block: Problem) -> Result<Scenario, Box<Problem>> {
        let (pattern, costs) = Pattern::of(block)?;
        let [shape, whole] = hashes(&pattern);
        let entries = self.by_hash.entry(whole).or_default();
        let place = entries.iter().position(|entry| entry.class.form.pattern == pattern);
        let place = place.unwrap_or_else(|| {
            let (form, start) = (Form::new(pattern), self.starts.entry(shape).or_default().clone());
            entries.push(Entry {
                class: Arc::new(Class { form, settings: self.settings.clone(), start }),
                costs: normalized(&costs).shared,
                team: Arc::default(),
                team_number: 0,
                members: self.team_size,
            });
            entries.len() - 1
        });
        let entry = &mut entries[place];
        if entry.members == self.team_size {
            (entry.team, entry.team_number, entry.members) = (Arc::default(), self.teams, 0);
            self.teams += 1;
        }
        entry.members += 1;
        let mut costs = normalized(&costs);
        let is_same = |(own, first): (&f64, &f64)| (own - first).abs() <= ROUNDED * first.abs();
        if costs.shared.iter().zip(&entry.costs[..]).all(is_same) {
            costs.shared = entry.costs.clone();
        }
        Ok(Scenario {
            class: entry.class.clone(),
            team: entry.team.clone(),
            shape,
            team_number: entry.team_number,
            costs,
            answer: Default::default(),
        })
    }
}

/// `costs` as a multiple of some whose largest is one.
fn normalized(costs: &[f64]) -> Costs {
    let largest = costs.iter().fold(0.0, |largest: f64, cost| largest.max(cost.abs()));
    let factor = if largest.is_normal() { largest } else { 1.0 };
    Costs { shared: costs.iter().map(|cost| cost / factor).collect(), factor }
}

/// Hashes of the scenario's rows and columns, and of those with its entries.
fn hashes(pattern: &Pattern) -> [u64; 2] {
    let (mut shape, mut values) = (FxHasher::default(), FxHasher::default());
    (&pattern.of_columns, &pattern.of_rows).hash(&mut shape);
    for column in 0..pattern.matrix.columns() {
        shape.write_u8(u8::from(pattern.matrix.column_len(column) == 1));
        pattern.matrix.entries(column).for_each(|(row, it)| (row, it.to_bits()).hash(&mut values));
    }
    [shape.finish(), shape.finish() ^ values.finish()]
}
