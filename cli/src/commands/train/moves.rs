//! Counting the moves by which an LR parser would build some trees.

use super::brackets::Part;
use super::corpus::Sample;
use super::estimate::Estimator;
use super::fit::Fit;
use crate::exit::Stop;
use crate::message::Message;
use crate::parallel;
use ambigram_compiler::grammar::{Role, Symbol, TokenId};
use ambigram_compiler::weights::{Action, Automaton, Move};
use ambigram_engines::rank::{Best, Hypergraph, LEAF};
use ambigram_format::budget::Budget;
use ambigram_runtime::options::Options;
use std::collections::BTreeMap;

/// How often each move was made.
pub type Counts = BTreeMap<Move, u64>;

/// How often an LR parser makes each move in building the `trees`.
pub fn count(
    automaton: &Automaton<'_>,
    trees: &[&Sample<'_>],
    estimator: &Estimator<'_>,
) -> Result<Counts, Stop> {
    let mut counts = Counts::new();
    let tally = |tree: &&Sample<'_>, moves: Option<Vec<Move>>, _: &mut _| {
        let moves = moves.ok_or_else(|| {
            let name = tree.place.name;
            let line = tree.place.lines().1;
            Message::error(format!(
                "no LR parser of the written rules builds the tree at {name}:{line}"
            ))
            .help("train without `--lr`")
        })?;
        for made in moves {
            *counts.entry(made).or_default() += 1;
        }
        Ok(())
    };
    parallel::each(trees, "tree", |tree| moves(automaton, tree, estimator), tally)?;
    Ok(counts)
}

/// The key of the rule for each node of the best tree, after those of its daughters. A gap has none.
fn best_rules(mut graph: Hypergraph, estimator: &Estimator<'_>) -> Option<Vec<Option<u32>>> {
    estimator.weigh(&mut graph);
    let best = Best::new(&graph, &mut Budget::allowing(Options::WORK_LIMIT)).ok()?;
    let fitter = estimator.fitter;
    let mut keys = Vec::new();
    let mut open = vec![graph.root() as u32];
    while let Some(node) = open.pop() {
        let edge = graph.edges[best.choices[node as usize] as usize];
        let shown = fitter.rule(edge.label).filter(|rule| {
            rule.source.is_some() && fitter.lowered.category(rule.mother).role == Role::Named
        });
        keys.extend(shown.map(|rule| rule.keys.first().copied()));
        open.extend(edge.children.into_iter().filter(|&child| child != LEAF));
    }
    // The walk took mothers first and the right before the left, so its reverse is a postorder.
    keys.reverse();
    Some(keys)
}

/// The moves that build `tree`, unless the automaton cannot build it.
fn moves(
    automaton: &Automaton<'_>,
    tree: &Sample<'_>,
    estimator: &Estimator<'_>,
) -> Option<Vec<Move>> {
    let fitter = estimator.fitter;
    let parts = tree.tree.as_ref()?;
    let rules = match fitter.fit(tree).ok()? {
        Fit::Locals(locals) => locals.iter().map(|local| fitter.first_rule(local)).collect(),
        Fit::Hypergraph(graph) => best_rules(graph, estimator)?,
    };
    let tokens = parts.iter().filter_map(|part| match part {
        Part::Word(word, _) => Some(fitter.token(word)),
        _ => None,
    });
    let mut rules = rules.into_iter();
    let mut tokens = tokens.chain([Some(TokenId::END)]);
    let mut state = 0;
    let mut token = tokens.next()??;
    let mut open = Vec::new();
    let mut moves = Vec::new();
    for part in parts {
        match part {
            Part::Open(label, _) => open.push((state, fitter.category(label)?)),
            Part::Word(..) => {
                moves.push(Move { state, token, action: Action::Shift });
                state = automaton.goto(state, Symbol::Token(token))?;
                token = tokens.next()??;
            }
            Part::Close => {
                let (uncovered, category) = open.pop()?;
                let action =
                    rules.next()?.map_or(Action::Gap, |key| Action::Reduce { key, uncovered });
                moves.push(Move { state, token, action });
                state = automaton.goto(uncovered, Symbol::Category(category))?;
            }
        }
    }
    moves.push(Move { state, token, action: Action::Accept });
    Some(moves)
}
