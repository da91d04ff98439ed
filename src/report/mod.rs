//! What a search prints. Nothing here knows of engines.

mod bed;
mod count;
mod output;
mod row;
mod rows;

use anyhow::Result;

use crate::search::{Sink, Summary};
pub use bed::{Bed, Offsets};
pub use count::Count;
pub use output::Output;
pub use row::Layout;
pub use rows::Rows;

/// A sink that is also told where each input, and the whole run, begins and ends.
pub trait Report: Sink {
    fn begin_input(&mut self, _name: &[u8]) {}

    /// Returns how many results the input gave.
    fn end_input(&mut self, _name: &[u8], summary: &Summary) -> Result<u64> {
        Ok(summary.hits)
    }

    fn finish(self: Box<Self>) -> Result<()>;
}
