//! `format`: the layout of `generate`, with the spellings and the comments of the text.

use crate::support::on_small_stack;
use crate::syntax::assert_is_whole;
use ambigram::{Options, ParseError, SyntaxKind, SyntaxTree};

ambigram::grammar! {
    mod script;
    skip r"\s+";
    skip "#[^\r\n]*";
    skip r"/\*[^*]*\*/";
    token name: String = "[a-z]+";
    token number: u32 = "[0-9]+";
    left "-";
    left "/";
    layout ~ ",", ~ ";";

    pub file = ^block %line;
    block = statement ** (%line);
    statement
        = n:name "=" e:sum ";" <=> Set(n, e)
        | "while" e:sum "do" %indent { %line b:block %line } "end" <=> While(e, b)
        | %blank "fn" n:name "{" %indent { %line b:block } %line "}" %blank <=> Function(n, b);
    // The two lists are one to the parser.
    sum = a:sum %indent { %break "-" } b:sum <=> Minus(a, b)
        | a:sum ~ "/" ~ b:sum <=> Over(a, b)
        | ^atom;
    atom = n:name <=> Name(n)
        | n:number <=> Number(n)
        | "-" ~ a:atom <=> Negative(a)
        | f:name ~ %group { "(" ~ %indent { %break all:sum ** ("," %break) %break } ~ ")" } <=> Call(f, all)
        | "[" %fill { all:sum ** ("," ~ %break) } "]" <=> List(all)
        | "(" ~ ^sum ~ ")";
}

ambigram::grammar! {
    mod settings;
    contextual;
    skip r"[ \t\r]+";
    skip r"#[^\n]*";
    skip r"\\\r?\n";
    token key = "[a-z0-9]+";
    token number = "[0-9]+";

    pub file = entry? ("\n" entry?)*;
    entry = key "=" value | "[" ~ key ~ "]";
    value = number (%tight "px")? | "[" ~ %indent { "\n"* (value ~ "," "\n"*)* } ~ "]";
}

ambigram::grammar! {
    mod lines;
    contextual;
    indentation newline, indent, dedent outside "(" ")";
    skip r"[ \t]+";
    skip r"#[^\r\n]*";
    skip r"/\*[^*]*\*/";
    skip r"\\\r?\n";
    token name: String = "[a-z]+";
    layout ~ "(" ~, ~ ")", ~ "," %break, ~ ":";

    pub file = statement*;
    statement
        = f:name %group { "(" %indent { %break all:name ** "," %break } ")" } newline <=> Call(f, all)
        | a:name "=" b:name newline <=> Set(a, b)
        | n:name ":" newline indent body:statement+ dedent %blank <=> Block(n, body);
}

type Syntax = for<'t> fn(&'t str) -> Result<SyntaxTree<'t>, ParseError>;
type Format = fn(&str, &Options) -> Result<String, ParseError>;

/// The tokens of a text, and its comments.
fn contents(syntax: Syntax, text: &str) -> [Vec<String>; 2] {
    let tree = syntax(text).unwrap_or_else(|error| panic!("{error} in {text:?}"));
    assert_is_whole(&tree);
    [SyntaxKind::Token, SyntaxKind::Comment].map(|kind| {
        let leaves = tree.root().leaves().filter(|leaf| leaf.kind() == kind);
        leaves.map(|leaf| format!("{} {}", leaf.name(), leaf.text())).collect()
    })
}

/// The formatted text, which must have the same contents and be formatted already.
#[track_caller]
fn checked(syntax: Syntax, format: Format, text: &str, options: &Options) -> String {
    let formatted = format(text, options).unwrap_or_else(|error| panic!("{error} in {text:?}"));
    assert_eq!(contents(syntax, &formatted), contents(syntax, text), "{text:?}");
    assert_eq!(format(&formatted, options).unwrap(), formatted, "{text:?} {options:?}");
    formatted
}

/// Checks each pair of a text and its formatted form, with LF and with CRLF and a byte-order mark.
#[track_caller]
fn assert_formats(syntax: Syntax, format: Format, pairs: &[(&str, &str)]) {
    let options = Options::new().width(24).indent(2);
    let for_windows = |text: &str| format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    for &(text, expected) in pairs {
        assert_eq!(checked(syntax, format, text, &options), expected, "{text:?}");
        if text.contains('\n') {
            assert_eq!(
                checked(syntax, format, &for_windows(text), &options),
                for_windows(expected)
            );
        }
    }
}

#[test]
fn comments_keep_their_places_where_line_ends_are_skipped() {
    assert_formats(
        script::file::syntax,
        script::file::format_with,
        &[
            ("", ""),
            ("\n\n # only\n\n", "# only\n"),
            ("a=((007));b=[1 , 2];", "a = ((007));\nb = [ 1,2 ];\n"),
            ("a=1;\n\n\n\nb=2;c\n\n=3;", "a = 1;\n\nb = 2;\nc = 3;\n"),
            ("a=f(x,y); # this is much too long\n", "a = f(x, y); # this is much too long\n"),
            ("a=f(x, # one\ny);", "a = f(\n  x, # one\n  y\n);\n"),
            ("a=f(x # one\n,y # two\n);", "a = f(\n  x, # one\n  y # two\n);\n"),
            ("a=f(\n# none\n);", "a = f(\n  # none\n);\n"),
            ("a=f(/*1*/x/*2*/,/*3*/y);", "a = f(\n  /*1*/ x /*2*/,\n  /*3*/ y\n);\n"),
            ("a=x/ /*1*/y;", "a = x/ /*1*/ y;\n"),
            ("a= # why\n1;", "a = # why\n  1;\n"),
            ("while a do # one\n# two\nend", "while a do # one\n  # two\nend\n"),
            (
                "while a do b=1;\n# last\nend\n  # end",
                "while a do\n  b = 1;\n  # last\nend\n# end\n",
            ),
            (
                "a=1;\n# doc\nfn f{b=1;\n# last\n}",
                "a = 1;\n\n# doc\nfn f {\n  b = 1;\n  # last\n}\n",
            ),
            ("# doc\nfn f{}", "# doc\nfn f {\n}\n"),
        ],
    );
}

#[test]
fn a_token_that_opens_a_block_after_a_comment_lines_up_with_its_closer() {
    assert_formats(
        script::file::syntax,
        script::file::format_with,
        &[
            ("fn f # why\n{a=1;}", "fn f # why\n{\n  a = 1;\n}\n"),
            ("fn f # one\n  # two\n{}", "fn f # one\n# two\n{\n}\n"),
            ("while a # why\ndo b=1; end", "while a # why\ndo\n  b = 1;\nend\n"),
            ("a=f # why\n(x # one\n);", "a = f # why\n(\n  x # one\n);\n"),
            // Neither an operand before an `%indent` nor a bracket without one opens a block.
            ("a= # why\nx-y;", "a = # why\n  x - y;\n"),
            ("a= # why\n(x);", "a = # why\n  (x);\n"),
        ],
    );
}

#[test]
fn a_separator_moves_in_front_of_the_comments_before_it() {
    assert_formats(
        script::file::syntax,
        script::file::format_with,
        &[
            ("a=f(x # one\n# two\n,y);", "a = f(\n  x, # one\n  # two\n  y\n);\n"),
            ("a=f(x\n# one\n,\n# two\ny);", "a = f(\n  x,\n  # one\n  # two\n  y\n);\n"),
            ("a=1 # one\n# two\n;", "a = 1; # one\n# two\n"),
            // The two comments cannot share a line.
            ("a=1 # one\n; # two\n", "a = 1 # one\n; # two\n"),
        ],
    );
    assert_formats(
        lines::file::syntax,
        lines::file::format_with,
        &[("a(b # one\n# two\n,c)", "a(\n  b, # one\n  # two\n  c\n)\n")],
    );
}

#[test]
fn comments_keep_their_places_where_line_ends_are_tokens() {
    assert_formats(
        settings::file::syntax,
        settings::file::format_with,
        &[
            ("  # top\n[ a ]#one\n\n1=2px   # two\n", "# top\n[a] #one\n\n1 = 2px # two\n"),
            (
                "a=[ # one\n1 ,#two\n     # three\n2,\n]",
                "a = [ # one\n  1, #two\n  # three\n  2,\n]",
            ),
            ("a=\\\n   1\\\n\nb=2", "a = \\\n1 \\\n\nb = 2"),
        ],
    );
}

#[test]
fn comments_keep_their_blocks_where_indentation_is_read() {
    assert_formats(
        lines::file::syntax,
        lines::file::format_with,
        &[
            ("a : # one\n# two\n     b=c\n\n\n     d=e", "a: # one\n  # two\n  b = c\n\n  d = e\n"),
            (
                "a:\n    b:\n        c()\n         # c\n    # b\n# a\nd()\n # end",
                "a:\n  b:\n    c()\n    # c\n  # b\n\n# a\nd()\n# end\n",
            ),
            ("a:\n    b()\n    # last", "a:\n  b()\n  # last\n"),
            ("a:\n b(c, # one\n# two\nd)", "a:\n  b(\n    c, # one\n    # two\n    d\n  )\n"),
            ("a:\n b=\\\nc", "a:\n  b = \\\n    c\n"),
        ],
    );
}

#[test]
fn a_text_with_an_error_is_refused() {
    let error = script::file::format("\u{FEFF}a = ;").unwrap_err();
    assert_eq!((error.span(), error.column()), (7..8, 5));
}

ambigram::grammar! {
    mod notes;
    token word = "[a-z]+";
    token note = "!" scan super::paragraph;
    pub file = (word | note)*;
}

/// The length of a token that ends at a blank line, which a grammar with no marks does not keep.
fn paragraph(text: &str) -> Option<usize> {
    text.find("\n\n").or(Some(text.len()))
}

#[test]
fn a_text_that_no_layout_reads_back_is_refused_at_the_token_that_changes() {
    let error = notes::file::format("a\n  b !c\n\nd").unwrap_err();
    assert_eq!(error.span(), 6..8, "{error}");
}

#[test]
fn a_text_may_have_any_depth() {
    on_small_stack(|| {
        let text = format!("a = {}b{};\n", "(".repeat(20_000), ")".repeat(20_000));
        assert!(script::file::format(&text.replace(' ', "")).unwrap() == text);
    });
}

fn random_options(random: &mut fastrand::Rng) -> Options {
    match random.u8(..8) {
        0 => Options::new().compact(),
        1 => Options::new().one_line(),
        _ => Options::new().width(random.usize(..50)).indent(random.usize(..5)),
    }
}

/// Plants one of the `gaps` before random tokens of each text, and checks those that still parse.
fn plant(syntax: Syntax, format: Format, texts: impl Iterator<Item = String>, gaps: &[&str]) {
    let mut random = fastrand::Rng::with_seed(15);
    let mut planted = 0;
    for mut text in texts {
        for _ in 0..8 {
            let tree = syntax(&text).unwrap();
            let mut places: Vec<_> = tree.root().leaves().map(|leaf| leaf.span().start).collect();
            places.push(text.len());
            let mut longer = text.clone();
            longer.insert_str(random.choice(places).unwrap(), random.choice(gaps).unwrap());
            if syntax(&longer).is_ok() {
                text = longer;
                planted += 1;
                checked(syntax, format, &text, &random_options(&mut random));
            }
        }
    }
    assert!(planted > 300, "{planted}");
}

const GAPS: [&str; 10] = [
    " # a\n",
    "\n# b\n",
    "\n\n      # c  \n\n",
    "/*d*/",
    "\n/*e*/",
    "/*f\n*/",
    "/*g*/\n",
    "\n\n",
    " \\\n",
    " # h",
];

#[needs::full_package]
#[test]
fn planted_comments_are_kept_and_a_second_run_changes_nothing() {
    let texts = script::file::sample(1).take(150).map(Result::unwrap);
    plant(script::file::syntax, script::file::format_with, texts, &GAPS);
    let texts = settings::file::sample(2).take(150).map(Result::unwrap);
    plant(settings::file::syntax, settings::file::format_with, texts, &GAPS);
    let texts = lines::file::sample(3).take(150).map(Result::unwrap);
    plant(lines::file::syntax, lines::file::format_with, texts, &GAPS);
}

#[needs::full_package]
#[test]
fn the_tokens_of_a_generated_text_are_formatted_to_that_text() {
    let mut random = fastrand::Rng::with_seed(16);
    macro_rules! check {
        ($grammar:ident) => {
            for text in $grammar::file::sample(4).take(200) {
                let value = $grammar::file::parse(&text.unwrap()).unwrap();
                let compact =
                    $grammar::file::generate_with(&value, &Options::new().compact()).unwrap();
                let options = random_options(&mut random);
                let expected = $grammar::file::generate_with(&value, &options).unwrap();
                assert_eq!($grammar::file::format_with(&compact, &options).unwrap(), expected);
            }
        };
    }
    check!(script);
    check!(lines);
}
