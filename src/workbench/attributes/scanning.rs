//! The terminals of the text that an attribute grammar is run on.

use crate::formal::Terminal;
use crate::formal::definition::Definition;
use crate::generate::attributes::Specification;
use crate::workbench::bench::Bench;
use crate::workbench::outcome::Outcome;
use crate::workbench::question::Word;
use crate::workbench::splitting;

/// A word, and the text of each of its terminals.
pub struct Scanned {
    pub word: Vec<Terminal>,
    pub lexemes: Vec<String>,
    /// That of each terminal and of the end, if a scanner has found them.
    pub places: Vec<Place>,
}

#[derive(Clone, Copy)]
pub struct Place {
    pub line: usize,
    pub column: usize,
}

/// A character that starts no terminal becomes one that no production has.
pub fn scan(
    bench: &mut Bench,
    specification: &Specification,
    definition: &mut Definition,
    word: &Word,
) -> Outcome<Scanned> {
    if !specification.lexicon.is_declared() {
        let word = splitting::for_grammar(bench, word, definition)?;
        let lexemes =
            word.iter().map(|&letter| definition.grammar.name(letter).to_owned()).collect();
        return Ok(Scanned { word, lexemes, places: Vec::new() });
    }
    let text = bench.text_of(word);
    let mut scanned = Scanned { word: Vec::new(), lexemes: Vec::new(), places: Vec::new() };
    let mut place = Place { line: 1, column: 1 };
    let mut counted = 0;
    for lexeme in specification.lexicon.cutter(&bench.budget)?.lexemes(text, &bench.budget)? {
        let written = &text[lexeme.place.clone()];
        let stranger = || {
            if specification.grammar().has_symbol(written) {
                format!("'{written}'")
            } else {
                written.to_owned()
            }
        };
        scanned
            .word
            .push(lexeme.terminal.unwrap_or_else(|| definition.grammar.add_terminal(&stranger())));
        scanned.lexemes.push(written.to_owned());
        place = advanced(place, &text[counted..lexeme.place.start]);
        counted = lexeme.place.start;
        scanned.places.push(place);
    }
    scanned.places.push(advanced(place, text[counted..].trim_end()));
    Ok(scanned)
}

/// The place after some more text.
fn advanced(Place { mut line, mut column }: Place, text: &str) -> Place {
    for character in text.chars() {
        line += usize::from(character == '\n');
        column = if character == '\n' { 1 } else { column + 1 };
    }
    Place { line, column }
}
