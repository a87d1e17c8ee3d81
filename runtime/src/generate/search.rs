//! Deciding which pivots can say each part of a value.
//!
//! A *way* to say a part is a pivot that matches it, with a plan. Its *needs* are the parts within,
//! each with the token or category that has to say it. A way works if all its needs are met. This is
//! a depth-first search with its stack on the heap, which tries the ways in the order of the source.
//!
//! Each part is matched once, and each pair of a part and a symbol is decided once, so rules that
//! overlap cannot make the search exponential.

use super::brackets::Outline;
use super::value::{MatchGraph, NodeId, Parts, WHOLE};
use super::{Generator, Piece, Plan};
use crate::error::{GenerateError, GenerateErrorKind};
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use core::ops::Range;

/// A match, and a plan for its pivot.
#[derive(Clone, Copy)]
pub(super) struct Way {
    /// An index into [`MatchGraph::matches`].
    pub index: usize,
    pub plan: Plan,
}

/// A way that works, and the outline of its text.
#[derive(Clone, Copy)]
struct Choice {
    way: Way,
    outline: Outline,
}

/// A part that has to be said as a token or category.
#[derive(Clone, Copy)]
pub(super) struct Need {
    pub node: NodeId,
    /// A [`Piece::List`] here stands for a list that is empty or cannot stand in this place.
    pub piece: Piece,
    /// Which of its rule's parts this is.
    pub slot: usize,
    /// Which item of that part it is, if the part is a list.
    pub item: Option<usize>,
}

/// What is known of a need.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Status {
    Met,
    Unmet,
    /// Only a search for this category can tell.
    Undecided(u32),
}

/// A part and a category on which the search is at work.
struct Goal {
    node: NodeId,
    wanted: u32,
    /// All the matches of the part.
    matches: Range<usize>,
    /// Those whose first plans are yet to be tried.
    untried: Range<usize>,
    /// Once there is none of those, the detours that are yet to be tried, last first.
    detours: Option<Vec<Way>>,
    attempt: Option<Attempt>,
    best: Option<Choice>,
}

/// The way that a goal is trying.
#[derive(Clone, Copy)]
struct Attempt {
    way: Way,
    /// How many of the search's needs belong to other goals. Those above are this way's.
    base: usize,
}

/// The key of a part and a symbol in [`Search::verdicts`].
fn key(node: NodeId, piece: Piece) -> (NodeId, u32) {
    (node, piece.encode())
}

/// What is known so far of how the parts of one value can be said.
pub(super) struct Search<'t> {
    pub generator: Generator<'t>,
    pub graph: MatchGraph,
    /// For a part and a piece: if it can be said, an index into `choices` for a category, or into
    /// `texts` for a token.
    verdicts: Map<(NodeId, u32), Option<usize>>,
    choices: Vec<Choice>,
    texts: Vec<String>,
    /// Pairs of a text and the name of a token that a contextual lexer has not read it as.
    banned: Vec<(String, String)>,
    /// Whether numbers are tried in other spellings than their usual one.
    may_respell: bool,
}

impl<'t> Search<'t> {
    pub fn new(generator: Generator<'t>) -> Self {
        Self {
            generator,
            graph: MatchGraph::default(),
            verdicts: Map::default(),
            choices: Vec::new(),
            texts: Vec::new(),
            banned: Vec::new(),
            may_respell: false,
        }
    }

    /// A match with its first plan, if it has one.
    pub fn first_way(&self, index: usize, wanted: u32) -> Option<Way> {
        let plan = self.generator.tables.plan(wanted, self.graph.matches[index].pivot)?;
        Some(Way { index, plan })
    }

    /// Appends a way for each detour of a match.
    fn push_detours(&self, index: usize, wanted: u32, ways: &mut Vec<Way>) {
        for &plan in &self.generator.tables.detours(wanted, self.graph.matches[index].pivot) {
            ways.push(Way { index, plan });
        }
    }

    /// Appends the needs of a way, last first.
    pub fn push_needs(&self, way: Way, needs: &mut Vec<Need>) {
        let tables = self.generator.tables;
        let mut groups = self.graph.matches[way.index].groups.clone();
        for piece in tables.script(way.plan.rule).rev() {
            if !piece.says_part() {
                continue;
            }
            let Some(group) = groups.next_back() else { break };
            let slot = group - groups.start;
            let nodes = self.graph.group(group);
            let Piece::List(list) = piece else {
                needs.push(Need { node: nodes[0], piece, slot, item: None });
                continue;
            };
            if nodes.is_empty() {
                // There is no part to name, and none is looked at.
                needs.push(Need { node: WHOLE, piece, slot, item: None });
            }
            for item in (0..nodes.len()).rev() {
                let piece = tables.item(list, item, nodes.len()).unwrap_or(piece);
                needs.push(Need { node: nodes[item], piece, slot, item: Some(item) });
            }
        }
    }

    /// The outline of a part that has been said as `wanted`.
    pub fn outline_of(&self, node: NodeId, wanted: u32) -> Outline {
        self.choice(node, wanted).map_or(Outline::EMPTY, |choice| choice.outline)
    }

    fn choice(&self, node: NodeId, wanted: u32) -> Option<Choice> {
        let verdict = self.verdicts.get(key(node, Piece::Category(wanted)))?;
        Some(self.choices[verdict?])
    }

    /// The text of a part that can be said as `token`.
    pub fn text(&self, node: NodeId, token: u32) -> Option<&str> {
        let verdict = self.verdicts.get(key(node, Piece::Token(token)))?;
        Some(&self.texts[verdict?])
    }

    /// Whether a need is met, as far as that can be told without a search.
    pub fn status(&mut self, parts: &dyn Parts, need: Need) -> Status {
        let is_met = match (self.verdicts.get(key(need.node, need.piece)), need.piece) {
            (Some(verdict), _) => verdict.is_some(),
            (None, Piece::Category(wanted)) => return Status::Undecided(wanted),
            (None, Piece::Token(token)) => self.decide_token(parts, need.node, token),
            (None, _) => false,
        };
        if is_met { Status::Met } else { Status::Unmet }
    }

    /// Prints a part, and notes whether the text is a `token`.
    fn decide_token(&mut self, parts: &dyn Parts, node: NodeId, token: u32) -> bool {
        let lexer = self.generator.lexer;
        let mut text = String::new();
        let mut is_token = parts.print(node, lexer, token, &mut text);
        if !is_token
            && self.may_respell
            && let Some(other) = parts.respell(node, lexer, token, &text)
        {
            text = other;
            is_token = true;
        }
        is_token &=
            !self.banned.iter().any(|(own, name)| *own == text && name == lexer.name(token));
        self.verdicts.add(key(node, Piece::Token(token)), is_token.then_some(self.texts.len()));
        self.texts.push(text);
        is_token
    }

    /// Starts afresh without the token that `error` says is misread in its place, so that another rule
    /// may say that part. It says whether there is such a token, and the search had not lost it yet.
    pub fn ban_misread(&mut self, error: &GenerateError) -> bool {
        let Some(text) = error.part() else { return false };
        let pair = (text.into(), error.wanted().into());
        if *error.kind() != GenerateErrorKind::BadToken || self.banned.contains(&pair) {
            return false;
        }
        self.banned.push(pair);
        self.verdicts = Map::default();
        true
    }

    fn start_goal(&mut self, parts: &mut dyn Parts, node: NodeId, wanted: u32) -> Goal {
        // A goal counts as failed until it succeeds, so a way that leads back to it is refused.
        self.verdicts.add(key(node, Piece::Category(wanted)), None);
        let matches = self.graph.matches_of(parts, node);
        let untried = matches.clone();
        Goal { node, wanted, matches, untried, detours: None, attempt: None, best: None }
    }

    /// Notes the verdict on a goal that has no way left to try.
    fn end_goal(&mut self, goal: &Goal) {
        if let Some(best) = goal.best {
            self.verdicts
                .set(key(goal.node, Piece::Category(goal.wanted)), Some(self.choices.len()));
            self.choices.push(best);
        }
    }

    /// The next way that is worth trying for a goal.
    fn next_way(&self, goal: &mut Goal) -> Option<Way> {
        // Without rivals no brackets are counted, so the first way that works ends the search.
        if goal.best.is_some_and(|best| best.outline.brackets == 0) {
            return None;
        }
        for index in &mut goal.untried {
            if let Some(way) = self.first_way(index, goal.wanted) {
                return Some(way);
            }
        }
        let detours = goal.detours.get_or_insert_with(|| {
            let mut all = Vec::new();
            for index in goal.matches.clone() {
                self.push_detours(index, goal.wanted, &mut all);
            }
            all.reverse();
            all
        });
        let tables = self.generator.tables;
        while let Some(way) = detours.pop() {
            // More brackets round the whole could only stand in for others within it, which are not
            // needless.
            let adds_brackets = goal.best.is_some_and(|best| {
                tables.bracket_count(way.plan) > tables.bracket_count(best.way.plan)
            });
            if !adds_brackets {
                return Some(way);
            }
        }
        None
    }

    /// Whether the whole value can be said as `wanted`. Numbers are respelt only as a last resort,
    /// so that a rule which takes their usual spelling is preferred.
    pub fn can_say_whole(&mut self, parts: &mut dyn Parts, wanted: u32) -> bool {
        if !self.may_respell && self.decide(parts, WHOLE, wanted).is_none() {
            self.may_respell = true;
            self.verdicts = Map::default();
        }
        self.decide(parts, WHOLE, wanted).is_some()
    }

    /// How a part is said as `wanted`: in the first way that works, unless a rival improves on it.
    pub fn decide(&mut self, parts: &mut dyn Parts, node: NodeId, wanted: u32) -> Option<Way> {
        // Each goal but the first serves the last need of the goal below it.
        let mut goals = Vec::new();
        // The needs that are not yet met, of all those goals.
        let mut needs = Vec::new();
        if self.verdicts.get(key(node, Piece::Category(wanted))).is_none() {
            goals.push(self.start_goal(parts, node, wanted));
        }
        while let Some(goal) = goals.last_mut() {
            let Some(Attempt { way, base }) = goal.attempt else {
                if let Some(way) = self.next_way(goal) {
                    goal.attempt = Some(Attempt { way, base: needs.len() });
                    self.push_needs(way, &mut needs);
                } else {
                    self.end_goal(goal);
                    goals.pop();
                }
                continue;
            };
            let Some(&need) = needs[base..].last() else {
                // All the needs are met, so the way works.
                let outline = self.outline(way);
                if goal.best.is_none_or(|best| outline.improves_on(best.outline)) {
                    goal.best = Some(Choice { way, outline });
                }
                goal.attempt = None;
                continue;
            };
            match self.status(parts, need) {
                Status::Met => needs.truncate(needs.len() - 1),
                Status::Unmet => {
                    needs.truncate(base);
                    goal.attempt = None;
                }
                // The need stays, and is looked at again once it has its verdict.
                Status::Undecided(wanted) => goals.push(self.start_goal(parts, need.node, wanted)),
            }
        }
        self.choice(node, wanted).map(|choice| choice.way)
    }

    /// Whether all the needs of a way are met.
    fn works(&mut self, parts: &mut dyn Parts, way: Way) -> bool {
        let mut needs = Vec::new();
        self.push_needs(way, &mut needs);
        for &need in &needs {
            let is_met = match self.status(parts, need) {
                Status::Undecided(wanted) => self.decide(parts, need.node, wanted).is_some(),
                status => status == Status::Met,
            };
            if !is_met {
                return false;
            }
        }
        true
    }

    /// The first way in which the match at `index` says its part as `wanted`.
    pub fn working_way(&mut self, parts: &mut dyn Parts, index: usize, wanted: u32) -> Option<Way> {
        let first = self.first_way(index, wanted)?;
        if self.works(parts, first) {
            return Some(first);
        }
        let mut detours = Vec::new();
        self.push_detours(index, wanted, &mut detours);
        detours.iter().find(|&&way| self.works(parts, way)).copied()
    }

    /// The chosen way to say a part as `wanted`, and then one for each other match that can, less
    /// those that only add brackets.
    pub fn ways(&mut self, parts: &mut dyn Parts, node: NodeId, wanted: u32) -> Vec<Way> {
        let Some(chosen) = self.decide(parts, node, wanted) else { return Vec::new() };
        let mut others = Vec::new();
        for index in self.graph.matches_of(parts, node) {
            if index != chosen.index
                && let Some(way) = self.working_way(parts, index, wanted)
            {
                others.push(Choice { way, outline: self.outline(way) });
            }
        }
        let chosen_outline = self.outline(chosen);
        let mut ways = alloc::vec![chosen];
        for other in &others {
            let is_bettered = chosen_outline.improves_on(other.outline)
                || others.iter().any(|rival| rival.outline.improves_on(other.outline));
            if !is_bettered {
                ways.push(other.way);
            }
        }
        ways
    }
}
