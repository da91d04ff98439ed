//! Counts and names instead of rows.

use anyhow::Result;

use super::Report;
use super::row::push_number;
use crate::output::Output;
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
            Brief::Count => write_count(output, None, results, None)?,
            Brief::NamedCount => write_count(output, Some(name), results, None)?,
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

/// Writes a line with the count between its name and its file, where it has them.
pub fn write_count(output: &mut Output, name: Option<&[u8]>, count: u64, file: Option<&[u8]>) -> Result<()> {
    let mut line = Vec::with_capacity(64);
    if let Some(name) = name {
        push_field(&mut line, name);
        line.push(b'\t');
    }
    push_number(&mut line, count);
    if let Some(file) = file {
        line.push(b'\t');
        push_field(&mut line, file);
    }
    line.push(b'\n');
    output.write(&line)
}
