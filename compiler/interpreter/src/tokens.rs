//! The meanings of tokens, for the types whose `FromStr` and `Display` are known without Rust code.

use ambigram_compiler::Compiled;
use ambigram_engines::lexicon::{self, Words};
use ambigram_model::grammar::{
    Computation, ComputedFeature, Grammar, Token, TokenId, TokenKind, Types,
};
use ambigram_plurals::Kind;
use ambigram_runtime::lexer::Lexer;
use ambigram_terms::term::{Term, TermKind, TermRef};
use std::fmt::Display;
use std::str::FromStr;

/// How a token's text and its meaning give one another.
#[derive(Clone, Copy)]
pub(super) struct Conversion<'c> {
    sort: Sort<'c>,
    /// It is there if the text may have a capital that the meaning lacks.
    capital: Option<Capital<'c>>,
}

/// A token after `%capital`, and the lexer that tells whether a capital is the word's own.
#[derive(Clone, Copy)]
struct Capital<'c> {
    token: u32,
    table: &'c [u8],
    words: Option<&'c dyn Words>,
}

impl<'c> Conversion<'c> {
    /// The conversions of all the tokens.
    pub fn all(compiled: &'c Compiled, types: &Types) -> Vec<Self> {
        let grammar = &compiled.grammar;
        let table = compiled.lexer_table();
        let words = compiled.read_lexer().words();
        let of = |id: TokenId| {
            let token = grammar.token(id);
            let capital = Capital { token: id.0, table, words };
            let capital = token.loses_capital(types).then_some(capital);
            Self { sort: Sort::of(token, grammar, types), capital }
        };
        grammar.token_ids().map(of).collect()
    }

    /// The meaning of a token with this text, or the error of its type's `FromStr`.
    pub fn read(self, text: &str) -> Result<Option<Term>, String> {
        let Some(Capital { token, table, words }) = self.capital else {
            return self.sort.read(text);
        };
        let mut lexer = Lexer::read(table);
        if let Some(words) = words {
            lexer = lexer.with_words(words);
        }
        self.sort.read(&lexer.uncapitalised(token, text))
    }

    /// The text for a meaning, if it is of the token's type.
    pub fn print(self, meaning: TermRef<'_>) -> Option<String> {
        self.sort.print(meaning)
    }
}

/// What a token means.
#[derive(Clone, Copy)]
enum Sort<'c> {
    /// The token has no meaning.
    None,
    /// Rust code converts it or computes its features, which cannot be run here.
    Module,
    /// Its meaning is its text. This also stands in for the user's own types.
    Text,
    /// It is this class of the words of a lexicon.
    Word(&'c dyn Words, u32),
    /// One of Rust's primitive types.
    Primitive { read: fn(&str) -> Result<Term, String>, print: fn(TermKind<'_>) -> Option<String> },
}

fn read<T: FromStr<Err: Display> + Into<Term>>(text: &str) -> Result<Term, String> {
    text.parse::<T>().map(T::into).map_err(|error| error.to_string())
}

fn print_number<T: FromStr + Display>(kind: TermKind<'_>) -> Option<String> {
    let TermKind::Number(digits) = kind else { return None };
    let text = digits.parse::<T>().ok()?.to_string();
    // A float that is out of range is read as infinite, which is another number.
    (text.ends_with("inf") == digits.ends_with("inf")).then_some(text)
}

fn print_truth(kind: TermKind<'_>) -> Option<String> {
    if let TermKind::Constant(name @ ("true" | "false")) = kind { Some(name.into()) } else { None }
}

fn print_character(kind: TermKind<'_>) -> Option<String> {
    if let TermKind::Character(character) = kind { Some(character.into()) } else { None }
}

/// The class of a token with these `features`, unless only Rust code can tell.
pub(super) fn class_of(
    features: &[ComputedFeature],
    value: TermRef<'_>,
    text: &str,
) -> Option<u32> {
    let mut class = 0;
    for feature in features {
        let (kind, locale) = match &feature.computation {
            Computation::Cardinal(locale) => (Kind::Cardinal, locale),
            Computation::Ordinal(locale) => (Kind::Ordinal, locale),
            Computation::Function { .. } => return None,
        };
        let index = ambigram_plurals::index_of(kind, &locale.value, value, text);
        class = class * feature.values.len() as u32 + index;
    }
    Some(class)
}

impl<'c> Sort<'c> {
    fn of(token: &Token, grammar: &'c Grammar, types: &Types) -> Self {
        let Some(ty) = token.ty else { return Self::None };
        if let (TokenKind::WordClass(class), Some(words)) = (&token.kind, &grammar.lexicon) {
            return Self::Word(&words.table, class.0);
        }
        macro_rules! by_name {
            ($($number:ident)*) => {
                match types.name(ty) {
                    _ if token.needs_rust() => Self::Module,
                    $(Some(stringify!($number)) => {
                        Self::Primitive { read: read::<$number>, print: print_number::<$number> }
                    })*
                    Some("bool") => Self::Primitive { read: read::<bool>, print: print_truth },
                    Some("char") => Self::Primitive { read: read::<char>, print: print_character },
                    _ => Self::Text,
                }
            };
        }
        by_name!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64)
    }

    fn read(self, text: &str) -> Result<Option<Term>, String> {
        match self {
            Self::None | Self::Module => Ok(None),
            Self::Text => Ok(Some(Term::text(text))),
            Self::Word(words, class) => match lexicon::read(words, class, text) {
                Ok(meaning) => Ok(Some(meaning)),
                Err(_) => Err("this is not a word of the lexicon".into()),
            },
            Self::Primitive { read, .. } => read(text).map(Some),
        }
    }

    fn print(self, meaning: TermRef<'_>) -> Option<String> {
        match (self, meaning.kind()) {
            (Self::Text, TermKind::Text(text)) => Some(text.into()),
            (Self::Primitive { print, .. }, kind) => print(kind),
            (Self::Word(words, class), _) => {
                let mut form = String::new();
                lexicon::print(words, class, meaning, &mut form).then_some(form)
            }
            _ => None,
        }
    }
}
