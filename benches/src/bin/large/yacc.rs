//! Reading the rules and levels of a yacc file. Its actions are dropped, and each of its tokens
//! becomes a literal, so the grammar has the same tables but no lexer to speak of.

use crate::synthetic::{Grammar, Level, Rule, Symbol};
use std::collections::HashMap;

/// The length of the comment, quotation, name or mark at the front of `text`.
fn word_length(text: &str) -> usize {
    let until = |from: usize, end: &str| {
        text[from..].find(end).map_or(text.len(), |at| from + at + end.len())
    };
    let mut characters = text.char_indices();
    match characters.next() {
        _ if text.starts_with("/*") => until(2, "*/"),
        _ if text.starts_with("//") => until(2, "\n"),
        Some((_, quote @ ('"' | '\''))) => {
            let mut is_escaped = false;
            let end = characters.find(|&(_, own)| {
                let ends = own == quote && !is_escaped;
                is_escaped = own == '\\' && !is_escaped;
                ends
            });
            end.map_or(text.len(), |(at, _)| at + 1)
        }
        Some((_, first)) if first == '%' || is_in_name(first) => {
            characters.find(|&(_, own)| !is_in_name(own)).map_or(text.len(), |(at, _)| at)
        }
        other => other.map_or(0, |(_, mark)| mark.len_utf8()),
    }
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The words of `text`, less its comments and whatever is in braces.
fn words(text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut depth = 0;
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let (word, after) = rest.split_at(word_length(rest));
        match word {
            "{" => depth += 1,
            "}" => depth -= 1,
            _ if depth > 0 || word.starts_with("/*") || word.starts_with("//") => {}
            _ => words.push(word),
        }
        rest = after.trim_start();
    }
    words
}

/// The grammar of a yacc file whose first rule is for its start.
pub fn read(text: &str) -> Result<Grammar, String> {
    let [declarations, rules, ..] = text.split("\n%%").collect::<Vec<_>>()[..] else {
        return Err("the yacc file has no `%%`".into());
    };
    let rules = words(rules);
    let mut categories = HashMap::new();
    for pair in rules.windows(2).filter(|pair| pair[1] == ":") {
        let next = categories.len();
        categories.entry(pair[0]).or_insert(next);
    }
    let symbol = |word: &str| match categories.get(word) {
        Some(&index) => Symbol::Category(index),
        None => Symbol::Literal(word.trim_matches(['"', '\'']).into()),
    };

    let mut grammar = Grammar::default();
    for declaration in words(declarations).chunk_by(|_, next| !next.starts_with('%')) {
        if let [keyword @ ("%left" | "%right" | "%nonassoc"), tokens @ ..] = declaration {
            let tokens = tokens.iter().copied().map(symbol).collect();
            grammar.levels.push(Level { associativity: keyword[1..].into(), tokens });
        }
    }
    grammar.categories.resize_with(categories.len(), Vec::new);
    let mut mother = 0;
    let mut rest = &rules[..];
    while let [word, later @ ..] = rest {
        rest = later;
        if let [":", ..] = later {
            mother = categories[word];
            continue;
        }
        let own = &mut grammar.categories[mother];
        match (*word, own.last_mut()) {
            (":" | "|", _) => own.push(Rule::default()),
            (";" | "%empty", _) => {}
            ("%prec", Some(rule)) => rule.precedence = rest.split_off_first().copied().map(symbol),
            (_, Some(rule)) => rule.daughters.push(symbol(word)),
            (_, None) => return Err(format!("`{word}` is in no rule")),
        }
    }
    Ok(grammar)
}
