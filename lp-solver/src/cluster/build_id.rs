//! A number that differs between builds whose ranks might not understand each other.

/// A hash of the version, the width of `usize`, and the sources that define the messages and their
/// order. The user's own program may differ from rank to rank.
pub(super) fn build_id() -> u64 {
    let sources: [&[u8]; 16] = [
        env!("CARGO_PKG_VERSION").as_bytes(),
        &usize::BITS.to_le_bytes(),
        include_bytes!("check.rs"),
        include_bytes!("channel.rs"),
        include_bytes!("parts.rs"),
        include_bytes!("pricing.rs"),
        include_bytes!("whole.rs"),
        include_bytes!("../data/blocks.rs"),
        include_bytes!("../data/control.rs"),
        include_bytes!("../data/outcome.rs"),
        include_bytes!("../data/problem.rs"),
        include_bytes!("../methods/decomposition/dantzig_wolfe.rs"),
        include_bytes!("../methods/decomposition/sample.rs"),
        include_bytes!("../methods/generation/ending.rs"),
        include_bytes!("../methods/generation/pricing_interface.rs"),
        include_bytes!("../numerics/sparse/matrix.rs"),
    ];
    // FNV-1a, whose value does not depend on the platform or on the version of any library.
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    sources.into_iter().flatten().fold(0xcbf2_9ce4_8422_2325, step)
}
