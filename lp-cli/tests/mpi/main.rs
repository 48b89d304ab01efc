//! Real MPI jobs on this host, of the command and of the library. `.ci/mpi` runs them.

mod checks;
mod command;
mod failures;
mod job;
mod models;
mod parts;
mod protocol;
