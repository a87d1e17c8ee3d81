//! The search: predict a pivot by the goal's meaning, then connect it to the goal through head rules.
//!
//! It goes depth first, with its goals, tasks and choices on the heap. As in the paper, the head
//! link table prunes each step, a daughter waits until its meaning is known, and a moved head is
//! built before its gap. Beyond that, a daughter that can only bind constants waits until the whole
//! chain of heads is built, and the form of a word is chosen last. A goal or phrase that repeats one
//! above it is dropped, since it could only add words and no meaning.

use super::merging::States;
use crate::unify::cell::{ATOM, Cell, RAW, REFERENCE, STRUCTURE};
use crate::unify::store::{Mark, Store};
use crate::unify::{Grammar, Recent};
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::features::{Role, sort};
use ambigram_format::hash::Map;
use ambigram_format::index::{CategoryId, Column, Ids, RuleId, TokenId};
use ambigram_format::table::{NONE, U32s};
use ambigram_runtime::error::GenerateError;
use ambigram_runtime::generate::{Generator, Style, Tables};
use ambigram_terms::term::{Term, TermRef};

/// A node of the derivation is a rule or a token's text, then its daughters or the token's meaning.
/// A term refers to one as a constant from here on, so that unification never looks inside.
const NODE: usize = 1 << 28;

/// Something to say.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    /// A column, or with [`FORMS`] the rule among whose forms one is to be chosen.
    pub column: Column,
    pub term: Cell,
    /// The variable that gets its node.
    node: Cell,
    parent: u32,
    /// Whether any meaning will do, because the rules above drop it.
    is_free: bool,
}

const FORMS: u32 = 1 << 31;

/// A phrase on its way up to a goal.
#[derive(Clone, Copy)]
struct Phrase {
    goal: u32,
    category: CategoryId,
    term: Cell,
    node: Cell,
    rule: RuleId,
    /// The phrase that is its head, if that is one of the same goal.
    head: u32,
    /// Whether its pivot was found by the goal's meaning.
    is_specific: bool,
}

#[derive(Clone, Copy)]
enum Task {
    Solve(u32),
    Connect(u32),
}

/// Lists of tasks. They share tails, so a choice saves them by value.
#[derive(Clone, Copy)]
struct Lists {
    now: u32,
    /// Goals that wait for their meanings or for the chain of heads.
    soon: u32,
    /// Goals without a meaning.
    last: u32,
}

/// A task with the options from `cursor` on still to try, and the state in which to try them.
#[derive(Clone, Copy)]
struct Choice {
    task: Task,
    cursor: (usize, usize),
    lists: Lists,
    mark: Mark,
    sizes: [u32; 4],
}

pub(super) enum Outcome {
    Derivation,
    Exhausted,
    OutOfBudget,
}

/// What has become of the goals for one part of the meaning.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    pub column: Column,
    pub was_said: bool,
}

pub(super) struct Search<'t> {
    pub grammar: &'t Grammar<'t>,
    pub store: Store<'t>,
    pub entry: usize,
    /// The meaning to say, and the variable that gets the derivation.
    pub meaning: Cell,
    pub root: Cell,
    pub texts: Vec<String>,
    pub attempts: Map<u32, Attempt>,
    pub recent: Recent,
    pub generator: Generator<'t>,
    pub style: Style,
    /// Whether numbers are tried in other spellings than their usual one.
    pub may_respell: bool,
    /// The states met so far, while states are merged.
    pub states: Option<States>,
    /// The latest two words that could not adjoin.
    pub clash: Option<GenerateError>,
    /// While a derivation is printed, its nodes whose brackets are left out.
    pub omitted: Vec<usize>,
    pub goals: Vec<Goal>,
    phrases: Vec<Phrase>,
    tasks: Vec<(Task, u32)>,
    lists: Lists,
    choices: Vec<Choice>,
    is_started: bool,
}

impl<'t> Search<'t> {
    pub fn new(
        grammar: &'t Grammar<'t>,
        spacing: &'t Tables<'t>,
        entry: usize,
        meaning: TermRef<'_>,
        style: Style,
    ) -> Result<Self, GenerateError> {
        let (mut store, category) = (Store::new(grammar.tables), grammar.rules.entries.at(entry));
        let (meaning, is_ground) = store.import(meaning);
        store.ground = if is_ground { store.heap.len() } else { 0 };
        let (start, root) = (store.build(grammar.tables.entries.at(entry)), store.fresh());
        let mut search = Self {
            grammar,
            store,
            entry,
            meaning,
            root,
            texts: Vec::new(),
            attempts: Map::with_capacity(16),
            recent: Recent::default(),
            generator: Generator { lexer: grammar.lexer, tables: spacing },
            style,
            may_respell: false,
            states: None,
            clash: None,
            omitted: Vec::new(),
            goals: Vec::with_capacity(32),
            phrases: Vec::with_capacity(64),
            tasks: Vec::with_capacity(128),
            lists: Lists { now: NONE, soon: NONE, last: NONE },
            choices: Vec::with_capacity(64),
            is_started: false,
        };
        search.check_symbols()?;
        let fits = |start: &Cell| match grammar.has_meaning(entry) {
            true => search.store.unify(start.part(0), meaning),
            false => meaning == Cell::new(ATOM, grammar.tables.unit as usize),
        };
        let term = start.filter(fits).ok_or_else(|| search.blame())?;
        search.goals.push(Goal {
            column: grammar.tables.layout.column(category),
            term,
            node: root,
            parent: NONE,
            is_free: !grammar.has_meaning(entry),
        });
        search.lists.now = search.push(Task::Solve(0), NONE);
        Ok(search)
    }

    /// A new search for the same `meaning` that respells numbers.
    #[cold]
    pub fn respelling(&self, meaning: &Term) -> Option<Self> {
        let Self { grammar, generator, entry, style, .. } = *self;
        let mut again = Self::new(grammar, generator.tables, entry, meaning.view(), style).ok()?;
        again.may_respell = true;
        Some(again)
    }

    /// The address of the node that a variable has got, if it has one.
    pub fn node(&self, variable: Cell) -> Option<usize> {
        Some(self.store.resolve(variable))
            .filter(|node| node.tag() == ATOM)?
            .number()
            .checked_sub(NODE)
    }

    #[inline(always)]
    fn push(&mut self, task: Task, next: u32) -> u32 {
        self.tasks.push((task, next));
        self.tasks.len() as u32 - 1
    }

    /// The meaning of a goal as it now is, unless its category has none.
    #[inline(always)]
    fn meaning_of(&self, goal: &Goal) -> Option<Cell> {
        match self.grammar.tables.layout.category(goal.column) {
            None => Some(self.store.resolve(goal.term)),
            Some(category) => (goal.column.0 < FORMS
                && self.grammar.tables.is(category, sort::MEANS))
            .then(|| self.store.resolve(goal.term.part(0))),
        }
    }

    /// Takes the next task off the lists.
    fn next_task(&mut self) -> Option<Task> {
        if let Some(&(task, rest)) = self.tasks.get(self.lists.now as usize) {
            self.lists.now = rest;
            return Some(task);
        }
        let (mut at, mut passed) = (self.lists.soon, 0);
        while let Some(&(Task::Solve(goal), rest)) = self.tasks.get(at as usize) {
            if self
                .meaning_of(&self.goals[goal as usize])
                .is_none_or(|meaning| meaning.tag() != REFERENCE)
            {
                // The goals that were passed over go before the rest again.
                let (mut skipped, mut soon) =
                    (core::mem::replace(&mut self.lists.soon, rest), rest);
                for _ in 0..passed {
                    let task;
                    (task, skipped) = self.tasks[skipped as usize];
                    soon = self.push(task, soon);
                }
                (self.lists.soon, self.store.work) = (soon, self.store.work + passed);
                return Some(Task::Solve(goal));
            }
            (at, passed) = (rest, passed + 1);
        }
        let list =
            if self.lists.soon == NONE { &mut self.lists.last } else { &mut self.lists.soon };
        let &(task, rest) = self.tasks.get(*list as usize)?;
        *list = rest;
        // Nothing will tell its meaning now, so it may say nothing.
        if let Task::Solve(goal) = task
            && let goal @ Goal { is_free: false, .. } = self.goals[goal as usize]
            && let Some(unknown) =
                self.meaning_of(&goal).filter(|meaning| meaning.tag() == REFERENCE)
        {
            self.store.set(unknown, Cell::new(ATOM, self.grammar.tables.unit as usize));
        }
        Some(task)
    }

    /// Goes on to the next derivation.
    pub fn run(&mut self, budget: usize) -> Outcome {
        let mut must_go_back = core::mem::replace(&mut self.is_started, true);
        let may_clash = self.grammar.lexer.adjacency.forbids_any();
        while self.store.work < budget && self.store.heap.len() < NODE / 2 {
            let choice = if must_go_back {
                let Some(choice) = self.choices.pop() else { return Outcome::Exhausted };
                choice
            } else {
                let Some(task) = self.next_task() else { return Outcome::Derivation };
                if self.repeats(task)
                    || (self.states.is_some() && self.is_known_state(task))
                    || (may_clash && self.has_clash())
                {
                    must_go_back = true;
                    continue;
                }
                let sizes =
                    [self.goals.len(), self.phrases.len(), self.tasks.len(), self.texts.len()]
                        .map(|size| size as u32);
                Choice { task, cursor: (0, 0), lists: self.lists, mark: self.store.mark(), sizes }
            };
            must_go_back = !match choice.task {
                Task::Solve(goal) => self.solve(goal, choice),
                Task::Connect(phrase) => self.connect(phrase, choice),
            };
        }
        Outcome::OutOfBudget
    }

    #[inline(always)]
    fn restore(&mut self, choice: &Choice) {
        self.store.undo(choice.mark);
        self.store.work += 4;
        self.lists = choice.lists;
        self.goals.truncate(choice.sizes[0] as usize);
        self.phrases.truncate(choice.sizes[1] as usize);
        self.tasks.truncate(choice.sizes[2] as usize);
        self.texts.truncate(choice.sizes[3] as usize);
    }

    /// Whether only words are left to choose, from `task` on, and were so before.
    #[cold]
    fn is_known_state(&mut self, task: Task) -> bool {
        if self.lists.now != NONE || self.lists.soon != NONE {
            return false;
        }
        let (mut goals, mut next) = (Vec::new(), Some((task, self.lists.last)));
        while let Some((task, rest)) = next {
            let Task::Solve(goal) = task else { return false };
            let goal = self.goals[goal as usize];
            goals.push((goal.column, goal.term, goal.node));
            next = self.tasks.get(rest as usize).copied();
        }
        let state = self.state(&goals);
        self.states.as_mut().is_some_and(|states| !states.insert(state))
    }

    /// Whether a task is one above it over again.
    fn repeats(&mut self, task: Task) -> bool {
        match task {
            Task::Solve(goal) => {
                let goal = self.goals[goal as usize];
                let known = |goal: &Goal, search: &Self| {
                    search.meaning_of(goal).filter(|meaning| meaning.tag() != REFERENCE)
                };
                let (mut above, meaning) = (goal.parent, known(&goal, self));
                while let Some(&other) =
                    self.goals.get(above as usize).filter(|other| known(other, self) == meaning)
                {
                    if other.column == goal.column && self.store.are_variants(other.term, goal.term)
                    {
                        return true;
                    }
                    (above, self.store.work) = (other.parent, self.store.work + 1);
                }
            }
            Task::Connect(phrase) => {
                let phrase = self.phrases[phrase as usize];
                let mut below = phrase.head;
                while let Some(&other) = self.phrases.get(below as usize) {
                    // A copy of the head's rule could have said it with no brackets.
                    let twins = || self.grammar.tables.twins.at(other.rule.index()).iter();
                    if (other.category == phrase.category
                        || twins().any(|twin| twin == phrase.category.0))
                        && self.store.are_variants(other.term, phrase.term)
                    {
                        return true;
                    }
                    (below, self.store.work) = (other.head, self.store.work + 1);
                }
            }
        }
        false
    }

    fn attempt(&mut self, meaning: Cell, column: Column, was_said: bool) {
        if meaning.tag() != REFERENCE
            && self.attempts.add(meaning.0, Attempt { column, was_said }).is_some_and(|known| {
                !known.was_said && (was_said || self.grammar.tables.layout.is_token(column))
            })
        {
            self.attempts.set(meaning.0, Attempt { column, was_said });
        }
    }

    /// Tries the pivots of a goal from the choice's cursor on, and says whether one fitted.
    fn solve(&mut self, index: u32, mut choice: Choice) -> bool {
        let (tables, goal) = (self.grammar.tables, self.goals[index as usize]);
        self.restore(&choice);
        if self.node(goal.node).is_some() {
            return true;
        } else if tables.layout.is_token(goal.column) {
            return self.say_token(goal);
        }
        let meaning = self.meaning_of(&goal).filter(|meaning| meaning.tag() != REFERENCE);
        let category = tables.layout.known_category(goal.column);
        let (specific, open) = match meaning {
            _ if goal.column.0 >= FORMS => {
                (Ids::EMPTY, tables.forms.at((goal.column.0 - FORMS) as usize))
            }
            Some(meaning) => (self.pivots(meaning), tables.open_pivots.at(category.index())),
            None => (Ids::EMPTY, tables.rules_of.at(category.index())),
        };
        meaning
            .into_iter()
            .filter(|_| choice.cursor == (0, 0))
            .for_each(|meaning| self.attempt(meaning, goal.column, false));
        loop {
            let rank = |rules: Ids<'_, RuleId>, at: usize| {
                (at < rules.len()).then(|| tables.ranks.at(rules.at(at).index()))
            };
            let is_specific = match (rank(specific, choice.cursor.0), rank(open, choice.cursor.1)) {
                (None, None) => return false,
                (first, second) => first.unwrap_or(NONE) <= second.unwrap_or(NONE),
            };
            let (rules, cursor) = if is_specific {
                (specific, &mut choice.cursor.0)
            } else {
                (open, &mut choice.cursor.1)
            };
            let rule = rules.at(*cursor);
            *cursor += 1;
            let fits = match meaning {
                Some(meaning) => {
                    let is_specific = is_specific || tables.has_resolved_meaning(rule);
                    self.try_pivot(index, rule, meaning, is_specific)
                }
                None => self.try_top_down(index, rule),
            };
            if fits {
                self.choices
                    .extend((choice.cursor != (specific.len(), open.len())).then_some(choice));
                return true;
            }
            self.restore(&choice);
        }
    }

    /// Says a goal that has no meaning to go by.
    fn try_top_down(&mut self, index: u32, rule: RuleId) -> bool {
        let goal = self.goals[index as usize];
        self.store.start_rule();
        self.store.unify_item(self.grammar.tables.items(rule).end, goal.term)
            && self.expand(index, rule, None).is_some_and(|node| self.store.unify(goal.node, node))
    }

    fn try_pivot(&mut self, index: u32, rule: RuleId, meaning: Cell, is_specific: bool) -> bool {
        let tables = self.grammar.tables;
        let (item, category) = (tables.items(rule).end, tables.mother(rule));
        let Some(ways) = self.ways(index, category) else { return false };
        self.store.start_rule();
        let Some(term) = self.store.build_item(item) else { return false };
        if !self.store.unify(term.part(0), meaning) || !self.is_linked(index, term, ways) {
            return false;
        }
        let node = self.store.fresh();
        self.rise(Phrase { goal: index, category, term, node, rule, head: NONE, is_specific });
        if tables.has_role(item, Role::Forms) {
            self.goals.push(Goal {
                column: Column(FORMS | rule.0),
                term,
                node,
                parent: NONE,
                is_free: true,
            });
            self.lists.last = self.push(Task::Solve(self.goals.len() as u32 - 1), self.lists.last);
            return true;
        }
        self.expand(index, rule, None).is_some_and(|built| self.store.unify(node, built))
    }

    fn rise(&mut self, phrase: Phrase) {
        self.phrases.push(phrase);
        self.lists.now = self.push(Task::Connect(self.phrases.len() as u32 - 1), self.lists.now);
    }

    /// Tries to make a phrase its goal, and then the head of each rule from the choice's cursor on.
    fn connect(&mut self, index: u32, mut choice: Choice) -> bool {
        let (tables, phrase) = (self.grammar.tables, self.phrases[index as usize]);
        let (goal, chains) =
            (self.goals[phrase.goal as usize], tables.chains.at(phrase.category.index()));
        self.restore(&choice);
        while choice.cursor.0 <= chains.len() {
            choice.cursor.0 += 1;
            let fits = match choice.cursor.0.checked_sub(2) {
                None if goal.column != tables.layout.column(phrase.category) => continue,
                None => {
                    self.store.unify(goal.term, phrase.term)
                        && self.store.unify(goal.node, phrase.node)
                }
                Some(chain) => {
                    let item = chains.at(chain) as usize;
                    let Some(ways) = self.ways(phrase.goal, tables.mother(tables.rules.at(item)))
                    else {
                        continue;
                    };
                    self.try_chain(index, item, ways)
                }
            };
            if fits {
                if choice.cursor.0 == 1 && phrase.is_specific {
                    self.attempt(self.store.resolve(goal.term.part(0)), goal.column, true);
                }
                self.choices.extend((choice.cursor.0 <= chains.len()).then_some(choice));
                return true;
            }
            self.restore(&choice);
        }
        false
    }

    /// Makes a phrase the head at `item`.
    fn try_chain(&mut self, index: u32, item: usize, ways: U32s<'_>) -> bool {
        let (tables, head) = (self.grammar.tables, self.phrases[index as usize]);
        let rule = tables.rules.at(item);
        self.store.start_rule();
        if !self.store.unify_item(item, head.term) {
            return false;
        }
        let mother = tables.items(rule).end;
        if tables.has_role(mother, Role::Moves) {
            self.store.variables[tables.voices.at(mother) as usize] = head.node;
        }
        let Some(term) =
            self.store.build_item(mother).filter(|&term| self.is_linked(head.goal, term, ways))
        else {
            return false;
        };
        let node = self.store.fresh();
        self.rise(Phrase { category: tables.mother(rule), term, node, rule, head: index, ..head });
        self.expand(head.goal, rule, Some(head.node))
            .is_some_and(|built| self.store.unify(node, built))
    }

    /// Makes goals of the daughters of the rule at hand, but for a `head` that is built, and gives its node.
    fn expand(&mut self, parent: u32, rule: RuleId, head: Option<Cell>) -> Option<Cell> {
        let tables = self.grammar.tables;
        let (items, address) = (tables.items(rule), self.store.heap.len());
        let is_unknown = self
            .meaning_of(&self.goals[parent as usize])
            .is_none_or(|meaning| meaning.tag() == REFERENCE);
        self.recent.note(rule);
        self.store.heap.push(Cell::new(RAW, rule.index()));
        self.store
            .heap
            .extend((1..=items.len()).map(|daughter| Cell::new(REFERENCE, address + daughter)));
        for item in items.clone().rev() {
            let (node, column) =
                (Cell::new(STRUCTURE, address).part(item - items.start), tables.columns.at(item));
            if let Some(head) = head.filter(|_| tables.has_role(item, Role::Head)) {
                self.store.heap[node.number()] = head;
                continue;
            } else if !self.store.has_template(item) {
                continue;
            }
            let goal = Goal {
                column,
                term: self.store.build_item(item)?,
                node,
                parent,
                is_free: is_unknown
                    || self.goals[parent as usize].is_free
                    || tables.has_role(item, Role::Free),
            };
            let is_antecedent = tables.has_role(item, Role::Antecedent);
            if is_antecedent {
                let voice = &mut self.store.variables[tables.voices.at(item) as usize];
                match *voice {
                    Cell::UNSET => *voice = node,
                    known => self.store.heap[node.number()] = known,
                }
            }
            let (meaning, task) = (self.meaning_of(&goal), Task::Solve(self.goals.len() as u32));
            let is_urgent = tables
                .layout
                .category(column)
                .is_none_or(|category| tables.is(category, sort::SHAPES));
            self.goals.push(goal);
            match meaning {
                _ if is_antecedent => self.lists.last = self.push(task, self.lists.last),
                _ if is_urgent && meaning.is_none_or(|meaning| meaning.tag() != REFERENCE) => {
                    self.lists.now = self.push(task, self.lists.now)
                }
                None if !is_unknown => self.lists.last = self.push(task, self.lists.last),
                _ => self.lists.soon = self.push(task, self.lists.soon),
            }
        }
        Some(Cell::new(ATOM, NODE + address))
    }

    /// Prints a token's meaning, and checks that it is read back.
    fn say_token(&mut self, goal: Goal) -> bool {
        let grammar = self.grammar;
        let token = TokenId(goal.column.0);
        let meaning = self.store.resolve(goal.term);
        self.attempt(meaning, goal.column, false);
        if meaning.tag() == REFERENCE {
            // Any text will do, so the printer takes its example.
            self.store.heap.extend([Cell::new(RAW, NODE), meaning]);
        } else {
            let Some(term) = self.store.export(meaning, Store::MOST_WORK) else { return false };
            let Some(text) = grammar.spell(token, term.view(), self.may_respell) else {
                return false;
            };
            self.attempt(meaning, goal.column, true);
            self.store.heap.extend([Cell::new(RAW, self.texts.len()), meaning]);
            self.texts.push(text);
        }
        self.store.unify(goal.node, Cell::new(ATOM, NODE + self.store.heap.len() - 2))
    }
}
