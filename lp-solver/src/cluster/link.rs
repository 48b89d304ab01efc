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

/// MPI counts in 32 bits, so a longer message goes in pieces of this many bytes.
const PIECE: usize = 1 << 30;

/// How long a rank sleeps between two looks at whether the others have arrived.
const NAP: Duration = Duration::from_micros(200);

/// A communicator of our own, so that no message mixes with those of the user's program.
struct Private(SimpleCommunicator);

// SAFETY: MPI runs at `Threading::Serialized` or above, at which any thread may use a handle, one
// at a time. The mutex of `Link` sees to that.
unsafe impl Send for Private {}

/// This rank's connection to the others.
pub(super) struct Link {
    pub rank: usize,
    pub size: usize,
    communicator: Mutex<Private>,
    /// Present if MPI is ours to finalise. It is dropped after the communicator.
    _universe: Option<Universe>,
}

impl Link {
    /// Starts MPI, unless the program has.
    pub fn open() -> Result<Self, Failure> {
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
            communicator: Mutex::new(Private(communicator)),
            _universe: started.map(|(universe, _)| universe),
        })
    }

    pub fn is_root(&self) -> bool {
        self.rank == 0
    }

    /// Waits for all ranks, for as long as it takes. MPI's own waits would keep a core busy.
    pub fn await_all(&self) {
        let private = self.lock();
        let mut barrier = private.0.immediate_barrier();
        while let Err(pending) = barrier.test() {
            barrier = pending;
            std::thread::sleep(NAP);
        }
    }

    /// On rank 0: sends `value` to all others, which [`listen`](Self::listen). Returns its bytes.
    pub fn announce(&self, value: &impl Serialize) -> usize {
        let mut bytes = encode(value);
        self.broadcast(&mut bytes);
        bytes.len()
    }

    pub fn listen<T: DeserializeOwned>(&self) -> T {
        let mut bytes = Vec::new();
        self.broadcast(&mut bytes);
        decode(&bytes)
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
        let (bytes, private) = (encode(value), self.lock());
        let root = private.0.process_at_rank(0);
        root.gather_into(&count(bytes.len()));
        root.gather_varcount_into(&bytes[..]);
    }

    /// `own`, then what each other rank submits; and the bytes of those.
    pub fn collect<T: DeserializeOwned>(&self, own: T) -> (Vec<T>, usize) {
        let private = self.lock();
        let root = private.0.process_at_rank(0);
        let mut lengths: Vec<Count> = vec![0; self.size];
        // Rank 0 adds a byte, since Open MPI takes the address of an empty slice for MPI_IN_PLACE.
        root.gather_into_root(&1, &mut lengths[..]);
        let (mut starts, mut total) = (Vec::new(), 0);
        for &length in &lengths {
            starts.push(count(total));
            total += length as usize;
        }
        let mut bytes = vec![0u8; count(total) as usize];
        let mut places = PartitionMut::new(&mut bytes[..], &lengths[..], &starts[..]);
        root.gather_varcount_into_root(&0u8, &mut places);
        let others = starts[1..].iter().map(|&start| decode(&bytes[start as usize..]));
        (std::iter::once(own).chain(others).collect(), total - 1)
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
        let (bytes, private) = (encode(value), self.lock());
        let receiver = private.0.process_at_rank(to as Rank);
        receiver.send(&(bytes.len() as u64));
        bytes.chunks(PIECE).for_each(|piece| receiver.send(piece));
    }

    pub fn receive<T: DeserializeOwned>(&self, from: usize) -> T {
        let private = self.lock();
        let sender = private.0.process_at_rank(from as Rank);
        let mut bytes = vec![0u8; sender.receive::<u64>().0 as usize];
        for piece in bytes.chunks_mut(PIECE) {
            sender.receive_into(piece);
        }
        decode(&bytes)
    }

    /// Ends every process of the job.
    pub fn abort(&self) -> ! {
        self.lock().0.abort(1)
    }

    fn broadcast(&self, bytes: &mut Vec<u8>) {
        let private = self.lock();
        let root = private.0.process_at_rank(0);
        let mut length = bytes.len() as u64;
        root.broadcast_into(&mut length);
        bytes.resize(length as usize, 0);
        bytes.chunks_mut(PIECE).for_each(|piece| root.broadcast_into(piece));
    }

    fn lock(&self) -> MutexGuard<'_, Private> {
        self.communicator.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Link {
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

fn count(bytes: usize) -> Count {
    Count::try_from(bytes).expect("the ranks' columns of one round exceed MPI's limit of 2 GiB")
}

fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).expect("every message has a known length")
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> T {
    postcard::from_bytes(bytes).expect("all ranks must run the same build of the program")
}
