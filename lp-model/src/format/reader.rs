//! Reads a model, in whichever format it is.

use std::io::Read;
use std::path::Path;

use super::error::{Fault, FileError, FileErrorKind, FileWarning, quoted};
use super::names::Escapes;
use super::source::{MAX_BYTES, Source};
use super::{Format, constant, lp, mps};
use crate::Model;

/// Reads MPS and LP files with their warnings, under options that [`Model::read`] lacks.
///
/// ```
/// use lp_model::format::Reader;
///
/// let text = "Minimize\n x\nSubject To\n floor: x >= -5\nBounds\n x <= -1\nEnd";
/// let (model, warnings) = Reader::new().read("plan.lp", text.as_bytes())?;
/// assert_eq!(model.constraint_count(), 1);
/// assert!(warnings[0].to_string().starts_with("plan.lp:6: `x` has a negative upper bound"));
/// # Ok::<(), lp_model::format::FileError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reader {
    refuse_integers: bool,
    max_bytes: u64,
}

impl Default for Reader {
    fn default() -> Self {
        Self { refuse_integers: false, max_bytes: MAX_BYTES }
    }
}

impl Reader {
    /// A reader that keeps integer marks, and takes files of up to 4 GiB.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes the first integer variable an error, of kind [`FileErrorKind::Integer`].
    #[must_use]
    pub fn refuse_integers(mut self, refuse: bool) -> Self {
        self.refuse_integers = refuse;
        self
    }

    /// Lowers the limit on a file's size, compressed or not, from 4 GiB.
    #[must_use]
    pub fn max_bytes(mut self, limit: u64) -> Self {
        self.max_bytes = limit.min(MAX_BYTES);
        self
    }

    /// Reads the file at `path`.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<(Model, Vec<FileWarning>), FileError> {
        self.parse(&self.source_at(path.as_ref())?)
    }

    /// Reads `input` to its end. Messages call it `name`.
    pub fn read(
        &self,
        name: &str,
        input: impl Read,
    ) -> Result<(Model, Vec<FileWarning>), FileError> {
        self.parse(&self.source(name, input)?)
    }

    pub(super) fn source_at(&self, path: &Path) -> Result<Source, FileError> {
        Source::open(path, self.max_bytes)
    }

    pub(super) fn source(&self, name: &str, input: impl Read) -> Result<Source, FileError> {
        Source::load(input, name.to_owned(), 0, self.max_bytes)
    }

    fn parse(&self, source: &Source) -> Result<(Model, Vec<FileWarning>), FileError> {
        let text = &source.text;
        let draft = recognize(text, &source.name).and_then(|format| match format {
            Format::Lp => lp::read(text),
            Format::Mps | Format::FixedMps => mps::read(text),
        });
        let mut draft = draft.map_err(|fault| source.error(fault))?;
        if let Some(at) = draft.first_integer.filter(|_| self.refuse_integers) {
            let message = format!(
                "{} is an integer variable ({} in all), and only linear programs are solved",
                quoted(at),
                draft.integer.iter().filter(|&&integer| integer).count()
            );
            return Err(source.error(Fault { kind: FileErrorKind::Integer, at, message }));
        }
        constant::restore(&mut draft, text);
        if let Some(escapes) = Escapes::announced(text) {
            draft.decode_names(&escapes);
        }
        let cuts = "user cuts are left out: they only speed up another solver's integer search";
        draft.warnings.extend(draft.first_cut.map(|at| Fault::new(at, cuts)));
        let warnings = source.warnings(std::mem::take(&mut draft.warnings));
        Ok((draft.into_model(), warnings))
    }
}

/// The first word decides. The file's name only chooses which parser reports the error.
fn recognize<'a>(text: &'a str, name: &str) -> Result<Format, Fault<'a>> {
    let mut words = text.lines().filter_map(|line| line.split_whitespace().next());
    let Some(word) = words.find(|word| !word.starts_with(['*', '\\'])) else {
        return Err(Fault::at_end(text, "expected a model, but the file holds none"));
    };
    let first = word.split([':', '\\']).next().unwrap_or_default();
    let is_problem = ["problem", "prob"].iter().any(|it| it.eq_ignore_ascii_case(first));
    if text.trim_start().starts_with('\\') || is_problem || lp::is_reserved(first) {
        return Ok(Format::Lp);
    }
    if mps::is_section(word) {
        return Ok(Format::Mps);
    }
    Format::of_path(name).ok_or_else(|| {
        let expected = "expected MPS (NAME or ROWS) or CPLEX LP (Minimize or Maximize)";
        Fault::new(word, format!("{expected}, found {}", quoted(word)))
    })
}
