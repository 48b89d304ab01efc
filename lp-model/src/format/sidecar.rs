//! The files that go with a model: its basis, and its blocks.

use std::io::Read;
use std::path::Path;

use super::error::{Fault, FileError, FileWarning};
use super::output::replace_file;
use super::source::Source;
use super::{Reader, Writer, dec, mps};
use crate::{Basis, Blocks, Model, ModelError};
use lp_solver::numerics::sort::Sort;

impl Basis {
    /// Reads an MPS basis file that names variables and constraints of `model`.
    ///
    /// ```
    /// use lp_model::{Basis, BasisStatus, Model, Options};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("plan.bas");
    /// # std::fs::write(&path, "NAME\n XU x wood\nENDATA")?;
    /// let model: Model = "Maximize\n 3 x + 2 y\nSubject To\n wood: x + y <= 4\nEnd".parse()?;
    /// let basis = Basis::read(&path, &model)?;
    /// assert_eq!(basis.status(model.variable("x").unwrap()), BasisStatus::Basic);
    /// let options = Options::default().warm_start(&basis);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read(path: impl AsRef<Path>, model: &Model) -> Result<Self, FileError> {
        basis(&Reader::new().source_at(path.as_ref())?, model)
    }

    /// Writes an MPS basis file. A file that exists is replaced only once the new one is whole.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        let (basis, model) = (self.lower(&self.model().lower()), self.model().linearized());
        replace_file(path.as_ref(), |out| mps::basis::write(out, &basis, &model.lower()))
    }
}

impl Model {
    /// States the blocks from a GCG `.dec` file, as [`set_blocks`](Self::set_blocks) does.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("plan.dec");
    /// let text = "Minimize\n x + y\nst\n oslo: x <= 3\n rome: y <= 3\n need: x + y >= 4\nEnd";
    /// let mut model: lp_model::Model = text.parse()?;
    /// std::fs::write(&path, "NBLOCKS 2\nBLOCK 1\noslo\nBLOCK 2\nrome")?;
    /// model.read_blocks(&path)?;
    /// assert_eq!(model.structure().blocks.unwrap().count(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read_blocks(&mut self, path: impl AsRef<Path>) -> Result<(), FileError> {
        state_blocks(&Reader::new().source_at(path.as_ref())?, self)
    }
}

impl Blocks {
    /// Writes a GCG `.dec` file. A file that exists is replaced only once the new one is whole.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        Writer::new().save_blocks(self, path).map(drop)
    }
}

impl Reader {
    /// Like [`Basis::read`], from `input`, which messages call `name`.
    pub fn read_basis(
        &self,
        name: &str,
        input: impl Read,
        model: &Model,
    ) -> Result<(Basis, Vec<FileWarning>), FileError> {
        let source = self.source(name, input)?;
        Ok((basis(&source, model)?, source.warnings(Vec::new())))
    }

    /// Like [`Model::read_blocks`], from `input`, which messages call `name`.
    pub fn read_blocks(
        &self,
        name: &str,
        input: impl Read,
        model: &mut Model,
    ) -> Result<Vec<FileWarning>, FileError> {
        let source = self.source(name, input)?;
        state_blocks(&source, model).map(|()| source.warnings(Vec::new()))
    }
}

fn basis(source: &Source, model: &Model) -> Result<Basis, FileError> {
    let basis = mps::basis::read(&source.text, &model.linearized().lower());
    Ok(Basis::new(&model.lower(), basis.map_err(|fault| source.error(fault))?))
}

fn state_blocks(source: &Source, model: &mut Model) -> Result<(), FileError> {
    let blocks = dec::read(&source.text, &model.lower_linear_part());
    let blocks = blocks.map_err(|fault| source.error(fault))?;
    let rows = blocks.of_row.into_iter().zip(model.constraints());
    let mut members: Vec<_> = rows.filter_map(|(block, row)| Some((block?, row))).collect();
    members.sort_rising(|member| member.0);
    // The reader has checked all variables but those inside an `abs`, a `max` or a `min`.
    let spans = |error: ModelError| format!("`{}`: {}", error.member(), error.problem());
    model.set_blocks(members).map_err(|it| source.error(Fault::at_end(&source.text, spans(it))))
}
