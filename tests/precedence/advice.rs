//! The advice in a message about a conflict works, and names only rules that were written.

use crate::Language;
use crate::random::{self, Rule, WORDS, mention};
use fastrand::Rng;

/// The texts between backquotes.
fn quoted(text: &str) -> impl Iterator<Item = &str> {
    text.split('`').skip(1).step_by(2)
}

#[test]
fn an_optional_word_after_an_operator_is_settled_as_the_help_says() {
    let levels = r#"left "+"; left "*";"#;
    let rules = r#"pub e = e "*" e "too"? | e "+" e | "1";"#;
    let messages = Language::attempt(&format!("{levels} {rules}"), None).messages();
    let [message] = &messages[..] else { panic!("{messages:?}") };
    let help = message.rsplit("help: ").next().unwrap();
    assert!(help.starts_with(r#"declare `right "too";` after the other levels"#), "{message}");
    let settled = Language::new(&format!(r#"{levels} right "too"; {rules}"#));
    assert_eq!(settled.messages(), [""; 0]);
    assert!(settled.interpreter().parse("1 + 1 * 1 * 1 too").is_ok());
}

/// A rule as a message shows it.
fn show(rule: &Rule) -> String {
    let symbol = |&own: &char| if own.is_ascii_digit() { format!("n{own}") } else { mention(own) };
    let daughters: Vec<_> = rule.daughters.iter().map(symbol).collect();
    let body = if daughters.is_empty() { "()".into() } else { daughters.join(" ") };
    format!("n{} = {body}", rule.mother)
}

/// A grammar that is being mended.
struct Draft {
    levels: String,
    rules: Vec<Rule>,
    /// What stands before the daughters of each rule.
    attributes: Vec<String>,
}

impl Draft {
    fn source(&self) -> String {
        let text = random::text(&self.rules);
        let lines = text.lines().zip(&self.attributes);
        let rules =
            lines.map(|(line, attribute)| line.replacen(" =", &format!(" = {attribute}"), 1));
        format!("{}\n{}", self.levels, rules.collect::<Vec<_>>().join("\n"))
    }

    /// Does what a message says to declare, and tells whether it says anything of the kind.
    fn follow(&mut self, message: &str) -> bool {
        let declares = |line: &&str| {
            line.contains("declare `")
                && !line.contains("the readings")
                && !line.contains("made later")
        };
        let Some(advice) = message.lines().find(declares) else { return false };
        let Some(levels) = quoted(advice).next().filter(|own| *own != "ambiguous;") else {
            return false;
        };
        let place = if advice.contains("before the other") { 0 } else { self.levels.len() };
        self.levels.insert_str(place, levels);
        if let Some(attribute) = quoted(advice).find(|own| own.starts_with("#[prec")) {
            let index = self.rules.iter().position(|own| quoted(advice).any(|it| it == show(own)));
            self.attributes[index.expect("the advice names a rule")] = attribute.into();
        }
        true
    }
}

#[test]
fn following_the_advice_settles_every_conflict_with_a_shift() {
    let mut rng = Rng::with_seed(6);
    let mut mended = 0;
    for _ in 0..random::rounds(200) {
        let rules = random::rules(&mut rng);
        let levels = WORDS.iter().filter(|_| rng.bool()).map(|word| format!("left \"{word}\";"));
        let mut draft =
            Draft { levels: levels.collect(), attributes: vec![String::new(); rules.len()], rules };
        for round in 0.. {
            let source = draft.source();
            // Each step gives a level to a token or a rule that had none.
            assert!(round <= WORDS.len() + draft.rules.len(), "{source}");
            let language = Language::attempt(&source, None);
            let messages = language.messages();
            if language.is_sound() || messages.concat().contains("derives") {
                mended += usize::from(round > 0 && language.is_sound());
                break;
            }
            for named in
                messages.iter().flat_map(|own| quoted(own)).filter(|own| own.contains(" = "))
            {
                assert!(draft.rules.iter().any(|rule| show(rule) == named), "{source}\n{named}");
            }
            assert!(!messages.concat().contains("twice"), "{source}\n{messages:?}");
            if !messages.iter().any(|message| draft.follow(message)) {
                assert!(!messages.concat().contains("goes on"), "{source}\n{messages:?}");
                break;
            }
        }
    }
    assert!(mended > 30, "{mended}");
}
