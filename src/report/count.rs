//! Counts and names instead of rows.

use anyhow::Result;

use super::row::push_number;
use super::{Output, Report};
use crate::search::Sink;
use crate::text::push_field;

/// Leaves the printing to a [`Brief`].
pub struct Silent;

impl Sink for Silent {}

impl Report for Silent {
    fn finish(self: Box<Self>) -> Result<Vec<Output>> {
        Ok(Vec::new())
    }
}

/// An answer of at most one line for each input.
#[derive(Clone, Copy, PartialEq)]
pub enum Brief {
    Count,
    NamedCount,
    /// The name of an input that has results.
    Name,
    /// Nothing but the exit status.
    Quiet,
}

impl Brief {
    pub fn write(self, output: &mut Output, name: &[u8], results: u64) -> Result<()> {
        match self {
            Brief::Count => write_count(output, &[], results)?,
            Brief::NamedCount => write_count(output, &[name], results)?,
            Brief::Name if results > 0 => {
                let mut line = Vec::new();
                push_field(&mut line, name);
                line.push(b'\n');
                output.write(&line)?;
            }
            Brief::Name | Brief::Quiet => {}
        }
        output.flush()
    }
}

/// Writes a line with the count after its labels.
pub fn write_count(output: &mut Output, labels: &[&[u8]], count: u64) -> Result<()> {
    let mut line = Vec::new();
    for label in labels {
        push_field(&mut line, label);
        line.push(b'\t');
    }
    push_number(&mut line, count);
    line.push(b'\n');
    output.write(&line)
}
