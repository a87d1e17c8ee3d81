//! What a `ParseError` tells.

use ambigram::{Expected, ParseErrorKind};

ambigram::grammar! {
    mod settings;
    token key: &str = r"\p{L}+";
    token size: u8 = "[0-9]+";
    pub file = (key "=" (size | "none" <=> 0) ";")*;
}

#[test]
fn an_error_has_its_place_what_was_found_and_what_could_come() {
    let text = "a = 1;\r\nläng = é ;";
    let error = settings::file::parse(text).unwrap_err();
    assert_eq!(
        (error.span(), error.line(), error.column(), error.found()),
        (16..18, 2, 8, Some("é"))
    );
    assert_eq!(error.kind(), &ParseErrorKind::UnexpectedToken);
    assert_eq!(
        error.expected(),
        [Expected::Literal("none".into()), Expected::Token("size".into())]
    );
    assert_eq!(error.to_string(), "2:8: expected `none` or size, found `é`");
    assert_eq!(
        error.report("app.conf", text).to_string(),
        "error: expected `none` or size, found `é`\n --> app.conf:2:8\n  |\n2 | läng = é ;\n  |        ^"
    );
}

#[test]
fn each_kind_of_error_reads_well() {
    for (text, message) in [
        ("a =", "1:4: expected `none` or size, found the end of the input"),
        ("a = 1; \u{1b}", "1:8: expected key or the end of the input, found `\\u{1b}`"),
        ("a = 256;", "1:5: number too large to fit in target type, in `256`"),
    ] {
        let error: Box<dyn core::error::Error + Send + Sync> =
            settings::file::parse(text).unwrap_err().into();
        assert_eq!(error.to_string(), message);
    }
}

ambigram::grammar! {
    mod last;
    token size: u8 = "[0-9]+";
    pub s = "size" size;
}

#[test]
fn a_token_that_cannot_be_converted_is_blamed_and_not_its_rule() {
    assert_eq!(last::s::parse("size 256").unwrap_err().span(), 5..8);
}

#[test]
fn a_report_of_a_very_long_line_is_short() {
    let text = format!("{}a 1{}", "a = 1;".repeat(20_000), "0".repeat(100_000));
    let report = settings::file::parse(&text).unwrap_err().report("-", &text).to_string();
    assert!(report.len() < 400 && report.contains("-:1:120003"), "{report}");
}
