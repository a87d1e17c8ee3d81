//! Matching the weights of a file to the keys of a grammar.

use super::file::{File, Mistake, RETRAIN};
use super::network::Network;
use ambigram_model::diagnostic::Diagnostics;

/// Past so many, the differences between a file and its grammar are only counted.
const MOST_DIFFERENCES: usize = 3;

/// The weight that the file gives each key, unless there are errors. It must give one to all the
/// keys of a family, or to none.
pub(super) fn weights_of_keys(
    file: &File<'_>,
    network: &Network,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<Option<f64>>> {
    let mut weights = vec![None; network.keys.len()];
    let mut is_covered = vec![false; network.family_count()];
    let mut unknown = Vec::new();
    for line in &file.weights {
        let Some(key) = network.key(line.key.text) else {
            unknown.push(line.key.mistake("the grammar has no rule"));
            continue;
        };
        if weights[key].is_some() {
            diagnostics.error(line.key.loc, "this rule is given a weight twice");
        }
        weights[key] = Some(line.weight);
        is_covered[network.keys[key].family] = true;
    }
    let mut lacking = Vec::new();
    for (index, key) in network.keys.iter().enumerate() {
        if weights[index].is_none() && is_covered[key.family] {
            let message = format!("the weights file has no weight for `{}`", key.text);
            lacking.push(Mistake { loc: key.loc, message });
        }
    }
    report(&unknown, diagnostics);
    report(&lacking, diagnostics);
    (diagnostics.error_count() == 0).then_some(weights)
}

fn report(differences: &[Mistake], diagnostics: &mut Diagnostics) {
    let (shown, others) = differences.split_at(differences.len().min(MOST_DIFFERENCES));
    for (index, Mistake { loc, message }) in shown.iter().enumerate() {
        let error = diagnostics.error(*loc, message.clone()).help(RETRAIN);
        if index + 1 == shown.len() && !others.is_empty() {
            error.note(format!("the same holds for {} more", others.len()));
        }
    }
}
