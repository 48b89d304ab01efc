//! Runs the tests that stand at the end of the modelling examples, in one binary.
#![allow(dead_code, reason = "each example has a `main`")]

#[path = "../examples/battery_fleet.rs"]
mod battery_fleet;
#[path = "../examples/blending.rs"]
mod blending;
#[path = "../examples/diet.rs"]
mod diet;
#[path = "../examples/harvest_scenarios.rs"]
mod harvest_scenarios;
#[path = "../examples/multi_plant.rs"]
mod multi_plant;
#[path = "../examples/transport.rs"]
mod transport;
