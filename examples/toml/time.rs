//! Dates and times, as RFC 3339 writes them.
//!
//! Each `from_str` relies on its token's regex for the shape of the text, and checks the ranges.

use std::fmt::{self, Display, Formatter};
use std::ops::{Range, RangeInclusive};
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Date {
    pub year: u16,
    pub month: u8,
    pub day: u8,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Time {
    pub hour: u8,
    pub minute: u8,
    /// A leap second is 60.
    pub second: u8,
    pub nanosecond: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DateTime {
    pub date: Date,
    pub time: Time,
    /// The minutes ahead of UTC. A local date-time has none.
    pub offset: Option<i16>,
}

/// The number at `place` in `text`. An error calls it `name`.
fn field<T: FromStr + PartialOrd>(
    text: &str,
    place: Range<usize>,
    allowed: RangeInclusive<T>,
    name: &str,
) -> Result<T, String> {
    let number = text.get(place).and_then(|digits| digits.parse().ok());
    number.filter(|number| allowed.contains(number)).ok_or_else(|| format!("no such {name}"))
}

fn days_in_month(year: u16, month: u8) -> u8 {
    let is_leap_year = year.is_multiple_of(if year.is_multiple_of(100) { 400 } else { 4 });
    match month {
        2 if is_leap_year => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

impl FromStr for Date {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let year = field(text, 0..4, 0..=9999, "year")?;
        let month = field(text, 5..7, 1..=12, "month")?;
        let day = field(text, 8..10, 1..=days_in_month(year, month), "day")?;
        Ok(Date { year, month, day })
    }
}

impl FromStr for Time {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let hour = field(text, 0..2, 0..=23, "hour")?;
        let minute = field(text, 3..5, 0..=59, "minute")?;
        let second = field(text, 6..8, 0..=60, "second")?;
        // TOML says to cut off the digits that do not fit, and not to round.
        let digits = text.bytes().skip(9).chain(std::iter::repeat(b'0')).take(9);
        let nanosecond = digits.fold(0, |number, digit| 10 * number + u32::from(digit - b'0'));
        Ok(Time { hour, minute, second, nanosecond })
    }
}

impl FromStr for DateTime {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let date = text[..10].parse()?;
        let rest = &text[11..];
        let (time, zone) = rest.split_at(rest.find(['Z', 'z', '+', '-']).unwrap_or(rest.len()));
        let offset = match zone {
            "" => None,
            "Z" | "z" => Some(0),
            _ => {
                let hours = field(zone, 1..3, 0..=23, "offset")?;
                let minutes = 60 * hours + field(zone, 4..6, 0..=59, "offset")?;
                Some(if zone.starts_with('-') { -minutes } else { minutes })
            }
        };
        Ok(DateTime { date, time: time.parse()?, offset })
    }
}

impl Display for Date {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

impl Display for Time {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:02}:{:02}:{:02}", self.hour, self.minute, self.second)?;
        match self.nanosecond {
            0 => Ok(()),
            fraction => f.write_str(format!(".{fraction:09}").trim_end_matches('0')),
        }
    }
}

impl Display for DateTime {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}T{}", self.date, self.time)?;
        match self.offset {
            None => Ok(()),
            Some(0) => f.write_str("Z"),
            Some(offset) => {
                let sign = if offset < 0 { '-' } else { '+' };
                let minutes = offset.unsigned_abs();
                write!(f, "{sign}{:02}:{:02}", minutes / 60, minutes % 60)
            }
        }
    }
}
