//! Finding the header of a table, its separator, and what each column holds.

use super::Collector;
use super::sheet::{Cell, Sheet, filled};
use ambigram_format::words::Sense;
use ambigram_model::source::{FileId, Loc};

/// The separators that are tried, the likeliest first.
const SEPARATORS: [u8; 4] = *b"\t,;|";

/// How many lines may stand above the header.
const MOST_TITLE_LINES: usize = 64;

const HEADER_HELP: &str = "name the columns in the first row: `form`, then `lemma` or `meaning`, \
    and one for each feature";

/// What a column holds.
#[derive(Clone, PartialEq)]
pub(super) enum Column {
    Form,
    Lemma,
    Meaning,
    Paradigm,
    /// UniMorph's features, as in `N;NOM;SG`.
    Tags,
    Feature(String),
    Ignored,
}

/// How to read the rows of a table.
pub(super) struct Header<'s> {
    pub file: FileId,
    pub columns: Vec<Column>,
    /// Its cells. UniMorph's files have none.
    pub cells: Vec<Cell<'s>>,
    /// The place of the first row.
    pub sheet: Sheet<'s>,
}

impl Header<'_> {
    pub fn position(&self, column: &Column) -> Option<usize> {
        self.columns.iter().position(|own| own == column)
    }

    /// What the words mean.
    pub fn sense(&self) -> Sense {
        if self.columns.contains(&Column::Meaning) {
            Sense::Term
        } else if self.columns.contains(&Column::Lemma) {
            Sense::Lemma
        } else {
            Sense::Nothing
        }
    }

    pub fn loc(&self, cell: &Cell<'_>) -> Loc {
        Loc::new(Some(self.file), cell.start, cell.end)
    }
}

fn names_words(row: &[Cell<'_>]) -> bool {
    let has = |name: &str| row.iter().any(|cell| cell.text.eq_ignore_ascii_case(name));
    has("form") || (has("lemma") && has("paradigm"))
}

/// The first row that has a cell `form`, and the place after it.
fn find_header(text: &str) -> Option<(Vec<Cell<'_>>, Sheet<'_>)> {
    let mut at = 0;
    for line in text.split_inclusive('\n').take(MOST_TITLE_LINES) {
        for separator in SEPARATORS {
            let mut sheet = Sheet { text, separator, at };
            let mut row = Vec::new();
            if sheet.read_row(&mut row) && names_words(&row) {
                return Some((row, sheet));
            }
        }
        at += line.len();
    }
    None
}

/// Whether the first row is a lemma, a form and tags in capitals.
fn is_unimorph(mut sheet: Sheet<'_>) -> bool {
    let mut row = Vec::new();
    while sheet.read_row(&mut row) && filled(&row) == 0 {}
    let [_, _, tags, ..] = &row[..] else { return false };
    filled(&row) <= 4
        && tags.text.starts_with(|first: char| first.is_ascii_uppercase())
        && !tags.text.contains(char::is_lowercase)
}

impl<'s> Collector<'s, '_> {
    /// The header of a table, unless it has none, which is reported.
    pub(super) fn read_header(&mut self, file: FileId, text: &'s str) -> Option<Header<'s>> {
        let sheet = Sheet { text, separator: b'\t', at: 0 };
        if is_unimorph(sheet) && !text.lines().take(1).any(|line| line.contains("FORM")) {
            let columns = vec![Column::Lemma, Column::Form, Column::Tags, Column::Ignored];
            return Some(Header { file, columns, cells: Vec::new(), sheet });
        }
        let Some((cells, sheet)) = find_header(text) else {
            let loc = Loc::new(Some(file), 0, text.lines().next().map_or(0, str::len));
            self.diagnostics.error(loc, "this table has no column `form`").help(HEADER_HELP);
            return None;
        };
        let mut header = Header { file, columns: Vec::new(), cells, sheet };
        for cell in &header.cells {
            let column = self.column(&cell.text, header.loc(cell));
            if column != Column::Ignored && header.columns.contains(&column) {
                let message = format!("this table has two columns `{}`", cell.text);
                self.diagnostics.error(header.loc(cell), message);
                return None;
            }
            header.columns.push(column);
        }
        Some(header)
    }

    fn column(&mut self, name: &str, loc: Loc) -> Column {
        match name.to_lowercase().as_str() {
            "form" => return Column::Form,
            "lemma" => return Column::Lemma,
            "meaning" => return Column::Meaning,
            "paradigm" => return Column::Paradigm,
            _ if name.is_empty() || name.starts_with(['_', '#']) => return Column::Ignored,
            _ => {}
        }
        if let Some(feature) = self.vocabulary.feature(name) {
            return Column::Feature(feature.into());
        } else if name.eq_ignore_ascii_case("tags") {
            return Column::Tags;
        }
        let mut known = vec!["form", "lemma", "meaning", "paradigm"];
        known.append(&mut self.vocabulary.feature_names());
        let message = format!("the grammar has no feature `{name}`, so this column is left out");
        self.diagnostics
            .warning(loc, message)
            .note(format!("a column of notes can be named `_{name}`"))
            .suggest_among(&name.to_lowercase(), &known);
        Column::Ignored
    }
}
