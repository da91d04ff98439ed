//! Shell completions and the manual page, both made from the arguments' definitions.

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::args::Cli;

pub fn completions(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "dnafind", &mut script);
    script
}

/// One page, with a section for each command.
pub fn page() -> Result<Vec<u8>> {
    let (mut command, mut page) = (Cli::command().disable_help_subcommand(true), Vec::new());
    command.build();
    let man = Man::new(command.clone());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    let mut section = |title: &str, help: String| {
        let text =
            help.replace('\\', r"\e").replace('-', r"\-").replace('\'', r"\(aq").replace('\n', "\n\\&");
        page.extend(format!(".SH \"{title}\"\n.nf\n\\&{text}\n.fi\n").bytes());
    };
    section("DESCRIPTION", command.clone().term_width(72).render_help().to_string());
    for subcommand in command.get_subcommands() {
        let title = format!("DNAFIND {}", subcommand.get_name().to_uppercase());
        section(&title, subcommand.clone().term_width(72).render_long_help().to_string());
    }
    man.render_version_section(&mut page)?;
    Ok(page)
}
