//! The state that the passes share, and the small questions that many of them ask of it.

use super::letter_case::{LetterCase, SymbolKey};
use super::untyped::{Building, Style};
use crate::read::syntax::{
    Alternative, Arrangement, Binding, Features, Item, Lexing, Setting, Spacing, Type,
};
use crate::types::ReadTypes;
use ambigram_model::context::Context;
use ambigram_model::diagnostic::Diagnostic;
use ambigram_model::grammar::{
    CategoryId, Engine, Grammar, HookId, Level, Role, Rule, Symbol, TokenId, TokenKind, TypeId,
};
use ambigram_model::sets::{FastMap, FastSet};
use ambigram_model::source::{Loc, Name};
use quote::quote;

/// Rules of a declared category, whose names are yet to be resolved.
pub(super) struct Definition {
    pub category: CategoryId,
    pub alternatives: Vec<Alternative>,
}

/// What is known of a rule until its meaning is settled.
#[derive(Clone, Copy, Default)]
pub(super) struct RuleDraft {
    /// The position of the daughter marked `^`.
    pub head: Option<usize>,
    /// Whether an error has been reported in it.
    pub faulty: bool,
    /// Its `with` and its `if`.
    pub conversion: Option<HookId>,
    pub condition: Option<HookId>,
}

impl RuleDraft {
    pub fn has_hook(&self) -> bool {
        self.conversion.is_some() || self.condition.is_some()
    }
}

/// What is known of a category until its type is settled.
#[derive(Default)]
pub(super) struct CategoryDraft {
    /// Where its type was given.
    pub typed_at: Option<Loc>,
    /// For an instance: its type, if that names some parameters.
    pub generic: Option<GenericType>,
    /// For a helper: whether a variable or `^` asks for its meaning.
    pub asked: bool,
    /// Whether an error has been reported in its declaration.
    pub faulty: bool,
}

/// The type of an instance, which is known once the types of some arguments are.
pub(super) struct GenericType {
    pub written: Type,
    /// The parameters that it names.
    pub bindings: Vec<Binding>,
}

/// The level of one member of a `left`, `right` or `nonassoc`.
pub(super) struct DeclaredLevel {
    pub level: Level,
    pub loc: Loc,
    pub used: bool,
}

/// A token that keywords may stand for, after `keywords as token "word"`.
#[derive(Clone)]
pub(super) struct SoftKeywords {
    pub token: TokenId,
    /// The category that takes the token's name.
    pub category: CategoryId,
    pub words: Vec<TokenId>,
}

/// The start symbol of an NLTK file.
pub(super) struct NltkStart {
    pub name: Name,
    /// Whether `%start` named it.
    pub is_declared: bool,
}

pub(super) struct Checker<'c> {
    pub context: &'c mut Context,
    pub grammar: Grammar,
    /// One for each rule of the grammar, until the meanings are settled.
    pub rules: Vec<RuleDraft>,
    /// One for each category of the grammar.
    pub categories: Vec<CategoryDraft>,
    pub names: FastMap<String, Symbol>,
    /// By the text of their [`SymbolKey`].
    pub literals: FastMap<String, TokenId>,
    pub levels: FastMap<SymbolKey, DeclaredLevel>,
    /// Names in items that had a syntax error, and the features of tokens that were refused.
    pub maybe_defined: FastSet<String>,
    /// What has been declared of features and gaps.
    pub declarations: Vec<Features>,
    /// What has been declared of the order of daughters, and of words that touch.
    pub arrangements: Vec<Arrangement>,
    /// What `layout` has declared.
    pub spacing: Vec<Spacing>,
    /// The other declarations that are looked at after the rules.
    pub settings: Vec<Setting>,
    /// What `contextual`, `prefer` and `indentation` have declared, and where.
    pub lexing: Vec<(Lexing, Loc)>,
    pub letter_case: LetterCase,
    pub soft_keywords: Vec<SoftKeywords>,
    /// Each token with computed features, and the category that has taken its name.
    pub computed: Vec<(TokenId, CategoryId)>,
    /// Whether the caller has asked for a general engine, whatever the grammar says.
    pub is_engine_forced: bool,
    /// The type of every constructor, if the meanings are untyped.
    pub untyped: Option<TypeId>,
    pub nltk_starts: Vec<NltkStart>,
}

impl<'c> Checker<'c> {
    pub fn new(
        items: &[Item],
        style: Style,
        engine: Option<Engine>,
        context: &'c mut Context,
    ) -> Self {
        let mut grammar =
            Grammar { has_features: style.building == Building::Unification, ..Grammar::default() };
        if style.building == Building::Templates {
            grammar.draft = context.types.intern(quote!(__rt::template::Draft)).ok();
        }
        let term = context.types.intern(quote!(__rt::Term)).ok();
        Self {
            context,
            grammar,
            rules: Vec::new(),
            categories: Vec::new(),
            names: FastMap::default(),
            literals: FastMap::default(),
            levels: FastMap::default(),
            maybe_defined: FastSet::default(),
            declarations: Vec::new(),
            arrangements: Vec::new(),
            spacing: Vec::new(),
            settings: Vec::new(),
            lexing: Vec::new(),
            letter_case: LetterCase::new(items),
            soft_keywords: Vec::new(),
            computed: Vec::new(),
            is_engine_forced: !matches!(engine, None | Some(Engine::Lr)),
            untyped: if style.is_untyped { term } else { None },
            nltk_starts: Vec::new(),
        }
    }

    pub fn error(&mut self, loc: Loc, message: impl Into<String>) -> &mut Diagnostic {
        self.context.diagnostics.error(loc, message)
    }

    pub fn warning(&mut self, loc: Loc, message: impl Into<String>) -> &mut Diagnostic {
        self.context.diagnostics.warning(loc, message)
    }

    pub fn has_errors(&self) -> bool {
        self.context.diagnostics.error_count() > 0
    }

    /// Whether something stands in an NLTK file, where much is only worth a warning.
    pub fn is_nltk(&self, loc: Loc) -> bool {
        self.nltk_starts.iter().any(|start| start.name.loc.file == loc.file)
    }

    pub fn add_category(&mut self, name: Name, role: Role) -> CategoryId {
        self.categories.push(CategoryDraft::default());
        self.grammar.add_category(name, role)
    }

    pub fn push_rule(&mut self, rule: Rule, draft: RuleDraft) {
        self.grammar.rules.push(rule);
        self.rules.push(draft);
    }

    pub fn add_stand_in(&mut self, name: Name) -> Symbol {
        Symbol::Token(self.grammar.add_token(name, TokenKind::StandIn))
    }

    pub fn is_stand_in(&self, symbol: Symbol) -> bool {
        let Symbol::Token(token) = symbol else { return false };
        matches!(self.grammar.tokens[token.index()].kind, TokenKind::StandIn)
    }

    pub fn has_stand_in(&self, rule: &Rule) -> bool {
        rule.daughters.iter().any(|daughter| self.is_stand_in(daughter.symbol))
    }

    pub fn role(&self, category: CategoryId) -> Role {
        self.grammar.category(category).role
    }

    pub fn is_public(&self, category: CategoryId) -> bool {
        self.grammar.entries.iter().any(|entry| entry.category == category)
    }

    /// The token that a symbol is, or whose name it has taken for the sake of soft keywords or features.
    pub fn token_of(&self, symbol: Symbol) -> Option<TokenId> {
        match symbol {
            Symbol::Token(token) => Some(token),
            Symbol::Category(category) => {
                for &(token, own) in &self.computed {
                    if own == category {
                        return Some(token);
                    }
                }
                Some(self.soft_keywords.iter().find(|soft| soft.category == category)?.token)
            }
        }
    }

    /// For each token, whether it is a daughter of some rule.
    pub fn tokens_in_rules(&self) -> Vec<bool> {
        let mut is_used = vec![false; self.grammar.tokens.len()];
        for rule in &self.grammar.rules {
            for daughter in &rule.daughters {
                if let Symbol::Token(token) = daughter.symbol {
                    is_used[token.index()] = true;
                }
            }
        }
        is_used
    }

    /// The daughters of a rule, with spaces between them.
    pub fn show_daughters(&self, rule: &Rule) -> String {
        let mut shown = Vec::new();
        for daughter in &rule.daughters {
            shown.push(self.grammar.show(daughter.symbol));
        }
        shown.join(" ")
    }

    /// For each category, the categories in its rules that are `wanted`.
    pub fn uses_among(&self, wanted: &dyn Fn(CategoryId) -> bool) -> Vec<Vec<u32>> {
        let mut edges = self.grammar.uses_graph();
        for used in &mut edges {
            for &category in &std::mem::take(used) {
                if wanted(CategoryId(category)) {
                    used.push(category);
                }
            }
        }
        edges
    }
}
