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
use ambigram_engines::rank::{Best, Graph, LEAF};
use ambigram_format::budget::Budget;
use ambigram_runtime::options::Options;
use std::collections::BTreeMap;

/// How often each move was made.
pub type Counts = BTreeMap<Move, u64>;

pub fn count(
    automaton: &Automaton<'_>,
    trees: &[&Sample<'_>],
    estimator: &Estimator<'_>,
) -> Result<Counts, Stop> {
    let mut counts = Counts::new();
    let tally = |tree: &&Sample<'_>, moves: Option<Vec<Move>>, _: &mut _| {
        let moves = moves.ok_or_else(|| {
            let (name, line) = (tree.place.name, tree.place.lines().1);
            Message::error(format!(
                "no LR parser of the written rules builds the tree at {name}:{line}"
            ))
            .help("train without `--lr`")
        })?;
        moves.into_iter().for_each(|made| *counts.entry(made).or_default() += 1);
        Ok(())
    };
    parallel::each(trees, "tree", |tree| moves(automaton, tree, estimator), tally)?;
    Ok(counts)
}

/// The key of the rule for each node of the best tree, after those of its daughters. A gap has none.
fn best_rules(mut graph: Graph, estimator: &Estimator<'_>) -> Option<Vec<Option<u32>>> {
    estimator.weigh(&mut graph);
    let best = Best::new(&graph, &mut Budget::allowing(Options::WORK_LIMIT)).ok()?;
    let (fitter, mut keys, mut open) = (estimator.fitter, Vec::new(), vec![graph.root() as u32]);
    while let Some(node) = open.pop() {
        let edge = graph.edges[best.choices[node as usize] as usize];
        let shown = fitter.rule(edge.label).filter(|rule| {
            rule.source.is_some() && fitter.lowered.category(rule.mother).role == Role::Named
        });
        keys.extend(shown.map(|rule| rule.keys.first().copied()));
        open.extend(edge.children.into_iter().filter(|&child| child != LEAF));
    }
    keys.reverse();
    Some(keys)
}

fn moves(
    automaton: &Automaton<'_>,
    tree: &Sample<'_>,
    estimator: &Estimator<'_>,
) -> Option<Vec<Move>> {
    let (fitter, parts) = (estimator.fitter, tree.tree.as_ref()?);
    let rules = match fitter.fit(tree).ok()? {
        Fit::Locals(locals) => locals.iter().map(|local| fitter.first_rule(local)).collect(),
        Fit::Graph(graph) => best_rules(graph, estimator)?,
    };
    let tokens = parts.iter().filter_map(|part| match part {
        Part::Word(word, _) => Some(fitter.token(word)),
        _ => None,
    });
    let (mut rules, mut tokens) = (rules.into_iter(), tokens.chain([Some(TokenId::END)]));
    let (mut state, mut token, mut open, mut moves) = (0, tokens.next()??, Vec::new(), Vec::new());
    for part in parts {
        match part {
            Part::Open(label, _) => open.push((state, fitter.category(label)?)),
            Part::Word(..) => {
                moves.push(Move { state, token, action: Action::Shift });
                (state, token) = (automaton.goto(state, Symbol::Token(token))?, tokens.next()??);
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
