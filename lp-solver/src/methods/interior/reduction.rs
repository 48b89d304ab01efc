//! The choice of the matrix that is factorised, and of its order.
//!
//! The Newton system is `[-P A'; A R]` with diagonal `P` and `R`. Eliminating the columns of `A` leaves
//! the normal equations, and eliminating its rows leaves those of the dual. Either way, a *line* (a
//! column or a row) that is dense is kept, as it would fill the matrix. Keeping all of them is the
//! augmented system. Each choice that has a chance is ordered, and the least predicted work wins.

use super::form::Form;
use super::gradients;
use crate::numerics::cholesky::{Graph, Ordering};
use crate::numerics::sort::Sort;
use crate::numerics::sparse::SparseMatrix;

/// A line is dense if it is longer than this, and than `DENSE_FACTOR` times the mean.
const DENSE_LENGTH: usize = 50;
const DENSE_FACTOR: usize = 10;

/// A matrix with pivots of both signs is factorised less accurately, so it must save this factor.
const INDEFINITE_HANDICAP: f64 = 1.5;

/// Another reduction is ordered if that costs at most this share of an iteration with the best so far.
/// The first choice is seldom beaten, unless it has much fill.
const REDUCTION_SHARE: f64 = 0.15;

/// The other orders of the best reduction, each with its work for an edge or vertex, and with the most
/// factorisations that it may cost. Dissection often halves the work, and minimum fill saves less.
const OTHER_ORDERS: [(Order, f64, f64); 2] =
    [(Order::MinimumFill, 400.0, 1.3), (Order::Dissection, 350.0, 3.0)];

/// The counted work of minimum degree, for each edge and vertex.
const MINIMUM_DEGREE_WORK: f64 = 170.0;

/// The counted work of an iteration: for a multiplication of the factorisation, for an entry of the
/// factor, and for a product of two entries of an eliminated line.
const MULTIPLICATION_WORK: f64 = 0.08;
const ENTRY_WORK: f64 = 12.0;
pub(super) const PRODUCT_WORK: f64 = 1.2;

/// A line is multiplied with its zeros if it has so many entries, and one in so many places. A product
/// then takes this share of the work.
const FULL_LENGTH: usize = 12;
const FULL_PART: usize = 3;
pub(super) const FULL_PRODUCT_SHARE: f64 = 0.05;

/// The vertices from which the edges of a matrix are estimated, or fewer once they have given so many
/// products.
const SAMPLE: usize = 20;
const SAMPLE_PRODUCTS: usize = 500_000;

#[derive(Clone, Copy)]
enum Order {
    MinimumFill,
    Dissection,
}

/// Which lines are eliminated.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Reduction {
    /// Whether the lines are the rows.
    pub is_dual: bool,
    /// Longer lines are kept.
    pub longest: usize,
}

/// A reduction that has not been ordered.
struct Candidate {
    reduction: Reduction,
    /// The products that form the matrix, with those of full lines at their share.
    products: f64,
    /// An estimate of its edges and vertices.
    size: f64,
    handicap: f64,
}

/// A reduction with an order of its vertices: the crossing lines, and then the kept ones.
pub(super) struct Ordered {
    pub reduction: Reduction,
    pub graph: Graph,
    pub ordering: Ordering,
    products: f64,
    handicap: f64,
}

/// The search for the best reduction and order, one ordering at a time.
pub(super) struct Analysis {
    /// The most promising comes last.
    candidates: Vec<Candidate>,
    best: Option<Ordered>,
    /// The orders that are still worth trying, with their work. The next comes last.
    orders: Vec<(Order, f64, f64)>,
}

impl Analysis {
    pub fn new(form: &Form) -> Self {
        let Form { matrix, by_rows, .. } = form;
        let sparse = |lines: &SparseMatrix| {
            DENSE_LENGTH.max(DENSE_FACTOR * lines.nonzeros() / lines.columns().max(1))
        };
        let mut candidates = vec![
            Candidate::new(form, Reduction { is_dual: false, longest: 1 }),
            Candidate::new(form, Reduction { is_dual: true, longest: sparse(by_rows) }),
            Candidate::new(form, Reduction { is_dual: false, longest: sparse(matrix) }),
        ];
        // The augmented system mostly has the fill of one of the others, so it waits for its turn
        // unless both are far larger.
        let rank = |it: &Candidate| it.size * if it.reduction.longest == 1 { 8.0 } else { 1.0 };
        candidates.sort_falling(rank);
        Self { candidates, best: None, orders: OTHER_ORDERS.into() }
    }

    /// The predicted work of the linear algebra of an iteration, once there is an order.
    pub fn iteration_work(&self) -> Option<f64> {
        self.best.as_ref().map(Ordered::iteration_work)
    }

    /// Whether conjugate gradients are likely to stand in for the factor of the best order so far.
    pub fn suits_gradients(&self, form: &Form) -> bool {
        self.best.as_ref().is_some_and(|best| {
            let lines = best.reduction.lines(form);
            let kept = best.graph.len() - lines.rows();
            gradients::pay(lines, kept, best.iteration_work() as u64)
        })
    }

    /// The work of the next step, unless no other is worth taking.
    pub fn next_work(&self) -> Option<f64> {
        if let Some(candidate) = self.candidates.last() {
            return Some(candidate.ordering_work());
        }
        Some(self.orders.last()?.1 * self.best.as_ref()?.size())
    }

    /// Tries one more order, unless `must_stop` ends that.
    pub fn step(&mut self, form: &Form, must_stop: &(dyn Fn() -> bool + Sync)) {
        if let Some(&Candidate { reduction, products, handicap, .. }) = self.candidates.last() {
            let graph = reduction.graph(form);
            let Some(ordering) = Ordering::minimum_degree(&graph, must_stop) else { return };
            self.candidates.pop();
            let new = Ordered { reduction, graph, ordering, products, handicap };
            let best = self.best.take().filter(|best| best.rank() <= new.rank()).unwrap_or(new);
            let affordable = REDUCTION_SHARE * best.iteration_work();
            self.candidates.retain(|it| it.ordering_work() <= affordable);
            self.best = Some(best);
        } else if let (Some(best), Some((order, ..))) = (&mut self.best, self.orders.pop()) {
            let ordering = match order {
                Order::MinimumFill => Ordering::minimum_fill(&best.graph, must_stop),
                Order::Dissection => Ordering::dissection(&best.graph, form.threads, must_stop),
            };
            if let Some(better) = ordering.filter(|it| factor_work(it) < best.factor_work()) {
                best.ordering = better;
            }
        }
        if let Some(best) = self.best.as_ref().filter(|_| self.candidates.is_empty()) {
            self.orders.retain(|&(_, rate, most)| rate * best.size() <= most * best.factor_work());
        }
    }

    /// The best that was found, with the matrix by its lines.
    pub fn finish(self, form: &Form) -> (Ordered, SparseMatrix) {
        let best = self.best.expect("the first step gives an order");
        let lines = best.reduction.lines(form).clone();
        (best, lines)
    }
}

impl Candidate {
    fn new(form: &Form, reduction: Reduction) -> Self {
        let lines = reduction.lines(form);
        let (mut products, mut kept, mut kept_entries) = (0.0, 0.0, 0.0);
        // Of the full lines: their products without zeros, and their number.
        let (mut of_full, mut full) = (0.0, 0.0);
        for len in (0..lines.columns()).map(|line| lines.column_len(line)) {
            if len > reduction.longest {
                (kept, kept_entries) = (kept + 1.0, kept_entries + len as f64);
            } else if is_full(len, lines.rows()) {
                (of_full, full) = (of_full + pairs(len), full + 1.0);
            } else {
                products += pairs(len);
            }
        }
        let edges = (products + of_full) * reduction.share_of_edges(form);
        let edges = edges.min(pairs(lines.rows()));
        products += FULL_PRODUCT_SHARE * full * pairs(lines.rows());
        let size = edges + lines.rows() as f64 + kept + kept_entries;
        let handicap = if kept > 0.0 { INDEFINITE_HANDICAP } else { 1.0 };
        Self { reduction, products, size, handicap }
    }

    fn ordering_work(&self) -> f64 {
        MINIMUM_DEGREE_WORK * self.size + 2.0 * PRODUCT_WORK * self.products
    }
}

impl Ordered {
    fn size(&self) -> f64 {
        (self.graph.len() + self.graph.edges()) as f64
    }

    fn factor_work(&self) -> f64 {
        factor_work(&self.ordering)
    }

    fn iteration_work(&self) -> f64 {
        self.factor_work() + PRODUCT_WORK * self.products
    }

    fn rank(&self) -> f64 {
        self.handicap * self.iteration_work()
    }
}

/// Whether a line of `len` entries in so many `places` is multiplied with its zeros.
pub(super) fn is_full(len: usize, places: usize) -> bool {
    len >= FULL_LENGTH && FULL_PART * len >= places
}

fn pairs(count: usize) -> f64 {
    0.5 * count as f64 * (count + 1) as f64
}

fn factor_work(ordering: &Ordering) -> f64 {
    MULTIPLICATION_WORK * ordering.multiplications()
        + ENTRY_WORK * (ordering.nonzeros() + 10.0 * ordering.order.len() as f64)
}

impl Reduction {
    fn lines<'a>(self, form: &'a Form) -> &'a SparseMatrix {
        if self.is_dual { &form.by_rows } else { &form.matrix }
    }

    /// The transpose of the [`lines`](Self::lines).
    fn crossing<'a>(self, form: &'a Form) -> &'a SparseMatrix {
        if self.is_dual { &form.matrix } else { &form.by_rows }
    }

    pub fn kept(self, lines: &SparseMatrix) -> impl Iterator<Item = usize> {
        (0..lines.columns()).filter(move |&line| lines.column_len(line) > self.longest)
    }

    /// The share of the products that fall on a new entry, in a sample of the vertices.
    fn share_of_edges(self, form: &Form) -> f64 {
        let (lines, crossing) = (self.lines(form), self.crossing(form));
        let (mut edges, mut products) = (0, 1);
        let mut seen_by = vec![usize::MAX; crossing.columns()];
        for vertex in (0..crossing.columns()).step_by(1 + crossing.columns() / SAMPLE) {
            let members = crossing.column(vertex).0.iter().map(|&it| lines.column(it as usize).0);
            for &other in members.filter(|it| it.len() <= self.longest).flatten() {
                edges +=
                    usize::from(std::mem::replace(&mut seen_by[other as usize], vertex) != vertex);
                products += 1;
            }
            if products > SAMPLE_PRODUCTS {
                break;
            }
        }
        edges as f64 / products as f64
    }

    /// The pattern of the reduced matrix.
    fn graph(self, form: &Form) -> Graph {
        let (lines, crossing) = (self.lines(form), self.crossing(form));
        let mut vertex_of = vec![None; lines.columns()];
        let first = crossing.columns() as u32;
        (first..).zip(self.kept(lines)).for_each(|(vertex, line)| vertex_of[line] = Some(vertex));
        let (mut graph, mut neighbours) = (Graph::new(), Vec::new());
        let mut seen_by = vec![u32::MAX; crossing.columns()];
        for vertex in 0..first {
            seen_by[vertex as usize] = vertex;
            let mut unseen = first - 1;
            for &line in crossing.column(vertex as usize).0 {
                if let Some(kept) = vertex_of[line as usize] {
                    neighbours.push(kept);
                    continue;
                }
                // In a dense matrix, the first few lines give every neighbour.
                let others = if unseen > 0 { lines.column(line as usize).0 } else { &[] };
                for &other in others {
                    if std::mem::replace(&mut seen_by[other as usize], vertex) != vertex {
                        neighbours.push(other);
                        unseen -= 1;
                    }
                }
            }
            graph.push(neighbours.drain(..));
        }
        self.kept(lines).for_each(|line| graph.push(lines.column(line).0.iter().copied()));
        graph
    }
}
