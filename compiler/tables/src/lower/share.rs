//! Using one helper for all that are written alike. An LR parser could not choose between two.

use super::prune;
use ambigram_format::script::Piece;
use ambigram_format::table::NONE;
use ambigram_model::grammar::{CategoryId, Grammar, Layout, Level, Role, Rule, Symbol};
use ambigram_model::sets::{CollectVec, Interner};

/// All that tells one helper from another, as a row of numbers. Each list in it starts with its
/// length, so two helpers have the same row only if they are alike.
#[derive(Default)]
struct Key(Vec<u32>);

impl Key {
    fn push(&mut self, number: usize) {
        self.0.push(number as u32);
    }

    fn push_level(&mut self, level: Option<Level>) {
        self.0.push(level.map_or(NONE, |level| level.rank));
    }

    fn push_bytes(&mut self, bytes: Option<&[u8]>) {
        let Some(bytes) = bytes else { return self.0.push(NONE) };
        self.push(bytes.len());
        for &byte in bytes {
            self.0.push(byte.into());
        }
    }

    /// Categories count as the same if they have the same leader.
    fn push_rule(&mut self, grammar: &Grammar, rule: &Rule, leaders: &[CategoryId]) {
        self.push(rule.daughters.len());
        for daughter in &rule.daughters {
            self.push(match daughter.symbol {
                // Two lists are alike though each refers to itself.
                Symbol::Category(category) if category == rule.mother => NONE as usize,
                Symbol::Category(category) => {
                    grammar.column(Symbol::Category(leaders[category.index()]))
                }
                token => grammar.column(token),
            });
            self.push_level(daughter.above);
        }
        self.push(rule.layout.len());
        for &(position, layout) in &rule.layout {
            self.push(position);
            match layout {
                Layout::Glue => self.0.push(NONE),
                Layout::Mark(mark) => self.0.push(Piece::Mark(mark).encode()),
                Layout::Guard(own) => {
                    self.0.extend_from_slice(&[
                        NONE - 1,
                        own.is_capital.into(),
                        own.wanted,
                        own.unwanted,
                    ]);
                }
            }
        }
        let meaning = rule.pattern().map(|pattern| pattern.show(&usize::to_string));
        self.push_bytes(meaning.as_ref().map(String::as_bytes));
        self.push_level(rule.level);
        self.push(rule.not_first.len());
        for restriction in &rule.not_first {
            self.push(restriction.daughters.start);
            self.push(restriction.daughters.end);
            self.push(restriction.token.index());
        }
        self.push(rule.not_before.len());
        for token in &rule.not_before {
            self.push(token.index());
        }
        match rule.weight {
            Some(weight) => self.push_bytes(Some(&weight.to_le_bytes())),
            None => self.push_bytes(None),
        }
        self.push(rule.keys.len());
        self.0.extend_from_slice(&rule.keys);
    }
}

/// Replaces each helper by its *leader*, which is the first that is like it.
pub(super) fn share(grammar: &mut Grammar) {
    let by_mother = grammar.rules_by_mother();
    let mut leaders = grammar.category_ids().collect_vec();
    // Each round finds the helpers one level further out.
    let mut changed = true;
    while changed {
        changed = false;
        let mut keys = Interner::default();
        let mut first_with_key = Vec::new();
        for helper in grammar.category_ids() {
            let category = grammar.category(helper);
            if category.role == Role::Named {
                continue;
            }
            let mut key = Key::default();
            key.push(category.role as usize);
            key.0.push(category.ty.map_or(NONE, |ty| ty.0));
            for &id in &by_mother[helper.index()] {
                key.push_rule(grammar, grammar.rule(id), &leaders);
            }
            let number = keys.intern(key.0) as usize;
            if number == first_with_key.len() {
                first_with_key.push(helper);
            }
            changed |= leaders[helper.index()] != first_with_key[number];
            leaders[helper.index()] = first_with_key[number];
        }
    }
    prune::defer_to(grammar, &leaders);
}
