//! Printing what the search has decided, with the stack on the heap.
//!
//! A *task* is a piece that is still to be printed. A token's task prints it, and any other is
//! replaced by the tasks of its rule. The walk also counts how many daughters a parser would have
//! waiting at each token, and so refuses exactly the texts that the parser would find too deep.

use super::blame::blame;
use super::output::Output;
use super::restrictions::{Override, Overrides, Phrases};
use super::search::{Search, Way};
use super::value::{NodeId, Parts, Value, WHOLE};
use super::{Generator, Mark, Orders, Part, Piece, Plan, Printer, RecordingPrinter, Style, Tables};
use crate::error::{GenerateError, GenerateErrorKind};
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

/// How often a value is printed at most, since an override may violate another restriction.
const MOST_ROUNDS: usize = 16;

/// A piece that is still to be printed.
#[derive(Clone)]
struct Task {
    piece: Piece,
    /// Its part, or the items of its list, as indices into the graph's members.
    members: Range<usize>,
    /// How many of those items are printed.
    done: usize,
    /// How many daughters wait before it.
    depth: usize,
    /// How many fillers enclose it.
    fillers: usize,
    /// Whether it is the head within an [`Override::Links`], and so is not overridden again.
    is_overridden: bool,
}

impl Task {
    #[inline]
    fn new(piece: Piece, members: Range<usize>, depth: usize, fillers: usize) -> Self {
        Self { piece, members, done: 0, depth, fillers, is_overridden: false }
    }
}

/// Picks among the ways to say something. Each method gives `None` at a dead end.
pub(super) trait Chooser {
    /// A way to say a part as `wanted`.
    fn pivot(
        &mut self,
        search: &mut Search<'_>,
        parts: &mut dyn Parts,
        node: NodeId,
        wanted: u32,
    ) -> Option<Way>;

    /// Sets `links` to the head rules from `wanted` down to the rule of a plan.
    fn links(
        &mut self,
        tables: &Tables<'_>,
        wanted: u32,
        plan: Plan,
        links: &mut Vec<u32>,
    ) -> Option<()>;

    /// A rule for a filler, inside so many others.
    fn filler(&mut self, tables: &Tables<'_>, category: u32, enclosing: usize) -> Option<u32>;

    /// Starts the same choices again.
    fn rewind(&mut self) {}
}

/// The chooser that takes what the compiler and the search prefer. It meets no dead end.
struct Preferred;

impl Chooser for Preferred {
    fn pivot(
        &mut self,
        search: &mut Search<'_>,
        parts: &mut dyn Parts,
        node: NodeId,
        wanted: u32,
    ) -> Option<Way> {
        search.decide(parts, node, wanted)
    }

    fn links(
        &mut self,
        tables: &Tables<'_>,
        _wanted: u32,
        plan: Plan,
        links: &mut Vec<u32>,
    ) -> Option<()> {
        links.clear();
        for rule in tables.links_of(plan) {
            links.push(rule);
        }
        links.reverse();
        Some(())
    }

    fn filler(&mut self, tables: &Tables<'_>, category: u32, _enclosing: usize) -> Option<u32> {
        Some(tables.fillers.at(category as usize).at(0))
    }
}

/// The printing of one value, which may be repeated with other choices.
pub(super) struct Walk<'t> {
    pub search: Search<'t>,
    pub wanted: u32,
    /// Whether the wanted category has no meaning.
    is_filler: bool,
    nesting_limit: usize,
    style: Style,
    /// How many pieces have been printed.
    pub work: usize,
    /// The other orders of the latest text.
    pub orders: Orders<'t>,
}

impl<'t> Walk<'t> {
    #[inline]
    pub fn new<P: Part>(generator: Generator<'t>, wanted: u32, limit: usize, style: Style) -> Self {
        Self {
            search: Search::new(generator),
            wanted,
            is_filler: P::IS_NOTHING,
            nesting_limit: limit,
            style,
            work: 0,
            orders: Orders::default(),
        }
    }

    /// The piece that says the whole value, if the value can be said.
    fn whole(&mut self, parts: &mut dyn Parts) -> Option<Piece> {
        let wanted = self.wanted;
        if self.is_filler {
            let rules = self.search.generator.tables.fillers.at(wanted as usize);
            (!rules.is_empty()).then_some(Piece::Filler(wanted))
        } else {
            self.search.can_say_whole(parts, wanted).then_some(Piece::Category(wanted))
        }
    }

    /// The error for conversions that have passed a limit, if they have.
    pub fn overrun(&self, parts: &dyn Parts) -> Option<GenerateError> {
        parts.overrun(self.search.generator.tables, self.wanted)
    }

    /// One text, or `None` if the choices lead nowhere.
    pub fn run<O: Output<'t>>(
        &mut self,
        parts: &mut dyn Parts,
        chooser: &mut dyn Chooser,
    ) -> Option<Result<String, GenerateError>> {
        let whole = self.whole(parts);
        if let Some(error) = self.overrun(parts) {
            return Some(Err(error));
        }
        let Some(whole) = whole else {
            return Some(Err(blame(&mut self.search, parts, self.wanted)));
        };
        let mut overrides = Overrides::default();
        let mut rounds = 0;
        loop {
            let mut round = Round {
                output: O::start(self.search.generator, self.style),
                walk: self,
                parts,
                chooser,
                overrides: &overrides,
                phrases: Phrases::default(),
                tasks: alloc::vec![Task::new(whole, 0..0, 0, 0)],
                links: Vec::new(),
                head_depths: Vec::new(),
            };
            match round.print() {
                Ok(()) => rounds += 1,
                Err(Halt::DeadEnd) => return None,
                Err(Halt::Refused(error)) => return Some(Err(error)),
            }
            let Round { output, phrases, .. } = round;
            let tries_again = !O::IS_PLAIN && rounds < MOST_ROUNDS && {
                let violations = output.printer().violations();
                overrides.add_for(&violations, &phrases, &mut self.search, parts)
            };
            if !tries_again {
                // A violation that is left becomes the error here.
                return Some(output.into_text(&mut self.orders));
            }
            chooser.rewind();
        }
    }

    /// Appends the tasks for `pieces` in order, and gives the depth after them. The
    /// pieces that say a part take the `groups` in turn.
    fn schedule(
        &self,
        tasks: &mut Vec<Task>,
        pieces: &mut dyn Iterator<Item = Piece>,
        mut groups: Range<usize>,
        mut depth: usize,
        fillers: usize,
    ) -> usize {
        for piece in pieces {
            let mut members = 0..0;
            if piece.says_part()
                && let Some(group) = groups.next()
            {
                members = self.search.graph.groups[group].clone();
            }
            tasks.push(Task::new(piece, members, depth, fillers));
            depth += usize::from(piece.is_daughter());
        }
        depth
    }
}

/// Why a round gave no text.
enum Halt {
    /// The chooser had nothing to choose from.
    DeadEnd,
    /// The text that was chosen may not be printed.
    Refused(GenerateError),
}

/// One pass over the whole value.
struct Round<'r, 't, O> {
    walk: &'r mut Walk<'t>,
    parts: &'r mut dyn Parts,
    chooser: &'r mut dyn Chooser,
    overrides: &'r Overrides,
    output: O,
    /// The phrases that were printed, if the grammar has restrictions.
    phrases: Phrases,
    /// The next task is the last.
    tasks: Vec<Task>,
    /// The links of the category in hand, the outermost first, and the depth at the head of each.
    /// They are fields only so that their memory is used again.
    links: Vec<u32>,
    head_depths: Vec<usize>,
}

impl<'t, O: Output<'t>> Round<'_, 't, O> {
    /// Does all the tasks.
    fn print(&mut self) -> Result<(), Halt> {
        let tables = self.walk.search.generator.tables;
        while let Some(task) = self.tasks.pop() {
            let base = self.tasks.len();
            self.walk.work += 1;
            match task.piece {
                Piece::Glue | Piece::Head(_) => self.output.push_glue(),
                Piece::Mark(_) if O::IS_PLAIN => {}
                Piece::Mark(mark) => {
                    if let Mark::NotBefore(_) = mark {
                        self.phrases.note_restriction();
                    }
                    self.output.push_mark(mark);
                }
                Piece::Word(token) | Piece::Token(token) => self.print_token(token, &task)?,
                Piece::Filler(category) => {
                    let rule = self.chooser.filler(tables, category, task.fillers);
                    let script = &mut tables.script(rule.ok_or(Halt::DeadEnd)?);
                    self.walk.schedule(&mut self.tasks, script, 0..0, task.depth, task.fillers + 1);
                }
                Piece::List(list) => self.expand_list(list, task).ok_or(Halt::DeadEnd)?,
                Piece::Category(wanted) => {
                    self.expand_category(wanted, task).ok_or(Halt::DeadEnd)?
                }
            }
            // The new tasks were appended in the order of the text.
            self.tasks[base..].reverse();
            self.phrases.leave(self.output.printer().token_count(), self.tasks.len());
        }
        Ok(())
    }

    /// The part that a task says. Only the first task says one and has no members.
    fn node(&self, task: &Task) -> NodeId {
        let members = &self.walk.search.graph.members[task.members.clone()];
        members.get(task.done).copied().unwrap_or(WHOLE)
    }

    fn print_token(&mut self, token: u32, task: &Task) -> Result<(), Halt> {
        let Generator { lexer, tables, .. } = self.walk.search.generator;
        let text = match task.piece {
            Piece::Token(_) => self.walk.search.text(self.node(task), token),
            _ => None,
        };
        let limit = self.walk.nesting_limit;
        if task.depth >= limit {
            let part = Some(text.unwrap_or_else(|| tables.spelling(token)).into());
            let kind = GenerateErrorKind::TooDeep { limit };
            return Err(Halt::Refused(GenerateError::new(kind, part, lexer.name(token))));
        }
        self.output.push_token(token, text).map_err(Halt::Refused)
    }

    /// Appends tasks for the next item of a list with its separator, and for the rest of the list.
    fn expand_list(&mut self, list: u32, task: Task) -> Option<()> {
        let tables = self.walk.search.generator.tables;
        let mut depth = task.depth;
        if task.done > 0 {
            // A list is left-recursive, so all the earlier items wait as one daughter.
            let separator = &mut tables.separator(list);
            depth = self.walk.schedule(&mut self.tasks, separator, 0..0, depth + 1, 0);
        }
        let piece = tables.item(list, task.done, task.members.len())?;
        self.tasks.push(Task { piece, depth, ..task.clone() });
        if task.done + 1 < task.members.len() {
            self.tasks.push(Task { done: task.done + 1, ..task });
        }
        Some(())
    }

    /// Appends tasks for a pivot that says the part as `wanted`, within its links.
    fn expand_category(&mut self, wanted: u32, task: Task) -> Option<()> {
        let tables = self.walk.search.generator.tables;
        let node = self.node(&task);
        let may_override = !O::IS_PLAIN && !task.is_overridden;
        let overriding = if may_override { self.overrides.get(node, wanted) } else { None };
        if let Some(Override::Links { links, head }) = overriding {
            self.links.clone_from(links);
            let depth = self.open_links(task.depth);
            let piece = Piece::Category(*head);
            self.tasks.push(Task { piece, depth, is_overridden: true, ..task });
            self.close_links();
            return Some(());
        }
        // The chooser is asked in any case, so that its choices keep in step from round to round.
        let mut way = self.chooser.pivot(&mut self.walk.search, self.parts, node, wanted)?;
        if let Some(&Override::Pivot(other)) = overriding {
            way = other;
        }
        if !O::IS_PLAIN && tables.has_restrictions {
            let at = self.output.printer().token_count();
            self.phrases.enter(node, wanted, way, at, self.tasks.len());
        }
        self.chooser.links(tables, wanted, way.plan, &mut self.links)?;
        let depth = self.open_links(task.depth);
        let groups = self.walk.search.graph.matches[way.index].groups.clone();
        self.walk.schedule(&mut self.tasks, &mut tables.script(way.plan.rule), groups, depth, 0);
        self.close_links();
        Some(())
    }

    /// Appends tasks for what stands before the head in each link, and gives the depth within.
    fn open_links(&mut self, mut depth: usize) -> usize {
        let tables = self.walk.search.generator.tables;
        self.head_depths.clear();
        for &link in &self.links {
            let before = &mut tables.script(link).take_while(|&piece| !is_head(piece));
            depth = self.walk.schedule(&mut self.tasks, before, 0..0, depth, 0);
            self.head_depths.push(depth);
        }
        depth
    }

    /// Appends tasks for what stands after the head in each link, from the innermost outwards.
    fn close_links(&mut self) {
        let tables = self.walk.search.generator.tables;
        for index in (0..self.links.len()).rev() {
            let mut script = tables.script(self.links[index]);
            while script.next().is_some_and(|piece| !is_head(piece)) {}
            self.walk.schedule(&mut self.tasks, &mut script, 0..0, self.head_depths[index] + 1, 0);
        }
    }
}

#[inline]
fn is_head(piece: Piece) -> bool {
    matches!(piece, Piece::Head(_))
}

/// The preferred text for `part`, or why it has none.
#[inline(never)]
pub(super) fn first<P: Part>(
    generator: Generator<'_>,
    part: P,
    wanted: u32,
    limit: usize,
    style: Style,
) -> Result<String, GenerateError> {
    let mut walk = Walk::new::<P>(generator, wanted, limit, style);
    let mut value = Value::new(part, limit);
    let text = if P::IS_PLAIN {
        walk.run::<Printer<'_>>(&mut value, &mut Preferred)
    } else {
        walk.run::<RecordingPrinter<'_>>(&mut value, &mut Preferred)
    };
    let text = text.expect("the preferred choices lead to a text");
    match text {
        Err(error) if !P::IS_PLAIN && generator.lexer.is_contextual() => {
            say_otherwise(&mut walk, &mut value, error)
        }
        _ => text,
    }
}

/// A text without the tokens that a contextual lexer misreads, such as a name where that word is a
/// keyword. The `first` error stands if there is none.
#[cold]
fn say_otherwise(
    walk: &mut Walk<'_>,
    parts: &mut dyn Parts,
    first: GenerateError,
) -> Result<String, GenerateError> {
    let mut error = first.clone();
    for _ in 0..MOST_ROUNDS {
        if !walk.search.ban_misread(&error) {
            break;
        }
        match walk.run::<RecordingPrinter<'_>>(parts, &mut Preferred) {
            Some(Ok(text)) => return Ok(text),
            Some(Err(next)) => error = next,
            None => break,
        }
    }
    // If the search has blamed the same token, its error has the path to it.
    let is_same = error.part() == first.part() && error.kind() == first.kind();
    Err(if is_same { error } else { first })
}
