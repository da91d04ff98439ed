//! The index: a sequence with its suffix arrays, in one file.
//!
//! It never decides a hit. It only narrows down where the search's own engine needs to look, so
//! the rows are those of a scan.

mod blocks;
mod build;
mod excerpts;
mod file;
mod layout;
mod lookup;
mod seed;

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use anyhow::{Result, ensure};

use crate::chunk::Chunk;
use crate::input::{self, Format, Input, Opened, Reading, Stored};
use crate::search::{Pipeline, Sink, Summary};
use crate::text::counted;
pub use build::{Builder, shard_letters};
use excerpts::Excerpts;
pub use file::Index;
use lookup::Planner;

/// An input of any kind, an index included, ready for one pipeline.
pub struct Route {
    pub input: Input<'static>,
    /// How an index is used, in words.
    pub use_of_index: Option<String>,
    /// The records and letters that excerpts stand for.
    totals: Option<(u64, u64)>,
}

impl Route {
    pub fn open(path: &Path, reading: &Reading, pipeline: &Pipeline) -> Result<Route> {
        Route::plan(input::open(path, reading)?, input::name_of(path), reading, pipeline, 1.0)
    }

    /// With a `patience` above 1 an index is used even where a scan would be quicker.
    pub fn plan(
        opened: Opened,
        name: &[u8],
        reading: &Reading,
        pipeline: &Pipeline,
        patience: f64,
    ) -> Result<Route> {
        let index = match opened {
            Opened::Text(input) => return Ok(Route { input: *input, use_of_index: None, totals: None }),
            Opened::Index(file) => Index::open(file)?,
        };
        ensure!(!reading.raw, "an index holds sequence, so --alphabet text cannot search it");
        let (reach, every_record, threads) =
            (pipeline.reach, pipeline.options.every_record, pipeline.options.thread_count());
        let planner = pipeline.matcher.lookup().map(|lookup| Planner {
            index: &index,
            lookup,
            reach,
            every_record,
            threads,
            patience,
        });
        let Some(places) = planner.map_or(Ok(None), |planner| planner.places())? else {
            let input = Input::stored(
                name,
                Scan { index, progress: reading.progress.clone() },
                Format::Stored,
                reading,
            );
            return Ok(Route {
                input,
                use_of_index: Some("scan of the stored sequence".into()),
                totals: None,
            });
        };
        let (totals, excerpts) = (Some(index.totals()), Excerpts::new(index, places, reach, every_record));
        let use_of_index = Some(format!("index lookup of {}", counted(excerpts.count() as u64, "place")));
        Ok(Route { input: Input::stored(name, excerpts, Format::Excerpts, reading), use_of_index, totals })
    }

    pub fn run(&self, pipeline: &mut Pipeline, sink: &mut dyn Sink) -> Result<Summary> {
        let mut summary = pipeline.run(&self.input, sink)?;
        (summary.records, summary.letters) = self.totals.unwrap_or((summary.records, summary.letters));
        Ok(summary)
    }
}

/// All the stored letters, in order.
struct Scan {
    index: Index,
    progress: Arc<AtomicU64>,
}

impl Stored for Scan {
    fn blocks(&self, size: usize) -> u64 {
        self.index.layout.letters.div_ceil(size as u64).max(1)
    }

    fn fill(&self, block: u64, size: usize, buffer: &mut Vec<u8>, chunk: &mut Chunk) -> io::Result<()> {
        self.progress.fetch_add(self.index.blocks.raw().len() as u64 / self.blocks(size), Relaxed);
        self.index.fill(
            block * size as u64..self.index.layout.letters.min((block + 1) * size as u64),
            buffer,
            chunk,
        )
    }
}
