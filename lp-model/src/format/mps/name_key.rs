//! A name as the key of a large table.

use std::hash::{Hash, Hasher};

const HEAD: usize = 16;

/// Holds a name's first bytes itself. Comparing with a pointer into a large file would miss the
/// cache on every lookup.
#[derive(Clone, Copy)]
pub(super) struct NameKey<'a> {
    head: [u8; HEAD],
    name: &'a [u8],
}

impl<'a> NameKey<'a> {
    #[inline]
    pub fn new(name: &'a str) -> Self {
        let (name, mut head) = (name.as_bytes(), [0; HEAD]);
        head.iter_mut().zip(name).for_each(|(slot, &byte)| *slot = byte);
        Self { head, name }
    }
}

impl PartialEq for NameKey<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.head == other.head
            && self.name.len() == other.name.len()
            && (self.name.len() <= HEAD || self.name == other.name)
    }
}

impl Eq for NameKey<'_> {}

impl Hash for NameKey<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write(self.name);
    }
}
