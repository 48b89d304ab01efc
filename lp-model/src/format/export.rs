//! A model by row and column number, as the files that name its parts need it.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::io::{self, Write};

use lp_solver::Problem;

use super::error::{Fault, quoted};
use super::names::{ALIAS_PREFIX, Alphabet, Escapes, Spelling, unused_name};
use super::number::FILE_INFINITY;
use super::{constant, mps};
use crate::model::Lowered;
use crate::{Model, Sense};

pub(super) fn row_names(model: &Model) -> Vec<Cow<'_, str>> {
    model.constraints().map(|constraint| model.name_of(constraint)).collect()
}

/// Spells the names of `model` for a file. The objective follows the rows, under
/// `default_objective` if it has no name. The variable for its constant follows the columns.
pub(super) fn spelling<'a>(
    model: &'a Model,
    alphabet: Alphabet,
    default_objective: Option<&str>,
) -> Spelling<'a> {
    let mut rows = row_names(model);
    let objective =
        Some(model.objective_name()).filter(|name| !name.is_empty()).or(default_objective);
    let is_taken = |name: &str| model.constraint(name).is_some();
    rows.extend(objective.map(|stem| unused_name(stem, is_taken).into()));
    let columns = model.variables().map(|var| model.name_of(var));
    let columns = columns.chain(constant::variable_name(model).map(Cow::Owned)).collect();
    Spelling::new(alphabet, model.name(), rows, columns)
}

/// A model's numbers as a file states them.
pub(super) struct Export<'a> {
    pub model: &'a Model,
    /// The sense of the file. If it is not the model's, the objective is negated.
    pub sense: Sense,
    /// A minimisation, whose constant has become a last column.
    pub problem: Cow<'a, Problem>,
    pub integer: Vec<bool>,
}

impl<'a> Export<'a> {
    pub fn new(model: &'a Model, sense: Sense) -> Result<Self, String> {
        let lowered = model.lower();
        check_bounds(&lowered)?;
        let mut problem = lowered.problem;
        let mut integer: Vec<_> = model.variables().map(|var| model.is_integer(var)).collect();
        if problem.offset != 0.0 {
            let offset = std::mem::take(&mut problem.to_mut().offset);
            problem.to_mut().add_column(offset, 1.0, 1.0, []);
            integer.push(false);
        }
        Ok(Self { model, sense, problem, integer })
    }

    pub fn has_constant(&self) -> bool {
        self.problem.columns() > self.model.variable_count()
    }

    pub fn cost(&self, column: usize) -> f64 {
        self.sense.orient(self.problem.cost[column])
    }

    /// Writes the comments that must come first in the file.
    pub fn announce(&self, out: &mut dyn Write, names: &Spelling<'_>) -> io::Result<()> {
        names.announce(out)?;
        if let Some(name) = names.columns.last().filter(|_| self.has_constant()) {
            constant::announce(out, names.comment(), name)?;
        }
        if self.sense != self.model.sense() {
            let note =
                "The objective is negated: the model's maximum is minus this file's minimum.";
            writeln!(out, "{} {note}", names.comment())?;
        }
        Ok(())
    }
}

/// Refuses a bound that a file would turn into another.
fn check_bounds(lowered: &Lowered<'_>) -> Result<(), String> {
    let (model, problem) = (lowered.model, &lowered.problem);
    let first_misfit = |lower: &[f64], upper: &[f64]| {
        let fits = |bound: f64, none: f64| bound == none || bound.abs() < FILE_INFINITY;
        let mut bounds = lower.iter().zip(upper);
        bounds.position(|(&low, &high)| !fits(low, f64::NEG_INFINITY) || !fits(high, f64::INFINITY))
    };
    let column = first_misfit(&problem.column_lower, &problem.column_upper);
    let row = first_misfit(&problem.row_lower, &problem.row_upper);
    let name = column.map(|column| model.name_of(lowered.variable(column)));
    match name.or(row.map(|row| model.name_of(lowered.constraint(row)))) {
        None => Ok(()),
        Some(name) => Err(format!(
            "{} has a bound of size 1e30 or more, which a file would take for no bound at all",
            quoted(&name)
        )),
    }
}

/// Finds the rows and columns that a basis or a decomposition file names.
pub(super) struct Finder<'a> {
    pub lowered: &'a Lowered<'a>,
    announced: Option<Escapes>,
    unannounced: OnceCell<[Escapes; 2]>,
    constant: Option<String>,
}

impl<'a> Finder<'a> {
    pub fn new(lowered: &'a Lowered<'a>, text: &str) -> Self {
        let constant = constant::variable_name(lowered.model);
        Self {
            lowered,
            announced: Escapes::announced(text),
            unannounced: OnceCell::new(),
            constant,
        }
    }

    pub fn row<'t>(&self, word: &'t str) -> Result<usize, Fault<'t>> {
        let row = |name: &str| self.lowered.position(self.lowered.model.constraint(name)?);
        self.find(word, "constraint", row)
    }

    /// Whether `word` is the variable that our model files add, which other solvers then list.
    pub fn is_constant(&self, word: &str) -> bool {
        self.constant.as_deref() == Some(word)
    }

    pub fn column<'t>(&self, word: &'t str) -> Result<usize, Fault<'t>> {
        let column = |name: &str| self.lowered.position(self.lowered.model.variable(name)?);
        self.find(word, "variable", column)
    }

    fn find<'t>(
        &self,
        word: &'t str,
        noun: &str,
        position: impl Fn(&str) -> Option<usize>,
    ) -> Result<usize, Fault<'t>> {
        let decoded = |escapes: &Escapes| position(&escapes.decode(word));
        let found = match &self.announced {
            Some(escapes) => decoded(escapes),
            None => {
                let escapes =
                    || Escapes::unannounced(mps::spelling(self.lowered.model, mps::ALPHABET));
                let unescaped = || self.unannounced.get_or_init(escapes).iter().find_map(decoded);
                // An alias comes before a name that only looks like one.
                let aliased = word.starts_with(ALIAS_PREFIX).then(unescaped).flatten();
                aliased.or_else(|| position(word)).or_else(unescaped)
            }
        };
        found.ok_or_else(|| Fault::new(word, format!("the model has no {noun} {}", quoted(word))))
    }
}
