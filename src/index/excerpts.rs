//! The places that a lookup found, as chunks for the same engine that would scan the whole.

use std::io;
use std::num::NonZero;
use std::ops::Range;

use super::file::{Index, Record};
use crate::input::{Chunk, Stored, Topology};
use crate::matcher::Reach;

/// About what a block costs to read, counted in letters.
const BLOCK_LETTERS: u64 = 256 * 1024;
const PLACE_LETTERS: u64 = 1024;

/// The letters around some places of an index, as a source of blocks.
pub struct Excerpts {
    index: Index,
    /// Where hits may start. They ascend and do not overlap.
    places: Vec<Range<u64>>,
    /// The first place of each block, and the end.
    blocks: Vec<usize>,
    reach: Reach,
    every_record: bool,
}

impl Excerpts {
    /// `places` must be sorted by their starts.
    pub fn new(index: Index, mut places: Vec<Range<u64>>, reach: Reach, every_record: bool) -> Excerpts {
        let context = (reach.before + reach.after) as u64;
        places.dedup_by(|next, kept| {
            let is_near = next.start <= kept.end + context + 64 && kept.end - kept.start < BLOCK_LETTERS;
            next.start = next.start.max(kept.end);
            let is_absorbed = is_near || next.start >= next.end;
            kept.end = kept.end.max(if is_absorbed { next.end } else { 0 });
            is_absorbed
        });
        let (mut blocks, mut letters) = (vec![0], 0);
        for (number, place) in places.iter().enumerate() {
            if letters >= BLOCK_LETTERS {
                blocks.push(number);
                letters = 0;
            }
            letters += place.end - place.start + context + PLACE_LETTERS;
        }
        blocks.push(places.len());
        Excerpts { index, places, blocks, reach, every_record }
    }

    pub fn count(&self) -> usize {
        self.places.len()
    }

    fn push_excerpt(
        &self,
        Record { name, letters, .. }: &Record,
        owned: Range<u64>,
        buffer: &mut Vec<u8>,
        chunk: &mut Chunk,
    ) -> io::Result<()> {
        let length = (letters.end - letters.start) as i64;
        let [start, end] = [owned.start, owned.end].map(|letter| (letter - letters.start) as i64);
        let mut around = start - self.reach.before as i64..end + self.reach.after as i64;
        if self.reach.topology != Topology::Circular {
            around = around.start.max(0)..around.end.min(length);
        }
        let part = chunk.push_part(name);
        (part.offset, part.length) = (around.start, NonZero::new(length as u64));
        (part.lead, part.lag) = ((start - around.start) as usize, (around.end - end) as usize);
        while !around.is_empty() {
            let from = around.start.rem_euclid(length);
            let to = length.min(from + around.end - around.start);
            let read = self.index.read_letters(
                letters.start + from as u64..letters.start + to as u64,
                buffer,
                |piece| chunk.push_letters(piece),
            );
            read.inspect_err(|_| chunk.parts.truncate(chunk.parts.len() - 1))?;
            around.start += to - from;
        }
        Ok(())
    }

    /// Adds an empty last part for each of these records.
    fn end_records(&self, records: Range<u64>, chunk: &mut Chunk) -> io::Result<()> {
        self.index.each_record(records, |name, letters| {
            let part = chunk.push_part(name);
            (part.offset, part.closed) = ((letters.end - letters.start) as i64, true);
            Ok(())
        })
    }
}

impl Stored for Excerpts {
    fn blocks(&self, _: usize) -> u64 {
        self.blocks.len() as u64 - 1
    }

    fn fill(&self, block: u64, _: usize, buffer: &mut Vec<u8>, chunk: &mut Chunk) -> io::Result<()> {
        let (first, end) = (self.blocks[block as usize], self.blocks[block as usize + 1]);
        // The block before left off in the record of its last letter.
        let mut record = if first == 0 {
            Record::default()
        } else {
            self.index.record_at(self.places[first - 1].end - 1)?
        };
        for mut place in self.places[first..end].iter().cloned() {
            while !place.is_empty() {
                if !record.letters.contains(&place.start) {
                    let passed = std::mem::replace(&mut record, self.index.record_at(place.start)?).number;
                    if self.every_record {
                        self.end_records(passed..record.number, chunk)?;
                    }
                }
                let owned = place.start..place.end.min(record.letters.end);
                place.start = owned.end;
                self.push_excerpt(&record, owned, buffer, chunk)?;
            }
        }
        if self.every_record && end == self.places.len() {
            self.end_records(record.number..self.index.layout.records, chunk)?;
        }
        Ok(())
    }
}
