//! Formulas, tuples and sets, in the encoding that the runtime reduces after a parse.

use super::cursor::{Cursor, Outcome, composed, too_deep};
use ambigram_model::grammar::{Functor, Value, ValueKind};
use ambigram_model::sets::{CollectVec, FastMap};
use ambigram_model::source::Loc;
use ambigram_terms::term::logic::{self, CONCATENATION, FormulaError, SET, UNION};
use ambigram_terms::term::{TermKind, TermRef};

/// The formula whose `<` is next, which may have `room` levels below its top.
pub(super) fn formula(cursor: &mut Cursor<'_>, room: usize) -> Outcome<ValueKind> {
    let start = cursor.offset();
    let opening = cursor.here();
    cursor.bump();
    let mut text = String::new();
    loop {
        let line = cursor.up_to(b'>');
        text.push_str(line);
        if cursor.byte(0) == b'>' {
            text.push('>');
        } else if let Some(kept) = line.trim_end().strip_suffix('\\') {
            // Blanks of the same length keep the offsets right.
            text.truncate(text.len() - line.len() + kept.len());
            text.extend(std::iter::repeat_n(' ', line.len() - kept.len() + 1));
        } else {
            return Err((opening, "this `<` is never closed".into()));
        }
        cursor.bump();
        // A `>` that is part of an operator, such as `->`, does not close the formula.
        if text.ends_with('>') && logic::length(&text[text.len() - line.len() - 1..]).is_some() {
            break;
        }
    }
    text.pop();
    let loc = cursor.loc(start);
    let term = logic::encode(&text).map_err(|FormulaError { span, message }| {
        (Loc::new(loc.file, start + 1 + span.start, start + 1 + span.end), message)
    })?;
    // `<app(?f, ?x)>` is an older spelling of `<?f(?x)>`.
    let older = text.strip_prefix("app(?").and_then(|rest| rest.strip_suffix(')')?.split_once(','));
    let is_plain = |name: &str| !name.is_empty() && name.bytes().all(|it| it.is_ascii_lowercase());
    if let Some((function, argument)) = older
        && is_plain(function.trim_end())
        && argument.trim_start().strip_prefix('?').is_some_and(is_plain)
        && let Ok(term) = logic::encode(&format!("?{function}({argument})"))
    {
        return Ok(value(term.view(), loc, room)?.kind);
    }
    Ok(value(term.view(), loc, room)?.kind)
}

fn value(term: TermRef<'_>, loc: Loc, room: usize) -> Outcome<Value> {
    let part = |part| if room == 0 { too_deep(loc) } else { value(part, loc, room - 1) };
    Ok(match term.kind() {
        TermKind::Variable(name) => Value::variable(composed(name), loc),
        TermKind::Constant(name) | TermKind::Compound(name) => {
            let parts = term.parts().map(part).collect::<Outcome<_>>()?;
            Value::compound(Functor::Named(composed(name)), parts, loc)
        }
        _ => Value::new(ValueKind::Any, loc),
    })
}

pub(super) fn tuple(items: Vec<Value>, is_joined: bool) -> ValueKind {
    match is_joined {
        true if items.iter().any(has_variable) => named(CONCATENATION, items),
        true => ValueKind::Compound(Functor::Tuple, spliced(items, &Functor::Tuple)),
        false => ValueKind::Compound(Functor::Tuple, items),
    }
}

pub(super) fn set(mut members: Vec<Value>, is_joined: bool) -> ValueKind {
    if is_joined && members.iter().any(has_variable) {
        return named(UNION, members);
    } else if is_joined {
        members = spliced(members, &Functor::Named(SET.into()));
    }
    // One order, so that equal sets unify however they were written.
    let mut by_key = FastMap::default();
    for member in members {
        by_key.entry(key(&member)).or_insert(member);
    }
    let mut sorted = Vec::new();
    for (_, member) in by_key.into_sorted() {
        sorted.push(member);
    }
    named(SET, sorted)
}

/// Whether it is known only once its variables are, so that nothing can be matched against it.
pub(super) fn is_pending(value: &Value) -> bool {
    matches!(&value.kind, ValueKind::Compound(Functor::Named(name), _) if name.starts_with('<'))
        && has_variable(value)
}

fn named(functor: &str, parts: Vec<Value>) -> ValueKind {
    ValueKind::Compound(Functor::Named(functor.into()), parts)
}

fn has_variable(value: &Value) -> bool {
    value.as_variable().is_some() || value.parts().any(has_variable)
}

/// The operands, with the parts of each that `functor` builds in its place.
fn spliced(operands: Vec<Value>, functor: &Functor) -> Vec<Value> {
    let mut items = Vec::new();
    for operand in operands {
        match operand.kind {
            ValueKind::Compound(own, mut parts) if own == *functor => items.append(&mut parts),
            _ => items.push(operand),
        }
    }
    items
}

/// All of a value but its place.
fn key(value: &Value) -> Vec<String> {
    let mut key = Vec::new();
    value.walk(&mut |part| {
        key.push(match &part.kind {
            ValueKind::Compound(functor, parts) => format!("{functor:?}{}", parts.len()),
            ValueKind::Record(name, features) => {
                let names = features.iter().map(|feature| &feature.name.text).collect_vec();
                format!("{:?}{names:?}", name.as_ref().map(|name| &name.text))
            }
            ValueKind::Shared(name, _) => name.clone(),
            leaf => format!("{leaf:?}"),
        });
    });
    key
}
