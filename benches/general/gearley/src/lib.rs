//! NLTK context-free grammars by gearley, an Earley parser, with its forest and look-ahead.

mod counter;
mod order;
mod rules;

use std::collections::HashMap;

use cfg::Symbol;
use cfg::classification::useful::Usefulness;
use cfg::remap::Mapping;
use gearley::forest::node::NodeHandle;
use gearley::forest::{Bocage, Forest};
use gearley::grammar::{Grammar, InternalGrammar};
use gearley::recognizer::Recognizer;

use counter::Counter;
pub use rules::Rules;

/// A grammar that is ready to parse.
pub struct Prepared {
    grammar: InternalGrammar,
    words: HashMap<String, Symbol>,
}

/// Builds gearley's tables.
pub fn prepare(rules: &Rules<'_>) -> Prepared {
    let mut grammar = Grammar::new();
    let mut symbols = HashMap::new();
    let mut intern = |grammar: &mut Grammar, name| -> Symbol {
        *symbols.entry(name).or_insert_with(|| grammar.sym())
    };
    for name in order::mothers_first(rules) {
        intern(&mut grammar, name);
    }
    let start = intern(&mut grammar, rules.start);
    grammar.set_start(start);
    for rule in &rules.rules {
        let category = intern(&mut grammar, rule.category);
        let daughters: Vec<_> =
            rule.daughters.iter().map(|&name| intern(&mut grammar, name)).collect();
        grammar.rule(category).rhs(daughters);
    }

    // These are the steps of `InternalGrammar::from_grammar`, less a warning on standard output
    // and a renumbering of symbols that would undo their order.
    let mut binarized = grammar.binarize();
    Usefulness::new(&mut *binarized).reachable([start]).remove_useless_rules();
    let (mut binarized, nulling) = binarized.eliminate_nulling();
    binarized.wrap_start();
    let grammar =
        InternalGrammar::from_processed_grammar_with_maps(binarized, Mapping::default(), &nulling);

    let words = symbols
        .into_iter()
        .filter_map(|(name, symbol)| {
            let word = name.strip_prefix('"')?.strip_suffix('"')?;
            Some((word.to_owned(), symbol))
        })
        .collect();
    Prepared { grammar, words }
}

impl Prepared {
    /// The packed forest of a sentence and its root, if the sentence has a tree.
    pub fn forest(&self, sentence: &str) -> Option<(Bocage<&InternalGrammar>, NodeHandle)> {
        self.parse(sentence, Bocage::new(&self.grammar))
    }

    /// How many trees a sentence has.
    pub fn count(&self, sentence: &str) -> u128 {
        self.parse(sentence, Counter::default()).map_or(0, |(_, trees)| trees)
    }

    fn parse<F: Forest<LeafValue = u32>>(
        &self,
        sentence: &str,
        forest: F,
    ) -> Option<(F, F::NodeRef)> {
        let words: Vec<Symbol> = sentence
            .split_whitespace()
            .map(|word| self.words.get(word).copied())
            .collect::<Option<_>>()?;
        // `Recognizer::reset` would keep the last sentence's predictions, which weakens the filter.
        let mut recognizer = Recognizer::new(&self.grammar, forest);
        for (position, &word) in words.iter().enumerate() {
            recognizer.begin_earleme();
            // Given before the scan, the hint also filters the items that the scan makes.
            recognizer.lookahead_hint(words.get(position + 1).copied());
            recognizer.scan(word, position as u32);
            if !recognizer.end_earleme() {
                return None;
            }
        }
        let root = recognizer.finished_node()?;
        Some((recognizer.forest, root))
    }
}
