//! Counts instead of rows.

use anyhow::Result;

use super::row::push_number;
use super::{Output, Report};
use crate::search::{Sink, Summary};
use crate::text::push_field;

/// The number of rows in each input.
pub struct Count {
    pub names_files: bool,
    pub output: Output,
}

impl Sink for Count {}

impl Report for Count {
    fn end_input(&mut self, name: &[u8], summary: &Summary) -> Result<u64> {
        // The count of a damaged file would be too low, and look right.
        if summary.fault.is_none() {
            write_count(&mut self.output, self.names_files.then_some(name), summary.hits)?;
            self.output.flush()?;
        }
        Ok(summary.hits)
    }

    fn finish(self: Box<Self>) -> Result<()> {
        self.output.finish()
    }
}

/// Writes a line with the count, after its label if it has one.
pub fn write_count(output: &mut Output, label: Option<&[u8]>, count: u64) -> Result<()> {
    let mut line = Vec::new();
    if let Some(label) = label {
        push_field(&mut line, label);
        line.push(b'\t');
    }
    push_number(&mut line, count);
    line.push(b'\n');
    output.write(&line)
}
