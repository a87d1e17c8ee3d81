//! A reprint is the same program.

use crate::grammar::lua::{chunk, expr};
use crate::tree::{Binary, Expr};
use crate::{file, penlight};
use ambigram::Options;
use std::io::Write;
use std::process::{Command, Stdio};

/// What `luac -l -l` lists, without lines and addresses, or else its message. It is `None` where
/// the tests do not use `luac`.
fn listing(source: &[u8]) -> Option<Result<Vec<String>, String>> {
    std::env::var_os("AMBIGRAM_PENLIGHT")?;
    let mut luac = Command::new("luac5.4");
    luac.args(["-l", "-l", "-p", "-"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut luac = luac.stderr(Stdio::piped()).spawn().expect("`luac5.4` is installed");
    // It stops reading at the first error.
    let _ = luac.stdin.take().unwrap().write_all(source);
    let output = luac.wait_with_output().unwrap();
    let is_place = |word: &&str| word.starts_with("0x") || word.starts_with("<stdin:");
    let line = |line: &str| {
        let columns =
            line.split('\t').enumerate().filter(|(at, text)| *at != 2 || !text.starts_with('['));
        let words = columns.flat_map(|(_, text)| text.split(' ')).filter(|word| !is_place(word));
        words.collect::<Vec<_>>().join(" ")
    };
    Some(match output.status.success() {
        true => Ok(String::from_utf8_lossy(&output.stdout).lines().map(line).collect()),
        false => Err(String::from_utf8_lossy(&output.stderr).into()),
    })
}

fn styles() -> [Options; 3] {
    [Options::new(), Options::new().width(20).indent(1), Options::new().compact()]
}

fn check_reprints(name: &str, text: &str) {
    let tree =
        chunk::parse(file::split_shebang(text).1).unwrap_or_else(|error| panic!("{name}:{error}"));
    let original = listing(&file::encode(text)).map(|listing| listing.expect(name));
    for options in styles() {
        let reprint = chunk::generate_with(&tree, &options).unwrap();
        assert!(chunk::parse(&reprint).as_ref() == Ok(&tree), "{name}:\n{reprint}");
        assert!(
            listing(&file::encode(&reprint)).map(Result::unwrap) == original,
            "{name}:\n{reprint}"
        );
    }
}

#[test]
fn each_file_of_penlight_is_reprinted_as_the_same_tree_and_instructions() {
    penlight().iter().for_each(|(name, text)| check_reprints(name, text));
}

#[test]
fn so_is_what_penlight_lacks_with_any_line_ends() {
    let sample = include_str!("../../examples/lua/sample.lua");
    check_reprints("sample", sample);
    check_reprints("CRLF", &sample.replace('\n', "\r\n"));
    let texts: [&[u8]; 7] = [
        b"\xEF\xBB\xBF# any first line\nreturn 0xA.8P-1, 0X.1, 0xE+1, 1e+5, 1E5, 00.5, 1 .. 2",
        b"return '\\0\\0001\\x7f\\u{0}\\u{7FF}\\u{FFFF}\\u{10FFFF}\\u{7FFFFFFF}\\a\\b\\f\\v\\\r\n\\'\"'",
        b"return 'caf\xE9', [[caf\xE9 \xF4\x8F\xBC\x80]], '\xF4\x8F\xBC\x80' -- \xFF",
        b"return [[\n\na\r\nb\n\rc\rd]], [==[]]]=]]==], [=[a]]=], t[ [[x]] ], f[[y]]",
        b"local a <const> = 1 for _ in a do local b <close> = a end goto out ::out::",
        b";;local f;;(f)();f.x=f;(f).y=1 repeat until f;(f)() do end(f)() --[[a]]--[=[]]]=] --[=x",
        b"",
    ];
    texts.iter().for_each(|bytes| {
        check_reprints(&format!("{}", bytes.escape_ascii()), &file::decode(bytes))
    });
}

#[test]
fn what_lua_refuses_is_refused() {
    let texts = [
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
    for text in texts {
        assert!(chunk::parse(text).is_err(), "{text}");
        assert!(listing(text.as_bytes()).is_none_or(|listing| listing.is_err()), "{text}");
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

#[test]
fn sampled_programs_obey_the_law_and_have_the_syntax_of_lua() {
    // These are faults of meaning, which the grammar does not know of.
    let excuses =
        ["no visible label", "outside a", "unknown attribute", "already defined", "jumps into"];
    for text in chunk::sample(54).size(60).take(300).map(Result::unwrap) {
        let tree = chunk::parse(&text).unwrap();
        for options in styles() {
            let reprint = chunk::generate_with(&tree, &options).unwrap();
            assert_eq!(chunk::parse(&reprint).as_ref(), Ok(&tree), "{reprint}");
        }
        let compact = chunk::generate_with(&tree, &Options::new().compact()).unwrap();
        if let Some(Err(message)) = listing(&file::encode(&format!("\n{compact}"))) {
            let is_excused = excuses.iter().any(|excuse| message.contains(excuse));
            assert!(is_excused || message.contains("break outside"), "{compact}\n{message}");
        }
    }
}
