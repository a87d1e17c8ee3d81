//! Choosing how a grammar's meanings are built, and whether they are untyped.
//!
//! The choice depends on the grammar alone, so the macro and the command make the same one.

use crate::facade;
use crate::read::survey;
use crate::read::syntax::{Alternative, Item, Meaning, Rules};
use ambigram_format::words::Sense;
use ambigram_model::context::Context;
use ambigram_model::grammar::{PatternKind, Shape};
use ambigram_model::source::{Loc, Sources};

/// How the meanings of a grammar are built.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Building {
    /// By Rust patterns and actions, over the user's types.
    Rust,
    /// By filling templates, which gives terms. Any engine can do that.
    Templates,
    /// By unification, which only the chart does.
    Unification,
}

/// What kind of meanings a grammar has.
#[derive(Clone, Copy)]
pub(super) struct Style {
    pub building: Building,
    /// Whether the meanings are `Term`s.
    pub is_untyped: bool,
    /// If unification is needed only to convert terms to a type of the user's, where that is given.
    pub converted_type: Option<Loc>,
}

impl Style {
    pub fn of(items: &[Item], context: &Context) -> Self {
        let rules = survey::all_rules(items);
        let declares_features = items.iter().any(Item::declares_features);
        // The meanings in a table are terms, which only a finished meaning is converted from.
        let has_table_of_terms = items.iter().any(|item| {
            matches!(item, Item::Words(words) if words.classes.iter().any(|own| own.sense == Sense::Term))
        });
        let runs_rust = rules.iter().any(|rule| {
            matches!(rule.meaning, Some(Meaning::Action { .. }))
                || rule.attributes.hooks.loc().is_some()
        });

        // A grammar is untyped if it says so, or if no Rust type could be in scope for its constructors.
        let scope = RustScope::of(items, &context.sources);
        let is_untyped = scope.names_term(context)
            || (scope.is_empty() && !runs_rust && has_only_bare_constructors(&rules));

        let mut converted_type = None;
        let building =
            if declares_features || has_table_of_terms || survey::first_feature(&rules).is_some() {
                Building::Unification
            } else if !is_untyped || runs_rust {
                Building::Rust
            } else {
                converted_type = exported_rust_type(items, &context.sources);
                if converted_type.is_some() { Building::Unification } else { Building::Templates }
            };
        Self { building, is_untyped, converted_type }
    }
}

/// What a grammar says of Rust's names. The texts have no spaces.
#[derive(Default)]
struct RustScope {
    uses: Vec<String>,
    /// The types that are given to categories.
    types: Vec<String>,
    /// Whether the module is `#[local]`, and so sees the names round it.
    is_local: bool,
}

impl RustScope {
    fn of(items: &[Item], sources: &Sources) -> Self {
        let text = |fragment| sources.fragment(fragment).to_string().replace(' ', "");
        let mut scope = Self::default();
        for item in items {
            match item {
                Item::Use(line) => scope.uses.push(text(*line)),
                Item::Rules(Rules { ty: Some(ty), .. }) => scope.types.push(text(ty.rust)),
                Item::Module(module) => scope.is_local |= module.is_local,
                _ => {}
            }
        }
        scope
    }

    fn is_empty(&self) -> bool {
        self.uses.is_empty() && self.types.is_empty() && !self.is_local
    }

    /// Whether some category is given our `Term` as its type, and not a `Term` of the user's.
    fn names_term(&self, context: &Context) -> bool {
        // Finding the crate's name reads manifests, so most grammars should not get that far.
        if !self.types.iter().any(|ty| ty.ends_with("Term")) {
            return false;
        }
        let renamed = format!("{}::", facade::name(context.package));
        let mut is_imported = self.uses.is_empty() && !self.is_local;
        for line in &self.uses {
            let is_ours = line.contains("ambigram::") || line.contains(renamed.as_str());
            is_imported |= is_ours && (line.contains("Term") || line.contains('*'));
        }
        self.types.iter().any(|ty| match ty.strip_suffix("Term") {
            Some("") => is_imported,
            Some(path) => path.ends_with("ambigram::") || path.ends_with(renamed.as_str()),
            None => false,
        })
    }
}

/// Whether the patterns have some constructor, and none with a `::`.
fn has_only_bare_constructors(rules: &[&Alternative]) -> bool {
    let mut has_constructor = false;
    let mut has_path = false;
    for rule in rules {
        let Some(Meaning::Pattern(pattern)) = &rule.meaning else { continue };
        pattern.walk(&mut |part| {
            if let PatternKind::Node(shape, _) = &part.kind
                && let Shape::Constant(path) | Shape::Positional(path) | Shape::Named(path, _) =
                    shape
            {
                has_constructor = true;
                has_path |= path.segments.len() > 1;
            }
        });
    }
    has_constructor && !has_path
}

/// Where a public category is first given a type other than `Term` or `()`.
fn exported_rust_type(items: &[Item], sources: &Sources) -> Option<Loc> {
    for item in items {
        let Item::Rules(Rules { name, ty: Some(ty), .. }) = item else { continue };
        let text = sources.fragment(ty.rust).to_string();
        // The `pub` may stand on other rules of the category than the type does.
        let exports = |other: &Item| match other {
            Item::Rules(other) => other.name.text == name.text && other.visibility.is_some(),
            _ => false,
        };
        if !text.ends_with("Term") && text != "()" && items.iter().any(exports) {
            return Some(ty.loc);
        }
    }
    None
}
