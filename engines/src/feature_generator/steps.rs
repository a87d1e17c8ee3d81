//! The two steps of the search: predicting a pivot for a goal, and connecting a phrase to its goal.
//!
//! Each tries the options of a choice in turn, and stops at the first that unifies. It then saves
//! the choice if that has options left. A function that fails leaves its bindings for `restore` to
//! undo.

use super::agenda::Task;
use super::goal::{Goal, Phrase, Target};
use super::node::Node;
use super::search::{Choice, Search};
use crate::unify::cell::Cell;
use crate::unify::store::Store;
use ambigram_format::features::{Role, sort};
use ambigram_format::index::{Ids, RuleId, TokenId};
use ambigram_format::table::{NONE, U32s};

impl Search<'_> {
    /// Tries the rules for a goal that the choice has left, and says whether one fitted.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn solve(&mut self, index: u32, mut choice: Choice) -> bool {
        let tables = self.grammar.tables;
        let goal = self.goals[index as usize];
        self.restore(&choice);
        // The antecedent of a moved head has been given the node of that head.
        if self.node(goal.node).is_some() {
            return true;
        }
        let mut meaning = None;
        let mut specific = Ids::EMPTY;
        let open = if let Some(rule) = goal.target.forms() {
            tables.forms.at(rule.index())
        } else {
            let column = goal.target.column();
            let Some(category) = tables.layout.category(column) else {
                return self.say_token(goal);
            };
            meaning = self.known_meaning(&goal);
            if let Some(meaning) = meaning {
                if choice.tried == 0 && choice.tried_open == 0 {
                    self.note_attempt(meaning, column, false);
                }
                specific = self.pivots(meaning);
                tables.open_pivots.at(category.index())
            } else {
                tables.rules_of.at(category.index())
            }
        };
        // The two lists are merged, so that rules are tried in the order of the source.
        let rank = |rules: Ids<'_, RuleId>, at: usize| {
            (at < rules.len()).then(|| tables.ranks.at(rules.at(at).index()))
        };
        loop {
            let is_specific = match (rank(specific, choice.tried), rank(open, choice.tried_open)) {
                (None, None) => return false,
                (first, second) => first.unwrap_or(NONE) <= second.unwrap_or(NONE),
            };
            let (rules, tried) = if is_specific {
                (specific, &mut choice.tried)
            } else {
                (open, &mut choice.tried_open)
            };
            let rule = rules.at(*tried);
            *tried += 1;
            let fits = match meaning {
                Some(meaning) => {
                    let is_specific = is_specific || tables.has_resolved_meaning(rule);
                    self.try_pivot(index, rule, meaning, is_specific)
                }
                None => self.try_top_down(index, rule),
            };
            if fits {
                if choice.tried < specific.len() || choice.tried_open < open.len() {
                    self.choices.push(choice);
                }
                return true;
            }
            self.restore(&choice);
        }
    }

    /// Says a goal that has no meaning to go by.
    #[cfg_attr(not(debug_assertions), inline)]
    fn try_top_down(&mut self, index: u32, rule: RuleId) -> bool {
        let goal = self.goals[index as usize];
        self.store.start_rule();
        self.store.unify_item(self.grammar.tables.items(rule).end, goal.term)
            && self.expand(index, rule, None, goal.node)
    }

    /// Starts a phrase for the goal with this `index` by a rule that gives its `meaning`.
    #[cfg_attr(not(debug_assertions), inline)]
    fn try_pivot(&mut self, index: u32, rule: RuleId, meaning: Cell, is_specific: bool) -> bool {
        let tables = self.grammar.tables;
        let item = tables.items(rule).end;
        let category = tables.mother(rule);
        let Some(ways) = self.ways(index, category) else { return false };
        self.store.start_rule();
        let Some(term) = self.store.build_item(item) else { return false };
        if !self.store.unify(term.meaning(), meaning) || !self.is_linked(index, term, ways) {
            return false;
        }
        let node = self.store.fresh();
        self.add_phrase(Phrase {
            goal: index,
            category,
            term,
            node,
            rule,
            head: NONE,
            is_specific,
        });
        if tables.has_role(item, Role::Forms) {
            // By the end, the features of the word will have ruled out most of its forms.
            let target = Target::of_forms(rule);
            let task = self.add_goal(Goal { target, term, node, parent: NONE, is_free: true });
            self.agenda.push_last(task);
            return true;
        }
        self.expand(index, rule, None, node)
    }

    #[cfg_attr(not(debug_assertions), inline)]
    fn add_phrase(&mut self, phrase: Phrase) {
        self.phrases.push(phrase);
        self.agenda.push_now(Task::Connect(self.phrases.len() as u32 - 1));
    }

    /// Tries the options for a phrase that the choice has left, and says whether one fitted. The
    /// first option is that the phrase is its goal. The others make it the head of a rule.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn connect(&mut self, index: u32, mut choice: Choice) -> bool {
        let tables = self.grammar.tables;
        let phrase = self.phrases[index as usize];
        let goal = self.goals[phrase.goal as usize];
        let column = goal.target.column();
        let chains = tables.chains.at(phrase.category.index());
        let options = 1 + chains.len();
        self.restore(&choice);
        while choice.tried < options {
            let chain = choice.tried.checked_sub(1);
            choice.tried += 1;
            let fits = match chain {
                None if column != tables.layout.column(phrase.category) => continue,
                None => {
                    self.store.unify(goal.term, phrase.term)
                        && self.store.unify(goal.node, phrase.node)
                }
                Some(chain) => {
                    let item = chains.at(chain) as usize;
                    let mother = tables.mother(tables.rules.at(item));
                    let Some(ways) = self.ways(phrase.goal, mother) else { continue };
                    self.try_chain(index, item, ways)
                }
            };
            if fits {
                if chain.is_none() && phrase.is_specific {
                    self.note_attempt(self.store.resolve(goal.term.meaning()), column, true);
                }
                if choice.tried < options {
                    self.choices.push(choice);
                }
                return true;
            }
            self.restore(&choice);
        }
        false
    }

    /// Makes a phrase the head at `item`. The mother can be under the goal in these `ways`.
    #[cfg_attr(not(debug_assertions), inline)]
    fn try_chain(&mut self, index: u32, item: usize, ways: U32s<'_>) -> bool {
        let tables = self.grammar.tables;
        let head = self.phrases[index as usize];
        let rule = tables.rules.at(item);
        self.store.start_rule();
        if !self.store.unify_item(item, head.term) {
            return false;
        }
        let mother = tables.items(rule).end;
        if tables.has_role(mother, Role::Moves) {
            // The head's node travels in a slot to the antecedent, where its words are printed.
            self.store.variables[tables.voices.at(mother) as usize] = head.node;
        }
        let Some(term) = self.store.build_item(mother) else { return false };
        if !self.is_linked(head.goal, term, ways) {
            return false;
        }
        let node = self.store.fresh();
        self.add_phrase(Phrase {
            category: tables.mother(rule),
            term,
            node,
            rule,
            head: index,
            ..head
        });
        self.expand(head.goal, rule, Some(head.node), node)
    }

    /// Makes the node of the current rule and binds `variable` to it. The daughters become goals,
    /// but for a `head` that is built already.
    #[cfg_attr(not(debug_assertions), inline)]
    fn expand(&mut self, parent: u32, rule: RuleId, head: Option<Cell>, variable: Cell) -> bool {
        let tables = self.grammar.tables;
        let items = tables.items(rule);
        let is_top_down = self.known_meaning(&self.goals[parent as usize]).is_none();
        self.recent.note(rule);
        let whole = Node::of_rule(&mut self.store, rule, items.len());
        // From the right, so that the leftmost ends on top of its stack.
        for item in items.clone().rev() {
            let node = whole.daughter(item - items.start);
            if let Some(head) = head.filter(|_| tables.has_role(item, Role::Head)) {
                self.store.heap[node.number()] = head;
            } else if self.store.has_template(item) {
                let Some(term) = self.store.build_item(item) else { return false };
                let target = Target::of_column(tables.columns.at(item));
                let is_free = is_top_down
                    || self.goals[parent as usize].is_free
                    || tables.has_role(item, Role::Free);
                self.schedule(Goal { target, term, node, parent, is_free }, item, is_top_down);
            }
        }
        self.store.unify(variable, whole.constant())
    }

    /// Puts the goal for the daughter at `item` on the stack that suits it.
    #[inline(always)]
    fn schedule(&mut self, goal: Goal, item: usize, is_top_down: bool) {
        let tables = self.grammar.tables;
        let task = self.add_goal(goal);
        if tables.has_role(item, Role::Antecedent) {
            // It shares its node with the moved head, which is to be built first.
            let voice = &mut self.store.variables[tables.voices.at(item) as usize];
            match *voice {
                Cell::UNSET => *voice = goal.node,
                known => self.store.heap[goal.node.number()] = known,
            }
            return self.agenda.push_last(task);
        }
        let meaning = self.meaning_of(&goal);
        // A token is quickly tried. A category is urgent if it may bind what its sisters need.
        let category = tables.layout.category(goal.target.column());
        let is_urgent = category.is_none_or(|category| tables.is(category, sort::SHAPES));
        if is_urgent && !meaning.is_some_and(Cell::is_reference) {
            self.agenda.push_now(task);
        } else if meaning.is_none() && !is_top_down {
            self.agenda.push_last(task);
        } else {
            self.agenda.push_soon(task);
        }
    }

    /// Prints a token's meaning, and checks that it is read back.
    #[cfg_attr(not(debug_assertions), inline)]
    fn say_token(&mut self, goal: Goal) -> bool {
        let column = goal.target.column();
        if self.grammar.class_count(column.0) > 0 {
            return self.say_in_class(goal);
        }
        let meaning = self.store.resolve(goal.term);
        self.note_attempt(meaning, column, false);
        // For a meaning that is left open, the printer takes the token's example.
        let mut text_index = Node::ANY_TEXT;
        if !meaning.is_reference() {
            let Some(term) = self.store.export(meaning, Store::MOST_WORK) else { return false };
            let Some(text) =
                self.grammar.spell(TokenId(column.0), term.view(), None, self.may_respell)
            else {
                return false;
            };
            self.note_attempt(meaning, column, true);
            text_index = self.texts.len();
            self.texts.push(text);
        }
        let node = Node::of_token(&mut self.store, text_index, meaning);
        self.store.unify(goal.node, node.constant())
    }
}
