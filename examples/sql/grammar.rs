//! Queries in the dialect of PostgreSQL 15. This is a part of its `SELECT`, with `:name` added for a
//! parameter. A query is printed so that PostgreSQL reads the same from it as from the original.

ambigram::grammar! {
    pub mod sql;
    use super::super::tokens;
    use super::super::tree::*;

    skip r"[ \t\r\n\f]+";
    skip r"--[^\r\n]*";
    skip r"/\*" scan tokens::comment;

    token bare: String = "[A-Za-z_][A-Za-z0-9_]*" with tokens::bare;
    // A bare name with a `$` or a character beyond ASCII, which is printed in quotes.
    token unusual: String = r"([A-Za-z_][A-Za-z0-9_]*[$\P{ASCII}]|\P{ASCII})[A-Za-z0-9_$\P{ASCII}]*"
        with tokens::bare;
    token quoted: String = r#""([^"]|"")+""# with tokens::quoted;
    token string: String = "'([^']|'')*'" with tokens::string;
    token parameter: String = ":[A-Za-z_][A-Za-z0-9_]*" with tokens::parameter;
    token number: String = r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?";
    // No rule takes this, so `1FROM` is an error, and a compact text keeps its space there.
    token _junk = r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?[A-Za-z_\P{ASCII}]";
    // PostgreSQL reads `%-` as one operator, which it does not have. So this is refused in the same
    // way. The last character keeps `%--`, an operator and a comment, from matching.
    token _operator = r"(%|\|\||!=)-[^-]";

    keywords ignore_case;
    keywords as bare "NULLS" "FIRST" "LAST" "cube" "rollup";
    // These words are names only in quotes, after a dot, or after a column's `AS`. They are those that
    // `pg_get_keywords()` gives as reserved, with `SYSTEM_USER` of later versions, and `BETWEEN`, `BY`,
    // `ESCAPE`, `EXISTS` and `VALUES`, which would otherwise be ambiguous here.
    // The token's own pattern matches nothing, so it stands for these words alone.
    token _reserved: String = r"[^\s\S]" with tokens::bare;
    keywords as _reserved
        "ALL" "ANALYSE" "ANALYZE" "AND" "ANY" "ARRAY" "AS" "ASC" "ASYMMETRIC" "AUTHORIZATION"
        "BETWEEN" "BINARY" "BOTH" "BY" "CASE" "CAST" "CHECK" "COLLATE" "COLLATION" "COLUMN"
        "CONCURRENTLY" "CONSTRAINT" "CREATE" "CROSS" "CURRENT_CATALOG" "CURRENT_DATE" "CURRENT_ROLE"
        "CURRENT_SCHEMA" "CURRENT_TIME" "CURRENT_TIMESTAMP" "CURRENT_USER" "DEFAULT" "DEFERRABLE"
        "DESC" "DISTINCT" "DO" "ELSE" "END" "ESCAPE" "EXCEPT" "EXISTS" "FALSE" "FETCH" "FOR"
        "FOREIGN" "FREEZE" "FROM" "FULL" "GRANT" "GROUP" "HAVING" "ILIKE" "IN" "INITIALLY" "INNER"
        "INTERSECT" "INTO" "IS" "ISNULL" "JOIN" "LATERAL" "LEADING" "LEFT" "LIKE" "LIMIT"
        "LOCALTIME" "LOCALTIMESTAMP" "NATURAL" "NOT" "NOTNULL" "NULL" "OFFSET" "ON" "ONLY" "OR"
        "ORDER" "OUTER" "OVERLAPS" "PLACING" "PRIMARY" "REFERENCES" "RETURNING" "RIGHT" "SELECT"
        "SESSION_USER" "SIMILAR" "SOME" "SYMMETRIC" "SYSTEM_USER" "TABLE" "TABLESAMPLE" "THEN" "TO"
        "TRAILING" "TRUE" "UNION" "UNIQUE" "USER" "USING" "VALUES" "VARIADIC" "VERBOSE" "WHEN"
        "WHERE" "WINDOW" "WITH";

    display name label word = "a name";
    display expr value group = "an expression";
    display table source = "a table";

    layout "(" ~, ~ ")", ~ "," %break, ~ "." ~, ~ ";";

    left "UNION" "EXCEPT";
    left "INTERSECT";
    left "OR";
    left "AND";
    right "NOT";
    nonassoc "IS";
    nonassoc "=" "<>" "!=" "<" "<=" ">" ">=";
    left "||";
    left "+" "-";
    left "*" "/" "%";
    right negation;
    // At the start of a `group`, `cube(` opens grouping sets. A call of that name needs brackets there.
    nonassoc "cube" "rollup";
    nonassoc "(";

    // Each of these stays on one line if it fits.
    item<inner> = %group { inner };
    list<inner> = %group { ^item<inner> ++ "," };
    parens<inner> = %group { "(" %indent { %break ^inner %break } ")" };
    clause<words, body> = %break %group { words %indent { %break ^body } };
    list_clause<words, inner>: Vec<inner> = () <=> [] | clause<words, list<inner>>;

    /// One query, with or without a `;`.
    pub statement: Query = ^whole_query ";"?;
    /// The queries of a file.
    pub script: Vec<Query> = ^whole_query ** (";" %line) ";"? %line;
    #[inline]
    whole_query: Query = %group { ^(query | parens<query>) };

    query = plain | ordered | limited | with;
    operand = plain | parens<query>;
    plain: Query
        = s:select <=> Query::Select(s)
        | left:operand %break op:set_op all:"ALL"? %break right:operand
              <=> Query::Combine { left, op, all, right };
    #[inline]
    set_op = "UNION" <=> SetOp::Union | "EXCEPT" <=> SetOp::Except | "INTERSECT" <=> SetOp::Intersect;
    ordered = q:operand keys:clause<("ORDER" "BY"), list<key>> <=> Query::Order(q, keys);
    limited = query:(ordered | operand) %break "LIMIT" count:expr ("OFFSET" offset:expr)?
        <=> Query::Limit { query, count, offset };
    with = "WITH" named:list<(name "AS" parens<query>)> %break q:(ordered | limited | operand)
        <=> Query::With(named, q);

    key = value:expr descending:direction ("NULLS" nulls_first:("FIRST" <=> true | "LAST" <=> false))?
        <=> Key { value, descending, nulls_first };
    direction = () <=> false | "ASC" <=> false | "DESC" <=> true;

    select =
        %group { "SELECT" distinct:quantifier %indent { %break columns:list<column> } }
        from:list_clause<"FROM", table>
        filter:clause<"WHERE", expr>?
        groups:list_clause<("GROUP" "BY"), group>
        having:clause<"HAVING", expr>?
        <=> Select { distinct, columns, from, filter, groups, having };
    quantifier = () <=> false | "ALL" <=> false | "DISTINCT" <=> true;
    group
        = "cube" ~ keys:parens<list<expr>>   <=> Group::Cube(keys)
        | "rollup" ~ keys:parens<list<expr>> <=> Group::Rollup(keys)
        | key:expr                           <=> Group::Key(key);
    column
        = (table:path ".")? "*"                  <=> Column::All(table)
        | value:expr alias:("AS" ^label | name)? <=> Column::Value(value, alias);

    table = join | source;
    source: Table
        = name:path alias:alias?         <=> Table::Named(name, alias)
        | q:parens<query> alias:alias    <=> Table::Derived(q, alias)
        | parens<join>;
    join: Table
        = left:table %break "CROSS" "JOIN" right:source <=> Table::Cross(left, right)
        | left:table %break kind:join_kind "JOIN" right:source on:condition
              <=> Table::Join { left, kind, right, on };
    join_kind
        = () <=> JoinKind::Inner
        | "INNER" <=> JoinKind::Inner
        | "LEFT" "OUTER"? <=> JoinKind::Left
        | "RIGHT" "OUTER"? <=> JoinKind::Right
        | "FULL" "OUTER"? <=> JoinKind::Full;
    condition
        = %group { %indent { %break "ON" e:expr } } <=> Condition::On(e)
        | "USING" names:parens<list<name>>          <=> Condition::Using(names);

    /// An expression.
    pub expr: Expr
        = a:expr %break op:("OR" <=> Op::Or | "AND" <=> Op::And) b:expr <=> Expr::Binary(a, op, b)
        | "NOT" a:expr                                <=> Expr::Not(a)
        | value:expr "IS" negated:"NOT"? "NULL"
              <=> Expr::Test { value, negated, test: Test::IsNull }
        | a:expr op:comparison b:expr                 <=> Expr::Binary(a, op, b)
        | value:value negated:"NOT"? test:test        <=> Expr::Test { value, negated, test }
        | value;
    #[inline]
    comparison
        = "=" <=> Op::Equal | ("<>" | "!=") <=> Op::Unequal
        | "<" <=> Op::Less | "<=" <=> Op::AtMost | ">" <=> Op::Greater | ">=" <=> Op::AtLeast;
    // A `value` has no `AND` outside brackets, so that of `BETWEEN` is never in doubt.
    test
        = %group { "BETWEEN" low:value %indent { %break "AND" high:value } }
              <=> Test::Between(low, high)
        | "IN" items:parens<(%fill { ^item<expr> ++ "," })> <=> Test::InList(items)
        | "IN" q:parens<query>                          <=> Test::InQuery(q)
        | "LIKE" pattern:value ("ESCAPE" escape:value)? <=> Test::Like { pattern, escape };

    value: Expr
        = %group { a:value %indent { %break op:arithmetic b:value } } <=> Expr::Binary(a, op, b)
        | #[prec(negation)] "-" ~ a:value             <=> Expr::Neg(a)
        | "NULL"                                      <=> Expr::Null
        | "TRUE"                                      <=> Expr::Bool(true)
        | "FALSE"                                     <=> Expr::Bool(false)
        | n:number                                    <=> Expr::Number(n)
        | s:string                                    <=> Expr::Text(s)
        | p:parameter                                 <=> Expr::Parameter(p)
        | name:path                                   <=> Expr::Column(name)
        | name:function ~ "(" "*" ")"                 <=> Expr::CallOnRows(name)
        | name:function ~ "(" ")" <=> Expr::Call { name, distinct: false, arguments: [] }
        | name:function ~ %group {
              "(" %indent { %break distinct:"DISTINCT"? arguments:item<expr> ++ "," %break } ")"
          }
              <=> Expr::Call { name, distinct, arguments }
        | %group {
              "CASE" subject:expr? %indent { arms:arm+ (%break "ELSE" otherwise:expr)? } %break "END"
          }
              <=> Expr::Case { subject, arms, otherwise }
        | "CAST" ~ "(" a:expr "AS" ty:word sizes:(() <=> [] | ~ "(" ^number ++ "," ")") ")"
              <=> Expr::Cast(a, ty, sizes)
        | q:parens<query>                             <=> Expr::Subquery(q)
        | "EXISTS" q:parens<query>                    <=> Expr::Exists(q)
        | parens<expr>;
    #[inline]
    arithmetic
        = "||" <=> Op::Concatenate | "+" <=> Op::Add | "-" <=> Op::Subtract
        | "*" <=> Op::Multiply | "/" <=> Op::Divide | "%" <=> Op::Remainder;
    arm = %break %group { "WHEN" test:expr %indent { %break "THEN" result:expr } } <=> (test, result);

    name = bare | quoted | unusual;
    label = name | _reserved;
    word = w:bare <=> Word::Bare(w) | w:(quoted | unusual) <=> Word::Quoted(w);
    function
        = w:word                          <=> Function::Word(w)
        | first:name rest:("." ^label)+   <=> Function::Qualified([first, ..rest]);
    alias = "AS" ^name | name;
    #[inline]
    path: Path = first:name rest:("." ^label)* <=> [first, ..rest];
}
