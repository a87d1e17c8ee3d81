//! Splitting the pivots of one constructor by the constructors inside it, so that `Sg(Man)` does
//! not try every singular noun.

use super::Encoded;
use super::symbols::Symbols;
use ambigram_format::features::Op;
use ambigram_model::sets::{CollectVec, FastMap, MergeSort, empty_lists};

/// So many pivots are quicker tried than told apart.
const FEW: usize = 2;
/// How deep into a meaning a switch may look, and how many may follow one another.
const DEEPEST: usize = 4;

/// How many times its length the copies of the open pivots may add to a list.
const MOST_GROWTH: usize = 8;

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
        Op::Structure(symbol) => (symbol, symbols.all.values[symbol as usize].arity),
        // Nothing is known of the symbols in a name that is resolved at run time.
        Op::Resolved(index) => {
            let arity = symbols.all.values[symbols.written_names[index as usize] as usize].arity;
            let mut rest = &ops[1..];
            for _ in 0..arity {
                rest = walk(rest, symbols, path, &mut |_, _| {});
            }
            return rest;
        }
        _ => return &ops[1..],
    };
    if (1..=DEEPEST).contains(&path.len()) {
        note(path, symbol);
    }
    let mut rest = &ops[1..];
    for slot in 0..arity as u32 {
        path.push(slot);
        rest = walk(rest, symbols, path, note);
        path.pop();
    }
    rest
}

impl Switches {
    pub fn new(pivots: Vec<Vec<u32>>, rules: &[Encoded], symbols: &Symbols<'_>) -> Self {
        let mut depths = vec![0; pivots.len()];
        let mut switches = Self { pivots, paths: Vec::new(), keys: Vec::new() };
        while let Some(list) = switches.pivots.get(switches.paths.len()) {
            let depth = depths[switches.paths.len()];
            let is_worth_it = list.len() > FEW && depth < DEEPEST;
            let best = if is_worth_it { best_split(list, rules, symbols) } else { None };
            let Some(Split { mut path, keys, places }) = best else {
                switches.paths.push(Vec::new());
                switches.keys.push(Vec::new());
                continue;
            };
            let mut branches = empty_lists(keys.len() + 1);
            let mut rest = &places[..];
            for (place, &pivot) in list.iter().enumerate() {
                if let [(next, symbol), later @ ..] = rest
                    && *next as usize == place
                {
                    let (Ok(branch) | Err(branch)) = keys.binary_search(symbol);
                    branches[branch].push(pivot);
                    rest = later;
                } else {
                    for branch in &mut branches {
                        branch.push(pivot);
                    }
                }
            }
            path.insert(0, switches.pivots.len() as u32);
            switches.paths.push(path);
            switches.keys.push(keys);
            switches.pivots.append(&mut branches);
            depths.resize(switches.pivots.len(), depth + 1);
        }
        switches
    }
}

/// A way to split a list by the symbols at one path.
struct Split {
    path: Vec<u32>,
    /// The distinct symbols there, in order.
    keys: Vec<u32>,
    /// The place in the list of each pivot that has a symbol there, and that symbol.
    places: Vec<(u32, u32)>,
}

/// The path that leaves the shortest longest branch. A pivot that is open there goes into every
/// branch, so a path is passed over if that would multiply the size of the table.
fn best_split(list: &[u32], rules: &[Encoded], symbols: &Symbols<'_>) -> Option<Split> {
    let mut by_path: FastMap<Vec<u32>, Vec<(u32, u32)>> = FastMap::default();
    for (place, &rule) in list.iter().enumerate() {
        let meaning = rules[rule as usize].mother().1.slot(0);
        walk(meaning, symbols, &mut Vec::new(), &mut |path, symbol| {
            by_path.entry(path.to_vec()).or_default().push((place as u32, symbol));
        });
    }
    let mut best = None;
    let mut shortest = list.len();
    for (path, places) in by_path.into_sorted() {
        let mut keys = places.iter().map(|&(_, symbol)| symbol).collect_vec();
        keys.merge_sort();
        let mut most_alike = 0;
        for alike in keys.chunk_by(u32::eq) {
            most_alike = most_alike.max(alike.len());
        }
        keys.dedup();
        let open = list.len() - places.len();
        if open + most_alike < shortest && open * keys.len() <= MOST_GROWTH * list.len() {
            shortest = open + most_alike;
            best = Some(Split { path, keys, places });
        }
    }
    best
}
