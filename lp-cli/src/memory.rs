//! Turns a lack of memory, on which Rust aborts, into a message and exit code 1.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::OnceLock;

use crate::ending::Exit;
use crate::terminal;

#[global_allocator]
static ALLOCATOR: ExitOnFailure = ExitOnFailure;

static MODEL: OnceLock<String> = OnceLock::new();

/// Sets the file that the message will show.
pub fn working_on(file: &str) {
    MODEL.get_or_init(|| file.to_owned());
}

struct ExitOnFailure;

#[inline]
fn or_exit(memory: *mut u8) -> *mut u8 {
    if memory.is_null() {
        let file = MODEL.get().map_or("lpmodel", String::as_str);
        let cause = "out of memory: the model is too large for what this process may use";
        terminal::quit(Exit::Failure, format_args!("error: {file}: {cause}"));
    }
    memory
}

// SAFETY: every call goes to the system's allocator unchanged, and `or_exit` never unwinds.
unsafe impl GlobalAlloc for ExitOnFailure {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        or_exit(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        or_exit(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        or_exit(unsafe { System.realloc(memory, layout, size) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { System.dealloc(memory, layout) }
    }
}
