//! The syntax of Python 3.11, after its language reference.
//!
//! The reference looks as far ahead as it likes. Where one token of lookahead is not enough, a rule
//! here is a *cover*: it reads a wider language, and a condition from `conditions.rs` narrows that.
//! So a target is read as an expression, and parameters are read in any order.

ambigram::grammar! {
    pub mod python;
    use super::super::conditions::*;
    use super::super::tree::*;
    use super::super::{strings, subject, with_items};

    contextual;
    indentation newline, indent, dedent outside "(" ")", "[" "]", "{" "}";
    skip r"[ \t\f]+";
    skip r"#[^\r\n]*";
    skip r"\\(\r\n?|\n)";

    keywords not name
        "False" "None" "True" "and" "as" "assert" "async" "await" "break" "class" "continue" "def"
        "del" "elif" "else" "except" "finally" "for" "from" "global" "if" "import" "in" "is"
        "lambda" "nonlocal" "not" "or" "pass" "raise" "return" "try" "while" "with" "yield";
    // `case` needs no such line, since no name can stand where it is a keyword.
    keywords as name "match";

    token name: &'input str = r"[_\p{XID_Start}]\p{XID_Continue}*";
    token number: &'input str = r"(?x)
          0[xX] (_?[0-9A-Fa-f])+ | 0[oO] (_?[0-7])+ | 0[bB] (_?[01])+
        | [1-9] (_?[0-9])* | 0 (_?0)*
        | [0-9] (_?[0-9])* ([jJ] | [eE][+-]? [0-9] (_?[0-9])* [jJ]?)
        | ([0-9] (_?[0-9])* \. ([0-9] (_?[0-9])*)? | \. [0-9] (_?[0-9])*)
              ([eE][+-]? [0-9] (_?[0-9])*)? [jJ]?";
    // Three quotes alone are a string that never ends, and not an empty one before another.
    #[example("'text'")]
    token string: Literal<'input> = r#"(?xs) ([uU] | [bBfF][rR]? | [rR][bBfF]?)? (
          " ([^"\\\r\n] | \\. | \\\r\n)* " | """ (("|"")? ([^"\\] | \\.))* """ | """
        | ' ([^'\\\r\n] | \\. | \\\r\n)* ' | ''' (('|'')? ([^'\\] | \\.))* ''' | '''
        )"# with strings;

    left "or";
    left "and";
    right "not";
    left "|";
    left "^";
    left "&";
    left "<<" ">>";
    left "+" "-";
    left "*" "@" "/" "//" "%";
    right unary;
    right "**";

    layout "(" ~, ~ ")", "[" ~, ~ "]", "{" ~, ~ "}", ~ "," %break, ~ ":", ~ ";";

    display name = "a name";
    display statement = "a statement";
    display expression = "an expression";
    display disjunction = "an expression";
    display operand = "an expression";
    display pattern = "a pattern";
    display "or" "and" "|" "^" "&" "<<" ">>" "+" "-" "*" "@" "/" "//" "%" "**" "==" "!=" "<" "<="
        ">" ">=" "is" "not" "+=" "-=" "*=" "@=" "/=" "//=" "%=" "**=" "&=" "|=" "^=" "<<=" ">>="
        = "an operator";

    // What is in brackets goes on the same line, or else on the next, or else an item to a line.
    #[inline]
    enclosed<open, x, close> = %group { open %indent { %break %group { ^x } %break } close };
    // As in the formatter Black, a comma after the last item puts each item on a line of its own.
    list<x>: List<x>
        = items:x ++ "," <=> List { items, has_last_comma: false }
        | items:x ++ ("," %line) "," <=> List { items, has_last_comma: true };
    #[inline]
    list_in<open, x, close>: List<x>
        = open close <=> List { items: [], has_last_comma: false }
        | enclosed<open, list<x>, close>;
    // A list with at least one comma.
    several<x>: List<x>
        = only:x "," <=> List { items: [only], has_last_comma: true }
        | first:x "," %space rest:x ++ ("," %space)
            <=> List { items: [first, ..rest], has_last_comma: false }
        | first:x "," %line rest:x ++ ("," %line) ","
            <=> List { items: [first, ..rest], has_last_comma: true };
    #[inline]
    one_or_tuple<x>: Expr<'input> = ^x | items:several<x> <=> Expr::Tuple(items);

    // Statements

    /// A whole file.
    pub module: Block<'input> = statement*;

    block: Block<'input>
        = ":" newline indent first:first_statement rest:statement* dedent <=> [first, ..rest]
        | ":" only:line <=> [only];
    statement: Statement<'input> = ^line | ^compound | %blank ^definition %blank;
    first_statement: Statement<'input> = ^line | ^compound | ^definition %blank;

    line: Statement<'input>
        = only:simple ";"? newline <=> Statement::Simple(only)
        | first:simple ";" rest:simple ++ ";" ";"? newline <=> Statement::Several([first, ..rest]);

    simple: Simple<'input>
        = value:value <=> Simple::Expr(value)
        | targets:(^assigned "=")+ value:value <=> Simple::Assign(targets, value)
        | target:expressions op:augmented value:value
            <=> Simple::Update(target, op, value) if has_single_target
        | target:expressions ":" annotation:expression ("=" value:value)?
            <=> Simple::Annotate(target, annotation, value) if has_single_target
        | "return" value:expressions? <=> Simple::Return(value)
        | "raise" <=> Simple::Reraise
        | "raise" error:expression ("from" cause:expression)? <=> Simple::Raise(error, cause)
        | "assert" test:expression ("," message:expression)? <=> Simple::Assert(test, message)
        | "del" targets:deleted <=> Simple::Delete(targets)
        | "global" names:name ++ "," <=> Simple::Global(names)
        | "nonlocal" names:name ++ "," <=> Simple::Nonlocal(names)
        | "import" modules:alias<path> ++ "," <=> Simple::Import(modules)
        | "from" origin:origin %space "import" names:imported <=> Simple::ImportFrom(origin, names)
        | "pass" <=> Simple::Pass
        | "break" <=> Simple::Break
        | "continue" <=> Simple::Continue;

    value: Expr<'input> = ^expressions | ^yield_expression;
    augmented: Binary
        = "+=" <=> Binary::Add | "-=" <=> Binary::Subtract | "*=" <=> Binary::Multiply
        | "@=" <=> Binary::MatrixMultiply | "/=" <=> Binary::Divide | "//=" <=> Binary::FloorDivide
        | "%=" <=> Binary::Modulo | "**=" <=> Binary::Power | "&=" <=> Binary::BitAnd
        | "|=" <=> Binary::BitOr | "^=" <=> Binary::BitXor | "<<=" <=> Binary::ShiftLeft
        | ">>=" <=> Binary::ShiftRight;

    assigned: Expr<'input> = expressions if is_target;
    deleted: Expr<'input> = one_or_tuple<primary> if can_be_deleted;
    targets: Expr<'input> = %group { one_or_tuple<target> };
    target: Expr<'input>
        = primary if is_target
        | "*" ~ rest:primary <=> Expr::Starred(rest) if is_target;

    path: Vec<&'input str> = name ++ (~ "." ~);
    alias<x>: Alias<'input, x> = original:x ("as" name:name)? <=> Alias { original, name };
    origin: Origin<'input> = path:path <=> Origin::Absolute(path) | ^relative;
    relative: Origin<'input>
        = "." <=> Origin::Parent(None)
        | "." ~ inner:origin <=> Origin::Parent(Some(inner));
    imported: Imported<'input>
        = "*" <=> Imported::All
        | names:alias<name> ++ "," <=> Imported::Names(names)
        | names:enclosed<"(", list<alias<name>>, ")"> <=> Imported::Enclosed(names);

    compound: Statement<'input>
        = "if" branches:branch ++ "elif" ("else" otherwise:block)?
            <=> Statement::If(branches, otherwise)
        | "while" branch:branch ("else" otherwise:block)? <=> Statement::While(branch, otherwise)
        | is_async:"async"? "for" target:targets "in" source:expressions body:block
            ("else" otherwise:block)?
            <=> Statement::For(For { is_async, target, source, body, otherwise })
        | is_async:"async"? "with" items:with_items body:block
            <=> Statement::With(With { is_async, items, body })
        | "try" body:block handlers:handler* ("else" otherwise:block)? ("finally" finally:block)?
            <=> Statement::Try(Try { body, handlers, otherwise, finally }) if has_fitting_handlers
        | subject:match_line indent cases:case+ dedent <=> Statement::Match(subject, cases);

    branch: Branch<'input> = test:named body:block <=> Branch { test, body };
    handler: Handler<'input>
        = "except" body:block <=> Handler { is_group: false, class: None, name: None, body }
        | "except" is_group:(~ "*")? class:expression ("as" name:name)? body:block
            <=> Handler { is_group, class: Some(class), name, body };

    // The bracket in `with (a, b` starts an expression, unless an `as` follows.
    with_items: WithItems<'input>
        = with_item ++ "," with with_items::bare
        | enclosed<"(", items_with_as, ")">;
    items_with_as: WithItems<'input>
        = first:element others:("," ^element ++ ",")? "as" target:target rest:("," ^with_item)*
            last_comma:("," %line)?
            <=> (first, others, target, rest, last_comma) with with_items::enclosed;
    with_item: WithItem<'input>
        = %group { manager:expression } ("as" target:target)? <=> WithItem { manager, target };

    definition: Statement<'input>
        = decorators:decorator* is_async:"async"? "def" name:name ~ parameters:parameters
            ("->" returns:expression)? body:block
            <=> Statement::Function(Function {
                decorators, is_async, name, parameters, returns, body
            })
        | decorators:decorator* "class" name:name (~ bases:arguments)? body:block
            <=> Statement::Class(Class { decorators, name, bases, body });
    decorator: Expr<'input> = "@" ~ ^named newline;

    parameters: List<Parameter<'input>> = list_in<"(", parameter, ")"> if are_parameters;
    parameter: Parameter<'input>
        = ^plain_parameter
        | name:name ":" annotation:expression ("=" default:expression)?
            <=> Parameter::Named(name, Some(annotation), default)
        | "*" ~ name:name ":" annotation:starred <=> Parameter::Rest(name, Some(annotation))
        | "**" ~ name:name ":" annotation:expression
            <=> Parameter::Keywords(name, Some(annotation));
    plain_parameter: Parameter<'input>
        = name:name (~ "=" ~ default:expression)? <=> Parameter::Named(name, None, default)
        | "*" ~ name:name <=> Parameter::Rest(name, None)
        | "**" ~ name:name <=> Parameter::Keywords(name, None)
        | "/" <=> Parameter::Slash
        | "*" <=> Parameter::Star;

    // The `match` statement

    // Only the end of the line tells `match -x:` from the subtraction `match - x`. So if the
    // subject starts with a token that could also follow a name, the line is read with `match` as
    // a name, and `subject.rs` takes that name out.
    match_line: Expr<'input>
        = "match" ^(!"(" !"[" !"+" !"-" !"*" !"not" ^subject) ":" newline
        | ^expressions ":" newline with subject::joined
        | word:operand "not" rest:subject ":" newline <=> (word, rest) with subject::negated;
    subject: Expr<'input>
        = element if is_not_starred
        | items:several<element> <=> Expr::Tuple(items);
    // The starts of a subject that no call or subscript covers.
    #[inline]
    subject_start: Expr<'input>
        = "[" "]" <=> Expr::List(List { items: [], has_last_comma: false })
        | all:enclosed<"[", comprehension<element>, "]"> <=> Expr::ListComprehension(all)
        | inner:enclosed<"(", yield_expression, ")"> <=> Expr::Paren(inner);

    case: Case<'input>
        = "case" pattern:patterns ("if" guard:named)? body:block <=> Case { pattern, guard, body };
    patterns: Pattern<'input> = ^pattern | items:several<item_pattern> <=> Pattern::Tuple(items);
    item_pattern: Pattern<'input> = %group { ^pattern } | "*" ~ name:name <=> Pattern::Rest(name);
    pattern: Pattern<'input>
        = ^or_pattern
        | inner:or_pattern "as" name:bound <=> Pattern::As(inner, name);
    or_pattern: Pattern<'input>
        = ^closed_pattern
        | first:closed_pattern rest:(%break "|" ^closed_pattern)+ <=> Pattern::Or([first, ..rest]);
    closed_pattern: Pattern<'input>
        = name:name <=> Pattern::Capture(name)
        | value:compared <=> Pattern::Value(value)
        | "(" ")" <=> Pattern::Tuple(List { items: [], has_last_comma: false })
        | inner:enclosed<"(", enclosed_pattern, ")"> <=> Pattern::Paren(inner)
        | items:list_in<"[", item_pattern, "]"> <=> Pattern::List(items)
        | entries:list_in<"{", entry_pattern, "}"> <=> Pattern::Mapping(entries) if has_ordered_parts
        | class:dotted ~ arguments:list_in<"(", argument_pattern, ")">
            <=> Pattern::Class(class, arguments) if has_ordered_parts;
    enclosed_pattern: Pattern<'input>
        = item_pattern if is_not_rest
        | items:several<item_pattern> <=> Pattern::Tuple(items);
    entry_pattern: EntryPattern<'input>
        = key:compared ":" value:pattern <=> EntryPattern::Pair(key, value)
        | "**" ~ name:bound <=> EntryPattern::Rest(name);
    argument_pattern: ArgumentPattern<'input>
        = (keyword:name ~ "=" ~)? pattern:pattern <=> ArgumentPattern { keyword, pattern };
    bound: &'input str = name if is_not_wildcard;

    compared: Expr<'input>
        = ^constant
        | ^signed
        | real:signed op:("+" <=> Binary::Add | "-" <=> Binary::Subtract) imaginary:numeral
            <=> Expr::Binary(real, op, imaginary) if is_complex
        | object:dotted ~ "." ~ name:name <=> Expr::Attribute(object, name);
    signed: Expr<'input> = ^numeral | "-" ~ size:numeral <=> Expr::Unary(Unary::Minus, size);
    dotted: Expr<'input>
        = name:name <=> Expr::Name(name)
        | object:dotted ~ "." ~ name:name <=> Expr::Attribute(object, name);

    // Expressions

    expressions: Expr<'input> = one_or_tuple<starred>;
    starred: Expr<'input> = ^expression | ^unpacked;
    element: Expr<'input> = %group { ^named } | ^unpacked;
    unpacked: Expr<'input> = "*" ~ items:operand <=> Expr::Starred(items);
    #[inline]
    named: Expr<'input> = ^expression | name:name ":=" value:expression <=> Expr::Named(name, value);
    yield_expression: Expr<'input>
        = "yield" value:expressions? <=> Expr::Yield(value)
        | "yield" "from" source:expression <=> Expr::YieldFrom(source);

    expression: Expr<'input>
        = ^disjunction
        | then:disjunction %break "if" test:disjunction %break "else" otherwise:expression
            <=> Expr::Conditional(Conditional { then, test, otherwise })
        | "lambda" %group { parameters:lambda_parameters } ":" body:expression
            <=> Expr::Lambda(Lambda { parameters, body });
    lambda_parameters: List<Parameter<'input>>
        = () <=> List { items: [], has_last_comma: false }
        | list<plain_parameter> if are_parameters;

    disjunction: Expr<'input>
        = %group { ^operand }
        | a:disjunction %break op:("or" <=> Logical::Or | "and" <=> Logical::And) b:disjunction
            <=> Expr::Logical(a, op, b)
        | "not" a:disjunction <=> Expr::Not(a)
        | %group { %group { first:operand } rest:comparison+ } <=> Expr::Compare(first, rest);
    comparison: Comparison<'input>
        = %break relation:relation %group { operand:operand } <=> Comparison { relation, operand };
    relation: Relation
        = "==" <=> Relation::Equal | "!=" <=> Relation::Unequal
        | "<" <=> Relation::Less | "<=" <=> Relation::AtMost
        | ">" <=> Relation::Greater | ">=" <=> Relation::AtLeast
        | "in" <=> Relation::In | "not" "in" <=> Relation::NotIn
        | "is" <=> Relation::Is | "is" "not" <=> Relation::IsNot;

    operand: Expr<'input>
        = ^primary
        | a:operand op:(
                %break "|" <=> Binary::BitOr | %break "^" <=> Binary::BitXor
                | "&" <=> Binary::BitAnd | "<<" <=> Binary::ShiftLeft | ">>" <=> Binary::ShiftRight
                | %break "+" <=> Binary::Add | %break "-" <=> Binary::Subtract
                | "*" <=> Binary::Multiply | "@" <=> Binary::MatrixMultiply
                | "/" <=> Binary::Divide | "//" <=> Binary::FloorDivide
                | %break "%" <=> Binary::Modulo | "**" <=> Binary::Power
            ) b:operand <=> Expr::Binary(a, op, b)
        | #[prec(unary)] op:("+" <=> Unary::Plus | "-" <=> Unary::Minus | "~" <=> Unary::Invert) ~
            a:operand <=> Expr::Unary(op, a)
        | "await" a:primary <=> Expr::Await(a);

    primary: Expr<'input>
        = name:name <=> Expr::Name(name)
        | object:primary ~ "." ~ name:name <=> Expr::Attribute(object, name)
        | callee:primary ~ arguments:arguments <=> Expr::Call(Call { callee, arguments })
        | callee:primary ~ all:enclosed<"(", comprehension<element>, ")">
            <=> Expr::CallWithGenerator(callee, all)
        | object:primary ~ index:enclosed<"[", one_or_tuple<slice>, "]">
            <=> Expr::Subscript(object, index)
        | word:primary start:subject_start <=> Expr::SubjectStart(word, start) if follows_match
        | ^numeral
        | ^constant
        | "..." <=> Expr::Ellipsis
        | "(" ")" <=> Expr::Tuple(List { items: [], has_last_comma: false })
        | inner:enclosed<"(", enclosed_expression, ")"> <=> Expr::Paren(inner)
        | items:list_in<"[", element, "]"> <=> Expr::List(items)
        | all:enclosed<"[", comprehension<element>, "]"> <=> Expr::ListComprehension(all)
        | items:enclosed<"{", list<element>, "}"> <=> Expr::Set(items)
        | all:enclosed<"{", comprehension<element>, "}"> <=> Expr::SetComprehension(all)
        | entries:list_in<"{", entry, "}"> <=> Expr::Dict(entries)
        | all:enclosed<"{", comprehension<entry>, "}"> <=> Expr::DictComprehension(all);
    numeral: Expr<'input> = text:number <=> Expr::Number(text);
    constant: Expr<'input>
        = "None" <=> Expr::None
        | "True" <=> Expr::True
        | "False" <=> Expr::False
        | only:string <=> Expr::String(only)
        | first:string rest:(%break ^string)+ <=> Expr::Strings([first, ..rest]) if has_one_type;
    enclosed_expression: Expr<'input>
        = element if is_not_starred
        | items:several<element> <=> Expr::Tuple(items)
        | all:comprehension<element> <=> Expr::Generator(all)
        | ^yield_expression;

    arguments: List<Argument<'input>> = list_in<"(", argument, ")"> if are_arguments;
    argument: Argument<'input>
        = %group { value:named } <=> Argument::Positional(value)
        | name:name ~ "=" ~ %group { value:expression } <=> Argument::Keyword(name, value)
        | "*" ~ %group { values:expression } <=> Argument::Rest(values)
        | "**" ~ %group { values:expression } <=> Argument::Keywords(values);
    slice: Expr<'input>
        = %group { ^named }
        | lower:expression? ":" ~ upper:expression? (":" ~ step:expression?)?
            <=> Expr::Slice(Slice { lower, upper, step })
        | "*" ~ items:expression <=> Expr::Starred(items);
    entry: Entry<'input>
        = %group { key:expression ":" value:expression } <=> Entry::Pair(key, value)
        | "**" ~ entries:operand <=> Entry::Rest(entries);

    comprehension<x>: Box<Comprehension<'input, x>>
        = item:x loops:(%break ^for_clause)+ <=> Comprehension { item, loops } if unpacks_nothing;
    for_clause: Loop<'input>
        = is_async:"async"? "for" target:targets "in" %group { source:disjunction }
            tests:(%break "if" %group { ^disjunction })* <=> Loop { is_async, target, source, tests };

    // The parts of an f-string. Python 3.11 finds the end of the string before it looks inside, and
    // so `strings.rs` starts these rules on the token's text, from its last opening quote.

    token text: &'input str = r"(?x) ([^{}\\] | \\[^N{}] | \\N\{[^{}]*\})+ \\? | \\";
    token raw_text: &'input str = "[^{}]+";

    /// The inside of an f-string, after a quote.
    pub formatted: Vec<Part<'input>> = parts<text>;
    /// The same for a raw f-string, in which `\N{…}` is no escape.
    pub raw_formatted: Vec<Part<'input>> = parts<raw_text>;

    parts<t>: Vec<Part<'input>> = ("\"" | "'") all:(%tight ^part<t>)* %tight <=> all;
    part<t>: Part<'input>
        = "{{" <=> Part::OpeningBrace
        | "}}" <=> Part::ClosingBrace
        | ^spec_part<t>;
    spec_part<t>: Part<'input>
        = text:t <=> Part::Text(text)
        | "{" value:field_value is_echoed:(~ "=")? (~ conversion:conversion %tight)?
            (":" spec:(%tight ^spec_part<t>)* %tight)? "}"
            <=> Part::Field(Field { value, is_echoed, conversion, spec }) if has_shallow_spec;
    field_value: Expr<'input>
        = value if is_not_starred
        | all:comprehension<expression> <=> Expr::Generator(all);
    conversion: Conversion
        = "!s" <=> Conversion::Str | "!r" <=> Conversion::Repr | "!a" <=> Conversion::Ascii;
}
