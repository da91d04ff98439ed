//! Runs one search over all the inputs.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, bail, ensure};

use super::args::{AnswerArgs, RunArgs, ScopeArgs};
use super::guard::Guard;
use super::totals::Totals;
use super::{Status, describe, hints};
use crate::input::{self, Entry, Foreign, Opened, Reading};
use crate::matcher::Matcher;
use crate::output::Output;
use crate::pattern::Alphabet;
use crate::progress::Progress;
use crate::report::{Brief, Report};
use crate::route::Route;
use crate::search::{Options, Pipeline, Summary};
use crate::simd::Level;
use crate::text::printable;

pub struct Session {
    pub paths: Vec<PathBuf>,
    pub options: Options,
    pub progress: Progress,
    pub reading: Reading,
    pub names_files: bool,
    /// Whether one result in any input ends the run.
    pub stops_at_first: bool,
    /// Whether the report needs the bytes of the records, which an index has not kept.
    pub needs_bytes: bool,
    /// What stands in for the rows or records, and where it goes.
    brief: Option<(Brief, Output)>,
    guard: Guard,
    alphabet: Alphabet,
    stats: bool,
    started: Instant,
}

impl Session {
    /// `read_too` are the other files that no output may replace.
    pub fn new(
        mut paths: Vec<PathBuf>,
        read_too: &[PathBuf],
        alphabet: Alphabet,
        args: &RunArgs,
    ) -> Result<Session> {
        if paths.is_empty() {
            paths.push("-".into());
        }
        let everything = || paths.iter().chain(read_too);
        ensure!(
            read_too.iter().all(|path| !input::is_stdin(path))
                || everything().filter(|path| input::is_stdin(path)).count() == 1,
            "stdin cannot give both the patterns and the sequence; name a file for one of them"
        );
        let reading =
            Reading { mmap: args.mmap, ..Reading::new(Level::detect()?, alphabet == Alphabet::Text) };
        let measured = paths.clone();
        let size =
            |entry: Entry| entry.path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len());
        Ok(Session {
            options: args.threads.options(),
            progress: Progress::bytes(reading.progress.clone(), move || {
                input::walk(&measured).map(size).sum()
            }),
            reading,
            names_files: paths.len() > 1 || input::is_directory(&paths[0]),
            stops_at_first: false,
            needs_bytes: false,
            brief: None,
            guard: Guard::new(everything()),
            alphabet,
            stats: args.stats,
            started: Instant::now(),
            paths,
        })
    }

    pub fn for_search(
        paths: Vec<PathBuf>,
        read_too: &[PathBuf],
        scope: &ScopeArgs,
        args: &RunArgs,
    ) -> Result<Session> {
        let mut session = Session::new(paths, read_too, scope.alphabet.into(), args)?;
        session.options.within = scope.within;
        Ok(session)
    }

    /// Opens a file to write, or stdout.
    pub fn output(&mut self, path: Option<&Path>) -> Result<Output> {
        let path = path.filter(|path| !input::is_stdin(path));
        self.guard.add_output(path)?;
        path.map_or_else(|| Output::stdout(&self.progress), Output::create)
    }

    /// Opens the main output, and hands it back unless the answer is a brief one.
    pub fn answer(&mut self, args: &AnswerArgs) -> Result<Option<Output>> {
        self.names_files |= args.with_filename;
        self.stops_at_first = args.quiet;
        let output = self.output(args.output.as_deref())?;
        let brief = match args {
            AnswerArgs { quiet: true, .. } => Brief::Quiet,
            AnswerArgs { files_with_matches: true, .. } => Brief::Name,
            AnswerArgs { count: true, .. } if self.names_files => Brief::NamedCount,
            AnswerArgs { count: true, .. } => Brief::Count,
            _ => return Ok(Some(output)),
        };
        self.brief = Some((brief, output));
        Ok(None)
    }

    /// A session that reads one more file at the same time, and answers nothing.
    pub fn beside(&self, path: PathBuf) -> Session {
        Session {
            paths: vec![path],
            options: self.options.clone(),
            progress: self.progress.clone(),
            reading: self.reading.clone(),
            brief: None,
            guard: self.guard.clone(),
            ..*self
        }
    }

    /// An input's own fault is printed and noted in the totals. An error ends the whole run.
    pub fn search(&mut self, matcher: &dyn Matcher, report: &mut dyn Report) -> Result<Totals> {
        let mut pipeline = Pipeline::new(matcher, self.options.clone());
        let (mut totals, mut has_files) = (Totals::default(), false);
        for Entry { path, is_named, access } in input::walk(&self.paths.clone()) {
            has_files = true;
            if !is_named && self.guard.skips(&path)? {
                continue;
            }
            let name = input::name_of(&path);
            hints::announce_terminal(&path, &self.progress);
            let route = access.and_then(|()| match input::open(&path, &self.reading)? {
                // An index in a directory would repeat the hits of the files beside it.
                Opened::Index(_) if !is_named || self.needs_bytes => bail!(Foreign(
                    "an index, which does not keep records byte for byte; give the sequence file"
                )),
                opened => Route::new(opened, name, &self.reading, &pipeline),
            });
            let fault = match route {
                Err(error) if is_named || !error.is::<Foreign>() => {
                    Some(hints::explain_missing_file(error, &path))
                }
                Ok(route) if is_named || !route.input.is_doubtful => {
                    report.begin_input(name);
                    let summary = route.run(&mut pipeline, report)?;
                    let results = report.end_input(name, &summary)?;
                    self.note(name, &summary, results, &mut totals)?;
                    totals.use_of_index = route.use_of_index.or(totals.use_of_index);
                    summary.fault
                }
                _ => {
                    totals.passed_over.push(path);
                    continue;
                }
            };
            if let Some(fault) = fault {
                totals.failed = true;
                self.progress.say(describe(&fault.context(printable(name))));
            }
            if totals.results > 0 && self.stops_at_first {
                break;
            }
        }
        if !has_files {
            self.progress.say("dnafind: warning: there are no files in the directory");
        }
        totals.threads = if self.stats { self.options.thread_count() } else { 0 };
        Ok(totals)
    }

    fn note(&mut self, name: &[u8], summary: &Summary, results: u64, totals: &mut Totals) -> Result<()> {
        // The count of a damaged file would be too low, and look right.
        if let (Some((brief, output)), None) = (&mut self.brief, &summary.fault) {
            brief.write(output, name, results)?;
        }
        totals.add(summary, results);
        let warn = |warning: &str| self.progress.warn(&printable(name), warning);
        if self.alphabet == Alphabet::Dna && !totals.warned_of_protein && summary.looks_like_protein() {
            totals.warned_of_protein = true;
            warn("this looks like protein; to search it as such use --alphabet protein");
        }
        if let Some(letter) = summary.stray_letter().filter(|_| self.alphabet == Alphabet::Dna) {
            warn(&format!(
                "{letter:?} is no nucleotide code, but counts in the positions; is there a name without a '>'?"
            ));
        }
        summary.warnings.iter().for_each(|warning| warn(warning));
        Ok(())
    }

    /// Keeps the outputs if all went well, and says what there is to say about the whole run.
    pub fn conclude(self, engine: &str, totals: &Totals, mut outputs: Vec<Output>) -> Result<Status> {
        self.progress.finish();
        outputs.extend(self.brief.map(|(_, output)| output));
        for name in Output::finish_all(outputs, !totals.failed)? {
            self.progress.say(format_args!("dnafind: {name} was not written, since it would be incomplete"));
        }
        let notes = [
            totals.passed_over_note(),
            self.stats.then(|| totals.stats(engine, self.reading.level, self.started.elapsed())),
        ];
        notes.into_iter().flatten().for_each(|note| self.progress.say(note));
        Ok(totals.status())
    }
}
