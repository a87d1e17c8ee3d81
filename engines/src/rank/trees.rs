//! Ranking a forest, and making smaller forests of the trees that are picked.

use super::k_best::{Choice, KBest};
use super::math::{NEVER, beats, times};
use super::{Best, Edge, Hypergraph, LEAF, Probability, RankError, Ranked};
use crate::forest::{Forest, Tree};
use crate::packed::{Entry, NodeId};
use alloc::vec::Vec;
use ambigram_format::budget::Budget;
use ambigram_runtime::error::{ParseError, ParseErrorKind};

/// A cursor over the trees of a forest, from the best down.
///
/// It does not borrow the forest but is given it at each call, so that one iterator can own both.
#[derive(Default)]
pub(super) struct Ranking {
    k_best: Option<KBest>,
    /// How many trees have been taken.
    taken: u32,
    has_failed: bool,
}

impl Ranking {
    /// The state of the search, which is set up at the first call.
    #[inline]
    fn k_best(&mut self, forest: &Forest<'_, '_>) -> Result<&mut KBest, RankError> {
        let k_best = match self.k_best.take() {
            Some(k_best) => k_best,
            None => {
                let graph = forest.graph()?;
                let best = Best::new(&graph, &mut forest.budget())?;
                KBest::new(graph, best)
            }
        };
        Ok(self.k_best.insert(k_best))
    }

    /// Adds the entries of the next tree to `entries`, root first, and gives its score.
    #[inline]
    pub fn take(
        &mut self,
        forest: &Forest<'_, '_>,
        entries: &mut Vec<Entry>,
    ) -> Result<Option<f64>, RankError> {
        let rank = self.taken;
        self.taken = rank.checked_add(1).ok_or(RankError::Work)?;
        let k_best = self.k_best(forest)?;
        let Some(top) = k_best.find(rank) else {
            self.taken = rank;
            return Ok(None);
        };
        let edge_of = |choice: Choice| &k_best.graph.edges[choice.edge as usize];

        // Sharing can make a tree far larger than its forest, so copying it is charged for.
        let mut budget = forest.budget();
        // The entries whose children are yet to be copied, each with its tree.
        let mut unfinished = alloc::vec![(entries.len(), top)];
        entries.push(entry_of(forest, edge_of(top)));
        while let Some((index, choice)) = unfinished.pop() {
            budget.charge(1)?;
            for side in 0..2 {
                let child = edge_of(choice).children[side];
                if child == LEAF {
                    continue;
                }
                let half = k_best.known(child, choice.ranks[side]).expect("a tree has its halves");
                *entries[index].child(side) = NodeId::of_entry(entries.len());
                unfinished.push((entries.len(), half));
                entries.push(entry_of(forest, edge_of(half)));
            }
        }
        Ok(Some(top.score + k_best.graph.shared))
    }

    /// The next tree, as a forest. An error is the last item.
    #[inline]
    pub fn next<'grammar, 'input>(
        &mut self,
        forest: &Forest<'grammar, 'input>,
    ) -> Option<Result<Ranked<Forest<'grammar, 'input>>, ParseError>> {
        if self.has_failed {
            return None;
        }
        let mut entries = Vec::new();
        match self.take(forest, &mut entries) {
            Ok(score) => {
                let probability = Probability(score?);
                Some(Ok(Ranked { probability, value: forest.with_entries(entries, NodeId(0)) }))
            }
            Err(halt) => {
                self.has_failed = true;
                Some(Err(forest.halted(halt)))
            }
        }
    }

    /// The forest of all the trees that are as good as the best.
    #[inline]
    pub fn ties<'grammar, 'input>(
        &mut self,
        forest: &Forest<'grammar, 'input>,
    ) -> Result<Forest<'grammar, 'input>, RankError> {
        let KBest { graph, best, .. } = &*self.k_best(forest)?;
        // The new forest has the nodes of the graph in the same order, without `LEAF`.
        let new_node = |node: usize| NodeId::of_entry(node - 1);
        let new_entry = |index: usize| {
            let edge = &graph.edges[index];
            let mut entry = entry_of(forest, edge);
            for side in 0..2 {
                if edge.children[side] != LEAF {
                    *entry.child(side) = new_node(edge.children[side] as usize);
                }
            }
            entry
        };
        // The best edges never form a cycle, so they can be the first readings.
        let mut entries = Vec::with_capacity(graph.node_count());
        for &choice in &best.choices[1..] {
            entries.push(new_entry(choice as usize));
        }
        // If even the best tree has the probability 0, all trees tie, however their parts compare.
        let do_all_tie = best.scores[graph.root()] + graph.shared == NEVER;
        for node in 1..graph.node_count() {
            for index in graph.edges_of(node) {
                if index == best.choices[node] as usize {
                    continue;
                }
                if do_all_tie || !beats(best.scores[node], best.through(&graph.edges[index])) {
                    let fresh = NodeId::of_entry(entries.len());
                    let next = core::mem::replace(&mut entries[node - 1].next, fresh);
                    entries.push(Entry { next, ..new_entry(index) });
                }
            }
        }
        Ok(forest.with_entries(entries, new_node(graph.root())))
    }
}

/// A copy of the entry that `edge` stands for. Its children are still those of the old forest.
#[inline]
fn entry_of(forest: &Forest<'_, '_>, edge: &Edge) -> Entry {
    forest.entries()[edge.label as usize].alone()
}

impl<'grammar, 'input> Forest<'grammar, 'input> {
    /// The most probable tree. Among equals it is the same one each time.
    ///
    /// # Errors
    ///
    /// There is no best tree because a cycle has a weight above 1, or the limit on work is passed.
    #[doc(alias = "viterbi")]
    #[inline]
    pub fn best_tree(&self) -> Result<Ranked<Tree<'_>>, ParseError> {
        self.ranked_trees().next().expect("a forest has a tree")
    }

    /// Every tree once, from the most probable down, lazily.
    ///
    /// # Errors
    ///
    /// As for [`best_tree`](Self::best_tree). An error is the last item.
    #[doc(alias = "k-best")]
    #[doc(alias = "n-best")]
    #[inline]
    pub fn ranked_trees(&self) -> impl Iterator<Item = Result<Ranked<Tree<'_>>, ParseError>> {
        self.ranked_forests().map(|ranked| Ok(ranked?.map(|forest| forest.first_tree())))
    }

    /// Each of the [`ranked_trees`](Self::ranked_trees) as a forest of its own.
    #[doc(hidden)]
    #[inline]
    pub fn ranked_forests(&self) -> impl Iterator<Item = Result<Ranked<Self>, ParseError>> {
        let mut ranking = Ranking::default();
        core::iter::from_fn(move || ranking.next(self))
    }

    /// The sum of the probabilities of all the trees, which is the probability of the text.
    ///
    /// There may be infinitely many trees. The sum is infinite if their series diverges.
    ///
    /// # Errors
    ///
    /// The limit on work is passed, which takes a cycle through thousands of nonterminals.
    #[doc(alias = "inside probability")]
    #[inline]
    pub fn probability(&self) -> Result<Probability, ParseError> {
        let total = |graph: Hypergraph| {
            let totals = graph.totals(&mut self.budget())?;
            Ok(Probability(times(totals[graph.root()], graph.shared)))
        };
        self.graph().and_then(total).map_err(|halt| self.halted(halt))
    }

    /// Its readings with their weights. The label of an edge is the index of its entry.
    #[doc(hidden)]
    #[inline]
    pub fn graph(&self) -> Result<Hypergraph, RankError> {
        if let Some(graph) = super::moves::graph(self)? {
            return Ok(graph);
        }
        let entries = self.entries();
        Ok(Hypergraph::new(entries, self.root_node(), |index| {
            (index as u32, self.log_weight(&entries[index]))
        }))
    }

    #[inline]
    pub(super) fn budget(&self) -> Budget {
        Budget::allowing(self.work_limit())
    }

    /// The error to report if ranking this forest ends in `halt`.
    #[doc(hidden)]
    #[inline]
    pub fn halted(&self, halt: RankError) -> ParseError {
        let kind = match halt {
            RankError::Work => ParseErrorKind::TooMuchWork { limit: self.work_limit() },
            RankError::Unbounded => ParseErrorKind::Unbounded,
        };
        ParseError::new(kind, self.input(), self.root().span())
    }
}
