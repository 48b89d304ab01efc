//! The report as plain text.

use std::fmt;

use super::{DECIMALS, Report, binding, is_zero, shortened};
use crate::text::{Table, counted};
use crate::{Constraint, Point, Solution, SolveError, Var};

/// Two tables of this length and the facts fit a screen of 24 lines.
const SHORT_TABLE: usize = 5;
/// The longest name in a summary, in characters.
const SHORT_NAME: usize = 44;

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.head().join("\n"))?;
        self.write_body(f)
    }
}

impl Report<'_> {
    /// The lines with which the summary starts: the status first, then the objective, the model's
    /// size, the method and its work.
    ///
    /// ```
    /// # use lp_model::{Model, report::Report};
    /// # let model: Model = "Maximize\n 3 x\nSubject To\n wood: x <= 4\nEnd".parse()?;
    /// # let answer = model.solve();
    /// let report = Report::new(&model, &answer);
    /// assert_eq!(report.head()[0], "status      optimal");
    /// assert_eq!(format!("{}{}", report.head().join("\n"), report.body()), report.to_string());
    /// # Ok::<(), lp_model::format::FileError>(())
    /// ```
    pub fn head(&self) -> Vec<String> {
        self.facts().into_iter().map(|(label, text)| format!("{label:12}{text}")).collect()
    }

    /// What follows the [head](Self::head): the tables, or the proof or ray. Each starts with two
    /// line feeds. `{:#}` gives them in full.
    pub fn body(&self) -> impl fmt::Display {
        fmt::from_fn(|f| self.write_body(f))
    }

    fn write_body(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.answer, self.best()) {
            (Ok(solution), _) if f.alternate() => self.all(f, solution),
            (Ok(solution), _) => {
                self.nonzero(f, |var| solution.value(var))?;
                self.largest_duals(f, solution)
            }
            (_, Some(best)) if f.alternate() => self.all_of_point(f, best),
            (_, Some(best)) => self.nonzero(f, |var| best.value(var)),
            (Err(SolveError::Stopped(_)), None) => f.write_str("\n\nno feasible point was reached"),
            (Err(error), None) => f.write_str("\n\n").and_then(|()| fmt::Display::fmt(error, f)),
        }
    }

    fn all(&self, f: &mut fmt::Formatter<'_>, solution: &Solution) -> fmt::Result {
        if let Some(exact) = solution.exact() {
            write!(f, "\n\nobjective: {}", exact.objective())?;
            return exact.write_tables(f);
        }
        let variables = solution.variables().map(|it| (it.name, [it.value, it.reduced_cost]));
        Table::new("variable", ["value", "reduced cost"], variables, DECIMALS).write(f)?;
        let constraints = solution.constraints().map(|it| (it.name, [it.activity, it.dual]));
        Table::new("constraint", ["activity", "dual"], constraints, DECIMALS).write(f)
    }

    fn all_of_point(&self, f: &mut fmt::Formatter<'_>, point: &Point) -> fmt::Result {
        let model = self.model;
        let variables = model.variables().map(|var| (model.name_of(var), [point.value(var)]));
        Table::new("variable", ["value"], variables, DECIMALS).write(f)?;
        let constraints =
            model.constraints().map(|row| (model.name_of(row), [point.activity(row)]));
        Table::new("constraint", ["activity"], constraints, DECIMALS).write(f)
    }

    fn nonzero(&self, f: &mut fmt::Formatter<'_>, value: impl Fn(Var) -> f64) -> fmt::Result {
        let mut variables = self.model.variables().filter(|&var| !is_zero(value(var)));
        let line = |var| (shortened(self.model.name_of(var), SHORT_NAME), [value(var)]);
        let shown = variables.by_ref().take(SHORT_TABLE).map(line);
        Table::new("nonzero variable", ["value"], shown, DECIMALS).write(f)?;
        and_more(f, variables.count(), "more nonzero variable")
    }

    fn largest_duals(&self, f: &mut fmt::Formatter<'_>, solution: &Solution) -> fmt::Result {
        let rows = binding(solution);
        let line = |&row: &Constraint| {
            (
                shortened(self.model.name_of(row), SHORT_NAME),
                [solution.activity(row), solution.dual(row)],
            )
        };
        let shown = rows.iter().take(SHORT_TABLE).map(line);
        Table::new("binding constraint", ["activity", "dual"], shown, DECIMALS).write(f)?;
        and_more(f, rows.len().saturating_sub(SHORT_TABLE), "more binding constraint")
    }
}

fn and_more(f: &mut fmt::Formatter<'_>, count: usize, noun: &str) -> fmt::Result {
    if count == 0 { Ok(()) } else { write!(f, "\nand {}", counted(count, noun)) }
}
