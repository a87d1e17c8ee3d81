//! `ambigram train`, and the files that it writes.

use crate::command::{Folder, Outcome, command, feed, run};
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

/// A grammar in a folder of its own.
pub struct Training {
    pub folder: Folder,
    pub grammar: String,
    pub weights: String,
}

impl Training {
    pub fn new(name: &str, rules: &str) -> Self {
        let folder = Folder::new();
        let grammar = folder.file(name, rules);
        let weights = Path::new(&grammar).with_extension("weights").to_str().unwrap().into();
        Self { folder, grammar, weights }
    }

    pub fn train(&self, options: &[&str], corpus: &str) -> Outcome {
        feed(&[&["train", &self.grammar], options].concat(), corpus)
    }

    /// Trains with no smoothing, and gives the weights.
    fn counted(&self, options: &[&str], corpus: &str) -> BTreeMap<String, f64> {
        self.train(&[&["--smoothing", "0", "--quiet"], options].concat(), corpus).clean();
        self.read()
    }

    pub fn read(&self) -> BTreeMap<String, f64> {
        let text = fs::read_to_string(&self.weights).unwrap();
        let lines = text.lines().take_while(|line| !line.starts_with("moves"));
        let pairs = lines.filter_map(|line| line.split_once('\t'));
        pairs.map(|(weight, key)| (key.into(), weight.parse().unwrap())).collect()
    }

    pub fn parse(&self, options: &[&str], input: &str) -> Outcome {
        feed(
            &[&["parse", &self.grammar, "--weights", &self.weights, "-q"], options].concat(),
            input,
        )
    }
}

#[track_caller]
fn assert_weights(found: &BTreeMap<String, f64>, expected: &[(&str, f64)]) {
    for (key, weight) in expected {
        assert!(found.get(*key).is_some_and(|it| (it - weight).abs() < 1e-6), "{key}: {found:?}");
    }
}

const PETS: &str = "S -> NP VP\nNP -> 'cats' | 'dogs' | 'fish'\nVP -> 'fish' | 'chase' NP |";
const TREES: &str = "# As NLTK and the Penn Treebank write them.
(S (NP cats) (VP chase (NP dogs)))
( (S
    (NP cats)
    (VP fish)) )
(S (NP cats) (VP )) (S (NP dogs) (VP fish))";

#[test]
fn trees_give_relative_frequencies() {
    let pets = Training::new("pets.cfg", PETS);
    let expected = [("NP = \"cats\"", 0.6), ("NP = \"fish\"", 0.0), ("VP = ()", 0.25)];
    assert_weights(&pets.counted(&[], TREES), &expected);
    assert_eq!(pets.parse(&["--best"], "dogs fish").clean(), "0.2\t(S (NP dogs) (VP fish))\n");
    pets.train(&["--smoothing", "1"], TREES).saying(0, "from 4 trees");
    assert_weights(&pets.read(), &[("NP = \"cats\"", 0.5), ("NP = \"fish\"", 0.125)]);
}

#[test]
fn groups_and_repetitions_are_trained_through_precedence() {
    let rules = r#"token n: u8 = r"[0-9]"; left "+" "-";
        pub e = e ("+" | "-") e | "!"? n | "(" e ** "," ")";"#;
    let (calc, sentences) =
        (Training::new("calc.gram", rules), "( 1 , 2 , ! 3 )\n( )\n1 - 2 - 3 + 4\n");
    let expected = [
        (r#"e = e ("+" | "-") e"#, 3.0 / 12.0),
        (r#"("+" | "-") = "-""#, 2.0 / 3.0),
        (r#""!"? = "!""#, 1.0 / 7.0),
        (r#"e = "(" e ** "," ")""#, 2.0 / 12.0),
        (r#"e ** "," = ()"#, 0.5),
        (r#"e ++ "," = e ++ "," "," e"#, 2.0 / 3.0),
    ];
    assert_weights(&calc.counted(&[], sentences), &expected);
    let trees = feed(&["parse", &calc.grammar, "--trees"], sentences).clean();
    assert_weights(&calc.counted(&[], &trees), &expected);
    assert_eq!(calc.parse(&["--probability"], "( ! 1 )").clean(), "0.00231481481481\n");
}

#[test]
fn features_and_gaps_tell_rules_with_the_same_words_apart() {
    let rules = r#"gap np; pub top = s | np "," s/(np[]);
        s = np[num: n] v[num: n] np;
        np[num: Sg] = "sheep" | "(a) b";  np[num: Pl] = "sheep";
        v[num: Sg] = "sees";  v[num: Pl] = "see";"#;
    let sheep = Training::new("sheep.gram", rules);
    let sentences = "sheep see (a) b\nsheep see (a) b\n(a) b , sheep sees\n";
    let trees = feed(&["parse", &sheep.grammar, "--trees", "--limit=1", "-q"], sentences).output;
    let expected = [
        (r#"np = "sheep" with [num: Pl] = []"#, 2.0 / 6.0),
        (r#"np = "sheep" with [num: Sg] = []"#, 1.0 / 6.0),
        (r#"np = "(a)\u{20}b""#, 0.5),
    ];
    assert_weights(&sheep.counted(&[], &trees), &expected);
    sheep.counted(&["--lr"], &trees);
    assert!(!sheep.parse(&["--best"], sentences).clean().contains("0\t"));
    let wrong = "(top (s (np \\(a\\)\\u{20}b) (v see) (np sheep)))";
    sheep.train(&[], wrong).saying(1, "features or gaps do not agree");
}

#[test]
fn labels_may_have_features_as_nltk_writes_them() {
    let rules = r"S[SEM=<?np(?vp)>] -> NP[NUM=?n, SEM=?np] VP[NUM=?n, SEM=?vp]
        NP[NUM=pl, SEM=<\P.all x.(dog(x) -> P(x))>] -> 'dogs'
        VP[NUM=pl, SEM=<\x.bark(x)>] -> 'bark' | 'run'";
    let dogs = Training::new("dogs.fcfg", rules);
    let ours = run(&["parse", &dogs.grammar, "--trees", "dogs bark"]).clean();
    let theirs =
        "(S[SEM=<all x.(dog(x) -> bark(x))>]\n (NP[NUM='pl', X=[Y=']']] dogs) (VP[] bark))";
    assert_eq!(dogs.counted(&[], &ours), dogs.counted(&[], theirs));
}

#[test]
fn what_the_grammar_lacks_is_skipped_and_shown() {
    let pets = Training::new("pets.cfg", PETS);
    let corpus = pets.folder.file(
        "pets.mrg",
        "(S (NP cats) (VP fish))\n(S (NP cats)\n  (VP fish (NP dogs)))\n(S (NP mice) (VP ))\n(S (X a))\n(NP cats)",
    );
    let outcome = pets.train(&[&corpus], "");
    let words = [
        "no rule for `VP = \"fish\" NP`",
        "pets.mrg:3:4",
        "no word `mice`",
        "pets.mrg:4:8",
        "no category `X`",
        "this is not `S`",
        "from 1 of 5 trees",
    ];
    words
        .iter()
        .for_each(|words| assert!(outcome.messages.contains(words), "{}", outcome.messages));
    let sentences = format!("cats fish\n\n{}", "cats cats\n".repeat(12));
    let outcome = pets.train(&[], &sentences);
    assert!(outcome.messages.contains("<stdin>:3:6") && !outcome.messages.contains("<stdin>:14"));
    outcome.saying(0, "skipped 2 more");
    pets.train(&["--all-warnings"], &sentences).saying(0, "<stdin>:14:6");
    pets.train(&["--quiet"], &sentences).saying(0, "from 1 of 13 sentences");
}

#[test]
fn a_damaged_corpus_leaves_the_old_weights() {
    let pets = Training::new("pets.cfg", PETS);
    let before = pets.counted(&[], TREES);
    for (corpus, words) in [
        ("(S (NP cats) (VP fish)\n(S (NP cats) (VP fish))", "never closed\n --> <stdin>:1:1"),
        ("(S (NP cats) (VP fish)))", "closes nothing\n --> <stdin>:1:24"),
        ("(S (NP cats) (VP fish)) fish", "expected `(`"),
        ("(S () (VP fish))", "no label\n --> <stdin>:1:4"),
        ("(S[A=1 (NP cats))", "is not closed"),
        ("mice", "nothing of this grammar"),
        (" \n", "is empty"),
    ] {
        pets.train(&[], corpus).saying(1, words);
    }
    assert_eq!(pets.read(), before);
    assert_eq!(fs::read_dir(Path::new(&pets.grammar).parent().unwrap()).unwrap().count(), 2);
}

#[test]
fn deep_trees_do_not_recurse() {
    let deep = Training::new("deep.cfg", "S -> 'a' S | 'a'");
    let tree = "(S a ".repeat(20_000) + &")".repeat(20_000);
    assert_weights(&deep.counted(&["--lr"], &tree), &[("S = \"a\"", 1.0 / 20_000.0)]);
}

#[test]
fn no_input_is_ever_overwritten() {
    let pets = Training::new("pets.cfg", PETS);
    let (corpus, other) = (pets.folder.file("a.mrg", TREES), pets.folder.file("notes", "mine"));
    pets.counted(&[], TREES);
    pets.train(&[&corpus, "-o", &corpus], "").saying(2, "it is an input");
    pets.train(&[&corpus, "-o", &pets.grammar], "").saying(2, "it is an input");
    pets.train(&[&corpus, "--weights", &pets.weights], "").saying(2, "it is an input");
    pets.train(&[&corpus, "-o", &other], "").saying(2, "it is not a weights file");
    pets.train(&[&corpus, "-o", &format!("{other}/a.weights")], "").saying(2, "cannot write");
    let texts = [&corpus, &pets.grammar, &other].map(|file| fs::read_to_string(file).unwrap());
    assert_eq!(texts, [TREES, PETS, "mine"]);
}

#[test]
fn an_interrupted_run_leaves_no_file_and_an_unread_one_goes_on() {
    use std::io::{BufRead, BufReader};
    let slow = Training::new("slow.cfg", "S -> S S | S T | T S | 'a'\nT -> S S | T T | 'a'");
    let (long, short) =
        (slow.folder.file("long", &"a ".repeat(40)), slow.folder.file("short", "a a"));
    let mut child = command(&["train", &slow.grammar, &long]).spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(fs::read_dir(Path::new(&long).parent().unwrap()).unwrap().count(), 3);
    let mut child = command(&["train", &slow.grammar, &short]).spawn().unwrap();
    drop(child.stdout.take());
    assert!(child.wait_with_output().unwrap().status.success() && !slow.read().is_empty());
}

#[test]
fn a_grammar_that_includes_its_weights_can_be_trained_again() {
    let rules = r#"include "own.weights"; pub s = "a" | "b""#;
    let own = Training::new("own.gram", &format!("{rules};"));
    own.counted(&[], "a\na\na\nb");
    assert_eq!(run(&["parse", &own.grammar, "--probability", "b"]).clean(), "0.25\n");
    own.folder.file("own.gram", &format!("{rules} | \"c\";"));
    run(&["check", &own.grammar]).saying(2, "no weight for `s = \"c\"`");
    own.counted(&[], "a\nc");
    assert_eq!(run(&["parse", &own.grammar, "--probability", "c"]).clean(), "0.5\n");
}

#[test]
fn free_order_inlined_rules_and_unspaced_text_are_trained_from_either() {
    let free = r#"order "a" < "b"; pub s = #[free] "a"? "b"? "c";"#;
    let inline = r#"pub s = x "b"? "c" | "b" "c"; #[inline] x = "a" | "d";"#;
    let unspaced = r#"unspaced; pub s = "a"? "b"? "c" | "ab" "c";"#;
    let cases = [
        (free, "c b\na c\na c b\nb c\n", "c\nc b\n", "0.125\n0.375\n"),
        (&format!("feature unused: A | B; {free}"), "c b\na c\na c b\nb c\n", "c\n", "0.125\n"),
        (inline, "a c\na b c\nd c\nd c\n", "a b c\n", "0.125\n"),
        (unspaced, "bc\nac\nc\nc\n", "abc\n", "0.0625\n"),
    ];
    for (rules, sentences, input, expected) in cases {
        let training = Training::new("a.gram", rules);
        let trees = feed(&["parse", &training.grammar, "--trees", "-q"], sentences).clean();
        for corpus in [sentences, &trees] {
            training.counted(&[], corpus);
            assert_eq!(training.parse(&["--probability"], input).clean(), expected, "{rules}");
        }
        training.train(&["--lr"], &trees).saying(2, "probabilistic LR cannot rank");
    }
}
