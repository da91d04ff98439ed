//! Where hits go: the last of the pipeline's two ordered steps.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;

use crate::chunk::{Chunk, Hit};
use crate::matcher::Tally;
use crate::pattern::iupac;

/// Whether to go on with this input.
pub type Flow = ControlFlow<()>;

/// Receives an input's chunks and hits in order, one thread at a time. While it is busy the other
/// threads soon stop, so a slow sink costs no memory.
pub trait Sink: Send {
    /// Lets each thread write out its own hits before its turn comes.
    fn drafter(&self) -> Option<Arc<dyn Drafter>> {
        None
    }

    /// Takes the chunk's next hits.
    fn hits(&mut self, _chunk: &Chunk, _hits: &[Hit], _draft: &Draft) -> Result<Flow> {
        Ok(Flow::Continue(()))
    }

    /// Follows a chunk's last hits. `bytes` is the block that it was parsed from.
    fn end_chunk(&mut self, _chunk: &Chunk, _bytes: &[u8]) -> Result<Flow> {
        Ok(Flow::Continue(()))
    }
}

pub trait Drafter: Send + Sync {
    /// Writes out as many of the first hits as fit in a modest buffer, and at least one.
    fn draft(&self, chunk: &Chunk, hits: &[Hit], draft: &mut Draft);
}

/// The first few of some hits, as text.
#[derive(Default)]
pub struct Draft {
    pub bytes: Vec<u8>,
    pub hits: usize,
}

impl Draft {
    pub fn clear(&mut self) {
        self.bytes.clear();
        self.hits = 0;
    }
}

/// What a search of one input came to.
#[derive(Debug, Default)]
pub struct Summary {
    pub letters: u64,
    pub records: u64,
    pub hits: u64,
    pub tally: Tally,
    /// Spent in the two steps that threads take one at a time.
    pub ordered_time: Duration,
    /// The first letters, from which to tell what kind of sequence this is.
    pub sample: Vec<u8>,
    pub warnings: Vec<String>,
    /// Whether the search ended at its limit on hits, somewhere before the input's end.
    pub was_limited: bool,
    /// Why the input could not be read to its end. The hits before that place were delivered.
    pub fault: Option<anyhow::Error>,
}

impl Summary {
    pub(super) fn count_letters(&mut self, census: Census, chunk: &Chunk) {
        const SAMPLE: usize = 1000;
        self.letters += census.letters;
        self.records += census.records;
        for part in &chunk.parts {
            let Some(room @ 1..) = SAMPLE.checked_sub(self.sample.len()) else { break };
            self.sample.extend(chunk.letters()[part.owned()].iter().take(room));
        }
    }

    /// For a caller to whom a fault is an error.
    pub fn into_warnings(self) -> Result<Vec<String>> {
        self.fault.map_or(Ok(self.warnings), Err)
    }

    /// A letter that is no code among what is mostly bases, as from a name above plain sequence.
    pub fn stray_letter(&self) -> Option<char> {
        let bases = self.sample.iter().filter(|&&letter| iupac::bases(letter) != 0).count();
        let is_stray = |letter: &&u8| {
            letter.is_ascii_alphabetic() && iupac::bases(**letter) == 0 && !b"XxIi".contains(letter)
        };
        self.sample
            .iter()
            .find(is_stray)
            .filter(|_| bases * 10 >= self.sample.len() * 9)
            .map(|&letter| letter.into())
    }

    /// About a third of a protein's letters are ones that no nucleotide code uses.
    pub fn looks_like_protein(&self) -> bool {
        let foreign = self
            .sample
            .iter()
            .filter(|&&letter| iupac::bases(letter) == 0 && b"EFILPQefilpq".contains(&letter))
            .count();
        foreign >= 2 && foreign * 10 > self.sample.len()
    }
}

/// What a chunk adds to a [`Summary`], counted before its turn.
#[derive(Clone, Copy)]
pub(super) struct Census {
    letters: u64,
    records: u64,
}

impl Census {
    pub(super) fn of(chunk: &Chunk) -> Census {
        Census {
            letters: chunk.parts.iter().map(|part| part.owned().len() as u64).sum(),
            records: chunk.parts.iter().filter(|part| part.first_byte.is_some()).count() as u64,
        }
    }
}
