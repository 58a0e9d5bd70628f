//! Reading grammars as people have them: in the notation of a textbook, a blackboard or another tool.

mod bison;
pub mod jflap;
mod spelling;

use super::definition::{Definition, Notation, Rewriting};
use super::grammar::{Grammar, Symbol};
use super::notation::Remark;
use super::notation::expand::{expand, looks_like_nonterminal};
use super::notation::rules::{self, Name, Rule, Term};
use super::notation::scan::{EBNF_OPERATORS, Style, scan};

/// Reads a grammar. With no notation given it is guessed, and a guess that matters leaves a note.
pub fn read(text: &str, notation: Option<Notation>) -> Result<Definition, Remark> {
    let is = |wanted: Notation, seems: bool| notation.map_or(seems, |given| given == wanted);
    if is(Notation::Jflap, jflap::is_xml(text)) {
        return jflap::grammar(text);
    }
    if is(Notation::Bison, text.lines().any(|line| line.trim_end() == "%%") || bison::is_bare(text))
    {
        return bison::read(text);
    }
    let is_ebnf = notation == Some(Notation::Ebnf);
    let text = &if is_ebnf { spelling::without_block_comments(text) } else { text.to_owned() };
    let mut lexemes = scan(text, if is_ebnf { EBNF_OPERATORS } else { "" })?;
    let mut notes = Vec::new();

    let start = spelling::take_start_directive(&mut lexemes);
    let is_nltk =
        is(Notation::Nltk, start.is_some() || lexemes.iter().any(spelling::is_probability));
    lexemes.retain(|lexeme| !is_nltk || !spelling::is_probability(lexeme));
    let ended = spelling::with_rule_ends(&lexemes);
    if let Some((marked, first_end)) = ended.filter(|_| is_ebnf || is(Notation::Grammophone, true))
    {
        let note =
            Remark::new(first_end, "this is read as the end of a rule, and not as a terminal")
                .help("quote it to use it as a terminal");
        notes.extend(notation.is_none().then_some(note));
        lexemes = marked;
    }
    let evidence = spelling::blackboard_evidence(&lexemes);
    if is(Notation::Blackboard, matches!(evidence, spelling::Evidence::Certain(_))) {
        lexemes = spelling::by_characters(lexemes);
    }
    notes.extend(evidence.note().filter(|_| notation.is_none()));

    let rules = rules::by_lines(&lexemes, is_ebnf)?;
    if rules.is_empty() {
        return Err(
            Remark::new(0..0, "this file has no rules").help("write one as `S -> a S b | ε`")
        );
    }
    let is_undefined = |name: &Name| {
        if is_nltk { name.style != Style::Quoted } else { looks_like_nonterminal(name) }
    };
    let definition = from_rules(&rules, start.as_ref(), is_undefined)?;
    Ok(Definition { notes, ..definition })
}

/// The start symbol is the first left side, unless one is given.
fn from_rules(
    rules: &[Rule],
    start: Option<&Name>,
    is_undefined: impl Fn(&Name) -> bool,
) -> Result<Definition, Remark> {
    if let Some(start) =
        start.filter(|start| rules.iter().all(|rule| rule.left[0].text != start.text))
    {
        return Err(Remark::new(
            start.place.clone(),
            format!("the start symbol `{}` has no rule", start.text),
        ));
    }
    if rules.iter().any(|rule| rule.left.len() > 1) {
        return unrestricted(rules);
    }
    if let Some(head) = rules
        .iter()
        .map(|rule| &rule.left[0])
        .find(|head| head.style == Style::Quoted && !super::notation::write::is_plain(&head.text))
    {
        return Err(Remark::new(
            head.place.clone(),
            "a quoted symbol is a terminal, and cannot have a rule",
        )
        .help("write a name with spaces as `<like this>`"));
    }
    let expansion = expand(rules, &start.unwrap_or(&rules[0].left[0]).text, is_undefined);
    Ok(Definition {
        helpers: expansion.helpers,
        warnings: expansion.warnings,
        ..Definition::new(expansion.grammar)
    })
}

/// A grammar of type 1 or 0, in which the capitalised symbols are the nonterminals.
fn unrestricted(rules: &[Rule]) -> Result<Definition, Remark> {
    let is_nonterminal = |name: &Name| {
        name.style == Style::Angled
            || (name.style == Style::Bare && name.text.starts_with(char::is_uppercase))
    };
    let first = &rules[0].left;
    if first.len() > 1 || !is_nonterminal(&first[0]) {
        let error = Remark::new(
            first[0].place.clone(),
            "the first left side must be one nonterminal, the start symbol",
        );
        return Err(error.help("where a rule has several symbols on its left, the nonterminals are the capitalised ones"));
    }
    let mut grammar = Grammar::new(&first[0].text);
    let mut symbol = |name: &Name| -> Symbol {
        if is_nonterminal(name) {
            grammar.add_nonterminal(&name.text).into()
        } else {
            grammar.add_terminal(&name.text).into()
        }
    };
    let mut rewritings = Vec::new();
    for rule in rules {
        let place = rule.left[0].place.start..rule.left[rule.left.len() - 1].place.end;
        if !rule.left.iter().any(is_nonterminal) {
            return Err(Remark::new(place, "this left side has no nonterminal").help("where a rule has several symbols on its left, the nonterminals are the capitalised ones"));
        }
        for alternative in &rule.alternatives {
            let names = alternative
                .iter()
                .map(|term| if let Term::Symbol(name) = term { Some(name) } else { None })
                .collect::<Option<Vec<_>>>();
            let names = names.ok_or_else(|| {
                Remark::new(place.clone(), "EBNF's operators need a context-free grammar")
            })?;
            rewritings.push(Rewriting {
                left: rule.left.iter().map(&mut symbol).collect(),
                right: names.into_iter().map(&mut symbol).collect(),
            });
        }
    }
    Ok(Definition { rewritings: Some(rewritings), ..Definition::new(grammar) })
}
