//! A grammar from the fuzzer's bytes, which mixes any parts of the notation.

use crate::choices::Choices;
use crate::reference::{LONGEST, Shape};

/// The literals. `ab` can be cut in two, and `zz` is also a text of the token `w`.
const LITERALS: [&str; 9] = ["a", "b", "+", "*", "(", ")", ",", "ab", "zz"];
const NUMBER: &str = "7";
const NAME: &str = "x";

/// The most words of a row that is damaged.
const SHORT: usize = 9;

const MARKS: [&str; 5] = ["~", "%break", "%line", "%blank", "%space"];
const BLOCKS: [&str; 3] = ["%indent", "%group", "%fill"];
const WEIGHTS: [&str; 5] = ["0.5", "0.25", "1", "2", "0.001"];
const FEATURES: [&str; 10] = [
    "",
    "[f: A]",
    "[f: B]",
    "[f: _v]",
    "[f: A | B]",
    "[g: _u]",
    "[g: P(_u)]",
    "[f: _v, g: [_u, .._r]]",
    "[g: _r]",
    "[g: []]",
];

pub struct Grammar {
    pub text: String,
    /// What each category reads, were there nothing to remove readings.
    pub categories: Vec<Shape>,
    pub uses: Uses,
}

/// The parts of the notation that a grammar may have.
#[derive(Clone, Copy)]
pub struct Uses {
    pub meanings: bool,
    pub features: bool,
    pub facts: bool,
    pub gaps: bool,
    pub precedence: bool,
    pub restrictions: bool,
    pub free: bool,
    pub orders: bool,
    pub unspaced: bool,
    pub errors: bool,
    pub spans: bool,
    pub layout: bool,
    pub weights: bool,
    pub keywords: bool,
}

impl Uses {
    fn new(choices: &mut Choices<'_>) -> Self {
        let (features, free) = (choices.one_in(3), choices.one_in(3));
        Self {
            features,
            free,
            meanings: !choices.one_in(3),
            facts: choices.one_in(3) && features,
            gaps: choices.one_in(3) && features,
            precedence: choices.one_in(3),
            restrictions: choices.one_in(4) && !features,
            orders: choices.one_in(3) && free,
            unspaced: choices.one_in(6),
            errors: choices.one_in(4) && !features,
            spans: choices.one_in(4) && !features,
            layout: choices.one_in(2),
            weights: choices.one_in(3),
            keywords: choices.one_in(4),
        }
    }

    /// Whether the grammar may lack a sentence that its shapes have.
    pub fn narrows(self) -> bool {
        self.features || self.precedence || self.restrictions || self.orders || self.unspaced
    }

    /// Whether the grammar may have a sentence that its shapes lack.
    pub fn widens(self) -> bool {
        self.gaps || self.unspaced
    }
}

impl Grammar {
    pub fn new(choices: &mut Choices<'_>) -> Self {
        let (uses, count) = (Uses::new(choices), 1 + choices.below(4));
        let mut writer = Writer { choices, uses, count, rules: 0, items: Vec::new() };
        writer.declare();
        let categories = (0..count).map(|index| writer.category(index)).collect();
        Self { text: writer.items.join("\n"), categories, uses }
    }

    /// A row of words that is a sentence, or nearly one.
    pub fn words(&self, choices: &mut Choices<'_>) -> Vec<&'static str> {
        let mut words = Vec::new();
        self.categories[0].derive(&self.categories, choices, &mut 60, &mut words);
        for _ in 0..choices.below(4).saturating_sub(1) {
            let at = choices.below(words.len() + 1);
            let end = words.len().min(at + choices.below(2));
            let new = choices.pick(&["", "a", "b", "+", "(", ")", ",", NUMBER, NAME, "?"]);
            words.splice(at..end, Some(new).filter(|new| !new.is_empty()));
        }
        words.truncate(SHORT);
        words
    }

    /// The longest of some sentences, since engines change their ways far into a text.
    pub fn many_words(&self, seed: usize) -> Vec<&'static str> {
        let mut random = fastrand::Rng::with_seed(seed as u64);
        let derive = |_| {
            let (mut bytes, mut fuel, mut words) = ([0; 200], 300, Vec::new());
            random.fill(&mut bytes);
            self.categories[0].derive(
                &self.categories,
                &mut Choices(&bytes),
                &mut fuel,
                &mut words,
            );
            (fuel > 0 && words.len() <= LONGEST).then_some(words)
        };
        (0..16).filter_map(derive).max_by_key(Vec::len).unwrap_or_default()
    }
}

struct Daughter {
    text: String,
    shape: Shape,
    means: bool,
}

struct Writer<'a, 'b> {
    choices: &'a mut Choices<'b>,
    uses: Uses,
    /// How many categories there will be, and how many rules there are so far.
    count: usize,
    rules: usize,
    items: Vec<String>,
}

impl Writer<'_, '_> {
    fn need(&mut self, item: &str) {
        if !self.items.iter().any(|own| own == item) {
            self.items.push(item.into());
        }
    }

    fn need_one(&mut self, is_used: bool, items: &[&str]) {
        if is_used {
            let item = self.choices.pick(items);
            self.need(item);
        }
    }

    fn declare(&mut self) {
        let uses = self.uses;
        let is_ambiguous = !self.choices.one_in(3) && !uses.errors;
        self.need_one(is_ambiguous, &["ambiguous;"]);
        self.need_one(uses.features, &["feature f: A | B | C;"]);
        self.need_one(uses.gaps, &["gap c0;", "gap c1;", "gap c1[f: A]; island c0;", "gap ^c1;"]);
        self.need_one(
            uses.precedence,
            &[
                r#"left "+"; left "*"; right p;"#,
                r#"right "+" "a"; left p; nonassoc "*";"#,
                r#"nonassoc p "b"; left "," "+";"#,
            ],
        );
        self.need_one(
            uses.orders,
            &[r#"order "a" < "b";"#, "order _ < c0;", "order c1 < _;", r#"order "b" < c1 < "a";"#],
        );
        self.need_one(
            uses.unspaced,
            &[
                "unspaced;",
                r#"unspaced "a" | "b";"#,
                r#"unspaced; never "a" -> "a" | ();"#,
                r#"unspaced; adjoin "a" -> "b";"#,
            ],
        );
        let has_marks = uses.layout && self.choices.one_in(3);
        self.need_one(has_marks, &[r#"layout ~ "a" ~;"#, r#"layout "a" %line, ~ "b" %break;"#]);
        let ignores_case = uses.keywords && self.choices.one_in(2);
        self.need_one(ignores_case, &["keywords ignore_case;"]);
    }

    fn category(&mut self, index: usize) -> Shape {
        let mut shapes = Vec::new();
        let is_inline = index > 0 && self.choices.one_in(4);
        for rule in 0..1 + self.choices.below(4) {
            let prefix = match (rule, index) {
                (0, 0) => "pub ",
                (0, _) if is_inline => "#[inline] ",
                _ => "",
            };
            let is_typed = rule == 0 && self.uses.meanings && !self.uses.features;
            let (features, ty) = (self.features(), if is_typed { ": T" } else { "" });
            // A first rule names only later categories, so that each derives something.
            let (body, shape) = self.rule(if rule == 0 { index + 1 } else { 0 }, 0);
            self.items.push(format!("{prefix}c{index}{features}{ty} = {body};"));
            shapes.push(shape);
        }
        Shape::Either(shapes)
    }

    fn features(&mut self) -> &'static str {
        if self.uses.features { self.choices.pick(&FEATURES) } else { "" }
    }

    /// A rule that names no category before `first`, within `depth` groups.
    fn rule(&mut self, first: usize, depth: usize) -> (String, Shape) {
        let uses = self.uses;
        let is_free = uses.free && self.choices.one_in(3);
        let length = self.choices.pick(&[1, 2, 3, 1, 2, 3, 0, 4]);
        let daughters: Vec<_> = (0..length).map(|_| self.daughter(first, depth)).collect();
        let mut text = String::from(if is_free { "#[free] " } else { "" });
        if uses.weights && depth == 0 && self.choices.one_in(2) {
            text += &format!("#[weight({})] ", self.choices.pick(&WEIGHTS));
        }
        if uses.precedence && !is_free && depth == 0 && self.choices.one_in(8) {
            text += "#[prec(p)] ";
        }
        let is_category =
            |own: &Daughter| matches!(own.shape, Shape::Category(_)) && own.means && depth == 0;
        let head = daughters.iter().position(is_category).filter(|_| self.choices.one_in(3));
        let has_pattern = uses.meanings && head.is_none();
        self.rules += 1;
        let (number, mut variables) = (self.rules, Vec::new());
        for (index, daughter) in daughters.iter().enumerate() {
            let mut own = daughter.text.clone();
            if head == Some(index) {
                own = format!("^{own}");
            } else if has_pattern && daughter.means {
                variables.push(format!("v{number}_{index}"));
                own = format!("v{number}_{index}:{own}");
            }
            if uses.layout {
                own = match self.choices.below(6) {
                    4 => format!("{} {own}", self.choices.pick(&MARKS)),
                    5 if !is_free => format!("{} {{ {own} }}", self.choices.pick(&BLOCKS)),
                    _ => own,
                };
            }
            text += &format!("{own} ");
        }
        if uses.spans && has_pattern && self.choices.one_in(3) {
            variables.push(format!("at{number}"));
            text += &format!("at{number}:@span ");
        }
        if uses.restrictions && !is_free && depth == 0 && self.choices.one_in(3) {
            text += &format!("!{:?} ", self.choices.pick(&LITERALS[..3]));
        }
        match (has_pattern, variables.join(", ")) {
            (false, _) => {}
            (true, parts) if parts.is_empty() => text += &format!("<=> T::R{number}"),
            (true, parts) => text += &format!("<=> T::R{number}({parts})"),
        }
        if uses.facts && self.choices.one_in(2) {
            text += self.choices.pick(&[" says F", " says G(_u)", " says H(_u, _r), F"]);
        }
        let shapes = daughters.into_iter().map(|daughter| daughter.shape).collect();
        (text, if is_free { Shape::AnyOrder(shapes) } else { Shape::Row(shapes) })
    }

    fn daughter(&mut self, first: usize, depth: usize) -> Daughter {
        let Daughter { text, shape, means } = self.primary(first, depth);
        let comma = Shape::Word(",");
        let (suffix, shape) = match self.choices.below(20) {
            14 | 15 => ("?", shape.optional()),
            16 => ("*", shape.list(Shape::EMPTY).optional()),
            17 => ("+", shape.list(Shape::EMPTY)),
            18 => (r#" ** ",""#, shape.list(comma).optional()),
            19 if self.uses.layout => (r#" ++ (~ "," %break)"#, shape.list(comma)),
            19 => (r#" ++ ",""#, shape.list(comma)),
            _ => ("", shape),
        };
        Daughter { text: text + suffix, shape, means }
    }

    fn primary(&mut self, first: usize, depth: usize) -> Daughter {
        let (uses, means) = (self.uses, self.uses.meanings);
        match self.choices.below(16) {
            6..=10 if first < self.count => {
                let index = first + self.choices.below(self.count - first);
                let has_gap = uses.gaps && self.choices.one_in(4);
                let gap = if has_gap { self.choices.pick(&["/c1", "/c0"]) } else { "" };
                let text = format!("c{index}{}{gap}", self.features());
                Daughter { text, shape: Shape::Category(index), means }
            }
            11 => {
                self.need(r#"token n: u8 = "[0-9]+";"#);
                Daughter { text: "n".into(), shape: Shape::Word(NUMBER), means }
            }
            12 => {
                self.need(r#"token w: String = "[x-z]+";"#);
                let keyword =
                    if uses.keywords { r#"keywords as w "zz";"# } else { r#"keywords "zz";"# };
                self.need(keyword);
                let words = [NAME].into_iter().chain(uses.keywords.then_some("zz"));
                let shape = Shape::Either(words.map(Shape::Word).collect());
                Daughter { text: "w".into(), shape, means }
            }
            13 if depth < 2 => {
                let (texts, shapes): (Vec<_>, _) =
                    (0..1 + self.choices.below(2)).map(|_| self.rule(first, depth + 1)).unzip();
                let text = format!("({})", texts.join(" | "));
                Daughter { text, shape: Shape::Either(shapes), means }
            }
            14 if depth < 2 => self.instance(first, depth),
            15 if uses.errors && first == 0 => {
                Daughter { text: "error".into(), shape: Shape::NEVER, means: false }
            }
            _ => {
                let word = self.choices.pick(&LITERALS);
                Daughter { text: format!("{word:?}"), shape: Shape::Word(word), means: false }
            }
        }
    }

    fn instance(&mut self, first: usize, depth: usize) -> Daughter {
        let Daughter { text, shape, means } = self.daughter(first, depth + 1);
        let bracketed = |shape| Shape::Row(vec![Shape::Word("("), shape, Shape::Word(")")]);
        let (name, item, shape) = match self.choices.below(4) {
            0 => ("wrap", r#"wrap<x> = "(" x ")";"#, bracketed(shape)),
            1 => ("tight", r#"#[inline] tight<x> = "(" ~ x ~ ")";"#, bracketed(shape)),
            2 => ("list", r#"list<x> = x ++ ",";"#, shape.list(Shape::Word(","))),
            _ => {
                let shape = Shape::AnyOrder(vec![shape, Shape::Word("*")]);
                ("beside", r#"beside<x> = #[free] x "*";"#, shape)
            }
        };
        self.need(item);
        Daughter { text: format!("{name}<{text}>"), shape, means }
    }
}
