//! Makes `docs/flags.md` of the help texts, and checks that flags agree across commands.
//!
//! With `KBCTL_BLESS=1` a stale page is rewritten.

use std::collections::BTreeMap;
use std::path::Path;

use clap::{Arg, Command};

use super::grouped;
use crate::commands::GROUPS;

const OPENING: &str = "\
# Commands and flags

This page is made from the texts of `kbctl COMMAND --help`. To change it, edit those and run
`KBCTL_BLESS=1 cargo test --workspace flag_reference`. [Commands](commands.md) has the exit codes and JSON keys.
";

/// The flags under one heading, which mean the same to every command that has them.
type Shared<'a> = BTreeMap<&'a str, Vec<&'a Arg>>;

fn built() -> Command {
    let mut cli = grouped().disable_help_subcommand(true);
    cli.build();
    cli
}

fn shown(command: &Command) -> impl Iterator<Item = &Arg> {
    command.get_arguments().filter(|arg| !arg.is_hide_set() && arg.get_id() != "help")
}

fn link(title: &str) -> String {
    format!("[{title}](#{})", title.to_lowercase().replace(' ', "-"))
}

/// Help as Markdown: outside of its code spans, no character is markup.
fn prose(text: impl ToString) -> String {
    let escaped = |(index, part): (usize, &str)| match index % 2 {
        0 => part.replace('_', "\\_").replace('~', "\\~").replace('$', "\\$"),
        _ => part.to_owned(),
    };
    text.to_string().split('`').enumerate().map(escaped).collect::<Vec<_>>().join("`")
}

fn spelling(arg: &Arg) -> String {
    let longs = arg.get_long_and_visible_aliases().into_iter().flatten();
    let short = arg.get_short().map(|short| format!("-{short}"));
    let names: Vec<_> = short.into_iter().chain(longs.map(|long| format!("--{long}"))).collect();
    let value = arg.get_value_names().filter(|_| arg.get_action().takes_values());
    let many = arg.get_num_args().is_some_and(|count| count.max_values() > 1)
        || arg.is_positional() && matches!(arg.get_action(), clap::ArgAction::Append);
    let value = value.map(|names| format!(" {}{}", names[0], if many { "..." } else { "" }));
    (names.join(", ") + &value.unwrap_or_default()).trim().into()
}

fn meaning(arg: &Arg) -> String {
    let mut text = prose(arg.get_help().expect("every argument has help"));
    if !arg.get_action().takes_values() {
        return text;
    }
    for default in arg.get_default_values() {
        text += &format!(" [default: {}]", default.display());
    }
    let (values, mut separator) = (arg.get_possible_values(), "<br>");
    for value in values {
        let help = value.get_help().map(|help| format!(": {}", prose(help)));
        let before = if help.is_some() { "<br>" } else { separator };
        separator = if help.is_some() { "<br>" } else { ", " };
        text += &format!("{before}`{}`{}", value.get_name(), help.unwrap_or_default());
    }
    text
}

fn table(args: &[&Arg]) -> String {
    let row = |arg: &&Arg| {
        let [spelling, meaning] = [spelling(arg), meaning(arg)].map(|it| it.replace('|', "\\|"));
        format!("| `{spelling}` | {meaning} |\n")
    };
    match args {
        [] => String::new(),
        _ => format!(
            "\n| Argument | Meaning |\n|---|---|\n{}",
            String::from_iter(args.iter().map(row))
        ),
    }
}

fn section<'a>(command: &'a Command, shared: &mut Shared<'a>) -> String {
    let (mut own, mut headed) = (Vec::new(), Shared::new());
    for arg in shown(command) {
        arg.get_help_heading().map_or(&mut own, |it| headed.entry(it).or_default()).push(arg);
    }
    let about = command.get_long_about().or(command.get_about()).expect("every command has help");
    let about = prose(about).replacen("\n\n", ". ", 1);
    let mut text = format!("\n### {}\n\n{}.\n", command.get_name(), about.trim_end_matches('.'));
    let after = command.get_after_help().unwrap_or_default().to_string();
    let examples = after.lines().filter_map(|line| line.strip_prefix("  "));
    text += &format!("\n```sh\n{}\n```\n", Vec::from_iter(examples).join("\n"));
    text += &table(&own);
    let links = headed.keys().filter(|it| **it != "Global options").map(|it| link(it));
    if let links @ [_, ..] = &Vec::from_iter(links)[..] {
        text += &format!("\nIt also takes the flags under {}.\n", links.join(", "));
    }
    for (heading, args) in headed {
        let first = shared.entry(heading).or_insert_with(|| args.clone());
        assert_eq!(table(first), table(&args), "{heading} of {}", command.get_name());
    }
    text
}

fn page(cli: &Command) -> String {
    let (mut contents, mut sections, mut shared) = (String::new(), String::new(), Shared::new());
    for group in GROUPS {
        let links = Vec::from_iter(group.commands.iter().map(|name| link(name)));
        contents += &format!("| {} | {} |\n", group.heading, links.join(", "));
        sections += &format!("\n## {}\n", group.heading);
        for name in group.commands {
            sections += &section(cli.find_subcommand(name).unwrap(), &mut shared);
        }
    }
    sections += "\n## Shared flags\n";
    for (heading, args) in shared {
        sections += &format!("\n### {heading}\n{}", table(&args));
    }
    format!("{OPENING}\n| Group | Commands |\n|---|---|\n{contents}{sections}")
}

#[test]
fn the_flag_reference_is_up_to_date() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/flags.md");
    let page = page(&built());
    if std::env::var_os("KBCTL_BLESS").is_some() {
        std::fs::write(&path, &page).unwrap();
    }
    let is_current = std::fs::read_to_string(path).unwrap() == page;
    assert!(is_current, "run `KBCTL_BLESS=1 cargo test --workspace flag_reference`");
}

#[test]
fn a_flag_has_the_same_letter_in_every_command() {
    let (cli, mut letters, mut words) = (built(), BTreeMap::new(), BTreeMap::new());
    for arg in cli.get_subcommands().flat_map(shown).filter(|arg| !arg.is_positional()) {
        let (word, letter) = (arg.get_long(), arg.get_short());
        assert_eq!(*letters.entry(word).or_insert(letter), letter, "{arg}");
        assert!(letter.is_none() || *words.entry(letter).or_insert(word) == word, "{arg}");
    }
}
