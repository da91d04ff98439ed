//! Keeps those hits of each record that have the fewest errors.

use super::step::Step;
use crate::input::Chunk;
use crate::matcher::Hit;

/// Sees an input's steps in order. A hit with errors may be beaten until its record ends, so one that
/// would outlive its step is held back, with the letters that its row needs.
#[derive(Default)]
pub struct Best {
    /// Of the open record's hits so far.
    fewest: Option<u32>,
    held: Held,
    /// Whether the next step is the last one again, which came back after the hits that were held.
    is_repeat: bool,
}

/// Hits, each in an excerpt of its own.
#[derive(Default)]
pub struct Held {
    pub chunk: Chunk,
    pub hits: Vec<Hit>,
}

impl Best {
    /// Takes the beaten and the doubtful hits out of the step. If it ends a record whose hits were held
    /// it returns those, which go first, and must then be given the step again.
    pub fn choose(&mut self, step: &mut Step, context: usize) -> Option<Held> {
        if std::mem::take(&mut self.is_repeat) {
            return None;
        }
        let (mut kept, mut settled, mut released) = (Vec::with_capacity(step.hits().len()), 0, None);
        for piece in step.pieces() {
            for hit in piece.hits {
                if self.fewest.is_none_or(|fewest| hit.errors < fewest) {
                    self.fewest = Some(hit.errors);
                    self.held.hits.clear();
                    kept.truncate(settled);
                }
                kept.extend((self.fewest == Some(hit.errors)).then_some(*hit));
            }
            if piece.ends_record() {
                (self.fewest, settled) = (None, kept.len());
                if !self.held.hits.is_empty() {
                    released = Some(std::mem::take(&mut self.held));
                }
            }
        }
        if self.fewest > Some(0) {
            kept.drain(settled..).for_each(|hit| self.held.push(hit, step.chunk(), context));
        }
        step.replace_hits(&kept);
        self.is_repeat = released.is_some();
        released
    }
}

impl Held {
    fn push(&mut self, hit: Hit, from: &Chunk, context: usize) {
        if self.hits.is_empty() {
            self.chunk.clear();
        }
        let part = &from.parts[hit.part as usize];
        let around = hit.start.saturating_sub(context).max(part.letters.start)
            ..part.letters.end.min(hit.end + context);
        let excerpt = self.chunk.push_part(from.name(part));
        excerpt.offset = part.offset + (around.start - part.letters.start) as i64;
        let start = excerpt.letters.start + hit.start - around.start;
        self.chunk.push_letters(&from.letters()[around]);
        self.hits.push(Hit { start, end: start + hit.end - hit.start, part: self.hits.len() as u32, ..hit });
    }
}
