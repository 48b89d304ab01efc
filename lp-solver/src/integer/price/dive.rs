//! Diving with pricing: round a column up, generate columns for what is left, and go on.
//!
//! After a failure it goes back, and tries another column in place of the last. A column that has
//! failed is not rounded again below that point, and only a few may fail on one path (limited
//! discrepancy search, as in Sadykov, Vanderbeck, Pessoa, Tahiri and Uchoa).

/// The most columns that may have failed on a path.
const MAX_DISCREPANCIES: usize = 4;

pub(in crate::integer) trait Diver {
    /// A solved master that is fractional.
    type Node;

    /// A name for each column that could be rounded, the most promising first.
    fn choices(&self, node: &Self::Node) -> Vec<u64>;

    /// Rounds one and solves again. `None` if that leaves no better point, or has found one.
    fn round(&mut self, node: &Self::Node, choice: u64, failed: &[u64]) -> Option<Self::Node>;

    fn must_stop(&self) -> bool;
}

pub(in crate::integer) fn run<D: Diver>(diver: &mut D, start: D::Node) {
    // Each node of the path, with the columns that have been tried at it or have failed above it.
    let mut path = vec![(start, Vec::new())];
    while let Some((node, failed)) = path.last_mut().filter(|_| !diver.must_stop()) {
        let next = diver.choices(node).into_iter().find(|choice| !failed.contains(choice));
        let Some(choice) = next.filter(|_| failed.len() <= MAX_DISCREPANCIES) else {
            path.pop();
            continue;
        };
        let child = diver.round(node, choice, failed).map(|child| (child, failed.clone()));
        failed.push(choice);
        path.extend(child);
    }
}
