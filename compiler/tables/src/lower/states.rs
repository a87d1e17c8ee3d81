//! Turning what precedence decides in the states of an LR automaton back into rules.
//!
//! The context of a variant is the state in which the parser starts to read it, and from there each
//! of its rules takes one way through the automaton. A rule is dropped if it needs a shift that has
//! lost. It gets a `!token` for each token before which its reduction has lost. The variants then
//! derive just the trees that yacc's parser builds, so the generator, the listings and all engines
//! follow the decisions without knowing of them. Most variants come out alike, and are merged.

use super::splitter::{self, ANYWHERE, Forms, Pass, UNCHANGED, Variants};
use crate::automaton::{Automaton, StateId};
use crate::levels::Decisions;
use ambigram_model::grammar::{CategoryId, Grammar, Rule, RuleId, Symbol, TokenId};
use ambigram_model::sets::{self, BitSet, FastSet, Interner, empty_lists, sort_unique};

struct StatePass<'a> {
    grammar: &'a Grammar,
    /// The grammar of the automaton, and for each rule of `grammar` the one that it is there.
    parsed: &'a Grammar,
    counterparts: Vec<RuleId>,
    automaton: &'a Automaton,
    decisions: &'a Decisions,
    reach: Reach,
    /// The sets of tokens that a rule may not end before, by their tags.
    tags: Interner<Vec<TokenId>>,
    /// Room for the variants of one form's daughters.
    daughters: Vec<u32>,
}

/// Where the state can matter. Without this, a long list of keywords would be copied for each of
/// the many states that expect a name.
struct Reach {
    /// The categories that use, at any depth, one with a decision in a rule.
    above: BitSet,
    /// The other categories with such a rule, each with a state from which it meets the decision.
    direct: FastSet<(CategoryId, StateId)>,
}

/// The states from which so many `steps` lead to `state`.
fn states_before(predecessors: &[Vec<u32>], state: StateId, steps: usize) -> Vec<u32> {
    let mut states = vec![state.0];
    for _ in 0..steps {
        for later in std::mem::take(&mut states) {
            states.extend_from_slice(&predecessors[later as usize]);
        }
        sort_unique(&mut states);
    }
    states
}

impl Reach {
    fn new(grammar: &Grammar, automaton: &Automaton, decisions: &Decisions) -> Self {
        let mut losers = Vec::new();
        let mut has_decision = BitSet::new(grammar.categories.len());
        let mut predecessors = empty_lists(automaton.states.len());
        for state in automaton.state_ids() {
            losers.push(decisions.losers(grammar, automaton, state));
            for item in &losers[state.index()] {
                has_decision.insert(grammar.rule(item.rule).mother.index());
            }
            for transition in &automaton.state(state).transitions {
                predecessors[transition.target.index()].push(state.0);
            }
        }
        let mut users = empty_lists(grammar.categories.len());
        let mut nearest_users = Vec::new();
        for rule in &grammar.rules {
            for used in rule.categories() {
                users[used.index()].push(rule.mother.0);
                if has_decision.contains(used.index()) {
                    nearest_users.push(rule.mother.index());
                }
            }
        }
        let above = sets::reachable(&users, nearest_users);

        let mut direct = FastSet::default();
        for state in automaton.state_ids() {
            let mut done = Interner::default();
            for item in &losers[state.index()] {
                let category = grammar.rule(item.rule).mother;
                if above.contains(category.index()) {
                    continue;
                }
                // The rules of one category that have read as much have started in the same states.
                let known = done.len();
                if done.intern(vec![category.0, item.dot as u32]) as usize == known {
                    for origin in states_before(&predecessors, state, item.dot) {
                        direct.insert((category, StateId(origin)));
                    }
                }
            }
        }
        Self { above, direct }
    }

    /// The context of a category that starts in `state`: one more than its number, if that matters.
    fn context(&self, category: CategoryId, state: StateId) -> u32 {
        let matters =
            self.above.contains(category.index()) || self.direct.contains(&(category, state));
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
    let mut pass = StatePass {
        grammar,
        parsed,
        counterparts: counterparts(grammar, parsed),
        automaton,
        decisions,
        reach: Reach::new(parsed, automaton, decisions),
        tags: Interner::default(),
        daughters: Vec::new(),
    };
    pass.tags.intern(Vec::new());
    splitter::split(grammar, &mut pass).expect("this pass has no limit")
}

/// Pairs the rules of the two grammars, by going down both from their public categories.
fn counterparts(grammar: &Grammar, parsed: &Grammar) -> Vec<RuleId> {
    let own_rules = grammar.rules_by_mother();
    let their_rules = parsed.rules_by_mother();
    let mut counterparts = vec![RuleId(0); grammar.rules.len()];
    let mut seen = BitSet::new(grammar.categories.len());
    let mut open = Vec::new();
    for entry in 0..grammar.entries.len() {
        open.push((grammar.entries[entry].category, parsed.entries[entry].category));
    }
    while let Some((own, theirs)) = open.pop() {
        if !seen.insert(own.index()) {
            continue;
        }
        let own_rules = &own_rules[own.index()];
        let their_rules = &their_rules[theirs.index()];
        for (index, &id) in own_rules.iter().enumerate() {
            let rule = grammar.rule(id);
            let counterpart = if own_rules.len() == their_rules.len() {
                their_rules[index]
            } else {
                // An ambiguous grammar keeps one of the rules that sharing has made the same.
                let names = daughter_names(grammar, id);
                let is_alike = |other: &&RuleId| daughter_names(parsed, **other) == names;
                *their_rules.iter().find(is_alike).expect("sharing drops only a copy")
            };
            counterparts[id.index()] = counterpart;
            for (position, theirs) in parsed.rule(counterpart).daughters.iter().enumerate() {
                if let Symbol::Category(own) = rule.daughters[position].symbol
                    && let Symbol::Category(theirs) = theirs.symbol
                {
                    open.push((own, theirs));
                }
            }
        }
    }
    counterparts
}

fn daughter_names(grammar: &Grammar, rule: RuleId) -> Vec<String> {
    let mut names = Vec::new();
    for daughter in &grammar.rule(rule).daughters {
        names.push(grammar.show(daughter.symbol));
    }
    names
}

impl Pass for StatePass<'_> {
    fn start(&mut self, entry: usize) -> u32 {
        self.reach.context(self.parsed.entries[entry].category, StateId::new(entry))
    }

    /// Each variant is a transition of the automaton, which has kept within its own budget.
    fn most_variants(&self, _categories: usize) -> usize {
        usize::MAX
    }

    fn add_forms(&mut self, id: RuleId, context: u32, variants: &mut Variants, forms: &mut Forms) {
        let rule = self.grammar.rule(id);
        self.daughters.clear();
        if context == ANYWHERE {
            return forms.add_unchanged(id, rule, variants);
        }
        let counterpart = self.counterparts[id.index()];
        let mut state = StateId(context - 1);
        for position in 0..rule.daughters.len() {
            let symbol = self.parsed.rule(counterpart).daughters[position].symbol;
            match (rule.daughters[position].symbol, symbol) {
                (Symbol::Category(own), Symbol::Category(theirs)) => {
                    self.daughters.push(variants.of(own, self.reach.context(theirs, state)));
                }
                (Symbol::Token(token), _) if self.decisions.forbids_shift(state, token) => return,
                _ => {}
            }
            state = self
                .automaton
                .state(state)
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
        rule.not_before.extend_from_slice(&self.tags.values[tag as usize]);
    }
}
