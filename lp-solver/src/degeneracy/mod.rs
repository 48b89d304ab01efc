//! Methods for degenerate problems.
