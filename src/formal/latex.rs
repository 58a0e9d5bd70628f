//! LaTeX source, turned into the text that it prints.

use super::draft::Edit;
use super::notation::quotes::quote;
use super::notation::signs::has_arrow;
use super::notation::write::is_plain;
use super::remark::Remark;

const ARROWS: [&str; 8] = [
    "to",
    "rightarrow",
    "longrightarrow",
    "Rightarrow",
    "Longrightarrow",
    "Coloneqq",
    "coloneqq",
    "mapsto",
];

/// Each sign with its commands.
const SIGNS: [(&str, &[&str]); 34] = [
    ("ε", &["epsilon", "varepsilon"]),
    ("λ", &["lambda"]),
    ("Λ", &["Lambda"]),
    ("∅", &["emptyset", "varnothing"]),
    ("|", &["mid", "vert", "textbar"]),
    ("∪", &["cup"]),
    ("∩", &["cap"]),
    ("·", &["cdot"]),
    ("∘", &["circ"]),
    ("*", &["ast", "star"]),
    ("×", &["times"]),
    ("÷", &["div"]),
    ("∧", &["land", "wedge"]),
    ("∨", &["lor", "vee"]),
    ("¬", &["lnot", "neg"]),
    ("⊤", &["top"]),
    ("⊥", &["bot"]),
    ("⊣", &["dashv"]),
    ("∀", &["forall"]),
    ("∃", &["exists"]),
    ("≤", &["le", "leq"]),
    ("≥", &["ge", "geq"]),
    ("≠", &["ne", "neq"]),
    ("…", &["dots", "ldots", "cdots"]),
    ("'", &["prime"]),
    ("Σ", &["Sigma"]),
    ("Γ", &["Gamma"]),
    ("δ", &["delta"]),
    ("α", &["alpha"]),
    ("β", &["beta"]),
    ("γ", &["gamma"]),
    ("{", &["lbrace"]),
    ("}", &["rbrace"]),
    ("\n", &["item", "newline", "par", "cr"]),
];

/// What they hold is one symbol.
const FONTS: [&str; 13] = [
    "text", "mbox", "emph", "textit", "textbf", "texttt", "textsf", "textrm", "mathit", "mathbf",
    "mathtt", "mathsf", "mathrm",
];
/// They change only sizes and places.
const LAYOUT: [&str; 16] = [
    "left",
    "right",
    "big",
    "Big",
    "bigl",
    "bigr",
    "displaystyle",
    "nonumber",
    "notag",
    "noindent",
    "hline",
    "centering",
    "bf",
    "it",
    "tt",
    "rm",
];
/// So do these, with what they hold.
const LAYOUT_WITH_ARGUMENT: [&str; 6] = ["end", "label", "tag", "hspace", "vspace", "phantom"];

/// The name of the command at the start of `text`.
pub fn command(text: &str) -> Option<&str> {
    let after = text.strip_prefix('\\')?;
    after.split(|c: char| !c.is_ascii_alphabetic()).next().filter(|name| !name.is_empty())
}

/// The sign that a command prints.
pub fn sign(command: &str) -> Option<&'static str> {
    SIGNS.iter().find(|(_, commands)| commands.contains(&command)).map(|&(sign, _)| sign)
}

/// A grammar with arrows of its own may well have LaTeX's commands as terminals.
pub fn is_latex(text: &str) -> bool {
    let commands =
        Vec::from_iter(text.match_indices('\\').filter_map(|(at, _)| command(&text[at..])));
    let has = |names: &[&str]| commands.iter().any(|name| names.contains(name));
    let opens_mathematics = |line: &str| {
        ["\\begin{", "\\[", "$"].iter().any(|opening| line.trim_start().starts_with(opening))
    };
    if has_arrow(text) {
        text.lines().any(opens_mathematics) && (has(&["mid", "begin"]) || text.contains("\\\\"))
    } else {
        has(&ARROWS) || has(&["delta"])
    }
}

pub fn edits(text: &str) -> Result<Vec<Edit>, Remark> {
    let mut at = text.find("\\begin{document}").unwrap_or(0);
    let mut edits = vec![Edit::new(0..at, "")];
    while let Some(c) = text[at..].chars().next() {
        match printed(&text[at..]).map_err(|error| error.shifted(at))? {
            Some(Printed { text, length }) => {
                edits.push(Edit::new(at..at + length, text));
                at += length;
            }
            None => at += c.len_utf8(),
        }
    }
    Ok(edits)
}

/// What some bytes of the source print.
struct Printed {
    text: String,
    length: usize,
}

fn prints(text: &str, length: usize) -> Option<Printed> {
    Some(Printed { text: text.to_owned(), length })
}

/// None if the first character prints itself.
fn printed(text: &str) -> Result<Option<Printed>, Remark> {
    if let Some(name) = command(text) {
        let unknown = || {
            let message = format!("letc does not know the LaTeX command `\\{name}`");
            Remark::new(0..1 + name.len(), message)
                .help("write the sign or the word that it prints")
        };
        return of_command(name, text).map(Some).ok_or_else(unknown);
    }
    if let Some(prime) = ["^\\prime", "^{\\prime}"].iter().find(|&prime| text.starts_with(prime)) {
        return Ok(prints("'", prime.len()));
    }
    let mut chars = text.chars();
    Ok(match [chars.next().unwrap_or_default(), chars.next().unwrap_or_default()] {
        ['%', _] => prints("", text.find('\n').unwrap_or(text.len())),
        ['$' | '{' | '}', _] | ['\\', '!'] => prints("", 1 + usize::from(text.starts_with('\\'))),
        ['&' | '~', _] => prints(" ", 1),
        ['\\', '\\'] => prints("\n", 2 + skip_length(&text[2..])),
        ['\\', ',' | ';' | ':' | ' ' | '[' | ']' | '(' | ')'] => prints(" ", 2),
        ['\\', '#'] => prints(" '#' ", 2),
        ['\\', '{' | '}' | '$' | '_' | '&' | '%' | '|'] => prints(&text[1..2], 2),
        _ => None,
    })
}

/// The length of the `[2pt]` that may follow `\\`.
fn skip_length(text: &str) -> usize {
    let is_a_skip =
        |inside: &&str| ["pt", "em", "ex", "mm"].iter().any(|unit| inside.ends_with(unit));
    let inside =
        text.strip_prefix('[').and_then(|rest| rest.split_once(']')).map(|(inside, _)| inside);
    inside.filter(is_a_skip).map_or(0, |inside| inside.len() + "[]".len())
}

fn of_command(name: &str, text: &str) -> Option<Printed> {
    let length = 1 + name.len();
    let rest = &text[length..];
    match name {
        _ if ARROWS.contains(&name) => prints(" -> ", length),
        _ if LAYOUT.contains(&name) => prints("", length),
        _ if LAYOUT_WITH_ARGUMENT.contains(&name) => prints(" ", length + braced(rest)?.len()),
        _ if FONTS.contains(&name) => {
            let argument = braced(rest)?;
            prints(&symbol_in_font(name, argument), length + argument.len())
        }
        "begin" => prints("", length + environment_length(rest)?),
        "quad" | "qquad" => prints("    ", length),
        "langle" => {
            let (inside, _) = rest.split_once("\\rangle")?;
            prints(&format!("⟨{}⟩", words_of(inside)), length + inside.len() + "\\rangle".len())
        }
        _ => prints(sign(name)?, length),
    }
}

/// The `{ … }` at the start of `text`.
fn braced(text: &str) -> Option<&str> {
    let mut depth = 0;
    for (at, c) in text.strip_prefix('{')?.char_indices() {
        match c {
            _ if text[..=at].ends_with('\\') => {}
            '{' => depth += 1,
            '}' if depth == 0 => return Some(&text[..at + "{}".len()]),
            '}' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// The name of an environment, and the columns of one that has them.
fn environment_length(text: &str) -> Option<usize> {
    let name = braced(text)?;
    Some(name.len() + braced(&text[name.len()..]).map_or(0, str::len))
}

/// The text of some source, without its fonts.
fn words_of(source: &str) -> String {
    let mut words = String::new();
    let mut rest = source;
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        if let Some(name) = command(rest) {
            words += sign(name).unwrap_or_default();
            length += name.len();
        } else if let Some(escaped) = rest.strip_prefix('\\').and_then(|after| after.chars().next())
        {
            words.push(escaped);
            length += escaped.len_utf8();
        } else if !"{}$".contains(c) {
            words.push(c);
        }
        rest = &rest[length..];
    }
    words.trim().to_owned()
}

/// What is in a typewriter font is meant letter for letter, even a bar.
fn symbol_in_font(font: &str, argument: &str) -> String {
    let words = words_of(argument);
    if font.ends_with("tt") && !words.contains(' ') && !is_plain(&words) {
        format!(" {} ", quote(&words))
    } else {
        format!(" {words} ")
    }
}
