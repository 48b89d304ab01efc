//! Model, basis and decomposition files, and models from good_lp.

mod compression;
mod good_lp_models;
mod limits;
mod lp;
mod mps;
mod other_readers;
mod other_writers;
mod released;
mod round_trip;
mod saved;
mod sidecars;
mod smps;
mod support;
mod writing;
