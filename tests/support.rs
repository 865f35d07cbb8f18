//! Running `kbctl` and looking at what it did.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// The root of the repository.
pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// A temporary folder to run `kbctl` in. Its store is `.kb` there.
pub struct Sandbox(TempDir);

impl Sandbox {
    /// An empty folder.
    pub fn new() -> Self {
        Sandbox(TempDir::new().unwrap())
    }

    /// A folder with a store that holds the axioms of `text`.
    pub fn holding(text: &str) -> Self {
        let sandbox = Sandbox::new();
        sandbox.write("input.kb", text);
        sandbox.run(&["add", "--init", "-f", "input.kb"]).ok();
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }

    /// `kbctl` with these arguments, not yet started.
    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_kbctl"));
        command.args(args).current_dir(self.0.path()).env_remove("KBCTL_STORE").env_remove("TPTP");
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, args: &[&str]) -> Run {
        self.command(args).output().unwrap().into()
    }

    /// A shell, not yet started, that runs `script`. In that, `kbctl` and `$0` are the binary.
    #[cfg(unix)]
    pub fn script(&self, script: &str) -> Command {
        let (mut command, script) =
            (Command::new("sh"), format!("kbctl() {{ \"$0\" \"$@\"; }}; {script}"));
        command.args(["-ec", &script, env!("CARGO_BIN_EXE_kbctl")]).stdin(Stdio::null());
        command.current_dir(self.0.path()).env_remove("KBCTL_STORE");
        command
    }

    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Run {
        self.script(script).output().unwrap().into()
    }

    /// Runs it with `input` on standard input.
    pub fn pipe(&self, input: &str, args: &[&str]) -> Run {
        let mut child = self.command(args).stdin(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        child.wait_with_output().unwrap().into()
    }

    /// The exit code when the reader of standard output is gone from the start.
    pub fn unread(&self, line: &str) -> Option<i32> {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let args: Vec<&str> = line.split(' ').collect();
        self.command(&args).stdout(writer).output().unwrap().status.code()
    }

    /// Runs it with the arguments of `line`, which are split at spaces.
    pub fn line(&self, line: &str) -> Run {
        self.run(&line.split(' ').collect::<Vec<_>>())
    }

    /// The last object that it prints under `--json`, whatever the exit code.
    pub fn json(&self, args: &[&str]) -> Value {
        self.run(&[args, &["--json"]].concat()).json()
    }

    /// `yes`, `no` or `unknown`.
    pub fn answer(&self, query: &str) -> String {
        self.json(&["query", query])["answer"].as_str().unwrap().into()
    }
}

/// Asserts the answers of a store that holds the axioms of `text`.
#[track_caller]
pub fn answers(text: &str, yes: &[&str], no: &[&str]) {
    let sandbox = Sandbox::holding(text);
    yes.iter().for_each(|query| assert_eq!(sandbox.answer(query), "yes", "{query}"));
    no.iter().for_each(|query| assert_eq!(sandbox.answer(query), "no", "{query}"));
}

/// A finished run.
#[derive(Debug)]
pub struct Run {
    /// `None` if a signal ended it.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Run {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{self:#?}");
        self
    }

    #[track_caller]
    pub fn ok(self) -> Self {
        self.exits(0)
    }

    /// Asserts that standard output holds `text`.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "standard output lacks {text:?}: {self:#?}");
        self
    }

    /// Asserts that standard error holds `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "standard error lacks {text:?}: {self:#?}");
        self
    }

    pub fn lines(&self) -> Vec<&str> {
        self.stdout.lines().collect()
    }

    /// Every line of standard output, as JSON.
    #[track_caller]
    pub fn objects(&self) -> Vec<Value> {
        let parse = |line| serde_json::from_str(line).unwrap_or_else(|e| panic!("{e}: {self:#?}"));
        self.stdout.lines().map(parse).collect()
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        self.objects().pop().unwrap_or_else(|| panic!("no output: {self:#?}"))
    }
}
