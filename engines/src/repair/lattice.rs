//! Every way to make so many edits in an input, as a lattice for the chart.
//!
//! A place is a count of the words passed and of the edits made. Deletions have no arcs of their
//! own, but are part of the next one.

use super::bounds::Bounds;
use super::forecast::Window;
use super::guesses::Guesses;
use super::likely::Likely;
use crate::repair_chart::graph::{Graph, Kind};
use crate::repair_chart::index::Index;
use crate::repair_chart::labels::Labels;
use crate::repair_chart::outlook::{Outlook, Outlooks};
use crate::repair_chart::stock::Stock;
use crate::repair_chart::{Chart, Phrase, Setup};
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::index::TokenId;
use ambigram_format::table::NONE;
use ambigram_runtime::lexer::Lexeme;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Keep,
    Replace,
    /// Puts a word before this one.
    Insert,
}

/// Deletes so many words before the one at `position`, and then acts on that.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub deleted: usize,
    pub position: usize,
    pub action: Action,
}

/// Which edits a pass of the chart tries.
#[derive(Clone, Copy)]
pub(super) enum Scope<'s> {
    All,
    Likely(&'s Likely),
    Window(&'s Window),
}

impl Scope<'_> {
    fn allows(self, arc: Arc) -> bool {
        match self {
            Self::All => true,
            Self::Likely(likely) => likely.allows(arc),
            Self::Window(window) => window.allows(arc),
        }
    }

    /// The tokens that `arc` may bring in, unless it may bring in any.
    fn tokens(self, arc: Arc) -> Option<Vec<u32>> {
        match self {
            Self::Likely(likely) if arc.action == Action::Replace => {
                Some(likely.respellings(arc.position).to_vec())
            }
            Self::Window(window) => window.tokens(arc),
            Self::All | Self::Likely(_) => None,
        }
    }
}

/// All the sentences that are so many edits away, as the readings of `root`.
pub(super) struct Sentences {
    pub graph: Graph,
    pub root: u32,
    /// Each with the token that it brings in, or `NONE` if it has none or a guess.
    pub arcs: Vec<(Arc, u32)>,
}

pub(super) struct Lattice<'a> {
    setup: &'a Setup<'a>,
    pub input: &'a str,
    /// The last is the end.
    pub words: Vec<Lexeme>,
    outlooks: Outlooks,
    bounds: Bounds,
}

impl<'a> Lattice<'a> {
    pub fn new(
        setup: &'a Setup<'a>,
        input: &'a str,
        words: Vec<Lexeme>,
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        let outlooks = Outlooks::new(&setup.index, &words, true, budget)?;
        let bounds = Bounds::new(&setup.index, &words, &outlooks);
        Ok(Self { setup, input, words, outlooks, bounds })
    }

    /// No repair has fewer edits.
    pub fn least_edits(&self) -> usize {
        self.bounds.least[0]
    }

    /// Whether the words after the one at `position` may need no edit.
    pub fn is_sound_after(&self, position: usize) -> bool {
        self.bounds.least[position + 1] == 0
    }

    /// Whether the word at `position` can be kept, with so many edits to `spare`.
    pub fn may_keep(&self, position: usize, spare: usize) -> bool {
        self.bounds.if_kept[position] <= spare
    }

    /// What the word at `position` allows.
    pub fn before(&self, position: usize) -> Outlook<'_> {
        self.outlooks.before(position)
    }

    pub fn index(&self) -> &'a Index {
        &self.setup.index
    }

    pub fn text(&self, position: usize) -> &'a str {
        &self.input[self.words[position].span()]
    }

    /// What can follow the place before `position`, with so many edits to `spare`.
    fn outlook<'o>(&'o self, position: usize, spare: usize, scope: Scope<'o>) -> Outlook<'o> {
        let (least, unedited) = (&self.bounds.least, self.outlooks.before(position));
        if least[position].min(least[position + 1]) >= spare {
            return unedited;
        }
        let narrow = match scope {
            Scope::All => None,
            Scope::Likely(likely) => likely.outlook(position, unedited),
            Scope::Window(window) => (!window.has_edit_at(position)).then_some(unedited),
        };
        narrow.unwrap_or(self.outlooks.open())
    }

    /// Adds what is on `arc` to the chart, and gives the guesses that are the goal.
    fn cross(
        &self,
        chart: &mut Chart<'_, '_>,
        (start, arc): (u32, Arc),
        arcs: &mut Vec<(Arc, u32)>,
        (guesses, scope): (&Guesses, Scope<'_>),
        budget: &mut Budget,
    ) -> Result<Vec<Phrase>, Spent> {
        let mut number = |token| {
            arcs.push((arc, token));
            arcs.len() as u32 - 1
        };
        if arc.action == Action::Keep {
            let token = self.words[arc.position].token;
            chart.read(start, number(NONE), TokenId(token), Some(self.text(arc.position)));
        } else if let Some(tokens) = scope.tokens(arc) {
            tokens
                .into_iter()
                .for_each(|token| chart.read(start, number(token), TokenId(token), None));
        } else {
            return chart.guess(start, number(NONE), &guesses.all, budget);
        }
        Ok(Vec::new())
    }

    /// The arcs to the place before `position` at which `made` of all the `edits` are made.
    fn arcs_to(&self, position: usize, made: usize, edits: usize) -> impl Iterator<Item = Arc> {
        let may_keep = position > 0 && made + self.bounds.if_kept[position - 1] <= edits;
        let over = |action, most: usize| {
            (0..most.min(position)).map(move |deleted| Arc {
                deleted,
                position: position - 1,
                action,
            })
        };
        let inserted = (made > 0).then_some(Arc { deleted: 0, position, action: Action::Insert });
        over(Action::Keep, if may_keep { made + 1 } else { 0 })
            .chain(over(Action::Replace, made))
            .chain(inserted)
    }

    /// The sentences that are so many `edits` away. If it `is_least`, none is nearer, and so no
    /// phrase is needed that a shorter way leads to as well.
    pub fn parse(
        &self,
        (edits, is_least): (usize, bool),
        scope: Scope<'_>,
        (stock, guesses): &(Stock, Guesses),
        labels: &mut Labels<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Sentences>, Spent> {
        let (index, last) = (&self.setup.index, self.words.len() - 1);
        budget.charge((last + 1).saturating_mul(edits + 1) / 4 + index.prefixes.len() / 16)?;
        let mut chart = Chart::new(index, stock, labels, self.outlook(0, edits, scope));
        let mut places = vec![None; (last + 1) * (edits + 1)];
        let slot = |position: usize, made: usize| position * (edits + 1) + made;
        places[0] = chart.close(&[index.goal], budget)?;
        let (mut arcs, mut root) = (Vec::new(), None);
        let mut accept = |chart: &mut Chart<'_, '_>, arcs: &mut Vec<_>, whole: Phrase, deleted| {
            let unifier = chart.labels.0.as_mut();
            if unifier.is_none_or(|unifier| unifier.is_sentence(self.setup.entry, whole.label)) {
                let end = chart.graph.add(None, Kind::Word(arcs.len() as u32), NONE, NONE);
                arcs.push((Arc { deleted, position: last, action: Action::Keep }, NONE));
                root = Some(chart.graph.add(root, Kind::Row, whole.node, end));
            }
        };
        for &empty in stock.empties.at(index.goal).iter().filter(|_| edits == last) {
            accept(&mut chart, &mut arcs, empty, last);
        }
        for position in 0..=last {
            let mut is_detour = false;
            for made in (0..=edits).take_while(|made| made + self.bounds.least[position] <= edits) {
                budget.charge(made / 4)?;
                let (mut is_open, mut wholes) = (false, Vec::new());
                for arc in self.arcs_to(position, made, edits).filter(|&arc| scope.allows(arc)) {
                    let before = made - arc.deleted - usize::from(arc.action != Action::Keep);
                    let Some(start) = places[slot(arc.position - arc.deleted, before)] else {
                        continue;
                    };
                    if !core::mem::replace(&mut is_open, true) {
                        let outlook = self.outlook(position, edits - made, scope);
                        chart.open(outlook, core::mem::replace(&mut is_detour, is_least));
                    }
                    wholes.append(&mut self.cross(
                        &mut chart,
                        (start, arc),
                        &mut arcs,
                        (guesses, scope),
                        budget,
                    )?);
                }
                if !is_open {
                    continue;
                }
                places[slot(position, made)] = chart.close(&[], budget)?;
                if last - position == edits - made {
                    wholes.extend(chart.phrases.iter().filter(|whole| whole.column == index.goal));
                    for whole in wholes.into_iter().filter(|whole| whole.start == 0) {
                        accept(&mut chart, &mut arcs, whole, last - position);
                    }
                }
            }
        }
        Ok(root.map(|root| Sentences { graph: chart.graph, root, arcs }))
    }
}
