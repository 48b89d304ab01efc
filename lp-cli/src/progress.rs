//! One line on a terminal's standard error that follows a long solve.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use console::{Term, truncate_str};
use lp_model::{Options, Progress};

use crate::interrupt;

/// A solve that ends sooner than this shows nothing.
const FIRST_DRAW: Duration = Duration::from_millis(400);
const REFRESH: Duration = Duration::from_millis(100);

type Latest = Mutex<Option<Progress>>;

/// Runs `solve`, with live progress if that is `wanted` and standard error is a terminal.
pub fn watch<T>(options: Options, wanted: bool, solve: impl FnOnce(&Options) -> T) -> T {
    let terminal = Term::buffered_stderr();
    if !wanted || !terminal.is_term() || std::env::var_os("TERM").is_some_and(|it| it == "dumb") {
        return solve(&options);
    }
    let latest = Arc::new(Latest::default());
    let shared = latest.clone();
    let options = options.on_progress(move |progress| {
        *shared.lock().unwrap_or_else(PoisonError::into_inner) = Some(*progress);
    });
    thread::scope(|scope| {
        let (_solving, ended) = mpsc::channel();
        // The solve goes on even if its display cannot start or draw.
        let _ = thread::Builder::new().spawn_scoped(scope, || draw(&terminal, &latest, ended));
        solve(&options)
    })
}

fn draw(terminal: &Term, latest: &Latest, ended: Receiver<()>) -> std::io::Result<()> {
    let started = Instant::now();
    let mut wait = FIRST_DRAW;
    while ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
        let progress = *latest.lock().unwrap_or_else(PoisonError::into_inner);
        let width = usize::from(terminal.size().1).saturating_sub(1);
        terminal.clear_line()?;
        terminal.write_str(&truncate_str(&line(progress, started.elapsed()), width, ""))?;
        terminal.flush()?;
        wait = REFRESH;
    }
    if wait == REFRESH {
        terminal.clear_line()?;
    }
    terminal.flush()
}

fn line(progress: Option<Progress>, elapsed: Duration) -> String {
    let seconds = format!("{:.1} s", elapsed.as_secs_f64());
    if interrupt::was_pressed() {
        return format!("{seconds}  stopping; Ctrl-C again quits at once");
    }
    let Some(progress @ Progress { iterations, objective, bound, .. }) = progress else {
        return format!("{seconds}  preparing");
    };
    let gap = progress.gap().map_or("-".into(), |gap| format!("{:.3}%", 100.0 * gap));
    let [objective, bound] =
        [objective, bound].map(|value| value.map_or("-".into(), |value| format!("{value:.6e}")));
    let work = progress.nodes.map_or(format!("iteration {iterations}"), |it| format!("node {it}"));
    format!("{seconds}  objective {objective}  bound {bound}  gap {gap}  {work}")
}
