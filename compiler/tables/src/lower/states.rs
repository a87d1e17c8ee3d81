//! Turning what precedence decides in the states of an LR automaton back into rules.
//!
//! The context of a variant is the state in which the parser starts to read it, and from there each
//! of its rules takes one way through the automaton. A rule is dropped if it needs a shift that has
//! lost. It gets a `!token` for each token before which its reduction has lost. The variants then
//! derive just the trees that yacc's parser builds, so the generator, the listings and all engines
//! follow the decisions without knowing of them. Most variants come out alike, and are merged.

use super::splitter::{self, ANYWHERE, Forms, Pass, UNCHANGED, Variants};
use crate::tables::lr::decisions::Decisions;
use crate::tables::lr::{Automaton, Item, StateId};
use ambigram_model::grammar::{CategoryId, Grammar, Rule, RuleId, Symbol, TokenId};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::MergeSort;
use ambigram_model::sets::{self, BitSet, FastMap, Interner};

struct Follower<'a> {
    grammar: &'a Grammar,
    /// The grammar of the automaton, and for each rule of `grammar` the one that it is there.
    parsed: &'a Grammar,
    counterparts: Vec<RuleId>,
    automaton: &'a Automaton,
    decisions: &'a Decisions,
    reach: Reach,
    /// The sets of tokens that a rule may not end before, by their tags.
    tags: Interner<Vec<TokenId>>,
    daughters: Vec<u32>,
}

/// Where the state can matter. Without this, a long list of keywords would be copied for each of
/// the many states that expect a name.
struct Reach {
    /// The categories that use, at any depth, one with a decision in a rule.
    above: BitSet,
    /// The other categories with such a rule, each with a state from which it meets the decision.
    direct: FastMap<(CategoryId, StateId), ()>,
}

impl Reach {
    fn new(grammar: &Grammar, automaton: &Automaton, decisions: &Decisions) -> Self {
        let mut places = Interner::default();
        for (state, Item { rule, dot }) in decisions.losers(grammar, automaton) {
            places.intern((grammar.rules[rule.index()].mother, state, dot));
        }
        let mut users = vec![Vec::new(); grammar.categories.len()];
        for (user, used) in (0..).zip(grammar.uses_graph()) {
            used.into_iter().for_each(|category| users[category as usize].push(user));
        }
        let nearest = places.values.iter().flat_map(|place| &users[place.0.index()]);
        let above = sets::reachable(&users, nearest.map(|&user| user as usize));

        let mut direct = FastMap::default();
        let mut before = vec![Vec::new(); automaton.states.len()];
        for (index, state) in automaton.states.iter().enumerate() {
            for (_, target) in &state.transitions {
                before[target.index()].push(StateId::new(index));
            }
        }
        for (category, state, dot) in places.values {
            if above.contains(category.index()) {
                continue;
            }
            let mut origins = vec![state];
            for _ in 0..dot {
                origins =
                    origins.iter().flat_map(|own| &before[own.index()]).copied().collect_vec();
                origins.merge_sort();
                origins.dedup();
            }
            direct.extend(origins.into_iter().map(|origin| ((category, origin), ())));
        }
        Self { above, direct }
    }

    fn context(&self, category: CategoryId, state: StateId) -> u32 {
        let matters =
            self.above.contains(category.index()) || self.direct.contains_key(&(category, state));
        if matters { state.0 + 1 } else { ANYWHERE }
    }
}

/// The trees of `grammar` that keep to the `decisions` in the automaton of `parsed`. The two
/// grammars are the same, but that layout may keep apart in `grammar` helpers that `parsed` shares.
pub(crate) fn follow_decisions(
    grammar: &Grammar,
    parsed: &Grammar,
    automaton: &Automaton,
    decisions: &Decisions,
) -> Grammar {
    let mut follower = Follower {
        grammar,
        parsed,
        counterparts: counterparts(grammar, parsed),
        automaton,
        decisions,
        reach: Reach::new(parsed, automaton, decisions),
        tags: Interner::default(),
        daughters: Vec::new(),
    };
    follower.tags.intern(Vec::new());
    splitter::split(grammar, &mut follower).expect("this pass has no limit")
}

/// Pairs the rules of the two grammars, by going down both from their public categories.
fn counterparts(grammar: &Grammar, parsed: &Grammar) -> Vec<RuleId> {
    let own_rules = grammar.rules_by_mother();
    let their_rules = parsed.rules_by_mother();
    let mut counterparts = vec![RuleId(0); grammar.rules.len()];
    let mut seen = BitSet::new(grammar.categories.len());
    let entries = grammar.entries.iter().zip(&parsed.entries);
    let mut open = entries.map(|(own, theirs)| (own.category, theirs.category)).collect_vec();
    while let Some((own, theirs)) = open.pop() {
        if !seen.insert(own.index()) {
            continue;
        }
        let own_rules = &own_rules[own.index()];
        let their_rules = &their_rules[theirs.index()];
        for (index, id) in own_rules.iter().enumerate() {
            let rule = &grammar.rules[id.index()];
            // An ambiguous grammar keeps one of the rules that sharing has made the same.
            let is_alike = |other: &&RuleId| {
                let names = parsed.rules[other.index()].symbols().map(|own| parsed.show(own));
                rule.symbols().map(|own| grammar.show(own)).eq(names)
            };
            let counterpart = match own_rules.len() == their_rules.len() {
                true => their_rules[index],
                false => *their_rules.iter().find(is_alike).expect("sharing drops only a copy"),
            };
            counterparts[id.index()] = counterpart;
            let pairs = rule.symbols().zip(parsed.rules[counterpart.index()].symbols());
            open.extend(pairs.filter_map(|(own, theirs)| own.category().zip(theirs.category())));
        }
    }
    counterparts
}

impl Pass for Follower<'_> {
    fn start(&mut self, entry: usize) -> u32 {
        self.reach.context(self.parsed.entries[entry].category, StateId::new(entry))
    }

    /// Each variant is a transition of the automaton, which has kept within its own budget.
    fn most_variants(&self, _categories: usize) -> usize {
        usize::MAX
    }

    fn add_forms(&mut self, id: RuleId, context: u32, variants: &mut Variants, forms: &mut Forms) {
        let rule = &self.grammar.rules[id.index()];
        self.daughters.clear();
        if context == ANYWHERE {
            let categories = rule.symbols().filter_map(Symbol::category);
            self.daughters.extend(categories.map(|category| variants.of(category, ANYWHERE)));
            return forms.add(id, UNCHANGED, &self.daughters);
        }
        let counterpart = self.counterparts[id.index()];
        let mut state = StateId(context - 1);
        for position in 0..rule.daughters.len() {
            let symbol = self.parsed.rules[counterpart.index()].daughters[position].symbol;
            match (rule.daughters[position].symbol, symbol) {
                (Symbol::Category(own), Symbol::Category(theirs)) => {
                    self.daughters.push(variants.of(own, self.reach.context(theirs, state)));
                }
                (Symbol::Token(token), _) if self.decisions.forbids_shift(state, token) => return,
                _ => {}
            }
            state = self.automaton.states[state.index()]
                .goto(self.parsed.column(symbol))
                .expect("a state that expects a category has a way for each of its rules");
        }
        let tag = match self.decisions.lost_lookaheads(state, counterpart) {
            [] => UNCHANGED,
            tokens => self.tags.intern(tokens.to_vec()),
        };
        forms.add(id, tag, &self.daughters);
    }

    fn edit(&self, rule: &mut Rule, tag: u32) {
        rule.not_before.extend(&self.tags.values[tag as usize]);
    }
}
