//! Markdown tables that also line up at a terminal.

use std::fmt;

/// A table whose first column holds names and whose others hold figures.
pub struct Table {
    title: String,
    /// The first row is the header.
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(title: impl Into<String>, header: &[&str]) -> Self {
        let header = header.iter().map(|&cell| cell.to_owned()).collect();
        Table { title: title.into(), rows: vec![header] }
    }

    pub fn row(&mut self, name: &str, figures: impl IntoIterator<Item = String>) {
        let row: Vec<_> = [name.to_owned()].into_iter().chain(figures).collect();
        assert_eq!(row.len(), self.rows[0].len(), "a row needs a cell for each column");
        self.rows.push(row);
    }

    fn width(&self, column: usize) -> usize {
        self.rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max)
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "### {}\n", self.title)?;
        let widths: Vec<_> = (0..self.rows[0].len()).map(|column| self.width(column)).collect();
        for (index, row) in self.rows.iter().enumerate() {
            write!(f, "| {:<1$} |", row[0], widths[0])?;
            for (cell, &width) in row.iter().zip(&widths).skip(1) {
                write!(f, " {cell:>width$} |")?;
            }
            if index == 0 {
                write!(f, "\n| {:-<1$} |", "", widths[0])?;
                for &width in &widths[1..] {
                    write!(f, " {:->width$} |", ":")?;
                }
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

/// A cell for a time in seconds, shown as milliseconds.
pub fn milliseconds(seconds: f64) -> String {
    format!("{:.2}", seconds * 1e3)
}

/// A cell for a speed, in millions of bytes a second.
pub fn throughput(bytes: usize, seconds: f64) -> String {
    format!("{:.0}", bytes as f64 / seconds / 1e6)
}

/// A cell for `numerator / denominator`.
pub fn ratio(numerator: f64, denominator: f64) -> String {
    format!("{:.2}×", numerator / denominator)
}
