//! Joins each block to the one before: the first of the pipeline's two ordered steps.

use anyhow::Result;

use super::circle::Circle;
use crate::chunk::Chunk;
use crate::input::{Block, Format, Guess, Input, Parser};
use crate::matcher::{Matcher, Reach};

pub struct Stitcher<'m> {
    pub parser: Parser,
    /// The end of the record that the last block left open.
    carry: Chunk,
    matcher: &'m dyn Matcher,
    reach: Reach,
    /// Letters to keep in view beyond the reach.
    look_ahead: usize,
    circle: Option<Circle>,
}

impl<'m> Stitcher<'m> {
    pub fn new(
        input: &Input,
        matcher: &'m dyn Matcher,
        reach: Reach,
        look_ahead: usize,
        mut carry: Chunk,
    ) -> Stitcher<'m> {
        carry.clear();
        input.parser.begin(&input.name, &mut carry);
        Stitcher {
            parser: input.parser.clone(),
            carry,
            matcher,
            reach,
            look_ahead,
            circle: reach.circular.then(Circle::default),
        }
    }

    pub fn into_buffer(self) -> Chunk {
        self.carry
    }

    /// Turns `chunk`, which holds what `guess` parsed, into the block's true chunk: with names,
    /// coordinates and overlap. After an error it holds what came before the error.
    pub fn stitch(&mut self, block: &mut Block, guess: Option<Guess>, chunk: &mut Chunk) -> Result<()> {
        if self.parser.format == Format::Excerpts {
            return Ok(block.end.take().unwrap_or(Ok(()))?);
        }
        let mut result = self.parse(block.bytes, guess, chunk);
        if let (Ok(()), Some(end)) = (&result, block.end.as_mut()) {
            result = std::mem::replace(end, Ok(())).map_err(|cause| self.parser.locate(cause.into(), chunk));
            result = result.and_then(|()| self.parser.finish(chunk));
        }
        if let Some(circle) = &mut self.circle {
            circle.close_up(chunk, self.reach);
        }
        self.hold_back(chunk, block.end.is_some() || result.is_err());
        result
    }

    fn parse(&mut self, bytes: &[u8], guess: Option<Guess>, chunk: &mut Chunk) -> Result<()> {
        let start = guess.as_ref().map_or(0, |guess| guess.start);
        let mut result = self.parser.feed(&bytes[..start], 0, &mut self.carry);
        if result.is_ok() {
            if guess.is_some_and(|guess| self.parser.confirm(guess)) {
                chunk.prepend(&mut self.carry);
                return Ok(());
            }
            result = self.parser.feed(bytes, start, &mut self.carry);
        }
        std::mem::swap(chunk, &mut self.carry);
        result
    }

    /// Leaves the hits that depend on letters yet to come to a later chunk.
    fn hold_back(&mut self, chunk: &mut Chunk, is_last: bool) {
        self.carry.clear();
        let Some(open) = chunk.parts.last().filter(|part| !part.closed).cloned() else { return };
        let owned = open.owned();
        let after = self.reach.after + self.look_ahead;
        let wanted = open.lead..open.letters.len().saturating_sub(after).max(open.lead);
        // The letters before a circular record's first are its last, so such a record must wait whole.
        let must_wait = self.reach.circular && self.reach.before > 0;
        let cut = if must_wait {
            owned.start
        } else {
            open.letters.start + self.matcher.cut(&chunk.letters()[open.letters.clone()], wanted)
        };

        // Until there is more to search than to copy, the whole chunk waits for the next block.
        let is_too_little = cut - owned.start < self.reach.before + after;
        if is_too_little && !is_last && chunk.parts.len() == 1 && open.first_byte.is_none() {
            return std::mem::swap(chunk, &mut self.carry);
        }

        let from = cut.saturating_sub(self.reach.before).max(open.letters.start);
        let carried = self.carry.push_like(chunk, &open);
        (carried.lead, carried.offset, carried.first_byte) = (cut - from, open.coordinate(from) as i64, None);
        self.carry.push_letters(&chunk.letters()[from..]);
        if let Some(open) = chunk.parts.last_mut() {
            open.lag = owned.end - cut;
        }
    }
}
