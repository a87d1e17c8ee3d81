//! Splitting the pivots of one constructor by the constructors inside it, so that `Sg(Man)` does
//! not try every singular noun.

use super::Encoded;
use super::symbols::Symbols;
use ambigram_format::features::Op;
use ambigram_model::sets::{CollectVec, MergeSort};
use std::collections::BTreeMap;

/// So many pivots are quicker tried than told apart.
const FEW: usize = 2;
/// How deep into a meaning a switch may look, and how many may follow one another.
const DEEPEST: usize = 4;

/// Lists of pivots. The first are those of each symbol, and switches lead to the rest.
pub(super) struct Switches {
    pub pivots: Vec<Vec<u32>>,
    /// For each list that is split: its first branch, and the slots that lead to the deciding part.
    pub paths: Vec<Vec<u32>>,
    /// The symbols there that have a branch, in order. The branch after theirs is for all others.
    pub keys: Vec<Vec<u32>>,
}

/// Notes the symbols in the term at the start of `ops` by their paths, and gives what follows it.
fn walk<'o>(
    ops: &'o [Op],
    symbols: &Symbols<'_>,
    path: &mut Vec<u32>,
    note: &mut dyn FnMut(&[u32], u32),
) -> &'o [Op] {
    let (symbol, arity) = match ops[0] {
        Op::Shared(_) => return walk(&ops[1..], symbols, path, note),
        Op::Atom(symbol) => (symbol, 0),
        Op::Structure(symbol) => (symbol, symbols.all.values[symbol as usize].1),
        // Nothing is known of the symbols in a name that is resolved at run time.
        Op::Resolved(index) => {
            let arity = symbols.all.values[symbols.written_names[index as usize] as usize].1;
            let ignore: &mut dyn FnMut(&[u32], u32) = &mut |_, _| {};
            return (0..arity).fold(&ops[1..], |rest, _| walk(rest, symbols, path, ignore));
        }
        _ => return &ops[1..],
    };
    if (1..=DEEPEST).contains(&path.len()) {
        note(path, symbol);
    }
    (0..arity as u32).fold(&ops[1..], |rest, slot| {
        path.push(slot);
        let rest = walk(rest, symbols, path, note);
        path.pop();
        rest
    })
}

impl Switches {
    pub fn new(pivots: Vec<Vec<u32>>, rules: &[Encoded], symbols: &Symbols<'_>) -> Self {
        let mut depths = vec![0; pivots.len()];
        let mut switches = Self { pivots, paths: Vec::new(), keys: Vec::new() };
        while let Some(list) = switches.pivots.get(switches.paths.len()) {
            let depth = depths[switches.paths.len()];
            let best = (list.len() > FEW && depth < DEEPEST).then(|| split(list, rules, symbols));
            let Some((path, branches)) = best.flatten() else {
                switches.paths.push(Vec::new());
                switches.keys.push(Vec::new());
                continue;
            };
            let mut places = branches.values().flatten().copied().collect_vec();
            places.merge_sort();
            let open =
                (0..list.len()).filter(|place| places.binary_search(place).is_err()).collect_vec();
            let with_open = |own: &[usize]| {
                let mut places = [own, &open].concat();
                places.merge_sort();
                places.into_iter().map(|place| list[place]).collect_vec()
            };
            let lists =
                branches.values().map(|own| with_open(own)).chain([with_open(&[])]).collect_vec();
            switches.paths.push([vec![switches.pivots.len() as u32], path].concat());
            switches.keys.push(branches.into_keys().collect_vec());
            switches.pivots.extend(lists);
            depths.resize(switches.pivots.len(), depth + 1);
        }
        switches
    }
}

/// For each symbol at some path, the places in a list of the pivots that have it there.
type Branches = BTreeMap<u32, Vec<usize>>;

/// The path that leaves the shortest longest branch. A pivot that is open there goes into every
/// branch, so a path is passed over if that would multiply the size of the table.
fn split(list: &[u32], rules: &[Encoded], symbols: &Symbols<'_>) -> Option<(Vec<u32>, Branches)> {
    let mut by_path: BTreeMap<Vec<u32>, Branches> = BTreeMap::new();
    for (place, &rule) in list.iter().enumerate() {
        let meaning = rules[rule as usize].mother().1.slot(0);
        walk(meaning, symbols, &mut Vec::new(), &mut |path, symbol| {
            by_path.entry(path.to_vec()).or_default().entry(symbol).or_default().push(place);
        });
    }
    let longest = |branches: &Branches| {
        let open = list.len() - branches.values().map(Vec::len).sum::<usize>();
        let longest = open + branches.values().map(Vec::len).max()?;
        (longest < list.len() && open * branches.len() <= 8 * list.len()).then_some(longest)
    };
    let rated = by_path.into_iter().filter_map(|split| Some((longest(&split.1)?, split)));
    rated.min_by_key(|(longest, _)| *longest).map(|(_, split)| split)
}
