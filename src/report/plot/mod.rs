//! Hit density along the records, gathered in bounded memory beside another report.

mod draw;

use std::sync::Arc;

use anyhow::Result;

use super::{Report, Subject};
use crate::chunk::{Chunk, Hit};
use crate::output::Output;
use crate::pattern::Strand;
use crate::search::{Draft, Drafter, Flow, Sink, Summary};
use crate::text::{counted, excerpt};

/// The longest records get a panel each: enough for the chromosomes of a human.
const PANELS: usize = 24;
const BINS: usize = 256;

/// Hits in bins that double in width as the record turns out longer.
#[derive(Clone)]
struct Track {
    name: String,
    length: u64,
    hits: u64,
    /// A bin is 2 to this power wide.
    scale: u32,
    /// Forward and reverse. A hit on both strands counts on each.
    bins: Vec<[u64; 2]>,
}

impl Track {
    fn new() -> Track {
        Track { name: String::new(), length: 0, hits: 0, scale: 0, bins: Vec::new() }
    }

    fn cover(&mut self, position: u64) {
        while position >> self.scale >= BINS as u64 {
            self.bins = self
                .bins
                .chunks(2)
                .map(|pair| [0, 1].map(|side| pair.iter().map(|bin| bin[side]).sum()))
                .collect();
            self.scale += 1;
        }
    }

    fn add(&mut self, position: u64, strand: Strand) {
        self.cover(position);
        let bin = (position >> self.scale) as usize;
        self.bins.resize(self.bins.len().max(bin + 1), [0; 2]);
        self.bins[bin][0] += u64::from(strand != Strand::Reverse);
        self.bins[bin][1] += u64::from(strand != Strand::Forward);
        self.hits += 1;
    }
}

pub struct Plot {
    inner: Box<dyn Report>,
    subject: Arc<dyn Subject>,
    output: Output,
    names_files: bool,
    file: String,
    /// Every finished record, end to end.
    all: Track,
    records: u64,
    longest: Vec<Track>,
    current: Track,
    /// How many of the chunk's parts are finished.
    parts_done: usize,
}

impl Plot {
    pub fn new(inner: Box<dyn Report>, subject: Arc<dyn Subject>, names_files: bool, output: Output) -> Plot {
        let (all, current) = (Track::new(), Track::new());
        Plot {
            inner,
            subject,
            output,
            names_files,
            file: String::new(),
            all,
            records: 0,
            longest: Vec::new(),
            current,
            parts_done: 0,
        }
    }

    /// Takes the parts of the chunk up to this one.
    fn pass_parts(&mut self, chunk: &Chunk, end: usize) {
        for part in &chunk.parts[self.parts_done.min(end)..end] {
            self.current.length = part.coordinate(part.owned().end);
            if !part.closed || self.is_long() {
                self.current.name = format!("{}{}", self.file, excerpt(chunk.name(part)));
            }
            if part.closed {
                self.end_record();
            }
        }
        self.parts_done = end;
    }

    fn is_long(&self) -> bool {
        self.current.length > 0
            && (self.longest.len() < PANELS
                || self.longest.iter().any(|track| track.length < self.current.length))
    }

    fn end_record(&mut self) {
        self.all.length += self.current.length;
        self.records += 1;
        if self.is_long() {
            self.longest.push(self.current.clone());
        }
        if self.longest.len() > PANELS {
            let shortest = (0..=PANELS).rev().min_by_key(|&index| self.longest[index].length);
            self.longest.remove(shortest.unwrap_or(0));
        }
        self.current = Track::new();
    }
}

impl Sink for Plot {
    fn drafter(&self) -> Option<Arc<dyn Drafter>> {
        self.inner.drafter()
    }

    fn hits(&mut self, chunk: &Chunk, hits: &[Hit], draft: &Draft) -> Result<Flow> {
        for hit in hits {
            self.pass_parts(chunk, hit.part as usize);
            let start = chunk.parts[hit.part as usize].coordinate(hit.start);
            self.current.add(start, hit.strand);
            self.all.add(self.all.length + start, hit.strand);
        }
        self.inner.hits(chunk, hits, draft)
    }

    fn end_chunk(&mut self, chunk: &Chunk, bytes: &[u8]) -> Result<Flow> {
        self.pass_parts(chunk, chunk.parts.len());
        self.parts_done = 0;
        self.inner.end_chunk(chunk, bytes)
    }
}

impl Report for Plot {
    fn begin_input(&mut self, name: &[u8]) {
        self.file = if self.names_files { excerpt(name) + ": " } else { String::new() };
        self.inner.begin_input(name);
    }

    fn end_input(&mut self, name: &[u8], summary: &Summary) -> Result<u64> {
        if self.current.length > 0 {
            self.end_record();
        }
        self.inner.end_input(name, summary)
    }

    fn finish(mut self: Box<Self>) -> Result<Vec<Output>> {
        let noun = self.subject.nouns().0;
        let title =
            format!("{}: {} ({})", self.subject.title(), counted(self.all.hits, noun), self.subject.terms());
        self.all.name = format!(
            "All {}, end to end (below: the {} longest)",
            counted(self.records, "record"),
            self.longest.len()
        );
        let has_more = self.all.length > self.longest.iter().map(|track| track.length).sum();
        self.output.write(draw::svg(&title, noun, has_more.then_some(self.all), self.longest)?.as_bytes())?;
        Ok(self.inner.finish()?.into_iter().chain([self.output]).collect())
    }
}
