//! What the assistant can be told.

use ambigram::Meaning;

#[derive(Clone, Debug, PartialEq, Meaning)]
pub enum Command {
    StartTimer(Length),
    CancelTimers,
    Switch(State, Room),
    Remind(Task, Time),
    Report,
}

#[derive(Clone, Copy, Debug, PartialEq, Meaning)]
pub enum Length {
    One(Unit),
    Several(u32, Unit),
}

#[derive(Clone, Copy, Debug, PartialEq, Meaning)]
pub enum Unit {
    Second,
    Minute,
    Hour,
}

#[derive(Clone, Copy, Debug, PartialEq, Meaning)]
pub enum State {
    On,
    Off,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Meaning)]
pub enum Room {
    Kitchen,
    Bedroom,
    Hall,
}

#[derive(Clone, Debug, PartialEq, Meaning)]
pub enum Task {
    Call(String),
    WaterPlants,
    /// With the time that the table is for.
    BookTable(Time),
}

#[derive(Clone, Copy, Debug, PartialEq, Meaning)]
pub enum Time {
    Unsaid,
    At(u32, Half),
    In(Length),
}

#[derive(Clone, Copy, Debug, PartialEq, Meaning)]
pub enum Half {
    Morning,
    Afternoon,
}
