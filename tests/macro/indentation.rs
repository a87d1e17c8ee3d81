//! `indentation`, in both directions.

use crate::support::on_small_stack;
use ambigram::Options;

#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    Call(String, Vec<String>),
    Block(String, Vec<Statement>),
    Lost,
}

ambigram::grammar! {
    mod script;
    use super::Statement;
    contextual;
    indentation newline, indent, dedent outside "(" ")";
    skip r"[ \t]+";
    skip r"#[^\n]*";
    skip r"\\\r?\n";
    token name: String = "[a-z]+";
    layout ~ "(" ~, ~ ")", ~ "," %break, ~ ":";

    pub file = statement*;
    pub names = name ++ ",";
    statement: Statement
        = f:name %group { "(" %indent { %break args:name ** "," %break } ")" } newline
            <=> Statement::Call(f, args)
        | n:name ":" newline indent body:statement+ dedent %blank <=> Statement::Block(n, body)
        | error newline => { Statement::Lost };
}

const TEXT: &str = "a:\n    b:\n        c(x, y)\n\n    d()\n\ne()\n";

fn reprint(text: &str) -> String {
    script::file::generate(&script::file::parse(text).unwrap()).unwrap()
}

#[test]
fn blocks_are_read_however_the_lines_are_written() {
    for text in [
        TEXT,
        "a:\n b:\n  c(x, y)\n d()\ne()",
        "\n\n# top\na: # here\n\n   # odd\n  b:\n \n      c(x,\ny # in\n\n)\n#\n  d()\ne()\n  # end",
        "a:\r\n\tb:\r\n\t\tc(x, y)\r\n\r\n\td()\r\ne()\r\n",
        "a:\n\\\n b:\n  \\\nc(x, y)\n\\\n d()\ne()",
        "a:\r  b \\\n:\r    c(x, y)\r  d()\re()   ",
    ] {
        assert_eq!(reprint(text), TEXT, "{text:?}");
    }
    assert_eq!(reprint("a:\n b:\n  c()"), "a:\n    b:\n        c()\n");
    assert_eq!(reprint(" \n# nothing"), "");
}

#[test]
fn wrong_indentation_is_a_located_error() {
    let error = |text| script::file::parse(text).unwrap_err().to_string();
    assert_eq!(
        error("a:\n    b()\n  c()\n"),
        "3:3: this line is indented less than its block, but not like any block around it"
    );
    assert_eq!(
        error("a:\n\tb()\n        c()\n"),
        "3:9: this line mixes tabs and spaces in another way than its block"
    );
    assert_eq!(error("a:\nb()"), "2:1: expected an indented line, found `b`");
    assert_eq!(
        error("a()\n  b()"),
        "2:3: expected name or the end of the input, found an indented line"
    );
    assert_eq!(error("a\n()"), "1:2: expected `(` or `:`, found the end of the line");
}

#[test]
fn every_style_keeps_the_blocks() {
    let tree = script::file::parse(TEXT).unwrap();
    let print = |options| script::file::generate_with(&tree, &options).unwrap();
    assert_eq!(print(Options::new().compact().indent(0)), "a:\n b:\n  c(x,y)\n d()\ne()\n");
    assert_eq!(print(Options::new().one_line().indent(2)), "a:\n  b:\n    c(x, y)\n  d()\ne()\n");
    assert_eq!(
        print(Options::new().width(8).indent(2)),
        "a:\n  b:\n    c(\n      x,\n      y\n    )\n\n  d()\n\ne()\n"
    );
}

#[test]
fn a_line_is_not_broken_outside_brackets() {
    let names = script::names::parse("first, second\n\n").unwrap();
    let text = script::names::generate_with(&names, &Options::new().width(4)).unwrap();
    assert_eq!(text, "first, second");
}

#[test]
fn recovery_closes_a_bracket_and_reads_the_next_line() {
    let recovered = script::file::recover("a:\n  b(x y z ?\n  c()\nd(\n");
    assert_eq!(recovered.errors.iter().map(|error| error.line()).collect::<Vec<_>>(), [2, 5]);
    let body = vec![Statement::Lost, Statement::Call("c".into(), Vec::new())];
    assert_eq!(recovered.meaning.unwrap()[0], Statement::Block("a".into(), body));
}

#[test]
fn deep_blocks_are_printed_and_read_back() {
    on_small_stack(|| {
        let mut tree = vec![Statement::Call("f".into(), Vec::new())];
        for _ in 0..200 {
            tree = vec![Statement::Block("a".into(), tree)];
        }
        let text = script::file::generate(&tree).unwrap();
        assert!(script::file::parse(&text).unwrap() == tree);
    });
}
