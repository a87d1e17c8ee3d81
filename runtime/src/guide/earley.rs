//! An Earley recogniser for the rules without their features.
//!
//! An *item* is a rule with a dot in it, and the *set* at which the rule started. A set holds the
//! items that wait for a symbol at one place. Rules that have read nothing get no items: a set only
//! notes which categories are *predicted*, and a symbol starts the rules of those. So a large
//! lexicon costs nothing. Empty daughters are stepped over at once, and chains of completions are
//! taken in one step (Leo, "A General Context-Free Parsing Algorithm Running in Linear Time on Every
//! LR(k) Grammar without Using Lookahead").
//!
//! With `!token`, which rules can end at a place depends on the next token. Tokens that the same
//! rules forbid are one *class*, and a place has a set for each class that is asked about.
//!
//! Cost: linear for a deterministic grammar, and at worst cubic.

use crate::lexer::Context;
use crate::lexer::contextual::RULE_END;
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use ambigram_format::table::{Lists, NONE, Sections, U32s};

/// The rules. A *column* numbers a symbol: the tokens first, and then the categories.
struct Rules<'t> {
    tokens: u32,
    columns: usize,
    /// The symbols of each rule and then its end. A *dot* is an index into these.
    symbols: U32s<'t>,
    /// For each start symbol, the first dot of a rule that has it and then the end of the text.
    entries: U32s<'t>,
    /// The class of each token.
    classes: U32s<'t>,
    /// For each class, the ends of the rules that it may not follow, in order.
    forbidden: Lists<'t>,
    /// For each class and column, whether that symbol can be empty before a token of the class.
    is_nullable: &'t [u8],
    /// For each class and column, the categories that can start that category.
    corners: Lists<'t>,
    /// For each class and column, pairs of a dot and a mother: the rules that it can start.
    starts: Lists<'t>,
}

#[derive(Clone, Copy)]
struct Item {
    dot: u32,
    origin: u32,
}

/// A link in the list of the items of one set that wait for one symbol.
#[derive(Clone, Copy)]
struct Waiter {
    /// The item with its dot already moved past the symbol.
    advanced: Item,
    /// The link before it, or `NONE`.
    earlier: u32,
}

/// A place in the text.
#[derive(Default)]
struct Place {
    /// The items that the token before it has advanced.
    arrivals: Vec<Item>,
    /// Pairs of a class and its set.
    sets: Vec<(u32, u32)>,
}

pub(super) struct Earley<'t> {
    rules: Rules<'t>,
    place: Place,
    /// The class of each set.
    set_classes: Vec<u32>,
    /// For each set, a row with a bit for each category that is predicted.
    predicted: Vec<u64>,
    waiters: Vec<Waiter>,
    /// For a set and a column, the head of its list in `waiters`.
    latest_waiters: Map<(u32, u32), u32>,
    /// For a set and a category that has started there, the completed item that it leads to at last,
    /// where each completion on the way gives just one more.
    shortcuts: Map<(u32, u32), Item>,
    /// The items of the set that is being built.
    seen: Map<(u32, u32), ()>,
    pub work: usize,
}

impl<'t> Earley<'t> {
    #[inline]
    pub fn new(table: &'t [u8], entry: usize) -> Self {
        let mut sections = Sections::new(table);
        let rules = Rules {
            tokens: sections.number(),
            columns: sections.number() as usize,
            symbols: sections.u32s(),
            entries: sections.u32s(),
            classes: sections.u32s(),
            forbidden: sections.lists(),
            is_nullable: sections.bytes(),
            corners: sections.lists(),
            starts: sections.lists(),
        };
        let first = Item { dot: rules.entries.at(entry), origin: NONE };
        Self {
            rules,
            place: Place { arrivals: alloc::vec![first], sets: Vec::new() },
            set_classes: Vec::new(),
            predicted: Vec::new(),
            waiters: Vec::new(),
            latest_waiters: Map::default(),
            shortcuts: Map::default(),
            seen: Map::default(),
            work: 0,
        }
    }

    /// Moves on over a text that is each of `tokens`, unless none is allowed.
    #[inline]
    pub fn advance(&mut self, tokens: &[u32]) -> bool {
        let next = self.place_after(tokens);
        let fits = !next.arrivals.is_empty();
        if fits {
            self.place = next;
        }
        fits
    }

    #[inline]
    fn place_after(&mut self, tokens: &[u32]) -> Place {
        let mut next = Place::default();
        for &token in tokens {
            let set = self.set_before(token);
            self.push_advanced(set, token, &mut next.arrivals);
        }
        next
    }

    /// The set of the present place, if `token` comes next.
    #[inline]
    fn set_before(&mut self, token: u32) -> u32 {
        let class = self.rules.classes.at(token as usize);
        for &(known, set) in &self.place.sets {
            if known == class {
                return set;
            }
        }
        let set = self.build_set(class);
        self.place.sets.push((class, set));
        set
    }

    /// The index of a column in the tables that have a part for each class.
    #[inline]
    fn cell(&self, set: u32, column: u32) -> usize {
        self.set_classes[set as usize] as usize * self.rules.columns + column as usize
    }

    /// The word and the mask of a category's bit in `predicted`.
    #[inline]
    fn bit(&self, set: u32, column: u32) -> (usize, u64) {
        let category = (column - self.rules.tokens) as usize;
        (set as usize * self.row_words() + category / 64, 1 << (category % 64))
    }

    #[inline]
    fn row_words(&self) -> usize {
        (self.rules.columns - self.rules.tokens as usize).div_ceil(64)
    }

    #[inline]
    fn is_predicted(&self, set: u32, column: u32) -> bool {
        let (word, mask) = self.bit(set, column);
        self.predicted[word] & mask != 0
    }

    /// Appends the items of `set` that can read the symbol in `column`, with their dots past it.
    #[inline]
    fn push_advanced(&mut self, set: u32, column: u32, items: &mut Vec<Item>) {
        let mut link = self.latest_waiters.get((set, column)).unwrap_or(NONE);
        while let Some(waiter) = self.waiters.get(link as usize) {
            items.push(waiter.advanced);
            link = waiter.earlier;
        }
        for (dot, mother) in self.rules.starts.at(self.cell(set, column)).pairs() {
            if self.is_predicted(set, mother) {
                items.push(Item { dot, origin: set });
            }
        }
    }

    #[inline]
    fn build_set(&mut self, class: u32) -> u32 {
        let set = self.set_classes.len() as u32;
        self.set_classes.push(class);
        self.predicted.resize(self.predicted.len() + self.row_words(), 0);
        self.work += self.row_words();
        self.seen.clear();
        let forbidden = self.rules.forbidden.at(class as usize);
        let mut agenda = self.place.arrivals.clone();
        while let Some(Item { dot, origin }) = agenda.pop() {
            self.work += 1;
            let symbol = self.rules.symbols.at(dot as usize);
            let is_complete = symbol & RULE_END != 0;
            if is_complete && forbidden.position(dot).is_some() {
                continue;
            }
            // All the rules of one category complete it alike.
            if self.seen.add((if is_complete { symbol } else { dot }, origin), ()).is_some() {
                continue;
            }
            if is_complete {
                self.complete(origin, symbol & !RULE_END, &mut agenda);
                continue;
            }
            let advanced = Item { dot: dot + 1, origin };
            let earlier = self.latest_waiters.set((set, symbol), self.waiters.len() as u32);
            self.waiters.push(Waiter { advanced, earlier: earlier.unwrap_or(NONE) });
            if symbol >= self.rules.tokens {
                self.predict(set, symbol);
            }
            if self.rules.is_nullable[self.cell(set, symbol)] != 0 {
                agenda.push(advanced);
            }
        }
        set
    }

    /// Predicts a category, and all that can start it.
    #[inline]
    fn predict(&mut self, set: u32, column: u32) {
        let mut unvisited = Vec::new();
        let mut next = Some(column);
        while let Some(column) = next {
            if !self.is_predicted(set, column) {
                let (word, mask) = self.bit(set, column);
                self.predicted[word] |= mask;
                unvisited.extend(self.rules.corners.at(self.cell(set, column)).iter());
            }
            next = unvisited.pop();
        }
    }

    /// Adds to `agenda` what follows from a category that has started at the set `origin`.
    #[inline]
    fn complete(&mut self, mut origin: u32, mut column: u32, agenda: &mut Vec<Item>) {
        // The rule of a start symbol ends with the text, and nothing follows from it.
        if origin == NONE {
            return;
        }
        let base = agenda.len();
        // The completions of the chain so far, and the item that the last of them gave.
        let mut chain = Vec::new();
        let mut last = None;
        loop {
            match self.shortcuts.get((origin, column)) {
                Some(item) => agenda.push(item),
                None => self.push_advanced(origin, column, agenda),
            }
            let [only] = agenda[base..] else { break };
            let symbol = self.rules.symbols.at(only.dot as usize);
            if symbol & RULE_END == 0 || only.origin == NONE {
                break;
            }
            chain.push((origin, column));
            last = Some(only);
            if self.is_restricted(only.dot) {
                break;
            }
            self.work += 1;
            agenda.truncate(base);
            origin = only.origin;
            column = symbol & !RULE_END;
        }
        if let Some(last) = last {
            for &completion in &chain {
                self.shortcuts.set(completion, last);
            }
        }
    }

    /// Whether the rule that ends at `dot` has a `!token`.
    #[inline]
    fn is_restricted(&self, dot: u32) -> bool {
        let forbidden = self.rules.forbidden;
        (0..forbidden.count()).any(|class| forbidden.at(class).position(dot).is_some())
    }
}

impl Context for Earley<'_> {
    #[inline]
    fn allows(&mut self, token: u32) -> bool {
        let set = self.set_before(token);
        let mut starts = self.rules.starts.at(self.cell(set, token)).pairs();
        self.latest_waiters.get((set, token)).is_some()
            || starts.any(|(_, mother)| self.is_predicted(set, mother))
    }

    #[inline]
    fn allows_pair(&mut self, token: u32, next: &[u32]) -> bool {
        let after = self.place_after(&[token]);
        let present = core::mem::replace(&mut self.place, after);
        let is_allowed = next.iter().any(|&next| self.allows(next));
        self.place = present;
        is_allowed
    }
}
