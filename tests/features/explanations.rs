//! Why a text was refused.

use ambigram::{Clash, Options, ParseErrorKind};
use ambigram_interpreter::{Interpreter, Limits};
use fastrand::Rng;

ambigram::grammar! {
    mod english;

    feature num: Sg | Pl;
    feature case: Nom | Acc | Gen;
    gap np;

    pub s = clause | np[agr: a] "," clause/(np[agr: a, case: Acc]) | "only" np[agr: a] "," rest/(np[agr: a]);
    clause = np[agr: a, case: Nom] vp[agr: a];
    rest = "they" "lift" np[agr: {num: Sg}];
    vp[agr: {num: n}] = verb[num: n] np[case: Acc] | verb[num: n] "well";
    np[agr: {num: n}] = det[num: n] adjective[num: n]* noun[num: n];
    np[agr: {num: Sg}, case: Acc | Gen] = "her";

    det[num: Sg] = "this";
    det[num: Pl] = "these";
    adjective[num: Sg] = "single";
    noun[num: Sg] = "dog";
    noun[num: Pl] = "dogs";
    verb[num: Sg] = "sees";
    verb[num: Pl] = "see";
}

fn clashes(text: &str) -> Vec<String> {
    english::s::explain(text).unwrap_err().clashes().iter().map(Clash::to_string).collect()
}

#[test]
fn a_clash_has_its_rule_feature_values_and_phrases() {
    assert_eq!(english::s::explain("this dog sees her"), Ok(()));
    let why = english::s::explain("these dogs sees her").unwrap_err();
    assert_eq!(why.error(), &english::s::parse("these dogs sees her").unwrap_err());
    let [clash] = why.clashes() else { panic!("{why}") };
    assert_eq!((clash.rule(), clash.feature()), (Some("clause = np vp"), "agr.num"));
    let sides =
        clash.sides().each_ref().map(|side| (side.value().to_string(), side.span(), side.text()));
    assert_eq!(
        sides,
        [
            ("Pl".into(), Some(0..10), Some("these dogs")),
            ("Sg".into(), Some(11..19), Some("sees her"))
        ]
    );
    assert!(
        why.to_string().starts_with("in `clause = np vp`, `agr.num` is `Pl` in `these dogs` but")
    );
}

#[test]
fn a_value_may_be_the_rules_own_or_a_choice() {
    assert_eq!(
        clashes("her sees well"),
        ["`case` is `Acc|Gen` in `her`, but the rule needs `Nom`"]
    );
}

#[test]
fn several_clashes_are_all_named() {
    assert_eq!(
        clashes("these dog see this dogs"),
        [
            "`num` is `Pl` in `these` but `Sg` in `dog`",
            "`num` is `Sg` in `this` but `Pl` in `dogs`"
        ]
    );
}

#[test]
fn gaps_and_repetitions_go_by_the_names_that_were_written() {
    for (text, rule, clash) in [
        (
            "these single dogs see well",
            "np = det adjective* noun",
            "`num` is `Pl` in `these` but `Sg` in `single`",
        ),
        (
            "her , these dogs sees",
            "clause = np vp",
            "`agr.num` is `Pl` in `these dogs` but `Sg` in `sees`",
        ),
        (
            "only these dogs , they lift",
            r#"s = "only" np "," rest"#,
            "`agr.num` is `Pl` in `these dogs` but `Sg` in `they lift`",
        ),
    ] {
        let why = english::s::explain(text).unwrap_err();
        assert_eq!((why.clashes()[0].rule(), clashes(text)), (Some(rule), vec![clash.into()]));
    }
}

#[test]
fn a_clash_is_found_in_a_text_that_is_also_unfinished() {
    assert_eq!(clashes("these dog"), ["`num` is `Pl` in `these` but `Sg` in `dog`"]);
}

#[test]
fn other_faults_have_only_the_furthest_point() {
    for text in ["", "this dog", "dog this", "this cat sees well"] {
        assert_eq!(clashes(text), [""; 0], "{text}");
    }
}

#[test]
fn the_search_keeps_within_the_limit_on_work() {
    let within =
        |steps| english::s::explain_with("these dog see well", &Options::new().work_limit(steps));
    let why = within(40).unwrap_err();
    assert_eq!((why.error().kind(), why.clashes()), (&ParseErrorKind::UnexpectedToken, &[][..]));
    assert_eq!(within(4000).unwrap_err().clashes().len(), 1);
}

/// Three words with a few entries each, of which every choice is tried.
#[test]
fn the_clashes_are_those_of_a_best_choice_of_entries() {
    const VALUES: [&str; 4] = ["_", "A", "B", "C"];
    let (mut rng, mut explained) = (Rng::with_seed(1), 0);
    for _ in 0..150 {
        let entries: [Vec<[&str; 2]>; 3] = [(); 3].map(|()| {
            (0..rng.usize(1..3)).map(|_| [(); 2].map(|()| VALUES[rng.usize(..4)])).collect()
        });
        let mut source = String::from("pub s = a[f: x, g: y] inner[f: x, g: y];\n");
        source += "inner[f: x, g: y] = b[f: x, g: z] c[f: z, g: y];\n";
        for (name, entries) in ["a", "b", "c"].iter().zip(&entries) {
            entries
                .iter()
                .for_each(|[f, g]| source += &format!("{name}[f: {f}, g: {g}] = \"{name}\";\n"));
        }
        let mut choices = Vec::new();
        for a in &entries[0] {
            for (b, c) in entries[1].iter().flat_map(|b| entries[2].iter().map(move |c| (b, c))) {
                let pairs = [("f", b[1], c[0]), ("f", a[0], b[0]), ("g", a[1], c[1])];
                let clashing = pairs.iter().filter(|(_, x, y)| x != y && *x != "_" && *y != "_");
                choices.push(
                    clashing.map(|(name, x, y)| format!("{name} {x} {y}")).collect::<Vec<_>>(),
                );
            }
        }
        let compilation = crate::compile(&source);
        let interpreter = Interpreter::new(&compilation, Limits::default()).unwrap();
        let found =
            interpreter.parse("a b c").err().map(|error| interpreter.clashes("a b c", &error));
        let show = |(clash, _): (Clash, _)| {
            let [first, second] = clash.sides();
            format!("{} {} {}", clash.feature(), first.value(), second.value())
        };
        let found: Vec<_> = found.into_iter().flatten().map(show).collect();
        assert_eq!(Some(found.len()), choices.iter().map(Vec::len).min(), "{source}");
        assert!(choices.contains(&found), "{source}{found:?}");
        explained += usize::from(found.len() > 1);
    }
    assert!(explained > 5);
}
