//! A model by row and column number, as the files that name its parts need it.

use std::borrow::Cow;

use super::error::{Fault, quoted};
use super::names::Escapes;
use super::number::FILE_INFINITY;
use crate::Model;
use crate::model::Lowered;

pub(super) fn row_names(model: &Model) -> Vec<Cow<'_, str>> {
    model.constraints().map(|constraint| model.name_of(constraint)).collect()
}

pub(super) fn column_names(model: &Model) -> Vec<Cow<'_, str>> {
    model.variables().map(|var| model.name_of(var)).collect()
}

/// Refuses a bound that a file would turn into another.
pub(super) fn check_bounds(lowered: &Lowered<'_>) -> Result<(), String> {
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
    announced: Option<Escapes<'a>>,
}

impl<'a> Finder<'a> {
    pub fn new(lowered: &'a Lowered<'a>, text: &'a str) -> Self {
        Self { lowered, announced: Escapes::announced(text) }
    }

    pub fn row<'t>(&self, word: &'t str) -> Result<usize, Fault<'t>> {
        let row = |name: &str| self.lowered.position(self.lowered.model.constraint(name)?);
        self.find(word, "constraint", row)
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
            None => position(word).or_else(|| Escapes::unannounced().iter().find_map(decoded)),
        };
        found.ok_or_else(|| Fault::new(word, format!("the model has no {noun} {}", quoted(word))))
    }
}
