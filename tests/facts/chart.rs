//! How the chart grows, and where it stops.

use crate::{compile, interpret, sorted, terms};
use ambigram::{GenerateErrorKind, Options, Term};

const MODIFIERS: &str = r#"
    token number: u32 = "[0-9]+";
    pub s[e: e] = n[x: x] vp[e: e, x: x];
    vp[e: e, x: x] = "saw" n[x: y] says See(e, x, y);
    n[x: x] = "dog" says Dog(x) | k:number n[x: x] says Is(x, k);
"#;

fn modified(m: usize, n: usize) -> Vec<Term> {
    let modifiers = |index, count| (1..=count).map(move |k| format!(", Is({index}, {k})"));
    let more: String = modifiers("a", m).chain(modifiers("b", n)).collect();
    terms(&format!("See(e, a, b), Dog(a), Dog(b){more}"))
}

#[test]
fn edges_grow_as_the_sum_of_the_powers_and_not_as_their_product() {
    let compilation = compile(MODIFIERS);
    let interpreter = interpret(&compilation);
    for (m, n) in [(2, 2), (3, 7), (7, 3), (6, 6), (10, 10)] {
        let search = interpreter.facts().unwrap().search(&modified(m, n));
        let phrases = search.built_phrases();
        let count = |category| phrases.iter().filter(|phrase| phrase.0 == category).count();
        assert_eq!([count("n"), count("vp"), count("s")], [(1 << m) + (1 << n), 1, 1]);
        // Each noun phrase also starts a sentence.
        assert!(search.built_edges() <= 2 * ((1 << m) + (1 << n)) + 3 * (m + n) + 16);
        assert_eq!(search.first().unwrap().split(' ').count(), m + n + 3);
    }
}

ambigram::grammar! {
    mod links;
    token number: u32 = "[0-9]+";

    pub chain[x: x] = "end" says End(x) | k:number chain[x: y] says Link(x, k, y);
    pub heap[x: x] = "dog" says Dog(x) | k:number heap[x: x] says Is(x, k);
    pub growing = count[n: _];
    count[n: Zero] = "zero" says Zero;
    count[n: Next(n)] = "next" count[n: n];
}

#[test]
fn there_is_no_cap_on_the_number_of_facts() {
    for count in [31, 32, 33, 64, 65, 129, 1500] {
        let links: String =
            (0..count).map(|k| format!("Link(i{k}, {}, i{}), ", k % 7, k + 1)).collect();
        let mut facts = terms(&format!("{links}End(i{count})"));
        fastrand::Rng::with_seed(count).shuffle(&mut facts);
        let text = (0..count).map(|k| format!("{} ", k % 7)).collect::<String>() + "end";
        assert_eq!(sorted(links::chain::say_all(&facts)), [text.as_str()]);
        assert_eq!(links::chain::facts::<Term>(&text).unwrap().len(), facts.len());
    }
}

#[test]
fn copies_of_a_fact_are_not_told_apart() {
    let facts = terms(&format!("{}Dog(d)", "Is(d, 7), ".repeat(300)));
    assert_eq!(sorted(links::heap::say_all(&facts)), ["7 ".repeat(300) + "dog"]);
}

#[test]
fn a_chart_that_is_too_large_or_endless_uses_up_its_budget() {
    let options = Options::new().work_limit(50_000);
    let modifiers: String = (0..40).map(|k| format!("Is(d, {k}), ")).collect();
    let large = links::heap::say_with(&terms(&format!("{modifiers}Dog(d)")), &options);
    assert!(matches!(large.unwrap_err().kind(), GenerateErrorKind::Budget { .. }));
    let endless = links::growing::say_with(&terms("Zero"), &options).unwrap_err();
    assert!(endless.to_string().contains(r#"`count = "next" count`"#), "{endless}");
}

#[test]
fn cycles_that_add_no_word_end() {
    let compilation = compile(
        r#"pub a[x: x, n: One] = a[x: x, n: Two] none | "word" says Word(x);
           a[x: x, n: Two] = none a[x: x, n: One];
           none[k: One] = ; none[k: Two] = none[k: One];"#,
    );
    let interpreter = interpret(&compilation);
    assert_eq!(sorted(interpreter.facts().unwrap().say(&terms("Word(w)"))), ["word"]);
    assert_eq!(sorted(interpreter.order("word")), ["word"]);
}
