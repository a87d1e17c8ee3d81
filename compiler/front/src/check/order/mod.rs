//! Applying the `order` declarations to each row of free daughters, and putting it in the first
//! order that they permit.
//!
//! Constraints are transitive, whether or not a rule has the daughter between. Daughters that read
//! the same keep their written order, so that no text has two trees which only swap them.
//!
//! `precedence` closes the declarations. `rows` goes through the rules, and `sorting` orders the
//! daughters of each. Where a constraint names a feature that a daughter gets from its
//! words, `narrowing` first writes the rule out for the values that `domains` finds.

mod domains;
mod narrowing;
mod precedence;
mod rows;
mod sorting;
