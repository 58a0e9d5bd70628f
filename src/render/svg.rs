//! SVG.

use super::layout::{FONT_SIZE, Point, Scene, Shape, Tone};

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

fn point((x, y): Point) -> String {
    format!("{x:.1},{y:.1}")
}

fn shape((shape, tone): &(Shape, Tone)) -> String {
    let (class, colour) = class_and_colour(*tone);
    let (stroke, fill) = (
        format!(r#"class="line {class}" fill="none" stroke="{colour}" stroke-width="1.3""#),
        format!(r#"class="ink {class}" fill="{colour}""#),
    );
    match *shape {
        Shape::Box((x, y), (width, height), f64::INFINITY) => format!(
            r#"<ellipse cx="{x:.1}" cy="{y:.1}" rx="{:.1}" ry="{:.1}" {stroke}/>"#,
            width / 2.0,
            height / 2.0
        ),
        Shape::Box((x, y), (width, height), radius) => {
            format!(
                r#"<rect x="{:.1}" y="{:.1}" width="{width:.1}" height="{height:.1}" rx="{radius}" {stroke}/>"#,
                x - width / 2.0,
                y - height / 2.0
            )
        }
        Shape::Curve { start, ref segments, has_arrow } => {
            let curves: String = segments
                .iter()
                .map(|segment| format!(" C{}", segment.map(point).join(" ")))
                .collect();
            let head = segments.last().filter(|_| has_arrow).map(|&[_, from, tip]| {
                let angle = (from.1 - tip.1).atan2(from.0 - tip.0);
                let barb = |turn: f64| {
                    point((tip.0 + 9.0 * (angle + turn).cos(), tip.1 + 9.0 * (angle + turn).sin()))
                };
                format!(r#"<path d="M{} L{} L{} Z" {fill}/>"#, point(tip), barb(0.38), barb(-0.38))
            });
            format!(r#"<path d="M{}{curves}" {stroke}/>{}"#, point(start), head.unwrap_or_default())
        }
        Shape::Text { at: (x, y), ref text, is_centred, has_halo } => {
            let visible = text.replace(char::is_control, "\u{fffd}");
            let (text, anchor) = (
                html_escape::encode_text(&visible),
                if is_centred { r#" text-anchor="middle""# } else { "" },
            );
            let written = |paint: &str| {
                format!(
                    r#"<text x="{x:.1}" y="{:.1}"{anchor} {paint}>{text}</text>"#,
                    y + 0.35 * FONT_SIZE
                )
            };
            let halo = r##"class="halo" fill="#fff" stroke="#fff" stroke-width="7" stroke-linejoin="round" aria-hidden="true""##;
            if has_halo { written(halo) + &written(&fill) } else { written(&fill) }
        }
    }
}

/// For a page, which gives it its background.
pub fn inline(scene: &Scene, background: &str) -> String {
    let (width, height) = (scene.size.0.ceil(), scene.size.1.ceil());
    let font = format!(
        r#"font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="{FONT_SIZE}" xml:space="preserve""#
    );
    let shapes: String = scene.shapes.iter().map(|each| shape(each) + "\n").collect();
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" {font}>{background}{}{shapes}</svg>"#,
        '\n'
    )
}

pub fn file(scene: &Scene) -> String {
    inline(scene, r##"<rect width="100%" height="100%" fill="#fff"/>"##) + "\n"
}
