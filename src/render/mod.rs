//! Tables, trees and graphs, as text, JSON, Markdown, LaTeX, DOT, SVG, HTML and CSV. Nothing here knows an
//! algorithm: what has been found is described as a [`Document`], and [`write`] writes that out.
//!
//! Whatever a user has written stays text in each format.

mod arrows;
mod columns;
mod content;
mod csv;
mod document;
mod dot;
pub mod explorer;
mod format;
mod geometry;
mod html;
mod labels;
mod latex;
mod layout;
mod legend;
mod pinned;
pub mod placement;
mod routes;
mod scene;
mod svg;
mod tables;
mod text;

pub use content::{Arrow, Attribute, Graph, Node, Slot, Table, Tree, TreeNode};
pub use document::Document;
pub use format::Format;
pub use geometry::Point;
pub use layout::Part;
pub use svg::parts_of;
pub use tables::listing_lines;

use self::content::Block;
use self::scene::Scene;

/// Fails, and says why, if the format does not suit the content.
pub fn write(document: &Document, format: Format) -> Result<String, String> {
    let blocks = document.blocks_for(format);
    Ok(match format {
        Format::Text => text::plain(&blocks),
        Format::Markdown => text::markdown(&blocks),
        Format::Json => document.json_text() + "\n",
        Format::Latex => latex::document(&blocks),
        Format::Html => html::report(&document.title, &blocks),
        Format::Csv => match &document.tables_for_spreadsheets()[..] {
            [] => return Err("this result has no table; choose a format for text".into()),
            tables => csv::tables(tables),
        },
        Format::Dot => {
            let pictures = pictures(&blocks)?;
            dot::graph(&Vec::from_iter(pictures.iter().map(|picture| picture.block)))
        }
        Format::Svg => {
            let mut scenes = Vec::new();
            for Picture { caption, block } in pictures(&blocks)? {
                if let Some(caption) = caption {
                    scenes.push(layout::scene(caption)?);
                }
                scenes.push(layout::scene(block)?);
            }
            svg::file(&Scene::stacked(scenes))
        }
    })
}

/// The HTML of a document's blocks, for a page that has `page/blocks.css`.
pub fn fragment(document: &Document) -> String {
    html::blocks(&document.blocks_for(Format::Html))
}

struct Picture<'a> {
    /// The heading that stands right above it.
    caption: Option<&'a Block>,
    block: &'a Block,
}

/// What a file of pictures shows: the trees and graphs; or if there are none, the tables.
fn pictures<'a>(blocks: &[&'a Block]) -> Result<Vec<Picture<'a>>, String> {
    let is_drawing = |block: &Block| matches!(block, Block::Tree(_) | Block::Graph(_));
    let has_drawings = blocks.iter().any(|block| is_drawing(block));
    let mut pictures = Vec::new();
    let mut caption = None;
    for &block in blocks {
        if is_drawing(block) || (!has_drawings && matches!(block, Block::Table(_))) {
            pictures.push(Picture { caption, block });
        }
        caption = matches!(block, Block::Heading(_)).then_some(block);
    }
    if pictures.is_empty() {
        return Err(
            "this result has no tree, graph or table to draw; choose a format for text".into()
        );
    }
    Ok(pictures)
}
