//! Turns a lack of memory, on which Rust aborts, into a message and exit code 1.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::OnceLock;

use crate::ending::Exit;
use crate::terminal;

#[global_allocator]
static ALLOCATOR: Plainspoken = Plainspoken;

static MODEL: OnceLock<String> = OnceLock::new();

/// Names the file that the message will blame.
pub fn working_on(file: &str) {
    MODEL.get_or_init(|| file.to_owned());
}

struct Plainspoken;

#[inline]
fn granted(memory: *mut u8) -> *mut u8 {
    if memory.is_null() {
        let file = MODEL.get().map_or("lpmodel", String::as_str);
        let cause = "out of memory: the model is too large for what this process may use";
        terminal::quit(Exit::Failure, format_args!("error: {file}: {cause}"));
    }
    memory
}

// SAFETY: every call goes to the system's allocator unchanged, and `granted` never unwinds.
unsafe impl GlobalAlloc for Plainspoken {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { System.realloc(memory, layout, size) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { System.dealloc(memory, layout) }
    }
}
