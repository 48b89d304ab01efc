//! The `lpmodel` command, run as its users run it.

mod convert;
mod explain;
mod inspect;
mod pictures;
mod released;
mod scenarios;
#[cfg(target_os = "linux")]
mod signals;
mod solve;
mod support;
#[cfg(target_os = "linux")]
mod system;
#[cfg(target_os = "linux")]
mod terminal;
mod usage;
