//! Ranking a forest, and making smaller forests of the trees that are picked.

use super::math::{NEVER, beats, times};
use super::order::{Choice, Order};
use super::{Best, Graph, Halt, LEAF, Probability, Ranked};
use crate::forest::{Forest, Tree};
use crate::packed::{Entry, NodeId};
use alloc::vec::Vec;
use ambigram_format::budget::Budget;
use ambigram_runtime::error::{ParseError, ParseErrorKind};

/// A forest's trees from the best down. It is given the forest at each call, so both can be owned.
#[derive(Default)]
pub(super) struct Ranking {
    order: Option<Order>,
    /// How many trees have been taken.
    taken: u32,
    has_failed: bool,
}

impl Ranking {
    fn order(&mut self, forest: &Forest<'_, '_>) -> Result<&mut Order, Halt> {
        let order = match self.order.take() {
            Some(order) => order,
            None => {
                let graph = forest.graph()?;
                let best = Best::new(&graph, &mut forest.budget())?;
                Order::new(graph, best)
            }
        };
        Ok(self.order.insert(order))
    }

    /// Adds the entries of the next tree to `entries`, root first, and gives its score.
    pub fn take(
        &mut self,
        forest: &Forest<'_, '_>,
        entries: &mut Vec<Entry>,
    ) -> Result<Option<f64>, Halt> {
        let rank = self.taken;
        self.taken = rank.checked_add(1).ok_or(Halt::Work)?;
        let (order, mut budget) = (self.order(forest)?, forest.budget());
        let Some(top) = order.find(rank) else {
            self.taken = rank;
            return Ok(None);
        };
        let add = |entries: &mut Vec<Entry>, choice: Choice| {
            let entry = forest.entries()[order.graph.edges[choice.edge as usize].label as usize];
            entries.push(Entry { next: NodeId::NONE, ..entry });
            (entries.len() - 1, choice)
        };
        let mut open = alloc::vec![add(entries, top)];
        while let Some((index, Choice { edge, ranks, .. })) = open.pop() {
            budget.charge(1)?;
            let children = order.graph.edges[edge as usize].children;
            for side in (0..2).filter(|&side| children[side] != LEAF) {
                let half = order.known(children[side], ranks[side]).expect("a tree has its halves");
                *entries[index].child(side) = NodeId(entries.len() as u32);
                open.push(add(entries, half));
            }
        }
        Ok(Some(top.score + order.graph.shared))
    }

    /// The next tree, as a forest. An error is the last item.
    pub fn next<'grammar, 'input>(
        &mut self,
        forest: &Forest<'grammar, 'input>,
    ) -> Option<Result<Ranked<Forest<'grammar, 'input>>, ParseError>> {
        if self.has_failed {
            return None;
        }
        let mut entries = Vec::new();
        let score = self.take(forest, &mut entries).transpose()?;
        self.has_failed = score.is_err();
        Some(score.map_err(|halt| forest.halted(halt)).map(|score| Ranked {
            probability: Probability(score),
            value: forest.with_entries(entries, NodeId(0)),
        }))
    }

    /// All the trees that are as good as the best, packed.
    pub fn ties<'grammar, 'input>(
        &mut self,
        forest: &Forest<'grammar, 'input>,
    ) -> Result<Forest<'grammar, 'input>, Halt> {
        let Order { graph, best, .. } = &*self.order(forest)?;
        // Beside a weight of 0, a worse half makes no worse a tree.
        let is_hopeless = best.scores[graph.root()] + graph.shared == NEVER;
        let entry = |index: usize| {
            let edge = graph.edges[index];
            let mut entry = Entry { next: NodeId::NONE, ..forest.entries()[edge.label as usize] };
            for (side, child) in edge.children.into_iter().enumerate().filter(|it| it.1 != LEAF) {
                *entry.child(side) = NodeId(child - 1);
            }
            entry
        };
        let mut entries: Vec<_> = best.choices[1..].iter().map(|&it| entry(it as usize)).collect();
        for node in 1..graph.node_count() {
            for index in graph.edges_of(node).filter(|&it| it != best.choices[node] as usize) {
                if is_hopeless || !beats(best.scores[node], best.through(&graph.edges[index])) {
                    let fresh = NodeId(entries.len() as u32);
                    let next = core::mem::replace(&mut entries[node - 1].next, fresh);
                    entries.push(Entry { next, ..entry(index) });
                }
            }
        }
        Ok(forest.with_entries(entries, NodeId(graph.root() as u32 - 1)))
    }
}

impl<'grammar, 'input> Forest<'grammar, 'input> {
    /// The most probable tree. Among equals it is the same one each time.
    ///
    /// # Errors
    ///
    /// If there is none, since a cycle has a weight above 1; or the limit on work.
    pub fn best_tree(&self) -> Result<Ranked<Tree<'_>>, ParseError> {
        self.ranked_trees().next().expect("a forest has a tree")
    }

    /// Every tree once, from the most probable down, lazily.
    ///
    /// # Errors
    ///
    /// As for [`best_tree`](Self::best_tree). An error is the last item.
    pub fn ranked_trees(&self) -> impl Iterator<Item = Result<Ranked<Tree<'_>>, ParseError>> {
        self.ranked_forests().map(|single| Ok(single?.map(|single| single.first_tree())))
    }

    /// Each of the [`ranked_trees`](Self::ranked_trees) as a forest of its own.
    #[doc(hidden)]
    pub fn ranked_forests(&self) -> impl Iterator<Item = Result<Ranked<Self>, ParseError>> {
        let mut ranking = Ranking::default();
        core::iter::from_fn(move || ranking.next(self))
    }

    /// The sum of the probabilities of all the trees, of endlessly many too. It is infinite if
    /// they have no limit.
    ///
    /// # Errors
    ///
    /// The limit on work, which only a cycle through thousands of categories reaches.
    pub fn probability(&self) -> Result<Probability, ParseError> {
        let total = |graph: Graph| {
            let totals = graph.totals(&mut self.budget())?;
            Ok(Probability(times(totals[graph.root()], graph.shared)))
        };
        self.graph().and_then(total).map_err(|halt| self.halted(halt))
    }

    /// Its readings with their weights. The label of an edge is the index of its entry.
    #[doc(hidden)]
    pub fn graph(&self) -> Result<Graph, Halt> {
        if let Some(graph) = super::moves::graph(self)? {
            return Ok(graph);
        }
        let entries = self.entries();
        Ok(Graph::new(entries, self.root_node(), |index| {
            (index as u32, self.log_weight(&entries[index]))
        }))
    }

    pub(super) fn budget(&self) -> Budget {
        Budget::allowing(self.work_limit())
    }

    /// The error for a halt in ranking it.
    #[doc(hidden)]
    pub fn halted(&self, halt: Halt) -> ParseError {
        let kind = match halt {
            Halt::Work => ParseErrorKind::TooMuchWork { limit: self.work_limit() },
            Halt::Unbounded => ParseErrorKind::Unbounded,
        };
        ParseError::new(kind, self.input(), self.root().span())
    }
}
