//! Problems whose matrix is a network.
