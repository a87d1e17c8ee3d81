//! The adapters to `arbitrary`, `miette` and `proptest`. They run with `--all-features`.

#![cfg(any(feature = "arbitrary", feature = "miette", feature = "proptest"))]

ambigram::grammar! {
    mod park;
    ambiguous;

    pub s = np "sleep" | np "see" np;
    np = "the" ("dogs" | "doves" | "parks") | np "in" np;
}

#[cfg(feature = "arbitrary")]
#[test]
fn arbitrary_takes_only_the_bytes_that_it_needs() {
    let mut data = arbitrary::Unstructured::new(&[7; 64]);
    assert!(park::s::parse(&park::s::sample(0).arbitrary(&mut data).unwrap()).is_ok());
    assert!((1..64).contains(&data.len()));
}

#[cfg(feature = "proptest")]
#[test]
fn proptest_shrinks_a_failing_sentence() {
    use proptest::test_runner::{Config, RngAlgorithm, TestError, TestRng, TestRunner};
    let config = Config { failure_persistence: None, ..Config::default() };
    let rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let outcome =
        TestRunner::new_with_rng(config, rng).run(&park::s::sample(0).strategy(), |text| {
            proptest::prop_assert!(!text.contains("parks"));
            Ok(())
        });
    let Err(TestError::Fail(_, text)) = outcome else { panic!("{outcome:?}") };
    assert!(text.contains("parks") && text.split(' ').count() <= 8, "{text}");
}

#[cfg(feature = "miette")]
#[test]
fn a_parse_error_is_a_diagnostic_that_labels_its_span() {
    ambigram::grammar! { mod pair; pub pair = "(" "é" ")"; }
    let report =
        miette::Report::new(pair::pair::parse("(é é").unwrap_err()).with_source_code("(é é");
    let mut text = String::new();
    miette::NarratableReportHandler::new().render_report(&mut text, report.as_ref()).unwrap();
    assert!(text.contains("label at line 1, column 4: expected `)`"), "{text}");
}
