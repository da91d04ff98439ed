//! The library's public face.

mod error;
#[cfg(fuzzing)]
pub mod fuzz;
mod hit;
mod search;
mod warnings;

pub use error::Error;
pub use hit::Hit;
pub use search::{Search, SearchBuilder, Summary};
