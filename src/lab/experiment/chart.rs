//! An experiment as SVG: for each case, comparisons on the left and time on the right.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;

use super::contestant::Contestant;
use super::{Experiment, Measurement, Outcome};
use crate::matcher::textbook::Algorithm;

const FONT: &str = "sans-serif";
const WIDTH: u32 = 1040;
const ROW: u32 = 300;
const GREY: RGBColor = RGBColor(130, 130, 130);

/// From Okabe and Ito's palette, which people with any kind of colour vision can tell apart.
fn colour(contestant: Contestant) -> RGBColor {
    match contestant {
        Contestant::Textbook(Algorithm::Naive) => RGBColor(213, 94, 0),
        Contestant::Textbook(Algorithm::Kmp) => RGBColor(0, 114, 178),
        Contestant::Textbook(Algorithm::BoyerMoore) => RGBColor(0, 158, 115),
        Contestant::Textbook(Algorithm::RabinKarp) => RGBColor(204, 121, 167),
        Contestant::BadCharacter => RGBColor(230, 159, 0),
        Contestant::Galil => RGBColor(86, 180, 233),
        Contestant::QGram => RGBColor(190, 180, 30),
        Contestant::Find => BLACK,
    }
}

/// What a panel's vertical axis shows.
#[derive(Clone, Copy, PartialEq)]
enum Quantity {
    Comparisons,
    PerLetter,
    Seconds,
}

impl Quantity {
    /// The height at which to draw a value. Logarithms are taken here, so that one kind of chart serves.
    fn height(self, value: f64, row: &Measurement) -> Option<f64> {
        if self == Quantity::PerLetter {
            Some(value / row.n as f64)
        } else {
            (value > 0.0).then(|| value.log10())
        }
    }

    fn of(self, row: &Measurement) -> Option<f64> {
        self.height(if self == Quantity::Seconds { row.median() } else { row.comparisons? as f64 }, row)
    }

    fn label(self, height: f64) -> String {
        match self {
            Quantity::PerLetter => format!("{height}"),
            Quantity::Comparisons => with_prefix(10_f64.powf(height)).replace(' ', ""),
            Quantity::Seconds => with_prefix(10_f64.powf(height)) + "s",
        }
    }
}

fn with_prefix(value: f64) -> String {
    let thousands = ((value.log10() + 1e-6) / 3.0).floor().clamp(-3.0, 4.0);
    let number = (value / 1000_f64.powf(thousands) * 100.0).round() / 100.0;
    format!("{number} {}", ["n", "µ", "m", "", "k", "M", "G", "T"][(thousands + 3.0) as usize])
}

pub(super) fn svg(outcome: &Outcome) -> Result<String> {
    let (experiment, cases, mut svg) = (outcome.experiment, outcome.cases(), String::new());
    let contestants: Vec<Contestant> = experiment.contestants().collect();
    let top = 14 + 24 * contestants.len().div_ceil(5) as u32;
    {
        let page =
            SVGBackend::with_string(&mut svg, (WIDTH, top + ROW * cases.len() as u32)).into_drawing_area();
        page.fill(&WHITE)?;
        for (index, &contestant) in (0..).zip(&contestants) {
            let (left, middle) = (80 + 190 * (index % 5), 18 + 24 * (index / 5));
            page.draw(&PathElement::new(
                [(left, middle), (left + 24, middle)],
                colour(contestant).stroke_width(4),
            ))?;
            page.draw_text(contestant.name(), &(FONT, 16).into(), (left + 30, middle - 6))?;
        }
        let counted = if experiment.focus.is_some() { Quantity::PerLetter } else { Quantity::Comparisons };
        for (areas, case) in page.split_vertically(top).1.split_evenly((cases.len(), 2)).chunks(2).zip(cases)
        {
            panel(&areas[0], experiment, case, counted)?;
            panel(&areas[1], experiment, case, Quantity::Seconds)?;
        }
        page.present()?;
    }
    Ok(svg)
}

fn panel(
    area: &DrawingArea<SVGBackend, Shift>,
    experiment: &Experiment,
    case: &[Measurement],
    quantity: Quantity,
) -> Result<()> {
    let x = |row: &Measurement| row.along(experiment.axis).log10();
    let is_drawn = |contestant| {
        quantity != Quantity::PerLetter || experiment.focus.map(Contestant::Textbook) == Some(contestant)
    };
    let rows_of = |contestant| case.iter().filter(move |row| row.contestant == contestant);
    let line = |contestant| {
        rows_of(contestant).filter_map(|row| Some((x(row), quantity.of(row)?))).collect::<Vec<_>>()
    };
    let lines: Vec<_> =
        experiment.contestants().filter(|&one| is_drawn(one)).map(|one| (one, line(one))).collect();
    let bound = |bound| {
        rows_of(Contestant::Find)
            .filter_map(|row| Some((x(row), quantity.height(row.bound(bound), row)?)))
            .collect::<Vec<_>>()
    };
    let bounds: Vec<_> = experiment
        .bounds
        .iter()
        .filter(|_| quantity != Quantity::Seconds)
        .map(|&one| (one, bound(one)))
        .collect();

    let heights = || {
        lines
            .iter()
            .map(|line| &line.1)
            .chain(bounds.iter().map(|line| &line.1))
            .flatten()
            .map(|point| point.1)
    };
    let (low, high) =
        (heights().fold(f64::MAX, f64::min).floor(), (heights().fold(f64::MIN, f64::max) + 0.01).ceil());
    let (y_range, y_ticks): (_, Vec<f64>) = match quantity {
        Quantity::PerLetter => (0.9..2.1, vec![1.0, 1.25, 1.5, 1.75, 2.0]),
        _ => (low..high, (low as i32..=high as i32).map(f64::from).collect()),
    };
    let x_ticks: Vec<f64> = rows_of(Contestant::Find).map(x).collect();
    let (left, right) = (x_ticks[0], x_ticks[x_ticks.len() - 1]);
    let margin = 0.04 * (right - left).max(0.1);
    let mut builder = ChartBuilder::on(area);
    builder
        .caption(&case[0].case, (FONT, 17))
        .margin(10)
        .margin_right(22)
        .x_label_area_size(44)
        .y_label_area_size(70);
    let mut chart =
        builder.build_cartesian_2d(Ticks(left - margin..right + margin, x_ticks), Ticks(y_range, y_ticks))?;
    chart
        .configure_mesh()
        .bold_line_style(BLACK.mix(0.1))
        .light_line_style(TRANSPARENT)
        .label_style((FONT, 15))
        .x_desc(format!("{} (log)", experiment.axis.name()))
        .y_desc(match quantity {
            Quantity::Comparisons => "comparisons (log)",
            Quantity::PerLetter => "comparisons / n",
            Quantity::Seconds => "time (log)",
        })
        .x_label_formatter(&|&at| Quantity::Comparisons.label(at))
        .y_label_formatter(&|&height| quantity.label(height))
        .draw()?;
    for (bound, points) in bounds {
        chart.draw_series(
            points.first().zip(points.get(1)).map(|(a, b)| ((a.0 + b.0) / 2.0, (a.1 + b.1) / 2.0)).map(
                |at| {
                    EmptyElement::at(at)
                        + Text::new(bound.name(), (0, 5), (FONT, 16).into_font().color(&GREY))
                },
            ),
        )?;
        chart.draw_series(DashedLineSeries::new(points, 6, 5, GREY.stroke_width(1)))?;
    }
    // Dots shrink from line to line, so that lines which coincide all show.
    for (index, (contestant, points)) in (0..).zip(lines) {
        let colour = colour(contestant);
        chart.draw_series(LineSeries::new(points.clone(), colour.stroke_width(2)))?;
        chart
            .draw_series(points.into_iter().map(|at| Circle::new(at, (6 - index).max(2), colour.filled())))?;
        let spread =
            |row: &Measurement| [row.fastest(), row.slowest()].map(|seconds| (x(row), seconds.log10()));
        chart.draw_series(
            rows_of(contestant)
                .filter(|_| quantity == Quantity::Seconds)
                .map(|row| PathElement::new(spread(row), colour)),
        )?;
    }
    Ok(())
}

/// A linear axis with its ticks in given places.
struct Ticks(std::ops::Range<f64>, Vec<f64>);

impl Ranged for Ticks {
    type FormatOption = plotters::coord::ranged1d::DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, pixels: (i32, i32)) -> i32 {
        plotters::coord::types::RangedCoordf64::from(self.range()).map(value, pixels)
    }

    fn key_points<Hint: plotters::coord::ranged1d::KeyPointHint>(&self, _: Hint) -> Vec<f64> {
        self.1.clone()
    }

    fn range(&self) -> std::ops::Range<f64> {
        self.0.clone()
    }
}
