//! The factors against their matrices, on grids and on random patterns.

use std::collections::BTreeSet;

use super::*;
use crate::numerics::random::Random;
use crate::numerics::threads::Threads;

fn graph_of(size: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Graph {
    let mut lists = vec![BTreeSet::new(); size];
    for (one, other) in edges.into_iter().filter(|(one, other)| one != other) {
        lists[one].insert(other as u32);
        lists[other].insert(one as u32);
    }
    let mut graph = Graph::new();
    lists.into_iter().for_each(|list| graph.push(list));
    graph
}

fn cube(side: usize) -> Graph {
    let steps = |at: usize| {
        let inside = move |step: &usize| at / step % side + 1 < side;
        [1, side, side * side].into_iter().filter(inside).map(move |step| (at, at + step))
    };
    graph_of(side.pow(3), (0..side.pow(3)).flat_map(steps))
}

fn scattered(size: usize, edges: usize, random: &mut Random) -> Graph {
    graph_of(size, (0..edges).map(|_| (random.below(size), random.below(size))))
}

fn by_degree(graph: &Graph) -> Ordering {
    Ordering::minimum_degree(graph, &|| false).unwrap()
}

fn dissected(graph: &Graph, threads: usize) -> Ordering {
    Ordering::dissection(graph, &Threads::exactly(Some(threads)), &|| false).unwrap()
}

/// A matrix with a dominant diagonal, of which every third entry is negative.
fn dominant(graph: &Graph, ordering: &Ordering, random: &mut Random) -> LowerTriangle {
    let mut matrix = LowerTriangle::new(graph, ordering);
    matrix.value.fill_with(|| 2.0 * random.unit() - 1.0);
    for (column, &vertex) in ordering.order.iter().enumerate() {
        matrix.signs[column] = if vertex % 3 == 0 { -1.0 } else { 1.0 };
        let size = 1.0 + graph.neighbours(vertex).len() as f64;
        matrix.value[matrix.start[column]] = matrix.signs[column] * size;
    }
    matrix
}

fn factorized(matrix: &LowerTriangle, ordering: &Ordering, threads: usize) -> Cholesky {
    let mut factors = Cholesky::new(Panels::new(matrix, ordering));
    assert!(factors.factorize(matrix, &Threads::exactly(Some(threads)), &|| false));
    factors
}

fn largest_residual(matrix: &LowerTriangle, factors: &Cholesky, wanted: &[f64]) -> f64 {
    let mut solution = wanted.to_vec();
    factors.solve(&mut solution, &Threads::exactly(Some(2)));
    residual_of(matrix, &solution, wanted)
}

fn residual_of(matrix: &LowerTriangle, solution: &[f64], wanted: &[f64]) -> f64 {
    let mut residual = wanted.to_vec();
    for column in 0..wanted.len() {
        for at in matrix.span(column) {
            let row = matrix.index[at] as usize;
            residual[row] -= matrix.value[at] * solution[column];
            if row != column {
                residual[column] -= matrix.value[at] * solution[row];
            }
        }
    }
    residual.iter().map(|it| it.abs()).max_by(f64::total_cmp).unwrap_or(0.0)
}

#[test]
fn solves_are_right_in_either_order() {
    let mut random = Random::new(1);
    for (size, edges) in
        [(1, 0), (7, 0), (30, 40), (400, 300), (400, 900), (900, 9000), (1500, 9000)]
    {
        let graph = scattered(size, edges, &mut random);
        for ordering in [by_degree(&graph), dissected(&graph, 1)] {
            let matrix = dominant(&graph, &ordering, &mut random);
            let wanted: Vec<f64> = (0..size).map(|_| random.unit()).collect();
            let residual = largest_residual(&matrix, &factorized(&matrix, &ordering, 2), &wanted);
            assert!(residual < 1e-12, "{residual} with {size} vertices and {edges} edges");
        }
    }
}

#[test]
fn the_predicted_fill_is_that_of_an_elimination() {
    let graph = scattered(300, 600, &mut Random::new(2));
    for ordering in [by_degree(&graph), dissected(&graph, 1)] {
        let matrix = LowerTriangle::new(&graph, &ordering);
        let rows = |column| matrix.index[matrix.span(column)].iter().copied().collect();
        let mut columns: Vec<BTreeSet<u32>> = (0..graph.len()).map(rows).collect();
        for column in 0..graph.len() {
            assert_eq!(ordering.counts[column] as usize, columns[column].len());
            let below: Vec<u32> = columns[column].iter().copied().skip(1).collect();
            assert_eq!(ordering.parent[column], below.first().copied().unwrap_or(NONE));
            if let Some(&parent) = below.first() {
                columns[parent as usize].extend(below);
            }
        }
    }
}

#[test]
fn dissection_beats_minimum_degree_on_a_cube() {
    let graph = cube(20);
    let ratio = dissected(&graph, 2).multiplications() / by_degree(&graph).multiplications();
    assert!(ratio < 0.8, "{ratio}");
}

#[test]
fn the_factors_and_solutions_have_the_same_bits_on_any_number_of_threads() {
    let graph = cube(20);
    let ordering = dissected(&graph, 1);
    let matrix = dominant(&graph, &ordering, &mut Random::new(3));
    let wanted: Vec<f64> = graph.vertices().map(f64::from).collect();
    let bits = |threads| {
        let (factors, mut solution) = (factorized(&matrix, &ordering, threads), wanted.clone());
        assert!(factors.schedule.stages.len() > 1 && factors.schedule.top.len() > 2);
        factors.solve(&mut solution, &Threads::exactly(Some(threads)));
        assert!(residual_of(&matrix, &solution, &wanted) < 1e-9);
        // What lies above the diagonal of a panel is never read.
        let lower = factors.panels.list.iter().flat_map(|panel| {
            let rows = factors.values[panel.offset..panel.end()].chunks(panel.width);
            rows.enumerate().flat_map(|(at, row)| &row[..row.len().min(at + 1)])
        });
        lower.chain(&solution).map(|it| it.to_bits()).collect::<Vec<_>>()
    };
    let alone = bits(1);
    for threads in [2, 3, 7] {
        assert_eq!(dissected(&graph, threads).order, ordering.order);
        assert!(bits(threads) == alone, "{threads} threads");
    }
}

#[test]
fn a_singular_matrix_solves_what_is_in_its_range() {
    // The rows of a graph's Laplacian add up to zero.
    let graph = cube(6);
    let ordering = by_degree(&graph);
    let mut matrix = LowerTriangle::new(&graph, &ordering);
    matrix.value.fill(-1.0);
    for (column, &vertex) in ordering.order.iter().enumerate() {
        matrix.value[matrix.start[column]] = graph.neighbours(vertex).len() as f64;
    }
    let wanted: Vec<f64> = graph.vertices().map(|at| f64::from(at % 2) - 0.5).collect();
    assert!(largest_residual(&matrix, &factorized(&matrix, &ordering, 1), &wanted) < 1e-11);
}

#[test]
fn a_stop_ends_the_work() {
    let (graph, threads) = (cube(20), Threads::new(Some(1)));
    assert!(Ordering::dissection(&graph, &threads, &|| true).is_none());
    assert!(Ordering::minimum_degree(&graph, &|| true).is_none());
    assert!(Ordering::minimum_fill(&graph, &|| true).is_none());
    let ordering = by_degree(&graph);
    let matrix = dominant(&graph, &ordering, &mut Random::new(4));
    assert!(!Cholesky::new(Panels::new(&matrix, &ordering)).factorize(&matrix, &threads, &|| true));
}

#[test]
fn an_incomplete_factor_trades_accuracy_for_work() {
    let mut random = Random::new(7);
    let graph = scattered(400, 1600, &mut random);
    let mut matrix = dominant(&graph, &by_degree(&graph), &mut random);
    for column in 0..graph.len() {
        matrix.value[matrix.start[column]] *= std::mem::replace(&mut matrix.signs[column], 1.0);
    }
    let (wanted, mut factor) = (vec![1.0; graph.len()], Incomplete::default());
    let [exact, near, rough] = [0.0, 1e-3, 0.1].map(|tolerance| {
        let work = factor.factorize(&matrix, tolerance, u64::MAX, &|| false).unwrap();
        let mut solution = vec![0.0; wanted.len()];
        factor.solve(&wanted, &mut solution);
        (residual_of(&matrix, &solution, &wanted), work)
    });
    assert!(exact.0 < 1e-12 && near.0 < 0.1 && near.0 < rough.0, "{exact:?} {near:?} {rough:?}");
    assert!(exact.1 > 2 * near.1 && near.1 > rough.1, "{exact:?} {near:?} {rough:?}");
    assert_eq!(factor.factorize(&matrix, 0.0, exact.1 / 2, &|| false), None);
    assert_eq!(factor.factorize(&matrix, 0.0, u64::MAX, &|| true), None);
}
