//! `indentation`, against a model that reads a text line by line.

use crate::compile;
use ambigram_interpreter::{Interpreter, Limits, Wanted};
use ambigram_runtime::options::Options;
use ambigram_runtime::{lexer::Lexer, lr};
use fastrand::Rng;

/// It takes any lines and blocks, and its meaning shows where each of the three tokens came.
const GRAMMAR: &str = r##"
    contextual;
    indentation newline, indent, dedent outside "(" ")";
    skip r"[ \t]+";
    skip r"#[^\r\n]*";
    skip r"\\\n";
    pub file = item*;
    item = words:word+ newline <=> Line(words) | indent items:item+ dedent <=> Block(items);
    word = "x" <=> X | "(" %break words:word* %line ")" <=> Group(words);"##;

/// The width of some indentation if a tab goes to a multiple of 8, and if it is one space.
fn widths(line: &str) -> (usize, usize) {
    let margin = &line[..line.len() - line.trim_start().len()];
    let advance = |width, blank| if blank == '\t' { width / 8 * 8 + 8 } else { width + 1 };
    (margin.chars().fold(0, advance), margin.len())
}

/// The meaning of some lines without its commas, or the index of the line that is wrong.
fn model(lines: &[String]) -> Result<String, usize> {
    let mut meaning = String::from("[");
    let mut levels = vec![(0, 0)];
    let mut brackets = 0;
    let mut is_continued = false;
    for (index, line) in lines.iter().enumerate() {
        let code = line.split('#').next().unwrap().trim();
        if brackets == 0 && !is_continued {
            if code.is_empty() {
                continue;
            }
            let own = widths(line);
            let innermost = *levels.last().unwrap();
            if own.0 > innermost.0 && own.1 > innermost.1 {
                levels.push(own);
                meaning += "Block([";
            }
            let level = levels.iter().position(|level| *level == own).ok_or(index)?;
            meaning += &"])".repeat(levels.drain(level + 1..).count());
            meaning += "Line([";
        }
        for character in code.chars() {
            brackets += usize::from(character == '(');
            brackets = brackets.checked_sub(usize::from(character == ')')).ok_or(index)?;
        }
        meaning += &code.replace(')', "])").replace('(', "Group([").replace('x', "X");
        is_continued = code.ends_with('\\');
        if brackets == 0 && !is_continued {
            meaning += "])";
        }
    }
    if brackets > 0 {
        return Err(lines.len() - 1);
    }
    Ok(meaning.replace([' ', '\\'], "") + &"])".repeat(levels.len() - 1) + "]")
}

fn random_lines(rng: &mut Rng) -> Vec<String> {
    const MARGINS: [&str; 9] = ["", "", "", " ", " ", "  ", "\t", " \t", "        "];
    const CODE: [&str; 12] =
        ["x", "x", "x", "x x ", "x #(", "(x)", "", "# x", "x (", ") x", "x \\", "(\n)"];
    let line = |_| [MARGINS[rng.usize(..MARGINS.len())], CODE[rng.usize(..CODE.len())]].concat();
    let lines: Vec<_> = (0..6).map(line).collect();
    let text = lines[..rng.usize(1..=6)].join("\n");
    text.trim_end_matches('\\').split('\n').map(String::from).collect()
}

#[test]
fn random_lines_are_read_as_the_model_reads_them_and_printed_back() {
    let mut rng = Rng::with_seed(1);
    let mut accepted = 0;
    for dialect in ["", "ambiguous glr;", "ambiguous chart;", "feature num: Sg | Pl;"] {
        let compilation = compile(&format!("{dialect}{GRAMMAR}"));
        let interpreter = || Interpreter::new(&compilation, Limits::default()).unwrap();
        let parser = interpreter();
        let compiled = compilation.compiled.as_ref().unwrap();
        let read = |text: &str| match parser.parse(text) {
            Ok(readings) => Ok(readings.meanings().next().unwrap().unwrap()),
            Err(error) => Err(text[..error.span.unwrap().start].matches('\n').count()),
        };
        for _ in 0..600 {
            let lines = random_lines(&mut rng);
            let text = lines.join(["\n", "\r\n"][rng.usize(..2)]).replace("\\\r", "\\");
            let found = read(&text);
            let shown = found.clone().map(|meaning| meaning.to_string().replace([',', ' '], ""));
            assert_eq!(shown, model(&lines), "{dialect} {text:?}");
            if let Some(table) = compiled.lr_table() {
                let lexer = Lexer::read(compiled.lexer_table());
                let outcome = lr::recognise(&lexer, &lr::Tables::read(table), 1, &text);
                assert_eq!(outcome.is_ok(), found.is_ok(), "{text:?}");
            }
            let Ok(meaning) = &found else { continue };
            let styles = [Options::new(), Options::new().compact(), Options::new().width(4)];
            let generator = interpreter().laying_out(rng.choice(styles).unwrap());
            let printed = generator.generate(meaning, Wanted::First, |texts| texts.next().unwrap());
            let printed = printed.unwrap_or_else(|error| panic!("{dialect} {text:?}: {error}"));
            assert_eq!(read(&printed), found, "{dialect} {text:?}");
            accepted += 1;
        }
    }
    assert!(accepted > 600, "{accepted}");
}
