//! The three plots, as SVG.

use orbital_crossover::compare::Method;

use super::markup::escaped;
use super::results::{Results, Row};
use super::table::rounded;
use crate::args::spelling;
use crate::contents::{PROFILE, TIMES};

/// The palette of Okabe and Ito, which colour-blind readers can tell apart.
const COLOURS: [&str; 8] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#56b4e9", "#e69f00", "#000000", "#f0e442"];
const WIDTH: f64 = 900.0;
/// The plotting area's edges.
const LEFT: f64 = 190.0;
const RIGHT: f64 = 830.0;
const TOP: f64 = 40.0;
const ROW: f64 = 22.0;
/// A legend of all the methods is wider than the area.
const LEGEND_LEFT: f64 = 70.0;
const LONGEST_NAME: usize = 26;

/// A drawing under way.
struct Svg {
    body: String,
    bottom: f64,
}

impl Svg {
    /// A plotting area of this height, under a legend of names and colours.
    fn new(height: f64, legend: impl Iterator<Item = (String, &'static str)>) -> Self {
        let (mut svg, mut x) = (Self { body: String::new(), bottom: TOP + height }, LEGEND_LEFT);
        for (name, colour) in legend {
            svg.add(format!(r#"<rect x="{x}" y="10" width="12" height="12" fill="{colour}"/>"#));
            svg.text(x + 17.0, 20.0, "start", &name);
            x += 40.0 + 7.0 * name.len() as f64;
        }
        svg
    }

    fn add(&mut self, element: String) {
        self.body.extend([element.as_str(), "\n"]);
    }

    fn text(&mut self, x: f64, y: f64, anchor: &str, text: &str) {
        self.add(format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{}</text>"#, escaped(text)));
    }

    /// A line across the area, with its label on the left.
    fn row(&mut self, y: f64, label: &str) {
        self.add(format!(r##"<path d="M{LEFT} {y:.1}H{RIGHT}" stroke="#eee"/>"##));
        let short: String = label.chars().take(LONGEST_NAME).collect();
        self.text(LEFT - 10.0, y + 4.0, "end", &if short.len() < label.len() { short + "…" } else { short });
    }

    /// A line down the area, with its label below.
    fn tick(&mut self, x: f64, label: &str) {
        self.add(format!(r##"<path d="M{x:.1} {TOP}V{:.1}" stroke="#ccc"/>"##, self.bottom));
        self.text(x, self.bottom + 16.0, "middle", label);
    }

    /// Draws a logarithmic axis over the powers of ten around `values`, and returns its scale.
    fn log_axis(&mut self, values: &[f64]) -> impl Fn(f64) -> f64 + use<> {
        let low = values.iter().copied().reduce(f64::min).unwrap_or(1.0).log10().floor();
        let high = values.iter().copied().fold(0.0, f64::max).log10().ceil().max(low + 1.0);
        let multiples: &[f64] = if high - low <= 3.0 { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let scale = move |value: f64| LEFT + (RIGHT - LEFT) * (value.log10() - low) / (high - low);
        for power in low as i32..=high as i32 {
            for multiple in multiples.iter().take(if power < high as i32 { multiples.len() } else { 1 }) {
                let value = multiple * 10_f64.powi(power);
                self.tick(scale(value), &format!("{value:.*}", (-power).max(0) as usize));
            }
        }
        scale
    }

    fn finish(mut self, title: &str) -> String {
        self.text(LEFT.midpoint(RIGHT), self.bottom + 36.0, "middle", title);
        let height = self.bottom + 46.0;
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" role="img" aria-label="{title}" font-family="sans-serif" font-size="12" fill="#222">
<rect width="100%" height="100%" fill="#fff"/>
{}</svg>"##,
            self.body
        )
    }
}

fn legend(methods: &[Method]) -> impl Iterator<Item = (String, &'static str)> {
    methods.iter().map(|&method| (spelling(&method), COLOURS[method as usize]))
}

fn middle_of(row: usize) -> f64 {
    TOP + ROW * (row as f64 + 0.5)
}

pub fn times(results: &Results) -> String {
    let mut svg = Svg::new(ROW * results.rows.len() as f64, legend(&results.methods));
    let timed = results.rows.iter().flat_map(|row| &row.cells).filter(|cell| !cell.lacks_point());
    let scale = svg.log_axis(&timed.map(|cell| cell.median()).collect::<Vec<_>>());
    for (index, row) in results.rows.iter().enumerate() {
        svg.row(middle_of(index), &row.name);
        for (&method, cell) in results.methods.iter().zip(&row.cells).rev().filter(|(_, cell)| !cell.lacks_point()) {
            // A small step down for each method keeps marks at the same time apart.
            let (x, y, colour) = (
                scale(cell.median()),
                middle_of(index) + 2.0 * (method as usize % 4) as f64 - 3.0,
                COLOURS[method as usize],
            );
            let fill = if cell.has_verdict() { colour } else { "none" };
            let hint = escaped(&format!("{}, {}: {} s", row.name, spelling(&method), rounded(cell.median())));
            svg.add(format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="4.5" fill="{fill}" stroke="{colour}" stroke-width="1.5"><title>{hint}</title></circle>"#));
        }
    }
    svg.finish(TIMES)
}

/// Dolan and Moré's performance profile. The crossovers alone are measured against each other, and drawn dashed.
pub fn profile(results: &Results) -> String {
    let (methods, is_whole) = (&results.methods, |method: Method| method <= Method::Fold || method == Method::Hipo);
    const HEIGHT: f64 = 260.0;
    let solved = |row: &Row, method: Method| {
        results.cell(row, method).filter(|cell| cell.has_verdict()).map(|cell| cell.median())
    };
    let ratios = |method: Method| -> Vec<f64> {
        let rivals = || methods.iter().copied().filter(|&other| is_whole(other) == is_whole(method));
        let ratio =
            |row: &Row| Some(solved(row, method)? / rivals().filter_map(|other| solved(row, other)).reduce(f64::min)?);
        let mut ratios: Vec<f64> = results.rows.iter().filter_map(ratio).collect();
        ratios.sort_by(f64::total_cmp);
        ratios
    };
    let mut svg = Svg::new(HEIGHT, legend(methods));
    (0..=4).for_each(|quarter| svg.row(TOP + HEIGHT * f64::from(4 - quarter) / 4.0, &format!("{}%", 25 * quarter)));
    let scale = svg.log_axis(&methods.iter().flat_map(|&method| ratios(method)).collect::<Vec<_>>());
    for &method in methods.iter().rev() {
        let dashes = if is_whole(method) { "" } else { r#" stroke-dasharray="6 4""# };
        let rise = HEIGHT / results.rows.len() as f64;
        let steps: String =
            ratios(method).into_iter().map(|ratio| format!("H{:.1}v-{rise:.2}", scale(ratio))).collect();
        svg.add(format!(
            r#"<path d="M{LEFT} {}{steps}H{RIGHT}" fill="none" stroke="{}" stroke-width="2.5"{dashes}/>"#,
            TOP + HEIGHT,
            COLOURS[method as usize]
        ));
    }
    svg.finish(PROFILE)
}

pub fn phases(results: &Results) -> String {
    const PHASES: [&str; 8] = ["partition", "solve", "reduce", "factor", "push", "polish", "cleanup", "certificate"];
    let title = |key| if key == "solve" { "HiGHS" } else { key };
    let mut svg = Svg::new(
        ROW * results.rows.len() as f64,
        PHASES.into_iter().zip(COLOURS).map(|(phase, colour)| (title(phase).to_owned(), colour)),
    );
    (0..=4)
        .for_each(|quarter| svg.tick(LEFT + (RIGHT - LEFT) * f64::from(quarter) / 4.0, &format!("{}%", 25 * quarter)));
    for (index, row) in results.rows.iter().enumerate() {
        svg.row(middle_of(index), &row.name);
        let Some(run) = results.cell(row, Method::Orbx).map(|cell| cell.typical()) else { continue };
        let mut x = LEFT;
        for (key, colour) in PHASES.into_iter().zip(COLOURS) {
            let Some(seconds) = run.details["phases"][key].as_f64() else { continue };
            let name = title(key);
            let (width, y) = ((RIGHT - LEFT) * seconds / run.seconds, middle_of(index) - 8.0);
            svg.add(format!(r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="16" fill="{colour}"><title>{name}: {seconds:.4} s</title></rect>"#));
            x += width;
        }
        svg.text(RIGHT + 8.0, middle_of(index) + 4.0, "start", &format!("{} s", rounded(run.seconds)));
    }
    svg.finish("share of the time")
}
