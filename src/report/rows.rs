//! Prints a row for each hit, in any layout.

use std::sync::Arc;

use anyhow::Result;

use super::row::{Layout, Row};
use super::{Report, Subject};
use crate::chunk::{Chunk, Hit};
use crate::output::Output;
use crate::search::{Draft, Drafter, Flow, Sink};

/// A draft stops growing at this size.
const DRAFT_BYTES: usize = 2 << 20;

pub struct Rows {
    writer: Arc<RowWriter>,
    names_files: bool,
    draft: Draft,
    pub output: Output,
}

#[derive(Clone)]
struct RowWriter {
    layout: Arc<dyn Layout>,
    subject: Arc<dyn Subject>,
    file: Option<Vec<u8>>,
}

impl Rows {
    pub fn new(
        layout: Arc<dyn Layout>,
        subject: Arc<dyn Subject>,
        names_files: bool,
        mut output: Output,
    ) -> Result<Rows> {
        output.write(layout.header(names_files).as_bytes())?;
        Ok(Rows {
            writer: Arc::new(RowWriter { layout, subject, file: None }),
            names_files,
            draft: Draft::default(),
            output,
        })
    }
}

impl Drafter for RowWriter {
    fn draft(&self, chunk: &Chunk, hits: &[Hit], draft: &mut Draft) {
        for row in Row::of(chunk, hits, &*self.subject, self.file.as_deref()) {
            if draft.bytes.len() >= DRAFT_BYTES {
                return;
            }
            self.layout.row(&row, &mut draft.bytes);
            draft.hits += 1;
        }
    }
}

impl Sink for Rows {
    fn drafter(&self) -> Option<Arc<dyn Drafter>> {
        Some(self.writer.clone())
    }

    fn hits(&mut self, chunk: &Chunk, hits: &[Hit], draft: &Draft) -> Result<Flow> {
        self.output.write(&draft.bytes)?;
        let mut rest = &hits[draft.hits..];
        while !rest.is_empty() {
            self.draft.clear();
            self.writer.draft(chunk, rest, &mut self.draft);
            self.output.write(&self.draft.bytes)?;
            rest = &rest[self.draft.hits..];
        }
        self.output.flush()?;
        Ok(Flow::Continue(()))
    }
}

impl Report for Rows {
    fn begin_input(&mut self, name: &[u8]) {
        Arc::make_mut(&mut self.writer).file = self.names_files.then(|| name.to_vec());
    }

    fn finish(self: Box<Self>) -> Result<Vec<Output>> {
        Ok(vec![self.output])
    }
}
