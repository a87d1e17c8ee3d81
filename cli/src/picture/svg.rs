//! Trees as an SVG picture.
//!
//! Each phrase has a column as wide as its label or its daughters, and the words stand in one row
//! at the bottom. Gaps are linked below that row, where no line crosses the tree. The font is
//! monospaced, so widths are known without it. Cost: linear in the tree, and in its gaps squared.

use super::escape::{markup, visible};
use ambigram_interpreter::{Outline, Part};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

// Sizes in pixels.
const MARGIN: usize = 12;
const PADDING: usize = 16;
const NAME_WIDTH: usize = 9;
const NAME_HEIGHT: usize = 18;
const FEATURE_WIDTH: usize = 7;
const FEATURE_HEIGHT: usize = 14;
const BRANCH_HEIGHT: usize = 26;
const LANE_HEIGHT: usize = 10;

/// A feature is wrapped at so many columns, and cut after so many lines. Its tooltip has the rest.
const FEATURE_COLUMNS: usize = 32;
const FEATURE_LINES: usize = 4;

const INK: &str = "#1f2328";
const FAINT: &str = "#59636e";
const WORD: &str = "#0550ae";
const LINK: &str = "#bc4c00";

/// Where a part is drawn.
#[derive(Default)]
struct Column {
    /// Its features, wrapped.
    lines: Vec<String>,
    depth: usize,
    /// The width of its label, of its daughters together, and of its column.
    label: usize,
    inner: usize,
    width: usize,
    left: usize,
    middle: usize,
    /// The middles of its first and last daughter, and of its first and last word or gap.
    daughters: Option<(usize, usize)>,
    leaves: Option<(usize, usize)>,
}

/// The trees of a text, each below the one before.
pub fn draw(text: &str, trees: &[Outline]) -> String {
    let mut canvas = Canvas { body: String::new(), width: 0, height: MARGIN };
    trees.iter().for_each(|tree| canvas.tree(&tree.0));
    let Canvas { body, width, height } = canvas;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"14\" \
         text-anchor=\"middle\" role=\"img\">\n<title>{}</title>\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{body}</svg>",
        markup(text)
    )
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

/// The columns of a text. Fonts for other scripts than these are seldom monospaced, and often wider.
fn columns(text: &str) -> usize {
    let is_broad = |character: &char| *character > '\u{52F}' && character.width() == Some(1);
    text.width() + text.chars().filter(is_broad).count() / 2
}

fn lay_out(parts: &[Part]) -> Vec<Column> {
    let mut all: Vec<Column> = Vec::with_capacity(parts.len());
    for part in parts {
        let lines: Vec<_> = part.features.iter().flat_map(|it| wrap(&super::feature(it))).collect();
        let widths = lines.iter().map(|line| columns(line) * FEATURE_WIDTH);
        let label = widths.fold(columns(&visible(&part.label)) * NAME_WIDTH, usize::max) + PADDING;
        let depth = part.mother.map_or(0, |mother| all[mother].depth + 1);
        all.push(Column { lines, depth, label, ..Column::default() });
    }
    for (index, part) in parts.iter().enumerate().rev() {
        all[index].width = all[index].label.max(all[index].inner);
        if let Some(mother) = part.mother {
            all[mother].inner += all[index].width;
        }
    }
    // For each part, where its next daughter starts.
    let mut next = vec![0; parts.len()];
    for (index, part) in parts.iter().enumerate() {
        let own = &mut all[index];
        own.left = part.mother.map_or(MARGIN, |mother| next[mother]);
        part.mother.into_iter().for_each(|mother| next[mother] += own.width);
        next[index] = own.left + (own.width - own.inner) / 2;
    }
    let widen = |range: &mut Option<(usize, usize)>, (first, last): (usize, usize)| {
        *range = Some((first, range.map_or(last, |known| known.1)));
    };
    for (index, part) in parts.iter().enumerate().rev() {
        let own = &mut all[index];
        let middle = own.daughters.map_or(own.left + own.width / 2, |it| it.0.midpoint(it.1));
        let middle = middle.clamp(own.left + own.label / 2, own.left + own.width - own.label / 2);
        own.middle = middle;
        own.leaves = own.leaves.or((part.is_word || part.is_gap).then_some((middle, middle)));
        if let (Some(mother), leaves) = (part.mother, own.leaves) {
            widen(&mut all[mother].daughters, (middle, middle));
            leaves.into_iter().for_each(|leaves| widen(&mut all[mother].leaves, leaves));
        }
    }
    all
}

struct Canvas {
    body: String,
    width: usize,
    height: usize,
}

impl Canvas {
    fn text(&mut self, (x, y): (usize, usize), style: &str, text: &str) {
        self.body += &format!("<text x=\"{x}\" y=\"{y}\" {style}>{}</text>\n", markup(text));
    }

    fn path(&mut self, class: &str, steps: &str, style: &str) {
        self.body += &format!("<path class=\"{class}\" d=\"{steps}\" fill=\"none\" {style}/>\n");
    }

    fn tree(&mut self, parts: &[Part]) {
        let all = lay_out(parts);
        let height = |column: &Column| NAME_HEIGHT + column.lines.len() * FEATURE_HEIGHT;
        let mut rows: Vec<usize> = Vec::new();
        for (column, _) in all.iter().zip(parts).filter(|(_, part)| !part.is_word) {
            rows.resize(rows.len().max(column.depth + 1), 0);
            rows[column.depth] = rows[column.depth].max(height(column) + BRANCH_HEIGHT);
        }
        let mut tops = vec![self.height];
        rows.iter().for_each(|row| tops.push(tops[tops.len() - 1] + row));
        let floor = tops[rows.len()];

        let word = format!("fill=\"{WORD}\" xml:space=\"preserve\"");
        for (column, part) in all.iter().zip(parts) {
            let (x, top) = (column.middle, if part.is_word { floor } else { tops[column.depth] });
            if let Some(mother) = part.mother.map(|mother| &all[mother]) {
                // A branch slants only between two rows, so that it passes through no label.
                let (start, end) = (tops[mother.depth] + height(mother) + 2, tops[column.depth]);
                let fork = end - BRANCH_HEIGHT + 2;
                let steps = format!("M{} {start}V{fork}L{x} {end}V{top}", mother.middle);
                match part.is_head {
                    true => {
                        self.path("head", &steps, &format!("stroke=\"{INK}\" stroke-width=\"3\""))
                    }
                    false => self.path("branch", &steps, &format!("stroke=\"{FAINT}\"")),
                }
            }
            if part.is_word {
                self.text((x, top + 14), &word, &part.label);
                continue;
            }
            self.phrase(part, column, top);
            if part.is_gap {
                let steps = format!("M{x} {}V{floor}", top + height(column) + 2);
                self.path("branch", &steps, &format!("stroke=\"{FAINT}\""));
                self.text((x, floor + 14), &format!("fill=\"{LINK}\""), "∅");
            }
        }
        let lanes = self.links(parts, &all, floor + NAME_HEIGHT + 4);
        self.height = floor + NAME_HEIGHT + lanes + 2 * MARGIN;
        self.width = self.width.max(all.first().map_or(0, |root| root.width) + 2 * MARGIN);
    }

    fn phrase(&mut self, part: &Part, column: &Column, top: usize) {
        let is_cut = column.lines.iter().any(|line| line.ends_with('…'));
        if is_cut {
            let features: Vec<_> = part.features.iter().map(super::feature).collect();
            self.body += &format!("<g><title>{}</title>\n", markup(&features.join(", ")));
        }
        let x = column.middle;
        self.text((x, top + 14), &format!("fill=\"{INK}\" font-weight=\"bold\""), &part.label);
        for (index, line) in column.lines.iter().enumerate() {
            let y = top + NAME_HEIGHT + index * FEATURE_HEIGHT + 10;
            self.text((x, y), &format!("fill=\"{FAINT}\" font-size=\"11\""), line);
        }
        self.body += if is_cut { "</g>\n" } else { "" };
    }

    /// Draws an arrow from each gap to a line under its filler, and gives the height that they take.
    fn links(&mut self, parts: &[Part], all: &[Column], top: usize) -> usize {
        let links = parts.iter().zip(all).filter_map(|(part, gap)| {
            let filler = &all[part.filler?];
            Some((gap.middle, filler.leaves.unwrap_or((filler.middle, filler.middle))))
        });
        let mut links: Vec<_> = links.collect();
        links.sort_by_key(|&(from, (first, _))| from.abs_diff(first));
        let (mut drawn, stroke) =
            (Vec::<(usize, usize, usize)>::new(), format!("stroke=\"{LINK}\""));
        for (from, (first, last)) in links {
            let to = first.midpoint(last);
            let (left, right) = (from.min(to), from.max(to));
            let crossed = drawn.iter().filter(|other| other.0 <= right && left <= other.1);
            let lane = crossed.map(|other| other.2 + 1).max().unwrap_or(2);
            drawn.push((left, right, lane));
            let steps = format!("M{from} {top}V{}H{to}V{}", top + lane * LANE_HEIGHT, top + 2);
            self.path("gap", &steps, &format!("{stroke} stroke-dasharray=\"4 3\""));
            let steps =
                format!("M{} {top}H{}M{} {}l4 -7l4 7", first - 8, last + 8, to - 4, top + 9);
            self.path("filler", &steps, &format!("{stroke} stroke-width=\"1.5\""));
        }
        drawn.iter().map(|link| link.2 * LANE_HEIGHT).max().unwrap_or(0)
    }
}
