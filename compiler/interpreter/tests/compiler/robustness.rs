//! No grammar makes the compiler panic or run on.

use crate::{compile, messages};
use fastrand::Rng;

const SOUND: &str = r#"
    pub mod m ; use super :: E ; skip "\\s+" ; token n : u8 = "[0-9]+" with conv ; token w : & str = "[a-z]+" ;
    left "+" ; right neg ;
    pub e : E = a : e op : ( "+" <=> O :: A | "*" <=> O :: M ) b : t <=> E :: B ( a , op , b ) | t ;
    t = #[prec(neg)] "-" ~ a : t <=> E :: N { a } | "(" ^ e ")" | "[" x : ( w "=" e ) ** ( ~ "," ) "]" ( "!" y : n ) ? <=> E :: L ( [ .. x ] , y )
      | "?" f : "f" ? l : w + =>? { go ( f , l ) } ;
"#;

const SOUND_WITH_PARAMETERS: &str = r#"
    mod m ; use super :: E ; token n : u8 = "[0-9]+" ; layout ~ "," %break , n %line ; left "+" ;
    pub e : E = a : e %break o : op < "+" > b : e <=> E :: B ( a , o , b ) | wrap < e > | #[cfg(x)] "?"
      | "[" x : list < ( n "=" e ) , "," > "]" y : list < n , ( %blank ";" ) > "!" <=> E :: L ( x , y ) ;
    #[inline] op < x > = x <=> O :: A ; #[inline] wrap < x > : x = %group { "(" %indent { ^ x } ")" } ;
    list < x , y > : Vec < x > = ^ x ** y ;
"#;

#[test]
fn damaged_grammars_give_errors_or_code_and_never_a_panic() {
    damage(SOUND, 2500);
}

#[test]
fn damaged_marks_and_parameters_never_give_a_panic() {
    damage(SOUND_WITH_PARAMETERS, 300);
}

fn damage(grammar: &str, rounds: usize) {
    assert_eq!(messages(&compile(grammar)), [""; 0]);
    let words: Vec<_> = grammar.split_whitespace().collect();
    let loose: Vec<_> =
        words.iter().filter(|word| !["(", ")", "[", "]", "{", "}"].contains(word)).collect();
    let (mut rng, mut sound) = (Rng::with_seed(9), 0);
    for _ in 0..rounds {
        let mut damaged = words.clone();
        for _ in 0..rng.u32(1..4) {
            let at = rng.usize(..damaged.len());
            damaged.splice(
                at..at + rng.usize(..2),
                rng.bool().then(|| *loose[rng.usize(..loose.len())]),
            );
        }
        let text = damaged.join(" ");
        let outcome = std::panic::catch_unwind(|| {
            let compilation = compile(&text);
            assert_eq!(
                compilation.compiled.is_none(),
                compilation.context.diagnostics.error_count() > 0
            );
            assert!(
                !compilation.to_rust(&"::ambigram".parse().unwrap()).is_empty()
                    || compilation.checked.module.is_none()
            );
            compilation.compiled.is_some()
        });
        sound += usize::from(outcome.unwrap_or_else(|_| panic!("{text}")));
    }
    assert!(sound > rounds / 25, "{sound}");
}

#[test]
fn limits_end_in_errors() {
    let deep = format!("pub s = {}\"x\"{};", "(".repeat(10_000), ")".repeat(10_000));
    assert_eq!(
        messages(&compile(&deep)),
        ["test.gram:1:73: brackets are nested more than 64 deep"]
    );
    let exploding = messages(&compile(r#"token t = "[ab]*a[ab]{20}"; pub s = t;"#));
    assert!(
        exploding.len() == 1 && exploding[0].contains("more than 4096 states"),
        "{exploding:?}"
    );
}

#[test]
fn many_optional_parts_do_not_multiply_the_rules() {
    let parts: String = (0..40).map(|index| format!(" \"w{index}\"?")).collect();
    assert!(compile(&format!("pub s ={parts};")).compiled.unwrap().grammar.rules.len() < 200);
}
