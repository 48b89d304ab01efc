//! However an editor or a system saves a file, it reads like the clean one.

use std::fs;

use lp_model::Model;
use lp_model::format::{FileErrorKind, Format, Reader};

use crate::support::{clean, gzip, read, refusal, warned, written};

// Keywords are in capitals and names are not, so that lower case changes only the keywords.
const MPS: &str = "\
NAME café
OBJSENSE
 MAX
ROWS
 N gain
 L café
 L thé
 G total
COLUMNS
 crème gain 2.5 café 1
 crème total 1
 sucré gain 1 thé 2
 sucré total 1
RHS
 set café 4 thé 6
 set total 1
BOUNDS
 UP set crème 3
ENDATA
";
const LP: &str = "\
MAXIMIZE
 gain: 2.5 crème + sucré
SUBJECT TO
 café: crème <= 4
 thé: 2 sucré <= 6
 total: crème + sucré >= 1
BOUNDS
 crème <= 3
END
";
const DEC: &str = "NBLOCKS 2\nBLOCK 1\nthé\nBLOCK 2\ncafé\nMASTERCONSS\ntotal\n";
const BASIS: &str = "NAME\n XU sucré thé\n UL crème\nENDATA\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn windows_1252(text: &str) -> Vec<u8> {
    text.chars().map(|letter| u8::try_from(letter).unwrap()).collect()
}

/// Every way keeps the number of each line.
fn ways_to_save(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (marked, crlf) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    let (head, tail) = text.as_bytes().split_at(text.len() / 2);
    vec![
        ("byte-order mark", marked.clone().into()),
        ("UTF-16 LE", utf16(&format!("\u{feff}{crlf}"), u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 LE, unmarked", utf16(text, u16::to_le_bytes)),
        ("UTF-16 BE, unmarked", utf16(text, u16::to_be_bytes)),
        ("Windows-1252", windows_1252(&crlf)),
        ("CR LF", crlf.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("Ctrl-Z", format!("{crlf}\x1a").into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("trailing blanks", text.replace('\n', " \t \n").into()),
        ("padded with no-break spaces", text.replace('\n', "\u{a0}\n\u{a0}\u{a0}").into()),
        ("no last line end", text.trim_end().into()),
        ("lower case", text.to_lowercase().into()),
        ("gzip", gzip(text.as_bytes())),
        ("gzip in two members", [gzip(head), gzip(tail)].concat()),
        ("gzipped UTF-16", gzip(&utf16(&marked, u16::to_le_bytes))),
    ]
}

fn with_blank_lines(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let mut ways = ways_to_save(text);
    ways.push(("blank lines", format!("\n \n{}", text.replace('\n', "\n\n")).into()));
    ways
}

#[test]
fn a_model_reads_alike() {
    let expected = clean(LP).to_string();
    assert!(expected.contains("gain: 2.5 crème + sucré"));
    for (way, bytes) in [MPS, LP].into_iter().flat_map(with_blank_lines) {
        let (model, warnings) = read(bytes);
        assert_eq!(model.to_string(), expected, "{way}");
        assert_eq!(warnings.len(), usize::from(way == "Windows-1252"), "{way}");
    }
}

#[test]
fn our_comments_still_apply_with_no_break_spaces_in_them() {
    let model = clean("min\n c: x[1] + 7\nst\n r: 1 <= x[1] <= 2\n idle: x[1] >= -inf\nend");
    for format in [Format::Lp, Format::Mps] {
        let text = written(&model, format);
        let pasted = text.lines().map(|line| match line.contains("lpmodel:") {
            true => line.replace(' ', "\u{a0}") + "\n",
            false => format!("{line}\n"),
        });
        assert_eq!(clean(pasted.collect::<String>()).to_string(), model.to_string());
    }
}

#[test]
fn a_decomposition_reads_alike() {
    for (way, bytes) in with_blank_lines(DEC) {
        let mut model = clean(LP);
        Reader::new().read_blocks(way, bytes.as_slice(), &mut model).unwrap();
        let blocks = model.structure().blocks.unwrap();
        let of_rows: Vec<_> = model.constraints().map(|row| blocks.block_of(row)).collect();
        assert_eq!(of_rows, [Some(1), Some(0), None], "{way}");
    }
}

#[test]
fn a_basis_reads_alike() {
    use lp_model::BasisStatus::{AtUpper, Basic};
    let model = clean(LP);
    for (way, bytes) in with_blank_lines(BASIS) {
        let (basis, _) = Reader::new().read_basis(way, bytes.as_slice(), &model).unwrap();
        assert!(model.variables().map(|var| basis.status(var)).eq([AtUpper, Basic]), "{way}");
        let rows = model.constraints().map(|row| basis.status(row));
        assert!(rows.eq([Basic, AtUpper, Basic]), "{way}");
    }
}

#[test]
fn an_error_keeps_its_line() {
    for (text, line) in [(MPS, 10), (LP, 2)] {
        for (way, bytes) in ways_to_save(&text.replace("2.5", "2,5")) {
            assert_eq!(refusal(bytes).line(), Some(line), "{way}");
        }
    }
}

#[test]
fn a_guess_at_the_encoding_is_a_warning() {
    warned(windows_1252(LP), 2, "Windows-1252");
}

#[test]
fn the_name_of_a_file_does_not_matter() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["plan", "my plan.MPS", "plan.lp", "plan.mps.txt", "plan.mps.gz", "plän (1).Lp"] {
        for bytes in [MPS.into(), LP.into(), gzip(MPS.as_bytes())] {
            let path = folder.path().join(name);
            fs::write(&path, bytes).unwrap();
            assert_eq!(Model::read(&path).unwrap().to_string(), clean(LP).to_string(), "{name}");
        }
    }
}

#[test]
fn what_is_no_model_is_named_for_what_it_is() {
    let marked = utf16(&format!("\u{feff}{LP}"), u16::to_le_bytes);
    for (bytes, cause) in [
        (&b""[..], "holds none"),
        (b"* only a comment\n", "holds none"),
        (b"name,cost\noats,3\n", "expected MPS (NAME or ROWS) or CPLEX LP"),
        (b"PK\x03\x04\x14\0", "zip archive"),
        (b"\xff\xfe\0\0N\0\0\0", "UTF-32"),
        (b"\x7fELF\x02\x01\x01\0", "not text"),
        (&marked[..marked.len() - 1], "UTF-16"),
    ] {
        let error = refusal(bytes);
        assert!(error.message().contains(cause), "{error}");
        assert_eq!(error.kind(), FileErrorKind::Invalid);
    }
}
