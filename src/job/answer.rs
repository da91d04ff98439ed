//! The options that every job with results shares.

use std::path::PathBuf;

/// What stands in for the results themselves.
#[derive(Clone, Copy, PartialEq)]
pub enum Brief {
    /// Their number in each input.
    Count,
    /// The names of the inputs that have any.
    Names,
    /// Nothing, and the first result ends the run.
    Quiet,
}

/// How much of the results is wanted, and where.
#[derive(Clone, Default)]
pub struct Answer {
    pub brief: Option<Brief>,
    /// The most results of one input.
    pub max_count: Option<u64>,
    /// Name the input even if there is only one.
    pub with_filename: bool,
    /// The default, and `-`, is stdout.
    pub output: Option<PathBuf>,
}

impl Answer {
    /// How many results of one input settle the answer.
    pub(super) fn limit(&self) -> Option<u64> {
        match self.brief {
            Some(Brief::Names | Brief::Quiet) => Some(self.max_count.unwrap_or(1).min(1)),
            _ => self.max_count,
        }
    }
}
