//! Railroad diagrams of rules as they were written, with their groups and repetitions in place.

use crate::picture::escape::visible;
use ambigram_compiler::grammar::{CategoryId, Grammar, Role, Rule, RuleId, Symbol, TokenKind};
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat,
    Sequence, SimpleEnd, SimpleStart, Stack, Terminal,
};

/// A row of daughters is folded where it would grow wider than this many pixels.
const WIDEST: i64 = 720;

/// The pixels that are allowed for between two daughters in a row.
const SPACING: i64 = 10;

/// A piece of a diagram.
type Track = Box<dyn Node>;

pub struct Drawer<'g> {
    pub grammar: &'g Grammar,
    pub by_mother: &'g [Vec<RuleId>],
}

/// The fragment of the page at which a symbol is described.
pub fn anchor(grammar: &Grammar, symbol: Symbol) -> String {
    let mut anchor = String::from(if symbol.category().is_some() { "category-" } else { "token-" });
    for character in grammar.show(symbol).chars() {
        if character.is_ascii_alphanumeric() || character == '_' {
            anchor.push(character)
        } else {
            anchor += &format!("-{:x}-", u32::from(character))
        }
    }
    anchor
}

impl Drawer<'_> {
    /// An `svg` element for a choice of rules.
    pub fn diagram(&self, rules: &[&Rule]) -> String {
        let tracks: Vec<Track> =
            vec![Box::new(SimpleStart), self.choice(rules), Box::new(SimpleEnd)];
        let mut diagram = Diagram::new(Sequence::new(tracks));
        let width = diagram.width().to_string();
        diagram.attr("width".into()).or_insert(width);
        diagram.to_string()
    }

    fn choice(&self, rules: &[&Rule]) -> Track {
        let rows = rules.iter().map(|rule| self.rule(rule));
        match rows.collect::<Vec<_>>() {
            mut rows if rows.len() == 1 => rows.remove(0),
            rows => Box::new(Choice::new(rows)),
        }
    }

    /// The daughters of a rule, with a box round those that are free.
    fn rule(&self, rule: &Rule) -> Track {
        let mut tracks: Vec<_> = rule.symbols().map(|symbol| self.symbol(symbol)).collect();
        for free in rule.free_daughters().rev() {
            let start = free.start;
            let label = Comment::new("in any permitted order".into());
            let inside = Self::fold(tracks.drain(free));
            tracks.insert(start, Box::new(LabeledBox::new(inside, label)));
        }
        Self::fold(tracks.into_iter())
    }

    fn row(&self, symbols: impl Iterator<Item = Symbol>) -> Track {
        Self::fold(symbols.map(|symbol| self.symbol(symbol)))
    }

    /// The `tracks` in a row, which is broken into lines if it is too wide.
    fn fold(tracks: impl Iterator<Item = Track>) -> Track {
        let mut lines = Vec::<Vec<Track>>::new();
        let mut width = 0;
        for track in tracks {
            let own = track.width();
            match lines.last_mut().filter(|_| width + own <= WIDEST) {
                Some(line) => line.push(track),
                None => {
                    lines.push(vec![track]);
                    width = 0;
                }
            }
            width += own + SPACING;
        }
        match lines.len() {
            0 => Box::new(Empty),
            1 => Box::new(Sequence::new(lines.remove(0))),
            _ => Box::new(Stack::new(lines.into_iter().map(Sequence::new).collect())),
        }
    }

    fn symbol(&self, symbol: Symbol) -> Track {
        let grammar = self.grammar;
        let link =
            |track: Track| Box::new(Link::new(track, format!("#{}", anchor(grammar, symbol))));
        match symbol {
            Symbol::Category(category) if grammar.category(category).role != Role::Named => {
                self.helper(category)
            }
            Symbol::Category(_) => link(Box::new(NonTerminal::new(visible(&grammar.show(symbol))))),
            Symbol::Token(token) => {
                let token = &grammar.tokens[token.index()];
                let mut terminal = Terminal::new(visible(&token.name.text).replace(' ', "␣"));
                if matches!(token.kind, TokenKind::Literal) {
                    return Box::new(terminal);
                }
                terminal.attr("data-token".into()).or_default();
                link(Box::new(terminal))
            }
        }
    }

    /// A group, an option or a repetition, drawn in place. This recurses as deeply as the grammar's brackets nest.
    fn helper(&self, category: CategoryId) -> Track {
        let ids = self.by_mother[category.index()].iter();
        let mut rules: Vec<_> = ids.map(|id| &self.grammar.rules[id.index()]).collect();
        if self.grammar.category(category).role == Role::Word {
            // The other rules are for the keywords that may stand for the token.
            rules.truncate(1);
        }
        let itself = Symbol::Category(category);
        // A list has a rule for one item, and one with itself at an end and a separator within.
        if let Some(more) = rules.iter().find(|rule| rule.symbols().any(|symbol| symbol == itself))
        {
            let within = more.symbols().skip(1).take(more.daughters.len().saturating_sub(2));
            let separator = self.row(within.filter(|&symbol| symbol != itself));
            rules.retain(|rule| rule.symbols().all(|symbol| symbol != itself));
            return Box::new(Repeat::new(self.choice(&rules), separator));
        }
        match rules[..] {
            [none, some] if none.daughters.is_empty() => {
                Box::new(Optional::new(self.choice(&[some])))
            }
            _ => self.choice(&rules),
        }
    }
}
