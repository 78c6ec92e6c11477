//! Draws a bar on the terminal while a call waits for Spark's tasks.

use std::io::IsTerminal;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::bridge::{Jvm, Term, Watcher};
use crate::scala_api;
use crate::settings::PROGRESS;

/// A call that returns sooner than this shows no bar.
const DELAY: Duration = Duration::from_secs(1);
const POLL_INTERVAL: Duration = Duration::from_millis(250);
const THREAD_NAME: &str = "firesteel-progress";

#[derive(Default)]
struct Progress(Mutex<State>);

#[derive(Default)]
struct State {
    /// How many of the app's calls are waiting for the JVM.
    waiting: usize,
    /// When a call last began or ended. The app may print at such a time, so the bar is cleared.
    last_activity: Option<Instant>,
    bar: Option<ProgressBar>,
}

pub(super) fn show_on_terminal(jvm: &Jvm) {
    if !std::io::stderr().is_terminal() || matches!(PROGRESS.is_on(), Ok(false)) {
        return;
    }
    let (progress, jvm) = (Arc::new(Progress::default()), jvm.clone());
    jvm.watch(progress.clone());
    let tasks = Term::call_static(scala_api::APPS, "current", ());
    let tasks = tasks.call("jobs", ()).call("progress", ());
    // If the thread can't start, the app runs without a bar.
    let _ = std::thread::Builder::new().name(THREAD_NAME.into()).spawn(move || {
        loop {
            std::thread::sleep(POLL_INTERVAL);
            if progress.state().is_slow()
                && let Ok([done, total]) = jvm.eval::<Vec<i32>>(&tasks).as_deref()
            {
                progress.state().draw(*done as u64, *total as u64);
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
        // The calls that poll for progress don't count.
        if std::thread::current().name() != Some(THREAD_NAME) {
            let mut state = self.state();
            state.waiting =
                if begins { state.waiting + 1 } else { state.waiting.saturating_sub(1) };
            state.last_activity = Some(Instant::now());
            state.clear();
        }
    }
}

impl State {
    fn is_slow(&self) -> bool {
        self.waiting > 0 && self.last_activity.is_some_and(|since| since.elapsed() > DELAY)
    }

    fn draw(&mut self, done: u64, total: u64) {
        if total == 0 || !self.is_slow() {
            return self.clear();
        }
        let bar = self.bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("[{bar:40}] {pos}/{len} tasks, {elapsed}");
            let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
            ProgressBar::new(total).with_style(style.progress_chars("=> "))
        });
        bar.set_length(total);
        bar.set_position(done);
    }

    fn clear(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }
}
