//! The `python` example, by itself and against CPython's parser.
//!
//! The tests that need CPython are ignored unless `AMBIGRAM_PYTHON` names a Python 3.11 interpreter.
//! They check a sample of its standard library, or else every file in the folder that
//! `AMBIGRAM_PYTHON_FILES` names, for which `--release` is advisable.

#[path = "../../examples/python/code_pages.rs"]
mod code_pages;
#[path = "../../examples/python/conditions.rs"]
mod conditions;
#[path = "../../examples/python/file.rs"]
mod file;
#[path = "../../examples/python/formatter.rs"]
mod formatter;
#[path = "../../examples/python/grammar.rs"]
mod grammar;
#[path = "../../examples/python/strings.rs"]
mod strings;
#[path = "../../examples/python/subject.rs"]
mod subject;
#[path = "../../examples/python/tree.rs"]
mod tree;
#[path = "../../examples/python/with_items.rs"]
mod with_items;

mod cpython;

use ambigram::Options;
use grammar::python::module;
use tree::*;

/// Programs with an empty line between each two.
const VALID: &str = include_str!("valid.txt");
const INVALID: &str = include_str!("invalid.txt");

fn cases(all: &str) -> impl Iterator<Item = String> {
    all.trim_end().split("\n\n").map(|case| format!("{case}\n"))
}

/// The text that is generated from the tree of a file, which must give the same tree again.
fn reprint(bytes: &[u8]) -> Result<String, String> {
    let text = file::decode(bytes)?;
    let tree = module::parse(&text).map_err(|error| error.to_string())?;
    let printed = module::generate_with(&tree, &Options::new().width(88));
    let printed = printed.unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert!(module::parse(&printed).as_ref() == Ok(&tree), "{printed}");
    Ok(printed)
}

/// The file as the example formats it, which a second run must not change.
fn format(bytes: &[u8]) -> Result<Vec<u8>, String> {
    let run = |bytes: &[u8]| {
        let text = file::decode(bytes)?;
        module::parse(&text).map_err(|error| error.to_string())?;
        let formatted = formatter::format(&text).map_err(|error| error.to_string())?;
        Ok::<_, String>(file::encode(&formatted, bytes))
    };
    let formatted = run(bytes)?;
    assert!(run(&formatted).as_ref() == Ok(&formatted), "{}", String::from_utf8_lossy(&formatted));
    Ok(formatted)
}

fn expression(text: &str) -> Expr<'_> {
    match module::parse(text).unwrap().remove(0) {
        Statement::Simple(Simple::Expr(expr)) => expr,
        other => panic!("{other:?} is no expression"),
    }
}

#[test]
fn valid_cases_are_read_back_from_compact_and_narrow_text() {
    for text in cases(VALID) {
        let tree = module::parse(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
        for options in [Options::new().compact(), Options::new().width(1)] {
            let printed = module::generate_with(&tree, &options);
            let printed = printed.unwrap_or_else(|error| panic!("{error}\n{text}"));
            assert_eq!(module::parse(&printed).as_ref(), Ok(&tree), "{printed}");
        }
    }
}

#[test]
fn invalid_cases_are_refused() {
    let accepted: Vec<_> = cases(INVALID).filter(|text| module::parse(text).is_ok()).collect();
    assert!(accepted.is_empty(), "{accepted:#?}");
}

#[test]
fn a_subject_has_the_tree_that_it_has_without_match() {
    let texts: Vec<_> = cases(VALID).filter(|text| text.contains(":\n    case")).collect();
    assert!(texts.len() > 10);
    for text in texts {
        let subject = &text["match ".len()..text.find(":\n").unwrap()];
        let Statement::Match(read, _) = module::parse(&text).unwrap().remove(0) else { panic!() };
        assert_eq!(Expr::Paren(Box::new(read)), expression(&format!("({subject})")));
    }
}

#[test]
fn parentheses_after_with_hold_items_unless_they_must_be_a_tuple() {
    let count = |items| match module::parse(&format!("with {items}: pass")).unwrap().remove(0) {
        Statement::With(with) => match with.items {
            WithItems::Bare(items) | WithItems::Enclosed(List { items, .. }) => items.len(),
        },
        other => panic!("{other:?}"),
    };
    let lists = ["(a, b)", "(a, b as c, d)", "(a, b) as c", "((a, b))", "(*a, b)"];
    assert_eq!(lists.map(count), [2, 3, 1, 1, 1]);
}

#[test]
fn an_f_string_is_read_into_its_parts() {
    let field = |name, is_echoed, conversion, spec| {
        Part::Field(Box::new(Field { value: Expr::Name(name), is_echoed, conversion, spec }))
    };
    let text = r#"f" \N{BULLET}{{{a = !r:>{width}}""#;
    let spec = vec![Part::Text(">"), field("width", false, None, None)];
    let outer = field("a", true, Some(Conversion::Repr), Some(spec));
    let parts = vec![Part::Text(r" \N{BULLET}"), Part::OpeningBrace, outer];
    assert_eq!(
        expression(text),
        Expr::String(Literal::Formatted(Formatted { text, parts }.into()))
    );
}

#[test]
fn the_sample_is_laid_out() {
    let printed = format(include_bytes!("../../examples/python/sample.py")).unwrap();
    assert_eq!(String::from_utf8(printed).unwrap(), include_str!("sample_printed.py"));
}

#[test]
fn a_definition_is_set_off_by_two_blank_lines() {
    let text = b"a\n\n# Part\n\ndef f(): ...\n# g\ndef g(): b\n\n  # end of g\nc\n";
    let formatted =
        "a\n\n# Part\n\n\ndef f(): ...\n\n\n# g\ndef g():\n    b\n\n    # end of g\n\n\nc\n";
    assert_eq!(String::from_utf8(format(text).unwrap()).unwrap(), formatted);
}

#[test]
fn a_formatted_file_keeps_its_encoding_and_its_line_ends() {
    let pairs: [(&[u8], &[u8]); 4] = [
        (b"\xEF\xBB\xBFa='\xC3\xA9'\rb", b"\xEF\xBB\xBFa = '\xC3\xA9'\rb\r"),
        (
            b"\r\n# coding: koi8-r\r\na='\xC1'#\xC2\r\n",
            b"# coding: koi8-r\r\na = '\xC1'  #\xC2\r\n",
        ),
        (
            b"#!/bin/python\n# coding: cp1252\na='\x80'",
            b"#!/bin/python\n# coding: cp1252\na = '\x80'\n",
        ),
        (b"\n\n\n# coding: latin-1\na='\xC3\xA9'", b"\n\n# coding: latin-1\na = '\xC3\xA9'\n"),
    ];
    for (bytes, formatted) in pairs {
        assert_eq!(format(bytes).unwrap(), formatted, "{}", bytes.escape_ascii());
    }
}

#[test]
fn a_file_is_decoded_by_its_coding_line() {
    let texts: [&[u8]; 4] = [
        b"\xEF\xBB\xBF\x0Ca='\xC3\xA9'\r",
        b"# -*- coding: Latin_1 -*-\r\na='\xE9'\r\n",
        b"#!/bin/python\n# vim: fileencoding=cp1252\na='\xE9'",
        b"pass # coding: latin-1\na='\xC3\xA9'",
    ];
    for bytes in texts {
        assert!(reprint(bytes).unwrap().ends_with("a = 'é'\n"), "{bytes:?}");
    }
}

#[test]
fn an_error_says_where_it_is() {
    let error = |bytes: &[u8]| reprint(bytes).unwrap_err();
    assert_eq!(
        error(b"a\nb='\xE9'"),
        "2:4: cannot decode this byte as utf-8; save the file as UTF-8"
    );
    assert_eq!(error(b"a\n# \0"), "2:3: a Python file cannot hold a null byte");
    assert_eq!(error(b"a = f() = 1"), "1:5: cannot assign to this, in `f()`");
}
