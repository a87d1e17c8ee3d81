//! The horizontal layout of a tree in an SVG picture.
//!
//! Each phrase has a column as wide as its label or its daughters, whichever is wider. The font is
//! monospaced, so widths are known without it. Cost: linear in the tree.

use super::escape::visible;
use ambigram_interpreter::Part;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

// Sizes in pixels.
pub const MARGIN: usize = 12;
const PADDING: usize = 16;
const NAME_WIDTH: usize = 9;
const FEATURE_WIDTH: usize = 7;

/// A feature is wrapped at so many columns, and cut after so many lines. Its tooltip has the rest.
const FEATURE_COLUMNS: usize = 32;
const FEATURE_LINES: usize = 4;

/// Where a part is drawn.
#[derive(Default)]
pub struct Column {
    /// Its features, wrapped.
    pub lines: Vec<String>,
    /// How many parts are above it.
    pub depth: usize,
    label_width: usize,
    /// The width of its daughters' columns together.
    inner_width: usize,
    pub width: usize,
    left: usize,
    /// Where its label is centred.
    pub middle: usize,
    daughters: Option<Middles>,
    /// Its words and gaps, at any depth.
    pub leaves: Option<Middles>,
}

/// The middles of the first and the last of some parts.
#[derive(Clone, Copy)]
pub struct Middles {
    pub first: usize,
    pub last: usize,
}

impl Middles {
    pub fn of_one(middle: usize) -> Self {
        Self { first: middle, last: middle }
    }

    pub fn centre(self) -> usize {
        self.first.midpoint(self.last)
    }

    /// These parts and any `later` ones together.
    fn before(self, later: Option<Self>) -> Self {
        Self { first: self.first, last: later.unwrap_or(self).last }
    }
}

/// A feature in lines that end at a space where they can.
fn wrap(mut feature: &str) -> Vec<String> {
    let mut lines = Vec::new();
    while !feature.is_empty() {
        let mut columns = 0;
        let over = feature.char_indices().find(|(_, character)| {
            columns += character.width().unwrap_or(0);
            columns > FEATURE_COLUMNS
        });
        let space = |(end, _)| {
            feature[..end].rfind(' ').filter(|&at| at > end / 2).map_or(end, |at| at + 1)
        };
        let (line, rest) = feature.split_at(over.map_or(feature.len(), space));
        let is_cut = lines.len() + 1 == FEATURE_LINES && !rest.is_empty();
        lines.push(format!("{}{}", line.trim_end(), if is_cut { "…" } else { "" }));
        feature = if is_cut { "" } else { rest };
    }
    lines
}

/// The width of a text in characters. Fonts for scripts after Cyrillic are seldom monospaced,
/// and often wider.
fn text_width(text: &str) -> usize {
    let is_broad = |character: &char| *character > '\u{52F}' && character.width() == Some(1);
    text.width() + text.chars().filter(is_broad).count() / 2
}

/// The column of each of the `parts`, which come each before its daughters.
pub fn lay_out(parts: &[Part]) -> Vec<Column> {
    let mut all: Vec<Column> = Vec::with_capacity(parts.len());
    for part in parts {
        let features = part.features.iter().map(super::feature);
        let lines: Vec<_> = features.flat_map(|feature| wrap(&feature)).collect();
        let name_width = text_width(&visible(&part.label)) * NAME_WIDTH;
        let line_widths = lines.iter().map(|line| text_width(line) * FEATURE_WIDTH);
        let label_width = line_widths.fold(name_width, usize::max) + PADDING;
        let depth = part.mother.map_or(0, |mother| all[mother].depth + 1);
        all.push(Column { lines, depth, label_width, ..Column::default() });
    }
    find_widths(parts, &mut all);
    find_left_edges(parts, &mut all);
    find_middles(parts, &mut all);
    all
}

/// Goes bottom-up.
fn find_widths(parts: &[Part], all: &mut [Column]) {
    for (index, part) in parts.iter().enumerate().rev() {
        all[index].width = all[index].label_width.max(all[index].inner_width);
        if let Some(mother) = part.mother {
            all[mother].inner_width += all[index].width;
        }
    }
}

/// Goes top-down, and centres the daughters of each part in its column.
fn find_left_edges(parts: &[Part], all: &mut [Column]) {
    // For each part, where its next daughter starts.
    let mut next = vec![0; parts.len()];
    for (index, part) in parts.iter().enumerate() {
        let column = &mut all[index];
        column.left = MARGIN;
        if let Some(mother) = part.mother {
            column.left = next[mother];
            next[mother] += column.width;
        }
        next[index] = column.left + (column.width - column.inner_width) / 2;
    }
}

/// Goes bottom-up, and centres each label over its daughters as far as its column allows.
fn find_middles(parts: &[Part], all: &mut [Column]) {
    for (index, part) in parts.iter().enumerate().rev() {
        let column = &mut all[index];
        let ideal = column.daughters.map_or(column.left + column.width / 2, Middles::centre);
        let half = column.label_width / 2;
        column.middle = ideal.clamp(column.left + half, column.left + column.width - half);
        let itself = Middles::of_one(column.middle);
        if column.leaves.is_none() && (part.is_word || part.is_gap) {
            column.leaves = Some(itself);
        }
        let leaves = column.leaves;
        if let Some(mother) = part.mother {
            let mother = &mut all[mother];
            mother.daughters = Some(itself.before(mother.daughters));
            if let Some(leaves) = leaves {
                mother.leaves = Some(leaves.before(mother.leaves));
            }
        }
    }
}
