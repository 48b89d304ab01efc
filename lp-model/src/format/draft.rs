//! What a parser finds in a file, before it becomes a model.

use std::borrow::Cow;

use indexmap::IndexSet;
use lp_solver::Problem;
use rustc_hash::FxBuildHasher;

use super::error::Fault;
use super::names::Escapes;
use crate::model::{Loaded, NameList};
use crate::{Model, Sense};

/// Names in the order of the file, found by their text.
pub(super) type NameSet<'a> = IndexSet<&'a str, FxBuildHasher>;

#[derive(Default)]
pub(super) struct Draft<'a> {
    pub name: Cow<'a, str>,
    pub objective_name: Cow<'a, str>,
    pub maximize: bool,
    /// Its costs and constant are as the file states them, for either sense.
    pub problem: Problem,
    pub row_names: Vec<Cow<'a, str>>,
    pub column_names: Vec<Cow<'a, str>>,
    pub integer: Vec<bool>,
    /// Where the file first marks a variable as integer.
    pub first_integer: Option<&'a str>,
    /// Where the file first states a user cut. Cuts are left out of the model.
    pub first_cut: Option<&'a str>,
    /// The names of the right-hand sides and the ranges of an MPS file.
    pub rhs_set: Option<&'a str>,
    pub range_set: Option<&'a str>,
    /// The rows whose range lies below their right-hand side, in increasing order.
    pub ranged_downward: Vec<usize>,
    pub warnings: Vec<Fault<'a>>,
}

impl Draft<'_> {
    pub fn decode_names(&mut self, escapes: &Escapes) {
        self.name = escapes.decode(&self.name).into();
        self.objective_name = escapes.decode(&self.objective_name).into();
        escapes.decode_all(&mut self.row_names);
        escapes.decode_all(&mut self.column_names);
    }

    pub fn into_model(self) -> Model {
        let list = |names: Vec<Cow<str>>| {
            let mut list = NameList::default();
            names.iter().for_each(|name| list.push(name));
            list
        };
        Model::from(Loaded {
            name: self.name.into_owned(),
            objective_name: self.objective_name.into_owned(),
            sense: if self.maximize { Sense::Maximize } else { Sense::Minimize },
            problem: self.problem,
            variable_names: list(self.column_names),
            constraint_names: list(self.row_names),
            integer: if self.first_integer.is_some() { self.integer } else { Vec::new() },
        })
    }
}

/// The lines of a text, without their line feeds.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> {
    let mut start = 0;
    memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]).map(move |end| {
        let line = &text[start..end];
        start = end + 1;
        line
    })
}

/// The comments at the top of a file, in which our writers leave notes for our readers.
pub(super) fn leading_comments(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.lines().map(str::trim_ascii).filter(|line| !line.is_empty());
    lines.map_while(|line| Some(line.strip_prefix(['*', '\\'])?.trim_ascii()))
}

/// The meaning of `word` in a table of keywords, in any letter case.
pub(super) fn keyword<T: Copy>(word: &str, table: &[(&str, T)]) -> Option<T> {
    table.iter().find(|(key, _)| key.eq_ignore_ascii_case(word)).map(|&(_, meaning)| meaning)
}

/// Whether `word` asks for a maximum or a minimum, if it does either.
pub(super) fn maximizes(word: &str) -> Option<bool> {
    let (stem, ending) = word.split_at_checked(3)?;
    let known = ["", "imize", "imise", "imum"].iter().any(|end| end.eq_ignore_ascii_case(ending));
    keyword(stem, &[("max", true), ("min", false)]).filter(|_| known)
}
