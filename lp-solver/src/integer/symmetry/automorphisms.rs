//! The search for permutations, by individualising and refining (McKay).
//!
//! One path singles out a vertex of a cell at each level, until all cells have one member. From the
//! deepest level up, the other members of each cell are then tried in that vertex's place. A second
//! path with the same traces pairs up all vertices, and the pairing is checked on the problem.

use super::partition::{Partition, bits, column_colour, row_colour};
use crate::integer::mip::Mip;

/// One member of a cell may take this part of all the work.
const MEMBER_PART: u64 = 8;

/// A column, and those that it can be taken to while the leaders before it stay.
pub(super) struct Level {
    pub leader: usize,
    /// Without the leader.
    pub orbit: Vec<usize>,
    /// So many of the generators, from the first on, leave the earlier leaders in place.
    pub generators: usize,
}

/// Some of the symmetry of a problem, and all of it if the work sufficed.
#[derive(Default)]
pub(super) struct Group {
    /// Each is the list of the columns that it moves, with their images.
    pub generators: Vec<Vec<(usize, usize)>>,
    /// Those of integer columns with an orbit.
    pub levels: Vec<Level>,
    pub work: u64,
}

/// A level of the first path.
struct Choice {
    cell: usize,
    vertex: u32,
    /// The partition before it.
    mark: usize,
    trace: u64,
}

struct Finder<'a> {
    mip: &'a Mip,
    partition: Partition,
    path: Vec<Choice>,
    /// The order of the vertices at the end of that path.
    leaf: Vec<u32>,
}

impl Group {
    pub fn of(mip: &Mip, work_limit: u64) -> Self {
        let mut finder =
            Finder { mip, partition: Partition::new(mip), path: Vec::new(), leaf: Vec::new() };
        let mut group = Self::default();
        if finder.take_first_path(work_limit / 2) {
            finder.find(&mut group, work_limit);
        }
        Self { work: finder.partition.work, ..group }
    }
}

impl Finder<'_> {
    /// False if no integer column has its like, or the work ran out.
    fn take_first_path(&mut self, work_limit: u64) -> bool {
        while let Some(cell) = self.best_integer_cell() {
            self.descend(cell);
            if self.partition.work > work_limit {
                return false;
            }
        }
        let (mut cell, count) = (0, self.partition.order.len());
        while cell < count && !self.path.is_empty() && self.partition.work <= work_limit {
            if self.partition.cell(cell).len() > 1 { self.descend(cell) } else { cell += 1 }
        }
        self.leaf.clone_from(&self.partition.order);
        cell == count
    }

    /// The largest cell, and of those the one whose columns weigh most in their rows.
    fn best_integer_cell(&mut self) -> Option<usize> {
        let (Self { mip, partition, .. }, mut start) = (self, 0);
        let mut best: Option<((usize, f64), usize)> = None;
        while start < mip.integer.len() {
            let (column, size) = (partition.order[start] as usize, partition.cell(start).len());
            partition.work += 3;
            if size > 1 && mip.integer[column] && best.is_none_or(|best| size >= best.0.0) {
                let entries = mip.problem.matrix.entries(column);
                partition.work += entries.len() as u64;
                let merit = (size, entries.map(|entry| entry.1.abs()).sum());
                best = best.filter(|best| best.0 >= merit).or(Some((merit, start)));
            }
            start += size;
        }
        best.map(|best| best.1)
    }

    fn descend(&mut self, cell: usize) {
        let (vertex, mark) = (self.partition.cell(cell)[0], self.partition.mark());
        let trace = self.partition.individualize(vertex);
        self.path.push(Choice { cell, vertex, mark, trace });
    }

    fn find(&mut self, group: &mut Group, work_limit: u64) {
        let mut orbits = Orbits((0..self.mip.integer.len()).collect());
        for depth in (0..self.path.len()).rev() {
            let Choice { cell, vertex, mark, .. } = self.path[depth];
            self.partition.undo(mark);
            let leader = vertex as usize;
            if self.mip.integer.get(leader) != Some(&true) {
                continue;
            }
            let mut members: Vec<usize> =
                self.partition.cell(cell).iter().map(|&it| it as usize).collect();
            let mut failed = Vec::new();
            for &other in &members {
                if self.partition.work > work_limit {
                    break;
                }
                let root = orbits.root(other);
                self.partition.work += 5 + 3 * failed.len() as u64;
                if root == orbits.root(leader) || failed.iter().any(|&it| orbits.root(it) == root) {
                    continue;
                }
                let limit = self.partition.work + work_limit / MEMBER_PART;
                let found = self.second_path(depth, other as u32, limit);
                self.partition.undo(mark);
                failed.extend(found.is_none().then_some(other));
                found.iter().flatten().for_each(|&(from, to)| orbits.join(from, to));
                group.generators.extend(found);
            }
            members.retain(|&other| other != leader && orbits.root(other) == orbits.root(leader));
            if !members.is_empty() {
                members.sort_unstable();
                let generators = group.generators.len();
                group.levels.push(Level { leader, orbit: members, generators });
            }
        }
        group.levels.reverse();
    }

    /// A permutation that keeps the vertices before `depth`, and takes the one at it to `image`.
    fn second_path(&mut self, depth: usize, image: u32, limit: u64) -> Option<Vec<(usize, usize)>> {
        // For each level, the partition before it and the vertices that are left to try.
        let mut untried = vec![(self.partition.mark(), vec![image])];
        while self.partition.work <= limit {
            let level = depth + untried.len().checked_sub(1)?;
            let (mark, vertices) = untried.last_mut()?;
            self.partition.undo(*mark);
            let Some(vertex) = vertices.pop() else {
                untried.pop();
                continue;
            };
            let next_mark = self.path.get(level + 1).map(|next| next.mark);
            if self.partition.individualize(vertex) != self.path[level].trace
                || next_mark.is_some_and(|mark| mark != self.partition.mark())
            {
                continue;
            }
            if let Some(next) = self.path.get(level + 1) {
                // The first path's own vertex goes first, so that few columns move.
                let mut vertices = self.partition.cell(next.cell).to_vec();
                let (own, last) =
                    (vertices.iter().position(|&it| it == next.vertex), vertices.len() - 1);
                vertices.swap(own.unwrap_or(last), last);
                self.partition.work += vertices.len() as u64;
                untried.push((self.partition.mark(), vertices));
            } else if let Some(moves) = self.checked_pairing() {
                // Equal traces are only equal hashes, so this is not taken on trust.
                let keeps = |it: &Choice| {
                    moves.binary_search_by_key(&(it.vertex as usize), |it| it.0).is_err()
                };
                return self.path[..depth].iter().all(keeps).then_some(moves);
            }
        }
        None
    }

    /// The moves that take the first leaf to the present one, if they map the problem to itself.
    fn checked_pairing(&mut self) -> Option<Vec<(usize, usize)>> {
        let (mip, columns) = (self.mip, self.mip.integer.len());
        let mut images = vec![0; self.leaf.len()];
        self.leaf
            .iter()
            .zip(&self.partition.order)
            .for_each(|(&from, &to)| images[from as usize] = to as usize);
        self.partition.work += 4 * (images.len() + mip.problem.matrix.nonzeros()) as u64;
        let (of_columns, of_rows) = images.split_at(columns);
        let keeps_row = |(row, &image): (usize, &usize)| {
            row_colour(mip, row) == row_colour(mip, image - columns)
        };
        // The image of each row's entry in the column at hand.
        let mut expected = vec![(usize::MAX, 0); of_rows.len()];
        let mut keeps_column = |(column, &image): (usize, &usize)| {
            let (own, mut others) =
                (mip.problem.matrix.entries(column), mip.problem.matrix.entries(image));
            let is_alike = own.len() == others.len()
                && column_colour(mip, column) == column_colour(mip, image);
            own.for_each(|(row, entry)| expected[of_rows[row] - columns] = (column, bits(entry)));
            is_alike && others.all(|(row, entry)| expected[row] == (column, bits(entry)))
        };
        let is_symmetry = of_rows.iter().enumerate().all(keeps_row)
            && of_columns.iter().enumerate().all(&mut keeps_column);
        is_symmetry
            .then(|| of_columns.iter().copied().enumerate().filter(|it| it.0 != it.1).collect())
    }
}

/// The columns that the generators so far take to each other, as a parent for each.
struct Orbits(Vec<usize>);

impl Orbits {
    fn root(&mut self, mut column: usize) -> usize {
        while self.0[column] != column {
            self.0[column] = self.0[self.0[column]];
            column = self.0[column];
        }
        column
    }

    fn join(&mut self, one: usize, other: usize) {
        let (one, other) = (self.root(one), self.root(other));
        self.0[one] = other;
    }
}
