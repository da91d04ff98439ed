//! Read pairs: whether two names belong together, and the way from the second file to the first.

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

use anyhow::{Result, bail};

use super::records::{Record, Taker};
use crate::output::Output;
use crate::search::Flow;
use crate::strings::Strings;

/// Names are the same but for `/1` and `/2`, or the `.1` and `.2` that SRA adds to a numbered read.
pub fn are_mates(first: &[u8], second: &[u8]) -> bool {
    fn stem(name: &[u8]) -> &[u8] {
        if let [stem @ .., b'/', b'1'..=b'3'] = name { stem } else { name }
    }
    match (stem(first), stem(second)) {
        ([first @ .., b'.', b'1'], [second @ .., b'.', b'2']) => first == second && first.contains(&b'.'),
        (first, second) => first == second,
    }
}

pub struct Mate<'a> {
    pub name: &'a [u8],
    pub bytes: &'a [u8],
    pub has_hit: bool,
}

/// Records that outlive their block.
#[derive(Default)]
pub struct Batch {
    names: Strings,
    bytes: Strings,
    has_hit: Vec<bool>,
    /// Whether the file was read to its end, and this is all of it.
    is_last: bool,
}

impl Batch {
    pub fn push(&mut self, record: &Record) {
        self.names.push(record.name());
        self.bytes.push(record.bytes);
        self.has_hit.push(record.has_hit);
    }

    pub fn get(&self, index: usize) -> Option<Mate<'_>> {
        let has_hit = *self.has_hit.get(index)?;
        Some(Mate { name: self.names.get(index), bytes: self.bytes.get(index), has_hit })
    }

    pub fn clear(&mut self) {
        self.names.clear();
        self.bytes.clear();
        self.has_hit.clear();
    }
}

/// Takes the second file's records, on a thread of its own.
pub struct MateSender {
    batch: Batch,
    sender: SyncSender<Batch>,
}

pub struct MateReceiver {
    pub file: String,
    batch: Batch,
    taken: usize,
    receiver: Receiver<Batch>,
}

/// The second file can run only a few blocks ahead, which bounds the memory.
pub fn mate_channel(file: String) -> (MateSender, MateReceiver) {
    let (sender, receiver) = sync_channel(8);
    (
        MateSender { batch: Batch::default(), sender },
        MateReceiver { file, batch: Batch::default(), taken: 0, receiver },
    )
}

impl Taker for MateSender {
    fn needs_bytes(&self) -> bool {
        true
    }

    fn take(&mut self, record: Record) -> Result<Flow> {
        self.batch.push(&record);
        Ok(Flow::Continue(()))
    }

    fn pause(&mut self) -> Result<Flow> {
        let is_wanted = self.sender.send(std::mem::take(&mut self.batch)).is_ok();
        Ok(if is_wanted { Flow::Continue(()) } else { Flow::Break(()) })
    }

    fn end_input(&mut self, is_whole: bool) -> Result<u64> {
        self.batch.is_last = is_whole;
        self.pause().map(|_| 0)
    }

    fn into_outputs(self) -> Vec<Output> {
        Vec::new()
    }
}

impl MateReceiver {
    /// `None` at the end of the file.
    pub fn next(&mut self) -> Result<Option<Mate<'_>>> {
        while self.batch.get(self.taken).is_none() && !self.batch.is_last {
            let Ok(batch) = self.receiver.recv() else {
                bail!("the mates in {} could not be read", self.file)
            };
            (self.batch, self.taken) = (batch, 0);
        }
        self.taken += 1;
        Ok(self.batch.get(self.taken - 1))
    }
}
