//! The threads of a solve. All parallel work goes through here.
//!
//! rayon panics if its threads cannot start, as under a limit on memory or processes. Here the
//! work is then done on the calling thread. Results come back in the order of their items, so they
//! do not depend on the number of threads.

mod sharing;

use std::alloc::{GlobalAlloc, Layout, System};
use std::error::Error;
use std::sync::OnceLock;

use rayon::{ThreadPool, ThreadPoolBuilder};

/// The address space that a thread needs to start: its stack of 2 MiB, and as much again for its
/// signal stack and first allocations.
const BYTES_PER_THREAD: usize = 4 << 20;

/// The address space that must be left for the solve itself.
const SPARE_BYTES: usize = 32 << 20;

type Task<'a> = &'a mut (dyn FnMut() + Send);

/// Where parallel work runs.
pub struct Threads(Kind);

enum Kind {
    Caller,
    /// The pool that the caller runs in, or else rayon's global one.
    Shared,
    Own(ThreadPool),
}

impl Threads {
    /// Only the calling thread.
    pub(crate) fn caller() -> &'static Self {
        static CALLER: Threads = Threads(Kind::Caller);
        &CALLER
    }

    /// At most `limit` threads, and no more than there are cores. `None` leaves the number to
    /// rayon, which reads `RAYON_NUM_THREADS`.
    pub fn new(limit: Option<usize>) -> Self {
        match limit.map(|limit| limit.min(cores())) {
            Some(0 | 1) => Self(Kind::Caller),
            count => Self::exactly(count),
        }
    }

    /// A pool of `count` threads, whatever the number of cores. It suits work that is the user's
    /// code, which may wait or use rayon itself.
    pub fn exactly(count: Option<usize>) -> Self {
        let own = |count| ThreadPoolBuilder::new().num_threads(count).build().ok().map(Kind::Own);
        let kind = match count {
            Some(count) => has_room_for(count).then(|| own(count)).flatten(),
            None => shared_pool_runs().then_some(Kind::Shared),
        };
        Self(kind.unwrap_or(Kind::Caller))
    }

    pub(crate) fn count(&self) -> usize {
        match &self.0 {
            Kind::Caller => 1,
            Kind::Shared => rayon::current_num_threads(),
            Kind::Own(pool) => pool.current_num_threads(),
        }
    }

    /// Runs `work` on one of the threads, from where each [`map`](Self::map) within it starts sooner.
    pub(crate) fn enter<R: Send>(&self, work: impl FnOnce() -> R + Send) -> R {
        let (mut work, mut result) = (Some(work), None);
        self.run(&mut || result = work.take().map(|work| work()));
        result.expect("the work has run")
    }

    /// [`enter`](Self::enter) without a type of its own, so that rayon's code is compiled only once.
    fn run(&self, task: Task<'_>) {
        match &self.0 {
            Kind::Caller => task(),
            Kind::Shared => rayon::scope(|_| task()),
            Kind::Own(pool) => pool.install(task),
        }
    }
}

fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Whether rayon can be used without a pool of our own. Starts its global pool if need be.
fn shared_pool_runs() -> bool {
    static GLOBAL_POOL_RUNS: OnceLock<bool> = OnceLock::new();
    let start = || {
        let asked = std::env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
        // An error with no cause says that the program has started the pool already.
        has_room_for(asked.filter(|&count| count > 0).unwrap_or_else(cores))
            && ThreadPoolBuilder::new().build_global().err().is_none_or(|it| it.source().is_none())
    };
    rayon::current_thread_index().is_some() || *GLOBAL_POOL_RUNS.get_or_init(start)
}

/// Whether the address space can hold `count` more threads. Finding out by starting them is not
/// safe: a thread that gets its stack but no further memory aborts the process.
fn has_room_for(count: usize) -> bool {
    let bytes = count.saturating_mul(BYTES_PER_THREAD).saturating_add(SPARE_BYTES);
    !cfg!(target_family = "wasm") && can_allocate(bytes)
}

/// Whether the system would grant a block of `bytes`. None of it is touched.
pub(crate) fn can_allocate(bytes: usize) -> bool {
    let Ok(layout) = Layout::array::<u8>(bytes.max(1)) else { return false };
    // The program's own allocator may end the process on a failure, so the system's is asked.
    // SAFETY: the size is not zero, and the block is freed with its own layout, unused.
    unsafe {
        // Without `black_box`, the optimiser may remove the allocation and assume that it succeeds.
        let block = std::hint::black_box(System.alloc(layout));
        if !block.is_null() {
            System.dealloc(block, layout);
        }
        !block.is_null()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_runs_on_the_caller_if_its_threads_cannot_start() {
        let caller = std::thread::current().id();
        let on_caller = |count| {
            let work = |item| (item, std::thread::current().id() == caller);
            Threads::exactly(Some(count)).map(0..3usize, work)
        };
        assert_eq!(on_caller(usize::MAX), [(0, true), (1, true), (2, true)]);
        assert_eq!(on_caller(2), [(0, false), (1, false), (2, false)]);
    }
}
