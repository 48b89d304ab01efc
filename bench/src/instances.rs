//! The LPs that a benchmark is pointed at, with their known answers.

use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

use lp_model::format::{FileError, Format};
use lp_model::{Model, Sense};
use lp_solver::Problem;

use crate::generators::Generated;

/// Objectives agree within this, relative to one plus their size.
const AGREEMENT: f64 = 1e-6;

/// What a solver concluded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    /// The optimum.
    Optimal(f64),
    /// No point is feasible.
    Infeasible,
    /// The objective has no bound.
    Unbounded,
}

impl Verdict {
    /// Reads a status word and, where it matters, an objective.
    pub fn parse(status: &str, objective: &str) -> Option<Self> {
        match status {
            "optimal" => objective.parse().ok().map(Self::Optimal),
            "infeasible" => Some(Self::Infeasible),
            "unbounded" => Some(Self::Unbounded),
            _ => None,
        }
    }

    /// Whether this is the `right` answer, to the accuracy that solvers promise.
    pub fn agrees_with(self, right: Self) -> bool {
        match (self, right) {
            (Self::Optimal(own), Self::Optimal(right)) => {
                (own - right).abs() <= AGREEMENT * (1.0 + right.abs())
            }
            _ => self == right,
        }
    }

    /// The verdict on the same LP with its objective negated and its sense reversed.
    pub fn negated(self) -> Self {
        if let Self::Optimal(objective) = self { Self::Optimal(-objective) } else { self }
    }
}

/// The two words that [`Verdict::parse`] reads.
impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Optimal(objective) => write!(out, "optimal {objective}"),
            Self::Infeasible => write!(out, "infeasible -"),
            Self::Unbounded => write!(out, "unbounded -"),
        }
    }
}

/// A model file.
#[derive(Clone, Debug)]
pub struct Instance {
    /// Where it is.
    pub path: PathBuf,
    /// The file's name without its extensions.
    pub name: String,
    /// Its row of the `expected.tsv` beside it, in the file's own sense.
    pub expected: Option<Verdict>,
}

impl Instance {
    /// The sparse form, which is a minimisation, and the answer that is expected of it.
    pub fn read(&self) -> Result<(Problem, Option<Verdict>), FileError> {
        let model = Model::read(&self.path)?;
        let is_negated = model.sense() == Sense::Maximize;
        let oriented = |verdict: Verdict| if is_negated { verdict.negated() } else { verdict };
        Ok((crate::sparse::of(&model), self.expected.map(oriented)))
    }
}

/// The file at `path`, or the MPS and LP files in the folder at `path` in order of name. If there
/// is no such file, `path` may name a [generated](crate::generators) LP, such as `plants:200`.
pub fn find(path: &Path) -> io::Result<Vec<Instance>> {
    let named =
        |error: io::Error| io::Error::new(error.kind(), format!("{}: {error}", path.display()));
    if let Some(name) = path.to_str().filter(|name| name.contains(':') && !path.exists()) {
        return Ok(vec![instance(generate(name).map_err(named)?)]);
    }
    if !fs::metadata(path).map_err(named)?.is_dir() {
        return Ok(vec![instance(path.to_owned())]);
    }
    let entries = fs::read_dir(path).map_err(named)?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| Format::of_path(path).is_some());
    if paths.is_empty() {
        return Err(named(io::Error::other("the folder holds no MPS or LP file")));
    }
    paths.sort();
    Ok(paths.into_iter().map(instance).collect())
}

/// Writes the LP of this `name` to the folder `generated` beside the program, and returns its path.
fn generate(name: &str) -> io::Result<PathBuf> {
    let generated: Generated = name.parse().map_err(io::Error::other)?;
    let folder = std::env::current_exe()?.with_file_name("generated");
    fs::create_dir_all(&folder)?;
    let path = folder.join(format!("{generated}.{}", generated.extension()));
    generated.write(&path).map_err(io::Error::other)?;
    Ok(path)
}

fn instance(path: PathBuf) -> Instance {
    let file = path.file_name().unwrap_or_default().to_string_lossy();
    let table = fs::read_to_string(path.with_file_name("expected.tsv")).unwrap_or_default();
    let expected = table.lines().find_map(|line| {
        let mut fields = line.split('\t');
        fields.next().filter(|&name| name == file)?;
        Verdict::parse(fields.next()?, fields.next().unwrap_or_default())
    });
    let plain = file.trim_end_matches(".gz");
    let name = plain.rsplit_once('.').map_or(plain, |(stem, _)| stem).to_owned();
    Instance { path, name, expected }
}
