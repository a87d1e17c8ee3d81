//! Features that are computed from the value of a token, and CLDR's plural categories.

use ambigram::{GenerateErrorKind, Meaning, Term};
use fluent_bundle::{FluentArgs, FluentBundle, FluentResource};
use std::collections::BTreeSet;

ambigram::grammar! {
    mod english;
    feature num: One | Other;
    token count[num: cardinal("en")]: u128 = "[0-9]+";
    pub files: u128 = ^count[num: n] file[num: n];
    pub all: Vec<u128> = files ++ ",";
    pub some: u128 = count[num: Other] "files";
    pub any: () = count[num: n] file[num: n] <=> ();
    file[num: One] = "file";
    file[num: Other] = "files";
}

ambigram::grammar! {
    mod german;
    token count[num: cardinal("de")]: u32 = "[0-9]+";
    pub files: u32 = ^count[num: One] "Datei" | ^count[num: Other] "Dateien";
}

ambigram::grammar! {
    mod french;
    feature num: One | Many | Other;
    token count[num: cardinal("fr")]: u32 = "[0-9]+";
    pub files: u32 = ^count[num: n] file[num: n];
    file[num: One] = "fichier";
    file[num: Many] = "de" "fichiers";
    file[num: Other] = "fichiers";
}

ambigram::grammar! {
    mod russian;
    feature num: One | Few | Many | Other;
    token count[num: cardinal("ru")]: i64 = "-?[0-9]+";
    pub files: i64 = ^count[num: n] file[num: n];
    file[num: One] = "файл";
    file[num: Few | Other] = "файла";
    file[num: Many] = "файлов";
}

/// Checks a grammar against the Fluent message that has these `variants`.
fn compare_with_fluent(
    locale: &str,
    variants: &[&str],
    generate: impl Fn(u32) -> String,
    reads_as: impl Fn(&str, u32) -> bool,
) {
    let source = format!("files = {{ $n }} {{ $n ->\n {}\n}}", variants.join("\n "));
    let mut bundle = FluentBundle::new(vec![locale.parse().unwrap()]);
    bundle.set_use_isolating(false);
    bundle.add_resource(FluentResource::try_new(source).unwrap()).unwrap();
    let pattern = bundle.get_message("files").unwrap().value().unwrap();
    for count in 0..=1000 {
        let arguments = FluentArgs::from_iter([("n", count)]);
        let expected = bundle.format_pattern(pattern, Some(&arguments), &mut Vec::new());
        assert_eq!(generate(count), expected);
        for variant in variants {
            let text = format!("{count} {}", variant.split_once("] ").unwrap().1);
            assert_eq!(reads_as(&text, count), text == expected, "{text}");
        }
    }
}

#[test]
fn the_forms_are_those_of_fluent() {
    macro_rules! compare {
        ($grammar:ident, $locale:literal, $variants:expr) => {
            compare_with_fluent(
                $locale,
                &$variants,
                |count| $grammar::files::generate(&count.into()).unwrap(),
                |text, count| $grammar::files::parse(text) == Ok(count.into()),
            )
        };
    }
    compare!(english, "en", ["[one] file", "*[other] files"]);
    compare!(german, "de", ["[one] Datei", "*[other] Dateien"]);
    compare!(french, "fr", ["[one] fichier", "[many] de fichiers", "*[other] fichiers"]);
    compare!(russian, "ru", ["[one] файл", "[few] файла", "[many] файлов", "*[other] файла"]);
}

#[test]
fn wide_and_negative_integers_have_their_forms() {
    let wide = 10_u128.pow(30) + 1;
    assert_eq!(english::files::generate(&wide).unwrap(), format!("{wide} files"));
    assert_eq!(french::files::generate(&2_000_000).unwrap(), "2000000 de fichiers");
    assert_eq!(russian::files::generate(&-21).unwrap(), "-21 файл");
    assert!(russian::files::generate(&(i64::MIN + 5)).unwrap().ends_with("803 файла"));
}

#[test]
fn a_long_text_is_generated_without_a_growing_search() {
    let counts: Vec<u128> = (0..1000).map(|index| index % 3).collect();
    let text = english::all::generate(&counts).unwrap();
    assert!(text.starts_with("0 files , 1 file , 2 files"));
    assert_eq!(english::all::generate_all(&counts[..40].to_vec()).count(), 1);
}

#[test]
fn a_number_without_a_form_is_named() {
    let error = english::some::generate(&1).unwrap_err();
    assert_eq!((error.kind(), error.part()), (&GenerateErrorKind::Disagreement, Some("1")));
}

#[test]
fn a_number_that_means_nothing_still_agrees() {
    let text = english::any::generate(&()).unwrap();
    assert_eq!(english::any::parse(&text), Ok(()));
}

#[test]
fn samples_and_listings_have_every_category_that_the_token_can_have() {
    let noun = |text: String| text.split_once(' ').unwrap().1.to_string();
    let sampled: BTreeSet<_> =
        french::files::sample(1).take(60).map(|text| noun(text.unwrap())).collect();
    assert_eq!(Vec::from_iter(sampled), ["de fichiers", "fichier", "fichiers"]);

    // No integer is `Other` in Russian.
    let listed: Vec<_> = russian::files::sentences().map(Result::unwrap).collect();
    assert!(listed.iter().all(|text| russian::files::parse(text).is_ok()));
    let nouns: BTreeSet<_> = listed.iter().cloned().map(noun).collect();
    assert_eq!((listed.len(), nouns.len()), (3, 3));
}

#[derive(Debug, PartialEq, Meaning)]
enum Fact {
    Owns(String, u8),
}

enum Gender {
    Masc,
    Fem,
}

fn gender_of(name: &str) -> Gender {
    if name.ends_with('a') { Gender::Fem } else { Gender::Masc }
}

ambigram::grammar! {
    mod owners;
    use crate::{Fact, Gender, gender_of};
    feature gender: Masc | Fem;
    token name[gender: gender_of -> Gender]: String = "[A-Z][a-z]+";
    token count[num: cardinal("en")]: u8 = "[0-9]+";
    pub s = who:name[gender: g] "has" own[gender: g] c:count[num: n] cat[num: n]
        says Fact::Owns(who, c);
    own[gender: Masc] = "his";
    own[gender: Fem] = "her";
    cat[num: One] = "cat";
    cat[num: Other] = "cats";
}

#[test]
fn a_function_computes_a_feature_of_facts() {
    let facts = [Fact::Owns("Anna".into(), 1)];
    assert_eq!(owners::s::say(&facts).unwrap(), "Anna has her 1 cat");
    assert_eq!(owners::s::facts::<Fact>("Anna has her 1 cat").unwrap(), facts);
    assert!(owners::s::facts::<Fact>("Anna has his 1 cat").is_err());
    assert_eq!(owners::s::order("cats his Tom 2 has").unwrap(), "Tom has his 2 cats");
    assert!(owners::s::order("cats his Tom 1 has").is_err());
    assert!(owners::s::sample(3).take(40).any(|text| text.unwrap().contains(" her ")));
    assert_eq!(owners::s::sentences().count(), 4);
}

mod german_number {
    pub fn parse(text: &str) -> Result<f64, std::num::ParseFloatError> {
        text.replace('.', "").replace(',', ".").parse()
    }

    pub fn print(number: &f64, out: &mut impl std::fmt::Write) -> std::fmt::Result {
        out.write_str(&number.to_string().replace('.', ","))
    }
}

ambigram::grammar! {
    mod litres;
    token amount[num: cardinal("de")]: f64 = "[0-9][0-9.]*(,[0-9]+)?" with crate::german_number;
    pub s: ambigram::Term
        = a:amount[num: One] "Flasche" <=> Bottles(a) | a:amount[num: Other] "Flaschen" <=> Bottles(a);
}

#[test]
fn a_module_gives_the_value_and_the_text_gives_the_fraction() {
    for text in ["1 Flasche", "1,0 Flaschen", "1.000 Flaschen", "0.001 Flasche", "1,5 Flaschen"] {
        assert!(litres::s::parse(text).is_ok(), "{text}");
    }
    assert!(litres::s::parse("1,0 Flasche").is_err());
    let meaning: Term = "Bottles(1.5)".parse().unwrap();
    assert_eq!(litres::s::generate(&meaning).unwrap(), "1,5 Flaschen");
}
