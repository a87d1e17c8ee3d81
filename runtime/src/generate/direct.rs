//! The quick speaker: it commits to the first pivot that has a plan, and prints as it goes.
//!
//! Where it succeeds, the search would have made the same choices.

use super::printer::Printer;
use super::{Generator, Items, Mark, Part, Piece, Plan, Speaker, Stop, Style};
use crate::lexer::Lexeme;
use alloc::string::String;
use ambigram_format::table::NONE;

/// How many bytes of the call stack it may use. Frames vary too much to count levels instead.
const STACK: usize = 48 * 1024;

const BATCH: usize = 64;

struct Direct<'t> {
    printer: Printer<'t>,
    /// How many more levels are sure to keep within the nesting limit.
    levels: usize,
    /// Stacks grow downwards on every target of Rust's.
    stack_floor: usize,
    /// Set when a filler or link was too deep to print, or a bracket may be needless.
    gave_up: bool,
    /// How many of the open pivots may have a rival.
    contested: usize,
    /// Printed tokens that the lexer is yet to see. Scanning one at once would wait for its bytes to
    /// be stored, and could not read past its end eight at a time.
    unchecked: [Lexeme; BATCH],
    count: usize,
}

#[inline(always)]
fn stack_pointer() -> usize {
    let marker = 0_u8;
    core::ptr::from_ref(&marker).addr()
}

#[inline]
pub(super) fn generate<P: Part>(
    generator: Generator<'_>,
    part: P,
    wanted: u32,
    limit: usize,
    style: Style,
) -> Option<String> {
    let levels = limit / generator.tables.widest;
    let mut speaker = Direct {
        printer: Printer::styled(generator, style),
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
    #[inline(always)]
    fn has_room(&self) -> bool {
        self.levels > 0 && stack_pointer() > self.stack_floor
    }

    fn fixed(&mut self, piece: Piece) {
        match piece {
            Piece::Word(token) => self.printer.spell(token, None),
            Piece::Filler(category) => self.fill(category),
            Piece::Mark(mark) => self.printer.mark(mark),
            _ => self.printer.glue(),
        }
    }

    fn fill(&mut self, category: u32) {
        self.gave_up |= !self.has_room();
        if !self.gave_up {
            let tables = self.printer.generator.tables;
            self.levels -= 1;
            tables
                .script(tables.fillers.at(category as usize).at(0))
                .for_each(|piece| self.fixed(piece));
            self.levels += 1;
        }
    }

    fn open_links(&mut self, link: u32) {
        let tables = self.printer.generator.tables;
        self.gave_up |= !self.has_room();
        if let Some((rule, outer)) = tables.link(link).filter(|_| !self.gave_up) {
            // A later rule may need no brackets, which only the search can tell.
            self.gave_up |= self.contested > 0 && tables.is_bracket(rule);
            self.open_links(outer);
            tables
                .script(rule)
                .take_while(|piece| !matches!(piece, Piece::Head(_)))
                .for_each(|piece| self.fixed(piece));
        }
    }

    fn close_links(&mut self, mut link: u32) {
        let tables = self.printer.generator.tables;
        while let Some((rule, outer)) = tables.link(link) {
            let after =
                tables.script(rule).skip_while(|piece| !matches!(piece, Piece::Head(_))).skip(1);
            after.for_each(|piece| self.fixed(piece));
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
    fn word(&mut self, token: u32, text: &str, doubtful: bool) {
        self.printer.word(token, text, doubtful, P::COMPACT);
    }

    fn filler(&mut self, category: u32) {
        self.fill(category);
    }

    #[inline(always)]
    fn token(&mut self, part: P, token: u32, doubtful: bool) -> Result<(), Stop> {
        self.unchecked[self.count % BATCH] =
            self.printer.token(part, token, doubtful).ok_or(Stop)?;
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
                Items::Token(token, doubtful) => self.token(part, token, doubtful)?,
                Items::Category(wanted) => self.category(part, wanted)?,
                Items::ByPlace(list) => {
                    match self.printer.generator.tables.item(list, index, count) {
                        Some(Piece::Category(wanted)) => self.category(part, wanted)?,
                        _ => return Err(Stop),
                    }
                }
            }
        }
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
