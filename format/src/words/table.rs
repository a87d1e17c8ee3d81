//! The words that were compiled, as one automaton with a root for each direction.
//!
//! From the root of the forms, a word is its form, a zero, its token in two bytes, and the edit that
//! gives its key. From the root of the keys it is the other way round (Daciuk, "Incremental
//! Construction of Finite-State Automata and Transducers, and their Use in the Natural Language
//! Processing"). So a lookup takes time in proportion to the word, and not to the table.

use super::automaton::Automaton;
use super::letters::{Compositions, Letters};
use super::{Sense, Words, edit};
use crate::table::{Sections, Texts};
use alloc::string::String;

/// The label that ends a form or a key.
pub const SEPARATOR: u8 = 0;

/// Holds the bytes of the table: a static slice in emitted code, and a vector in the compiler.
#[derive(Clone, Debug, Default)]
pub struct Table<B>(pub B);

/// The sections of the table.
struct View<'t> {
    automaton: Automaton<'t>,
    forms: usize,
    keys: usize,
    compositions: Compositions<'t>,
    /// For each class, the number of its [`Sense`].
    senses: &'t [u8],
    /// For each class its first form, which is empty if it has none.
    examples: Texts<'t>,
}

impl<'t> View<'t> {
    #[inline]
    fn read(table: &'t [u8]) -> Self {
        let mut sections = Sections::new(table);
        Self {
            automaton: Automaton(sections.bytes()),
            forms: sections.number() as usize,
            keys: sections.number() as usize,
            compositions: Compositions(sections.u32s()),
            senses: sections.bytes(),
            examples: sections.texts(),
        }
    }

    /// What `text` stands for in a class, in the direction of `root`.
    #[inline]
    fn translate(&self, root: usize, token: u32, text: &str) -> Option<String> {
        if text.as_bytes().contains(&SEPARATOR) {
            return None;
        }
        let [.., high, low] = token.to_be_bytes();
        let state = self.automaton.follow(root, text.as_bytes())?;
        let state = self.automaton.follow(state, &[SEPARATOR, high, low])?;
        edit::apply(&self.automaton.rest(state), text.as_bytes())
    }

    /// Shows `visit` the tokens that follow a separator, which has led to `state`.
    #[inline]
    fn tokens(&self, state: usize, visit: &mut dyn FnMut(u32)) {
        for (high, state) in self.automaton.arcs(state) {
            for (low, _) in self.automaton.arcs(state) {
                visit(u16::from_be_bytes([high, low]).into());
            }
        }
    }
}

/// Straight and curly apostrophes are read alike.
#[inline]
fn other_apostrophe(letter: char) -> Option<&'static str> {
    match letter {
        '\'' => Some("’"),
        '’' => Some("'"),
        _ => None,
    }
}

impl<B: AsRef<[u8]>> Table<B> {
    fn view(&self) -> View<'_> {
        View::read(self.0.as_ref())
    }

    /// The characters of `text` from `at` on, as they are compared with forms.
    pub fn letters<'a>(&'a self, text: &'a str, at: usize) -> Letters<'a> {
        Letters { compositions: self.view().compositions, text, at }
    }
}

impl<B: AsRef<[u8]> + Sync> Words for Table<B> {
    fn sense(&self, token: u32) -> Sense {
        [Sense::Nothing, Sense::Lemma, Sense::Term]
            [usize::from(self.view().senses[token as usize - 1])]
    }

    fn tokens_at(&self, text: &str, start: usize, visit: &mut dyn FnMut(u32, usize)) {
        let view = self.view();
        let mut state = view.forms;
        for (letter, end) in (Letters { compositions: view.compositions, text, at: start }) {
            let mut buffer = [0; 4];
            let labels = letter.encode_utf8(&mut buffer).as_bytes();
            let other = || view.automaton.follow(state, other_apostrophe(letter)?.as_bytes());
            match view.automaton.follow(state, labels).or_else(other) {
                Some(next) if labels != [SEPARATOR] => state = next,
                _ => return,
            }
            if let Some(after_form) = view.automaton.follow(state, &[SEPARATOR]) {
                view.tokens(after_form, &mut |token| visit(token, end));
            }
        }
    }

    fn key(&self, token: u32, text: &str) -> Option<String> {
        let view = self.view();
        // Most texts are spelt as their forms are.
        let key = view.translate(view.forms, token, text);
        key.or_else(|| {
            let form = self.normalise(text);
            let key_of = |form: &str| view.translate(view.forms, token, form);
            key_of(&form)
                .or_else(|| key_of(&form.replace('’', "'")))
                .or_else(|| key_of(&form.replace('\'', "’")))
        })
    }

    fn form(&self, token: u32, key: &str) -> Option<String> {
        let view = self.view();
        view.translate(view.keys, token, key)
    }

    fn search(&self, wanted: &mut dyn FnMut(&str) -> bool, visit: &mut dyn FnMut(u32, &str)) {
        let view = self.view();
        let mut prefix = alloc::vec::Vec::new();
        let mut open = alloc::vec![view.automaton.arcs(view.forms)];
        while let Some(arcs) = open.last_mut() {
            match arcs.next() {
                None => {
                    open.pop();
                    prefix.pop();
                }
                Some((SEPARATOR, state)) => {
                    let form = core::str::from_utf8(&prefix).unwrap_or_default();
                    view.tokens(state, &mut |token| visit(token, form));
                }
                Some((label, state)) => {
                    prefix.push(label);
                    // A prefix that ends within a character is not asked about.
                    if core::str::from_utf8(&prefix).map_or(true, &mut *wanted) {
                        open.push(view.automaton.arcs(state));
                    } else {
                        prefix.pop();
                    }
                }
            }
        }
    }

    fn example(&self, token: u32) -> Option<String> {
        let form = self.view().examples.at(token as usize - 1);
        (!form.is_empty()).then(|| form.into())
    }

    fn normalise(&self, text: &str) -> String {
        self.letters(text, 0).map(|(letter, _)| letter).collect()
    }
}
