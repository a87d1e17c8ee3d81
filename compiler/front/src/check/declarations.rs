//! Entering tokens, categories and levels, before any rule is looked at.

use super::checker::{Checker, DeclaredLevel, Definition, NltkStart};
use super::letter_case::SymbolKey;
use super::names::category_names;
use crate::read::syntax::{Item, Mention, Rules, Token, Type};
use crate::types::ReadTypes;
use ambigram_format::words::Sense;
use ambigram_model::grammar::{
    CategoryId, Engine, Entry, Feature, Level, Lexicon, Module, Role, Symbol, TokenId, TokenKind,
    TypeId, WordClass,
};
use ambigram_model::source::{Loc, Name};
use std::sync::Arc;

impl Checker<'_> {
    /// Enters the declarations, and gives the rules that are left to resolve.
    pub(super) fn declare(&mut self, items: Vec<Item>) -> Vec<Definition> {
        let end = Name { text: "the end of the input".into(), loc: Loc::default() };
        self.grammar.add_token(end, TokenKind::End);
        let mut definitions = Vec::new();
        let mut rank = 0;
        for item in items {
            match item {
                Item::Module(module) => self.declare_module(module),
                Item::Use(line) => self.grammar.uses.push(line),
                Item::Skip(pattern, None) => self.grammar.skips.push(pattern),
                Item::Skip(pattern, scan) => {
                    let name = Name { text: "skip".into(), loc: pattern.loc };
                    let id = self.grammar.add_token(name, TokenKind::Skipped(pattern));
                    self.grammar.tokens[id.index()].scan = scan;
                }
                Item::Token(token) => self.declare_token(token),
                Item::Words(lexicon) => self.declare_words(lexicon),
                Item::Lexicon(_) | Item::Paradigm(..) => {}
                Item::Setting(setting) => self.settings.push(setting),
                Item::Lexing(declaration, loc) => self.declare_lexing(declaration, loc),
                Item::Level(associativity, members) => {
                    rank += Level::STEP;
                    self.declare_level(Level { rank, associativity }, &members);
                }
                Item::Rules(rules) => {
                    if let Some(category) = self.declare_category(&rules) {
                        definitions.push(Definition { category, alternatives: rules.alternatives });
                    }
                }
                Item::Broken { names, header } => self.declare_broken(&names, header.as_ref()),
                Item::Made(name, made) => self.declare_made(&name, &made),
                Item::Layout(mut tokens) => self.spacing.append(&mut tokens),
                Item::Arrangement(declaration, _) => self.arrangements.push(declaration),
                Item::Features(declaration, _) => self.declarations.push(declaration),
                Item::Ambiguous(engine, _) => self.declare_ambiguous(engine.as_ref()),
                Item::Nltk { start, features, is_declared } => {
                    self.declare_nltk(NltkStart { name: start, is_declared }, features);
                }
                Item::Include(_) | Item::Template(..) | Item::Weights(_) | Item::Unread => {}
            }
        }
        for index in 0..self.grammar.tokens.len() {
            let text = self.grammar.tokens[index].name.text.clone();
            self.grammar.tokens[index].level =
                self.use_level(&SymbolKey { is_literal: false, text });
        }
        #[cfg(feature = "general")]
        self.declare_computed();
        // The generator prefers earlier rules, and a token must not lose by becoming a category.
        let mut all = self.declare_keywords();
        all.append(&mut definitions);
        all
    }

    fn declare_module(&mut self, module: Module) {
        let loc = module.name.loc;
        match &self.grammar.module {
            Some(first) if first.name.loc.file == loc.file => {
                self.error(loc, "a grammar has one `mod` line");
            }
            // A file may name a module, for when nothing that includes it does.
            Some(first) if first.name.loc.file < loc.file => {}
            _ => self.grammar.module = Some(module),
        }
    }

    fn declare_token(&mut self, written: Token) {
        let name = &written.name;
        if self.names.contains_key(&name.text) {
            self.error(name.loc, format!("`{}` is defined twice", name.text));
            return;
        }
        let mut ty = None;
        if let Some(written_type) = written.ty {
            ty = self.written_type(written_type);
        } else if written.with.is_some() {
            self.error(name.loc, "a token with a module needs a type")
                .help(format!("write `token {}: Type = …`", name.text));
        }
        let needs_type = written.ty.is_some() || written.with.is_some();
        let kind = match written.pattern {
            _ if needs_type && ty.is_none() => TokenKind::StandIn,
            Some(pattern) => TokenKind::Pattern(pattern),
            None => TokenKind::Extern,
        };
        let id = self.grammar.add_token(name.clone(), kind);
        self.names.insert(name.text.clone(), Symbol::Token(id));
        let token = &mut self.grammar.tokens[id.index()];
        token.ty = ty;
        token.with = written.with;
        token.scan = written.scan;
        token.example = written.example;
        token.is_trusted = written.is_trusted;
        token.computed = written.computed;
    }

    /// Enters a token for each class of words, under a name that only its rule has.
    fn declare_words(&mut self, lexicon: Arc<Lexicon>) {
        let string = self.context.types.intern(quote::quote!(String)).ok();
        let term = self.context.types.intern(quote::quote!(__rt::Term)).ok();
        for (index, class) in lexicon.classes.iter().enumerate() {
            let id = TokenId::new(self.grammar.tokens.len());
            debug_assert_eq!(id.index(), index + 1);
            self.grammar.add_token(class.category.clone(), TokenKind::WordClass(id));
            self.grammar.tokens[id.index()].ty = match class.sense {
                Sense::Nothing => None,
                Sense::Lemma => string,
                Sense::Term => term,
            };
            self.names.insert(WordClass::token_name(index), Symbol::Token(id));
        }
        self.grammar.lexicon = Some(lexicon);
    }

    fn declare_broken(&mut self, names: &[Name], header: Option<&Rules>) {
        for name in names {
            self.maybe_defined.insert(name.text.clone());
        }
        if let Some(header) = header
            && let Some(category) = self.declare_category(header)
        {
            self.categories[category.index()].faulty = true;
        }
    }

    fn declare_ambiguous(&mut self, engine: Option<&Name>) {
        self.grammar.is_ambiguous = true;
        let Some(Name { text, loc }) = engine else { return };
        match text.as_str() {
            "glr" => self.grammar.engine = Some((Engine::Glr, *loc)),
            "chart" => self.grammar.engine = Some((Engine::Chart, *loc)),
            _ => {
                self.error(*loc, format!("unknown engine `{text}`"))
                    .help("write `glr`, `chart`, or nothing for the compiler to choose");
            }
        }
    }

    /// Makes the start symbol of an NLTK file public, with the `features` that it must have.
    fn declare_nltk(&mut self, start: NltkStart, features: Vec<Feature>) {
        if !self.grammar.splits_on_space {
            self.grammar.splits_on_space = true;
            let name = Name { text: "any word".into(), loc: start.name.loc };
            self.grammar.add_token(name, TokenKind::AnyWord);
        }
        self.grammar.is_ambiguous = true;
        let mut header = Rules::new(start.name.clone(), Vec::new());
        header.visibility = Some(self.context.sources.add_fragment(quote::quote!(pub)));
        self.nltk_starts.push(start);
        let category = self.declare_category(&header);
        for entry in &mut self.grammar.entries {
            if Some(entry.category) == category {
                entry.features = features.clone();
            }
        }
    }

    /// Makes the category with this name the first public one.
    pub(super) fn start_at(&mut self, name: &str) {
        let Some(&Symbol::Category(category)) = self.names.get(name) else {
            let message = format!("the grammar has no category `{name}` to start from");
            let known = category_names(&self.grammar);
            self.context.diagnostics.error(Loc::default(), message).suggest_among(name, &known);
            return;
        };
        // In an NLTK grammar, any start is held to what the first is: that it has no slash.
        let entries = &mut self.grammar.entries;
        let mut features = Vec::new();
        if let Some(first) = entries.first() {
            for feature in &first.features {
                if feature.name.text == "/" {
                    features.push(feature.clone());
                }
            }
        }
        if let Some(index) = entries.iter().position(|entry| entry.category == category) {
            entries.remove(index);
        }
        entries
            .insert(0, Entry { category, visibility: None, docs: Vec::new(), ty: None, features });
    }

    /// The id of a type, unless it is malformed, which is reported.
    pub(super) fn written_type(&mut self, ty: Type) -> Option<TypeId> {
        let tokens = self.context.sources.fragment(ty.rust).clone();
        match self.context.types.intern(tokens) {
            Ok(id) => Some(id),
            Err(error) => {
                self.error(ty.loc, format!("this is not a type: {error}"));
                None
            }
        }
    }

    /// Whether a type is well formed, for one that gets no id. If it is not, that is reported.
    pub(super) fn check_type(&mut self, ty: Type) -> bool {
        let tokens = self.context.sources.fragment(ty.rust).clone();
        let Err(error) = crate::types::parse(tokens) else { return true };
        self.error(ty.loc, format!("this is not a type: {error}"));
        false
    }

    fn declare_level(&mut self, level: Level, members: &[Mention]) {
        for member in members {
            let loc = member.loc();
            let declared = DeclaredLevel { level, loc, used: false };
            if self.levels.insert(self.letter_case.key(member), declared).is_some() {
                let text = self.letter_case.key(member).text;
                self.error(loc, format!("`{text}` is given a precedence twice"))
                    .help("give its other use a level with a name, and `#[prec(name)]`");
            }
        }
    }

    pub(super) fn declare_type(&mut self, category: CategoryId, written: Type) {
        let Some(ty) = self.written_type(written) else {
            self.categories[category.index()].faulty = true;
            return;
        };
        let declared = &mut self.grammar.categories[category.index()];
        if let Some(earlier) = declared.ty
            && earlier != ty
        {
            let earlier = self.context.types.text(earlier);
            let message = format!("`{}` already has the type `{earlier}`", declared.name.text);
            self.error(written.loc, message).help("a category's type is given once");
            return;
        }
        declared.ty = Some(ty);
        self.categories[category.index()].typed_at = Some(written.loc);
    }

    /// Enters what stands before the `=` of some rules. A category may have several such items.
    fn declare_category(&mut self, rules: &Rules) -> Option<CategoryId> {
        let name = &rules.name;
        let category = match self.names.get(&name.text) {
            Some(&Symbol::Category(category)) => category,
            Some(Symbol::Token(_)) => {
                self.error(name.loc, format!("`{}` is both a token and a category", name.text));
                return None;
            }
            None => {
                let category = self.add_category(name.clone(), Role::Named);
                self.names.insert(name.text.clone(), Symbol::Category(category));
                category
            }
        };
        if let Some(ty) = rules.ty {
            self.declare_type(category, ty);
        }
        for alternative in &rules.alternatives {
            self.grammar.categories[category.index()].is_inline |= alternative.attributes.is_inline;
        }
        if rules.visibility.is_some() && !self.is_public(category) {
            self.grammar.entries.push(Entry {
                category,
                visibility: rules.visibility,
                docs: rules.docs.clone(),
                ty: None,
                features: Vec::new(),
            });
        }
        Some(category)
    }
}
