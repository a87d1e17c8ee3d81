//! `parse --repair` and `parse --fragments`.

use crate::command::{feed, run};
use serde_json::{Value, json};

#[test]
fn a_repair_is_the_number_of_edits_and_the_sentence() {
    let lines = "I saw a man\nI swa  a man\nsaw man\n? ? ? ?\nI saw\n";
    let output = feed(&["parse", "--repair", "park.cfg"], lines).saying(1, "within 3 edits");
    assert_eq!(output, "0\tI saw a man\n1\tI saw  a man\n2\tI saw a man\nerror\n1\tI saw I\n");
}

#[test]
fn the_most_edits_can_be_set() {
    let call = |most| run(&["parse", "--repair", "--max-edits", most, "park.cfg", "? ? ? ?"]);
    assert!(call("4").clean().starts_with("4\t"));
    call("1").saying(1, "no sentence is within 1 edit of the input");
    run(&["parse", "--max-edits", "1", "park.cfg", "I"]).saying(2, "--repair");
}

#[test]
fn json_has_each_edit_and_the_meaning() {
    let output = run(&["parse", "--repair", "--json", "calc.gram", "(1 + 2"]).clean();
    let answer: Value = serde_json::from_str(&output).unwrap();
    let edit =
        json!({"kind": "insert", "span": [6, 6], "found": null, "word": ")", "placeholder": null});
    assert_eq!((&answer["text"], &answer["edits"]), (&json!("(1 + 2)"), &json!([edit])));
    assert_eq!(answer["meaning"], "Add(Number(1), Number(2))");
}

#[test]
fn the_cover_has_meanings_or_trees_and_the_words_left_over() {
    let output = run(&["parse", "--fragments", "calc.gram", "1 + 2 ) @ (3"]).clean();
    assert_eq!(
        output,
        "expr\t1 + 2\tAdd(Number(1), Number(2))\n?\t)\n?\t@\n?\t(\nexpr\t3\tNumber(3)\n"
    );
    let output = run(&["parse", "--fragments", "dogs.fcfg", "dogs sees Zoë"]).clean();
    assert_eq!(output, "NP\tdogs\t<dogs>\nVP\tsees Zoë\t<see(zoë)>\n");
    let output = run(&["parse", "--fragments=all", "park.cfg", "uh a man"]).clean();
    assert_eq!(output, "NP\ta man\t(NP (Det a) (N man))\nDet\ta\t(Det a)\nN\tman\t(N man)\n");
}

#[test]
fn json_has_the_spans_of_fragments() {
    let output =
        run(&["parse", "--fragments", "--json", "--trees", "dogs.fcfg", "oh dogs"]).clean();
    let answer: Value = serde_json::from_str(&output).unwrap();
    let tree = r#"(NP[SEM=<dogs>,NUM="pl"] dogs)"#;
    assert_eq!(
        answer["cover"],
        json!([{"category": "NP", "span": [3, 7], "text": "dogs", "tree": tree}])
    );
    assert_eq!(answer["left_over"], json!([{"span": [0, 2], "text": "oh"}]));
}
