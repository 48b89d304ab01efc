//! Rounds that improve neither the master nor the bound.

use super::ending::Exit;
use super::pool::Pool;

/// After this many idle rounds in a row no column leaves the master, which rules out cycling.
const ROUNDS_BEFORE_KEEPING_ALL_COLUMNS: u64 = 5;

/// The loop gives up after this many idle rounds in a row, and so many more for each row: far more
/// than the longest degenerate stall, in which every round fixes some dual.
const ROUNDS_BEFORE_GIVING_UP: u64 = 1000;
const ROUNDS_PER_ROW: u64 = 10;

#[derive(Default)]
pub(super) struct IdleRounds {
    pub total: u64,
    consecutive: u64,
}

impl IdleRounds {
    /// Whether the last round was idle.
    pub fn is_stalling(&self) -> bool {
        self.consecutive > 0
    }

    /// Counts a round of a master with this many `rows`, and ages the `pool` unless it has stalled.
    pub fn count(&mut self, progressed: bool, rows: usize, pool: &mut Pool) -> Result<(), Exit> {
        self.consecutive = if progressed { 0 } else { self.consecutive + 1 };
        self.total += u64::from(!progressed);
        if self.consecutive < ROUNDS_BEFORE_KEEPING_ALL_COLUMNS {
            pool.age();
        } else if self.consecutive > ROUNDS_BEFORE_GIVING_UP + ROUNDS_PER_ROW * rows as u64 {
            return Err(Exit::numerical("column generation has stopped making progress"));
        }
        Ok(())
    }
}
