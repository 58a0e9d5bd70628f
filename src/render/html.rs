//! A document as one page that needs nothing else.

use html_escape::encode_text;

use super::content::{Block, Table};
use super::scene::Scene;
use super::{layout, svg, text};

/// Nothing can be loaded, even if something did slip into a page.
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

/// A wider drawing can be shrunk to the page, and starts so unless it is wider than the second.
const WIDEST_UNFITTED: f64 = 800.0;
const WIDEST_READABLE_WHEN_FITTED: f64 = 2000.0;

pub fn page(title: &str, style: &str, body: &str) -> String {
    let title = encode_text(title);
    let shared = include_str!("page/shared.css");
    format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{shared}{style}</style>
</head>
<body>
{body}</body>
</html>
"#
    )
}

pub fn report(title: &str, all: &[&Block]) -> String {
    let mut contents = format!("<h1>{}</h1>\n", encode_text(title));
    let mut main = String::new();
    for (number, block) in all.iter().enumerate() {
        if let Block::Heading(text) = block {
            contents += &format!("<a href=\"#s{number}\">{}</a>\n", encode_text(text));
            main += &format!("<h2 id=\"s{number}\">{}</h2>\n", encode_text(text));
        } else {
            main += &markup(block);
        }
    }
    let body = format!(
        "<nav aria-label=\"Contents\">\n{contents}</nav>\n<main class=\"blocks\">\n{main}</main>\n"
    );
    page(title, concat!(include_str!("page/blocks.css"), include_str!("page/report.css")), &body)
}

pub fn blocks(all: &[&Block]) -> String {
    all.iter().map(|block| markup(block)).collect()
}

fn markup(block: &Block) -> String {
    match block {
        Block::Heading(text) => format!("<h2>{}</h2>\n", encode_text(text)),
        Block::Paragraph(text) => format!("<p>{}</p>\n", encode_text(text)),
        Block::Verbatim(text) if text.trim().is_empty() => String::new(),
        Block::Verbatim(text) => preformatted(text),
        Block::Table(cells) => scrolling(table(cells)),
        Block::Tree(_) | Block::Graph(_) => picture(block),
    }
}

fn table(table: &Table) -> String {
    let mut out = String::from("<table>\n<thead><tr>");
    for cell in &table.header {
        out += &format!("<th scope=\"col\">{}</th>", encode_text(cell));
    }
    out += "</tr></thead>\n<tbody>\n";
    for (row, cells) in table.rows.iter().enumerate() {
        out += "<tr>";
        for (column, text) in cells.iter().enumerate() {
            let class = match text.as_str() {
                _ if table.is_marked(row, column) => " class=\"conflict\"",
                "yes" => " class=\"yes\"",
                "no" | "none" => " class=\"no\"",
                _ => "",
            };
            out += &format!("<td{class}>{}</td>", encode_text(text));
        }
        out += "</tr>\n";
    }
    out + "</tbody>\n</table>"
}

/// A box that scrolls, by the keyboard too, if its content is too large.
fn scrolling(inside: String) -> String {
    format!("<div class=\"scrolls\" tabindex=\"0\">{inside}</div>\n")
}

fn preformatted(text: &str) -> String {
    scrolling(format!("<pre>{}</pre>", encode_text(text)))
}

fn picture(block: &Block) -> String {
    match (layout::scene(block), block) {
        (Ok(scene), _) => switch_to_fit(&scene) + &scrolling(svg::inline(&scene)),
        (Err(_), Block::Tree(tree)) => preformatted(&text::tree_text(tree)),
        (Err(why), _) => format!("<p>Not drawn: {}.</p>\n", encode_text(&why)),
    }
}

fn switch_to_fit(scene: &Scene) -> String {
    if scene.size.width < WIDEST_UNFITTED {
        return String::new();
    }
    let state = if scene.size.width < WIDEST_READABLE_WHEN_FITTED { " checked" } else { "" };
    format!("<label class=\"fit\"><input type=\"checkbox\"{state}> fit to the page</label>\n")
}
