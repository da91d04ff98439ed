//! Pieces of output that await compression. Any thread may compress one, and whoever finishes the
//! oldest writes out what is ready.

use std::collections::VecDeque;
use std::io;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::task::Waker;

use anyhow::{Context, Result};

use super::codec::{Codec, Joiner};
use super::target::Target;

/// A compressed file that is being written.
pub struct Archive {
    pub name: String,
    pub codec: Codec,
    pub file: Mutex<(Box<dyn Joiner>, Target)>,
}

/// One queue for all the outputs of a run. A clone is another handle on it.
#[derive(Clone, Default)]
pub struct Outbox(Arc<(Mutex<Queue>, Condvar)>);

#[derive(Default)]
struct Queue {
    /// In the order in which they are to be written.
    pieces: VecDeque<Piece>,
    /// How many were ever taken off the front, and how many were ever begun.
    written: usize,
    begun: usize,
    /// Before compression.
    bytes: usize,
    is_writing: bool,
    /// The first failure, until it has been reported.
    error: Option<anyhow::Error>,
    helpers: usize,
    waker: Option<Waker>,
    /// The buffers of pieces that have been compressed.
    spare: Vec<Vec<u8>>,
}

/// A stretch of one archive's text, and in time its compressed form.
struct Piece {
    archive: Arc<Archive>,
    size: usize,
    text: Vec<u8>,
    compressed: Option<io::Result<Vec<u8>>>,
}

impl Queue {
    /// Whether it holds `times` as much as keeps every thread busy.
    fn holds(&self, times: usize) -> bool {
        let threads = times * (self.helpers + 1);
        self.pieces.len() >= 2 * threads && self.bytes >= threads << 20
    }

    fn has_work(&self) -> bool {
        self.begun < self.written + self.pieces.len()
    }
}

impl Outbox {
    fn lock(&self) -> MutexGuard<'_, Queue> {
        self.0.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Says how many threads will call [`Outbox::work`], and how to wake one when the status changes.
    pub fn share(&self, threads: usize, waker: Waker) {
        let mut queue = self.lock();
        (queue.helpers, queue.waker) = (threads - 1, Some(waker));
    }

    /// Whether there is a piece to compress, and whether there are so many that no more should be made.
    pub fn status(&self) -> (bool, bool) {
        let queue = self.lock();
        (queue.has_work(), queue.holds(1))
    }

    /// Takes the text as the archive's next piece, and leaves an empty buffer. A writer that gets far
    /// ahead helps or waits here. The error may be that of any earlier piece.
    pub(super) fn push(&self, archive: &Arc<Archive>, text: &mut Vec<u8>) -> Result<()> {
        let mut queue = self.lock();
        let text = std::mem::replace(text, queue.spare.pop().unwrap_or_default());
        queue.bytes += text.len();
        queue.pieces.push_back(Piece { archive: archive.clone(), size: text.len(), text, compressed: None });
        queue.waker.iter().for_each(Waker::wake_by_ref);
        drop(queue);
        self.work_while(|queue| queue.holds(2))
    }

    /// Returns once every piece has been written.
    pub(super) fn drain(&self) -> Result<()> {
        self.work_while(|queue| !queue.pieces.is_empty() || queue.is_writing)
    }

    fn work_while(&self, must_stay: impl Fn(&Queue) -> bool) -> Result<()> {
        loop {
            let must_wait =
                |queue: &mut Queue| queue.error.is_none() && must_stay(queue) && !queue.has_work();
            let mut queue =
                self.0.1.wait_while(self.lock(), must_wait).unwrap_or_else(PoisonError::into_inner);
            if queue.error.is_some() || !must_stay(&queue) {
                return queue.error.take().map_or(Ok(()), Err);
            }
            drop(queue);
            self.work();
        }
    }

    /// Compresses one piece, if there is one.
    pub fn work(&self) {
        let mut queue = self.lock();
        let (number, index) = (queue.begun, queue.begun - queue.written);
        let Some(piece) = queue.pieces.get_mut(index) else { return };
        let (codec, mut text) = (piece.archive.codec, std::mem::take(&mut piece.text));
        queue.begun += 1;
        drop(queue);

        let compressed = codec.compress(&text);
        text.clear();

        let mut queue = self.lock();
        let index = number - queue.written;
        queue.pieces[index].compressed = Some(compressed);
        queue.spare.push(text);
        while !queue.is_writing && queue.pieces.front().is_some_and(|piece| piece.compressed.is_some()) {
            let Some(piece) = queue.pieces.pop_front() else { break };
            (queue.written, queue.bytes, queue.is_writing) =
                (queue.written + 1, queue.bytes - piece.size, true);
            drop(queue);
            let written = piece.write();
            queue = self.lock();
            queue.is_writing = false;
            queue.error = queue.error.take().or(written.err());
            self.0.1.notify_all();
        }
    }
}

impl Piece {
    fn write(self) -> Result<()> {
        let (joiner, target) = &mut *self.archive.file.lock().unwrap_or_else(PoisonError::into_inner);
        let written = self.compressed.map_or(Ok(()), |bytes| joiner.append(&bytes?, target.writer()));
        written.with_context(|| format!("cannot write to {}", self.archive.name))
    }
}
