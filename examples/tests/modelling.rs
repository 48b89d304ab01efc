//! Runs the tests that stand at the end of the modelling examples, in one binary.
#![allow(dead_code, reason = "each example has a `main`")]

#[path = "../examples/battery_fleet.rs"]
mod battery_fleet;
#[path = "../examples/bin_packing.rs"]
mod bin_packing;
#[path = "../examples/blending.rs"]
mod blending;
#[path = "../examples/crew_pairing.rs"]
mod crew_pairing;
#[path = "../examples/diet.rs"]
mod diet;
#[path = "../examples/facility_location.rs"]
mod facility_location;
#[path = "../examples/harvest_scenarios.rs"]
mod harvest_scenarios;
#[path = "../examples/multi_plant.rs"]
mod multi_plant;
#[path = "../examples/roster.rs"]
mod roster;
#[path = "../examples/transport.rs"]
mod transport;
#[path = "../examples/travelling_salesman.rs"]
mod travelling_salesman;
#[path = "../examples/unit_commitment.rs"]
mod unit_commitment;
