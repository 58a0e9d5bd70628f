//! LLVM IR and assembly, with the source of each instruction.
//!
//! LLVM carries an instruction's line and column through every optimisation, and does not care what
//! the numbers mean. So the program is compiled with spans in their place, and these are read back
//! from the text, which then loses its debug information.

use rustc_hash::FxHashMap;

use crate::ir::{Line, Program};
use crate::llvm::{self, Product};
use crate::source::{Sources, Span};
use crate::target::Target;

/// The functions of the LLVM IR or of the assembly at a level of optimisation.
pub fn listing(
    program: &Program,
    sources: &Sources,
    target: Target,
    level: u8,
    product: Product,
) -> Result<Vec<Line>, String> {
    let options =
        llvm::Options { target, level, lines: true, lines_are_spans: true, for_this_cpu: false };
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

/// The instructions of each function, in the assembly language of ELF, COFF or Mach-O.
fn assembly(text: &str) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut span = None;
    let mut is_in_code = false;
    for line in text.lines() {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            [".text"] => is_in_code = true,
            [".data" | ".bss"] => is_in_code = false,
            [".section", name, ..] => {
                is_in_code = name.starts_with(".text") || name.starts_with("__TEXT,__text");
            }
            _ if !is_in_code => {}
            // .loc FILE LINE COLUMN
            [".loc", _, line, column, ..] => {
                let numbers = line.parse().ok().zip(column.parse().ok());
                span = numbers.and_then(|(line, column)| llvm::span_of(line, column));
            }
            [_, ..] if !line.starts_with('\t') => match Label::of(line) {
                Label::Function => {
                    span = None;
                    if !lines.is_empty() {
                        lines.push(Line::plain(""));
                    }
                    lines.push(Line::plain(line));
                }
                Label::OfAnInstruction => lines.push(Line::plain(line)),
                Label::Other => {}
            },
            [mnemonic, ref operands @ ..] if !mnemonic.starts_with('.') => {
                lines.push(Line { text: format!("    {mnemonic:<7} {}", operands.join(" ")), span })
            }
            _ => {}
        }
    }
    lines.push(Line::plain(""));
    lines
}

enum Label {
    Function,
    /// One that other instructions refer to: a basic block, or the first half of an address on RISC-V.
    OfAnInstruction,
    /// One for the debugger or the linker.
    Other,
}

impl Label {
    /// A local label starts with `.L`, or in Mach-O with `L`.
    fn of(line: &str) -> Label {
        match line.trim_start_matches('.').strip_prefix('L') {
            Some(name) if name.starts_with("BB") || name.starts_with("pcrel") => {
                Label::OfAnInstruction
            }
            None if line.ends_with(':') => Label::Function,
            _ => Label::Other,
        }
    }
}
