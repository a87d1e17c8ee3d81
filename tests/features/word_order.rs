//! Constraints on features that come from the words, and lists whose items are scattered.

use crate::{compile, messages, term};
use ambigram::{Count, Samples, Sentences, Term};
use ambigram_interpreter::{Interpreter, Limits, Wanted};
use std::collections::BTreeSet;

/// Every row of up to `most` of the words.
fn rows<'w>(words: &[&'w str], most: usize) -> Vec<Vec<&'w str>> {
    let mut rows = vec![Vec::new()];
    let mut done = 0;
    while let Some(row) = rows.get(done).filter(|row| row.len() < most).cloned() {
        rows.extend(words.iter().map(|&word| [&row[..], &[word]].concat()));
        done += 1;
    }
    rows
}

/// Checks every engine against `meaning`, which gives that of a row of `words` if it is a sentence.
#[track_caller]
fn check(source: &str, words: &[&str], most: usize, meaning: impl Fn(&[&str]) -> Option<String>) {
    let compilation = compile(source);
    let interpreter = Interpreter::new(&compilation, Limits::default()).unwrap();
    let rows = rows(words, most);
    let sentences: Vec<_> =
        rows.iter().filter_map(|row| Some((row.join(" "), meaning(row)?))).collect();
    assert!(sentences.len() > 1, "{source}");
    for row in &rows {
        let read = interpreter.parse(&row.join(" ")).ok().map(|readings| {
            assert_eq!(readings.count(), Count::Exact(1), "{source}{row:?}");
            readings.meanings().next().unwrap().unwrap().to_string()
        });
        assert_eq!(read, meaning(row), "{source}{row:?}");
    }
    let completer = interpreter.completer();
    for wanted in sentences.iter().map(|sentence| &sentence.1).collect::<BTreeSet<_>>() {
        let mut said: Vec<_> = interpreter
            .generate(&term(wanted), Wanted::All, |texts| texts.map(Result::unwrap).collect());
        said.sort();
        let texts = sentences.iter().filter(|sentence| sentence.1 == *wanted);
        let texts: BTreeSet<_> = texts.map(|sentence| sentence.0.clone()).collect();
        assert_eq!(said, Vec::from_iter(texts), "{source}{wanted}");
        let (prefix, last) = said[0].rsplit_once(' ').unwrap_or(("", &said[0]));
        assert!(completer.complete(prefix).unwrap().tokens().any(|token| token.as_str() == last));
    }
    interpreter.with_language(|language, options| {
        let listed: BTreeSet<_> =
            Sentences::new(language, options).max_words(most).map(Result::unwrap).collect();
        assert_eq!(
            listed,
            sentences.iter().map(|sentence| sentence.0.clone()).collect(),
            "{source}"
        );
        for text in Samples::new(language, 1, options).take(10).map(Result::unwrap) {
            assert!(meaning(&Vec::from_iter(text.split(' '))).is_some(), "{source}{text}");
        }
    });
}

fn count(row: &[&str], word: &str) -> usize {
    row.iter().filter(|own| **own == word).count()
}

/// Whether no `first` comes after a `second`.
fn precedes(row: &[&str], first: &str, second: &str) -> bool {
    row.iter().skip_while(|word| **word != second).all(|word| *word != first)
}

/// The meanings of those words of a row that are among `words`, which are the words in capitals.
fn meanings(row: &[&str], words: &[&str]) -> Vec<String> {
    row.iter().filter(|word| words.contains(word)).map(|word| word.to_uppercase()).collect()
}

const NOUNS: &str = r#"
    np[case: Dat, pro: Yes] = "d" <=> D;
    np[case: Dat, pro: No] = "e" <=> E;
    np[case: Acc, pro: Yes] = "a" <=> A;
    np[case: Acc, pro: No] = "b" <=> B;"#;

#[test]
fn a_constraint_holds_for_features_that_come_from_the_words() {
    for (dative, accusative) in [("", ""), (", pro: _p", ", pro: Yes | No")] {
        let source = format!(
            r#"order np[pro: Yes] < np[pro: No];
            pub s = #[free] x:np[case: Dat{dative}] y:np[case: Acc{accusative}] "v" <=> V(x, y); {NOUNS}"#
        );
        check(&source, &["a", "b", "d", "e", "v"], 3, |row| {
            let (dative, accusative) = (meanings(row, &["d", "e"]), meanings(row, &["a", "b"]));
            let is_whole = dative.len() == 1 && accusative.len() == 1 && count(row, "v") == 1;
            (is_whole && precedes(row, "a", "e") && precedes(row, "d", "b"))
                .then(|| format!("V({}, {})", dative[0], accusative[0]))
        });
    }
}

#[test]
fn values_that_no_constraint_names_are_left_free() {
    let source = r#"order np[per: 1] < "v"; order np[per: One | Two] < _;
        pub s = #[free] x:np "v" <=> V(x);
        np[per: p] = ^word[person: p];
        word[person: 1] = "a" <=> A; word[person: 2] = "b" <=> B;
        word[person: Two] = "c" <=> C; word[person: Third(Far)] = "d" <=> D;"#;
    check(source, &["a", "b", "c", "d", "v"], 2, |row| {
        let nouns = meanings(row, &["a", "b", "c", "d"]);
        (nouns.len() == 1
            && count(row, "v") == 1
            && precedes(row, "a", "v")
            && precedes(row, "c", "v"))
        .then(|| format!("V({})", nouns[0]))
    });
}

#[test]
fn optional_and_repeated_daughters_are_ordered_by_their_words() {
    let source = format!(
        r#"order np[pro: Yes] < np[pro: No];
        pub s = #[free] x:np[case: Dat]? ys:np[case: Acc]+ <=> V(x, ys); {NOUNS}"#
    );
    check(&source, &["a", "b", "d", "e"], 4, |row| {
        let (dative, accusative) = (meanings(row, &["d", "e"]), meanings(row, &["a", "b"]));
        let is_together = row.len() < 3 || meanings(&row[1..row.len() - 1], &["d", "e"]).is_empty();
        let dative = match &dative[..] {
            [] => "None".into(),
            [only] => format!("Some({only})"),
            _ => return None,
        };
        (!accusative.is_empty()
            && is_together
            && precedes(row, "a", "e")
            && precedes(row, "d", "b"))
        .then(|| format!("V({dative}, [{}])", accusative.join(", ")))
    });
}

#[test]
fn equal_daughters_keep_their_order_whatever_their_words() {
    let source =
        format!("order np[pro: Yes] < np[pro: No]; pub s = #[free] x:np y:np <=> V(x, y); {NOUNS}");
    check(&source, &["a", "b", "d", "e"], 2, |row| {
        let nouns = meanings(row, &["a", "b", "d", "e"]);
        let is_inverted = matches!(row, ["b" | "e", "a" | "d"]);
        (nouns.len() == 2 && !is_inverted).then(|| format!("V({})", nouns.join(", ")))
    });
}

#[test]
fn a_word_that_lacks_the_feature_is_not_forced_into_a_class() {
    let compilation = compile(
        r#"order np[pro: Yes] < "v"; pub s = #[free] np "v"; np[pro: Yes] = "a"; np = "b";"#,
    );
    let interpreter = Interpreter::new(&compilation, Limits::default()).unwrap();
    assert_eq!(
        ["a v", "v a", "b v", "v b"].map(|text| interpreter.parse(text).is_ok()),
        [true, false, true, true]
    );
}

const ENGINES: [&str; 3] = ["ambiguous glr;", "ambiguous chart;", "feature f: F;"];
const ADVERBS: &str = r#"adv = "a" <=> A | "b" <=> B;"#;

#[test]
fn the_items_of_a_scattered_list_stand_anywhere() {
    for (engine, repeat) in ENGINES.into_iter().flat_map(|engine| [(engine, "*"), (engine, "+")]) {
        let source = format!(
            r#"{engine} pub s = #[free] "n" #[scattered] xs:adv{repeat} "v" <=> V(xs); {ADVERBS}"#
        );
        check(&source, &["a", "b", "n", "v"], 4, |row| {
            let adverbs = meanings(row, &["a", "b"]);
            (count(row, "n") == 1 && count(row, "v") == 1 && (repeat == "*" || !adverbs.is_empty()))
                .then(|| format!("V([{}])", adverbs.join(", ")))
        });
    }
}

#[test]
fn constraints_hold_for_each_scattered_item() {
    for engine in ENGINES {
        let source = format!(
            r#"{engine} order "n" < adv < "v";
            pub s = #[free] "v" #[scattered] xs:adv* #[scattered] ys:place+ "n" <=> V(xs, ys);
            adv = "a" <=> A; place = "p" <=> P;"#
        );
        check(&source, &["a", "p", "n", "v"], 5, |row| {
            let is_ordered = [("n", "a"), ("a", "v"), ("n", "v")]
                .iter()
                .all(|pair| precedes(row, pair.0, pair.1));
            let [adverbs, places] = ["a", "p"].map(|word| meanings(row, &[word]).join(", "));
            (count(row, "n") == 1 && count(row, "v") == 1 && !places.is_empty() && is_ordered)
                .then(|| format!("V([{adverbs}], [{places}])"))
        });
    }
}

#[test]
fn scattered_items_agree_and_may_hold_a_gap() {
    let source = r#"gap np;
        pub top = x:np[num: Sg] "," ^s/(x:np[num: Sg]);
        s = #[free] verb[num: n] #[scattered] xs:("to" ^np[num: n])* <=> V(xs);
        verb[num: Sg] = "v"; verb[num: Pl] = "w";
        np[num: Sg] = "a" <=> A; np[num: Pl] = "b" <=> B;"#;
    let compilation = compile(source);
    let interpreter = Interpreter::new(&compilation, Limits::default()).unwrap();
    let said: Vec<_> = interpreter
        .generate(&term("V([A, A])"), Wanted::All, |texts| texts.map(Result::unwrap).collect());
    assert_eq!(said.len(), 6);
    for text in said {
        let readings = interpreter.parse(&text).unwrap();
        assert_eq!(readings.count(), Count::Exact(1));
        assert_eq!(readings.meanings().next().unwrap().unwrap(), term("V([A, A])"));
    }
    for text in ["a , to v to", "a , to v to b", "a , to a v", "a , v", "a , to w"] {
        assert!(interpreter.parse(text).is_err(), "{text}");
    }
}

#[derive(Debug, PartialEq, ambigram::Meaning)]
pub struct Call {
    flags: Vec<u8>,
    files: Vec<String>,
}

macro_rules! calls {
    ($name:ident, $($more:tt)*) => {
        ambigram::grammar! {
            mod $name;
            use super::Call;
            $($more)*
            token flag: u8 = "[0-9]+";
            token file: String = "[A-Z]+";
            pub call: Call = #[free] "run" #[scattered] flags:flag* #[scattered] files:("<" ~ ^file)+
                <=> Call { flags, files };
        }
    };
}

calls!(plain,);
calls!(featured, feature f: F;);

ambigram::grammar! {
    mod untyped;
    pub s = #[free] "v" #[scattered] xs:adv* #[scattered] "!"* <=> V(xs);
    adv = "a" <=> A | "b" <=> B;
}

ambigram::grammar! {
    mod clauses;
    order np[pro: Yes] < np[pro: No];
    pub s[e: e] = #[free] np[of: x, case: Dat] np[of: y, case: Acc] #[scattered] adv[e: e]* says Give(e, x, y);
    np[of: x, case: Dat, pro: No] = "Ann" says Ann(x);
    np[of: x, case: Acc, pro: Yes] = "it" says It(x);
    adv[e: e] = "now" says Now(e) | "here" says Here(e);
}

#[test]
fn the_macro_scatters_typed_and_untyped_lists() {
    let call = Call { flags: vec![1, 2, 3], files: vec!["A".into(), "B".into()] };
    let text = "1 <A 2 run <B 3";
    assert_eq!(
        [plain::call::parse(text).unwrap(), featured::call::parse(text).unwrap()].each_ref(),
        [&call; 2]
    );
    assert_eq!(plain::call::generate(&call).unwrap(), "run 1 2 3 <A <B");
    assert_eq!(featured::call::generate(&call).unwrap(), "run 1 2 3 <A <B");
    assert_eq!(
        [plain::call::generate_all(&call).count(), featured::call::generate_all(&call).count()],
        [60; 2]
    );
    assert_eq!(
        plain::call::parse("<A run").unwrap(),
        Call { flags: Vec::new(), files: vec!["A".into()] }
    );
    assert_eq!(plain::call::repair("1 <A 2 rum <B 3").unwrap().text(), text);
    assert_eq!(featured::call::repair("1 <A 2 rum <B 3").unwrap().text(), text);
    assert_eq!(untyped::s::parse("b ! v a ! a").unwrap(), term("V([B, A, A])"));
}

#[test]
fn facts_and_words_are_said_in_every_permitted_order() {
    let facts: Vec<Term> = clauses::s::facts("now it here Ann").unwrap();
    let said: BTreeSet<_> = clauses::s::say_all(&facts).map(Result::unwrap).collect();
    assert_eq!(said.len(), 12);
    assert!(said.iter().all(|text| text.find("it") < text.find("Ann")));
    assert_eq!(said, clauses::s::order_all("Ann it now here").map(Result::unwrap).collect());
}

#[test]
fn mistakes_are_located() {
    for (rule, place, message) in [
        (r#""v" #[scattered] np*"#, "#[scattered]", "only a free daughter"),
        (r#"#[free] "v" #[scattered] np?"#, "#[scattered]", "only a list"),
        (r#"#[free] "v" #[scattered] np ** ",""#, "#[scattered]", "with a separator"),
        (r#"#[free] "v" #[scattered] np*; order np[pro: Yes] < "v""#, "np*", "ordered alike"),
    ] {
        let source = format!("pub s = {rule}; {NOUNS}");
        let found = messages(&source);
        assert!(
            matches!(&found[..], [one] if one.0 == place && one.1.contains(message)),
            "{found:?}"
        );
    }
}
