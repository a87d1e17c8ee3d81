//! The flags in the table of the chart parser. A *prefix* is the first daughters of some rules, and
//! its *gate* says which tokens its last daughter can start with.

/// Marks the `gate` of a prefix that ends in a token, which is the rest of the number.
pub const TOKEN: u32 = 1 << 31;
/// Marks the `gate` of a prefix whose last daughter can be empty.
pub const NULLABLE: u32 = 1 << 30;
