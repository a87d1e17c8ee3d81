//! Sorting the words of an unspaced grammar into classes, and finding which may adjoin.
//!
//! A class belongs to a word's use in a rule, and a literal may have uses in several. It then
//! becomes a token for each, so that from here on a token has one class.

use super::checker::Checker;
use super::classes::{Class, has_value};
use crate::read::syntax::{self, Arrangement};
use ambigram_model::grammar::{
    Adjacency, Daughter, Layout, Rule, RuleId, Symbol, TokenId, TokenKind, value_of,
};
use ambigram_model::sets::{FastMap, Interner};
use ambigram_model::source::Loc;

/// The number of the edge of the text among the classes that are named.
const EDGE: u32 = 0;

/// The classes that declarations name, and those that each word is in.
#[derive(Default)]
struct Named {
    /// Each has its index plus one for a number.
    classes: Vec<Class>,
    by_mother: Vec<Vec<RuleId>>,
    of_token: FastMap<TokenId, Vec<u32>>,
    /// By the rule that the word is all of.
    of_rule: FastMap<RuleId, Vec<u32>>,
}

/// What `adjoin` or `never` declares.
struct Constraint {
    is_allowed: bool,
    before: Vec<u32>,
    after: Vec<u32>,
}

/// Whether a word in the named classes `second` may follow one in `first`.
fn allows(constraints: &[Constraint], first: &[u32], second: &[u32]) -> bool {
    let meets = |named: &[u32], own: &[u32]| named.iter().any(|class| own.contains(class));
    // A word that some `adjoin` is about may be followed only by what one of them lists.
    let mut has_list = false;
    let mut is_listed = false;
    for constraint in constraints {
        if !meets(&constraint.before, first) {
            continue;
        }
        let is_met = meets(&constraint.after, second);
        if constraint.is_allowed {
            has_list = true;
            is_listed |= is_met;
        } else if is_met {
            return false;
        }
    }
    is_listed || !has_list
}

/// What the daughters of `rule` must have for its mother to be in `class`, as the features of a
/// class. It is `None` if the rule neither has some feature of the class nor takes it from a daughter.
fn features_below(rule: &Rule, class: &Class) -> Option<Vec<(String, Vec<String>)>> {
    let mut below = Vec::new();
    for wanted @ (name, values) in &class.features {
        if has_value(&rule.features, wanted) {
            continue;
        }
        let variable = value_of(&rule.features, name)?.as_variable()?;
        let shared = rule.daughters.iter().find_map(|daughter| {
            daughter.features.iter().find(|feature| feature.value.as_variable() == Some(variable))
        })?;
        below.push((shared.name.text.clone(), values.clone()));
    }
    Some(below)
}

/// The classes of the words. Each is a set of the classes that declarations name.
struct WordClasses {
    of_token: Vec<u32>,
    sets: Vec<Vec<u32>>,
}

impl Checker<'_> {
    /// The rules of the words of a category, found through its rules with one daughter.
    fn words_of(&mut self, class: &Class, by_mother: &[Vec<RuleId>], loc: Loc) -> Vec<RuleId> {
        let mut words = Vec::new();
        let mut reached = vec![class.clone()];
        let mut done = 0;
        while let Some(current) = reached.get(done).cloned()
            && let Symbol::Category(category) = current.symbol
        {
            done += 1;
            for &id in &by_mother[category.index()] {
                let rule = &self.grammar.rules[id.index()];
                let Some(features) = features_below(rule, &current) else { continue };
                match &rule.daughters[..] {
                    [] => {}
                    [word] if word.symbol.category().is_none() => words.push(id),
                    [only] => {
                        let inner = Class { symbol: only.symbol, features };
                        if !reached.contains(&inner) {
                            reached.push(inner);
                        }
                    }
                    _ => {
                        let name = self.show_class(class);
                        let shown = self.grammar.show_rule(rule);
                        self.error(
                            loc,
                            format!("`{name}` is no class of words: `{shown}` has several"),
                        )
                        .help(
                            "name a category whose rules each have one token, or one such category",
                        );
                        return Vec::new();
                    }
                }
            }
        }
        if words.is_empty() {
            let message = format!("no word is in the class `{}`", self.show_class(class));
            self.warn_if_sound(loc, message, "a word's own rule must give it these features");
        }
        words
    }

    /// The numbers of some classes, but for those that are in error.
    fn name_classes(&mut self, classes: &[syntax::Class], named: &mut Named) -> Vec<u32> {
        let mut numbers = Vec::new();
        for written in classes {
            if written.mention.is_none() {
                numbers.push(EDGE);
            } else if let Some(class) = self.class(written) {
                numbers.push(self.name_class(class, written.loc, named));
            }
        }
        numbers
    }

    fn name_class(&mut self, class: Class, loc: Loc, named: &mut Named) -> u32 {
        if let Some(index) = named.classes.iter().position(|known| *known == class) {
            return index as u32 + 1;
        }
        let number = named.classes.len() as u32 + 1;
        match class.symbol {
            Symbol::Token(token) if class.features.is_empty() => {
                named.of_token.entry(token).or_default().push(number);
            }
            _ => {
                for &rule in &self.words_of(&class, &named.by_mother, loc) {
                    named.of_rule.entry(rule).or_default().push(number);
                }
            }
        }
        named.classes.push(class);
        number
    }

    /// Gives each token the class of its first use, and makes a *twin* token for each other class.
    fn sort_words(&mut self, named: &Named) -> WordClasses {
        let mut sets = Interner::default();
        let mut twins = FastMap::default();
        let mut classes = vec![None; self.grammar.tokens.len()];
        classes[TokenId::END.index()] = Some(sets.intern(vec![EDGE]));
        let unnamed = sets.intern(Vec::new());
        for index in 0..self.grammar.rules.len() {
            for position in 0..self.grammar.rules[index].daughters.len() {
                let Daughter { symbol, loc, .. } = self.grammar.rules[index].daughters[position];
                let Symbol::Token(token) = symbol else { continue };
                let mut set = named.of_token.get(&token).cloned().unwrap_or_default();
                if let Some(of_rule) = named.of_rule.get(&RuleId::new(index)) {
                    set.extend_from_slice(of_rule);
                }
                set.dedup();
                let class = sets.intern(set);
                if token == TokenId::END || *classes[token.index()].get_or_insert(class) == class {
                    continue;
                }
                let twin = twins.entry((token, class)).or_insert_with(|| {
                    classes.push(Some(class));
                    self.add_twin(token, loc)
                });
                self.grammar.rules[index].daughters[position].symbol = Symbol::Token(*twin);
            }
        }
        let mut of_token = Vec::new();
        for class in &classes {
            of_token.push(class.unwrap_or(unnamed));
        }
        WordClasses { of_token, sets: sets.values }
    }

    /// Another token for the literal `token`, for its use at `loc`.
    fn add_twin(&mut self, token: TokenId, loc: Loc) -> TokenId {
        let id = TokenId::new(self.grammar.tokens.len());
        let grammar = &mut self.grammar;
        let mut twin = grammar.tokens[token.index()].clone();
        if !matches!(twin.kind, TokenKind::Literal | TokenKind::StandIn) {
            twin.kind = TokenKind::StandIn;
            let name = &twin.name.text;
            self.context
                .diagnostics
                .error(loc, format!("the token `{name}` is used in different classes of words"))
                .help(format!(
                    "only a literal can be in several; name `{name}` itself as the class"
                ));
        }
        grammar.tokens.push(twin);
        if let Some((_, marks)) = grammar.spacing.iter().find(|(other, _)| *other == token) {
            grammar.spacing.push((id, marks.clone()));
        }
        id
    }

    pub(super) fn settle_adjacency(&mut self, declared: &[Arrangement]) {
        if !declared.iter().any(|item| matches!(item, Arrangement::Unspaced(_))) {
            let first = declared.iter().find_map(|item| match item {
                Arrangement::Adjacency { before, .. } => Some(before[0].loc),
                _ => None,
            });
            if let Some(loc) = first {
                let message = "`adjoin` and `never` are for a grammar that is unspaced";
                self.context.diagnostics.error(loc, message).help("declare `unspaced;`");
            }
            return;
        }
        let mut named = Named { by_mother: self.grammar.rules_by_mother(), ..Named::default() };
        let mut constraints = Vec::new();
        // A class is open if the next word may touch it.
        let mut open = Vec::new();
        let mut are_all_open = false;
        for item in declared {
            match item {
                Arrangement::Unspaced(classes) => {
                    are_all_open |= classes.is_empty();
                    open.append(&mut self.name_classes(classes, &mut named));
                }
                Arrangement::Adjacency { is_allowed, before, after } => {
                    let before = self.name_classes(before, &mut named);
                    let after = self.name_classes(after, &mut named);
                    constraints.push(Constraint { is_allowed: *is_allowed, before, after });
                }
                Arrangement::Order(_) => {}
            }
        }
        let WordClasses { of_token: classes, sets } = self.sort_words(&named);
        let mut is_open = Vec::new();
        let mut pairs = Vec::new();
        for first in &sets {
            is_open.push(are_all_open || first.iter().any(|class| open.contains(class)));
            for second in &sets {
                pairs.push(allows(&constraints, first, second));
            }
        }
        // The first pair is of two edges. The empty text has no word to be out of place.
        pairs[0] = true;
        for (token, &class) in classes.iter().enumerate() {
            if is_open[class as usize] {
                self.grammar.spacing.push((TokenId::new(token), [Vec::new(), vec![Layout::Glue]]));
            }
        }
        self.grammar.is_ambiguous = true;
        self.grammar.adjacency = Some(Adjacency { classes, is_open, pairs });
    }
}
