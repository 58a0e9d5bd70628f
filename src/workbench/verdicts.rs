//! A verdict for each word of a list. Each word has a budget of its own.

use serde_json::{Value, json};

use super::bench::Bench;
use super::outcome::{Outcome, Status, Stop, limit_reached};
use super::wording::visible;
use crate::render::Table;
use crate::source::{FileId, brief, count};

const WIDEST_WORD: usize = 60;

/// What has become of one word.
pub struct Judgement {
    pub status: Status,
    /// Where it goes wrong, or what is written for it.
    pub remark: String,
}

impl Judgement {
    pub fn accepted() -> Judgement {
        Judgement { status: Status::Yes, remark: String::new() }
    }

    pub fn rejected(remark: impl Into<String>) -> Judgement {
        Judgement { status: Status::No, remark: remark.into() }
    }

    /// `position` counts from 0, and is the length of the word for its end.
    pub fn rejected_at(position: usize, length: usize) -> Judgement {
        Judgement::rejected(if position < length {
            format!("at symbol {}", position + 1)
        } else {
            "at its end".into()
        })
    }

    fn name(&self) -> &'static str {
        match self.status {
            Status::Yes => "accepted",
            Status::No => "rejected",
            Status::Undecided => "undecided",
        }
    }
}

/// An empty line is the empty word.
pub fn lines_of(bench: &mut Bench, file: FileId) -> Vec<String> {
    if bench.text(file).is_empty() {
        bench.note("the list has no words");
    }
    bench.text(file).lines().map(str::to_owned).collect()
}

/// Shows the whole answer for each word, as the working.
pub fn show_each(
    bench: &mut Bench,
    words: &[String],
    mut answer: impl FnMut(&mut Bench, &str) -> Outcome,
) -> Outcome<()> {
    let whole = bench.budget.clone();
    for (number, word) in (1_usize..).zip(words) {
        bench.document.heading(format!("Line {number}: {}", spell(word)));
        bench.budget = whole.quiet_copy();
        match answer(bench, word) {
            Err(Stop::Limit(limit)) => {
                bench.document.say(format!("Undecided: {}.", limit_reached(limit)))
            }
            outcome => drop(outcome?),
        }
    }
    bench.budget = whole;
    bench.document.forget_data();
    bench.document.end_steps();
    bench.document.heading("Result");
    Ok(())
}

/// `judge` is given the position of each word. What it has to say beside its judgement is dropped.
pub fn show(
    bench: &mut Bench,
    words: &[String],
    mut judge: impl FnMut(&mut Bench, usize) -> Outcome<Judgement>,
) -> Outcome {
    let whole = bench.budget.clone();
    let mut judgements = Vec::new();
    for index in 0..words.len() {
        bench.progress(index, words.len());
        bench.budget = whole.quiet_copy();
        let (outcome, _) = bench.holding_messages(|bench| judge(bench, index));
        judgements.push(match outcome {
            Err(Stop::Limit(limit)) => {
                Judgement { status: Status::Undecided, remark: limit_reached(limit) }
            }
            outcome => outcome?,
        });
    }
    let rows = || words.iter().zip(&judgements);
    let table = |spell: fn(&str) -> String| {
        let mut table = Table::new(["word", "verdict", "remark"]);
        for (word, judgement) in rows() {
            table.row([spell(word), judgement.name().to_owned(), judgement.remark.clone()]);
        }
        table
    };
    let document = &mut bench.document;
    document.for_people(|document| document.table(table(spell)));
    document.sheet(|| table(str::to_owned));
    document
        .set("words", || Value::from_iter(rows().map(|(word, judgement)| data(word, judgement))));

    let tally =
        |status: Status| judgements.iter().filter(|judgement| judgement.status == status).count();
    document.say(format!("{} of {} accepted.", tally(Status::Yes), count(words.len(), "word")));
    document.set("all_accepted", || tally(Status::Yes) == words.len());
    Ok([Status::No, Status::Undecided]
        .into_iter()
        .find(|&status| tally(status) > 0)
        .unwrap_or(Status::Yes))
}

fn spell(word: &str) -> String {
    if word.is_empty() { "ε".to_owned() } else { visible(&brief(word, WIDEST_WORD)) }
}

fn data(word: &str, judgement: &Judgement) -> Value {
    let accepted =
        (judgement.status != Status::Undecided).then_some(judgement.status == Status::Yes);
    json!({ "word": word, "accepted": accepted, "remark": judgement.remark })
}
