//! Counts for each pattern or each record, zeros included.

use std::sync::Arc;

use anyhow::Result;

use super::count::{push_count, write_count};
use super::{Report, Subject};
use crate::output::Output;
use crate::pipeline::{Flow, Formatter, Recycle, Sink, Summary};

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
    /// Patterns, each with a number of its hits.
    type Batch = Vec<(u32, u32)>;

    fn formatter(&self) -> Formatter<Vec<(u32, u32)>> {
        let patterns = self.subject.count();
        Box::new(move |step, counts| {
            if step.hits().len() < patterns {
                return counts.extend(step.hits().iter().map(|hit| (hit.pattern, 1)));
            }
            counts.extend((0..patterns as u32).map(|pattern| (pattern, 0)));
            step.hits().iter().for_each(|hit| counts[hit.pattern as usize].1 += 1);
        })
    }

    fn take(&mut self, counts: &mut Vec<(u32, u32)>) -> Result<Flow> {
        counts.iter().for_each(|&(pattern, count)| self.this_input[pattern as usize] += u64::from(count));
        Ok(Flow::Continue(()))
    }
}

impl Report for ByPattern {
    fn end_input(&mut self, inputs: &[(&[u8], &Summary)]) -> Result<u64> {
        let (name, summary) = inputs[0];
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

    fn finish(mut self) -> Result<Vec<Output>> {
        self.write_totals(None)?;
        Ok(vec![self.output])
    }
}

/// A line for each record, as soon as it ends.
pub struct ByRecord {
    names_files: bool,
    output: Output,
    /// The record that has not ended yet.
    open: Option<RecordCount>,
}

struct RecordCount {
    name: Vec<u8>,
    hits: u64,
}

/// The records of one step.
#[derive(Default)]
pub struct RecordCounts {
    file: Option<Arc<[u8]>>,
    /// The first to end, which may have hits in earlier steps.
    first: Option<RecordCount>,
    /// Those of the others that end.
    lines: Vec<u8>,
    open: Option<RecordCount>,
}

impl Recycle for RecordCounts {
    fn clear(&mut self) {
        (self.file, self.first, self.open) = (None, None, None);
        self.lines.clear();
    }

    fn footprint(&self) -> usize {
        self.lines.footprint() + self.first.iter().chain(&self.open).map(|one| one.name.len()).sum::<usize>()
    }
}

impl ByRecord {
    pub fn new(names_files: bool, output: Output) -> ByRecord {
        ByRecord { names_files, output, open: None }
    }

    /// Adds the hits that the record had in earlier steps.
    fn continued(&mut self, record: RecordCount) -> RecordCount {
        RecordCount { hits: record.hits + self.open.take().map_or(0, |open| open.hits), ..record }
    }
}

impl Sink for ByRecord {
    type Batch = RecordCounts;

    fn formatter(&self) -> Formatter<RecordCounts> {
        let names_files = self.names_files;
        Box::new(move |step, counts| {
            counts.file = names_files.then(|| step.file.clone());
            let (mut hits, mut open_name) = (0, None);
            for piece in step.pieces() {
                let name = step.chunk().name(piece.part);
                hits += piece.hits.len() as u64;
                open_name = (!piece.ends_record()).then_some(name);
                if piece.ends_record() {
                    let hits = std::mem::take(&mut hits);
                    match counts.first {
                        None => counts.first = Some(RecordCount { name: name.into(), hits }),
                        Some(_) => push_count(&mut counts.lines, Some(name), hits, counts.file.as_deref()),
                    }
                }
            }
            counts.open = open_name.map(|name| RecordCount { name: name.into(), hits });
        })
    }

    fn take(&mut self, counts: &mut RecordCounts) -> Result<Flow> {
        if let Some(first) = counts.first.take() {
            let RecordCount { name, hits } = self.continued(first);
            write_count(&mut self.output, Some(&name), hits, counts.file.as_deref())?;
        }
        if let Some(open) = counts.open.take() {
            self.open = Some(self.continued(open));
        }
        self.output.write(&counts.lines)?;
        self.output.flush().map(Flow::Continue)
    }
}

impl Report for ByRecord {
    fn end_input(&mut self, inputs: &[(&[u8], &Summary)]) -> Result<u64> {
        let (file, summary) = inputs[0];
        // A limit on the hits stops the search inside a record.
        if let Some(RecordCount { name, hits }) = self.open.take().filter(|_| summary.fault.is_none()) {
            write_count(&mut self.output, Some(&name), hits, self.names_files.then_some(file))?;
        }
        Ok(summary.hits)
    }

    fn finish(self) -> Result<Vec<Output>> {
        Ok(vec![self.output])
    }
}
