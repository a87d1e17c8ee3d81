//! Trees and forests as pictures.

use crate::command::{Folder, run};
use serde_json::Value;

const ODD_WORDS: &str = "<b> \" &amp; \\N \u{1}\u{1b}[m </svg> 東京";

/// The names of the elements in some markup, and its texts as a reader would show them.
pub fn elements_and_texts(markup: &str) -> (Vec<&str>, Vec<String>) {
    assert!(!markup.contains(|character: char| character.is_control() && character != '\n'));
    let (mut names, mut texts) = (Vec::new(), Vec::new());
    for (tag, text) in markup.split('<').skip(1).map(|piece| piece.split_once('>').unwrap()) {
        names.push(tag.trim_start_matches('/').split([' ', '/']).next().unwrap());
        let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&amp;", "&")];
        texts.push(
            entities.iter().fold(text.trim().into(), |text: String, it| text.replace(it.0, it.1)),
        );
    }
    names.sort_unstable();
    names.dedup();
    (names, texts)
}

/// The words at each end of each link of a picture: that over the gap, and those over the filler.
fn links(svg: &str) -> Vec<String> {
    let number = |text: &str| {
        text.split(|c: char| !c.is_ascii_digit()).next().unwrap().parse::<usize>().unwrap()
    };
    let after = |line: &str, mark| number(line.split_once(mark).unwrap().1);
    let words: Vec<_> = svg.lines().filter(|line| line.contains("xml:space")).collect();
    let link = |line: &str| {
        let under = words
            .iter()
            .filter(|word| (after(line, "\"M")..after(line, "H")).contains(&after(word, "x=\"")));
        under.map(|word| elements_and_texts(word).1.remove(0)).collect::<Vec<_>>().join(" ")
    };
    svg.lines().filter(|line| line.contains("\"filler\"")).map(link).collect()
}

#[test]
fn the_picture_in_the_docs_is_fresh() {
    let svg = run(&["parse", "--svg", "questions.gram", "who do these dogs see"]).clean();
    let renew = "ambigram parse --svg cli/tests/cli/grammars/questions.gram 'who do these dogs see' > docs/tree.svg";
    assert!(svg.lines().eq(include_str!("../../../docs/tree.svg").lines()), "run: {renew}");
    assert!(elements_and_texts(&svg).1.contains(&"num: Pl".into()));
    assert_eq!(svg.matches("class=\"head\"").count(), 3);
}

#[test]
fn each_gap_is_linked_to_its_filler() {
    let folder = Folder::new();
    let slash = folder.file("g.fcfg", "S -> 'so' NP S/NP\nS/?x -> NP VP/?x\nVP/?x -> 'like' NP/?x\nNP/NP ->\nNP -> 'cats' | 'you'");
    for (grammar, text, fillers) in [
        ("questions.gram", "who do these dogs see", &["who"][..]),
        ("calls.gram", "3 boys, Ann calls", &["3 boys"]),
        (&slash, "so cats you like", &["cats"]),
        ("../../../../examples/grammars/dutch.gram", "de mannen slapen", &["de mannen", "slapen"]),
        (
            "../../../../examples/english/grammar.rs",
            "What city does the pilot that United serves serve",
            &["pilot", "city"],
        ),
    ] {
        let (mut found, mut wanted) =
            (links(&run(&["parse", "--svg", grammar, text]).clean()), fillers.to_vec());
        found.sort();
        wanted.sort_unstable();
        assert_eq!(found, wanted, "{text}");
    }
}

#[test]
fn one_picture_has_every_tree_up_to_the_limit() {
    let call = ["parse", "--svg", "park.cfg", "I saw a man in the park"];
    let svg = run(&call).clean();
    assert_eq!((svg.matches("<svg").count(), svg.matches(">saw<").count()), (1, 2));
    let svg = run(&[&call[..], &["--limit=1", "-q"]].concat()).saying(0, "drew only 1 of 2 trees");
    assert_eq!(svg.matches(">saw<").count(), 1);
    assert_eq!(run(&["parse", "--svg", "park.cfg", "I saw"]).saying(1, "expected"), "");
}

#[test]
fn the_best_tree_can_be_drawn() {
    let folder = Folder::new();
    let rules = "S -> Rare [0.1] | Usual [0.9]\nRare -> 'a' [1]\nUsual -> 'a' [1]";
    let grammar = folder.file("g.pcfg", rules);
    let svg = run(&["parse", "--svg", "--best", &grammar, "a"]).clean();
    assert!(svg.contains(">Usual<") && !svg.contains(">Rare<"));
    for other in ["--dot", "--count", "--repair"] {
        run(&["parse", "--svg", other, &grammar, "a"]).saying(2, "cannot be used with");
    }
}

#[test]
fn words_stay_text_in_svg_dot_and_json() {
    let svg = run(&["parse", "--svg", "markup.gram", ODD_WORDS]).clean();
    let (elements, texts) = elements_and_texts(&svg);
    assert_eq!(elements, ["path", "rect", "svg", "text", "title"]);
    for word in ["<b>", "\"", "&amp;", "\\N", "\\u{1}\\u{1b}[m", "</svg>", "東京"] {
        assert!(texts.contains(&word.into()), "{word}");
    }
    let dot = run(&["parse", "--dot", "markup.gram", ODD_WORDS]).clean();
    for label in ["<b>", r#"\""#, "&amp;amp;", r"\\N", r"\\u{1}\\u{1b}[m", "東京"] {
        assert!(dot.contains(&format!("[label=\"{label}\", shape=plaintext]")), "{label}");
    }
    for (format, picture) in [("svg", svg), ("dot", dot)] {
        let line =
            run(&["parse", "--json", &format!("--{format}"), "markup.gram", ODD_WORDS]).clean();
        let answer: Value = line.parse().unwrap();
        assert_eq!(
            (answer["input"].as_str(), answer[format].as_str()),
            (Some(ODD_WORDS), Some(picture.trim_end()))
        );
    }
}

#[test]
fn the_forest_shares_phrases_and_may_have_cycles() {
    let dot = run(&["parse", "--dot", "park.cfg", "I saw a man in the park"]).clean();
    assert_eq!((dot.matches("\"PP 12..23\"").count(), dot.matches("shape=point").count()), (1, 2));
    let folder = Folder::new();
    let dot = run(&["parse", "--dot", "-q", &folder.file("g.cfg", "S -> S | 'a'"), "a"]).clean();
    assert!(dot.contains("-> n0\n"), "{dot}");
}

#[test]
fn a_deep_tree_needs_no_stack() {
    let text = format!("{}1", "-".repeat(20_000));
    for format in ["--svg", "--dot"] {
        assert!(
            run(&["parse", format, "calc.gram", &text]).clean().matches("expr").count() > 20_000
        );
    }
}

#[test]
fn a_formula_in_a_tree_is_readable_even_without_a_normal_form() {
    let folder = Folder::new();
    let grammar =
        folder.file("g.fcfg", r"S[SEM=<(\P.P(P))(\P.P(P))>, F=<all x.(a(x) -> b(x))>] -> 'a'");
    let tree = run(&["parse", "--trees", &grammar, "a"]).clean();
    assert_eq!(tree, "(S[SEM=<[\\P.P[P]][\\P.P[P]]>,F=<all_x.[a[x]->b[x]]>] a)\n");
}

/// util-linux's `script` lends the command a terminal.
#[cfg(target_os = "linux")]
#[needs::program("script")]
#[test]
fn a_terminal_gets_box_characters() {
    let line =
        format!("'{}' parse --trees calls.gram 'Ann, 2 boys call'", env!("CARGO_BIN_EXE_ambigram"));
    let mut script = std::process::Command::new("script");
    script.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/grammars"));
    let shown = script.args(["-qec", &line, "/dev/null"]).env("TERM", "dumb").output().unwrap();
    let wanted = r#"sentence
├── np[num: Sg] #1 ── "Ann"
├── ","
┕━━ s/np
    ├── np[num: Pl]
    │   ├── "2"
    │   └── "boys"
    ┕━━ vp/np[num: Pl, subj: Boys(2)]
        ├── "call"
        └── np/np[num: Sg] ── ∅ #1
"#;
    assert_eq!(String::from_utf8(shown.stdout).unwrap().replace('\r', ""), wanted);
}
