//! One thread's loop, and what the threads share.

use std::ops::Range;
use std::sync::Arc;

use anyhow::Result;

use super::sink::{Census, Draft, Drafter, Flow, Sink, Summary};
use super::stitch::Stitcher;
use super::turnstile::{Turn, Turnstile};
use super::{Options, Slice};
use crate::chunk::{Chunk, Hit};
use crate::input::{Buffers, Input};
use crate::matcher::Searcher;

/// How many hits a thread holds before it searches its chunk in smaller steps.
const HITS_AT_ONCE: usize = if cfg!(test) { 500 } else { 1 << 17 };
/// The most letters in one step.
const WIDEST_STEP: usize = 4 << 20;

/// The search of one input.
pub struct Run<'r, 'i> {
    input: &'r Input<'i>,
    block_size: usize,
    within: Option<Slice>,
    drafter: Option<Arc<dyn Drafter>>,
    stitching: Turnstile<Stitcher<'r>>,
    merging: Turnstile<Merger<'r>>,
}

struct Merger<'r> {
    sink: &'r mut dyn Sink,
    max_hits: u64,
    summary: Summary,
    sink_error: Option<anyhow::Error>,
}

impl<'r, 'i> Run<'r, 'i> {
    pub fn new(
        input: &'r Input<'i>,
        block_size: usize,
        options: &Options,
        stitcher: Stitcher<'r>,
        sink: &'r mut dyn Sink,
        threads: usize,
        spin: bool,
    ) -> Run<'r, 'i> {
        let drafter = sink.drafter();
        let max_hits = options.max_hits.unwrap_or(u64::MAX);
        let merger = Merger { sink, max_hits, summary: Summary::default(), sink_error: None };
        let (stitching, merging) =
            (Turnstile::new(stitcher, threads, spin), Turnstile::new(merger, threads, spin));
        Run { input, block_size, within: options.within, drafter, stitching, merging }
    }

    fn stop(&self) {
        self.stitching.close();
        self.merging.close();
        self.input.abandon();
    }

    pub fn finish(self) -> (Stitcher<'r>, Result<Summary>) {
        let ordered_time = self.stitching.time_taken() + self.merging.time_taken();
        let Merger { summary, sink_error, .. } = self.merging.into_inner();
        (self.stitching.into_inner(), sink_error.map_or(Ok(Summary { ordered_time, ..summary }), Err))
    }
}

/// Frees the other threads, which would wait for ever for the turn of one that panicked.
struct StopOnPanic<'a, 'r, 'i>(&'a Run<'r, 'i>);

impl Drop for StopOnPanic<'_, '_, '_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.stop();
        }
    }
}

pub struct Worker<'m> {
    buffers: Buffers,
    chunk: Chunk,
    finder: Finder<'m>,
}

impl<'m> Worker<'m> {
    pub fn new(searcher: Box<dyn Searcher + 'm>) -> Worker<'m> {
        let finder = Finder { searcher, hits: Vec::new(), draft: Draft::default(), step: WIDEST_STEP };
        Worker { buffers: Buffers::default(), chunk: Chunk::default(), finder }
    }

    pub fn work(&mut self, run: &Run) {
        let _guard = StopOnPanic(run);
        while !run.stitching.is_closed() && self.next_block(run).is_some() {}
    }

    /// Takes one block through the pipeline. `None` when there is no more to do.
    fn next_block(&mut self, run: &Run) -> Option<()> {
        let Worker { buffers, chunk, finder } = self;
        chunk.clear();
        let mut block = run.input.source.next(run.block_size, buffers, chunk)?;
        let guess = run.input.parser.guess(block.bytes, chunk);

        let mut stitcher = run.stitching.enter(block.number)?;
        let fault = stitcher.stitch(&mut block, guess, chunk).err();
        if fault.is_some() {
            run.stitching.close();
            run.input.abandon();
        }
        drop(stitcher);

        let census = Census::of(chunk);
        let (mut merger, flow) = finder.report_hits(run, block.number, chunk)?;
        merger.summary.count_letters(census, chunk);
        if let (Ok(Flow::Break(())), Some(last)) = (&flow, finder.hits.last()) {
            chunk.stop_in(last.part as usize);
        }
        let flow = flow.and_then(|flow| {
            Ok(merger.sink.end_chunk(chunk, block.bytes)?.is_continue() && flow.is_continue())
        });
        match flow {
            Ok(true) => merger.summary.fault = fault,
            stopped => {
                merger.sink_error = stopped.err();
                run.stop();
            }
        }
        Some(())
    }
}

/// Steps 3 to 5 of the pipeline.
struct Finder<'m> {
    searcher: Box<dyn Searcher + 'm>,
    hits: Vec<Hit>,
    draft: Draft,
    /// How many letters to search at once. It shrinks where hits are dense.
    step: usize,
}

impl Finder<'_> {
    /// Searches a chunk, and hands its hits to the sink in the ticket's turn, which it keeps.
    fn report_hits<'t, 'r>(
        &mut self,
        run: &'t Run<'r, '_>,
        ticket: u64,
        chunk: &Chunk,
    ) -> Option<(Turn<'t, Merger<'r>>, Result<Flow>)> {
        let mut rest = chunk.owned();
        if rest.is_empty() {
            return Some((run.merging.enter(ticket)?, Ok(Flow::Continue(()))));
        }
        self.search_step(run, chunk, &mut rest);
        let mut merger = run.merging.enter(ticket)?;
        loop {
            let flow = self.deliver(chunk, &mut merger);
            if rest.is_empty() || !matches!(flow, Ok(Flow::Continue(()))) {
                return Some((merger, flow));
            }
            self.search_step(run, chunk, &mut rest);
        }
    }

    /// Finds and drafts the hits of as much of `rest` as there is room for, and takes that off it.
    fn search_step(&mut self, run: &Run, chunk: &Chunk, rest: &mut Range<usize>) {
        let starts = loop {
            let starts = rest.start..rest.end.min(rest.start + self.step);
            let limit = if starts.len() > 1 { HITS_AT_ONCE } else { usize::MAX };
            self.hits.clear();
            match self.searcher.search(chunk, starts.clone(), &mut self.hits, limit) {
                Ok(()) => break starts,
                Err(_) => self.step = starts.len().div_ceil(4),
            }
        };
        if self.hits.len() < HITS_AT_ONCE / 4 {
            self.step = (self.step + self.step.div_ceil(2)).min(WIDEST_STEP);
        }
        rest.start = starts.end;
        keep_own_hits(chunk, starts, &mut self.hits);
        if let Some(slice) = run.within {
            self.hits.retain(|hit| slice.holds(&chunk.parts[hit.part as usize], hit));
        }
        self.draft.clear();
        if let Some(drafter) = &run.drafter {
            drafter.draft(chunk, &self.hits, &mut self.draft);
        }
    }

    fn deliver(&mut self, chunk: &Chunk, merger: &mut Merger) -> Result<Flow> {
        let wanted = merger.max_hits - merger.summary.hits;
        let is_last = self.hits.len() as u64 >= wanted;
        if is_last {
            self.hits.truncate(wanted as usize);
            self.draft.clear();
        }
        if wanted > 0 {
            let stop = self.hits.last().filter(|_| is_last).map(|hit| hit.start);
            self.searcher.settle(chunk, stop, &mut merger.summary.tally);
        }
        merger.summary.hits += self.hits.len() as u64;
        merger.summary.was_limited = is_last;
        let flow = merger.sink.hits(chunk, &self.hits, &self.draft)?;
        Ok(if is_last { Flow::Break(()) } else { flow })
    }
}

/// Sorts the hits, notes each one's part, and drops those that are not this step's to report.
fn keep_own_hits(chunk: &Chunk, starts: Range<usize>, hits: &mut Vec<Hit>) {
    hits.sort(); // merges the sorted runs that engines tend to give
    hits.dedup();
    let mut index = 0;
    hits.retain_mut(|hit| {
        if !starts.contains(&hit.start) {
            return false;
        }
        if hit.start >= chunk.parts[index].letters.end {
            index = chunk.part_at(hit.start);
        }
        hit.part = index as u32;
        let part = &chunk.parts[index];
        part.owned().contains(&hit.start) && hit.end <= part.letters.end
    });
}
