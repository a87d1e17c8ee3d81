//! The limits of `docs/limits.md`, each passed under a cap on memory and time.

use crate::command::{Folder, Outcome, capped, finish};

const SUMS: &str = r#"ambiguous; pub e = e "+" e | "1";"#;
const GROWING: &str = r#"pub s = a[f: _]; a[f: Z] = "a"; a[f: S(x)] = a[f: x];"#;

fn each(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

/// `count` items, in each of which `$` stands for its number and `£` for the next.
fn chain(count: usize, item: &str) -> String {
    each(count, "\n", |at| item.replace('$', &at.to_string()).replace('£', &(at + 1).to_string()))
}

fn words(count: usize, separator: &str) -> String {
    each(count, separator, |index| format!("\"w{index}\""))
}

/// A grammar whose one sentence has 2^40 times `leaf`.
fn doubling(leaf: &str) -> String {
    format!("pub s = c0; {} c40 = {leaf};", chain(40, "c$ = c£ c£;"))
}

/// Runs `call`, a command and its options, on a grammar in a file called `name`.
#[track_caller]
fn run_as(name: &str, grammar: &str, call: &str, input: &str) -> Outcome {
    let folder = Folder::new();
    let (path, mut arguments) = (folder.file(name, grammar), Vec::from_iter(call.split(' ')));
    arguments.insert(1, &path);
    finish(capped(&arguments), input)
}

#[track_caller]
fn run(grammar: &str, call: &str, input: &str) -> Outcome {
    run_as("test.gram", grammar, call, input)
}

#[track_caller]
fn refused(grammar: &str, message: &str) {
    run(grammar, "check", "").saying(2, message);
}

#[test]
fn size_of_a_file() {
    let folder = Folder::new();
    let large = folder.file("large.gram", "");
    std::fs::File::create(&large).unwrap().set_len(4 << 30).unwrap();
    let small = folder.file("small.gram", r#"include "large.gram";"#);
    for call in [
        &["check", &large][..],
        &["check", &small],
        &["check", "park.cfg", "--weights", &large],
        &["train", "park.cfg", &large, "-o", &folder.file("park.weights", "")],
    ] {
        finish(capped(call), "").saying(2, "larger than 256 MiB");
    }
}

#[test]
fn depth_and_cycles_of_includes() {
    let folder = Folder::new();
    let link =
        |at: usize| folder.file(&format!("{at}.gram"), &format!("include \"{}.gram\";", at + 1));
    let links: Vec<_> = (0..32).map(link).collect();
    folder.file("32.gram", r#"pub s = "a";"#);
    finish(capped(&["check", &links[1]]), "").clean();
    finish(capped(&["check", &links[0]]), "").saying(2, "nested more than 32 deep");
    folder.file("32.gram", r#"include "30.gram";"#);
    finish(capped(&["check", &links[30]]), "").saying(2, "includes itself");
}

#[test]
fn depth_of_brackets() {
    let nested = |open: &str, close: &str| format!("{}a{}", open.repeat(5000), close.repeat(5000));
    for (open, close) in [("(", ")"), ("list<", ">"), ("%group {", "}")] {
        refused(&format!("pub s = {};", nested(open, close)), "nested more than 64 deep");
    }
    refused(&format!(r#"token t = "{}"; pub s = t;"#, nested("(", ")")), "(250)");
    for value in [nested("[B=", "]"), format!("<{}>", nested("-", ""))] {
        run_as("test.fcfg", &format!("S[A={value}] -> 'a'"), "check", "").saying(2, "than 64 deep");
    }
}

#[test]
fn size_of_a_type() {
    let message = "128 brackets and operators";
    for level in ["& ", "fn() -> ", "*const "] {
        let ty = level.repeat(5000) + "u8";
        refused(&format!(r#"pub s: {ty} = "a" => {{ x }};"#), message);
        refused(&format!(r#"context c: {ty}; pub s = "a";"#), message);
        refused(&format!(r#"pub s = t<"a">; t<x>: {ty} = x => {{ x }};"#), message);
    }
    run(&format!(r#"pub s: {} u8 = "a" => {{ x }};"#, "& ".repeat(128)), "check", "")
        .saying(0, "note");
    for item in ["c$ = (c£ c£);", r#"c$ = "a" c£?;"#] {
        refused(&format!(r#"token c200: u8 = "1"; pub s = c0; {}"#, chain(200, item)), message);
    }
}

#[test]
fn instances_of_rules_with_parameters() {
    let grammar = |item| {
        let helpers = r#"t40<x> = x; l<x> = x "l"; r<x> = x "r"; p<x, y> = x y;"#;
        format!(r#"pub s = t0<"a">; {} {helpers}"#, chain(40, item))
    };
    refused(&grammar("t$<x> = t£<l<x>> t£<r<x>>;"), "more than 4096 instances");
    refused(&grammar("t$<x> = t£<p<x, x>>;"), "more than 16384 bytes");
}

#[test]
fn rules_that_are_written_out() {
    refused(&doubling(r#""a""#).replace("\nc", "\n#[inline] c"), "more than 512 parts");
    refused(&format!(r#"pub s = {}; #[inline] c = "a" | "b";"#, "c ".repeat(30)), "4096 forms");
    let (list, daughters) = (chain(20, "x$,"), chain(20, "@x$"));
    let entry = format!(r#"v[l: [{}]] = "v"; a = "a"; b = "b";"#, "a[], b[],".repeat(10));
    refused(&format!("pub s = v[l: [{list}]] {daughters}; {entry}"), "4096 forms");
    refused(&format!(r#"pub s[f: [{}]] = "a";"#, "A,".repeat(65)), "64 items");
}

#[test]
fn size_of_an_empty_tree() {
    for engine in ["", "ambiguous chart;"] {
        refused(&(doubling("()") + engine), "more than 65536 phrases");
    }
    // With a choice at each level the trees are too many to count. A cycle must not hide them.
    let choices = doubling("()").replace(";\n", " | ();\n");
    for grammar in [choices, doubling("() | c0")] {
        run(&format!("ambiguous; {grammar}"), "parse --count", "\n").saying(2, "65536 phrases");
    }
}

#[test]
fn states_of_the_lexer() {
    refused(r#"token t = "((a{100}){100}){100}"; pub s = t;"#, "more than 20000 states");
    refused(r#"token t = "[ab]*a[ab]{20}"; pub s = t;"#, "more than 4096 states");
    refused(&format!(r#"pub s = "{}";"#, "+".repeat(70_000)), "more than 65535 states");
}

#[test]
fn size_of_the_tables() {
    let daughters = r#""a" "#.repeat(33_000);
    let rows = each(3, " | ", |index| format!("\"w{index}\" ").repeat(22_000));
    let items = format!("{}; c = {}", "c ".repeat(6500), words(6500, " | "));
    for rule in [daughters, rows, items] {
        refused(&format!("pub s = {rule};"), "too large for LR tables");
    }
    let categories = chain(66_000, "C$ -> C£ 'a'") + "\nC66000 -> 'a'";
    run_as("test.cfg", &categories, "check", "").saying(2, "more than 65536 categories");
}

#[test]
fn size_of_probabilistic_lr() {
    let grammar =
        format!("ambiguous chart; pub s = {}; c = {};", "c ".repeat(2100), words(2100, " | "));
    run(&grammar, "train --lr", &format!("(s {})", "(c w0) ".repeat(2100)))
        .saying(2, "4000000 items");
}

#[test]
fn free_daughters() {
    refused(&format!("pub s = #[free] {};", words(33, " ")), "may have 32 free daughters");
    refused(&format!("pub s = #[free] {};", words(30, " ")), "too free");
    let rules = each(4, " | ", |index| format!("\"r{index}\" {}", words(13, " ")));
    refused(&format!("#[free] pub s = {rules};"), "49152");
}

#[test]
fn gaps() {
    let kinds = |count| chain(count, r#"gap c$; c$ = "a";"#);
    refused(&format!("{} pub s = c0;", kinds(9)), "8 kinds");
    let (missing, daughters, any) = (chain(8, "/c$"), "u ".repeat(12), chain(8, "| c$"));
    let grammar = format!("{} pub s = t{missing}; t = {daughters}; u = u u {any};", kinds(8));
    refused(&grammar, "more than 2000000 rules, daughters and features");
}

#[test]
fn length_of_a_line_and_of_a_lattice() {
    let line = "1".repeat((64 << 20) + 1);
    assert_eq!(
        run(SUMS, "parse", &format!("{line}\n1")).saying(1, "longer than 64 MiB"),
        "(e 1)\n"
    );
    let lattice = format!("0 1 {}\n", &line[..1 << 20]).repeat(65);
    run(SUMS, "parse --lattice", &lattice).saying(1, "64 MiB");
}

#[test]
fn nesting_of_an_input() {
    let text = format!("{}1", "-".repeat(20_000));
    let term = finish(capped(&["parse", "calc.gram"]), &text).clean();
    assert_eq!(finish(capped(&["generate", "calc.gram"]), &term).clean().trim_end(), text);
    for (command, input) in [("parse", text), ("generate", term)] {
        finish(capped(&[command, "calc.gram", "--nesting-limit", "4096"]), input).saying(1, "4096");
    }
}

#[test]
fn work_of_a_parse() {
    let sum = "1 + ".repeat(5000) + "1";
    for way in ["--engine glr", "--engine chart", "--best", "--fragments", "--repair"] {
        run(SUMS, &format!("parse {way} --work-limit 100000"), &format!("{sum} +"))
            .saying(1, "100000");
    }
    run(GROWING, "parse --work-limit 100000", "a").saying(1, "100000");
    let unspaced = r#"unspaced; token n = "1+"; pub s = n+;"#;
    run(unspaced, "parse --work-limit 100000", &"1".repeat(100_000)).saying(1, "100000");
    let lattice = chain(3000, "$ £ 1\n$ £ +");
    run(SUMS, "parse --lattice --work-limit 100000", &lattice).saying(1, "100000");
}

#[test]
fn work_of_ranking() {
    let cycle = format!(
        "ambiguous; pub s = c0; {} c400 = c0 | \"a\";",
        chain(400, "c$ = #[weight(0.5)] c£;")
    );
    run(&cycle, "parse --count --work-limit 10000", "a").saying(0, "");
    run(&cycle, "parse --probability --work-limit 10000", "a").saying(1, "10000");
}

#[test]
fn size_of_a_meaning() {
    let (text, rules) = ("a ".repeat(60), r#"x:s "a" <=> P(x, x) | "a" <=> A;"#);
    run(&format!("pub s: T = {rules}"), "parse", &text).saying(1, "the meaning is too large");
    run(&format!("pub s[f: A] = {rules}"), "parse --work-limit 100000", &text).saying(1, "100000");
    let endless = r"S[SEM=<(\x.x(x))(\x.x(x))>] -> 'a'";
    run_as("test.fcfg", endless, "parse", "a").saying(1, "within 1000000 steps");
    finish(capped(&["generate", "calc.gram"]), "Number(1e999999999)").saying(1, "beyond 400");
}

#[test]
fn work_of_generating() {
    let endless = r#"pub s = ^a[f: Z]; a[f: x] = ^a[f: S(x)] "a"; a[f: Never] = "b" <=> B;"#;
    run(endless, "generate --work-limit 100000", "B").saying(1, "");
    let facts = GROWING.replace(r#""a";"#, r#""a" says F;"#);
    run(&facts, "say --work-limit 100000", "[F]").saying(1, "budget");
    let free = format!("ambiguous; pub s = s s | {};", words(40, " | "));
    run(&free, "order --work-limit 100000", &words(40, " ").replace('"', "")).saying(1, "budget");
}

#[test]
fn work_of_listing_sampling_and_completion() {
    let long = doubling(r#""a""#);
    run(&long, "sentences --work-limit 100000", "").saying(1, "budget");
    run(&long, "sample", "").saying(1, "budget");
    assert!(run(&long, "doc", "").clean().len() < 1 << 20);
    assert_eq!(run(GROWING, "complete --work-limit 100000", "\n").saying(0, "").trim(), "a");
    run(r#"token t: bool = "[a-z]{9}"; pub s = t;"#, "sample", "").saying(1, "example");
    run(r#"unspaced; never "a" -> "b"; pub s = "a" "b";"#, "sample", "").saying(1, "");
}

#[test]
fn a_covering_leaves_a_cycle_that_seems_to_lead_to_an_unused_rule() {
    let cycle = r#"ambiguous; pub s = "x" a "y" "y" | "z" a; a = "a" | a b; b = () | "b" | "c";"#;
    for grammar in [cycle, include_str!("grammars/tangle.gram")] {
        assert!(!run(grammar, "sample --cover --work-limit 50000", "").saying(0, "").is_empty());
    }
}

#[test]
fn arcs_of_a_picture() {
    let grammar = r#"ambiguous chart; pub s = a a a a a a a a a a; a = "a" | a "a";"#;
    run(grammar, "parse --dot", &"a ".repeat(60)).saying(1, "more than 1000000 arcs");
}
