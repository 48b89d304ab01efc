//! The `lpmodel` command.

fn main() {}
