//! The pipeline without a search, for those that want only the letters.

use std::ops::Range;

use anyhow::Result;

use super::{Flow, Options, Pipeline, Sink, Summary};
use crate::chunk::{Chunk, Hit};
use crate::input::Input;
use crate::matcher::{Crowded, Matcher, Reach, Searcher};

/// Hands over each chunk in order, without overlap. An error is `take`'s; the input's own is in the summary.
pub fn read_chunks(input: &Input, take: impl FnMut(&Chunk) -> Result<Flow> + Send) -> Result<Summary> {
    Pipeline::new(&Nothing, Options { threads: Some(1), ..Options::default() }).run(input, &mut Chunks(take))
}

struct Chunks<F>(F);

impl<F: FnMut(&Chunk) -> Result<Flow> + Send> Sink for Chunks<F> {
    fn end_chunk(&mut self, chunk: &Chunk, _: &[u8]) -> Result<Flow> {
        (self.0)(chunk)
    }
}

/// Finds nothing.
pub struct Nothing;

impl Matcher for Nothing {
    fn name(&self) -> String {
        "none".into()
    }

    fn reach(&self) -> Reach {
        Reach::default()
    }

    fn searcher(&self) -> Box<dyn Searcher + '_> {
        Box::new(Nothing)
    }
}

impl Searcher for Nothing {
    fn search(&mut self, _: &Chunk, _: Range<usize>, _: &mut Vec<Hit>, _: usize) -> Result<(), Crowded> {
        Ok(())
    }
}
