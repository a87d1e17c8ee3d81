//! `parse --lattice`, unspaced grammars and free daughters.

use crate::command::{Folder, feed, run};

const SUMS: &str = "0 1 1 0.5\n0 1 7 0.25\n1 2 +\n1 2 plus\n2 3 2\n";

#[test]
fn blank_lines_part_the_lattices_of_a_stream() {
    let input = format!("# first\n{SUMS}\n\n0 1 +\r\n\r\n0 1 3");
    assert_eq!(feed(&["parse", "--lattice", "--count", "calc.gram"], input).clean(), "2\n0\n1\n");
}

#[test]
fn the_weights_of_words_rank_the_readings() {
    let output =
        run(&["parse", "--lattice", "--top", "2", "--meanings", "calc.gram", SUMS]).clean();
    assert_eq!(output, "0.5\tAdd(Number(1), Number(2))\n0.25\tAdd(Number(7), Number(2))\n");
}

#[test]
fn an_error_points_at_the_line_of_its_word() {
    let call = |input| feed(&["parse", "--lattice", "calc.gram"], format!("0 1 3\n\n{input}"));
    assert_eq!(call("0 1 1\n2 3 *\n1 2 +\n").saying(1, "<stdin>:4:1"), "Number(3)\n");
    call("0 1 1\n1 2 + NaN\n").saying(1, "<stdin>:4:1");
    call("0 1 1\n1 0 +\n").saying(1, "cycle");
    call("0 1 1\n2 3 +\n").saying(1, "no words lead from point 0 to point 3");
    run(&["parse", "--lattice", "--repair", "calc.gram", SUMS]).saying(2, "--lattice");
}

#[test]
fn an_unspaced_grammar_with_free_daughters_reads_both_ways() {
    let folder = Folder::new();
    let source = r#"unspaced; order _ < "見る";
        pub s = #[free] (a:noun "が") (b:noun "を") "見る" <=> See(a, b);
        noun = "猫" <=> Cat | "犬" <=> Dog;"#;
    let path = &folder.file("see.gram", source);
    assert_eq!(run(&["parse", path, "犬を猫が見る"]).clean(), "See(Cat, Dog)\n");
    assert_eq!(
        run(&["generate", "--all", path, "See(Cat, Dog)"]).clean(),
        "猫が犬を見る\n犬を猫が見る\n"
    );
    assert_eq!(run(&["complete", path, "犬を猫"]).clean(), "が\n");
    assert_eq!(run(&["sentences", path]).clean().lines().count(), 8);
    run(&["parse", "--repair", path, "犬"]).saying(1, "the grammar is unspaced");
    run(&["order", path, "犬 を"]).saying(1, "the grammar is unspaced");
}

#[test]
fn an_included_nltk_grammar_can_be_unspaced() {
    let folder = Folder::new();
    let lexicon = folder.file("words.cfg", "S -> W | W S\nW -> 'ตา' | 'ตาก' | 'กลม' | 'ลม'\n");
    let path = folder.file("thai.gram", &format!("include {lexicon:?}; unspaced;"));
    assert_eq!(run(&["parse", "--count", &path, "ตากลม"]).clean(), "2\n");
}

#[test]
fn training_counts_free_daughters_in_any_order_and_unspaced_words() {
    let folder = Folder::new();
    let rules = r#"unspaced; never p -> p; pub s = #[free] p q "c"?; p = "a"; q = "a" | "b";"#;
    let path = &folder.file("free.gram", rules);
    let trees = "(s (p a) (q a))\n(s (q a) (p a))\n(s (q b) (p a))\n(s c (q a) (p a))\n";
    let (trees, weights) = (folder.file("trees.mrg", trees), path.replace(".gram", ".weights"));
    let outcome = run(&["train", path, "--trees", &trees, "--smoothing", "0", "-o", &weights]);
    assert_eq!(outcome.status, 0, "{}", outcome.messages);
    let output =
        feed(&["parse", "--probability", "--weights", &weights, path], "ab\nbca\n").clean();
    assert_eq!(output, "0.1875\n0.0625\n");
}
