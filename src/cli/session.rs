//! Runs one search over all the inputs.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;

use super::args::RunArgs;
use super::{Status, describe};
use crate::input::{self, Input, Reading};
use crate::matcher::Matcher;
use crate::pattern::Alphabet;
use crate::progress::Progress;
use crate::report::Report;
use crate::search::{Options, Pipeline};
use crate::simd::Level;
use crate::text::printable;

pub struct Session {
    paths: Vec<PathBuf>,
    reading: Reading,
    pub progress: Progress,
    pub comparisons: u64,
    stats: bool,
    warn_of_protein: bool,
}

impl Session {
    pub fn new(files: &[OsString], alphabet: Alphabet, args: &RunArgs, level: Level) -> Session {
        let paths: Vec<PathBuf> =
            if files.is_empty() { vec!["-".into()] } else { files.iter().map(Into::into).collect() };
        let reading = Reading { mmap: args.mmap, ..Reading::new(level, alphabet == Alphabet::Text) };
        let measured = paths.clone();
        let total = move || {
            measured.iter().map(|path| path.metadata().ok().filter(|m| m.is_file()).map(|m| m.len())).sum()
        };
        let progress = Progress::bytes(reading.progress.clone(), total);
        Session {
            paths,
            reading,
            progress,
            comparisons: 0,
            stats: args.stats,
            warn_of_protein: alphabet == Alphabet::Dna,
        }
    }

    pub fn search(
        &mut self,
        matcher: &dyn Matcher,
        options: Options,
        mut report: Box<dyn Report>,
    ) -> Result<Status> {
        let started = Instant::now();
        let mut pipeline = Pipeline::new(matcher, options);
        let (mut letters, mut hits, mut failed) = (0, 0, false);
        for path in &self.paths {
            let name = input::name_of(path);
            let fault = match Input::open(path, &self.reading) {
                Err(error) => Some(error),
                Ok(input) => {
                    report.begin_input(name);
                    let summary = pipeline.run(&input, &mut *report)?;
                    hits += report.end_input(name, &summary)?;
                    letters += summary.letters;
                    self.comparisons += summary.tally.comparisons;
                    if self.warn_of_protein && summary.looks_like_protein() {
                        self.warn_of_protein = false;
                        self.progress.say(format_args!(
                            "dnafind: {}: warning: this looks like protein; to search it as such use --alphabet protein",
                            printable(name)
                        ));
                    }
                    for warning in summary.warnings {
                        self.progress.say(format_args!("dnafind: {}: warning: {warning}", printable(name)));
                    }
                    summary.fault
                }
            };
            if let Some(fault) = fault {
                failed = true;
                self.progress.say(describe(&fault.context(printable(name))));
            }
        }
        self.progress.finish();
        report.finish()?;
        if self.stats {
            self.progress.say(format_args!(
                "engine: {}\ninstruction set: {}\nthreads: {}\nletters: {letters}\nhits: {hits}\ntime: {:.3} s",
                matcher.name(),
                self.reading.level.name(),
                pipeline.threads(),
                started.elapsed().as_secs_f64()
            ));
        }
        Ok(if failed {
            Status::Error
        } else if hits > 0 {
            Status::Success
        } else {
            Status::NoHits
        })
    }
}
