//! The warning for probabilities that do not add up to 1.

use crate::diagnostic::Diagnostics;
use crate::read::syntax::Item;
use crate::sets::FastMap;

/// How far a sum may be from 1, as in NLTK, so that thirds can be written with three digits.
const SLACK: f64 = 0.01;

pub(super) fn check(items: &[Item], diagnostics: &mut Diagnostics) {
    let rules = || {
        let lines = items.iter().filter_map(|item| match item {
            Item::Rules(line) => Some(line),
            _ => None,
        });
        lines.flat_map(|line| line.alternatives.iter().map(|it| (&line.name, it.attributes.weight)))
    };
    if rules().all(|(_, weight)| weight.is_none())
        || items.iter().any(|item| matches!(item, Item::Broken { .. }))
    {
        return;
    }
    let mut sums = FastMap::default();
    for (name, weight) in rules() {
        let (_, sum, has_bare) = sums.entry(&name.text).or_insert((name.loc, 0.0, false));
        *sum += weight.unwrap_or(1.0);
        *has_bare |= weight.is_none();
    }
    for (name, (loc, sum, has_bare)) in sums.into_iter().filter(|it| (it.1.1 - 1.0).abs() >= SLACK)
    {
        let sum = (sum * 1e6).round() / 1e6;
        let warning =
            diagnostics.warning(loc, format!("the probabilities of `{name}` sum to {sum}, not 1"));
        warning.help("trees are ranked by them as they are; `ambigram train` can estimate them");
        if has_bare {
            warning.note("a rule without a probability counts as 1");
        }
    }
}
