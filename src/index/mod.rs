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

use std::fs::File;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use anyhow::{Result, ensure};

use crate::input::Chunk;
use crate::input::{Format, Input, ReadOptions, Stored};
use crate::pipeline::Pipeline;
use crate::text::counted;
pub use build::{Builder, shard_letters};
use excerpts::Excerpts;
pub use file::Index;
use lookup::Planner;

/// As much of an index as the pipeline's search must see. `patience` multiplies what a lookup may
/// cost, so that tests can take either way on a small file.
pub fn read<'a>(
    file: File,
    name: &[u8],
    reading: &ReadOptions,
    pipeline: &Pipeline,
    patience: f64,
) -> Result<Input<'a>> {
    ensure!(!reading.raw, "an index holds sequence, so --alphabet text cannot search it");
    let index = Index::open(file)?;
    let (reach, every_record, threads) = (
        pipeline.reach,
        pipeline.options.every_record || pipeline.options.best,
        pipeline.options.thread_count(),
    );
    // The suffixes were sorted with their gaps.
    let planner = pipeline.matcher.lookup().filter(|_| !pipeline.options.degap).map(|lookup| Planner {
        index: &index,
        lookup,
        reach,
        every_record,
        threads,
        patience,
    });
    let Some(places) = planner.map_or(Ok(None), |planner| planner.places())? else {
        let scan = Scan { index, progress: reading.progress.clone() };
        let mut input = Input::stored(name, scan, Format::Stored, reading);
        input.route = Some("scan of the stored sequence".into());
        return Ok(input);
    };
    let (totals, excerpts) = (index.totals(), Excerpts::new(index, places, reach, every_record));
    let route = format!("index lookup of {}", counted(excerpts.count() as u64, "place"));
    let mut input = Input::stored(name, excerpts, Format::Excerpts, reading);
    (input.totals, input.route) = (Some(totals), Some(route));
    Ok(input)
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
