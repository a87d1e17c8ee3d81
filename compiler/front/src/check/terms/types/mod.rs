//! The Rust types in a grammar with features: what rustc is to check, and which names it alone can
//! resolve.
//!
//! | Module | Does |
//! |---|---|
//! | `imports` | tells a variant, whose name is its term, from a name that may stand for another |
//! | `scope` | holds what is known before the rules are walked |
//! | `walk` | notes each constructor, and each place in a rule that needs a type |
//! | `flow` | finds the meanings that can reach each variable, through features too |
//! | `demands` | sets those against the types that are needed |

mod demands;
mod flow;
mod imports;
mod scope;
mod walk;

use crate::check::checker::Checker;
use crate::read::syntax::Features;
use ambigram_model::grammar::{
    Literal, MEANING, Naming, Path, Resolution, Shape, Value, ValueKind, value_of,
};
use ambigram_model::sets::{CollectVec, FastMap, FastSet, MergeSort};
use ambigram_model::source::{self, Loc};
use demands::Demands;
use flow::Source;
use imports::{Imports, is_camel_case};
use scope::{Name, Scope};
use walk::Walk;

fn path_of(shape: &Shape) -> Option<&Path> {
    match shape {
        Shape::Constant(path) | Shape::Positional(path) | Shape::Named(path, _) => Some(path),
        _ => None,
    }
}

/// The imported names in features that turn out to be Rust. Such a name reaches a typed place, or
/// is spelt as a constant and shares a feature with typed values.
fn promoted(walk: &mut Walk<'_>) -> FastSet<Name> {
    let name = |source: &Source| match source {
        Source::Doubtful(name, arity) => Some(Name { text: name.clone(), arity: *arity }),
        _ => None,
    };
    let mut promoted = std::mem::take(&mut walk.in_fields);
    for set in walk.flow.sets() {
        let sources = set.iter().map(|&source| walk.flow.source(source));
        if sources.clone().any(|source| matches!(source, Source::Typed(_))) {
            promoted.extend(sources.filter_map(name).filter(|name| !is_camel_case(&name.text)));
        }
    }
    promoted.extend(Demands::new(walk).used().filter_map(name));
    promoted
}

impl Checker<'_> {
    /// Fills in the grammar's typing and the naming of its values. The categories must still have
    /// the types that were written.
    pub(super) fn check_term_types(&mut self) {
        let shapes = self.mark_whole_constructors();
        let types = &self.context.types;
        let mut entry_types = self.grammar.entries.iter().filter_map(|entry| entry.ty);
        let is_typed = entry_types.any(|ty| types.name(ty) != Some("Term"));
        if !(is_typed || self.grammar.has_facts()) || self.context.diagnostics.error_count() > 0 {
            return;
        }

        // Where all meanings are terms, a pattern's name without a path is only a name.
        let is_bare = |shape: &Shape| path_of(shape).is_some_and(|path| path.segments.len() == 1);
        let shapes: FastMap<_, _> =
            shapes.into_iter().filter(|(_, shape)| is_typed || !is_bare(shape)).collect();
        let mut in_patterns = FastSet::default();
        for meaning in self.grammar.rules.iter().filter_map(|it| value_of(&it.features, MEANING)) {
            meaning.walk(&mut |part| {
                in_patterns
                    .extend(shapes.get(&part.loc).filter(|it| is_bare(it)).and(Name::of(part)));
            });
        }
        let imports = Imports::new(&self.grammar, &self.context.sources);
        let doubtful =
            self.doubtful_paths(|name| in_patterns.contains(name) || imports.names(&name.text));
        let declared = self.declarations.iter().filter_map(|declaration| match declaration {
            Features::Values(name, _) => Some(name.text.clone()),
            _ => None,
        });
        let gaps = self.declarations.iter().filter_map(|declaration| match declaration {
            Features::Gap(gap) => Some(gap),
            _ => None,
        });
        let scope = Scope {
            grammar: &self.grammar,
            types: &self.context.types,
            names: &self.names,
            imports,
            declared_features: declared.collect_vec(),
            gaps: gaps.collect_vec(),
            shapes,
            in_patterns,
            doubtful,
        };

        let none = FastSet::default();
        let mut walk = Walk::new(&scope, &none);
        let promoted =
            if scope.doubtful.is_empty() { FastSet::default() } else { promoted(&mut walk) };
        if !promoted.is_empty() {
            walk = Walk::new(&scope, &promoted);
        }
        let mut demands = Demands::new(&mut walk);
        demands.settle();
        let presences = demands.presences;
        let Walk { mut typing, resolved, .. } = walk;
        typing.covered.merge_sort();

        self.each_value(&mut |value| {
            if let Some(&index) = resolved.get(&value.loc).filter(|_| Name::of(value).is_some()) {
                value.naming = Naming::Resolved(index);
            }
        });
        for rule in &mut self.grammar.rules {
            let Some(&place) = presences.get(&rule.mother) else { continue };
            for feature in rule.features.iter_mut().filter(|it| it.name.text == MEANING) {
                if let ValueKind::Literal(Literal::Truth(is_there)) = feature.value.kind {
                    feature.value.naming = Naming::Resolved(typing.resolutions.len() as u32);
                    typing.resolutions.push(Resolution::Presence(place, is_there));
                }
            }
        }
        self.grammar.typing = typing.into();
    }

    /// Marks the constructors that stand in a pattern or have a path, since those list all their
    /// fields. It gives their shapes by where they stand.
    fn mark_whole_constructors(&mut self) -> FastMap<Loc, Shape> {
        let noted = self.context.constructors.iter();
        let shapes: FastMap<_, _> = noted.map(|own| (own.loc, own.shape.clone())).collect();
        for shape in shapes.values() {
            if let Shape::Named(_, fields) = shape
                && let Some(rest) = fields.iter().find(|field| field.text == "..")
            {
                let diagnostics = &mut self.context.diagnostics;
                let error = diagnostics.error(rest.loc, "the parser could not build this part");
                error.help("spell out the whole value");
            }
        }
        if !shapes.is_empty() {
            self.each_value(&mut |value| {
                if shapes.contains_key(&value.loc) {
                    value.naming = Naming::Whole;
                }
            });
        }
        shapes
    }

    /// Makes a path of each name in the rules that `may_be_rust`.
    fn doubtful_paths(&mut self, may_be_rust: impl Fn(&Name) -> bool) -> FastMap<Loc, Path> {
        let mut names = Vec::new();
        self.each_value(&mut |value| {
            let name =
                Name::of(value).filter(|it| value.naming == Naming::Loose && may_be_rust(it));
            names.extend(name.map(|name| source::Name { text: name.text, loc: value.loc }));
        });
        let sources = &mut self.context.sources;
        let path = |name: source::Name| {
            let ident = sources.ident(&name);
            let rust = sources.add_fragment(quote::quote!(#ident));
            (name.loc, Path { rust, segments: vec![name.text] })
        };
        names.into_iter().map(path).collect()
    }

    /// Shows `visit` every value in the rules and the declared gaps, and all within them.
    fn each_value(&mut self, visit: &mut dyn FnMut(&mut Value)) {
        for declaration in &mut self.declarations {
            if let Features::Gap(gap) = declaration {
                for feature in &mut gap.features {
                    feature.value.walk_mut(visit);
                }
            }
        }
        for rule in &mut self.grammar.rules {
            for feature in &mut rule.features {
                feature.value.walk_mut(visit);
            }
            for fact in &mut rule.facts {
                fact.walk_mut(visit);
            }
            for daughter in &mut rule.daughters {
                for feature in &mut daughter.features {
                    feature.value.walk_mut(visit);
                }
                for gap in &mut daughter.gaps {
                    gap.walk_mut(visit);
                }
            }
        }
    }
}
