//! The passes from source to tables, in order.

#[cfg(feature = "general")]
use crate::weights::{self, Network};
use ambigram_front::check::{self, Overrides};
use ambigram_front::read::syntax::Item;
use ambigram_front::read::{Conditions, Reader, Weights};
use ambigram_model::context::{Context, Package};
use ambigram_model::grammar::{Engine, Grammar};
use ambigram_model::source::Loc;
use ambigram_tables::Compiled;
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
    /// More tables for `lexicon` categories, each after the name of its category.
    pub lexicons: Vec<(String, std::path::PathBuf)>,
}

/// The outcome of compiling one grammar.
pub struct Compilation {
    /// The sources and the diagnostics.
    pub context: Context,
    /// The grammar as it was checked, which may hold stand-ins for errors.
    pub checked: Grammar,
    /// The tables, unless there were errors.
    pub compiled: Option<Compiled>,
    /// The choices that have weights, if it has a weights file or is to be trained.
    #[cfg(feature = "general")]
    pub network: Option<Network>,
}

impl Compilation {
    /// Compiles the body of a macro of `package`. Included paths start from `base`.
    ///
    /// # Errors
    ///
    /// The grammar depends on an option of `cfg`, which is the error. The caller is to try again,
    /// with whether that option is set added to the `answers`.
    pub fn of_tokens(
        input: TokenStream,
        package: Package,
        base: &Path,
        answers: Vec<bool>,
    ) -> Result<Self, TokenStream> {
        let mut context = Context { package, ..Context::default() };
        let mut conditions = Conditions::of_answers(answers);
        let items = Reader::new(base, &mut conditions, &mut context).macro_input(input);
        context.has_left_out = conditions.leaves_out;
        match conditions.question {
            Some(option) => Err(option),
            None => Ok(Self::new(items, &Settings::default(), context)),
        }
    }

    /// Compiles `text`, which was read from `path`. Included paths start from `base`.
    #[cfg(feature = "general")]
    pub fn of_file(path: &Path, text: String, base: &Path, settings: &Settings) -> Self {
        let mut context = Context::default();
        let mut conditions = Conditions::of_options(&settings.cfg);
        let mut reader = Reader::new(base, &mut conditions, &mut context);
        reader.module = settings.module.as_deref();
        reader.weights = &settings.weights;
        reader.tables = &settings.lexicons;
        let items = reader.file(path, text);
        context.has_left_out = conditions.leaves_out;
        Self::new(items, settings, context)
    }

    /// Runs the passes that follow reading.
    fn new(mut items: Vec<Item>, settings: &Settings, mut context: Context) -> Self {
        let is_overruled = allow_conflicts(&mut items, settings);
        #[cfg(feature = "general")]
        let request = weights::Request::new(&items, &settings.weights, &context);
        let mut checked = check_items(items, settings, &mut context);
        #[cfg(feature = "general")]
        let network = request.and_then(|request| request.apply(&mut checked, &mut context));
        overrule_engine(&mut checked, settings);
        let compiled = Compiled::new(&checked, is_overruled, &mut context);
        Self {
            context,
            checked,
            compiled,
            #[cfg(feature = "general")]
            network,
        }
    }
}

/// Makes the grammar `ambiguous` if the caller asks for a general engine. It says whether the
/// grammar was not so before.
fn allow_conflicts(items: &mut Vec<Item>, settings: &Settings) -> bool {
    let wants_general = settings.engine.is_some_and(|engine| engine != Engine::Lr);
    if !wants_general || items.iter().any(|item| matches!(item, Item::Ambiguous(..))) {
        return false;
    }
    items.push(Item::Ambiguous(None, Loc::default()));
    true
}

/// Resolves the names and types of the `items`, with the public categories that the caller asks
/// for.
fn check_items(items: Vec<Item>, settings: &Settings, context: &mut Context) -> Grammar {
    let overrides = Overrides { start: settings.start.as_deref(), engine: settings.engine };
    let mut checked = check::check(items, overrides, context);
    if settings.exposes_all {
        checked.expose_all();
    }
    checked
}

/// Gives the grammar the engine that the caller asks for. An error about that engine then points at
/// the start symbol.
fn overrule_engine(checked: &mut Grammar, settings: &Settings) {
    if let Some(engine) = settings.engine
        && let Some(start) = checked.entries.first()
    {
        checked.engine = Some((engine, checked.category(start.category).name.loc));
    }
}
