//! Sorting the words of an unspaced grammar into classes, and finding which may adjoin.
//!
//! A class belongs to a word's use in a rule, and a literal may have uses in several. It then
//! becomes a token for each, so that from here on a token has one class.

use super::checker::Checker;
use super::classes::{Class, has_value};
use crate::read::syntax::{self, Arrangement};
use ambigram_model::grammar::{Adjacency, Layout, RuleId, Symbol, TokenId, TokenKind, value_of};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::{FastMap, Interner};
use ambigram_model::source::Loc;

/// The number of the edge of the text among the classes that are named.
const EDGE: u32 = 0;

/// The classes that declarations name, and those that each word is in.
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
    let mut is_listed = None;
    for constraint in constraints.iter().filter(|constraint| meets(&constraint.before, first)) {
        match (constraint.is_allowed, meets(&constraint.after, second)) {
            (false, true) => return false,
            (false, false) => {}
            (true, is_met) => is_listed = is_listed.max(Some(is_met)),
        }
    }
    is_listed != Some(false)
}

impl Checker<'_> {
    /// The rules of the words of a category.
    fn words_of(&mut self, class: &Class, by_mother: &[Vec<RuleId>], loc: Loc) -> Vec<RuleId> {
        let (mut words, mut classes, mut done) = (Vec::new(), vec![class.clone()], 0);
        while let Some(Class { symbol: Symbol::Category(category), features }) =
            classes.get(done).cloned()
        {
            done += 1;
            'rules: for &id in &by_mother[category.index()] {
                let (rule, mut passed) = (&self.grammar.rules[id.index()], Vec::new());
                for feature in features.iter().filter(|feature| !has_value(&rule.features, feature))
                {
                    let variable =
                        value_of(&rule.features, &feature.0).and_then(|value| value.as_variable());
                    let mut below = rule.daughters.iter().flat_map(|daughter| &daughter.features);
                    match below
                        .find(|own| variable.is_some() && own.value.as_variable() == variable)
                    {
                        Some(own) => passed.push((own.name.text.clone(), feature.1.clone())),
                        None => continue 'rules,
                    }
                }
                match &rule.daughters[..] {
                    [] => {}
                    [word] if word.symbol.category().is_none() => words.push(id),
                    [only] => {
                        let inner = Class { symbol: only.symbol, features: passed };
                        classes.extend((!classes.contains(&inner)).then_some(inner));
                    }
                    _ => {
                        let (name, shown) = (self.show_class(class), self.grammar.show_rule(rule));
                        self.context
                            .diagnostics
                            .error(loc, format!("`{name}` is no class of words: `{shown}` has several"))
                            .help("name a category whose rules each have one token, or one such category");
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

    /// The numbers of some classes.
    fn name_classes(&mut self, written: &[syntax::Class], named: &mut Named) -> Vec<u32> {
        let mut number = |written: &syntax::Class| {
            if written.mention.is_none() {
                return Some(EDGE);
            }
            let class = self.class(written)?;
            if let Some(index) = named.classes.iter().position(|known| *known == class) {
                return Some(index as u32 + 1);
            }
            let number = named.classes.len() as u32 + 1;
            match class.symbol {
                Symbol::Token(token) if class.features.is_empty() => {
                    named.of_token.entry(token).or_default().push(number)
                }
                _ => {
                    for rule in self.words_of(&class, &named.by_mother, written.loc) {
                        named.of_rule.entry(rule).or_default().push(number);
                    }
                }
            }
            named.classes.push(class);
            Some(number)
        };
        written.iter().filter_map(&mut number).collect_vec()
    }

    /// Gives each token a class, which is a set of those that are named, and gives those sets.
    fn sort_words(&mut self, named: &Named) -> (Vec<u32>, Vec<Vec<u32>>) {
        let (mut sets, mut twins) = (Interner::default(), FastMap::default());
        let mut classes = vec![None; self.grammar.tokens.len()];
        classes[TokenId::END.index()] = Some(sets.intern(vec![EDGE]));
        let plain = sets.intern(Vec::new());
        for index in 0..self.grammar.rules.len() {
            for position in 0..self.grammar.rules[index].daughters.len() {
                let daughter = &self.grammar.rules[index].daughters[position];
                let (Symbol::Token(token), loc) = (daughter.symbol, daughter.loc) else { continue };
                let sources = [named.of_token.get(&token), named.of_rule.get(&RuleId::new(index))];
                let mut set = sources.into_iter().flatten().flatten().copied().collect_vec();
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
        (classes.into_iter().map(|class| class.unwrap_or(plain)).collect_vec(), sets.values)
    }

    /// Another token for the literal `token`, for its use at `loc`.
    fn add_twin(&mut self, token: TokenId, loc: Loc) -> TokenId {
        let (id, grammar) = (TokenId::new(self.grammar.tokens.len()), &mut self.grammar);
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
        let spacing = grammar.spacing.iter().find(|spacing| spacing.0 == token);
        grammar.spacing.extend(spacing.map(|spacing| (id, spacing.1.clone())));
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
        let (of_token, of_rule) = Default::default();
        let by_mother = self.grammar.rules_by_mother();
        let mut named = Named { classes: Vec::new(), by_mother, of_token, of_rule };
        let (mut constraints, mut open, mut are_all_open) = (Vec::new(), Vec::new(), false);
        for item in declared {
            match item {
                Arrangement::Unspaced(classes) => {
                    are_all_open |= classes.is_empty();
                    open.extend(self.name_classes(classes, &mut named));
                }
                &Arrangement::Adjacency { is_allowed, ref before, ref after } => {
                    let [before, after] =
                        [before, after].map(|side| self.name_classes(side, &mut named));
                    constraints.push(Constraint { is_allowed, before, after });
                }
                Arrangement::Order(_) => {}
            }
        }
        let (classes, sets) = self.sort_words(&named);
        let is_open = |set: &Vec<u32>| are_all_open || set.iter().any(|class| open.contains(class));
        let is_open = sets.iter().map(is_open).collect_vec();
        let row =
            |first| sets.iter().map(|second| allows(&constraints, first, second)).collect_vec();
        let mut pairs = sets.iter().flat_map(|first| row(first)).collect_vec();
        // The empty text has no word to be out of place.
        pairs[0] = true;
        for (token, _) in classes.iter().enumerate().filter(|token| is_open[*token.1 as usize]) {
            self.grammar.spacing.push((TokenId::new(token), [Vec::new(), vec![Layout::Glue]]));
        }
        self.grammar.is_ambiguous = true;
        self.grammar.adjacency = Some(Adjacency { classes, is_open, pairs });
    }
}
