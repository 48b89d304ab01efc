//! The one place where bytes become text: gzip, encodings, line ends and the limits on size.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;

use super::error::{Fault, FileError, FileErrorKind, FileWarning};

/// The most text in a file, after decompression. An entry takes two bytes or more, so this also
/// keeps every count within the 32-bit indices of the sparse form.
pub(super) const MAX_BYTES: u64 = 4 << 30;
/// The longest line. Some writers put an objective of millions of terms on one line.
const MAX_LINE_BYTES: usize = 256 << 20;
/// Models shrink 5 to 50 times under gzip, and filler about 1000 times.
const MAX_EXPANSION: u64 = 250;
/// Output below this size is harmless, however far it has expanded.
const HARMLESS_BYTES: u64 = 32 << 20;
const CHUNK_BYTES: u64 = 1 << 20;

pub(super) const NO_BREAK_SPACE: &str = "\u{a0}";
const GZIP_SIGNATURE: &[u8] = b"\x1f\x8b";
const FOREIGN_SIGNATURES: [(&[u8], &str); 6] = [
    (b"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or export MPS or LP"),
    (b"BZh9", "compressed with bzip2; unpack it, or use gzip"),
    (b"\xfd7zXZ", "compressed with xz; unpack it, or use gzip"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it, or use gzip"),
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
        let peeked = input.by_ref().take(GZIP_SIGNATURE.len() as u64).read_to_end(&mut head);
        peeked.map_err(|error| FileError::io(&name, "read", &error))?;
        let input = head.as_slice().chain(input);
        if head == GZIP_SIGNATURE {
            loader.decompress(input)?;
        } else {
            loader.copy(input, size)?;
        }
        let (text, legacy_line) = loader.decode()?;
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

    fn decompress(&mut self, input: impl Read) -> Result<(), FileError> {
        let mut decoder = MultiGzDecoder::new(input.take(u64::MAX));
        while self.read_chunk(&mut decoder, "decompress (the file is damaged or cut short)")? {
            let consumed = u64::MAX - decoder.get_ref().limit();
            if self.bytes.len() as u64 > HARMLESS_BYTES.max(consumed * MAX_EXPANSION) {
                return Err(self.too_large(format!(
                    "the file expands to over {MAX_EXPANSION} times its size, which is the limit; \
                     if it is a real model, decompress it first"
                )));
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

    fn decode(self) -> Result<(String, Option<usize>), FileError> {
        let mut bytes = self.bytes;
        if let Some(encoding) = utf16(&bytes) {
            let (text, damaged) = encoding.decode_with_bom_removal(&bytes);
            if damaged {
                let message = "the file starts as UTF-16, but is damaged or cut short";
                return Err(FileError::new(FileErrorKind::Invalid, self.name, message));
            }
            bytes = text.into_owned().into_bytes();
        }
        trim_marks(&mut bytes);
        mend_line_ends(&mut bytes);
        let (text, legacy_line) = match String::from_utf8(bytes) {
            Ok(text) => (text, None),
            Err(error) => {
                let line = line_feeds(&error.as_bytes()[..error.utf8_error().valid_up_to()]);
                (decode_legacy(error.as_bytes()), Some(line))
            }
        };
        Ok((mend_blanks(text), legacy_line))
    }
}

/// Every format starts with an ASCII character, so UTF-16 shows even without its mark.
fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0xff, 0xfe, ..] | [1..0x80, 0, 1..=0xff, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..0x80, 0, 1..=0xff, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// Lines that are valid UTF-8 stay so: a name must read alike in a file that two editors wrote.
fn decode_legacy(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        match str::from_utf8(line) {
            Ok(line) => text.push_str(line),
            Err(_) => text.push_str(&WINDOWS_1252.decode_without_bom_handling(line).0),
        }
    }
    text
}

/// Drops byte-order marks, and the Ctrl-Z with which DOS ends a file.
fn trim_marks(bytes: &mut Vec<u8>) {
    let mark = "\u{feff}".as_bytes();
    let marks = bytes.chunks(mark.len()).take_while(|&chunk| chunk == mark).count();
    bytes.drain(..marks * mark.len());
    bytes.pop_if(|last| *last == 0x1a);
}

fn mend_line_ends(bytes: &mut [u8]) {
    let mut next = 0;
    while let Some(found) = memchr::memchr(b'\r', &bytes[next..]) {
        next += found + 1;
        if bytes.get(next) != Some(&b'\n') {
            bytes[next - 1] = b'\n';
        }
    }
}

/// Text that is pasted from a web page is padded with no-break spaces, which would make a name
/// differ from itself unseen. One that has a letter on both sides may be part of a name, and stays.
fn mend_blanks(text: String) -> String {
    if memchr::memmem::find(text.as_bytes(), NO_BREAK_SPACE.as_bytes()).is_none() {
        return text;
    }
    let is_letter = |letter: char| !letter.is_ascii_whitespace();
    let mut parts = text.split(NO_BREAK_SPACE);
    let mut before = parts.next().unwrap_or_default();
    let mut mended = before.to_owned();
    for after in parts {
        let inside = before.ends_with(is_letter) && after.starts_with(is_letter);
        mended.extend([if inside { NO_BREAK_SPACE } else { " " }, after]);
        before = after;
    }
    mended
}

fn line_feeds(bytes: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', bytes).count()
}
