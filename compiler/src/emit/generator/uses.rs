//! Choosing the form that a family starts with, by what the rules do with its meanings.
//!
//! The item of a list gets a form that a map or a `String` can give too. A value that is given to a
//! conversion or a condition is held as it is wherever that is possible, so that the user's function
//! may take a `&Vec<T>` or a `&String`.

use super::forms::Form;
use ambigram_model::grammar::{Meaning, PatternKind, Shape, Symbol, TypeId, Types};
use ambigram_model::sets::BitSet;
use ambigram_tables::Compiled;

/// What the rules do with each family, by the index of its leader.
pub(super) struct Uses {
    /// Its meanings are the items of a list.
    items: BitSet,
    /// Its meaning is the rest of a list, as in `[first, ..rest]`.
    rests: BitSet,
    /// Its meaning is given to a conversion or a condition.
    hooked: BitSet,
}

impl Uses {
    pub fn new(compiled: &Compiled) -> Self {
        let grammar = compiled.generator_grammar();
        let none = BitSet::new(grammar.categories.len());
        let mut uses = Self { items: none.clone(), rests: none.clone(), hooked: none };
        let add = |set: &mut BitSet, symbol| {
            if let Symbol::Category(leader) = compiled.generator.leader(symbol) {
                set.insert(leader.index());
            }
        };
        for rule in &grammar.rules {
            if let Meaning::FirstItem = rule.meaning {
                add(&mut uses.items, rule.daughters[0].symbol);
            }
            let Some(pattern) = rule.pattern() else { continue };
            if let PatternKind::Node(Shape::Hook(_), _) = pattern.kind {
                add(&mut uses.hooked, Symbol::Category(rule.mother));
            }
            pattern.walk(&mut |part| {
                if let PatternKind::Node(Shape::List(Some(rest)), parts) = &part.kind
                    && let PatternKind::Variable(position) = parts[*rest].kind
                {
                    add(&mut uses.rests, rule.daughters[position].symbol);
                }
            });
        }
        uses
    }

    /// The form to try first for the family of this `leader`, which means a `ty`.
    pub fn first_form(&self, types: &Types, leader: usize, ty: TypeId) -> Form {
        let is_item = self.items.contains(leader);
        let form =
            if is_item { Form::of_item(types, ty) } else { Form::deep(types, ty).copied(types) };
        match form {
            _ if !self.hooked.contains(leader) => form,
            Form::Char(_) => form,
            Form::Text if is_item => form,
            _ if self.rests.contains(leader) => Form::shallow(types, ty),
            _ => Form::Plain(types.pointee(ty)),
        }
    }
}
