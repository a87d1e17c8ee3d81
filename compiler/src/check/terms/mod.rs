//! Checking a grammar with features, whose meanings are terms like any other feature's.
//!
//! | Pass | Removes |
//! |---|---|
//! | `rules` | names, patterns and nesting; a helper shares its rule's variables as features |
//! | `meanings` | what is left to be understood: each meaning becomes the feature `SEM` |
//! | `types` | the types of categories, which become constraints for rustc to check |
//! | `values` | nothing; it reports values, daughters and gaps that cannot be right |
//! | `choices` | `@` daughters, by writing a rule out for each category that a feature may hold |

mod choices;
mod meanings;
mod rules;
mod types;
mod values;

use super::Checker;
use crate::grammar::{CategoryId, Pattern, PatternKind, Shape};
use crate::read::syntax::{Alternative, Element, Item, Meaning, Primary, Repeat};
use crate::source::{Name, Sources};

/// Shows `visit` an alternative and all those in its groups.
fn each_alternative<'a>(alternative: &'a Alternative, visit: &mut dyn FnMut(&'a Alternative)) {
    visit(alternative);
    for element in &alternative.elements {
        let Element::Daughter(daughter) = element else { continue };
        let separator = if let Some(Repeat::List { separator, .. }) = &daughter.repeat {
            separator.as_ref()
        } else {
            None
        };
        for primary in [Some(&daughter.primary), separator] {
            if let Some(Primary::Group(alternatives, _)) = primary {
                alternatives.iter().for_each(|inner| each_alternative(inner, visit));
            }
        }
    }
}

pub(super) fn each_rule<'a>(items: &'a [Item], visit: &mut dyn FnMut(&'a Alternative)) {
    for item in items {
        if let Item::Rules(rules) = item {
            rules.alternatives.iter().for_each(|alternative| each_alternative(alternative, visit));
        }
    }
}

/// Whether a grammar says anything of features, gaps or facts.
pub(super) fn has_features(items: &[Item]) -> bool {
    let mut found = items.iter().any(|item| matches!(item, Item::Features(_)));
    each_rule(items, &mut |alternative| {
        found |= !alternative.features.is_empty() || !alternative.facts.is_empty();
        for element in &alternative.elements {
            found |= matches!(element, Element::Daughter(own) if !own.features.is_empty() || !own.gaps.is_empty() || (matches!(own.primary, Primary::Variable(_)) && super::places::edge_of(own).is_none()));
        }
    });
    found
}

/// Whether the meanings of a grammar are `Term`s: it says so, or it has constructors that no Rust
/// type could be in scope for.
pub(super) fn is_untyped(items: &[Item], sources: &Sources) -> bool {
    let text = |fragment| sources.fragment(fragment).to_string().replace(' ', "");
    let uses: Vec<_> = items
        .iter()
        .filter_map(|item| if let Item::Use(line) = item { Some(text(*line)) } else { None })
        .collect();
    let types: Vec<_> = items
        .iter()
        .filter_map(|item| {
            if let Item::Rules(rules) = item { rules.ty.map(|ty| text(ty.rust)) } else { None }
        })
        .collect();
    let is_local = items.iter().any(|item| matches!(item, Item::Module(module) if module.is_local));
    if types.iter().any(|ty| ty.ends_with("Term")) {
        let facade = format!("{}::", crate::facade::name());
        let is_ours = |path: &str| path.ends_with("ambigram::") || path.ends_with(&facade);
        let imports_term = (uses.is_empty() && !is_local)
            || uses.iter().any(|line| {
                (line.contains("ambigram::") || line.contains(&facade))
                    && (line.contains("Term") || line.contains('*'))
            });
        let mut paths = types.iter().filter_map(|ty| ty.strip_suffix("Term"));
        if paths.any(|path| is_ours(path) || (path.is_empty() && imports_term)) {
            return true;
        }
    }
    let (mut is_bare, mut has_constructor) =
        (uses.is_empty() && types.is_empty() && !is_local, false);
    let mut look = |part: &Pattern<Name>, is_bare: &mut bool| {
        if let PatternKind::Node(
            Shape::Constant(path) | Shape::Positional(path) | Shape::Named(path, _),
            _,
        ) = &part.kind
        {
            (*is_bare, has_constructor) = (*is_bare && path.segments.len() == 1, true);
        }
    };
    each_rule(items, &mut |alternative| match &alternative.meaning {
        Some(Meaning::Pattern(pattern)) => pattern.walk(&mut |part| look(part, &mut is_bare)),
        Some(Meaning::Action { .. }) => is_bare = false,
        None => {}
    });
    is_bare && has_constructor
}

impl Checker<'_> {
    pub(super) fn check_terms(
        &mut self,
        definitions: Vec<(CategoryId, Vec<Alternative>)>,
        start: Option<&str>,
    ) {
        self.grammar.is_ambiguous = true;
        for (category, alternatives) in definitions {
            self.add_term_rules(category, alternatives);
        }
        start.into_iter().for_each(|start| self.start_at(start));
        self.settle_term_meanings();
        self.check_term_types();
        self.grammar.categories.iter_mut().for_each(|category| category.ty = None);
        self.check_values();
        self.write_out_choices();
    }
}
