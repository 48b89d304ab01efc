//! The report as one HTML page, which needs no other file and no network.

use std::fmt;
use std::path::Path;

use super::markup::Text;
use super::{Picture, Report, convergence};
use crate::SolveError;
use crate::format::FileError;
use crate::format::output::replace_file;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

impl<'a> Report<'a> {
    /// The report as a page for the browser: the method and why, the picture of the matrix, the
    /// two bounds converging, and tables that can be searched and sorted.
    ///
    /// It stays within a few megabytes. A table that would not fit says how many rows it lacks.
    ///
    /// ```
    /// use lp_model::{Model, report::Report};
    ///
    /// let model: Model = "Maximize\n 3 x + 2 y\nSubject To\n wood: x + y <= 4\nEnd".parse()?;
    /// let page = Report::new(&model, &model.solve()).html();
    /// assert!(page.contains("<tr><td>wood</td><td>4</td><td>3</td></tr>"));
    /// # Ok::<(), lp_model::format::FileError>(())
    /// ```
    pub fn html(&self) -> String {
        Page(*self).to_string()
    }

    /// Puts `text`, such as a [conflict](crate::explain::Conflict), near the top of the page.
    #[must_use]
    pub fn explained(self, text: &'a str) -> Self {
        Self { explanation: text, ..self }
    }

    /// Writes [the page](Self::html). A file that exists is replaced only once the new one is whole.
    pub fn write_html(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        replace_file(path.as_ref(), |out| write!(out, "{}", Page(*self)))
    }
}

struct Page<'a>(Report<'a>);

impl fmt::Display for Page<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let report = &self.0;
        let name = Some(report.model.name()).filter(|name| !name.is_empty());
        let (name, status) = (Text(name.unwrap_or("Linear program")), report.status());
        writeln!(
            f,
            r#"<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{name}: {status}</title>
<style>{STYLE}</style></head>
<body><main><h1>{name}</h1>"#,
            status = Text(&status),
        )?;
        self.facts(f)?;
        self.picture(f)?;
        self.bounds(f)?;
        report.listings().iter().try_for_each(|listing| listing.fmt(f))?;
        writeln!(f, "</main><script>{SCRIPT}</script></body></html>")
    }
}

impl Page<'_> {
    fn facts(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (ending, message) = match self.0.answer {
            Ok(_) => ("solved", String::new()),
            Err(SolveError::Stopped(_)) => ("stopped", String::new()),
            Err(error) => ("unsolved", error.to_string()),
        };
        writeln!(f, r#"<section id="facts" class="{ending}"><dl>"#)?;
        for (label, text) in self.0.facts() {
            writeln!(f, "<dt>{label}</dt><dd>{}</dd>", Text(&text))?;
        }
        f.write_str("</dl>")?;
        let text = if self.0.explanation.is_empty() { &message } else { self.0.explanation };
        if !text.is_empty() {
            f.write_str("<pre>")?;
            text.trim().lines().try_for_each(|line| writeln!(f, "{}", Text(line)))?;
            f.write_str("</pre>")?;
        }
        writeln!(f, "</section>")
    }

    fn picture(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let used = self.0.decomposition().map(|decomposition| &decomposition.blocks);
        let found = if used.is_none() { Some(self.0.model.structure()) } else { None };
        let picture = Picture::new(self.0.model, used.or_else(|| found.as_ref()?.partition()));
        writeln!(f, r#"<section id="structure"><h2>Structure</h2>{picture}</section>"#)
    }

    fn bounds(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(work) = self.0.statistics() else { return Ok(()) };
        let (steps, unit): (Vec<_>, _) = match &work.decomposition {
            Some(it) if work.search.is_empty() => {
                ((1..).zip(it.rounds.iter().copied()).collect(), "round")
            }
            _ => (work.search.iter().map(|&(nodes, it)| (nodes as usize, it)).collect(), "node"),
        };
        let charts = convergence::charts(&steps, unit);
        if charts.is_empty() {
            return Ok(());
        }
        writeln!(
            f,
            r#"<section id="convergence"><h2>Convergence</h2>
<p>After each {unit}, the optimum lies between the objective of the best point and the proven bound.
Early values that are far off are not drawn, and a gap below 1e-9 is drawn at 1e-9.</p>
<div class="scroll charts">{}</div></section>"#,
            charts.concat(),
        )
    }
}
