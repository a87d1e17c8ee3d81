//! Writing the marks that belong to a token beside each of its uses.

use ambigram_model::grammar::{Grammar, Layout, Meaning, Pattern, Role, Rule, Symbol};

/// The marks before and after each token: those of `layout`, and `~` where a meaningless token
/// starts or ends in white space, going by its example.
fn marks(grammar: &Grammar, examples: &[Option<String>]) -> Vec<[Vec<Layout>; 2]> {
    let mut marks = vec![[Vec::new(), Vec::new()]; grammar.tokens.len()];
    for ((token, example), marks) in grammar.tokens.iter().zip(examples).zip(&mut marks) {
        let text = example.as_deref().filter(|_| token.ty.is_none()).unwrap_or_default();
        marks[0].extend(text.starts_with(char::is_whitespace).then_some(Layout::Glue));
        marks[1].extend(text.ends_with(char::is_whitespace).then_some(Layout::Glue));
    }
    for (token, [before, after]) in &grammar.spacing {
        marks[token.index()][0].extend(before);
        marks[token.index()][1].extend(after);
    }
    marks
}

/// The generator says each item of a list as one piece, so a token with marks needs a group.
fn wrap_items(grammar: &mut Grammar, marks: &[[Vec<Layout>; 2]]) {
    for index in 0..grammar.rules.len() {
        let Rule { meaning: Meaning::FirstItem, daughters, loc, mother, .. } =
            &grammar.rules[index]
        else {
            continue;
        };
        let Symbol::Token(token) = daughters[0].symbol else { continue };
        if marks[token.index()].iter().all(Vec::is_empty) {
            continue;
        }
        let (list, item) = (*mother, Rule::new(*mother, daughters.clone(), *loc));
        let mother = grammar.add_category(grammar.tokens[token.index()].name.clone(), Role::Group);
        grammar.categories[mother.index()].ty = grammar.tokens[token.index()].ty;
        let rules = grammar.rules.iter_mut().filter(|rule| rule.mother == list);
        for item in rules.filter_map(|rule| rule.daughters.last_mut()) {
            item.symbol = Symbol::Category(mother);
        }
        let meaning = Meaning::Pattern(Pattern::variable(0, item.loc));
        grammar.rules.push(Rule { mother, meaning, ..item });
    }
}

/// A token's own marks stand closer to it than those of the rule.
pub(crate) fn space_tokens(grammar: &mut Grammar, examples: &[Option<String>]) {
    let marks = marks(grammar, examples);
    if marks.iter().flatten().all(Vec::is_empty) {
        return;
    }
    wrap_items(grammar, &marks);
    for rule in &mut grammar.rules {
        let mut written = std::mem::take(&mut rule.layout).into_iter().peekable();
        for (position, daughter) in rule.daughters.iter().enumerate() {
            rule.layout.extend(std::iter::from_fn(|| written.next_if(|mark| mark.0 == position)));
            if let Symbol::Token(token) = daughter.symbol {
                for (joint, marks) in (position..).zip(&marks[token.index()]) {
                    rule.layout.extend(marks.iter().map(|&mark| (joint, mark)));
                }
            }
        }
        rule.layout.extend(written);
    }
}
