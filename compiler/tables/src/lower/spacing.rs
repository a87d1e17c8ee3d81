//! Writing the marks that belong to a token beside each of its uses.

use ambigram_model::grammar::{Grammar, Layout, Meaning, Pattern, Role, Rule, Symbol};

/// The marks of one token.
#[derive(Default)]
struct Marks {
    before: Vec<Layout>,
    after: Vec<Layout>,
}

impl Marks {
    fn is_empty(&self) -> bool {
        self.before.is_empty() && self.after.is_empty()
    }
}

/// The marks of each token: those of `layout`, and `~` where a meaningless token starts or ends in
/// white space, going by its example.
fn marks(grammar: &Grammar, examples: &[Option<String>]) -> Vec<Marks> {
    let mut all = Vec::new();
    for token in &grammar.tokens {
        let mut marks = Marks::default();
        if let Some(Some(example)) = examples.get(all.len())
            && token.ty.is_none()
        {
            if example.chars().next().is_some_and(char::is_whitespace) {
                marks.before.push(Layout::Glue);
            }
            if example.chars().next_back().is_some_and(char::is_whitespace) {
                marks.after.push(Layout::Glue);
            }
        }
        all.push(marks);
    }
    for (token, [before, after]) in &grammar.spacing {
        all[token.index()].before.extend_from_slice(before);
        all[token.index()].after.extend_from_slice(after);
    }
    all
}

/// The generator prints each item of a list as one piece, so a token with marks needs a group.
fn wrap_items(grammar: &mut Grammar, marks: &[Marks]) {
    for id in grammar.rule_ids() {
        let first_item = grammar.rule(id);
        let Meaning::FirstItem = first_item.meaning else { continue };
        let Symbol::Token(token) = first_item.daughters[0].symbol else { continue };
        if marks[token.index()].is_empty() {
            continue;
        }
        let list = first_item.mother;
        let mut wrapper = Rule::new(list, first_item.daughters.clone(), first_item.loc);
        let group = grammar.add_category(grammar.token(token).name.clone(), Role::Group);
        grammar.categories[group.index()].ty = grammar.token(token).ty;
        for rule in &mut grammar.rules {
            if rule.mother == list
                && let Some(item) = rule.daughters.last_mut()
            {
                item.symbol = Symbol::Category(group);
            }
        }
        wrapper.mother = group;
        wrapper.meaning = Meaning::Pattern(Pattern::variable(0, wrapper.loc));
        grammar.rules.push(wrapper);
    }
}

/// A token's own marks stand closer to it than those of the rule.
pub(crate) fn space_tokens(grammar: &mut Grammar, examples: &[Option<String>]) {
    let marks = marks(grammar, examples);
    if marks.iter().all(Marks::is_empty) {
        return;
    }
    wrap_items(grammar, &marks);
    for rule in &mut grammar.rules {
        let written = std::mem::take(&mut rule.layout);
        let mut rest = &written[..];
        for (position, daughter) in rule.daughters.iter().enumerate() {
            while let [(boundary, mark), later @ ..] = rest
                && *boundary == position
            {
                rule.layout.push((position, *mark));
                rest = later;
            }
            let Symbol::Token(token) = daughter.symbol else { continue };
            for &mark in &marks[token.index()].before {
                rule.layout.push((position, mark));
            }
            for &mark in &marks[token.index()].after {
                rule.layout.push((position + 1, mark));
            }
        }
        rule.layout.extend_from_slice(rest);
    }
}
