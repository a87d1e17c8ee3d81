//! Lines are broken and indented as the marks say, and the law holds in every mode.

use ambigram::Options;
#[needs::full_package]
use ambigram_compiler::{Compilation, Settings};
#[needs::full_package]
use ambigram_interpreter::{Interpreter, Limits, Wanted};
use fastrand::Rng;
use std::path::Path;

#[derive(Clone, Debug, PartialEq)]
pub enum Doc {
    Word(String),
    Quoted(String),
    Comma,
    Dot,
    Semicolon,
    Stop,
    Spaced,
    Group(Vec<Doc>),
    Bare(Vec<Doc>),
    Fill(Vec<Doc>),
    Block(Vec<Doc>),
}

ambigram::grammar! {
    mod docs;
    use super::Doc;

    token word: String = r"[a-zλ]+";
    token quoted: String = "'[^']*'";
    layout ~ "," %break, ~ "." ~ %break, ~ ";" %line, "!" %blank, "(" ~, ~ ")";

    pub docs = doc*;
    doc = w:word <=> Doc::Word(w) | q:quoted <=> Doc::Quoted(q)
        | "," <=> Doc::Comma | "." <=> Doc::Dot | ";" <=> Doc::Semicolon | "!" <=> Doc::Stop
        | %space "?" %space <=> Doc::Spaced
        | %group { "(" %indent { %break d:docs %break } ")" } <=> Doc::Group(d)
        | "<" %group { %break d:docs } ">" <=> Doc::Bare(d)
        | %fill { "[" %indent { d:docs } "]" } <=> Doc::Fill(d)
        | "{" %indent { %line d:docs %line } "}" <=> Doc::Block(d);
}

fn random_docs(rng: &mut Rng, depth: usize) -> Vec<Doc> {
    let doc = |rng: &mut Rng| match rng.u32(..if depth == 0 { 40 } else { 56 }) {
        0 => Doc::Quoted("'a\n b'".into()),
        1 => Doc::Semicolon,
        2 => Doc::Stop,
        3 => Doc::Spaced,
        4..14 => Doc::Comma,
        14..18 => Doc::Dot,
        18..40 => Doc::Word(["a", "λ"][rng.usize(..2)].repeat(rng.usize(1..6))),
        40..47 => Doc::Group(random_docs(rng, depth - 1)),
        47..50 => Doc::Bare(random_docs(rng, depth - 1)),
        50..55 => Doc::Fill(random_docs(rng, depth - 1)),
        _ => Doc::Block(random_docs(rng, depth - 1)),
    };
    (0..rng.u32(..6)).map(|_| doc(rng)).collect()
}

/// The tokens and marks of `docs`, with the marks by their names.
fn events<'d>(docs: &'d [Doc], out: &mut Vec<&'d str>) {
    for doc in docs {
        let (before, inner, after): (&str, &[Doc], &str) = match doc {
            Doc::Word(text) | Doc::Quoted(text) => {
                out.push(text);
                continue;
            }
            Doc::Comma => ("~ , %break", &[], ""),
            Doc::Dot => ("~ . ~ %break", &[], ""),
            Doc::Semicolon => ("~ ; %line", &[], ""),
            Doc::Stop => ("! %blank", &[], ""),
            Doc::Spaced => ("%space ? %space", &[], ""),
            Doc::Group(inner) if inner.is_empty() => ("( ~ )", &[], ""),
            Doc::Bare(inner) if inner.is_empty() => ("< >", &[], ""),
            Doc::Block(inner) if inner.is_empty() => ("{ }", &[], ""),
            Doc::Group(inner) => ("%group ( ~ %in %break", inner, "%break %out ~ ) %end"),
            Doc::Bare(inner) => ("< %group %break", inner, "%end >"),
            Doc::Fill(inner) => ("%fill [ %in", inner, "%out ] %end"),
            Doc::Block(inner) => ("{ %in %line", inner, "%line %out }"),
        };
        out.extend(before.split_whitespace());
        events(inner, out);
        out.extend(after.split_whitespace());
    }
}

fn is_token(event: &str) -> bool {
    !event.starts_with(['%', '~'])
}

/// The marks between the two tokens round the event at `at`, or before it if it is a token.
fn joint<'e>(events: &'e [&'e str], at: usize) -> &'e [&'e str] {
    let start = events[..at].iter().rposition(|event| is_token(event)).map_or(0, |last| last + 1);
    &events[start..(at..events.len()).find(|&next| is_token(events[next])).unwrap_or(events.len())]
}

fn line_ends(joint: &[&str]) -> usize {
    if joint.contains(&"%blank") { 2 } else { joint.contains(&"%line").into() }
}

fn gap(joint: &[&str]) -> &'static str {
    if joint.contains(&"~") && !joint.contains(&"%space") { "" } else { " " }
}

/// The tokens in a range of events, with no break taken.
fn flat(events: &[&str], range: std::ops::Range<usize>) -> String {
    let mut text = String::new();
    for at in range.filter(|&at| is_token(events[at])) {
        if !text.is_empty() {
            text += if line_ends(joint(events, at)) > 0 { "\n" } else { gap(joint(events, at)) };
        }
        text += events[at];
    }
    text
}

/// The first event after `from` that is `wanted` in the same block, or else ends that block.
fn next_in_block(events: &[&str], from: usize, wanted: &str) -> usize {
    let mut depth = 0;
    let is_found = |&at: &usize| {
        let found = depth == 0 && [wanted, "%end"].contains(&events[at]);
        depth += i32::from(["%group", "%fill"].contains(&events[at]));
        depth -= i32::from(events[at] == "%end");
        found
    };
    (from + 1..events.len()).find(is_found).unwrap_or(events.len())
}

/// What docs/layout.md says, by trying each piece of text for its length.
fn reference(docs: &[Doc], width: usize, step: usize) -> String {
    let mut all = Vec::new();
    events(docs, &mut all);
    let count = |to: usize, mark| all[..to].iter().filter(|event| **event == mark).count();
    let next_break = |from| (from..all.len()).find(|&at| all[at] == "%break").unwrap_or(all.len());
    let (mut text, mut blocks, mut is_broken) = (String::new(), vec![None], false);
    for (at, &event) in all.iter().enumerate() {
        let next = (at..all.len()).find(|&next| is_token(all[next])).unwrap_or(all.len());
        let indentation = step * (count(next, "%in") - count(next, "%out"));
        let before = match line_ends(joint(&all, at)).max(is_broken.into()) {
            _ if text.is_empty() => String::new(),
            0 => gap(joint(&all, at)).into(),
            lines => "\n".repeat(lines) + &" ".repeat(indentation),
        };
        let column = format!("{text}{before}").rsplit('\n').next().unwrap().chars().count();
        let length = |to| flat(&all, at..to).split('\n').next().unwrap().chars().count();
        match event {
            "%group" => {
                let end = next_in_block(&all, at, "%end");
                let is_tall = flat(&all, at..end).contains('\n');
                blocks.push(Some(is_tall || column + length(next_break(end)) > width));
            }
            "%fill" => blocks.push(None),
            "%end" => drop(blocks.pop()),
            "%break" => {
                let length = length(next_break(next_in_block(&all, at, "%break")));
                let is_needed = length > 0 && column + length > width && column > indentation;
                is_broken |= blocks.last().unwrap().unwrap_or(is_needed);
            }
            _ if is_token(event) => (text, is_broken) = (text + &before + event, false),
            _ => {}
        }
    }
    text + &"\n".repeat(line_ends(joint(&all, all.len())).min(1))
}

#[test]
fn lines_are_broken_as_a_printer_that_tries_each_piece_breaks_them() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..1500 {
        let (value, width, step) = (random_docs(&mut rng, 3), rng.usize(..40), rng.usize(..4));
        let options = Options::new().width(width).indent(step);
        let text = docs::docs::generate_with(&value, &options).unwrap();
        assert_eq!(text, reference(&value, width, step), "{value:?} at {width}");
        assert!(text.lines().all(|line| !line.ends_with(' ')), "{text:?}");
        let listed: Result<Vec<_>, _> = docs::docs::generate_all_with(&value, &options).collect();
        assert_eq!(listed.unwrap(), [text]);
        for options in [options, Options::new().one_line(), Options::new().compact()] {
            let text = docs::docs::generate_with(&value, &options).unwrap();
            assert_eq!(docs::docs::parse(&text).as_ref(), Ok(&value), "{text}");
        }
    }
}

#[test]
fn a_compact_text_has_only_the_spaces_that_it_needs() {
    let value = docs::docs::parse("a b ? ( c , 'd e' ) ; { f }").unwrap();
    let print = |options| docs::docs::generate_with(&value, &options).unwrap();
    assert_eq!(print(Options::new().compact()), "a b?(c,'d e');{f}");
    assert_eq!(print(Options::new().one_line()), "a b ? (c, 'd e'); { f }");
}

#[test]
fn deep_and_long_values_are_laid_out_without_recursion() {
    crate::on_small_stack(|| {
        let deep = (0..1500).fold(vec![Doc::Comma], |inner, _| vec![Doc::Group(inner)]);
        let text = docs::docs::generate(&deep).unwrap();
        assert_eq!(text.lines().map(|line| line.len() - line.trim_start().len()).max(), Some(256));
        assert_eq!(text.split_whitespace().collect::<String>().len(), 3001);

        let pair = [Doc::Word("abc".into()), Doc::Comma];
        let long: Vec<_> = pair.iter().cycle().take(64_000).cloned().collect();
        assert_eq!(docs::docs::generate(&long).unwrap().lines().count(), 2000);
    });
}

#[derive(Debug, PartialEq)]
pub enum Expr {
    Name(String),
    Neg(Box<Expr>),
    Sub(Box<Expr>, Box<Expr>),
    Mul(Box<Expr>, Box<Expr>, Option<String>),
}

ambigram::grammar! {
    mod sums;
    use super::Expr;

    skip r"\s+";
    skip r"--[^\n]*";
    token name: String = "[a-z]+";
    token tag: String = "#[a-z]+";
    layout ~ tag %line;
    left "-";
    left "*";
    right negation;

    pub expr: Expr
        = %group { a:expr %break "-" b:expr } <=> Expr::Sub(a, b)
        | a:expr "*" (%line "[" ~ note:name ~ "]")? b:expr <=> Expr::Mul(a, b, note)
        | #[prec(negation)] "-" ~ a:expr <=> Expr::Neg(a)
        | n:name <=> Expr::Name(n)
        | %group { "(" ~ %indent { %break ^expr %break } ~ ")" };
    pub tags = "tags" %indent { ^tag* };
}

#[test]
fn marks_hold_in_brackets_operators_and_optional_parts() {
    let print = |text, width| {
        let options = Options::new().width(width).indent(2);
        sums::expr::generate_with(&sums::expr::parse(text).unwrap(), &options).unwrap()
    };
    assert_eq!(print("one*(two-three)", 19), "one * (two - three)");
    assert_eq!(print("one*(two-three)", 18), "one * (\n  two - three\n)");
    assert_eq!(print("one*(two-three)", 12), "one * (\n  two\n  - three\n)");
    assert_eq!(print("a*[b]c", 80), "a *\n[b] c");
}

#[test]
fn a_space_that_is_needed_counts_towards_the_width() {
    let value = sums::expr::parse("a - - - b").unwrap();
    let print = |options| sums::expr::generate_with(&value, &options).unwrap();
    assert_eq!(print(Options::new().width(8)), "a - - -b");
    assert_eq!(print(Options::new().width(7)), "a\n- - -b");
    assert_eq!(print(Options::new().compact()), "a- - -b");
}

#[test]
fn a_token_keeps_its_marks_as_the_item_of_a_list() {
    let tags = sums::tags::parse("tags #a #b").unwrap();
    assert_eq!(sums::tags::generate(&tags).unwrap(), "tags#a\n    #b\n");
}

ambigram::grammar! {
    mod rows;
    token word: String = "[a-z]+";
    pub table = "rows" "\n" %indent { ^(%group { ^word ++ (%break) } %blank "\n")* };
}

#[test]
fn no_line_is_broken_where_a_line_end_is_a_token() {
    let table = rows::table::parse("rows\none two\nthree\n").unwrap();
    let text = rows::table::generate_with(&table, &Options::new().width(1)).unwrap();
    assert_eq!(text, "rows\n    one two\n    three\n");
}

ambigram::grammar! {
    mod paragraphs;
    skip r"[ \n]";
    token word: String = "[a-z]+";
    token remark: String = "#[^\n]*";
    pub text = (word ++ (%blank)) ++ "\n\n";
    pub lines = word ++ (%line);
    pub remarks = "(" %indent { r:remark w:word } ")" <=> (r, w);
}

ambigram::grammar! {
    mod unspaced;
    skip "\n";
    token word: String = "[a-z ]+";
    pub list = "(" %indent { %line ^word ++ "," %line } ")";
}

#[test]
fn white_space_that_would_be_read_as_a_token_is_not_printed() {
    let text = paragraphs::text::parse("a b\n\nc").unwrap();
    assert_eq!(paragraphs::text::generate(&text).unwrap(), "a b\n\nc");
    assert_eq!(paragraphs::lines::generate(&text[0]).unwrap(), "a\nb");
    let list = unspaced::list::parse("(a, b)").unwrap();
    assert_eq!(unspaced::list::generate(&list).unwrap(), "(\na, b\n)");
}

#[test]
fn a_line_end_that_a_token_needs_is_indented_too() {
    let value = ("# a".into(), "b".into());
    assert_eq!(paragraphs::remarks::generate(&value).unwrap(), "( # a\n    b )");
}

#[derive(Debug, PartialEq, ambigram::Meaning)]
pub enum Who {
    Ann,
    Boys,
}

#[needs::full_package]
ambigram::grammar! {
    mod verse;
    use super::Who;
    layout ~ "!";
    pub lines: Vec<Who> = line ++ (%blank);
    line = ^np[num: n] %indent { %line verb[num: n] } "!";
    np[num: Sg] = "Ann" <=> Who::Ann;
    np[num: Pl] = "boys" <=> Who::Boys;
    verb[num: Sg] = "sings";
    verb[num: Pl] = "sing";
}

#[needs::full_package]
#[test]
fn a_grammar_with_features_has_layout_too() {
    let value = vec![Who::Ann, Who::Boys];
    assert_eq!(verse::lines::generate(&value).unwrap(), "Ann\n    sings!\n\nboys\n    sing!");
    let compact = verse::lines::generate_with(&value, &Options::new().compact());
    assert_eq!(compact.unwrap(), "Ann sings!boys sing!");
    assert_eq!(verse::lines::order("sings ! Ann").unwrap(), "Ann\n    sings!");
}

ambigram::grammar! {
    mod plain;
    token number: u32 = "[0-9]+";
    pub sum = "sum" "of" ^number ++ "+";
}

#[test]
fn a_grammar_without_marks_can_be_compact() {
    let compact = plain::sum::generate_with(&vec![1, 2], &Options::new().compact());
    assert_eq!(compact.unwrap(), "sum of 1+2");
}

#[needs::full_package]
#[test]
fn the_law_holds_whatever_white_space_a_lexer_skips() {
    let skips = [r"\s+", " ", "\n", "[ \n]", " +", "\n+", "\n *", " \n?", "\t", "-- *\n?"];
    let words = ["a", "aa", "-", "--", "\n", "\n\n", "  ", " a", "a\n", "\n -", "- ", "'\n'"];
    let marks = ["", "", "~", "%space", "%break", "~ %break", "%line", "%blank"];
    let (mut rng, mut said) = (Rng::with_seed(2), 0);
    for _ in 0..150 {
        let mut pick = |among: &[&'static str]| among[rng.usize(..among.len())];
        let skips: String = (0..2).map(|_| format!("skip {:?};", pick(&skips))).collect();
        let chosen = std::collections::BTreeSet::from([(); 3].map(|()| pick(&words)));
        let rule = |(number, word)| {
            format!("{} %indent {{ {word:?} }} {} <=> {number}", pick(&marks), pick(&marks))
        };
        let rules: Vec<_> = chosen.iter().enumerate().map(rule).collect();
        let grammar = format!("{skips} pub s = %group {{ w* }}; w: u8 = {};", rules.join("|"));
        let (path, settings) = (Path::new("test.gram"), Settings::default());
        let compilation = Compilation::of_file(path, grammar.clone(), path, &settings);
        let layouts = [Options::new(), Options::new().width(3), Options::new().compact()];
        for layout in layouts.into_iter().cycle().take(15) {
            let Some(both) = Interpreter::new(&compilation, Limits::default()) else { break };
            let numbers: Vec<_> = (0..rng.u32(..6)).map(|_| rng.usize(..rules.len())).collect();
            let (both, meaning) = (both.laying_out(layout), format!("{numbers:?}"));
            let text =
                both.generate(&meaning.parse().unwrap(), Wanted::First, |texts| texts.next());
            if let Some(Ok(text)) = text {
                let readings = both.parse(&text).unwrap_or_else(|_| panic!("{grammar}: {text:?}"));
                let read = readings.meanings().next().unwrap().ok().map(|term| term.to_string());
                assert_eq!(read, Some(meaning), "{grammar}: {text:?}");
                said += 1;
            }
        }
    }
    assert!(said > 1000, "{said}");
}
