//! The generator's tables (see `ambigram_runtime::generate`).
//!
//! A *head rule* passes the value of one daughter on untouched, as `atom = "(" expr ")"` does. Any
//! other rule with a pattern is a *pivot*. To print a value as some wanted category, the generator
//! matches it against the pivots, and then wraps the pivot's text in the head rules that lead down to
//! it (Shieber and others, "Semantic-Head-Driven Generation").

mod collisions;
mod defaults;
mod families;
mod links;
mod rivals;
mod scripts;
#[cfg(feature = "general")]
pub(super) mod term_rivals;

pub(crate) use defaults::tokens_with_text;
pub use families::{Family, Pivot};
pub(crate) use rivals::outline;
pub use scripts::List;
pub(crate) use scripts::bound;

use super::TableWriter;
use super::lexer::LexerTables;
use ambigram_format::script::Piece;
use ambigram_model::grammar::{
    Daughter, Grammar, Layout, Meaning, Pattern, PatternKind, Rule, Symbol, Types,
};
use ambigram_model::sets::Interner;
use defaults::Defaults;
use families::Families;
use links::Links;
use scripts::{Scripts, script};

/// The generator of a grammar.
pub struct GeneratorTables {
    /// The families of categories.
    pub families: Vec<Family>,
    /// For each category with a meaning, its family.
    pub family_of: Vec<Option<usize>>,
    /// For each rule, its pieces, each with the position of its daughter.
    pub scripts: Vec<Vec<(Piece, usize)>>,
    /// For each category that is a list with a meaning, how it is printed.
    pub lists: Vec<Option<List>>,
    /// For each token, whether it may run into the next.
    pub may_merge: Vec<bool>,
    /// Whether there is no layout, and no space is printed but where it is needed.
    pub compact: bool,
    /// Whether there is no mark but `~`, and the text is neither unspaced nor contextual.
    pub is_plain: bool,
    /// The table as the runtime reads it.
    pub table: Vec<u8>,
}

/// The scripts as the table holds them.
#[derive(Default)]
struct EncodedScripts {
    /// That of each rule, and then the second ones of the rules that need one for a default text.
    codes: Vec<Vec<u32>>,
    /// For each rule, the numbers of the `places` of the parts that it prints, for error messages.
    parts: Vec<Vec<u32>>,
    places: Interner<String>,
    /// For each category, the scripts that print a default text.
    defaults: Vec<Vec<u32>>,
}

impl EncodedScripts {
    fn new(grammar: &Grammar, scripts: &Scripts, defaults: &Defaults) -> Self {
        let mut encoded = Self::default();
        for id in grammar.rule_ids() {
            let rule = grammar.rule(id);
            let mut parts = Vec::new();
            for &(piece, position) in &scripts.all[id.index()] {
                if let Piece::Token(_) | Piece::Category(_) | Piece::List(_) = piece
                    && rule.pattern().is_some()
                {
                    parts.push(encoded.places.intern(place(grammar, rule, position)));
                }
            }
            encoded.parts.push(parts);
            encoded.add(&scripts.all[id.index()]);
        }
        for rules in &defaults.rules {
            let mut numbers = Vec::new();
            for &id in rules {
                let rule = grammar.rule(id);
                // In a default text a rule prints no parts, so one with a meaning needs another script.
                numbers.push(match rule.meaning {
                    Meaning::None => id.0,
                    _ => encoded.add(&script(grammar, rule, &[], false)),
                });
            }
            encoded.defaults.push(numbers);
        }
        encoded
    }

    /// Adds a script, and gives its number.
    fn add(&mut self, script: &[(Piece, usize)]) -> u32 {
        let mut codes = Vec::new();
        for (piece, _) in script {
            codes.push(piece.encode());
        }
        self.codes.push(codes);
        self.codes.len() as u32 - 1
    }
}

/// Where a part stands, in words: "`b` in `Expr::Add(a, b)`".
fn place(grammar: &Grammar, rule: &Rule, position: usize) -> String {
    let name = |&position: &usize| match &rule.daughters[position] {
        Daughter { name: Some(name), .. } => name.text.clone(),
        Daughter { symbol, .. } => grammar.show(*symbol),
    };
    let whole = match rule.pattern().map(Pattern::without_hooks) {
        Some(pattern @ Pattern { kind: PatternKind::Node(..), .. }) => pattern.show(&name),
        _ => grammar.show_rule(rule),
    };
    format!("`{}` in `{whole}`", name(&position))
}

/// Whether a rule has a `~` between any two of its daughters.
fn is_glued(rule: &Rule) -> bool {
    (1..rule.daughters.len()).all(|boundary| rule.layout.contains(&(boundary, Layout::Glue)))
}

impl GeneratorTables {
    pub(crate) fn new(grammar: &Grammar, types: &Types, lexer: &LexerTables) -> Self {
        let defaults = Defaults::new(grammar, types, lexer);
        let scripts = Scripts::new(grammar, types, &defaults);
        let mut families = Families::new(grammar, &scripts);
        let links = Links::new(grammar, &scripts, &mut families);
        families.choose_leaders(grammar, types);
        let may_merge = collisions::may_merge(grammar, lexer);

        let encoded = EncodedScripts::new(grammar, &scripts, &defaults);
        let mut lists = Vec::new();
        let mut encoded_lists = Vec::new();
        for id in grammar.category_ids() {
            let list = scripts.list(grammar, id);
            encoded_lists.push(list.as_ref().map(List::encode).unwrap_or_default());
            lists.push(list);
        }
        let mut orders = Vec::new();
        for order in &grammar.orders {
            orders.push(order.encode());
        }
        let has_restrictions = grammar.has_restrictions();
        let has_marks = grammar.has_marks() || has_restrictions;
        let is_spaced = lexer.skips_space() && (has_marks || !grammar.rules.iter().all(is_glued));
        let table = TableWriter::default()
            .number(links.widest + 2 * grammar.most_daughters() + 1)
            .flag(is_spaced)
            .flag(has_marks)
            .flag(has_restrictions)
            .flag(links.has_rivals)
            .texts(&lexer.separators)
            .texts_by(lexer.examples.len(), &|token| lexer.examples[token].as_deref().unwrap_or(""))
            .flags(&may_merge)
            .lists(&encoded.codes)
            .lists(&encoded.parts)
            .texts(&encoded.places.values)
            .u32s_by(grammar.rules.len(), &|rule| grammar.rules[rule].mother.0)
            .texts_by(grammar.categories.len(), &|index| &grammar.categories[index].name.text)
            .lists(&encoded.defaults)
            .lists(&links.head_rules)
            .u32s(&links.brackets)
            .flags(&links.contested)
            .lists(&encoded_lists)
            .lists(&links.plans)
            .lists(&links.detours)
            .u32s(links.links.values.as_flattened())
            .lists(&orders)
            .flag(grammar.is_contextual())
            .finish();
        Self {
            families: families.all,
            family_of: families.of,
            scripts: scripts.all,
            lists,
            may_merge,
            compact: !is_spaced && !has_marks && lexer.is_plain_enough,
            is_plain: !has_marks
                && grammar.orders.is_empty()
                && grammar.adjacency.is_none()
                && !grammar.is_contextual(),
            table,
        }
    }

    /// The symbol by whose type the generator knows `symbol`.
    pub fn leader(&self, symbol: Symbol) -> Symbol {
        let family = symbol.category().and_then(|category| self.family_of[category.index()]);
        family.map_or(symbol, |family| Symbol::Category(self.families[family].leader))
    }
}
