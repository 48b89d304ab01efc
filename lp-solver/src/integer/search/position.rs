//! Moving the bounds from one node to another, by way of their common ancestor.

use std::sync::Arc;

use super::Search;
use crate::integer::domain::{Bound, Mark};
use crate::integer::lp::Proof;
use crate::integer::tree;

/// Bounds that a branching set, or that were found to follow from the branchings so far.
pub(super) type Path = tree::Path<Bound>;

#[derive(Clone, Default)]
pub(super) struct Position {
    /// The paths whose bounds are in the domain, each with the trail before it.
    applied: Vec<(Arc<Path>, Mark)>,
    /// The trail after the last of them.
    end: Option<Mark>,
    /// The root's proof, which fixes more columns whenever the cutoff falls.
    pub root_proof: Option<Proof>,
    /// The cutoff that the global bounds were made for.
    cutoff: Option<f64>,
    /// Whether the global bounds leave no point.
    is_exhausted: bool,
}

impl Position {
    /// Goes to the global bounds, and adds to them what has been learnt. False if no point is left.
    pub fn go_to_root(&mut self, search: &mut Search<'_, '_>) -> bool {
        self.applied.clear();
        self.end = None;
        search.domain.undo_all();
        search.domain.apply_learnt();
        let cutoff = search.points.cutoff;
        if self.cutoff.replace(cutoff) != Some(cutoff)
            && let Some(proof) = &self.root_proof
        {
            let fixings = proof.fixings(&search.domain, &search.mip.integer, cutoff);
            fixings.into_iter().for_each(|bound| search.domain.impose(bound));
        }
        self.is_exhausted |= !search.propagate();
        search.domain.commit();
        !self.is_exhausted
    }

    pub fn is_at_root(&self) -> bool {
        self.end.is_none()
    }

    /// Goes to the end of `path`. False if no point is there.
    pub fn go_to(&mut self, path: &Arc<Path>, search: &mut Search<'_, '_>) -> bool {
        let has_news = search.domain.has_learnt() || self.cutoff != Some(search.points.cutoff);
        if self.is_exhausted || (has_news && !self.go_to_root(search)) {
            return false;
        }
        let (mut missing, mut ancestor) = (Vec::new(), Some(path));
        while let Some(path) = ancestor {
            if self.applied.get(path.length).is_some_and(|it| Arc::ptr_eq(&it.0, path)) {
                break;
            }
            missing.push(path);
            ancestor = path.parent.as_ref();
        }
        let kept = ancestor.map_or(0, |path| path.length + 1);
        match self.applied.get(kept).map(|it| it.1).or(self.end) {
            Some(mark) => search.domain.undo(mark),
            None => search.domain.undo_all(),
        }
        self.applied.truncate(kept);
        for path in missing.into_iter().rev() {
            let mark = search.domain.mark();
            self.end = Some(mark);
            let is_feasible = match path.decisions[..] {
                [only] => search.decide(only),
                ref all => {
                    all.iter().for_each(|&bound| search.domain.impose(bound));
                    search.propagate()
                }
            };
            if !is_feasible {
                return false;
            }
            self.applied.push((Arc::clone(path), mark));
        }
        self.end = Some(search.domain.mark());
        search.domain.try_new_clauses();
        search.propagate()
    }

    /// The path of the present node, with the `fixings` that were made at it.
    pub fn extend(&mut self, fixings: Vec<Bound>, search: &Search<'_, '_>) -> Option<Arc<Path>> {
        let parent = self.applied.last().map(|it| Arc::clone(&it.0));
        let before = self.end.replace(search.domain.mark());
        let Some(before) = before.filter(|_| !fixings.is_empty()) else { return parent };
        let path = Path::new(parent, fixings, &search.lp.ledger);
        self.applied.push((Arc::clone(&path), before));
        Some(path)
    }
}
