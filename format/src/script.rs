//! Scripts: each rule as the row of steps by which a generator prints it.
//!
//! A *part* is a piece of the value that is being generated, and a symbol *says* a part if its text
//! is to be parsed as that part. A *head rule* has the meaning of one daughter, its *head*, as
//! `"(" ^expr ")"` does.

/// A mark of layout other than `~`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    /// `%space`.
    Space,
    /// `%tight`.
    Tight,
    /// `%break`.
    Break,
    /// `%line`.
    Line,
    /// `%blank`.
    Blank,
    /// The start of an `%indent`.
    Indent,
    /// The end of an `%indent`.
    EndIndent,
    /// The start of a `%group`.
    Group,
    /// The start of a `%fill`.
    Fill,
    /// The end of a `%group` or `%fill`.
    End,
    /// `!token`, which is no layout: that token must not be the next.
    NotBefore(u32),
    /// The start of some free daughters, with the index of their order.
    Free(u32),
    /// What stands between two of them.
    NextFree,
    /// Their end.
    EndFree,
    /// What stands between two items of a free list that is scattered.
    NextItem,
}

impl Mark {
    /// Those with no number of their own, in the order of their codes.
    const ALL: [Self; 13] = {
        use Mark::*;
        [
            Space, Break, Line, Blank, Indent, EndIndent, Group, Fill, End, NextFree, EndFree,
            NextItem, Tight,
        ]
    };

    /// Whether it sets off free daughters, and so is nothing to a printer.
    pub fn is_order(self) -> bool {
        matches!(self, Self::Free(_) | Self::NextFree | Self::EndFree | Self::NextItem)
    }

    /// A small number for any but [`NotBefore`](Self::NotBefore).
    pub fn code(self) -> u32 {
        if let Self::Free(order) = self {
            return Self::ALL.len() as u32 + order;
        }
        let mut code = 0;
        while code < Self::ALL.len() && Self::ALL[code] != self {
            code += 1;
        }
        code as u32
    }

    fn of_code(code: u32) -> Self {
        match Self::ALL.get(code as usize) {
            Some(&mark) => mark,
            None => Self::Free(code - Self::ALL.len() as u32),
        }
    }
}

/// One step in saying a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    /// No space here.
    Glue,
    /// The head of a head rule, with its category.
    Head(u32),
    /// A token with a fixed text.
    Word(u32),
    /// A category that says nothing of the value.
    Filler(u32),
    /// A token that says the next part.
    Token(u32),
    /// A category that says the next part.
    Category(u32),
    /// A list category that says the next parts.
    List(u32),
    /// A mark of layout.
    Mark(Mark),
}

impl Piece {
    /// How many low bits of an encoded piece give its kind. The rest are its token or category.
    pub const KIND_BITS: u32 = 4;

    /// The piece as a table holds it.
    pub fn encode(self) -> u32 {
        let (kind, symbol) = match self {
            Self::Glue => (0, 0),
            Self::Head(category) => (1, category),
            Self::Word(token) => (2, token),
            Self::Filler(category) => (3, category),
            Self::Token(token) => (4, token),
            Self::Category(category) => (5, category),
            Self::List(category) => (6, category),
            Self::Mark(Mark::NotBefore(token)) => (8, token),
            Self::Mark(mark) => (7, mark.code()),
        };
        symbol << Self::KIND_BITS | kind
    }

    /// The piece that [`encode`](Self::encode) gave `code` for.
    #[inline]
    pub fn decode(code: u32) -> Self {
        let symbol = code >> Self::KIND_BITS;
        match code & ((1 << Self::KIND_BITS) - 1) {
            0 => Self::Glue,
            1 => Self::Head(symbol),
            2 => Self::Word(symbol),
            3 => Self::Filler(symbol),
            4 => Self::Token(symbol),
            5 => Self::Category(symbol),
            6 => Self::List(symbol),
            7 => Self::Mark(Mark::of_code(symbol)),
            _ => Self::Mark(Mark::NotBefore(symbol)),
        }
    }

    /// Whether it says a part of the value, or the items of a list.
    pub fn says_part(self) -> bool {
        matches!(self, Self::Token(_) | Self::Category(_) | Self::List(_))
    }

    /// Whether it stands for a daughter, and so counts towards nesting.
    pub fn is_daughter(self) -> bool {
        !matches!(self, Self::Glue | Self::Mark(_))
    }
}
