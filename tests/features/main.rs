//! Tests of features, gaps and head-driven generation, by topic.

mod derive;
mod derive_strict;

use ambigram::Term;

fn term(text: &str) -> Term {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// Runs `test` on a thread with the stack that Rust gives by default.
fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap();
    thread.join().unwrap();
}
