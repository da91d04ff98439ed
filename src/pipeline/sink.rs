//! Where results go.

use std::ops::ControlFlow;

use anyhow::Result;

use super::pool::Recycle;
use super::step::Step;

/// Whether to go on.
pub type Flow = ControlFlow<()>;

/// Fills an empty batch from a step, on any thread and in any order. If the batch grows too large it
/// may [truncate](Step::truncate) the step, to one hit or more, and is then called again for the rest.
pub type Formatter<B> = Box<dyn Fn(&mut Step, &mut B) + Send + Sync>;

/// Receives the results in order, on one thread at a time.
///
/// Its formatter should do all that it can beforehand. A batch that keeps nothing of its step frees
/// the block, and so lets the search run further ahead.
pub trait Sink: Send {
    type Batch: Recycle + 'static;

    fn formatter(&self) -> Formatter<Self::Batch>;

    /// Takes the next batch, and says whether it wants more of this input. While it is busy the
    /// search soon stops, so a slow sink costs no memory.
    fn take(&mut self, batch: &mut Self::Batch) -> Result<Flow>;

    /// Which file of a pair the next batch should come from. Once that has ended it gets the other's.
    fn wanted_mate(&self) -> usize {
        0
    }
}

/// The formatter of a sink that needs the letters.
pub fn keep_every_step() -> Formatter<Option<Step>> {
    Box::new(|step, batch| *batch = Some(step.clone()))
}

/// The formatter of a sink that needs the letters only around hits.
pub fn keep_steps_with_hits() -> Formatter<Option<Step>> {
    Box::new(|step, batch| *batch = (!step.hits().is_empty()).then(|| step.clone()))
}

/// A function as a sink.
pub(super) struct Visitor<F>(pub F);

impl<F: FnMut(&Step) -> Result<Flow> + Send> Sink for Visitor<F> {
    type Batch = Option<Step>;

    fn formatter(&self) -> Formatter<Option<Step>> {
        keep_every_step()
    }

    fn take(&mut self, step: &mut Option<Step>) -> Result<Flow> {
        step.as_ref().map_or(Ok(Flow::Continue(())), &mut self.0)
    }
}
