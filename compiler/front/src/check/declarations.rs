//! Entering tokens, categories and levels, before any rule is looked at.

use super::{Checker, DeclaredLevel};
use crate::read::syntax::{Alternative, Item, Mention, Rules, Token, Type};
use crate::types::ReadTypes;
use ambigram_model::grammar::{
    Associativity, CategoryId, Engine, Entry, Level, Role, Symbol, TokenKind, TypeId,
};
use ambigram_model::sets::CollectVec;
use ambigram_model::source::{Loc, Name};

impl Checker<'_> {
    /// Enters the declarations, and gives the rules that are left to resolve.
    pub(super) fn declare(&mut self, items: Vec<Item>) -> Vec<(CategoryId, Vec<Alternative>)> {
        self.grammar.add_token(
            Name { text: "the end of the input".into(), loc: Loc::default() },
            TokenKind::End,
        );
        let (mut definitions, mut rank) = (Vec::new(), 0);
        for item in items {
            match item {
                Item::Module(module) => match &self.grammar.module {
                    Some(first) if first.name.loc.file == module.name.loc.file => {
                        self.context
                            .diagnostics
                            .error(module.name.loc, "a grammar has one `mod` line");
                    }
                    // A file may name a module, for when nothing that includes it does.
                    Some(first) if first.name.loc.file < module.name.loc.file => {}
                    _ => self.grammar.module = Some(module),
                },
                Item::Use(line) => self.grammar.uses.push(line),
                Item::Skip(pattern, None) => self.grammar.skips.push(pattern),
                Item::Skip(pattern, scan) => {
                    let name = Name { text: "skip".into(), loc: pattern.loc };
                    let id = self.grammar.add_token(name, TokenKind::Skipped(pattern));
                    self.grammar.tokens[id.index()].scan = scan;
                }
                Item::Token(token) => self.declare_token(token),
                Item::Setting(setting) => self.settings.push(setting),
                Item::Level(associativity, members) => {
                    rank += Level::STEP;
                    self.declare_level(rank, associativity, &members);
                }
                Item::Rules(rules) => definitions.extend(self.declare_category(rules)),
                Item::Broken { names, header } => {
                    self.maybe_defined.extend(names.into_iter().map(|name| name.text));
                    if let Some((category, _)) =
                        header.and_then(|header| self.declare_category(header))
                    {
                        self.categories[category.index()].faulty = true;
                    }
                }
                Item::Made(name, made) => self.declare_made(&name, made),
                Item::Layout(tokens) => self.spacing.extend(tokens),
                Item::Arrangement(declaration, _) => self.arrangements.push(declaration),
                Item::Features(declaration, _) => self.declarations.push(declaration),
                Item::Ambiguous(engine, _) => self.declare_ambiguous(engine),
                Item::Nltk { start, features, is_declared } => {
                    if !std::mem::replace(&mut self.grammar.splits_on_space, true) {
                        self.grammar.add_token(
                            Name { text: "any word".into(), loc: start.loc },
                            TokenKind::AnyWord,
                        );
                    }
                    self.grammar.is_ambiguous = true;
                    self.nltk_starts.push((start.clone(), is_declared));
                    let visibility = Some(self.context.sources.add_fragment(quote::quote!(pub)));
                    let declared = self.declare_category(Rules {
                        docs: Vec::new(),
                        visibility,
                        name: start,
                        ty: None,
                        alternatives: Vec::new(),
                    });
                    let entry = self.grammar.entries.iter_mut().find(|entry| {
                        declared.as_ref().is_some_and(|declared| declared.0 == entry.category)
                    });
                    entry.into_iter().for_each(|entry| entry.features.clone_from(&features));
                }
                Item::Include(_) | Item::Template(..) | Item::Weights(_) | Item::Unread => {}
            }
        }
        for token in &mut self.grammar.tokens {
            if let Some(declared) = self.levels.get_mut(&(false, token.name.text.clone())) {
                (token.level, declared.used) = (Some(declared.level), true);
            }
        }
        // The generator prefers earlier rules, and a token must not lose by becoming a category.
        self.declare_keywords().into_iter().chain(definitions).collect_vec()
    }

    fn declare_token(&mut self, Token { name, ty, pattern, scan, with, attributes }: Token) {
        let diagnostics = &mut self.context.diagnostics;
        if self.names.contains_key(&name.text) {
            diagnostics.error(name.loc, format!("`{}` is defined twice", name.text));
            return;
        } else if with.is_some() && ty.is_none() {
            let help = format!("write `token {}: Type = …`", name.text);
            diagnostics.error(name.loc, "a token with a module needs a type").help(help);
        }
        let kind = pattern.map_or(TokenKind::Extern, TokenKind::Pattern);
        let id = self.grammar.add_token(name.clone(), kind);
        self.names.insert(name.text, Symbol::Token(id));
        let ty = ty.map(|ty| self.written_type(ty));
        let token = &mut self.grammar.tokens[id.index()];
        token.ty = ty.flatten();
        token.with = with;
        token.scan = scan;
        token.example = attributes.example;
        token.is_trusted = attributes.is_trusted;
        if ty == Some(None) || (ty.is_none() && with.is_some()) {
            token.kind = TokenKind::StandIn;
        }
    }

    fn declare_ambiguous(&mut self, engine: Option<Name>) {
        self.grammar.is_ambiguous = true;
        let Some(Name { text, loc }) = engine else { return };
        match text.as_str() {
            "glr" => self.grammar.engine = Some((Engine::Glr, loc)),
            "chart" => self.grammar.engine = Some((Engine::Chart, loc)),
            _ => {
                _ = self
                    .context
                    .diagnostics
                    .error(loc, format!("unknown engine `{text}`"))
                    .help("write `glr`, `chart`, or nothing for the compiler to choose")
            }
        }
    }

    /// Makes the category with this name the first public one.
    pub(super) fn start_at(&mut self, name: &str) {
        let Some(&Symbol::Category(category)) = self.names.get(name) else {
            let named = self
                .grammar
                .categories
                .iter()
                .filter(|category| category.role == Role::Named)
                .map(|category| category.name.text.as_str());
            self.context
                .diagnostics
                .error(
                    Loc::default(),
                    format!("the grammar has no category `{name}` to start from"),
                )
                .suggest(name, named);
            return;
        };
        // In an NLTK grammar, any start is held to what the first is: that it has no slash.
        let features = self
            .grammar
            .entries
            .first()
            .map(|entry| {
                entry
                    .features
                    .iter()
                    .filter(|feature| feature.name.text == "/")
                    .cloned()
                    .collect_vec()
            })
            .unwrap_or_default();
        self.grammar.entries.retain(|entry| entry.category != category);
        self.grammar
            .entries
            .insert(0, Entry { category, visibility: None, docs: Vec::new(), ty: None, features });
    }

    pub(super) fn written_type(&mut self, ty: Type) -> Option<TypeId> {
        let interned = self.context.types.intern(self.context.sources.fragment(ty.rust).clone());
        if let Err(error) = &interned {
            self.context.diagnostics.error(ty.loc, format!("this is not a type: {error}"));
        }
        interned.ok()
    }

    fn declare_level(&mut self, rank: u32, associativity: Associativity, members: &[Mention]) {
        for member in members {
            let declared = DeclaredLevel {
                level: Level { rank, associativity },
                loc: member.loc(),
                used: false,
            };
            if self.levels.insert(self.keywords.key(member), declared).is_some() {
                let message =
                    format!("`{}` is given a precedence twice", self.keywords.key(member).1);
                self.context
                    .diagnostics
                    .error(member.loc(), message)
                    .help("give its other use a level with a name, and `#[prec(name)]`");
            }
        }
    }

    pub(super) fn declare_type(&mut self, category: CategoryId, written: Type) {
        match (self.written_type(written), self.grammar.category(category).ty) {
            (None, _) => self.categories[category.index()].faulty = true,
            (Some(new), Some(old)) if new != old => {
                let message = format!(
                    "`{}` already has the type `{}`",
                    self.grammar.category(category).name.text,
                    self.context.types.text(old)
                );
                self.context
                    .diagnostics
                    .error(written.loc, message)
                    .help("a category's type is given once");
            }
            (ty, _) => {
                self.grammar.categories[category.index()].ty = ty;
                self.categories[category.index()].typed_at = Some(written.loc);
            }
        }
    }

    fn declare_category(&mut self, rules: Rules) -> Option<(CategoryId, Vec<Alternative>)> {
        let Rules { docs, visibility, name, ty, alternatives } = rules;
        let category = match self.names.get(&name.text) {
            Some(&Symbol::Category(category)) => category,
            Some(Symbol::Token(_)) => {
                self.context
                    .diagnostics
                    .error(name.loc, format!("`{}` is both a token and a category", name.text));
                return None;
            }
            None => {
                let category = self.add_category(name.clone(), Role::Named);
                self.names.insert(name.text.clone(), Symbol::Category(category));
                category
            }
        };
        ty.into_iter().for_each(|ty| self.declare_type(category, ty));
        self.grammar.categories[category.index()].is_inline |=
            alternatives.iter().any(|alternative| alternative.attributes.is_inline);
        if visibility.is_some()
            && self.grammar.entries.iter().all(|entry| entry.category != category)
        {
            self.grammar.entries.push(Entry {
                category,
                visibility,
                docs,
                ty: None,
                features: Vec::new(),
            });
        }
        Some((category, alternatives))
    }
}
