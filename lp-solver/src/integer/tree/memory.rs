//! Counting the bytes that open nodes keep alive, and the paths that they share.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// What an allocation takes beyond its contents, with the counts of an `Arc`.
const OVERHEAD: usize = 48;

/// A count of bytes.
#[derive(Clone, Default)]
pub(in crate::integer) struct Ledger(Arc<AtomicUsize>);

/// Bytes that are counted until this is dropped.
pub(in crate::integer) struct Charge(Ledger, usize);

impl Ledger {
    pub fn bytes(&self) -> usize {
        self.0.load(Ordering::Relaxed)
    }

    pub fn charge(&self, bytes: usize) -> Charge {
        self.0.fetch_add(bytes + OVERHEAD, Ordering::Relaxed);
        Charge(self.clone(), bytes + OVERHEAD)
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.0.0.fetch_sub(self.1, Ordering::Relaxed);
    }
}

/// The decisions that lead to a node, as its difference from its parent.
pub(in crate::integer) struct Path<Decision> {
    pub parent: Option<Arc<Self>>,
    pub decisions: Box<[Decision]>,
    /// The number of paths before it.
    pub length: usize,
    _charge: Charge,
}

impl<Decision> Path<Decision> {
    pub fn new(parent: Option<Arc<Self>>, decisions: Vec<Decision>, ledger: &Ledger) -> Arc<Self> {
        let _charge = ledger.charge(size_of::<Self>() + size_of_val(&decisions[..]));
        let length = parent.as_ref().map_or(0, |parent| parent.length + 1);
        Arc::new(Self { parent, decisions: decisions.into(), length, _charge })
    }
}

// The default would recurse, and overflow the stack on a long path.
impl<Decision> Drop for Path<Decision> {
    fn drop(&mut self) {
        let mut parent = self.parent.take();
        while let Some(mut path) = parent.and_then(Arc::into_inner) {
            parent = path.parent.take();
        }
    }
}
