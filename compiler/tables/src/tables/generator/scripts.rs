//! The *script* of a rule, which is the list of steps that print it.

use super::defaults::Defaults;
use ambigram_format::script::{Mark, Piece};
use ambigram_format::table::NONE;
use ambigram_model::grammar::{
    CategoryId, Daughter, Grammar, Layout, Meaning, Role, Rule, RuleId, Symbol, Types,
};
use ambigram_model::sets::empty_lists;
use std::mem::discriminant;

/// The pieces of a rule, each with the position of its daughter.
type Script = Vec<(Piece, usize)>;

/// How a list category is printed.
pub struct List {
    /// The pieces for a sole, a first, a middle and a last item. Precedence may make them differ.
    pub items: [Option<Piece>; 4],
    /// The pieces between two items.
    pub separator: Vec<Piece>,
}

impl List {
    pub(super) fn encode(&self) -> Vec<u32> {
        let mut codes = Vec::new();
        for item in &self.items {
            codes.push(item.map_or(NONE, Piece::encode));
        }
        for piece in &self.separator {
            codes.push(piece.encode());
        }
        codes
    }
}

pub(super) struct Scripts {
    /// The script of each rule.
    pub all: Vec<Script>,
    /// For each rule, the category of its head if it is a head rule.
    pub heads: Vec<Option<CategoryId>>,
    /// For each rule, whether it can print a value, and for each category the rules that can.
    pub is_usable: Vec<bool>,
    pub usable: Vec<Vec<RuleId>>,
}

/// The category of the daughter through which `rule` passes a value on untouched.
fn link_head(grammar: &Grammar, types: &Types, rule: &Rule) -> Option<CategoryId> {
    let head = rule.daughters[rule.head()?].symbol.category()?;
    if grammar.category(head).role == Role::List {
        return None;
    }
    let inner = types.view(grammar.category(head).ty?);
    let outer = types.view(grammar.category(rule.mother).ty?);
    if discriminant(&inner) == discriminant(&outer) { Some(head) } else { None }
}

/// The positions of the daughters whose meanings are parts of that of `rule`.
pub(crate) fn bound(rule: &Rule) -> Vec<usize> {
    let mut positions = Vec::new();
    match &rule.meaning {
        Meaning::None | Meaning::Gathering(_) => {}
        Meaning::Pattern(pattern) => {
            for &(&position, _) in &pattern.variables() {
                positions.push(position);
            }
        }
        Meaning::FirstItem | Meaning::NextItem => positions = vec![0, rule.daughters.len() - 1],
    }
    positions
}

/// The script of a rule in which the daughters at `bound` print parts of the value. In a head rule
/// that is only the head.
pub(super) fn script(
    grammar: &Grammar,
    rule: &Rule,
    bound: &[usize],
    is_head_rule: bool,
) -> Script {
    let mut pieces = Vec::with_capacity(rule.daughters.len());
    let mut marks = &rule.layout[..];
    let mut position = 0;
    loop {
        while let [(boundary, layout), later @ ..] = marks
            && *boundary == position
        {
            let piece =
                if let Layout::Mark(mark) = *layout { Piece::Mark(mark) } else { Piece::Glue };
            pieces.push((piece, position));
            marks = later;
        }
        let Some(&Daughter { symbol, .. }) = rule.daughters.get(position) else { break };
        let is_bound = bound.contains(&position);
        let piece = match symbol {
            Symbol::Token(token) if is_bound => Piece::Token(token.0),
            Symbol::Token(token) => Piece::Word(token.0),
            Symbol::Category(category) if !is_bound => Piece::Filler(category.0),
            Symbol::Category(category) if is_head_rule => Piece::Head(category.0),
            Symbol::Category(category) if grammar.is_list(symbol) => Piece::List(category.0),
            Symbol::Category(category) => Piece::Category(category.0),
        };
        pieces.push((piece, position));
        position += 1;
    }
    for token in &rule.not_before {
        pieces.push((Piece::Mark(Mark::NotBefore(token.0)), position));
    }
    pieces
}

impl Scripts {
    pub fn new(grammar: &Grammar, types: &Types, defaults: &Defaults) -> Self {
        let usable = empty_lists(grammar.categories.len());
        let mut scripts =
            Self { all: Vec::new(), heads: Vec::new(), is_usable: Vec::new(), usable };
        for id in grammar.rule_ids() {
            let rule = grammar.rule(id);
            let head = link_head(grammar, types, rule);
            let script = script(grammar, rule, &bound(rule), head.is_some());
            let is_usable = !matches!(rule.meaning, Meaning::None)
                && rule.is_reversible()
                && script.iter().all(|&(piece, _)| defaults.can_print(piece));
            if is_usable {
                scripts.usable[rule.mother.index()].push(id);
            }
            scripts.all.push(script);
            scripts.heads.push(head);
            scripts.is_usable.push(is_usable);
        }
        scripts
    }

    /// The script of a list's rule for its next item, or of that for its first. It may have none.
    fn of_list(&self, grammar: &Grammar, list: CategoryId, is_next: bool) -> &[(Piece, usize)] {
        for &id in &self.usable[list.index()] {
            if matches!(grammar.rule(id).meaning, Meaning::NextItem) == is_next {
                return &self.all[id.index()];
            }
        }
        &[]
    }

    /// How a category is printed, if it is a list with a meaning.
    pub fn list(&self, grammar: &Grammar, id: CategoryId) -> Option<List> {
        let category = grammar.category(id);
        if category.role != Role::List || category.ty.is_none() {
            return None;
        }
        let item =
            |list: CategoryId, is_next: bool| Some(self.of_list(grammar, list, is_next).last()?.0);
        let mut list =
            List { items: [item(id, false), None, None, item(id, true)], separator: Vec::new() };
        // The items before the last are those of the list that the rule for the next one starts with.
        if let [(Piece::List(front), _), separator @ .., _] = self.of_list(grammar, id, true) {
            list.items[1] = item(CategoryId(*front), false);
            list.items[2] = item(CategoryId(*front), true);
            for &(piece, _) in separator {
                list.separator.push(piece);
            }
        }
        Some(list)
    }
}
