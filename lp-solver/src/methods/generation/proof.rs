//! Checks of a loop's result, for a pricer whose columns cannot all be listed.

use super::ending::{Ending, Generated};
use super::pricing_interface::ProvenBound;
use crate::certify::verify;
use crate::{Doubt, Flaw, Outcome, Problem};

/// Whether `outcome` passes its check on the `known` columns, with no doubt that could matter.
pub fn is_beyond_doubt(known: &Problem, outcome: &Outcome) -> bool {
    verify::outcome(known, outcome).is_ok() && verify::doubt(known, outcome) < Doubt::LargeTerms
}

impl Generated {
    /// Checks the bound of a loop that stopped or ended within a gap, on its `master` with all added
    /// rows. The pricer's term is taken on trust. A stop keeps only the bound that is proven.
    pub fn check_bound(&mut self, master: &Problem) -> Result<(), Flaw> {
        match &self.ending {
            Ending::Stopped { duals: Some(duals), .. } => {
                self.cap_bounds(ProvenBound::trusting_pricer(master, duals, self.least).bound);
            }
            Ending::WithinGap { mix, duals } => {
                let mut proven = verify::bound_near(master, duals, |column| mix.values[column])?;
                proven.add(self.least);
                let excess = -proven.minus(self.bound);
                if excess > verify::gap_allowance(self.bound, proven.size()) {
                    return Err(Flaw::Gap(excess));
                }
            }
            Ending::Unbounded { .. } => self.cap_bounds(f64::NEG_INFINITY),
            _ => {}
        }
        Ok(())
    }
}
