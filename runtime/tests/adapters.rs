//! The adapter to `miette`. It runs with `--all-features`.

#![cfg(feature = "miette")]

#[test]
fn a_parse_error_is_a_diagnostic_that_labels_its_span() {
    ambigram::grammar! { mod pair; pub pair = "(" "é" ")"; }
    let report =
        miette::Report::new(pair::pair::parse("(é é").unwrap_err()).with_source_code("(é é");
    let mut text = String::new();
    miette::NarratableReportHandler::new().render_report(&mut text, report.as_ref()).unwrap();
    assert!(text.contains("label at line 1, column 4: expected `)`"), "{text}");
}
