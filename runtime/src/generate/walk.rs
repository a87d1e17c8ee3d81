//! Printing what the search has decided, with the stack on the heap.
//!
//! To list every text, the walk is repeated with its choices turned like an odometer. No choice
//! goes round a cycle that adds words and no meaning, so the texts are finitely many.

use super::restrictions::{Cure, Cures, Doctor, Phrases};
use super::search::{NodeId, Parts, Search, Value};
use super::{Generator, Mark, Part, Piece, Style, Tables};
use crate::error::{GenerateError, GenerateErrorKind};
use crate::order::{Orders, Scribe};
use crate::table::NONE;
use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

/// How many pieces may be printed in a row into texts that turn out to be known already.
const BUDGET: usize = 20_000_000;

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
trait Chooser {
    /// A match for a part that can be said as `wanted`.
    fn pivot(
        &mut self,
        search: &mut Search<'_>,
        parts: &mut dyn Parts,
        node: NodeId,
        wanted: u32,
    ) -> Option<usize>;
    /// Sets `links` to the head rules from `wanted` down to a pivot, and gives the pivot's rule.
    fn links(
        &mut self,
        tables: &Tables<'_>,
        wanted: u32,
        pivot: u32,
        links: &mut Vec<u32>,
    ) -> Option<u32>;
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
    ) -> Option<usize> {
        search.decide(parts, node, wanted)
    }

    fn links(
        &mut self,
        tables: &Tables<'_>,
        wanted: u32,
        pivot: u32,
        links: &mut Vec<u32>,
    ) -> Option<u32> {
        let plan = tables.plan(wanted, pivot)?;
        links.clear();
        links.extend(
            core::iter::successors(tables.link(plan.link), |link| tables.link(link.1))
                .map(|link| link.0),
        );
        links.reverse();
        Some(plan.rule)
    }

    fn filler(&mut self, tables: &Tables<'_>, category: u32, _enclosing: usize) -> Option<u32> {
        Some(tables.fillers.at(category as usize).at(0))
    }
}

struct Walk<'t> {
    search: Search<'t>,
    wanted: u32,
    /// Whether the wanted category has no meaning.
    is_filler: bool,
    limit: usize,
    style: Style,
    /// How many pieces have been printed.
    work: usize,
    /// The other orders of the latest text.
    orders: Orders<'t>,
}

impl<'t> Walk<'t> {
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
            let group = matches!(piece, Piece::Token(_) | Piece::Category(_) | Piece::List(_))
                .then(|| groups.next())
                .flatten();
            let members = group.map_or(0..0, |group| self.search.graph.groups[group].clone());
            tasks.push(Task { piece, members, done: 0, depth, fillers, is_cured: false });
            depth += usize::from(piece.is_daughter());
        }
        depth
    }

    /// One text, or `None` if the choices lead nowhere.
    fn run(
        &mut self,
        parts: &mut dyn Parts,
        chooser: &mut dyn Chooser,
    ) -> Option<Result<String, GenerateError>> {
        let tables = self.search.generator.tables;
        let (piece, is_sayable) = match self.is_filler {
            true => {
                (Piece::Filler(self.wanted), !tables.fillers.at(self.wanted as usize).is_empty())
            }
            false => {
                (Piece::Category(self.wanted), self.search.decide(parts, 0, self.wanted).is_some())
            }
        };
        if !is_sayable {
            return Some(Err(self.search.blame(parts, self.wanted)));
        }
        let mut cures = Cures::new();
        for round in 1.. {
            let (printer, phrases) = match self.print(piece, parts, chooser, &cures)? {
                Ok(printed) => printed,
                Err(error) => return Some(Err(error)),
            };
            let (breaches, doctor) = (
                printer.written.breaches().collect::<Vec<_>>(),
                Doctor { search: &mut self.search, parts },
            );
            if round == MOST_ROUNDS || !phrases.cure(&breaches, doctor, &mut cures) {
                return Some(printer.finish(&mut self.orders));
            }
            chooser.rewind();
        }
        None
    }

    /// Prints the whole value as `piece`. Its phrases are noted if the grammar has restrictions.
    fn print(
        &mut self,
        piece: Piece,
        parts: &mut dyn Parts,
        chooser: &mut dyn Chooser,
        cures: &Cures,
    ) -> Option<Result<(Scribe<'t>, Phrases), GenerateError>> {
        let Generator { lexer, tables } = self.search.generator;
        let (mut printer, mut phrases) =
            (Scribe::new(self.search.generator, self.style), Phrases::default());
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
                Piece::Glue | Piece::Head(_) => printer.glue(),
                Piece::Mark(mark) => {
                    if let Mark::NotBefore(_) = mark {
                        phrases.restrict();
                    }
                    printer.mark(mark);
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
                    if let Err(clash) = printer.spell(token, text) {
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
                    let cure = cures.get(&(node, wanted)).filter(|_| !is_cured);
                    let inside = if let Some(Cure::Links(own, head)) = cure {
                        links.clone_from(own);
                        Err(*head)
                    } else {
                        let mut index = chooser.pivot(&mut self.search, parts, node, wanted)?;
                        if let Some(&Cure::Pivot(other)) = cure {
                            index = other;
                        }
                        let matched = self.search.graph.matches[index].clone();
                        if tables.has_restrictions {
                            phrases.enter((node, wanted), index, printer.written.count(), base);
                        }
                        Ok((
                            chooser.links(tables, wanted, matched.pivot, &mut links)?,
                            matched.groups,
                        ))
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
            phrases.leave(printer.written.count(), tasks.len());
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
    let mut walk = Walk {
        search: Search::new(generator),
        wanted,
        is_filler: P::IS_NOTHING,
        limit,
        style,
        work: 0,
        orders: Orders::default(),
    };
    walk.run(&mut Value::new(part), &mut First).expect("first choices lead to a text")
}

/// The choices of one walk: for each, the option taken and how many there were.
#[derive(Default)]
struct Odometer {
    wheels: Vec<(usize, usize)>,
    next: usize,
    /// The categories of the fillers that enclose the current piece.
    fillers: Vec<u32>,
}

impl Odometer {
    fn pick<T: Copy>(&mut self, options: &[T]) -> Option<T> {
        if options.len() < 2 {
            return options.first().copied();
        } else if self.next == self.wheels.len() {
            self.wheels.push((0, options.len()));
        }
        self.next += 1;
        // After a cure the same wheel may have other options.
        let (taken, count) = &mut self.wheels[self.next - 1];
        *count = options.len().max(*count);
        Some(options[*taken % options.len()])
    }

    /// Moves on to the next choices, if there are any.
    fn turn(&mut self) -> bool {
        self.next = 0;
        while let Some((taken, count)) = self.wheels.pop() {
            if taken + 1 < count {
                self.wheels.push((taken + 1, count));
                return true;
            }
        }
        false
    }
}

/// The head rules of a category, each with its head and its count of brackets.
pub(super) fn head_rules<'t>(
    tables: &'t Tables<'_>,
    category: u32,
) -> impl Iterator<Item = (u32, u32, u32)> + 't {
    tables.heads.at(category as usize).iter().filter_map(|entry| {
        tables.script(entry / 2).find_map(|piece| match piece {
            Piece::Head(head) => Some((entry / 2, head, entry % 2)),
            _ => None,
        })
    })
}

/// For each category that `wanted` links to, the fewest brackets from it down to `target`.
fn brackets(
    tables: &Tables<'_>,
    wanted: u32,
    target: u32,
) -> alloc::collections::BTreeMap<u32, u32> {
    let mut fewest = alloc::collections::BTreeMap::from([(wanted, NONE)]);
    let (mut open, mut edges) = (alloc::vec![wanted], Vec::new());
    while let Some(category) = open.pop() {
        for (_, head, cost) in head_rules(tables, category) {
            edges.push((category, head, cost));
            if fewest.insert(head, NONE).is_none() {
                open.push(head);
            }
        }
    }
    fewest.insert(target, 0);
    let mut changed = true;
    while core::mem::take(&mut changed) {
        for &(category, head, cost) in edges.iter().rev() {
            let total = fewest[&head].saturating_add(cost);
            if total < fewest[&category] {
                fewest.insert(category, total);
                changed = true;
            }
        }
    }
    fewest
}

impl Chooser for Odometer {
    fn rewind(&mut self) {
        self.next = 0;
    }

    fn pivot(
        &mut self,
        search: &mut Search<'_>,
        parts: &mut dyn Parts,
        node: NodeId,
        wanted: u32,
    ) -> Option<usize> {
        let options: Vec<_> = search
            .matches(parts, node)
            .filter(|&index| search.says(parts, index, wanted))
            .collect();
        self.pick(&options)
    }

    fn links(
        &mut self,
        tables: &Tables<'_>,
        wanted: u32,
        pivot: u32,
        links: &mut Vec<u32>,
    ) -> Option<u32> {
        let rule = tables.plan(wanted, pivot)?.rule;
        let target = tables.mothers.at(rule as usize);
        let fewest = brackets(tables, wanted, target);
        let mut category = wanted;
        links.clear();
        while category != target {
            let passed = |head| {
                head == category
                    || links.iter().any(|&link| tables.mothers.at(link as usize) == head)
            };
            let on_the_way = |&(_, head, cost): &(u32, u32, u32)| {
                fewest[&head].saturating_add(cost) == fewest[&category] && !passed(head)
            };
            let (link, head, _) =
                self.pick(&head_rules(tables, category).filter(on_the_way).collect::<Vec<_>>())?;
            links.push(link);
            category = head;
        }
        Some(rule)
    }

    fn filler(&mut self, tables: &Tables<'_>, category: u32, enclosing: usize) -> Option<u32> {
        self.fillers.truncate(enclosing);
        self.fillers.push(category);
        let repeats =
            |piece| matches!(piece, Piece::Filler(inner) if self.fillers.contains(&inner));
        let rules = tables.fillers.at(category as usize).iter();
        let options: Vec<_> = rules.filter(|&rule| !tables.script(rule).any(repeats)).collect();
        self.pick(&options)
    }
}

/// Every different text for a value. An error is the last item.
pub struct Texts<'t, P> {
    walk: Walk<'t>,
    value: Value<P>,
    /// `None` once the listing is over.
    odometer: Option<Odometer>,
    seen: BTreeSet<String>,
    /// Why the latest walk gave no text, which is reported if none does.
    refusal: Option<GenerateError>,
}

impl<'t, P: Part> Texts<'t, P> {
    pub(super) fn new(
        generator: Generator<'t>,
        part: P,
        wanted: u32,
        limit: usize,
        style: Style,
    ) -> Self {
        let walk = Walk {
            search: Search::new(generator),
            wanted,
            is_filler: P::IS_NOTHING,
            limit,
            style,
            work: 0,
            orders: Orders::default(),
        };
        Self {
            walk,
            value: Value::new(part),
            odometer: Some(Odometer::default()),
            seen: BTreeSet::new(),
            refusal: None,
        }
    }
}

impl<P: Part> Iterator for Texts<'_, P> {
    type Item = Result<String, GenerateError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.walk.work = 0;
        while self.odometer.is_some() || self.walk.orders.cost() > 0 {
            if self.walk.work > BUDGET {
                (self.odometer, self.walk.orders) = Default::default();
                let name = self.walk.search.generator.tables.names.at(self.walk.wanted as usize);
                let kind = GenerateErrorKind::Budget { circling: alloc::vec![name.into()] };
                self.refusal = None;
                return Some(Err(GenerateError::new(kind, self.value.describe(0), name)));
            }
            self.walk.work += self.walk.orders.cost();
            let outcome = self.walk.orders.next().or_else(|| {
                let outcome = self.walk.run(&mut self.value, self.odometer.as_mut()?);
                self.odometer.take_if(|odometer| !odometer.turn());
                outcome
            });
            match outcome {
                Some(Ok(text)) if self.seen.insert(text.clone()) => return Some(Ok(text)),
                Some(Err(error)) => self.refusal = Some(error),
                _ => {}
            }
        }
        self.refusal.take().filter(|_| self.seen.is_empty()).map(Err)
    }
}
