//! Checking: from items as they were written to a [`Grammar`].
//!
//! | Pass | Removes |
//! |---|---|
//! | `declarations` | declarations, which become tokens, categories and levels |
//! | `keywords` | keywords that are names elsewhere, which become a category |
//! | `places` | `@span`, `@start` and `@end`, which become parts of patterns |
//! | `heads` | the doubt whose head a `^` in nested groups is |
//! | `rules`, `names`, `groups` | names and nesting: each group and repetition becomes a category |
//! | `operands` | `!token` and `#[above]`, which become parts of rules and daughters |
//! | `meanings` | what is left to be understood: heads, tuples, and which categories mean anything |
//! | `inference` | missing types |
//! | `untyped` | all types of categories, where meanings are terms |
//! | `interface` | display names, contexts, the error type and the user's own tokens |
//! | `free`, `order` | `#[free]` and `order`, which become marks round free daughters and their constraints |
//! | `adjacency` | `unspaced`, `adjoin` and `never`, which become a class for each token |
//! | `derivations` | categories that derive nothing, and cycles |
//!
//! What is wrong is replaced by a stand-in, so later passes still run and say nothing more about it.

#[cfg(feature = "general")]
mod adjacency;
mod attributes;
#[cfg(feature = "general")]
mod classes;
mod declarations;
mod derivations;
mod empties;
#[cfg(feature = "general")]
mod free;
mod groups;
mod heads;
mod inference;
mod inlining;
mod interface;
mod keywords;
mod meanings;
mod names;
mod operands;
#[cfg(feature = "general")]
mod order;
mod parameters;
mod places;
mod rules;
mod spacing;
#[cfg(feature = "general")]
mod terms;
mod untyped;

use crate::read::lite;
use crate::read::syntax::{Arrangement, Features, Item, Setting, Spacing};
use crate::types::ReadTypes;
use ambigram_model::context::{Context, Package};
use ambigram_model::diagnostic::{Diagnostic, Severity};
use ambigram_model::grammar::{
    CategoryId, Engine, Grammar, Level, Symbol, TokenId, TokenKind, TypeId,
};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::FastMap;
use ambigram_model::source::Loc;
use untyped::Building;

/// What a caller overrules in the grammar.
#[derive(Clone, Copy, Default)]
pub struct Overrides<'a> {
    /// The category to make the first public one.
    pub start: Option<&'a str>,
    /// The engine.
    pub engine: Option<Engine>,
}

/// What is known of a rule until its meaning is settled.
#[derive(Clone, Copy, Default)]
struct RuleDraft {
    /// The daughter marked `^`.
    head: Option<usize>,
    /// Whether an error has been reported in it.
    faulty: bool,
}

/// What is known of a category until its type is settled.
#[derive(Clone, Copy, Default)]
struct CategoryDraft {
    /// Where its type was given.
    typed_at: Option<Loc>,
    /// For a helper: whether a variable or `^` asks for its meaning.
    asked: bool,
    /// Whether an error has been reported in its declaration.
    faulty: bool,
}

struct DeclaredLevel {
    level: Level,
    loc: Loc,
    used: bool,
}

struct Checker<'c> {
    context: &'c mut Context,
    grammar: Grammar,
    rules: Vec<RuleDraft>,
    categories: Vec<CategoryDraft>,
    names: FastMap<String, Symbol>,
    literals: FastMap<String, TokenId>,
    /// By whether they are of a literal, and their text.
    levels: FastMap<(bool, String), DeclaredLevel>,
    /// Names in items that had a syntax error.
    maybe_defined: Vec<String>,
    /// What has been declared of features and gaps.
    declarations: Vec<Features>,
    /// What has been declared of the order of daughters, and of words that touch.
    arrangements: Vec<Arrangement>,
    /// What `layout` has declared.
    spacing: Vec<Spacing>,
    /// The instances whose types name their parameters.
    generics: FastMap<CategoryId, parameters::Generic>,
    /// The other declarations that are looked at after the rules.
    settings: Vec<Setting>,
    keywords: keywords::Keywords,
    /// Whether the caller has asked for a general engine, whatever the grammar says.
    is_engine_forced: bool,
    /// The type of every constructor, if the meanings are untyped.
    untyped: Option<TypeId>,
    /// The start of each NLTK file, and whether `%start` named it.
    nltk_starts: Vec<(ambigram_model::source::Name, bool)>,
}

impl Checker<'_> {
    /// Whether something stands in an NLTK file, where much is only worth a warning.
    fn is_nltk(&self, loc: Loc) -> bool {
        self.nltk_starts.iter().any(|(start, _)| start.loc.file == loc.file)
    }

    fn add_category(
        &mut self,
        name: ambigram_model::source::Name,
        role: ambigram_model::grammar::Role,
    ) -> CategoryId {
        self.categories.push(CategoryDraft::default());
        self.grammar.add_category(name, role)
    }
}

/// Checks `items`. If that reports errors, the grammar is still whole enough for more checks.
pub fn check(mut items: Vec<Item>, settings: Overrides<'_>, context: &mut Context) -> Grammar {
    let is_untyped = untyped::is_untyped(&items, context);
    let building = Building::choose(&items, is_untyped, &context.sources);
    let is_lite = context.package == Package::Lite;
    if is_lite && building == Building::Unification && context.diagnostics.error_count() == 0 {
        let what = "converting the terms of an untyped grammar to a Rust type";
        lite::refuse(what, Loc::default(), &mut context.diagnostics);
    }
    if is_lite && building == Building::Unification {
        items.push(Item::Unread);
    }
    if building != Building::Templates {
        return check_as(items, building, is_untyped, settings, context).grammar;
    }
    // Unification gives a sense to some rules that templates have none for, such as one with no
    // meaning or with one variable on two daughters. They are allowed, with a warning.
    let earlier = context.diagnostics.len();
    let plain = check_as(items.clone(), building, true, settings, context);
    if plain.rule_faults.is_empty() {
        return plain.grammar;
    } else if is_lite {
        let mut refusal = context.diagnostics.split_off(earlier);
        let has_unknown_name =
            plain.grammar.tokens.iter().any(|own| matches!(own.kind, TokenKind::StandIn));
        if let Some(fault) = refusal.iter_mut().find(|own| plain.rule_faults.contains(own))
            && !has_unknown_name
        {
            fault.note("the package `ambigram` may accept this rule, and parse it by unification");
        }
        context.diagnostics.extend(refusal);
        return plain.grammar;
    }
    let refusal = context.diagnostics.split_off(earlier);
    let unified = check_as(items, Building::Unification, true, settings, context);
    if context.diagnostics.error_count() > 0 {
        context.diagnostics.split_off(earlier);
        context.diagnostics.extend(refusal);
        return plain.grammar;
    }
    for mut fault in plain.rule_faults {
        fault.severity = Severity::Warning;
        fault.note("so the grammar is parsed and generated as one with features, which is slower");
        context.diagnostics.extend([fault]);
    }
    unified.grammar
}

/// A checked grammar, and the errors in its rules and their meanings.
struct Checked {
    grammar: Grammar,
    rule_faults: Vec<Diagnostic>,
}

fn check_as(
    items: Vec<Item>,
    building: Building,
    is_untyped: bool,
    settings: Overrides<'_>,
    context: &mut Context,
) -> Checked {
    let start = settings.start;
    let mut checker = Checker {
        context,
        grammar: Grammar::default(),
        rules: Vec::new(),
        categories: Vec::new(),
        names: FastMap::default(),
        literals: FastMap::default(),
        levels: FastMap::default(),
        maybe_defined: Vec::new(),
        declarations: Vec::new(),
        spacing: Vec::new(),
        arrangements: Vec::new(),
        generics: FastMap::default(),
        settings: Vec::new(),
        keywords: keywords::Keywords::new(&items),
        is_engine_forced: settings.engine.is_some_and(|engine| engine != Engine::Lr),
        untyped: None,
        nltk_starts: Vec::new(),
    };
    let is_whole = !items.iter().any(|item| matches!(item, Item::Unread));
    checker.grammar.has_features = building == Building::Unification;
    if building == Building::Templates {
        checker.grammar.draft =
            checker.context.types.intern(quote::quote!(__rt::template::Draft)).ok();
    }
    checker.untyped =
        checker.context.types.intern(quote::quote!(__rt::Term)).ok().filter(|_| is_untyped);
    let mut definitions = checker.declare(items);
    heads::confine(&mut definitions);
    #[cfg(feature = "general")]
    checker.mark_free_daughters(&mut definitions);
    if !is_whole {
        return Checked { grammar: checker.grammar, rule_faults: Vec::new() };
    } else if checker.grammar.has_features {
        #[cfg(feature = "general")]
        checker.check_terms(definitions, start);
    } else {
        for (category, alternatives) in definitions {
            alternatives
                .into_iter()
                .for_each(|alternative| checker.add_rule(category, alternative));
        }
        start.into_iter().for_each(|start| checker.start_at(start));
        checker.settle_meanings();
    }
    let rule_faults = checker.context.diagnostics.errors().cloned().collect_vec();
    checker.declare_spacing();
    #[cfg(feature = "general")]
    {
        let arrangements = std::mem::take(&mut checker.arrangements);
        checker.settle_orders(&arrangements);
        checker.settle_adjacency(&arrangements);
    }
    checker.check_inlining();
    checker.add_soft_keywords();
    checker.check_interface();
    checker.check_derivations();
    Checked { grammar: checker.grammar, rule_faults }
}
