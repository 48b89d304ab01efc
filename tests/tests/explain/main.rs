//! Conflicts, relaxations, rays, ranges and warnings.

mod conflicts;
mod messages;
mod models;
mod ranges;
mod relaxations;
mod warnings;
