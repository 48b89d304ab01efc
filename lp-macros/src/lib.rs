//! The `lp!` macro. Use it through `lp-model`.
