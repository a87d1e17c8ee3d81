//! Grammars whose tables are packed.

use crate::synthetic::{Grammar, Meanings};
use crate::{compile, compile_as, messages};
use ambigram_compiler::{Compiled, Settings, grammar::Engine};
use ambigram_engines::forest::Count;
use ambigram_interpreter::Tables;
use ambigram_runtime::error::ParseError;
use ambigram_runtime::options::Options;
use ambigram_runtime::{lexer::Lexer, lr};
use fastrand::Rng;

fn compiled_for(engine: Engine, text: &str) -> Compiled {
    let settings = Settings { engine: Some(engine), ..Settings::default() };
    let compilation = compile_as("test.gram", text, &settings);
    assert_eq!(messages(&compilation), [""; 0]);
    compilation.compiled.unwrap()
}

fn by_lr(compiled: &Compiled, input: &str) -> Result<(), ParseError> {
    let tables = lr::Tables::read(compiled.lr_table().unwrap());
    lr::recognise(&Lexer::read(compiled.lexer_table()), &tables, 1, input)
}

/// The one tree of `input`.
fn tree(compiled: &Compiled, input: &str) -> Result<String, ParseError> {
    let tables = Tables::new(compiled);
    let forest = tables.parser().forest(0, input, &Options::new())?;
    assert_eq!(forest.count(), Count::Exact(1), "{input}");
    Ok(forest.trees().next().unwrap().to_string())
}

fn alternatives(count: usize, rule: impl Fn(usize) -> String) -> String {
    (0..count).map(rule).collect::<Vec<_>>().join(" | ")
}

#[test]
fn ten_thousand_rules_parse_by_lr_and_glr_as_by_the_chart() {
    let grammar = Grammar::of_commands(10_000, 1500, 1);
    let text = grammar.notation(Meanings::None);
    let [lr, glr, chart] =
        [Engine::Lr, Engine::Glr, Engine::Chart].map(|engine| compiled_for(engine, &text));
    assert_eq!((lr.engine(), glr.engine()), (Engine::Lr, Engine::Glr));
    assert!(lr.sizes().states.unwrap() > 18_000);
    // Dense tables would take 250 MB.
    assert!(lr.table_bytes() < 16 << 20, "{}", lr.table_bytes());

    let mut rng = Rng::with_seed(2);
    let mut refused = 0;
    for round in 0..400 {
        let sentence = grammar.sentence(&mut rng);
        let mut words: Vec<_> = sentence.split(' ').collect();
        let is_damaged = round % 4 == 0;
        if is_damaged {
            words.remove(rng.usize(..words.len()));
        }
        let input = words.join(" ");
        let wanted = tree(&chart, &input);
        assert!(wanted.is_ok() || is_damaged, "{input}");
        refused += usize::from(wanted.is_err());
        assert_eq!(tree(&glr, &input), wanted, "{input}");
        assert_eq!(by_lr(&lr, &input), wanted.map(drop), "{input}");
    }
    assert!(refused > 50, "{refused}");
}

#[test]
fn conflicts_in_a_packed_table_give_every_reading() {
    let commands = alternatives(600, |index| format!(r#""k{index}" e "," e ";""#));
    let text = format!(r#"pub s = {commands}; e = e "+" e | a | b; a = "1" | "2"; b = "2";"#);
    let compiled = compiled_for(Engine::Glr, &text);
    let tables = Tables::new(&compiled);
    let count = |input| tables.parser().forest(0, input, &Options::new()).unwrap().count();
    assert_eq!(count("k599 1 + 1 + 1 + 1, 1;"), Count::Exact(5));
    assert_eq!(count("k0 1 + 2 + 1, 2;"), Count::Exact(8));
}

#[test]
fn thousands_of_literals_and_of_like_rules_fit_lr() {
    let words = alternatives(3000, |index| format!("\"w{index}\""));
    let list = compile(&format!("pub s = w*; w = {words};")).compiled.unwrap();
    assert_eq!(by_lr(&list, "w0 w2999 w17"), Ok(()));
    assert_eq!(by_lr(&list, "w0 w3000").unwrap_err().expected().len(), 3001);

    let commands = alternatives(1300, |index| format!(r#""k{index}" e "," e ";""#));
    let commands =
        compile(&format!(r#"pub s = {commands}; e = "1" | e "+" "1";"#)).compiled.unwrap();
    assert_eq!(by_lr(&commands, "k1299 1 + 1, 1;"), Ok(()));
    let error = by_lr(&commands, "k7 1;").unwrap_err();
    assert_eq!(error.to_string(), "1:5: expected `+` or `,`, found `;`");
}

#[test]
fn states_past_fifteen_bits_are_told_apart() {
    let rules = alternatives(2, |index| format!("\"w{index}\" ").repeat(20_000));
    let compiled = compile(&format!("pub s = {rules};")).compiled.unwrap();
    let input = "w1 ".repeat(20_000);
    assert_eq!(by_lr(&compiled, &input), Ok(()));
    assert!(tree(&compiled, &input).is_ok());
    assert_eq!(by_lr(&compiled, &input[3..]).unwrap_err().expected().len(), 1);
}

#[test]
fn states_of_a_large_grammar_are_split_where_lalr_would_clash() {
    let text = Grammar::of_commands(1500, 300, 3).notation(Meanings::None);
    let clash =
        r#"c1 = "@" m "," c5 | "@" n "." c5 | "?" n "," c5 | "?" m "." c5; m = "$"; n = "$";"#;
    let compiled = compiled_for(Engine::Lr, &format!("{text}{clash}"));
    assert_eq!(by_lr(&compiled, "@ $ , 1; ? $ , x + 1"), Ok(()));
    assert!(tree(&compiled, "? $ , 1").unwrap().contains("(n $)"));
}
