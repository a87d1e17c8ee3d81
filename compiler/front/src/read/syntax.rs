//! A grammar as it was written: the syntax tree that reading gives, whatever the format of the file.
//!
//! The module is public so that the compiler can pass the items from reading to checking, and look up
//! how a rule was written for a weights file. What it does not need for that is private to this crate.

#![expect(private_interfaces, reason = "other crates look at only a few variants and fields")]

use ambigram_model::grammar::{
    Associativity, ComputedFeature, Edge, Feature, Gap, Layout, Module, Pattern, Text, Value,
};
use ambigram_model::source::{FileId, Fragment, Loc, Name};

/// What stands before one `;`, or what reading has put in its place.
#[derive(Clone)]
pub enum Item {
    /// `mod name`.
    Module(Module),
    /// A `use` line.
    Use(Fragment),
    /// `include "path"`. Reading replaces it by the items of that file.
    Include(Text),
    /// `skip`: a pattern, and the function that scans what it opens.
    Skip(Text, Option<Fragment>),
    /// `token`.
    Token(Token),
    /// `context`, `error`, `keywords`, `display` or `extern`.
    Setting(Setting),
    /// `contextual`, `prefer` or `indentation`, and where it stands.
    Lexing(Lexing, Loc),
    /// `left`, `right` or `nonassoc`, with the members of that level of precedence.
    Level(Associativity, Vec<Mention>),
    /// `lexicon`. Reading replaces it by rules.
    Lexicon(Lexicon),
    /// `paradigm`.
    Paradigm(Name, Vec<Inflection>),
    /// The words of all lexicons, which reading puts before every other item.
    Words(std::sync::Arc<ambigram_model::grammar::Lexicon>),
    /// `layout`.
    Layout(Vec<Spacing>),
    /// `name = …`.
    Rules(Rules),
    /// Rules with these parameters. Reading replaces them by their instances.
    Template(Vec<Name>, Rules),
    /// More about a category that was made for an instance.
    Made(Name, Made),
    /// `feature`, `gap`, `island` or `dependent`, and where that word stands.
    Features(Features, Loc),
    /// `order`, `unspaced`, `adjoin` or `never`, and where that word stands.
    Arrangement(Arrangement, Loc),
    /// `ambiguous`, perhaps with the name of an engine.
    Ambiguous(Option<Name>, Loc),
    /// The start symbol of an NLTK file.
    Nltk {
        /// Its name.
        start: Name,
        /// The features that it must have.
        features: Vec<Feature>,
        /// Whether `%start` named it.
        is_declared: bool,
    },
    /// An item with a syntax error.
    Broken {
        /// The names in it, any of which it may have meant to define.
        names: Vec<Name>,
        /// What stands before the `=` of a category, if that much is sound.
        header: Option<Rules>,
    },
    /// A weights file, which is read once the grammar has been checked.
    Weights(FileId),
    /// A part that could not be read, which may have defined anything. No rule is checked then.
    Unread,
}

impl Item {
    /// The same token, with features that are computed from its meaning.
    pub(crate) fn computing(mut self, features: Vec<ComputedFeature>) -> Self {
        if let Self::Token(token) = &mut self {
            token.computed = features;
        }
        self
    }

    /// Whether it declares something that only a grammar with features has.
    pub(crate) fn declares_features(&self) -> bool {
        match self {
            Self::Token(token) => !token.computed.is_empty(),
            _ => matches!(self, Self::Features(..)),
        }
    }
}

/// Whether every part of the grammar was read.
pub(crate) fn is_whole(items: &[Item]) -> bool {
    !items.iter().any(|item| matches!(item, Item::Unread))
}

/// A token, and the marks that stand before and after it wherever it is used.
#[derive(Clone)]
pub(crate) struct Spacing {
    pub token: Mention,
    pub marks: [Vec<Layout>; 2],
}

/// `token name: Type = "pattern" scan function with module`.
#[derive(Clone)]
pub(crate) struct Token {
    pub name: Name,
    pub ty: Option<Type>,
    /// A token that only the user's own lexer gives has none.
    pub pattern: Option<Text>,
    pub scan: Option<Fragment>,
    pub with: Option<Fragment>,
    /// The text of `#[example("…")]`.
    pub example: Option<Text>,
    /// Whether it has `#[trusted]`.
    pub is_trusted: bool,
    /// The features in brackets after its name.
    pub computed: Vec<ComputedFeature>,
}

impl Token {
    pub fn new(name: Name, ty: Option<Type>) -> Self {
        Self {
            name,
            ty,
            pattern: None,
            scan: None,
            with: None,
            example: None,
            is_trusted: false,
            computed: Vec::new(),
        }
    }
}

/// `lexicon category[features]: Type = source`.
#[derive(Clone)]
#[cfg_attr(not(feature = "general"), allow(dead_code))]
pub(crate) struct Lexicon {
    pub docs: Vec<Fragment>,
    pub visibility: Option<Fragment>,
    /// Whether it has `#[open]`.
    pub is_open: bool,
    pub category: Name,
    pub features: Vec<Feature>,
    pub ty: Option<Type>,
    pub source: LexiconSource,
}

/// Where the words of a `lexicon` come from.
#[derive(Clone)]
#[cfg_attr(not(feature = "general"), allow(dead_code))]
pub(crate) enum LexiconSource {
    /// A table that has not been loaded yet.
    Path(Text),
    Table(FileId),
    /// A paradigm, and the lemmas that it inflects.
    Lemmas(Name, Vec<Text>),
}

/// One form of a paradigm: `[features] "pattern" -> "result", "result"`.
#[derive(Clone)]
#[cfg_attr(not(feature = "general"), allow(dead_code))]
pub(crate) struct Inflection {
    pub features: Vec<Feature>,
    pub changes: Vec<(Option<Text>, Text)>,
}

/// A declaration about how the text is read or the functions are called.
#[derive(Clone)]
pub(crate) enum Setting {
    Context(Name, Type),
    ErrorType(Fragment, Loc),
    /// The words after `keywords`, and the literals.
    Keywords(Vec<Name>, Vec<Text>, Loc),
    Display(Vec<Mention>, Text),
    Extern(Type, Vec<Arm>),
}

/// A declaration about how tokens are told apart.
#[derive(Clone)]
pub(crate) enum Lexing {
    Contextual,
    /// The patterns of the conditions in a grammar with guards. No user writes this.
    Guards(Vec<Text>),
    Prefer(Vec<Mention>),
    /// The names of the tokens that it declares, and the brackets that suspend it.
    Indentation(Vec<Name>, Option<Brackets>),
}

/// `outside "(" ")", "[" "]"`. Checking sees to the word and to the length of each pair.
#[derive(Clone)]
pub(crate) struct Brackets {
    pub word: Name,
    pub pairs: Vec<Vec<Mention>>,
}

/// Which of the user's own tokens are a token of the grammar.
#[derive(Clone)]
pub(crate) struct Arm {
    pub token: Mention,
    pub pattern: Pattern<Name>,
    pub rust: Fragment,
}

/// A declaration about how words may be arranged.
#[derive(Clone)]
#[cfg_attr(not(feature = "general"), allow(dead_code))]
pub(crate) enum Arrangement {
    /// `order`: the classes of each step come before those of the next.
    Order(Vec<Vec<Class>>),
    /// `unspaced`, with the classes that the next word may touch, or none for all.
    Unspaced(Vec<Class>),
    /// `adjoin` or `never`.
    Adjacency { is_allowed: bool, before: Vec<Class>, after: Vec<Class> },
}

/// Some daughters or words, in such a declaration.
#[derive(Clone)]
#[cfg_attr(not(feature = "general"), allow(dead_code))]
pub(crate) struct Class {
    /// It is `None` for `_`, the other daughters, and for `()`, the edge of the text.
    pub mention: Option<Mention>,
    pub features: Vec<Feature>,
    pub loc: Loc,
}

impl Class {
    /// `_` or `()`.
    pub fn unnamed(loc: Loc) -> Self {
        Self { mention: None, features: Vec::new(), loc }
    }
}

/// A declaration about features or gaps.
#[derive(Clone)]
#[cfg_attr(not(feature = "general"), allow(dead_code))]
pub(crate) enum Features {
    /// `feature name: A | B`.
    Values(Name, Vec<Name>),
    Gap(Gap),
    Islands(Vec<Name>),
    /// `dependent`: categories, and features whose values mark them.
    Dependent(Vec<Value>, Vec<Feature>),
}

/// A Rust type, which has not been parsed yet.
#[derive(Clone, Copy)]
pub(crate) struct Type {
    pub rust: Fragment,
    pub loc: Loc,
}

/// A use of a symbol.
#[derive(Clone)]
pub(crate) enum Mention {
    Name(Name),
    Literal(Text),
}

impl Mention {
    pub fn loc(&self) -> Loc {
        match self {
            Self::Name(Name { loc, .. }) | Self::Literal(Text { loc, .. }) => *loc,
        }
    }
}

/// What a category was made for, when rules with parameters were written out.
#[derive(Clone)]
pub(crate) enum Made {
    /// An instance, with its template's type and what each parameter stands for.
    Instance(Type, Vec<Binding>),
    /// A group or a repetition that is an argument.
    Argument,
}

/// A parameter, with the name or literal that it stands for in one instance.
#[derive(Clone)]
pub(crate) struct Binding {
    pub parameter: String,
    pub argument: Mention,
}

/// What is given for a parameter.
#[derive(Clone)]
pub(crate) struct Argument {
    /// One rule, whose only daughter it is.
    pub rules: Vec<Alternative>,
    /// The texts of its tokens.
    pub words: Vec<String>,
    pub loc: Loc,
}

/// Some rules of one category.
#[derive(Clone)]
pub struct Rules {
    pub(crate) docs: Vec<Fragment>,
    pub(crate) visibility: Option<Fragment>,
    /// The name of the category.
    pub name: Name,
    pub(crate) ty: Option<Type>,
    /// The rules.
    pub alternatives: Vec<Alternative>,
}

impl Rules {
    /// Rules for a private category with no type.
    pub(crate) fn new(name: Name, alternatives: Vec<Alternative>) -> Self {
        Self { docs: Vec::new(), visibility: None, name, ty: None, alternatives }
    }
}

/// `#[before("pattern")]` or `#[not_before("pattern")]`.
#[derive(Clone)]
pub(crate) struct Condition {
    pub pattern: Text,
    /// Whether the next word must start with a match, or else must not.
    pub is_wanted: bool,
}

/// The attributes of a rule, and what reading and checking have noted about it.
#[derive(Clone, Default)]
pub(crate) struct Attributes {
    pub docs: Vec<Fragment>,
    pub precedence: Option<Mention>,
    pub weight: Option<f64>,
    pub is_free: bool,
    pub is_inline: bool,
    pub is_trusted: bool,
    pub hooks: Hooks,
    pub conditions: Vec<Condition>,
    /// Whether a `cfg` does not hold.
    pub is_left_out: bool,
    /// For the rule of a group: whether its `^` says nothing of the rule round the group.
    pub keeps_head: bool,
    /// Whether it was the rule of a group that was given as an argument, and so became a category.
    pub is_of_argument: bool,
}

/// What stands after `with` and `if` at the end of a rule.
#[derive(Clone, Copy, Default)]
pub(crate) struct Hooks {
    pub conversion: Option<HookPath>,
    pub condition: Option<HookPath>,
}

impl Hooks {
    /// Where the first of them stands, if there is any.
    pub fn loc(&self) -> Option<Loc> {
        Some(self.conversion.or(self.condition)?.loc)
    }
}

/// The path of a conversion's module, or of a condition's function.
#[derive(Clone, Copy)]
pub(crate) struct HookPath {
    pub rust: Fragment,
    pub loc: Loc,
}

/// One rule of a category or of a group.
#[derive(Clone)]
pub struct Alternative {
    pub(crate) attributes: Attributes,
    /// The features of the mother.
    pub features: Vec<Feature>,
    /// Its daughters, and all that stands among them.
    pub elements: Vec<Element>,
    /// Its pattern or action.
    pub meaning: Option<Meaning>,
    /// What stands after `says`.
    pub facts: Vec<Value>,
    /// Where its elements stand.
    pub loc: Loc,
}

impl Alternative {
    /// The rule that has this daughter and nothing else.
    pub(crate) fn of_daughter(daughter: Box<Daughter>) -> Self {
        Self {
            attributes: Attributes::default(),
            features: Vec::new(),
            loc: daughter.loc,
            elements: vec![Element::Daughter(daughter)],
            meaning: None,
            facts: Vec::new(),
        }
    }

    /// Whether it builds or tests a value of its own, so that its daughters cannot be another's.
    pub(crate) fn has_own_meaning(&self) -> bool {
        self.meaning.is_some() || self.attributes.hooks.loc().is_some()
    }

    /// Adds it to `list`, unless a `cfg` leaves it out.
    pub(crate) fn add_to(self, mut list: Vec<Self>) -> Vec<Self> {
        if !self.attributes.is_left_out {
            list.push(self);
        }
        list
    }
}

/// How a rule builds its value.
#[derive(Clone)]
pub enum Meaning {
    /// `<=> pattern`.
    Pattern(Pattern<Name>),
    /// `=> { … }` or `=>? { … }`.
    Action {
        /// The block.
        code: Fragment,
        /// Whether the block gives a `Result`.
        fallible: bool,
        /// Where the block stands.
        loc: Loc,
    },
}

/// Something that stands on the right of a rule.
#[derive(Clone)]
pub enum Element {
    /// `~`, or a mark that starts with `%`.
    Layout(Layout),
    /// A symbol or a group, with all that is said of it.
    Daughter(Box<Daughter>),
    /// `!token`, at the start or the end of a rule.
    NotBefore(Mention),
    /// `#[above(level)]`, for the next daughter.
    Above(Mention),
    /// An attribute without an argument, for the next daughter.
    Attribute(DaughterAttribute, Loc),
    /// A variable for a place in the text. Checking makes it of `name:@span` and the like.
    Place {
        /// The variable.
        name: Name,
        /// What is wanted of the daughters that it covers.
        edge: Edge,
        /// How many daughters it covers before it.
        before: usize,
        /// How many daughters it covers after it.
        after: usize,
    },
}

/// `name:^primary[features]/gap*`, of which only the primary must be there.
#[derive(Clone)]
pub struct Daughter {
    /// Its variable.
    pub name: Option<Name>,
    /// Whether it is marked with `^`.
    pub head: bool,
    pub(crate) primary: Primary,
    /// Its features.
    pub features: Vec<Feature>,
    /// The categories that are missing from it, after `/`.
    pub gaps: Vec<Value>,
    pub(crate) repeat: Option<Repeat>,
    /// Where it stands.
    pub loc: Loc,
}

impl Daughter {
    /// A daughter of which nothing more is said.
    pub(crate) fn new(primary: Primary, loc: Loc) -> Self {
        Self {
            name: None,
            head: false,
            primary,
            features: Vec::new(),
            gaps: Vec::new(),
            repeat: None,
            loc,
        }
    }

    /// What it asks for, if it is `@span`, `@start` or `@end`.
    pub(crate) fn edge(&self) -> Option<Edge> {
        let Primary::Variable(name) = &self.primary else { return None };
        Edge::named(&name.text)
    }

    /// What stands after its `**` or `++`.
    pub(crate) fn separator(&self) -> Option<&Primary> {
        let Some(Repeat::List { separator, .. }) = &self.repeat else { return None };
        separator.as_ref()
    }

    pub(crate) fn separator_mut(&mut self) -> Option<&mut Primary> {
        let Some(Repeat::List { separator, .. }) = &mut self.repeat else { return None };
        separator.as_mut()
    }
}

/// The part of a daughter that says what is read.
#[derive(Clone)]
pub(crate) enum Primary {
    Symbol(Mention),
    /// `( … | … )`.
    Group(Vec<Alternative>, Loc),
    /// `name<…>`. Reading replaces it by a symbol.
    Instance(Name, Vec<Argument>),
    /// `@name`: a place in the text, or else the category that this variable holds.
    Variable(Name),
}

/// The operator after a daughter.
#[derive(Clone)]
pub(crate) enum Repeat {
    /// `?`.
    Optional,
    /// `*`, `+`, `** separator` or `++ separator`.
    List { may_be_empty: bool, separator: Option<Primary> },
}

/// `#[conjunct]`, `#[island]` or `#[scattered]`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum DaughterAttribute {
    Conjunct,
    Island,
    Scattered,
}
