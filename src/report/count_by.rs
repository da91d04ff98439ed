//! Counts for each pattern or each record, zeros included.

use std::sync::Arc;

use anyhow::Result;

use super::count::write_count;
use super::{Report, Subject};
use crate::chunk::{Chunk, Hit};
use crate::output::Output;
use crate::search::{Draft, Flow, Sink, Summary};

/// Sums over the inputs, unless lines name their file.
pub struct ByPattern {
    subject: Arc<dyn Subject>,
    names_files: bool,
    output: Output,
    this_input: Vec<u64>,
    totals: Option<Vec<u64>>,
}

impl ByPattern {
    pub fn new(subject: Arc<dyn Subject>, names_files: bool, output: Output) -> ByPattern {
        ByPattern { this_input: vec![0; subject.count()], totals: None, subject, names_files, output }
    }

    fn write_totals(&mut self, file: Option<&[u8]>) -> Result<()> {
        let mut totals = self.totals.take().into_iter().flatten().enumerate();
        totals.try_for_each(|(pattern, count)| {
            write_count(&mut self.output, Some(self.subject.name(pattern)), count, file)
        })
    }
}

impl Sink for ByPattern {
    fn hits(&mut self, _: &Chunk, hits: &[Hit], _: &Draft) -> Result<Flow> {
        hits.iter().for_each(|hit| self.this_input[hit.pattern as usize] += 1);
        Ok(Flow::Continue(()))
    }
}

impl Report for ByPattern {
    fn end_input(&mut self, name: &[u8], summary: &Summary) -> Result<u64> {
        if summary.fault.is_none() {
            let totals = self.totals.get_or_insert_with(|| vec![0; self.this_input.len()]);
            totals.iter_mut().zip(&self.this_input).for_each(|(total, count)| *total += count);
        }
        self.this_input.fill(0);
        if self.names_files {
            self.write_totals(Some(name))?;
        }
        Ok(summary.hits)
    }

    fn finish(mut self: Box<Self>) -> Result<Vec<Output>> {
        self.write_totals(None)?;
        Ok(vec![self.output])
    }
}

pub struct ByRecord {
    names_files: bool,
    output: Output,
    file: Option<Vec<u8>>,
    /// For each part of the chunk.
    counts: Vec<u64>,
    open_name: Option<Vec<u8>>,
    open_count: u64,
}

impl ByRecord {
    pub fn new(names_files: bool, output: Output) -> ByRecord {
        ByRecord { names_files, output, file: None, counts: Vec::new(), open_name: None, open_count: 0 }
    }
}

impl Sink for ByRecord {
    fn hits(&mut self, chunk: &Chunk, hits: &[Hit], _: &Draft) -> Result<Flow> {
        self.counts.resize(chunk.parts.len(), 0);
        hits.iter().for_each(|hit| self.counts[hit.part as usize] += 1);
        Ok(Flow::Continue(()))
    }

    fn end_chunk(&mut self, chunk: &Chunk, _: &[u8]) -> Result<Flow> {
        self.counts.resize(chunk.parts.len(), 0);
        for (part, count) in chunk.parts.iter().zip(self.counts.drain(..)) {
            self.open_count += count;
            if part.closed {
                write_count(
                    &mut self.output,
                    Some(chunk.name(part)),
                    std::mem::take(&mut self.open_count),
                    self.file.as_deref(),
                )?;
            }
        }
        if let Some(last) = chunk.parts.last() {
            self.open_name = (!last.closed).then(|| chunk.name(last).to_vec());
        }
        self.output.flush().map(Flow::Continue)
    }
}

impl Report for ByRecord {
    fn begin_input(&mut self, name: &[u8]) {
        self.file = self.names_files.then(|| name.to_vec());
        self.open_count = 0;
    }

    fn end_input(&mut self, _: &[u8], summary: &Summary) -> Result<u64> {
        // A limit on the hits stops the search inside a record.
        if let Some(name) = self.open_name.take().filter(|_| summary.fault.is_none()) {
            write_count(&mut self.output, Some(&name), self.open_count, self.file.as_deref())?;
        }
        Ok(summary.hits)
    }

    fn finish(self: Box<Self>) -> Result<Vec<Output>> {
        Ok(vec![self.output])
    }
}
