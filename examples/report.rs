//! Rows of data in, a paragraph out, and the same facts back from the paragraph.
//!
//! `plan` turns the rows into events and the rhetorical relations between them, in no order. The
//! grammar does the rest. Its content rules order the events by their relations, join clauses and
//! pass the focus on, and its sentence rules choose the words.

use ambigram::{Index, Meaning};
use std::error::Error;

/// How a shop's sales changed in one month.
pub(crate) struct Row {
    /// Where the shop is.
    pub city: &'static str,
    /// No two rows have the same.
    pub month: Month,
    /// The change.
    pub percent: i32,
    /// Why, if that is known.
    pub reason: Option<Reason>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Meaning)]
pub(crate) enum Month {
    January,
    February,
    March,
    April,
    May,
    June,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Meaning)]
pub(crate) enum Reason {
    Discount,
    Repairs,
    Storm,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Meaning)]
enum Event {
    Gain(Month, String, u32),
    Loss(Month, String, u32),
    Happening(Month, String, Reason),
    Record,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Meaning)]
enum Relation {
    Sequence,
    Contrast,
    Cause,
    Elaboration,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Meaning)]
enum Fact {
    Is(Index, Event),
    Link(Relation, Index, Index),
}

ambigram::grammar! {
    mod grammar;
    use super::{Event, Fact, Month, Reason, Relation};

    token city: String = r"\p{Lu}\p{Ll}+";
    token number: u32 = "[0-9]+";

    // Content. `focus` is the city that was last a subject, and `next` is the one that then is.

    pub paragraph
        = sentence[last: e, focus: Nobody, next: c] rest[after: e, focus: c];

    rest = ();
    rest[after: a, focus: f]
        = opener[relation: r]
          sentence[first: b, last: e, focus: f, next: c]
          rest[after: e, focus: c]
          says Fact::Link(r, a, b);

    sentence[first: e, last: e, focus: f, next: c]
        = statement[event: e, focus: f, next: c] ~ ".";
    sentence[first: a, last: b, focus: f, next: d]
        = statement[event: a, focus: f, next: c] ~ "," conjunction[relation: r]
          statement[event: b, focus: c, next: d] ~ "."
          says Fact::Link(r, a, b);

    statement[event: e, focus: f, next: c]
        = change[event: e, city: c, month: m, focus: f]
          ("(" ~ remark[event: d] ~ ")" says Fact::Link(Relation::Elaboration, e, d))?
          ("because" reason[event: r, city: c, month: m] says Fact::Link(Relation::Cause, r, e))?;

    // Sentences. The smallest tree is said, so a pronoun wins wherever it is allowed.

    opener[relation: Relation::Sequence] = "Later" ~ ",";
    opener[relation: Relation::Contrast] = "However" ~ ",";
    conjunction[relation: Relation::Sequence] = "and" "then";
    conjunction[relation: Relation::Contrast] = "but";

    subject[city: c, focus: c] = "it";
    subject[city: c] = name[city: c];
    name[city: c] = c:city;

    change[event: e, city: c, month: m, focus: f]
        = subject[city: c, focus: f] "gained" n:number ~ "%" "in" month[month: m]
          says Fact::Is(e, Event::Gain(m, c, n))
        | subject[city: c, focus: f] "lost" n:number ~ "%" "in" month[month: m]
          says Fact::Is(e, Event::Loss(m, c, n));
    remark[event: e] = "a" "record" says Fact::Is(e, Event::Record);
    reason[event: e, city: c, month: m]
        = "it" "cut" "prices" says Fact::Is(e, Event::Happening(m, c, Reason::Discount))
        | "it" "closed" "for" "repairs" says Fact::Is(e, Event::Happening(m, c, Reason::Repairs))
        | "a" "storm" "hit" "it" says Fact::Is(e, Event::Happening(m, c, Reason::Storm));

    month[month: Month::January] = "January";
    month[month: Month::February] = "February";
    month[month: Month::March] = "March";
    month[month: Month::April] = "April";
    month[month: Month::May] = "May";
    month[month: Month::June] = "June";
}

/// What there is to say of some rows.
fn plan(rows: &[Row]) -> Vec<Fact> {
    let mut rows: Vec<_> = rows.iter().collect();
    rows.sort_by_key(|row| row.month);
    let best = rows.iter().map(|row| row.percent).max().filter(|&best| best > 0);
    let (mut facts, mut before) = (Vec::new(), None);
    for (number, &Row { city, month, percent, reason }) in (0..).step_by(3).zip(rows) {
        let [event, cause, remark] = [0, 1, 2].map(|offset| Index(number + offset));
        let change = if percent < 0 { Event::Loss } else { Event::Gain };
        facts.push(Fact::Is(event, change(month, city.into(), percent.unsigned_abs())));
        if let Some((earlier, was_loss)) = before.replace((event, percent < 0)) {
            let turns = was_loss != (percent < 0);
            let relation = if turns { Relation::Contrast } else { Relation::Sequence };
            facts.push(Fact::Link(relation, earlier, event));
        }
        if let Some(reason) = reason {
            facts.push(Fact::Is(cause, Event::Happening(month, city.into(), reason)));
            facts.push(Fact::Link(Relation::Cause, cause, event));
        }
        if best == Some(percent) {
            facts.push(Fact::Is(remark, Event::Record));
            facts.push(Fact::Link(Relation::Elaboration, event, remark));
        }
    }
    facts
}

/// The facts without their order and the numbers of their indices: each with the events it is about.
fn outline(facts: &[Fact]) -> Vec<(Option<Relation>, [Option<&Event>; 2])> {
    let event = |index: &Index| {
        facts.iter().find_map(|fact| match fact {
            Fact::Is(own, event) if own == index => Some(event),
            _ => None,
        })
    };
    let line = |fact| match fact {
        &Fact::Is(index, _) => (None, [event(&index), None]),
        Fact::Link(relation, from, to) => (Some(*relation), [event(from), event(to)]),
    };
    let mut lines: Vec<_> = facts.iter().map(line).collect();
    lines.sort();
    lines
}

/// The paragraph for some rows, once it has been read back as the same facts.
pub(crate) fn report(rows: &[Row]) -> Result<String, Box<dyn Error>> {
    let facts = plan(rows);
    let paragraph = grammar::paragraph::say(&facts)?;
    if outline(&grammar::paragraph::facts(&paragraph)?) != outline(&facts) {
        return Err(format!("{paragraph:?} is read as other facts").into());
    }
    Ok(paragraph)
}

/// The data of the example.
pub(crate) const ROWS: [Row; 6] = [
    Row { city: "Bergen", month: Month::April, percent: 3, reason: None },
    Row { city: "Oslo", month: Month::January, percent: 4, reason: None },
    Row { city: "Oslo", month: Month::February, percent: 12, reason: Some(Reason::Discount) },
    Row { city: "Oslo", month: Month::March, percent: -7, reason: Some(Reason::Repairs) },
    Row { city: "Bergen", month: Month::May, percent: 5, reason: None },
    Row { city: "Tromsø", month: Month::June, percent: -9, reason: Some(Reason::Storm) },
];

fn main() -> Result<(), Box<dyn Error>> {
    println!("{}", report(&ROWS)?);
    Ok(())
}
