//! Untyped meanings.
