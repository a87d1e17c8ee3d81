//! Running a grammar without Rust code, over terms.
