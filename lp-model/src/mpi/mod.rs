//! Dantzig-Wolfe across the ranks of an MPI job. Needs the `mpi` feature and a system MPI.
//!
//! Every process of `mpirun` [joins](Cluster::join) the job. Then either rank 0
//! [solves](Cluster::solve) a whole model while the others [serve](Cluster::serve), or each rank
//! builds its own blocks and all call [`solve_part`](Cluster::solve_part).

mod answer;
mod part;

use std::fmt;
use std::time::Duration;

use lp_solver::cluster::World;
use web_time::Instant;

pub use answer::{PartError, PartSolution};

use crate::{Method, Model, Options, Sense, Solution, SolveError};

/// What the rounds of a solve cost, as rank 0 saw them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Traffic {
    /// The rounds of pricing, those on a sample of the blocks included.
    pub rounds: u64,
    /// The bytes that rank 0 broadcast in them. Each other rank receives them all.
    pub bytes_out: u64,
    /// The bytes that came back, from all other ranks together.
    pub bytes_back: u64,
    /// The time in the master, during which the other ranks wait.
    pub master: Duration,
    /// The time from sending prices to having every rank's columns.
    pub pricing: Duration,
}

/// This process as a rank of an MPI job.
///
/// Dropping it leaves the job, and waits for the other ranks to do so. If they wait for a solve
/// instead, they get [`SolveError::Cluster`]. A panic on one rank ends them all.
///
/// ```no_run
/// use lp_model::mpi::Cluster;
/// use lp_model::{Model, Options};
///
/// let mut cluster = Cluster::join()?;
/// if cluster.rank() == 0 {
///     let model = Model::read("plan.mps")?;
///     println!("{}", cluster.solve(&model, &Options::default())?.objective());
/// } else {
///     cluster.serve(&Options::default())?;
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Cluster {
    world: World,
}

impl Cluster {
    /// Joins the job, as every rank must. Without `mpirun`, it is a job of one rank.
    ///
    /// This starts MPI, and the drop finalises it, which a process can do only once. A program that
    /// uses MPI itself starts it first, with `MPI_THREAD_SERIALIZED` or above, and finalises it.
    pub fn join() -> Result<Self, SolveError> {
        Ok(Self { world: World::join().map_err(SolveError::of)? })
    }

    /// The number of this rank, from zero.
    pub fn rank(&self) -> usize {
        self.world.rank()
    }

    /// The number of ranks.
    pub fn size(&self) -> usize {
        self.world.size()
    }

    /// On rank 0: solves by Dantzig-Wolfe or Benders, with the blocks spread over all ranks by their
    /// predicted work. The answer is gathered and verified here, as by [`Model::solve_with`].
    pub fn solve(&mut self, model: &Model, options: &Options) -> Result<Solution, SolveError> {
        if options.chosen_method() != Method::Benders {
            check_method(options)?;
        }
        model.solve_by(options, |problem, settings, hints, control| {
            self.world.solve(problem, settings, hints, control)
        })
    }

    /// On the other ranks: prices blocks for any number of [`solve`](Self::solve)s, until rank 0
    /// leaves the job.
    ///
    /// Of `options`, the threads, the simplex's choices and the cancel flag count.
    pub fn serve(self, options: &Options) -> Result<(), SolveError> {
        let control = options.control(Sense::Minimize, Instant::now());
        self.world.serve(&options.settings, &control).map_err(SolveError::of)
    }

    /// On rank 0: the bytes and the time of the last solve's rounds. All zero on the other ranks.
    pub fn traffic(&self) -> Traffic {
        let lp_solver::cluster::Traffic { rounds, bytes_out, bytes_back, master, pricing, .. } =
            self.world.traffic();
        Traffic { rounds, bytes_out, bytes_back, master, pricing }
    }
}

impl fmt::Debug for Cluster {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cluster").field("rank", &self.rank()).field("size", &self.size()).finish()
    }
}

fn check_method(options: &Options) -> Result<(), SolveError> {
    if matches!(options.chosen_method(), Method::Auto | Method::DantzigWolfe) {
        return Ok(());
    }
    let message = "only Dantzig-Wolfe runs on MPI, and Benders if rank 0 has the whole model: \
                   choose one of them, or no method";
    Err(SolveError::InvalidOption(message.into()))
}
