//! Shrinking: cuts lines out of a program for as long as it still shows a fault.

use std::ops::Range;

/// A part of `program` that `still_fails`, from which no single line or block can be taken.
pub fn shrink(program: &str, still_fails: impl Fn(&str) -> bool) -> String {
    let mut lines: Vec<&str> = program.lines().collect();
    loop {
        let before = lines.len();
        // From the end, because a declaration can go only after its uses.
        for start in (0..lines.len()).rev() {
            let mut smaller = candidates(&lines, start).into_iter();
            if let Some(found) = smaller.find(|lines| still_fails(&lines.join("\n"))) {
                lines = found;
            }
        }
        if lines.len() == before {
            return lines.join("\n") + "\n";
        }
    }
}

/// The program without the block that starts at a line, and without just its first and last lines.
fn candidates<'a>(lines: &[&'a str], start: usize) -> Vec<Vec<&'a str>> {
    let Some(block) = block_at(lines, start) else { return Vec::new() };
    let before = &lines[..block.start];
    let after = &lines[block.end..];
    let mut found = vec![[before, after].concat()];
    if block.len() > 2 {
        found.push([before, &lines[block.start + 1..block.end - 1], after].concat());
    }
    found
}

/// The fewest lines from `start` on whose braces are balanced.
fn block_at(lines: &[&str], start: usize) -> Option<Range<usize>> {
    let mut depth = 0;
    for (index, line) in lines.iter().enumerate().skip(start) {
        depth += line.matches('{').count() as isize - line.matches('}').count() as isize;
        if depth <= 0 {
            return (depth == 0).then_some(start..index + 1);
        }
    }
    None
}
