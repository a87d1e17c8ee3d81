//! A grammar as it was written. Every front end yields these items.

use ambigram_model::grammar::{
    Associativity, Edge, Feature, Gap, Layout, Module, Pattern, Text, Value,
};
use ambigram_model::source::{Fragment, Loc, Name};

#[derive(Clone)]
pub enum Item {
    Module(Module),
    Use(Fragment),
    Include(Text),
    /// A pattern, and the function that scans what it opens.
    Skip(Text, Option<Fragment>),
    Token(Token),
    Setting(Setting),
    Level(Associativity, Vec<Mention>),
    Layout(Vec<Spacing>),
    Rules(Rules),
    /// Rules with these parameters. Reading replaces them by their instances.
    Template(Vec<Name>, Rules),
    /// More about a category that was made for an instance.
    Made(Name, Made),
    Features(Features, Loc),
    Arrangement(Arrangement, Loc),
    /// `ambiguous;`, perhaps with the name of an engine.
    Ambiguous(Option<Name>, Loc),
    /// The start of an NLTK file, the features that it must have, and whether `%start` named it.
    Nltk {
        start: Name,
        features: Vec<Feature>,
        is_declared: bool,
    },
    /// An item with a syntax error, and the names in it, any of which it may have meant to define.
    /// `header` has what stands before the `=` of a category, if that much is sound.
    Broken {
        names: Vec<Name>,
        header: Option<Rules>,
    },
    /// A weights file, which is read once the grammar has been checked.
    Weights(ambigram_model::source::FileId),
    /// A file that could not be read, which may have defined anything.
    Unread,
}

/// A token, and the marks that stand before and after it wherever it is used.
#[derive(Clone)]
pub(crate) struct Spacing {
    pub token: Mention,
    pub marks: [Vec<Layout>; 2],
}

#[derive(Clone)]
pub(crate) struct Token {
    pub name: Name,
    pub ty: Option<Type>,
    /// A token that only the user's own lexer gives has none.
    pub pattern: Option<Text>,
    pub scan: Option<Fragment>,
    pub with: Option<Fragment>,
    pub attributes: TokenAttributes,
}

#[derive(Clone, Default)]
pub(crate) struct TokenAttributes {
    /// The text of `#[example("…")]`.
    pub example: Option<Text>,
    /// Whether it has `#[trusted]`.
    pub is_trusted: bool,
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

/// Which of the user's own tokens are a token of the grammar.
#[derive(Clone)]
pub(crate) struct Arm {
    pub token: Mention,
    pub pattern: Pattern<Name>,
    pub rust: Fragment,
}

/// A declaration about how words may be arranged.
#[derive(Clone)]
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
pub(crate) struct Class {
    /// It is `None` for `_`, the other daughters, and for `()`, the edge of the text.
    pub mention: Option<Mention>,
    pub features: Vec<Feature>,
    pub loc: Loc,
}

/// A declaration about features or gaps.
#[derive(Clone)]
pub(crate) enum Features {
    Values(Name, Vec<Name>),
    Gap(Gap),
    Islands(Vec<Name>),
    /// Categories, and features whose values mark them.
    Dependent(Vec<Value>, Vec<Feature>),
}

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

#[derive(Clone)]
pub(crate) enum Made {
    /// An instance, with its template's type and what each parameter stands for.
    Instance(Type, Vec<(String, Mention)>),
    /// A group or a repetition that is an argument.
    Argument,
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
    pub docs: Vec<Fragment>,
    pub visibility: Option<Fragment>,
    pub name: Name,
    pub ty: Option<Type>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Default)]
pub(crate) struct Attributes {
    pub docs: Vec<Fragment>,
    pub precedence: Option<Mention>,
    pub weight: Option<f64>,
    pub is_free: bool,
    pub is_inline: bool,
    /// Whether a `cfg` does not hold.
    pub is_left_out: bool,
    /// For the rule of a group: whether its `^` says nothing of the rule round the group.
    pub keeps_head: bool,
    /// Whether it was the rule of a group that was given as an argument, and so became a category.
    pub is_of_argument: bool,
}

#[derive(Clone)]
pub struct Alternative {
    pub attributes: Attributes,
    /// The features of the mother.
    pub features: Vec<Feature>,
    pub elements: Vec<Element>,
    pub meaning: Option<Meaning>,
    /// What stands after `says`.
    pub facts: Vec<Value>,
    pub loc: Loc,
}

impl Alternative {
    /// Takes over the weights of its groups that are no choice, since checking may dissolve those.
    pub fn gather_weights(&mut self) {
        for element in &mut self.elements {
            let Element::Daughter(daughter) = element else { continue };
            let Primary::Group(alternatives, _) = &mut daughter.primary else { continue };
            alternatives.iter_mut().for_each(Self::gather_weights);
            if let ([only], None) = (&mut alternatives[..], &daughter.repeat)
                && let Some(weight) = only.attributes.weight.take()
            {
                *self.attributes.weight.get_or_insert(1.0) *= weight;
            }
        }
    }
}

#[derive(Clone)]
pub enum Meaning {
    Pattern(Pattern<Name>),
    Action { code: Fragment, fallible: bool, loc: Loc },
}

#[derive(Clone)]
pub enum Element {
    Layout(Layout),
    Daughter(Box<Daughter>),
    /// `!token`, at the start or the end of a rule.
    NotBefore(Mention),
    /// `#[above(level)]`, for the next daughter.
    Above(Mention),
    /// An attribute without an argument, for the next daughter.
    Attribute(DaughterAttribute, Loc),
    /// A variable for a place in the text, with how many daughters it covers before and after it.
    /// Checking makes it of `name:@span` and the like.
    Place(Name, Edge, [usize; 2]),
}

#[derive(Clone)]
pub struct Daughter {
    pub name: Option<Name>,
    pub head: bool,
    pub primary: Primary,
    pub features: Vec<Feature>,
    /// The categories that are missing from it, after `/`.
    pub gaps: Vec<Value>,
    pub repeat: Option<Repeat>,
    pub loc: Loc,
}

#[derive(Clone)]
pub(crate) enum Primary {
    Symbol(Mention),
    Group(Vec<Alternative>, Loc),
    /// `name<…>`. Reading replaces it by a symbol.
    Instance(Name, Vec<Argument>),
    /// `@name`.
    Variable(Name),
}

#[derive(Clone)]
pub(crate) enum Repeat {
    Optional,
    List { may_be_empty: bool, separator: Option<Primary> },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum DaughterAttribute {
    Conjunct,
    Island,
    Scattered,
}
