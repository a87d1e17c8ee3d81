//! The beta-normal form of an encoded formula, by a Krivine machine that goes on under binders.
//!
//! Nothing is substituted: an argument waits, with its scope, until its variable is reached. That
//! is normal order, so a normal form is found if there is one and the budget lasts.

use super::reduce::ReduceError;
use super::{Binder, Node, operands};
use crate::term::{Builder, Term, TermRef};
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::Budget;

/// How many bytes of a name cost one step to copy.
const BYTES_A_STEP: usize = 16;

/// The innermost of a chain of [`Machine::bindings`].
type Scope = Option<usize>;

/// What a bound variable stands for.
#[derive(Clone, Copy)]
enum Value<'t> {
    /// A closure: a formula, with the scope that its variables refer to.
    Formula(TermRef<'t>, Scope),
    /// The variable of a binder that stays, which is within this many others.
    Variable(usize),
}

/// The value of one variable, and the scope outside its binder.
#[derive(Clone, Copy)]
struct Binding<'t> {
    value: Value<'t>,
    outer: Scope,
}

/// What is left to write. The next task is the last.
enum Task<'t> {
    /// Write a normal form, within this many binders.
    Write(Value<'t>, usize),
    Close,
}

struct Machine<'t, 'b> {
    bindings: Vec<Binding<'t>>,
    tasks: Vec<Task<'t>>,
    /// The arguments of the function at hand, the first on top.
    arguments: Vec<Value<'t>>,
    builder: Builder,
    budget: &'b mut Budget,
}

/// The encoded formula with no redex left in it.
#[inline]
pub(super) fn normal_form(formula: TermRef<'_>, budget: &mut Budget) -> Result<Term, ReduceError> {
    let mut machine = Machine {
        bindings: Vec::new(),
        tasks: vec![Task::Write(Value::Formula(formula, None), 0)],
        arguments: Vec::new(),
        builder: Builder::new(),
        budget,
    };
    while let Some(task) = machine.tasks.pop() {
        match task {
            Task::Write(value, depth) => {
                let head = machine.head(value)?;
                machine.write(head, depth)?;
            }
            Task::Close => machine.builder.close(),
        }
    }
    Ok(machine.builder.finish())
}

#[inline]
fn node(term: TermRef<'_>) -> Result<Node<'_>, ReduceError> {
    Node::of(term).ok_or_else(|| ReduceError::NoFormula(term.to_term()))
}

impl<'t> Machine<'t, '_> {
    /// The scope within one more binder, whose variable has `value`.
    #[inline]
    fn bind(&mut self, value: Value<'t>, scope: Scope) -> Scope {
        self.bindings.push(Binding { value, outer: scope });
        Some(self.bindings.len() - 1)
    }

    /// Looks a variable up at once, so that no chain of variables can form.
    #[inline]
    fn value(&mut self, term: TermRef<'t>, mut scope: Scope) -> Result<Value<'t>, ReduceError> {
        let Node::Bound(index) = node(term)? else { return Ok(Value::Formula(term, scope)) };
        self.budget.charge(index)?;
        let mut binders_to_pass = index;
        while let Some(innermost) = scope {
            let Binding { value, outer } = self.bindings[innermost];
            if binders_to_pass == 0 {
                return Ok(value);
            }
            binders_to_pass -= 1;
            scope = outer;
        }
        Err(ReduceError::NoFormula(term.to_term()))
    }

    /// Reduces until the function is no lambda, or has no argument left.
    #[inline]
    fn head(&mut self, mut value: Value<'t>) -> Result<Value<'t>, ReduceError> {
        while let Value::Formula(term, scope) = value {
            self.budget.charge(1)?;
            let (first, last) = operands(term);
            value = match node(term)? {
                Node::Apply => {
                    let argument = self.value(last, scope)?;
                    self.arguments.push(argument);
                    Value::Formula(first, scope)
                }
                Node::Bind(Binder::Lambda, _) => match self.arguments.pop() {
                    Some(argument) => Value::Formula(first, self.bind(argument, scope)),
                    None => break,
                },
                Node::Bound(_) => self.value(term, scope)?,
                _ => break,
            };
        }
        Ok(value)
    }

    /// Writes a head, and leaves its parts and arguments as tasks.
    #[inline]
    fn write(&mut self, head: Value<'t>, mut depth: usize) -> Result<(), ReduceError> {
        // The last argument belongs to the outermost application, which is opened first.
        for &argument in &self.arguments {
            Node::Apply.write(&mut self.builder);
            self.tasks.push(Task::Close);
            self.tasks.push(Task::Write(argument, depth));
        }
        self.arguments.clear();
        let (term, mut scope) = match head {
            Value::Formula(term, scope) => (term, scope),
            Value::Variable(outer) => {
                Node::Bound(depth - outer - 1).write(&mut self.builder);
                return Ok(());
            }
        };
        let node = node(term)?;
        node.write(&mut self.builder);
        match node {
            Node::Name(name) | Node::Hole(name) => {
                return Ok(self.budget.charge(name.len() / BYTES_A_STEP)?);
            }
            Node::Bind(_, name) => {
                self.budget.charge(name.len() / BYTES_A_STEP)?;
                scope = self.bind(Value::Variable(depth), scope);
                depth += 1;
            }
            _ => {}
        }
        let (first, last) = operands(term);
        self.tasks.push(Task::Close);
        self.tasks.push(Task::Write(Value::Formula(last, scope), depth));
        if let Node::Join(_) = node {
            self.tasks.push(Task::Write(Value::Formula(first, scope), depth));
        }
        Ok(())
    }
}
