//! Draws size against speed: a panel for encoding and one for decoding.

use crate::measure::Score;

const PANEL_WIDTH: f64 = 440.0;
const PLOT_WIDTH: f64 = 350.0;
const PLOT_HEIGHT: f64 = 280.0;
const LEFT: f64 = 70.0;
const TOP: f64 = 40.0;

pub fn draw(scores: &[Score]) -> String {
    // memcpy would squeeze every codec into a corner.
    let scores: Vec<&Score> = scores.iter().filter(|score| score.codec != "memcpy").collect();
    let (width, height) = (2.0 * PANEL_WIDTH, TOP + PLOT_HEIGHT + 50.0);
    let encoding = panel("Compressing", 0.0, &scores, |score| score.encode);
    let decoding = panel("Decompressing", PANEL_WIDTH, &scores, |score| score.decode);
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" height="{height}" font-family="sans-serif" font-size="12" fill="#333">
<title>Compressed size against speed</title>
<rect width="{width}" height="{height}" fill="white"/>
{encoding}{decoding}</svg>
"##
    )
}

fn panel(title: &str, offset: f64, scores: &[&Score], speed: fn(&Score) -> f64) -> String {
    let fastest = scores.iter().map(|score| speed(score) / 1000.0).fold(0.0, f64::max);
    let speeds = 0..=(fastest * 1.15).ceil() as u32;
    // The highest point needs room for its label.
    let tenths = |room: f64| scores.iter().map(move |score| (10.0 * score.size + room) as u32);
    let tenths = tenths(0.0).min().unwrap_or(0)..=tenths(1.3).max().unwrap_or(1);
    let x = |speed: f64| offset + LEFT + PLOT_WIDTH * speed / f64::from(*speeds.end());
    let y = |tenth: f64| {
        let (low, high) = (f64::from(*tenths.start()), f64::from(*tenths.end()));
        TOP + PLOT_HEIGHT * (high - tenth) / (high - low)
    };
    let (left, middle, bottom) = (x(0.0), x(0.0) + PLOT_WIDTH / 2.0, TOP + PLOT_HEIGHT);

    let mut svg =
        text(middle, 24.0, r#"text-anchor="middle" font-size="15" font-weight="bold""#, title);
    svg += &text(middle, bottom + 38.0, r#"text-anchor="middle""#, "Speed on one thread, GB/s");
    let (title_x, title_y) = (offset + 20.0, TOP + PLOT_HEIGHT / 2.0);
    let upright = format!(r#"text-anchor="middle" transform="rotate(-90 {title_x} {title_y})""#);
    svg += &text(title_x, title_y, &upright, "Compressed size, of the input");
    for speed in speeds.clone().step_by(1 + *speeds.end() as usize / 9) {
        let x = x(speed.into());
        svg += &grid_line(&format!("M{x:.1} {TOP}V{bottom}"));
        svg += &text(x, bottom + 16.0, r#"text-anchor="middle""#, &speed.to_string());
    }
    for tenth in tenths.clone() {
        let y = y(tenth.into());
        svg += &grid_line(&format!("M{left} {y:.1}h{PLOT_WIDTH}"));
        svg += &text(left - 8.0, y + 4.0, r#"text-anchor="end""#, &format!("{}%", 10 * tenth));
    }

    let point = |score: &Score| (x(speed(score) / 1000.0), y(10.0 * score.size));
    let dot = |(x, y): (f64, f64)| Area { left: x - 6.0, top: y - 6.0, width: 12.0, height: 12.0 };
    let mut taken: Vec<Area> = scores.iter().map(|score| dot(point(score))).collect();
    let plot = Area { left, top: TOP, width: PLOT_WIDTH + 15.0, height: PLOT_HEIGHT };
    for score in scores {
        let (x, y) = point(score);
        let fill = if score.codec.starts_with("huffman") { "#c2410c" } else { "#475569" };
        svg += &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"4.5\" fill=\"{fill}\"/>\n");
        let name = score.codec.split(',').next().unwrap_or_default();
        let label = place_label(x, y, name, plot, &taken);
        svg += &text(label.left, label.top + 10.0, &format!(r#"fill="{fill}""#), name);
        taken.push(label);
    }
    svg
}

#[derive(Clone, Copy)]
struct Area {
    left: f64,
    top: f64,
    width: f64,
    height: f64,
}

impl Area {
    fn overlap(self, other: Self) -> f64 {
        let across =
            (self.left + self.width).min(other.left + other.width) - self.left.max(other.left);
        let down = (self.top + self.height).min(other.top + other.height) - self.top.max(other.top);
        across.max(0.0) * down.max(0.0)
    }
}

/// Of the places that touch the point, the first that covers least and keeps inside the plot.
fn place_label(x: f64, y: f64, label: &str, plot: Area, taken: &[Area]) -> Area {
    let (width, height) = (6.4 * label.len() as f64, 12.0);
    let (above, below, centred) = (y - 20.0, y + 8.0, x - width / 2.0);
    let places = [
        (x + 8.0, y - 6.0),
        (centred, above),
        (centred, below),
        (x - 8.0 - width, y - 6.0),
        (x - 6.0, above),
        (x - 6.0, below),
    ];
    let clash = |area: &Area| {
        let covered: f64 = taken.iter().map(|&other| area.overlap(other)).sum();
        (covered + width * height - area.overlap(plot)).round() as u32
    };
    let areas = places.map(|(left, top)| Area { left, top, width, height });
    areas.into_iter().min_by_key(clash).unwrap_or(areas[0])
}

fn text(x: f64, y: f64, style: &str, content: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {style}>{content}</text>\n")
}

fn grid_line(path: &str) -> String {
    format!("<path d=\"{path}\" stroke=\"#e2e8f0\"/>\n")
}
