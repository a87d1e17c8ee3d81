//! `ambigram check`: errors, warnings, sizes and the engine.

use crate::arguments::{Engine, Source, Style};
use crate::console::{tell, write_output};
use crate::exit::{Exit, Stop};
use crate::grammar::Grammar;
use crate::message::{Message, Severity, by_severity};
use ambigram_compiler::Compiled;
use ambigram_compiler::grammar::{self, Role, TokenKind};
use clap::Args;
use serde_json::Value;

/// How many warnings are shown as text, unless all are asked for.
const MOST_WARNINGS: usize = 20;

#[derive(Args)]
#[command(after_help = "\
Examples:
  ambigram check calc.gram
  ambigram check --all-warnings english.cfg")]
pub struct Check {
    #[command(flatten)]
    source: Source,
    /// Build this engine's tables instead of those that the compiler would choose
    #[arg(long)]
    engine: Option<Engine>,
    /// Print every warning, however many there are
    #[arg(long, conflicts_with = "quiet")]
    all_warnings: bool,
}

pub fn run(arguments: &Check, style: Style) -> Result<Exit, Stop> {
    let grammar = Grammar::load(&arguments.source, arguments.engine)?;
    let mut messages =
        grammar.messages(match (style.quiet, style.json || arguments.all_warnings) {
            (true, _) => 0,
            (false, true) => usize::MAX,
            (false, false) => MOST_WARNINGS,
        });
    let Some(compiled) = &grammar.0.compiled else { return Err(Stop::Refused(messages)) };
    for unusable in compiled.unusable.iter().filter(|_| !style.quiet) {
        let note = Message::new(Severity::Note, &unusable.message);
        messages.push(note.in_grammar(unusable.loc, grammar.sources()));
    }
    let facts = facts(&grammar.0.checked, compiled);
    let report = if style.json {
        let mut object = by_severity(&messages);
        object.extend(facts.map(|(name, value)| (name.replace(' ', "_"), value)));
        object.insert("ok".into(), true.into());
        format!("{}\n", Value::from(object))
    } else {
        tell(&messages, false);
        let line = |(name, value): (&str, Value)| match value {
            Value::String(text) => format!("{name:15}{text}\n"),
            number => format!("{name:15}{number}\n"),
        };
        facts.map(line).collect()
    };
    write_output(&report).map(|()| Exit::Success)
}

/// Categories and rules are counted as they were written. What was not worked out is left out.
fn facts(
    written: &grammar::Grammar,
    compiled: &Compiled,
) -> impl Iterator<Item = (&'static str, Value)> {
    let is_named = |category| written.category(category).role == Role::Named;
    let is_token = |kind: &_| matches!(kind, TokenKind::Literal | TokenKind::Pattern(_));
    let with_text = written.tokens.iter().filter(|token| is_token(&token.kind)).count();
    // `indentation` declares three more.
    let tokens = with_text + if written.lexing.indentation.is_some() { 3 } else { 0 };
    let start = written.entries.first().map(|entry| &*written.category(entry.category).name.text);
    let sizes = compiled.sizes();
    let facts: [(_, Value); 11] = [
        ("start", start.into()),
        ("engine", compiled.engine().to_string().into()),
        ("tokens", tokens.into()),
        ("categories", written.category_ids().filter(|&id| is_named(id)).count().into()),
        ("rules", written.rules.iter().filter(|rule| is_named(rule.mother)).count().into()),
        ("lowered rules", compiled.grammar.rules.len().into()),
        ("lexer states", compiled.lexer_states().into()),
        ("parser states", sizes.states.into()),
        ("conflicts", sizes.conflicts.into()),
        ("rule prefixes", sizes.prefixes.into()),
        ("table bytes", compiled.table_bytes().into()),
    ];
    facts.into_iter().filter(|fact| !fact.1.is_null())
}
