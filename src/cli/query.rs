//! Turns flags and operands into one checked query, and the files to search.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};

use super::args::{LeewayArgs, MatchArgs, Operands, ScopeArgs};
use super::hints;
use super::pattern_file::{self, Expected};
use crate::pattern::{Alphabet, Patterns, Query, Rules, Tolerance, clean};
use crate::progress::Progress;

impl ScopeArgs {
    pub fn rules(&self) -> Rules {
        Rules {
            alphabet: self.alphabet.into(),
            case_sensitive: self.case_sensitive,
            ignore_case: self.ignore_case,
            ..Rules::default()
        }
    }

    pub fn query(&self, patterns: Patterns, rules: Rules) -> Query {
        let query = Query::new(patterns, rules);
        Query { strand: self.strand.map_or(query.strand, Into::into), circular: self.circular, ..query }
    }
}

impl LeewayArgs {
    pub fn rules(&self, scope: &ScopeArgs) -> Rules {
        Rules { literal: self.literal, ambiguous_text: self.ambiguous_text, ..scope.rules() }
    }

    pub fn tolerance(&self) -> Tolerance {
        let [errors, exact_start, exact_end] =
            [self.mismatches, self.exact_start, self.exact_end].map(Option::unwrap_or_default);
        Tolerance { errors, indels: false, exact_start, exact_end }
    }
}

impl MatchArgs {
    pub fn query(&self, operands: &Operands) -> Result<(Query, Vec<PathBuf>)> {
        let rules = self.leeway.rules(&self.scope);
        let (patterns, files) = operands.split(rules, self.regex)?;
        let mut query = Query {
            regex: self.regex,
            tolerance: self.leeway.tolerance(),
            ..self.scope.query(patterns, rules)
        };
        if let Some(errors @ 1..) = self.edits {
            query.tolerance = Tolerance { errors, indels: true, ..query.tolerance };
        }
        if let Some(pam) = &self.pam {
            query.pam = clean(pam.as_encoded_bytes(), rules).context("--pam")?;
        }
        Ok((query, files))
    }
}

impl Operands {
    /// The patterns and the files. With `-e` or `-f` the first operand is a file too.
    pub fn split(&self, rules: Rules, regex: bool) -> Result<(Patterns, Vec<PathBuf>)> {
        if self.seqkit_pattern.is_some() || self.seqkit_degenerate {
            bail!(
                "-p and -d are seqkit's flags; here the pattern comes first or after -e, and IUPAC codes need no flag: dnafind GAWTC genome.fa"
            );
        }
        let mut patterns = Patterns::default();
        let mut add = |name: &[u8], typed: &[u8]| {
            if regex { patterns.push_verbatim(name, typed) } else { patterns.push(name, typed, rules) }
        };
        let has_lines = |typed: &OsString| typed.as_encoded_bytes().trim_ascii().contains(&b'\n');
        if rules.alphabet != Alphabet::Text && self.pattern.iter().chain(&self.patterns).any(has_lines) {
            Progress::default()
                .say("dnafind: warning: the lines of a pattern were joined; for one pattern a line use -f");
        }
        let mut files = self.files.clone();
        match &self.pattern {
            first if !self.patterns.is_empty() || !self.pattern_files.is_empty() => {
                files.splice(..0, first.iter().map(PathBuf::from));
            }
            Some(word) => {
                add(b"", word.as_encoded_bytes()).map_err(|error| hints::explain_bad_pattern(error, word))?
            }
            None => bail!("no pattern was given; try: dnafind GAATTC genome.fa"),
        }
        for typed in &self.patterns {
            add(b"", typed.as_encoded_bytes())?;
        }
        for path in &self.pattern_files {
            pattern_file::read(path, Expected { rules, regex, width: 1 }, &mut |name, typed| {
                add(name, typed[0])
            })?;
        }
        Ok((patterns, files))
    }
}
