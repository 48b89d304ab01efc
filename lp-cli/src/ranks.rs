//! `--mpi`: rank 0 runs the command as usual, and the other ranks price blocks for it.

#[cfg(feature = "mpi")]
pub use with_mpi::Job;
#[cfg(not(feature = "mpi"))]
pub use without_mpi::Job;

#[cfg(feature = "mpi")]
mod with_mpi {
    use lp_model::mpi::Cluster;
    use lp_model::{Model, Options, Solution, SolveError};

    use crate::ending::Failure;

    /// Dropping it on rank 0, after the solve or on any failure, lets the other ranks go.
    pub struct Job(Cluster);

    impl Job {
        /// Returns the job on rank 0. Any other rank works until that is dropped.
        pub fn join(options: &Options) -> Result<Option<Self>, Failure> {
            let failure = |error: SolveError| Failure::new(error.to_string());
            let cluster = Cluster::join().map_err(failure)?;
            if cluster.rank() == 0 {
                // mpirun gives a rank a terminal even where its own output goes to a file.
                console::set_colors_enabled(false);
                return Ok(Some(Self(cluster)));
            }
            cluster.serve(options).map(|()| None).map_err(failure)
        }

        pub fn solve(mut self, model: &Model, options: &Options) -> Result<Solution, SolveError> {
            self.0.solve(model, options)
        }
    }
}

#[cfg(not(feature = "mpi"))]
mod without_mpi {
    use lp_model::{Model, Options, Solution, SolveError};

    use crate::ending::Failure;

    pub enum Job {}

    impl Job {
        pub fn join(_: &Options) -> Result<Option<Self>, Failure> {
            Err(Failure::new(
                "this lpmodel was built without MPI; install an MPI library (Debian: \
                 libopenmpi-dev openmpi-bin libclang-dev), and build it with \
                 `cargo install --path lp-cli --features mpi`",
            ))
        }

        pub fn solve(self, _: &Model, _: &Options) -> Result<Solution, SolveError> {
            match self {}
        }
    }
}
