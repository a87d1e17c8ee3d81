//! Erbach's restrictions on the lexicon and the rules, each as a rewriting of the grammar.

use crate::language::Language;
use crate::language::patterns::unknown;
use crate::plain::{Plain, Rule, Symbol};
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use ambigram_format::table::NONE;
use ambigram_runtime::error::GenerateError;

/// Rules and words, as the user named them.
#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    pub rules: Vec<String>,
    pub words: Vec<String>,
}

/// For each written rule and each token, whether it was named. Either may be left empty.
pub(super) struct Selection<'t> {
    language: Language<'t>,
    rules: Vec<bool>,
    tokens: Vec<bool>,
}

/// Whether `name` is the rule `shown` or its category, in our notation or NLTK's.
#[inline]
fn is_named(shown: &str, name: &str) -> bool {
    for (place, (ours, theirs)) in shown.split_whitespace().zip(name.split_whitespace()).enumerate()
    {
        // NLTK writes `->` for `=`, and may put a literal in single quotes.
        let is_same = ours == theirs
            || (place == 1 && theirs == "->")
            || unquoted(theirs, '\'').is_some_and(|word| unquoted(ours, '"') == Some(word));
        if !is_same {
            return false;
        }
    }
    // The name is a category alone, or a whole rule, or an empty rule without its `()`.
    let length = name.split_whitespace().count();
    length == 1
        || length == shown.split_whitespace().count()
        || (length == 2 && shown.ends_with("= ()"))
}

#[inline]
fn unquoted(word: &str, quote: char) -> Option<&str> {
    word.strip_prefix(quote)?.strip_suffix(quote)
}

impl<'t> Selection<'t> {
    #[inline]
    pub fn new(language: Language<'t>, names: &Names) -> Result<Self, GenerateError> {
        let lexer = language.generator.lexer;
        let count = if names.rules.is_empty() { 0 } else { language.tables.written_count() };
        let shown: Vec<_> = (0..count as u32).map(|rule| language.show_rule(rule)).collect();
        let mut rules = vec![false; count];
        for name in &names.rules {
            let mut is_known = false;
            for (rule, text) in shown.iter().enumerate() {
                if is_named(text, name) {
                    rules[rule] = true;
                    is_known = true;
                }
            }
            if !is_known {
                return Err(unknown(name, "rule or category"));
            }
        }
        let mut tokens = vec![false; if names.words.is_empty() { 0 } else { lexer.token_count() }];
        for name in &names.words {
            let named = (lexer.word_classes().end..tokens.len() as u32)
                .filter(|&token| lexer.name(token) == name && !lexer.is_word_class(token));
            // A literal wins over a token with a pattern that has the same name.
            let token = named.max_by_key(|&token| lexer.is_literal(token));
            let token = token.ok_or_else(|| unknown(name, "word or token"))?;
            tokens[lexer.contextual.written(token) as usize] = true;
        }
        Ok(Self { language, rules, tokens })
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.rules.is_empty() && self.tokens.is_empty()
    }

    /// Whether the rule, or a word in it, was named.
    #[inline]
    pub fn has(&self, rule: &Rule, body: &[Symbol]) -> bool {
        let is_in = |chosen: &[bool], index: u32| chosen.get(index as usize) == Some(&true);
        let contextual = &self.language.generator.lexer.contextual;
        let is_named_word = |token| is_in(&self.tokens, contextual.written(token));
        self.language.written(rule.origin).is_some_and(|written| is_in(&self.rules, written))
            || body.iter().any(|&word| matches!(word, Symbol::Token(id) if is_named_word(id)))
    }
}

/// Keeps, of the entries of one category with equally many words, the first and any that are
/// `wanted`. An entry is a rule of literals, or of categories that only stand for one.
#[inline]
pub(super) fn thin_lexicon(plain: &mut Plain, wanted: &Selection<'_>) {
    let lexer = wanted.language.generator.lexer;
    let is_literal = |symbol: &Symbol| matches!(*symbol, Symbol::Token(id) if lexer.is_literal(id));
    // An alias is a category whose only rule is a lone word that is not wanted.
    let mut is_alias = vec![false; plain.kinds.len()];
    let mut has_rule = vec![false; plain.kinds.len()];
    for rule in &plain.rules {
        let body = plain.body(rule);
        let mother = rule.mother as usize;
        let is_word = matches!(body, [word] if is_literal(word));
        // `noun = "dog"` is a class with one word; `dog = "dog"` is only the word's name.
        let name = |kind| wanted.language.generator.tables.names.at(kind as usize);
        let kind = plain.kinds[mother];
        let is_name =
            matches!(*body, [Symbol::Token(id)] if kind != NONE && name(kind) == lexer.name(id));
        is_alias[mother] = !has_rule[mother] && is_word && is_name && !wanted.has(rule, body);
        has_rule[mother] = true;
    }
    let mut seen = Map::default();
    plain.retain(&mut |rule, body| {
        let is_word = |symbol: &Symbol| {
            let is_class = matches!(*symbol, Symbol::Token(id) if lexer.is_word_class(id));
            is_literal(symbol) || is_class || symbol.category().is_some_and(|id| is_alias[id])
        };
        let words = body.iter().filter(|&&symbol| !symbol.is_mark());
        !words.clone().all(is_word)
            || wanted.has(rule, body)
            || seen.add((rule.mother, words.count()), ()).is_none()
    });
}

/// Makes this the grammar of the sentences that have something `wanted`.
///
/// Each category gets a copy for such phrases. A rule that is wanted goes to the copy as it is. Any
/// other goes there once for each daughter, with that daughter's copy in its place.
#[inline]
pub(super) fn require(plain: &mut Plain, wanted: &Selection<'_>) {
    let count = plain.kinds.len() as u32;
    plain.kinds.extend_from_within(..);
    plain.root += count;
    for index in 0..plain.rules.len() {
        let rule = plain.rules[index];
        let body = rule.start as usize..rule.end as usize;
        if wanted.has(&rule, plain.body(&rule)) {
            plain.symbols.extend_from_within(body);
            plain.end_rule(rule.mother + count, rule.origin, rule.weight);
            continue;
        }
        for place in body.clone() {
            if let Symbol::Category(daughter) = plain.symbols[place] {
                plain.symbols.extend_from_within(body.start..place);
                plain.symbols.push(Symbol::Category(daughter + count));
                plain.symbols.extend_from_within(place + 1..body.end);
                plain.end_rule(rule.mother + count, rule.origin, rule.weight);
            }
        }
    }
}
