//! MPI's operations, on Rust values. All calls of MPI are in this file.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use mpi::datatype::PartitionMut;
use mpi::environment::{self, Universe};
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives, Destination, Root, Source};
use mpi::{Count, Rank, Threading};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Failure;

/// How long a rank sleeps between two looks at whether the others have arrived.
const POLL_INTERVAL: Duration = Duration::from_micros(200);

/// A communicator of our own, so that no message mixes with those of the user's program.
struct OwnCommunicator(SimpleCommunicator);

// SAFETY: MPI runs at `Threading::Serialized` or above, at which any thread may use a handle, one
// at a time. The mutex of `Channel` ensures that.
unsafe impl Send for OwnCommunicator {}

/// This rank's connection to the others.
pub(super) struct Channel {
    pub rank: usize,
    pub size: usize,
    /// A message longer than this many bytes goes in pieces.
    piece: usize,
    communicator: Mutex<OwnCommunicator>,
    /// Present if MPI is ours to finalise. It is dropped after the communicator.
    _universe: Option<Universe>,
}

impl Channel {
    /// Starts MPI, unless the program has.
    pub fn open(piece: usize) -> Result<Self, Failure> {
        let refuse = |why: &str| Err(Failure::Cluster(why.into()));
        if is_finalized() {
            return refuse("MPI has been finalised, and cannot start twice in one process");
        }
        let started = mpi::initialize_with_threading(Threading::Serialized);
        if environment::threading_support() < Threading::Serialized {
            return refuse("MPI must run with MPI_THREAD_SERIALIZED or MPI_THREAD_MULTIPLE");
        }
        let communicator = SimpleCommunicator::world().duplicate();
        Ok(Self {
            rank: communicator.rank() as usize,
            size: communicator.size() as usize,
            piece: piece.clamp(1, Count::MAX as usize),
            communicator: Mutex::new(OwnCommunicator(communicator)),
            _universe: started.map(|(universe, _)| universe),
        })
    }

    pub fn is_root(&self) -> bool {
        self.rank == 0
    }

    /// Waits for all ranks, for as long as it takes. MPI's own waits would keep a core busy.
    pub fn await_all(&self) {
        let communicator = self.lock();
        let mut barrier = communicator.0.immediate_barrier();
        while let Err(pending) = barrier.test() {
            barrier = pending;
            std::thread::sleep(POLL_INTERVAL);
        }
    }

    /// On rank 0: sends `value` to all others, which [`listen`](Self::listen). Returns its bytes.
    pub fn announce(&self, value: &impl Serialize) -> usize {
        let mut bytes = encode(value);
        self.broadcast(&mut bytes);
        bytes.len()
    }

    pub fn listen<T: DeserializeOwned>(&self) -> T {
        decode(&self.listen_for_bytes())
    }

    pub fn listen_for_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.broadcast(&mut bytes);
        bytes
    }

    /// Rank 0's `value`.
    pub fn of_root<T: Serialize + DeserializeOwned>(&self, value: T) -> T {
        if !self.is_root() {
            return self.listen();
        }
        self.announce(&value);
        value
    }

    /// On the other ranks: sends `value` to rank 0, which [`collect`](Self::collect)s.
    pub fn submit(&self, value: &impl Serialize) {
        let bytes = encode(value);
        // The gathered messages of all ranks must fit one piece. A longer one follows by itself,
        // which a length of zero announces: a message that is gathered has at least a byte.
        let fits = (1..=self.piece / self.size).contains(&bytes.len());
        let communicator = self.lock();
        let root = communicator.0.process_at_rank(0);
        root.gather_into(&if fits { bytes.len() as Count } else { 0 });
        root.gather_varcount_into(if fits { &bytes[..] } else { &[0u8][..] });
        drop(communicator);
        if !fits {
            self.send_bytes(0, &bytes);
        }
    }

    /// `own`, then what each other rank submits; and the bytes of those.
    pub fn collect<T: DeserializeOwned>(&self, own: T) -> (Vec<T>, usize) {
        let messages = self.collect_bytes();
        let others = messages.iter().map(|bytes| decode(bytes));
        (std::iter::once(own).chain(others).collect(), messages.iter().map(Vec::len).sum())
    }

    /// The message that each other rank submits.
    pub fn collect_bytes(&self) -> Vec<Vec<u8>> {
        let communicator = self.lock();
        let root = communicator.0.process_at_rank(0);
        let mut announced: Vec<Count> = vec![0; self.size];
        root.gather_into_root(&0, &mut announced[..]);
        // Each rank gives a byte at least, since Open MPI takes the address of an empty slice for
        // MPI_IN_PLACE.
        let lengths: Vec<Count> = announced.iter().map(|&length| length.max(1)).collect();
        let start =
            |total: &mut Count, length: &Count| Some(std::mem::replace(total, *total + length));
        let starts: Vec<Count> = lengths.iter().scan(0, start).collect();
        let mut bytes = vec![0u8; lengths.iter().sum::<Count>() as usize];
        let mut places = PartitionMut::new(&mut bytes[..], &lengths[..], &starts[..]);
        root.gather_varcount_into_root(&0u8, &mut places);
        drop(communicator);
        let message = |rank: usize| match announced[rank] {
            0 => self.receive_bytes(rank),
            length => bytes[starts[rank] as usize..][..length as usize].to_vec(),
        };
        (1..self.size).map(message).collect()
    }

    /// What rank 0 makes of the `own` values of all ranks, in order: the same on each, to the bit.
    pub fn combine<T, U>(&self, own: T, combine: impl FnOnce(Vec<T>) -> U) -> U
    where
        T: Serialize + DeserializeOwned,
        U: Serialize + DeserializeOwned,
    {
        if self.is_root() {
            return self.of_root(combine(self.collect(own).0));
        }
        self.submit(&own);
        self.listen()
    }

    /// The `own` value of each rank.
    pub fn share<T: Serialize + DeserializeOwned>(&self, own: T) -> Vec<T> {
        self.combine(own, |all| all)
    }

    /// Fails on all ranks if it does on any, with the error of the first.
    pub fn agree<T>(&self, result: Result<T, Failure>) -> Result<T, Failure> {
        let own = result.as_ref().err().cloned();
        self.combine(own, |all| all.into_iter().flatten().next()).map_or(result, Err)
    }

    /// Sends a value of any size to one rank.
    pub fn send(&self, to: usize, value: &impl Serialize) {
        self.send_bytes(to, &encode(value));
    }

    fn send_bytes(&self, to: usize, bytes: &[u8]) {
        let communicator = self.lock();
        let receiver = communicator.0.process_at_rank(to as Rank);
        receiver.send(&(bytes.len() as u64));
        bytes.chunks(self.piece).for_each(|piece| receiver.send(piece));
    }

    pub fn receive<T: DeserializeOwned>(&self, from: usize) -> T {
        decode(&self.receive_bytes(from))
    }

    fn receive_bytes(&self, from: usize) -> Vec<u8> {
        let communicator = self.lock();
        let sender = communicator.0.process_at_rank(from as Rank);
        let mut bytes = vec![0u8; sender.receive::<u64>().0 as usize];
        for piece in bytes.chunks_mut(self.piece) {
            sender.receive_into(piece);
        }
        bytes
    }

    /// Ends every process of the job.
    pub fn abort(&self) -> ! {
        self.lock().0.abort(1)
    }

    fn broadcast(&self, bytes: &mut Vec<u8>) {
        let communicator = self.lock();
        let root = communicator.0.process_at_rank(0);
        let mut length = bytes.len() as u64;
        root.broadcast_into(&mut length);
        bytes.resize(length as usize, 0);
        bytes.chunks_mut(self.piece).for_each(|piece| root.broadcast_into(piece));
    }

    fn lock(&self) -> MutexGuard<'_, OwnCommunicator> {
        self.communicator.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Channel {
    fn drop(&mut self) {
        // A program that started MPI itself may have ended it, and then nothing can be freed.
        if is_finalized() {
            std::mem::forget(std::mem::replace(&mut self.lock().0, SimpleCommunicator::world()));
        }
    }
}

pub(super) fn is_finalized() -> bool {
    environment::is_finalized()
}

fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).expect("every message has a known length")
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> T {
    postcard::from_bytes(bytes).expect("the ranks have found that their builds agree")
}
