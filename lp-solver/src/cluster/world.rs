//! A rank's membership of the job: how the ranks meet for a solve, and how they part.
//!
//! Every solve opens with a roll call, and a rank that leaves answers one too. So one that ends
//! early, say on a bad file, is an error for the others and not an endless wait.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use serde::{Deserialize, Serialize};

use super::link::{self, Link};
use super::pricing::Traffic;
use crate::Failure;

static JOINED: AtomicBool = AtomicBool::new(false);

/// What a rank has come to a roll call for.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum Errand {
    SolveWhole,
    Serve,
    SolvePart,
    Leave,
}

impl Errand {
    fn verb(self) -> &'static str {
        match self {
            Self::SolveWhole => "called `solve`",
            Self::Serve => "called `serve`",
            Self::SolvePart => "called `solve_part`",
            Self::Leave => "left",
        }
    }
}

/// This process as a rank of an MPI job. Dropping it waits for the other ranks, or ends them all
/// during a panic.
pub struct World {
    pub(super) link: Link,
    /// The last roll call, once a rank has left. There can be no other.
    last_roll: OnceLock<Vec<Errand>>,
    traffic: Mutex<Traffic>,
}

impl World {
    /// Joins the job. All ranks must.
    pub fn join() -> Result<Self, Failure> {
        if JOINED.swap(true, Ordering::SeqCst) {
            return Err(Failure::Cluster("this process has joined the MPI job already".into()));
        }
        let link = Link::open().inspect_err(|_| JOINED.store(false, Ordering::SeqCst))?;
        Ok(Self { link, last_roll: OnceLock::new(), traffic: Mutex::default() })
    }

    /// The number of this rank, from zero.
    pub fn rank(&self) -> usize {
        self.link.rank
    }

    /// The number of ranks.
    pub fn size(&self) -> usize {
        self.link.size
    }

    /// On rank 0: the rounds of the last solve.
    pub fn traffic(&self) -> Traffic {
        *self.meter()
    }

    pub(super) fn meter(&self) -> MutexGuard<'_, Traffic> {
        self.traffic.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Meets the other ranks, and does `work` if their errands fit this one. Returns `None` to a
    /// rank that serves once rank 0 has left.
    pub(super) fn meet<T>(
        &self,
        errand: Errand,
        work: impl FnOnce() -> T,
    ) -> Result<Option<T>, Failure> {
        let roll = self.call_roll(errand);
        if errand == Errand::Serve && roll[0] == Errand::Leave {
            return Ok(None);
        }
        check_roll(&roll).map_err(Failure::Cluster)?;
        let _guard = AbortOnPanic(&self.link);
        Ok(Some(work()))
    }

    fn call_roll(&self, errand: Errand) -> Vec<Errand> {
        if let Some(roll) = self.last_roll.get() {
            return roll.clone();
        }
        self.link.await_all();
        let roll = self.link.share(errand);
        if roll.contains(&Errand::Leave) {
            self.last_roll.get_or_init(|| roll.clone());
        }
        roll
    }
}

fn check_roll(roll: &[Errand]) -> Result<(), String> {
    if let Some(rank) = roll.iter().position(|&errand| errand == Errand::Leave) {
        return Err(format!("rank {rank} left the MPI job before the solve"));
    }
    let expected = match roll[0] {
        Errand::SolvePart => Errand::SolvePart,
        Errand::SolveWhole => Errand::Serve,
        _ => return Err("rank 0 runs the master, and cannot `serve`".into()),
    };
    (1..roll.len()).find(|&rank| roll[rank] != expected).map_or(Ok(()), |rank| {
        let [first, other, expected] = [roll[0], roll[rank], expected].map(Errand::verb);
        Err(format!("rank 0 {first}, so rank {rank} should have {expected}, but it {other}"))
    })
}

impl Drop for World {
    fn drop(&mut self) {
        if !link::is_finalized() {
            drop(AbortOnPanic(&self.link));
            self.call_roll(Errand::Leave);
        }
        JOINED.store(false, Ordering::SeqCst);
    }
}

/// A rank that unwinds would leave the others waiting for its next message.
struct AbortOnPanic<'a>(&'a Link);

impl Drop for AbortOnPanic<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.abort();
        }
    }
}
