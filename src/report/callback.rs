//! Hands each hit to a function, for a program that uses the library.

use anyhow::Result;

use super::{Report, Row, Subject};
use crate::output::Output;
use crate::pipeline::{Flow, Formatter, Sink, Step, keep_steps_with_hits};

/// Once the function has asked to stop, the whole run does.
pub struct Callback<'s, F> {
    subject: &'s dyn Subject,
    receive: F,
    flow: Flow,
}

impl<'s, F> Callback<'s, F> {
    pub fn new(subject: &'s dyn Subject, receive: F) -> Callback<'s, F> {
        Callback { subject, receive, flow: Flow::Continue(()) }
    }
}

impl<F: FnMut(Row) -> Flow + Send> Sink for Callback<'_, F> {
    type Batch = Option<Step>;

    fn formatter(&self) -> Formatter<Option<Step>> {
        keep_steps_with_hits()
    }

    fn take(&mut self, step: &mut Option<Step>) -> Result<Flow> {
        self.flow =
            step.iter().flat_map(|step| Row::of(step, self.subject, true)).try_for_each(&mut self.receive);
        Ok(self.flow)
    }
}

impl<F: FnMut(Row) -> Flow + Send> Report for Callback<'_, F> {
    fn wants_more_inputs(&self) -> bool {
        self.flow.is_continue()
    }

    fn finish(self) -> Result<Vec<Output>> {
        Ok(Vec::new())
    }
}
