//! An answer for people: a summary for the terminal, a page for the browser, and a picture of the
//! matrix. Needs the `report` feature.

mod convergence;
mod listing;
mod listings;
mod markup;
mod page;
mod picture;
mod summary;

use std::borrow::Cow;

pub use picture::Picture;

use crate::number::gap;
use crate::text::{Decimals, counted};
use crate::{Constraint, Decomposition, Method, Model, Point, Solution, SolveError, Statistics};

/// How a solve ended, ready to be shown.
///
/// `Display` gives a summary that fits a screen, and `{:#}` every variable and constraint.
/// [`html`](Self::html) gives a page for the browser.
///
/// ```
/// use lp_model::{Model, report::Report};
///
/// let model: Model = "Maximize\n 3 x + 2 y\nSubject To\n wood: x + y <= 4\nEnd".parse()?;
/// let answer = model.solve();
/// let report = Report::new(&model, &answer);
/// assert!(report.to_string().starts_with("status      optimal\nobjective   12\n"));
/// # Ok::<(), lp_model::format::FileError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Report<'a> {
    model: &'a Model,
    answer: &'a Result<Solution, SolveError>,
    explanation: &'a str,
}

impl<'a> Report<'a> {
    /// A report on `answer`, which came from solving `model`.
    pub fn new(model: &'a Model, answer: &'a Result<Solution, SolveError>) -> Self {
        let solved = match answer {
            Ok(solution) => solution.model(),
            Err(SolveError::Infeasible(proof)) => proof.model(),
            Err(SolveError::Unbounded(proof)) => proof.model(),
            Err(SolveError::Stopped(stopped)) => stopped.best().map_or(model, Point::model),
            Err(_) => model,
        };
        Self { model: solved, answer, explanation: "" }
    }

    fn statistics(&self) -> Option<&'a Statistics> {
        self.answer.as_ref().map_or_else(SolveError::statistics, |it| Some(it.statistics()))
    }

    fn decomposition(&self) -> Option<&'a Decomposition> {
        self.statistics()?.decomposition.as_ref()
    }

    /// The best point of a solve that was stopped.
    fn best(&self) -> Option<&'a Point> {
        match self.answer {
            Err(SolveError::Stopped(stopped)) => stopped.best(),
            _ => None,
        }
    }

    fn status(&self) -> Cow<'static, str> {
        match self.answer {
            Ok(solution) if solution.is_optimal() => "optimal".into(),
            Ok(_) => "within the gap".into(),
            Err(SolveError::Infeasible(_)) => "infeasible".into(),
            Err(SolveError::Unbounded(_)) => "unbounded".into(),
            Err(stopped @ SolveError::Stopped(_)) => {
                stopped.to_string().lines().next().unwrap_or_default().to_owned().into()
            }
            Err(_) => "failed".into(),
        }
    }

    /// The head of every report, as pairs of a label and its text.
    fn facts(&self) -> Vec<(&'static str, String)> {
        let (objective, bound) = match self.answer {
            Ok(solution) => (
                Some(solution.objective()),
                Some(solution.bound()).filter(|_| !solution.is_optimal()),
            ),
            Err(SolveError::Stopped(stopped)) => {
                (self.best().map(Point::objective), stopped.bound())
            }
            Err(_) => (None, None),
        };
        let gap = objective.zip(bound).map(|(at, bound)| gap(at, bound));
        let mut facts = vec![("status", self.status().into_owned())];
        facts.extend(objective.map(|objective| ("objective", number(objective))));
        let exact = self.answer.as_ref().ok().and_then(Solution::exact);
        let exact = exact.map(|it| shortened(it.objective().to_string().into(), SHORT_FRACTION));
        facts.extend(exact.map(|objective| ("exactly", objective.into_owned())));
        facts.extend(bound.map(|bound| ("bound", number(bound))));
        facts.extend(gap.map(|gap| ("gap", format!("{gap:.2e}"))));
        facts.push(("model", size(self.model)));
        if let Some(work) = self.statistics() {
            let (name, unit) = method_and_unit(work.method);
            facts.push(("method", format!("{name}: {}", work.reason)));
            let seconds = work.elapsed.as_secs_f64();
            let nodes = work.nodes.map(|nodes| counted(nodes as usize, "node") + " and ");
            let counts = nodes.unwrap_or_default() + &counted(work.iterations as usize, unit);
            facts.push(("work", format!("{counts} in {seconds:.3} s")));
        }
        facts
    }
}

fn method_and_unit(method: Method) -> (&'static str, &'static str) {
    match method {
        Method::Primal => ("primal simplex", "pivot"),
        Method::Dual => ("dual simplex", "pivot"),
        Method::DantzigWolfe => ("Dantzig-Wolfe", "round"),
        Method::Benders => ("Benders", "round"),
        Method::InteriorPoint => ("interior-point method", "iteration"),
        Method::Ips => ("improved primal simplex", "round"),
        Method::Mmcc => ("minimum mean cycle cancelling", "round"),
        Method::Dca => ("dynamic constraint aggregation", "round"),
        Method::VectorSpace => ("vector space decomposition", "round"),
        Method::BranchAndCut => ("branch-and-cut", "pivot"),
        Method::BranchAndPrice => ("branch-and-price", "iteration"),
        Method::Auto | Method::Simplex => ("simplex", "pivot"),
    }
}

fn size(model: &Model) -> String {
    let counts = [
        (model.constraint_count(), "constraint"),
        (model.variable_count(), "variable"),
        (model.nonzero_count(), "nonzero"),
    ];
    counts.map(|(count, noun)| counted(count, noun)).join(", ")
}

/// At most `most` characters, from both ends, since the names of one family differ at the last.
fn shortened(name: Cow<'_, str>, most: usize) -> Cow<'_, str> {
    if name.chars().nth(most).is_none() {
        return name;
    }
    let letters: Vec<_> = name.chars().collect();
    let (head, tail) = (&letters[..most / 2 - 3], &letters[letters.len() - most / 2..]);
    head.iter().chain(&['.'; 3]).chain(tail).copied().collect()
}

/// The most characters of an exact objective that fit on its line.
const SHORT_FRACTION: usize = 68;

/// Enough decimals for the small duals of a model in large units, and too few for noise.
const DECIMALS: Decimals = Decimals(9);

fn number(value: f64) -> String {
    DECIMALS.text(value)
}

fn is_zero(value: f64) -> bool {
    value.abs() < 0.5 / 10f64.powi(DECIMALS.0 as i32)
}

/// The constraints whose duals are not zero, the largest in size first.
fn binding(solution: &Solution) -> Vec<Constraint> {
    let has_dual = |row: &Constraint| !is_zero(solution.dual(*row));
    let mut rows: Vec<_> = solution.model().constraints().filter(has_dual).collect();
    // Rounded, so that noise does not reorder equal duals.
    rows.sort_by_cached_key(|&row| {
        std::cmp::Reverse(DECIMALS.round(solution.dual(row).abs()).to_bits())
    });
    rows
}
