//! Cuts an input's bytes into whole records, and says of each whether it holds a hit.
//!
//! Any thread copies a step's records into a [`RecordBatch`]. The first and the last may be only
//! fragments, which an [`Assembler`] joins in order.

use crate::pipeline::{Recycle, Step};

/// A record, or several in a row that are all kept.
pub struct Record<'a> {
    pub name: &'a [u8],
    /// As they came, up to the next record's first.
    pub bytes: &'a [u8],
    pub has_hit: bool,
    pub count: u64,
}

/// The fragments of records in one step.
#[derive(Default)]
pub struct RecordBatch {
    /// Which file of a pair they are from.
    pub mate: usize,
    bytes: Vec<u8>,
    names: Vec<u8>,
    fragments: Vec<Fragment>,
}

/// What one step holds of a record, or of several in a row.
#[derive(Clone, Copy, Default)]
struct Fragment {
    /// Where its bytes and its name end in the batch.
    bytes_end: usize,
    name_end: usize,
    has_hit: bool,
    begins_record: bool,
    /// How many records end with it.
    count: u32,
}

impl Recycle for RecordBatch {
    fn clear(&mut self) {
        self.bytes.clear();
        self.names.clear();
        self.fragments.clear();
    }

    fn footprint(&self) -> usize {
        self.bytes.footprint() + self.names.footprint() + self.fragments.footprint()
    }
}

/// Says what a batch must hold. The less it does, the further a search can run ahead of its turn.
pub struct RecordFormatter {
    pub needs_bytes: bool,
    pub needs_names: bool,
    /// If set, records may be left out unless whether they have a hit is this.
    pub only: Option<bool>,
    /// Whether the records that are left may be joined into one.
    pub joins: bool,
}

impl RecordFormatter {
    pub fn format(&self, step: &Step, batch: &mut RecordBatch) {
        batch.mate = step.mate;
        if step.chunk().parts.is_empty() {
            return self.push(batch, step.bytes(), b"", Fragment::default());
        }
        let mut is_joining = false;
        for (index, piece) in step.pieces().enumerate() {
            let (has_hit, ends_record) = (!piece.hits.is_empty(), piece.ends_record());
            let begins_record = piece.ends_part && piece.part.first_byte.is_some();
            // The first record may have hits in the step before.
            let is_whole = index > 0 && begins_record && ends_record;
            if is_whole && self.only.is_some_and(|wanted| wanted != has_hit) {
                continue;
            }
            let joined = batch.fragments.pop_if(|_| is_whole && is_joining).map_or(0, |run| run.count);
            is_joining = is_whole && self.joins;
            let name = if self.needs_names && ends_record { step.chunk().name(piece.part) } else { b"" };
            let count = joined + u32::from(ends_record);
            self.push(
                batch,
                piece.bytes,
                name,
                Fragment { has_hit, begins_record, count, ..Fragment::default() },
            );
        }
    }

    #[inline]
    fn push(&self, batch: &mut RecordBatch, bytes: &[u8], name: &[u8], fragment: Fragment) {
        if self.needs_bytes {
            batch.bytes.extend_from_slice(bytes);
        }
        batch.names.extend_from_slice(name);
        batch.fragments.push(Fragment {
            bytes_end: batch.bytes.len(),
            name_end: batch.names.len(),
            ..fragment
        });
    }
}

/// Turns one input's batches into whole records.
#[derive(Default)]
pub struct Assembler {
    batch: RecordBatch,
    /// How many of the batch's fragments have been taken, and the last of them.
    taken: usize,
    last: Fragment,
    /// How many of them there are up to the last that ends a record.
    complete: usize,
    /// What earlier batches held of the open record.
    held: Vec<u8>,
    held_has_hit: bool,
}

impl Assembler {
    pub fn has_record(&self) -> bool {
        self.taken < self.complete
    }

    /// Swaps in the next batch. There must be no record left of this one.
    pub fn refill(&mut self, batch: &mut RecordBatch) {
        while self.taken < self.batch.fragments.len() {
            self.take_fragment();
        }
        std::mem::swap(&mut self.batch, batch);
        self.complete =
            self.batch.fragments.iter().rposition(|last| last.count > 0).map_or(0, |last| last + 1);
        (self.taken, self.last) = Default::default();
    }

    /// There must be one. Of a batch's fragments only the last can leave a record open.
    #[inline]
    pub fn next_record(&mut self) -> Record<'_> {
        let before = self.take_fragment();
        let Fragment { bytes_end, name_end, begins_record, count, .. } = self.last;
        Record {
            name: &self.batch.names[before.name_end..name_end],
            bytes: if begins_record { &self.batch.bytes[before.bytes_end..bytes_end] } else { &self.held },
            has_hit: std::mem::take(&mut self.held_has_hit),
            count: count.into(),
        }
    }

    /// Holds the next fragment, unless it is all of its record. Returns the one before.
    #[inline]
    fn take_fragment(&mut self) -> Fragment {
        let fragment = self.batch.fragments[self.taken];
        if fragment.begins_record {
            self.held.clear();
        }
        if !fragment.begins_record || fragment.count == 0 {
            self.held.extend_from_slice(&self.batch.bytes[self.last.bytes_end..fragment.bytes_end]);
        }
        self.held_has_hit |= fragment.has_hit;
        self.taken += 1;
        std::mem::replace(&mut self.last, fragment)
    }
}
