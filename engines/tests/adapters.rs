//! The adapters to `arbitrary`, `proptest` and `serde`. They run with `--all-features`.

#![cfg(any(feature = "arbitrary", feature = "proptest", feature = "serde"))]

ambigram::grammar! {
    mod park;
    ambiguous;

    pub s = np "sleep" | np "see" np;
    np = "the" ("dogs" | "doves" | "parks") | np "in" np;
}

#[cfg(feature = "arbitrary")]
#[test]
fn arbitrary_takes_only_the_bytes_that_it_needs() {
    let mut data = arbitrary::Unstructured::new(&[7; 64]);
    assert!(park::s::parse(&park::s::sample(0).arbitrary(&mut data).unwrap()).is_ok());
    assert!((1..64).contains(&data.len()));
}

#[cfg(feature = "proptest")]
#[test]
fn proptest_shrinks_a_failing_sentence() {
    use proptest::test_runner::{Config, RngAlgorithm, TestError, TestRng, TestRunner};
    let config = Config { failure_persistence: None, ..Config::default() };
    let rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let outcome =
        TestRunner::new_with_rng(config, rng).run(&park::s::sample(0).strategy(), |text| {
            proptest::prop_assert!(!text.contains("parks"));
            Ok(())
        });
    let Err(TestError::Fail(_, text)) = outcome else { panic!("{outcome:?}") };
    assert!(text.contains("parks") && text.split(' ').count() <= 8, "{text}");
}

#[cfg(feature = "serde")]
mod serde {
    use ambigram::{Index, Term};
    use serde_json::{Value, from_str, json, to_string, to_value};

    #[test]
    fn terms_go_both_ways_as_their_text() {
        for text in [
            r#"Call { name: "a\n\"b\"", args: [1, -2.5, 'x', ..rest] }"#,
            "(`sg`, (), 340282366920938463463374607431768211456)",
            r"<\x.bark(x)>",
        ] {
            let term: Term = text.parse().unwrap();
            assert_eq!(to_value(&term).unwrap(), text);
            assert_eq!(from_str::<Term>(&to_string(&term).unwrap()).unwrap(), term);
        }
        assert_eq!(from_str::<Index>(&to_string(&Index(3)).unwrap()).unwrap(), Index(3));
    }

    #[test]
    fn what_is_no_term_is_an_error() {
        let message = |json| from_str::<Term>(json).unwrap_err().to_string();
        assert!(message(r#""Pair(Ann""#).starts_with("bad term: "));
        assert!(message("[1]").contains("expected a term in a string"));
    }

    #[test]
    fn a_tree_is_a_list_of_nodes() {
        ambigram::grammar! {
            mod english;
            pub s = np[num: n] verb[num: n];
            np[num: Sg] = "Zoë";
            verb[num: Sg] = "runs";
        }
        let forest = english::s::forest("Zoë runs").unwrap();
        let tree = forest.trees().next().unwrap();
        let node = |name, start, end, text: Option<&str>, features, daughters: &[u8]| {
            let span = json!({ "start": start, "end": end });
            json!({ "name": name, "span": span, "text": text, "features": features, "daughters": daughters })
        };
        let none = json!({});
        let singular = json!({ "num": "Sg" });
        let nodes = [
            node("s", 0, 9, None, &none, &[1, 3]),
            node("np", 0, 4, None, &singular, &[2]),
            node("Zoë", 0, 4, Some("Zoë"), &none, &[]),
            node("verb", 5, 9, None, &singular, &[4]),
            node("runs", 5, 9, Some("runs"), &none, &[]),
        ];
        assert_eq!(to_value(&tree).unwrap(), json!(nodes));
        let verb = to_value(tree.root().daughters().nth(1)).unwrap();
        assert_eq!(verb, json!([node("verb", 5, 9, None, &singular, &[1]), nodes[4]]));
    }

    #[test]
    fn depth_is_no_obstacle() {
        ambigram::grammar! { mod chain; pub chain = chain "x" | "x"; }
        const DEPTH: usize = 20_000;

        let term: Term = ("[".repeat(DEPTH) + &"]".repeat(DEPTH)).parse().unwrap();
        assert!(from_str::<Term>(&to_string(&term).unwrap()).unwrap() == term);

        let text = "x ".repeat(DEPTH);
        let forest = chain::chain::forest(&text).unwrap();
        let nodes: Vec<Value> = from_str(&to_string(&forest.trees().next()).unwrap()).unwrap();
        assert_eq!((nodes.len(), &nodes[0]["daughters"]), (2 * DEPTH, &json!([1, 2 * DEPTH - 1])));
    }
}
