//! The grammar, with its names resolved: what checking yields, lowering rewrites and the table
//! builders read.
//!
//! A *category* is a nonterminal. A rule's *mother* is its left-hand side, and its *daughters* are
//! the symbols on the right. A symbol's *meaning* is its semantic value, and the *head* of a rule is
//! a daughter whose meaning is passed on as the mother's.
//!
//! Every rule is a flat row of daughters. A group or a repetition is a category of its own, told
//! from the user's by its [`Role`].

mod analysis;
mod arrangement;
mod category;
mod computed;
mod first_sets;
mod hook;
mod interface;
mod levels;
mod lexicon;
mod lexing;
mod pattern;
mod rule;
#[cfg(feature = "general")]
mod slots;
mod template;
mod token;
mod types;
mod typing;
mod value;

pub use analysis::Shortest;
pub use arrangement::{Adjacency, FreeRow, Gathering, Slot};
pub use category::{Category, Entry, Role};
pub use computed::{Computation, ComputedFeature};
pub use first_sets::FirstSets;
pub use hook::{Hook, HookId, HookKind};
pub use interface::{Arm, ContextArgument, Extern, Interface};
pub use lexicon::{FeatureCell, Lexicon, ModelWord, OpenCategory, WordClass};
pub use lexing::{Copies, Indentation, Lexing, Preference, Reservation};
pub use pattern::{ActionId, Constructor, Edge, Literal, Path, Pattern, PatternKind, Shape};
pub use rule::{Action, Daughter, Layout, Meaning, Origin, Rule, StartRestriction};
#[cfg(feature = "general")]
pub use slots::{NAMELESS, Slots, share_all};
pub use template::{FieldOrders, Hole, Template, templates};
pub use token::{Associativity, Guarded, Level, Token, TokenKind};
pub use types::{TypeId, Types, View};
pub use typing::{Constraint, Construction, Container, Naming, PlaceId, Resolution, Ty, Typing};
pub use value::{Feature, Functor, Gap, MEANING, Value, ValueKind, value_of};

use crate::index::index_types;
use crate::sets::{FastMap, empty_lists};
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
    pub const END: Self = Self(ambigram_format::lexer::END);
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

/// The `mod` line of a grammar.
#[derive(Clone, Debug)]
pub struct Module {
    /// Its name.
    pub name: Name,
    /// Its attributes and visibility.
    pub prefix: Fragment,
    /// Whether it has a doc comment.
    pub documented: bool,
    /// Whether it has `#[local]`, and so sees what the code around the macro does.
    pub is_local: bool,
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

/// The probabilities of the moves of an LR automaton over the written rules. Nothing in it depends
/// on lowering.
#[derive(Debug)]
pub struct MoveProbabilities {
    /// By the name of a category: its symbol, and its first state or `NONE`.
    pub categories: FastMap<String, (u32, u32)>,
    /// For each state, the symbols that lead on from it, in order.
    pub exits: Vec<Vec<u32>>,
    /// For each state, the states that those symbols lead to.
    pub targets: Vec<Vec<u32>>,
    /// The keys of the moves in order, each with the logarithm of its probability.
    pub records: Vec<u8>,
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
    /// How tokens that match at one place are told apart.
    pub lexing: Lexing,
    /// The words of its `lexicon` categories, if it has any.
    pub lexicon: Option<std::sync::Arc<Lexicon>>,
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
    /// The conversions and conditions.
    pub hooks: Vec<Hook>,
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
    pub orders: Vec<ambigram_format::order::Order>,
    /// Whether it has features, so that its meanings are terms and its rules are unified.
    pub has_features: bool,
    /// If its meanings are terms though it has no features: the type of a term that is being built,
    /// which is that of every category with a meaning.
    pub draft: Option<TypeId>,
    /// If it has features and Rust types: what rustc is to check and to resolve.
    pub typing: std::sync::Arc<Typing>,
    /// What the emitted functions take and give besides.
    pub interface: Interface,
    /// The categories that may be missing.
    pub gaps: Vec<Gap>,
    /// The names of the categories that no gap is threaded into.
    pub islands: Vec<String>,
    /// The feature and value that make a category depend on its left context.
    pub marker: Option<Feature>,
    /// The probabilities of LR moves, if they rank its trees.
    pub moves: Option<std::sync::Arc<MoveProbabilities>>,
    /// Whether it is to be trained, so that rules which give the same trees are kept apart.
    pub is_in_training: bool,
}

impl Grammar {
    /// A category.
    #[inline(always)]
    pub fn category(&self, category: CategoryId) -> &Category {
        &self.categories[category.index()]
    }

    /// A rule.
    #[inline(always)]
    pub fn rule(&self, rule: RuleId) -> &Rule {
        &self.rules[rule.index()]
    }

    /// A conversion or a condition.
    pub fn hook(&self, hook: HookId) -> &Hook {
        &self.hooks[hook.index()]
    }

    /// A token.
    #[inline(always)]
    pub fn token(&self, token: TokenId) -> &Token {
        &self.tokens[token.index()]
    }

    /// The category as it was written, of which `category` may be a variant.
    pub fn source_of(&self, category: CategoryId) -> CategoryId {
        self.category(category).source
    }

    /// A copy with everything but the categories and the rules, for a pass that makes new ones.
    pub fn without_rules(&self) -> Self {
        Self { categories: Vec::new(), rules: Vec::new(), ..self.clone() }
    }

    /// The ids of the rules.
    pub fn rule_ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len()).map(RuleId::new)
    }

    /// The ids of the tokens.
    pub fn token_ids(&self) -> impl Iterator<Item = TokenId> + use<> {
        (0..self.tokens.len()).map(TokenId::new)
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

    /// How many daughters the longest rule has.
    pub fn most_daughters(&self) -> usize {
        let mut most = 0;
        for rule in &self.rules {
            most = most.max(rule.daughters.len());
        }
        most
    }

    /// Whether any token or category has a meaning.
    pub fn has_meanings(&self) -> bool {
        self.tokens.iter().any(|token| token.ty.is_some())
            || self.categories.iter().any(|category| category.ty.is_some())
    }

    /// Whether any rule has a mark of layout other than `~`.
    pub fn has_marks(&self) -> bool {
        for rule in &self.rules {
            for &(_, mark) in &rule.layout {
                if mark != Layout::Glue && !mark.is_order() {
                    return true;
                }
            }
        }
        false
    }

    /// Whether any rule or move has a weight.
    pub fn has_weights(&self) -> bool {
        self.moves.is_some() || self.rules.iter().any(|rule| rule.weight.is_some())
    }

    /// Whether LR cannot parse it even without conflicts. Only the general engines name the unknown
    /// words of an NLTK grammar, and only they read all the cuts of an unspaced text, or all the
    /// tokens in a tie.
    pub fn needs_forest(&self) -> bool {
        self.splits_on_space || self.adjacency.is_some() || self.lexing.keeps_ties
    }

    /// Whether any rule ends in `!token`.
    pub fn has_restrictions(&self) -> bool {
        self.rules.iter().any(|rule| !rule.not_before.is_empty())
    }

    /// Whether any rule starts with `!token`.
    pub fn has_start_restrictions(&self) -> bool {
        self.rules.iter().any(|rule| !rule.not_first.is_empty())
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
        let mut daughters = Vec::new();
        for daughter in &rule.daughters {
            daughters.push(self.show(daughter.symbol));
        }
        let body = if daughters.is_empty() { "()".into() } else { daughters.join(" ") };
        match self.category(rule.mother) {
            Category { name, role: Role::Named, .. } => format!("{} = {body}", name.text),
            Category { name, .. } => name.text.clone(),
        }
    }

    /// The rules of each category.
    pub fn rules_by_mother(&self) -> Vec<Vec<RuleId>> {
        let mut rules = empty_lists(self.categories.len());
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
        match column.checked_sub(self.tokens.len()) {
            Some(index) => Symbol::Category(CategoryId::new(index)),
            None => Symbol::Token(TokenId::new(column)),
        }
    }

    /// Adds a category with no rules and no meaning.
    pub fn add_category(&mut self, name: Name, role: Role) -> CategoryId {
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
    pub fn expose_all(&mut self) {
        for category in self.category_ids() {
            if self.category(category).role == Role::Named
                && self.entries.iter().all(|entry| entry.category != category)
            {
                self.entries.push(Entry {
                    category,
                    visibility: None,
                    docs: Vec::new(),
                    ty: None,
                    features: Vec::new(),
                });
            }
        }
    }

    /// Adds a token with no meaning and no attributes.
    pub fn add_token(&mut self, name: Name, kind: TokenKind) -> TokenId {
        self.tokens.push(Token {
            name,
            kind,
            ty: None,
            with: None,
            is_trusted: false,
            level: None,
            scan: None,
            example: None,
            ignores_case: false,
            display: None,
            copy_of: None,
            computed: Vec::new(),
            takes_any_apostrophe: false,
            guarded: None,
        });
        TokenId::new(self.tokens.len() - 1)
    }
}
