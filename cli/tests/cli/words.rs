//! The commands on a grammar with a lexicon.

use crate::command::{Folder, run};

const GRAMMAR: &str = r#"feature num: Sg | Pl;
feature case: Nom | Acc;
paradigm weak = [num: Sg, case: Nom] "*" | [num: Sg, case: Acc] "*n" | [num: Pl] "*n";
lexicon noun = "nouns.csv";
pub s = a:noun[num: n, case: Nom] verb[num: n] b:noun[case: Acc] ~ "." <=> See(a, b) says See(a, b);
verb[num: Sg] = "sieht";
verb[num: Pl] = "sehen";
"#;

const NOUNS: &str = "lemma,paradigm,form,num\nLöwe,weak\nHaus,,Haus,Sg\nHaus,,Häuser,Pl\nRoter Panda,,Roter Panda,Sg\n";

fn grammar(folder: &Folder) -> String {
    folder.file("nouns.csv", NOUNS);
    folder.file("sehen.gram", GRAMMAR)
}

#[test]
fn a_table_is_added_to_a_lexicon_of_the_grammar() {
    let folder = Folder::new();
    let grammar = grammar(&folder);
    let names = folder.file("names.tsv", "form\tlemma\tnum\nAnna\tAnna\tSg\n");
    let parse = |option: &str| run(&["parse", &grammar, "--lexicon", option, "Anna sieht Löwen."]);
    assert_eq!(parse(&format!("noun={names}")).clean(), "See(\"Anna\", \"Löwe\")\n");
    parse(&format!("verb={names}")).saying(2, "the grammar has no lexicon `verb`");
    parse("noun=none.tsv").saying(2, "cannot read `none.tsv`");
    parse("noun").saying(2, "it has no `=`");
}

#[test]
fn the_tools_know_the_words() {
    let folder = Folder::new();
    let grammar = &grammar(&folder);
    run(&["parse", grammar, "Löwen sehen Huas."])
        .saying(1, "expected noun, found `Huas`; did you mean `Haus`?");
    assert_eq!(
        run(&["parse", grammar, "--repair", "Löwe sieht Löwe."]).clean(),
        "1\tLöwe sieht Löwen.\n"
    );
    assert_eq!(run(&["complete", grammar, "Löwe sieht Roter P"]).clean(), "Roter Panda\n");
    assert_eq!(
        run(&["order", grammar, "Roter Panda. sehen Häuser"]).clean(),
        "Häuser sehen Roter Panda.\n"
    );
    assert_eq!(
        run(&["facts", grammar, "Häuser sehen Löwen."]).clean(),
        "[See(\"Haus\", \"Löwe\")]\n"
    );
    let said = run(&["say", grammar, "--all", r#"[See("Roter Panda", "Haus")]"#]).clean();
    assert_eq!(said, "Roter Panda sieht Haus.\nRoter Panda sieht Häuser.\n");
}

#[test]
fn the_page_has_the_forms_of_words_and_the_features_of_rules() {
    let folder = Folder::new();
    let grammar = &grammar(&folder);
    let page = run(&["doc", grammar]).clean().replace(" dir=\"auto\"", "");
    for part in [
        "<p>A lexicon of 6 forms.</p>",
        "<caption><b>Löwe</b> <small>paradigm: weak</small></caption>",
        "<tr><th>num: Sg</th><td>Löwe</td><td>Löwen</td></tr>",
        "<tr><td>Haus</td><td>Häuser</td></tr>",
        "<tr><td><code>Pl</code></td><td><code>&quot;sehen&quot;</code></td></tr>",
    ] {
        assert!(page.contains(part), "{part} is not in {page}");
    }
    let page = run(&["doc", grammar, "--word", "Häuser"]).clean();
    assert!(page.contains("<b>Haus</b>") && !page.contains("<b>Löwe</b>"));
    run(&["doc", grammar, "--word", "Maus"])
        .saying(2, "no lexicon of the grammar has the word `Maus`");
}
