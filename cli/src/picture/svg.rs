//! Trees as an SVG picture.
//!
//! The phrases stand in rows by their depth, and the words in one row at the bottom. Gaps are linked
//! to their fillers below that row, where no line crosses the tree. Cost: linear in the tree, and
//! quadratic in its gaps.

use super::columns::{Column, MARGIN, Middles, lay_out};
use super::escape::markup;
use ambigram_interpreter::{Outline, Part};

// Sizes in pixels. A baseline is measured from the top of its line.
const NAME_BASELINE: usize = 14;
const FEATURE_BASELINE: usize = 10;
const NAME_HEIGHT: usize = 18;
const FEATURE_HEIGHT: usize = 14;
const BRANCH_HEIGHT: usize = 26;
const LANE_HEIGHT: usize = 10;

const INK: &str = "#1f2328";
const FAINT: &str = "#59636e";
const WORD: &str = "#0550ae";
const LINK: &str = "#bc4c00";

/// The trees of a text, each below the one before.
pub fn draw(text: &str, trees: &[Outline]) -> String {
    let mut canvas = Canvas { body: String::new(), width: 0, height: MARGIN };
    for Outline(parts) in trees {
        canvas.tree(parts);
    }
    let Canvas { body, width, height } = canvas;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"14\" \
         text-anchor=\"middle\" role=\"img\">\n<title>{}</title>\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{body}</svg>",
        markup(text)
    )
}

/// The lanes above this one are left free for the heads of the arrows.
const FIRST_LANE: usize = 2;

/// The level part of an arrow from a gap to its filler.
struct Link {
    left: usize,
    right: usize,
    lane: usize,
}

/// A picture that grows downwards, tree by tree.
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
        // The height of each row of phrases.
        let mut rows: Vec<usize> = Vec::new();
        for (column, _) in all.iter().zip(parts).filter(|(_, part)| !part.is_word) {
            rows.resize(rows.len().max(column.depth + 1), 0);
            rows[column.depth] = rows[column.depth].max(height(column) + BRANCH_HEIGHT);
        }
        let mut tops = vec![self.height];
        for row in &rows {
            tops.push(tops[tops.len() - 1] + row);
        }
        let floor = tops[rows.len()];

        let word = format!("fill=\"{WORD}\" xml:space=\"preserve\"");
        for (column, part) in all.iter().zip(parts) {
            let x = column.middle;
            let top = if part.is_word { floor } else { tops[column.depth] };
            if let Some(mother) = part.mother.map(|mother| &all[mother]) {
                // A branch slants only between two rows, so that it passes through no label.
                let start = tops[mother.depth] + height(mother) + 2;
                let end = tops[column.depth];
                let fork = end - BRANCH_HEIGHT + 2;
                let steps = format!("M{} {start}V{fork}L{x} {end}V{top}", mother.middle);
                if part.is_head {
                    self.path("head", &steps, &format!("stroke=\"{INK}\" stroke-width=\"3\""))
                } else {
                    self.path("branch", &steps, &format!("stroke=\"{FAINT}\""))
                }
            }
            if part.is_word {
                self.text((x, top + NAME_BASELINE), &word, &part.label);
                continue;
            }
            self.phrase(part, column, top);
            if part.is_gap {
                let steps = format!("M{x} {}V{floor}", top + height(column) + 2);
                self.path("branch", &steps, &format!("stroke=\"{FAINT}\""));
                self.text((x, floor + NAME_BASELINE), &format!("fill=\"{LINK}\""), "∅");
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
        self.text(
            (x, top + NAME_BASELINE),
            &format!("fill=\"{INK}\" font-weight=\"bold\""),
            &part.label,
        );
        for (index, line) in column.lines.iter().enumerate() {
            let y = top + NAME_HEIGHT + index * FEATURE_HEIGHT + FEATURE_BASELINE;
            self.text((x, y), &format!("fill=\"{FAINT}\" font-size=\"11\""), line);
        }
        self.body += if is_cut { "</g>\n" } else { "" };
    }

    /// Draws an arrow from each gap to a line under its filler, and gives the height that they take.
    fn links(&mut self, parts: &[Part], all: &[Column], top: usize) -> usize {
        let links = parts.iter().zip(all).filter_map(|(part, gap)| {
            let filler = &all[part.filler?];
            Some((gap.middle, filler.leaves.unwrap_or(Middles::of_one(filler.middle))))
        });
        let mut links: Vec<_> = links.collect();
        // Short links come first and get the upper lanes, so that nested links do not cross.
        links.sort_by_key(|&(from, filler)| from.abs_diff(filler.first));
        let mut drawn = Vec::<Link>::new();
        let stroke = format!("stroke=\"{LINK}\"");
        for (from, Middles { first, last }) in links {
            let to = first.midpoint(last);
            let left = from.min(to);
            let right = from.max(to);
            let crossed = drawn.iter().filter(|other| other.left <= right && left <= other.right);
            let lane = crossed.map(|other| other.lane + 1).max().unwrap_or(FIRST_LANE);
            drawn.push(Link { left, right, lane });
            let steps = format!("M{from} {top}V{}H{to}V{}", top + lane * LANE_HEIGHT, top + 2);
            self.path("gap", &steps, &format!("{stroke} stroke-dasharray=\"4 3\""));
            let steps =
                format!("M{} {top}H{}M{} {}l4 -7l4 7", first - 8, last + 8, to - 4, top + 9);
            self.path("filler", &steps, &format!("{stroke} stroke-width=\"1.5\""));
        }
        drawn.iter().map(|link| link.lane * LANE_HEIGHT).max().unwrap_or(0)
    }
}
