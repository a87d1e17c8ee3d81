//! The tree of a Python program. It borrows names, numbers and strings from the text.
//!
//! Unlike Python's own `ast`, it keeps the parentheses, and a comma after the last item of a list.

pub type Block<'a> = Vec<Statement<'a>>;

/// Items with commas between them.
#[derive(Clone, Debug, PartialEq)]
pub struct List<T> {
    pub items: Vec<T>,
    pub has_last_comma: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Statement<'a> {
    Simple(Simple<'a>),
    /// A line with `;` between its statements.
    Several(Vec<Simple<'a>>),
    /// The `if` and each `elif`, and the `else`.
    If(Vec<Branch<'a>>, Option<Block<'a>>),
    While(Box<Branch<'a>>, Option<Block<'a>>),
    For(Box<For<'a>>),
    With(Box<With<'a>>),
    Try(Box<Try<'a>>),
    Match(Expr<'a>, Vec<Case<'a>>),
    Function(Box<Function<'a>>),
    Class(Box<Class<'a>>),
}

/// A statement without a block.
#[derive(Clone, Debug, PartialEq)]
pub enum Simple<'a> {
    Expr(Expr<'a>),
    Assign(Vec<Expr<'a>>, Expr<'a>),
    /// `target += value`, or the like.
    Update(Box<Expr<'a>>, Binary, Expr<'a>),
    /// `target: annotation = value`.
    Annotate(Box<Expr<'a>>, Box<Expr<'a>>, Option<Expr<'a>>),
    Return(Option<Expr<'a>>),
    /// `raise` alone.
    Reraise,
    /// `raise error from cause`.
    Raise(Expr<'a>, Option<Box<Expr<'a>>>),
    Assert(Expr<'a>, Option<Box<Expr<'a>>>),
    Delete(Expr<'a>),
    Global(Vec<&'a str>),
    Nonlocal(Vec<&'a str>),
    Import(Vec<Alias<'a, Vec<&'a str>>>),
    ImportFrom(Box<Origin<'a>>, Imported<'a>),
    Pass,
    Break,
    Continue,
}

/// `original as name`.
#[derive(Clone, Debug, PartialEq)]
pub struct Alias<'a, T> {
    pub original: T,
    pub name: Option<&'a str>,
}

/// What stands between `from` and `import`.
#[derive(Clone, Debug, PartialEq)]
pub enum Origin<'a> {
    Absolute(Vec<&'a str>),
    /// A leading dot, and what follows it.
    Parent(Option<Box<Origin<'a>>>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Imported<'a> {
    All,
    Names(Vec<Alias<'a, &'a str>>),
    Enclosed(List<Alias<'a, &'a str>>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Branch<'a> {
    pub test: Expr<'a>,
    pub body: Block<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct For<'a> {
    pub is_async: bool,
    pub target: Expr<'a>,
    pub source: Expr<'a>,
    pub body: Block<'a>,
    pub otherwise: Option<Block<'a>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct With<'a> {
    pub is_async: bool,
    pub items: WithItems<'a>,
    pub body: Block<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum WithItems<'a> {
    Bare(Vec<WithItem<'a>>),
    Enclosed(List<WithItem<'a>>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct WithItem<'a> {
    pub manager: Expr<'a>,
    pub target: Option<Expr<'a>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Try<'a> {
    pub body: Block<'a>,
    pub handlers: Vec<Handler<'a>>,
    pub otherwise: Option<Block<'a>>,
    pub finally: Option<Block<'a>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Handler<'a> {
    /// Whether it starts with `except*`.
    pub is_group: bool,
    pub class: Option<Expr<'a>>,
    pub name: Option<&'a str>,
    pub body: Block<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Function<'a> {
    pub decorators: Vec<Expr<'a>>,
    pub is_async: bool,
    pub name: &'a str,
    pub parameters: List<Parameter<'a>>,
    pub returns: Option<Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Parameter<'a> {
    /// `name: annotation = default`.
    Named(&'a str, Option<Box<Expr<'a>>>, Option<Box<Expr<'a>>>),
    /// `*name: annotation`.
    Rest(&'a str, Option<Box<Expr<'a>>>),
    /// `**name: annotation`.
    Keywords(&'a str, Option<Box<Expr<'a>>>),
    Slash,
    Star,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Class<'a> {
    pub decorators: Vec<Expr<'a>>,
    pub name: &'a str,
    pub bases: Option<List<Argument<'a>>>,
    pub body: Block<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Case<'a> {
    pub pattern: Pattern<'a>,
    pub guard: Option<Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pattern<'a> {
    /// A name to bind, or the wildcard `_`.
    Capture(&'a str),
    /// A literal, or a name with a dot.
    Value(Expr<'a>),
    /// `*name`.
    Rest(&'a str),
    Paren(Box<Pattern<'a>>),
    Tuple(List<Pattern<'a>>),
    List(List<Pattern<'a>>),
    Mapping(List<EntryPattern<'a>>),
    Class(Box<Expr<'a>>, List<ArgumentPattern<'a>>),
    Or(Vec<Pattern<'a>>),
    As(Box<Pattern<'a>>, &'a str),
}

#[derive(Clone, Debug, PartialEq)]
pub enum EntryPattern<'a> {
    Pair(Expr<'a>, Pattern<'a>),
    Rest(&'a str),
}

#[derive(Clone, Debug, PartialEq)]
pub struct ArgumentPattern<'a> {
    pub keyword: Option<&'a str>,
    pub pattern: Pattern<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expr<'a> {
    None,
    True,
    False,
    Ellipsis,
    Name(&'a str),
    /// A number as it was written.
    Number(&'a str),
    String(Literal<'a>),
    /// Two or more strings in a row, which Python joins.
    Strings(Vec<Literal<'a>>),
    Paren(Box<Expr<'a>>),
    /// A tuple, without the parentheses unless it is empty.
    Tuple(List<Expr<'a>>),
    List(List<Expr<'a>>),
    Set(List<Expr<'a>>),
    Dict(List<Entry<'a>>),
    /// A generator expression, without the parentheses.
    Generator(Box<Comprehension<'a, Expr<'a>>>),
    ListComprehension(Box<Comprehension<'a, Expr<'a>>>),
    SetComprehension(Box<Comprehension<'a, Expr<'a>>>),
    DictComprehension(Box<Comprehension<'a, Entry<'a>>>),
    Attribute(Box<Expr<'a>>, &'a str),
    Subscript(Box<Expr<'a>>, Box<Expr<'a>>),
    Slice(Box<Slice<'a>>),
    Call(Box<Call<'a>>),
    /// `f(x for x in y)`.
    CallWithGenerator(Box<Expr<'a>>, Box<Comprehension<'a, Expr<'a>>>),
    Await(Box<Expr<'a>>),
    Unary(Unary, Box<Expr<'a>>),
    Binary(Box<Expr<'a>>, Binary, Box<Expr<'a>>),
    Compare(Box<Expr<'a>>, Box<[Comparison<'a>]>),
    Not(Box<Expr<'a>>),
    Logical(Box<Expr<'a>>, Logical, Box<Expr<'a>>),
    Conditional(Box<Conditional<'a>>),
    Lambda(Box<Lambda<'a>>),
    /// `name := value`.
    Named(&'a str, Box<Expr<'a>>),
    Starred(Box<Expr<'a>>),
    Yield(Option<Box<Expr<'a>>>),
    YieldFrom(Box<Expr<'a>>),
    /// `match []`, or the like, until `subject.rs` takes the word out. No valid program keeps one.
    SubjectStart(Box<Expr<'a>>, Box<Expr<'a>>),
}

/// One string as it was written, with its prefix and quotes.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal<'a> {
    Text(&'a str),
    Bytes(&'a str),
    Formatted(Box<Formatted<'a>>),
}

/// An f-string. It is printed as its text, since the spaces in `f"{a = }"` are a part of its value.
#[derive(Clone, Debug, PartialEq)]
pub struct Formatted<'a> {
    pub text: &'a str,
    pub parts: Vec<Part<'a>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Part<'a> {
    /// Text, with its escapes as they were written.
    Text(&'a str),
    OpeningBrace,
    ClosingBrace,
    Field(Box<Field<'a>>),
}

/// `{value=!conversion:spec}`.
#[derive(Clone, Debug, PartialEq)]
pub struct Field<'a> {
    pub value: Expr<'a>,
    pub is_echoed: bool,
    pub conversion: Option<Conversion>,
    pub spec: Option<Vec<Part<'a>>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Conversion {
    Str,
    Repr,
    Ascii,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Entry<'a> {
    Pair(Expr<'a>, Expr<'a>),
    /// `**entries`.
    Rest(Expr<'a>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Comprehension<'a, T> {
    pub item: T,
    pub loops: Vec<Loop<'a>>,
}

/// `for target in source if test`, in a comprehension.
#[derive(Clone, Debug, PartialEq)]
pub struct Loop<'a> {
    pub is_async: bool,
    pub target: Expr<'a>,
    pub source: Expr<'a>,
    pub tests: Vec<Expr<'a>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Slice<'a> {
    pub lower: Option<Expr<'a>>,
    pub upper: Option<Expr<'a>>,
    /// What follows the second colon, if there is one.
    pub step: Option<Option<Expr<'a>>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call<'a> {
    pub callee: Expr<'a>,
    pub arguments: List<Argument<'a>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Argument<'a> {
    Positional(Expr<'a>),
    Keyword(&'a str, Expr<'a>),
    /// `*values`.
    Rest(Expr<'a>),
    /// `**values`.
    Keywords(Expr<'a>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Comparison<'a> {
    pub relation: Relation,
    pub operand: Expr<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Conditional<'a> {
    pub then: Expr<'a>,
    pub test: Expr<'a>,
    pub otherwise: Expr<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Lambda<'a> {
    pub parameters: List<Parameter<'a>>,
    pub body: Expr<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unary {
    Plus,
    Minus,
    Invert,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binary {
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    MatrixMultiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
    NotIn,
    Is,
    IsNot,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Logical {
    Or,
    And,
}
