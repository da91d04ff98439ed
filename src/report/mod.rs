//! What a search prints. Nothing here knows of engines.

mod bed;
mod count;
mod count_by;
mod fasta;
mod filter;
mod gff;
mod mates;
mod plot;
mod pretty;
mod records;
mod row;
mod rows;
mod subject;
mod table;

use anyhow::Result;

use crate::output::Output;
use crate::search::{Sink, Summary};
pub use bed::{Bed, Offsets};
pub use count::{Brief, Silent};
pub use count_by::{ByPattern, ByRecord};
pub use fasta::Fasta;
pub use filter::{Filter, Pairing};
pub use gff::Gff;
pub use mates::mate_channel;
pub use plot::Plot;
pub use pretty::{Pretty, Screen};
pub use records::Records;
pub use row::{Layout, Row};
pub use rows::Rows;
pub use subject::Subject;
pub use table::{Extras, Jsonl, Tsv};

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
