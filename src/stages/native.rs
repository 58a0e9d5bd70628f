//! LLVM IR and assembly, with the source of each instruction.
//!
//! LLVM carries an instruction's line and column through every optimisation, and does not care what
//! the numbers mean. So the program is compiled with spans in their place, and these are read back
//! from the text, which then loses its debug information.

use rustc_hash::FxHashMap;

use crate::ir::{Line, Program};
use crate::llvm::{self, Product};
use crate::source::{Sources, Span};

/// The functions of the LLVM IR or of the assembly at a level of optimisation.
pub fn listing(
    program: &Program,
    sources: &Sources,
    level: u8,
    product: Product,
) -> Result<Vec<Line>, String> {
    let options = llvm::Options { level, lines: true, lines_are_spans: true, for_this_cpu: false };
    let bytes = llvm::compile(program, sources, "program", &options, product, |_| {})?;
    let text = String::from_utf8_lossy(&bytes);
    Ok(if product == Product::Ir { llvm_ir(&text) } else { assembly(&text) })
}

/// The number that follows `key`.
fn number_after(key: &str, text: &str) -> Option<u32> {
    let (_, after) = text.split_once(key)?;
    after.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}

fn llvm_ir(text: &str) -> Vec<Line> {
    // !12 = !DILocation(line: 57, column: 5, scope: !4)
    let location = |line: &str| {
        let span = llvm::span_of(number_after("line: ", line)?, number_after("column: ", line)?)?;
        Some((number_after("!", line)?, span))
    };
    let locations: FxHashMap<u32, Span> =
        text.lines().filter(|line| line.contains("!DILocation(")).filter_map(location).collect();

    let mut lines = Vec::new();
    let mut is_in_function = false;
    for line in text.lines() {
        is_in_function |= line.starts_with("define ");
        if !is_in_function || line.trim_start().starts_with("#dbg_") {
            continue;
        }
        let span = number_after("!dbg !", line).and_then(|id| locations.get(&id)).copied();
        let text = match line.split_once(" !dbg !") {
            Some((head, _)) if line.ends_with('{') => format!("{head} {{"),
            _ => line.split(", !").next().unwrap_or(line).to_owned(),
        };
        lines.push(Line { text, span });
        if line == "}" {
            is_in_function = false;
            lines.push(Line::plain(""));
        }
    }
    lines
}

fn assembly(text: &str) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut span = None;
    let mut is_in_function = false;
    for line in text.lines() {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            [".type", .., kind] if kind.ends_with("function") => {
                is_in_function = true;
                span = None;
            }
            _ if !is_in_function => {}
            [label] if label.starts_with(".Lfunc_end") => {
                is_in_function = false;
                lines.push(Line::plain(""));
            }
            // .loc FILE LINE COLUMN
            [".loc", _, line, column, ..] => {
                let numbers = line.parse().ok().zip(column.parse().ok());
                span = numbers.and_then(|(line, column)| llvm::span_of(line, column));
            }
            [first, ..] if first.starts_with('.') && !first.starts_with(".LBB") => {}
            [_, ..] if !line.starts_with('\t') => lines.push(Line::plain(line)),
            [mnemonic, ref operands @ ..] => {
                lines.push(Line { text: format!("    {mnemonic:<7} {}", operands.join(" ")), span })
            }
            [] => {}
        }
    }
    lines
}
