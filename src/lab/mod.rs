//! Shows and measures the plain textbook algorithms.

pub mod experiment;
pub mod explain;
