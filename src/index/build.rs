//! Writes an index from front to back, holding one shard at a time.

use std::io::{BufWriter, Read, Seek, Write};

use anyhow::{Context, Result, anyhow, ensure};
use libsais::SuffixArrayConstruction;
use tempfile::SpooledTempFile;

use super::blocks::{BlockWriter, PAYLOAD};
use super::layout::{END_MAGIC, Layout, MAX_SHARD, SYMBOLS, VERSION, prefix_length, symbol};
use crate::input::INDEX_MAGIC;
use crate::output::Output;
use crate::pipeline::{Flow, Formatter, Sink, Step, keep_every_step};
use crate::report::Report;
use crate::simd::pages;

/// What a build needs beside its shard.
const OVERHEAD: u64 = 24 << 20;
const SPOOL_TROUBLE: &str =
    "cannot keep the records' names in a temporary file; set TMPDIR to a folder with room";

/// The most letters in a shard that can be sorted in this much memory: each takes a symbol, a
/// suffix, and a share of the prefix table. Less than the overhead is taken to mean the shard alone.
pub fn shard_letters(memory: u64) -> Result<u64> {
    ensure!(memory >= 1024, "--memory is in bytes; give a size such as 500M or 8G");
    Ok((memory.saturating_sub(OVERHEAD).max(memory / 8) / 21 * 4).min(MAX_SHARD))
}

/// The report that writes an index.
pub struct Builder<'t> {
    writer: BlockWriter,
    layout: Layout,
    /// Of the shard so far, whose letters are already written.
    symbols: Vec<u8>,
    /// These two come last in the file, and may be too large to hold.
    records: BufWriter<SpooledTempFile>,
    names: BufWriter<SpooledTempFile>,
    /// Is told what is going on while no input is being read, and then an empty text.
    tell: &'t (dyn Fn(String) + Sync),
    /// Counts the records that declare themselves circular, which an index does not keep.
    circles: &'t mut u64,
}

impl<'t> Builder<'t> {
    pub fn new(
        output: Output,
        shard_letters: u64,
        tell: &'t (dyn Fn(String) + Sync),
        circles: &'t mut u64,
    ) -> Result<Builder<'t>> {
        let mut writer = BlockWriter::new(output);
        writer.write(&[INDEX_MAGIC, &VERSION.to_le_bytes()].concat())?;
        let [records, names] = [(); 2].map(|()| BufWriter::new(SpooledTempFile::new(2 << 20)));
        Ok(Builder {
            writer,
            layout: Layout { shard_letters, ..Layout::default() },
            symbols: Vec::new(),
            records,
            names,
            tell,
            circles,
        })
    }

    fn add_entry(&mut self) -> Result<()> {
        let entry = [self.layout.letters, self.layout.name_bytes].map(u64::to_le_bytes);
        self.records.write_all(entry.as_flattened()).context(SPOOL_TROUBLE)
    }

    fn add_letters(&mut self, mut letters: &[u8]) -> Result<()> {
        while !letters.is_empty() {
            let room = self.layout.shard_letters as usize - self.symbols.len();
            let (taken, rest) = letters.split_at(room.min(letters.len()));
            self.writer.write(taken)?;
            self.symbols.extend(taken.iter().map(|&letter| symbol(letter)));
            self.layout.letters += taken.len() as u64;
            if taken.len() == room {
                self.end_shard()?;
            }
            letters = rest;
        }
        Ok(())
    }

    fn end_shard(&mut self) -> Result<()> {
        (self.tell)(format!("sorting shard {}", self.layout.shards()));
        self.writer.pad_to(4)?;
        // Sorting reads the symbols at random, so they too move to huge pages.
        let mut symbols = pages::with_capacity(self.symbols.len());
        symbols.extend(std::mem::take(&mut self.symbols));
        let mut suffixes = pages::filled(0_i32, symbols.len());
        let sorting =
            SuffixArrayConstruction::for_text(&symbols).in_borrowed_buffer(&mut suffixes).single_threaded();
        sorting.run().map_err(|error| anyhow!("cannot sort the suffixes ({error}); try less --memory"))?;
        self.write_numbers(&suffixes)?;
        drop(suffixes);
        self.write_numbers(&prefix_table(&symbols))?;
        (self.tell)(String::new());
        Ok(())
    }

    fn write_numbers(&mut self, numbers: &[i32]) -> Result<()> {
        numbers.chunks(1 << 16).try_for_each(|numbers| {
            self.writer.write(&numbers.iter().flat_map(|number| number.to_le_bytes()).collect::<Vec<_>>())
        })
    }
}

/// For each prefix in order, how many suffixes come before it. Short suffixes are padded with symbol 0.
fn prefix_table(symbols: &[u8]) -> Vec<i32> {
    let prefixes = SYMBOLS.pow(prefix_length(symbols.len() as u64) as u32);
    let (mut table, mut prefix) = (pages::filled(0, prefixes + 1), 0);
    for &symbol in symbols.iter().rev() {
        prefix = (prefix + usize::from(symbol) * prefixes) / SYMBOLS;
        table[prefix + 1] += 1;
    }
    (1..=prefixes).for_each(|prefix| table[prefix] += table[prefix - 1]);
    table
}

impl Sink for Builder<'_> {
    type Batch = Option<Step>;

    fn formatter(&self) -> Formatter<Option<Step>> {
        keep_every_step()
    }

    fn take(&mut self, step: &mut Option<Step>) -> Result<Flow> {
        let Some(step) = step else { return Ok(Flow::Continue(())) };
        let chunk = step.chunk();
        for part in step.finished_parts() {
            if part.first_byte.is_some() {
                self.add_entry()?;
                self.layout.records += 1;
            }
            self.add_letters(&chunk.letters()[part.owned()])?;
            // A block may end inside a header, so a name is sure to be whole only now.
            if part.closed {
                *self.circles += u64::from(part.says_circular);
                self.layout.name_bytes += chunk.name(part).len() as u64;
                self.names.write_all(chunk.name(part)).context(SPOOL_TROUBLE)?;
            }
        }
        Ok(Flow::Continue(()))
    }
}

impl Report for Builder<'_> {
    /// Spares the sorting, and leaves an index in a pipe without its end.
    fn abandon(self) -> Result<Vec<Output>> {
        Ok(Vec::new())
    }

    fn finish(mut self) -> Result<Vec<Output>> {
        if !self.symbols.is_empty() {
            self.end_shard()?;
        }
        self.add_entry()?;
        let Builder { mut writer, layout, records, names, .. } = self;
        for mut spool in [records, names] {
            spool.rewind().context(SPOOL_TROUBLE)?;
            let mut buffer = vec![0; 1 << 16];
            while let count @ 1.. = spool.get_mut().read(&mut buffer).context(SPOOL_TROUBLE)? {
                writer.write(&buffer[..count])?;
            }
        }
        writer.pad_to(PAYLOAD)?;
        let (fields, digest) = (layout.fields().map(u64::to_le_bytes), writer.digest.sum().to_le_bytes());
        writer.write(&[END_MAGIC, fields.as_flattened(), &digest].concat())?;
        Ok(vec![writer.finish()?])
    }
}
