//! Tests of block detection, routing and the network solvers.

mod detection;
mod network;
mod planted;
