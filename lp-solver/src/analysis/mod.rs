//! Ranging, conflicts and relaxations.
