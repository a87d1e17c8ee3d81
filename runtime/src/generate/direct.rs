//! The quick speaker: it commits to the first pivot that has a plan, and prints as it goes.
//!
//! It never backtracks and keeps no reason for a failure: the search then starts afresh. Where it
//! succeeds, the search would have made the same choices. This is the generator's hot path, and it is
//! inlined into the emitted code that matches patterns.

use super::printer::Printer;
use super::tables::Link;
use super::{Generator, Items, Mark, Part, Piece, Plan, Speaker, Stop, Style};
use crate::lexer::{Lexeme, Scan};
use alloc::string::String;
use ambigram_format::table::NONE;

/// How many bytes of the call stack it may use. Frames vary too much to count levels instead.
const STACK: usize = 48 * 1024;

/// How many printed tokens are checked by the lexer at a time.
const BATCH: usize = 64;

struct Direct<'t> {
    printer: Printer<'t>,
    /// How many more levels are sure to keep within the nesting limit.
    levels: usize,
    /// The lowest address that the call stack may reach. Stacks grow downwards on every target of Rust's.
    stack_floor: usize,
    /// Set when a filler or link was too deep to print, or a bracket may be needless.
    gave_up: bool,
    /// How many of the open pivots may have a rival.
    contested: usize,
    /// Printed tokens that the lexer is yet to see. Scanning one at once would wait for its bytes to
    /// be stored, and could not read past its end eight at a time.
    unchecked: [Lexeme; BATCH],
    /// How many of `unchecked` are in use.
    count: usize,
}

/// About where the call stack stands.
#[inline(always)]
fn stack_pointer() -> usize {
    let marker = 0_u8;
    core::ptr::from_ref(&marker).addr()
}

/// The text for `part`, unless the search is needed to find it, or to say why there is none.
#[inline]
pub(super) fn generate<P: Part>(
    generator: Generator<'_>,
    part: P,
    wanted: u32,
    limit: usize,
    style: Style,
) -> Option<String> {
    let lexer = generator.lexer;
    // Only an emitted scanner knows its grammar. The one that reads tables serves any.
    let is_contextual =
        P::Scanner::IS_CONTEXTUAL || (P::Scanner::MAY_BE_UNSPACED && lexer.is_contextual());
    // The forms of a rule differ in their guarded tokens, and emitted code knows only one of them.
    if is_contextual && lexer.contextual.guards.are_used {
        return None;
    }
    let mut is_in_context = is_contextual && !lexer.contextual.trusts_plain;
    loop {
        let text = print(Printer::checked_by(generator, style, is_in_context), part, wanted, limit);
        // The code for a compact grammar does not note every token, as a check in context needs.
        if text.is_some() || !is_contextual || is_in_context || P::COMPACT {
            return text;
        }
        is_in_context = true;
    }
}

#[inline(always)]
fn print<P: Part>(printer: Printer<'_>, part: P, wanted: u32, limit: usize) -> Option<String> {
    let levels = limit / printer.generator.tables.widest;
    let mut speaker = Direct {
        printer,
        levels,
        stack_floor: stack_pointer().saturating_sub(STACK),
        gave_up: false,
        contested: 0,
        unchecked: [Lexeme { token: 0, start: 0, end: 0 }; BATCH],
        count: 0,
    };
    speaker.category(part, wanted).ok()?;
    let is_sound = !speaker.gave_up
        && speaker.printer.are_tokens::<P::Scanner>(&speaker.unchecked[..speaker.count]);
    let text = if P::IS_PLAIN { speaker.printer.finish_plain() } else { speaker.printer.finish() };
    text.ok().filter(|_| is_sound)
}

impl Direct<'_> {
    /// Whether one more level may be entered.
    #[inline(always)]
    fn has_room(&self) -> bool {
        self.levels > 0 && stack_pointer() > self.stack_floor
    }

    /// Prints a piece that says no part of the value.
    fn fixed(&mut self, piece: Piece) {
        match piece {
            Piece::Word(token) => self.printer.spell(token, None),
            Piece::Filler(category) => self.fill(category),
            Piece::Mark(mark) => self.printer.mark(mark),
            _ => self.printer.glue(),
        }
    }

    /// Prints a filler by its preferred rule.
    fn fill(&mut self, category: u32) {
        self.gave_up |= !self.has_room();
        if !self.gave_up {
            let tables = self.printer.generator.tables;
            self.levels -= 1;
            let rule = tables.fillers.at(category as usize).at(0);
            for piece in tables.script(rule) {
                self.fixed(piece);
            }
            self.levels += 1;
        }
    }

    /// Prints what stands before the head in `link` and those around it, the outermost first.
    fn open_links(&mut self, link: u32) {
        let tables = self.printer.generator.tables;
        self.gave_up |= !self.has_room();
        if let Some(Link { rule, outer }) = tables.link(link).filter(|_| !self.gave_up) {
            // A later rule may need no brackets, which only the search can tell.
            self.gave_up |= self.contested > 0 && tables.is_bracket(rule);
            self.open_links(outer);
            for piece in tables.script(rule) {
                if let Piece::Head(_) = piece {
                    break;
                }
                self.fixed(piece);
            }
        }
    }

    /// Prints what stands after the head in `link` and those around it, the innermost first.
    fn close_links(&mut self, mut link: u32) {
        let tables = self.printer.generator.tables;
        while let Some(Link { rule, outer }) = tables.link(link) {
            let mut is_past_head = false;
            for piece in tables.script(rule) {
                if is_past_head {
                    self.fixed(piece);
                } else {
                    is_past_head = matches!(piece, Piece::Head(_));
                }
            }
            link = outer;
        }
    }
}

impl<P: Part> Speaker<P> for Direct<'_> {
    #[inline]
    fn open(&mut self, wanted: u32, pivot: u32) -> Option<Plan> {
        let plan = self.printer.generator.tables.plan(wanted, pivot)?;
        self.contested += usize::from(self.printer.generator.tables.is_contested(plan.rule));
        if plan.link != NONE {
            self.open_links(plan.link);
        }
        Some(plan)
    }

    #[inline(always)]
    fn open_plain(&mut self, _pivot: u32) -> Plan {
        Plan::PLAIN
    }

    #[inline]
    fn wanted(&self, plan: Plan, index: usize) -> u32 {
        self.printer.generator.tables.symbol(plan.rule, index)
    }

    #[inline(always)]
    fn glue(&mut self) {
        if !P::COMPACT {
            self.printer.glue();
        }
    }

    #[inline(always)]
    fn mark(&mut self, mark: Mark) {
        self.printer.mark(mark);
    }

    #[inline(always)]
    fn word(&mut self, token: u32, text: &str, may_merge: bool) {
        self.printer.word(token, text, may_merge, P::COMPACT);
    }

    fn filler(&mut self, category: u32) {
        self.fill(category);
    }

    #[inline(always)]
    fn token(&mut self, part: P, token: u32, may_merge: bool) -> Result<(), Stop> {
        // The count is below `BATCH` already. The remainder only spares a check of the bounds.
        self.unchecked[self.count % BATCH] =
            self.printer.token(part, token, may_merge).ok_or(Stop)?;
        self.count = (self.count + 1) % BATCH;
        if self.count > 0 || self.printer.are_tokens::<P::Scanner>(&self.unchecked) {
            Ok(())
        } else {
            Err(Stop)
        }
    }

    #[inline(always)]
    fn category(&mut self, part: P, wanted: u32) -> Result<(), Stop> {
        if !self.has_room() {
            return Err(Stop);
        }
        self.levels -= 1;
        part.say(self, wanted)?;
        self.levels += 1;
        Ok(())
    }

    #[inline(always)]
    fn list(
        &mut self,
        parts: impl ExactSizeIterator<Item = P>,
        items: Items,
        separator: impl Fn(&mut Self),
    ) -> Result<(), Stop> {
        let count = parts.len();
        for (index, part) in parts.enumerate() {
            if index > 0 {
                separator(self);
            }
            match items {
                Items::Token(token, may_merge) => self.token(part, token, may_merge)?,
                Items::Category(wanted) => self.category(part, wanted)?,
                Items::ByPlace(list) => {
                    match self.printer.generator.tables.item(list, index, count) {
                        Some(Piece::Category(wanted)) => self.category(part, wanted)?,
                        _ => return Err(Stop),
                    }
                }
            }
        }
        // A list category has at least one item. An empty list is said by another rule.
        if count > 0 { Ok(()) } else { Err(Stop) }
    }

    #[inline(always)]
    fn close(&mut self, plan: Plan) -> bool {
        // Emitted code knows a plain pivot, so for one this test is compiled away.
        if plan.rule != NONE {
            self.contested -= usize::from(self.printer.generator.tables.is_contested(plan.rule));
        }
        if plan.link != NONE {
            self.close_links(plan.link);
        }
        true
    }
}
