//! Printing what the search has decided, with the stack on the heap.

use super::pen::Pen;
use super::printer::Printer;
use super::restrictions::{Cure, Cures, Doctor, Phrases};
use super::search::{NodeId, Parts, Search, Value, Way};
use super::{Generator, Mark, Part, Piece, Plan, Style, Tables};
use super::{Orders, Scribe};
use crate::error::{GenerateError, GenerateErrorKind};
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

/// How often a value is said in all, since a cure may bring a new breach.
const MOST_ROUNDS: usize = 16;

/// A piece that is still to be printed.
struct Task {
    piece: Piece,
    /// Its parts, as indices into the graph's members, and for a list how many are printed.
    members: Range<usize>,
    done: usize,
    /// How many daughters wait before it.
    depth: usize,
    /// How many fillers enclose it.
    fillers: usize,
    /// Whether it is the head of a cure, and so is not to be cured again.
    is_cured: bool,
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

struct First;

impl Chooser for First {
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
        links.extend(tables.links_of(plan));
        links.reverse();
        Some(())
    }

    fn filler(&mut self, tables: &Tables<'_>, category: u32, _enclosing: usize) -> Option<u32> {
        Some(tables.fillers.at(category as usize).at(0))
    }
}

pub(super) struct Walk<'t> {
    pub search: Search<'t>,
    pub wanted: u32,
    /// Whether the wanted category has no meaning.
    is_filler: bool,
    limit: usize,
    style: Style,
    /// How many pieces have been printed.
    pub work: usize,
    /// The other orders of the latest text.
    pub orders: Orders<'t>,
}

impl<'t> Walk<'t> {
    #[inline]
    pub fn new<P: Part>(generator: Generator<'t>, wanted: u32, limit: usize, style: Style) -> Self {
        let (search, orders) = (Search::new(generator), Orders::default());
        Self { search, wanted, is_filler: P::IS_NOTHING, limit, style, work: 0, orders }
    }

    /// Appends the tasks for `pieces` in order, and gives the depth at the last one.
    fn schedule(
        &self,
        tasks: &mut Vec<Task>,
        pieces: &mut dyn Iterator<Item = Piece>,
        mut groups: Range<usize>,
        mut depth: usize,
        fillers: usize,
    ) -> usize {
        for piece in pieces {
            let group = piece.says_part().then(|| groups.next()).flatten();
            let members = group.map_or(0..0, |group| self.search.graph.groups[group].clone());
            tasks.push(Task { piece, members, done: 0, depth, fillers, is_cured: false });
            depth += usize::from(piece.is_daughter());
        }
        depth
    }

    /// One text, or `None` if the choices lead nowhere.
    pub fn run<W: Pen<'t>>(
        &mut self,
        parts: &mut dyn Parts,
        chooser: &mut dyn Chooser,
    ) -> Option<Result<String, GenerateError>> {
        let tables = self.search.generator.tables;
        let (piece, is_sayable) = match self.is_filler {
            true => {
                (Piece::Filler(self.wanted), !tables.fillers.at(self.wanted as usize).is_empty())
            }
            false => (Piece::Category(self.wanted), self.search.can_say_whole(parts, self.wanted)),
        };
        if !is_sayable {
            return Some(Err(self.search.blame(parts, self.wanted)));
        }
        let mut cures = Cures::new();
        for round in 1.. {
            let (printer, phrases) = match self.print::<W>(piece, parts, chooser, &cures)? {
                Ok(printed) => printed,
                Err(error) => return Some(Err(error)),
            };
            let doctor = Doctor { search: &mut self.search, parts };
            if W::IS_PLAIN
                || round == MOST_ROUNDS
                || !phrases.cure(
                    &printer.written().breaches().collect::<Vec<_>>(),
                    doctor,
                    &mut cures,
                )
            {
                return Some(printer.end(&mut self.orders));
            }
            chooser.rewind();
        }
        None
    }

    /// Prints the whole value as `piece`. Its phrases are noted if the grammar has restrictions.
    fn print<W: Pen<'t>>(
        &mut self,
        piece: Piece,
        parts: &mut dyn Parts,
        chooser: &mut dyn Chooser,
        cures: &Cures,
    ) -> Option<Result<(W, Phrases), GenerateError>> {
        let Generator { lexer, tables } = self.search.generator;
        let (mut printer, mut phrases) =
            (W::start(self.search.generator, self.style), Phrases::default());
        let mut tasks = alloc::vec![Task {
            piece,
            members: 0..0,
            done: 0,
            depth: 0,
            fillers: 0,
            is_cured: false
        }];
        let (mut links, mut after) = (Vec::new(), Vec::new());
        while let Some(Task { piece, members, done, mut depth, fillers, is_cured }) = tasks.pop() {
            let node = self.search.graph.members[members.clone()].get(done).copied().unwrap_or(0);
            let base = tasks.len();
            self.work += 1;
            match piece {
                Piece::Glue | Piece::Head(_) => printer.join(),
                Piece::Mark(_) if W::IS_PLAIN => {}
                Piece::Mark(mark) => {
                    if let Mark::NotBefore(_) = mark {
                        phrases.restrict();
                    }
                    printer.note(mark);
                }
                Piece::Word(token) | Piece::Token(token) => {
                    let text =
                        self.search.text(node, token).filter(|_| piece == Piece::Token(token));
                    if depth >= self.limit {
                        let part = text.unwrap_or_else(|| tables.spellings.at(token as usize));
                        return Some(Err(GenerateError::new(
                            GenerateErrorKind::TooDeep { limit: self.limit },
                            Some(part.into()),
                            lexer.name(token),
                        )));
                    }
                    if let Err(clash) = printer.say(token, text) {
                        return Some(Err(clash));
                    }
                }
                Piece::Filler(category) => {
                    let rule = chooser.filler(tables, category, fillers)?;
                    self.schedule(&mut tasks, &mut tables.script(rule), 0..0, depth, fillers + 1);
                }
                Piece::List(list) => {
                    let mut item_depth = depth;
                    if done > 0 {
                        item_depth = self.schedule(
                            &mut tasks,
                            &mut tables.separator(list),
                            0..0,
                            depth + 1,
                            0,
                        );
                    }
                    let item = tables.item(list, done, members.len())?;
                    tasks.push(Task {
                        piece: item,
                        members: members.clone(),
                        done,
                        depth: item_depth,
                        fillers,
                        is_cured,
                    });
                    if done + 1 < members.len() {
                        tasks.push(Task {
                            piece,
                            members,
                            done: done + 1,
                            depth,
                            fillers,
                            is_cured,
                        });
                    }
                }
                Piece::Category(wanted) => {
                    let cure =
                        (!W::IS_PLAIN && !is_cured).then(|| cures.get(&(node, wanted))).flatten();
                    let inside = if let Some(Cure::Links(own, head)) = cure {
                        links.clone_from(own);
                        Err(*head)
                    } else {
                        let mut way = chooser.pivot(&mut self.search, parts, node, wanted)?;
                        if let Some(&Cure::Pivot(other)) = cure {
                            way = other;
                        }
                        if !W::IS_PLAIN && tables.has_restrictions {
                            phrases.enter((node, wanted), way, printer.written().count(), base);
                        }
                        chooser.links(tables, wanted, way.plan, &mut links)?;
                        Ok((way.plan.rule, self.search.graph.matches[way.index].groups.clone()))
                    };
                    for &link in &links {
                        let mut script = tables.script(link);
                        let before = &mut script
                            .by_ref()
                            .take_while(|piece| !matches!(piece, Piece::Head(_)));
                        depth = self.schedule(&mut tasks, before, 0..0, depth, 0);
                        after.push((script, depth + 1));
                    }
                    match inside {
                        Ok((rule, groups)) => {
                            _ = self.schedule(
                                &mut tasks,
                                &mut tables.script(rule),
                                groups,
                                depth,
                                0,
                            )
                        }
                        Err(head) => tasks.push(Task {
                            piece: Piece::Category(head),
                            members,
                            done,
                            depth,
                            fillers,
                            is_cured: true,
                        }),
                    }
                    while let Some((mut script, depth)) = after.pop() {
                        self.schedule(&mut tasks, &mut script, 0..0, depth, 0);
                    }
                }
            }
            tasks[base..].reverse();
            phrases.leave(printer.written().count(), tasks.len());
        }
        Some(Ok((printer, phrases)))
    }
}

#[inline(never)]
pub(super) fn first<P: Part>(
    generator: Generator<'_>,
    part: P,
    wanted: u32,
    limit: usize,
    style: Style,
) -> Result<String, GenerateError> {
    let (mut walk, value) =
        (Walk::new::<P>(generator, wanted, limit, style), &mut Value::new(part));
    let text = match P::IS_PLAIN {
        true => walk.run::<Printer<'_>>(value, &mut First),
        false => walk.run::<Scribe<'_>>(value, &mut First),
    };
    text.expect("first choices lead to a text")
}
