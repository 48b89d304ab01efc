//! Tests of block detection, routing and the network solvers.

mod detection;
mod hidden;
mod network;
mod planted;
