//! The tasks that are left to do, in three stacks of falling urgency.

use alloc::vec::Vec;
use ambigram_format::table::NONE;

#[derive(Clone, Copy)]
pub(super) enum Task {
    /// Find a pivot for the goal with this index.
    Solve(u32),
    /// Take the phrase with this index one step up towards its goal.
    Connect(u32),
}

/// The first link of each stack, or `NONE`. Links never change, so a choice saves the whole agenda
/// by saving this.
#[derive(Clone, Copy)]
pub(super) struct Stacks {
    pub now: u32,
    /// Goals that wait for their meanings or for the chain of heads.
    pub soon: u32,
    /// Goals without a meaning, and the choices of forms.
    pub last: u32,
}

#[derive(Clone, Copy)]
pub(super) struct TaskLink {
    pub task: Task,
    pub rest: u32,
}

pub(super) struct Agenda {
    pub links: Vec<TaskLink>,
    pub stacks: Stacks,
}

impl Agenda {
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn new() -> Self {
        Self {
            links: Vec::with_capacity(128),
            stacks: Stacks { now: NONE, soon: NONE, last: NONE },
        }
    }

    /// The top of a stack, unless it is empty.
    #[inline(always)]
    pub fn top(&self, stack: u32) -> Option<TaskLink> {
        self.links.get(stack as usize).copied()
    }

    #[inline(always)]
    fn link(&mut self, task: Task, rest: u32) -> u32 {
        self.links.push(TaskLink { task, rest });
        self.links.len() as u32 - 1
    }

    #[inline(always)]
    pub fn push_now(&mut self, task: Task) {
        self.stacks.now = self.link(task, self.stacks.now);
    }

    #[inline(always)]
    pub fn push_soon(&mut self, task: Task) {
        self.stacks.soon = self.link(task, self.stacks.soon);
    }

    #[inline(always)]
    pub fn push_last(&mut self, task: Task) {
        self.stacks.last = self.link(task, self.stacks.last);
    }

    #[inline(always)]
    pub fn pop_now(&mut self) -> Option<Task> {
        let top = self.top(self.stacks.now)?;
        self.stacks.now = top.rest;
        Some(top.task)
    }

    /// Takes the first task of `soon`, or if that is empty, of `last`.
    #[inline(always)]
    pub fn pop_later(&mut self) -> Option<Task> {
        let Stacks { soon, last, .. } = &mut self.stacks;
        let stack = if *soon == NONE { last } else { soon };
        let top = self.links.get(*stack as usize)?;
        *stack = top.rest;
        Some(top.task)
    }

    /// Removes from `soon` the task that has so many `above` it and `rest` below. Those above are
    /// pushed again, and so end up in reverse order.
    #[inline(always)]
    pub fn remove_soon(&mut self, above: usize, rest: u32) {
        let mut skipped = core::mem::replace(&mut self.stacks.soon, rest);
        for _ in 0..above {
            let link = self.links[skipped as usize];
            self.push_soon(link.task);
            skipped = link.rest;
        }
    }
}
