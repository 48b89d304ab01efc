//! Writes a model, and says where other solvers will misread the file.

use std::io::{self, Write};
use std::path::Path;

use super::error::{FileError, FileErrorKind, FileWarning};
use super::export::Export;
use super::{Format, dec, lp, mps, output};
use crate::{Blocks, Model, Sense};

type Fill<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

/// Writes files with their warnings, under options that [`Model::write`] lacks.
///
/// ```
/// use lp_model::format::{Format, Writer};
///
/// let model: lp_model::Model = "Maximize\n 3 x\nSubject To\n wood: x <= 4\nEnd".parse()?;
/// let warnings = Writer::new().write(&model, Vec::new(), Format::Mps)?;
/// assert!(warnings[0].message().contains("CLP ignores"));
/// let warnings = Writer::new().minimize(true).write(&model, Vec::new(), Format::Mps)?;
/// assert!(warnings.is_empty());
/// # Ok::<(), lp_model::format::FileError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Writer {
    minimize: bool,
}

impl Writer {
    /// A writer that states the model as it is.
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes a maximisation as the minimisation of its negated objective, which every reader of
    /// MPS takes. The file's optimum then has the opposite sign.
    #[must_use]
    pub fn minimize(mut self, minimize: bool) -> Self {
        self.minimize = minimize;
        self
    }

    /// Like [`Model::write_as`].
    pub fn save(
        &self,
        model: &Model,
        path: impl AsRef<Path>,
        format: Format,
    ) -> Result<Vec<FileWarning>, FileError> {
        let path = path.as_ref();
        let name = path.display().to_string();
        self.export(model, format, &name, |fill| output::replace_file(path, fill))
    }

    /// Like [`Model::write_to`].
    pub fn write(
        &self,
        model: &Model,
        out: impl Write,
        format: Format,
    ) -> Result<Vec<FileWarning>, FileError> {
        const NAME: &str = "<output>";
        self.export(model, format, NAME, |fill| {
            output::buffered(out, fill).map_err(|error| FileError::io(NAME, "write", &error))
        })
    }

    /// Like [`Blocks::write`].
    pub fn save_blocks(
        &self,
        blocks: &Blocks,
        path: impl AsRef<Path>,
    ) -> Result<Vec<FileWarning>, FileError> {
        let (path, writer) = (path.as_ref(), dec::Writer::new(blocks));
        output::replace_file(path, |out| writer.write(out))?;
        let warning = |message| FileWarning::about_file(&path.display().to_string(), message);
        Ok(writer.warning().map(warning).into_iter().collect())
    }

    /// Refuses what the format cannot hold, before `store` writes anything.
    fn export(
        &self,
        model: &Model,
        format: Format,
        file: &str,
        store: impl FnOnce(Fill<'_>) -> Result<(), FileError>,
    ) -> Result<Vec<FileWarning>, FileError> {
        let refused = |message| FileError::new(FileErrorKind::Unsupported, file, message);
        let sense = if self.minimize { Sense::Minimize } else { model.sense() };
        let model = model.linearized();
        let export = Export::new(&model, sense).map_err(refused)?;
        if format == Format::Lp {
            let writer = lp::Writer::new(&export);
            return store(&|out| writer.write(out)).map(|()| Vec::new());
        }
        let writer = mps::Writer::new(&export, format == Format::FixedMps).map_err(refused)?;
        store(&|out| writer.write(out))?;
        let message = "MPS states a maximisation by OBJSENSE, which CLP ignores and GLPK refuses; \
                       for them, write LP format or minimise the negated objective";
        let warning = || FileWarning::about_file(file, message.into());
        Ok((sense == Sense::Maximize).then(warning).into_iter().collect())
    }
}
