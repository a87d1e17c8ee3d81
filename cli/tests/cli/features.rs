//! Grammars with features and gaps.

use crate::command::{Folder, feed, run};

#[test]
fn every_mode_of_prediction_gives_the_same() {
    let inputs = "Ann calls 3 boys\n3 boys, Ann calls\nAnn call 3 boys\n";
    for mode in ["bottom-up", "limited", "full"] {
        let call = ["parse", "--predict", mode, "calls.gram"];
        assert_eq!(feed(&call, inputs).saying(1, "<stdin>:3"), "Call(Ann, Boys(3))\n".repeat(2));
        assert_eq!(feed(&[&call[..], &["--count"]].concat(), inputs).clean(), "1\n1\n0\n");
    }
}

#[test]
fn trees_show_their_features() {
    let tree = run(&["parse", "--trees", "--start", "np", "calls.gram", "3 boys"]).clean();
    assert_eq!(tree, "(np[num=Pl] 3 boys)\n");
}

#[test]
fn generation_agrees_and_fills_gaps() {
    let meaning = "Call(Boys(3), Ann)";
    assert_eq!(run(&["generate", "calls.gram", meaning]).clean(), "3 boys call Ann\n");
    let texts = run(&["generate", "--all", "calls.gram", meaning]).clean();
    assert!(texts.lines().any(|text| text == "Ann, 3 boys call"), "{texts}");
    assert_eq!(
        feed(&["parse", "calls.gram"], &texts).clean().matches(meaning).count(),
        texts.lines().count()
    );
}

#[test]
fn what_cannot_be_done_is_said() {
    run(&["parse", "calls.gram", "300 boys call Ann"]).saying(1, "number too large");
    run(&["generate", "calls.gram", "Call(Ann, Girls)"]).saying(1, "`Girls`");
    run(&["generate", "--work-limit=1", "calls.gram", "Call(Ann, Ann)"]).saying(1, "budget");
    run(&["parse", "--engine", "glr", "calls.gram", "Ann"]).saying(2, "only the chart");
    run(&["parse", "--predict", "full", "park.cfg", "a"])
        .saying(2, "needs a grammar with features");
    assert!(run(&["check", "calls.gram"]).clean().contains("chart"));
}

#[test]
fn formulas_go_both_ways_unless_they_have_lambdas() {
    let meaning = run(&["parse", "dogs.fcfg", "Zoë sees dogs"]).clean();
    assert_eq!(meaning, "<see(dogs,zoë)>\n");
    let texts = feed(&["generate", "--all", "dogs.fcfg"], meaning).clean();
    assert_eq!(texts, "Zoë sees dogs\nZoë sees hounds\n");
    run(&["generate", "dogs.fcfg", "<see(cats,zoë)>"]).saying(1, "cannot say `<cats>`");

    let folder = Folder::new();
    let omega = folder.file("omega.fcfg", r"S[SEM=<(\P.P(P))(\P.P(P))>] -> 'a'");
    run(&["parse", &omega, "a"]).saying(1, "no normal form");
    run(&["generate", &omega, "<a>"]).saying(1, "beta reduction");
}

#[test]
fn a_parse_without_end_names_its_rules() {
    let folder = Folder::new();
    let grammar = folder.file("grow.fcfg", "S -> A\nA[F=[G=?x]] -> A[F=?x]\nA[F=a] -> 'a'");
    let outcome = run(&["parse", "--count", "--work-limit=10000", &grammar, "a"]);
    assert_eq!(outcome.saying(1, "`A = A`"), "error\n");
}
