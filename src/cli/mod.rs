//! The command line: arguments in, an exit status out.

mod amplicon;
mod args;
mod filter;
mod find;
mod guard;
mod hints;
mod index;
mod lab;
mod manual;
pub mod pattern_file;
mod print;
mod query;
mod session;
mod totals;

use std::ffi::OsString;
use std::io::{self, BufReader};
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser};

use crate::matcher::textbook::Algorithm;
use crate::output::Output;
use crate::progress::Progress;
use crate::protocol;
use crate::simd::Level;
use args::{Cli, Command};

/// grep's exit statuses.
#[derive(Clone, Copy, PartialEq)]
enum Status {
    Success = 0,
    NoHits = 1,
    Error = 2,
}

/// Runs the `dnafind` command with the process's arguments. Not part of the library's API.
pub fn run_command_line() -> ExitCode {
    let cli = match Cli::try_parse_from(with_default_command(std::env::args_os().collect())) {
        Ok(cli) => cli,
        Err(error) => {
            Progress::default().say(hints::explain_unknown_flag(&error).unwrap_or_else(|| error.exit()));
            return ExitCode::from(Status::Error as u8);
        }
    };
    let status = run(cli.command).unwrap_or_else(|error| {
        if is_closed_pipe(&error) {
            return Status::Success;
        }
        Progress::default().say(describe(&error));
        Status::Error
    });
    ExitCode::from(status as u8)
}

fn run(command: Command) -> Result<Status> {
    match command {
        Command::Find(args) => find::find(args),
        Command::Filter(args) => filter::filter(args),
        Command::Amplicon(args) => amplicon::amplicon(args),
        Command::Explain(args) => lab::explain(args),
        Command::Experiment(args) => lab::experiment(args),
        Command::Index(args) => index::index(args),
        Command::Completions { shell } => print_whole(&manual::completions(shell)),
        Command::Man => print_whole(&manual::page()?),
        Command::Naive(args) => find::textbook(Algorithm::Naive, args),
        Command::Kmp(args) => find::textbook(Algorithm::Kmp, args),
        Command::Bm(args) => find::textbook(Algorithm::BoyerMoore, args),
        Command::Rk(args) => find::textbook(Algorithm::RabinKarp, args),
        Command::Protocol(args) => {
            let input = BufReader::with_capacity(1 << 20, io::stdin().lock());
            protocol::serve(input, Output::stdout(&Progress::default())?, &args.options(), Level::detect()?)?;
            Ok(Status::Success)
        }
    }
}

fn print_whole(text: &[u8]) -> Result<Status> {
    let mut output = Output::stdout(&Progress::default())?;
    output.write(text)?;
    output.finish().map(|()| Status::Success)
}

/// `dnafind PATTERN` is short for `dnafind find PATTERN`.
fn with_default_command(mut args: Vec<OsString>) -> Vec<OsString> {
    let is_command = |word: &OsString| {
        ["help", "-h", "--help", "-V", "--version"].iter().any(|flag| word == flag)
            || Cli::command().find_subcommand(word).is_some()
    };
    if args.get(1).is_some_and(|word| !is_command(word)) {
        args.insert(1, "find".into());
    }
    args
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

/// An error and its causes on one line, without the system's error numbers.
fn describe(error: &anyhow::Error) -> String {
    let line = format!("dnafind: {error:#}");
    match line.split_once(" (os error ") {
        Some((before, after)) => format!("{before}{}", after.split_once(')').map_or("", |(_, rest)| rest)),
        None => line,
    }
}
