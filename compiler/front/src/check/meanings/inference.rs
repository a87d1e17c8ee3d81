//! Finding the types of categories that were given none: from their heads, from the categories
//! that they head, and last from the paths of their constructors.
//!
//! A macro cannot ask rustc for a type, so this goes by spelling. It sweeps over the rules until no
//! type is added. A category's type is never changed, so that ends.

use super::implicit::Meaningful;
use crate::check::checker::Checker;
use crate::check::parameters::substitute;
use crate::read::syntax::Mention;
use crate::types::ReadTypes;
use ambigram_model::grammar::{
    CategoryId, Literal, Meaning, Path, Pattern, PatternKind, Role, Rule, RuleId, Shape, Symbol,
    TypeId,
};
use ambigram_model::sets::{BitSet, CollectVec};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// What the type of a rule may be told from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Evidence {
    /// Only heads and implicit meanings, which give it for certain.
    Certain,
    /// Also written patterns, where a constructor's type is guessed from Rust's naming.
    Guessed,
}

impl Checker<'_> {
    /// Types the categories, whose rules have these `meanings`. If a category that only passes up
    /// its daughters' meanings would have two types, this gives the rule that brings the second.
    pub(super) fn infer_types(
        &mut self,
        meanings: &[Meaning],
        meaningful: &Meaningful,
    ) -> Option<RuleId> {
        loop {
            let blocker = self.infer_types_once(meanings, meaningful);
            if !self.note_lifetimes() {
                return blocker;
            }
        }
    }

    /// Gives the lifetime of the text to each type that is known only by the path of a constructor
    /// round something borrowed. It says whether there was a new one.
    fn note_lifetimes(&mut self) -> bool {
        let mut owners = Vec::new();
        for rule in &self.grammar.rules {
            let Some(pattern) = rule.pattern() else { continue };
            pattern.walk(&mut |part| {
                if let PatternKind::Node(Shape::Positional(path) | Shape::Named(path, _), _) =
                    &part.kind
                    && self.borrows(part, rule)
                    && let Some(owner) = self.owner_of(path)
                {
                    owners.push(owner);
                }
            });
        }
        let mut is_new = false;
        for owner in &owners {
            is_new |= self.context.types.add_lifetime(owner);
        }
        is_new
    }

    /// Whether a variable in `pattern` has a type that borrows from the text.
    fn borrows(&self, pattern: &Pattern, rule: &Rule) -> bool {
        pattern.variables().iter().any(|&(&position, _)| {
            let ty = self.grammar.type_of(rule.daughters[position].symbol);
            matches!(ty, Some(ty) if self.context.types.borrows(ty))
        })
    }

    fn infer_types_once(
        &mut self,
        meanings: &[Meaning],
        meaningful: &Meaningful,
    ) -> Option<RuleId> {
        for (index, draft) in self.categories.iter().enumerate() {
            if draft.typed_at.is_none() {
                self.grammar.categories[index].ty = None;
            }
        }
        let rules = self.grammar.rules.clone();
        // The categories that must have a meaning: the explicit ones, their heads, and so on.
        let mut demanded = meaningful.explicit.clone();
        for &evidence in &[Evidence::Certain, Evidence::Guessed] {
            let mut has_changed = true;
            while has_changed {
                has_changed = false;
                for (index, rule) in rules.iter().enumerate() {
                    has_changed |= self.infer_from(
                        rule,
                        &meanings[index],
                        meaningful,
                        evidence,
                        &mut demanded,
                    );
                }
            }
        }
        for (index, rule) in rules.iter().enumerate() {
            let own = self.type_of_rule(rule, &meanings[index], meaningful, Evidence::Certain);
            if self.untyped.is_none()
                && !demanded.contains(rule.mother.index())
                && let Some(own) = own
                && let Some(shared) = self.grammar.category(rule.mother).ty
                && !self.context.types.look_alike(own, shared)
            {
                return Some(RuleId::new(index));
            }
        }
        None
    }

    /// Types the mother of a rule from the rule, and its head from the mother. It says whether
    /// anything has changed.
    fn infer_from(
        &mut self,
        rule: &Rule,
        meaning: &Meaning,
        meaningful: &Meaningful,
        evidence: Evidence,
        demanded: &mut BitSet,
    ) -> bool {
        let mother = rule.mother.index();
        let before = self.grammar.categories[mother].ty;
        let mut after = before;
        if after.is_none() {
            after = self.type_of_rule(rule, meaning, meaningful, evidence);
        }
        if matches!(after, Some(ty) if self.context.types.is_too_large(ty)) {
            after = None;
        }
        self.grammar.categories[mother].ty = after;
        let mut has_changed = before != after;
        if let Some(ty) = after
            && demanded.contains(mother)
            && let Meaning::Pattern(Pattern { kind: PatternKind::Variable(position), .. }) = meaning
            && let Symbol::Category(head) = rule.daughters[*position].symbol
        {
            has_changed |= demanded.insert(head.index());
            has_changed |= self.push_down(head, ty, meaningful);
        }
        has_changed
    }

    /// Gives `ty` to a category that has none, or its inner type to what the category repeats. It
    /// says whether it did.
    fn push_down(&mut self, category: CategoryId, ty: TypeId, meaningful: &Meaningful) -> bool {
        if self.grammar.category(category).ty.is_some()
            || !meaningful.categories.contains(category.index())
        {
            return false;
        }
        let inner = match self.role(category) {
            Role::Named | Role::Group | Role::Word | Role::Free => {
                self.grammar.categories[category.index()].ty = Some(ty);
                return true;
            }
            Role::Optional => self.context.types.inside(ty, "Option"),
            Role::Star => Some(ty),
            Role::List => self.context.types.inside(ty, "Vec"),
        };
        match (self.item_of(category), inner) {
            (Some(Symbol::Category(item)), Some(inner)) => self.push_down(item, inner, meaningful),
            _ => false,
        }
    }

    fn type_of_rule(
        &mut self,
        rule: &Rule,
        meaning: &Meaning,
        meaningful: &Meaningful,
        evidence: Evidence,
    ) -> Option<TypeId> {
        if self.categories[rule.mother.index()].generic.is_some() {
            return self.generic_type(rule.mother, meaningful);
        }
        match meaning {
            Meaning::Pattern(pattern) => self.type_of_pattern(pattern, rule, evidence),
            Meaning::FirstItem => {
                let item = rule.daughters[0].symbol;
                let item = if self.has_meaning(item, &meaningful.categories) {
                    self.grammar.type_of(item)?
                } else {
                    self.context.types.tuple(&[])
                };
                Some(self.context.types.list(item))
            }
            Meaning::None | Meaning::NextItem | Meaning::Gathering(_) => None,
        }
    }

    /// The type of an instance whose type names parameters, if those of the arguments are known.
    fn generic_type(&mut self, category: CategoryId, meaningful: &Meaningful) -> Option<TypeId> {
        let generic = self.categories[category.index()].generic.as_ref()?;
        let mut types = Vec::new();
        for binding in &generic.bindings {
            if let Mention::Name(name) = &binding.argument
                && let Some(&symbol) = self.names.get(&name.text)
                && self.has_meaning(symbol, &meaningful.categories)
            {
                types.push(self.grammar.type_of(symbol)?);
            } else {
                types.push(self.context.types.tuple(&[]));
            }
        }
        let written = self.context.sources.fragment(generic.written.rust).clone();
        let tokens = substitute(written, &mut |name| {
            let index = generic.bindings.iter().position(|binding| binding.parameter == name)?;
            Some(self.context.types.tokens(types[index]).clone())
        });
        let ty = self.context.types.intern(tokens).ok();
        if meaningful.categories.contains(category.index()) { ty } else { None }
    }

    fn type_of_pattern(
        &mut self,
        pattern: &Pattern,
        rule: &Rule,
        evidence: Evidence,
    ) -> Option<TypeId> {
        let (shape, parts) = match &pattern.kind {
            PatternKind::Variable(position) => {
                return self.grammar.type_of(rule.daughters[*position].symbol);
            }
            PatternKind::Node(shape, parts) => (shape, parts),
        };
        // An implicit pattern has the place of its rule, which a written one never has.
        let is_repetition = !matches!(self.role(rule.mother), Role::Named | Role::Group);
        let is_implicit = is_repetition || pattern.loc == rule.loc;
        if evidence == Evidence::Certain && !is_implicit {
            return None;
        }
        let mut known = Vec::new();
        let mut of_rest = None;
        for (position, part) in parts.iter().enumerate() {
            let Some(ty) = self.type_of_pattern(part, rule, evidence) else { continue };
            known.push(ty);
            if matches!(shape, Shape::List(Some(rest)) if *rest == position) {
                of_rest = Some(ty);
            }
        }
        let types = &mut self.context.types;
        match shape {
            Shape::Constant(path) | Shape::Positional(path) | Shape::Named(path, _) => {
                self.type_of_constructor(path)
            }
            Shape::Tuple if known.len() < parts.len() => None,
            Shape::Tuple => Some(types.tuple(&known)),
            Shape::Optional => Some(types.option(*known.first()?)),
            Shape::Flag(_) => {
                let unit = types.tuple(&[]);
                Some(types.option(unit))
            }
            Shape::List(_) if of_rest.is_some() => of_rest,
            Shape::List(_) => Some(types.list(*known.first()?)),
            Shape::Literal(Literal::Truth(_), _) => types.intern(quote!(bool)).ok(),
            Shape::Literal(Literal::Character(_), _) => types.intern(quote!(char)).ok(),
            Shape::Place(edge, _) => types.of_place(*edge),
            Shape::Literal(..) | Shape::Wildcard | Shape::Action(_) | Shape::Hook(_) => {
                self.untyped
            }
        }
    }

    /// The type of the parts that the conversion of `rule` is given.
    pub(super) fn type_of_parts(&mut self, rule: &Rule) -> Option<TypeId> {
        let PatternKind::Node(Shape::Hook(_), parts) = &rule.pattern()?.kind else { return None };
        self.type_of_pattern(&parts[0], rule, Evidence::Guessed)
    }

    fn type_of_constructor(&mut self, path: &Path) -> Option<TypeId> {
        if self.untyped.is_some() {
            return self.untyped;
        }
        let owner = self.owner_of(path)?;
        self.context.types.of_path(owner)
    }

    /// By Rust's naming, `ast::Expr::Add` builds an `ast::Expr` and `ast::Pair` an `ast::Pair`. A
    /// name in capitals, such as `ast::ZERO`, is a constant and tells nothing.
    fn owner_of(&self, path: &Path) -> Option<TokenStream> {
        // The two colons and the name.
        const VARIANT_TOKENS: usize = 3;
        let dropped = match &path.segments[..] {
            [.., owner, _] if owner.starts_with(char::is_uppercase) => VARIANT_TOKENS,
            [_] if self.may_import_variants() => return None,
            [.., name] if name.len() == 1 || name.contains(char::is_lowercase) => 0,
            _ => return None,
        };
        let tokens = self.context.sources.fragment(path.rust).clone().into_iter().collect_vec();
        let mut owner = TokenStream::new();
        for token in &tokens[..tokens.len() - dropped] {
            token.to_tokens(&mut owner);
        }
        Some(owner)
    }

    /// Whether a `use` goes through a type, as `use Expr::*` does, so that a bare name may be a variant.
    fn may_import_variants(&self) -> bool {
        for &line in &self.grammar.uses {
            let mut is_after_type = false;
            for token in self.context.sources.fragment(line).clone() {
                if is_after_type
                    && matches!(&token, TokenTree::Punct(punct) if punct.as_char() == ':')
                {
                    return true;
                }
                is_after_type = token.to_string().starts_with(char::is_uppercase);
            }
        }
        false
    }
}
