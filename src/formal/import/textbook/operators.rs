//! EBNF's operators where a file does not announce them: by its look, and as superscripts.

use super::recut::{Found, Spot, recut};
use super::symbols::Heads;
use crate::formal::notation::rules;
use crate::formal::notation::scan::{EBNF_OPERATORS, Kind, Lexeme, Style, scan};
use crate::formal::notation::signs::{ARROWS, BARS, DOUBTFUL_EPSILONS, Exponent, STARS, exponent};
use crate::formal::notation::write::needs_quotes;
use crate::formal::remark::Remark;

/// The note that says so, if a text quotes terminals that need no quotes, and leaves only EBNF's
/// operators bare.
pub fn sign_of_ebnf(text: &str) -> Option<Remark> {
    let lexemes = scan(text, EBNF_OPERATORS).ok()?;
    let heads = Heads::of(&lexemes);
    let is_quoted_needlessly = |lexeme: &Lexeme| match &lexeme.kind {
        Kind::Symbol(name, Style::Quoted) => {
            !needs_quotes(name, &|word| heads.has(word)) && !DOUBTFUL_EPSILONS.contains(&&**name)
        }
        _ => false,
    };
    let is_bare_terminal =
        |word: &str| !heads.has(word) && word.chars().count() == 1 && word != ".";
    let is_infix = |[before, operator, after]: &[Lexeme; 3]| {
        matches!(operator.kind, Kind::Operator('*' | '+' | '?'))
            && before.place.end < operator.place.start
            && !matches!(after.kind, Kind::LineEnd | Kind::Bar | Kind::Operator(';'))
    };
    if !lexemes.iter().any(is_quoted_needlessly)
        || lexemes.iter().filter_map(Lexeme::bare).any(is_bare_terminal)
        || lexemes.array_windows().any(is_infix)
        || rules::by_lines(&lexemes, true).is_err()
    {
        return None;
    }
    let note =
        Remark::new(first_operator(&lexemes)?.place.clone(), "this is read as an operator of EBNF");
    Some(note.help("quote it to use it as a terminal, or use `--notation plain`"))
}

/// Round brackets with no bar in them would do nothing, so they are no sign.
fn first_operator(lexemes: &[Lexeme]) -> Option<&Lexeme> {
    let mut open = Vec::new();
    for lexeme in lexemes {
        match lexeme.kind {
            Kind::Operator('[' | '{' | '*' | '+' | '?') => return Some(lexeme),
            Kind::Operator('(') => open.push(lexeme),
            Kind::Operator(')') => {
                open.pop();
            }
            Kind::Bar if !open.is_empty() => return open.pop(),
            _ => {}
        }
    }
    None
}

/// Makes operators of `B⁺`, `B^*` and `B²`. Outside EBNF, the `^` of `E^2` is a terminal.
pub fn exponents(
    text: &str,
    lexemes: &[Lexeme],
    heads: &Heads,
    is_ebnf: bool,
) -> Result<Vec<Lexeme>, Remark> {
    let mut variable = None;
    let result = recut(text, lexemes, |Spot { lexeme, at, rest }| {
        let star = rest.chars().next().filter(|c| is_ebnf && STARS.contains(c));
        let (exponent, length) =
            star.map(|c| (Exponent::Star, c.len_utf8())).or_else(|| exponent(rest))?;
        let is_raised = text[..at].ends_with(|c: char| !c.is_whitespace() && !BARS.contains(&c))
            && !ARROWS.iter().any(|arrow| text[..at].ends_with(arrow));
        if !is_raised || heads.has(lexeme.bare()?) {
            return None;
        }
        let kind = match exponent {
            Exponent::Star => Kind::Operator('*'),
            Exponent::Plus => Kind::Operator('+'),
            _ if rest.starts_with('^') && !is_ebnf => return None,
            Exponent::Number(times) => Kind::Power(times),
            Exponent::Variable => {
                variable.get_or_insert(at..at + length);
                return None;
            }
        };
        Some(Found { kinds: vec![kind], length })
    });
    match variable {
        Some(place) => Err(Remark::new(place, "a rule cannot have a variable as an exponent")
            .help("write a recursion, as in `S -> a S b | ε`")),
        None => Ok(result),
    }
}

/// Outside EBNF, round brackets are terminals; but not those of `( a b )⁺`.
pub fn group_under_exponents(lexemes: &mut [Lexeme]) -> Result<(), Remark> {
    let mut open = Vec::new();
    for at in 0..lexemes.len() {
        let is_raised = lexemes
            .get(at + 1)
            .is_some_and(|next| matches!(next.kind, Kind::Operator('*' | '+') | Kind::Power(_)));
        match lexemes[at].bare() {
            _ if lexemes[at].kind == Kind::Arrow => open.clear(),
            Some("(") => open.push(at),
            Some(")") if !is_raised => {
                open.pop();
            }
            Some(")") if !open.is_empty() => {
                lexemes[open.remove(open.len() - 1)].kind = Kind::Operator('(');
                lexemes[at].kind = Kind::Operator(')');
            }
            Some(word) if is_raised && word.ends_with([')', ']', '}']) => {
                let error = Remark::new(
                    lexemes[at + 1].place.clone(),
                    "letc cannot tell what this repeats",
                );
                return Err(error.help("name the file `.ebnf`, or use `--notation ebnf`"));
            }
            _ => {}
        }
    }
    Ok(())
}

/// The note on the first exponent that repeats a terminal, since `m²` could be one.
pub fn repeated_terminal(lexemes: &[Lexeme], heads: &Heads) -> Option<Remark> {
    let [terminal, exponent] = lexemes.array_windows().find(|[operand, next]| {
        let is_an_exponent = matches!(next.kind, Kind::Operator('*' | '+') | Kind::Power(_));
        is_an_exponent && operand.bare().is_some_and(|word| !heads.has(word))
    })?;
    let note =
        Remark::new(terminal.place.start..exponent.place.end, "this is read as a repetition");
    Some(note.help("quote it for one terminal"))
}
