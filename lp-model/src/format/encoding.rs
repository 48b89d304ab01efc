//! Turns bytes into text: encodings, byte-order marks, line ends and no-break spaces.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub(super) const NO_BREAK_SPACE: &str = "\u{a0}";

/// The text, and the first line that is not UTF-8, counted from 0. `None` for damaged UTF-16.
pub(super) fn decode(mut bytes: Vec<u8>) -> Option<(String, Option<usize>)> {
    if let Some(encoding) = utf16(&bytes) {
        let (text, damaged) = encoding.decode_with_bom_removal(&bytes);
        if damaged {
            return None;
        }
        bytes = text.into_owned().into_bytes();
    }
    trim_marks(&mut bytes);
    normalize_line_ends(&mut bytes);
    let (text, legacy_line) = match String::from_utf8(bytes) {
        Ok(text) => (text, None),
        Err(error) => {
            let line = line_feeds(&error.as_bytes()[..error.utf8_error().valid_up_to()]);
            (decode_legacy(error.as_bytes()), Some(line))
        }
    };
    Some((normalize_blanks(text), legacy_line))
}

/// Every format starts with an ASCII character, so UTF-16 shows even without its mark.
pub(super) fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0xff, 0xfe, ..] | [1..0x80, 0, 1..=0xff, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..0x80, 0, 1..=0xff, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// Words that are valid UTF-8 stay so, since gurobipy writes both encodings on one line.
fn decode_legacy(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for word in bytes.split_inclusive(u8::is_ascii_whitespace) {
        match str::from_utf8(word) {
            Ok(word) => text.push_str(word),
            Err(_) => text.push_str(&WINDOWS_1252.decode_without_bom_handling(word).0),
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

fn normalize_line_ends(bytes: &mut [u8]) {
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
fn normalize_blanks(text: String) -> String {
    if memchr::memmem::find(text.as_bytes(), NO_BREAK_SPACE.as_bytes()).is_none() {
        return text;
    }
    let is_letter = |letter: char| !letter.is_ascii_whitespace();
    let mut normalized = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        // Our own comments hold no such name, and are recognised by their exact words.
        let is_note = line.trim_start().starts_with(['*', '\\']) && line.contains("lpmodel:");
        let mut parts = line.split(NO_BREAK_SPACE);
        let mut before = parts.next().unwrap_or_default();
        normalized.push_str(before);
        for after in parts {
            let inside = !is_note && before.ends_with(is_letter) && after.starts_with(is_letter);
            normalized.extend([if inside { NO_BREAK_SPACE } else { " " }, after]);
            before = after;
        }
    }
    normalized
}

pub(super) fn line_feeds(bytes: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', bytes).count()
}
