//! Writing a random grammar, and the Rust types of its meanings, from a seed.
//!
//! Each part of the notation is a [`Form`]: a small function in one of the tables of these modules.
//! To add a form, write its function and give it a line in the table.
//!
//! | Module | Has the forms of |
//! |---|---|
//! | `tokens` | tokens with a meaning |
//! | `daughters` | daughters with a meaning, and without one |
//! | `rows` | variables and layout marks |
//! | `rules` | the rules of a category that means an enum |
//! | `categories`, `expressions`, `features` | whole categories |
//! | `operators` | the rules of a category with precedence |
//! | `contextual` | what needs `contextual;`, which the tables above list |
//! | `declarations` | items that hold for the whole grammar, and deliberate mistakes |
//!
//! Every form gives the type of what it writes, so a grammar has the right types by construction.
//! Most rules start with a word of their own, so most grammars have no conflict.

mod categories;
mod contextual;
mod daughters;
mod declarations;
mod expressions;
mod features;
mod operators;
mod rows;
mod rules;
mod tokens;
mod words;

use crate::types::{Type, Types};
use daughters::Daughter;
use fastrand::Rng;
use std::collections::BTreeSet;

/// A grammar, with all that is needed to compile and try it.
pub struct Grammar {
    pub seed: u64,
    /// Whether it has the types below. Otherwise it is the twin of one that has, and means terms.
    pub is_typed: bool,
    pub dialect: Dialect,
    /// The body of the macro. Its module is `g`, and its first public category is `start`.
    pub text: String,
    pub types: Types,
    /// The type of `start`.
    pub meaning: Type,
    /// Its literal tokens.
    pub words: Vec<String>,
    /// The names of the forms that it has.
    pub forms: BTreeSet<&'static str>,
}

/// The choices that decide which forms can stand together in one grammar.
#[derive(Clone, Copy)]
pub struct Dialect {
    pub engine: Engine,
    /// Whether it has an untyped twin, and so no form that needs Rust.
    pub has_twin: bool,
    pub has_layout: bool,
    pub has_weights: bool,
    pub is_unspaced: bool,
    pub is_contextual: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Engine {
    Deterministic,
    Ambiguous,
    Glr,
    Chart,
    Features,
}

impl Dialect {
    fn new(rng: &mut Rng) -> Self {
        let engine = match rng.u8(..12) {
            0..5 => Engine::Deterministic,
            5..7 => Engine::Ambiguous,
            7 => Engine::Glr,
            8 => Engine::Chart,
            _ => Engine::Features,
        };
        let is_unspaced = engine != Engine::Deterministic && rng.u8(..12) == 0;
        Self {
            engine,
            has_twin: rng.u8(..3) == 0,
            has_layout: rng.bool(),
            has_weights: rng.u8(..6) == 0,
            is_unspaced,
            is_contextual: !is_unspaced && rng.u8(..3) == 0,
        }
    }

    pub fn is_deterministic(self) -> bool {
        self.engine == Engine::Deterministic
    }

    pub fn has_features(self) -> bool {
        self.engine == Engine::Features
    }

    /// Whether rules may have actions and spans, and meanings may borrow.
    fn runs_rust(self) -> bool {
        !self.has_twin && !self.has_features()
    }

    fn has_restrictions(self) -> bool {
        !matches!(self.engine, Engine::Chart | Engine::Features) && !self.is_unspaced
    }
}

impl Grammar {
    /// The typed grammar of `seed`, and then its untyped twin if it has one.
    pub fn with_twin(seed: u64) -> Vec<Self> {
        let typed = Writer::new(seed, true).grammar(seed);
        let twin = typed.dialect.has_twin.then(|| Writer::new(seed, false).grammar(seed));
        [typed].into_iter().chain(twin).collect()
    }

    pub fn has(&self, form: &str) -> bool {
        debug_assert!(all_forms().any(|known| known == form), "no form is named {form}");
        self.forms.contains(form)
    }

    /// The names of its deliberate mistakes.
    pub fn mistakes(&self) -> impl Iterator<Item = &'static str> {
        names(declarations::MISTAKES).filter(|mistake| self.has(mistake))
    }

    pub fn has_mistake(&self) -> bool {
        self.mistakes().next().is_some()
    }

    /// The name of its module and of its file.
    pub fn name(&self) -> String {
        format!("{}_{}", if self.is_typed { "typed" } else { "untyped" }, self.seed)
    }
}

/// One way to write a part of a grammar.
struct Form<F> {
    name: &'static str,
    /// How often it is chosen, in proportion to the others of its table.
    weight: u32,
    /// It gives `None`, before it has written anything, where the form does not fit.
    write: F,
}

/// A table of forms, each as `weight function`.
macro_rules! forms {
    ($($weight:literal $function:ident,)*) => {
        &[$(super::Form { name: stringify!($function), weight: $weight, write: $function }),*]
    };
}
use forms;

/// A table of forms that give a `T`.
type Forms<T> = &'static [Form<fn(&mut Writer) -> Option<T>>];

/// A table of forms that take an `A` and give a `T`.
type FormsFor<A, T> = &'static [Form<fn(&mut Writer, &A) -> Option<T>>];

fn names<F>(forms: &'static [Form<F>]) -> impl Iterator<Item = &'static str> {
    forms.iter().map(|form| form.name)
}

/// The names of all forms.
pub fn all_forms() -> impl Iterator<Item = &'static str> {
    names(tokens::TOKENS)
        .chain(names(daughters::MEANINGFUL))
        .chain(names(daughters::MEANINGLESS))
        .chain(names(rows::BINDINGS))
        .chain(names(rows::LAYOUT))
        .chain(names(rules::RULES))
        .chain(names(categories::CATEGORIES))
        .chain(names(expressions::EXPRESSIONS))
        .chain(names(features::CATEGORIES))
        .chain(names(operators::OPERATORS))
        .chain(names(declarations::DECLARATIONS))
        .chain(names(declarations::MISTAKES))
}

/// An item of a grammar. A type is spelt last, since only then is it known whether it borrows.
enum Item {
    Plain(String),
    Category { left_side: String, annotation: Annotation, rules: Vec<String> },
}

/// The type of a category.
enum Annotation {
    Written(Type),
    /// It is left out, unless it has a lifetime, which no constructor shows.
    Inferred(Type),
    None,
}

/// A grammar while it is written.
struct Writer {
    rng: Rng,
    /// This may change only how a form is spelt, so that twins make the same random choices.
    is_typed: bool,
    dialect: Dialect,
    /// The line that names the module, and brings the types into scope.
    opening: &'static str,
    items: Vec<Item>,
    types: Types,
    words: Vec<String>,
    /// Each token with a pattern, and its type.
    tokens: Vec<(&'static str, Option<Type>)>,
    /// The categories that derive some text, and so may be used again.
    categories: Vec<Daughter>,
    forms: BTreeSet<&'static str>,
    /// How many names have been made up.
    names: u32,
    /// How many more daughters may have others within them. This keeps a grammar small.
    fuel: u32,
}

impl Writer {
    fn new(seed: u64, is_typed: bool) -> Self {
        let mut rng = Rng::with_seed(seed);
        Self {
            dialect: Dialect::new(&mut rng),
            fuel: rng.u32(3..8),
            rng,
            is_typed,
            opening: if is_typed { "mod g; use super::*;" } else { "mod g;" },
            items: Vec::new(),
            types: Types::default(),
            words: Vec::new(),
            tokens: Vec::new(),
            categories: Vec::new(),
            forms: BTreeSet::new(),
            names: 0,
        }
    }

    fn grammar(mut self, seed: u64) -> Grammar {
        let meaning = self.start();
        self.declare_the_rest();
        let items: Vec<_> = self.items.iter().map(|item| self.spell(item)).collect();
        Grammar {
            seed,
            is_typed: self.is_typed,
            dialect: self.dialect,
            text: format!("{}\n{};\n", self.opening, items.join(";\n")),
            types: self.types,
            meaning,
            words: self.words,
            forms: self.forms,
        }
    }

    fn spell(&self, item: &Item) -> String {
        let (left_side, annotation, rules) = match item {
            Item::Plain(text) => return text.clone(),
            Item::Category { left_side, annotation, rules } => (left_side, annotation, rules),
        };
        let ty = match annotation {
            Annotation::Written(ty) => Some(ty),
            Annotation::Inferred(ty) => Some(ty).filter(|ty| self.types.borrows(ty)),
            Annotation::None => None,
        };
        let ty = ty.filter(|_| self.is_typed).map(|ty| self.types.spell(ty, "'input"));
        let ty = ty.map(|ty| format!(": {ty}")).unwrap_or_default();
        format!("{left_side}{ty}\n    = {}", rules.join("\n    | "))
    }

    /// Calls random forms of a table until one fits. The table must have one that always does.
    fn try_forms<F, T>(
        &mut self,
        forms: &[Form<F>],
        call: impl Fn(&mut Self, &F) -> Option<T>,
    ) -> T {
        let tickets = forms.iter().flat_map(|form| (0..form.weight).map(move |_| form));
        let tickets: Vec<_> = tickets.collect();
        loop {
            let form = self.pick(&tickets);
            if let Some(written) = call(self, &form.write) {
                self.forms.insert(form.name);
                return written;
            }
        }
    }

    fn choose<T>(&mut self, forms: Forms<T>) -> T {
        self.try_forms(forms, |writer, write| write(writer))
    }

    fn choose_for<A, T>(&mut self, forms: FormsFor<A, T>, argument: &A) -> T {
        self.try_forms(forms, |writer, write| write(writer, argument))
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    fn one_in(&mut self, times: u32) -> bool {
        self.rng.u32(..times) == 0
    }

    /// Takes a unit of fuel, unless none is left.
    fn spend(&mut self) -> Option<()> {
        self.fuel = self.fuel.checked_sub(1)?;
        Some(())
    }

    /// A name that nothing else has.
    fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    /// Adds an item, unless it is there already.
    fn declare(&mut self, text: impl Into<String>) {
        let text = text.into();
        if !self.items.iter().any(|item| matches!(item, Item::Plain(known) if *known == text)) {
            self.items.push(Item::Plain(text));
        }
    }

    fn define(&mut self, left_side: &str, annotation: Annotation, rules: Vec<String>) {
        self.items.push(Item::Category { left_side: left_side.into(), annotation, rules });
    }
}

/// Leaves a form unless `condition` holds.
fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}
