//! Input past a limit is refused, and reading stops there.

use std::io::{self, Read};

use lp_model::format::Reader;

use crate::support::{Endless, clean, gzip, too_large};

const SMALL: &str = "Minimize\n x\nSubject To\n floor: x >= 1\nEnd\n";

#[test]
fn the_limit_on_size_is_exact() {
    let reader = |limit: usize| Reader::new().max_bytes(limit as u64);
    for bytes in [SMALL.into(), gzip(SMALL.as_bytes())] {
        assert!(reader(SMALL.len()).read("model", bytes.as_slice()).is_ok());
        too_large(reader(SMALL.len() - 1).read("model", bytes.as_slice()), "limit of 41 bytes");
    }
}

#[test]
fn endless_lines_stop_at_the_limit_on_size() {
    let lines = Endless(b"* more\n".iter().cycle());
    too_large(Reader::new().max_bytes(4 << 20).read("model", lines), "more than the limit");
}

#[test]
fn an_endless_line_stops_at_the_limit_on_its_length() {
    let input = b"Minimize\n".chain(io::repeat(b'x'));
    assert_eq!(too_large(Reader::new().read("model", input), "line is longer").line(), Some(2));
}

#[test]
fn endless_zeros_are_not_text() {
    let error = Reader::new().read("model", io::repeat(0)).unwrap_err();
    assert!(error.message().contains("not text"), "{error}");
}

// Elsewhere a long file may take as much room on the disk.
#[cfg(unix)]
#[test]
fn a_huge_file_is_refused_unread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len((4 << 30) + 1).unwrap();
    too_large(Reader::new().open(file.path()), "limit of 4294967296 bytes");
}

#[test]
fn a_line_of_megabytes_is_within_the_limits() {
    let terms: String = (0..200_000).map(|index| format!(" + 2 x{index}")).collect();
    assert_eq!(clean(format!("Minimize\n{terms}\nEnd")).variable_count(), 200_000);
}
