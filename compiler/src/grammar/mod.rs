//! The grammar, with its names resolved: what checking yields, lowering rewrites and the table
//! builders read.
//!
//! Every rule is a flat row of daughters. A group or a repetition is a category of its own, told
//! from the user's by its [`Role`].

mod analysis;
mod arrangement;
mod interface;
mod pattern;
mod slots;
mod types;
mod value;

pub(crate) use analysis::{FirstSets, Shortest};
pub(crate) use arrangement::FreeRow;
pub use arrangement::{Adjacency, Gathering, Slot};
pub use interface::{Arm, ContextArgument, Extern, Interface};
pub use pattern::{ActionId, Constructor, Edge, Literal, Path, Pattern, PatternKind, Shape};
pub(crate) use slots::{NAMELESS, Slots, share_all};
pub use types::TypeId;
pub(crate) use types::{Types, View};
pub(crate) use value::value_of;
pub use value::{Feature, Functor, Gap, MEANING, Value, ValueKind};

use crate::index::index_types;
use crate::source::{Fragment, Loc, Name};

index_types! {
    /// A token.
    TokenId,
    /// A category.
    CategoryId,
    /// A rule.
    RuleId,
}

impl TokenId {
    /// The end of the text.
    pub const END: Self = Self(ambigram_runtime::lexer::END);
}

/// What a daughter is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A token.
    Token(TokenId),
    /// A category.
    Category(CategoryId),
}

impl Symbol {
    /// The category, if it is one.
    #[inline(always)]
    pub fn category(self) -> Option<CategoryId> {
        match self {
            Self::Category(category) => Some(category),
            Self::Token(_) => None,
        }
    }
}

/// A string literal in a grammar.
#[derive(Clone, Debug)]
pub struct Text {
    /// Its value.
    pub value: String,
    /// Where it stands.
    pub loc: Loc,
}

/// A token.
#[derive(Clone, Debug)]
pub struct Token {
    /// The text of a literal, or else the token's name.
    pub name: Name,
    /// What it matches.
    pub kind: TokenKind,
    /// The type of its meaning.
    pub ty: Option<TypeId>,
    /// The module that converts it.
    pub with: Option<Fragment>,
    /// Its precedence.
    pub level: Option<Level>,
    /// The function that finds its end, if its pattern is only its opening.
    pub scan: Option<Fragment>,
    /// The text that stands for it where any will do, if the user gave one.
    pub example: Option<Text>,
    /// Whether it is a literal that is read in any case.
    pub ignores_case: bool,
    /// What messages call it.
    pub display: Option<String>,
}

impl Token {
    /// Whether its meaning is its text as it stands.
    pub(crate) fn means_text(&self, types: &Types) -> bool {
        self.with.is_none() && self.ty.is_some_and(|ty| types.is_str(ty) || types.is_string(ty))
    }
}

/// What a token matches.
#[derive(Clone, Debug)]
pub enum TokenKind {
    /// The end of the text.
    End,
    /// Its own name.
    Literal,
    /// A regular expression.
    Pattern(Text),
    /// The opening of skipped text whose end a function finds. No rule has it.
    Skipped(Text),
    /// No text: only the user's own lexer gives it.
    Extern,
    /// No text: it is `error`, which recovery puts in the place of what it gives up.
    Error,
    /// Whatever stands between spaces and is no other token. No rule has it.
    AnyWord,
    /// Nothing: it takes the place of something wrong, so that checking can go on.
    StandIn,
}

/// A level of precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level {
    /// A higher rank binds more tightly.
    pub rank: u32,
    /// How equals group.
    pub associativity: Associativity,
}

/// How operators of one level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// `(a + b) + c`.
    Left,
    /// `a ^ (b ^ c)`.
    Right,
    /// Not at all.
    None,
}

/// A category.
#[derive(Clone, Debug)]
pub struct Category {
    /// Its name. A helper is named by the text that it stands for, such as `expr*`.
    pub name: Name,
    /// Where it comes from.
    pub role: Role,
    /// The type of its meaning, if it has one.
    pub ty: Option<TypeId>,
    /// The category as it was written, which is this one unless precedence has split it.
    pub source: CategoryId,
    /// Where meanings are terms, whether it has one.
    pub means: bool,
    /// Whether it is built only where its left context predicts it.
    pub depends: bool,
    /// If it holds gaps, the name of the category without them.
    pub sort: Option<String>,
    /// Whether it must be written out in the rules that use it.
    pub is_inline: bool,
    /// What messages call it.
    pub display: Option<String>,
}

impl Category {
    /// Whether lowering tries to write it out in the rules that use it.
    pub fn is_written_out(&self) -> bool {
        self.is_inline || matches!(self.role, Role::Group | Role::Optional | Role::Star)
    }

    /// The name that its features go by.
    pub fn sort(&self) -> &str {
        self.sort.as_ref().unwrap_or(&self.name.text)
    }
}

/// Where a category comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// The user named it.
    Named,
    /// `( … )`.
    Group,
    /// `x?`: an empty rule, then one with `x`.
    Optional,
    /// `x*`: an empty rule, then one with a [`Role::List`].
    Star,
    /// `x+`: a rule for the first item, then a left-recursive one for the next.
    List,
    /// A token, or one of the keywords that may stand for it.
    Word,
    /// A part of a rule with free daughters, in the parser's grammar.
    Free,
}

/// A category that gets a module of functions.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The category.
    pub category: CategoryId,
    /// Its visibility.
    pub visibility: Option<Fragment>,
    /// Its doc comments.
    pub docs: Vec<Fragment>,
    /// Where meanings are terms, the type that they are converted to.
    pub ty: Option<TypeId>,
    /// The features that it must have.
    pub features: Vec<Feature>,
}

/// A daughter of a rule.
#[derive(Clone, Debug)]
pub struct Daughter {
    /// What it is.
    pub symbol: Symbol,
    /// Its variable.
    pub name: Option<Name>,
    /// Where it stands.
    pub loc: Loc,
    /// Its features, its meaning among them.
    pub features: Vec<Feature>,
    /// The categories that are missing from it, until gaps are threaded.
    pub gaps: Vec<Value>,
    /// If it is the antecedent of a moved head, the variable that has its words.
    pub voice: Option<String>,
}

impl Daughter {
    pub(crate) fn new(symbol: Symbol, loc: Loc) -> Self {
        Self { symbol, name: None, loc, features: Vec::new(), gaps: Vec::new(), voice: None }
    }
}

/// A mark between daughters, which only the generator heeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layout {
    /// `~`.
    Glue,
    /// One that starts with `%`.
    Mark(ambigram_runtime::generate::Mark),
}

/// What a rule means.
#[derive(Clone, Debug)]
pub enum Meaning {
    /// Nothing.
    None,
    /// A pattern over its daughters. A lone variable makes that daughter the head.
    Pattern(Pattern),
    /// A list of its only daughter.
    FirstItem,
    /// Its first daughter, a list, with its last one added.
    NextItem,
    /// A step in gathering the meanings of free daughters.
    Gathering(Gathering),
}

/// A rule.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The category that it is for.
    pub mother: CategoryId,
    /// Its daughters.
    pub daughters: Vec<Daughter>,
    /// Marks, each with the number of daughters before it.
    pub layout: Vec<(usize, Layout)>,
    /// What it means.
    pub meaning: Meaning,
    /// The level given by `#[prec]`.
    pub level: Option<Level>,
    /// The tokens that may not follow it.
    pub not_before: Vec<TokenId>,
    /// The places of the rules that were written out in it.
    pub inlined: Vec<Loc>,
    /// Its weight, if it was given one.
    pub weight: Option<f64>,
    /// For training and probabilistic LR: its key in a weights file, and then those of the helpers
    /// that were written out in it.
    pub keys: Vec<u32>,
    /// Where its daughters were written.
    pub loc: Loc,
    /// The rule that precedence made this a variant of; `None` if it only joins two variants of a category.
    pub source: Option<RuleId>,
    /// The features of its mother. Where meanings are terms, hers is among them.
    pub features: Vec<Feature>,
    /// The facts that it expresses itself.
    pub facts: Vec<Value>,
    /// Where meanings are terms, the position of its head.
    pub term_head: Option<usize>,
    /// If it is the gap of a moved head, the variable that has the head's words.
    pub voice: Option<String>,
}

impl Rule {
    pub(crate) fn new(mother: CategoryId, daughters: Vec<Daughter>, loc: Loc) -> Self {
        Self {
            mother,
            daughters,
            layout: Vec::new(),
            meaning: Meaning::None,
            level: None,
            not_before: Vec::new(),
            inlined: Vec::new(),
            weight: None,
            keys: Vec::new(),
            loc,
            source: None,
            features: Vec::new(),
            facts: Vec::new(),
            term_head: None,
            voice: None,
        }
    }

    /// Takes on the weight of a rule that is written out in it.
    pub(crate) fn absorb_weight(&mut self, inner: &Self) {
        self.weight = self.weight.into_iter().chain(inner.weight).reduce(|own, inner| own * inner);
        self.keys.extend(&inner.keys);
    }

    /// The symbols of its daughters.
    pub fn symbols(
        &self,
    ) -> impl DoubleEndedIterator<Item = Symbol> + ExactSizeIterator + Clone + '_ {
        self.daughters.iter().map(|daughter| daughter.symbol)
    }

    /// Its pattern, if it has one.
    pub fn pattern(&self) -> Option<&Pattern> {
        match &self.meaning {
            Meaning::Pattern(pattern) => Some(pattern),
            _ => None,
        }
    }

    /// Whether its meaning holds a place in the text.
    pub fn has_places(&self) -> bool {
        self.pattern().is_some_and(Pattern::has_places)
    }

    /// The position of the daughter whose meaning is the rule's.
    pub fn head(&self) -> Option<usize> {
        match self.pattern()?.kind {
            PatternKind::Variable(position) => Some(position),
            PatternKind::Node(..) => None,
        }
    }
}

/// A one-way action.
#[derive(Clone, Debug)]
pub struct Action {
    /// Its block.
    pub code: Fragment,
    /// Whether it gives a `Result`.
    pub fallible: bool,
    /// Its variables and their types.
    pub parameters: Vec<(Name, Option<TypeId>)>,
    /// The type of what it gives.
    pub ty: Option<TypeId>,
}

/// The `mod` line of a grammar.
#[derive(Clone, Debug)]
pub struct Module {
    /// Its name.
    pub name: Name,
    /// Its attributes and visibility.
    pub prefix: Fragment,
    /// Whether it has a doc comment.
    pub documented: bool,
}

/// A way of parsing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// Deterministic LR.
    Lr,
    /// GLR.
    Glr,
    /// The left-corner chart.
    Chart,
}

impl std::fmt::Display for Engine {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Lr => "LR",
            Self::Glr => "GLR",
            Self::Chart => "chart",
        })
    }
}

/// A grammar.
#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// The module to emit.
    pub module: Option<Module>,
    /// Its `use` lines.
    pub uses: Vec<Fragment>,
    /// What is skipped between tokens. White space is, if this is empty.
    pub skips: Vec<Text>,
    /// The tokens, [`TokenId::END`] first.
    pub tokens: Vec<Token>,
    /// The marks that `layout` puts before and after tokens.
    pub spacing: Vec<(TokenId, [Vec<Layout>; 2])>,
    /// The categories.
    pub categories: Vec<Category>,
    /// The rules, in source order.
    pub rules: Vec<Rule>,
    /// The actions.
    pub actions: Vec<Action>,
    /// The public categories.
    pub entries: Vec<Entry>,
    /// Whether conflicts and cycles are allowed.
    pub is_ambiguous: bool,
    /// The engine that was asked for and where, if one was.
    pub engine: Option<(Engine, Loc)>,
    /// Whether the text is cut at white space only, as for NLTK.
    pub splits_on_space: bool,
    /// Which words may touch, if the text is unspaced.
    pub adjacency: Option<Adjacency>,
    /// The constraints on each kind of row of free daughters, which its marks refer to.
    pub orders: Vec<ambigram_runtime::order::Order>,
    /// Whether it has features, so that its meanings are terms and its rules are unified.
    pub has_features: bool,
    /// What the emitted functions take and give besides.
    pub interface: Interface,
    /// The categories that may be missing.
    pub gaps: Vec<Gap>,
    /// The names of the categories that no gap is threaded into.
    pub islands: Vec<String>,
    /// The feature and value that make a category depend on its left context.
    pub marker: Option<Feature>,
    /// The probabilities of LR moves, if they rank its trees.
    pub moves: Option<std::sync::Arc<crate::weights::Moves>>,
    /// Whether it is to be trained, so that rules which give the same trees are kept apart.
    pub is_in_training: bool,
}

impl Grammar {
    /// A category.
    #[inline(always)]
    pub fn category(&self, category: CategoryId) -> &Category {
        &self.categories[category.index()]
    }

    /// The ids of the categories.
    pub fn category_ids(
        &self,
    ) -> impl DoubleEndedIterator<Item = CategoryId> + ExactSizeIterator + use<> {
        (0..self.categories.len()).map(CategoryId::new)
    }

    /// The type of a symbol's meaning.
    pub fn type_of(&self, symbol: Symbol) -> Option<TypeId> {
        match symbol {
            Symbol::Token(token) => self.tokens[token.index()].ty,
            Symbol::Category(category) => self.category(category).ty,
        }
    }

    /// Whether any token or category has a meaning.
    pub fn has_meanings(&self) -> bool {
        self.tokens.iter().any(|token| token.ty.is_some())
            || self.categories.iter().any(|category| category.ty.is_some())
    }

    /// Whether any rule has a mark of layout other than `~`.
    pub fn has_marks(&self) -> bool {
        self.rules
            .iter()
            .flat_map(|rule| &rule.layout)
            .any(|mark| mark.1 != Layout::Glue && !mark.1.is_order())
    }

    /// Whether any rule or move has a weight.
    pub fn has_weights(&self) -> bool {
        self.moves.is_some() || self.rules.iter().any(|rule| rule.weight.is_some())
    }

    /// Whether any rule ends in `!token`.
    pub fn has_restrictions(&self) -> bool {
        self.rules.iter().any(|rule| !rule.not_before.is_empty())
    }

    /// The token `error`, if a rule has it.
    pub fn error_token(&self) -> Option<TokenId> {
        self.tokens
            .iter()
            .position(|token| matches!(token.kind, TokenKind::Error))
            .map(TokenId::new)
    }

    /// Whether the grammar's own lexer gives all the tokens.
    pub fn reads_text(&self) -> bool {
        !self.tokens.iter().any(|token| matches!(token.kind, TokenKind::Extern))
    }

    /// Whether any rule says a fact.
    pub fn has_facts(&self) -> bool {
        self.rules.iter().any(|rule| !rule.facts.is_empty())
    }

    /// Whether a symbol is the helper for `x+`.
    pub fn is_list(&self, symbol: Symbol) -> bool {
        symbol.category().is_some_and(|category| self.category(category).role == Role::List)
    }

    /// A symbol as it would be written.
    pub fn show(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Category(category) => self.category(category).name.text.clone(),
            Symbol::Token(token) => match &self.tokens[token.index()] {
                Token { name, kind: TokenKind::Literal, .. } => format!("{:?}", name.text),
                Token { name, .. } => name.text.clone(),
            },
        }
    }

    /// A rule as it would be written, without its variables and meaning.
    pub fn show_rule(&self, rule: &Rule) -> String {
        let daughters: Vec<_> = rule.symbols().map(|symbol| self.show(symbol)).collect();
        let body = if daughters.is_empty() { "()".into() } else { daughters.join(" ") };
        match self.category(rule.mother) {
            Category { name, role: Role::Named, .. } => format!("{} = {body}", name.text),
            Category { name, .. } => name.text.clone(),
        }
    }

    /// The rules of each category.
    pub fn rules_by_mother(&self) -> Vec<Vec<RuleId>> {
        let mut rules = vec![Vec::new(); self.categories.len()];
        for (index, rule) in self.rules.iter().enumerate() {
            rules[rule.mother.index()].push(RuleId::new(index));
        }
        rules
    }

    /// A symbol's column in a table that lists the tokens and then the categories.
    #[inline(always)]
    pub fn column(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Token(token) => token.index(),
            Symbol::Category(category) => self.tokens.len() + category.index(),
        }
    }

    /// The symbol in a column.
    pub fn symbol(&self, column: usize) -> Symbol {
        column.checked_sub(self.tokens.len()).map_or(Symbol::Token(TokenId::new(column)), |index| {
            Symbol::Category(CategoryId::new(index))
        })
    }

    pub(crate) fn add_category(&mut self, name: Name, role: Role) -> CategoryId {
        let source = CategoryId::new(self.categories.len());
        self.categories.push(Category {
            name,
            role,
            ty: None,
            source,
            means: false,
            depends: false,
            sort: None,
            is_inline: false,
            display: None,
        });
        source
    }

    /// Adds an entry for each named category that has none.
    pub(crate) fn expose_all(&mut self) {
        for category in self.category_ids() {
            if self.category(category).role == Role::Named
                && self.entries.iter().all(|entry| entry.category != category)
            {
                let (docs, features) = (Vec::new(), Vec::new());
                self.entries.push(Entry { category, visibility: None, docs, ty: None, features });
            }
        }
    }

    pub(crate) fn add_token(&mut self, name: Name, kind: TokenKind) -> TokenId {
        self.tokens.push(Token {
            name,
            kind,
            ty: None,
            with: None,
            level: None,
            scan: None,
            example: None,
            ignores_case: false,
            display: None,
        });
        TokenId::new(self.tokens.len() - 1)
    }
}
