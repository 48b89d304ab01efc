//! Mistakes in a model's data, and where they were written.

use std::fmt;
use std::panic::Location;

/// The line of Rust that declared something.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct SourceLine {
    /// The file, as the compiler names it.
    pub file: &'static str,
    /// The line, from one.
    pub line: u32,
}

impl SourceLine {
    #[track_caller]
    pub(crate) fn caller() -> Self {
        let location = Location::caller();
        Self { file: location.file(), line: location.line() }
    }
}

impl fmt::Display for SourceLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

/// The kinds of [`ModelError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ModelErrorKind {
    /// A coefficient is NaN or infinite, or a bound is NaN or infinite on the wrong side.
    InvalidNumber,
    /// A family was asked for a key that it lacks.
    MissingKey,
    /// A family was given one key twice.
    DuplicateKey,
    /// The name is taken.
    DuplicateName,
    /// A handle belongs to another model.
    ForeignHandle,
    /// A handle's variable or constraint has been removed.
    Removed,
    /// A constraint with two different bounds, or none, has no single right-hand side.
    NoRightHandSide,
    /// A variable or a constraint is in two of the stated blocks.
    SpansBlocks,
    /// The model would pass 2³² variables, constraints or coefficients.
    TooLarge,
    /// An `abs`, a `max` or a `min` stands where it would make the model not convex.
    NotConvex,
    /// The sizes of a matrix, its costs and its bounds do not agree.
    WrongShape,
}

/// A mistake in the data of a model. The call that returns it has changed nothing.
///
/// ```
/// # use lp_model::{Model, ModelErrorKind};
/// let mut model = Model::new();
/// let error = model.add_variables("stock", ["Oslo"], |_| 0.0..=f64::NAN).unwrap_err();
/// assert_eq!(error.kind(), ModelErrorKind::InvalidNumber);
/// assert_eq!(error.member(), "stock[Oslo]");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct ModelError(Box<(Fault, String, SourceLine)>);

impl ModelError {
    /// What kind of mistake it is.
    pub fn kind(&self) -> ModelErrorKind {
        self.0.0.kind
    }

    /// What was being declared or edited, such as `balance[Oslo,3]`.
    pub fn member(&self) -> &str {
        &self.0.1
    }

    /// What is wrong, without the member and the place.
    pub(crate) fn problem(&self) -> &str {
        &self.0.0.problem
    }

    /// Where that was written.
    pub fn source_line(&self) -> SourceLine {
        self.0.2
    }
}

impl fmt::Display for ModelError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: in `{}`: {}", self.source_line(), self.member(), self.problem())
    }
}

// `unwrap` and `fn main() -> Result` show this form, so it is the readable one too.
impl fmt::Debug for ModelError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for ModelError {}

/// A mistake that has yet to be given its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    kind: ModelErrorKind,
    problem: String,
}

impl Fault {
    #[cold]
    pub(crate) fn new(kind: ModelErrorKind, problem: impl fmt::Display) -> Self {
        Self { kind, problem: problem.to_string() }
    }

    #[cold]
    pub(crate) fn at(self, member: impl fmt::Display, source: SourceLine) -> ModelError {
        ModelError(Box::new((self, member.to_string(), source)))
    }
}
