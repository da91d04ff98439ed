//! The library's public face.

use std::fmt;
use std::io::Read;
use std::ops::ControlFlow;
use std::path::Path;

use crate::chunk::{self, Chunk};
use crate::input::{Input, Reading};
use crate::matcher::{self, Matcher};
use crate::pattern::{Alphabet, Patterns, Query, Rules, Strand, Tolerance, clean};
use crate::report::Row;
use crate::route::Route;
use crate::search::{self, Draft, Flow, Options, Pipeline, Sink};
use crate::simd::Level;
use crate::text::shown;

/// Patterns, compiled for searching. It can be shared between threads.
pub struct Search {
    query: Query,
    matcher: Box<dyn Matcher>,
    options: Options,
    level: Level,
}

/// The options of a [`Search`]. Each means what the command's flag of the same name means.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct SearchBuilder {
    patterns: Vec<Vec<u8>>,
    rules: Rules,
    strand: Option<Strand>,
    tolerance: Tolerance,
    pam: Vec<u8>,
    regex: bool,
    circular: bool,
    threads: Option<usize>,
}

impl SearchBuilder {
    /// Adds a pattern.
    pub fn pattern(mut self, pattern: impl AsRef<[u8]>) -> SearchBuilder {
        self.patterns.push(pattern.as_ref().to_vec());
        self
    }

    /// What the letters are. The default is DNA.
    pub fn alphabet(mut self, alphabet: Alphabet) -> SearchBuilder {
        self.rules.alphabet = alphabet;
        self
    }

    /// Which strands to search. The default is all that the alphabet has.
    pub fn strand(mut self, strand: Strand) -> SearchBuilder {
        self.strand = Some(strand);
        self
    }

    /// Allows up to this many substitutions, in place of any edits.
    pub fn mismatches(mut self, errors: usize) -> SearchBuilder {
        (self.tolerance.errors, self.tolerance.indels) = (errors, false);
        self
    }

    /// Allows up to this many substitutions, insertions and deletions, in place of any mismatches.
    pub fn edits(mut self, errors: usize) -> SearchBuilder {
        (self.tolerance.errors, self.tolerance.indels) = (errors, errors > 0);
        self
    }

    /// Allows no error in this many letters at a pattern's 5′ end.
    pub fn exact_start(mut self, letters: usize) -> SearchBuilder {
        self.tolerance.exact_start = letters;
        self
    }

    /// Allows no error in this many letters at a pattern's 3′ end.
    pub fn exact_end(mut self, letters: usize) -> SearchBuilder {
        self.tolerance.exact_end = letters;
        self
    }

    /// Requires these letters, without error, after each pattern.
    pub fn pam(mut self, pam: impl AsRef<[u8]>) -> SearchBuilder {
        self.pam = pam.as_ref().to_vec();
        self
    }

    /// Makes letters stand only for themselves.
    pub fn literal(mut self, yes: bool) -> SearchBuilder {
        self.rules.literal = yes;
        self
    }

    /// Tells lower case from upper case.
    pub fn case_sensitive(mut self, yes: bool) -> SearchBuilder {
        self.rules.case_sensitive = yes;
        self
    }

    /// Lets a code in the text match any pattern letter that shares a base with it.
    pub fn ambiguous_text(mut self, yes: bool) -> SearchBuilder {
        self.rules.ambiguous_text = yes;
        self
    }

    /// Takes the patterns as regular expressions.
    pub fn regex(mut self, yes: bool) -> SearchBuilder {
        self.regex = yes;
        self
    }

    /// Lets hits cross a record's origin.
    pub fn circular(mut self, yes: bool) -> SearchBuilder {
        self.circular = yes;
        self
    }

    /// How many threads a run uses. The default, and 0, is one for each core.
    pub fn threads(mut self, threads: usize) -> SearchBuilder {
        self.threads = Some(threads).filter(|&threads| threads > 0);
        self
    }

    /// Checks the patterns and the options, and picks an engine.
    pub fn build(self) -> Result<Search, Error> {
        self.compile().map_err(Error)
    }

    fn compile(self) -> anyhow::Result<Search> {
        let SearchBuilder { rules, tolerance, regex, circular, .. } = self;
        anyhow::ensure!(!self.patterns.is_empty(), "no pattern was given");
        let mut patterns = Patterns::default();
        for typed in &self.patterns {
            if regex { patterns.push_verbatim(b"", typed)? } else { patterns.push(b"", typed, rules)? }
        }
        let mut query = Query {
            tolerance,
            regex,
            circular,
            pam: clean(&self.pam, rules)?,
            ..Query::new(patterns, rules)
        };
        query.strand = self.strand.unwrap_or(query.strand);
        let (level, options) = (Level::detect()?, Options { threads: self.threads, ..Options::default() });
        Ok(Search { matcher: matcher::plan(&query, level)?, query, options, level })
    }
}

impl Search {
    /// Begins a search with no patterns yet.
    pub fn builder() -> SearchBuilder {
        SearchBuilder::default()
    }

    /// Searches a file, which may be an index. `receive` gets the hits one at a time, in the order of record, start, end,
    /// strand and pattern, and may stop the search. Hits that came before an error stand.
    pub fn run_path(
        &self,
        path: impl AsRef<Path>,
        receive: impl FnMut(Hit) -> ControlFlow<()> + Send,
    ) -> Result<Summary, Error> {
        let (mut pipeline, mut sink) = (self.pipeline(), Receiver { query: &self.query, receive });
        let outcome = Route::open(path.as_ref(), &self.reading(), &pipeline)
            .and_then(|route| route.run(&mut pipeline, &mut sink));
        outcome.and_then(Summary::new).map_err(|error| Error(error.context(shown(path.as_ref()))))
    }

    /// Like [`Search::run_path`], for a stream. Sequence without a header is a record with an empty name.
    pub fn run_reader(
        &self,
        reader: impl Read + Send,
        receive: impl FnMut(Hit) -> ControlFlow<()> + Send,
    ) -> Result<Summary, Error> {
        let mut sink = Receiver { query: &self.query, receive };
        let outcome = Input::from_reader(b"", reader, &self.reading())
            .and_then(|input| self.pipeline().run(&input, &mut sink));
        outcome.and_then(Summary::new).map_err(Error)
    }

    fn reading(&self) -> Reading {
        Reading::new(self.level, self.query.rules.alphabet == Alphabet::Text)
    }

    fn pipeline(&self) -> Pipeline<'_> {
        Pipeline::new(&*self.matcher, self.options.clone())
    }
}

impl fmt::Debug for Search {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Search").field("engine", &self.matcher.name()).finish_non_exhaustive()
    }
}

struct Receiver<'q, F> {
    query: &'q Query,
    receive: F,
}

impl<F: FnMut(Hit) -> Flow + Send> Sink for Receiver<'_, F> {
    fn hits(&mut self, chunk: &Chunk, hits: &[chunk::Hit], _: &Draft) -> anyhow::Result<Flow> {
        Ok(Row::of(chunk, hits, self.query, None).try_for_each(|row| (self.receive)(Hit(row))))
    }
}

/// A place where a pattern matches. Coordinates are 0-based, half-open and on the forward strand.
pub struct Hit<'a>(Row<'a>);

impl Hit<'_> {
    /// The record's header, up to its first white space.
    pub fn record(&self) -> &[u8] {
        self.0.record
    }

    /// The first letter.
    pub fn start(&self) -> u64 {
        self.0.start
    }

    /// One past the last letter. It exceeds the length of a circular record if the hit crosses the origin.
    pub fn end(&self) -> u64 {
        self.0.end
    }

    /// Which pattern, counting from 0 in the order they were added.
    pub fn pattern(&self) -> usize {
        self.0.hit.pattern as usize
    }

    /// The number of mismatches or edits.
    pub fn errors(&self) -> usize {
        self.0.hit.errors as usize
    }

    /// The strand that the pattern reads along.
    pub fn strand(&self) -> Strand {
        self.0.hit.strand
    }

    /// The text as read on that strand, in the file's own letter case.
    pub fn matched(&self) -> Vec<u8> {
        self.0.matched()
    }
}

impl fmt::Debug for Hit<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let record = String::from_utf8_lossy(self.record());
        write!(
            formatter,
            "pattern {} at {record}:{}-{} ({:?})",
            self.pattern(),
            self.start(),
            self.end(),
            self.strand()
        )
    }
}

/// How a run went.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// How many letters were searched.
    pub letters: u64,
    /// What was odd about the input, such as text above the first header.
    pub warnings: Vec<String>,
}

impl Summary {
    fn new(summary: search::Summary) -> anyhow::Result<Summary> {
        Ok(Summary { letters: summary.letters, warnings: summary.into_warnings()? })
    }
}

/// A bad pattern or option, or an input that could not be read. Its text names the place and the cause.
#[derive(Debug)]
pub struct Error(anyhow::Error);

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:#}", self.0)
    }
}

impl std::error::Error for Error {}
