//! Writes a file whole or not at all.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;

use super::error::FileError;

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
        // Opening asks the system for permission, which a rename would not.
        let file = File::options().write(true).open(path)?;
        // A pipe or a device is written to, never replaced.
        if !old.is_file() {
            return fill(&file);
        }
    }
    let path = behind_links(path);
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let mut name = tempfile::Builder::new();
    let create = |path: &Path| File::create_new(path);
    let new = name.prefix(".lpmodel-").make_in(folder.unwrap_or(Path::new(".")), create)?;
    if let Some(permissions) = old.as_ref().map(Metadata::permissions) {
        new.as_file().set_permissions(permissions)?;
    }
    fill(new.as_file())?;
    new.as_file().sync_all()?;
    new.persist(path).map(drop).map_err(|failure| failure.error)
}

/// The file that `path` leads to, which need not exist yet.
fn behind_links(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let chain = std::iter::successors(Some(path.to_owned()), follow);
    chain.take(MAX_LINKS).last().unwrap_or_default()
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
