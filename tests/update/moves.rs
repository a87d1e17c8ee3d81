//! Items that are dealt out to blocks at random keep their comments, each once.

use super::grammars::{directives, nested};
use fastrand::Rng;

const ITEMS: usize = 4;

/// How a language writes an item and a block. `@` stands for a number.
struct Forms {
    item: &'static str,
    opening: &'static str,
    closing: &'static str,
    has_empty_blocks: bool,
}

/// An item with a comment above it and one beside it.
fn lines_of(forms: &Forms, item: usize) -> [String; 2] {
    let code = forms.item.replace('@', &item.to_string());
    [format!("# above {item}"), format!("{code} # beside {item}")]
}

/// A text that has each item at the top or in one of two blocks.
fn deal(forms: &Forms, rng: &mut Rng) -> String {
    let mut places = [const { String::new() }; 3];
    let mut items: Vec<_> = (0..ITEMS).collect();
    rng.shuffle(&mut items);
    for item in items {
        let place = rng.usize(..places.len());
        let indentation = if place == 0 { "" } else { "  " };
        for line in lines_of(forms, item) {
            places[place] += &format!("{indentation}{line}\n");
        }
    }
    let [mut text, blocks @ ..] = places;
    for (number, body) in blocks.iter().enumerate() {
        if !body.is_empty() || (forms.has_empty_blocks && rng.bool()) {
            text += &(forms.opening.replace('@', &number.to_string()) + body + forms.closing);
        }
    }
    text
}

fn check(forms: &Forms, update: fn(&str, &str) -> String) {
    let mut wrong = Vec::new();
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let text = deal(forms, rng);
        let wanted = deal(forms, rng);
        let updated = update(&text, &wanted);
        let lines: Vec<_> = updated.lines().map(str::trim).collect();
        let is_kept = |item| lines.windows(2).any(|pair| pair == lines_of(forms, item));
        if !(0..ITEMS).all(is_kept) || updated.matches('#').count() != 2 * ITEMS {
            wrong.push(format!("{text}----\n{updated}"));
        }
    }
    assert!(
        wrong.is_empty(),
        "{} are wrong:\n{}",
        wrong.len(),
        wrong[..wrong.len().min(4)].join("====\n")
    );
}

#[test]
fn items_move_between_blocks_in_braces() {
    let forms = Forms { item: "k@ v@;", opening: "b@ {\n", closing: "}\n", has_empty_blocks: true };
    check(&forms, |text, wanted| {
        directives::file::update(text, &directives::file::parse(wanted).unwrap()).unwrap()
    });
}

#[test]
fn items_move_between_indented_blocks() {
    let forms = Forms { item: "k@: v@", opening: "b@:\n", closing: "", has_empty_blocks: false };
    check(&forms, |text, wanted| {
        nested::file::update(text, &nested::file::parse(wanted).unwrap()).unwrap()
    });
}
