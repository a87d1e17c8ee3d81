//! Checking a grammar with features, whose meanings are terms like any other feature's.
//!
//! | Pass | Removes |
//! |---|---|
//! | `rules`, `variables` | names, patterns and nesting; a helper shares its rule's variables as features |
//! | `computed` | the features of tokens, which become those of a category with a rule for each value |
//! | `meanings` | what is left implicit: each meaning becomes the feature `SEM` |
//! | `types` | the types of categories, which become constraints for rustc to check |
//! | `values`, `gaps`, `clashes` | nothing; they report values, daughters and gaps that cannot be right |
//! | `choices` | `@` daughters, by writing a rule out for each category that a feature may hold |

mod choices;
mod clashes;
mod computed;
mod gaps;
mod meanings;
mod rules;
mod types;
mod values;
mod variables;

use crate::check::checker::{Checker, Definition};

impl Checker<'_> {
    pub(super) fn check_terms(&mut self, definitions: Vec<Definition>, start: Option<&str>) {
        self.grammar.is_ambiguous = true;
        self.add_class_rules();
        for Definition { category, alternatives } in definitions {
            self.add_term_rules(category, alternatives);
        }
        if let Some(start) = start {
            self.start_at(start);
        }
        self.settle_term_meanings();
        self.check_term_types();
        for category in &mut self.grammar.categories {
            category.ty = None;
        }
        self.check_values();
        self.write_out_choices();
        self.pair_with_classes();
    }
}
