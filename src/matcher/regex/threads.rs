//! Follows every path through the automaton at once, in the order of preference (Pike's method).
//!
//! It is slower than the lazy automaton, but its states keep their numbers, so no state is taken
//! through the same stretch of text twice.

use std::collections::VecDeque;
use std::ops::Range;

use regex_automata::nfa::thompson::{NFA, State};
use regex_automata::util::primitives::StateID;

use super::paths;

/// The paths of one walk, and notes on where earlier walks have been.
pub struct Threads<'n> {
    nfa: &'n NFA,
    /// The states at this position, before and after the steps that take no letter.
    entered: Vec<StateID>,
    waiting: Vec<StateID>,
    pending: Vec<StateID>,
    /// For each state, the last step that has come to it.
    seen: Vec<u64>,
    step: u64,
    /// Notes are taken once in this many letters, so that they take a byte for each letter at the most.
    interval: usize,
    /// A bit for each state, at each checkpoint from `first_checkpoint` on.
    notes: VecDeque<u64>,
    first_checkpoint: usize,
}

impl<'n> Threads<'n> {
    pub fn new(nfa: &'n NFA) -> Threads<'n> {
        let (states, [entered, waiting, pending]) = (nfa.states().len(), Default::default());
        let (seen, interval) = (vec![0; states], (states / 8).max(64));
        Threads {
            nfa,
            entered,
            waiting,
            pending,
            seen,
            step: 0,
            interval,
            notes: VecDeque::new(),
            first_checkpoint: 0,
        }
    }

    pub fn forget(&mut self) {
        self.notes.clear();
    }

    /// As [`super::walk::Walker::walk`]. Also gives the end of a match that `room` was too short for, or else `usize::MAX`.
    pub fn walk(
        &mut self,
        room: Range<usize>,
        length: usize,
        letter: &dyn Fn(usize) -> u8,
    ) -> (usize, usize) {
        let words = self.seen.len().div_ceil(64);
        let next_checkpoint = room.start / self.interval + 1;
        let passed = next_checkpoint.saturating_sub(self.first_checkpoint) * words;
        self.notes.drain(..passed.min(self.notes.len()));
        self.first_checkpoint = next_checkpoint;

        let mut end = room.start;
        self.entered.clear();
        self.entered.push(self.nfa.start_anchored());
        for at in room.start..=length {
            if at % self.interval == 0 && at > room.start {
                let first = (at / self.interval - next_checkpoint) * words;
                self.notes.resize(self.notes.len().max(first + words), 0);
                self.entered.retain(|id| {
                    let (word, bit) =
                        (&mut self.notes[first + id.as_usize() / 64], 1 << (id.as_usize() % 64));
                    std::mem::replace(word, *word | bit) & bit == 0
                });
            }
            let [before, here] =
                [at.checked_sub(1), (at < length).then_some(at)].map(|place| place.map(letter));
            if self.spread(before, here) {
                if at > room.end {
                    return (end, at);
                }
                end = at;
            }
            let successor = |&id: &StateID| paths::next(self.nfa.state(id), here?);
            self.entered.extend(self.waiting.iter().filter_map(successor));
            if self.entered.is_empty() {
                break;
            }
        }
        (end, usize::MAX)
    }

    /// Takes the entered states as far as they go between these two letters. Says whether a match ends
    /// there, which ends the paths that are less preferred.
    fn spread(&mut self, before: Option<u8>, after: Option<u8>) -> bool {
        self.step += 1;
        self.waiting.clear();
        self.pending.clear();
        self.pending.extend(self.entered.drain(..).rev());
        while let Some(id) = self.pending.pop() {
            match self.nfa.state(id) {
                _ if std::mem::replace(&mut self.seen[id], self.step) == self.step => {}
                State::Look { look, next } => {
                    let around: Vec<u8> = before.into_iter().chain(after).collect();
                    let holds =
                        self.nfa.look_matcher().matches(*look, &around, usize::from(before.is_some()));
                    self.pending.extend(holds.then_some(*next));
                }
                State::Capture { next, .. } => self.pending.push(*next),
                State::Union { alternates } => self.pending.extend(alternates.iter().rev()),
                State::BinaryUnion { alt1, alt2 } => self.pending.extend([alt2, alt1]),
                State::Match { .. } => return true,
                _ => self.waiting.push(id),
            }
        }
        false
    }
}
