//! GLR parsing (Tomita), in the right-nulled, binary form of Scott, Johnstone and Economopoulos,
//! "BRNGLR: a cubic Tomita-style GLR parsing algorithm".
//!
//! While each move is the only one, the parser runs on a plain stack (`plain`), which stands on one
//! node of the graph-structured stack (`graph`). At a conflict the plain stack is turned into
//! nodes, and when one way is left it is taken up again. Cost: linear while deterministic, at
//! worst cubic.

mod graph;
mod net;
mod plain;

use crate::engine::{Engine, Findings, Pass, Refusal, Sentence};
use crate::packed::{Builder, NodeId, Word};
use ambigram_format::cells::{Cells, ERROR};
use ambigram_format::index::{Column, StateId, TokenId};
use ambigram_format::table::{Lists, Sections, TokenSets};
use graph::Graph;
use plain::{Outcome, Plain};

/// The tables of a GLR parser.
pub struct Tables<'t> {
    /// A cell below this is a state to enter; from here on it counts rules to end.
    states: u32,
    /// Whether a category derives itself. Then a phrase may gain readings after it was used.
    is_cyclic: bool,
    /// Whether any rule may not end before some token.
    is_restricted: bool,
    /// A cell has the mark if it has several moves. The rest of it is the state to shift to, or
    /// [`ERROR`].
    cells: Cells<'t>,
    /// For each state, the rules whose remaining daughters can all be empty, as triples: the rule,
    /// how many daughters are read, and the set of tokens that can follow.
    reductions: Lists<'t>,
    lookaheads: TokenSets<'t>,
}

impl<'t> Tables<'t> {
    /// Reads the tables.
    pub const fn read(table: &'t [u8]) -> Self {
        let mut sections = Sections::new(table);
        Self {
            states: sections.number(),
            is_cyclic: sections.number() != 0,
            is_restricted: sections.number() != 0,
            cells: Cells::read(&mut sections),
            reductions: sections.lists(),
            lookaheads: TokenSets::read(&mut sections),
        }
    }

    #[inline(always)]
    fn cell(&self, state: StateId, column: Column) -> u32 {
        if column.index() < self.cells.columns { self.cells.at(state.0, column.0) } else { ERROR }
    }

    /// The state in which the public category with the index `entry` starts.
    fn start(entry: usize) -> StateId {
        StateId::new(entry + 1)
    }

    /// The state that is entered from `state` after a phrase of the category in `column`.
    #[inline(always)]
    fn goto(&self, state: StateId, column: Column) -> StateId {
        StateId(self.cell(state, column))
    }

    /// Parses up to the word at `stop`, and leaves the graph's tops as they are after the word before.
    fn run(
        &self,
        words: &[Word],
        stop: usize,
        graph: &mut Graph<'_>,
        forest: &mut Builder<'_>,
    ) -> Result<Option<NodeId>, Halt> {
        let mut plain = Plain::default();
        let mut position = 0;
        loop {
            if !self.is_cyclic && plain.take_over(graph) {
                match plain.run(self, words, &mut position, stop, graph, forest) {
                    Outcome::Accepted(root) => return Ok(Some(root)),
                    Outcome::Halted(halt) => return Err(halt),
                    Outcome::Undecided => plain.hand_over(position, graph),
                }
            }
            if position == stop {
                return Ok(None);
            }
            let token = words[position].token;
            graph.reduce(graph.sets_of(token), position, forest).ok_or(Halt::Work(position))?;
            if token == TokenId::END {
                return graph.root().map(Some).ok_or(Halt::Syntax(position));
            } else if !graph.shift(token, position) {
                return Err(Halt::Syntax(position));
            }
            position += 1;
        }
    }
}

/// Why a run ended early, and at which word.
enum Halt {
    Syntax(usize),
    Work(usize),
}

impl Engine for Tables<'_> {
    fn parse(
        &self,
        &Sentence { words, entry, .. }: &Sentence<'_>,
        forest: &mut Builder<'_>,
    ) -> Result<NodeId, Refusal> {
        let position = match self.run(words, words.len(), &mut Graph::new(self, entry), forest) {
            Ok(root) => return root.ok_or(Refusal::Work(words.len() - 1)),
            Err(Halt::Work(position)) => return Err(Refusal::Work(position)),
            Err(Halt::Syntax(position)) => position,
        };
        // Lookaheads are merged, so each token is tried from the stack as it was before any reduction.
        let mut graph = Graph::new(self, entry);
        forest.start_again();
        self.run(words, position, &mut graph, forest).map_err(|_| Refusal::Work(position))?;
        let allowed = graph.expected(position, forest);
        Err(allowed.map_or(Refusal::Work(position), |allowed| Refusal::Syntax(position, allowed)))
    }

    fn parse_net(
        &self,
        pass: &Pass<'_>,
        findings: &mut Findings,
        forest: &mut Builder<'_>,
    ) -> Result<(), Refusal> {
        net::parse(self, pass, findings, forest)
    }
}
