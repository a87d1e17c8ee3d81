//! A query as a tree. It has no node for brackets: the generator puts them where they are needed.

/// The names between the dots of `schema.table.column`.
pub type Path = Vec<String>;

/// The name of a type or a function, which keeps its quotes. They can change what it means: `char` is
/// another type than `"char"`, and `coalesce(a, b)` is a form of the language, but `"coalesce"(a, b)`
/// calls a function of that name.
#[derive(Debug, PartialEq)]
pub enum Word {
    Bare(String),
    Quoted(String),
}

#[derive(Debug, PartialEq)]
pub enum Function {
    Word(Word),
    /// `schema.function`.
    Qualified(Path),
}

/// Anything that gives rows.
#[derive(Debug, PartialEq)]
pub enum Query {
    Select(Box<Select>),
    Combine { left: Box<Query>, op: SetOp, all: bool, right: Box<Query> },
    Order(Box<Query>, Vec<Key>),
    Limit { query: Box<Query>, count: Box<Expr>, offset: Option<Box<Expr>> },
    With(Vec<(String, Query)>, Box<Query>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SetOp {
    Union,
    Except,
    Intersect,
}

#[derive(Debug, PartialEq)]
pub struct Select {
    pub distinct: bool,
    pub columns: Vec<Column>,
    pub from: Vec<Table>,
    pub filter: Option<Expr>,
    pub groups: Vec<Group>,
    pub having: Option<Expr>,
}

#[derive(Debug, PartialEq)]
pub enum Column {
    /// `*`, or `table.*`.
    All(Option<Path>),
    /// An expression and its alias.
    Value(Expr, Option<String>),
}

/// What rows are grouped by.
#[derive(Debug, PartialEq)]
pub enum Group {
    Key(Expr),
    Cube(Vec<Expr>),
    Rollup(Vec<Expr>),
}

/// What rows are ordered by.
#[derive(Debug, PartialEq)]
pub struct Key {
    pub value: Expr,
    pub descending: bool,
    pub nulls_first: Option<bool>,
}

#[derive(Debug, PartialEq)]
pub enum Table {
    /// A table and its alias.
    Named(Path, Option<String>),
    Derived(Query, String),
    Cross(Box<Table>, Box<Table>),
    Join {
        left: Box<Table>,
        kind: JoinKind,
        right: Box<Table>,
        on: Condition,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum JoinKind {
    Inner,
    Left,
    Right,
    Full,
}

#[derive(Debug, PartialEq)]
pub enum Condition {
    On(Expr),
    Using(Vec<String>),
}

#[derive(Debug, PartialEq)]
pub enum Expr {
    Null,
    Bool(bool),
    /// A number as it is written, so that no digit is lost.
    Number(String),
    Text(String),
    /// `:name`.
    Parameter(String),
    Column(Path),
    Neg(Box<Expr>),
    Not(Box<Expr>),
    Binary(Box<Expr>, Op, Box<Expr>),
    Test {
        value: Box<Expr>,
        negated: bool,
        test: Test,
    },
    Call {
        name: Function,
        distinct: bool,
        arguments: Vec<Expr>,
    },
    /// `count(*)`.
    CallOnRows(Function),
    Case {
        subject: Option<Box<Expr>>,
        arms: Vec<(Expr, Expr)>,
        otherwise: Option<Box<Expr>>,
    },
    /// A value, and the name and sizes of a type.
    Cast(Box<Expr>, Word, Vec<String>),
    Subquery(Query),
    Exists(Query),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Concatenate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// What may be asked of a value with or without `NOT`.
#[derive(Debug, PartialEq)]
pub enum Test {
    IsNull,
    Between(Box<Expr>, Box<Expr>),
    InList(Vec<Expr>),
    InQuery(Query),
    Like { pattern: Box<Expr>, escape: Option<Box<Expr>> },
}
