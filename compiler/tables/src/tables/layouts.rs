//! The marks of layout for the rules of a syntax tree (see `ambigram_runtime::formatter`).
//!
//! A tree has the parser's rules, which may have lost their marks: two helpers that differ only in
//! layout are one to the parser. So the marks are taken from the flat grammar that the generator
//! starts from, and are found from the root down. The *scripts* of each flat category stand in a run,
//! and a script names the run of each of its daughters. A rule's [`Origin`] picks its script in a run.
//!
//! A row of free daughters has a run of its own. Its first script is for the rules that take no
//! daughter, and then each daughter has one.

use ambigram_format::script::{Mark, Piece};
use ambigram_format::table::NONE;
use ambigram_model::grammar::{FreeRow, Grammar, Layout, Origin, Role, Rule, Symbol};
use ambigram_model::sets::empty_lists;

/// The scripts of a flat grammar.
pub(crate) struct Layouts {
    /// The encoded pieces of each script.
    pub scripts: Vec<Vec<u32>>,
    /// For each public category, where its run starts.
    pub entries: Vec<u32>,
    /// Whether any mark can end a line.
    pub breaks_lines: bool,
    /// For each category, where its run starts.
    runs: Vec<u32>,
}

/// An origin as the table holds it: the index of its script in a run, and a bit for a row.
pub(super) fn encode(origin: Origin) -> u32 {
    match origin {
        Origin::Alternative(index) => (index as u32) << 1,
        Origin::Row(None) => 1,
        Origin::Row(Some(index)) => (index as u32 + 1) << 1 | 1,
        Origin::None => NONE,
    }
}

fn alternative(rule: &Rule) -> usize {
    let Origin::Alternative(index) = rule.origin else { unreachable!("flat rules are numbered") };
    index
}

impl Layouts {
    pub fn new(flat: &Grammar) -> Self {
        let mut lengths = vec![0; flat.categories.len()];
        for rule in &flat.rules {
            let length = &mut lengths[rule.mother.index()];
            *length = (alternative(rule) + 1).max(*length);
        }
        let mut runs = Vec::new();
        let mut total = 0;
        for &length in &lengths {
            runs.push(total as u32);
            total += length;
        }
        let mut entries = Vec::new();
        for entry in &flat.entries {
            entries.push(runs[entry.category.index()]);
        }
        let mut layouts = Self { scripts: empty_lists(total), entries, breaks_lines: false, runs };
        for rule in &flat.rules {
            let index = layouts.runs[rule.mother.index()] as usize + alternative(rule);
            layouts.scripts[index] = layouts.script(flat, rule);
        }
        layouts
    }

    fn script(&mut self, flat: &Grammar, rule: &Rule) -> Vec<u32> {
        let mut script = Vec::with_capacity(rule.daughters.len() + rule.layout.len());
        // How many daughters and marks have been written.
        let mut position = 0;
        let mut marks = 0;
        for row in &rule.free_rows() {
            let before = &rule.layout[marks..row.marks.start];
            self.add_pieces(&mut script, rule, position..row.daughters.start, before);
            script.push(Piece::List(self.add_row(flat, rule, row)).encode());
            position = row.daughters.end;
            marks = row.marks.end;
        }
        self.add_pieces(&mut script, rule, position..rule.daughters.len(), &rule.layout[marks..]);
        script
    }

    /// Adds the daughters of `rule` at these `positions`, with the `marks` among and around them.
    fn add_pieces(
        &mut self,
        script: &mut Vec<u32>,
        rule: &Rule,
        mut positions: std::ops::Range<usize>,
        marks: &[(usize, Layout)],
    ) {
        for &(boundary, mark) in marks {
            while positions.start < boundary.min(positions.end) {
                script.push(self.daughter(rule.daughters[positions.start].symbol));
                positions.start += 1;
            }
            self.add_mark(script, mark);
        }
        for position in positions {
            script.push(self.daughter(rule.daughters[position].symbol));
        }
    }

    fn daughter(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Token(token) => Piece::Word(token.0).encode(),
            Symbol::Category(category) => Piece::Category(self.runs[category.index()]).encode(),
        }
    }

    fn add_mark(&mut self, script: &mut Vec<u32>, mark: Layout) {
        match mark {
            // The formatter keeps each word as it is spelt.
            Layout::Guard(_) => {}
            Layout::Glue => script.push(Piece::Glue.encode()),
            Layout::Mark(mark) if mark.is_order() => {}
            Layout::Mark(mark) => {
                self.breaks_lines |= matches!(mark, Mark::Break | Mark::Line | Mark::Blank);
                script.push(Piece::Mark(mark).encode());
            }
        }
    }

    /// Adds the run of a `row` of free daughters, and gives its start.
    fn add_row(&mut self, flat: &Grammar, rule: &Rule, row: &FreeRow) -> u32 {
        let run = self.scripts.len() as u32;
        let earlier = Piece::List(run).encode();
        self.scripts.push(vec![earlier]);
        for (index, marks) in row.marks_by_daughter(rule).iter().enumerate() {
            let daughter = &rule.daughters[row.daughters.start + index];
            let mut script = vec![earlier];
            self.add_marks_at(&mut script, marks, 0);
            match first_item(flat, daughter.symbol) {
                // With features, the parser takes each item of a scattered list without its list.
                Some(list) if daughter.is_scattered && flat.has_features => {
                    self.add_marks_at(&mut script, &list.layout, 0);
                    script.push(self.daughter(list.daughters[0].symbol));
                    self.add_marks_at(&mut script, &list.layout, 1);
                }
                _ => script.push(self.daughter(daughter.symbol)),
            }
            self.add_marks_at(&mut script, marks, 1);
            self.scripts.push(script);
        }
        run
    }

    fn add_marks_at(&mut self, script: &mut Vec<u32>, marks: &[(usize, Layout)], wanted: usize) {
        for &(boundary, mark) in marks {
            if boundary == wanted {
                self.add_mark(script, mark);
            }
        }
    }
}

/// The rule for the first item of an `x+` or an `x*`, if `symbol` is one.
fn first_item(flat: &Grammar, symbol: Symbol) -> Option<&Rule> {
    let list = symbol.category()?;
    let rule = flat.rules.iter().find(|rule| rule.mother == list && !rule.daughters.is_empty())?;
    match flat.category(list).role {
        Role::List => Some(rule),
        Role::Star => first_item(flat, rule.daughters[0].symbol),
        _ => None,
    }
}
