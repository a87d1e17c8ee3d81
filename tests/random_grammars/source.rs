//! The Rust source of a batch: a file for each grammar, and a main file.

use crate::writer::Grammar;

/// The main file of a program that serves `grammars`.
pub fn program(grammars: &[&Grammar]) -> String {
    let entry = |grammar: &&Grammar| format!("({0:?}, {0}::answer), ", grammar.name());
    let entries: String = grammars.iter().map(entry).collect();
    format!("{}fn main() {{ linked::serve(&[{entries}]) }}\n", library(grammars))
}

/// The main file of a crate that only holds `grammars`.
pub fn library(grammars: &[&Grammar]) -> String {
    grammars.iter().map(|grammar| format!("mod {};\n", grammar.name())).collect()
}

/// The types of a grammar, and the macro.
pub fn definitions(grammar: &Grammar) -> String {
    let mut source = String::new();
    if grammar.is_typed {
        source += "#[allow(unused_imports)]\nuse std::{borrow::Cow, rc::Rc, sync::Arc};\n\n";
        source += &grammar.types.source(&derives(grammar));
    }
    source + &format!("\nambigram::grammar! {{\n{}}}\n", grammar.text)
}

/// No more than the manual asks for, and `Debug`, by which the values are seen.
fn derives(grammar: &Grammar) -> String {
    let repeats = grammar.has("repeated_variable");
    let compares = repeats || grammar.has("constant") || !grammar.dialect.is_deterministic();
    let derives = [
        (true, "Debug"),
        (repeats || grammar.has("conversion"), "Clone"),
        (compares, "PartialEq"),
        (grammar.dialect.has_features(), "ambigram::Meaning"),
    ];
    derives.iter().filter(|derive| derive.0).map(|derive| derive.1).collect::<Vec<_>>().join(", ")
}

/// The function that answers requests. Only what it calls is compiled to machine code.
pub fn answer(grammar: &Grammar) -> String {
    let context = if grammar.has("action_with_context") { ", &mut 0" } else { "" };
    let one = |call: &str| format!("_ = call.parsed(linked::erase(&g::start::{call}))");
    let each = |call: &str| {
        format!(
            "for one in g::start::{call} {{ if !call.parsed(linked::erase(&one)) {{ break }} }}"
        )
    };
    let arguments = "&linked::FromTerm::from_term(call.argument), &call.options";
    let mut arms = vec![
        ("Parse", one(&format!("parse(text{context})"))),
        ("ParseAll", each(&format!("parse_all(text{context})"))),
        ("Generate", format!("_ = call.generated(g::start::generate_with({arguments}))")),
    ];
    if lists_texts(grammar) {
        let texts = format!("g::start::generate_all_with({arguments})");
        let body = format!("for one in {texts} {{ if !call.generated(one) {{ break }} }}");
        arms.push(("GenerateAll", body));
    }
    if grammar.has("own_lexer") {
        let tokens = "linked::tokens(&g::start::forest(text).unwrap())";
        arms.push(("ParseTokens", one(&format!("parse_tokens(text, {tokens}{context})"))));
    }
    if grammar.has("error_rule") {
        // An action may refuse a phrase in which an error was mended, and that starts earlier.
        let body = format!(
            "{{ let found = g::start::recover(text{context}); \
             let is_mended = |own: &ambigram::ParseError| found.errors.iter().any(|other| \
             own.span().start < other.span().start && other.span().start < own.span().end); \
             match found.errors.iter().find(|own| !is_mended(own)) {{ \
             Some(error) => call.parsed(Err(error)), \
             None => call.parsed(Ok(&found.meaning.unwrap())) }}; }}"
        );
        arms.push(("Recover", body));
    }
    if grammar.has("scanned_token") {
        arms.push(("Sample", "call.sampled(g::start::sample(0))".into()));
    }
    if grammar.has("facts") {
        arms.push(("FactsAll", each("facts_all::<ambigram::Term>(text)")));
    }
    let arm = |(function, body): &(&str, String)| {
        format!("        linked::Function::{function} => {body},\n")
    };
    let arms: String = arms.iter().map(arm).collect();
    format!(
        "\npub fn answer(call: &mut linked::Call) {{\n    let text = call.text();\n    \
         match call.function {{\n{arms}        _ => {{}}\n    }}\n}}\n"
    )
}

/// Whether `generate_all` is compiled, which is too slow to do for every grammar.
pub fn lists_texts(grammar: &Grammar) -> bool {
    grammar.seed.is_multiple_of(3)
}
