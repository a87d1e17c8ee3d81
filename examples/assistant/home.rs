//! What the commands act on. It keeps lists, and neither rings nor switches anything.

use crate::meaning::{Command, Room, State, Task, Time};
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Home {
    lit: BTreeSet<Room>,
    /// The timers and reminders.
    pending: Vec<Command>,
}

impl Home {
    /// Carries out `command`, or says why not.
    pub fn apply(&mut self, command: &Command) -> Result<(), String> {
        match command {
            Command::Switch(State::On, room) => _ = self.lit.insert(*room),
            Command::Switch(State::Off, room) => _ = self.lit.remove(room),
            Command::CancelTimers => {
                let is_timer = |command: &Command| matches!(command, Command::StartTimer(_));
                if !self.pending.iter().any(is_timer) {
                    return Err("No timer is running.".into());
                }
                self.pending.retain(|command| !is_timer(command));
            }
            Command::Remind(_, Time::At(hour @ 13.., _))
            | Command::Remind(Task::BookTable(Time::At(hour @ 13.., _)), _) => {
                return Err(format!("A clock has no hour {hour}."));
            }
            Command::StartTimer(_) | Command::Remind(..) => self.pending.push(command.clone()),
            Command::Report => {}
        }
        Ok(())
    }

    /// The commands that are still in force.
    pub fn in_force(&self) -> impl Iterator<Item = Command> {
        let lights = self.lit.iter().map(|&room| Command::Switch(State::On, room));
        lights.chain(self.pending.iter().cloned())
    }
}
