//! A document as one page that needs nothing else.

use html_escape::encode_text;

use super::{Block, Table, layout, svg, text};

/// Nothing can be loaded, even if something did slip into a page.
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

pub fn page(title: &str, style: &str, body: &str) -> String {
    let (title, shared) = (encode_text(title), include_str!("page/shared.css"));
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<link rel=\"icon\" href=\"data:,\">\n<title>{title}</title>\n\
         <style>\n{shared}{style}</style>\n</head>\n<body>\n{body}</body>\n</html>\n"
    )
}

fn table(table: &Table) -> String {
    let header: String = table
        .header
        .iter()
        .map(|cell| format!("<th scope=\"col\">{}</th>", encode_text(cell)))
        .collect();
    let row = |(row, cells): (usize, &Vec<String>)| {
        let cell = |(column, text): (usize, &String)| {
            let class = if table.marked.contains(&(row, column)) {
                " class=\"conflict\""
            } else if text == "yes" {
                " class=\"yes\""
            } else if text == "no" || text == "none" {
                " class=\"no\""
            } else {
                ""
            };
            format!("<td{class}>{}</td>", encode_text(text))
        };
        format!("<tr>{}</tr>\n", cells.iter().enumerate().map(cell).collect::<String>())
    };
    format!(
        "<table>\n<thead><tr>{header}</tr></thead>\n<tbody>\n{}</tbody>\n</table>",
        table.rows.iter().enumerate().map(row).collect::<String>()
    )
}

/// A box that scrolls, by the keyboard too, if its content is too large.
fn scrolling(inside: String) -> String {
    format!("<div class=\"scrolls\" tabindex=\"0\">{inside}</div>\n")
}

/// A wide drawing can be shrunk to the page, and starts so unless its text would be too small.
fn drawing(scene: &layout::Scene) -> String {
    let switch = |state: &str| {
        format!("<label class=\"fit\"><input type=\"checkbox\"{state}> fit to the page</label>\n")
    };
    let switch = match scene.size.0 {
        ..800.0 => String::new(),
        ..2000.0 => switch(" checked"),
        _ => switch(""),
    };
    switch + &scrolling(svg::inline(scene, ""))
}

pub fn report(title: &str, blocks: &[Block]) -> String {
    let (mut contents, mut main) = (String::new(), String::new());
    for (number, block) in blocks.iter().enumerate() {
        main += &match block {
            Block::Heading(text) => {
                contents += &format!("<a href=\"#s{number}\">{}</a>\n", encode_text(text));
                format!("<h2 id=\"s{number}\">{}</h2>\n", encode_text(text))
            }
            Block::Paragraph(text) => format!("<p>{}</p>\n", encode_text(text)),
            Block::Verbatim(text) if text.trim().is_empty() => continue,
            Block::Verbatim(text) => scrolling(format!("<pre>{}</pre>", encode_text(text))),
            Block::Table(cells) => scrolling(table(cells)),
            _ => match (layout::scene(block), block) {
                (Ok(scene), _) => drawing(&scene),
                (Err(_), Block::Tree(tree)) => {
                    scrolling(format!("<pre>{}</pre>", encode_text(&text::tree_text(tree))))
                }
                (Err(why), _) => format!("<p>Not drawn: {}.</p>\n", encode_text(&why)),
            },
        };
    }
    let body = format!(
        "<nav aria-label=\"Contents\">\n<h1>{}</h1>\n{contents}</nav>\n<main>\n{main}</main>\n",
        encode_text(title)
    );
    page(title, include_str!("page/report.css"), &body)
}
