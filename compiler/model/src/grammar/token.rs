//! Tokens, and their precedence.

use super::{ComputedFeature, Text, TokenId, TypeId, Types};
use crate::source::{Fragment, Name};
use ambigram_format::lexer::guards::Guard;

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
    /// Whether the user vouches that what is printed for it converts back.
    pub is_trusted: bool,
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
    /// The written token, if this is a copy that lowering has made for the sake of `%tight`.
    pub copy_of: Option<TokenId>,
    /// The features that are computed from its meaning.
    pub computed: Vec<ComputedFeature>,
    /// Whether it is a literal in which straight and curly apostrophes are read alike.
    pub takes_any_apostrophe: bool,
    /// What it stands for, if lowering has made it for the sake of `%capital` or a condition.
    pub guarded: Option<Guarded>,
}

/// A token that stands for another under a guard (see `ambigram_format::lexer::guards`).
#[derive(Clone, Debug)]
pub struct Guarded {
    /// The token that the user wrote.
    pub base: TokenId,
    /// What is asked of its text.
    pub guard: Guard,
    /// A text that it can print, if one is known.
    pub example: Option<String>,
}

impl Token {
    /// Whether a capital is taken from its text before that is converted.
    pub fn loses_capital(&self, types: &Types) -> bool {
        self.guarded.as_ref().is_some_and(|own| own.guard.is_capital)
            && self.ty.is_some_and(|ty| !types.borrows(ty))
    }

    /// Whether reading it runs a function of the user's.
    pub fn needs_rust(&self) -> bool {
        self.with.is_some() || self.computed.iter().any(ComputedFeature::needs_rust)
    }

    /// Whether its meaning is its text as it stands.
    pub fn means_text(&self, types: &Types) -> bool {
        self.with.is_none()
            && !self.is_word_class()
            && self.ty.is_some_and(|ty| types.is_str(ty) || types.is_string(ty))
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
    /// The words of one class of a `lexicon`. It holds the written token, of which this may be a copy.
    WordClass(TokenId),
    /// The opening of skipped text whose end a function finds. No rule has it.
    Skipped(Text),
    /// No text: `indentation` makes it of line ends and the white space after them.
    Line,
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
