//! Words with a nonterminal inside, such as `(Sum)` and `aSb`. Nobody means one of them as a terminal, so the
//! reader cuts them, and the writer quotes a terminal that looks like one.

use super::quotes::quoted;
use super::signs::{PRIMES, at_start, is_lone_capital, is_prime_or_subscript};

/// Terminals that stay whole where other words are taken letter by letter.
const TOKEN_NAMES: [&str; 40] = [
    "id",
    "ident",
    "identifier",
    "num",
    "number",
    "int",
    "integer",
    "float",
    "real",
    "digit",
    "letter",
    "char",
    "string",
    "bool",
    "const",
    "var",
    "name",
    "true",
    "false",
    "nil",
    "if",
    "then",
    "else",
    "while",
    "do",
    "for",
    "begin",
    "end",
    "and",
    "or",
    "not",
    "op",
    "relop",
    "mod",
    "div",
    "print",
    "return",
    "other",
    "atom",
    "eof",
];
/// In `@name` or `--name`, the sign is part of a token.
const SIGILS: [&str; 7] = ["@", "$", "%", "\\", "#", ".", "--"];
/// These never join others into an operator such as `:=`.
const SINGLES: &str = "()[]{},;";
/// A nonterminal with punctuation in its name is looked for up to this length.
const LONGEST_NAME: usize = 80;

pub type IsHead<'a> = &'a dyn Fn(&str) -> bool;

pub fn is_token_name(word: &str) -> bool {
    TOKEN_NAMES.iter().any(|name| name.eq_ignore_ascii_case(word))
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The names and the punctuation of a word, if one of several is a nonterminal.
pub fn around_nonterminals<'w>(word: &'w str, is_head: IsHead) -> Option<Vec<&'w str>> {
    let name = &word[at_start(word, &SIGILS).map_or(0, str::len)..];
    if name.chars().all(is_in_name) || is_head(word) {
        return None;
    }
    let mut pieces = Vec::new();
    let mut rest = word;
    while !rest.is_empty() {
        let (piece, after) = rest.split_at(piece_length(rest, is_head));
        pieces.push(piece);
        rest = after;
    }
    (pieces.len() > 1 && pieces.iter().any(|piece| is_head(piece))).then_some(pieces)
}

fn piece_length(text: &str, is_head: IsHead) -> usize {
    if let Some(quotation) = quoted(text) {
        return quotation.length;
    }
    if let Some(name) = in_square_brackets(text, is_head) {
        return name.len();
    }
    if text.starts_with(is_in_name) {
        return name_length(text, is_head).max(head_length(text, is_head));
    }
    let stands_apart = |c: char| is_in_name(c) || SINGLES.contains(c) || c == '"' || c == '\'';
    let first = text.chars().next().map_or(0, char::len_utf8);
    text.find(stands_apart).unwrap_or(text.len()).max(first)
}

/// A nonterminal such as `[pXq]` at the start of `text`.
fn in_square_brackets<'w>(text: &'w str, is_head: IsHead) -> Option<&'w str> {
    let length =
        text.strip_prefix('[')?.bytes().take(LONGEST_NAME).position(|byte| byte == b']')?;
    Some(&text[..length + "[]".len()]).filter(|name| is_head(name))
}

/// The longest nonterminal at the start of `text` that no letter follows.
fn head_length(text: &str, is_head: IsHead) -> usize {
    let is_end = |&end: &usize| text.get(end..).is_some_and(|rest| !rest.starts_with(is_in_name));
    let mut ends = (1..=text.len().min(LONGEST_NAME)).rev().filter(is_end);
    ends.find(|&end| is_head(&text[..end])).unwrap_or(0)
}

/// A name with its primes. Hyphens and dots join words, as in `int-literal` and `www.host.com`, unless they stand
/// between operands, as in `Sum-Term`, `E-1` and `Expr.id`.
fn name_length(text: &str, is_head: IsHead) -> usize {
    const JOINERS: [char; 2] = ['-', '.'];
    let compound =
        text.split(|c: char| !is_in_name(c) && !JOINERS.contains(&c)).next().unwrap_or(text);
    let compound = compound.trim_end_matches(JOINERS);
    let has_capitals = compound.contains(char::is_uppercase);
    let is_operand = |part: &str| {
        let is_a_letter = part.chars().count() < 2 && !part.contains(char::is_uppercase);
        is_head(part)
            || is_a_letter
            || part.parse::<u64>().is_ok()
            || (has_capitals && ["id", "num"].contains(&part))
    };
    let first_part = compound.split(JOINERS).next().unwrap_or(compound);
    let name = if compound.split(JOINERS).all(is_operand) { first_part } else { compound };
    let rest = &text[name.len()..];
    if quoted(rest).is_some_and(|quotation| !quotation.text.is_empty()) {
        return name.len();
    }
    text.len() - rest.trim_start_matches(PRIMES).len()
}

/// The first character of a word. A capital keeps its primes and subscripts, and whatever else makes it a
/// nonterminal: `S1` is one symbol if it has a rule, and otherwise `S` and `1`.
pub fn first_character<'w>(word: &'w str, is_head: IsHead) -> Option<&'w str> {
    let first = word.chars().next()?;
    let mut length = in_square_brackets(word, is_head).map_or(first.len_utf8(), str::len);
    if first.is_ascii_uppercase() {
        length = word.len() - word[1..].trim_start_matches(is_prime_or_subscript).len();
        let is_subscripted = |name: &&str| is_lone_capital(name) || name[1..].starts_with('_');
        let longer =
            (length + 1..=word.len().min(LONGEST_NAME)).rev().filter_map(|end| word.get(..end));
        length = longer.filter(is_subscripted).find(|name| is_head(name)).map_or(length, str::len);
    }
    Some(&word[..length])
}

pub fn characters<'w>(mut word: &'w str, is_head: IsHead) -> Vec<&'w str> {
    let mut pieces = Vec::new();
    while let Some(piece) = first_character(word, is_head) {
        pieces.push(piece);
        word = &word[piece.len()..];
    }
    pieces
}

/// Whether a word is nonterminals and single letters, as `aSb`, `AB` and `iEtS` are, and `Begin` and
/// `ID` are not.
pub fn is_clearly_letters(word: &str, is_head: IsHead) -> bool {
    const USUAL_LETTERS: &str = "abcdxyz";
    const MOST_CAPITALS: usize = 4;
    let mut capitals = word.matches(|c: char| c.is_ascii_uppercase()).peekable();
    if capitals.peek().is_none() || is_lone_capital(word) || is_token_name(word) || is_head(word) {
        return false;
    }
    let first_capital = word.trim_start_matches(|c: char| !c.is_ascii_uppercase());
    if !first_character(first_capital, is_head).is_some_and(is_head) {
        return false;
    }
    let pieces = characters(word, is_head);
    let is_small = |piece: &str| piece.starts_with(|c: char| c.is_ascii_lowercase());
    let is_usual = |piece: &str| {
        USUAL_LETTERS.contains(piece) || piece.starts_with(|c: char| c.is_ascii_digit())
    };
    let alternates =
        pieces.len() > 2 && !pieces.array_windows().any(|[a, b]| is_small(a) && is_small(b));
    let is_too_long = pieces.len() > MOST_CAPITALS && pieces.iter().all(|piece| is_head(piece));
    !is_too_long
        && pieces
            .iter()
            .all(|piece| is_head(piece) || is_usual(piece) || (alternates && is_small(piece)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_head(name: &str) -> bool {
        ["S", "E", "E'", "B", "Sum", "string", "if-part"].contains(&name)
    }

    #[test]
    fn a_word_is_cut_only_around_a_nonterminal() {
        let cut = |word| around_nonterminals(word, &is_head).map(|pieces| pieces.join(" "));
        assert_eq!(cut("(Sum-1);").unwrap(), "( Sum - 1 ) ;");
        assert_eq!(cut("id:=E',if-part").unwrap(), "id := E' , if-part");
        for whole in [
            "end-string",
            "--string",
            "a.string.org",
            "U.S.",
            "string-literal",
            "@string",
            "SumStart",
            "a+b",
            "S'",
        ] {
            assert_eq!(cut(whole), None);
        }
    }

    #[test]
    fn letters_are_told_from_names() {
        assert!(
            ["aSb", "SS", "0E'1", "iEtS"].iter().all(|word| is_clearly_letters(word, &is_head))
        );
        assert!(
            !["Begin", "Be", "EOF", "S1", "ab"]
                .iter()
                .any(|word| is_clearly_letters(word, &is_head))
        );
    }
}
