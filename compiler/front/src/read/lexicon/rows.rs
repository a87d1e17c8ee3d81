//! Making words of the rows of a table.

use super::header::{Column, Header};
use super::sheet::{Cell, filled};
use super::{Bundle, Collector, Word, composed, features};
use ambigram_format::words::Sense;
use ambigram_model::grammar::FeatureCell;
use ambigram_model::sets::FastMap;
use ambigram_model::source::{FileId, Loc};
use ambigram_terms::term::{Term, TermKind};
use std::borrow::Cow;

/// After so many bad rows, the rest of a table is not read.
const MOST_BAD_ROWS: usize = 20;

/// What is kept while the rows of one table are read.
struct TableReader<'s> {
    header: Header<'s>,
    common: Bundle,
    form: Option<usize>,
    lemma: Option<usize>,
    meaning: Option<usize>,
    paradigm: Option<usize>,
    /// The columns that give features.
    feature_columns: Vec<usize>,
    /// The bundle for the texts of those cells, which most rows share with an earlier one.
    bundles: FastMap<String, u32>,
    /// Those texts in the row in hand.
    feature_texts: String,
    /// The latest meaning as it was written and as a key, since the forms of a word stand together.
    latest_meaning: (String, String),
    /// The tags that name no value.
    unknown_tags: Vec<String>,
}

/// The cell of a row in a column, unless it is empty or missing.
fn cell_at<'r, 's>(row: &'r [Cell<'s>], column: Option<usize>) -> Option<&'r Cell<'s>> {
    match column {
        Some(column) if column < row.len() && !row[column].text.is_empty() => Some(&row[column]),
        _ => None,
    }
}

/// A form as the table holds it: in NFC, and with one space between its words.
pub(super) fn normalised(form: Cow<'_, str>) -> Cow<'_, str> {
    let bytes = form.as_bytes();
    let mut at = 0;
    while at < bytes.len() && bytes[at] > b' ' && bytes[at] < 0x80 {
        at += 1;
    }
    if at == bytes.len() {
        return form;
    } else if !form.contains(char::is_whitespace) {
        return composed(form);
    }
    let words: Vec<&str> = form.split_whitespace().collect();
    composed(Cow::Owned(words.join(" ")))
}

impl<'s> TableReader<'s> {
    fn new(header: Header<'s>, common: &Bundle) -> Self {
        let mut feature_columns = Vec::new();
        for (index, column) in header.columns.iter().enumerate() {
            if matches!(column, Column::Feature(_) | Column::Tags) {
                feature_columns.push(index);
            }
        }
        Self {
            common: Bundle { sense: header.sense(), ..common.clone() },
            form: header.position(&Column::Form),
            lemma: header.position(&Column::Lemma),
            meaning: header.position(&Column::Meaning),
            paradigm: header.position(&Column::Paradigm),
            header,
            feature_columns,
            bundles: FastMap::default(),
            feature_texts: String::new(),
            latest_meaning: Default::default(),
            unknown_tags: Vec::new(),
        }
    }

    /// Whether a row is blank, a comment, or the header once more.
    fn passes_over(&self, row: &[Cell<'_>]) -> bool {
        let header = &self.header.cells;
        match filled(row) {
            0 => true,
            1 if header.len() > 1 => row[0].text.starts_with('#'),
            _ if header.len() < 2 || row[0].text != header[0].text => false,
            _ => row.iter().zip(header).all(|(cell, name)| cell.text == name.text),
        }
    }

    /// Where the cell of a row in a column stands, or else the row's end.
    fn loc(&self, row: &[Cell<'_>], column: Option<usize>) -> Loc {
        match row.get(column.unwrap_or(0)) {
            Some(cell) => self.header.loc(cell),
            None => {
                Loc::new(Some(self.header.file), row[row.len() - 1].end, row[row.len() - 1].end)
            }
        }
    }
}

impl<'s> Collector<'s, '_> {
    /// Adds the words of a table, which all have what `common` has.
    pub(super) fn read_table(&mut self, file: FileId, text: &'s str, common: &Bundle) {
        let Some(header) = self.read_header(file, text) else { return };
        let mut sheet = header.sheet;
        let mut reader = TableReader::new(header, common);
        self.note_sense(&reader.common);
        for column in &reader.header.columns {
            if let Column::Feature(name) = column {
                self.categories[common.category].columns.push(name.clone());
            }
        }
        let mut row = Vec::new();
        let mut bad_rows = 0;
        let mut is_first = true;
        while bad_rows < MOST_BAD_ROWS && sheet.read_row(&mut row) {
            if reader.passes_over(&row) {
                continue;
            } else if self.add_row(&mut reader, &row).is_none() {
                bad_rows += 1;
            } else if let Some(word) = self.words.last().filter(|word| is_first && !word.is_regular)
            {
                is_first = false;
                let key = word.key.clone();
                self.note_model(common.category, None, &key);
            }
        }
    }

    /// Reports a bad row, and gives the `None` that ends its reading.
    fn refuse<T>(&mut self, loc: Loc, message: &str, help: &str) -> Option<T> {
        self.diagnostics.error(loc, message).help(help);
        None
    }

    fn add_row(&mut self, reader: &mut TableReader<'s>, row: &[Cell<'s>]) -> Option<()> {
        self.check_cells(reader, row)?;
        let form = cell_at(row, reader.form);
        let paradigm = cell_at(row, reader.paradigm);
        if form.is_none() && paradigm.is_none() {
            let loc = reader.loc(row, reader.form);
            return self.refuse(loc, "this row has no form", "fill in the cell, or remove the row");
        }
        let key = self.key(reader, row)?;
        let bundle = self.bundle(reader, row)?;
        match (form, paradigm, cell_at(row, reader.lemma)) {
            (Some(form), None, _) => {
                let loc = reader.header.loc(form);
                let form = normalised(form.text.clone());
                self.words.push(Word { form, key, bundle, is_regular: false, loc });
                Some(())
            }
            (None, Some(paradigm), Some(lemma)) => {
                let paradigm = self.paradigm(&paradigm.text, reader.header.loc(paradigm))?;
                let loc = reader.header.loc(lemma);
                let form = normalised(lemma.text.clone());
                self.inflect(paradigm, &Word { form, key, bundle, is_regular: true, loc })
            }
            (Some(_), ..) => self.refuse(
                reader.loc(row, reader.paradigm),
                "this row has both a form and a paradigm",
                "name the paradigm in a row with no form, and give each irregular form a row",
            ),
            (None, ..) => self.refuse(
                reader.loc(row, reader.paradigm),
                "this row has no lemma for its paradigm to inflect",
                "put the lemma in a column `lemma`",
            ),
        }
    }

    /// Checks that the row was cut into cells as its writer meant.
    fn check_cells(&mut self, reader: &TableReader<'s>, row: &[Cell<'s>]) -> Option<()> {
        let Header { columns, sheet, .. } = &reader.header;
        let mut index = 0;
        while index < row.len() {
            let cell = &row[index];
            if index >= columns.len() && !cell.text.is_empty() {
                let message = "this row has more cells than the table has columns";
                let separator = char::from(sheet.separator);
                let help = format!("put a cell that holds a {separator:?} in double quotes");
                return self.refuse(reader.header.loc(cell), message, &help);
            }
            let is_unclosed = if cell.is_quoted {
                columns.get(index) != Some(&Column::Ignored) && cell.text.contains('\n')
            } else {
                sheet.separator != b'\t' && cell.text.starts_with('"')
            };
            if is_unclosed {
                let loc = Loc::new(Some(reader.header.file), cell.start, cell.start + 1);
                let message = "this quote is not closed at the end of its cell and within its line";
                return self.refuse(
                    loc,
                    message,
                    "write a quote that belongs to a quoted cell twice",
                );
            }
            index += 1;
        }
        Some(())
    }

    fn key(&mut self, reader: &mut TableReader<'s>, row: &[Cell<'s>]) -> Option<Cow<'s, str>> {
        let (column, name) = match reader.common.sense {
            Sense::Nothing => return Some(Cow::Borrowed("")),
            Sense::Lemma => (reader.lemma, "lemma"),
            Sense::Term => (reader.meaning, "meaning"),
        };
        let Some(cell) = cell_at(row, column) else {
            let message = format!("this row has no {name}");
            return self.refuse(reader.loc(row, column), &message, "fill in the cell");
        };
        if reader.common.sense == Sense::Lemma {
            return Some(composed(cell.text.clone()));
        }
        // A spreadsheet quotes all its cells, or those that need it. Any other quotes are a string's.
        let quotes_all = reader.header.cells.iter().any(|name| name.is_quoted);
        let separator = char::from(reader.header.sheet.separator);
        let is_string = cell.is_quoted && !quotes_all && !cell.text.contains(['"', ',', separator]);
        let written =
            if is_string { &reader.header.sheet.text[cell.start..cell.end] } else { &cell.text };
        if written != reader.latest_meaning.0 {
            let key = self.term_key(&composed(written.into()), reader.header.loc(cell))?;
            reader.latest_meaning = (written.into(), key);
        }
        Some(Cow::Owned(reader.latest_meaning.1.clone()))
    }

    /// The key for the meaning that is `written` so: the text that the term prints as.
    fn term_key(&mut self, written: &str, loc: Loc) -> Option<String> {
        let help = "write a term such as `Dog` or `Colour(\"red\")`, or name the column `lemma`";
        let term = match written.parse::<Term>() {
            Ok(term) => term,
            Err(error) => return self.refuse(loc, &format!("this is not a term: {error}"), help),
        };
        for part in term.view().walk() {
            if let TermKind::Variable(_) = part.kind() {
                return self.refuse(loc, &format!("this meaning has the variable `{part}`"), help);
            }
        }
        Some(term.to_string())
    }

    fn bundle(&mut self, reader: &mut TableReader<'s>, row: &[Cell<'s>]) -> Option<u32> {
        reader.feature_texts.clear();
        for &column in &reader.feature_columns {
            if column < row.len() {
                reader.feature_texts.push_str(&row[column].text);
            }
            reader.feature_texts.push('\n');
        }
        if let Some(&known) = reader.bundles.get(reader.feature_texts.as_str()) {
            return Some(known);
        }
        let mut bundle = reader.common.clone();
        for &column in &reader.feature_columns {
            let Some(cell) = cell_at(row, Some(column)) else { continue };
            let loc = reader.header.loc(cell);
            let cells = match &reader.header.columns[column] {
                Column::Feature(name) => {
                    vec![self.vocabulary.cell(name, &cell.text, loc, self.diagnostics)?]
                }
                _ => self.tag_cells(&cell.text, loc, &mut reader.unknown_tags),
            };
            for cell in cells {
                features::set(&mut bundle.cells, cell);
            }
        }
        let number = self.bundles.intern(bundle);
        reader.bundles.insert(reader.feature_texts.clone(), number);
        Some(number)
    }

    /// The cells for tags such as `N;NOM/ACC;SG`. It warns once of each tag that is `unknown`.
    fn tag_cells(&mut self, tags: &str, loc: Loc, unknown: &mut Vec<String>) -> Vec<FeatureCell> {
        let mut cells: Vec<FeatureCell> = Vec::new();
        for (place, tag) in tags.split([';', '/', '+', '|']).enumerate() {
            let tag = tag.trim();
            let Some((feature, value)) = self.vocabulary.tag(tag) else {
                // The first tag is the part of speech, which a file for one category need not use.
                let is_expected = place == 0 && unknown.is_empty();
                if !tag.is_empty() && !unknown.iter().any(|known| known == tag) {
                    unknown.push(tag.into());
                    if !is_expected {
                        let message =
                            format!("no feature has the value `{tag}`, so it is left out");
                        let help = "declare it in any letter case, as `feature num: Sg | Pl;` does";
                        self.diagnostics.warning(loc, message).help(help);
                    }
                }
                continue;
            };
            match cells.iter_mut().find(|cell| cell.feature == feature) {
                Some(cell) => cell.values.push(value.into()),
                None => {
                    cells.push(FeatureCell { feature: feature.into(), values: vec![value.into()] })
                }
            }
        }
        cells
    }
}
