//! Loads a file as text, decompressed and within the limits on size.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use super::compression::{Compression, SIGNATURE_BYTES};
use super::encoding::{self, line_feeds, utf16};
use super::error::{Fault, FileError, FileErrorKind, FileWarning};

/// The most text in a file, after decompression. An entry takes two bytes or more, so this also
/// keeps every count within the 32-bit indices of the sparse form.
pub(super) const MAX_BYTES: u64 = 4 << 30;
/// The longest line. Some writers put an objective of millions of terms on one line.
const MAX_LINE_BYTES: usize = 256 << 20;
/// Compression shrinks a model 5 to 100 times, and repeated filler 1000 times or more.
const MAX_EXPANSION: u64 = 250;
/// Output below this size is harmless, however far it has expanded.
const HARMLESS_BYTES: u64 = 32 << 20;
const CHUNK_BYTES: u64 = 1 << 20;

const FOREIGN_SIGNATURES: [(&[u8], &str); 3] = [
    (b"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or export MPS or LP"),
    (b"\xff\xfe\0\0", "in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32; save it as UTF-8"),
];

/// A file's text, in which every line ends with LF or CR LF.
pub(super) struct Source {
    pub name: String,
    pub text: String,
    /// The line that showed that the file is not UTF-8, counted from 0.
    legacy_line: Option<usize>,
}

impl Source {
    pub fn open(path: &Path, max_bytes: u64) -> Result<Self, FileError> {
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| FileError::io(&name, "open", &error))?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        Self::load(file, name, size, max_bytes)
    }

    /// `size` is the number of bytes to come, or 0 if that is unknown.
    pub fn load(
        mut input: impl Read,
        name: String,
        size: u64,
        max_bytes: u64,
    ) -> Result<Self, FileError> {
        let mut loader = Loader { name: &name, max_bytes, bytes: Vec::new(), line_start: 0 };
        loader.check_size(size)?;
        let mut head = Vec::new();
        let peeked = input.by_ref().take(SIGNATURE_BYTES).read_to_end(&mut head);
        peeked.map_err(|error| FileError::io(&name, "read", &error))?;
        let input = head.as_slice().chain(input);
        match Compression::of(&head) {
            Some(compression) => loader.decompress(compression, input)?,
            None => loader.copy(input, size)?,
        }
        let (text, legacy_line) = encoding::decode(loader.bytes).ok_or_else(|| {
            let message = "the file starts as UTF-16, but is damaged or cut short";
            FileError::new(FileErrorKind::Invalid, &name, message)
        })?;
        Ok(Self { name, text, legacy_line })
    }

    pub fn error(&self, fault: Fault<'_>) -> FileError {
        FileError::located(&self.name, &self.text, fault)
    }

    /// The warnings of a parser, after the one about the encoding if that was a guess.
    pub fn warnings<'a>(&'a self, faults: Vec<Fault<'a>>) -> Vec<FileWarning> {
        let message = "the file is not UTF-8, so it is read as Windows-1252; \
                       if names look wrong, save it as UTF-8";
        let line = self.legacy_line.and_then(|line| self.text.lines().nth(line));
        let faults = line.map(|line| Fault::new(line.trim(), message)).into_iter().chain(faults);
        faults.map(|fault| FileWarning::located(&self.name, &self.text, fault)).collect()
    }
}

struct Loader<'a> {
    name: &'a str,
    max_bytes: u64,
    bytes: Vec<u8>,
    line_start: usize,
}

impl Loader<'_> {
    fn copy(&mut self, mut input: impl Read, size: u64) -> Result<(), FileError> {
        // The first chunk comes before the room for all, so that a wrong file is named as such.
        if self.read_chunk(&mut input, "read")? {
            self.reserve(size)?;
            while self.read_chunk(&mut input, "read")? {}
        }
        Ok(())
    }

    fn decompress(&mut self, compression: Compression, input: impl Read) -> Result<(), FileError> {
        if let Some(message) = compression.refusal() {
            return Err(FileError::new(FileErrorKind::Invalid, self.name, message));
        }
        // A tiny file grows when it is compressed, so a tiny limit applies to its text alone.
        let (consumed, limit) = (Cell::new(0), self.max_bytes.max(HARMLESS_BYTES));
        let input = BufReader::new(Counted { input, count: &consumed, limit });
        let read = self.read_streams(compression, input, &consumed);
        if consumed.get() > limit { self.check_size(consumed.get()) } else { read }
    }

    /// A file may hold several compressed streams, one after the other.
    fn read_streams(
        &mut self,
        compression: Compression,
        mut input: impl BufRead,
        consumed: &Cell<u64>,
    ) -> Result<(), FileError> {
        const ACTION: &str = "decompress (the file is damaged or cut short)";
        let name = self.name;
        let damaged = |error| FileError::io(name, ACTION, &error);
        while skip_padding(&mut input).map_err(damaged)? {
            let (mut decoder, mut more) = (compression.decoder(&mut input).map_err(damaged)?, true);
            while more {
                more = self.read_chunk(&mut decoder, ACTION)?;
                if self.bytes.len() as u64 > HARMLESS_BYTES.max(consumed.get() * MAX_EXPANSION) {
                    return Err(self.too_large(format!(
                        "the file expands to over {MAX_EXPANSION} times its size, which is the \
                         limit; if it is a real model, decompress it first"
                    )));
                }
            }
        }
        Ok(())
    }

    /// Whether more may follow.
    fn read_chunk(&mut self, input: &mut impl Read, action: &str) -> Result<bool, FileError> {
        let start = self.bytes.len();
        if start > 0 {
            self.reserve(CHUNK_BYTES)?;
        }
        let read = input.take(CHUNK_BYTES).read_to_end(&mut self.bytes);
        let count = read.map_err(|error: io::Error| FileError::io(self.name, action, &error))?;
        if start == 0 {
            self.check_is_text()?;
        }
        self.check_size(self.bytes.len() as u64)?;
        if let Some(end) = memchr::memrchr2(b'\n', b'\r', &self.bytes[start..]) {
            self.line_start = start + end + 1;
        } else if self.bytes.len() - self.line_start > MAX_LINE_BYTES {
            let message = format!("the line is longer than the limit of {MAX_LINE_BYTES} bytes");
            return Err(self.too_large(message).on_line(1 + line_feeds(&self.bytes)));
        }
        Ok(count as u64 == CHUNK_BYTES)
    }

    fn reserve(&mut self, more: u64) -> Result<(), FileError> {
        let reserved = self.bytes.try_reserve(usize::try_from(more).unwrap_or(usize::MAX));
        reserved.map_err(|_| self.too_large("there is not enough memory to hold the file".into()))
    }

    fn check_size(&self, size: u64) -> Result<(), FileError> {
        if size <= self.max_bytes {
            return Ok(());
        }
        Err(self
            .too_large(format!("the file holds more than the limit of {} bytes", self.max_bytes)))
    }

    fn check_is_text(&self) -> Result<(), FileError> {
        let foreign = FOREIGN_SIGNATURES.iter().find(|(start, _)| self.bytes.starts_with(start));
        let what = match foreign {
            Some((_, what)) => what,
            None if self.bytes.get(257..263).is_some_and(|mark| mark.starts_with(b"ustar"))
                && self.bytes.contains(&0) =>
            {
                "a tar archive; unpack it"
            }
            None if self.bytes.contains(&0) && utf16(&self.bytes).is_none() => {
                "not text: it holds NUL bytes"
            }
            None => return Ok(()),
        };
        Err(FileError::new(FileErrorKind::Invalid, self.name, format!("the file is {what}")))
    }

    fn too_large(&self, message: String) -> FileError {
        FileError::new(FileErrorKind::TooLarge, self.name, message)
    }
}

/// Counts the bytes that are read through it, and fails once they pass `limit`.
struct Counted<'a, R> {
    input: R,
    count: &'a Cell<u64>,
    limit: u64,
}

impl<R: Read> Read for Counted<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        self.count.set(self.count.get() + count as u64);
        if self.count.get() > self.limit {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        Ok(count)
    }
}

/// Skips the zeros with which tapes and archives pad a file. Returns whether anything follows.
fn skip_padding(input: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let buffer = input.fill_buf()?;
        let (length, data) = (buffer.len(), buffer.iter().position(|&byte| byte != 0));
        input.consume(data.unwrap_or(length));
        if data.is_some() || length == 0 {
            return Ok(data.is_some());
        }
    }
}
