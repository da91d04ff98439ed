//! The end of the pipeline, where batches and outcomes are handed on in order.

use std::path::PathBuf;

use anyhow::Result;

use super::sink::{Flow, Sink};
use super::summary::Summary;

/// How the search of one input went.
pub struct Outcome {
    pub path: PathBuf,
    /// If not, the summary holds only the fault.
    pub was_opened: bool,
    pub summary: Summary,
}

type Conclude<'s, S> = dyn FnMut(&mut S, Vec<Outcome>) -> Result<Flow> + Send + 's;

/// The sink, as far as the threads need to know it.
pub trait Merge<B>: Send {
    /// Hands on a batch of the input in this lane. Returns the lane that the next should come from,
    /// or nothing if the sink wants no more of these inputs.
    fn deliver(&mut self, lane: usize, batch: &mut B, summary: Summary) -> Result<Option<usize>>;

    /// Ends an input or a pair, whose outcomes so far hold only their faults. Says whether to go on.
    fn conclude(&mut self, outcomes: Vec<Outcome>) -> Result<Flow>;
}

/// Sums up only what the sink has taken, so a summary does not depend on how far the search ran ahead.
pub struct Merger<'s, S> {
    sink: &'s mut S,
    conclude: &'s mut Conclude<'s, S>,
    summaries: [Summary; 2],
}

impl<'s, S> Merger<'s, S> {
    pub fn new(sink: &'s mut S, conclude: &'s mut Conclude<'s, S>) -> Merger<'s, S> {
        Merger { sink, conclude, summaries: Default::default() }
    }
}

impl<S: Sink> Merge<S::Batch> for Merger<'_, S> {
    fn deliver(&mut self, lane: usize, batch: &mut S::Batch, summary: Summary) -> Result<Option<usize>> {
        self.summaries[lane].add(summary);
        Ok(self.sink.take(batch)?.is_continue().then(|| self.sink.wanted_mate()))
    }

    fn conclude(&mut self, mut outcomes: Vec<Outcome>) -> Result<Flow> {
        for (outcome, summary) in outcomes.iter_mut().zip(std::mem::take(&mut self.summaries)) {
            outcome.summary = Summary { fault: outcome.summary.fault.take(), ..summary };
        }
        (self.conclude)(self.sink, outcomes)
    }
}
