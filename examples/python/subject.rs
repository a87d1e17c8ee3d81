//! Conversions for the subject of a `match` statement, where the grammar reads `match` as a name.
//!
//! `match (a).b:` is read as an attribute of a call, and `match -a * b:` as a subtraction. Such a
//! tree differs from the subject's only along its *left edge*: the chain of first operands.

use super::tree::*;
use std::mem;

const MATCH: Expr<'static> = Expr::Name("match");
const NO_SUBJECT: &str = "expected an annotation after this colon, or a keyword to start the line";

pub fn is_match(expr: &Expr) -> bool {
    matches!(expr, Expr::Name("match"))
}

/// The highest node on the left edge that is wanted.
fn find<'e, 'a>(
    mut expr: &'e mut Expr<'a>,
    is_wanted: impl Fn(&Expr) -> bool,
) -> Option<&'e mut Expr<'a>> {
    while !is_wanted(expr) {
        expr = match expr {
            Expr::Attribute(first, _)
            | Expr::Subscript(first, _)
            | Expr::CallWithGenerator(first, _)
            | Expr::Binary(first, ..)
            | Expr::Compare(first, _)
            | Expr::Logical(first, ..) => first,
            Expr::Call(call) => &mut call.callee,
            Expr::Conditional(conditional) => &mut conditional.then,
            Expr::Tuple(list) => list.items.first_mut()?,
            _ => return None,
        };
    }
    Some(expr)
}

fn take<'a>(expr: &mut Expr<'a>) -> Expr<'a> {
    mem::replace(expr, Expr::None)
}

fn take_boxed<'a>(expr: &mut Expr<'a>) -> Box<Expr<'a>> {
    Box::new(take(expr))
}

/// Whether it binds at least as tightly as a comparison, and so may follow `not`.
fn is_inversion(expr: &Expr) -> bool {
    !matches!(expr, Expr::Tuple(List { items, .. }) if !items.is_empty())
        && !matches!(expr, Expr::Conditional(_) | Expr::Logical(..))
}

/// Whether it binds at least as tightly as a product, and so may follow a binary `-`.
fn is_term(expr: &Expr) -> bool {
    use Binary::*;
    matches!(expr, Expr::Binary(_, Multiply | MatrixMultiply | Divide | FloorDivide | Modulo, _))
        || is_factor(expr)
}

/// Whether it may follow a sign or a binary `*`.
fn is_factor(expr: &Expr) -> bool {
    match expr {
        Expr::Binary(_, op, _) => *op == Binary::Power,
        _ => is_inversion(expr) && !matches!(expr, Expr::Compare(..)),
    }
}

/// The first item of a subject that is a tuple without parentheses.
fn first_item<'e, 'a>(subject: &'e mut Expr<'a>) -> Option<&'e mut Expr<'a>> {
    if let Expr::Tuple(list) = subject { list.items.first_mut() } else { None }
}

/// A line that is read as one expression.
pub mod joined {
    use super::*;

    pub fn parse(mut line: Expr<'_>) -> Result<Expr<'_>, &'static str> {
        remove_match(&mut line).ok_or(NO_SUBJECT)?;
        Ok(line)
    }

    pub fn print<'a>(subject: &Expr<'a>) -> Option<Expr<'a>> {
        let mut line = subject.clone();
        join_bracket(&mut line)
            .or_else(|| join_sign(&mut line))
            .or_else(|| join_star(&mut line))?;
        Some(line)
    }

    fn has_match_first(expr: &Expr) -> bool {
        match expr {
            Expr::Call(call) => is_match(&call.callee),
            Expr::Subscript(first, _)
            | Expr::CallWithGenerator(first, _)
            | Expr::SubjectStart(first, _)
            | Expr::Binary(first, ..) => is_match(first),
            _ => false,
        }
    }

    fn remove_match(line: &mut Expr) -> Option<()> {
        let node = find(line, has_match_first)?;
        *node = match take(node) {
            Expr::Call(call) => arguments_as_atom(call.arguments)?,
            Expr::CallWithGenerator(_, all) => Expr::Paren(Box::new(Expr::Generator(all))),
            Expr::Subscript(_, index) => index_as_list(*index)?,
            Expr::SubjectStart(_, start) => *start,
            Expr::Binary(_, Binary::Add, term) => with_sign(Unary::Plus, *term)?,
            Expr::Binary(_, Binary::Subtract, term) => with_sign(Unary::Minus, *term)?,
            Expr::Binary(_, Binary::Multiply, factor) => {
                *node = *factor;
                let item = first_item(line)?;
                *item = Expr::Starred(take_boxed(item));
                return Some(());
            }
            _ => return None,
        };
        Some(())
    }

    fn arguments_as_atom(arguments: List<Argument<'_>>) -> Option<Expr<'_>> {
        let items = arguments.items.into_iter().map(|argument| match argument {
            Argument::Positional(value) => Some(value),
            Argument::Rest(values) => Some(Expr::Starred(Box::new(values))),
            _ => None,
        });
        let mut list =
            List { items: items.collect::<Option<_>>()?, has_last_comma: arguments.has_last_comma };
        match &mut list.items[..] {
            [] => Some(Expr::Tuple(list)),
            [Expr::Starred(_)] if !list.has_last_comma => None,
            [only] if !list.has_last_comma => Some(Expr::Paren(take_boxed(only))),
            _ => Some(Expr::Paren(Box::new(Expr::Tuple(list)))),
        }
    }

    fn index_as_list(index: Expr<'_>) -> Option<Expr<'_>> {
        let list = as_items(index);
        let has_slice = list.items.iter().any(|item| matches!(item, Expr::Slice(_)));
        (!has_slice).then_some(Expr::List(list))
    }

    /// The items between a pair of brackets.
    fn as_items(inner: Expr<'_>) -> List<Expr<'_>> {
        match inner {
            Expr::Tuple(list) if !list.items.is_empty() => list,
            only => List { items: vec![only], has_last_comma: false },
        }
    }

    fn with_sign(sign: Unary, mut term: Expr<'_>) -> Option<Expr<'_>> {
        let factor = find(&mut term, is_factor)?;
        *factor = Expr::Unary(sign, take_boxed(factor));
        Some(term)
    }

    fn join_bracket(subject: &mut Expr) -> Option<()> {
        let node = find(subject, |expr| match expr {
            Expr::Tuple(list) => list.items.is_empty(),
            _ => matches!(expr, Expr::Paren(_) | Expr::List(_) | Expr::ListComprehension(_)),
        })?;
        let word = Box::new(MATCH);
        *node = match take(node) {
            Expr::Tuple(empty) => call_match(empty),
            Expr::Paren(inner) => match *inner {
                Expr::Generator(all) => Expr::CallWithGenerator(word, all),
                Expr::Yield(_) | Expr::YieldFrom(_) => {
                    Expr::SubjectStart(word, Box::new(Expr::Paren(inner)))
                }
                inner => call_match(as_items(inner)),
            },
            Expr::List(mut list) if !list.items.is_empty() => match &mut list.items[..] {
                [only] if !list.has_last_comma => Expr::Subscript(word, take_boxed(only)),
                _ => Expr::Subscript(word, Box::new(Expr::Tuple(list))),
            },
            start => Expr::SubjectStart(word, Box::new(start)),
        };
        Some(())
    }

    fn call_match(list: List<Expr<'_>>) -> Expr<'_> {
        let items = list.items.into_iter().map(|item| match item {
            Expr::Starred(values) => Argument::Rest(*values),
            value => Argument::Positional(value),
        });
        let arguments = List { items: items.collect(), has_last_comma: list.has_last_comma };
        Expr::Call(Box::new(Call { callee: MATCH, arguments }))
    }

    fn join_sign(subject: &mut Expr) -> Option<()> {
        let term = find(subject, is_term)?;
        let factor = find(term, is_factor)?;
        let (op, size) = match factor {
            Expr::Unary(Unary::Plus, size) => (Binary::Add, take(size)),
            Expr::Unary(Unary::Minus, size) => (Binary::Subtract, take(size)),
            _ => return None,
        };
        *factor = size;
        *term = Expr::Binary(Box::new(MATCH), op, take_boxed(term));
        Some(())
    }

    fn join_star(subject: &mut Expr) -> Option<()> {
        let item = first_item(subject)?;
        let Expr::Starred(values) = item else { return None };
        *item = take(values);
        let factor = find(item, is_factor)?;
        *factor = Expr::Binary(Box::new(MATCH), Binary::Multiply, take_boxed(factor));
        Some(())
    }
}

/// A line that is read like the start of `match not in x`: as a word, `not`, and the rest.
pub mod negated {
    use super::*;

    pub fn parse<'a>((word, mut rest): (Expr<'a>, Expr<'a>)) -> Result<Expr<'a>, &'static str> {
        let first = find(&mut rest, is_inversion).ok_or(NO_SUBJECT)?;
        if !is_match(&word) || matches!(first, Expr::Starred(_) | Expr::Named(..) | Expr::Lambda(_))
        {
            return Err(NO_SUBJECT);
        }
        *first = Expr::Not(take_boxed(first));
        Ok(rest)
    }

    pub fn print<'a>(subject: &Expr<'a>) -> Option<(Expr<'a>, Expr<'a>)> {
        let mut rest = subject.clone();
        let first = find(&mut rest, is_inversion)?;
        let Expr::Not(inner) = first else { return None };
        *first = take(inner);
        Some((MATCH, rest))
    }
}
