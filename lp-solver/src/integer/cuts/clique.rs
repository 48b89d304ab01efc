//! Of binary literals that exclude each other in pairs, at most one holds.
//!
//! A clique is grown greedily among the fractional literals, and then by those at zero.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Round;
use super::implications::literal;
use crate::integer::domain::{Bound, Side};
use crate::integer::mip::Row;
use crate::numerics::sort::Sort;

const MAX_LITERALS: usize = 2000;
const LEAST_VIOLATION: f64 = 0.01;

struct Vertex<'r> {
    literal: Bound,
    value: f64,
    implied: &'r [Bound],
}

pub(super) fn separate(round: &mut Round<'_>) {
    let view = round.view;
    let is_open = |column| view.is_binary(column) && view.is_fractional(column);
    let vertex = |(literal, implied): (Bound, _)| Vertex {
        literal,
        value: 1.0 - (literal.value - view.values[literal.column()]).abs(),
        implied,
    };
    let mut vertices: Vec<_> =
        round.implications.iter().filter(|it| is_open(it.0.column())).map(vertex).collect();
    vertices.sort_falling(|it| it.value);
    vertices.truncate(MAX_LITERALS);
    let (words, neighbours) = graph(&vertices, round);
    let (mut seen, mut uses) = (FxHashSet::default(), vec![0; vertices.len()]);
    for first in 0..vertices.len() {
        if round.is_spent() || uses[first] > 1 {
            continue;
        }
        let (mut members, mut common) =
            (vec![first], neighbours[first * words..][..words].to_vec());
        while let Some(word) = common.iter().position(|&bits| bits != 0) {
            let next = 64 * word + common[word].trailing_zeros() as usize;
            common.iter_mut().zip(&neighbours[next * words..]).for_each(|(bits, own)| *bits &= own);
            members.push(next);
        }
        round.work += (20 + members.len() * words) as u64;
        members.sort_unstable();
        let weight: f64 = members.iter().map(|&at| vertices[at].value).sum();
        if weight > 1.0 + LEAST_VIOLATION && seen.insert(members.clone()) {
            members.iter().for_each(|&at| uses[at] += 1);
            let members: Vec<_> = members.iter().map(|&at| &vertices[at]).collect();
            let literals = extended(&members, round);
            let entries = literals.iter().map(|it| (it.column(), -it.side.sign()));
            let negated = literals.iter().filter(|it| it.side == Side::Upper).count();
            round.cuts.push(Row::at_most(entries.collect(), 1.0 - negated as f64));
        }
    }
}

/// Whether a bound fixes a binary column. It may date from when the column had more values.
fn is_literal(bound: Bound) -> bool {
    bound == literal(bound.column(), bound.side)
}

/// For each vertex, a bit for each that it excludes, in so many words.
fn graph(vertices: &[Vertex<'_>], round: &mut Round<'_>) -> (usize, Vec<u64>) {
    let (words, mut number) =
        (vertices.len().div_ceil(64), vec![usize::MAX; 2 * round.view.columns]);
    vertices.iter().enumerate().for_each(|(at, vertex)| number[vertex.literal.slot()] = at);
    let mut neighbours = vec![0u64; words * vertices.len()];
    for (at, vertex) in vertices.iter().enumerate() {
        round.work += 2 * vertex.implied.len() as u64;
        let others = vertex
            .implied
            .iter()
            .filter(|it| is_literal(**it))
            .map(|bound| number[bound.slot() ^ 1]);
        for other in others.filter(|&other| other != usize::MAX) {
            neighbours[at * words + other / 64] |= 1 << (other % 64);
            neighbours[other * words + at / 64] |= 1 << (at % 64);
        }
    }
    (words, neighbours)
}

/// The members, and literals that they all exclude and that one packing row has.
fn extended(members: &[&Vertex<'_>], round: &mut Round<'_>) -> Vec<Bound> {
    let (view, mut counts) = (round.view, vec![0u32; 2 * round.view.columns]);
    for bound in members.iter().flat_map(|member| member.implied).filter(|it| is_literal(**it)) {
        counts[bound.slot()] += 1;
        round.work += 2;
    }
    let is_common = |bound: &&Bound| {
        counts[bound.slot()] as usize == members.len() && view.is_binary(bound.column())
    };
    let common: Vec<Bound> =
        members[0].implied.iter().filter(is_common).map(|it| it.negated()).collect();
    let mut groups: FxHashMap<usize, Vec<Bound>> = FxHashMap::default();
    let problem = &view.mip.problem;
    for &literal in common.iter().filter(|literal| literal.side == Side::Lower) {
        let entries = problem.matrix.entries(literal.column());
        for (row, _) in
            entries.filter(|&(row, entry)| entry == 1.0 && problem.row_upper[row] == 1.0)
        {
            groups.entry(row).or_default().push(literal);
            round.work += 10;
        }
    }
    let is_packing = |row: usize| {
        view.rows[row].row.entries.iter().all(|it| it.1 > 0.0 && view.bounds[it.0][0] >= 0.0)
    };
    let largest = groups.into_iter().max_by_key(|(row, group)| (group.len(), *row));
    let more = largest
        .filter(|it| is_packing(it.0))
        .map_or_else(|| common.into_iter().take(1).collect(), |it| it.1);
    members.iter().map(|member| member.literal).chain(more).collect()
}
