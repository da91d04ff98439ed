//! The process's own streams, and other pipes and devices.

use std::fmt;
use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsFd;

use rustix::event::{PollFd, PollFlags, poll};

/// Writes to a descriptor, and waits when it is full even if whoever shares it has made it non-blocking.
pub struct Stream<F> {
    file: F,
    is_stdout: bool,
}

/// The reader of stdout has seen enough, as `head` does. No other output may end so.
#[derive(Debug)]
struct StdoutClosed;

impl<F: AsFd> Stream<F> {
    pub fn new(file: F) -> Stream<F> {
        Stream { file, is_stdout: false }
    }
}

/// The process's stdout, without the standard library's line buffer.
pub fn stdout() -> io::Result<Stream<File>> {
    Ok(Stream { file: stdout_file()?, is_stdout: true })
}

pub fn stdout_file() -> io::Result<File> {
    io::stdout().as_fd().try_clone_to_owned().map(File::from)
}

/// Whether the error is only that the reader of stdout has gone.
pub fn is_closed_stdout(error: &anyhow::Error) -> bool {
    error.downcast_ref().and_then(io::Error::get_ref).is_some_and(|cause| cause.is::<StdoutClosed>())
}

impl<F: AsFd> Write for Stream<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        use rustix::io::{Errno, write};
        loop {
            match write(&self.file, bytes) {
                Err(Errno::AGAIN) => drop(poll(&mut [PollFd::new(&self.file, PollFlags::OUT)], None)?),
                Err(Errno::PIPE) if self.is_stdout => {
                    return Err(io::Error::new(io::ErrorKind::BrokenPipe, StdoutClosed));
                }
                Err(Errno::PIPE) => {
                    return Err(io::Error::new(
                        io::ErrorKind::BrokenPipe,
                        "its reader closed it before the end",
                    ));
                }
                written => return Ok(written?),
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl fmt::Display for StdoutClosed {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "its reader closed it")
    }
}

impl std::error::Error for StdoutClosed {}
