//! Gives circular records the letters that lie beyond their ends.

use crate::input::Chunk;
use crate::matcher::Reach;

/// Sees the chunks of an input in order.
#[derive(Default)]
pub struct Circle {
    /// The first letters of the open record.
    head: Vec<u8>,
    spare: Chunk,
}

impl Circle {
    /// Surrounds each record that ends in `chunk` with context from its other end. If any is
    /// needed in front, the record must be whole.
    pub fn close_up(&mut self, chunk: &mut Chunk, reach: Reach) {
        if chunk.parts.first().is_some_and(|part| part.closed) {
            self.spare.clear();
            for part in &chunk.parts {
                let letters = &chunk.letters()[part.letters.clone()];
                let ring = if part.offset == 0 { letters } else { &self.head };
                let (before, after) = match part.closed && !ring.is_empty() && reach.topology.is_circle(part)
                {
                    true => (reach.before, reach.after + if reach.whole_turn { ring.len() } else { 0 }),
                    false => (0, 0),
                };
                let after = reach.past_turn.map_or(after, |most| after.min(ring.len() + most));
                let copy = self.spare.push_like(chunk, part);
                (copy.lead, copy.lag, copy.offset) = (part.lead + before, after, part.offset - before as i64);
                push_round(&mut self.spare, ring, ring.len() - before % ring.len().max(1), before);
                self.spare.push_letters(letters);
                push_round(&mut self.spare, ring, 0, after);
            }
            std::mem::swap(chunk, &mut self.spare);
        }
        if let Some(open) =
            chunk.parts.last().filter(|part| !part.closed && part.offset == 0 && reach.before == 0)
            && open.letters.len() > reach.after
        {
            chunk.letters()[open.letters.start..][..reach.after].clone_into(&mut self.head);
        }
    }
}

/// Adds `count` letters of the ring, from `start` on.
fn push_round(chunk: &mut Chunk, ring: &[u8], mut start: usize, mut count: usize) {
    while count > 0 {
        let stretch = &ring[start..ring.len().min(start + count)];
        chunk.push_letters(stretch);
        (start, count) = (0, count - stretch.len());
    }
}
