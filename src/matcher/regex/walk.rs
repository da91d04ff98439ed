//! Runs the automaton from one place to find the match that starts there.
//!
//! Trying place after place could take quadratic time, as for `A.*G` in a text without G. But a
//! walk that comes to a state and a position where an earlier one has been can find nothing new,
//! so it stops there.

use std::collections::BTreeSet;

use regex_automata::Anchored;
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::util::start;

/// Walks compare notes once in this many letters.
const CHECKPOINT: usize = 64;
const NEVER_GIVES_UP: &str = "the automaton has no quit bytes and may clear its cache without limit";

/// One thread's lazy automaton, and the states from which it has seen that no match follows.
pub struct Walker<'d> {
    dfa: &'d DFA,
    cache: Cache,
    /// `None` if matches are so short that it would not pay.
    visited: Option<BTreeSet<(usize, LazyStateID)>>,
    /// Clearing the cache renumbers the states.
    clears: usize,
}

impl<'d> Walker<'d> {
    pub fn new(dfa: &'d DFA, is_bounded: bool) -> Walker<'d> {
        Walker { dfa, cache: dfa.create_cache(), visited: (!is_bounded).then(BTreeSet::new), clears: 0 }
    }

    pub fn begin_text(&mut self) {
        self.visited.iter_mut().for_each(BTreeSet::clear);
    }

    /// The end of the preferred match at `start`, or `start` if there is none. Within one text,
    /// each start must lie at or after the last end.
    #[inline]
    pub fn walk(&mut self, start: usize, length: usize, letter: impl Fn(usize) -> u8) -> usize {
        let config =
            start::Config::new().anchored(Anchored::Yes).look_behind(start.checked_sub(1).map(&letter));
        let mut state = self.dfa.start_state(&mut self.cache, &config).expect(NEVER_GIVES_UP);
        let mut end = start;
        for at in start..length {
            if at % CHECKPOINT == 0 && at >= start + CHECKPOINT && self.was_here(start, at, state) {
                return end;
            }
            state = self.dfa.next_state(&mut self.cache, state, letter(at)).expect(NEVER_GIVES_UP);
            // A match shows one letter late.
            if state.is_match() {
                end = at;
            } else if state.is_dead() {
                return end;
            }
        }
        if self.dfa.next_eoi_state(&mut self.cache, state).expect(NEVER_GIVES_UP).is_match() {
            length
        } else {
            end
        }
    }

    fn was_here(&mut self, start: usize, at: usize, state: LazyStateID) -> bool {
        let Some(visited) = &mut self.visited else { return false };
        if std::mem::replace(&mut self.clears, self.cache.clear_count()) != self.clears {
            visited.clear();
        }
        while visited.first().is_some_and(|&(passed, _)| passed <= start) {
            visited.pop_first();
        }
        !visited.insert((at, state))
    }
}
