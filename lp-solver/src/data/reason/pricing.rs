//! Why branch-and-price ran on a model with integer blocks, or did not.

use std::fmt;

use super::counted;

/// How an integer model falls apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockCounts {
    /// The blocks that are priced.
    pub blocks: usize,
    /// The classes of identical blocks.
    pub classes: usize,
    /// The rows of the master.
    pub linking_rows: usize,
}

/// What became of the blocks of an integer model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PricingChoice {
    /// The blocks.
    pub counts: BlockCounts,
    /// What became of them.
    pub reason: PricingReason,
}

/// See [`PricingChoice`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PricingReason {
    /// Branch-and-price was asked for.
    Forced,
    /// The master's root was not solved within its budget of work.
    OverBudget,
    /// Pricing met an unbounded block or master, or rounding errors.
    Failed,
    /// The two methods' bounds decided.
    Compared {
        /// The bound that branch-and-cut had reached.
        of_cuts: f64,
        /// The bound of the master's root.
        of_pricing: f64,
        /// Whether branch-and-price went on.
        is_pricing: bool,
    },
}

impl PricingChoice {
    /// Turns the bounds into those of the maximisation that the problem stands for.
    pub fn negate_bounds(&mut self) {
        if let PricingReason::Compared { of_cuts, of_pricing, .. } = &mut self.reason {
            (*of_cuts, *of_pricing) = (-*of_cuts, -*of_pricing);
        }
    }
}

impl fmt::Display for BlockCounts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.classes {
            all if all == self.blocks => f.write_str(&counted(all as u64, "block"))?,
            1 => write!(f, "{} identical blocks", self.blocks)?,
            classes => write!(f, "{} blocks of {classes} kinds", self.blocks)?,
        }
        write!(f, " under {}", counted(self.linking_rows as u64, "linking row"))
    }
}

impl fmt::Display for PricingChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = self.counts;
        // Seven digits are as many as the gap of an optimum can tell apart.
        let shown = |bound: f64| match bound.is_finite() {
            true => (format!("{bound:.6e}").parse().unwrap_or(bound) + 0.0).to_string(),
            false => "none".into(),
        };
        match self.reason {
            PricingReason::Forced => write!(f, "branch-and-price was asked for, on {counts}"),
            PricingReason::OverBudget => {
                write!(f, "pricing {counts} was too slow, so branch-and-cut went on")
            }
            PricingReason::Failed => write!(
                f,
                "pricing {counts} met an unbounded part or rounding errors, so branch-and-cut went on"
            ),
            PricingReason::Compared { of_cuts, of_pricing, is_pricing } => write!(
                f,
                "the root bound is {} by pricing {counts} and {} by cuts, so {} went on",
                shown(of_pricing),
                shown(of_cuts),
                if is_pricing { "branch-and-price" } else { "branch-and-cut" },
            ),
        }
    }
}
