//! Dantzig-Wolfe decomposition.
