//! From patterns and options to an engine. Every query is built here.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, ensure};

use super::{FrontEnd, Notice};
use crate::input;
use crate::matcher::textbook::{Algorithm, Textbook};
use crate::matcher::{self, Matcher};
use crate::pattern::files::{self, Expected, Take};
use crate::pattern::{Alphabet, Patterns, Query, Rules, Strand, Tolerance, clean};
use crate::pipeline::Slice;
use crate::report::Subject;
use crate::simd::Level;
use crate::text::printable;

/// Where patterns come from.
#[derive(Clone, Debug)]
pub enum PatternSource {
    /// As it was typed or pasted.
    Typed(Vec<u8>),
    File(PathBuf),
}

/// The options that decide what a hit is, as the user gave them.
#[derive(Clone, Debug, Default)]
pub struct Criteria {
    pub rules: Rules,
    /// The default is all that the alphabet has.
    pub strand: Option<Strand>,
    pub tolerance: Tolerance,
    pub pam: Vec<u8>,
    pub regex: bool,
    pub circular: bool,
    pub within: Option<Slice>,
}

/// A typed pattern or primer that is none. A front end may know better what was meant.
#[derive(Debug)]
pub struct BadPattern(pub anyhow::Error);

impl fmt::Display for BadPattern {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:#}", self.0)
    }
}

impl std::error::Error for BadPattern {}

/// Patterns and criteria that have been checked, with their engine. It can be shared between threads.
pub struct Search {
    pub subject: Arc<dyn Subject>,
    pub matcher: Box<dyn Matcher>,
    pub(super) level: Level,
    pub(super) within: Option<Slice>,
    /// Those that were read, which no output may replace.
    pub(super) pattern_files: Vec<PathBuf>,
}

impl Search {
    /// A search by the fastest engine.
    pub fn new(sources: &[PatternSource], criteria: &Criteria, front_end: &dyn FrontEnd) -> Result<Search> {
        Search::compile(sources, criteria, front_end, matcher::plan)
    }

    /// A search by a textbook algorithm, which is literal and by default reads only the forward strand.
    pub fn textbook(
        algorithm: Algorithm,
        sources: &[PatternSource],
        criteria: &Criteria,
        front_end: &dyn FrontEnd,
    ) -> Result<Search> {
        let (rules, strand) =
            (Rules { literal: true, ..criteria.rules }, criteria.strand.or(Some(Strand::Forward)));
        Search::compile(
            sources,
            &Criteria { rules, strand, ..criteria.clone() },
            front_end,
            |query, level| Ok(Box::new(Textbook::new(algorithm, query, level)?)),
        )
    }

    fn compile(
        sources: &[PatternSource],
        criteria: &Criteria,
        front_end: &dyn FrontEnd,
        engine: impl FnOnce(&Query, Level) -> Result<Box<dyn Matcher>>,
    ) -> Result<Search> {
        ensure!(!sources.is_empty(), "no pattern was given");
        let Criteria { rules, regex, within, .. } = *criteria;
        let has_lines = |source: &PatternSource| matches!(source, PatternSource::Typed(typed) if typed.trim_ascii().contains(&b'\n'));
        if rules.alphabet != Alphabet::Text && sources.iter().any(has_lines) {
            let text = "the lines of a pattern were joined; for one pattern a line use -f".into();
            front_end.notice(Notice::Warning { file: None, text });
        }
        let (mut patterns, mut pattern_files) = (Patterns::default(), Vec::new());
        let mut add = |name: &[u8], typed: &[&[u8]]| {
            if regex { patterns.push_verbatim(name, typed[0]) } else { patterns.push(name, typed[0], rules) }
        };
        for source in sources {
            match source {
                PatternSource::Typed(typed) => add(b"", &[typed]).map_err(BadPattern)?,
                PatternSource::File(path) => {
                    read_file(path, Expected { rules, regex, width: 1 }, &mut add, front_end)?;
                    pattern_files.push(path.clone());
                }
            }
        }
        let (query, level) = (criteria.query(patterns)?, Level::detect()?);
        Ok(Search { matcher: engine(&query, level)?, subject: Arc::new(query), level, within, pattern_files })
    }
}

impl Criteria {
    pub(super) fn query(&self, patterns: Patterns) -> Result<Query> {
        let Criteria { rules, strand, tolerance, regex, circular, .. } = *self;
        let (query, pam) = (Query::new(patterns, rules), clean(&self.pam, rules).context("--pam")?);
        Ok(Query { strand: strand.unwrap_or(query.strand), tolerance, pam, regex, circular, ..query })
    }
}

/// Reads a file of patterns, and passes its warnings on.
pub(super) fn read_file(
    path: &Path,
    expected: Expected,
    take: &mut Take,
    front_end: &dyn FrontEnd,
) -> Result<()> {
    let warn = |text| front_end.notice(Notice::Warning { file: Some(printable(input::name_of(path))), text });
    files::read(path, expected, take, &warn)
}
