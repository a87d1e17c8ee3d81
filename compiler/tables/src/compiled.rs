//! The passes from a checked grammar to its tables, in order.

use crate::conflicts;
use crate::glue;
use crate::lower;
use crate::settling::{self, Flat, Settled};
use crate::tables::generator::GeneratorTables;
use crate::tables::layouts::Layouts;
use crate::tables::lexer::LexerTables;
use crate::tables::lexer::guards::Examples;
use crate::tables::parsing::{ParserTables, Sizes};
use crate::tables::syntax;
use crate::unusable::{self, Unusable};
use ambigram_format::lexer::contextual::GuideTable;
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
    for_generator: Option<Grammar>,
    /// The public categories that can never be parsed, or never be generated.
    pub unusable: Vec<Unusable>,
    /// The lexer.
    pub lexer: LexerTables,
    /// The parser.
    pub parsing: ParserTables,
    /// The generator.
    pub generator: GeneratorTables,
    /// The table for `ambigram_runtime::syntax::Tables`.
    pub syntax: Vec<u8>,
    /// What the generator reads in the place of the parser's tables, if the grammar has both features
    /// and free daughters.
    pub feature_generator: Option<FeatureGeneratorTables>,
}

/// What a grammar with features is generated from, where that is not what it is parsed by. The
/// generator needs each head directly under its rule, and the parser of free daughters has a
/// helper category between the two.
pub struct FeatureGeneratorTables {
    /// The table of rules.
    pub rules: Vec<u8>,
    /// The table of features.
    pub features: Vec<u8>,
    /// The table of scripts and spacing.
    pub generator: Vec<u8>,
}

impl Compiled {
    /// Lowers a `checked` grammar and builds its tables, unless it has errors. `is_overruled` says
    /// that the grammar is marked ambiguous only because the caller has asked for GLR or the chart.
    pub fn new(checked: &Grammar, is_overruled: bool, context: &mut Context) -> Option<Self> {
        let diagnostics = &mut context.diagnostics;
        let mut lexer = LexerTables::new(checked, &context.types, diagnostics);
        glue::warn_of_spaces(checked, &lexer, diagnostics);
        let flat = flatten(checked, &lexer, diagnostics);
        let layouts = Layouts::new(flat.for_generator.as_ref().unwrap_or(&flat.for_parser));
        let settled = settling::settle(flat, is_overruled, &lexer.examples, diagnostics)?;
        let mut lowered = spread_free_daughters(settled, diagnostics);
        if let Some(examples) = Examples::new(checked, &context.types, &lexer) {
            lower_guards(&mut lowered, checked, examples, diagnostics)?;
        }
        let for_parser = &lowered.settled.for_parser;
        let marked =
            (checked.is_contextual() && for_parser.has_tight()).then(|| for_parser.clone());
        if checked.is_contextual() && lower_for_context(&mut lowered, is_overruled, diagnostics)? {
            // What is wrong with the tokens has been reported already.
            let quiet = &mut Diagnostics::default();
            lexer = LexerTables::new(&lowered.settled.for_parser, &context.types, quiet);
        }
        let Lowered {
            settled: Settled { for_parser: grammar, for_generator, automaton },
            in_order,
        } = lowered;
        let feature_generator = match &in_order {
            Some(in_order) => Some(FeatureGeneratorTables::new(in_order, &lexer, context)?),
            None => None,
        };

        let earlier = context.diagnostics.len();
        let Some(parsing) = ParserTables::new(&grammar, automaton, &lexer, context) else {
            if !grammar.is_ambiguous && !grammar.lexing.keeps_ties {
                let diagnostics = &mut context.diagnostics;
                conflicts::report_as_written(
                    &marked?,
                    &grammar,
                    &lexer.examples,
                    earlier,
                    diagnostics,
                );
            }
            return None;
        };
        finish_lexer(&mut lexer, &grammar, &parsing);
        let syntax = syntax::write(&grammar, parsing.steps.as_ref(), &layouts);
        let generator = GeneratorTables::new(
            for_generator.as_ref().unwrap_or(&grammar),
            &context.types,
            &lexer,
        );

        #[cfg_attr(not(feature = "general"), expect(unused_mut))]
        let mut unusable = unusable::find(checked, &lexer, context);
        #[cfg(feature = "general")]
        unusable.append(&mut unusable::find_unfilled(checked, &grammar, context));
        Some(Self {
            grammar,
            for_generator,
            unusable,
            lexer,
            parsing,
            generator,
            syntax,
            feature_generator,
        })
    }

    /// The engine behind `parse`. If it is LR, forests are built by GLR.
    pub fn engine(&self) -> Engine {
        self.parsing.engine
    }

    /// The figures by which the engine was chosen.
    pub fn sizes(&self) -> Sizes {
        self.parsing.sizes
    }

    /// How many states the lexer has.
    pub fn lexer_states(&self) -> usize {
        self.lexer.dfa.labels.len()
    }

    /// How many bytes all the tables take.
    pub fn table_bytes(&self) -> usize {
        let mut bytes = self.lexer_table().len() + self.generator.table.len();
        // A contextual lexer's table holds that of the LR parser.
        if !self.grammar.is_contextual() {
            bytes += self.lr_table().unwrap_or_default().len();
        }
        bytes += self.grammar.lexicon.as_ref().map_or(0, |lexicon| lexicon.table.0.len());
        bytes += self.parsing.rules.len() + self.parsing.general.len();
        if let Some(FeatureGeneratorTables { rules, features, generator }) = &self.feature_generator
        {
            bytes += rules.len() + features.len() + generator.len();
        }
        bytes
    }

    /// The grammar that the generator's tables are for.
    pub fn generator_grammar(&self) -> &Grammar {
        self.for_generator.as_ref().unwrap_or(&self.grammar)
    }

    /// The table for `ambigram_runtime::lexer::Lexer`.
    pub fn lexer_table(&self) -> &[u8] {
        &self.lexer.table
    }

    /// The lexer, with the words of the grammar's lexicons.
    #[cfg(feature = "general")]
    pub fn read_lexer(&self) -> ambigram_format::lexer::Lexer<'_> {
        let lexer = ambigram_format::lexer::Lexer::read(self.lexer_table());
        match &self.grammar.lexicon {
            Some(lexicon) => lexer.with_words(&lexicon.table),
            None => lexer,
        }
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
fn flatten(checked: &Grammar, lexer: &LexerTables, diagnostics: &mut Diagnostics) -> Flat {
    let mut laid_out = checked.clone();
    lower::space_tokens(&mut laid_out, &lexer.examples);
    let has_layout = laid_out.rules.iter().any(|rule| !rule.layout.is_empty());
    let laid_out = lower::flatten(laid_out, diagnostics);
    if has_layout && !checked.has_features {
        let mut without_layout = checked.clone();
        for rule in &mut without_layout.rules {
            rule.layout.retain(|&(_, mark)| mark.is_order() || mark.binds_next());
        }
        for (_, sides) in &mut without_layout.spacing {
            for marks in sides {
                marks.retain(|mark| mark.binds_next());
            }
        }
        lower::space_tokens(&mut without_layout, &[]);
        let without_layout = lower::flatten(without_layout, diagnostics);
        if without_layout.categories.len() < laid_out.categories.len() {
            return Flat { for_parser: without_layout, for_generator: Some(laid_out) };
        }
    }
    Flat { for_parser: laid_out, for_generator: None }
}

/// The grammars that tables are built for.
struct Lowered {
    settled: Settled,
    /// With both features and free daughters, the grammar that has those in their written order.
    in_order: Option<Grammar>,
}

/// Gives the parser rules for every order of free daughters. The generator keeps the written order.
fn spread_free_daughters(settled: Settled, diagnostics: &mut Diagnostics) -> Lowered {
    lower::pending::refuse_among_free_daughters(&settled.for_parser, diagnostics);
    #[cfg(feature = "general")]
    if let Some(spread) = lower::spread(&settled.for_parser, diagnostics) {
        let Settled { for_parser: in_order, for_generator, automaton } = settled;
        let (for_generator, in_order) = match in_order.has_features {
            true => (for_generator, Some(in_order)),
            false => (for_generator.or(Some(in_order)), None),
        };
        return Lowered {
            settled: Settled { for_parser: spread, for_generator, automaton },
            in_order,
        };
    }
    Lowered { settled, in_order: None }
}

/// Removes `%capital`, `#[before]` and `#[not_before]` from all the grammars.
fn lower_guards<'g>(
    lowered: &mut Lowered,
    checked: &'g Grammar,
    examples: Examples<'g>,
    diagnostics: &mut Diagnostics,
) -> Option<()> {
    // With a faulty pattern, any condition might seem not to hold.
    if diagnostics.error_count() > 0 {
        return None;
    }
    let Settled { for_parser, for_generator, automaton } = &mut lowered.settled;
    *automaton = None;
    if !for_parser.has_features {
        lower::guards::join_separators(for_generator.get_or_insert_with(|| for_parser.clone()));
    }
    let mut grammars = vec![for_parser];
    grammars.extend(for_generator);
    grammars.extend(&mut lowered.in_order);
    lower::guards::lower(&mut grammars, checked, examples, diagnostics)
}

/// Settles how a contextual grammar treats ties, and removes `%tight` from the parser's grammar. It
/// says whether that has changed anything that the lexer depends on.
fn lower_for_context(
    lowered: &mut Lowered,
    is_overruled: bool,
    diagnostics: &mut Diagnostics,
) -> Option<bool> {
    let Settled { for_parser, for_generator, automaton } = &mut lowered.settled;
    // A grammar that is deterministic as it is written is read in one way by every engine.
    let keeps_ties = for_parser.has_features
        || !for_parser.orders.is_empty()
        || (for_parser.is_ambiguous && !is_overruled);
    for_parser.lexing.keeps_ties = keeps_ties;
    if !for_parser.has_tight() {
        return Some(keeps_ties || for_parser.lexing.conditions.is_some());
    }
    let tightened = lower::tight::tighten(for_parser, diagnostics)?;
    let marked = std::mem::replace(for_parser, tightened);
    *automaton = None;
    // The generator needs only the marks. With features, though, one table serves both.
    if for_generator.is_none() && !marked.has_features {
        *for_generator = Some(marked);
    }
    let share_copies = |other: &mut Option<Grammar>| {
        if let Some(other) = other {
            other.tokens.clone_from(&for_parser.tokens);
            other.lexing.copies.clone_from(&for_parser.lexing.copies);
        }
    };
    share_copies(for_generator);
    share_copies(&mut lowered.in_order);
    Some(true)
}

/// Gives the lexer its display names and, if it is contextual, its guide.
fn finish_lexer(lexer: &mut LexerTables, grammar: &Grammar, parsing: &ParserTables) {
    match &parsing.steps {
        Some(steps) if grammar.is_contextual() => {
            lexer.finish(grammar, GuideTable::Lr(&steps.table))
        }
        #[cfg(feature = "general")]
        None if grammar.is_contextual() => {
            lexer.finish(grammar, GuideTable::Earley(&crate::tables::guide::write(grammar)));
        }
        _ => lexer.finish(grammar, GuideTable::Lr(&[])),
    }
}

impl FeatureGeneratorTables {
    fn new(in_order: &Grammar, lexer: &LexerTables, context: &mut Context) -> Option<Self> {
        let ParserTables { rules, general, .. } =
            ParserTables::new(in_order, None, lexer, context)?;
        let generator = GeneratorTables::new(in_order, &context.types, lexer).table;
        Some(Self { rules, features: general, generator })
    }
}
