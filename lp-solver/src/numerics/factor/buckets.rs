//! Rows or columns, grouped by their number of entries.

use super::elimination::refill;

#[derive(Clone, Copy, Default)]
struct Link {
    previous: u32,
    next: u32,
}

/// Circular lists, one for each count. The list heads follow the members in `links`, so that
/// nothing branches on "first" or "last".
#[derive(Clone, Default)]
pub(crate) struct Buckets {
    members: usize,
    links: Vec<Link>,
}

impl Buckets {
    pub fn reset(&mut self, members: usize, largest_count: usize) {
        self.members = members;
        refill(&mut self.links, members, Link::default());
        let heads = members as u32..=(members + largest_count) as u32;
        self.links.extend(heads.map(|head| Link { previous: head, next: head }));
    }

    #[inline]
    pub fn insert(&mut self, member: usize, count: usize) {
        let head = self.members + count;
        let next = std::mem::replace(&mut self.links[head].next, member as u32);
        self.links[next as usize].previous = member as u32;
        self.links[member] = Link { previous: head as u32, next };
    }

    #[inline]
    pub fn remove(&mut self, member: usize) {
        let Link { previous, next } = self.links[member];
        self.links[previous as usize].next = next;
        self.links[next as usize].previous = previous;
    }

    #[inline]
    pub fn with_count(&self, count: usize) -> impl Iterator<Item = usize> {
        let mut at = self.members + count;
        std::iter::from_fn(move || {
            at = self.links.get(at)?.next as usize;
            (at < self.members).then_some(at)
        })
    }
}
