//! Draws a bar on the terminal while a call waits for Spark's tasks.

use std::io::IsTerminal;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::variable;
use crate::bridge::{Jvm, Term, Watcher};
use crate::scala_api;

const PATIENCE: Duration = Duration::from_secs(1);
const INTERVAL: Duration = Duration::from_millis(250);
const THREAD: &str = "firesteel-progress";

#[derive(Default)]
struct Progress(Mutex<State>);

#[derive(Default)]
struct State {
    waiting: usize,
    /// When a call last began or ended. The app may print at such a time, so the bar is cleared.
    quiet_since: Option<Instant>,
    bar: Option<ProgressBar>,
}

pub(super) fn show_on_terminal(jvm: &Jvm) {
    if !std::io::stderr().is_terminal() || variable("FIRESTEEL_PROGRESS").as_deref() == Some("0") {
        return;
    }
    let (progress, jvm) = (Arc::new(Progress::default()), jvm.clone());
    jvm.watch(progress.clone());
    let tasks = Term::call_static(scala_api::APPS, "current", ());
    let tasks = tasks.call("jobs", ()).call("progress", ());
    // Without the thread there is just no bar.
    let _ = std::thread::Builder::new().name(THREAD.into()).spawn(move || {
        loop {
            std::thread::sleep(INTERVAL);
            if progress.state().is_slow()
                && let Ok([done, all]) = jvm.eval::<Vec<i32>>(&tasks).as_deref()
            {
                progress.state().draw(*done as u64, *all as u64);
            }
        }
    });
}

impl Progress {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Watcher for Progress {
    fn waiting(&self, begins: bool) {
        if std::thread::current().name() != Some(THREAD) {
            let mut state = self.state();
            state.waiting =
                if begins { state.waiting + 1 } else { state.waiting.saturating_sub(1) };
            state.quiet_since = Some(Instant::now());
            state.clear();
        }
    }
}

impl State {
    fn is_slow(&self) -> bool {
        self.waiting > 0 && self.quiet_since.is_some_and(|since| since.elapsed() > PATIENCE)
    }

    fn draw(&mut self, done: u64, all: u64) {
        if all == 0 || !self.is_slow() {
            return self.clear();
        }
        let bar = self.bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("[{bar:40}] {pos}/{len} tasks, {elapsed}");
            let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
            ProgressBar::new(all).with_style(style.progress_chars("=> "))
        });
        bar.set_length(all);
        bar.set_position(done);
    }

    fn clear(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }
}
