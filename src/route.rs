//! An input of any kind, ready for one pipeline. How an index is read depends on the search.

use std::path::Path;

use anyhow::Result;

use crate::index::{self, Use};
use crate::input::{self, Input, Opened, Reading};
use crate::search::{Pipeline, Sink, Summary};

pub struct Route {
    pub input: Input<'static>,
    pub use_of_index: Option<Use>,
}

impl Route {
    pub fn open(path: &Path, reading: &Reading, pipeline: &Pipeline) -> Result<Route> {
        Route::new(input::open(path, reading)?, input::name_of(path), reading, pipeline)
    }

    pub fn new(opened: Opened, name: &[u8], reading: &Reading, pipeline: &Pipeline) -> Result<Route> {
        Ok(match opened {
            Opened::Text(input) => Route { input: *input, use_of_index: None },
            Opened::Index(file) => {
                let (input, how) = index::read(file, name, reading, pipeline, 1.0)?;
                Route { input, use_of_index: Some(how) }
            }
        })
    }

    pub fn run(&self, pipeline: &mut Pipeline, sink: &mut dyn Sink) -> Result<Summary> {
        let summary = pipeline.run(&self.input, sink)?;
        Ok(match self.use_of_index {
            Some(Use::Lookup { records, letters, .. }) => Summary { records, letters, ..summary },
            _ => summary,
        })
    }
}
