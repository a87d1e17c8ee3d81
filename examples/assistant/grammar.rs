//! One grammar for what the user types and for what the assistant says back.
//!
//! The generator takes the first rule that can say a meaning, so each command's first wording is the
//! one that has no other reading.

ambigram::grammar! {
    pub mod english;
    use crate::meaning::{Command, Half, Length, Room, State, Task, Time, Unit};

    keywords ignore_case;
    feature num: Sg | Pl;
    #[example("5")]
    token number: u32 = "[2-9]|[1-9][0-9]+";
    #[example("Ann")]
    token name: String = r"\p{Lu}\p{Ll}+";

    pub command: Command = "please"? ^order;

    order
        = ("set" | "start") "a" "timer" "for" length:length <=> Command::StartTimer(length)
        | ("cancel" | "stop") "the" ("timers" | "timer") <=> Command::CancelTimers
        | ("turn" | "switch") state:state room:lights <=> Command::Switch(state, room)
        | ("turn" | "switch") room:lights state:state <=> Command::Switch(state, room)
        | "remind" "me" time:time "to" task:task <=> Command::Remind(task, time)
        | "remind" "me" "to" task:task time:time <=> Command::Remind(task, time)
        | "remind" "me" "to" task:task <=> Command::Remind(task, Time::Unsaid)
        | "status" <=> Command::Report;

    pub length: Length
        = "1" unit:unit[num: Sg] <=> Length::One(unit)
        | count:number unit:unit[num: Pl] <=> Length::Several(count, unit);
    unit[num: Sg] = "second" <=> Unit::Second | "minute" <=> Unit::Minute | "hour" <=> Unit::Hour;
    unit[num: Pl] = "seconds" <=> Unit::Second | "minutes" <=> Unit::Minute | "hours" <=> Unit::Hour;

    state = "on" <=> State::On | "off" <=> State::Off;
    lights = "the" ^room ("lights" | "light") | "the" ("lights" | "light") "in" "the" ^room;
    pub room: Room = "kitchen" <=> Room::Kitchen | "bedroom" <=> Room::Bedroom | "hall" <=> Room::Hall;

    pub task: Task
        = "call" who:name <=> Task::Call(who)
        | "water" "the" "plants" <=> Task::WaterPlants
        | "book" "a" "table" <=> Task::BookTable(Time::Unsaid)
        | "book" "a" "table" "for" time:hour <=> Task::BookTable(time)
        | "book" "a" "table" "at" time:hour <=> Task::BookTable(time);

    pub time: Time = "at" ^hour | "in" length:length <=> Time::In(length);
    hour = "1" half:half <=> Time::At(1, half) | count:number half:half <=> Time::At(count, half);
    half = "am" <=> Half::Morning | "pm" <=> Half::Afternoon;
}
