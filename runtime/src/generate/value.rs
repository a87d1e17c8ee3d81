//! A user's value as the search sees it: numbered parts, and the pivots that match each.
//!
//! Only emitted code can take the value apart, and it can only report to a [`Speaker`]. So the
//! speaker here prints nothing, and records what it is told. Parts are matched on demand, each once.

use super::conversions::{Conversions, Overrun};
use super::{Items, Mark, Part, Plan, Speaker, Stop, Tables, numerals};
use crate::error::{GenerateError, GenerateErrorKind};
use crate::lexer::Lexer;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use core::ops::Range;

/// A part of the value, by its index.
pub(super) type NodeId = usize;

/// The part that is the whole value.
pub(super) const WHOLE: NodeId = 0;

/// A pivot that matches a part, and the parts that it takes out of it.
pub(super) struct PivotMatch {
    pub pivot: u32,
    /// Indices into [`MatchGraph::groups`], one for each piece that says a part.
    pub groups: Range<usize>,
}

/// The matches that have been found. Each leads from a part to the parts within it.
#[derive(Default)]
pub(super) struct MatchGraph {
    /// For each part that has been matched, its indices into `matches`.
    matched: Vec<Option<Range<usize>>>,
    pub matches: Vec<PivotMatch>,
    /// What one piece says, as indices into `members`: one part, or the items of a list.
    pub groups: Vec<Range<usize>>,
    pub members: Vec<NodeId>,
}

impl MatchGraph {
    /// The indices of the matches of a part, in the order of the source. The first call finds them.
    pub fn matches_of(&mut self, parts: &mut dyn Parts, node: NodeId) -> Range<usize> {
        while self.matched.len() <= node {
            self.matched.push(None);
        }
        if let Some(known) = &self.matched[node] {
            return known.clone();
        }
        let start = self.matches.len();
        parts.expand(node, self);
        let found = start..self.matches.len();
        self.matched[node] = Some(found.clone());
        found
    }

    /// The parts in a group.
    pub fn group(&self, index: usize) -> &[NodeId] {
        &self.members[self.groups[index].clone()]
    }

    /// Makes a group of the last `count` members, for the latest match.
    #[inline(never)]
    fn add_group(&mut self, count: usize) {
        self.groups.push(self.members.len() - count..self.members.len());
        if let Some(latest) = self.matches.last_mut() {
            latest.groups.end += 1;
        }
    }
}

/// What the search needs of a value. It is a trait object so that the search is compiled once.
pub(super) trait Parts {
    /// Adds the pivots that match a part to `graph`.
    fn expand(&mut self, node: NodeId, graph: &mut MatchGraph);

    /// Writes the text of a part to an empty string, and says whether it is a `token`.
    fn print(&self, node: NodeId, lexer: &Lexer<'_>, token: u32, out: &mut String) -> bool;

    /// Another spelling of a part that was printed as `text`, if that is a number.
    fn respell(&self, node: NodeId, lexer: &Lexer<'_>, token: u32, text: &str) -> Option<String>;

    /// A part as a message shows it.
    fn describe(&self, node: NodeId) -> Option<String>;

    /// The error for saying the whole as `wanted`, if conversions have passed a limit. No part is
    /// matched after that.
    fn overrun(&self, tables: &Tables<'_>, wanted: u32) -> Option<GenerateError>;
}

/// The parts of a value, each kept once. The first is the whole.
pub(super) struct Value<P> {
    parts: Vec<P>,
    /// The index of each part, by its [`Part::identity`].
    known: Map<(u32, usize, usize), NodeId>,
    conversions: Conversions,
}

impl<P: Part> Value<P> {
    pub fn new(whole: P, nesting_limit: usize) -> Self {
        let conversions = Conversions::new(nesting_limit);
        Self { parts: alloc::vec![whole], known: Map::default(), conversions }
    }
}

impl<P: Part> Parts for Value<P> {
    fn expand(&mut self, node: NodeId, graph: &mut MatchGraph) {
        if P::CONVERTS && self.conversions.overrun.is_some() {
            return;
        }
        let part = self.parts[node];
        let earlier = part.conversions();
        // The recorder is never content, so every pivot is offered and the result is `Stop`.
        let _ = part.say(&mut Recorder { value: self, graph }, 0);
        if P::CONVERTS {
            self.conversions.note(node, part.conversions() - earlier, self.parts.len());
        }
    }

    fn print(&self, node: NodeId, lexer: &Lexer<'_>, token: u32, out: &mut String) -> bool {
        self.parts[node].print(out)
            && lexer.can_print(token, out)
            && self.parts[node].reads_back(out)
    }

    fn respell(&self, node: NodeId, lexer: &Lexer<'_>, token: u32, text: &str) -> Option<String> {
        let part = self.parts[node];
        numerals::respell(text, &|other| lexer.is_text_of(token, other) && part.is_spelt(other))
    }

    fn describe(&self, node: NodeId) -> Option<String> {
        self.parts[node].describe()
    }

    fn overrun(&self, tables: &Tables<'_>, wanted: u32) -> Option<GenerateError> {
        if !P::CONVERTS {
            return None;
        }
        let name = tables.names.at(wanted as usize);
        let kind = match self.conversions.overrun? {
            Overrun::Depth(limit) => GenerateErrorKind::TooDeep { limit },
            Overrun::Count => GenerateErrorKind::Budget { circling: alloc::vec![name.into()] },
        };
        Some(GenerateError::new(kind, self.describe(WHOLE), name))
    }
}

/// The speaker that adds each pivot that it is offered to the graph.
struct Recorder<'a, P> {
    value: &'a mut Value<P>,
    graph: &'a mut MatchGraph,
}

impl<P: Part> Recorder<'_, P> {
    /// Adds `part` to the members of the graph, and numbers it if it is new.
    #[inline(never)]
    fn add_member(&mut self, part: P) {
        let fresh = self.value.parts.len();
        let node = self.value.known.add(part.identity(), fresh).unwrap_or_else(|| {
            self.value.parts.push(part);
            fresh
        });
        self.graph.members.push(node);
    }
}

impl<P: Part> Speaker<P> for Recorder<'_, P> {
    fn open(&mut self, _wanted: u32, pivot: u32) -> Option<Plan> {
        Some(self.open_plain(pivot))
    }

    #[inline(never)]
    fn open_plain(&mut self, pivot: u32) -> Plan {
        let start = self.graph.groups.len();
        self.graph.matches.push(PivotMatch { pivot, groups: start..start });
        Plan::PLAIN
    }

    fn wanted(&self, _plan: Plan, _index: usize) -> u32 {
        0
    }

    fn glue(&mut self) {}

    fn mark(&mut self, _mark: Mark) {}

    fn word(&mut self, _token: u32, _text: &str, _may_merge: bool) {}

    fn filler(&mut self, _category: u32) {}

    fn token(&mut self, part: P, _token: u32, _may_merge: bool) -> Result<(), Stop> {
        self.category(part, 0)
    }

    fn category(&mut self, part: P, _wanted: u32) -> Result<(), Stop> {
        self.add_member(part);
        self.graph.add_group(1);
        Ok(())
    }

    fn list(
        &mut self,
        parts: impl ExactSizeIterator<Item = P>,
        _items: Items,
        _separator: impl Fn(&mut Self),
    ) -> Result<(), Stop> {
        let count = parts.len();
        for part in parts {
            self.add_member(part);
        }
        self.graph.add_group(count);
        Ok(())
    }

    fn close(&mut self, _plan: Plan) -> bool {
        false
    }
}
