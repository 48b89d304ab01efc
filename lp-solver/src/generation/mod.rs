//! The column-generation loop.
