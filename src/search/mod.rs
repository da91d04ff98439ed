//! The one pipeline that every search goes through.
//!
//! Each thread repeats five steps on one block at a time, which therefore stays in its cache:
//!
//! 1. read the next block, and parse it from a guessed state;
//! 2. *in order*: check the guess, and take over the record name, the offset and the overlap;
//! 3. search the chunk;
//! 4. write out the hits;
//! 5. *in order*: hand them to the sink.
//!
//! The two ordered steps are short, and a thread holds only one block, which bounds the memory.

mod circle;
mod read;
mod sink;
mod slice;
mod stitch;
mod turnstile;
mod worker;

use std::num::NonZero;
use std::sync::LazyLock;

use anyhow::{Context, Result};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::chunk::Chunk;
use crate::input::Input;
use crate::matcher::{Matcher, Reach};
pub use read::{Nothing, read_chunks};
pub use sink::{Draft, Drafter, Flow, Sink, Summary};
pub use slice::Slice;
use worker::{Run, Worker};

pub const MAX_CHUNK_SIZE: usize = 1 << 30;
pub const MAX_THREADS: usize = 1024;
/// A block and its letters fit in a core's L2 cache together.
const SMALLEST_BLOCK: usize = 256 * 1024;
/// A few threads get larger blocks of a large file, which they share the L3 cache for, and wait less.
const ALL_BLOCKS: usize = 2 << 20;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub threads: Option<usize>,
    /// Bytes in a block.
    pub chunk_size: Option<usize>,
    /// Stop reading an input after this many hits.
    pub max_hits: Option<u64>,
    pub within: Option<Slice>,
    /// How many letters on each side of a hit the sink wants to see.
    pub context: usize,
    /// Whether the sink must also see the records without hits, which an index would skip.
    pub every_record: bool,
}

/// Looked up only when an input of several blocks comes, since it takes a few system calls.
static CORES: LazyLock<usize> =
    LazyLock::new(|| std::thread::available_parallelism().map_or(1, NonZero::get));

impl Options {
    pub fn thread_count(&self) -> usize {
        self.threads.unwrap_or_else(|| *CORES).clamp(1, MAX_THREADS)
    }
}

/// A matcher with the threads and buffers to run it, which serve for any number of inputs.
pub struct Pipeline<'m> {
    pub matcher: &'m dyn Matcher,
    pub options: Options,
    /// The matcher's, with the context.
    pub reach: Reach,
    workers: Vec<Worker<'m>>,
    pool: Option<ThreadPool>,
    carry: Chunk,
}

impl<'m> Pipeline<'m> {
    pub fn new(matcher: &'m dyn Matcher, options: Options) -> Pipeline<'m> {
        let mut reach = matcher.reach();
        reach.before += options.context;
        reach.after += options.context;
        reach.past_turn = reach.past_turn.map(|most| most + options.context);
        Pipeline { matcher, options, reach, workers: Vec::new(), pool: None, carry: Chunk::default() }
    }

    fn block_size(&self, input: &Input) -> usize {
        let size = self.options.chunk_size.unwrap_or_else(|| match input.source.blocks(SMALLEST_BLOCK) {
            Some(64..) => (ALL_BLOCKS / self.options.thread_count().max(2)).max(SMALLEST_BLOCK),
            _ => SMALLEST_BLOCK,
        });
        // Every circular record of a block grows by the reach, however short it is.
        let growth = self.reach.before + self.reach.past_turn.unwrap_or(self.reach.after);
        if self.reach.circular { size.min(((64 << 20) / growth.max(1)).max(64)) } else { size }
    }

    /// Searches one input. An error is the sink's; the input's own is in the summary.
    pub fn run(&mut self, input: &Input, sink: &mut dyn Sink) -> Result<Summary> {
        let block_size = self.block_size(input);
        let blocks = input.source.blocks(block_size).unwrap_or(u64::MAX);
        let threads = if blocks > 1 { blocks.min(self.options.thread_count() as u64) as usize } else { 1 };
        if threads > 1 && self.pool.is_none() {
            let pool = ThreadPoolBuilder::new().num_threads(self.options.thread_count() - 1).build();
            self.pool = Some(pool.context("cannot start the threads; ask for fewer with --threads")?);
        }
        while self.workers.len() < threads {
            self.workers.push(Worker::new(self.matcher.searcher()));
        }

        let spin = threads > 1 && threads <= *CORES;
        let look_ahead = self.options.within.map_or(0, |slice| slice.look_ahead());
        let stitcher = stitch::Stitcher::new(
            input,
            self.matcher,
            self.reach,
            look_ahead,
            std::mem::take(&mut self.carry),
        );
        let run = Run::new(input, block_size, &self.options, stitcher, sink, threads, spin);
        match (&mut self.workers[..threads], &self.pool) {
            ([first, others @ ..], Some(pool)) if threads > 1 => pool.in_place_scope(|scope| {
                for worker in others {
                    scope.spawn(|_| worker.work(&run));
                }
                first.work(&run);
            }),
            (workers, _) => workers[0].work(&run),
        }
        let (stitcher, result) = run.finish();
        let warning = stitcher.parser.warning();
        self.carry = stitcher.into_buffer();
        let warnings =
            [input.warning.clone(), input.source.warning(), warning].into_iter().flatten().collect();
        Ok(Summary { warnings, ..result? })
    }
}
