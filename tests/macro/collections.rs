//! Lists that are kept as maps, sets and strings.

use indexmap::{IndexMap, IndexSet};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasherDefault, DefaultHasher};

type Fixed = BuildHasherDefault<DefaultHasher>;

#[derive(Debug, PartialEq)]
pub enum Value<'a> {
    Number(u32),
    Sorted(BTreeMap<String, Value<'a>>),
    Hashed(HashMap<String, Value<'a>, Fixed>),
    Ordered { members: IndexMap<String, Value<'a>> },
    Pairs(Vec<(String, Value<'a>)>),
    Numbers(BTreeSet<u32>),
    Tags(Option<HashSet<&'a str>>),
    Names(IndexSet<String, Fixed>),
}

ambigram::grammar! {
    mod data;
    use super::Value;
    use std::collections::{BTreeMap, HashSet};

    token number: u32 = "[0-9]+";
    token name: String = "[a-z]+";
    token tag: &'input str = "#[a-z]+";

    member: (String, Value<'input>) = k:name ":" v:value <=> (k, v);
    pub value: Value<'input>
        = n:number <=> Value::Number(n)
        | "{" m:member ** "," "}" <=> Value::Sorted(m)
        | "H" "{" m:(name "=" value)+ "}" <=> Value::Hashed(m)
        | "I" "{" members:member ** "," "}" <=> Value::Ordered { members }
        | "P" "{" m:member ** "," "}" <=> Value::Pairs(m)
        | "<" n:number* ">" <=> Value::Numbers(n)
        | "T" t:("(" ^tag* ")")? <=> Value::Tags(t)
        | "N" "(" n:name ++ "," ")" <=> Value::Names(n);
    pub table: BTreeMap<u32, &'input str> = "[" ^(number tag)* "]";
    pub tags: HashSet<&'input str> = tag+;
}

#[test]
fn maps_and_sets_are_printed_in_their_own_order() {
    let reprinted = |text| data::value::generate(&data::value::parse(text).unwrap()).unwrap();
    assert_eq!(reprinted("{b: <3 1>, a: {}}"), "{ a : { } , b : < 1 3 > }");
    assert_eq!(reprinted("I{b: N(z, y), a: <>}"), "I { b : N ( z , y ) , a : < > }");
    assert_eq!(reprinted("P{a: T, a: T(#x)}"), "P { a : T , a : T ( #x ) }");
    let hashed = data::value::parse("H{a = 1 b = T() c = T(#x #y)}").unwrap();
    for text in data::value::generate_all(&hashed) {
        assert_eq!(data::value::parse(&text.unwrap()).unwrap(), hashed);
    }
}

#[test]
fn a_category_may_mean_a_map_or_a_set() {
    let table = BTreeMap::from([(1, "#a"), (2, "#b")]);
    assert_eq!(data::table::parse("[2 #b 1 #a]").unwrap(), table);
    assert_eq!(data::table::generate(&table).unwrap(), "[ 1 #a 2 #b ]");
    assert_eq!(data::table::generate(&BTreeMap::new()).unwrap(), "[ ]");
    assert_eq!(data::tags::parse("#a #b").unwrap(), HashSet::from(["#a", "#b"]));
    let error = data::tags::generate(&HashSet::new()).unwrap_err();
    assert_eq!(error.kind(), &ambigram::GenerateErrorKind::EmptyList);
}

#[test]
fn a_duplicate_is_an_error() {
    let error = data::value::parse("{a: 1,\n b: {c: 1, d: 2, c: 3}}").unwrap_err();
    assert_eq!(
        error.to_string(),
        "2:5: duplicate key: item 3 repeats an earlier one, in `{c: 1, d: 2, c: 3}`"
    );
    for text in ["H{a = 1 a = 1}", "I{a: 1, a: 2}", "<1 01>", "T(#a #b #a)", "N(a, a)"] {
        assert!(data::value::parse(text).unwrap_err().to_string().contains("duplicate"), "{text}");
    }
}

#[test]
fn an_entry_that_cannot_be_said_is_named() {
    let map = BTreeMap::from([("a".into(), Value::Number(1)), ("b c".into(), Value::Number(2))]);
    assert_eq!(data::value::generate(&Value::Sorted(map)).unwrap_err().part(), Some("b c"));
}

#[needs::full_package]
#[test]
fn samples_and_listings_have_no_duplicates() {
    for text in data::value::sample(3).examples("name", ["a", "b"]).take(200) {
        data::value::parse(&text.unwrap()).unwrap();
    }
    let listed = data::tags::sentences().examples("tag", ["#a", "#b"]).max_words(3);
    assert_eq!(listed.collect::<Result<Vec<_>, _>>().unwrap(), ["#a", "#b", "#a #b", "#b #a"]);
}

#[derive(Debug, PartialEq)]
pub struct Quoted(String);

mod code {
    pub fn parse(code: u32) -> Result<char, &'static str> {
        char::from_u32(code).ok_or("this is no character")
    }

    pub fn print(character: &char) -> Option<u32> {
        Some((*character).into())
    }
}

ambigram::grammar! {
    mod strings;
    use super::Quoted;

    token letter: char = "[A-Z]";
    token run: String = "[a-zé]+";
    token digits: &'input str = "#[0-9]{2}";
    token number: u32 = "[0-9]+";

    character: char = letter | "_" <=> ' ' | "&" ^number with super::code;
    piece: String = run | "/" <=> "\r\n" | "-" <=> " ";
    pub characters: Quoted = "'" c:character* "'" <=> Quoted(c);
    pub pieces: String = piece*;
    pub codes: String = digits ++ ",";
    nested_piece: String = run | "(" ^nested ")";
    pub nested: String = nested_piece+;
}

#[test]
fn a_string_is_a_list_of_characters() {
    let quoted = strings::characters::parse("'A_B &233'").unwrap();
    assert_eq!(quoted, Quoted("A Bé".into()));
    assert_eq!(strings::characters::generate(&quoted).unwrap(), "' A _ B & 233 '");
    assert_eq!(strings::characters::generate(&Quoted(String::new())).unwrap(), "' '");
}

#[test]
fn a_string_is_cut_into_the_longest_texts() {
    assert_eq!(strings::pieces::parse("ab c-d/").unwrap(), "abc d\r\n");
    assert_eq!(strings::pieces::generate(&"abc d\r\n".into()).unwrap(), "abc - d /");
    assert_eq!(strings::codes::generate(&"#12#34".into()).unwrap(), "#12 , #34");
    assert_eq!(strings::pieces::generate(&"ab?c".into()).unwrap_err().part(), Some("?"));
    assert_eq!(strings::nested::generate(&"ab".into()).unwrap(), "a b");
    assert!(strings::nested::generate(&"a?".into()).is_err());

    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let mut word = || -> String {
            (0..rng.usize(1..70)).map(|_| if rng.bool() { 'a' } else { 'é' }).collect()
        };
        let words = [word(), word(), word()];
        assert_eq!(strings::pieces::generate(&words.join(" ")).unwrap(), words.join(" - "));
    }
}

#[derive(Debug, PartialEq)]
pub enum Nested {
    Number(u8),
    Map(BTreeMap<String, Nested>),
    Lost,
}

ambigram::grammar! {
    mod nested;
    use super::Nested;
    use std::collections::BTreeMap;

    token key: String = "[a-z]+";
    token number: u8 = "[0-9]+";
    pub map: BTreeMap<String, Nested> = (key ":" value ";")+;
    value: Nested
        = n:number <=> Nested::Number(n)
        | "{" m:map "}" <=> Nested::Map(m)
        | error => { Nested::Lost };
}

#[test]
fn recovery_from_a_duplicate_leaves_the_brackets_as_they_are() {
    let recovered = nested::map::recover("a: { b: 1; b: 2; }; c: 3;");
    assert_eq!(recovered.errors.len(), 1);
    let expected = [("a".into(), Nested::Lost), ("c".into(), Nested::Number(3))];
    assert_eq!(recovered.meaning.unwrap(), BTreeMap::from(expected));
}
