//! Sparse matrices and vectors.

mod matrix;

pub use matrix::SparseMatrix;
