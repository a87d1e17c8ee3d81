//! The `json` example, against serde_json.

#[path = "../../examples/json/grammar.rs"]
mod grammar;
#[path = "../../examples/json/number.rs"]
mod number;
#[path = "../../examples/json/string.rs"]
mod string;
#[path = "../../examples/json/value.rs"]
mod value;

use fastrand::Rng;
use grammar::json::text::{generate, parse};
use value::Value;

fn agrees(ours: &Value<'_>, theirs: &serde_json::Value) -> bool {
    use serde_json::Value as Theirs;
    match (ours, theirs) {
        (Value::Null, Theirs::Null) => true,
        (Value::Bool(a), Theirs::Bool(b)) => a == b,
        (Value::Number(a), Theirs::Number(b)) => Some(*a) == b.as_f64(),
        (Value::String(a), Theirs::String(b)) => a == b,
        (Value::Array(a), Theirs::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| agrees(a, b))
        }
        (Value::Object(a), Theirs::Object(b)) => {
            let last = |key: &str| a.iter().rfind(|member| member.0 == key).map(|member| &member.1);
            a.iter().all(|member| b.contains_key(&*member.0))
                && b.iter().all(|(key, b)| last(key).is_some_and(|a| agrees(a, b)))
        }
        _ => false,
    }
}

fn check(text: &str) -> bool {
    match (parse(text), serde_json::from_str(text)) {
        (Ok(ours), Ok(theirs)) => {
            assert!(agrees(&ours, &theirs), "{text}");
            assert!(parse(&generate(&ours).unwrap()).unwrap() == ours, "{text}");
            true
        }
        (Err(_), Err(_)) => false,
        (ours, theirs) => panic!("{text}: {ours:?}, but {theirs:?}"),
    }
}

#[test]
fn damaged_texts_are_judged_as_serde_json_judges_them() {
    let sample: Vec<char> = include_str!("../../examples/json/sample.json").chars().collect();
    let alphabet: Vec<char> = "{}[],:\"\\/ \n\t\u{c}0129.eE+-udD8é\u{1}tn".chars().collect();
    let (mut rng, mut accepted) = (Rng::with_seed(6), 0);
    for _ in 0..10_000 {
        let mut text = sample.clone();
        for _ in 0..rng.u32(1..3) {
            let at = rng.usize(..text.len());
            text.splice(
                at..at + rng.usize(..2),
                rng.bool().then(|| alphabet[rng.usize(..alphabet.len())]),
            );
        }
        accepted += usize::from(check(&text.into_iter().collect::<String>()));
    }
    assert!((2000..8000).contains(&accepted), "{accepted}");
}

#[test]
fn duplicate_keys_surrogates_and_huge_numbers_are_handled() {
    assert_eq!(
        generate(&parse(r#"{"a": "\ud834\udd1e", "a": -0}"#).unwrap()).unwrap(),
        r#"{"a":"𝄞","a":-0.0}"#
    );
    assert_eq!(
        parse("[1, 1e309]").unwrap_err().to_string(),
        "1:5: the number is too large for `f64`, in `1e309`"
    );
    assert_eq!(parse(r#"["\ud834"]"#).unwrap_err().span(), 1..9);
    assert_eq!(
        generate(&Value::Array(vec![Value::Number(f64::NAN)])).unwrap_err().part(),
        Some("NaN")
    );
}

#[needs::variable("AMBIGRAM_CORPUS")]
#[test]
fn the_corpus_files_are_read_and_written() {
    let corpus = std::env::var_os("AMBIGRAM_CORPUS").expect("AMBIGRAM_CORPUS is set");
    for file in ["json/canada.json", "json/citm_catalog.json"] {
        let text = std::fs::read_to_string(std::path::Path::new(&corpus).join(file)).unwrap();
        assert!(check(&text));
    }
}
