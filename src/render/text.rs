//! Plain text and Markdown.

use std::fmt::Write;

use comfy_table::{ContentLineStyle, LineStyle, TableStyle, presets};

use super::{Block, Table, Tree};

const RULED: TableStyle = TableStyle::new()
    .header_lines(ContentLineStyle::none().junction('│'))
    .header_separator(LineStyle::none().fill('─').junction('┼'))
    .content_lines(ContentLineStyle::none().junction('│'));

/// A deeper node is not indented further, which keeps the text of a long list linear in size.
const DEEPEST_INDENTED: usize = 60;

fn table(table: &Table, style: TableStyle, cell: impl Fn(&str, bool) -> String) -> String {
    let mut drawn = comfy_table::Table::new();
    drawn.load_style(style).set_header(table.header.iter().map(|text| cell(text, false)));
    for (row, cells) in table.rows.iter().enumerate() {
        drawn.add_row(
            cells
                .iter()
                .enumerate()
                .map(|(column, text)| cell(text, table.marked.contains(&(row, column)))),
        );
    }
    drawn.trim_fmt()
}

/// A line for each node, under its parent.
pub fn tree_text(tree: &Tree) -> String {
    let (mut text, mut indentation) = (String::new(), Vec::new());
    let mut pending = Vec::from_iter(tree.nodes.first().map(|_| (0, 0, true)));
    while let Some((number, depth, is_last)) = pending.pop() {
        let node = &tree.nodes[number];
        if depth > 0 {
            indentation.truncate(depth - 1);
            text.push('\n');
            if depth <= DEEPEST_INDENTED {
                text.extend(indentation.iter().copied());
            } else {
                let _ = write!(text, "… {depth} deep: ");
            }
            text += if is_last { "└─ " } else { "├─ " };
            indentation.push(if is_last { "   " } else { "│  " });
        }
        text += &node.label;
        node.attributes.iter().for_each(|attribute| text.extend(["  ", &attribute.text()]));
        text += if node.is_marked { "  ◀" } else { "" };
        let children = node.children.iter().rev().enumerate();
        pending.extend(children.map(|(from_end, &child)| (child, depth + 1, from_end == 0)));
    }
    text
}

fn joined(blocks: &[Block], write: impl Fn(&Block) -> String) -> String {
    let mut text = String::new();
    for piece in blocks.iter().map(write).filter(|piece| !piece.is_empty()) {
        text.extend([if text.is_empty() { "" } else { "\n" }, piece.trim_end_matches('\n'), "\n"]);
    }
    text
}

pub fn plain(blocks: &[Block]) -> String {
    joined(blocks, |block| match block {
        Block::Heading(text) => format!("== {text}"),
        Block::Paragraph(text) | Block::Verbatim(text) => text.clone(),
        Block::Table(cells) => table(cells, RULED, |text, is_marked| {
            if is_marked {
                text.lines().map(|line| format!("{line} (!)")).collect::<Vec<_>>().join("\n")
            } else {
                text.to_owned()
            }
        }),
        Block::Tree(nodes) => tree_text(nodes),
        Block::Graph(_) => String::new(),
    })
}

fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '\n' => "<br>".to_owned(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '|' | '#' | '&' | '$' | '~' => format!("\\{c}"),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

pub fn markdown(blocks: &[Block]) -> String {
    // A fence is longer than any run of backticks inside it.
    let fenced = |text: &str| {
        let fence =
            "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
        format!("{fence}text\n{}\n{fence}", text.trim_end())
    };
    joined(blocks, |block| match block {
        Block::Heading(text) => format!("### {}", escaped(text)),
        Block::Paragraph(text) => escaped(text),
        Block::Verbatim(text) => fenced(text),
        Block::Table(cells) => table(cells, presets::ASCII_MARKDOWN, |text, is_marked| {
            if is_marked { format!("**{}**", escaped(text)) } else { escaped(text) }
        }),
        Block::Tree(nodes) => fenced(&tree_text(nodes)),
        Block::Graph(_) => String::new(),
    })
}
