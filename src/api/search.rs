//! A search and its options, as the library takes them. It only translates to and from a [job].

use std::fmt;
use std::io::Read;
use std::ops::ControlFlow;
use std::path::Path;

use super::error::Error;
use super::hit::Hit;
use super::warnings::Warnings;
use crate::input::Topology;
use crate::job::{self, Criteria, Inputs, PatternSource, Resources};
use crate::pattern::{Alphabet, Strand};

/// Patterns, compiled for searching. It can be shared between threads.
pub struct Search {
    search: job::Search,
    resources: Resources,
    warnings: Vec<String>,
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

/// The options of a [`Search`]. Each means what the command's flag of the same name means.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct SearchBuilder {
    patterns: Vec<PatternSource>,
    criteria: Criteria,
    resources: Resources,
}

impl SearchBuilder {
    /// Adds a pattern, in any notation that the command reads: `GAWTC`, `EcoRI`, `TTGACAN{15,19}TATAAT`.
    pub fn pattern(mut self, pattern: impl AsRef<[u8]>) -> SearchBuilder {
        self.patterns.push(PatternSource::Typed(pattern.as_ref().into()));
        self
    }

    /// Adds the patterns of a file, with their names: FASTA, one a line, or a table. It is read by
    /// [`SearchBuilder::build`].
    pub fn pattern_file(mut self, path: impl AsRef<Path>) -> SearchBuilder {
        self.patterns.push(PatternSource::File(path.as_ref().into()));
        self
    }

    /// Adds the site of every restriction enzyme that is on sale, under its name.
    pub fn enzymes(mut self) -> SearchBuilder {
        self.patterns.push(PatternSource::Enzymes);
        self
    }

    /// Adds a column that tables hold patterns in, by its heading or its number from 1.
    pub fn pattern_column(mut self, column: impl Into<String>) -> SearchBuilder {
        self.criteria.columns.patterns.push(column.into());
        self
    }

    /// The column that tables hold the names in, by its heading or its number from 1.
    pub fn name_column(mut self, column: impl Into<String>) -> SearchBuilder {
        self.criteria.columns.name = Some(column.into());
        self
    }

    /// What the letters are. The default is DNA.
    pub fn alphabet(mut self, alphabet: Alphabet) -> SearchBuilder {
        self.criteria.rules.alphabet = alphabet;
        self
    }

    /// Which strands to search. The default is all that the alphabet has.
    pub fn strand(mut self, strand: Strand) -> SearchBuilder {
        self.criteria.strand = Some(strand);
        self
    }

    /// Allows up to this many substitutions, in place of any edits.
    pub fn mismatches(mut self, errors: usize) -> SearchBuilder {
        (self.criteria.tolerance.errors, self.criteria.tolerance.indels) = (errors, false);
        self
    }

    /// Allows up to this many substitutions, insertions and deletions, in place of any mismatches.
    pub fn edits(mut self, errors: usize) -> SearchBuilder {
        (self.criteria.tolerance.errors, self.criteria.tolerance.indels) = (errors, errors > 0);
        self
    }

    /// Allows no error in this many letters at a pattern's 5′ end.
    pub fn exact_start(mut self, letters: usize) -> SearchBuilder {
        self.criteria.tolerance.exact_start = letters;
        self
    }

    /// Allows no error in this many letters at a pattern's 3′ end.
    pub fn exact_end(mut self, letters: usize) -> SearchBuilder {
        self.criteria.tolerance.exact_end = letters;
        self
    }

    /// Requires these letters, without error, after each pattern. Commas part several PAMs, of which any will do.
    pub fn pam(mut self, pam: impl AsRef<[u8]>) -> SearchBuilder {
        self.criteria.pams = vec![pam.as_ref().into()];
        self
    }

    /// Like [`SearchBuilder::pam`], before each pattern, as for Cas12a.
    pub fn pam5(mut self, pam: impl AsRef<[u8]>) -> SearchBuilder {
        self.criteria.pams5 = vec![pam.as_ref().into()];
        self
    }

    /// Lets a pattern run off a record's end if this many of its letters lie inside.
    pub fn overhang(mut self, letters: usize) -> SearchBuilder {
        self.criteria.overhang = Some(letters);
        self
    }

    /// Searches for each word of so many letters, up to 32, of each pattern.
    pub fn kmer(mut self, letters: usize) -> SearchBuilder {
        self.criteria.kmer = Some(letters);
        self
    }

    /// Keeps only those hits of each record that have the fewest errors.
    pub fn best(mut self, yes: bool) -> SearchBuilder {
        self.criteria.best = yes;
        self
    }

    /// Makes letters stand only for themselves.
    pub fn literal(mut self, yes: bool) -> SearchBuilder {
        self.criteria.rules.literal = yes;
        self
    }

    /// Tells lower case from upper case.
    pub fn case_sensitive(mut self, yes: bool) -> SearchBuilder {
        self.criteria.rules.case_sensitive = yes;
        self
    }

    /// Lets a code in the text match any pattern letter that shares a base with it.
    pub fn ambiguous_text(mut self, yes: bool) -> SearchBuilder {
        self.criteria.rules.ambiguous_text = yes;
        self
    }

    /// Takes the patterns as regular expressions.
    pub fn regex(mut self, yes: bool) -> SearchBuilder {
        self.criteria.regex = yes;
        self
    }

    /// Lets hits cross the origin of every record, and not only of those that declare themselves circular.
    pub fn circular(self, yes: bool) -> SearchBuilder {
        self.topology(Topology::Circular, yes)
    }

    /// Lets no hit cross an origin, even of a record that declares itself circular.
    pub fn linear(self, yes: bool) -> SearchBuilder {
        self.topology(Topology::Linear, yes)
    }

    fn topology(mut self, topology: Topology, yes: bool) -> SearchBuilder {
        if yes || self.criteria.topology == topology {
            self.criteria.topology = if yes { topology } else { Topology::AsDeclared };
        }
        self
    }

    /// Drops the gap signs `-` and `.` from the sequence first.
    pub fn degap(mut self, yes: bool) -> SearchBuilder {
        self.criteria.degap = yes;
        self
    }

    /// How many threads a run uses. The default, and 0, is one for each core.
    pub fn threads(mut self, threads: usize) -> SearchBuilder {
        self.resources.threads = Some(threads);
        self
    }

    /// Checks the patterns and the options, and picks an engine.
    pub fn build(self) -> Result<Search, Error> {
        let warnings = Warnings::naming_files(true);
        let search = job::Search::new(&self.patterns, &self.criteria, &warnings).map_err(Error)?;
        Ok(Search { search, resources: self.resources, warnings: warnings.into_vec() })
    }
}

impl Search {
    /// Begins a search with no patterns yet.
    pub fn builder() -> SearchBuilder {
        SearchBuilder::default()
    }

    /// What was odd about the patterns, such as a column of sequence in a table that is not searched, and
    /// what is searched where that is not what was written.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Searches a file, which may be an index. `receive` gets the hits one at a time, in the order of record, start, end,
    /// strand and pattern, and may stop the search. Hits that came before an error stand.
    pub fn run_path(
        &self,
        path: impl AsRef<Path>,
        receive: impl FnMut(Hit) -> ControlFlow<()> + Send,
    ) -> Result<Summary, Error> {
        self.run(Inputs::File(path.as_ref().into()), receive)
    }

    /// Like [`Search::run_path`], for any number of files and directories, whose hits come in the order
    /// given. The threads work on several files at once. The first error ends the run, and each warning
    /// begins with its file's name. Files in a directory that hold no sequence are passed over.
    pub fn run_paths(
        &self,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
        receive: impl FnMut(Hit) -> ControlFlow<()> + Send,
    ) -> Result<Summary, Error> {
        self.run(Inputs::Paths(paths.into_iter().map(|path| path.as_ref().into()).collect()), receive)
    }

    /// Like [`Search::run_path`], for a stream. Sequence without a header is a record with an empty name.
    pub fn run_reader(
        &self,
        reader: impl Read + Send,
        receive: impl FnMut(Hit) -> ControlFlow<()> + Send,
    ) -> Result<Summary, Error> {
        self.run(Inputs::Reader(Box::new(reader)), receive)
    }

    fn run(
        &self,
        inputs: Inputs,
        mut receive: impl FnMut(Hit) -> ControlFlow<()> + Send,
    ) -> Result<Summary, Error> {
        let warnings = Warnings::naming_files(matches!(inputs, Inputs::Paths(_)));
        let totals =
            job::each_hit(&self.search, inputs, self.resources, &warnings, &mut |row| receive(Hit(row)));
        let (totals, mut warnings) = (totals.map_err(Error)?, warnings.into_vec());
        warnings.extend(totals.passed_over_note());
        Ok(Summary { letters: totals.letters, warnings })
    }
}

impl fmt::Debug for Search {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Search").field("engine", &self.search.matcher.name()).finish_non_exhaustive()
    }
}
