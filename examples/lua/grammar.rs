//! The syntax of Lua 5.4, after its reference manual (Ierusalimschy, de Figueiredo and Celes).

ambigram::grammar! {
    pub mod lua;
    use super::super::tokens::{long, numeral, quoted};
    use super::super::tree::*;
    use std::borrow::Cow;

    skip r"[ \t\r\n\v\f]+";
    skip r"--[^\r\n]*";
    skip r"--\[=*\[" scan long::comment;

    token name: &'input str = "[A-Za-z_][A-Za-z0-9_]*";
    // As in Lua's own lexer, a numeral takes all that touches it, and is then checked.
    token number: &'input str = r"(?x)
          0[xX] ([0-9A-Za-z_.] | [pP][+-])*
        | (0 ([0-9A-WYZa-wyz_.] | [eE][+-]) | [1-9] | \.[0-9]) ([0-9A-Za-z_.] | [eE][+-])*
        | 0" with numeral;
    token string: Cow<'input, [u8]> = r#"(?x)
          " ([^"\\\r\n] | \\z[\ \t\r\n\v\f]* | \\\r\n | \\\n\r | \\(?s:.))* "
        | ' ([^'\\\r\n] | \\z[\ \t\r\n\v\f]* | \\\r\n | \\\n\r | \\(?s:.))* '"# with quoted;
    #[example("[=[a]]b]=]")]
    token long_string: Cow<'input, str> = r"\[=*\[" scan long::length with long;

    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    right unary;
    right "^";

    layout "(" ~, ~ ")", "[" ~, ~ "]", ~ "." ~, ~ ":" ~, ~ ",", ~ ";";

    display statement = "a statement";
    display expr = "an expression";
    display arguments = "arguments";
    display name = "a name";
    display "or" "and" "<" ">" "<=" ">=" "~=" "==" "|" "~" "&" "<<" ">>" ".." "+" "-" "*" "/" "//"
        "%" "^" = "an operator";

    /// A whole program.
    pub chunk: Block<'input> = ^block %line;

    block: Block<'input>
        = ";"* statements:statement ** (%line) (%line results:results)?
            <=> Block { statements, results };
    results: Vec<Expr<'input>> = "return" values:expr ** ("," %break) ";"? <=> values;
    #[inline]
    body = %indent { %line %fill { ^block } %line };

    statement: Statement<'input>
        = targets:variable ++ "," "=" values:values <=> Statement::Assign(targets, values)
        | "local" names:binding ++ "," <=> Statement::Local(names, [])
        | "local" names:binding ++ "," "=" values:values <=> Statement::Local(names, values)
        // In `f (g)()` the bracket goes on with the call. It does not start a statement.
        | call:call !"(" <=> Statement::Call(call)
        | "::" ~ name:name ~ "::" <=> Statement::Label(name)
        | "goto" name:name <=> Statement::Goto(name)
        | "break" <=> Statement::Break
        | "do" body:body "end" <=> Statement::Do(body)
        | "while" %group { test:expr %break "do" } body:body "end"
            <=> Statement::While(Branch { test, body })
        | "repeat" body:body "until" test:expr <=> Statement::Repeat(Branch { test, body })
        | "if" branches:branch ++ "elseif" ("else" otherwise:body)? "end"
            <=> Statement::If(branches, otherwise)
        | "for" name:name "=" first:expr "," last:expr ("," step:expr)? "do" body:body "end"
            <=> Statement::Count(Count { name, first, last, step, body })
        | "for" names:name ++ "," "in" values:values "do" body:body "end"
            <=> Statement::Iterate(Iterate { names, values, body })
        | "function" path:name ++ "." (":" method:name)? ~ function:function
            <=> Statement::Function(path, method, function)
        | "local" "function" name:name ~ function:function
            <=> Statement::LocalFunction(name, function)
        | ^statement ";"
        | error <=> Statement::Error;

    binding: Binding<'input> = name:name ("<" ~ attribute:name ~ ">")? <=> Binding { name, attribute };
    branch: Branch<'input> = %group { test:expr %break "then" } body:body
        <=> Branch { test, body };
    #[inline]
    values = expr ++ ",";

    function: Function<'input>
        = "(" parameters:name ** "," ")" body:body "end"
            <=> Function { parameters, is_variadic: false, body }
        | "(" "..." ")" body:body "end"
            <=> Function { parameters: [], is_variadic: true, body }
        | "(" parameters:name ++ "," "," "..." ")" body:body "end"
            <=> Function { parameters, is_variadic: true, body };

    /// One expression.
    pub expr: Expr<'input>
        = ^prefix !"("
        | ^literal
        | text:number <=> Expr::Number(text)
        | "nil" <=> Expr::Nil
        | "true" <=> Expr::True
        | "false" <=> Expr::False
        | "..." <=> Expr::Rest
        | "function" ~ function:function <=> Expr::Function(function)
        | a:expr %indent { %break op:("or" <=> Binary::Or | "and" <=> Binary::And) } b:expr
            <=> Expr::Binary(op, a, b)
        | a:expr %indent { %break ".." } b:expr <=> Expr::Binary(Binary::Concat, a, b)
        | a:expr op:(
                "<" <=> Binary::Less | ">" <=> Binary::Greater
                | "<=" <=> Binary::AtMost | ">=" <=> Binary::AtLeast
                | "~=" <=> Binary::Unequal | "==" <=> Binary::Equal
                | "|" <=> Binary::BitOr | "~" <=> Binary::BitXor | "&" <=> Binary::BitAnd
                | "<<" <=> Binary::ShiftLeft | ">>" <=> Binary::ShiftRight
                | "+" <=> Binary::Add | "-" <=> Binary::Subtract
                | "*" <=> Binary::Multiply | "/" <=> Binary::Divide
                | "//" <=> Binary::FloorDivide | "%" <=> Binary::Modulo
                | "^" <=> Binary::Power
            ) b:expr <=> Expr::Binary(op, a, b)
        | #[prec(unary)] op:(
                "not" <=> Unary::Not | "-" ~ <=> Unary::Negate
                | "#" ~ <=> Unary::Length | "~" ~ <=> Unary::Complement
            ) a:expr <=> Expr::Unary(op, a)
        | error <=> Expr::Error;

    prefix: Expr<'input>
        = ^variable
        | call:call <=> Expr::Call(call)
        | "(" %fill { inner:expr } ")" <=> Expr::Paren(inner);
    variable: Expr<'input>
        = name:name <=> Expr::Name(name)
        | table:prefix "." name:name <=> Expr::Field(table, name)
        | table:prefix ~ "[" key:expr "]" <=> Expr::Index(table, key);
    call: Box<Call<'input>>
        = callee:prefix (":" method:name)? arguments:arguments <=> Call { callee, method, arguments };
    arguments: Vec<Expr<'input>>
        = ~ %group { "(" %indent { %break ^argument ** ("," %break) %break } ")" }
        | only:literal <=> [only];
    // Its operators break only where they must, even if each argument has a line.
    #[inline]
    argument = %fill { expr };

    literal: Expr<'input>
        = bytes:string <=> Expr::String(bytes)
        | text:long_string <=> Expr::LongString(text)
        | "{" ~ "}" <=> Expr::Table([])
        // A separator after the last field puts each field on a line of its own.
        | %group {
            "{" %indent { %break fields:field ++ (separator %break) (separator %line)? %break } "}"
        } <=> Expr::Table(fields);
    field: Field<'input>
        = %fill { value:expr } <=> Field::Item(value)
        | name:name "=" %fill { value:expr } <=> Field::Named(name, value)
        | %fill { "[" key:expr "]" "=" value:expr } <=> Field::Keyed(key, value);
    separator = "," | ";";
}
