//! Writes a file whole or not at all.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;

use super::error::FileError;
use super::unfinished::Unfinished;

const BUFFER_BYTES: usize = 1 << 16;
/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

/// Replaces `path` by what `fill` writes, gzipped if the name ends in `.gz`.
///
/// The text goes to a new file beside the old one, and takes its name once it is on the disk.
pub(crate) fn replace_file(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), FileError> {
    let gzip = is_gzip(path);
    let written = replace(path, |file| {
        if !gzip {
            return buffered(file, fill);
        }
        let mut encoder = GzEncoder::new(file, Compression::default());
        buffered(&mut encoder, fill)?;
        encoder.finish().map(drop)
    });
    written.map_err(|error| FileError::io(&path.display().to_string(), "write", &error))
}

pub(super) fn is_gzip(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

pub(super) fn buffered(
    out: impl Write,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
    fill(&mut out)?;
    out.flush()
}

fn replace(path: &Path, fill: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if let Some(old) = &old {
        #[cfg(unix)]
        if let Some(stream) = open_stream(path, old) {
            // What was printed comes first. If that fails, so does a write to the same place.
            let _ = io::stdout().flush();
            return fill(&stream?);
        }
        // Opening asks the system for permission, which a rename would not.
        let file = File::options().write(true).open(path)?;
        // A pipe or a device is written to, never replaced.
        if !old.is_file() {
            return fill(&file);
        }
    }
    let path = link_chain(path).last().unwrap_or_default();
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let new = Unfinished::create_in(folder.unwrap_or(Path::new(".")))?;
    if let Some(permissions) = old.as_ref().map(Metadata::permissions) {
        new.file.set_permissions(permissions)?;
    }
    fill(&new.file)?;
    new.finish_as(&path)
}

/// `path`, and each path that its symbolic links lead to. The last need not exist yet.
fn link_chain(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS)
}

/// The open stream that `path` names, as `/dev/stdout` and `/dev/fd/3` do, or that writes to it.
///
/// Replacing or reopening the file behind a stream would lose what the stream has written.
#[cfg(unix)]
fn open_stream(path: &Path, target: &Metadata) -> Option<io::Result<File>> {
    use std::os::fd::{AsFd, BorrowedFd, RawFd};
    use std::os::unix::fs::MetadataExt;

    let duplicate = |stream: BorrowedFd<'_>| stream.try_clone_to_owned().map(File::from);
    let descriptors =
        fs::canonicalize("/dev/fd").or_else(|_| fs::canonicalize("/proc/self/fd")).ok();
    let number = link_chain(path).find_map(|link| {
        let number: RawFd = link.file_name()?.to_str()?.parse().ok()?;
        (Some(link.parent()?.canonicalize().ok()?) == descriptors).then_some(number)
    });
    if let Some(number) = number {
        // SAFETY: the descriptor is open, since `target` was read through its name.
        return Some(duplicate(unsafe { BorrowedFd::borrow_raw(number) }));
    }
    let is_target =
        |it: Metadata| it.is_file() && (it.dev(), it.ino()) == (target.dev(), target.ino());
    let streams = [duplicate(io::stdout().as_fd()), duplicate(io::stderr().as_fd())];
    streams.into_iter().flatten().find(|stream| stream.metadata().is_ok_and(is_target)).map(Ok)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::FileErrorKind;

    #[test]
    fn a_full_disk_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("model.mps");
        fs::write(&path, "old").unwrap();
        let error = replace_file(&path, |out| {
            out.write_all(&[b'x'; 3 * BUFFER_BYTES])?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert_eq!(error.unwrap_err().kind(), FileErrorKind::Io(io::ErrorKind::StorageFull));
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn links_and_permissions_survive() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (file, link) = (folder.path().join("file"), folder.path().join("link"));
        fs::write(&file, "old").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        symlink("file", &link).unwrap();
        replace_file(&link, |out| out.write_all(b"new")).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(&file).unwrap(), "new");
        assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
    }
}
