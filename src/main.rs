//! The `dnafind` command.

fn main() -> std::process::ExitCode {
    dnafind::run_command_line()
}
