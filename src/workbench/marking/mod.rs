//! Marking many files against one reference. Each file has a budget of its own, and all that is said of
//! it goes into its row.

mod requirements;
mod rows;

use self::requirements::Shortfall;
use self::rows::{Evidence, Row, Verdict};
use super::automaton::given::Beside;
use super::bench::{Bench, Message};
use super::languages::Described;
use super::outcome::{Outcome, Stop, limit_reached};
use super::question::{LanguageText, Marking, Submission};
use super::wording::{guessed_alphabet, long_letter, not_halted};
use crate::formal::language::comparison::{self, Difference, Language};
use crate::formal::language::search::{DEFAULT_LENGTH, Search};
use crate::formal::{Automaton, Budget};
use crate::source::{Diagnostic, Sources};

/// How far beyond the reference's shortest word a comparison goes at least, so that it compares something.
const LENGTHS_WITH_WORDS: usize = 6;

struct Reference {
    described: Described,
    /// Its minimal automaton, if its form shows that it has one.
    automaton: Option<Automaton>,
    language: Language,
    max_length: usize,
    has_given_length: bool,
}

pub fn answer(bench: &mut Bench, marking: &Marking) -> Outcome {
    let reference = Reference::read(bench, marking)?;
    let whole = bench.budget.clone();
    let mut rows = Vec::new();
    for submission in &marking.submissions {
        bench.progress(rows.len(), marking.submissions.len());
        bench.budget = whole.quiet_copy();
        rows.push(mark(bench, &reference, submission, marking));
    }
    if bench.shows_steps {
        rows::show_method(&mut bench.document, reference.automaton.as_ref(), reference.max_length);
    }
    Ok(rows::show(&mut bench.document, &rows))
}

impl Reference {
    fn read(bench: &mut Bench, marking: &Marking) -> Outcome<Reference> {
        let described = Described::read(bench, &marking.reference, Beside::Nothing)?;
        let automaton = described.automaton().map(|it| it.minimal(&bench.budget)).transpose()?;
        let language = described.language(&bench.budget)?;
        let max_length = match marking.max_length {
            Some(length) => length,
            None if automaton.is_some() => usual_length(&language),
            None => reachable_length(bench, &language)?,
        };
        Ok(Reference {
            described,
            automaton,
            language,
            max_length,
            has_given_length: marking.max_length.is_some(),
        })
    }

    fn compare(
        &self,
        described: &Described,
        warnings: &mut Vec<String>,
        budget: &Budget,
    ) -> Outcome<Evidence> {
        if let (Some(own), Some(other)) = (&self.automaton, described.automaton()) {
            return Ok(match own.distinguishing_word(&other, budget)? {
                None => Evidence::Equivalent,
                Some(word) => Evidence::Differs(Difference::of(word, own)),
            });
        }
        let other = described.language(budget)?;
        let comparison =
            comparison::compare([&self.language, &other], self.length_for(&other), budget)?;
        warnings.extend(comparison.guessed_alphabet.as_deref().map(guessed_alphabet));
        Ok(match (comparison.search, comparison.undecided) {
            (Search::Found(difference), _) => Evidence::Differs(difference),
            (_, Some(word)) => {
                Evidence::Stopped { covered: word.len().checked_sub(1), why: not_halted(&word) }
            }
            (Search::Exhausted { is_all: true, .. }, None) => Evidence::Equivalent,
            (Search::Exhausted { length, .. }, None) => Evidence::AgreesUpTo(length),
            (Search::Stopped { length, limit }, None) => {
                Evidence::Stopped { covered: length.checked_sub(1), why: limit_reached(limit) }
            }
        })
    }

    /// Where one of two context-free languages is finite, the search ends by itself: at a difference, or
    /// at the longest word of both. So a list of all the short words does not pass.
    fn length_for(&self, other: &Language) -> usize {
        let both = [&self.language, other];
        let are_context_free =
            both.iter().all(|language| matches!(language, Language::ContextFree(_)));
        let ends = || both.iter().any(|language| language.longest_word().is_some());
        if !self.has_given_length && are_context_free && ends() {
            usize::MAX
        } else {
            self.max_length
        }
    }
}

fn usual_length(language: &Language) -> usize {
    let shortest = language.shortest_word().unwrap_or(0);
    DEFAULT_LENGTH.max(shortest.saturating_add(LENGTHS_WITH_WORDS))
}

/// The usual length; or less, if the reference alone takes a good part of the budget before that.
fn reachable_length(bench: &mut Bench, language: &Language) -> Outcome<usize> {
    const SHARE_OF_THE_REFERENCE: u64 = 4;
    let usual = usual_length(language);
    let trial = comparison::compare(
        [language, language],
        usual,
        &bench.budget.part(SHARE_OF_THE_REFERENCE),
    )?;
    let Search::Stopped { length, .. } = trial.search else { return Ok(usual) };
    if length <= language.shortest_word().unwrap_or(0).saturating_add(1) {
        return Err(Stop::Limit(bench.budget.exceeded()));
    }
    let reached = length - 1;
    bench.note(format!(
        "words are compared only up to length {reached}, which is as far as the reference gets; \
         raise --max-steps for more"
    ));
    Ok(reached)
}

fn mark(
    bench: &mut Bench,
    reference: &Reference,
    submission: &Submission,
    marking: &Marking,
) -> Row {
    let mut row = Row::unreadable(&submission.name);
    let text = match &submission.text {
        Ok(text) => text,
        Err(cause) => return Row { reason: cause.clone(), ..row },
    };
    let (outcome, messages) =
        bench.holding_messages(|bench| judge(bench, reference, text, marking, &mut row));
    if let Err(stop) = outcome
        && let Some(why) = stop.reason()
    {
        row.verdict = Verdict::Undecided;
        row.evidence = Some(Evidence::Stopped { covered: None, why });
    }
    for message in [Message::Diagnostics(submission.warnings.clone())].into_iter().chain(messages) {
        add_message(&mut row, message, bench.world.sources);
    }
    row
}

/// A wrong language outweighs a wrong form, and that outweighs what is undecided.
fn judge(
    bench: &mut Bench,
    reference: &Reference,
    text: &LanguageText,
    marking: &Marking,
    row: &mut Row,
) -> Outcome<()> {
    let described = Described::read(bench, text, reference.described.as_neighbour())?;
    let evidence =
        reference.compare(&described, &mut row.warnings, &bench.budget).unwrap_or_else(|stop| {
            Evidence::Stopped { covered: None, why: stop.reason().unwrap_or_default() }
        });
    let shortfall = requirements::shortfall(
        &described,
        text.tool,
        &marking.requirements,
        &bench.budget.part(1),
    );
    row.verdict = match (&evidence, &shortfall) {
        (Evidence::Differs(_), _) => Verdict::Wrong,
        (_, Some(Shortfall::Fails(_))) => Verdict::WrongForm,
        (Evidence::Stopped { .. }, _) | (_, Some(Shortfall::Undecided(_))) => Verdict::Undecided,
        (Evidence::Equivalent | Evidence::AgreesUpTo(_), None) => Verdict::Right,
    };
    if let Evidence::Differs(difference) = &evidence {
        row.warnings.extend(long_letter(
            difference,
            [reference.described.alphabet(), described.alphabet()],
        ));
    }
    row.evidence = Some(evidence);
    if let Some(Shortfall::Fails(why) | Shortfall::Undecided(why)) = shortfall {
        row.reason = why;
    }
    Ok(())
}

fn add_message(row: &mut Row, message: Message, sources: &Sources) {
    let placed = |diagnostic: &Diagnostic| {
        let (line, _) = sources.position(diagnostic.span);
        let is_about_the_file = sources.file_of(diagnostic.span).range(diagnostic.span).end == 0;
        if is_about_the_file {
            diagnostic.message.clone()
        } else {
            format!("line {line}: {}", diagnostic.message)
        }
    };
    match message {
        Message::Note(text) => row.warnings.push(text),
        Message::Progress { .. } => {}
        Message::Diagnostics(diagnostics) => {
            for diagnostic in &diagnostics {
                if diagnostic.is_error() {
                    row.reason = placed(diagnostic);
                } else {
                    row.warnings.push(placed(diagnostic));
                }
            }
        }
    }
}
