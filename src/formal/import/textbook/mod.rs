//! Grammars as books, slides and blackboards have them: rules with arrows, with or without EBNF's operators.
//!
//! The text is tidied first, of LaTeX, titles and numbers. Each other habit is a change to its lexemes. What
//! has two meanings keeps the plain one, and `doubts` says so.

mod arrows;
mod blackboard;
mod comments;
mod doubts;
mod layout;
mod nltk;
mod operators;
mod ranges;
mod recut;
mod rule_ends;
mod symbols;

pub use self::layout::label_length;
use self::symbols::Heads;
use super::assemble;
use super::notations::Notation;
use crate::formal::definition::Definition;
use crate::formal::draft::Draft;
use crate::formal::latex;
use crate::formal::notation::expand::looks_like_nonterminal;
use crate::formal::notation::names::{IsHead, around_nonterminals, characters, is_clearly_letters};
use crate::formal::notation::rules::{self, Name};
use crate::formal::notation::scan::{EBNF_OPERATORS, Lexeme, NO_OPERATORS, Style, scan};
use crate::formal::remark::{Remark, Remarks};

pub fn read(
    text: &str,
    notation: Option<Notation>,
    chosen_start: Option<&str>,
) -> Result<Definition, Remark> {
    let mut draft = Draft::of(text);
    let mut remarks = Remarks::default();
    let stated_start = tidy(&mut draft, notation, &mut remarks)?;

    let mut reader = Reader::new(&draft.text, notation);
    let read = reader.definition(chosen_start.or(stated_start.as_deref()));
    let mut definition = read.map_err(|error| draft.original(error))?;
    remarks.append(draft.originals(definition.remarks));
    definition.remarks = remarks;
    Ok(definition)
}

/// For a reader that has its own rules: fills in ranges, and cuts the words that have a nonterminal in them.
pub fn symbols_of_rule(text: &str, lexemes: &[Lexeme], is_head: IsHead) -> Vec<Lexeme> {
    let lexemes = ranges::expand(text, lexemes, &Heads::of(lexemes), &mut Vec::new());
    symbols::cut_words(&lexemes, |word| {
        if is_clearly_letters(word, is_head) {
            return Some(characters(word, is_head));
        }
        around_nonterminals(word, is_head)
    })
}

/// Leaves only the rules. Gives the start symbol, if a line names it.
fn tidy(
    draft: &mut Draft,
    notation: Option<Notation>,
    remarks: &mut Remarks,
) -> Result<Option<String>, Remark> {
    if notation == Some(Notation::Latex) || (notation.is_none() && latex::is_latex(&draft.text)) {
        draft.apply(latex::edits(&draft.text)?);
    }
    if notation == Some(Notation::Ebnf) {
        draft.apply(comments::blocks(&draft.text));
    }
    draft.apply(symbols::upright_letters(&draft.text));
    draft.apply(arrows::unusual(&draft.text));
    let start = layout::remove(draft, remarks);
    comments::keep_lone_hashes(draft, remarks);
    Ok(start)
}

struct Reader<'a> {
    text: &'a str,
    /// None if it is to be guessed.
    notation: Option<Notation>,
    is_ebnf: bool,
    is_nltk: bool,
    lexemes: Vec<Lexeme>,
    /// The notes on guesses, which a given notation makes needless.
    guesses: Vec<Remark>,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, notation: Option<Notation>) -> Self {
        let notation = notation.filter(|&given| given != Notation::Latex);
        let mut guesses = Vec::new();
        if notation.is_none() && !nltk::has_probabilities(text) {
            guesses.extend(operators::sign_of_ebnf(text));
        }
        let is_ebnf = notation == Some(Notation::Ebnf) || !guesses.is_empty();
        Reader { text, notation, is_ebnf, is_nltk: false, lexemes: Vec::new(), guesses }
    }

    fn is(&self, wanted: Notation, seems_so: bool) -> bool {
        self.notation.map_or(seems_so, |given| given == wanted)
    }

    fn definition(&mut self, chosen_start: Option<&str>) -> Result<Definition, Remark> {
        self.lexemes = scan(self.text, if self.is_ebnf { EBNF_OPERATORS } else { NO_OPERATORS })?;
        let written_comments = comments::after_rules(self.text, &self.lexemes);
        let stated_start = self.take_out_nltk();
        self.lexemes = symbols::join_angled(self.text, &self.lexemes);
        let has_ends = self.set_rules_apart();
        self.read_symbols()?;

        let rules = rules::by_lines(&self.lexemes, self.is_ebnf)?;
        if rules.is_empty() {
            return Err(assemble::no_rules().help("write one as `S -> a S b | ε`"));
        }
        let is_undefined = |name: &Name| {
            if self.is_nltk { name.style != Style::Quoted } else { looks_like_nonterminal(name) }
        };
        let start = assemble::start(&rules, chosen_start, stated_start.as_ref())?;
        let mut definition = assemble::definition(&rules, start, is_undefined)?;

        let Definition { grammar, remarks, .. } = &mut definition;
        if self.notation.is_none() {
            remarks.notes.append(&mut self.guesses);
        }
        remarks.warnings.extend(comments::of_own_symbols(self.text, &written_comments, grammar));
        let context = doubts::Context::new(self.text, grammar, self.is_ebnf, has_ends);
        remarks.append(context.doubts(&self.lexemes));
        Ok(definition)
    }

    /// Gives the start symbol, if a directive names it.
    fn take_out_nltk(&mut self) -> Option<Name> {
        let start = nltk::take_start_directive(&mut self.lexemes);
        let seems_so = start.is_some() || self.lexemes.iter().any(nltk::is_probability);
        self.is_nltk = self.is(Notation::Nltk, seems_so);
        if self.is_nltk {
            self.lexemes.retain(|lexeme| !nltk::is_probability(lexeme));
        }
        start
    }

    /// Says whether the rules have marks at their ends.
    fn set_rules_apart(&mut self) -> bool {
        if (self.is_ebnf || self.is(Notation::Grammophone, true))
            && let Some(ended) = rule_ends::mark(&self.lexemes)
        {
            self.guesses.push(ended.note());
            self.lexemes = ended.lexemes;
            return true;
        }
        self.lexemes = arrows::one_rule_a_line(self.text, &self.lexemes, &mut self.guesses);
        false
    }

    fn read_symbols(&mut self) -> Result<(), Remark> {
        let heads = Heads::of(&self.lexemes);
        let may_cut_words = !self.is_nltk
            && matches!(self.notation, None | Some(Notation::Ebnf | Notation::Blackboard));
        symbols::read_epsilons(&mut self.lexemes, &heads);
        if may_cut_words {
            let evidence = blackboard::evidence(&self.lexemes, &heads);
            self.lexemes = ranges::expand(self.text, &self.lexemes, &heads, &mut self.guesses);
            self.lexemes = operators::exponents(self.text, &self.lexemes, &heads, self.is_ebnf)?;
            self.cut_words(evidence, &heads);
            if !self.is_ebnf {
                operators::group_under_exponents(&mut self.lexemes)?;
                self.guesses.extend(operators::repeated_terminal(&self.lexemes, &heads));
            }
        }
        symbols::spell_as_heads(&mut self.lexemes, self.notation == Some(Notation::Grammophone));
        Ok(())
    }

    fn cut_words(&mut self, evidence: Option<Remark>, heads: &Heads) {
        let is_still_there = |note: &Remark| {
            self.lexemes
                .iter()
                .any(|lexeme| lexeme.bare().is_some() && note.place.contains(&lexeme.place.start))
        };
        let evidence = evidence.filter(is_still_there);
        if self.is(Notation::Blackboard, evidence.is_some()) {
            let keeps_token_names = self.notation.is_none();
            self.lexemes = blackboard::by_characters(&self.lexemes, heads, keeps_token_names);
            self.guesses.extend(evidence);
        } else {
            self.lexemes = symbols::cut_around_nonterminals(&self.lexemes, heads);
            self.lexemes = blackboard::cut_clear_cases(&self.lexemes, heads, &mut self.guesses);
            self.guesses.extend(blackboard::doubt(&self.lexemes, heads));
        }
    }
}
