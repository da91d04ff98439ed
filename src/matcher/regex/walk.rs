//! Runs the automaton from one place to find the match that starts there.
//!
//! Trying place after place could take quadratic time, as for `A.*G` in a text without G. But a
//! walk that comes to a state and a position where an earlier one has been can find nothing new,
//! so it stops there.

use std::collections::BTreeSet;
use std::ops::Range;

use regex_automata::Anchored;
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::util::start;

use super::threads::Threads;

/// Walks compare notes once in this many letters.
const CHECKPOINT: usize = 64;
const NEVER_GIVES_UP: &str = "the automaton has no quit bytes and may clear its cache without limit";

/// One thread's lazy automaton, and the states from which it has seen that no match follows.
pub struct Walker<'d> {
    dfa: &'d DFA,
    cache: Cache,
    /// `None` if matches are so short that it would not pay.
    visited: Option<BTreeSet<(usize, LazyStateID)>>,
    /// Takes over once the states have outgrown the cache, since clearing it renumbers them and voids the notes.
    threads: Option<Threads<'d>>,
    /// The first end of a match that was too long for its walk. The notes hold only before it.
    horizon: usize,
}

impl<'d> Walker<'d> {
    pub fn new(dfa: &'d DFA, is_bounded: bool) -> Walker<'d> {
        let visited = (!is_bounded).then(BTreeSet::new);
        Walker { dfa, cache: dfa.create_cache(), visited, threads: None, horizon: usize::MAX }
    }

    pub fn begin_text(&mut self) {
        self.visited.iter_mut().for_each(BTreeSet::clear);
        self.threads.iter_mut().for_each(Threads::forget);
        self.horizon = usize::MAX;
    }

    /// The end of the preferred match that begins with `room` and lies inside it, or else its start. The
    /// text has `length` letters. Within one text, each start must lie at or after the last end.
    #[inline]
    pub fn walk(&mut self, room: Range<usize>, length: usize, letter: impl Fn(usize) -> u8) -> usize {
        if room.end >= self.horizon {
            self.begin_text();
        }
        if self.threads.is_none()
            && let Some(end) = self.walk_dfa(&room, length, &letter)
        {
            return end;
        }
        let threads = self.threads.get_or_insert_with(|| Threads::new(self.dfa.get_nfa()));
        let (end, beyond) = threads.walk(room, length, &letter);
        self.horizon = self.horizon.min(beyond);
        end
    }

    /// `None` if the cache was cleared on the way.
    #[inline(always)]
    fn walk_dfa(
        &mut self,
        room: &Range<usize>,
        length: usize,
        letter: impl Fn(usize) -> u8,
    ) -> Option<usize> {
        let start = room.start;
        let config =
            start::Config::new().anchored(Anchored::Yes).look_behind(start.checked_sub(1).map(&letter));
        let mut state = self.dfa.start_state(&mut self.cache, &config).expect(NEVER_GIVES_UP);
        let mut end = start;
        for at in start..length {
            if at % CHECKPOINT == 0 && at >= start + CHECKPOINT && self.was_here(start, at, state)? {
                return Some(end);
            }
            state = self.dfa.next_state(&mut self.cache, state, letter(at)).expect(NEVER_GIVES_UP);
            // A match shows one letter late.
            if state.is_match() && at > room.end {
                self.horizon = self.horizon.min(at);
                return Some(end);
            } else if state.is_match() {
                end = at;
            } else if state.is_dead() {
                return Some(end);
            }
        }
        if self.dfa.next_eoi_state(&mut self.cache, state).expect(NEVER_GIVES_UP).is_match() {
            if length == room.end {
                return Some(length);
            }
            self.horizon = self.horizon.min(length);
        }
        Some(end)
    }

    fn was_here(&mut self, start: usize, at: usize, state: LazyStateID) -> Option<bool> {
        let Some(visited) = &mut self.visited else { return Some(false) };
        while visited.first().is_some_and(|&(passed, _)| passed <= start) {
            visited.pop_first();
        }
        (self.cache.clear_count() == 0).then(|| !visited.insert((at, state)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::for_seeds;

    /// The lazy automaton is held to a backtracking matcher elsewhere.
    #[test]
    fn the_threads_find_what_the_lazy_automaton_finds() {
        let pieces =
            ["A", "C", "[AC]*", "[AC]*?", ".*", ".{3}", "(A|AC|G)+", "(CG)?", "GGG", "$", r"\B", "(^|T)"];
        for_seeds(600, |rng| {
            let expression: String =
                (0..rng.usize(1..6)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
            let syntax = regex_automata::util::syntax::Config::new().unicode(false).utf8(false);
            let dfa = DFA::builder().syntax(syntax).build(&format!("A{expression}|G{expression}")).unwrap();
            let text: Vec<u8> = (0..rng.usize(..700)).map(|_| b"AAACCCCCGT"[rng.usize(..10)]).collect();
            let longest = [usize::MAX / 2, 200][rng.usize(..2)];
            let [lazy, threads] = [None, Some(Threads::new(dfa.get_nfa()))].map(|threads| {
                let (mut walker, mut ends, mut at) =
                    (Walker { threads, ..Walker::new(&dfa, false) }, Vec::new(), 0);
                while at < text.len() {
                    ends.push(walker.walk(at..text.len().min(at + longest), text.len(), |place| text[place]));
                    at = ends[ends.len() - 1].max(at + 1);
                }
                ends
            });
            assert_eq!(lazy, threads, "{expression}");
        });
    }
}
