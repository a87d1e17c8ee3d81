//! In a contextual grammar, a literal with spaces in it is its words in a row. So `"order by"`
//! becomes the group `("order" "by")`, before any name is resolved.

use crate::read::syntax::{
    Alternative, Daughter, Element, Item, Lexing, Mention, Primary, Setting,
};
use ambigram_model::grammar::Text;

/// The words of a literal, if it has several. White space at its edges is meant to be matched, so
/// such a literal stays whole.
fn words(literal: &Text) -> Option<Vec<Text>> {
    let text = &literal.value;
    if !text.contains(' ') || text.trim() != text {
        return None;
    }
    let mut words = Vec::new();
    for word in text.split(' ') {
        if !word.is_empty() {
            words.push(Text { value: word.into(), loc: literal.loc });
        }
    }
    Some(words)
}

/// Whether the grammar is contextual, and skips something that could stand between two words.
fn splits_literals(items: &[Item]) -> bool {
    let mut is_contextual = false;
    let mut has_skip = false;
    let mut skips_text = false;
    for item in items {
        match item {
            Item::Lexing(Lexing::Contextual, _) => is_contextual = true,
            Item::Skip(pattern, _) => {
                has_skip = true;
                skips_text |= !pattern.value.is_empty();
            }
            _ => {}
        }
    }
    is_contextual && (skips_text || !has_skip)
}

/// Splits the literals in rules and in `keywords`.
pub(super) fn split_literals(items: &mut [Item]) {
    if !splits_literals(items) {
        return;
    }
    let mut splitter = Splitter { with_levels: Vec::new() };
    for item in &*items {
        let Item::Level(_, members) = item else { continue };
        for member in members {
            if let Mention::Literal(text) = member {
                splitter.with_levels.push(text.value.clone());
            }
        }
    }
    for item in items {
        match item {
            Item::Rules(rules) => splitter.split_rules(&mut rules.alternatives),
            Item::Setting(Setting::Keywords(_, literals, _)) => {
                for literal in std::mem::take(literals) {
                    literals.append(&mut words(&literal).unwrap_or_else(|| vec![literal]));
                }
            }
            _ => {}
        }
    }
}

struct Splitter {
    /// The literals that have a precedence, which their groups take over.
    with_levels: Vec<String>,
}

impl Splitter {
    fn split_rules(&self, rules: &mut [Alternative]) {
        for rule in rules {
            for element in &mut rule.elements {
                let Element::Daughter(daughter) = element else { continue };
                self.split(&mut daughter.primary);
                if let Some(separator) = daughter.separator_mut() {
                    self.split(separator);
                }
            }
        }
    }

    fn split(&self, primary: &mut Primary) {
        let literal = match primary {
            Primary::Symbol(Mention::Literal(literal)) => literal,
            Primary::Group(rules, _) => return self.split_rules(rules),
            _ => return,
        };
        let Some(words) = words(literal) else { return };
        let loc = literal.loc;
        let daughter = |word: &Text| {
            Box::new(Daughter::new(Primary::Symbol(Mention::Literal(word.clone())), loc))
        };
        let mut rule = Alternative::of_daughter(daughter(&words[0]));
        for word in &words[1..] {
            rule.elements.push(Element::Daughter(daughter(word)));
        }
        if self.with_levels.contains(&literal.value) {
            rule.attributes.precedence = Some(Mention::Literal(literal.clone()));
        }
        *primary = Primary::Group(vec![rule], loc);
    }
}
