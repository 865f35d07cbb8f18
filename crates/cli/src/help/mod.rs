//! The first page of help, which lists the commands by group. clap itself has one list for all.

#[cfg(test)]
mod reference;

use clap::{Command, CommandFactory};

use crate::Cli;
use crate::commands::GROUPS;

fn template(cli: &Command) -> String {
    let (header, literal) = (cli.get_styles().get_header(), cli.get_styles().get_literal());
    let width = cli.get_subcommands().map(|command| command.get_name().len()).max().unwrap_or(0);
    let mut page = String::from("{about-with-newline}\n{usage-heading} {usage}\n");
    for group in GROUPS {
        page += &format!("\n{header}{}:{header:#}\n", group.heading);
        for command in group.commands.iter().filter_map(|name| cli.find_subcommand(name)) {
            let (name, about) = (command.get_name(), command.get_about().unwrap_or_default());
            page += &format!("  {literal}{name:width$}{literal:#}  {about}\n");
        }
    }
    page + &format!("\n{header}Options:{header:#}\n{{options}}{{after-help}}")
}

/// The parser of the command line, with that page.
pub fn grouped() -> Command {
    let cli = Cli::command();
    let template = template(&cli);
    cli.help_template(template)
}
