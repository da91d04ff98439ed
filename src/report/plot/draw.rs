//! Draws tracks as SVG: the forward strand upwards, the reverse strand downwards.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;

use super::Track;
use crate::text::{counted, grouped};

/// Told apart by people with any kind of colour vision.
const STRANDS: [(&str, RGBColor); 2] =
    [("▲ forward strand", RGBColor(0, 114, 178)), ("▼ reverse strand", RGBColor(213, 94, 0))];
const WIDTH: u32 = 1100;
const TOP: u32 = 64;
const FONT: &str = "sans-serif";

pub fn svg(title: &str, noun: &str, overview: Option<Track>, tracks: Vec<Track>) -> Result<String> {
    let columns = if tracks.len() > 6 { 2 } else { 1 };
    let (rows, row_height) =
        (tracks.len().div_ceil(columns).max(1), if tracks.len() > 2 { 150 } else { 280 });
    let overview_height = if overview.is_some() { 240 } else { 0 };
    let mut svg = String::new();
    let page = SVGBackend::with_string(&mut svg, (WIDTH, TOP + overview_height + rows as u32 * row_height))
        .into_drawing_area();
    page.fill(&WHITE)?;
    page.draw_text(title, &(FONT, 22).into(), (16, 14))?;
    for ((label, colour), left) in STRANDS.into_iter().zip([16, 150]) {
        page.draw_text(label, &(FONT, 16).into_font().color(&colour), (left, 42))?;
    }
    page.draw_text("a site on both strands is drawn on each", &(FONT, 16).into(), (290, 42))?;
    let (top, grid) = page.split_vertically(TOP).1.split_vertically(overview_height);
    let panels = grid.split_evenly((rows, columns)).into_iter().zip(tracks);
    for (area, track) in overview.map(|track| (top, track)).into_iter().chain(panels) {
        panel(&area, noun, track)?;
    }
    page.present()?;
    drop((page, grid));
    // XML has no way to write these two.
    Ok(svg.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}"))
}

fn panel(area: &DrawingArea<SVGBackend, Shift>, noun: &str, mut track: Track) -> Result<()> {
    track.cover(track.length - 1);
    let (unit, unit_name) = match track.length {
        ..2_000 => (1.0, "bp"),
        2_000..2_000_000 => (1e3, "kb"),
        _ => (1e6, "Mb"),
    };
    let caption =
        format!("{}: {}, in bins of {} bp", track.name, counted(track.hits, noun), grouped(1 << track.scale));
    area.draw_text(&caption, &(FONT, 15).into(), (80, 8))?;
    let (length, highest) = (
        track.length as f64 / unit,
        track.bins.iter().flatten().fold(1, |most, &count| count.max(most)) as f64,
    );
    let mut builder = ChartBuilder::on(area);
    builder.margin_top(26).margin_left(10).margin_right(30).x_label_area_size(28).y_label_area_size(70);
    let mut chart = builder.build_cartesian_2d(0.0..length, -1.05 * highest..1.05 * highest)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.08))
        .label_style((FONT, 14))
        .x_labels(area.dim_in_pixel().0 as usize / 85)
        .y_labels(5)
        .y_desc(format!("{noun}s"))
        .x_label_formatter(&|position| format!("{} {unit_name}", (position * 1e3).round() / 1e3))
        .y_label_formatter(&|count| {
            if count.fract() == 0.0 { grouped(count.abs() as u64) } else { String::new() }
        })
        .draw()?;
    let edge = |bin: usize| (((bin as u64) << track.scale) as f64 / unit).min(length);
    for (side, ((_, colour), sign)) in STRANDS.into_iter().zip([1.0, -1.0]).enumerate() {
        let filled = track.bins.iter().enumerate().filter(|(_, counts)| counts[side] > 0);
        let bar = |(bin, counts): (usize, &[u64; 2])| {
            [(edge(bin), 0.0), (edge(bin + 1), sign * counts[side] as f64)]
        };
        // The outline keeps a bar visible however narrow or low it is.
        for style in [colour.filled(), colour.stroke_width(1)] {
            chart.draw_series(filled.clone().map(|bin| Rectangle::new(bar(bin), style)))?;
        }
    }
    chart.draw_series(LineSeries::new([(0.0, 0.0), (length, 0.0)], BLACK.mix(0.6)))?;
    Ok(())
}
