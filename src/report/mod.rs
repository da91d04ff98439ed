//! What a search prints. Nothing here knows of engines.

mod bed;
mod count;
mod encode;
mod filter;
mod mates;
mod output;
mod records;
mod row;
mod rows;

use anyhow::Result;

use crate::search::{Sink, Summary};
pub use bed::{Bed, Offsets};
pub use count::{Brief, Silent};
pub use filter::{Filter, Pairing};
pub use mates::mate_channel;
pub use output::{Output, resolve, stdout_file};
pub use records::Records;
pub use row::Layout;
pub use rows::Rows;

/// A sink that is also told where each input, and the whole run, begins and ends.
pub trait Report: Sink {
    fn begin_input(&mut self, _name: &[u8]) {}

    /// Returns how many results the input gave.
    fn end_input(&mut self, _name: &[u8], summary: &Summary) -> Result<u64> {
        Ok(summary.hits)
    }

    /// Writes whatever comes last, and gives back the outputs.
    fn finish(self: Box<Self>) -> Result<Vec<Output>>;
}
