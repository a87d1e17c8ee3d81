//! A reprint is the same program.

use crate::grammar::lua::{chunk, expr};
use crate::tree::{Binary, Expr};
use crate::{file, formatter, penlight};
use ambigram::{Options, SyntaxKind, SyntaxNode};
use std::io::Write;
use std::process::{Command, Stdio};

/// What `luac -l -l` lists, without lines and addresses, or else its message.
fn listing(program: &str) -> Result<Vec<String>, String> {
    let mut luac = Command::new("luac5.4");
    luac.args(["-l", "-l", "-p", "-"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut luac = luac.stderr(Stdio::piped()).spawn().expect("`luac5.4` is installed");
    // It stops reading at the first error.
    let _ = luac.stdin.take().unwrap().write_all(&file::encode(program));
    let output = luac.wait_with_output().unwrap();
    let is_place = |word: &&str| word.starts_with("0x") || word.starts_with("<stdin:");
    let line = |line: &str| {
        let columns =
            line.split('\t').enumerate().filter(|(at, text)| *at != 2 || !text.starts_with('['));
        let words = columns.flat_map(|(_, text)| text.split(' ')).filter(|word| !is_place(word));
        words.collect::<Vec<_>>().join(" ")
    };
    match output.status.success() {
        true => Ok(String::from_utf8_lossy(&output.stdout).lines().map(line).collect()),
        false => Err(String::from_utf8_lossy(&output.stderr).into()),
    }
}

fn styles() -> [Options; 3] {
    [Options::new(), Options::new().width(20).indent(1), Options::new().compact()]
}

/// The text in each style, which must parse to the tree that it was printed from.
fn reprints(name: &str, text: &str) -> [String; 3] {
    let tree =
        chunk::parse(file::split_shebang(text).1).unwrap_or_else(|error| panic!("{name}:{error}"));
    styles().map(|options| {
        let reprint = chunk::generate_with(&tree, &options).unwrap();
        assert!(chunk::parse(&reprint).as_ref() == Ok(&tree), "{name}:\n{reprint}");
        reprint
    })
}

#[test]
fn unusual_programs_are_reprinted_as_the_same_tree() {
    for (name, text) in unusual_programs() {
        let [usual, ..] = reprints(&name, &text);
        assert_eq!(reprints(&name, &usual)[0], usual);
    }
}

fn comments(text: &str) -> Vec<&str> {
    let tree = chunk::syntax(file::split_shebang(text).1).unwrap();
    let comments = tree.root().leaves().filter(|leaf| leaf.kind() == SyntaxKind::Comment);
    comments.map(SyntaxNode::text).collect()
}

#[test]
fn a_formatted_file_keeps_its_first_line_and_gains_no_blank_line() {
    let text = "#!/bin/lua\n\ndo --[[a]] local function f() -- b\nreturn{1,2}end end\n";
    let formatted = "\
#!/bin/lua

do
    --[[a]] local function f() -- b
        return { 1, 2 }
    end
end
";
    for line_end in ["\n", "\r\n"] {
        let found = formatter::format(&text.replace('\n', line_end), &Options::new());
        assert_eq!(found.unwrap(), formatted.replace('\n', line_end));
    }
}

#[test]
fn only_what_does_not_fit_is_broken() {
    let formatted = "\
function each(item)
    if item.is_ready
        and item.is_wanted
    then
        send(
            item.name or item.id,
            { a = b or c },
            {
                d,
            }
        )
    end
end
";
    let text = formatted.split_whitespace().collect::<Vec<_>>().join(" ");
    let options = Options::new().width(36);
    assert_eq!(formatter::format(&text, &options).unwrap(), formatted);
}

#[needs::variable("AMBIGRAM_PENLIGHT")]
#[test]
fn formatted_programs_have_the_same_instructions_and_comments() {
    for (name, text) in penlight().into_iter().chain(unusual_programs()) {
        let original = listing(&text).expect(&name);
        for options in &styles()[..2] {
            let formatted = formatter::format(&text, options).expect(&name);
            assert!(listing(&formatted).unwrap() == original, "{name}:\n{formatted}");
            assert_eq!(comments(&formatted), comments(&text), "{name}");
            assert!(formatter::format(&formatted, options).unwrap() == formatted, "{name}");
        }
    }
}

#[needs::variable("AMBIGRAM_PENLIGHT")]
#[test]
fn penlight_and_unusual_programs_are_reprinted_as_the_same_instructions() {
    for (name, text) in penlight().into_iter().chain(unusual_programs()) {
        let original = listing(&text).expect(&name);
        for reprint in reprints(&name, &text) {
            assert!(listing(&reprint).unwrap() == original, "{name}:\n{reprint}");
        }
    }
}

/// The name and the text of programs with what Penlight lacks.
fn unusual_programs() -> Vec<(String, String)> {
    let sample = include_str!("../../examples/lua/sample.lua");
    let mut programs =
        vec![("sample".into(), sample.into()), ("CRLF".into(), sample.replace('\n', "\r\n"))];
    let texts: [&[u8]; 7] = [
        b"\xEF\xBB\xBF# any first line\nreturn 0xA.8P-1, 0X.1, 0xE+1, 1e+5, 1E5, 00.5, 1 .. 2",
        b"return '\\0\\0001\\x7f\\u{0}\\u{7FF}\\u{FFFF}\\u{10FFFF}\\u{7FFFFFFF}\\a\\b\\f\\v\\\r\n\\'\"'",
        b"return 'caf\xE9', [[caf\xE9 \xF4\x8F\xBC\x80]], '\xF4\x8F\xBC\x80' -- \xFF",
        b"return [[\n\na\r\nb\n\rc\rd]], [==[]]]=]]==], [=[a]]=], t[ [[x]] ], f[[y]]",
        b"local a <const> = 1 for _ in a do local b <close> = a end goto out ::out::",
        b";;local f;;(f)();f.x=f;(f).y=1 repeat until f;(f)() do end(f)() --[[a]]--[=[]]]=] --[=x",
        b"",
    ];
    programs.extend(texts.map(|bytes| (bytes.escape_ascii().to_string(), file::decode(bytes))));
    programs
}

const SYNTAX_ERRORS: &[&str] = &[
    "x = 1..2",
    "x = 3x",
    "x = 0x",
    "x = 1e",
    "x = '\\256'",
    "x = '\\xA'",
    "x = '\\q'",
    "x = '\\u{80000000}'",
    "x = 'a\nb'",
    "x = [=[a]]",
    "--[[ a",
    "f() = 1",
    "(a) = 1",
    "a.b",
    "return return",
    "a = b\n(c).d = 1",
    "function f(..., a) end",
    "x = {,}",
    "goto end",
];

/// Programs that have the syntax of Lua, and break another of its rules. The example says that it
/// does not check these.
const OTHER_ERRORS: &[&str] = &[
    "break",
    "goto nowhere",
    "::twice:: ::twice::",
    "goto inside local a ::inside:: f(a)",
    "local a <const> = 1 a = 2",
    "local a <unknown> = 1",
    "local a <close>, b <close>",
    "function f() return ... end",
];

#[test]
fn only_the_syntax_is_checked() {
    for text in SYNTAX_ERRORS {
        assert!(chunk::parse(text).is_err(), "{text}");
    }
    for text in OTHER_ERRORS {
        assert!(chunk::parse(text).is_ok(), "{text}");
    }
}

#[needs::variable("AMBIGRAM_PENLIGHT")]
#[test]
fn lua_refuses_both_kinds_of_error() {
    for text in SYNTAX_ERRORS.iter().chain(OTHER_ERRORS) {
        assert!(listing(text).is_err(), "{text}");
    }
}

#[test]
fn a_semicolon_is_printed_only_where_a_bracket_would_go_on_with_a_call() {
    let reprint = |text| chunk::generate(&chunk::parse(text).unwrap()).unwrap();
    assert_eq!(reprint("a=b;(f)();c=1;(g)();d()"), "a = b;\n(f)()\nc = 1\n(g)()\nd()\n");
    assert_eq!(reprint("a=b\n(f)()"), "a = b(f)()\n");
}

#[test]
fn a_tree_that_needs_brackets_which_it_lacks_is_refused() {
    let binary = |operator, left| Expr::Binary(operator, Box::new(left), Box::new(Expr::Nil));
    assert!(expr::generate(&binary(Binary::Multiply, binary(Binary::Add, Expr::Nil))).is_err());
    assert!(expr::generate(&Expr::Name("end")).is_err());
}

fn samples() -> impl Iterator<Item = String> {
    chunk::sample(54).size(60).take(300).map(Result::unwrap)
}

#[test]
fn sampled_programs_obey_the_law() {
    for text in samples() {
        let tree = chunk::parse(&text).unwrap();
        for options in styles() {
            let reprint = chunk::generate_with(&tree, &options).unwrap();
            assert_eq!(chunk::parse(&reprint).as_ref(), Ok(&tree), "{reprint}");
        }
    }
}

#[needs::variable("AMBIGRAM_PENLIGHT")]
#[test]
fn sampled_programs_have_the_syntax_of_lua() {
    // These are faults of meaning, which the grammar does not know of.
    let excuses =
        ["no visible label", "outside a", "unknown attribute", "already defined", "jumps into"];
    for text in samples() {
        let tree = chunk::parse(&text).unwrap();
        let compact = chunk::generate_with(&tree, &Options::new().compact()).unwrap();
        if let Err(message) = listing(&format!("\n{compact}")) {
            let is_excused = excuses.iter().any(|excuse| message.contains(excuse));
            assert!(is_excused || message.contains("break outside"), "{compact}\n{message}");
        }
    }
}
