//! Runs every `console` block of the manual, and compares the output with what the page shows.
//!
//! The blocks of a page run in order in one folder, which has a copy of `examples/`. Snapshot ids
//! and times may differ, and a line `...` stands for any further lines. With `KBCTL_BLESS=1` the
//! pages are rewritten instead. The links between the pages are checked too.

use std::path::{Path, PathBuf};
use std::process::Command;

use walkdir::WalkDir;

use crate::support::{Sandbox, repository};

fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries =
        std::fs::read_dir(repository().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    entries.filter(|path| path.extension().is_some_and(|own| own == extension)).collect()
}

/// What `command` prints on both streams.
fn shell(sandbox: &Sandbox, command: &str) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_kbctl")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("exec 2>&1; {command}")]).current_dir(sandbox.path(""));
    // Git must see neither the user's settings nor the repository whose hook runs these tests.
    shell
        .env_clear()
        .env("PATH", path)
        .env("HOME", sandbox.path(""))
        .env("GIT_CONFIG_NOSYSTEM", "1");
    for role in ["AUTHOR", "COMMITTER"] {
        shell
            .env(format!("GIT_{role}_NAME"), "test")
            .env(format!("GIT_{role}_EMAIL"), "test@localhost");
    }
    String::from_utf8(shell.output().unwrap().stdout).unwrap()
}

/// `text` without the words that change from run to run: short ids, dates and times.
fn steady(text: &str) -> Vec<&str> {
    let is_id = |word: &str| word.len() == 12 && word.chars().all(|c| c.is_ascii_hexdigit());
    let is_time = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_digit()) && word.split(['-', ':']).count() > 2
    };
    let words =
        text.split([' ', '\n', '(', ')']).map(|word| word.trim_end_matches([':', ',', '.']));
    words.filter(|word| !is_id(word) && !is_time(word)).collect()
}

/// `shown` if it is a fair copy of `printed`, and otherwise one that is.
fn corrected(shown: &str, printed: &str) -> String {
    let kept = shown.strip_suffix("...\n").map(|start| start.lines().count());
    let fair = kept.map_or(printed.into(), |n| {
        printed.split_inclusive('\n').take(n).collect::<String>() + "...\n"
    });
    if steady(shown) == steady(&fair) { shown.into() } else { fair }
}

/// The page as it should be, and how many commands it has.
fn run_page(text: &str) -> (String, usize) {
    let sandbox = Sandbox::new();
    for entry in WalkDir::new(repository().join("examples")) {
        let example = entry.unwrap().into_path();
        if example.is_file() {
            let name = example.strip_prefix(repository()).unwrap().to_str().unwrap();
            sandbox.write(name, std::fs::read(&example).unwrap());
        }
    }
    let (mut page, mut in_block, mut commands) = (String::new(), false, 0);
    let mut lines = text.split_inclusive('\n').peekable();
    while let Some(line) = lines.next() {
        page += line;
        if line.starts_with("```") {
            in_block = line == "```console\n";
        } else if let Some(command) = line.strip_prefix("$ ").filter(|_| in_block) {
            let output =
                || lines.next_if(|line| !line.starts_with("$ ") && !line.starts_with("```"));
            page += &corrected(
                &std::iter::from_fn(output).collect::<String>(),
                &shell(&sandbox, command),
            );
            commands += 1;
        }
    }
    (page, commands)
}

#[test]
fn the_manual_shows_what_the_commands_print() {
    let mut commands = 0;
    for path in [files(".", "md"), files("docs", "md"), files("examples", "md")].concat() {
        let text = std::fs::read_to_string(&path).unwrap();
        let (right, count) = run_page(&text);
        commands += count;
        if std::env::var_os("KBCTL_BLESS").is_some() {
            std::fs::write(&path, right).unwrap();
        } else if let Some((shown, printed)) = text.lines().zip(right.lines()).find(|(a, b)| a != b)
        {
            panic!("{} shows\n  {shown}\nwhere kbctl prints\n  {printed}", path.display());
        }
    }
    assert!(commands > 30, "only {commands} commands were found");
}

/// The lines of a page that are not in a fenced block.
fn prose(text: &str) -> impl Iterator<Item = &str> {
    let mut in_block = false;
    text.lines().filter(move |line| {
        in_block ^= line.starts_with("```");
        !in_block
    })
}

/// What a link to `heading` has after its `#`, by GitHub's rule.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.chars().filter(|&c| c.is_alphanumeric() || "-_".contains(c)).collect()
}

/// The targets of the links in `text`, but for those to other sites.
fn local_links(text: &str) -> impl Iterator<Item = &str> {
    let rests = prose(text).flat_map(|line| line.split("](").skip(1));
    rests.filter_map(|rest| Some(rest.split_once(')')?.0)).filter(|link| !link.contains("://"))
}

fn resolves(page: &Path, link: &str) -> bool {
    let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.into() } else { page.with_file_name(file) };
    let has_heading =
        |text: String| prose(&text).any(|line| line.starts_with('#') && anchor(line) == wanted);
    target.exists() && (wanted.is_empty() || std::fs::read_to_string(target).is_ok_and(has_heading))
}

#[test]
fn every_link_in_the_manual_leads_to_a_file_and_a_heading() {
    let below = ["docs", "examples", "migrations"]
        .into_iter()
        .flat_map(|folder| WalkDir::new(repository().join(folder)))
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| path.extension().is_some_and(|own| own == "md"));
    let (mut links, mut broken) = (0, Vec::new());
    for page in below.chain(files(".", "md")) {
        for link in local_links(&std::fs::read_to_string(&page).unwrap()) {
            links += 1;
            if !resolves(&page, link) {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "broken links: {broken:#?}");
    assert!(links > 100, "only {links} links were found");
}
