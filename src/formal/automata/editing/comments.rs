//! Carrying the comments of a machine's text over to the text that a change gives.

use super::any_machine::AnyMachine;

/// A comment stays with its line if the new text has that too, and otherwise goes to the top.
pub fn with_comments_of(old: &str, new: &str) -> String {
    let mut lines = Vec::from_iter(new.lines().map(str::to_owned));
    let mut top = String::new();
    let mut above = String::new();
    let mut is_first = true;
    for (number, line) in old.lines().enumerate() {
        if line.trim().is_empty() || line.trim_start().starts_with('#') || line.starts_with("// ") {
            above.extend([line, "\n"]);
            continue;
        }
        let (statement, beside) = line.split_at(start_of_comment(old, number, line));
        let above = std::mem::take(&mut above);
        let place =
            new.lines().position(|other| without_spaces(other) == without_spaces(statement));
        match place {
            Some(place) if !is_first => lines[place] = above + &lines[place] + beside,
            Some(place) => {
                top += &above;
                lines[place] += beside;
            }
            None => top += &only_comments(&(above + beside.trim_start())),
        }
        is_first = false;
    }
    let body = String::from_iter(lines.into_iter().map(|line| line + "\n"));
    let below = only_comments(&above);
    if is_first { below + &body } else { top + &body + &below }
}

/// A `#` can be a symbol too. It starts a comment if the machine is the same without the rest of the line.
fn start_of_comment(text: &str, number: usize, line: &str) -> usize {
    let meaning = |text: &str| AnyMachine::read(text).ok().map(|machine| machine.text());
    let is_a_comment = |&at: &usize| {
        let mut lines = Vec::from_iter(text.lines());
        lines[number] = &line[..at];
        meaning(text).is_some_and(|whole| Some(whole) == meaning(&lines.join("\n")))
    };
    let found = line.match_indices(" #").map(|(at, _)| at).find(is_a_comment);
    found.map_or(line.len(), |at| line[..at].trim_end().len())
}

fn without_spaces(line: &str) -> String {
    line.split_whitespace().collect()
}

fn only_comments(lines: &str) -> String {
    lines.lines().filter(|line| !line.trim().is_empty()).flat_map(|line| [line, "\n"]).collect()
}

#[cfg(test)]
mod tests {
    use super::with_comments_of;

    #[test]
    fn no_comment_is_lost() {
        let old = "# top\nstart: p\n\n# loop\np,a,p  # stays\np, b, q # goes\n# end\n";
        let new = "start: p\np, a, p\n";
        let merged = "# top\n# goes\nstart: p\n\n# loop\np, a, p  # stays\n# end\n";
        assert_eq!(with_comments_of(old, new), merged);
    }

    #[test]
    fn a_symbol_is_no_comment() {
        let old = "start: p\nstack: #\np, a, #, p, A #\n";
        assert_eq!(with_comments_of(old, "start: q\n"), "start: q\n");
    }
}
