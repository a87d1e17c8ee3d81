//! A reader of TOML 1.1, for manifests. A TOML crate would add seconds to every user's build.
//!
//! It reads every valid document rightly, by recursive descent in linear time. It does not validate:
//! a key that is given twice or a malformed number passes, since Cargo refuses those itself.

/// How deeply arrays and inline tables may nest, which bounds the recursion.
const DEEPEST: usize = 128;

/// A key that is given a value, or that a header names as a table.
pub(super) struct Key {
    /// The names that lead to it from the top of the document. There is at least one.
    pub path: Vec<String>,
    /// Its value, if that is a string.
    pub string: Option<String>,
}

/// The keys of a document in their order, or `None` if it is malformed. What is inside an array,
/// also one of `[[tables]]`, has no path and is left out.
pub(super) fn keys(text: &str) -> Option<Vec<Key>> {
    let mut parser = Parser { rest: text, keys: Vec::new() };
    parser.eat("\u{FEFF}");
    parser.document()?;
    Some(parser.keys)
}

/// Each of its methods that gives an `Option` gives `None` for malformed text.
struct Parser<'t> {
    rest: &'t str,
    keys: Vec<Key>,
}

impl Parser<'_> {
    fn document(&mut self) -> Option<()> {
        let mut table = Vec::new();
        let mut arrays: Vec<Vec<String>> = Vec::new();
        let mut is_in_array = false;
        loop {
            self.skip_blanks();
            if self.rest.is_empty() {
                return Some(());
            }
            let earlier = self.keys.len();
            if self.eat("[") {
                let is_array = self.eat("[");
                table = self.dotted_key(&[])?;
                self.expect(if is_array { "]]" } else { "]" })?;
                if is_array {
                    arrays.push(table.clone());
                }
                // After `[[a]]`, the header `[a.b]` names a table in the last item of `a`.
                is_in_array = false;
                for array in &arrays {
                    is_in_array |= table.starts_with(array);
                }
                self.keys.push(Key { path: table.clone(), string: None });
            } else {
                self.pair(&table, 0)?;
            }
            if is_in_array {
                self.keys.truncate(earlier);
            }
        }
    }

    /// Reads `key = value` in the table at the path `table`.
    fn pair(&mut self, table: &[String], depth: usize) -> Option<()> {
        let path = self.dotted_key(table)?;
        self.expect("=")?;
        self.skip_blanks();
        self.value(&path, depth)
    }

    /// The path of a key in the table at the path `table`.
    fn dotted_key(&mut self, table: &[String]) -> Option<Vec<String>> {
        let mut path = table.to_vec();
        loop {
            self.skip_blanks();
            if self.is_at_string() {
                path.push(self.string()?);
            } else {
                path.push(self.take_until(b" \t\r\n.=]#")?.into());
            }
            self.skip_blanks();
            if !self.eat(".") {
                return Some(path);
            }
        }
    }

    fn value(&mut self, path: &[String], depth: usize) -> Option<()> {
        if depth > DEEPEST {
            return None;
        }
        let string = if self.is_at_string() { Some(self.string()?) } else { None };
        let is_string = string.is_some();
        self.keys.push(Key { path: path.to_vec(), string });
        if is_string {
            return Some(());
        }
        if self.eat("{") {
            while self.has_item_before("}") {
                self.pair(path, depth + 1)?;
            }
        } else if self.eat("[") {
            let earlier = self.keys.len();
            while self.has_item_before("]") {
                self.value(path, depth + 1)?;
            }
            self.keys.truncate(earlier);
        } else {
            // A number, a truth value or a date, which may have a space in it.
            self.take_until(b"\r\n,]}#")?;
        }
        Some(())
    }

    /// Goes on to the next item of an array or inline table, or else past its `closer`.
    fn has_item_before(&mut self, closer: &str) -> bool {
        self.skip_blanks();
        self.eat(",");
        self.skip_blanks();
        !self.eat(closer)
    }

    fn is_at_string(&self) -> bool {
        matches!(self.rest.as_bytes(), [b'"' | b'\'', ..])
    }

    fn string(&mut self) -> Option<String> {
        let has_escapes = self.rest.starts_with('"');
        let (quote, triple) = if has_escapes { ("\"", "\"\"\"") } else { ("'", "'''") };
        let is_multiline = self.eat(triple);
        if !is_multiline {
            self.expect(quote)?;
        } else if !self.eat("\n") {
            self.eat("\r\n");
        }
        let mut text = String::new();
        while !self.eat(if is_multiline { triple } else { quote }) {
            match self.take()? {
                '\\' if has_escapes => self.escape(&mut text)?,
                character => text.push(character),
            }
        }
        // Of four or five quotes in a row, the last three close the string.
        while is_multiline && self.eat(quote) {
            text += quote;
        }
        Some(text)
    }

    /// Reads what follows a backslash, and adds what it stands for to `text`.
    fn escape(&mut self, text: &mut String) -> Option<()> {
        let character = match self.take()? {
            'b' => '\u{8}',
            't' => '\t',
            'n' => '\n',
            'f' => '\u{C}',
            'r' => '\r',
            'e' => '\u{1B}',
            'x' => self.code_point(2)?,
            'u' => self.code_point(4)?,
            'U' => self.code_point(8)?,
            same @ ('"' | '\\') => same,
            // At the end of a line, it takes away all the white space that follows.
            ' ' | '\t' | '\r' | '\n' => {
                self.rest = self.rest.trim_ascii_start();
                return Some(());
            }
            _ => return None,
        };
        text.push(character);
        Some(())
    }

    fn code_point(&mut self, digits: usize) -> Option<char> {
        let mut code = 0;
        for _ in 0..digits {
            code = code * 16 + self.take()?.to_digit(16)?;
        }
        char::from_u32(code)
    }

    /// Skips white space and comments. Where TOML allows no line end, valid text has none to skip.
    fn skip_blanks(&mut self) {
        self.rest = self.rest.trim_ascii_start();
        while self.rest.starts_with('#') {
            self.take_until(b"\n");
            self.rest = self.rest.trim_ascii_start();
        }
    }

    /// Takes at least one character, and all up to one of the ASCII characters `stops`.
    fn take_until(&mut self, stops: &[u8]) -> Option<&str> {
        let bytes = self.rest.as_bytes();
        let mut length = 0;
        while length < bytes.len() && !stops.contains(&bytes[length]) {
            length += 1;
        }
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        if taken.is_empty() { None } else { Some(taken) }
    }

    fn take(&mut self) -> Option<char> {
        let mut characters = self.rest.chars();
        let first = characters.next();
        self.rest = characters.as_str();
        first
    }

    /// Takes `prefix` if it comes next, and says whether it did.
    fn eat(&mut self, prefix: &str) -> bool {
        self.expect(prefix).is_some()
    }

    fn expect(&mut self, prefix: &str) -> Option<()> {
        self.rest = self.rest.strip_prefix(prefix)?;
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    const KEYS: &[&str] =
        &["a", "b", "c-1", "_", "7", "\"a\"", "'b'", "\"a.b\"", "'#'", "\"\"", "\"\\u0061]\""];
    const SCALARS: &[&str] =
        &["1", "-1.5e3", "true", "0x_f", "inf", "1979-05-27 07:32:00Z", "07:32"];
    /// Pieces of strings and comments, many of which look like syntax.
    const PIECES: &[&str] = &[
        "a",
        "é",
        " ",
        "#",
        "=",
        ",",
        "]",
        "}",
        "[a]",
        "b = 1",
        "'",
        "''",
        "\"",
        "\"\"",
        "\\\"",
        "\\\\",
        "\\",
        "\\n",
        "\\e",
        "\\x41",
        "\\u00e9",
        "\\U0001F600",
        "\n",
        "\r\n",
        "\\ \n  ",
    ];
    const BLANKS: &[&str] = &["", "", " ", "\t"];
    const LINE_ENDS: &[&str] = &["\n", "\r\n", " # \"[a]' = {\n", "\n\n"];

    fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
        choices[rng.usize(..choices.len())]
    }

    fn key(rng: &mut Rng) -> String {
        let part = |_| [pick(rng, BLANKS), pick(rng, KEYS), pick(rng, BLANKS)].concat();
        let parts: Vec<_> = (0..3).map(part).collect();
        parts[..rng.usize(1..=3)].join(".")
    }

    fn value(rng: &mut Rng, depth: usize) -> String {
        let kind = rng.usize(..if depth < 3 { 5 } else { 3 });
        if kind == 0 {
            return pick(rng, SCALARS).into();
        }
        let count = rng.usize(..4);
        if kind < 3 {
            let quote = pick(rng, &["\"", "'", "\"\"\"", "'''"]);
            let inside: String = (0..count).map(|_| pick(rng, PIECES)).collect();
            return format!("{quote}{inside}{quote}");
        }
        let is_table = kind == 3;
        let mut inside = String::new();
        for index in 0..count {
            if is_table {
                inside += &format!("{}=", key(rng));
            }
            inside += &value(rng, depth + 1);
            if index + 1 < count || rng.bool() {
                inside += ",";
            }
            let blanks = if rng.bool() { BLANKS } else { LINE_ENDS };
            inside += pick(rng, blanks);
        }
        if is_table { format!("{{{inside}}}") } else { format!("[{inside}]") }
    }

    fn document(rng: &mut Rng) -> String {
        let mut text = String::new();
        for _ in 0..rng.usize(1..7) {
            text += &match rng.usize(..6) {
                0 => format!("[{}]", key(rng)),
                1 => format!("[[{}]]", key(rng)),
                _ => format!("{}= {}", key(rng), value(rng, 0)),
            };
            text += pick(rng, LINE_ENDS);
        }
        text
    }

    fn add_strings(table: &toml::Table, path: &[String], found: &mut Vec<(Vec<String>, String)>) {
        for (name, value) in table {
            let path = [path, std::slice::from_ref(name)].concat();
            match value {
                toml::Value::String(string) => found.push((path, string.clone())),
                toml::Value::Table(inner) => add_strings(inner, &path, found),
                _ => {}
            }
        }
    }

    #[test]
    fn it_finds_the_strings_that_the_toml_crate_does() {
        let mut rng = Rng::with_seed(1);
        let mut compared = 0;
        for _ in 0..20_000 {
            let text = document(&mut rng);
            // Malformed text is read too, since it must not cause a panic.
            let keys = super::keys(&text);
            let Ok(table) = text.parse::<toml::Table>() else { continue };
            let mut wanted = Vec::new();
            add_strings(&table, &[], &mut wanted);
            let keys = keys.unwrap_or_else(|| panic!("refused:\n{text}"));
            let strings = keys.into_iter().filter_map(|key| Some((key.path, key.string?)));
            let mut found: Vec<_> = strings.collect();
            wanted.sort();
            found.sort();
            assert_eq!(found, wanted, "{text}");
            compared += wanted.len();
        }
        assert!(compared > 3000, "only {compared} strings were compared");
    }

    #[test]
    fn deep_nesting_is_refused() {
        assert!(super::keys(&format!("a = {}", "[".repeat(100_000))).is_none());
    }
}
