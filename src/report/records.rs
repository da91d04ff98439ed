//! Cuts an input's bytes into whole records, and says of each whether it holds a hit.

use anyhow::Result;

use super::Report;
use crate::chunk::{Chunk, Hit, Part};
use crate::output::Output;
use crate::search::{Draft, Flow, Sink, Summary};

pub struct Record<'a> {
    /// As they came, up to the next record's first.
    pub bytes: &'a [u8],
    pub has_hit: bool,
    chunk: &'a Chunk,
    part: &'a Part,
}

impl Record<'_> {
    pub fn name(&self) -> &[u8] {
        self.chunk.name(self.part)
    }
}

/// Receives records in order.
pub trait Taker: Send {
    /// Without this, a record's bytes may be left out, and so need not be held.
    fn needs_bytes(&self) -> bool;

    fn begin_input(&mut self, _name: &[u8]) {}

    fn take(&mut self, record: Record) -> Result<Flow>;

    /// No more records will come for a while.
    fn pause(&mut self) -> Result<Flow>;

    /// Returns how many results the input gave.
    fn end_input(&mut self, is_whole: bool) -> Result<u64>;

    fn into_outputs(self) -> Vec<Output>;
}

pub struct Records<T> {
    taker: T,
    /// What earlier blocks held of the open record.
    held: Vec<u8>,
    /// For each part of the chunk, as far as any has a hit.
    has_hit: Vec<bool>,
}

impl<T> Records<T> {
    pub fn new(taker: T) -> Records<T> {
        Records { taker, held: Vec::new(), has_hit: Vec::new() }
    }
}

impl<T: Taker> Sink for Records<T> {
    fn hits(&mut self, chunk: &Chunk, hits: &[Hit], _: &Draft) -> Result<Flow> {
        self.has_hit.resize(chunk.parts.len(), false);
        hits.iter().for_each(|hit| self.has_hit[hit.part as usize] = true);
        Ok(Flow::Continue(()))
    }

    fn end_chunk(&mut self, chunk: &Chunk, block: &[u8]) -> Result<Flow> {
        let needs_bytes = self.taker.needs_bytes();
        let is_open = chunk.parts.last().is_none_or(|part| !part.closed);
        let closed = chunk.parts.len().saturating_sub(usize::from(is_open));
        self.has_hit.resize(closed + 1, false);
        let start_of = |part: &Part| part.first_byte.unwrap_or(0) as usize;
        for (index, part) in chunk.parts[..closed].iter().enumerate() {
            let mut bytes = &block[start_of(part)..chunk.parts.get(index + 1).map_or(block.len(), start_of)];
            if part.first_byte.is_none() && needs_bytes {
                self.held.extend_from_slice(bytes);
                bytes = &self.held;
            }
            if self.taker.take(Record { bytes, has_hit: self.has_hit[index], chunk, part })?.is_break() {
                return Ok(Flow::Break(()));
            }
        }
        self.has_hit.drain(..closed);
        let open = chunk.parts.get(closed);
        if open.is_some_and(|part| part.first_byte.is_some()) {
            self.held.clear();
        }
        if is_open && needs_bytes {
            self.held.extend_from_slice(&block[open.map_or(0, start_of)..]);
        }
        self.taker.pause()
    }
}

impl<T: Taker> Report for Records<T> {
    fn begin_input(&mut self, name: &[u8]) {
        self.held.clear();
        self.has_hit.clear();
        self.taker.begin_input(name);
    }

    fn end_input(&mut self, _: &[u8], summary: &Summary) -> Result<u64> {
        self.taker.end_input(summary.fault.is_none())
    }

    fn finish(self: Box<Self>) -> Result<Vec<Output>> {
        Ok(self.taker.into_outputs())
    }
}
