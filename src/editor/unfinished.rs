//! A line that is being typed, with an end made up for it.
//!
//! Error recovery often drops a call or a string that is never closed, and that is where the cursor is.

/// What may be missing after the innermost expression: the end of a statement, or the rest of an arm.
const ENDINGS: [&str; 2] = [";", " => {}"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
    Parenthesis,
    Bracket,
    Block,
    String,
    Insertion,
}

/// The text with the rest of a line replaced, in each likely way, by what closes all that the line has
/// opened before `offset`. None if that is nothing, or if `offset` is in a comment or a string's own text.
pub fn finished(text: &str, offset: usize) -> Vec<String> {
    let start = text[..offset].rfind('\n').map_or(0, |end| end + 1);
    let end = text[offset..].find('\n').map_or(text.len(), |length| offset + length);
    let open = left_open(&text[start..offset]);
    if matches!(open.last(), None | Some(Open::String)) {
        return Vec::new();
    }
    ENDINGS.map(|ending| [&text[..offset], &closing(&open, ending), &text[end..]].concat()).into()
}

/// Outermost first. The lexer is of no use here, since it gives up on a string that has no end.
fn left_open(line: &str) -> Vec<Open> {
    let mut open = Vec::new();
    let mut characters = line.chars().peekable();
    while let Some(character) = characters.next() {
        let is_in_string = open.last() == Some(&Open::String);
        match character {
            '\\' => _ = characters.next(),
            '"' if is_in_string => _ = open.pop(),
            '$' if is_in_string && characters.next_if_eq(&'{').is_some() => {
                open.push(Open::Insertion)
            }
            _ if is_in_string => {}
            '/' if characters.peek() == Some(&'/') => return Vec::new(),
            '\'' => {
                characters.next_if_eq(&'\\');
                characters.next();
                characters.find(|&next| next == '\'');
            }
            '"' => open.push(Open::String),
            '(' => open.push(Open::Parenthesis),
            '[' => open.push(Open::Bracket),
            '{' => open.push(Open::Block),
            ')' | ']' | '}' => _ = open.pop(),
            _ => {}
        }
    }
    open
}

fn closing(open: &[Open], mut ending: &str) -> String {
    let mut text = String::new();
    for innermost in open.iter().rev() {
        match innermost {
            Open::Parenthesis => text.push(')'),
            Open::Bracket => text.push(']'),
            Open::String => text.push('"'),
            Open::Insertion => text.push('}'),
            Open::Block => {
                text += ending;
                text.push('}');
                ending = ";";
            }
        }
    }
    text + ending
}
