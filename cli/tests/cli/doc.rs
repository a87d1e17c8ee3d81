//! `ambigram doc`.

use crate::command::{Folder, feed, run};
use crate::pictures::elements_and_texts;

fn section<'p>(page: &'p str, category: &str) -> &'p str {
    let (_, rest) = page.split_once(&format!("<section id=\"category-{category}\">")).unwrap();
    rest.split_once("</section>").unwrap().0
}

#[test]
fn every_category_has_a_diagram_and_sentences_of_its_own() {
    for (grammar, categories) in [
        ("park.cfg", &["S", "NP", "PP", "N"][..]),
        ("questions.gram", &["sentence", "np", "vp", "det"]),
        ("calc.gram", &["expr"]),
        ("../../../../examples/lua/grammar.rs", &["statement"]),
    ] {
        let page = run(&["doc", grammar]).clean();
        assert_eq!(page, run(&["doc", grammar]).clean());
        for category in categories {
            let section = section(&page, category);
            assert_eq!(section.matches("<svg").count(), 1);
            let items = section.lines().filter(|line| line.starts_with("<li"));
            let samples: Vec<_> = items.map(|item| elements_and_texts(item).1.remove(0)).collect();
            assert!((2..=3).contains(&samples.len()), "{section}");
            let counts =
                feed(&["parse", "-q", "--count", "--start", category, grammar], samples.join("\n"));
            assert!(counts.clean().lines().all(|count| count != "0"), "{samples:?}");
        }
    }
}

#[test]
fn the_page_needs_nothing_else_and_its_links_lead_somewhere() {
    let page = run(&["doc", "calc.gram"]).clean();
    assert!(!page.contains("src=") && !page.contains("url(") && !page.contains("<script"));
    let targets: Vec<_> =
        page.split("href=\"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    assert!(targets.contains(&"#token-number") && targets.contains(&"#category-expr"));
    for target in targets {
        assert!(
            page.contains(&format!("id=\"{}\"", target.strip_prefix('#').unwrap())),
            "{target}"
        );
    }
}

#[test]
fn words_and_comments_stay_text() {
    let page = run(&["doc", "markup.gram"]).clean();
    let (elements, texts) = elements_and_texts(&page);
    assert!(!elements.contains(&"b") && !elements.contains(&"i"), "{elements:?}");
    assert_eq!(page.matches("</svg>").count(), 2);
    for text in [
        "<b>",
        "\"",
        "&amp;",
        "\\N",
        "\\u{1}\\u{1b}[m",
        "東京",
        "<i>Not</i> markup & not \"quoted\".",
    ] {
        assert!(texts.contains(&text.into()), "{text}");
    }
}

#[test]
fn a_lexicon_is_listed_and_a_category_without_sentences_says_so() {
    let (folder, words) = (Folder::new(), (0..50).map(|number| format!("'w{number}'")));
    let rules = format!("S -> W | X\nW -> {}", words.collect::<Vec<_>>().join(" | "));
    let page = run(&["doc", "-q", &folder.file("g.cfg", &rules)]).clean();
    assert!(!section(&page, "W").contains("<svg") && section(&page, "W").contains(">w49<"));
    assert!(section(&page, "X").contains("No sample"));
}

#[test]
fn the_output_is_never_a_file_of_the_grammar() {
    let folder = Folder::new();
    let (grammar, page) = (folder.file("g.cfg", "S -> 'a'"), folder.file("g.html", ""));
    run(&["doc", &grammar, "-o", &grammar]).saying(2, "left as it is");
    assert_eq!(run(&["doc", &grammar, "-o", &page]).clean(), "");
    assert_eq!(std::fs::read_to_string(page).unwrap(), run(&["doc", &grammar]).clean());
}
