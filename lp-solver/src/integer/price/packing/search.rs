//! The most profitable choices of items, by depth-first search.

use super::Packing;
use super::conflicts::{self, Conflicts};
use super::table::Table;
use crate::integer::domain::{Bound, Side};
use crate::integer::numbers::floor;
use crate::integer::price::found::{Found, Wanted};
use crate::integer::price::reformulation::lookup;

/// Profits within this share of their sum are a tie. The bound allows for it.
const TIE: f64 = 1e-12;
/// With more knapsack rows than this, only their sum gets a table.
pub(super) const MAX_TABLES: usize = 4;

/// An item that is worth taking, in the order of the search.
#[derive(Clone, Copy)]
struct Candidate {
    item: usize,
    profit: f64,
    rank: f64,
}

/// Space that one search leaves to the next.
#[derive(Default)]
pub(in crate::integer::price) struct Scratch {
    costs: Vec<f64>,
    candidates: Vec<Candidate>,
    places: Vec<usize>,
    tables: Vec<Table>,
    conflicts: Conflicts,
    /// The sum of all profits from each candidate on.
    tails: Vec<f64>,
    /// For each depth, the candidates that no conflict rules out: as a set, and with their bounds.
    open_sets: Vec<u64>,
    open_lists: Vec<(usize, f64)>,
    /// For each depth, the room that is left in each knapsack.
    rooms: Vec<f64>,
}

/// Each `(candidate, copies)`.
type Choice = Vec<(usize, f64)>;

struct Search<'a> {
    packing: &'a Packing,
    space: &'a mut Scratch,
    tables: usize,
    taken: Choice,
    best: Choice,
    /// A choice must beat this to be better than the best.
    target: f64,
    tie: f64,
    work: u64,
    work_limit: u64,
}

impl Packing {
    /// The cheapest point at these `costs`, and others that share no item with it.
    pub fn solve(
        &self,
        costs: &[f64],
        wanted: Wanted,
        work_limit: u64,
        space: &mut Scratch,
    ) -> Found {
        let mut search = Search::new(self, costs, work_limit, space);
        let mut unused = search.all();
        let profit;
        (search.best, profit) = search.descend(&unused);
        search.target = profit + search.tie;
        search.space.open_sets.clone_from(&unused);
        let loosest = search.visit(0, 0.0).max(search.target);
        let is_exact = search.work < search.work_limit;
        let empty: f64 = self.empty.iter().map(|it| search.space.costs[it.0] * it.1).sum();

        let mut found = Found::none(empty - if is_exact { search.target } else { loosest });
        let mut choice = std::mem::take(&mut search.best);
        loop {
            let items = choice.iter().map(|it| (search.space.candidates[it.0].item, it.1));
            found.points.push(self.point(items));
            choice.iter().for_each(|it| unused[it.0 / 64] &= !(1 << (it.0 % 64)));
            if found.points.len() >= wanted.points || choice.is_empty() {
                break;
            }
            choice = search.descend(&unused).0;
        }
        if wanted.has_penalties {
            found.penalties = search.penalties(empty);
        }
        Found { is_exact, work: search.work, ..found }
    }
}

impl<'a> Search<'a> {
    fn new(packing: &'a Packing, costs: &[f64], work_limit: u64, space: &'a mut Scratch) -> Self {
        let Packing { items, knapsacks, followers, .. } = packing;
        space.costs.clear();
        space.costs.extend_from_slice(costs);
        followers.iter().for_each(|&(column, leader)| space.costs[leader] += costs[column]);
        space.candidates.clear();
        for (at, item) in items.iter().enumerate() {
            let profit = -item.step * space.costs[at];
            if profit > 0.0 && item.copies > 0.0 {
                let load = item.weights.last().map_or(0.0, |it| it.1 / knapsacks[it.0].capacity);
                space.candidates.push(Candidate { item: at, profit, rank: profit / (load + 1e-9) });
            }
        }
        space
            .candidates
            .sort_unstable_by(|a, b| b.rank.total_cmp(&a.rank).then(a.item.cmp(&b.item)));
        let (candidates, mut work) = (&space.candidates, 100 + 3 * items.len() as u64);

        space.tails.clear();
        space.tails.resize(candidates.len() + 1, 0.0);
        space.places.clear();
        space.places.resize(items.len(), usize::MAX);
        for (at, it) in candidates.iter().enumerate().rev() {
            space.tails[at] = space.tails[at + 1] + it.profit * items[it.item].copies;
            space.places[it.item] = at;
        }
        space.conflicts.reset(candidates.len());
        for (at, it) in candidates.iter().enumerate() {
            let others = items[it.item].conflicts.iter().map(|&other| space.places[other as usize]);
            work += 40 + 2 * others.len() as u64;
            others
                .filter(|&other| other != usize::MAX)
                .for_each(|other| space.conflicts.add(at, other));
        }
        let first = if knapsacks.len() > MAX_TABLES { knapsacks.len() - 1 } else { 0 };
        space.tables.resize_with(MAX_TABLES, Table::default);
        for (table, knapsack) in space.tables.iter_mut().zip(first..knapsacks.len()) {
            let data = |it: &Candidate| {
                let weight = items[it.item].weights.iter().find(|weight| weight.0 == knapsack);
                [it.profit, weight.map_or(0.0, |it| it.1), items[it.item].copies]
            };
            table.knapsack = knapsack;
            work += table.fill(&knapsacks[knapsack], candidates.iter().map(data));
        }
        space.rooms.clear();
        space.rooms.extend(knapsacks.iter().map(|knapsack| knapsack.capacity));
        let (tables, tie) = (knapsacks.len() - first, TIE * space.tails[0]);
        let (taken, best, work_limit) = (Vec::new(), Vec::new(), work + work_limit);
        Self { packing, space, tables, taken, best, target: 0.0, tie, work, work_limit }
    }

    fn all(&self) -> Vec<u64> {
        let mut set = vec![0; self.space.conflicts.words];
        (0..self.space.candidates.len()).for_each(|at| set[at / 64] |= 1 << (at % 64));
        set
    }

    /// A bound on the profit of the candidates from `first` on, in the rooms that are left.
    #[inline]
    fn bound(&self, first: usize) -> f64 {
        let (Scratch { tables, tails, .. }, rooms) = (&*self.space, self.rooms());
        let bounds = tables[..self.tables].iter().map(|it| it.bound(first, rooms[it.knapsack]));
        bounds.fold(tails[first], f64::min)
    }

    /// The copies of an item that still fit.
    #[inline]
    fn fitting(&self, item: usize) -> f64 {
        let item = &self.packing.items[item];
        let fits = |&(knapsack, weight): &(usize, f64)| floor(self.rooms()[knapsack] / weight);
        item.weights.iter().map(fits).fold(item.copies, f64::min)
    }

    #[inline]
    fn rooms(&self) -> &[f64] {
        &self.space.rooms[self.space.rooms.len() - self.packing.knapsacks.len()..]
    }

    #[inline]
    fn take(&mut self, item: usize, copies: f64) {
        let (rooms, end) = (self.packing.knapsacks.len(), self.space.rooms.len());
        self.space.rooms.extend_from_within(end - rooms..);
        for &(knapsack, weight) in &self.packing.items[item].weights {
            self.space.rooms[end + knapsack] -= weight * copies;
        }
    }

    /// Undoes the last [`take`](Self::take).
    #[inline]
    fn give_back(&mut self) {
        self.space.rooms.truncate(self.space.rooms.len() - self.packing.knapsacks.len());
    }

    /// One pass over the `open` candidates, taking of each what the bounds favour.
    fn descend(&mut self, open: &[u64]) -> (Choice, f64) {
        let (mut open, mut choice, mut total) = (open.to_vec(), Vec::new(), 0.0);
        for at in 0..self.space.candidates.len() {
            let Candidate { item, profit, .. } = self.space.candidates[at];
            let most = if conflicts::contains(&open, at) { self.fitting(item) } else { 0.0 };
            let mut best = (0.0, self.bound(at + 1) - self.tie);
            for copies in (1..=most as u32).rev().map(f64::from) {
                self.take(item, copies);
                let value = copies * profit + self.bound(at + 1);
                self.give_back();
                best = if value > best.1 { (copies, value) } else { best };
                self.work += self.packing.step_work(item);
            }
            if best.0 > 0.0 {
                self.take(item, best.0);
                choice.push((at, best.0));
                total += best.0 * profit;
                open.iter_mut()
                    .zip(self.space.conflicts.of(at))
                    .for_each(|(open, out)| *open &= !out);
            }
        }
        self.space.rooms.truncate(self.packing.knapsacks.len());
        (choice, total)
    }

    /// Extends the choice, whose profit is `value`, by the candidates in the last open set. Returns
    /// a bound on what that can give.
    fn visit(&mut self, first: usize, value: f64) -> f64 {
        if value > self.target {
            self.best.clone_from(&self.taken);
            self.target = value + self.tie;
        }
        let mut loosest = value + self.bound(first);
        if loosest <= self.target {
            return loosest;
        }
        let Scratch { open_sets, open_lists, conflicts, candidates, .. } = &mut *self.space;
        let (words, set, list) =
            (conflicts.words, open_sets.len() - conflicts.words, open_lists.len());
        // Without conflicts all later candidates are open, and need no list.
        let is_listed = conflicts.edges > 0;
        if is_listed {
            let open = conflicts::members(&open_sets[set..]).filter(|&at| at >= first);
            open_lists.extend(open.map(|at| (at, f64::INFINITY)));
        }
        let places = if is_listed { list..open_lists.len() } else { first..candidates.len() };
        self.work += 20 + 2 * places.len() as u64;
        // A few conflicts do little for the bound.
        if is_listed && (self.tables == 0 || conflicts.edges > 4 * candidates.len()) {
            let most =
                |at: usize| candidates[at].profit * self.packing.items[candidates[at].item].copies;
            self.work += conflicts.cover(&mut open_lists[list..], most);
            loosest = loosest.min(value + open_lists.get(list).map_or(0.0, |it| it.1));
        }
        for place in places {
            let (at, cover) =
                if is_listed { self.space.open_lists[place] } else { (place, f64::INFINITY) };
            let Candidate { item, profit, .. } = self.space.candidates[at];
            let most = self.fitting(item) as u32;
            if most == 0 {
                self.work += self.packing.step_work(item) / 2;
                continue;
            }
            if value + cover.min(self.bound(at)) <= self.target || self.work >= self.work_limit {
                break;
            }
            let Scratch { open_sets, conflicts, .. } = &mut *self.space;
            let step_work = self.packing.step_work(item);
            (0..words)
                .for_each(|word| open_sets.push(open_sets[set + word] & !conflicts.of(at)[word]));
            for copies in (1..=most).rev().map(f64::from) {
                self.take(item, copies);
                self.taken.push((at, copies));
                self.visit(at + 1, value + copies * profit);
                self.taken.pop();
                self.give_back();
                self.work += step_work;
            }
            self.space.open_sets.truncate(set + words);
            self.work += step_work;
        }
        self.space.open_lists.truncate(list);
        loosest
    }

    /// For each item, the bound that it leaves, and a cost that no point which has it is below.
    fn penalties(&mut self, empty: f64) -> Vec<(Bound, f64)> {
        let mut penalties = Vec::new();
        for (at, item) in self.packing.items.iter().enumerate().filter(|it| it.1.copies > 0.0) {
            self.take(at, 1.0);
            let least = empty + item.step * self.space.costs[at] - self.bound(0) - self.tie;
            self.give_back();
            let start = lookup(&self.packing.empty, at);
            penalties.push((Bound::new(at, Side::of_least(-item.step), start), least));
        }
        self.work += 20 * penalties.len() as u64;
        penalties
    }
}
