//! Sharing work among the threads.
//!
//! Waking a thread can take longer than a step of a factorisation. So the caller works too and never
//! waits for a helper that has not begun, and the helpers stay awake between the steps.

use std::cell::Cell;
use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Kind, Task, Threads};

/// A helper goes back to sleep after looking for work this often in vain, which takes a few
/// milliseconds.
const PATIENCE: u32 = 8000;

const UNSHARED: &str = "no other thread can have panicked with this lock";

thread_local! {
    /// Whether others may be waiting for work that this thread has begun.
    static IS_BUSY: Cell<bool> = const { Cell::new(false) };
}

impl Threads {
    /// Runs `work` on one of the threads, and keeps the others ready for each [`map`](Self::map)
    /// within it.
    pub(crate) fn with_helpers<R: Send>(&self, work: impl FnOnce() -> R + Send) -> R {
        let (mut work, mut result, is_over) = (Some(work), None, AtomicBool::new(false));
        let mut lead = || {
            result = work.take().map(|work| work());
            is_over.store(true, Ordering::Relaxed);
        };
        self.run_beside(&mut lead, usize::MAX, &|| stay_awake(&is_over));
        result.expect("the work has run")
    }

    /// Runs `lead`, whose maps the other thread helps with once it has run `other`. On one thread,
    /// `other` goes first.
    pub(crate) fn side_by_side(&self, lead: Task<'_>, other: Task<'_>) {
        if self.count() == 1 {
            return self.join(other, lead);
        }
        self.with_helpers(|| self.join(lead, other));
    }

    /// Runs both, in this order unless another thread is free for the `second`.
    pub(crate) fn join(&self, first: Task<'_>, second: Task<'_>) {
        if self.count() == 1 {
            first();
            return second();
        }
        self.enter(|| rayon::join(first, second));
    }

    /// The result of `work` for each of the `items`, in their order.
    ///
    /// Each thread begins with its own run of the items. In a chain of steps over the same data, it
    /// thus finds most of its data in its own cache.
    pub fn map<T: Send, R: Send>(
        &self,
        items: impl IntoIterator<Item = T>,
        work: impl Fn(T) -> R + Sync,
    ) -> Vec<R> {
        self.map_with(items, || (), |(), item| work(item))
    }

    /// Like [`map`](Self::map), with scratch space that is reused from item to item.
    pub fn map_with<T: Send, S, R: Send>(
        &self,
        items: impl IntoIterator<Item = T>,
        scratch: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, T) -> R + Sync,
    ) -> Vec<R> {
        if let Kind::Caller = self.0 {
            let mut scratch = scratch();
            return items.into_iter().map(|item| work(&mut scratch, item)).collect();
        }
        let slots: Vec<_> = items.into_iter().map(|it| Mutex::new((Some(it), None))).collect();
        let runs = Runs::new(slots.len(), self.count());
        let drain = || {
            let mut own = None;
            while let Some(next) = runs.next() {
                let (item, result) = &mut *slots[next].lock().expect(UNSHARED);
                let item = item.take().expect("each item is taken once");
                *result = Some(work(own.get_or_insert_with(&scratch), item));
            }
        };
        self.run_beside(&mut &drain, slots.len().saturating_sub(1), &|| while_busy(&mut &drain));
        let mut results = Vec::with_capacity(slots.len());
        for slot in slots {
            results.push(slot.into_inner().expect(UNSHARED).1.expect("each item has been done"));
        }
        results
    }

    /// Runs `lead`, and `help` on up to `helpers` other threads.
    fn run_beside(&self, lead: Task<'_>, helpers: usize, help: &(dyn Fn() + Sync)) {
        let helpers = helpers.min(self.count() - 1);
        self.run(&mut || match helpers {
            0 => lead(),
            _ => while_busy(&mut || {
                rayon::scope(|scope| {
                    (0..helpers).for_each(|_| scope.spawn(|_| help()));
                    lead();
                });
            }),
        });
    }
}

/// The items that are left of each thread's run.
struct Runs(Vec<Mutex<Range<usize>>>);

impl Runs {
    fn new(items: usize, threads: usize) -> Self {
        let start = |thread: usize| (thread * items).div_ceil(threads);
        Self((0..threads).map(|it| Mutex::new(start(it)..start(it + 1))).collect())
    }

    /// The first of the caller's own items, or else the last of another thread's.
    fn next(&self) -> Option<usize> {
        let own = rayon::current_thread_index().unwrap_or(0);
        let run = |after: usize| self.0[(own + after) % self.0.len()].lock().expect(UNSHARED);
        let first = run(0).next();
        first.or_else(|| (1..self.0.len()).find_map(|after| run(after).next_back()))
    }
}

fn while_busy(work: &mut dyn FnMut()) {
    let before = IS_BUSY.replace(true);
    work();
    IS_BUSY.set(before);
}

/// Takes the pool's work until the chain `is_over`. A thread that comes here while it waits within
/// other work must not stay, as the chain may be waiting for that work.
fn stay_awake(is_over: &AtomicBool) {
    let mut idle = 0;
    while !IS_BUSY.get() && idle < PATIENCE && !is_over.load(Ordering::Relaxed) {
        if rayon::yield_now() == Some(rayon::Yield::Executed) {
            idle = 0;
        } else {
            idle += 1;
            std::thread::yield_now();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn nested_results_come_in_the_order_of_their_items() {
        for count in [1, 2, 5] {
            let threads = Threads::exactly(Some(count));
            let row = |row: usize| threads.map(0..row, |column| 100 * row + column);
            let table = threads.with_helpers(|| threads.map(0..40, row));
            let wanted = (0..40).map(|row| (100 * row..101 * row).collect::<Vec<_>>());
            assert_eq!(table, wanted.collect::<Vec<_>>());
        }
    }

    #[test]
    fn every_thread_takes_part() {
        let (threads, barrier) = (Threads::exactly(Some(3)), Barrier::new(3));
        let meet = |_| (barrier.wait(), rayon::current_thread_index()).1;
        let mut workers = threads.with_helpers(|| threads.map(0..3, meet));
        workers.sort();
        assert_eq!(workers, [Some(0), Some(1), Some(2)]);
    }
}
