//! What the inputs of one run came to, together.

use std::path::PathBuf;
use std::time::Duration;

use super::Status;
use crate::index::Use;
use crate::search::Summary;
use crate::simd::Level;
use crate::text::{counted, shown};

#[derive(Default)]
pub struct Totals {
    pub letters: u64,
    pub hits: u64,
    /// Hits, or the records that a filter kept.
    pub results: u64,
    pub comparisons: u64,
    pub threads: usize,
    pub ordered_time: Duration,
    pub failed: bool,
    pub use_of_index: Option<Use>,
    pub warned_of_protein: bool,
    pub passed_over: Vec<PathBuf>,
}

impl Totals {
    pub fn add(&mut self, summary: &Summary, results: u64) {
        self.letters += summary.letters;
        self.hits += summary.hits;
        self.results += results;
        self.comparisons += summary.tally.comparisons;
        self.ordered_time += summary.ordered_time;
    }

    pub fn status(&self) -> Status {
        match self {
            Totals { failed: true, .. } => Status::Error,
            Totals { results: 0, .. } => Status::NoHits,
            _ => Status::Success,
        }
    }

    pub fn passed_over_note(&self) -> Option<String> {
        let examples: Vec<String> = self.passed_over.iter().take(3).map(|path| shown(path)).collect();
        let (files, more) = (
            counted(self.passed_over.len() as u64, "file"),
            if self.passed_over.len() > 3 { ", ..." } else { "" },
        );
        (!examples.is_empty()).then(|| {
            format!("dnafind: passed over {files} with no sequence to search: {}{more}", examples.join(", "))
        })
    }

    pub fn stats(&self, engine: &str, level: Level, time: Duration) -> String {
        let Totals { threads, letters, hits, .. } = self;
        let route = self.use_of_index.map_or(String::new(), |how| format!("{how}, by "));
        let (level, time, ordered) = (level.name(), time.as_secs_f64(), self.ordered_time.as_secs_f64());
        format!(
            "engine: {route}{engine}\ninstruction set: {level}\nthreads: {threads}\nletters: {letters}\nhits: {hits}\n\
             time: {time:.4} s\nof which in order: {ordered:.4} s"
        )
    }
}
