//! Model, basis and decomposition files.

mod limits;
mod lp;
mod mps;
mod released;
mod round_trip;
mod saved;
mod sidecars;
mod support;
mod writing;
