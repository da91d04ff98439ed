//! `index`.

use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::args::IndexArgs;
use super::guard::is_sequence_file;
use super::session::Session;
use super::{Status, describe};
use crate::index::{Builder, Index, shard_letters};
use crate::input::{self, Opened, Reading};
use crate::pattern::Alphabet;
use crate::report::Report;
use crate::search::Nothing;
use crate::text::{counted, shown};

pub fn index(args: IndexArgs) -> Result<Status> {
    let mut session = Session::new(args.files, &[], Alphabet::Dna, &args.run)?;
    let Some(path) = args.output else { return check(session) };
    ensure!(
        !input::is_stdin(&path) || !io::stdout().is_terminal(),
        "an index is binary; name a file for it with -o"
    );
    let output = session.output(Some(&path))?;
    ensure!(
        !is_sequence_file(&path),
        "{} holds sequence, which the index would replace; name it like genome.dfi",
        shown(&path)
    );
    ensure!(
        !output.is_compressed(),
        "an index is searched in place, so it cannot be compressed; name it like genome.dfi"
    );
    let mut builder = Box::new(Builder::new(output, shard_letters(args.memory)?, session.progress.clone())?);
    let totals = session.search(&Nothing, &mut *builder)?;
    let outputs = if totals.failed { Vec::new() } else { builder.finish()? };
    let status = session.conclude("suffix sorting by libsais", &totals, outputs)?;
    Ok(if status == Status::Error { status } else { Status::Success })
}

fn check(mut session: Session) -> Result<Status> {
    let (mut output, mut status) = (session.output(None)?, Status::Success);
    for path in &session.paths {
        match check_one(path, &session.reading).with_context(|| shown(path)) {
            Ok(contents) => output
                .write(format!("{}: sound; {contents}\n", shown(path)).as_bytes())
                .and_then(|()| output.flush())?,
            Err(error) => {
                session.progress.say(describe(&error));
                status = Status::Error;
            }
        }
    }
    session.progress.finish();
    Ok(status)
}

fn check_one(path: &Path, reading: &Reading) -> Result<String> {
    let Opened::Index(file) = input::open(path, reading)? else {
        bail!("this is no dnafind index; build one with: dnafind index FILE -o FILE.dfi")
    };
    let index = Index::open(file)?;
    index.check(&reading.progress)?;
    let (records, letters) = index.totals();
    Ok(format!("{}, {}", counted(records, "record"), counted(letters, "letter")))
}
