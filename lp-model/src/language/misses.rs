//! The first key that was missing while a member was being made. That member then fails with it.

use std::cell::{Cell, RefCell};
use std::fmt::Debug;

use crate::ModelErrorKind;
use crate::error::Fault;
use crate::family::{lacks, part_labels};

/// What is being indexed, as it is written, and the position of one of its indices.
pub type IndexPlace = &'static (&'static str, usize);

const NEGATIVE_HINT: &str = "; if the first index has no such term, write `(term if t > 0)`, \
                             or add `if t > 0` to the set";

/// A key that a map lacks.
pub struct Missing(pub(super) Fault);

impl Missing {
    #[cold]
    pub(super) fn new(name: &str, key: &dyn Debug) -> Self {
        Self::of_parts(name, &part_labels(key))
    }

    fn of_parts(name: &str, parts: &[String]) -> Self {
        let is_negative = |part: &String| part.parse::<i128>().is_ok_and(i128::is_negative);
        let hint = if parts.iter().any(is_negative) { NEGATIVE_HINT } else { "" };
        Self(Fault::new(ModelErrorKind::MissingKey, lacks(name, &parts.join(",")) + hint))
    }
}

#[derive(Default)]
pub struct Misses {
    first: RefCell<Option<Fault>>,
    /// Whether `first` has a fault. It is read for every member, so it is kept apart.
    has_failed: Cell<bool>,
    /// The position and the true value of each unsigned index that has passed below zero, while
    /// the rest of its key is still being evaluated.
    negative: RefCell<Vec<(usize, i128)>>,
}

impl Misses {
    #[inline]
    pub(super) fn first(&self) -> Option<Fault> {
        if self.has_failed.get() { self.first.borrow().clone() } else { None }
    }

    #[inline]
    pub(super) fn has_failed(&self) -> bool {
        self.has_failed.get()
    }

    pub(super) fn note(&self, fault: Fault) {
        if !self.has_failed.replace(true) {
            self.first.replace(Some(fault));
        }
    }

    #[cold]
    pub(super) fn note_missing(&self, name: &str, key: &dyn Debug) {
        if !self.has_failed() {
            self.note(Missing::new(name, key).0);
        }
    }

    /// Notes `left - right` in an unsigned index, if it is below zero or continues such a one.
    #[cold]
    pub(super) fn note_subtraction(&self, left: i128, right: i128, &(name, position): IndexPlace) {
        let mut negative = self.negative.borrow_mut();
        if let Some(earlier) = negative.iter_mut().find(|it| it.0 == position) {
            earlier.1 = earlier.1.saturating_sub(right);
        } else if left < right && (!self.has_failed() || !negative.is_empty()) {
            let value = left - right;
            negative.push((position, value));
            let problem = format!("`{name}` is given the index {value}{NEGATIVE_HINT}");
            self.note(Fault::new(ModelErrorKind::MissingKey, problem));
        }
    }

    /// Puts the family's name and the whole key into the fault of a negative index.
    #[cold]
    pub(super) fn name_negative(&self, name: &str, key: &dyn Debug) {
        let negative = self.negative.take();
        if negative.is_empty() {
            return;
        }
        let mut parts = part_labels(key);
        for (position, value) in negative {
            parts.iter_mut().skip(position).take(1).for_each(|part| *part = value.to_string());
        }
        self.first.replace(Some(Missing::of_parts(name, &parts).0));
    }

    #[inline]
    pub(super) fn forget_negative(&self) {
        if self.has_failed() {
            self.negative.take();
        }
    }
}
