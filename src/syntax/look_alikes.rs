//! Characters that slides and word processors put in place of those that a program needs.

pub struct LookAlike {
    pub name: &'static str,
    /// What it stands in for.
    pub meant: &'static str,
}

pub fn look_alike(c: char) -> Option<LookAlike> {
    let (name, meant) = match c {
        '“' | '”' | '„' => ("a curly double quote", "\""),
        '«' | '»' => ("an angle quote", "\""),
        '‘' | '’' | '‚' => ("a curly single quote", "'"),
        '–' => ("an en dash", "-"),
        '—' => ("an em dash", "-"),
        '−' => ("a typographic minus sign", "-"),
        '‐' | '‑' | '‒' => ("a typographic hyphen", "-"),
        '×' | '∗' => ("a multiplication sign", "*"),
        '÷' => ("a division sign", "/"),
        '≤' => ("a mathematical sign", "<="),
        '≥' => ("a mathematical sign", ">="),
        '≠' => ("a mathematical sign", "!="),
        '→' => ("an arrow sign", "->"),
        '⇒' => ("a double arrow sign", "=>"),
        '…' => ("an ellipsis", ".."),
        '\u{37e}' => ("a Greek question mark", ";"),
        '；' => ("a full-width semicolon", ";"),
        '，' => ("a full-width comma", ","),
        '：' => ("a full-width colon", ":"),
        '（' => ("a full-width bracket", "("),
        '）' => ("a full-width bracket", ")"),
        _ => return None,
    };
    Some(LookAlike { name, meant })
}
