//! Repairs of long inputs whose brackets are unbalanced.

use crate::compile;
use ambigram_interpreter::{Interpreter, Limits};
use fastrand::Rng;

const SUMS: &str = r#"
    token n = "[0-9]+";
    left "=="; left "+"; left "*";
    pub s = e ++ ";";
    e = e "==" e | e "+" e | e "*" e | "(" e ")" | "[" items "]" | "max" "(" e ")" | n;
    items = e | e "," items;"#;

/// The first `count` repairs, or the error, within so many steps.
fn repairs(grammar: &str, input: &str, count: usize, work: usize) -> Result<Vec<String>, String> {
    let compilation = compile(grammar);
    let limits = Limits { work: Some(work), ..Limits::default() };
    let interpreter = Interpreter::new(&compilation, limits).unwrap();
    let repairer = interpreter.repairer(None);
    let texts = repairer
        .repair_all(input)
        .take(count)
        .map(|own| own.map(|own| own.text().replace(' ', "")));
    texts.collect::<Result<_, _>>().map_err(|error| error.to_string())
}

#[test]
fn the_work_is_linear_in_the_terms() {
    const TERMS: usize = 3000;
    let sum = vec!["1"; TERMS].join("+");
    let list = vec!["1"; TERMS].join(",");
    for (input, repaired) in [
        (format!("({sum}"), format!("({sum})")),
        (format!("(({sum}"), format!("(({sum}))")),
        (format!("((({sum}"), format!("((({sum})))")),
        (format!("{sum}))"), sum.clone()),
        (format!("({sum};({sum};{sum}"), format!("({sum});({sum});{sum}")),
        (format!("([{list}"), format!("([{list}])")),
        (format!("({sum}]"), format!("({sum})")),
        (format!("mux({sum}"), format!("max({sum})")),
        (format!("({sum};1++1"), format!("({sum});1+1")),
    ] {
        // A chart of every edit takes several steps for each pair of terms.
        let found = repairs(SUMS, &input, 1, 1000 * TERMS);
        assert!(
            found == Ok(vec![repaired]),
            "{}…{}: {:?}",
            &input[..6],
            &input[input.len() - 6..],
            found.err()
        );
    }
    let error = repairs(SUMS, &format!("(((((((({sum}"), 1, 1000 * TERMS).unwrap_err();
    assert!(error.ends_with("no sentence is within 3 edits of the input"), "{error}");
}

fn expression(rng: &mut Rng, size: usize) -> Vec<&'static str> {
    if size <= 1 {
        return vec!["12"];
    }
    let left = rng.usize(1..size);
    let [first, second] = [left, size - left].map(|size| expression(rng, size));
    match rng.u8(..6) {
        0 => [&["("][..], &first, &["=="], &second, &[")"]].concat(),
        1 => [&["["][..], &first, &[","], &second, &["]"]].concat(),
        2 => [&["max", "("][..], &first, &[")", "*"], &second].concat(),
        _ => [&first[..], &["+"], &second].concat(),
    }
}

#[test]
fn the_repairs_are_those_of_a_chart_of_every_edit() {
    // No input is near this rule, but with it the grammar has no brackets.
    let decoy = r#"s = "@" "@" "@" "@" "@" "@" ")" "]";"#;
    let weighted = SUMS.replace(r#"| "(" e"#, r#"| #[weight(0.5)] "(" e"#);
    let mut rng = Rng::with_seed(1);
    for round in 0..60 {
        let grammar = if round % 4 == 0 { &weighted } else { SUMS };
        let mut words = expression(&mut rng, 16);
        words.insert(rng.usize(..=words.len()), rng.choice(["(", ")", "[", "]"]).unwrap());
        let place = rng.usize(..words.len());
        match rng.u8(..4) {
            0 => _ = words.remove(place),
            1 => words[place] = rng.choice(["(", "]", "+", "mux"]).unwrap(),
            _ => {}
        }
        let input = words.join(" ");
        let [found, wanted] = [grammar.into(), format!("{grammar}{decoy}")]
            .map(|grammar: String| repairs(&grammar, &input, usize::MAX, usize::MAX / 2).unwrap());
        assert_eq!(found[0], wanted[0], "{input}");
        // Repairs that cost the same come in no set order.
        let [found, wanted] = [found, wanted].map(std::collections::BTreeSet::from_iter);
        assert_eq!(found, wanted, "{input}");
    }
}
