//! The meanings of a forest as values of a Rust type.

use crate::forest::Forest;
use crate::unify::Grammar;
use alloc::string::ToString;
use ambigram_format::features::Kind;
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use ambigram_runtime::options::Options;
use ambigram_terms::convert::depth::LEVELS;
use ambigram_terms::convert::{Conversion, Strings};
use ambigram_terms::term::Term;

impl<'t> Grammar<'t> {
    /// [`only_term`](Self::only_term) as a value of a Rust type.
    pub fn only_meaning<'input, T>(
        &self,
        forest: &Forest<'_, 'input>,
        conversion: &Conversion<'input, T>,
        options: &Options,
    ) -> Result<T, ParseError>
    where
        't: 'input,
    {
        let meaning = self.only_term(forest, options)?;
        typed(forest, &meaning, conversion, &self.strings(forest, conversion.borrows))
    }

    /// The strings that a meaning of `forest` may borrow, if it `borrows` any: those of its tokens,
    /// and of the grammar's literals and constants.
    fn strings<'input>(&self, forest: &Forest<'_, 'input>, borrows: bool) -> Strings<'input>
    where
        't: 'input,
    {
        let mut strings = Strings::default();
        if !borrows {
            return strings;
        }
        for (token, text) in forest.words() {
            if self.rules.has_meaning(token.column()) {
                self.tokens.lend(token.0, text, &mut strings);
            }
        }
        let names = self.tables.names;
        for symbol in 0..names.count() {
            if let Some(literal) = names.at(symbol).strip_prefix(char::from(Kind::Text as u8)) {
                strings.add(literal);
            }
        }
        // The resolver adds the strings of a constant. Its term is not needed here.
        for index in 0..self.tables.written_names.len() {
            (self.tables.resolver)(index as u32, &mut strings);
        }
        strings
    }
}

fn typed<'input, T>(
    forest: &Forest<'_, '_>,
    meaning: &Term,
    conversion: &Conversion<'input, T>,
    strings: &Strings<'input>,
) -> Result<T, ParseError> {
    conversion.read(meaning.view(), strings).map_err(|error| {
        let kind = if error.is_too_deep() {
            ParseErrorKind::TooDeep { limit: LEVELS }
        } else {
            ParseErrorKind::Invalid { message: error.to_string() }
        };
        ParseError::new(kind, forest.input(), forest.root().span())
    })
}

/// The meaning of each tree of a text in turn, or the error that the text has no tree.
pub struct Meanings<'t, 'input, T> {
    grammar: &'t Grammar<'t>,
    /// The forest, or else the error until it has been given.
    forest: Result<Forest<'t, 'input>, Option<ParseError>>,
    /// The index of the next tree.
    next: u128,
    options: Options,
    conversion: Conversion<'input, T>,
    strings: Strings<'input>,
}

impl<'t: 'input, 'input, T> Meanings<'t, 'input, T> {
    /// The meanings of a forest that `grammar` built.
    pub fn new(
        grammar: &'t Grammar<'t>,
        forest: Result<Forest<'t, 'input>, ParseError>,
        conversion: Conversion<'input, T>,
        options: &Options,
    ) -> Self {
        let strings = forest.as_ref().map(|forest| grammar.strings(forest, conversion.borrows));
        Self {
            grammar,
            strings: strings.unwrap_or_default(),
            forest: forest.map_err(Some),
            next: 0,
            options: options.clone(),
            conversion,
        }
    }
}

impl<T> Iterator for Meanings<'_, '_, T> {
    type Item = Result<T, ParseError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        let forest = match &mut self.forest {
            Ok(forest) => forest,
            Err(error) => return error.take().filter(|_| skipped == 0).map(Err),
        };
        self.next += skipped as u128 + 1;
        let meaning =
            self.grammar.meaning(forest, forest.derivation(self.next - 1)?, &self.options);
        Some(meaning.and_then(|meaning| typed(forest, &meaning, &self.conversion, &self.strings)))
    }
}
