//! grep for DNA: every hit, across line breaks and on both strands.

mod chunk;
mod cli;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzz;
mod input;
mod matcher;
mod pages;
mod pattern;
mod progress;
mod protocol;
mod report;
mod search;
mod simd;
mod strings;
#[cfg(test)]
mod tests;
mod text;

#[doc(hidden)]
pub use cli::run_command_line;
