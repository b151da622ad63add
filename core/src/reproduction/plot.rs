//! Time against size, on a logarithmic scale, as SVG.

use super::sheet::PaperTable;

const WIDTH: f64 = 560.0;
const LEFT: f64 = 66.0;
const RIGHT: f64 = WIDTH - 20.0;
const TOP: f64 = 44.0;
const BOTTOM: f64 = 290.0;
const LEGEND_TOP: f64 = BOTTOM + 70.0;
const LEGEND_LINE: f64 = 22.0;
const MOST_TICKS: u32 = 20;
/// The labels of the powers of ten, from the shortest time that is drawn.
const DECADES: [&str; 9] =
    ["10 µs", "0.1 ms", "1 ms", "10 ms", "100 ms", "1 s", "10 s", "100 s", "1000 s"];
const SHORTEST: f64 = 1e-5;
/// A light and a dark colour, and dashes for those who cannot tell them apart.
const PENS: [(&str, &str, &str); 5] = [
    ("#1f54a8", "#92b9ff", "none"),
    ("#9a4316", "#f0a36c", "7 4"),
    ("#1c6b3f", "#79d19c", "2 3"),
    ("#7a3a9d", "#d2a5f0", "10 3 2 3"),
    ("#09696b", "#6fd0cb", "14 4"),
];

pub struct Plot {
    pub title: String,
    pub axis: String,
    pub curves: Vec<Curve>,
}

pub struct Curve {
    pub name: String,
    /// Each size with its seconds.
    pub points: Vec<(u32, f64)>,
}

impl Plot {
    /// The times of the rows that have the expected answer, if there are any.
    pub fn of(table: &PaperTable) -> Option<Plot> {
        let (labels, mut curves) = (table.plot.as_ref()?, Vec::<Curve>::new());
        for row in table.rows.iter().filter(|row| row.finding.agreement.is_as_expected()) {
            let Some(((name, size), seconds)) = row.point.as_ref().zip(row.finding.seconds) else {
                continue;
            };
            match curves.iter_mut().find(|curve| curve.name == *name) {
                Some(curve) => curve.points.push((*size, seconds)),
                None => curves.push(Curve { name: name.clone(), points: vec![(*size, seconds)] }),
            }
        }
        let (title, axis) = (labels.title.clone(), labels.axis.clone());
        (!curves.is_empty()).then_some(Plot { title, axis, curves })
    }

    /// The `footer` says where the times were taken.
    pub fn svg(&self, footer: &str) -> String {
        let scale = Scale::of(self);
        let height = LEGEND_TOP + LEGEND_LINE * self.curves.len().div_ceil(2) as f64;
        let dark: String = (PENS.iter().enumerate())
            .map(|(pen, (_, colour, _))| format!(".pen{pen}{{color:{colour}}}"))
            .collect();
        let mut svg = format!(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {WIDTH} {height}' width='{WIDTH}' \
             height='{height}' font-family='sans-serif' font-size='14' role='img'>\n\
             <title>{}</title>\n<desc>{}</desc>\n\
             <style>@media (prefers-color-scheme:dark){{rect{{fill:#201f1d}}text{{fill:#ece7de}}\
             .grid{{stroke:#3a3733}}{dark}}}</style>\n\
             <rect width='{WIDTH}' height='{height}' fill='#fff'/>\n",
            escaped(&self.title),
            escaped(footer)
        );
        svg += &label(WIDTH / 2.0, 24.0, "middle", &self.title);
        for (decade, text) in DECADES.iter().enumerate().take(scale.top + 1).skip(scale.bottom) {
            let y = scale.y(decade as f64);
            svg += &format!("<path class='grid' d='M{LEFT} {y:.1}H{RIGHT}' stroke='#ddd'/>\n");
            svg += &label(LEFT - 10.0, y + 5.0, "end", text);
        }
        let stride = (scale.last - scale.first) / MOST_TICKS + 1;
        for size in (scale.first..=scale.last).step_by(stride as usize) {
            svg += &label(scale.x(size), BOTTOM + 22.0, "middle", &size.to_string());
        }
        svg += &label((LEFT + RIGHT) / 2.0, BOTTOM + 44.0, "middle", &self.axis);
        svg.extend(self.curves.iter().enumerate().map(|(index, curve)| curve.svg(index, &scale)));
        svg + "</svg>\n"
    }
}

impl Curve {
    fn svg(&self, index: usize, scale: &Scale) -> String {
        let (pen, (colour, _, dashes)) = (index % PENS.len(), PENS[index % PENS.len()]);
        let points =
            self.points.iter().map(|&(size, time)| (scale.x(size), scale.y(decades(time))));
        let line: Vec<String> = points.clone().map(|(x, y)| format!("{x:.1} {y:.1}")).collect();
        let dots: String = points
            .map(|(x, y)| format!("<circle cx='{x:.1}' cy='{y:.1}' r='3' fill='currentColor'/>"))
            .collect();
        let x = LEFT + (RIGHT - LEFT) / 2.0 * (index % 2) as f64;
        let y = LEGEND_TOP + LEGEND_LINE * (index / 2) as f64;
        format!(
            "<g class='pen{pen}' color='{colour}'><path d='M{x} {y}h32M{}' fill='none' \
             stroke='currentColor' stroke-width='2' stroke-dasharray='{dashes}'/>{dots}</g>\n",
            line.join("L")
        ) + &label(x + 40.0, y + 5.0, "start", &self.name)
    }
}

struct Scale {
    first: u32,
    last: u32,
    bottom: usize,
    top: usize,
}

impl Scale {
    fn of(plot: &Plot) -> Scale {
        let points = || plot.curves.iter().flat_map(|curve| &curve.points);
        let (sizes, times) = (|| points().map(|it| it.0), || points().map(|it| decades(it.1)));
        let first = sizes().min().unwrap_or(0);
        let bottom = times().map(|it| it as usize).min().unwrap_or(0).min(DECADES.len() - 2);
        let top = times().map(|it| it.ceil() as usize).fold(bottom + 1, usize::max);
        Scale { first, last: sizes().fold(first + 1, u32::max), bottom, top }
    }

    fn x(&self, size: u32) -> f64 {
        LEFT + (RIGHT - LEFT) * f64::from(size - self.first) / f64::from(self.last - self.first)
    }

    fn y(&self, decades: f64) -> f64 {
        BOTTOM - (BOTTOM - TOP) * (decades - self.bottom as f64) / (self.top - self.bottom) as f64
    }
}

/// A browser's clock is coarse, so a time may be 0.
fn decades(seconds: f64) -> f64 {
    (seconds.max(SHORTEST) / SHORTEST).log10().min((DECADES.len() - 1) as f64)
}

fn label(x: f64, y: f64, anchor: &str, text: &str) -> String {
    let text = escaped(text);
    format!("<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}' fill='#333'>{text}</text>\n")
}

fn escaped(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
