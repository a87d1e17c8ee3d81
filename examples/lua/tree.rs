//! The tree of a Lua 5.4 program. It borrows names and numerals from the text.

use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq)]
pub struct Block<'a> {
    pub statements: Vec<Statement<'a>>,
    /// What stands after `return`, if the block ends in one.
    pub results: Option<Vec<Expr<'a>>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Statement<'a> {
    Assign(Vec<Expr<'a>>, Vec<Expr<'a>>),
    Local(Vec<Binding<'a>>, Vec<Expr<'a>>),
    Call(Box<Call<'a>>),
    Label(&'a str),
    Goto(&'a str),
    Break,
    Do(Box<Block<'a>>),
    While(Box<Branch<'a>>),
    Repeat(Box<Branch<'a>>),
    If(Vec<Branch<'a>>, Option<Box<Block<'a>>>),
    Count(Box<Count<'a>>),
    Iterate(Box<Iterate<'a>>),
    /// The names between the dots, the one after the colon, and the function.
    Function(Vec<&'a str>, Option<&'a str>, Box<Function<'a>>),
    LocalFunction(&'a str, Box<Function<'a>>),
    /// What could not be read.
    Error,
}

/// A local variable, perhaps with an attribute such as `<const>`.
#[derive(Clone, Debug, PartialEq)]
pub struct Binding<'a> {
    pub name: &'a str,
    pub attribute: Option<&'a str>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Branch<'a> {
    pub test: Expr<'a>,
    pub body: Block<'a>,
}

/// `for name = first, last, step do body end`.
#[derive(Clone, Debug, PartialEq)]
pub struct Count<'a> {
    pub name: &'a str,
    pub first: Expr<'a>,
    pub last: Expr<'a>,
    pub step: Option<Expr<'a>>,
    pub body: Block<'a>,
}

/// `for names in values do body end`.
#[derive(Clone, Debug, PartialEq)]
pub struct Iterate<'a> {
    pub names: Vec<&'a str>,
    pub values: Vec<Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Function<'a> {
    pub parameters: Vec<&'a str>,
    pub is_variadic: bool,
    pub body: Block<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call<'a> {
    pub callee: Expr<'a>,
    pub method: Option<&'a str>,
    pub arguments: Vec<Expr<'a>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expr<'a> {
    Nil,
    True,
    False,
    /// `...`.
    Rest,
    /// A numeral as it was written, since `1` and `1.0` differ and `0xFF` should stay so.
    Number(&'a str),
    /// The bytes of a string in quotes.
    String(Cow<'a, [u8]>),
    /// The text between long brackets.
    LongString(Cow<'a, str>),
    Name(&'a str),
    Field(Box<Expr<'a>>, &'a str),
    Index(Box<Expr<'a>>, Box<Expr<'a>>),
    Call(Box<Call<'a>>),
    Function(Box<Function<'a>>),
    Table(Vec<Field<'a>>),
    /// Brackets are kept, since they cut a list of values down to one.
    Paren(Box<Expr<'a>>),
    Unary(Unary, Box<Expr<'a>>),
    Binary(Binary, Box<Expr<'a>>, Box<Expr<'a>>),
    /// What could not be read.
    Error,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Field<'a> {
    Item(Expr<'a>),
    Named(&'a str, Expr<'a>),
    Keyed(Box<Expr<'a>>, Expr<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unary {
    Not,
    Negate,
    Length,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binary {
    Or,
    And,
    Less,
    Greater,
    AtMost,
    AtLeast,
    Unequal,
    Equal,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concat,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}
