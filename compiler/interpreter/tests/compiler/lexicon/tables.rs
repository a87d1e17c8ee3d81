//! Tables as people save them, and the mistakes in them.

use super::{compile_with, interpreter, meanings, sentences, texts};
use crate::messages;
use std::collections::BTreeSet;

const NOUNS: &str = r#"feature num: Sg | Pl; feature case: Nom | Acc;
paradigm regular = [num: Sg] "*" | [num: Pl, case: Nom | Acc] "*[^aeiou]y" -> "*ies", "*s";
lexicon noun = "words.txt";
pub s = "one" n:noun[num: Sg, case: Nom] <=> One(n) | "all" n:noun[num: Pl, case: Nom] <=> All(n)
      | "see" n:noun[num: Pl, case: Acc] <=> See(n);"#;

/// Each sentence with its meanings, for a table about which nothing is reported.
#[track_caller]
fn readings(grammar: &str, table: impl AsRef<[u8]>) -> Vec<String> {
    let compilation = compile_with(grammar, table);
    assert_eq!(messages(&compilation), [""; 0]);
    let interpreter = interpreter(&compilation);
    let reading = |text: String| {
        format!("{text}: {}", Vec::from_iter(meanings(&interpreter, &text)).join(" "))
    };
    sentences(&interpreter).into_iter().map(reading).collect()
}

#[test]
fn every_common_way_to_save_a_table_gives_the_same_words() {
    let plain = "form\tlemma\tnum\tcase\ncafé\tcafé\tSg\t\ncafés\tcafé\tPl\tNom|Acc\n";
    let wanted =
        [r#"all cafés: All("café")"#, r#"one café: One("café")"#, r#"see cafés: See("café")"#];
    let utf16 = format!("\u{FEFF}{plain}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin_1 = plain.chars().map(|character| character as u8).collect();
    let texts = [
        plain.into(),
        format!("\u{FEFF}{}", plain.replace('\t', ",").replace('\n', "\r\n")),
        format!("sep=;\n{}", plain.replace('\t', ";")),
        format!("Nouns, by form\t\t\t\n\n{}\t\t\t\n\n# the end\n", plain),
        plain.replace('é', "e\u{301}"),
        plain.replace('\t', " , ").replace("Sg", "sg").replace("form", "FORM").replace("num", "Num"),
        "\"form\",\"lemma\",\"num\",\"case\"\n\"café\",\"café\",\"Sg\"\n\"cafés\",\"café\",\"Pl\",\"\"".into(),
        ",num,lemma,form,_note\n1,Sg,café,café,\"a \"\"note\"\",\nin two lines\"\n2,Pl,café,cafés\n".into(),
        "café\tcafé\tN;SG\n\ncafé\tcafés\tN;NOM/ACC;PL\n".into(),
        "lemma,paradigm\ncafé,regular\n".into(),
    ];
    for table in texts.map(String::into_bytes).into_iter().chain([utf16, latin_1]) {
        assert_eq!(readings(NOUNS, &table), wanted, "{}", String::from_utf8_lossy(&table));
    }
}

#[test]
fn a_bad_row_is_an_error_at_its_cell() {
    let with_header =
        |rows: &str| format!("form,lemma,num,paradigm\ndog,dog,Sg\ndogs,dog,Pl\n{rows}\n");
    for (table, message) in [
        (with_header("é,é,Du"), "4:5: `Du` is not a value of `num`"),
        (with_header("é,é,Sg|"), "4:5: a value is missing beside a `|`"),
        (with_header("é,,Sg"), "4:3: this row has no lemma"),
        (with_header(",é,Sg"), "4:1: this row has no form"),
        (with_header("é,é,Sg,,x"), "4:9: this row has more cells than the table has columns"),
        (with_header("é,\"é,Sg"), "4:3: this quote is not closed"),
        (with_header(",é,,regulr"), "4:5: the grammar has no paradigm `regulr`"),
        (with_header("é,é,,regular"), "4:6: this row has both a form and a paradigm"),
        ("form,meaning\ndog,dog\n".into(), "2:5: this meaning has the variable `dog`"),
        ("form,meaning\ndog,Dog(\n".into(), "2:5: this is not a term"),
        ("form,lemma,Form\n".into(), "1:12: this table has two columns `Form`"),
        ("word,lemma\ndog,dog\n".into(), "1:1: this table has no column `form`"),
        ("form,lemma,nmu\ndog,dog,Sg\n".into(), "1:12: the grammar has no feature `nmu`"),
        ("dog\tdog\tN;DU\n".into(), "1:9: no feature has the value `DU`"),
    ] {
        let found = messages(&compile_with(NOUNS, &table));
        let wanted = format!("words.txt:{message}");
        assert!(found.len() == 1 && found[0].starts_with(&wanted), "{table}{found:?}");
    }
}

#[test]
fn a_bad_declaration_is_an_error() {
    let start = r#"lexicon w = p "city"; pub s = w;"#;
    for (grammar, message) in [
        (format!(r#"paradigm p = "*[ay" -> "*s"; {start}"#), "this pattern lacks a `]`"),
        (format!(r#"paradigm p = "a*" -> "*s"; {start}"#), "a `*` stands only at the start"),
        (format!(r#"paradigm p = "*s", "*y" -> "*ies"; {start}"#), "this is never used"),
        (format!(r#"paradigm p = "*x" -> "*xes"; {start}"#), "gives no form of `city`"),
        (format!(r#"paradigm p = [num: n] "*"; {start}"#), "has a constant for its value"),
        (format!(r#"paradigm p = "*"; unspaced; {start}"#), "cannot be used with `unspaced`"),
        (format!(r#"paradigm p = [num: Sg] "*"; #[open] {start}"#), "the values of `num`"),
        (r#"lexicon w = "none.tsv"; pub s = w[num: Sg];"#.into(), "cannot read `none.tsv`"),
    ] {
        let found = messages(&compile_with(&grammar, ""));
        assert!(found.iter().any(|own| own.contains(message)), "{grammar}{found:?}");
        assert!(found.len() <= 2, "{grammar}{found:?}");
    }
}

#[test]
fn a_row_overrides_just_the_forms_that_have_its_features() {
    let table = "lemma,paradigm,form,num,case\ncity,regular\ncity,,citiez,Pl,Acc\n";
    let wanted =
        [r#"all cities: All("city")"#, r#"one city: One("city")"#, r#"see citiez: See("city")"#];
    assert_eq!(readings(NOUNS, table), wanted);
}

#[test]
fn features_need_no_declaration_and_words_no_meaning() {
    let grammar =
        r#"lexicon v = "words.txt"; pub s = "I" v[per: 1, past: false] | "it" v[per: 3, kind: B];"#;
    let table = "form,per,past,kind\ngo,1|2,FALSE,A|B\ngoes,3,FALSE,A|B\nwent,,TRUE,A\n";
    let compilation = compile_with(grammar, table);
    assert_eq!(
        sentences(&interpreter(&compilation)),
        BTreeSet::from(["I go".into(), "it goes".into()])
    );
}

#[test]
fn a_meaning_may_be_a_quoted_string_and_have_very_many_forms() {
    let rows: String = (0..5000).map(|number| format!("n{number}\t\"Town\"\n")).collect();
    let compilation =
        compile_with(r#"pub lexicon w = "words.txt";"#, format!("form\tmeaning\n{rows}"));
    let lexicon = interpreter(&compilation);
    assert_eq!(meanings(&lexicon, "n4999"), BTreeSet::from([r#""Town""#.into()]));
    assert_eq!(texts(&lexicon, r#""Town""#)[..2], ["n0", "n1"]);
}

#[test]
fn prefer_lets_a_lexicon_beat_a_regex() {
    let grammar = r#"lexicon w = "words.txt"; token other: String = "[a-z]+"; prefer w, other;
        pub s = x:w <=> Known(x) | x:other <=> Other(x);"#;
    let compilation = compile_with(grammar, "form,lemma\ndogs,dog\ndogs,dogs\n");
    let lexicon = interpreter(&compilation);
    assert_eq!(Vec::from_iter(meanings(&lexicon, "dogs")), [r#"Known("dog")"#, r#"Known("dogs")"#]);
    assert_eq!(Vec::from_iter(meanings(&lexicon, "cats")), [r#"Other("cats")"#]);
}
