//! Counts for each pattern or each record, zeros included.

use std::sync::Arc;

use anyhow::Result;

use super::count::{push_counts, write_counts};
use super::{Report, Subject};
use crate::output::Output;
use crate::pipeline::{Flow, Formatter, Recycle, Sink, Summary};

/// Sums over the inputs, unless lines name their file.
pub struct ByPattern {
    subject: Arc<dyn Subject>,
    /// How many counts a pattern has: one, or one for each number of errors.
    columns: usize,
    names_files: bool,
    output: Output,
    this_input: Vec<u64>,
    totals: Option<Vec<u64>>,
}

impl ByPattern {
    pub fn new(subject: Arc<dyn Subject>, by_errors: bool, names_files: bool, output: Output) -> ByPattern {
        let columns = if by_errors { subject.most_errors() + 1 } else { 1 };
        let this_input = vec![0; subject.count() * columns];
        ByPattern { this_input, totals: None, subject, columns, names_files, output }
    }

    fn write_totals(&mut self, file: Option<&[u8]>) -> Result<()> {
        let totals = self.totals.take().unwrap_or_default();
        totals.chunks(self.columns).enumerate().try_for_each(|(pattern, counts)| {
            write_counts(&mut self.output, Some(self.subject.name(pattern)), counts, file)
        })
    }
}

impl Sink for ByPattern {
    /// Places in the table of counts, each with a number to add.
    type Batch = Vec<(usize, u64)>;

    fn formatter(&self) -> Formatter<Vec<(usize, u64)>> {
        let (cells, columns) = (self.this_input.len(), self.columns);
        Box::new(move |step, counts| {
            let places = step
                .hits()
                .iter()
                .map(|hit| hit.pattern as usize * columns + (hit.errors as usize).min(columns - 1));
            if places.len() < cells {
                counts.extend(places.map(|place| (place, 1)));
            } else {
                counts.extend((0..cells).map(|place| (place, 0)));
                places.for_each(|place| counts[place].1 += 1);
            }
            counts.extend(step.tally.iter().map(|&(pattern, count)| (pattern as usize * columns, count)));
        })
    }

    fn take(&mut self, counts: &mut Vec<(usize, u64)>) -> Result<Flow> {
        counts.iter().for_each(|&(place, count)| self.this_input[place] += count);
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
                        Some(_) => {
                            push_counts(&mut counts.lines, Some(name), &[hits], counts.file.as_deref())
                        }
                    }
                }
            }
            counts.open = open_name.map(|name| RecordCount { name: name.into(), hits });
        })
    }

    fn take(&mut self, counts: &mut RecordCounts) -> Result<Flow> {
        if let Some(first) = counts.first.take() {
            let RecordCount { name, hits } = self.continued(first);
            write_counts(&mut self.output, Some(&name), &[hits], counts.file.as_deref())?;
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
            write_counts(&mut self.output, Some(&name), &[hits], self.names_files.then_some(file))?;
        }
        Ok(summary.hits)
    }

    fn finish(self) -> Result<Vec<Output>> {
        Ok(vec![self.output])
    }
}
