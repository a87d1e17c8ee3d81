//! Turning the events of a parse into the entries of its tree.
//!
//! Events are in postorder, as a parser meets them. Read backwards, they go down the tree from the
//! right, so it is known which category each rule was wanted as. That tells which rules the LR table
//! has passed over, and those are put back. Each entry is written when it is left, which gives
//! preorder backwards. Cost: linear.

use super::{Syntax, Tables};
use alloc::vec::Vec;
use ambigram_format::forest::Showing;
use ambigram_format::table::NONE;
use core::ops::Range;

/// What an event or an entry is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    /// A rule of the parser's grammar.
    Rule(u32),
    /// A token. In an entry it is the written one, and not a copy for `%tight`.
    Token(u32),
    /// The token `error`, or another that recovery has made up.
    Error,
}

/// A [`Label`] in one number, whose highest bit is set for a leaf.
#[derive(Clone, Copy)]
struct PackedLabel(u32);

impl PackedLabel {
    const LEAF: u32 = 1 << 31;

    #[inline(always)]
    fn new(label: Label) -> Self {
        Self(match label {
            Label::Rule(rule) => rule,
            Label::Token(token) => token | Self::LEAF,
            Label::Error => NONE,
        })
    }

    #[inline(always)]
    fn get(self) -> Label {
        match self.0 {
            ..Self::LEAF => Label::Rule(self.0),
            NONE => Label::Error,
            token => Label::Token(token & !Self::LEAF),
        }
    }
}

/// A token that a parser has taken, or a rule that it has ended.
#[derive(Clone, Copy)]
pub struct Event {
    label: PackedLabel,
    /// For a rule, it is the same as `end`.
    start: u32,
    /// Where the latest token ends.
    pub(super) end: u32,
}

impl Event {
    /// The end of a `rule`. The token before it ends at `end`.
    #[inline(always)]
    pub fn of_rule(rule: u32, end: u32) -> Self {
        Self { label: PackedLabel::new(Label::Rule(rule)), start: end, end }
    }

    /// A leaf with this `span`. If it has no text, it is put at `before`, where the token before it
    /// ends. So it never divides skipped text, and adds none to the end of a node.
    #[inline(always)]
    pub fn of_leaf(label: Label, span: Range<usize>, before: u32) -> Self {
        let span =
            if span.is_empty() { before..before } else { span.start as u32..span.end as u32 };
        Self { label: PackedLabel::new(label), start: span.start, end: span.end }
    }

    /// Where the latest token ends.
    #[inline(always)]
    pub fn end(self) -> u32 {
        self.end
    }
}

/// A rule or a token of a tree. The daughters of a rule follow it, each with its own subtree.
#[derive(Clone, Copy)]
pub struct Entry {
    label: PackedLabel,
    /// The offset of its first token. The entries of a tree are in the order of these offsets.
    pub start: u32,
    /// The offset after its last token.
    pub end: u32,
    /// The index of the first entry that is not in its subtree.
    pub after: u32,
    /// The index of the nearest entry above it that the public view shows. The root has its own.
    pub parent: u32,
}

impl Entry {
    /// What it is.
    #[inline(always)]
    pub fn label(self) -> Label {
        self.label.get()
    }

    /// Its bytes.
    #[inline(always)]
    pub fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Whether the public view shows it.
    #[inline(always)]
    pub(super) fn is_shown(self, tables: &Tables<'_>) -> bool {
        !matches!(self.label(), Label::Rule(rule) if !tables.shows_as(rule, Showing::Node))
    }
}

/// A rule that has been entered from the right, and not left.
struct Open {
    rule: u32,
    /// How many of its daughters have not been entered.
    daughters: u32,
    end: u32,
    /// How many entries had been written when it was entered.
    written: u32,
}

/// The entries for the `events` of a text of this `length`, which were counted from `offset`.
#[inline]
pub(super) fn entries(
    syntax: Syntax<'_>,
    events: &[Event],
    offset: u32,
    length: u32,
) -> Vec<Entry> {
    let mut entries = backwards(syntax, events);
    if entries.is_empty() {
        let label = PackedLabel::new(Label::Error);
        entries.push(Entry { label, start: 0, end: 0, after: 1, parent: 0 });
    }
    entries.reverse();
    link(syntax.tables, &mut entries, offset);
    entries[0].start = 0;
    entries[0].end = length;
    entries
}

/// The entries from the last to the first. Each has the size of its subtree in the place of `after`.
#[inline]
fn backwards(Syntax { lexer, tables, entry }: Syntax<'_>, events: &[Event]) -> Vec<Entry> {
    let mut entries = Vec::with_capacity(events.len() + events.len() / 2);
    let mut open: Vec<Open> = Vec::new();
    let mut wanted = tables.entries.at(entry);
    // Where the leftmost token so far starts.
    let mut leftmost = u32::MAX;
    for &Event { label, start, end } in events.iter().rev() {
        let written = entries.len() as u32;
        match label.get() {
            Label::Rule(rule) => {
                let found = tables.mothers.at(rule as usize);
                while let Some(rule) = tables.passed_over(wanted, found) {
                    open.push(Open { rule, daughters: 0, end, written });
                    wanted = tables.daughters.at(rule as usize).at(0);
                }
                let daughters = tables.daughter_count(rule) as u32;
                open.push(Open { rule, daughters, end, written });
            }
            leaf => {
                let leaf = match leaf {
                    Label::Token(token) => Label::Token(lexer.contextual.written(token)),
                    other => other,
                };
                let label = PackedLabel::new(leaf);
                entries.push(Entry { label, start, end, after: 1, parent: 0 });
                leftmost = start;
            }
        }
        while let Some(top) = open.last_mut() {
            if top.daughters > 0 {
                top.daughters -= 1;
                wanted = tables.daughters.at(top.rule as usize).at(top.daughters as usize);
                break;
            } else if !tables.shows_as(top.rule, Showing::Chain) {
                let label = PackedLabel::new(Label::Rule(top.rule));
                let size = entries.len() as u32 + 1 - top.written;
                let start = leftmost.min(top.end);
                entries.push(Entry { label, start, end: top.end, after: size, parent: 0 });
            }
            open.pop();
        }
    }
    entries
}

/// Gives each entry its `after` and its `parent`, and moves it on by `offset`.
#[inline]
fn link(tables: &Tables<'_>, entries: &mut [Entry], offset: u32) {
    let mut parent = 0;
    let mut latest_start = 0;
    for index in 0..entries.len() {
        while index > 0 && entries[parent].after as usize <= index {
            parent = entries[parent].parent as usize;
        }
        let entry = &mut entries[index];
        // An empty daughter at the front of a rule lies where that rule starts, not before.
        latest_start = latest_start.max(entry.start + offset);
        entry.start = latest_start;
        entry.end = latest_start.max(entry.end + offset);
        entry.after += index as u32;
        entry.parent = parent as u32;
        if entry.after as usize > index + 1 && entry.is_shown(tables) {
            parent = index;
        }
    }
}
