//! The library's one error type.

use std::fmt;

/// A bad pattern or option, or an input that could not be read. Its text names the place and the cause.
#[derive(Debug)]
pub struct Error(pub(super) anyhow::Error);

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:#}", self.0)
    }
}

impl std::error::Error for Error {}
