//! The explorer's page: its markup, its style and its script around the data of one program.

use html_escape::encode_text;
use serde_json::Value;

use super::content::{Block, Graph};
use super::{html, layout, svg};

/// The script's modules, each after those that it imports.
const MODULES: [&str; 11] = [
    include_str!("page/data.js"),
    include_str!("page/dom.js"),
    include_str!("page/list.js"),
    include_str!("page/source.js"),
    include_str!("page/views.js"),
    include_str!("page/derivation.js"),
    include_str!("page/parser.js"),
    include_str!("page/passes.js"),
    include_str!("page/link.js"),
    include_str!("page/stages.js"),
    include_str!("page/explorer.js"),
];

pub fn page(name: &str, data: &Value) -> String {
    // Without a `<` nothing in the data can end its element or open a comment. In JSON one only
    // stands inside a string, where the escape means the same.
    let data = data.to_string().replace('<', "\\u003c");
    let body = format!(
        "{}<script type=\"application/json\" id=\"data\">{data}</script>\n\
         <script type=\"module\">\n{}</script>\n",
        include_str!("page/explorer.html").replace("{name}", &encode_text(name)),
        script(),
    );
    html::page(&format!("{name} · letc"), include_str!("page/explorer.css"), &body)
}

/// The modules as one, since a page that stands alone has nowhere to import from.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.split_inclusive('\n'));
    let kept = lines.filter(|line| !line.starts_with("import "));
    kept.map(|line| line.strip_prefix("export ").unwrap_or(line)).collect()
}

/// The markup of a graph, or of the reason why it is not drawn.
pub fn figure(name: &str, graph: Graph) -> String {
    match layout::scene(&Block::Graph(graph)) {
        Ok(scene) => svg::inline(&scene),
        Err(why) => format!("<p>{} is not drawn: {}.</p>", encode_text(name), encode_text(&why)),
    }
}
