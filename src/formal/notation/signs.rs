//! The signs that all readers share. A spelling that is added here is known to grammars, expressions,
//! machines and words alike.

/// Where one starts another, the longer comes first.
pub const ARROWS: [&str; 20] = [
    "::=", "--->", "-->", "->", "→", "⟶", "==>", "=>", "⇒",
    // TeX sets a long arrow in two pieces, and a word processor changes hyphens.
    "−→", "-→", "–→", "—→", "=⇒", "−−>", "−>", "–>", "—>", "‐>", "‑>",
];
/// These are symbols too, as in a grammar of logic, so they are arrows only in a line that has no
/// other. The last two are what the fonts Symbol and Wingdings leave in a PDF.
pub const RARE_ARROWS: [&str; 10] =
    ["⟹", "⟼", "↦", "➝", "➔", "⭢", "≔", "⩴", "\u{f0ae}", "\u{f0e0}"];
/// These are arrows only in a file that has no other.
pub const DEFINING_SIGNS: [&str; 4] = [":==", ":=", "=", ":"];

pub const BARS: [char; 4] = ['|', '∣', '│', '｜'];
/// In an expression these are like the bars.
pub const UNIONS: [char; 2] = ['∪', '⋃'];
pub const CONCATENATIONS: [char; 5] = ['·', '∘', '⋅', '◦', '∙'];
pub const STARS: [char; 4] = ['*', '∗', '⋆', '＊'];
pub const EMPTY_SETS: [char; 3] = ['∅', 'Ø', '⌀'];
/// Any letter of the alphabet.
pub const SIGMAS: [char; 2] = ['Σ', '∑'];
pub const ELLIPSES: [&str; 7] = ["…", "⋯", "...", ". . .", "···", "· · ·", ".."];

pub const EPSILONS: [&str; 6] = ["ε", "ϵ", "λ", "eps", "epsilon", "%empty"];
/// These are the empty word only where they stand alone.
pub const LONE_EPSILONS: [&str; 14] = [
    "Λ",
    "ɛ",
    "𝜀",
    "𝜖",
    "𝜆",
    "ℇ",
    "\u{f065}",
    "EPS",
    "EPSILON",
    "Epsilon",
    "<empty>",
    "<epsilon>",
    "\\epsilon",
    "\\varepsilon",
];
/// Some people write these for the empty word. They are read as symbols.
pub const DOUBTFUL_EPSILONS: [&str; 10] =
    ["e", "lambda", "\\lambda", "empty", "∈", "∊", "€", "Є", "є", "^"];

pub const OPENING_QUOTES: [char; 4] = ['\'', '"', '‘', '“'];
pub const ANGLES: [[char; 2]; 4] =
    [['⟨', '⟩'], ['\u{2329}', '\u{232a}'], ['\u{3008}', '\u{3009}'], ['‹', '›']];
pub const PRIMES: [char; 4] = ['\'', '′', '’', '″'];
const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

pub fn has_arrow(text: &str) -> bool {
    split_at_arrow(text).is_some()
}

/// The arrow at the start of `text`.
pub fn arrow(text: &str) -> Option<&'static str> {
    // This is asked at nearly every character, and most are letters, digits or spaces.
    text.starts_with(|c: char| !c.is_ascii_alphanumeric() && c != ' ' && c != ',')
        .then(|| at_start(text, &ARROWS))?
}

/// What stands before the first arrow, and what stands after it.
pub fn split_at_arrow(text: &str) -> Option<(&str, &str)> {
    text.char_indices().find_map(|(at, _)| {
        let arrow = arrow(&text[at..])?;
        Some((&text[..at], &text[at + arrow.len()..]))
    })
}

/// The one of some signs that `text` starts with.
pub fn at_start<'a>(text: &str, signs: &[&'a str]) -> Option<&'a str> {
    signs.iter().copied().find(|sign| text.starts_with(sign))
}

pub fn closing_quote(opening: char) -> char {
    match opening {
        '‘' => '’',
        '“' => '”',
        _ => opening,
    }
}

/// Whether a symbol that stands alone is the empty word.
pub fn is_epsilon(text: &str) -> bool {
    EPSILONS.contains(&text) || LONE_EPSILONS.contains(&text)
}

/// White space, and what takes no room at all.
pub fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

/// Whether a character is rather an operator than a letter: any sign beyond ASCII, but for the usual
/// end markers.
pub fn is_unusual_letter(c: char) -> bool {
    !c.is_ascii() && !c.is_alphanumeric() && !"⊣⊢⊥¢□␣".contains(c)
}

/// The key that gives a typeset character.
pub fn as_typed(c: char) -> char {
    match c {
        '−' | '–' => '-',
        _ if STARS.contains(&c) => '*',
        _ => upright(c),
    }
}

/// `a` for the `𝑎` that a formula leaves when it is copied from a PDF. Unicode has such alphabets one
/// after the other.
pub fn upright(c: char) -> char {
    let mut letters = ('A'..='Z').chain('a'..='z').cycle();
    match c {
        '𝐀'..='𝚣' => letters.nth((u32::from(c) - u32::from('𝐀')) as usize).unwrap_or(c),
        'ℎ' => 'h',
        _ => c,
    }
}

/// Whether a name is a capital with nothing after it but digits and primes, as in `A`, `B2`, `E'`.
pub fn is_lone_capital(name: &str) -> bool {
    let mut chars = name.chars();
    let is_decoration = |c: char| c.is_ascii_digit() || is_prime_or_subscript(c);
    chars.next().is_some_and(|c| c.is_ascii_uppercase()) && chars.all(is_decoration)
}

pub fn is_prime_or_subscript(c: char) -> bool {
    let is_a_lowered_letter = matches!(c, 'ₐ'..='ₜ' | 'ᵢ'..='ᵥ' | 'ⱼ');
    PRIMES.contains(&c) || SUBSCRIPTS.contains(&c) || is_a_lowered_letter
}

/// `1` for `₁`.
pub fn subscript_digit(c: char) -> Option<char> {
    digit_among(&SUBSCRIPTS, c)
}

fn digit_among(digits: &[char; 10], c: char) -> Option<char> {
    char::from_digit(digits.iter().position(|&digit| digit == c)? as u32, 10)
}

/// One spelling for a name's subscripts and primes: `S1'` for `S₁′`, `S_1'` and `S_{1}’`.
pub fn plainly_decorated(name: &str) -> String {
    let mut plain = String::new();
    for c in name.chars() {
        match c {
            '″' => plain += "''",
            _ if PRIMES.contains(&c) => plain.push('\''),
            _ => plain.push(subscript_digit(c).unwrap_or(c)),
        }
    }
    // In a longer name an underscore is no subscript: `item_1` and `item1` are two names.
    let Some((letter, subscript)) = plain.split_once('_') else { return plain };
    if letter.trim_end_matches('\'').chars().count() != 1 {
        return plain;
    }
    match subscript.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
        Some((inside, after)) => format!("{letter}{inside}{after}"),
        None if subscript.starts_with(|c: char| c.is_ascii_digit()) => {
            format!("{letter}{subscript}")
        }
        None => plain,
    }
}

/// What is raised after a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exponent {
    Star,
    Plus,
    Number(usize),
    /// Such as the n of aⁿbⁿ, which neither a grammar nor an expression can have.
    Variable,
}

/// The exponent at the start of `text`, and its length: `⁺`, `²`, `^*`, `^3` or `^{12}`.
pub fn exponent(text: &str) -> Option<(Exponent, usize)> {
    if let Some(after) = text.strip_prefix("^{").or(text.strip_prefix("^(")) {
        let (inside, _) = after.split_once(['}', ')'])?;
        return Some((exponent_of(inside.trim())?, "^{}".len() + inside.len()));
    }
    if let Some(star) = at_start(text, &["^\\ast", "^\\star"]) {
        return Some((Exponent::Star, star.len()));
    }
    if let Some(after) = text.strip_prefix('^') {
        let digits = after.len() - after.trim_start_matches(|c: char| c.is_ascii_digit()).len();
        let length = digits.max(after.chars().next()?.len_utf8());
        return Some((exponent_of(&after[..length])?, 1 + length));
    }
    match text.chars().next()? {
        c @ '⁺' => Some((Exponent::Plus, c.len_utf8())),
        c @ ('ⁿ' | 'ᵐ' | 'ᵏ' | 'ⁱ' | 'ʲ') => Some((Exponent::Variable, c.len_utf8())),
        _ => {
            let digits =
                String::from_iter(text.chars().map_while(|c| digit_among(&SUPERSCRIPTS, c)));
            let length = text.len() - text.trim_start_matches(SUPERSCRIPTS).len();
            Some((exponent_of(&digits)?, length))
        }
    }
}

fn exponent_of(text: &str) -> Option<Exponent> {
    match text {
        "" => None,
        "+" => Some(Exponent::Plus),
        "\\ast" | "\\star" => Some(Exponent::Star),
        "n" | "m" | "k" | "i" | "j" => Some(Exponent::Variable),
        _ if text.strip_prefix(STARS) == Some("") => Some(Exponent::Star),
        _ if text.chars().all(|c| c.is_ascii_digit()) => {
            Some(Exponent::Number(text.parse().unwrap_or(usize::MAX)))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_subscript_has_many_spellings() {
        for name in ["S₁′", "S_1'", "S_{1}’"] {
            assert_eq!(plainly_decorated(name), "S1'");
        }
        assert_eq!(plainly_decorated("item_1"), "item_1");
    }

    #[test]
    fn an_exponent_is_raised_or_follows_a_caret() {
        for text in ["¹²", "^12", "^{12}"] {
            assert_eq!(exponent(&format!("{text}b")), Some((Exponent::Number(12), text.len())));
        }
        assert_eq!(exponent("^b"), None);
    }
}
