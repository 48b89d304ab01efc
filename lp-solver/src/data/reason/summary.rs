//! What a run of a method for degenerate problems was like.

use std::fmt;

/// The facts that a user is told about a run. It displays as a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Summary {
    /// The descent ended before it had a feasible point.
    NoFeasibleStart,
    /// The Improved Primal Simplex.
    Ips {
        /// The mean number of rows in its reduced problems.
        mean_rows: usize,
        /// The rows of the problem.
        rows: usize,
    },
    /// Minimum mean cycle cancelling.
    Mmcc {
        /// Whether cycles were found on a graph, and not by a linear program.
        on_graph: bool,
    },
    /// Vector space decomposition by the caller's rule.
    Rule,
    /// The rule did not end, and IPS finished the solve.
    RuleAbandoned {
        /// The steps that the rule had been given for each variable.
        steps_per_variable: usize,
    },
    /// Dynamic constraint aggregation.
    Dca {
        /// The mean number of rows in its aggregated problems.
        mean_rows: usize,
        /// The rows of the problem.
        rows: usize,
    },
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NoFeasibleStart => {
                f.write_str("the solve ended in the search for a first feasible point")
            }
            Self::Ips { mean_rows, rows } => write!(
                f,
                "IPS was asked for; its reduced problems had {mean_rows} of {rows} rows on average"
            ),
            Self::Mmcc { on_graph: true } => f.write_str(
                "MMCC was asked for; the model is a network, so cycles were found on its graph",
            ),
            Self::Mmcc { on_graph: false } => {
                f.write_str("MMCC was asked for; a pricing LP found its cycles")
            }
            Self::Rule => f.write_str("vector space decomposition ran by the given rule"),
            Self::RuleAbandoned { steps_per_variable: steps } => write!(
                f,
                "the given rule had not ended after {steps} steps a variable, so IPS finished"
            ),
            Self::Dca { mean_rows, rows } => write!(
                f,
                "DCA was asked for; its aggregated problems had {mean_rows} of {rows} rows on average"
            ),
        }
    }
}
