//! Choosing how a grammar's meanings are built, and giving an untyped grammar its one type.
//!
//! The choice depends on the grammar alone, so the macro and the command make the same one.

use super::Checker;
use super::meanings::Meaningful;
use crate::read::survey::{self, each_rule};
use crate::read::syntax::{Item, Meaning};
use ambigram_model::context::Context;
use ambigram_model::grammar::{Pattern, PatternKind, Role, Shape, Symbol};
use ambigram_model::sets::CollectVec;
use ambigram_model::source::{Name, Sources};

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

impl Building {
    pub fn choose(items: &[Item], is_untyped: bool, sources: &Sources) -> Self {
        let declares_features = items.iter().any(|item| matches!(item, Item::Features(..)));
        if declares_features || survey::first_feature(items).is_some() {
            Self::Unification
        } else if !is_untyped || has_actions(items) {
            Self::Rust
        } else if exports_other_type(items, sources) {
            // Only unification converts a finished term to a type of the user's.
            Self::Unification
        } else {
            Self::Templates
        }
    }
}

/// Whether the meanings of a grammar are `Term`s: it says so, or it has constructors that no Rust
/// type could be in scope for.
pub(super) fn is_untyped(items: &[Item], context: &Context) -> bool {
    let sources = &context.sources;
    let text = |fragment| sources.fragment(fragment).to_string().replace(' ', "");
    let uses = items
        .iter()
        .filter_map(|item| if let Item::Use(line) = item { Some(text(*line)) } else { None })
        .collect_vec();
    let types = items
        .iter()
        .filter_map(|item| {
            if let Item::Rules(rules) = item { rules.ty.map(|ty| text(ty.rust)) } else { None }
        })
        .collect_vec();
    let is_local = items.iter().any(|item| matches!(item, Item::Module(module) if module.is_local));
    if types.iter().any(|ty| ty.ends_with("Term")) {
        let facade = format!("{}::", crate::facade::name(context.package));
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

fn has_actions(items: &[Item]) -> bool {
    let mut found = false;
    each_rule(items, &mut |alternative| {
        found |= matches!(alternative.meaning, Some(Meaning::Action { .. }));
    });
    found
}

/// Whether a public category is given a type other than `Term` or `()`.
fn exports_other_type(items: &[Item], sources: &Sources) -> bool {
    let headers = || {
        items.iter().filter_map(|item| if let Item::Rules(own) = item { Some(own) } else { None })
    };
    let is_other = |text: String| !text.ends_with("Term") && text != "()";
    headers()
        .filter(|own| own.ty.is_some_and(|ty| is_other(sources.fragment(ty.rust).to_string())))
        .any(|typed| {
            headers().any(|own| own.name.text == typed.name.text && own.visibility.is_some())
        })
}

impl Checker<'_> {
    /// Makes every category that has a meaning mean a draft of a term, or a list of its items if it
    /// is the helper for `x+`. Tokens keep their types, by which they are read and printed.
    pub(super) fn erase_types(&mut self, meaningful: &Meaningful) {
        let Some(draft) = self.grammar.draft else { return };
        for entry in &mut self.grammar.entries {
            let index = entry.category.index();
            let written = self.grammar.categories[index].ty.filter(|&ty| {
                self.categories[index].typed_at.is_some() && !self.context.types.is_unit(ty)
            });
            entry.ty = written.or(self.untyped).filter(|_| meaningful.categories.contains(index));
        }
        for (index, category) in self.grammar.categories.iter_mut().enumerate() {
            category.ty = meaningful.categories.contains(index).then_some(draft);
        }
        for rule in &self.grammar.rules {
            if let ambigram_model::grammar::Meaning::FirstItem = rule.meaning {
                let list = self.grammar.category(rule.mother);
                debug_assert_eq!(list.role, Role::List);
                let item = match rule.daughters[0].symbol {
                    Symbol::Token(token) => self.grammar.tokens[token.index()].ty,
                    Symbol::Category(_) => None,
                };
                let ty = self.context.types.list(item.unwrap_or(draft));
                self.grammar.categories[rule.mother.index()].ty = Some(ty);
            }
        }
    }
}
