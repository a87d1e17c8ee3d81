//! The `ambigram` command.

fn main() {}
