//! Charts of the two bounds of a decomposition by round, or of an integer search by node.

use std::error::Error;
use std::fmt::Write as _;
use std::ops::Range;

use plotters::prelude::*;

use super::number;
use crate::Round;
use crate::number::gap;

const SIZE: (u32, u32) = (480, 300);
/// More points than the chart has pixels would only add bytes.
const MAX_POINTS: usize = 500;
/// The first rounds are often far off. The axis fits the rest, and these run out of the chart.
const WILD_SHARE: usize = 5;
/// A gap below this is rounding noise.
const LEAST_GAP: f64 = 1e-9;

const OBJECTIVE: RGBColor = RGBColor(0x00, 0x72, 0xb2);
const BOUND: RGBColor = RGBColor(0xd5, 0x5e, 0x00);
const INK: RGBColor = RGBColor(0x33, 0x41, 0x55);
const GRID: RGBColor = RGBColor(0xe2, 0xe8, 0xf0);

struct Line {
    label: &'static str,
    color: RGBColor,
    points: Vec<(usize, f64)>,
}

impl Line {
    fn new(
        label: &'static str,
        color: RGBColor,
        rounds: &[(usize, Round)],
        value: impl Fn(&Round) -> Option<f64>,
    ) -> Self {
        let all: Vec<_> = rounds.iter().filter_map(|(at, it)| Some((*at, value(it)?))).collect();
        let thinned = all.iter().rev().step_by(all.len() / MAX_POINTS + 1).rev();
        Self { label, color, points: thinned.copied().collect() }
    }

    fn settled(&self) -> impl Iterator<Item = f64> + Clone {
        self.points.iter().skip(self.points.len() / WILD_SHARE).map(|point| point.1)
    }
}

/// The bounds, and the gap between them on a log scale, as HTML figures. An empty one is left out.
/// Each of `rounds` comes with its place on the axis, which counts `unit`.
pub(super) fn charts(rounds: &[(usize, Round)], unit: &str) -> Vec<String> {
    let axis = (unit, rounds.last().map_or(0, |last| last.0));
    let bounds = [
        Line::new("objective", OBJECTIVE, rounds, |round| round.objective),
        Line::new("proven bound", BOUND, rounds, |round| round.bound),
    ];
    let digits = |round: &Round| Some(gap(round.objective?, round.bound?).max(LEAST_GAP).log10());
    let gaps = [Line::new("relative gap", INK, rounds, digits)];
    let values = span(bounds.iter().flat_map(Line::settled)).map(|Range { start, end }| {
        let margin = ((end - start) / 20.0).max(1e-6 * end.abs().max(1.0));
        start - margin..end + margin
    });
    let powers = span(gaps[0].points.iter().map(|point| point.1))
        .map(|powers| powers.start.min(powers.end - 4.0) - 0.5..powers.end + 0.5);
    let power = |power: &f64| format!("1e{}", number(*power));
    let charts = [
        values.map(|values| chart(&bounds, axis, values, &|value| number(*value))),
        powers.map(|powers| chart(&gaps, axis, powers, &power)),
    ];
    charts.into_iter().flatten().map(|svg| svg.expect("drawing into a string works")).collect()
}

/// `None` if there are no values, or if they are too large for the arithmetic of an axis.
fn span(values: impl Iterator<Item = f64> + Clone) -> Option<Range<f64>> {
    let span = values.clone().reduce(f64::min)?..values.reduce(f64::max)?;
    (span.start.abs().max(span.end.abs()) < 1e100).then_some(span)
}

fn chart(
    lines: &[Line],
    (unit, last): (&str, usize),
    values: Range<f64>,
    label: &dyn Fn(&f64) -> String,
) -> Result<String, Box<dyn Error>> {
    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
    let mut chart = ChartBuilder::on(&area)
        .margin(12)
        .x_label_area_size(40)
        .y_label_area_size(96)
        .build_cartesian_2d(0..last + 1, values.clone())?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .max_light_lines(1)
        .bold_line_style(GRID)
        .axis_style(INK)
        .label_style(("sans-serif", 15).into_font().color(&INK))
        .x_desc(unit)
        .y_labels(8)
        .y_label_formatter(label)
        .draw()?;
    let mut key = String::new();
    // Each line is thinner than the last, so that both show where they meet.
    for (Line { label, color, points }, depth) in lines.iter().zip((1..=lines.len() as u32).rev()) {
        let inside = points.iter().copied().filter(|point| values.contains(&point.1));
        chart.draw_series(LineSeries::new(inside, color.stroke_width(3 * depth - 1)))?;
        chart.draw_series(
            points.last().map(|&end| Circle::new(end, 2 * depth + 1, color.filled())),
        )?;
        let RGBColor(red, green, blue) = color;
        write!(key, r#"<span style="color: rgb({red} {green} {blue})">● {label}</span> "#)?;
    }
    area.present()?;
    drop((chart, area));
    Ok(format!("<figure><figcaption>{key}</figcaption>{svg}</figure>"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(rounds: &[(Option<f64>, Option<f64>)]) -> Vec<String> {
        let round = |&(objective, bound)| Round { objective, bound };
        charts(&(1..).zip(rounds.iter().map(round)).collect::<Vec<_>>(), "round")
    }

    #[test]
    fn any_history_draws_what_it_has() {
        assert_eq!(drawn(&[]).len(), 0);
        assert_eq!(drawn(&[(None, None)]).len(), 0);
        assert_eq!(drawn(&[(None, Some(2.0))]).len(), 1);
        assert_eq!(drawn(&[(Some(1e300), Some(-1e300))]).len(), 1);
        for value in [0.0, 1e-300, -3.5, 1e18] {
            assert_eq!(drawn(&[(Some(value), Some(value))]).len(), 2);
        }
    }

    #[test]
    fn a_long_history_stays_small() {
        let round = |round| (Some(1.0 / f64::from(round)), Some(-1.0 / f64::from(round)));
        assert!(drawn(&(1..100_000).map(round).collect::<Vec<_>>()).concat().len() < 50_000);
    }
}
