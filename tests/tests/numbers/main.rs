//! Right answers on hard numbers: traps, and random LPs against an exact solver.

mod cancelling;
mod decimal;
mod evidence;
mod exact;
mod fractions;
mod oracle;
mod random;
mod traps;
mod two_stage;
mod user_data;
mod ways;
