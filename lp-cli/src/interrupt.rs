//! Ctrl-C. It ends the process at once, unless there is an answer to save or a file to finish.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use crate::ending::Exit;
use crate::terminal;

static PRESSED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static DEFERRED: AtomicBool = AtomicBool::new(false);

pub fn listen() {
    // If no handler can be set, Ctrl-C still ends the process in the system's own way.
    let _ = ctrlc::set_handler(|| {
        if PRESSED.swap(true, Ordering::SeqCst) || !DEFERRED.load(Ordering::SeqCst) {
            terminal::quit(Exit::Stopped, format_args!("\ninterrupted"));
        }
    });
}

/// From now on a first Ctrl-C only sets the returned flag. A second one ends the process.
pub fn defer() -> Arc<AtomicBool> {
    DEFERRED.store(true, Ordering::SeqCst);
    PRESSED.clone()
}

pub fn was_pressed() -> bool {
    PRESSED.load(Ordering::SeqCst)
}
