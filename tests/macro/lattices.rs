//! Unspaced text and lattices of words, with typed meanings.

use ambigram::{GenerateErrorKind, Lattice, Options, ParseErrorKind};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verb {
    Write,
    Read,
}

ambigram::grammar! {
    mod japanese;
    use super::Verb;

    unspaced;
    adjoin plain -> "ます";
    adjoin soft -> "た";
    token name: &'input str = r"\p{Katakana}+";

    pub text = clause+;
    pub clause: (&'input str, Verb, bool) = who:name "が" v:stem past:tense <=> (who, v, past);
    stem = plain | soft;
    plain: Verb = "書き" <=> Verb::Write | "見" <=> Verb::Read;
    soft: Verb = "書い" <=> Verb::Write | "見" <=> Verb::Read;
    tense: bool = "ます" <=> false | "た" <=> true;
    pub wrong = plain "た";
}

ambigram::grammar! {
    mod thai;
    unspaced;
    pub phrase = word+;
    word: &'input str = #[weight(0.4)] "ตา" <=> "eye" | #[weight(0.3)] "กลม" <=> "round"
        | #[weight(0.1)] "ตาก" <=> "expose" | #[weight(0.2)] "ลม" <=> "wind";
}

ambigram::grammar! {
    mod german;
    unspaced modifier;
    pub phrase: (Vec<u8>, u8) = "die" parts:modifier* head:noun <=> (parts, head);
    modifier: u8 = "haus" <=> 0 | "arbeits" <=> 1;
    noun: u8 = "tür" <=> 2 | "arbeit" <=> 1;
}

ambigram::grammar! {
    mod timers;
    token number: u8 = "[0-9]+";
    pub command: (bool, u8) = "set" ^timer | "reset" n:number <=> (false, n);
    timer: (bool, u8) = "timer" n:number <=> (true, n);
}

#[test]
fn words_are_cut_by_the_grammar_and_spans_are_bytes() {
    let text = "ケンが書いた アンが見ます";
    let clauses = vec![("ケン", Verb::Write, true), ("アン", Verb::Read, false)];
    assert_eq!(japanese::text::parse(text).unwrap(), clauses);
    assert_eq!(japanese::text::generate(&clauses).unwrap(), text.replace(' ', ""));
    let forest = japanese::text::forest(text).unwrap();
    let tree = forest.tree(0).unwrap();
    let spans: Vec<_> = tree.root().daughters().map(|clause| clause.span()).collect();
    assert_eq!(spans, [0..18, 19..37]);
    let list = forest.root().readings().next().unwrap()[0];
    let last = *list.readings().next().unwrap().last().unwrap();
    let parts: Vec<_> = last.readings().next().unwrap().iter().map(|own| own.text()).collect();
    assert_eq!((last.text(), parts), ("アンが見ます", vec!["アン", "が", "見", "ます"]));
}

#[test]
fn the_generator_finds_forms_that_adjoin_in_a_long_text() {
    let clauses = vec![("ケン", Verb::Write, true); 60];
    assert_eq!(japanese::text::generate(&clauses).unwrap(), "ケンが書いた".repeat(60));
    let error = japanese::wrong::generate(&Verb::Write).unwrap_err();
    assert!(matches!(error.kind(), GenerateErrorKind::Adjacency { .. }));
    assert_eq!(error.to_string(), "cannot say `た`: it may not come after `書き`");
}

#[test]
fn errors_are_at_the_furthest_point() {
    let error = |text| japanese::clause::parse(text).unwrap_err().to_string();
    assert_eq!(error("ケンが"), "1:4: expected `書い`, `書き` or `見`, found the end of the input");
    assert_eq!(error("ケンが走った"), "1:4: expected `書い`, `書き` or `見`, found `走っ`");
    assert_eq!(error("ケンが書きた"), "1:6: expected `ます`, found `た`");
    let long = "ケ".repeat(3000);
    let error =
        japanese::clause::parse_with(&long, &Options::new().work_limit(100_000)).unwrap_err();
    assert!(matches!(error.kind(), ParseErrorKind::TooMuchWork { .. }));
}

#[test]
fn completion_works_and_repair_says_that_it_does_not() {
    let next = |prefix| {
        let completion = japanese::clause::complete(prefix).unwrap();
        let tokens: Vec<_> = completion.tokens().map(|token| token.as_str()).collect();
        (tokens.join(" "), completion.span().start, completion.is_sentence())
    };
    assert_eq!(next("ケンが"), ("書い 書き 見".into(), 9, false));
    assert_eq!(next("ケンが書"), ("書い 書き".into(), 9, false));
    assert_eq!(next("ケンが見"), ("た ます".into(), 12, false));
    assert_eq!(next("ケンが見た"), (String::new(), 15, true));
    assert!(japanese::clause::complete("ケンがが").is_err());
    assert_eq!(*japanese::clause::repair("ケンが").unwrap_err().kind(), ParseErrorKind::Unspaced);
    assert_eq!(
        *japanese::clause::fragments("ケンが").unwrap_err().kind(),
        ParseErrorKind::Unspaced
    );
}

#[test]
fn weights_choose_among_cuts() {
    assert_eq!(thai::phrase::parse_all("ตากลม").count(), 2);
    assert_eq!(thai::phrase::parse("ตากลม").unwrap(), ["eye", "round"]);
    let said = thai::phrase::generate(&vec!["expose", "wind"]).unwrap();
    assert!(thai::phrase::parse_all(&said).any(|reading| reading.unwrap() == ["expose", "wind"]));
    let heard =
        Lattice::new([(0, 1, "ตา", 0.1), (0, 2, "ตากลม", 0.01), (1, 2, "ลม", 0.9)]).unwrap();
    assert_eq!(thai::phrase::parse_lattice(&heard).unwrap(), ["eye", "wind"]);
    assert_eq!(thai::phrase::parse_lattice_all(&heard).count(), 3);
}

#[test]
fn only_the_classes_that_are_named_join_the_next_word() {
    assert_eq!(german::phrase::parse("die arbeitshaustür"), Ok((vec![1, 0], 2)));
    assert_eq!(german::phrase::generate(&(vec![0], 1)).unwrap(), "die hausarbeit");
    let compact = Options::new().compact();
    assert_eq!(german::phrase::generate_with(&(vec![0], 1), &compact).unwrap(), "die hausarbeit");
    assert_eq!(german::phrase::parse("diehaustür").unwrap_err().found(), Some("diehaustür"));
}

#[test]
fn a_deterministic_grammar_takes_the_best_path_that_has_a_meaning() {
    let heard = Lattice::new([
        (10, 20, "sit", 0.9),
        (10, 20, "set", 0.5),
        (20, 25, "", 0.5),
        (25, 30, "timer", 1.0),
        (10, 30, "reset", 0.2),
        (30, 40, "300", 0.6),
        (30, 40, "30", 0.3),
        (40, 50, "", 0.5),
    ])
    .unwrap();
    assert_eq!(timers::command::parse_lattice(&heard), Ok((true, 30)));
    let ranked: Vec<_> = timers::command::parse_lattice_ranked(&heard).flatten().collect();
    assert_eq!(
        ranked.iter().map(|own| *own.value()).collect::<Vec<_>>(),
        [(true, 30), (false, 30)]
    );
    assert!((ranked[0].probability().ln() - (0.25 * 0.3 * 0.5_f64).ln()).abs() < 1e-9);
    let forest = timers::command::lattice_forest(&heard).unwrap();
    let best = forest.best_tree().unwrap().into_value();
    let points: Vec<_> = best.nodes().map(|node| heard.points(node.span())).collect();
    assert_eq!(points, [(10, 40), (10, 20), (25, 40), (25, 30), (30, 40)]);
}

#[test]
fn paths_that_are_equally_good_are_ambiguous() {
    let heard: Lattice = "0 1 reset\n1 2 15\n1 2 50".parse().unwrap();
    let error = timers::command::parse_lattice(&heard).unwrap_err();
    assert!(matches!(error.kind(), ParseErrorKind::Ambiguous { .. }), "{error}");
}
