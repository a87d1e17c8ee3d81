//! Weights files: what `ambigram train` writes and a grammar includes.
//!
//! A file names each rule as it was written, by a text that is called its *key*, and each LR state
//! by its items. So it is matched against the checked grammar, and nothing in it depends on
//! lowering or on the engine.
//!
//! Every later release must read it: what a key or an item looks like is part of the format.
//!
//! | Module | Has |
//! |---|---|
//! | `file` | the lines of a file |
//! | `network` | the keys, and each rule as a network of the symbols that a tree shows |
//! | `builder` | the making of those networks and keys |
//! | `keys` | the matching of a file's weights to the keys |
//! | `details` | what tells apart rules with the same symbols |
//! | `states` | the LR automaton over those networks |
//! | `moves` | the moves of that automaton, as a file counts them |
//! | `estimate` | their probabilities |

mod builder;
mod details;
mod estimate;
mod file;
mod keys;
mod moves;
mod network;
mod states;

pub use ambigram_front::read::{WEIGHTS_FORMAT as FORMAT, Weights, is_weights_file};
pub use file::VERSION;
pub use moves::{Action, Move};
pub use network::{Arc, Key, Network};
pub use states::Automaton;

use ambigram_front::read::syntax::Item;
use ambigram_model::context::{Context, Package};
use ambigram_model::grammar::Grammar;
use ambigram_model::source::{FileId, Loc};
use details::Details;
use file::File;

/// What the weights need of the items, which checking uses up.
pub(crate) struct Request {
    files: Vec<FileId>,
    details: Details,
    is_training: bool,
}

impl Request {
    /// `None` if the grammar neither has a weights file nor is to be trained.
    pub fn new(items: &[Item], weights: &Weights, context: &Context) -> Option<Self> {
        let mut files = Vec::new();
        for item in items {
            if let Item::Weights(file) = item {
                files.push(*file);
            }
        }
        let is_training = matches!(weights, Weights::Training(_));
        if context.package == Package::Lite || (files.is_empty() && !is_training) {
            return None;
        }
        Some(Self { files, details: Details::new(items, &context.sources), is_training })
    }

    /// Gives the rules of a checked grammar their keys and weights.
    pub fn apply(self, grammar: &mut Grammar, context: &mut Context) -> Option<Network> {
        let Context { sources, diagnostics, .. } = context;
        // One weight makes sure that the functions that rank are emitted, if only as stand-ins.
        if let Some(first) = grammar.rules.first_mut() {
            first.weight.get_or_insert(1.0);
        }
        if let [first, second, ..] = self.files[..] {
            let name = &sources.files()[first.index()].name;
            let message = format!("the grammar already has the weights of `{name}`");
            diagnostics.error(Loc::new(Some(second), 0, 0), message);
        }
        if diagnostics.error_count() > 0 {
            return None;
        }
        let network = builder::build(grammar, &self.details);
        let file = match self.files.first() {
            Some(&id) => File::read(&sources.files()[id.index()].text, id, diagnostics)?,
            None => File::default(),
        };
        let weights = keys::weights_of_keys(&file, &network, diagnostics)?;
        let counts = if self.is_training { None } else { file.moves.as_ref() };
        for (index, rule) in grammar.rules.iter_mut().enumerate() {
            let Some(key) = network.key_of_rule[index] else {
                // A group with one alternative is no choice, and so has no weight of its own.
                rule.weight = None;
                continue;
            };
            rule.weight = weights[key as usize].or(rule.weight);
            if self.is_training || counts.is_some() {
                rule.keys.push(key);
            }
        }
        if let Some(counts) = counts {
            let probabilities = estimate::probabilities(counts, &network, grammar, diagnostics)?;
            grammar.moves = Some(probabilities.into());
        }
        grammar.is_in_training = self.is_training;
        Some(network)
    }
}
