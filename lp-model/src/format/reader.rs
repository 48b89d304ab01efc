//! Reads a model, in whichever format it is.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::draft::Draft;
use super::error::{Fault, FileError, FileErrorKind, FileWarning, quoted};
use super::names::Escapes;
use super::smps::{self, Companion};
use super::source::{MAX_BYTES, Source};
use super::{Format, constant, lp, mps};
use crate::Model;

/// Reads MPS, LP and SMPS files with their warnings, under options that [`Model::read`] lacks.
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
    core: Option<PathBuf>,
    time: Option<PathBuf>,
}

impl Default for Reader {
    fn default() -> Self {
        Self { refuse_integers: false, max_bytes: MAX_BYTES, core: None, time: None }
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

    /// Lowers the limit on a file's size, compressed or not, from 4 GiB. It also limits the model that
    /// the scenarios of an SMPS problem make.
    #[must_use]
    pub fn max_bytes(mut self, limit: u64) -> Self {
        self.max_bytes = limit.min(MAX_BYTES);
        self
    }

    /// Names the core file of an SMPS problem, in place of `NAME.cor` beside `NAME.sto`.
    #[must_use]
    pub fn core_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.core = Some(path.into());
        self
    }

    /// Names the time file of an SMPS problem, in place of `NAME.tim` beside `NAME.sto`.
    #[must_use]
    pub fn time_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.time = Some(path.into());
        self
    }

    /// Reads the file at `path`. Of an SMPS problem, that is the stoch file.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<(Model, Vec<FileWarning>), FileError> {
        self.parse(&self.source_at(path.as_ref())?, Some(path.as_ref()))
    }

    /// Reads `input` to its end. Messages call it `name`.
    pub fn read(
        &self,
        name: &str,
        input: impl Read,
    ) -> Result<(Model, Vec<FileWarning>), FileError> {
        self.parse(&self.source(name, input)?, None)
    }

    /// Reads a two-stage SMPS problem of up to a million scenarios. Messages call its three files
    /// `name` with `.cor`, `.tim` and `.sto`.
    ///
    /// The model has a copy of the second stage for each scenario, whose number or name follows in
    /// brackets, and whose costs are weighted by its probability.
    ///
    /// ```
    /// # use lp_model::format::Reader;
    /// let core = "NAME\nROWS\n N cost\n G need\nCOLUMNS\n early cost 2 need 1\n late cost 3 need 1\nENDATA";
    /// let time = "TIME\nPERIODS\n early cost now\n late need then\nENDATA";
    /// let stoch = "STOCH\nINDEP DISCRETE\n RHS need 10 then 0.5\n RHS need 20 then 0.5\nENDATA";
    /// let (model, _) = Reader::new().read_smps("buy", core.as_bytes(), time.as_bytes(), stoch.as_bytes())?;
    /// assert_eq!(model.algebra(model.constraints().last().unwrap()), "need[2]: early + late[2] >= 20");
    /// assert_eq!(model.solve()?.objective(), 35.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read_smps(
        &self,
        name: &str,
        core: impl Read,
        time: impl Read,
        stoch: impl Read,
    ) -> Result<(Model, Vec<FileWarning>), FileError> {
        let core = self.source(&format!("{name}.cor"), core)?;
        let time = self.source(&format!("{name}.tim"), time)?;
        self.parse_smps(&core, &time, &self.source(&format!("{name}.sto"), stoch)?)
    }

    pub(super) fn source_at(&self, path: &Path) -> Result<Source, FileError> {
        Source::open(path, self.max_bytes)
    }

    pub(super) fn source(&self, name: &str, input: impl Read) -> Result<Source, FileError> {
        Source::load(input, name.to_owned(), 0, self.max_bytes)
    }

    fn parse(
        &self,
        source: &Source,
        path: Option<&Path>,
    ) -> Result<(Model, Vec<FileWarning>), FileError> {
        if smps::is_stoch(&source.text) || self.core.is_some() || self.time.is_some() {
            let open = |named: &Option<PathBuf>, companion: Companion| match named {
                Some(path) => self.source_at(path),
                None => self.source_at(&companion.beside(path, &source.name)?),
            };
            let (core, time) =
                (open(&self.core, Companion::Core)?, open(&self.time, Companion::Time)?);
            return self.parse_smps(&core, &time, source);
        }
        let (draft, warnings) = self.draft(source)?;
        Ok((draft.into_model(), warnings))
    }

    fn parse_smps(
        &self,
        core: &Source,
        time: &Source,
        stoch: &Source,
    ) -> Result<(Model, Vec<FileWarning>), FileError> {
        let (draft, mut warnings) = self.draft(core)?;
        let (model, others) = smps::read(&draft, time, stoch, self.max_bytes)?;
        warnings.extend(others);
        Ok((model, warnings))
    }

    fn draft<'a>(&self, source: &'a Source) -> Result<(Draft<'a>, Vec<FileWarning>), FileError> {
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
        Ok((draft, warnings))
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
    if word.eq_ignore_ascii_case("TIME") {
        return Err(Fault::new(
            word,
            "this is the time file of an SMPS problem: read its stoch file",
        ));
    }
    Format::of_path(name).ok_or_else(|| {
        let expected = "expected MPS (NAME or ROWS) or CPLEX LP (Minimize or Maximize)";
        Fault::new(word, format!("{expected}, found {}", quoted(word)))
    })
}
