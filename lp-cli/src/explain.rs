//! `--explain` and `--ranging`.

use std::fmt::Display;
use std::io::{self, Write};
use std::mem::discriminant;
use std::time::Instant;

use lp_model::explain::{Conflict, ExplainError, Relaxation, Runaway, Sensitivity, Warning};
use lp_model::{Model, Options, Solution, SolveError};

use crate::arguments::Solve;
use crate::terminal;

/// The warnings of one kind that a summary shows.
const SHORT_LIST: usize = 3;

/// What was asked for, applies to the answer, and could be had.
#[derive(Default)]
pub struct Explanation {
    pub conflict: Option<Conflict>,
    pub relaxation: Option<Relaxation>,
    pub runaway: Option<Runaway>,
    pub sensitivity: Option<Sensitivity>,
    pub warnings: Option<Vec<Warning>>,
}

impl Explanation {
    /// Explains the `answer` of a solve that began at `started`, in what is left of its time.
    pub fn new(
        arguments: &Solve,
        model: &Model,
        answer: &Result<Solution, SolveError>,
        options: &Options,
        started: Instant,
    ) -> Self {
        let limits = || {
            let left = arguments.time_limit.map(|limit| limit.saturating_sub(started.elapsed()));
            left.into_iter().fold(options.clone(), Options::time_limit)
        };
        let mut it =
            Self { warnings: arguments.explain.then(|| model.warnings()), ..Self::default() };
        match answer {
            Ok(solution) if arguments.ranging => {
                it.sensitivity = or_warn("ranges", solution.sensitivity_with(&limits()));
            }
            Err(SolveError::Infeasible(proof)) if arguments.explain => {
                it.conflict = or_warn("conflict", proof.conflict_with(&limits()));
                it.relaxation = or_warn("relaxation", proof.relaxation_with(&limits(), |_| 1.0));
            }
            Err(SolveError::Unbounded(proof)) if arguments.explain => {
                it.runaway = Some(proof.runaway());
            }
            _ => {}
        }
        it
    }

    /// Whether it says all that the bare proof or ray would.
    pub fn replaces_evidence(&self) -> bool {
        self.conflict.is_some() || self.runaway.is_some()
    }

    /// Writes each part after a blank line.
    pub fn write(&self, out: &mut dyn Write, full: bool) -> io::Result<()> {
        let parts: [Option<&dyn Display>; 4] = [
            self.conflict.as_ref().map(|it| it as _),
            self.relaxation.as_ref().map(|it| it as _),
            self.runaway.as_ref().map(|it| it as _),
            self.sensitivity.as_ref().map(|it| it as _),
        ];
        for part in parts.into_iter().flatten() {
            if full { writeln!(out, "\n{part:#.9}") } else { writeln!(out, "\n{part:.9}") }?;
        }
        self.warnings.as_ref().map_or(Ok(()), |warnings| write_warnings(out, warnings, full))
    }
}

/// The answer stands without its explanation.
fn or_warn<T>(what: &str, result: Result<T, ExplainError>) -> Option<T> {
    result.map_err(|error| terminal::warning(format_args!("no {what}: {error}"))).ok()
}

fn write_warnings(out: &mut dyn Write, warnings: &[Warning], full: bool) -> io::Result<()> {
    if warnings.is_empty() {
        return Ok(());
    }
    writeln!(out, "\nlikely slips:")?;
    for alike in warnings.chunk_by(|a, b| discriminant(&a.kind()) == discriminant(&b.kind())) {
        let shown = if full { alike.len() } else { alike.len().min(SHORT_LIST) };
        alike[..shown].iter().try_for_each(|warning| writeln!(out, "  {warning}"))?;
        if shown < alike.len() {
            writeln!(out, "  and {} more like these", alike.len() - shown)?;
        }
    }
    Ok(())
}
