//! Engines that find patterns in a chunk. They know nothing of files or threads.

mod amplicon;
mod regex;
mod sieve;
pub mod textbook;
mod tile;

use std::ops::Range;

use anyhow::Result;

use crate::chunk::{Chunk, Hit};
use crate::pattern::{Needles, Query};
use crate::simd::Level;
pub use amplicon::Amplicons;

/// The fastest engine for a query.
pub fn plan(query: &Query, level: Level) -> Result<Box<dyn Matcher>> {
    query.check()?;
    if query.regex {
        return Ok(Box::new(regex::Regexes::new(query, level)?));
    }
    Ok(Box::new(sieve::Sieve::new(query, level)))
}

/// An engine, prepared for one query and shared by all threads.
pub trait Matcher: Send + Sync {
    /// What `--stats` calls it.
    fn name(&self) -> String;

    fn reach(&self) -> Reach;

    /// The last place in `wanted`, or failing that its start, at which a record's `letters` may be
    /// divided between two chunks. Only hits that depend on one another rule places out.
    fn cut(&self, _letters: &[u8], wanted: Range<usize>) -> usize {
        wanted.end
    }

    /// What an index must look up to find every hit, if it can.
    fn lookup(&self) -> Option<Lookup<'_>> {
        None
    }

    /// One thread's handle on the engine, with its own working memory.
    fn searcher(&self) -> Box<dyn Searcher + '_>;
}

/// Every hit starts at a match of one of these needles, or up to `lag` letters after its start.
pub struct Lookup<'m> {
    pub needles: &'m Needles,
    pub lag: usize,
    /// The least that the engine spends on each letter, in cycles.
    pub cost: f32,
}

/// How many letters around a hit's start decide it. Chunks overlap by this much.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reach {
    pub before: usize,
    pub after: usize,
    /// Whether those letters go on round the record's origin.
    pub circular: bool,
    /// Whether a circular record must be followed by a whole copy of itself.
    pub whole_turn: bool,
    /// The most letters that are needed after such a copy, if that is a limit.
    pub past_turn: Option<usize>,
}

pub trait Searcher: Send {
    /// Adds every hit that starts in `starts`, in any order.
    ///
    /// It may add repeats, and hits that start elsewhere or span two parts: the pipeline drops
    /// those, so a million short records can be searched as one text. Once it holds more than
    /// `limit` hits it may give up, and is then asked again for less.
    fn search(
        &mut self,
        chunk: &Chunk,
        starts: Range<usize>,
        hits: &mut Vec<Hit>,
        limit: usize,
    ) -> Result<(), Crowded>;

    /// Adds the last search's cost to `tally`, or only its cost up to the hit at `stop`. The calls
    /// of all threads come in the text's order.
    fn settle(&mut self, _chunk: &Chunk, _stop: Option<usize>, _tally: &mut Tally) {}
}

/// There are too many hits to hold at once.
#[derive(Debug)]
pub struct Crowded;

/// What one sequential pass over the input would have counted so far.
#[derive(Debug, Default)]
pub struct Tally {
    pub comparisons: u64,
    /// For each needle, the record coordinate of Boyer-Moore's next alignment.
    next_alignments: Vec<u64>,
}
