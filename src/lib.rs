//! grep for DNA: every hit, across line breaks and on both strands.

mod chunk;
mod cli;
mod input;
mod matcher;
mod pattern;
mod progress;
mod protocol;
mod report;
mod search;
mod simd;
#[cfg(test)]
mod tests;
mod text;

#[doc(hidden)]
pub use cli::run_command_line;
