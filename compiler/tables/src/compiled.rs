//! The passes from a checked grammar to its tables, in order.

use crate::lower;
use crate::settling::{self, Flat, Settled};
use crate::tables::lexer::Lexicon;
use crate::tables::parsing::{Parsing, Sizes};
use crate::tables::speech::Speech;
use crate::unusable::{self, Unusable};
use ambigram_model::context::Context;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{Engine, Grammar};

/// A lowered grammar and its tables.
pub struct Compiled {
    /// The grammar that the parser's tables are for.
    pub grammar: Grammar,
    /// The generator's grammar, if it is another. That is so if layout keeps apart helpers that the
    /// parser shares, if settling conflicts splits the two differently, or if the grammar has free
    /// daughters and no features.
    spoken: Option<Grammar>,
    /// The public categories that can never be parsed, or never be generated.
    pub unusable: Vec<Unusable>,
    /// The lexer.
    pub lexicon: Lexicon,
    /// The parser.
    pub parsing: Parsing,
    /// The generator.
    pub speech: Speech,
    /// The generator's own tables, if the grammar has both features and free daughters.
    pub voice: Option<GeneratorTables>,
}

/// What a grammar with features is generated from, where that is not what it is parsed by. The
/// generator needs each head directly under its rule, and the parser of free daughters has a
/// helper category between the two.
pub struct GeneratorTables {
    /// The table of rules.
    pub rules: Vec<u8>,
    /// The table of features.
    pub features: Vec<u8>,
    /// The table of scripts and spacing.
    pub speech: Vec<u8>,
}

impl Compiled {
    /// Lowers a `checked` grammar and builds its tables, unless it has errors. `is_overruled` says
    /// that it is ambiguous only because the caller has asked for a general engine.
    pub fn new(checked: &Grammar, is_overruled: bool, context: &mut Context) -> Option<Self> {
        let diagnostics = &mut context.diagnostics;
        let mut lexicon = Lexicon::new(checked, &context.types, diagnostics);
        let flat = flatten(checked, &lexicon, diagnostics);
        let settled = settling::settle(flat, is_overruled, &lexicon.examples, diagnostics)?;
        let (settled, voice) = spread_free_daughters(settled, &lexicon, context)?;
        let Settled { parsed: grammar, spoken, automaton } = settled;

        let parsing = Parsing::new(&grammar, automaton, &lexicon, context)?;
        lexicon.label(&grammar);
        let speech = Speech::new(spoken.as_ref().unwrap_or(&grammar), &context.types, &lexicon);

        let mut unusable = unusable::find(checked, &lexicon, context);
        unusable.extend(unusable::find_unfilled(checked, &grammar, &mut context.diagnostics));
        Some(Self { grammar, spoken, unusable, lexicon, parsing, speech, voice })
    }

    /// The engine behind `parse`. A forest is built by GLR where that is LR.
    pub fn engine(&self) -> Engine {
        self.parsing.engine
    }

    /// The figures by which the engine was chosen.
    pub fn sizes(&self) -> Sizes {
        self.parsing.sizes
    }

    /// How many states the lexer has.
    pub fn lexer_states(&self) -> usize {
        self.lexicon.dfa.labels.len()
    }

    /// How many bytes all the tables take.
    pub fn table_bytes(&self) -> usize {
        [
            self.lexer_table(),
            self.lr_table().unwrap_or_default(),
            &self.parsing.rules,
            &self.parsing.general,
            &self.speech.table,
        ]
        .into_iter()
        .chain(self.voice.iter().flat_map(|own| [&own.rules[..], &own.features, &own.speech]))
        .map(|table| table.len())
        .sum()
    }

    /// The grammar that the generator's tables are for.
    pub fn spoken(&self) -> &Grammar {
        self.spoken.as_ref().unwrap_or(&self.grammar)
    }

    /// The table for `ambigram_runtime::lexer::Lexer`.
    pub fn lexer_table(&self) -> &[u8] {
        &self.lexicon.table
    }

    /// The table for `ambigram_runtime::lr::Tables`.
    pub fn lr_table(&self) -> Option<&[u8]> {
        self.parsing.steps.as_ref().map(|steps| &steps.table[..])
    }
}

/// Removes gaps, groups and repetitions.
///
/// Two lists that differ only in their marks of layout are one to the parser, which would otherwise
/// have a conflict between them. Then the generator gets a grammar of its own.
fn flatten(checked: &Grammar, lexicon: &Lexicon, diagnostics: &mut Diagnostics) -> Flat {
    let mut laid_out = checked.clone();
    lower::space_tokens(&mut laid_out, &lexicon.examples);
    let has_layout = laid_out.rules.iter().any(|rule| !rule.layout.is_empty());
    let laid_out = lower::flatten(laid_out, diagnostics);
    if has_layout && !checked.has_features {
        let mut without_layout = checked.clone();
        for rule in &mut without_layout.rules {
            rule.layout.retain(|(_, mark)| mark.is_order());
        }
        let without_layout = lower::flatten(without_layout, diagnostics);
        if without_layout.categories.len() < laid_out.categories.len() {
            return Flat { parsed: without_layout, spoken: Some(laid_out) };
        }
    }
    Flat { parsed: laid_out, spoken: None }
}

/// Gives the parser rules for every order of free daughters. The generator keeps the written order.
#[cfg(feature = "general")]
fn spread_free_daughters(
    settled: Settled,
    lexicon: &Lexicon,
    context: &mut Context,
) -> Option<(Settled, Option<GeneratorTables>)> {
    let Some(spread) = lower::spread(&settled.parsed, &mut context.diagnostics) else {
        return Some((settled, None));
    };
    let Settled { parsed: in_order, spoken, automaton } = settled;
    if !in_order.has_features {
        let spoken = spoken.or(Some(in_order));
        return Some((Settled { parsed: spread, spoken, automaton }, None));
    }
    let Parsing { rules, general, .. } = Parsing::new(&in_order, None, lexicon, context)?;
    let speech = Speech::new(&in_order, &context.types, lexicon).table;
    let own = GeneratorTables { rules, features: general, speech };
    Some((Settled { parsed: spread, spoken, automaton }, Some(own)))
}

/// `ambigram-lite` has no free daughters.
#[cfg(not(feature = "general"))]
fn spread_free_daughters(
    settled: Settled,
    _: &Lexicon,
    _: &mut Context,
) -> Option<(Settled, Option<GeneratorTables>)> {
    Some((settled, None))
}
