//! `--json`.

use crate::command::{Folder, Outcome, feed, run};
use serde_json::{Value, json};

#[track_caller]
fn objects(outcome: &Outcome, status: i32) -> Vec<Value> {
    assert_eq!((outcome.status, outcome.messages.as_str()), (status, ""));
    outcome.output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn each_input_gets_one_object() {
    let found = objects(&feed(&["parse", "--json", "calc.gram"], "1\n1 \"\\\t"), 1);
    let error = json!({
        "message": found[1]["errors"][0]["message"], "file": "<stdin>", "line": 2, "column": 3,
        "span": [2, 3], "expected": ["*", "+", ""],
    });
    let wanted = [
        json!({ "line": 1, "input": "1", "count": "1", "meanings": ["Number(1)"], "ok": true }),
        json!({ "line": 2, "input": "1 \"\\\t", "errors": [error], "ok": false }),
    ];
    assert_eq!(found, wanted);
}

#[test]
fn counts_texts_and_cuts_are_members() {
    let counted = objects(&run(&["--json", "parse", "--count", "calc.gram", "1 +"]), 0);
    assert_eq!(counted, [json!({ "line": 1, "input": "1 +", "count": "0", "ok": true })]);
    let said = objects(&run(&["generate", "--json", "calc.gram", "Number(7)"]), 0);
    assert_eq!(said[0]["texts"], json!(["7"]));
    let call = ["parse", "--json", "--limit", "1", "park.cfg", "I saw a man in the park"];
    let cut = &objects(&run(&call), 0)[0];
    assert_eq!((&cut["count"], &cut["truncated"]), (&json!("2"), &json!(true)));
    assert_eq!(cut["trees"].as_array().unwrap().len(), 1);
}

#[test]
fn check_and_every_refusal_are_one_object() {
    let report = objects(&run(&["check", "--json", "park.cfg"]), 0);
    assert_eq!((&report[0]["rules"], &report[0]["ok"]), (&json!(14), &json!(true)));
    let folder = Folder::new();
    let bad = folder.file("bad.gram", "pub s = t;");
    for call in [["check", &bad], ["parse", &bad], ["parse", "missing.gram"], ["parse", "--what"]] {
        let [found] = &objects(&run(&[call[0], "--json", call[1]]), 2)[..] else { panic!() };
        assert!(found["ok"] == false && found["errors"][0]["message"].is_string());
    }
}
