//! Conversions for the items of `with`, whose parentheses are first read as those of a tuple.

use super::tree::{Expr, List, WithItem, WithItems};
use std::convert::Infallible;

fn without_target(manager: Expr<'_>) -> WithItem<'_> {
    WithItem { manager, target: None }
}

/// Whether it may be an item with no parentheses of its own.
fn is_manager(expr: &Expr) -> bool {
    !matches!(expr, Expr::Starred(_) | Expr::Named(..))
}

/// Items with no `as` in parentheses: `with (a, b):` is read as one tuple, but has two items.
pub mod bare {
    use super::*;

    pub fn parse(mut items: Vec<WithItem<'_>>) -> Result<WithItems<'_>, Infallible> {
        if let [WithItem { manager: Expr::Paren(inner), target: None }] = &mut items[..]
            && let Expr::Tuple(tuple) = &mut **inner
            && !tuple.items.is_empty()
            && tuple.items.iter().all(is_manager)
        {
            let items = tuple.items.drain(..).map(without_target).collect();
            return Ok(WithItems::Enclosed(List { items, has_last_comma: tuple.has_last_comma }));
        }
        Ok(WithItems::Bare(items))
    }

    pub fn print<'a>(items: &WithItems<'a>) -> Option<Vec<WithItem<'a>>> {
        match items {
            WithItems::Bare(items) => Some(items.clone()),
            WithItems::Enclosed(list) if list.items.iter().all(|item| item.target.is_none()) => {
                let items = list.items.iter().map(|item| item.manager.clone()).collect();
                let tuple = Expr::Tuple(List { items, has_last_comma: list.has_last_comma });
                Some(vec![without_target(Expr::Paren(Box::new(tuple)))])
            }
            WithItems::Enclosed(_) => None,
        }
    }
}

/// Items in parentheses, which are read as a tuple's up to the first `as`.
pub mod enclosed {
    use super::*;

    /// The first manager, the others before `as`, the target, the later items, and a last comma.
    type Parts<'a> = (Expr<'a>, Option<Vec<Expr<'a>>>, Expr<'a>, Vec<WithItem<'a>>, Option<()>);

    pub fn parse(parts: Parts<'_>) -> Result<WithItems<'_>, &'static str> {
        let (first, others, target, rest, last_comma) = parts;
        let mut items = vec![without_target(first)];
        items.extend(others.into_iter().flatten().map(without_target));
        if !items.iter().all(|item| is_manager(&item.manager)) {
            return Err("an item of `with` cannot have a bare `*` or `:=`");
        }
        let last = items.len() - 1;
        items[last].target = Some(target);
        items.extend(rest);
        Ok(WithItems::Enclosed(List { items, has_last_comma: last_comma.is_some() }))
    }

    pub fn print<'a>(items: &WithItems<'a>) -> Option<Parts<'a>> {
        let WithItems::Enclosed(List { items, has_last_comma }) = items else { return None };
        let named = items.iter().position(|item| item.target.is_some())?;
        let others =
            (named > 0).then(|| items[1..=named].iter().map(|item| item.manager.clone()).collect());
        let target = items[named].target.clone()?;
        let rest = items[named + 1..].to_vec();
        Some((items[0].manager.clone(), others, target, rest, has_last_comma.then_some(())))
    }
}
