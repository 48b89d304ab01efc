use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use lp_model::format::{FileError, FileErrorKind, Format, Reader};
use lp_model::{Basis, BasisStatus, Model};

pub const FORMATS: [Format; 3] = [Format::Mps, Format::FixedMps, Format::Lp];

/// The model in `bytes`, with the line and the message of each warning.
#[track_caller]
pub fn read(bytes: impl AsRef<[u8]>) -> (Model, Vec<(usize, String)>) {
    let (model, warnings) = Reader::new().read("model", bytes.as_ref()).unwrap();
    (model, warnings.iter().map(|it| (it.line().unwrap(), it.message().to_owned())).collect())
}

/// The model in `bytes`, which must raise no warning.
#[track_caller]
pub fn clean(bytes: impl AsRef<[u8]>) -> Model {
    let (model, warnings) = read(bytes);
    assert_eq!(warnings, []);
    model
}

/// The model in `bytes`, which must raise one warning, on `line`, that mentions `cause`.
#[track_caller]
pub fn warned(bytes: impl AsRef<[u8]>, line: usize, cause: &str) -> Model {
    let (model, warnings) = read(bytes);
    let as_expected = matches!(&warnings[..], [(at, text)] if *at == line && text.contains(cause));
    assert!(as_expected, "expected `{cause}` on line {line}, found {warnings:?}");
    model
}

#[track_caller]
pub fn refusal(bytes: impl AsRef<[u8]>) -> FileError {
    Reader::new().read("model", bytes.as_ref()).unwrap_err()
}

#[track_caller]
pub fn assert_fault(error: &FileError, kind: FileErrorKind, line: usize, cause: &str) {
    let as_expected =
        (error.kind(), error.line()) == (kind, Some(line)) && error.message().contains(cause);
    assert!(as_expected, "expected {kind:?} `{cause}` on line {line}, found {error}");
}

/// The constraint or the variable called `name`, as algebra.
#[track_caller]
pub fn algebra(model: &Model, name: &str) -> String {
    match model.constraint(name) {
        Some(row) => model.algebra(row),
        None => model.algebra(model.variable(name).expect("the model has that name")),
    }
}

#[track_caller]
pub fn written(model: &Model, format: Format) -> String {
    let mut bytes = Vec::new();
    model.write_to(&mut bytes, format).unwrap();
    String::from_utf8(bytes).unwrap()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn row_blocks(model: &Model) -> Vec<Option<usize>> {
    let blocks = model.structure().blocks.unwrap();
    model.constraints().map(|row| blocks.block_of(row)).collect()
}

pub fn statuses(basis: &Basis) -> Vec<BasisStatus> {
    let variables = basis.model().variables().map(|var| basis.status(var));
    variables.chain(basis.model().constraints().map(|row| basis.status(row))).collect()
}

/// The same bytes over and over, without end.
pub struct Endless<'a>(pub std::iter::Cycle<std::slice::Iter<'a, u8>>);

impl Read for Endless<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        buffer.iter_mut().zip(&mut self.0).for_each(|(place, byte)| *place = *byte);
        Ok(buffer.len())
    }
}

#[track_caller]
pub fn too_large(read: Result<(Model, impl std::fmt::Debug), FileError>, cause: &str) -> FileError {
    let error = read.unwrap_err();
    assert_eq!(error.kind(), FileErrorKind::TooLarge, "{error}");
    assert!(error.message().contains(cause), "{error}");
    error
}
