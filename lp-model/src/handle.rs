//! Handles to the variables and constraints of a model, and the check that they are its own.

use std::fmt;
use std::sync::atomic::{AtomicU32, Ordering};

/// A variable of a [`Model`](crate::Model). It stays valid through edits, and in clones.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Var(pub(crate) Id);

/// A constraint of a [`Model`](crate::Model). It stays valid through edits, and in clones.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Constraint(pub(crate) Id);

// The issuer differs from run to run, so it stays out of what tests might compare.
impl fmt::Debug for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Var({})", self.0.index)
    }
}

impl fmt::Debug for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Constraint({})", self.0.index)
    }
}

/// A [`Var`] or a [`Constraint`], for what both have: a name, a source line and bounds.
pub trait Handle: Copy + sealed::Handle {}

impl Handle for Var {}
impl Handle for Constraint {}

pub(crate) use sealed::{Id, Kind};

mod sealed {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Id {
        /// The place in declaration order. Removals leave gaps, so that it never changes.
        pub(crate) index: u32,
        pub(crate) issuer: u32,
    }

    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Kind {
        Variable,
        Constraint,
        Expression,
    }

    pub trait Handle {
        const KIND: Kind;
        fn id(self) -> Id;
    }

    impl Handle for super::Var {
        const KIND: Kind = Kind::Variable;
        fn id(self) -> Id {
            self.0
        }
    }

    impl Handle for super::Constraint {
        const KIND: Kind = Kind::Constraint;
        fn id(self) -> Id {
            self.0
        }
    }
}

impl Id {
    /// An id that no model owns.
    pub(crate) const NONE: Self = Self { index: 0, issuer: 0 };

    pub(crate) fn index(self) -> usize {
        self.index as usize
    }
}

impl Kind {
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Variable => "variable",
            Self::Constraint => "constraint",
            Self::Expression => "expression",
        }
    }
}

/// Who issued a model's handles. A clone honours those issued before it parted from its original,
/// and issues its own from then on.
#[derive(Clone, Debug)]
pub(crate) struct Lineage {
    issuer: u32,
    /// Earlier issuers, oldest first, with the counts of variables and constraints at the parting.
    ancestors: Vec<(u32, [usize; 2])>,
}

impl Default for Lineage {
    fn default() -> Self {
        static NEXT: AtomicU32 = AtomicU32::new(1);
        Self { issuer: NEXT.fetch_add(1, Ordering::Relaxed), ancestors: Vec::new() }
    }
}

impl Lineage {
    /// The lineage of a clone made when the model has `counts` variables and constraints.
    pub(crate) fn branch(&self, counts: [usize; 2]) -> Self {
        let mut ancestors = self.ancestors.clone();
        if ancestors.last().map_or([0, 0], |ancestor| ancestor.1) != counts {
            ancestors.push((self.issuer, counts));
        }
        Self { ancestors, ..Self::default() }
    }

    /// The id of the variable or constraint at `index`.
    #[inline]
    pub(crate) fn id(&self, kind: Kind, index: usize) -> Id {
        let side = usize::from(kind != Kind::Variable);
        let older = self.ancestors.partition_point(|ancestor| ancestor.1[side] <= index);
        let issuer = self.ancestors.get(older).map_or(self.issuer, |ancestor| ancestor.0);
        Id { index: index as u32, issuer }
    }

    /// Whether `id` is one of the first `count` of its kind in this lineage.
    #[inline]
    pub(crate) fn issued(&self, kind: Kind, id: Id, count: usize) -> bool {
        id.index() < count && self.id(kind, id.index()) == id
    }
}
