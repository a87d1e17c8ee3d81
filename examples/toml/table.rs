//! The nested table that the lines of a document stand for, and TOML's rules against defining
//! anything twice.

use super::document::{Key, Line, Name, Pair, Value};
use ambigram::Failure;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

/// Dropping a table recurses, and the parser's nesting limit does not count the parts of a key.
const MAX_DEPTH: u16 = 1000;

#[derive(Debug)]
pub struct Table<'a> {
    pub items: BTreeMap<Cow<'a, str>, Item<'a>>,
    origin: Origin,
    /// How many tables are around this one.
    depth: u16,
}

#[derive(Debug)]
#[allow(dead_code, reason = "this program only checks the table, and reads no value from it")]
pub enum Item<'a> {
    /// Any value but an array or an inline table.
    Scalar(Value<'a>),
    Array(Vec<Item<'a>>),
    Table(Table<'a>),
    /// A table for each `[[key]]`, so at least one.
    Tables(Vec<Table<'a>>),
}

/// What made a table, which decides what may add to it.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Origin {
    /// It is only a parent in a header, as `a` is in `[a.b]`, and may still be defined.
    Implied,
    Header,
    DottedKey,
    Inline,
}

/// The condition of the grammar's start symbol.
pub fn check(lines: &[Line<'_>]) -> Result<(), Failure> {
    build(lines).map(drop)
}

/// The root table of `lines`, or an error at the first name that breaks a rule.
pub fn build<'a>(lines: &[Line<'a>]) -> Result<Table<'a>, Failure> {
    let mut root = Table::new(Origin::Header, 0);
    let mut current = &mut root;
    for line in lines {
        match line {
            Line::Pair(pair) => current.insert(pair)?,
            Line::Table(key) => current = root.header_parent(key)?.define(&key.last)?,
            Line::ArrayTable(key) => current = root.header_parent(key)?.append(&key.last)?,
            Line::Blank => {}
        }
    }
    Ok(root)
}

impl<'a> Table<'a> {
    fn new(origin: Origin, depth: u16) -> Self {
        Table { items: BTreeMap::new(), origin, depth }
    }

    /// Adds `key = value`. A dotted key cannot reach into a table that was defined in another way.
    fn insert(&mut self, Pair { key, value }: &Pair<'a>) -> Result<(), Failure> {
        let mut parent = self;
        for name in &key.parents {
            parent = parent.item_or_implied(name)?.claim(name, Origin::DottedKey)?;
        }
        let depth = parent.depth_below(&key.last)?;
        match parent.items.entry(key.last.text.clone()) {
            Entry::Vacant(entry) => entry.insert(Item::new(value, depth)?),
            Entry::Occupied(entry) => return Err(entry.get().clash(&key.last)),
        };
        Ok(())
    }

    /// The table that holds the last name of a header. An array of tables stands for its latest.
    fn header_parent(&mut self, key: &Key<'a>) -> Result<&mut Self, Failure> {
        let mut parent = self;
        for name in &key.parents {
            parent = match parent.item_or_implied(name)? {
                item @ Item::Table(Table { origin: Origin::Inline, .. }) => Err(item.clash(name)),
                Item::Table(table) => Ok(table),
                Item::Tables(tables) => Ok(tables.last_mut().expect("it has a table")),
                item => Err(item.clash(name)),
            }?;
        }
        Ok(parent)
    }

    /// Opens the table of `[name]`.
    fn define(&mut self, name: &Name<'a>) -> Result<&mut Self, Failure> {
        self.item_or_implied(name)?.claim(name, Origin::Header)
    }

    /// Opens a new table for `[[name]]`.
    fn append(&mut self, name: &Name<'a>) -> Result<&mut Self, Failure> {
        let depth = self.depth_below(name)?;
        match self.items.entry(name.text.clone()).or_insert(Item::Tables(Vec::new())) {
            Item::Tables(tables) => {
                tables.push(Table::new(Origin::Header, depth));
                Ok(tables.last_mut().expect("it has a table"))
            }
            item => Err(item.clash(name)),
        }
    }

    /// The item of this name. If there is none, it becomes an implied table.
    fn item_or_implied(&mut self, name: &Name<'a>) -> Result<&mut Item<'a>, Failure> {
        let depth = self.depth_below(name)?;
        let entry = self.items.entry(name.text.clone());
        Ok(entry.or_insert_with(|| Item::Table(Table::new(Origin::Implied, depth))))
    }

    fn depth_below(&self, name: &Name<'_>) -> Result<u16, Failure> {
        if self.depth == MAX_DEPTH {
            let message = format!("tables nest more than {MAX_DEPTH} deep");
            return Err(Failure::from(message).at(name.span.clone()));
        }
        Ok(self.depth + 1)
    }
}

impl<'a> Item<'a> {
    fn new(value: &Value<'a>, depth: u16) -> Result<Self, Failure> {
        match value {
            Value::Array(values) => {
                let mut items = Vec::with_capacity(values.len());
                for value in values {
                    items.push(Item::new(value, depth)?);
                }
                Ok(Item::Array(items))
            }
            Value::InlineTable(pairs) => {
                let mut table = Table::new(Origin::Inline, depth);
                for pair in pairs {
                    table.insert(pair)?;
                }
                Ok(Item::Table(table))
            }
            scalar => Ok(Item::Scalar(scalar.clone())),
        }
    }

    /// Defines this item as a table of the given origin. Only dotted keys may do so repeatedly.
    fn claim(&mut self, name: &Name<'_>, origin: Origin) -> Result<&mut Table<'a>, Failure> {
        match (self, origin) {
            (Item::Table(table @ Table { origin: Origin::Implied, .. }), _)
            | (Item::Table(table @ Table { origin: Origin::DottedKey, .. }), Origin::DottedKey) => {
                table.origin = origin;
                Ok(table)
            }
            (item, _) => Err(item.clash(name)),
        }
    }

    /// The error for a `name` that would define this item again.
    #[cold]
    fn clash(&self, name: &Name<'_>) -> Failure {
        let what = match self {
            Item::Scalar(_) => "a value",
            Item::Array(_) => "an array",
            Item::Tables(_) => "an array of tables",
            Item::Table(table) => match table.origin {
                Origin::Implied | Origin::Header => "a table, by a header",
                Origin::DottedKey => "a table, by a dotted key",
                Origin::Inline => "an inline table",
            },
        };
        Failure::from(format!("this key is already defined as {what}")).at(name.span.clone())
    }
}
