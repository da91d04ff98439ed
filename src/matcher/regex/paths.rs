//! What an expression's automaton shows without a search: how matches begin, and where none can be.

use regex_automata::nfa::thompson::{NFA, State};
use regex_automata::util::primitives::StateID;

/// The states that some paths through the automaton are in. Anchors are taken to hold.
#[derive(Clone)]
pub struct Paths<'n> {
    nfa: &'n NFA,
    states: Vec<StateID>,
    has_matched: bool,
}

/// Where a state that takes a letter goes with this one.
pub fn next(state: &State, byte: u8) -> Option<StateID> {
    match state {
        State::ByteRange { trans } => trans.matches_byte(byte).then_some(trans.next),
        State::Sparse(ranges) => ranges.matches_byte(byte),
        State::Dense(table) => table.matches_byte(byte),
        _ => None,
    }
}

impl<'n> Paths<'n> {
    /// The paths that begin in these states, and go as far as they can without a letter.
    fn from(nfa: &'n NFA, mut pending: Vec<StateID>) -> Paths<'n> {
        let mut paths = Paths { nfa, states: Vec::new(), has_matched: false };
        let mut seen = vec![false; nfa.states().len()];
        while let Some(id) = pending.pop() {
            match nfa.state(id) {
                _ if std::mem::replace(&mut seen[id], true) => {}
                State::Look { next, .. } | State::Capture { next, .. } => pending.push(*next),
                State::Union { alternates } => pending.extend(alternates),
                State::BinaryUnion { alt1, alt2 } => pending.extend([alt1, alt2]),
                State::Match { .. } => paths.has_matched = true,
                _ => paths.states.push(id),
            }
        }
        paths
    }

    fn at_start(nfa: &'n NFA) -> Paths<'n> {
        Paths::from(nfa, vec![nfa.start_anchored()])
    }

    fn successors(&self, byte: u8) -> impl Iterator<Item = StateID> {
        self.states.iter().filter_map(move |&id| next(self.nfa.state(id), byte))
    }

    fn after_any_letter(&self) -> Paths<'n> {
        let mut next: Vec<StateID> = (0..=255).flat_map(|byte| self.successors(byte)).collect();
        next.sort_unstable();
        next.dedup();
        Paths::from(self.nfa, next)
    }
}

/// The bytes that each of the first few letters of a match can be.
pub fn first_letters(nfa: &NFA, most: usize) -> Vec<Vec<u8>> {
    let (mut paths, mut letters) = (Paths::at_start(nfa), Vec::new());
    while letters.len() < most && !paths.has_matched {
        letters.push((0..=255).filter(|&byte| paths.successors(byte).next().is_some()).collect());
        paths = paths.after_any_letter();
    }
    letters
}

/// The states that a match can be in between two of its letters.
pub fn inner_states(nfa: &NFA) -> Vec<StateID> {
    let (mut seen, mut inner) = (vec![false; nfa.states().len()], Vec::new());
    let mut paths = Paths::at_start(nfa);
    while !paths.states.is_empty() {
        paths = paths.after_any_letter();
        paths.states.retain(|&id| !std::mem::replace(&mut seen[id], true));
        inner.extend(&paths.states);
    }
    inner
}

/// Whether a match that has begun may go on into `letters`, whatever came before and comes after.
/// Each step is paid for from `budget`, and without it the answer is yes.
pub fn may_continue(
    nfa: &NFA,
    inner: &[StateID],
    mut letters: impl Iterator<Item = u8>,
    budget: &mut usize,
) -> bool {
    let mut paths = Paths { nfa, states: inner.to_vec(), has_matched: false };
    while !paths.states.is_empty() && !paths.has_matched {
        *budget = budget.saturating_sub(16 + paths.states.len());
        let Some(letter) = letters.next().filter(|_| *budget > 0) else { return true };
        paths = Paths::from(nfa, paths.successors(letter).collect());
    }
    paths.has_matched
}
