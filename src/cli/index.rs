//! `index`.

use std::io::{self, IsTerminal};

use anyhow::{Result, ensure};

use super::Status;
use super::args::IndexArgs;
use super::terminal::Terminal;
use super::translate::or_stdin;
use crate::input;
use crate::job::{self, Inputs};

pub fn index(args: IndexArgs, terminal: &mut Terminal) -> Result<Status> {
    let files = or_stdin(args.files);
    terminal.watch(&files);
    let is_success = match args.output {
        None => job::check_indexes(&files, terminal)?,
        Some(path) => {
            ensure!(
                !input::is_stdin(&path) || !io::stdout().is_terminal(),
                "an index is binary; name a file for it with -o"
            );
            let totals = job::build_index(
                Inputs::Paths(files),
                &path,
                args.memory,
                args.degap,
                args.run.resources(),
                terminal,
            )?;
            terminal.conclude(&totals, args.run.stats) != Status::Error
        }
    };
    Ok(if is_success { Status::Success } else { Status::Error })
}
