//! The HTML of the page. All that comes from the grammar goes through `markup`.

use super::diagram::{Drawer, anchor};
use super::samples::ByCategory;
use super::{features, words, written};
use crate::grammar::Grammar;
use crate::message::counted;
use crate::picture::escape::markup;
use crate::place::Files;
use ambigram_compiler::grammar::{
    self, CategoryId, Role, Rule, RuleId, Symbol, TokenId, TokenKind,
};
use std::collections::{BTreeSet, HashSet};

/// More rules of literals alone than this are a lexicon, and are listed instead of drawn.
const MOST_DRAWN_WORDS: usize = 12;

/// How many rules one diagram has.
const MOST_TRACKS: usize = 24;

struct Page<'a> {
    checked: &'static grammar::Grammar,
    files: Files,
    by_mother: Vec<Vec<RuleId>>,
    /// For each column, the named categories whose rules mention it.
    users: Vec<BTreeSet<CategoryId>>,
    samples: &'a ByCategory,
    /// The words whose forms are to be shown.
    words: &'a [String],
}

pub fn write(grammar: Grammar, title: &str, samples: &ByCategory, words: &[String]) -> String {
    let checked = &grammar.0.checked;
    let by_mother = checked.rules_by_mother();
    let is_named = |id: &CategoryId| checked.category(*id).role == Role::Named;
    let mut named: Vec<_> = checked.category_ids().filter(is_named).collect();
    // The public categories come first, and instances such as `list<expr>` last.
    named.sort_by_cached_key(|&id| {
        let entry = checked.entries.iter().position(|entry| entry.category == id);
        (entry.unwrap_or(usize::MAX), checked.category(id).name.text.ends_with('>'))
    });
    let users = users(checked, &by_mother, &named);
    let page = Page { checked, files: grammar.files(), by_mother, users, samples, words };

    let title = markup(title);
    let style = include_str!("style.css");
    let tokens = page.tokens();
    let mut index = page.links(&named, "\n");
    index += if tokens.is_empty() { "" } else { "\n<a href=\"#tokens\"><i>Tokens</i></a>" };
    let sections: String = named.iter().map(|&category| page.section(category)).collect();
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>\n<nav>\n{index}\n</nav>\n\
         <main>\n<h1>{title}</h1>\n{sections}{tokens}</main>\n</body>\n</html>\n"
    )
}

/// For each column, the `named` categories that mention it, themselves or in their helpers.
fn users(
    checked: &grammar::Grammar,
    by_mother: &[Vec<RuleId>],
    named: &[CategoryId],
) -> Vec<BTreeSet<CategoryId>> {
    let mut users = vec![BTreeSet::new(); checked.tokens.len() + checked.categories.len()];
    for &user in named {
        let mut open = vec![user];
        while let Some(mother) = open.pop() {
            let rules = by_mother[mother.index()].iter().map(|id| &checked.rules[id.index()]);
            for symbol in rules.flat_map(Rule::symbols) {
                let helper =
                    symbol.category().filter(|&id| checked.category(id).role != Role::Named);
                let is_new = users[checked.column(symbol)].insert(user);
                if is_new && let Some(helper) = helper {
                    open.push(helper);
                }
            }
        }
    }
    users
}

fn list(class: &str, items: impl Iterator<Item = String>) -> String {
    let items: String = items.map(|item| format!("<li dir=\"auto\">{item}</li>\n")).collect();
    format!("<ul class=\"{class}\">\n{items}</ul>\n")
}

impl Page<'_> {
    fn links<'c>(&self, ids: impl IntoIterator<Item = &'c CategoryId>, between: &str) -> String {
        let link = |&category| {
            let symbol = Symbol::Category(category);
            let name = markup(&self.checked.show(symbol));
            format!("<a href=\"#{}\">{name}</a>", anchor(self.checked, symbol))
        };
        ids.into_iter().map(link).collect::<Vec<_>>().join(between)
    }

    fn users_of(&self, symbol: Symbol) -> String {
        self.links(&self.users[self.checked.column(symbol)], ", ")
    }

    fn is_word_class(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Token(token) if self.checked.token(token).is_word_class())
    }

    /// All that the page says of one category.
    fn section(&self, category: CategoryId) -> String {
        let checked = self.checked;
        let symbol = Symbol::Category(category);
        let name = &checked.category(category).name;
        let is_public = checked.entries.iter().any(|entry| entry.category == category);
        let mut html = format!(
            "<section id=\"{}\">\n<h2>{}{}</h2>\n",
            anchor(checked, symbol),
            markup(&name.text),
            if is_public { " <small>public</small>" } else { "" }
        );
        let comment = written::comment(&self.files, name.loc);
        for paragraph in comment.split(|line| line.is_empty()).filter(|lines| !lines.is_empty()) {
            html += &format!("<p>{}</p>\n", markup(&paragraph.join(" ")));
        }
        let ids = self.by_mother[category.index()].iter();
        let mut rules: Vec<_> = ids.map(|id| &checked.rules[id.index()]).collect();
        rules.retain(|rule| !rule.symbols().any(|symbol| self.is_word_class(symbol)));
        html += &self.diagrams(&rules);
        html += &features::table(&self.files, &rules);
        if let Some(lexicon) = &checked.lexicon {
            html += &words::section(lexicon, &name.text, self.words);
        }
        html += &self.samples_of(&name.text);
        let users = self.users_of(symbol);
        if !users.is_empty() {
            html += &format!("<p class=\"aside\">Used by {users}</p>\n");
        }
        if !rules.is_empty() {
            let count = rules.iter().map(|rule| rule.loc).collect::<HashSet<_>>().len();
            let lines = written::source(&self.files, name.loc, &rules).into_iter();
            let lines: Vec<_> = lines.map(|line| markup(&line.replace('\t', "    "))).collect();
            let count = counted(count, "rule");
            let lines = lines.join("\n");
            html += &format!(
                "<details><summary>{count} as written</summary><pre>{lines}</pre></details>\n"
            );
        }
        html + "</section>\n"
    }

    /// The sample sentences of a category, or the reason why it has none.
    fn samples_of(&self, name: &str) -> String {
        match self.samples.get(name) {
            Some(Ok(texts)) => {
                let shown = |text: &String| match text.trim_end_matches('\n') {
                    "" => "<i>nothing</i>".into(),
                    text => text.split('\n').map(markup).collect::<Vec<_>>().join("\n"),
                };
                list("samples", texts.iter().map(shown))
            }
            Some(Err(error)) => {
                format!("<p class=\"aside\">No sample: {}.</p>\n", markup(&error.to_string()))
            }
            None => String::new(),
        }
    }

    /// Rules that differ only in features or meaning are drawn once.
    fn diagrams(&self, rules: &[&Rule]) -> String {
        let checked = self.checked;
        let mut seen = HashSet::new();
        let literal = |symbol| match symbol {
            Symbol::Token(token) => Some(&checked.tokens[token.index()])
                .filter(|token| matches!(token.kind, TokenKind::Literal))
                .map(|token| token.name.text.as_str()),
            Symbol::Category(_) => None,
        };
        let words = |rule: &Rule| {
            let words: Option<Vec<_>> = rule.symbols().map(literal).collect();
            words.filter(|words| !words.is_empty()).map(|words| markup(&words.join(" ")))
        };
        let mut rules = rules.to_vec();
        rules.retain(|rule| seen.insert(checked.show_rule(rule)));
        let mut lexicon: Vec<_> = rules.iter().filter_map(|rule| words(rule)).collect();
        if lexicon.len() > MOST_DRAWN_WORDS {
            rules.retain(|rule| words(rule).is_none())
        } else {
            lexicon.clear()
        }
        let drawer = Drawer { grammar: checked, by_mother: &self.by_mother };
        let figure = |rules| format!("<figure>{}</figure>\n", drawer.diagram(rules));
        let figures: String = rules.chunks(MOST_TRACKS).map(figure).collect();
        if lexicon.is_empty() { figures } else { figures + &list("words", lexicon.into_iter()) }
    }

    /// A table of the tokens that are no literals, if there are any.
    fn tokens(&self) -> String {
        let row = |(index, token): (u32, &grammar::Token)| {
            let pattern = match &token.kind {
                TokenKind::Pattern(pattern) => markup(&pattern.value),
                TokenKind::Literal | TokenKind::WordClass(_) => return None,
                _ => String::new(),
            };
            let symbol = Symbol::Token(TokenId(index));
            let name = markup(&token.name.text);
            let anchor = anchor(self.checked, symbol);
            let users = self.users_of(symbol);
            (!pattern.is_empty() || !users.is_empty()).then(|| format!(
                "<tr id=\"{anchor}\"><th>{name}</th><td><code>{pattern}</code></td><td>{users}</td></tr>\n"
            ))
        };
        match (0..).zip(&self.checked.tokens).filter_map(row).collect::<String>() {
            rows if rows.is_empty() => rows,
            rows => format!(
                "<section id=\"tokens\">\n<h2>Tokens</h2>\n<table>\n\
                 <tr><th>Name</th><th>Pattern</th><th>Used by</th></tr>\n{rows}</table>\n</section>\n"
            ),
        }
    }
}
