//! Signals. Ctrl-C ends the process at once, unless there is an answer to save or a file to finish.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use crate::ending::Exit;
use crate::terminal;

static PRESSED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static DEFERRED: AtomicBool = AtomicBool::new(false);

/// Handles Ctrl-C, and removes unfinished files before SIGTERM or SIGHUP ends the process.
///
/// If no handler can be set, signals keep their default effect.
#[cfg(unix)]
pub fn listen() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
    use signal_hook::iterator::Signals;

    // SAFETY: ignoring a signal runs no code. A write past `ulimit -f` then fails like any other.
    unsafe { libc::signal(SIGXFSZ, libc::SIG_IGN) };
    let (sender, receiver) = std::sync::mpsc::channel::<Signals>();
    let listener = std::thread::Builder::new().spawn(move || {
        let Ok(mut signals) = receiver.recv() else { return };
        for signal in signals.forever() {
            if signal == SIGINT {
                on_ctrl_c();
            } else {
                lp_model::format::remove_unfinished_files();
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        }
    });
    let wanted = [SIGINT, SIGTERM, SIGHUP].into_iter().filter(|&signal| !is_ignored(signal));
    if let Ok(signals) = listener.and_then(|_| Signals::new(wanted)) {
        let _ = sender.send(signals);
    }
}

/// A script's background job inherits an ignored SIGINT, and `nohup` an ignored SIGHUP.
#[cfg(unix)]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

/// Handles Ctrl-C. If no handler can be set, it keeps its default effect.
#[cfg(not(unix))]
pub fn listen() {
    let _ = ctrlc::set_handler(on_ctrl_c);
}

fn on_ctrl_c() {
    if PRESSED.swap(true, Ordering::SeqCst) || !DEFERRED.load(Ordering::SeqCst) {
        terminal::quit(Exit::Stopped, format_args!("\ninterrupted"));
    }
}

/// From now on a first Ctrl-C only sets the returned flag. A second one ends the process.
pub fn defer() -> Arc<AtomicBool> {
    DEFERRED.store(true, Ordering::SeqCst);
    PRESSED.clone()
}

pub fn was_pressed() -> bool {
    PRESSED.load(Ordering::SeqCst)
}
