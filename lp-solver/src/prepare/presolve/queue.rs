//! The rows or columns that wait for another look.

use std::collections::VecDeque;

/// First in, first out, with each index at most once.
pub(super) struct Queue {
    waiting: VecDeque<u32>,
    is_waiting: Vec<bool>,
}

impl Queue {
    /// A queue that holds all of `0..len`.
    pub fn full(len: usize) -> Self {
        Self { waiting: (0..len as u32).collect(), is_waiting: vec![true; len] }
    }

    #[inline]
    pub fn push(&mut self, index: usize) {
        if !std::mem::replace(&mut self.is_waiting[index], true) {
            self.waiting.push_back(index as u32);
        }
    }

    pub fn pop(&mut self) -> Option<usize> {
        let index = self.waiting.pop_front()? as usize;
        self.is_waiting[index] = false;
        Some(index)
    }

    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }
}
