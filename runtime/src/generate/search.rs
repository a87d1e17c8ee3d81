//! Deciding which pivots can say each part of a value, and naming the part that none can.
//!
//! Each part is matched once, and each pair of a part and a symbol is decided once, so rules that
//! overlap cannot make the search exponential.

use super::brackets::Outline;
use super::{Generator, Items, Mark, Part, Piece, Plan, Speaker, Stop, numerals};
use crate::error::{GenerateError, GenerateErrorKind};
use crate::lexer::Lexer;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use core::ops::Range;

/// A part of the value, by its index.
pub(super) type NodeId = usize;

/// A pivot that matches a part, and the parts that it takes out of it.
#[derive(Clone)]
pub(super) struct Match {
    pub pivot: u32,
    /// Indices into [`Graph::groups`], one for each piece that says a part.
    pub groups: Range<usize>,
}

/// A match, and a plan for its pivot.
#[derive(Clone, Copy)]
pub(super) struct Way {
    /// An index into [`Graph::matches`].
    pub index: usize,
    pub plan: Plan,
}

/// The parts of a value that have been looked at.
#[derive(Default)]
pub(super) struct Graph {
    /// For each part that has been matched, its indices into `matches`.
    matched: Vec<Option<Range<usize>>>,
    pub matches: Vec<Match>,
    /// Indices into `members`: one part, or the items of a list.
    pub groups: Vec<Range<usize>>,
    pub members: Vec<NodeId>,
}

/// What the search needs of a value. It is a trait object so that the search is compiled once.
pub(super) trait Parts {
    /// Adds the pivots that match a part to `graph`.
    fn expand(&mut self, node: NodeId, graph: &mut Graph);
    /// Writes the text of a part to an empty string, and says whether it is a `token`.
    fn print(&self, node: NodeId, lexer: &Lexer<'_>, token: u32, out: &mut String) -> bool;
    /// Another spelling of a part that was printed as `text`, if that is a number.
    fn respell(&self, node: NodeId, lexer: &Lexer<'_>, token: u32, text: &str) -> Option<String>;
    fn describe(&self, node: NodeId) -> Option<String>;
}

/// The parts of a value, each kept once. The first is the whole.
pub(super) struct Value<P> {
    parts: Vec<P>,
    known: Map<(u32, usize, usize), NodeId>,
}

impl<P: Part> Value<P> {
    pub fn new(whole: P) -> Self {
        Self { parts: alloc::vec![whole], known: Map::default() }
    }
}

impl<P: Part> Parts for Value<P> {
    fn expand(&mut self, node: NodeId, graph: &mut Graph) {
        // The recorder is never content, so every pivot is offered and the result is `Stop`.
        let _ = self.parts[node].say(&mut Recorder { value: self, graph }, 0);
    }

    fn print(&self, node: NodeId, lexer: &Lexer<'_>, token: u32, out: &mut String) -> bool {
        self.parts[node].print(out)
            && lexer.classify(out) == Some(token)
            && self.parts[node].reads_back(out)
    }

    fn respell(&self, node: NodeId, lexer: &Lexer<'_>, token: u32, text: &str) -> Option<String> {
        let part = self.parts[node];
        numerals::respell(text, &|other| {
            lexer.classify(other) == Some(token) && part.is_spelt(other)
        })
    }

    fn describe(&self, node: NodeId) -> Option<String> {
        self.parts[node].describe()
    }
}

struct Recorder<'a, P> {
    value: &'a mut Value<P>,
    graph: &'a mut Graph,
}

impl<P: Part> Recorder<'_, P> {
    #[inline(never)]
    fn member(&mut self, part: P) {
        let fresh = self.value.parts.len();
        let node = self.value.known.add(part.identity(), fresh).unwrap_or_else(|| {
            self.value.parts.push(part);
            fresh
        });
        self.graph.members.push(node);
    }
}

impl Graph {
    /// Makes a group of the last `count` members, for the latest match.
    #[inline(never)]
    fn group(&mut self, count: usize) {
        self.groups.push(self.members.len() - count..self.members.len());
        if let Some(latest) = self.matches.last_mut() {
            latest.groups.end += 1;
        }
    }
}

impl<P: Part> Speaker<P> for Recorder<'_, P> {
    fn open(&mut self, _wanted: u32, pivot: u32) -> Option<Plan> {
        Some(self.open_plain(pivot))
    }

    #[inline(never)]
    fn open_plain(&mut self, pivot: u32) -> Plan {
        let start = self.graph.groups.len();
        self.graph.matches.push(Match { pivot, groups: start..start });
        Plan::PLAIN
    }

    fn wanted(&self, _plan: Plan, _index: usize) -> u32 {
        0
    }

    fn glue(&mut self) {}

    fn mark(&mut self, _mark: Mark) {}

    fn word(&mut self, _token: u32, _text: &str, _doubtful: bool) {}

    fn filler(&mut self, _category: u32) {}

    fn token(&mut self, part: P, _token: u32, _doubtful: bool) -> Result<(), Stop> {
        self.category(part, 0)
    }

    fn category(&mut self, part: P, _wanted: u32) -> Result<(), Stop> {
        self.member(part);
        self.graph.group(1);
        Ok(())
    }

    fn list(
        &mut self,
        parts: impl ExactSizeIterator<Item = P>,
        _items: Items,
        _separator: impl Fn(&mut Self),
    ) -> Result<(), Stop> {
        let count = parts.len();
        parts.for_each(|part| self.member(part));
        self.graph.group(count);
        Ok(())
    }

    fn close(&mut self, _plan: Plan) -> bool {
        false
    }
}

/// A part that has to be said as a token or category.
#[derive(Clone, Copy)]
struct Need {
    node: NodeId,
    /// A [`Piece::List`] here stands for a list that is empty or cannot stand in this place.
    piece: Piece,
    /// Which of its rule's parts this is, and which item of it.
    slot: usize,
    item: Option<usize>,
}

/// A part and a category on which the search is at work.
struct Goal {
    node: NodeId,
    wanted: u32,
    /// The matches whose first plans are yet to be tried.
    matches: Range<usize>,
    /// After those, the detours that are yet to be tried, last first.
    detours: Option<Vec<Way>>,
    /// The way that is being tried, and where its needs start.
    trying: Option<(Way, usize)>,
    best: Option<(Way, Outline)>,
}

pub(super) struct Search<'t> {
    pub generator: Generator<'t>,
    pub graph: Graph,
    /// For a part and a piece: if it can be said, an index into `chosen` or `texts`.
    verdicts: Map<(NodeId, u32), Option<usize>>,
    chosen: Vec<(Way, Outline)>,
    texts: Vec<String>,
    /// Whether numbers are tried in other spellings than their usual one.
    may_respell: bool,
}

impl<'t> Search<'t> {
    pub fn new(generator: Generator<'t>) -> Self {
        Self {
            generator,
            graph: Graph::default(),
            verdicts: Map::default(),
            chosen: Vec::new(),
            texts: Vec::new(),
            may_respell: false,
        }
    }

    pub fn matches(&mut self, parts: &mut dyn Parts, node: NodeId) -> Range<usize> {
        if self.graph.matched.len() <= node {
            self.graph.matched.resize(node + 1, None);
        }
        self.graph.matched[node].clone().unwrap_or_else(|| {
            let start = self.graph.matches.len();
            parts.expand(node, &mut self.graph);
            self.graph.matched[node].insert(start..self.graph.matches.len()).clone()
        })
    }

    /// A match with its first plan, if it has one.
    fn first_way(&self, index: usize, wanted: u32) -> Option<Way> {
        let plan = self.generator.tables.plan(wanted, self.graph.matches[index].pivot)?;
        Some(Way { index, plan })
    }

    fn detours(&self, index: usize, wanted: u32) -> impl Iterator<Item = Way> + use<'t> {
        let plans = self.generator.tables.detours(wanted, self.graph.matches[index].pivot);
        plans.map(move |plan| Way { index, plan })
    }

    /// Appends the needs of a way, last first.
    fn needs(&self, way: Way, needs: &mut Vec<Need>) {
        let tables = self.generator.tables;
        let matched = &self.graph.matches[way.index];
        let pieces = tables.script(way.plan.rule).filter(|piece| piece.says_part());
        for (piece, group) in pieces.rev().zip(matched.groups.clone().rev()) {
            let (slot, nodes) = (
                group - matched.groups.start,
                &self.graph.members[self.graph.groups[group].clone()],
            );
            match piece {
                Piece::List(_) if nodes.is_empty() => {
                    needs.push(Need { node: 0, piece, slot, item: None })
                }
                Piece::List(list) => {
                    needs.extend(nodes.iter().enumerate().rev().map(|(item, &node)| Need {
                        node,
                        piece: tables.item(list, item, nodes.len()).unwrap_or(piece),
                        slot,
                        item: Some(item),
                    }))
                }
                _ => needs.push(Need { node: nodes[0], piece, slot, item: None }),
            }
        }
    }

    /// The outline of a part that has been said as `wanted`.
    pub fn outline_of(&self, node: NodeId, wanted: u32) -> Outline {
        self.choice(node, wanted).map_or(Outline::EMPTY, |(_, outline)| outline)
    }

    fn choice(&self, node: NodeId, wanted: u32) -> Option<(Way, Outline)> {
        Some(self.chosen[self.verdicts.get((node, Piece::Category(wanted).encode()))??])
    }

    /// The text of a part that can be said as `token`.
    pub fn text(&self, node: NodeId, token: u32) -> Option<&str> {
        Some(&self.texts[self.verdicts.get((node, Piece::Token(token).encode()))??])
    }

    /// Whether a need is met, if that is known without a search.
    fn settled(&mut self, parts: &dyn Parts, need: Need) -> Option<bool> {
        let key = (need.node, need.piece.encode());
        match (self.verdicts.get(key), need.piece) {
            (Some(verdict), _) => Some(verdict.is_some()),
            (None, Piece::Category(_)) => None,
            (None, Piece::Token(token)) => {
                let mut text = String::new();
                let lexer = self.generator.lexer;
                let mut printed = parts.print(need.node, lexer, token, &mut text);
                if !printed
                    && self.may_respell
                    && let Some(other) = parts.respell(need.node, lexer, token, &text)
                {
                    text = other;
                    printed = true;
                }
                self.verdicts.add(key, printed.then_some(self.texts.len()));
                self.texts.push(text);
                Some(printed)
            }
            (None, _) => Some(false),
        }
    }

    fn goal(&mut self, parts: &mut dyn Parts, node: NodeId, wanted: u32) -> Goal {
        self.verdicts.add((node, Piece::Category(wanted).encode()), None);
        let matches = self.matches(parts, node);
        Goal { node, wanted, matches, detours: None, trying: None, best: None }
    }

    /// The next way that is worth trying for a goal.
    fn next_way(&self, goal: &mut Goal) -> Option<Way> {
        // Without rivals no brackets are counted, so the first way that works ends the search.
        if goal.best.is_some_and(|(_, outline)| outline.brackets == 0) {
            return None;
        } else if let Some(way) = goal.matches.find_map(|index| self.first_way(index, goal.wanted))
        {
            return Some(way);
        }
        let detours = goal.detours.get_or_insert_with(|| {
            let matches = self.graph.matched[goal.node].clone().unwrap_or_default();
            let mut all: Vec<_> = matches.flat_map(|own| self.detours(own, goal.wanted)).collect();
            all.reverse();
            all
        });
        // Brackets round the whole could only stand in for others within it, which are not needless.
        let tables = self.generator.tables;
        let brackets = |way: Way| tables.links_of(way.plan).filter(|&own| tables.is_bracket(own));
        core::iter::from_fn(|| detours.pop()).find(|&way| {
            goal.best.is_none_or(|(best, _)| brackets(way).count() <= brackets(best).count())
        })
    }

    /// Whether the whole value can be said as `wanted`. Numbers are respelt only as a last resort,
    /// so that a rule which takes their usual spelling is preferred.
    pub fn can_say_whole(&mut self, parts: &mut dyn Parts, wanted: u32) -> bool {
        if !self.may_respell && self.decide(parts, 0, wanted).is_none() {
            self.may_respell = true;
            self.verdicts = Map::default();
        }
        self.decide(parts, 0, wanted).is_some()
    }

    /// How a part is said as `wanted`: in the first way that works, unless a rival improves on it.
    pub fn decide(&mut self, parts: &mut dyn Parts, node: NodeId, wanted: u32) -> Option<Way> {
        let mut goals = Vec::new();
        let mut needs = Vec::new();
        if self.verdicts.get((node, Piece::Category(wanted).encode())).is_none() {
            goals.push(self.goal(parts, node, wanted));
        }
        while let Some(goal) = goals.last_mut() {
            match goal.trying {
                None => {
                    if let Some(way) = self.next_way(goal) {
                        goal.trying = Some((way, needs.len()));
                        self.needs(way, &mut needs);
                        continue;
                    } else if let Some(best) = goal.best {
                        let key = (goal.node, Piece::Category(goal.wanted).encode());
                        self.verdicts.set(key, Some(self.chosen.len()));
                        self.chosen.push(best);
                    }
                    goals.pop();
                }
                Some((way, base)) if needs.len() == base => {
                    let outline = self.outline(way);
                    if goal.best.is_none_or(|(_, best)| outline.improves_on(best)) {
                        goal.best = Some((way, outline));
                    }
                    goal.trying = None;
                }
                Some((_, base)) => {
                    let need = needs[needs.len() - 1];
                    match (self.settled(parts, need), need.piece) {
                        (Some(true), _) => drop(needs.pop()),
                        (None, Piece::Category(wanted)) => {
                            goals.push(self.goal(parts, need.node, wanted))
                        }
                        _ => {
                            needs.truncate(base);
                            goal.trying = None;
                        }
                    }
                }
            }
        }
        self.choice(node, wanted).map(|(way, _)| way)
    }

    /// The first way in which the match at `index` says its part as `wanted`.
    pub fn say(&mut self, parts: &mut dyn Parts, index: usize, wanted: u32) -> Option<Way> {
        let first = self.first_way(index, wanted)?;
        core::iter::once(first).chain(self.detours(index, wanted)).find(|&way| {
            let mut needs = Vec::new();
            self.needs(way, &mut needs);
            needs.into_iter().all(|need| match need.piece {
                Piece::Category(wanted) => self.decide(parts, need.node, wanted).is_some(),
                _ => self.settled(parts, need) == Some(true),
            })
        })
    }

    /// The chosen way to say a part as `wanted`, and then one for each other match that can, less
    /// those that only add brackets.
    pub fn ways(&mut self, parts: &mut dyn Parts, node: NodeId, wanted: u32) -> Vec<Way> {
        let Some(chosen) = self.decide(parts, node, wanted) else { return Vec::new() };
        let mut ways = alloc::vec![chosen];
        let others = self.matches(parts, node).filter(|&index| index != chosen.index);
        ways.extend(others.filter_map(|index| self.say(parts, index, wanted)));
        let outlines: Vec<_> = ways.iter().map(|&way| self.outline(way)).collect();
        let is_bettered =
            |index: usize| outlines.iter().any(|own| own.improves_on(outlines[index]));
        let kept = (0..ways.len()).filter(|&index| index == 0 || !is_bettered(index));
        kept.map(|index| ways[index]).collect()
    }

    /// Follows the first match of each part down to the part that is to blame.
    #[cold]
    pub fn blame(&mut self, parts: &mut dyn Parts, mut wanted: u32) -> GenerateError {
        let Generator { lexer, tables } = self.generator;
        let (mut node, mut path) = (0, Vec::new());
        let (kind, part, name) = loop {
            let mut needs = Vec::new();
            let way = self.matches(parts, node).find_map(|index| self.first_way(index, wanted));
            way.into_iter().for_each(|way| self.needs(way, &mut needs));
            let unmet = needs.into_iter().rfind(|&need| self.settled(parts, need) != Some(true));
            let (Some(Way { plan, .. }), Some(need)) = (way, unmet) else {
                break (
                    GenerateErrorKind::NoRule,
                    parts.describe(node),
                    tables.names.at(wanted as usize),
                );
            };
            let place =
                tables.places.at(tables.parts.at(plan.rule as usize).at(need.slot) as usize);
            path.push(
                need.item
                    .map_or_else(|| place.into(), |item| alloc::format!("item {item} of {place}")),
            );
            match need.piece {
                Piece::Category(category) => (node, wanted) = (need.node, category),
                Piece::Token(token) => {
                    let mut text = String::new();
                    parts.print(need.node, lexer, token, &mut text);
                    let part = if text.is_empty() { parts.describe(need.node) } else { Some(text) };
                    break (GenerateErrorKind::BadToken, part, lexer.name(token));
                }
                Piece::List(list) if need.item.is_none() => {
                    break (
                        GenerateErrorKind::EmptyList,
                        Some("[]".into()),
                        tables.names.at(list as usize),
                    );
                }
                _ => {
                    break (
                        GenerateErrorKind::NoRule,
                        parts.describe(node),
                        tables.names.at(wanted as usize),
                    );
                }
            }
        };
        GenerateError::new(kind, part, name).at(path)
    }
}
