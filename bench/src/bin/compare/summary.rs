//! The figures that sum up a group of instances.

use crate::measure::Ending;
use crate::results::{Line, figure, ours, table_head, table_row};
use crate::solver::Solver;

/// Added to each time before the geometric mean, so that the tiniest LPs do not decide it.
const SHIFT: f64 = 0.01;

/// A solve this short cannot be the worst case.
const NOTICEABLE: f64 = 0.05;

pub fn markdown(lines: &[Line], solvers: &[Solver]) -> String {
    let titles = ["solver", "solved", "wrong", "total s", "geometric mean ms, shifted by 10"];
    let mut text = vec![table_head(&titles.map(String::from))];
    for (at, solver) in solvers.iter().enumerate() {
        let solved = lines.iter().filter(|line| line.runs[at].is_solved()).count();
        let wrong = lines.iter().filter(|line| line.runs[at].ending == Ending::Wrong).count();
        text.push(table_row(&[
            solver.to_string(),
            format!("{solved} of {}", lines.len()),
            wrong.to_string(),
            figure(total(lines, at)),
            figure(1e3 * shifted_mean(lines, at)),
        ]));
    }
    for own in ours(solvers).filter(|_| solvers.iter().any(|solver| !solver.is_ours())) {
        let first = format!("{} divided by", solvers[own]);
        let titles = [
            &*first,
            "total",
            "shifted mean",
            "iterations",
            "time an iteration",
            "worst over 50 ms",
        ];
        text.push(format!("\n{}", table_head(&titles.map(String::from))));
        for peer in (0..solvers.len()).filter(|&at| !solvers[at].is_ours()) {
            text.push(format!("| {} {}", solvers[peer], table_row(&ratios(lines, own, peer))));
        }
        let to_fastest =
            |line: &Line| Some(line.runs[own].seconds / line.fastest_peer(solvers)?.seconds);
        text.push(format!(
            "\nIn the geometric mean, {} takes {} times as long as each instance's fastest peer.",
            solvers[own],
            figure(geometric_mean(lines.iter().filter_map(to_fastest)))
        ));
        text.extend(worst(lines, to_fastest).map(|it| format!("The worst is {it}.")));
        let hipo = solvers.iter().position(|&it| it == Solver::HighsHipo);
        let to_hipo =
            |line: &Line| Some(line.runs[own].peak_kib as f64 / line.runs[hipo?].peak_kib as f64);
        text.extend(
            worst(lines, to_hipo)
                .map(|it| format!("Its peak memory beside HiPO's is at most {it}.")),
        );
    }
    text.extend(ours(solvers).filter_map(|own| against_forced(lines, solvers, own)));
    text.join("\n") + "\n"
}

/// The worst loss of the run `own` against the best forced method on as many threads.
fn against_forced(lines: &[Line], solvers: &[Solver], own: usize) -> Option<String> {
    let is_rival = |it: &Solver| it.forced().is_some() && it.threads() == solvers[own].threads();
    let loss = |line: &Line| {
        let rivals = solvers.iter().zip(&line.runs).filter(|(solver, _)| is_rival(solver));
        let best = rivals.map(|(_, run)| run.seconds).min_by(f64::total_cmp)?;
        let seconds = line.runs[own].seconds;
        (seconds > 2.0 * NOTICEABLE).then_some(seconds / best)
    };
    let (own, loss) = (solvers[own], worst(lines, loss)?);
    Some(format!(
        "\nOver 0.1 s, the time of {own} beside its best forced method is at most {loss}."
    ))
}

/// The largest `ratio` of any instance, with its name.
fn worst(lines: &[Line], ratio: impl Fn(&Line) -> Option<f64>) -> Option<String> {
    let ratios = lines.iter().filter_map(|line| Some((ratio(line)?, &line.name)));
    let (ratio, name) = ratios.max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(format!("{} ({name})", figure(ratio)))
}

fn ratios(lines: &[Line], own: usize, peer: usize) -> [String; 5] {
    let pairs = lines.iter().map(|line| (&line.runs[own], &line.runs[peer]));
    let counted = pairs.filter(|(own, peer)| own.iterations.min(peer.iterations) > 0);
    let iterations = geometric_mean(
        counted.clone().map(|(own, peer)| own.iterations as f64 / peer.iterations as f64),
    );
    let time = geometric_mean(counted.map(|(own, peer)| own.seconds / peer.seconds));
    let slowdown = |line: &Line| {
        let seconds = line.runs[own].seconds;
        (seconds > NOTICEABLE).then_some(seconds / line.runs[peer].seconds)
    };
    [
        figure(total(lines, own) / total(lines, peer)),
        figure(shifted_mean(lines, own) / shifted_mean(lines, peer)),
        figure(iterations),
        figure(time / iterations),
        worst(lines, slowdown).unwrap_or("-".to_owned()),
    ]
}

fn total(lines: &[Line], solver: usize) -> f64 {
    lines.iter().map(|line| line.runs[solver].seconds).sum()
}

fn shifted_mean(lines: &[Line], solver: usize) -> f64 {
    geometric_mean(lines.iter().map(|line| line.runs[solver].seconds + SHIFT)) - SHIFT
}

fn geometric_mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.fold((0.0, 0.0), |(sum, count), value| (sum + value.ln(), count + 1.0));
    (sum / count).exp()
}
