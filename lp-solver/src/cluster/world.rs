//! A rank's membership of the job: how the ranks start a solve together, and how they leave.
//!
//! Before each solve, and on leaving, every rank tells the others what it is about to do. So a rank
//! that ends early, say on a bad file, is an error for the others and not an endless wait.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use serde::{Deserialize, Serialize};

use super::build_id::build_id;
use super::channel::{self, Channel};
use super::traffic::Traffic;
use crate::Failure;

static JOINED: AtomicBool = AtomicBool::new(false);

/// How a rank talks to the others. Only tests need other than the default.
#[derive(Clone, Copy, Debug)]
pub struct Protocol {
    /// Ranks that differ in this refuse to work together.
    pub build: u64,
    /// MPI counts in 32 bits, so a message goes in pieces of at most this many bytes. All ranks
    /// must agree on it.
    pub piece: usize,
}

impl Default for Protocol {
    fn default() -> Self {
        Self { build: build_id(), piece: 1 << 30 }
    }
}

/// What a rank is about to do. With the build, this is the one message whose form must never change.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum Intent {
    SolveWhole,
    Serve,
    SolvePart,
    Leave,
}

impl Intent {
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
    pub(super) channel: Channel,
    build: u64,
    /// The last exchange of intents, once a rank has left or proved to be of another build.
    final_intents: OnceLock<Result<Vec<Intent>, String>>,
    traffic: Mutex<Traffic>,
}

impl World {
    /// Joins the job. All ranks must.
    pub fn join() -> Result<Self, Failure> {
        Self::join_with(Protocol::default())
    }

    /// Joins the job with the given `protocol`.
    pub fn join_with(protocol: Protocol) -> Result<Self, Failure> {
        if JOINED.swap(true, Ordering::SeqCst) {
            return Err(Failure::Cluster("this process has joined the MPI job already".into()));
        }
        let channel =
            Channel::open(protocol.piece).inspect_err(|_| JOINED.store(false, Ordering::SeqCst))?;
        Ok(Self {
            channel,
            build: protocol.build,
            final_intents: OnceLock::new(),
            traffic: Mutex::default(),
        })
    }

    /// The number of this rank, from zero.
    pub fn rank(&self) -> usize {
        self.channel.rank
    }

    /// The number of ranks.
    pub fn size(&self) -> usize {
        self.channel.size
    }

    /// On rank 0: the rounds of the last solve.
    pub fn traffic(&self) -> Traffic {
        *self.lock_traffic()
    }

    pub(super) fn lock_traffic(&self) -> MutexGuard<'_, Traffic> {
        self.traffic.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits for the other ranks, and does `work` if their intents fit this one. Returns `None` to a
    /// rank that serves once rank 0 has left.
    pub(super) fn run_together<T>(
        &self,
        intent: Intent,
        work: impl FnOnce() -> T,
    ) -> Result<Option<T>, Failure> {
        let intents = self.exchange_intents(intent).map_err(Failure::Cluster)?;
        if intent == Intent::Serve && intents[0] == Intent::Leave {
            return Ok(None);
        }
        check_intents(&intents).map_err(Failure::Cluster)?;
        let _guard = AbortOnPanic(&self.channel);
        Ok(Some(work()))
    }

    fn exchange_intents(&self, intent: Intent) -> Result<Vec<Intent>, String> {
        if let Some(intents) = self.final_intents.get() {
            return intents.clone();
        }
        self.channel.await_all();
        let intents = if self.channel.is_root() {
            self.gather_intents(intent)
        } else {
            self.send_intent(intent)
        };
        if !intents.as_ref().is_ok_and(|intents| !intents.contains(&Intent::Leave)) {
            self.final_intents.get_or_init(|| intents.clone());
        }
        intents
    }

    /// On rank 0. The first release sends no build, and reads only the intents. It is told that all
    /// ranks leave.
    fn gather_intents(&self, intent: Intent) -> Result<Vec<Intent>, String> {
        let read = |bytes: &Vec<u8>| postcard::from_bytes::<(Intent, u64)>(bytes).ok();
        let mut all = vec![Some((intent, self.build))];
        all.extend(self.channel.collect_bytes().iter().map(read));
        let differing = all.iter().position(|it| it.is_none_or(|(_, build)| build != self.build));
        let intent = |it: &Option<(Intent, u64)>| {
            it.filter(|_| differing.is_none()).map_or(Intent::Leave, |(intent, _)| intent)
        };
        let intents: Vec<Intent> = all.iter().map(intent).collect();
        self.channel.announce(&(&intents, differing));
        differing.map_or(Ok(intents), |rank| Err(other_build(rank)))
    }

    /// On the other ranks.
    fn send_intent(&self, intent: Intent) -> Result<Vec<Intent>, String> {
        self.channel.submit(&(intent, self.build));
        match postcard::from_bytes(&self.channel.listen_for_bytes()) {
            Ok((intents, None)) => Ok(intents),
            Ok((_, Some(rank))) => Err(other_build(rank)),
            // Rank 0 is of the first release, and is already waiting for this rank's work.
            Err(_) => {
                eprintln!("error: {}", other_build(self.rank()));
                self.channel.abort()
            }
        }
    }
}

fn other_build(rank: usize) -> String {
    format!("rank {rank} runs another build of lp-model than rank 0: all ranks need the same one")
}

fn check_intents(intents: &[Intent]) -> Result<(), String> {
    if let Some(rank) = intents.iter().position(|&intent| intent == Intent::Leave) {
        return Err(format!("rank {rank} left the MPI job before the solve"));
    }
    let expected = match intents[0] {
        Intent::SolvePart => Intent::SolvePart,
        Intent::SolveWhole => Intent::Serve,
        _ => return Err("rank 0 runs the master, and cannot `serve`".into()),
    };
    (1..intents.len()).find(|&rank| intents[rank] != expected).map_or(Ok(()), |rank| {
        let [first, other, expected] = [intents[0], intents[rank], expected].map(Intent::verb);
        Err(format!("rank 0 {first}, so rank {rank} should have {expected}, but it {other}"))
    })
}

impl Drop for World {
    fn drop(&mut self) {
        if !channel::is_finalized() {
            drop(AbortOnPanic(&self.channel));
            // A failure has been reported by the solve that met it, or concerns no solve.
            let _ = self.exchange_intents(Intent::Leave);
        }
        JOINED.store(false, Ordering::SeqCst);
    }
}

/// A rank that unwinds would leave the others waiting for its next message.
struct AbortOnPanic<'a>(&'a Channel);

impl Drop for AbortOnPanic<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.abort();
        }
    }
}
