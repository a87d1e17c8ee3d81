//! Each mistake in a grammar gives its own message and no other. `TRYBUILD=overwrite` renews them.

#[test]
fn mistakes_are_compile_errors_at_the_offending_tokens() {
    trybuild::TestCases::new().compile_fail("tests/errors/*.rs");
}
