//! Finding the types of categories that were given none: from their heads, from the categories
//! that they head, and last from the paths of their constructors.

use super::Checker;
use super::meanings::Meaningful;
use crate::types::ReadTypes;
use ambigram_model::grammar::{
    Literal, Meaning, Path, Pattern, PatternKind, Role, Rule, RuleId, Shape, Symbol, TypeId, Types,
};
use ambigram_model::sets::CollectVec;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

impl Checker<'_> {
    /// Types the categories, whose rules have these `meanings`. If a category that only passes up
    /// its daughters' meanings would have two types, this gives the rule that brings the second.
    pub(super) fn infer_types(
        &mut self,
        meanings: &[Meaning],
        meaningful: &Meaningful,
    ) -> Option<RuleId> {
        loop {
            let spoiler = self.infer_types_once(meanings, meaningful);
            if !self.note_lifetimes() {
                return spoiler;
            }
        }
    }

    /// Gives the lifetime of the text to each type that is known only by the path of a constructor
    /// round something borrowed. It says whether there was a new one.
    fn note_lifetimes(&mut self) -> bool {
        let mut paths = Vec::new();
        for rule in &self.grammar.rules {
            let borrows = |&(&position, _): &(&usize, _)| {
                let ty = self.grammar.type_of(rule.daughters[position].symbol);
                ty.is_some_and(|ty| self.context.types.borrows(ty))
            };
            rule.pattern().into_iter().for_each(|pattern| {
                pattern.walk(&mut |part| {
                    if let PatternKind::Node(Shape::Positional(path) | Shape::Named(path, _), _) =
                        &part.kind
                        && part.variables().iter().any(borrows)
                    {
                        paths.push(path);
                    }
                })
            });
        }
        let owners = paths.into_iter().filter_map(|path| self.owner_of(path)).collect_vec();
        let mut is_new = false;
        for owner in owners {
            is_new |= self.context.types.add_lifetime(&owner);
        }
        is_new
    }

    fn infer_types_once(
        &mut self,
        meanings: &[Meaning],
        meaningful: &Meaningful,
    ) -> Option<RuleId> {
        for (category, draft) in self.grammar.categories.iter_mut().zip(&self.categories) {
            category.ty = category.ty.filter(|_| draft.typed_at.is_some());
        }
        let rules = self.grammar.rules.clone();
        let mut demanded = meaningful.explicit.clone();
        let mut guess = false;
        loop {
            let mut progress = false;
            for (rule, meaning) in rules.iter().zip(meanings) {
                let ty = self
                    .grammar
                    .category(rule.mother)
                    .ty
                    .or_else(|| self.type_of_rule(rule, meaning, meaningful, guess))
                    .filter(|&ty| !self.context.types.is_too_large(ty));
                progress |=
                    std::mem::replace(&mut self.grammar.categories[rule.mother.index()].ty, ty)
                        != ty;
                if let (
                    Some(ty),
                    Meaning::Pattern(Pattern { kind: PatternKind::Variable(head), .. }),
                ) = (ty, meaning)
                    && demanded.contains(rule.mother.index())
                    && let Symbol::Category(head) = rule.daughters[*head].symbol
                {
                    progress |= demanded.insert(head.index())
                        | self.push_down(Symbol::Category(head), ty, meaningful);
                }
            }
            if !progress && std::mem::replace(&mut guess, true) {
                break;
            }
        }
        (0..rules.len()).map(RuleId::new).find(|id| {
            let rule = &rules[id.index()];
            let own = self.type_of_rule(rule, &meanings[id.index()], meaningful, false);
            let types = own.zip(self.grammar.category(rule.mother).ty);
            self.untyped.is_none()
                && !demanded.contains(rule.mother.index())
                && types.is_some_and(|(own, all)| !self.context.types.look_alike(own, all))
        })
    }

    /// Gives `ty` to a symbol that has none, or its inner type to what the symbol repeats.
    fn push_down(&mut self, symbol: Symbol, ty: TypeId, meaningful: &Meaningful) -> bool {
        let untyped = |category: &_| {
            self.grammar.category(*category).ty.is_none() && self.has_meaning(symbol, meaningful)
        };
        let Some(category) = symbol.category().filter(untyped) else { return false };
        let inner = match self.grammar.category(category).role {
            Role::Named | Role::Group | Role::Word | Role::Free => {
                return self.grammar.categories[category.index()].ty.replace(ty).is_none();
            }
            Role::Optional => self.context.types.inside(ty, "Option"),
            Role::Star => Some(ty),
            Role::List => self.context.types.inside(ty, "Vec"),
        };
        self.item_of(category)
            .zip(inner)
            .is_some_and(|(item, inner)| self.push_down(item, inner, meaningful))
    }

    fn type_of_rule(
        &mut self,
        rule: &Rule,
        meaning: &Meaning,
        meaningful: &Meaningful,
        guess: bool,
    ) -> Option<TypeId> {
        match meaning {
            _ if self.generics.contains_key(&rule.mother) => {
                self.generic_type(rule.mother, meaningful)
            }
            Meaning::Pattern(pattern) => self.type_of_pattern(pattern, rule, guess),
            Meaning::FirstItem => {
                let item = rule.daughters[0].symbol;
                let item = if self.has_meaning(item, meaningful) {
                    self.grammar.type_of(item)?
                } else {
                    self.context.types.tuple(&[])
                };
                Some(self.context.types.list(item))
            }
            Meaning::None | Meaning::NextItem | Meaning::Gathering(_) => None,
        }
    }

    fn type_of_pattern(&mut self, pattern: &Pattern, rule: &Rule, guess: bool) -> Option<TypeId> {
        let (shape, parts) = match &pattern.kind {
            PatternKind::Variable(position) => {
                return self.grammar.type_of(rule.daughters[*position].symbol);
            }
            PatternKind::Node(shape, parts) => (shape, parts),
        };
        let is_helper =
            !matches!(self.grammar.category(rule.mother).role, Role::Named | Role::Group);
        let is_understood = is_helper || pattern.loc == rule.loc;
        if !guess && !is_understood {
            return None;
        }
        let parts = parts.iter().map(|part| self.type_of_pattern(part, rule, guess)).collect_vec();
        let types = &mut self.context.types;
        match shape {
            Shape::Constant(path) | Shape::Positional(path) | Shape::Named(path, _) => {
                self.type_of_constructor(path)
            }
            Shape::Tuple => Some(types.tuple(&parts.into_iter().collect::<Option<Vec<_>>>()?)),
            Shape::Optional => Some(types.option((*parts.first()?)?)),
            Shape::Flag(_) => Some(types.tuple(&[])).map(|unit| types.option(unit)),
            Shape::List(Some(rest)) if parts[*rest].is_some() => parts[*rest],
            Shape::List(_) => Some(types.list(parts.into_iter().flatten().next()?)),
            Shape::Literal(Literal::Truth(_), _) => types.intern(quote!(bool)).ok(),
            Shape::Literal(Literal::Character(_), _) => types.intern(quote!(char)).ok(),
            Shape::Place(edge, _) => types.of_place(*edge),
            Shape::Literal(..) | Shape::Wildcard | Shape::Action(_) => self.untyped,
        }
    }

    fn type_of_constructor(&mut self, path: &Path) -> Option<TypeId> {
        if self.untyped.is_some() {
            return self.untyped;
        }
        let owner = self.owner_of(path)?;
        self.context.types.of_path(owner)
    }

    /// By Rust's naming, `ast::Expr::Add` builds an `ast::Expr` and `ast::Pair` an `ast::Pair`.
    fn owner_of(&self, path: &Path) -> Option<TokenStream> {
        let is_type = |name: &str| name.starts_with(char::is_uppercase);
        let mut tokens: Vec<TokenTree> =
            self.context.sources.fragment(path.rust).clone().into_iter().collect_vec();
        match &path.segments[..] {
            [.., owner, _] if is_type(owner) => tokens.truncate(tokens.len() - "::x".len()),
            [.., name] if name.len() == 1 || name.contains(char::is_lowercase) => {}
            _ => return None,
        }
        let imports_variants = |line: &TokenStream| {
            let words = line.clone().into_iter().map(|token| token.to_string()).collect_vec();
            words.windows(2).any(|pair| is_type(&pair[0]) && pair[1] == ":")
        };
        if path.segments.len() == 1
            && self
                .grammar
                .uses
                .iter()
                .any(|&line| imports_variants(self.context.sources.fragment(line)))
        {
            return None;
        }
        Some(tokens.into_iter().collect())
    }

    /// Reports the types that are needed and were not found, and notes those of the actions.
    pub(super) fn require_types(&mut self, meaningful: &Meaningful) {
        let mut missing = Vec::new();
        for (index, rule) in self.grammar.rules.iter().enumerate() {
            let mut needed = Vec::new();
            match &rule.meaning {
                Meaning::Pattern(Pattern {
                    kind: PatternKind::Node(Shape::Action(action), parts),
                    ..
                }) => {
                    let arguments = parts
                        .iter()
                        .flat_map(Pattern::variables)
                        .map(|(&position, _)| rule.daughters[position].symbol);
                    needed.extend(arguments.chain([Symbol::Category(rule.mother)]));
                    let action = &mut self.grammar.actions[action.index()];
                    action.ty = self.grammar.categories[rule.mother.index()].ty;
                    for (parameter, part) in action.parameters.iter_mut().zip(parts) {
                        parameter.1 = match part.kind {
                            PatternKind::Node(Shape::Place(edge, _), _) => {
                                self.context.types.of_place(edge)
                            }
                            PatternKind::Variable(at) => match rule.daughters[at].symbol {
                                Symbol::Token(token) => self.grammar.tokens[token.index()].ty,
                                Symbol::Category(id) => self.grammar.categories[id.index()].ty,
                            },
                            PatternKind::Node(..) => None,
                        };
                    }
                }
                Meaning::FirstItem => needed.push(rule.daughters[0].symbol),
                Meaning::Pattern(_) if self.grammar.category(rule.mother).role == Role::Named => {
                    needed.push(Symbol::Category(rule.mother))
                }
                _ => {}
            }
            needed.retain(|&symbol| {
                self.has_meaning(symbol, meaningful) && self.grammar.type_of(symbol).is_none()
            });
            missing.extend(
                needed.into_iter().filter_map(Symbol::category).filter(|_| !self.is_tainted(index)),
            );
        }
        // One missing type hides those of the categories above it, so only the likeliest roots are named.
        let remoteness = |category: &_| {
            let is_built = |rule: &Rule| {
                rule.mother == *category && rule.pattern().is_some() && rule.head().is_none()
            };
            (
                self.grammar.category(*category).role != Role::Named
                    || !self.grammar.rules.iter().any(is_built),
                self.grammar.category(*category).role != Role::Group,
            )
        };
        let nearest = missing.iter().map(remoteness).min();
        for category in missing.iter().filter(|category| Some(remoteness(category)) == nearest) {
            let category = self.grammar.category(*category);
            let help = match category.role {
                Role::Named => format!("write `{}: Type = …`", category.name.text),
                _ => "make it a category with a name and a type".into(),
            };
            let message = format!("cannot tell the type of `{}`", category.name.text);
            let error = self.context.diagnostics.error(category.name.loc, message).help(help);
            if self.context.types.has_too_large() {
                let most = Types::MOST_MARKS;
                error.note(format!("a type may have {most} brackets and operators"));
            }
        }
    }
}
