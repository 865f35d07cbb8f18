//! Standard error: warnings, errors, and on a terminal a line of progress.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use ::console::{Term, measure_text_width};
use indicatif::{ProgressBar, ProgressStyle};
use kbctl_core::{Diagnostic, Progress};

use crate::show::plain;

/// Work that ends sooner than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);
/// The columns before the text of the progress line.
const SPINNER_WIDTH: usize = 2;

#[derive(Clone)]
pub struct Console(Arc<Shared>);

struct Shared {
    verbose: bool,
    started: Instant,
    activity: Mutex<Activity>,
}

#[derive(Default)]
struct Activity {
    /// What is being done, if anything.
    task: Option<String>,
    phase: String,
    spinner: Option<ProgressBar>,
}

impl Console {
    pub fn new(verbose: bool) -> Self {
        let shared = Shared { verbose, started: Instant::now(), activity: Mutex::default() };
        let console = Console(Arc::new(shared));
        if io::stderr().is_terminal() {
            let ticker = console.clone();
            // Without the thread there is just no progress line.
            let _ = std::thread::Builder::new().spawn(move || ticker.keep_ticking());
        }
        console
    }

    pub fn error(&self, text: impl Display) {
        self.line(format_args!("error: {text}"));
    }

    pub fn warn(&self, text: impl Display) {
        self.line(format_args!("warning: {text}"));
    }

    pub fn note(&self, text: impl Display) {
        self.line(format_args!("note: {text}"));
    }

    pub fn hint(&self, text: impl Display) {
        self.line(format_args!("hint: {text}"));
    }

    /// One line, even if a name in it has a line end.
    pub fn line(&self, text: impl Display) {
        self.lines(plain(&text.to_string()));
    }

    /// A warning about a place in the input.
    pub fn warn_at(&self, diagnostic: &Diagnostic) {
        self.lines(format_args!("warning: {diagnostic}"));
    }

    /// Several lines. The names in them must be without line ends.
    pub fn lines(&self, text: impl Display) {
        let lines: String = text.to_string().lines().map(|line| plain(line) + "\n").collect();
        // There is nowhere to report that standard error is closed.
        self.aside(|| drop(io::stderr().write_all(lines.as_bytes())));
    }

    /// Names the work that the progress line shows from now on.
    pub fn working(&self, task: impl Display) {
        let mut activity = self.activity();
        activity.task = Some(plain(&task.to_string()));
        activity.phase.clear();
    }

    /// Takes the progress line away.
    pub fn clear(&self) {
        let ended = std::mem::take(&mut *self.activity());
        ended.spinner.inspect(|spinner| spinner.finish_and_clear());
    }

    pub fn observe(&self, progress: &Progress<'_>) {
        match progress {
            Progress::Phase(text) if self.0.verbose => {
                self.line(format_args!(
                    "[{:7.3} s] {text}",
                    self.0.started.elapsed().as_secs_f64()
                ));
            }
            Progress::Phase(text) => self.activity().phase = format!(": {}", plain(text)),
            Progress::Step(text) => self.lines(text),
            _ => {}
        }
    }

    /// Runs `write` with the progress line out of the way.
    fn aside(&self, write: impl FnOnce()) {
        match &self.activity().spinner {
            Some(spinner) => spinner.suspend(write),
            None => write(),
        }
    }

    fn keep_ticking(&self) {
        std::thread::sleep(PATIENCE);
        loop {
            self.activity().draw(self.0.started.elapsed());
            std::thread::sleep(TICK);
        }
    }

    fn activity(&self) -> MutexGuard<'_, Activity> {
        self.0.activity.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Activity {
    fn draw(&mut self, elapsed: Duration) {
        let Some(task) = &self.task else { return };
        let spinner = self.spinner.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{spinner} {wide_msg}");
            ProgressBar::new_spinner().with_style(style.expect("the template is valid"))
        });
        let room = usize::from(Term::stderr().size().1).saturating_sub(SPINNER_WIDTH);
        spinner
            .set_message(fitted(&format!("{} s  {task}{}", elapsed.as_secs(), self.phase), room));
        spinner.tick();
    }
}

/// As many whole words of `text` as fit in `room` columns. Part of one could read as another.
fn fitted(text: &str, room: usize) -> String {
    if measure_text_width(text) <= room {
        return text.into();
    }
    let starts = text.match_indices(' ').map(|(end, _)| text[..end].trim_end());
    let start = starts.take_while(|start| measure_text_width(start) + " ...".len() <= room).last();
    start.map(|start| format!("{start} ...")).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::fitted;

    #[test]
    fn the_progress_line_is_cut_between_words() {
        let line = "3 s  规则: after 7291040 steps";
        assert_eq!(fitted(line, 30), line);
        assert_eq!(fitted(line, 29), "3 s  规则: after 7291040 ...");
        assert_eq!(fitted(line, 26), "3 s  规则: after ...");
        assert_eq!(fitted(line, 2), "");
    }
}
