//! Rewriting a query as a tree.

use super::tree::{Column, Condition, Expr, Function, Group, Op, Query, Select, Table, Test, Word};
use std::collections::BTreeMap;

/// Puts its text in the place of each parameter that has one.
pub fn bind(query: &mut Query, texts: &BTreeMap<String, String>) {
    each_expr(query, |expr| {
        if let Expr::Parameter(name) = expr
            && let Some(text) = texts.get(name)
        {
            *expr = Expr::Text(text.clone());
        }
    });
}

/// Moves each `NOT` inwards as far as it goes. These laws hold with `NULL` too.
///
/// A row with some `NULL` fields fails both `IS NULL` and `IS NOT NULL`. So a `NOT` stays outside
/// that test of a `row(…)`. The tree has no types, so other values are taken not to be rows.
pub fn push_negations(query: &mut Query) {
    each_expr(query, |expr| {
        while let Expr::Not(inner) = expr {
            *expr = match std::mem::replace(&mut **inner, Expr::Null) {
                Expr::Not(twice) => *twice,
                Expr::Bool(truth) => Expr::Bool(!truth),
                Expr::Test { value, negated, test } if test != Test::IsNull || !is_row(&value) => {
                    Expr::Test { value, negated: !negated, test }
                }
                Expr::Binary(a, Op::And, b) => Expr::Binary(not(a), Op::Or, not(b)),
                Expr::Binary(a, Op::Or, b) => Expr::Binary(not(a), Op::And, not(b)),
                Expr::Binary(a, op, b) => match opposite(op) {
                    Some(op) => Expr::Binary(a, op, b),
                    None => return **inner = Expr::Binary(a, op, b),
                },
                other => return **inner = other,
            };
        }
    });
}

fn is_row(value: &Expr) -> bool {
    matches!(value, Expr::Call { name: Function::Word(Word::Bare(name)), .. } if name == "row")
}

fn not(expr: Box<Expr>) -> Box<Expr> {
    Box::new(Expr::Not(expr))
}

fn opposite(comparison: Op) -> Option<Op> {
    [(Op::Equal, Op::Unequal), (Op::Less, Op::AtLeast), (Op::Greater, Op::AtMost)]
        .into_iter()
        .flat_map(|(one, other)| [(one, other), (other, one)])
        .find_map(|(one, other)| (one == comparison).then_some(other))
}

/// Shows `visit` each expression before its parts. A long chain of `OR`s is a tall tree, so this
/// keeps its stack on the heap.
fn each_expr(query: &mut Query, mut visit: impl FnMut(&mut Expr)) {
    let mut open = Open { queries: vec![query], tables: Vec::new(), exprs: Vec::new() };
    loop {
        if let Some(expr) = open.exprs.pop() {
            visit(expr);
            open.expr(expr);
        } else if let Some(table) = open.tables.pop() {
            open.table(table);
        } else if let Some(query) = open.queries.pop() {
            open.query(query);
        } else {
            return;
        }
    }
}

/// The parts that are yet to be visited. Each method adds the parts of one.
struct Open<'a> {
    queries: Vec<&'a mut Query>,
    tables: Vec<&'a mut Table>,
    exprs: Vec<&'a mut Expr>,
}

impl<'a> Open<'a> {
    fn query(&mut self, query: &'a mut Query) {
        match query {
            Query::Select(select) => {
                let Select { columns, from, filter, groups, having, .. } = &mut **select;
                let values = columns.iter_mut().filter_map(|column| match column {
                    Column::Value(value, _) => Some(value),
                    Column::All(_) => None,
                });
                let keys = groups.iter_mut().flat_map(|group| match group {
                    Group::Key(key) => std::slice::from_mut(key),
                    Group::Cube(keys) | Group::Rollup(keys) => keys,
                });
                self.exprs.extend(values.chain(filter).chain(keys).chain(having));
                self.tables.extend(from);
            }
            Query::Combine { left, right, .. } => self.queries.extend([&mut **left, right]),
            Query::Order(query, keys) => {
                self.queries.push(query);
                self.exprs.extend(keys.iter_mut().map(|key| &mut key.value));
            }
            Query::Limit { query, count, offset } => {
                self.queries.push(query);
                self.exprs.extend([&mut **count].into_iter().chain(offset.as_deref_mut()));
            }
            Query::With(named, query) => self
                .queries
                .extend(named.iter_mut().map(|named| &mut named.1).chain([&mut **query])),
        }
    }

    fn table(&mut self, table: &'a mut Table) {
        match table {
            Table::Named(..) => {}
            Table::Derived(query, _) => self.queries.push(query),
            Table::Cross(left, right)
            | Table::Join { left, right, on: Condition::Using(_), .. } => {
                self.tables.extend([&mut **left, right])
            }
            Table::Join { left, right, on: Condition::On(test), .. } => {
                self.tables.extend([&mut **left, right]);
                self.exprs.push(test);
            }
        }
    }

    fn expr(&mut self, expr: &'a mut Expr) {
        match expr {
            Expr::Null | Expr::Bool(_) | Expr::Number(_) | Expr::Text(_) => {}
            Expr::Parameter(_) | Expr::Column(_) | Expr::CallOnRows(_) => {}
            Expr::Neg(inner) | Expr::Not(inner) | Expr::Cast(inner, ..) => self.exprs.push(inner),
            Expr::Binary(a, _, b) => self.exprs.extend([&mut **a, b]),
            Expr::Test { value, test, .. } => {
                self.exprs.push(value);
                self.test(test);
            }
            Expr::Call { arguments, .. } => self.exprs.extend(arguments),
            Expr::Case { subject, arms, otherwise } => {
                self.exprs
                    .extend(subject.as_deref_mut().into_iter().chain(otherwise.as_deref_mut()));
                self.exprs.extend(arms.iter_mut().flat_map(|(test, result)| [test, result]));
            }
            Expr::Subquery(query) | Expr::Exists(query) => self.queries.push(query),
        }
    }

    fn test(&mut self, test: &'a mut Test) {
        match test {
            Test::IsNull => {}
            Test::Between(low, high) => self.exprs.extend([&mut **low, high]),
            Test::InList(items) => self.exprs.extend(items),
            Test::InQuery(query) => self.queries.push(query),
            Test::Like { pattern, escape } => {
                self.exprs.extend([&mut **pattern].into_iter().chain(escape.as_deref_mut()))
            }
        }
    }
}
