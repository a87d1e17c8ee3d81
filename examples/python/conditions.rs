//! The conditions that narrow the grammar's covers to what CPython's parser takes.

use super::subject::is_match;
use super::tree::*;

type Verdict = Result<(), &'static str>;

fn require(holds: bool, message: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(message) }
}

/// Whether a value can be stored there without unpacking it.
fn is_place(expr: &Expr) -> bool {
    match expr {
        Expr::Paren(inner) => is_place(inner),
        _ => matches!(expr, Expr::Name(_) | Expr::Attribute(..) | Expr::Subscript(..)),
    }
}

/// Whether it is made of places, and of tuples and lists of those.
fn is_places(expr: &Expr, may_be_starred: bool) -> bool {
    match expr {
        Expr::Paren(inner) => is_places(inner, may_be_starred),
        Expr::Starred(inner) => may_be_starred && is_places(inner, true),
        Expr::Tuple(list) | Expr::List(list) => {
            list.items.iter().all(|item| is_places(item, may_be_starred))
        }
        _ => is_place(expr),
    }
}

pub fn is_target(expr: &Expr) -> Verdict {
    require(is_places(expr, true), "cannot assign to this")
}

pub fn can_be_deleted(expr: &Expr) -> Verdict {
    require(is_places(expr, false), "cannot delete this")
}

pub fn has_single_target(statement: &Simple) -> Verdict {
    let (Simple::Update(target, ..) | Simple::Annotate(target, ..)) = statement else {
        return Ok(());
    };
    require(is_place(target), "the target must be one name, attribute or subscript")
}

pub fn has_fitting_handlers(statement: &Statement) -> Verdict {
    let Statement::Try(statement) = statement else { return Ok(()) };
    let Some(first) = statement.handlers.first() else {
        require(statement.otherwise.is_none(), "`else` needs an `except` before it")?;
        return require(statement.finally.is_some(), "`try` needs an `except` or a `finally`");
    };
    let are_alike = statement.handlers.iter().all(|handler| handler.is_group == first.is_group);
    require(are_alike, "one `try` cannot have both `except` and `except*`")
}

pub fn are_parameters(list: &List<Parameter>) -> Verdict {
    let mut has_slash = false;
    let mut has_star = false;
    let mut has_default = false;
    for (index, parameter) in list.items.iter().enumerate() {
        let next = list.items.get(index + 1);
        match parameter {
            Parameter::Named(_, _, Some(_)) => has_default = true,
            Parameter::Named(..) => {
                require(has_star || !has_default, "a parameter after a default needs one too")?;
            }
            Parameter::Slash => {
                let is_in_place = index > 0 && !has_slash && !has_star;
                require(is_in_place, "`/` may stand once, after a parameter and before any `*`")?;
                has_slash = true;
            }
            Parameter::Star | Parameter::Rest(..) => {
                require(!has_star, "only one parameter may have a `*`")?;
                let is_bare = matches!(parameter, Parameter::Star);
                let has_name_next = matches!(next, Some(Parameter::Named(..)));
                require(!is_bare || has_name_next, "a named parameter must follow a bare `*`")?;
                has_star = true;
            }
            Parameter::Keywords(..) => {
                require(next.is_none(), "the parameter with `**` must be the last")?;
            }
        }
    }
    Ok(())
}

pub fn are_arguments(list: &List<Argument>) -> Verdict {
    let mut has_keyword = false;
    let mut has_double_star = false;
    for argument in &list.items {
        match argument {
            Argument::Positional(_) => {
                let is_early = !has_keyword && !has_double_star;
                require(is_early, "a positional argument cannot follow a keyword argument")?;
            }
            Argument::Rest(_) => require(!has_double_star, "`*` cannot follow `**`")?,
            Argument::Keyword(..) => has_keyword = true,
            Argument::Keywords(_) => has_double_star = true,
        }
    }
    Ok(())
}

pub fn is_not_starred(expr: &Expr) -> Verdict {
    require(!matches!(expr, Expr::Starred(_)), "a starred expression needs a comma here")
}

/// What a comprehension may repeat.
pub trait Item {
    fn is_unpacked(&self) -> bool;
}

impl Item for Expr<'_> {
    fn is_unpacked(&self) -> bool {
        matches!(self, Expr::Starred(_))
    }
}

impl Item for Entry<'_> {
    fn is_unpacked(&self) -> bool {
        matches!(self, Entry::Rest(_))
    }
}

pub fn unpacks_nothing(comprehension: &Comprehension<impl Item>) -> Verdict {
    require(!comprehension.item.is_unpacked(), "a comprehension cannot unpack its item")
}

pub fn has_one_type(expr: &Expr) -> Verdict {
    let Expr::Strings(literals) = expr else { return Ok(()) };
    let bytes = literals.iter().filter(|literal| matches!(literal, Literal::Bytes(_))).count();
    require(bytes == 0 || bytes == literals.len(), "cannot join bytes and a string")
}

/// The fields in the format spec of a field, or in nothing if the part is no such field.
fn nested_fields<'p, 'a>(part: &'p Part<'a>) -> impl Iterator<Item = &'p Part<'a>> {
    let spec = if let Part::Field(field) = part { field.spec.as_deref() } else { None };
    spec.unwrap_or_default().iter().filter(|part| matches!(part, Part::Field(_)))
}

pub fn has_shallow_spec(part: &Part) -> Verdict {
    let is_shallow = nested_fields(part).flat_map(nested_fields).next().is_none();
    require(is_shallow, "format specs nest only once")
}

pub fn follows_match(expr: &Expr) -> Verdict {
    let is_subject = matches!(expr, Expr::SubjectStart(word, _) if is_match(word));
    require(is_subject, "this is neither a call nor a subscript")
}

pub fn is_not_rest(pattern: &Pattern) -> Verdict {
    require(!matches!(pattern, Pattern::Rest(_)), "a starred pattern needs a comma here")
}

pub fn is_not_wildcard(name: &str) -> Verdict {
    require(name != "_", "cannot bind `_`")
}

pub fn has_ordered_parts(pattern: &Pattern) -> Verdict {
    match pattern {
        Pattern::Mapping(entries) => {
            let mut earlier = entries.items.iter().rev().skip(1);
            let are_pairs = earlier.all(|entry| matches!(entry, EntryPattern::Pair(..)));
            require(are_pairs, "the entry with `**` must be the last")
        }
        Pattern::Class(_, arguments) => {
            let is_sorted = arguments.items.is_sorted_by_key(|argument| argument.keyword.is_some());
            require(is_sorted, "a positional pattern cannot follow a keyword pattern")
        }
        _ => Ok(()),
    }
}

pub fn is_complex(sum: &Expr) -> Verdict {
    fn is_imaginary(number: &Expr) -> bool {
        match number {
            Expr::Unary(_, size) => is_imaginary(size),
            _ => matches!(number, Expr::Number(text) if text.ends_with(['j', 'J'])),
        }
    }
    let fits = matches!(sum, Expr::Binary(a, _, b) if !is_imaginary(a) && is_imaginary(b));
    require(fits, "a sum in a pattern must be of a real and an imaginary number")
}
