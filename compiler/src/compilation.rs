//! The passes from source to tables, in order.

use crate::check;
use crate::context::Context;
use crate::grammar::{Engine, Grammar};
use crate::lower;
use crate::read::{Conditions, Reader, syntax::Item};
use crate::settling::{self, Flat, Settled};
use crate::tables::lexer::Lexicon;
use crate::tables::parsing::{Parsing, Sizes};
use crate::tables::speech::Speech;
use crate::unusable::{self, Unusable};
use crate::weights::{self, Network, Weights};
use ambigram_runtime::{chart, forest::Rules, generate, glr, lexer::Lexer, parser, unify};
use proc_macro2::TokenStream;
use std::path::Path;

/// What a caller may overrule in a grammar.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The engine. Asking for a general one also allows conflicts.
    pub engine: Option<Engine>,
    /// The category to make the first public one. An error about it has the default `Loc`.
    pub start: Option<String>,
    /// Which grammar of a Rust file to take, by the name of its module.
    pub module: Option<String>,
    /// The options that are set for `cfg`, each as `name` or `name="value"`.
    pub cfg: Vec<String>,
    /// Whether to make every named category public, after those that are.
    pub exposes_all: bool,
    /// Where the weights come from.
    pub weights: Weights,
}

/// The outcome of compiling one grammar.
pub struct Compilation {
    /// The sources and the diagnostics.
    pub context: Context,
    /// The grammar as it was checked, which may hold stand-ins for errors.
    pub checked: Grammar,
    /// The tables, unless there were errors.
    pub compiled: Option<Compiled>,
    /// The keys of its weights, if it has a weights file or is to be trained.
    pub network: Option<Network>,
}

/// A lowered grammar and its tables.
pub struct Compiled {
    /// The grammar that the parser's tables are for.
    pub grammar: Grammar,
    /// The generator's grammar, if layout keeps apart helpers that the parser shares, if settling
    /// conflicts splits the two differently, or if it has free daughters and no features.
    spoken: Option<Grammar>,
    /// The public categories that can never be parsed, or never be generated.
    pub unusable: Vec<Unusable>,
    pub(crate) lexicon: Lexicon,
    pub(crate) parsing: Parsing,
    pub(crate) speech: Speech,
    pub(crate) voice: Option<Voice>,
}

/// The generator's own tables, in a grammar with both features and free daughters. It needs each
/// head directly under its rule, where the parser has a helper between.
pub(crate) struct Voice {
    pub rules: Vec<u8>,
    pub features: Vec<u8>,
    pub speech: Vec<u8>,
}

impl Compilation {
    /// Compiles the body of a macro. Included paths start from `base`.
    ///
    /// # Errors
    ///
    /// The next option of `cfg` that it must know, after those that have these `answers`.
    pub fn of_tokens(
        input: TokenStream,
        base: &Path,
        answers: Vec<bool>,
    ) -> Result<Self, TokenStream> {
        let mut context =
            Context { conditions: Conditions::of_answers(answers), ..Context::default() };
        let items = Reader::new(base, &mut context).macro_input(input);
        match context.conditions.question.take() {
            Some(option) => Err(option),
            None => Ok(Self::new(items, &Settings::default(), context)),
        }
    }

    /// Compiles `text`, which was read from `path`. Included paths start from `base`.
    pub fn of_file(path: &Path, text: String, base: &Path, settings: &Settings) -> Self {
        let mut context =
            Context { conditions: Conditions::of_options(&settings.cfg), ..Context::default() };
        let mut reader = Reader::new(base, &mut context);
        reader.module = settings.module.as_deref();
        reader.weights = &settings.weights;
        Self::new(reader.file(path, text), settings, context)
    }

    fn new(mut items: Vec<Item>, settings: &Settings, mut context: Context) -> Self {
        let is_overruled = settings.engine.is_some_and(|engine| engine != Engine::Lr)
            && !items.iter().any(|item| matches!(item, Item::Ambiguous(_)));
        items.extend(is_overruled.then_some(Item::Ambiguous(None)));
        let request = weights::Request::new(&items, &settings.weights, &context.sources);
        let mut checked = check::check(items, settings, &mut context);
        if settings.exposes_all {
            checked.expose_all();
        }
        let network = request.and_then(|request| request.apply(&mut checked, &mut context));
        let first = checked.entries.first().map(|entry| checked.category(entry.category).name.loc);
        checked.engine = settings.engine.zip(first).or(checked.engine);
        let compiled = Compiled::new(&checked, is_overruled, &mut context);
        Self { context, checked, compiled, network }
    }
}

impl Compiled {
    fn new(checked: &Grammar, is_overruled: bool, context: &mut Context) -> Option<Self> {
        let diagnostics = &mut context.diagnostics;
        let mut lexicon = Lexicon::new(checked, &context.types, diagnostics);
        let mut spaced = checked.clone();
        lower::space_tokens(&mut spaced, &lexicon.examples);
        let has_layout = spaced.rules.iter().any(|rule| !rule.layout.is_empty());
        let mut flat = Flat { parsed: lower::flatten(spaced, diagnostics), spoken: None };
        if has_layout && !checked.has_features {
            let mut bare = checked.clone();
            bare.rules.iter_mut().for_each(|rule| rule.layout.retain(|mark| mark.1.is_order()));
            let bare = lower::flatten(bare, diagnostics);
            if bare.categories.len() < flat.parsed.categories.len() {
                flat = Flat { parsed: bare, spoken: Some(flat.parsed) };
            }
        }
        let Settled { parsed, mut spoken, automaton } =
            settling::settle(flat, is_overruled, &lexicon.examples, diagnostics)?;
        let written = &parsed;
        let spread = lower::spread(written, diagnostics);
        let (grammar, mut voice) = (spread.as_ref().unwrap_or(written), None);
        if spread.is_some() && written.has_features {
            let Parsing { rules, general, .. } = Parsing::new(written, None, &lexicon, context)?;
            let speech = Speech::new(written, &context.types, &lexicon).table;
            voice = Some(Voice { rules, features: general, speech });
        } else if spread.is_some() {
            spoken.get_or_insert_with(|| written.clone());
        }

        let parsing = Parsing::new(grammar, automaton, &lexicon, context)?;
        lexicon.label(grammar);
        let speech = Speech::new(spoken.as_ref().unwrap_or(grammar), &context.types, &lexicon);
        let grammar = spread.unwrap_or(parsed);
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

    /// The tables as the runtime reads them.
    pub fn tables(&self) -> Tables<'_> {
        let general = match self.engine() {
            _ if self.grammar.has_features => {
                General::Features(Box::new(unify::Tables::read(&self.parsing.general)))
            }
            Engine::Chart => General::Chart(Box::new(chart::Tables::read(&self.parsing.general))),
            Engine::Lr | Engine::Glr => General::Glr(glr::Tables::read(&self.parsing.general)),
        };
        Tables {
            lexer: Lexer::read(self.lexer_table()),
            rules: Rules::read(&self.parsing.rules),
            speech: generate::Tables::read(&self.speech.table),
            general,
        }
    }

    /// The tables that generate from meanings, where they are not those of [`tables`](Self::tables).
    pub fn voice_tables(&self) -> Option<Tables<'_>> {
        self.voice.as_ref().map(|voice| Tables {
            lexer: Lexer::read(self.lexer_table()),
            rules: Rules::read(&voice.rules),
            speech: generate::Tables::read(&voice.speech),
            general: General::Features(Box::new(unify::Tables::read(&voice.features))),
        })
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

enum General<'t> {
    Glr(glr::Tables<'t>),
    Chart(Box<chart::Tables<'t>>),
    Features(Box<unify::Tables<'t>>),
}

/// The tables of a grammar in memory, as emitted code has them in statics.
pub struct Tables<'t> {
    lexer: Lexer<'t>,
    rules: Rules<'t>,
    general: General<'t>,
    speech: generate::Tables<'t>,
}

impl Tables<'_> {
    /// The parser that builds forests.
    ///
    /// # Panics
    ///
    /// If the grammar has features. Its parser is that of [`features`](Self::features).
    pub fn parser(&self) -> parser::Parser<'_> {
        let engine: &dyn parser::Engine = match &self.general {
            General::Glr(tables) => tables,
            General::Chart(tables) => &**tables,
            General::Features(_) => {
                panic!("a grammar with features needs the conversions of its tokens")
            }
        };
        parser::Parser { lexer: &self.lexer, rules: &self.rules, engine }
    }

    /// The grammar with these conversions of its tokens, if it has features.
    pub fn features<'a>(&'a self, tokens: &'a dyn unify::Tokens) -> Option<unify::Grammar<'a>> {
        let General::Features(tables) = &self.general else { return None };
        Some(unify::Grammar { lexer: &self.lexer, rules: &self.rules, tables, tokens })
    }

    /// The generator's tables, of which a grammar with features needs the spacing.
    pub fn speech(&self) -> &generate::Tables<'_> {
        &self.speech
    }
}
