//! The meaning and the final features of one tree, by unifying its rules again from the top.

use super::Sameness;
use crate::forest::{Derivation, Forest};
use crate::packed::{NO_ENTRY, Step};
use crate::unify::Grammar;
use crate::unify::cell::Cell;
use crate::unify::store::Store;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use ambigram_format::features::{Kind, sort};
use ambigram_format::index::CategoryId;
use ambigram_runtime::error::{ParseError, ParseErrorKind, excerpt};
use ambigram_runtime::options::Options;
use ambigram_terms::convert::{Conversion, Strings};
use ambigram_terms::term::{self, Term};

impl<'t> Grammar<'t> {
    /// Unifies the rules of a tree, and gives the category of each, in preorder.
    fn replay(
        &self,
        store: &mut Store<'t>,
        input: &str,
        entry: usize,
        derivation: impl Iterator<Item = Step>,
    ) -> Result<Vec<Cell>, ParseError> {
        let (tables, mut nodes) = (self.tables, Vec::new());
        store.checks_occurrence = false;
        store.start_rule();
        let root = (entry != NO_ENTRY).then(|| store.build(tables.entries.at(entry)));
        // For each rule that is open, its next item.
        let mut open: Vec<usize> = Vec::new();
        for step in derivation {
            let item = open.last().copied();
            let fits = match &step {
                Step::Open(rule) => {
                    let first = item.unwrap_or(tables.items(*rule).end);
                    let node =
                        root.filter(|_| item.is_none()).unwrap_or_else(|| store.build_item(first));
                    store.frame = store.variables.len();
                    store.variables.resize(store.frame + tables.most_variables, Cell::UNSET);
                    open.push(tables.items(*rule).start);
                    nodes.extend(node);
                    if node.is_some_and(|node| store.unify_item(tables.items(*rule).end, node)) {
                        continue;
                    }
                    false
                }
                Step::Token(token, span) => match item.filter(|&item| store.has_template(item)) {
                    Some(item) => {
                        let meaning =
                            self.tokens.read(token.0, &input[span.clone()]).map_err(|failure| {
                                ParseError::failed(failure, input, span.clone()).located(input)
                            })?;
                        let meaning = store.import(meaning.view()).0;
                        store.unify_item(item, meaning)
                    }
                    None => true,
                },
                Step::Close(..) => {
                    store.variables.truncate(store.frame);
                    store.frame -= tables.most_variables;
                    open.pop().is_some()
                }
            };
            if !fits {
                let message = "a token was converted to another meaning the second time".into();
                return Err(ParseError::new(
                    ParseErrorKind::Invalid { message },
                    input,
                    0..input.len(),
                ));
            }
            open.last_mut().into_iter().for_each(|item| *item += 1);
        }
        Ok(nodes)
    }

    /// A term as it is shown to the user, with lambda terms reduced.
    fn result(&self, store: &Store<'_>, term: Cell, limit: usize) -> Result<Term, ParseErrorKind> {
        let term = store.export(term, limit).ok_or(ParseErrorKind::TooMuchWork { limit })?;
        if self.tables.has_logic {
            term::reduce(term)
                .map_err(|error| ParseErrorKind::Invalid { message: error.to_string() })
        } else {
            Ok(term)
        }
    }

    /// Whether the public category with the index `entry` has a meaning.
    pub fn has_meaning(&self, entry: usize) -> bool {
        self.tables.is(self.rules.entries.at(entry), sort::MEANS)
    }

    /// Whether the category of `forest` has a meaning.
    pub fn means(&self, forest: &Forest<'_, '_>) -> bool {
        self.tables.is(CategoryId(forest.category()), sort::MEANS)
    }

    /// The meaning of one tree of `forest`, which is `()` if its category has none.
    pub fn meaning(
        &self,
        forest: &Forest<'_, '_>,
        derivation: Derivation<'_>,
        options: &Options,
    ) -> Result<Term, ParseError> {
        if !self.means(forest) {
            return Ok(Term::tuple([]));
        }
        let (mut store, input) = (Store::new(self.tables), forest.input());
        let root = self.replay(&mut store, input, forest.entry(), derivation)?[0];
        self.result(&store, root.part(0), options.work(input.len()))
            .map_err(|kind| ParseError::new(kind, input, forest.root().span()))
    }

    /// The features of each rule's mother in a tree, in preorder. The meaning is among them only in
    /// an NLTK grammar, where it is written as one.
    pub(crate) fn final_features(
        &self,
        input: &str,
        entry: usize,
        derivation: &mut dyn Iterator<Item = Step>,
    ) -> Vec<Vec<(String, Term)>> {
        /// A feature that is larger than this is shown as `…`.
        const LARGEST: usize = 100_000;
        let mut store = Store::new(self.tables);
        let features = |store: &Store<'_>, node: Cell| {
            let symbol = store.symbol(node).unwrap_or_default();
            let slots = (usize::from(!self.lexer.splits_on_space())..store.arity(symbol))
                .filter(|&slot| !store.is_blank(node, slot));
            let value = |slot| {
                let unreduced =
                    || term::logic::unreduced(store.export(node.part(slot), LARGEST)?).ok();
                let value = self.result(store, node.part(slot), LARGEST).ok().or_else(unreduced);
                value.unwrap_or_else(|| Term::constant("…"))
            };
            slots.map(|slot| (store.label(symbol, slot).into(), value(slot))).collect()
        };
        let nodes = self.replay(&mut store, input, entry, derivation).unwrap_or_default();
        nodes.into_iter().map(|node| features(&store, node)).collect()
    }

    /// The meaning that all the trees of `forest` have.
    pub fn only_term(
        &self,
        forest: &Forest<'_, '_>,
        options: &Options,
    ) -> Result<Term, ParseError> {
        let (limit, mut work, mut first) = (options.work(forest.input().len()), 0, None);
        let fail = |kind| Err(ParseError::new(kind, forest.input(), forest.root().span()));
        let most = if self.means(forest) { usize::MAX } else { 1 };
        for derivation in self.distinct_derivations(forest, Sameness::Meaning).take(most) {
            work += 16 * derivation.clone().count();
            if first.is_some() && work > limit {
                return fail(ParseErrorKind::TooMuchWork { limit });
            }
            let meaning = self.meaning(forest, derivation, options)?;
            if let Some(known) = first.as_ref().filter(|&known| *known != meaning) {
                let readings = [known, &meaning].map(excerpt);
                return fail(ParseErrorKind::Ambiguous { readings });
            }
            first = Some(meaning);
        }
        Ok(first.expect("a forest has a tree"))
    }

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
        for (token, text) in forest.words().filter(|word| self.rules.has_meaning(word.0.column())) {
            self.tokens.lend(token.0, text, &mut strings);
        }
        let names = self.tables.names;
        for name in (0..names.count()).map(|symbol| names.at(symbol)) {
            name.strip_prefix(char::from(Kind::Text as u8))
                .into_iter()
                .for_each(|it| strings.add(it));
        }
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
            ParseErrorKind::TooDeep { limit: ambigram_terms::convert::depth::LEVELS }
        } else {
            ParseErrorKind::Invalid { message: error.to_string() }
        };
        ParseError::new(kind, forest.input(), forest.root().span())
    })
}

/// The meaning of each tree of a text in turn, or the error that the text has no tree.
pub struct Meanings<'t, 'input, T> {
    grammar: &'t Grammar<'t>,
    forest: Result<Forest<'t, 'input>, Option<ParseError>>,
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
