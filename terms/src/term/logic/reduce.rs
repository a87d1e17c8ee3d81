//! Working out every encoded value within a term.

use super::names::FreshNames;
use super::normalise::normal_form;
use super::{CONCATENATION, SET, UNION, print};
use crate::term::{Builder, Term, TermKind, TermRef};
use alloc::string::ToString;
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::quote::Quoted;
use ambigram_format::sort::sorted_indices;
use core::{fmt, mem};

/// The budget of one term, and what each of its parts adds. A step writes at most one node, so
/// this bounds the depth and size of the result too.
const STEPS: usize = 1_000_000;
const STEPS_A_PART: usize = 16;

/// Why a term cannot be reduced.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReduceError {
    /// The budget ran out.
    Endless,
    /// A variable of a formula holds this value, which is no formula.
    NoFormula(Term),
}

impl fmt::Display for ReduceError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Endless => write!(f, "a formula reaches no normal form within {STEPS} steps"),
            Self::NoFormula(value) => {
                write!(f, "{} is put into a formula, but is not one", Quoted(&value.to_string()))
            }
        }
    }
}

impl core::error::Error for ReduceError {}

impl From<Spent> for ReduceError {
    #[inline]
    fn from(_: Spent) -> Self {
        Self::Endless
    }
}

/// What is left to do. The next task is the last.
enum Task<'t> {
    Reduce(TermRef<'t>),
    // Calls of the builder's methods with these names.
    Field(&'t str),
    Rest,
    Close,
    /// What the builder holds is a member of the innermost open set.
    EndMember,
    EndSet,
}

/// A set whose members are being reduced. Each gets a builder of its own, since they can be sorted
/// only once all are known.
struct OpenSet {
    /// The term around the set, as far as it is written.
    around: Builder,
    members: Vec<Term>,
}

struct Reducer<'t> {
    tasks: Vec<Task<'t>>,
    builder: Builder,
    sets: Vec<OpenSet>,
    fresh_names: FreshNames,
    budget: Budget,
    /// Whether formulas are printed as they stand.
    keeps_formulas: bool,
}

/// Beta-reduces each formula within a term, and joins each concatenation and union.
///
/// A concatenation becomes a tuple, and a set `Set(…)`, in order and with no member twice. While an
/// operand is unbound they are `Concatenation(…)` and `Union(…)`.
///
/// # Errors
///
/// If a formula has no normal form within the budget, or holds what is no formula.
#[inline]
pub fn reduce(term: Term) -> Result<Term, ReduceError> {
    work_out(term, false)
}

/// As [`reduce`], but each formula stays as its rules put it together.
#[inline]
pub fn unreduced(term: Term) -> Result<Term, ReduceError> {
    work_out(term, true)
}

#[inline]
fn work_out(term: Term, keeps_formulas: bool) -> Result<Term, ReduceError> {
    let whole = term.view();
    if !whole.walk().any(|part| code(part).is_some()) {
        return Ok(term);
    }
    let steps = STEPS.saturating_add(whole.walk().len().saturating_mul(STEPS_A_PART));
    let mut reducer = Reducer {
        tasks: vec![Task::Reduce(whole)],
        builder: Builder::new(),
        sets: Vec::new(),
        fresh_names: FreshNames::within(whole),
        budget: Budget::allowing(steps),
        keeps_formulas,
    };
    while let Some(task) = reducer.tasks.pop() {
        match task {
            Task::Reduce(part) => reducer.reduce(part)?,
            Task::Field(name) => reducer.builder.field(name),
            Task::Rest => reducer.builder.rest(),
            Task::Close => reducer.builder.close(),
            Task::EndMember => reducer.end_member()?,
            Task::EndSet => reducer.end_set(),
        }
    }
    Ok(reducer.builder.finish())
}

/// The constructor of an encoded value.
#[inline]
fn code(term: TermRef<'_>) -> Option<&str> {
    match term.kind() {
        TermKind::Constant(name) | TermKind::Compound(name) if name.starts_with("<") => Some(name),
        _ => None,
    }
}

#[inline]
fn push_parts<'t>(term: TermRef<'t>, parts: &mut Vec<TermRef<'t>>) {
    for part in term.parts() {
        parts.push(part);
    }
}

/// The items of a concatenation or a union.
struct Joined<'t> {
    items: Vec<TermRef<'t>>,
    /// Whether no operand is unbound.
    is_known: bool,
}

/// Flattens a concatenation or a union, and splices in the items of each operand that `is_collection`.
#[inline]
fn join<'t>(whole: TermRef<'t>, is_collection: fn(TermRef<'t>) -> bool) -> Joined<'t> {
    let mut items = Vec::new();
    let mut is_known = true;
    let mut open = vec![whole.parts()];
    while let Some(operands) = open.last_mut() {
        match operands.next() {
            None => drop(open.pop()),
            Some(operand) if code(operand) == code(whole) => open.push(operand.parts()),
            Some(operand) if is_collection(operand) => push_parts(operand, &mut items),
            Some(operand) => {
                is_known &= !matches!(operand.kind(), TermKind::Variable(_));
                items.push(operand);
            }
        }
    }
    Joined { items, is_known }
}

impl<'t> Reducer<'t> {
    /// Writes the start of `term`, and leaves its parts as tasks.
    #[inline]
    fn reduce(&mut self, term: TermRef<'t>) -> Result<(), ReduceError> {
        match code(term) {
            code @ (None | Some(SET)) => {
                let mut parts = Vec::new();
                push_parts(term, &mut parts);
                if code.is_none() { self.open(term.kind(), parts) } else { self.open_set(parts) }
            }
            Some(CONCATENATION) => {
                let Joined { items, is_known } = join(term, |part| part.kind() == TermKind::Tuple);
                let kind =
                    if is_known { TermKind::Tuple } else { TermKind::Compound("Concatenation") };
                self.open(kind, items);
            }
            Some(UNION) => {
                let Joined { items, is_known } = join(term, |part| code(part) == Some(SET));
                if is_known {
                    self.open_set(items)
                } else {
                    self.open(TermKind::Compound("Union"), items)
                }
            }
            Some(_) => {
                let formula = if self.keeps_formulas {
                    term.to_term()
                } else {
                    normal_form(term, &mut self.budget)?
                };
                let text = print::text(formula.view(), &mut self.fresh_names);
                self.builder.leaf(TermKind::Formula(&text));
            }
        }
        Ok(())
    }

    #[inline]
    fn open(&mut self, kind: TermKind<'_>, mut parts: Vec<TermRef<'t>>) {
        self.builder.open(kind);
        self.tasks.push(Task::Close);
        let mut is_last = true;
        while let Some(part) = parts.pop() {
            self.tasks.push(Task::Reduce(part));
            match kind {
                TermKind::Record(_) => self.tasks.push(Task::Field(part.field())),
                TermKind::OpenList if is_last => self.tasks.push(Task::Rest),
                _ => {}
            }
            is_last = false;
        }
    }

    #[inline]
    fn open_set(&mut self, mut members: Vec<TermRef<'t>>) {
        self.sets.push(OpenSet { around: mem::take(&mut self.builder), members: Vec::new() });
        self.tasks.push(Task::EndSet);
        while let Some(member) = members.pop() {
            self.tasks.push(Task::EndMember);
            self.tasks.push(Task::Reduce(member));
        }
    }

    #[inline]
    fn end_member(&mut self) -> Result<(), ReduceError> {
        let member = mem::take(&mut self.builder).finish();
        // A member is copied once for each set around it, so deep sets would take quadratic time.
        self.budget.charge(member.view().walk().len())?;
        if let Some(set) = self.sets.last_mut() {
            set.members.push(member);
        }
        Ok(())
    }

    /// Writes the innermost open set, with its members in order and none twice.
    #[inline]
    fn end_set(&mut self) {
        let Some(OpenSet { around, members }) = self.sets.pop() else { return };
        self.builder = around;
        self.builder.open(TermKind::Compound("Set"));
        let mut previous = None;
        for &index in &sorted_indices(members.len(), &|a, b| members[a] < members[b]) {
            let member = &members[index];
            if previous != Some(member) {
                self.builder.term(member.view());
            }
            previous = Some(member);
        }
        self.builder.close();
    }
}
