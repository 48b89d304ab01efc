//! Example programs: `cargo run --release --example NAME`.
