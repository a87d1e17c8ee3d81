//! Saying the pivots of a large grammar by their scripts in the tables.
//!
//! A small grammar has each piece of each rule as a statement, which is quickest to run. For thousands
//! of rules that takes rustc minutes. Their code only takes a value apart, and offers the parts here.

use super::{Items, Part, Piece, Speaker, Stop, Tables};
use ambigram_format::table::NONE;

/// The items of a list that a pivot says.
pub type ListParts<'a, P> = &'a mut dyn ExactSizeIterator<Item = P>;

/// What is told of each pivot that matches a value. Both methods say whether to stop offering.
pub trait Offers<P> {
    /// The pivot says these `parts` and these `lists`, each in the order of its daughters. `rule` is
    /// its first variant.
    fn with_lists(
        &mut self,
        pivot: u32,
        rule: u32,
        parts: &[P],
        lists: &mut [ListParts<'_, P>],
    ) -> bool;

    /// The same for a pivot that has no list.
    fn offer(&mut self, pivot: u32, rule: u32, parts: &[P]) -> bool {
        self.with_lists(pivot, rule, parts, &mut [])
    }
}

/// Says each pivot that it is offered to a speaker, until one is said.
struct Scripted<'a, S> {
    speaker: &'a mut S,
    tables: &'a Tables<'a>,
    wanted: u32,
    outcome: Result<(), Stop>,
}

/// [`Part::say`] for a `part` whose pivots `find` offers.
pub fn say_by_scripts<P: Part, S: Speaker<P>>(
    part: P,
    find: fn(P, &mut dyn Offers<P>) -> bool,
    tables: &Tables<'_>,
    speaker: &mut S,
    wanted: u32,
) -> Result<(), Stop> {
    let mut scripted = Scripted { speaker, tables, wanted, outcome: Err(Stop) };
    find(part, &mut scripted);
    scripted.outcome
}

/// Says a piece that takes no part of the value.
fn say_fixed<P: Part>(speaker: &mut impl Speaker<P>, tables: &Tables<'_>, piece: Piece) {
    match piece {
        Piece::Word(token) => {
            speaker.word(token, tables.spelling(token), tables.may_merge(token));
        }
        Piece::Filler(category) => speaker.filler(category),
        Piece::Mark(mark) if mark.is_order() => {}
        Piece::Mark(mark) => speaker.mark(mark),
        _ => {
            debug_assert_eq!(piece, Piece::Glue, "a pivot has no head");
            speaker.glue();
        }
    }
}

impl<S> Scripted<'_, S> {
    /// Says the script of `rule`, whose pieces take the `parts` and the `lists` in turn.
    fn say<P: Part>(
        &mut self,
        rule: u32,
        parts: &[P],
        lists: &mut [ListParts<'_, P>],
    ) -> Result<(), Stop>
    where
        S: Speaker<P>,
    {
        let Self { speaker, tables, .. } = self;
        let mut parts = parts.iter().copied();
        let mut lists = lists.iter_mut();
        for piece in tables.script(rule) {
            match piece {
                Piece::Token(token) => {
                    let may_merge = tables.may_merge(token);
                    speaker.token(parts.next().ok_or(Stop)?, token, may_merge)?;
                }
                Piece::Category(wanted) => speaker.category(parts.next().ok_or(Stop)?, wanted)?,
                Piece::List(list) => {
                    let separator = |speaker: &mut S| {
                        for piece in tables.separator(list) {
                            say_fixed(speaker, tables, piece);
                        }
                    };
                    speaker.list(lists.next().ok_or(Stop)?, items(tables, list), separator)?;
                }
                _ => say_fixed(*speaker, tables, piece),
            }
        }
        Ok(())
    }
}

/// How the items of `list` are said. Only a token needs telling apart, since a category is looked
/// up by its place anyway. A list of one and a list of three have an item in every kind of place.
fn items(tables: &Tables<'_>, list: u32) -> Items {
    let sole = tables.item(list, 0, 1);
    match sole {
        Some(Piece::Token(token)) if (0..3).all(|index| tables.item(list, index, 3) == sole) => {
            Items::Token(token, tables.may_merge(token))
        }
        _ => Items::ByPlace(list),
    }
}

impl<P: Part, S: Speaker<P>> Offers<P> for Scripted<'_, S> {
    fn with_lists(
        &mut self,
        pivot: u32,
        rule: u32,
        parts: &[P],
        lists: &mut [ListParts<'_, P>],
    ) -> bool {
        let Some(plan) = self.speaker.open(self.wanted, pivot) else { return false };
        // The search only notes the parts, so its plans name no variant.
        let rule = if plan.rule == NONE { rule } else { plan.rule };
        // Words may have been printed already, so no other pivot can be tried.
        if self.say(rule, parts, lists).is_err() {
            return true;
        }
        let is_said = self.speaker.close(plan);
        if is_said {
            self.outcome = Ok(());
        }
        is_said
    }
}
