//! `syntax` and `format` on random grammars, as the command runs them.

use crate::writer::Grammar;
use crate::{command, given_seeds};
use ambigram::{Options, Samples, SyntaxKind};
use ambigram_interpreter::{Interpreter, Limits, Wanted};

/// What is planted between tokens, in the grammars that skip it.
const GAPS: [&str; 6] = [" #a\n", "\n#b\n", " //c\n", " /*d*/ ", "\n/*e*/\n", "\n\n"];

/// The texts of the tokens of a `text` and those of its comments, if it has one sound tree.
fn contents(interpreter: &Interpreter<'_>, text: &str) -> Option<[Vec<String>; 2]> {
    let tree = interpreter.syntax(text).ok().filter(|tree| tree.errors().is_empty())?;
    assert_eq!(tree.root().leaves().map(|leaf| leaf.text()).collect::<String>(), text);
    Some([SyntaxKind::Token, SyntaxKind::Comment].map(|kind| {
        let leaves = tree.root().leaves().filter(|leaf| leaf.kind() == kind);
        leaves.map(|leaf| leaf.text().into()).collect()
    }))
}

/// The syntax tree has the nodes of the forest's tree, whose parser passes over no rule.
fn check_nodes(interpreter: &Interpreter<'_>, text: &str) -> Result<(), String> {
    let readings = interpreter.parse(text).map_err(|error| error.message)?;
    let tree = interpreter.syntax(text).map_err(|error| error.message)?;
    let nodes = tree.root().descendants().filter(|node| node.kind() == SyntaxKind::Nonterminal);
    let names: Vec<_> = nodes.map(|node| node.name()).collect();
    let best = readings.forest().best_tree().map_err(|error| error.to_string())?;
    let nodes = best.value().nodes().filter(|node| !node.is_token());
    let expected: Vec<_> = nodes.map(|node| node.name()).collect();
    if names == expected { Ok(()) } else { Err(format!("{names:?} are not {expected:?}")) }
}

/// The formatted text has the same contents, and is formatted already.
fn check_formatted(interpreter: &Interpreter<'_>, text: &str) -> Result<(), String> {
    let formatted = interpreter.format(text).map_err(|error| error.message)?;
    let is_settled = interpreter.format(&formatted).is_ok_and(|again| again == formatted);
    let is_same = contents(interpreter, &formatted) == contents(interpreter, text);
    if is_settled && is_same { Ok(()) } else { Err(format!("it is formatted as {formatted:?}")) }
}

/// A text with the tokens that are generated for its value is formatted to the generated text.
fn check_generated(interpreter: &Interpreter<'_>, text: &str) -> Result<(), String> {
    let readings = interpreter.parse(text).map_err(|error| error.message)?;
    let value = interpreter.has_meanings().then(|| readings.meanings().next()).flatten();
    let Some(Ok(value)) = value else { return Ok(()) };
    let generated = interpreter.generate(&value, Wanted::First, |texts| texts.next());
    let Some(Ok(generated)) = generated else { return Ok(()) };
    if contents(interpreter, &generated) != contents(interpreter, text) {
        return Ok(());
    }
    let formatted = interpreter.format(text).map_err(|error| error.message)?;
    if formatted == generated { Ok(()) } else { Err(format!("{formatted:?} is not {generated:?}")) }
}

/// The text with more gaps, each before some token, for as long as it stays sound.
fn planted(interpreter: &Interpreter<'_>, text: &str, random: &mut fastrand::Rng) -> String {
    let mut text = text.to_string();
    for _ in 0..6 {
        let tree = interpreter.syntax(&text).expect("it is sound");
        let starts: Vec<_> = tree.root().leaves().map(|leaf| leaf.span().start).collect();
        let mut longer = text.clone();
        longer.insert_str(random.choice(starts).unwrap_or(0), random.choice(GAPS).unwrap());
        if contents(interpreter, &longer).is_some() {
            text = longer;
        }
    }
    text
}

#[test]
fn formatting_keeps_all_of_a_text_and_agrees_with_generating() {
    let mut checked = 0;
    let mut findings = 0;
    for grammar in given_seeds().unwrap_or(0..100).flat_map(Grammar::with_twin) {
        let compilation = command::check(&grammar);
        let Some(interpreter) = Interpreter::new(&compilation, Limits::default()) else { continue };
        let interpreter = &interpreter.laying_out(Options::new().width(12));
        let mut random = fastrand::Rng::with_seed(grammar.seed);
        // Only `generate` heeds the marks of a free daughter that is left out.
        let has_optional = |rule: &str| rule.contains("#[free]") && rule.contains(['?', '*']);
        let may_differ = grammar.text.lines().any(has_optional);
        let texts: Vec<_> = interpreter.with_language(|language, options| {
            Samples::new(language, grammar.seed, options).size(8).take(8).flatten().collect()
        });
        for text in texts.iter().filter(|text| contents(interpreter, text).is_some()) {
            let longer = planted(interpreter, text, &mut random);
            let outcome = check_nodes(interpreter, text)
                .and_then(|()| if may_differ { Ok(()) } else { check_generated(interpreter, text) })
                .and_then(|()| check_formatted(interpreter, &longer));
            checked += 1;
            if let Err(fault) = outcome {
                let Grammar { seed, text: rules, .. } = &grammar;
                println!(
                    "FINDING with the seed {seed}\n{rules}on {text:?} or {longer:?}: {fault}\n"
                );
                findings += 1;
                break;
            }
        }
    }
    assert_eq!(findings, 0);
    assert!(given_seeds().is_some() || checked > 200, "{checked}");
}
