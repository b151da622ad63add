//! Time against n, on a logarithmic scale, as SVG.

use super::WIDEST;

const LEFT: f64 = 64.0;
const RIGHT: f64 = 620.0;
const TOP: f64 = 20.0;
const BOTTOM: f64 = 320.0;
/// The labels of the powers of ten, from the bottom.
const DECADES: [&str; 7] = ["0.1 ms", "1 ms", "10 ms", "100 ms", "1 s", "10 s", "100 s"];
const SHORTEST: f64 = 1e-4;

fn x(n: usize) -> f64 {
    LEFT + (RIGHT - LEFT) * (n - 1) as f64 / (WIDEST - 1) as f64
}

fn y(decades: f64) -> f64 {
    BOTTOM - (BOTTOM - TOP) * decades.max(0.0) / (DECADES.len() - 1) as f64
}

fn label(x: f64, y: f64, anchor: &str, colour: &str, text: &str) -> String {
    format!("<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}' fill='{colour}'>{text}</text>\n")
}

fn curve(name: &str, times: &[f64], colour: &str) -> String {
    let points = (1..).zip(times).map(|(n, time)| (x(n), y((time / SHORTEST).log10())));
    let points: Vec<(f64, f64)> = points.collect();
    let path: String = points.iter().map(|(x, y)| format!("{x:.1},{y:.1} ")).collect();
    let dot =
        |(x, y): &(f64, f64)| format!("<circle cx='{x:.1}' cy='{y:.1}' r='3' fill='{colour}'/>\n");
    let name = points.last().map(|&(x, y)| label(x - 8.0, y - 8.0, "end", colour, name));
    format!("<polyline points='{path}' fill='none' stroke='{colour}' stroke-width='2'/>\n")
        + &points.iter().map(dot).chain(name).collect::<String>()
}

pub fn draw(direct: &[f64], indirect: &[f64]) -> String {
    let mut svg = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 640 370' width='640' \
                   font-family='sans-serif' font-size='13' role='img'>\n\
                   <title>Time to decide Flow-n, by the direct and the indirect engine</title>\n\
                   <rect width='640' height='370' fill='#fff'/>\n"
        .to_owned();
    for (decade, text) in DECADES.iter().enumerate() {
        let y = y(decade as f64);
        svg += &format!("<path d='M{LEFT} {y:.1}H{RIGHT}' stroke='#ddd'/>\n");
        svg += &label(LEFT - 10.0, y + 4.0, "end", "#444", text);
    }
    svg.extend((1..=WIDEST).map(|n| label(x(n), BOTTOM + 20.0, "middle", "#444", &n.to_string())));
    svg += &label((LEFT + RIGHT) / 2.0, BOTTOM + 42.0, "middle", "#444", "n, the number of bits");
    svg + &curve("indirect", indirect, "#9a4316") + &curve("direct", direct, "#1f54a8") + "</svg>\n"
}
