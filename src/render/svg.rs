//! SVG.

use indexmap::IndexMap;

use super::content::Graph;
use super::geometry::{FONT_SIZE, Point, Rectangle, Size};
use super::layout::{Part, graph_scene};
use super::scene::{Scene, Segment, Shape, TextStyle, Tone};

const FONT_FAMILY: &str = "'DejaVu Sans Mono', Menlo, Consolas, monospace";
const HALO: &str = r##"class="halo" fill="#fff" stroke="#fff" stroke-width="7" stroke-linejoin="round" aria-hidden="true""##;

/// The length of each side of an arrowhead, and its angle to the shaft in radians.
const BARB_LENGTH: f64 = 9.0;
const BARB_ANGLE: f64 = 0.38;

/// For a page, which gives it its background.
pub fn inline(scene: &Scene) -> String {
    with_background(scene, "")
}

pub fn file(scene: &Scene) -> String {
    with_background(scene, r##"<rect width="100%" height="100%" fill="#fff"/>"##) + "\n"
}

/// The elements of each node and each edge, for a page that lets them be picked. They lie at the graph's pins.
pub fn parts_of(graph: &Graph) -> Result<IndexMap<Part, String>, String> {
    let (scene, parts) = graph_scene(graph)?;
    let mut elements: IndexMap<Part, String> = IndexMap::new();
    for ((shape, tone), part) in scene.shapes.iter().zip(parts) {
        elements.entry(part).or_default().push_str(&element(shape, *tone));
    }
    Ok(elements)
}

fn with_background(scene: &Scene, background: &str) -> String {
    let width = scene.size.width.ceil();
    let height = scene.size.height.ceil();
    let frame = format!(r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}""#);
    let font =
        format!(r#"font-family="{FONT_FAMILY}" font-size="{FONT_SIZE}" xml:space="preserve""#);
    let mut out =
        format!("<svg xmlns=\"http://www.w3.org/2000/svg\" {frame} {font}>{background}\n");
    for (shape, tone) in &scene.shapes {
        out += &element(shape, *tone);
        out.push('\n');
    }
    out + "</svg>"
}

fn element(shape: &Shape, tone: Tone) -> String {
    match shape {
        Shape::Ellipse(area) => ellipse(*area, tone),
        Shape::Box { area, corner_radius } => rectangle(*area, *corner_radius, tone),
        Shape::Curve { start, segments, has_arrow } => match segments.last() {
            Some(last) if *has_arrow => curve(*start, segments, tone) + &arrowhead(last, tone),
            _ => curve(*start, segments, tone),
        },
        Shape::Text { at, text: line, style: TextStyle::Label } => {
            text(*at, line, TextStyle::Label, HALO)
                + &text(*at, line, TextStyle::Label, &fill(tone))
        }
        Shape::Text { at, text: line, style } => text(*at, line, *style, &fill(tone)),
    }
}

/// On a page, the style sheet overrides these colours by the class.
fn class_and_colour(tone: Tone) -> (&'static str, &'static str) {
    match tone {
        Tone::Plain => ("plain", "#1f2937"),
        Tone::Faint => ("faint", "#9ca3af"),
        Tone::Terminal => ("terminal", "#1d4ed8"),
        Tone::Inherited => ("inherited", "#9333ea"),
        Tone::Synthesized => ("synthesized", "#047857"),
        Tone::Marked => ("marked", "#c2410c"),
    }
}

fn stroke(tone: Tone) -> String {
    let (class, colour) = class_and_colour(tone);
    format!(r#"class="line {class}" fill="none" stroke="{colour}" stroke-width="1.3""#)
}

fn fill(tone: Tone) -> String {
    let (class, colour) = class_and_colour(tone);
    format!(r#"class="ink {class}" fill="{colour}""#)
}

fn point(Point { x, y }: Point) -> String {
    format!("{x:.1},{y:.1}")
}

fn ellipse(area: Rectangle, tone: Tone) -> String {
    let Point { x, y } = area.centre;
    let rx = area.size.width / 2.0;
    let ry = area.size.height / 2.0;
    format!(r#"<ellipse cx="{x:.1}" cy="{y:.1}" rx="{rx:.1}" ry="{ry:.1}" {}/>"#, stroke(tone))
}

fn rectangle(area: Rectangle, radius: f64, tone: Tone) -> String {
    let Point { x, y } = area.top_left();
    let Size { width, height } = area.size;
    let place = format!(r#"x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}""#);
    format!(r#"<rect {place} rx="{radius}" {}/>"#, stroke(tone))
}

fn curve(start: Point, segments: &[Segment], tone: Tone) -> String {
    let mut path = format!("M{}", point(start));
    for &Segment { controls: [first, second], end } in segments {
        path += &format!(" C{} {} {}", point(first), point(second), point(end));
    }
    format!(r#"<path d="{path}" {}/>"#, stroke(tone))
}

fn arrowhead(&Segment { controls: [_, behind], end: tip }: &Segment, tone: Tone) -> String {
    let shaft = (behind.y - tip.y).atan2(behind.x - tip.x);
    let barb = |angle: f64| point(tip.moved(BARB_LENGTH * angle.cos(), BARB_LENGTH * angle.sin()));
    let path =
        format!("M{} L{} L{} Z", point(tip), barb(shaft + BARB_ANGLE), barb(shaft - BARB_ANGLE));
    format!(r#"<path d="{path}" {}/>"#, fill(tone))
}

fn text(at: Point, line: &str, style: TextStyle, paint: &str) -> String {
    let visible = line.replace(char::is_control, "\u{fffd}");
    let content = html_escape::encode_text(&visible);
    let anchor = if style == TextStyle::LeftAligned { "" } else { r#" text-anchor="middle""# };
    let baseline = at.y + 0.35 * FONT_SIZE;
    format!(r#"<text x="{:.1}" y="{baseline:.1}"{anchor} {paint}>{content}</text>"#, at.x)
}
