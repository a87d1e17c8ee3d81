//! Working out every encoded value within a term.

use super::normalise::normal_form;
use super::print::{self, Uniques};
use super::{CONCATENATION, SET, UNION};
use crate::term::{Builder, Term, TermKind, TermRef};
use alloc::string::ToString;
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::quote::Quoted;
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
    fn from(_: Spent) -> Self {
        Self::Endless
    }
}

enum Task<'t> {
    Reduce(TermRef<'t>),
    Field(&'t str),
    Rest,
    Close,
    EndMember,
    EndSet,
}

struct Reducer<'t> {
    tasks: Vec<Task<'t>>,
    builder: Builder,
    /// For each open set, the term around it and its members so far, which are yet to be sorted.
    sets: Vec<(Builder, Vec<Term>)>,
    uniques: Uniques,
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
pub fn reduce(term: Term) -> Result<Term, ReduceError> {
    work_out(term, false)
}

/// As [`reduce`], but each formula stays as its rules put it together.
pub fn unreduced(term: Term) -> Result<Term, ReduceError> {
    work_out(term, true)
}

fn work_out(term: Term, keeps_formulas: bool) -> Result<Term, ReduceError> {
    let whole = term.view();
    if !whole.walk().any(|part| code(part).is_some()) {
        return Ok(term);
    }
    let mut reducer = Reducer {
        tasks: vec![Task::Reduce(whole)],
        builder: Builder::new(),
        sets: Vec::new(),
        uniques: Uniques::within(whole),
        budget: Budget::allowing(
            STEPS.saturating_add(whole.walk().len().saturating_mul(STEPS_A_PART)),
        ),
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
fn code(term: TermRef<'_>) -> Option<&str> {
    match term.kind() {
        TermKind::Constant(name) | TermKind::Compound(name) if name.starts_with('<') => Some(name),
        _ => None,
    }
}

/// The items of a concatenation or union, with those of each operand that `is_collection` spliced
/// in, and whether no operand is unbound.
fn items<'t>(
    whole: TermRef<'t>,
    is_collection: fn(TermRef<'t>) -> bool,
) -> (Vec<TermRef<'t>>, bool) {
    let (mut items, mut is_known, mut open) = (Vec::new(), true, vec![whole.parts()]);
    while let Some(operands) = open.last_mut() {
        match operands.next() {
            None => drop(open.pop()),
            Some(operand) if code(operand) == code(whole) => open.push(operand.parts()),
            Some(operand) if is_collection(operand) => items.extend(operand.parts()),
            Some(operand) => {
                is_known &= !matches!(operand.kind(), TermKind::Variable(_));
                items.push(operand);
            }
        }
    }
    (items, is_known)
}

impl<'t> Reducer<'t> {
    fn reduce(&mut self, term: TermRef<'t>) -> Result<(), ReduceError> {
        match code(term) {
            None => self.open(term.kind(), term.parts().collect()),
            Some(CONCATENATION) => match items(term, |part| part.kind() == TermKind::Tuple) {
                (items, true) => self.open(TermKind::Tuple, items),
                (items, false) => self.open(TermKind::Compound("Concatenation"), items),
            },
            Some(SET) => self.open_set(term.parts().collect()),
            Some(UNION) => match items(term, |part| code(part) == Some(SET)) {
                (members, true) => self.open_set(members),
                (members, false) => self.open(TermKind::Compound("Union"), members),
            },
            Some(_) => {
                let formula = match self.keeps_formulas {
                    true => term.to_term(),
                    false => normal_form(term, &mut self.budget)?,
                };
                let text = print::text(formula.view(), &mut self.uniques);
                self.builder.leaf(TermKind::Formula(&text));
            }
        }
        Ok(())
    }

    fn open(&mut self, kind: TermKind<'_>, parts: Vec<TermRef<'t>>) {
        self.builder.open(kind);
        self.tasks.push(Task::Close);
        for (from_end, part) in parts.into_iter().rev().enumerate() {
            self.tasks.push(Task::Reduce(part));
            match kind {
                TermKind::Record(_) => self.tasks.push(Task::Field(part.field())),
                TermKind::OpenList if from_end == 0 => self.tasks.push(Task::Rest),
                _ => {}
            }
        }
    }

    fn open_set(&mut self, members: Vec<TermRef<'t>>) {
        self.sets.push((mem::take(&mut self.builder), Vec::new()));
        self.tasks.push(Task::EndSet);
        self.tasks
            .extend(members.into_iter().rev().flat_map(|it| [Task::EndMember, Task::Reduce(it)]));
    }

    fn end_member(&mut self) -> Result<(), ReduceError> {
        let member = mem::take(&mut self.builder).finish();
        self.budget.charge(member.view().walk().len())?;
        if let Some((_, members)) = self.sets.last_mut() {
            members.push(member);
        }
        Ok(())
    }

    fn end_set(&mut self) {
        let Some((around, mut members)) = self.sets.pop() else { return };
        members.sort();
        members.dedup();
        self.builder = around;
        self.builder.term(Term::compound("Set", members).view());
    }
}
