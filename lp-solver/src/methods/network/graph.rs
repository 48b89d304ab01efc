//! Reading a linear program as a flow problem.
//!
//! Each row is a node, and one more node, the root, stands for the world outside. A column with
//! entries `a` and `b` in two rows is an arc if the rows' scales `r` and `s` give `r a = -s b`; one
//! with a single entry is an arc to or from the root, and so is the activity of an inequality.
//! Flows count from the value nearest to zero that the bounds allow, so that a huge bound costs no
//! accuracy.

use crate::Problem;
use crate::numerics::tolerance::{CANCELLED, PRIMAL};

/// Rows whose scales differ by more than this cannot share one feasibility tolerance.
const WIDEST_SCALE: f64 = 1e6;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arc {
    pub tail: u32,
    pub head: u32,
}

/// How a column follows its arc: `value = base + unit * flow`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub arc: u32,
    pub base: f64,
    pub unit: f64,
}

/// At each node, outflow less inflow equals the supply.
#[derive(Clone, Debug)]
pub(crate) struct Graph {
    /// In the order of their tails. Fixed columns and equations have no arc.
    pub arcs: Vec<Arc>,
    /// Of each arc's flow, with `lower <= 0 < upper`.
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// Of each node, the root last.
    pub supply: Vec<f64>,
    /// Of each column. A fixed one has a `unit` of zero, and points just past the last arc.
    pub links: Vec<Link>,
    /// The factor that turns each row into its node's balance.
    pub row_scale: Vec<f64>,
    /// The imbalance that still counts as none.
    pub slack: f64,
}

/// A column or a row's activity, on its way to being an arc.
struct Draft {
    arc: Arc,
    lower: f64,
    upper: f64,
    column: Option<u32>,
}

impl Graph {
    pub fn recognize(problem: &Problem) -> Option<Self> {
        Some(Self::with_scales(problem, row_scales(problem)?))
    }

    pub fn is_recognizable(problem: &Problem) -> bool {
        row_scales(problem).is_some()
    }

    pub fn root(&self) -> usize {
        self.row_scale.len()
    }

    /// The nodes whose supply has the sign of `sign`, rounding errors apart.
    pub fn nodes_supplying(&self, sign: f64) -> impl Iterator<Item = usize> + '_ {
        let noise = self.slack / 2.0;
        let least = move |node| if node == self.root() { noise } else { 0.0 };
        (0..self.supply.len()).filter(move |&node| sign * self.supply[node] > least(node))
    }

    fn with_scales(problem: &Problem, row_scale: Vec<f64>) -> Self {
        let root = problem.rows() as u32;
        let mut supply = vec![0.0; problem.rows() + 1];
        let mut turnover = 0.0;
        let mut drafts = Vec::with_capacity(problem.columns());
        let mut add = |rows: &[u32], entry: f64, lower: f64, upper: f64, column| {
            let mut ends = [0, 1].map(|end| rows.get(end).copied().unwrap_or(root));
            let mut factor = rows.first().map_or(1.0, |&row| entry * row_scale[row as usize]);
            let base = 0.0f64.clamp(lower, upper);
            supply[ends[0] as usize] -= factor * base;
            supply[ends[1] as usize] += factor * base;
            turnover += (factor * base).abs();
            if lower == upper {
                return Link { arc: 0, base, unit: 0.0 };
            }
            // The arc points the way in which the value can leave its base.
            if (factor < 0.0) != (upper == base) {
                ends.swap(0, 1);
                factor = -factor;
            }
            let limits = [factor * (lower - base), factor * (upper - base)];
            let (lower, upper) = (limits[0].min(limits[1]), limits[0].max(limits[1]));
            drafts.push(Draft { arc: Arc { tail: ends[0], head: ends[1] }, lower, upper, column });
            Link { arc: 0, base, unit: 1.0 / factor }
        };
        let link = |column| {
            let (rows, entries) = problem.matrix.column(column);
            let (lower, upper) = (problem.column_lower[column], problem.column_upper[column]);
            add(rows, entries.first().copied().unwrap_or(1.0), lower, upper, Some(column as u32))
        };
        let links = (0..problem.columns()).map(link).collect();
        for row in 0..problem.rows() {
            add(&[row as u32], -1.0, problem.row_lower[row], problem.row_upper[row], None);
        }

        let least_scale = row_scale.iter().fold(1.0f64, |least, scale| least.min(scale.abs()));
        let slack = PRIMAL * least_scale + CANCELLED * turnover;
        let mut graph =
            Self { arcs: vec![], lower: vec![], upper: vec![], supply, links, row_scale, slack };
        if graph.nodes_supplying(1.0).count() > 1 && graph.nodes_supplying(-1.0).count() == 1 {
            // Mirrored, the one sink is the one source that shortest paths need.
            graph.supply.iter_mut().chain(&mut graph.row_scale).for_each(|value| *value = -*value);
            for Draft { arc, .. } in &mut drafts {
                std::mem::swap(&mut arc.tail, &mut arc.head);
            }
        }
        graph.place(&drafts);
        graph
    }

    /// Takes in the arcs, by a counting sort on their tails.
    fn place(&mut self, drafts: &[Draft]) {
        let mut next = first_arcs(self.supply.len(), drafts.iter().map(|draft| draft.arc));
        self.arcs = vec![Arc { tail: 0, head: 0 }; drafts.len()];
        self.lower = vec![0.0; drafts.len()];
        self.upper = vec![0.0; drafts.len()];
        self.links.iter_mut().for_each(|link| link.arc = drafts.len() as u32);
        for draft in drafts {
            let slot = next[draft.arc.tail as usize] as usize;
            next[draft.arc.tail as usize] += 1;
            (self.arcs[slot], self.lower[slot], self.upper[slot]) =
                (draft.arc, draft.lower, draft.upper);
            if let Some(column) = draft.column {
                self.links[column as usize].arc = slot as u32;
            }
        }
    }
}

/// Where each node's arcs start in the order of tails, and at the end their count.
pub(super) fn first_arcs(nodes: usize, arcs: impl Iterator<Item = Arc>) -> Vec<u32> {
    let mut first = vec![0; nodes + 1];
    arcs.for_each(|arc| first[arc.tail as usize + 1] += 1);
    for node in 0..nodes {
        first[node + 1] += first[node];
    }
    first
}

/// Scales under which the two entries of every column cancel, if there are any.
fn row_scales(problem: &Problem) -> Option<Vec<f64>> {
    let sparse = (0..problem.columns()).all(|column| problem.matrix.column_len(column) <= 2);
    if !sparse || problem.has_crossed_bounds() {
        return None;
    }
    let pairs = || {
        (0..problem.columns()).filter_map(|column| match problem.matrix.column(column) {
            (&[first, second], &[a, b]) => Some((first as usize, second as usize, a, b)),
            _ => None,
        })
    };
    if pairs().all(|(_, _, a, b)| a == -b) {
        return Some(vec![1.0; problem.rows()]);
    }

    // A union-find forest, in which a row's scale is `ratio` times its parent's.
    let mut parent: Vec<usize> = (0..problem.rows()).collect();
    let mut ratio = vec![1.0; problem.rows()];
    let find = |parent: &mut [usize], ratio: &mut [f64], mut row: usize| {
        let mut scale = 1.0;
        while parent[row] != row {
            ratio[row] *= ratio[parent[row]];
            parent[row] = parent[parent[row]];
            scale *= ratio[row];
            row = parent[row];
        }
        (row, scale)
    };
    for (first, second, a, b) in pairs() {
        let (first_root, r) = find(&mut parent, &mut ratio, first);
        let (second_root, s) = find(&mut parent, &mut ratio, second);
        if first_root != second_root {
            (parent[second_root], ratio[second_root]) = (first_root, -(r * a) / (s * b));
        }
    }
    let scales: Vec<f64> =
        (0..problem.rows()).map(|row| find(&mut parent, &mut ratio, row).1).collect();
    let moderate = |scale: &f64| (1.0 / WIDEST_SCALE..=WIDEST_SCALE).contains(&scale.abs());
    let cancels = |(first, second, a, b): (usize, usize, f64, f64)| {
        (scales[first] * a + scales[second] * b).abs() <= CANCELLED * (scales[first] * a).abs()
    };
    (scales.iter().all(moderate) && pairs().all(cancels)).then_some(scales)
}
