//! One input on its way through the pipeline: its blocks in order, each at some stage.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;

use super::pool::{Pooled, Recycle};
use super::stages::{Advance, OpenInput, Stage, Work};
use super::summary::Summary;
use crate::input::Input;

/// An input that has yet to be opened.
pub struct Entry<'a> {
    /// What the caller knows it by, which comes back with its outcome.
    pub path: PathBuf,
    /// Whether it is a regular file. Anything else may keep a thread waiting, or lose bytes that are
    /// meant for someone else, so it is not touched before its turn.
    pub is_file: bool,
    pub open: Box<dyn FnOnce() -> Result<Input<'a>> + Send + 'a>,
}

impl<'a> From<Input<'a>> for Entry<'a> {
    fn from(input: Input<'a>) -> Entry<'a> {
        Entry { path: PathBuf::new(), is_file: false, open: Box::new(|| Ok(input)) }
    }
}

/// A block, or a step of one, that has not been formatted yet, or follows one that has not.
pub struct Slot<B: Recycle> {
    pub id: u64,
    pub stage: Stage,
    /// `None` while a thread has it.
    pub work: Option<(Work<B>, Summary)>,
    /// What it held when a thread last left it.
    load: Load,
}

/// The memory that work in progress holds.
#[derive(Clone, Copy, Default)]
pub struct Load {
    /// Blocks, and steps that still need theirs.
    pub blocks: usize,
    pub block_bytes: usize,
    /// Hits and batches.
    pub result_bytes: usize,
}

impl std::iter::Sum for Load {
    fn sum<I: Iterator<Item = Load>>(loads: I) -> Load {
        loads.fold(Load::default(), |total, load| Load {
            blocks: total.blocks + load.blocks,
            block_bytes: total.block_bytes + load.block_bytes,
            result_bytes: total.result_bytes + load.result_bytes,
        })
    }
}

impl<B: Recycle> Slot<B> {
    fn new(id: u64, work: Work<B>, summary: Summary) -> Slot<B> {
        let (block_bytes, result_bytes) = work.footprints();
        // Even an empty batch takes a place in the queue.
        let result_bytes = result_bytes + size_of::<Slot<B>>();
        let load = Load { blocks: usize::from(work.stage() != Stage::Deliver), block_bytes, result_bytes };
        Slot { id, stage: work.stage(), work: Some((work, summary)), load }
    }
}

/// An input from the moment that a thread begins to open it until its outcome has been told.
pub struct Lane<'a, B: Recycle> {
    pub path: PathBuf,
    pub is_file: bool,
    pub is_opening: bool,
    pub was_opened: bool,
    /// Let go of as soon as no slot needs it, which closes the file.
    pub input: Option<Arc<OpenInput<'a>>>,
    /// Whether there are more blocks to read.
    is_reading: bool,
    /// Why it could not be opened, or what comes after its last block.
    pub fault: Option<anyhow::Error>,
    pub slots: VecDeque<Slot<B>>,
    next_id: u64,
    /// Batches that await only the sink. They are kept apart since there may be thousands.
    finished: VecDeque<Slot<B>>,
    finished_bytes: usize,
}

impl<'a, B: Recycle> Lane<'a, B> {
    pub fn opening(path: PathBuf, is_file: bool) -> Lane<'a, B> {
        Lane {
            path,
            is_file,
            is_opening: true,
            was_opened: false,
            input: None,
            is_reading: false,
            fault: None,
            slots: VecDeque::new(),
            next_id: 0,
            finished: VecDeque::new(),
            finished_bytes: 0,
        }
    }

    pub fn opened(&mut self, input: Result<Arc<OpenInput<'a>>>) {
        (self.is_opening, self.was_opened, self.is_reading) = (false, input.is_ok(), input.is_ok());
        match input {
            Ok(input) => self.input = Some(input),
            Err(fault) => self.fault = Some(fault),
        }
    }

    pub fn load(&self) -> Load {
        let finished = Load { result_bytes: self.finished_bytes, ..Load::default() };
        self.slots.iter().map(|slot| slot.load).chain([finished]).sum()
    }

    pub fn can_read(&self) -> bool {
        self.is_reading && self.slots.back().is_none_or(|slot| slot.stage != Stage::Read)
    }

    /// The slots that a thread could work on, oldest first, each with its stage.
    pub fn ready(&self) -> impl Iterator<Item = (usize, Stage)> {
        let mut least_before = Stage::Deliver;
        self.slots.iter().enumerate().filter_map(move |(index, slot)| {
            let is_its_turn = !slot.stage.is_ordered() || least_before > slot.stage;
            least_before = least_before.min(slot.stage);
            (slot.work.is_some() && slot.stage != Stage::Deliver && is_its_turn)
                .then_some((index, slot.stage))
        })
    }

    pub fn has_batch(&self) -> bool {
        !self.finished.is_empty()
    }

    /// Whether the sink has had all that there will be.
    pub fn is_drained(&self) -> bool {
        !self.is_opening && !self.is_reading && self.slots.is_empty() && self.finished.is_empty()
    }

    /// Adds a slot at this place in the order.
    pub fn insert(&mut self, index: usize, work: Work<B>) {
        self.slots.insert(index, Slot::new(self.next_id, work, Summary::default()));
        self.next_id += 1;
    }

    /// Puts a slot's work back at its next stage. If the input ended before that slot, it is dropped.
    pub fn advance(&mut self, id: u64, Advance { work, summary, rest, end }: Advance<B>) {
        let Some(index) = self.slots.iter().position(|slot| slot.id == id) else { return };
        self.slots[index] = Slot::new(id, work, summary);
        if let Some(end) = end {
            self.fault = end.err();
            self.end_at(index + 1);
        }
        if let Some(rest) = rest {
            self.insert(index + 1, rest);
        }
        while self.slots.front().is_some_and(|slot| slot.stage == Stage::Deliver) {
            self.finished_bytes += self.slots[0].load.result_bytes;
            self.finished.extend(self.slots.pop_front());
        }
        if !self.is_reading && self.slots.is_empty() {
            self.input = None;
        }
    }

    pub fn pop_batch(&mut self) -> Option<(Pooled<B>, Summary)> {
        let slot = self.finished.pop_front()?;
        self.finished_bytes -= slot.load.result_bytes;
        match slot.work? {
            (Work::Deliver(batch), summary) => Some((batch, summary)),
            _ => None,
        }
    }

    /// Drops all that the sink has not had.
    pub fn abandon(&mut self) {
        self.end_at(0);
        self.finished.clear();
        self.finished_bytes = 0;
    }

    fn end_at(&mut self, slots: usize) {
        self.is_reading = false;
        self.slots.truncate(slots);
        self.input.iter().for_each(|open| open.input.abandon());
    }
}
