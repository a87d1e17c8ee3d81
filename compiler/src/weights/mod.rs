//! Weights files: what `ambigram train` writes and a grammar includes.
//!
//! A file names rules as they were written, by their *keys*, and LR states by their items. So it is
//! matched against the checked grammar, and nothing in it depends on lowering or on the engine.
//! Every later release must read it: what a key or an item looks like is part of the format.
//!
//! | Module | Has |
//! |---|---|
//! | `file` | the lines of a file |
//! | `network` | the keys, and each rule as a network of the symbols that a tree shows |
//! | `details` | what tells apart rules with the same symbols |
//! | `states` | the LR automaton over those networks |
//! | `moves` | the counts of its moves, and their probabilities |

mod details;
mod file;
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
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::Grammar;
use ambigram_model::sets::CollectVec;
use ambigram_model::source::{FileId, Loc};
use details::Details;
use file::File;

const RETRAIN: &str = "the grammar has changed since it was trained: run `ambigram train` again";

/// Past so many, the differences between a file and its grammar are only counted.
const MOST_DIFFERENCES: usize = 3;

/// What must be taken from the items before they are checked.
pub(crate) struct Request {
    files: Vec<FileId>,
    details: Details,
    is_training: bool,
}

impl Request {
    /// `None` if the grammar neither has a weights file nor is to be trained.
    pub fn new(items: &[Item], weights: &Weights, context: &Context) -> Option<Self> {
        if context.package == Package::Lite {
            return None;
        }
        let file = |item: &Item| if let Item::Weights(file) = item { Some(*file) } else { None };
        let files = items.iter().filter_map(file).collect_vec();
        let is_training = matches!(weights, Weights::Training(_));
        (is_training || !files.is_empty()).then(|| Self {
            files,
            details: Details::new(items, &context.sources),
            is_training,
        })
    }

    /// Gives the rules of a checked grammar their keys and weights.
    pub fn apply(self, grammar: &mut Grammar, context: &mut Context) -> Option<Network> {
        let Context { sources, diagnostics, .. } = context;
        // The functions that rank are emitted even if they must be stand-ins.
        grammar.rules.iter_mut().take(1).for_each(|rule| _ = rule.weight.get_or_insert(1.0));
        if let Some(&second) = self.files.get(1) {
            let first = &sources.files()[self.files[0].index()].name;
            let message = format!("the grammar already has the weights of `{first}`");
            diagnostics.error(Loc::new(Some(second), 0, 0), message);
        }
        if diagnostics.error_count() > 0 {
            return None;
        }
        let network = Network::new(grammar, &self.details);
        let file = match self.files.first() {
            Some(&id) => File::read(&sources.files()[id.index()].text, id, diagnostics)?,
            None => File::default(),
        };
        let weights = match_keys(&file, &network, diagnostics)?;
        let moves = file.moves.as_ref().filter(|_| !self.is_training);
        for (rule, &key) in grammar.rules.iter_mut().zip(&network.key_of_rule) {
            // A group with one alternative is no choice, so its rule's weight stands for it too.
            rule.weight = key.and_then(|key| weights[key as usize].or(rule.weight));
            rule.keys.extend(key.filter(|_| self.is_training || moves.is_some()));
        }
        if let Some(moves) = moves {
            grammar.moves =
                Some(moves::probabilities(moves, &network, grammar, diagnostics)?.into());
        }
        grammar.is_in_training = self.is_training;
        Some(network)
    }
}

/// The weight that the file gives each key. It must have all those of a category, or none.
fn match_keys(
    file: &File<'_>,
    network: &Network,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<Option<f64>>> {
    let (mut weights, mut stale) = (vec![None; network.keys.len()], Vec::new());
    let mut is_covered = vec![false; network.family_count()];
    for (weight, line) in &file.weights {
        match network.key(line.text) {
            Some(key) if weights[key].replace(*weight).is_some() => {
                diagnostics.error(line.loc, "this rule is given a weight twice");
            }
            Some(key) => is_covered[network.keys[key].family] = true,
            None => stale.push((line.loc, format!("the grammar has no rule `{}`", line.text))),
        }
    }
    let keys = network.keys.iter().zip(&weights);
    let lacking = keys.filter(|(key, weight)| weight.is_none() && is_covered[key.family]);
    let lacking = lacking
        .map(|(key, _)| (key.loc, format!("the weights file has no weight for `{}`", key.text)));
    for differences in [stale, lacking.collect_vec()] {
        let more = differences.len().saturating_sub(MOST_DIFFERENCES);
        for (index, (loc, message)) in (1..=MOST_DIFFERENCES).zip(differences) {
            let error = diagnostics.error(loc, message).help(RETRAIN);
            if index == MOST_DIFFERENCES && more > 0 {
                error.note(format!("the same holds for {more} more"));
            }
        }
    }
    (diagnostics.error_count() == 0).then_some(weights)
}
