//! Model files (MPS, CPLEX LP and two-stage SMPS), basis files and decomposition files.
//!
//! [`Model::read`] and [`Model::write`] cover most needs; a [`Reader`] and a [`Writer`] also
//! return warnings.
//!
//! Formats, compression, encodings and line ends are recognised from the content. A model that is written
//! and read back has the same names and the same numbers, to the last bit.
//!
//! ```
//! use lp_model::Model;
//! use lp_model::format::Format;
//!
//! let model: Model = "Maximize\n 3 x + 2 y\nSubject To\n wood: x + y <= 4\nEnd".parse()?;
//! let mut mps = Vec::new();
//! model.write_to(&mut mps, Format::Mps)?;
//! assert!(mps.starts_with(b"NAME\nOBJSENSE\n    MAX\nROWS"));
//! # Ok::<(), lp_model::format::FileError>(())
//! ```

mod compression;
mod constant;
mod dec;
mod draft;
mod encoding;
mod error;
mod export;
mod lp;
mod mps;
mod names;
mod number;
pub(crate) mod output;
mod reader;
mod sidecar;
mod smps;
mod source;
mod unfinished;
mod writer;

use std::io::Write;
use std::path::Path;
use std::str::FromStr;

pub use error::{FileError, FileErrorKind, FileWarning};
pub use reader::Reader;
pub use unfinished::remove_unfinished_files;
pub use writer::Writer;

use crate::Model;

/// What messages call a file that has no path.
const UNNAMED: &str = "<text>";

/// A format in which to write a model. Reading needs none: the content tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Free MPS.
    Mps,
    /// MPS in the fixed layout, for old programs. Names past 8 characters get aliases, and a number
    /// that needs more than 12 is an error.
    FixedMps,
    /// CPLEX LP.
    Lp,
}

impl Format {
    /// The format that a file's name asks for: `.mps` or `.lp`, in any case, with or without `.gz`.
    ///
    /// ```
    /// # use lp_model::format::Format;
    /// assert_eq!(Format::of_path("plan.LP.gz"), Some(Format::Lp));
    /// assert_eq!(Format::of_path("plan.txt"), None);
    /// ```
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        let path = path.as_ref();
        let path = if output::is_gzip(path) { Path::new(path.file_stem()?) } else { path };
        draft::keyword(path.extension()?.to_str()?, &[("mps", Self::Mps), ("lp", Self::Lp)])
    }
}

impl Model {
    /// Reads an MPS or LP file, or the stoch file of an SMPS problem, plain or compressed. [`Reader`]
    /// also returns its warnings.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, FileError> {
        Reader::new().open(path).map(|(model, _)| model)
    }

    /// Writes the model in the format that [the file's name asks for](Format::of_path).
    ///
    /// A file that exists is replaced only once the new one is whole.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        let format = Format::of_path(&path).ok_or_else(|| {
            let message = "the name tells no format; end it in .mps or .lp, with or without .gz";
            let name = path.as_ref().display().to_string();
            FileError::new(FileErrorKind::Unsupported, &name, message)
        })?;
        self.write_as(path, format)
    }

    /// Like [`write`](Self::write), in `format` whatever the name. A name in `.gz` is gzipped.
    pub fn write_as(&self, path: impl AsRef<Path>, format: Format) -> Result<(), FileError> {
        Writer::new().save(self, path, format).map(drop)
    }

    /// Writes the model to `out`, which needs no buffer of its own.
    pub fn write_to(&self, out: impl Write, format: Format) -> Result<(), FileError> {
        Writer::new().write(self, out, format).map(drop)
    }
}

/// Parses the text of an MPS or LP file.
impl FromStr for Model {
    type Err = FileError;

    fn from_str(text: &str) -> Result<Self, FileError> {
        Reader::new().read(UNNAMED, text.as_bytes()).map(|(model, _)| model)
    }
}
