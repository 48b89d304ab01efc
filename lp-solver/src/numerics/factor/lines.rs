//! Many short lists that grow and shrink in one allocation.

#[derive(Clone, Copy, Default)]
struct Span {
    start: u32,
    len: u32,
    room: u32,
}

#[derive(Clone, Default)]
pub(super) struct Lines<T> {
    spans: Vec<Span>,
    items: Vec<T>,
}

impl<T: Copy + Default> Lines<T> {
    /// Becomes empty lines, with room for about `lengths` items.
    pub fn reset(&mut self, lengths: impl Iterator<Item = usize>) {
        let mut end = 0;
        self.spans.clear();
        self.spans.extend(lengths.map(|len| {
            let room = 2 * len as u32 + 2;
            end += room;
            Span { start: end - room, len: 0, room }
        }));
        self.items.resize(end as usize, T::default());
    }

    #[inline]
    pub fn len(&self, line: usize) -> usize {
        self.spans[line].len as usize
    }

    #[inline]
    pub fn get(&self, line: usize) -> &[T] {
        let span = self.spans[line];
        &self.items[span.start as usize..][..span.len as usize]
    }

    #[inline]
    pub fn get_mut(&mut self, line: usize) -> &mut [T] {
        let span = self.spans[line];
        &mut self.items[span.start as usize..][..span.len as usize]
    }

    #[inline]
    pub fn push(&mut self, line: usize, item: T) {
        if self.spans[line].len == self.spans[line].room {
            self.relocate(line);
        }
        let span = &mut self.spans[line];
        self.items[(span.start + span.len) as usize] = item;
        span.len += 1;
    }

    #[cold]
    fn relocate(&mut self, line: usize) {
        let span = &mut self.spans[line];
        let start = self.items.len();
        self.items.extend_from_within(span.start as usize..(span.start + span.len) as usize);
        span.start = start as u32;
        span.room *= 2;
        self.items.resize(start + span.room as usize, T::default());
    }

    /// Removes and returns the first item that is `wanted`, which must exist.
    #[inline]
    pub fn take(&mut self, line: usize, wanted: impl Fn(&T) -> bool) -> T {
        let at = self.get(line).iter().position(wanted);
        self.swap_remove(line, at.expect("rows and columns hold the same entries"))
    }

    /// Removes and returns an item. The last one takes its place.
    #[inline]
    pub fn swap_remove(&mut self, line: usize, at: usize) -> T {
        let items = self.get_mut(line);
        let item = items[at];
        items[at] = items[items.len() - 1];
        self.spans[line].len -= 1;
        item
    }
}
