//! The state of the search, and its loop: take a task, try its options, and go back on failure.
//!
//! It goes depth first, with its goals, tasks and choices on the heap. All of them only grow
//! between a choice and the return to it, so going back is cutting each list to its old length.

use super::agenda::{Agenda, Stacks, Task, TaskLink};
use super::goal::{Goal, Phrase, Target};
use super::node::Node;
use crate::unify::cell::Cell;
use crate::unify::list_set::ListSet;
use crate::unify::store::{Mark, Store};
use crate::unify::{Grammar, Recent};
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::features::sort;
use ambigram_format::hash::Map;
use ambigram_format::index::Column;
use ambigram_format::table::NONE;
use ambigram_runtime::error::GenerateError;
use ambigram_runtime::generate::{Generator, Style, Tables};
use ambigram_terms::term::{Term, TermRef};

/// The work that is counted for each option that is tried, besides its unifications.
const OPTION_WORK: usize = 4;

/// A task with the options that are still to try, and the state in which to try them.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    task: Task,
    /// How many options have been tried. A goal has two lists of rules, and this counts those that
    /// were found by its meaning.
    pub tried: usize,
    /// How many of a goal's other rules have been tried.
    pub tried_open: usize,
    stacks: Stacks,
    mark: Mark,
    /// The lengths of the search's lists.
    goals: u32,
    phrases: u32,
    links: u32,
    texts: u32,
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
    /// The texts of the tokens with a type.
    pub texts: Vec<String>,
    /// What has become of each part of the meaning, by its cell. It is never undone.
    pub attempts: Map<u32, Attempt>,
    pub recent: Recent,
    pub generator: Generator<'t>,
    pub style: Style,
    /// Whether numbers are tried in other spellings than their usual one.
    pub may_respell: bool,
    /// The states met so far, while states are merged.
    pub states: Option<ListSet<u32>>,
    /// The latest two words that could not adjoin.
    pub clash: Option<GenerateError>,
    /// While a derivation is printed, its nodes whose brackets are left out.
    pub omitted: Vec<Node>,
    pub goals: Vec<Goal>,
    pub phrases: Vec<Phrase>,
    pub agenda: Agenda,
    pub choices: Vec<Choice>,
    is_started: bool,
}

impl<'t> Search<'t> {
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn new(
        grammar: &'t Grammar<'t>,
        spacing: &'t Tables<'t>,
        entry: usize,
        meaning: TermRef<'_>,
        style: Style,
    ) -> Result<Self, GenerateError> {
        let tables = grammar.tables;
        let mut store = Store::new(tables);
        let imported = store.import_noting(meaning, &mut |_, _| {});
        let meaning = imported.term;
        store.ground = if imported.is_ground { store.heap.len() } else { 0 };
        let start = store.build_entry(entry);
        let root = store.fresh();
        let mut search = Self {
            grammar,
            store,
            entry,
            meaning,
            root,
            texts: Vec::new(),
            attempts: Map::with_capacity(16),
            recent: Recent::default(),
            generator: Generator { lexer: grammar.lexer, tables: spacing, entry },
            style,
            may_respell: false,
            states: None,
            clash: None,
            omitted: Vec::new(),
            goals: Vec::with_capacity(32),
            phrases: Vec::with_capacity(64),
            agenda: Agenda::new(),
            choices: Vec::with_capacity(64),
            is_started: false,
        };
        search.check_symbols()?;
        let has_meaning = grammar.has_meaning(entry);
        let fits = |start: &Cell| {
            if has_meaning {
                search.store.unify(start.meaning(), meaning)
            } else {
                meaning == Cell::atom(tables.unit as usize)
            }
        };
        let term = start.filter(fits).ok_or_else(|| search.blame())?;
        let target = Target::of_column(grammar.rules.entry_column(entry));
        let task =
            search.add_goal(Goal { target, term, node: root, parent: NONE, is_free: !has_meaning });
        search.agenda.push_now(task);
        Ok(search)
    }

    /// A new search for the same `meaning` that respells numbers.
    #[cold]
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn respelling(&self, meaning: &Term) -> Option<Self> {
        let Self { grammar, generator, entry, style, .. } = *self;
        let mut again = Self::new(grammar, generator.tables, entry, meaning.view(), style).ok()?;
        again.may_respell = true;
        Some(again)
    }

    /// The node that a variable has got, if it has one.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn node(&self, variable: Cell) -> Option<Node> {
        Node::bound_to(&self.store, variable)
    }

    /// Adds a goal, and gives the task of solving it.
    #[inline(always)]
    pub fn add_goal(&mut self, goal: Goal) -> Task {
        self.goals.push(goal);
        Task::Solve(self.goals.len() as u32 - 1)
    }

    /// The resolved meaning of a goal, which may be a variable, unless its category has none.
    #[inline(always)]
    pub fn meaning_of(&self, goal: &Goal) -> Option<Cell> {
        let tables = self.grammar.tables;
        if goal.target.forms().is_some() {
            return None;
        }
        match tables.layout.category(goal.target.column()) {
            None => Some(self.store.resolve(goal.term)),
            Some(category) => {
                tables.is(category, sort::MEANS).then(|| self.store.resolve(goal.term.meaning()))
            }
        }
    }

    /// The meaning of a goal, if it has one that is no variable.
    #[inline(always)]
    pub fn known_meaning(&self, goal: &Goal) -> Option<Cell> {
        self.meaning_of(goal).filter(|meaning| !meaning.is_reference())
    }

    /// The meaning of a goal, if that is still a variable.
    #[inline(always)]
    fn awaited_meaning(&self, goal: &Goal) -> Option<Cell> {
        self.meaning_of(goal).filter(|meaning| meaning.is_reference())
    }

    #[cfg_attr(not(debug_assertions), inline)]
    fn next_task(&mut self) -> Option<Task> {
        if let Some(task) = self.agenda.pop_now() {
            return Some(task);
        }
        // Next comes the first goal that has no meaning left to wait for.
        let mut at = self.agenda.stacks.soon;
        let mut passed = 0;
        while let Some(TaskLink { task: Task::Solve(goal), rest }) = self.agenda.top(at) {
            if self.awaited_meaning(&self.goals[goal as usize]).is_none() {
                self.agenda.remove_soon(passed, rest);
                self.store.work += passed;
                return Some(Task::Solve(goal));
            }
            at = rest;
            passed += 1;
        }
        let task = self.agenda.pop_later()?;
        // Nothing is left that could tell its meaning, so it may only say `()`.
        if let Task::Solve(goal) = task
            && !self.goals[goal as usize].is_free
            && let Some(variable) = self.awaited_meaning(&self.goals[goal as usize])
        {
            self.store.overwrite(variable, Cell::atom(self.grammar.tables.unit as usize));
        }
        Some(task)
    }

    /// Goes on to the next derivation, while the store's work is less than `budget`.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn run(&mut self, budget: usize) -> Outcome {
        // Every call but the first starts by rejecting the derivation that was found last.
        let mut must_go_back = core::mem::replace(&mut self.is_started, true);
        let may_clash = self.grammar.lexer.adjacency.forbids_any();
        while self.store.work < budget && self.store.heap.len() < Node::LARGEST_HEAP {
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
                self.new_choice(task)
            };
            must_go_back = !match choice.task {
                Task::Solve(goal) => self.solve(goal, choice),
                Task::Connect(phrase) => self.connect(phrase, choice),
            };
        }
        Outcome::OutOfBudget
    }

    #[inline(always)]
    fn new_choice(&self, task: Task) -> Choice {
        Choice {
            task,
            tried: 0,
            tried_open: 0,
            stacks: self.agenda.stacks,
            mark: self.store.mark(),
            goals: self.goals.len() as u32,
            phrases: self.phrases.len() as u32,
            links: self.agenda.links.len() as u32,
            texts: self.texts.len() as u32,
        }
    }

    /// Goes back to the state in which `choice` was made.
    #[inline(always)]
    pub fn restore(&mut self, choice: &Choice) {
        self.store.undo(choice.mark);
        self.store.work += OPTION_WORK;
        self.agenda.stacks = choice.stacks;
        self.goals.truncate(choice.goals as usize);
        self.phrases.truncate(choice.phrases as usize);
        self.agenda.links.truncate(choice.links as usize);
        self.texts.truncate(choice.texts as usize);
    }

    /// Records that `meaning` was wanted as `column`, for an error to name. That it was said is
    /// never forgotten. Otherwise the first column is kept, unless a token follows, which says
    /// more.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn note_attempt(&mut self, meaning: Cell, column: Column, was_said: bool) {
        let attempt = Attempt { column, was_said };
        if !meaning.is_reference()
            && let Some(known) = self.attempts.add(meaning.0, attempt)
            && !known.was_said
            && (was_said || self.grammar.tables.layout.is_token(column))
        {
            self.attempts.set(meaning.0, attempt);
        }
    }
}
