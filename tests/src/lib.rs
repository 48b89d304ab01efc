//! Support for the tests of the public API.
