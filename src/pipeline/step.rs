//! What a sink gets to see: a stretch of a chunk, with the hits that start there.

use std::ops::Range;
use std::sync::Arc;

use super::pool::{Pooled, Recycle};
use crate::input::{Block, Chunk, Format, Header, Input, Part};
use crate::matcher::Hit;

/// Mostly a whole chunk, but less where hits are dense. A clone shares the block and the hits.
#[derive(Clone)]
pub struct Step {
    /// The name of its input.
    pub file: Arc<[u8]>,
    /// 1 for the second file of a pair, and else 0.
    pub mate: usize,
    pub format: Format,
    /// Of BAM or SAM, if their bytes are kept.
    pub header: Option<Header>,
    block: Arc<Pooled<Block>>,
    /// Where its hits may start.
    pub(super) starts: Range<usize>,
    /// The parts that it finishes. Its last hits may lie in the next part.
    parts: Range<usize>,
    found: Option<Arc<Pooled<Vec<Hit>>>>,
    /// Its share of `found`.
    hits: Range<usize>,
    /// Where only counts are wanted: patterns, each with a number of its exact hits that are not listed.
    pub tally: Vec<(u32, u64)>,
}

/// What a step holds of one part.
pub struct Piece<'s> {
    pub part: &'s Part,
    pub hits: &'s [Hit],
    /// Whether no later step holds more of the part. That is so in exactly one piece.
    pub ends_part: bool,
    /// In that piece, the bytes that the part was parsed from.
    pub bytes: &'s [u8],
}

impl Piece<'_> {
    /// Whether nothing more of its record will come.
    pub fn ends_record(&self) -> bool {
        self.ends_part && self.part.closed
    }
}

impl Step {
    /// All of a stitched block, before its search.
    pub(super) fn new(input: &Input, mate: usize, block: Pooled<Block>) -> Step {
        let (starts, parts) = (block.chunk.owned(), 0..block.chunk.parts.len());
        let (file, format, header) =
            (input.name.clone(), input.parser.format, input.parser.header().cloned());
        Step {
            file,
            mate,
            format,
            header,
            block: Arc::new(block),
            starts,
            parts,
            found: None,
            hits: 0..0,
            tally: Vec::new(),
        }
    }

    pub fn chunk(&self) -> &Chunk {
        &self.block.chunk
    }

    /// The bytes of the whole block.
    pub fn bytes(&self) -> &[u8] {
        self.block.bytes()
    }

    /// In the order of the rows.
    pub fn hits(&self) -> &[Hit] {
        self.found.as_ref().map_or(&[], |found| &found[self.hits.clone()])
    }

    /// The parts that no later step holds more of.
    pub fn finished_parts(&self) -> &[Part] {
        &self.chunk().parts[self.parts.clone()]
    }

    /// Each part that it finishes or has hits in, in order.
    pub fn pieces(&self) -> impl Iterator<Item = Piece<'_>> {
        let (parts, block, mut rest) = (&self.chunk().parts, self.bytes(), self.hits());
        let end =
            self.parts.end + usize::from(rest.last().is_some_and(|hit| hit.part as usize == self.parts.end));
        let first_byte = |part: &Part| part.first_byte.unwrap_or(0) as usize;
        (self.parts.start..end).map(move |index| {
            let hits;
            (hits, rest) = rest.split_at(rest.iter().take_while(|hit| hit.part as usize == index).count());
            let (part, ends_part) = (&parts[index], index < self.parts.end);
            let span = first_byte(part)..parts.get(index + 1).map_or(block.len(), first_byte);
            Piece { part, hits, ends_part, bytes: if ends_part { &block[span] } else { &[] } }
        })
    }

    /// Keeps only the first `count` hits, and leaves the part of the last one unfinished.
    pub fn truncate(&mut self, count: usize) {
        self.hits.end = self.hits.start + count;
        self.parts.end = self.hits().last().map_or(self.parts.start, |hit| hit.part as usize);
    }

    /// What is left of this step after `first`, a truncated clone of it, if that left out any hits.
    pub(super) fn after(self, first: &Step) -> Option<Step> {
        let (hits, parts) = (first.hits.end..self.hits.end, first.parts.end..self.parts.end);
        (!hits.is_empty()).then(|| Step { hits, parts, ..self })
    }

    /// Before the search: keeps the first `letters` starts, and returns the others as a step.
    pub(super) fn split_off(&mut self, letters: usize) -> Option<Step> {
        let cut = self.starts.start.checked_add(letters).filter(|&cut| cut < self.starts.end)?;
        let part = self.chunk().part_at(cut).clamp(self.parts.start, self.parts.end);
        let rest = Step { starts: cut..self.starts.end, parts: part..self.parts.end, ..self.clone() };
        (self.starts.end, self.parts.end) = (cut, part);
        Some(rest)
    }

    pub(super) fn set_hits(&mut self, hits: Pooled<Vec<Hit>>) {
        self.hits = 0..hits.len();
        self.found = (!hits.is_empty()).then(|| Arc::new(hits));
    }

    /// Before it is cloned: keeps only these of its hits.
    pub(super) fn replace_hits(&mut self, hits: &[Hit]) {
        if let Some(found) = self.found.as_mut().and_then(Arc::get_mut) {
            hits.clone_into(found);
        }
        self.hits = 0..hits.len();
    }

    /// The memory of its block, which it may share with other steps.
    pub(super) fn block_footprint(&self) -> usize {
        self.block.footprint()
    }

    pub(super) fn hits_footprint(&self) -> usize {
        size_of_val(self.hits())
    }
}

/// The batch of a sink that looks at the steps themselves.
impl Recycle for Option<Step> {
    fn clear(&mut self) {
        *self = None;
    }

    fn footprint(&self) -> usize {
        self.as_ref().map_or(0, |step| step.block_footprint() + step.hits_footprint())
    }
}
