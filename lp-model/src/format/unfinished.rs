//! The temporary files that are being written, so that a process can remove them before it exits.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn paths() -> MutexGuard<'static, Vec<PathBuf>> {
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A temporary file. It is removed when dropped, unless it has been given its final name.
pub(super) struct Unfinished {
    pub file: File,
    path: PathBuf,
}

impl Unfinished {
    pub fn create_in(folder: &Path) -> io::Result<Self> {
        let mut paths = paths();
        // The caller's umask applies, as it would not to one of tempfile's own files.
        let create = |path: &Path| File::create_new(path);
        let (file, path) =
            tempfile::Builder::new().prefix(".lpmodel-").make_in(folder, create)?.keep()?;
        paths.push(path.clone());
        Ok(Self { file, path })
    }

    pub fn finish_as(self, path: &Path) -> io::Result<()> {
        self.file.sync_all()?;
        let mut paths = paths();
        fs::rename(&self.path, path)?;
        paths.retain(|it| *it != self.path);
        Ok(())
    }
}

impl Drop for Unfinished {
    fn drop(&mut self) {
        let mut paths = paths();
        if let Some(at) = paths.iter().position(|it| *it == self.path) {
            // The failure that led here is the one to report.
            let _ = fs::remove_file(paths.swap_remove(at));
        }
    }
}

/// Removes the temporary files, and blocks every later write. The process must exit next.
///
/// It serves the `lpmodel` command, and is not part of the API.
#[doc(hidden)]
pub fn remove_unfinished_files() {
    // The lock may never come: memory can run out in this very thread while it holds it.
    for _ in 0..1000 {
        if let Ok(paths) = PATHS.try_lock() {
            paths.iter().for_each(|path| drop(fs::remove_file(path)));
            return std::mem::forget(paths);
        }
        std::thread::sleep(Duration::from_millis(1));
    }
}
