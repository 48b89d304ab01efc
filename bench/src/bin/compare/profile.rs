//! The performance profile of Dolan and Moré: the share of instances that each solver finishes
//! within a factor of the fastest.

use std::path::Path;

use plotters::prelude::*;

use crate::Fallible;
use crate::results::Line;
use crate::solver::Solver;

/// The horizontal axis ends at two to this power.
const DOUBLINGS: f64 = 6.0;

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 6] = [
    RGBColor(213, 94, 0),
    RGBColor(0, 114, 178),
    RGBColor(86, 180, 233),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
];

pub fn draw(lines: &[Line], solvers: &[Solver], path: &Path) -> Fallible<()> {
    let area = SVGBackend::new(path, (720, 420)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(56)
        .build_cartesian_2d(0.0..DOUBLINGS, 0.0..100.5)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.1))
        .label_style(("sans-serif", 15))
        .x_labels(DOUBLINGS as usize + 1)
        .x_label_formatter(&|doublings| format!("{:.0}x", doublings.exp2()))
        .y_label_formatter(&|percent| format!("{percent:.0}%"))
        .x_desc("time, relative to the fastest solver of each instance")
        .y_desc(format!("share of {} instances solved", lines.len()))
        .draw()?;
    for (at, (solver, colour)) in solvers.iter().zip(COLOURS.iter().cycle()).enumerate() {
        let style = colour.stroke_width(if solver.is_ours() { 3 } else { 2 });
        chart
            .draw_series(LineSeries::new(staircase(lines, at), style))?
            .label(solver.to_string())
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::LowerRight).label_font(("sans-serif", 15));
    legend.background_style(WHITE).border_style(BLACK.mix(0.3)).draw()?;
    Ok(area.present()?)
}

fn staircase(lines: &[Line], solver: usize) -> Vec<(f64, f64)> {
    let doublings = |line: &Line| {
        let solved = line.runs.iter().filter(|run| run.is_solved());
        let best = solved.fold(f64::INFINITY, |best, run| best.min(run.seconds));
        (line.runs[solver].seconds / best).log2()
    };
    let solved = lines.iter().filter(|line| line.runs[solver].is_solved());
    let mut steps: Vec<_> = solved.map(doublings).filter(|&step| step <= DOUBLINGS).collect();
    steps.sort_by(f64::total_cmp);
    let share = |count: usize| 100.0 * count as f64 / lines.len() as f64;
    let corners =
        steps.iter().enumerate().flat_map(|(at, &step)| [(step, share(at)), (step, share(at + 1))]);
    corners.chain([(DOUBLINGS, share(steps.len()))]).collect()
}
