//! A model as a master and classes of identical blocks, and the patterns of a class.

use rustc_hash::FxHashMap;

use super::canonical_order::{self, colour};
use super::detection::is_counting;
use crate::integer::domain::Domain;
use crate::integer::mip::{Mip, Row};
use crate::methods::generation::merge_entries;
use crate::numerics::sparse::SparseMatrix;
use crate::{BlockCounts, Blocks, Problem};

pub(in crate::integer) struct Reformulation {
    /// The linking rows, with the columns that are in no block.
    pub(super) master: Mip,
    /// The model's column for each of those.
    pub(super) own: Vec<usize>,
    pub(super) classes: Vec<Class>,
    /// Whether a linking row is met by exactly one block, through a binary column.
    pub(super) is_partitioning: Vec<bool>,
    /// The share of the linking rows that partition, pack or cover.
    pub counting_share: f64,
}

/// Blocks that have the same rows, bounds, costs and entries in the linking rows.
pub(super) struct Class {
    pub block: Mip,
    pub rows: Vec<Row>,
    /// The entries in the linking rows, in the order of those.
    pub linking: SparseMatrix,
    /// For each block, the model's column for each of its own.
    pub members: Vec<Vec<usize>>,
}

/// The nonzero `(column, value)` of a block's point, in the order of the columns.
pub(super) type Sparse = Vec<(usize, f64)>;

/// A point of a block, as a column of the master.
pub(super) struct Pattern {
    pub class: usize,
    pub values: Sparse,
    pub cost: f64,
    pub entries: Vec<(usize, f64)>,
    /// A hash of the class and the values.
    pub key: u64,
}

impl Pattern {
    pub fn value(&self, column: usize) -> f64 {
        lookup(&self.values, column)
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.values[..]) + size_of_val(&self.entries[..])
    }
}

/// The value at `index` in a sorted list.
pub(super) fn lookup(entries: &[(usize, f64)], index: usize) -> f64 {
    entries.binary_search_by_key(&index, |it| it.0).map_or(0.0, |at| entries[at].1)
}

impl Reformulation {
    pub fn new(mip: &Mip, blocks: &Blocks) -> Self {
        let rows = mip.rows();
        let mip = &tightened(mip, &rows);
        // The rows and the columns of each block, and last those of the master.
        let mut members = vec![[Vec::new(), Vec::new()]; blocks.count + 1];
        let mut place = vec![0; rows.len()];
        for (axis, of) in [&blocks.of_row, &blocks.of_column].into_iter().enumerate() {
            for (at, block) in of.iter().enumerate() {
                members[block.map_or(blocks.count, |it| it as usize)][axis].push(at);
            }
        }
        let [linking_rows, own] = members.pop().expect("the master is there");
        let master = part_of(mip, &linking_rows, &own, &mut place, |_| true);

        let (mut classes, mut by_hash) = (Vec::<Class>::new(), FxHashMap::default());
        for [rows, columns] in members {
            let class = Class::new(mip, blocks, [rows, columns], &mut place, linking_rows.len());
            let similar: &mut Vec<usize> = by_hash.entry(class.hash()).or_default();
            match similar.iter().find(|&&other| classes[other].is_same(&class)) {
                Some(&other) => classes[other].members.extend(class.members),
                None => {
                    similar.push(classes.len());
                    classes.push(class);
                }
            }
        }
        let linking = || linking_rows.iter().map(|&row| &rows[row]);
        let counting = linking().filter(|row| is_counting(row)).count();
        Self {
            is_partitioning: linking().map(|row| is_partitioning(row, mip, blocks)).collect(),
            counting_share: counting as f64 / linking_rows.len().max(1) as f64,
            master,
            own,
            classes,
        }
    }

    pub fn counts(&self) -> BlockCounts {
        BlockCounts {
            blocks: self.classes.iter().map(|class| class.members.len()).sum(),
            classes: self.classes.len(),
            linking_rows: self.master.problem.rows(),
        }
    }

    pub(super) fn pattern(&self, class: usize, values: Sparse) -> Pattern {
        let Class { block, linking, .. } = &self.classes[class];
        let cost = values.iter().map(|it| block.problem.cost[it.0] * it.1).sum();
        let terms =
            |&(at, value): &(usize, f64)| linking.entries(at).map(move |it| (it.0, it.1 * value));
        let mut entries = values.iter().flat_map(terms).collect();
        merge_entries(&mut entries);
        let key = values.iter().fold(colour(class), |key, it| colour((key, it.0, it.1.to_bits())));
        Pattern { class, values, cost, entries, key }
    }
}

impl Class {
    /// `place` has the number of each linking row, and is scratch space for the others.
    fn new(
        mip: &Mip,
        blocks: &Blocks,
        [rows, columns]: [Vec<usize>; 2],
        place: &mut [usize],
        linking_rows: usize,
    ) -> Self {
        let is_own = |row: usize| blocks.of_row[row].is_some();
        let linking_of = |column: usize, place: &[usize]| {
            let entries = mip.problem.matrix.entries(column).filter(|it| !is_own(it.0));
            let mut entries = entries.map(|(row, entry)| (place[row], entry)).collect();
            merge_entries(&mut entries);
            entries
        };
        let first_colour = |&column: &usize| {
            let (lower, upper) = mip.bounds(column);
            let data = [mip.problem.cost[column], lower, upper].map(|it| (it + 0.0).to_bits());
            let first = colour((data, mip.integer[column]));
            linking_of(column, place)
                .iter()
                .fold(first, |all, it| colour((all, it.0, it.1.to_bits())))
        };
        let colours = columns.iter().map(first_colour).collect();
        let written = part_of(mip, &rows, &columns, place, is_own);
        let (row_order, column_order) = canonical_order::of(&written.problem, colours);
        let rows: Vec<usize> = row_order.into_iter().map(|at| rows[at]).collect();
        let columns: Vec<usize> = column_order.into_iter().map(|at| columns[at]).collect();
        let block = part_of(mip, &rows, &columns, place, is_own);
        let block = Mip { problem: Problem { offset: 0.0, ..block.problem }, ..block };
        let mut linking = SparseMatrix::new(linking_rows);
        columns.iter().for_each(|&column| linking.push_column(linking_of(column, place)));
        Self { rows: block.rows(), block, linking, members: vec![columns] }
    }

    fn hash(&self) -> u64 {
        let Problem { cost, matrix, row_upper, .. } = &self.block.problem;
        let entries =
            (0..cost.len()).flat_map(|at| matrix.entries(at).chain(self.linking.entries(at)));
        let numbers = cost.iter().chain(row_upper).map(|&it| (0, it)).chain(entries);
        numbers.fold(0, |all, it| colour((all, it.0, (it.1 + 0.0).to_bits())))
    }

    fn is_same(&self, other: &Self) -> bool {
        (&self.block.problem, &self.block.integer, &self.linking)
            == (&other.block.problem, &other.block.integer, &other.linking)
    }
}

/// `mip` with the bounds that its rows imply for its integer columns.
fn tightened(mip: &Mip, rows: &[Row]) -> Mip {
    let (mut domain, mut tighter) = (Domain::new(mip, rows), mip.clone());
    if domain.propagate() {
        for column in mip.integer_columns() {
            let [lower, upper] = domain.bounds(column);
            tighter.set_bounds(column, lower, upper);
        }
    }
    tighter
}

/// These `rows` and `columns` of `mip`, with the entries in rows that `is_kept`. Writes the new
/// number of each row to `place`.
fn part_of(
    mip: &Mip,
    rows: &[usize],
    columns: &[usize],
    place: &mut [usize],
    is_kept: impl Fn(usize) -> bool,
) -> Mip {
    let (whole, mut part) = (&mip.problem, Problem::default());
    part.offset = whole.offset;
    rows.iter()
        .for_each(|&row| place[row] = part.add_row(whole.row_lower[row], whole.row_upper[row]));
    for &column in columns {
        let entries = whole.matrix.entries(column).filter(|it| is_kept(it.0));
        let mut entries = entries.map(|(row, entry)| (place[row], entry)).collect();
        merge_entries(&mut entries);
        let (lower, upper) = mip.bounds(column);
        part.add_column(whole.cost[column], lower, upper, entries);
    }
    Mip::new(part, columns.iter().map(|&column| mip.integer[column]).collect())
}

fn is_partitioning(row: &Row, mip: &Mip, blocks: &Blocks) -> bool {
    let is_choice = |&(at, entry): &(usize, f64)| {
        entry == 1.0 && mip.integer[at] && mip.bounds(at).0 >= 0.0 && blocks.of_column[at].is_some()
    };
    let mut touched: Vec<_> = row.entries.iter().map(|entry| blocks.of_column[entry.0]).collect();
    touched.sort_unstable();
    (row.lower, row.upper) == (1.0, 1.0)
        && row.entries.iter().all(is_choice)
        && touched.windows(2).all(|pair| pair[0] != pair[1])
}
