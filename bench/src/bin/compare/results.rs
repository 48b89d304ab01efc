//! The table with a line for each instance.

use crate::measure::{Ending, Measurement};
use crate::solver::Solver;

/// All runs on one instance, in the order of the solvers.
pub struct Line {
    pub name: String,
    /// Rows and columns.
    pub size: [usize; 2],
    pub runs: Vec<Measurement>,
}

pub fn header(solvers: &[Solver]) -> String {
    let mut titles = vec!["instance".to_owned(), "rows x columns".to_owned()];
    titles.extend(solvers.iter().map(Solver::to_string));
    if has_peer(solvers) {
        titles.extend(ours(solvers).map(|at| format!("speed-up of {}", solvers[at])));
    }
    let legend = "Seconds (iterations, peak MiB). The speed-up is over the fastest peer.";
    format!("{legend}\n\n{}", table_head(&titles))
}

impl Line {
    pub fn markdown(&self, solvers: &[Solver]) -> String {
        let name = self.name.replace('|', "\\|");
        let mut cells = vec![name, format!("{} x {}", self.size[0], self.size[1])];
        cells.extend(self.runs.iter().map(cell));
        for own in ours(solvers).filter(|_| has_peer(solvers)).map(|at| &self.runs[at]) {
            cells.push(match self.fastest_peer(solvers).filter(|_| own.is_solved()) {
                Some(peer) if peer.is_solved() => figure(peer.seconds / own.seconds),
                Some(peer) => format!("over {}", figure(peer.seconds / own.seconds)),
                None => "-".to_owned(),
            });
        }
        table_row(&cells)
    }

    /// The fastest peer that solved the instance, or else one that was cut off.
    pub fn fastest_peer(&self, solvers: &[Solver]) -> Option<&Measurement> {
        let peers = self.runs.iter().zip(solvers).filter(|(_, solver)| !solver.is_ours());
        let honest = peers.map(|(run, _)| run).filter(|run| run.is_solved() || is_cut_off(run));
        honest
            .min_by(|a, b| is_cut_off(a).cmp(&is_cut_off(b)).then(a.seconds.total_cmp(&b.seconds)))
    }
}

fn is_cut_off(run: &Measurement) -> bool {
    run.ending == Ending::CutOff
}

fn cell(run: &Measurement) -> String {
    let mebibytes = run.peak_kib as f64 / 1024.0;
    match run.ending {
        Ending::Answered(_) => {
            format!("{} ({}, {mebibytes:.0})", figure(run.seconds), run.iterations)
        }
        Ending::CutOff => format!("over {} (-, {mebibytes:.0})", figure(run.seconds)),
        Ending::Wrong => "wrong".to_owned(),
        Ending::Failed => "failed".to_owned(),
    }
}

/// The places of our own runs, but for those of forced methods.
pub fn ours(solvers: &[Solver]) -> impl Iterator<Item = usize> {
    (0..solvers.len()).filter(|&at| solvers[at].is_ours() && solvers[at].forced().is_none())
}

fn has_peer(solvers: &[Solver]) -> bool {
    solvers.iter().any(|solver| !solver.is_ours())
}

/// Three significant digits; a dash for the mean of nothing.
pub fn figure(value: f64) -> String {
    if !value.is_finite() {
        return "-".to_owned();
    }
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 5.0) as usize;
    format!("{value:.decimals$}")
}

pub fn table_head(titles: &[String]) -> String {
    format!("{}\n| --- |{}", table_row(titles), " ---: |".repeat(titles.len() - 1))
}

pub fn table_row(cells: &[String]) -> String {
    format!("| {} |", cells.join(" | "))
}
