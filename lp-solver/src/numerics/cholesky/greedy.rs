//! Orders that always eliminate the vertex with the least score.

use feral_ordering_core::CscPattern;
use feral_ordering_core::quotient_graph::{
    self as quotient, Metric, MinDegree, MinFill, Workspace, WorkspaceOptions,
};

use super::{DENSE_DEGREE, Graph};

/// A larger graph overflows the indices of minimum degree, and its factor fits in no order.
const MAX_EDGES: usize = 1 << 29;

/// The limits are looked at after this many eliminations.
const PIVOTS_PER_CHECK: usize = 64;

#[derive(Clone, Copy)]
pub(super) enum Score {
    /// A bound on the vertex's neighbours.
    Degree,
    /// An estimate of the edges that its elimination adds.
    Fill,
}

/// The vertices in that order. `None` if `must_stop` ends the search.
pub(super) fn order(graph: &Graph, score: Score, must_stop: &dyn Fn() -> bool) -> Option<Vec<u32>> {
    let natural = || Some(graph.vertices().collect());
    let Some(mut work) = workspace(graph, score) else { return natural() };
    let (select, create, finalize): (fn(&mut _) -> _, fn(&mut _, _) -> _, Finalize) = match score {
        Score::Degree => {
            (quotient::select_pivot, quotient::create_element, quotient::finalize_step)
        }
        Score::Fill => {
            (quotient::select_pivot_amf, quotient::create_element_amf, quotient::finalize_step_amf)
        }
    };
    for pivots in 1usize.. {
        let Some(pivot) = (work.nel < work.n).then(|| select(&mut work)).flatten() else { break };
        let elements = work.elen[pivot];
        let Ok((first, last, size, degree)) = create(&mut work, pivot) else { return natural() };
        finalize(&mut work, pivot, first, last, size, degree, elements, true);
        if pivots.is_multiple_of(PIVOTS_PER_CHECK) && must_stop() {
            return None;
        }
    }
    Some(quotient::finalize_permutation(&mut work).into_iter().map(|it| it as u32).collect())
}

/// The step that updates the scores of a pivot's neighbours.
type Finalize =
    fn(&mut Workspace, usize, usize, usize, i32, usize, i32, bool) -> quotient::StepFlops;

/// The quotient graph before any elimination. `None` if every order is as good as any other.
fn workspace(graph: &Graph, score: Score) -> Option<Workspace> {
    if graph.edges() == 0 || graph.edges() > MAX_EDGES {
        return None;
    }
    // The ordering takes sorted lists, which a transposition gives.
    let mut start = vec![0; graph.len() + 1];
    graph.vertices().for_each(|it| start[it as usize + 1] = graph.span(it).end as i32);
    let (mut next, mut rows) = (start.clone(), vec![0; 2 * graph.edges()]);
    for vertex in graph.vertices() {
        for &other in graph.neighbours(vertex) {
            rows[next[other as usize] as usize] = vertex as i32;
            next[other as usize] += 1;
        }
    }
    let pattern = CscPattern::new(graph.len(), &start, &rows).expect("the graph is symmetric");
    let dense = DENSE_DEGREE * (2 * graph.edges()).div_ceil(graph.len()).max(5);
    let usual = WorkspaceOptions::default().dense_alpha;
    let options =
        WorkspaceOptions { dense_alpha: usual.min(dense as f64 / (graph.len() as f64).sqrt()) };
    let buckets = match score {
        Score::Degree => MinDegree::n_buckets(graph.len()),
        Score::Fill => MinFill::n_buckets(graph.len()),
    };
    Workspace::new_with_n_buckets(&pattern, &options, buckets).ok()
}
