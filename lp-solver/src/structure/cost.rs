//! Predicted solve times, in the units of counted work: about nanoseconds on one thread.

use super::shape::{Shape, Size};

/// The time that the simplex needs for a problem of this size.
pub(super) fn simplex(size: Size) -> f64 {
    200.0 * size.nonzeros + 0.3 * size.rows * (size.nonzeros + size.columns)
}

/// The time that Dantzig-Wolfe needs for a partition of this shape.
pub(super) fn decomposition(shape: &Shape) -> f64 {
    let (linking, count) = (shape.master.rows, shape.even_blocks());
    let rounds = 1.0 + 4.0 * linking.sqrt().min(5.0) + 2.0 * linking / count;
    let block = |&size: &Size| match shape.networks {
        true => 10.0 * size.nonzeros * (rounds + 5.0),
        false => simplex(size) * (1.0 + 0.1 * rounds),
    };
    let master = 20.0 * shape.master.nonzeros + 10.0 * linking * linking;
    shape.blocks.iter().map(block).sum::<f64>() + rounds * master
}
