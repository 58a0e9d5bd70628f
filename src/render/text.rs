//! Plain text and Markdown.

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

/// A line for each node, in preorder, with the node's number.
pub fn tree(tree: &Tree) -> Vec<(usize, String)> {
    let (mut lines, mut indentation) = (Vec::new(), Vec::new());
    let mut pending = Vec::from_iter(tree.nodes.first().map(|_| (0, 0, true)));
    while let Some((number, depth, is_last)) = pending.pop() {
        let node = &tree.nodes[number];
        indentation.truncate(usize::saturating_sub(depth, 1));
        let branch = if depth == 0 {
            ""
        } else if is_last {
            "└─ "
        } else {
            "├─ "
        };
        let margin = if depth <= DEEPEST_INDENTED {
            indentation.concat()
        } else {
            format!("… {depth} deep: ")
        };
        let attributes: String =
            node.attributes.iter().map(|attribute| format!("  {}", attribute.text())).collect();
        lines.push((
            number,
            format!(
                "{margin}{branch}{}{attributes}{}",
                node.label,
                if node.is_marked { "  ◀" } else { "" }
            ),
        ));
        indentation.extend((depth > 0).then_some(if is_last { "   " } else { "│  " }));
        pending.extend(
            node.children
                .iter()
                .rev()
                .enumerate()
                .map(|(from_end, &child)| (child, depth + 1, from_end == 0)),
        );
    }
    lines
}

pub fn tree_text(nodes: &Tree) -> String {
    tree(nodes).into_iter().map(|line| line.1).collect::<Vec<_>>().join("\n")
}

fn joined(blocks: &[Block], write: impl Fn(&Block) -> String) -> String {
    let pieces: Vec<String> = blocks.iter().map(write).filter(|piece| !piece.is_empty()).collect();
    pieces
        .iter()
        .map(|piece| format!("{}\n", piece.trim_end_matches('\n')))
        .collect::<Vec<_>>()
        .join("\n")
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
