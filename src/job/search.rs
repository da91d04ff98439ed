//! From patterns and options to an engine. Every query is built here.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, ensure};

use super::{FrontEnd, Notice};
use crate::input::{self, Slice, Topology};
use crate::matcher::textbook::{Algorithm, Textbook};
use crate::matcher::{self, Matcher};
use crate::pattern::files::{self, Columns, Expected, Take};
use crate::pattern::notation::{Remarks, Syntax};
use crate::pattern::{Alphabet, Patterns, Query, Rules, Strand, Tolerance, enzymes, pams};
use crate::pipeline::Options;
use crate::report::Subject;
use crate::simd::Level;
use crate::text::printable;

/// Where patterns come from.
#[derive(Clone, Debug)]
pub enum PatternSource {
    /// As it was typed or pasted.
    Typed(Vec<u8>),
    File(PathBuf),
    /// Every restriction enzyme that is on sale.
    Enzymes,
}

/// The options that decide what a hit is, as the user gave them.
#[derive(Clone, Debug, Default)]
pub struct Criteria {
    pub rules: Rules,
    /// The default is all that the alphabet has.
    pub strand: Option<Strand>,
    pub tolerance: Tolerance,
    /// Each may list several.
    pub pams: Vec<Vec<u8>>,
    /// The same on the 5′ side.
    pub pams5: Vec<Vec<u8>>,
    /// How many letters of a pattern must lie inside a record, if the others may run off its end.
    pub overhang: Option<usize>,
    /// Whether only those hits of a record count that have the fewest errors.
    pub best: bool,
    pub regex: bool,
    pub topology: Topology,
    pub within: Option<Slice>,
    pub degap: bool,
    /// Of the tables that the patterns are read from.
    pub columns: Columns,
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
    /// What it asks of the pipeline.
    pub(super) options: Options,
    /// Those that were read, which no output may replace.
    pub(super) pattern_files: Vec<PathBuf>,
}

impl Search {
    /// A search by the fastest engine.
    pub fn new(sources: &[PatternSource], criteria: &Criteria, front_end: &dyn FrontEnd) -> Result<Search> {
        Search::compile(sources, criteria, criteria.syntax(), front_end, matcher::plan)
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
            Syntax { is_textbook: true, ..criteria.syntax() },
            front_end,
            |query, level| Ok(Box::new(Textbook::new(algorithm, query, level)?)),
        )
    }

    fn compile(
        sources: &[PatternSource],
        criteria: &Criteria,
        syntax: Syntax,
        front_end: &dyn FrontEnd,
        engine: impl FnOnce(&Query, Level) -> Result<Box<dyn Matcher>>,
    ) -> Result<Search> {
        ensure!(!sources.is_empty(), "no pattern was given");
        let has_lines = |source: &PatternSource| matches!(source, PatternSource::Typed(typed) if typed.trim_ascii().contains(&b'\n'));
        if syntax.rules.alphabet != Alphabet::Text && sources.iter().any(has_lines) {
            let text = "the lines of a pattern were joined; for one pattern a line use -f".into();
            front_end.notice(Notice::Warning { file: None, text });
        }
        let (mut patterns, mut pattern_files, mut remarks) =
            (Patterns::default(), Vec::new(), Remarks::default());
        for source in sources {
            let mut add = |name: &[u8], typed: &[&[u8]]| {
                let reading = syntax.read(typed[0])?;
                remarks.add(typed[0], &reading);
                patterns.push(if name.is_empty() { reading.default_name() } else { name }, &reading.spellings)
            };
            match source {
                PatternSource::Typed(typed) => add(b"", &[typed]).map_err(BadPattern)?,
                PatternSource::File(path) => {
                    read_file(
                        path,
                        Expected { syntax, are_primers: false, columns: &criteria.columns },
                        &mut add,
                        front_end,
                    )?;
                    pattern_files.push(path.clone());
                }
                PatternSource::Enzymes => {
                    ensure!(
                        criteria.rules.reads_codes() && !syntax.regex,
                        "the enzymes' sites are DNA with IUPAC codes, so --enzymes cannot be combined with \
                         --literal, --regex, another alphabet or a textbook algorithm"
                    );
                    enzymes::all()
                        .try_for_each(|enzyme| patterns.push(enzyme.name.as_bytes(), &[enzyme.site]))?;
                }
            }
        }
        let (query, level) =
            (criteria.query(patterns, !pattern_files.is_empty(), remarks, front_end)?, Level::detect()?);
        let matcher = engine(&query, level)?;
        Ok(Search { matcher, subject: Arc::new(query), level, options: criteria.options(), pattern_files })
    }
}

impl Criteria {
    pub(super) fn syntax(&self) -> Syntax {
        Syntax { rules: self.rules, regex: self.regex, is_textbook: false }
    }

    pub(super) fn options(&self) -> Options {
        Options { within: self.within, best: self.best, degap: self.degap, ..Options::default() }
    }

    /// Also says what there is to say about the patterns and the PAMs.
    pub(super) fn query(
        &self,
        patterns: Patterns,
        has_file: bool,
        mut remarks: Remarks,
        front_end: &dyn FrontEnd,
    ) -> Result<Query> {
        let Criteria { rules, strand, tolerance, regex, topology, within, overhang, ref columns, .. } = *self;
        ensure!(
            has_file || (columns.patterns.is_empty() && columns.name.is_none()),
            "--pattern-column and --name-column choose among a table's columns; give the table with -f, or with --primers"
        );
        let mut read = |pams| pams::read(pams, Syntax { regex: false, ..self.syntax() }, &mut remarks);
        let (pams5, pams) = (read(&self.pams5).context("--pam5")?, read(&self.pams).context("--pam")?);
        let query = Query::new(patterns, rules);
        let strand = strand.unwrap_or(query.strand);
        let query = Query { strand, tolerance, pams, pams5, overhang, regex, topology, within, ..query };
        let warnings = remarks
            .warning()
            .into_iter()
            .chain(pams::doubt(&query))
            .map(|text| Notice::Warning { file: None, text });
        remarks
            .note()
            .map(Notice::Note)
            .into_iter()
            .chain(warnings)
            .for_each(|notice| front_end.notice(notice));
        Ok(query)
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
