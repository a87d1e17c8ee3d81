//! What the tests of several topics use.

/// Runs `test` on a thread with the stack that Rust gives by default.
pub fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap();
    thread.join().unwrap();
}

/// What could have come next, as it would be typed.
pub fn expected(error: &ambigram::ParseError) -> Vec<&str> {
    error.expected().iter().map(ambigram::Expected::as_str).collect()
}
