//! What marking has found, as a table for people, a sheet and data.

use serde_json::{Map, Value, json};

use crate::formal::Automaton;
use crate::formal::language::comparison::Difference;
use crate::render::{Document, Table};
use crate::source::{brief, count};
use crate::workbench::machines::transition_table;
use crate::workbench::outcome::Status;
use crate::workbench::wording::{joined, spell_word, visible};

const MOST_WARNINGS: usize = 5;
const WIDEST_LINE: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Right,
    Wrong,
    WrongForm,
    Unreadable,
    Undecided,
}

/// What the comparison with the reference, which is the first of the two, has shown.
pub enum Evidence {
    Equivalent,
    AgreesUpTo(usize),
    Differs(Difference),
    Stopped { covered: Option<usize>, why: String },
}

pub struct Row {
    pub file: String,
    pub verdict: Verdict,
    /// None if the file cannot be read.
    pub evidence: Option<Evidence>,
    /// Why it cannot be read, or what is wrong with its form.
    pub reason: String,
    pub warnings: Vec<String>,
}

impl Verdict {
    const ALL: [Verdict; 5] = [
        Verdict::Right,
        Verdict::Wrong,
        Verdict::WrongForm,
        Verdict::Unreadable,
        Verdict::Undecided,
    ];

    fn name(self) -> &'static str {
        match self {
            Verdict::Right => "right",
            Verdict::Wrong => "wrong",
            Verdict::WrongForm => "wrong form",
            Verdict::Unreadable => "unreadable",
            Verdict::Undecided => "undecided",
        }
    }
}

impl Row {
    pub fn unreadable(file: &str) -> Row {
        Row {
            file: file.to_owned(),
            verdict: Verdict::Unreadable,
            evidence: None,
            reason: String::new(),
            warnings: Vec::new(),
        }
    }

    fn difference(&self) -> Option<&Difference> {
        match &self.evidence {
            Some(Evidence::Differs(difference)) => Some(difference),
            _ => None,
        }
    }

    fn only_in(&self) -> Option<&'static str> {
        Some(if self.difference()?.is_in_first { "reference" } else { "file" })
    }

    /// None if the comparison is exact, or has found a difference.
    fn agrees_up_to(&self) -> Option<usize> {
        match self.evidence {
            Some(Evidence::AgreesUpTo(length)) => Some(length),
            Some(Evidence::Stopped { covered, .. }) => covered,
            _ => None,
        }
    }

    fn reasons(&self) -> Vec<&str> {
        let mut reasons = vec![self.reason.as_str()];
        if let Some(Evidence::Stopped { why, .. }) = &self.evidence {
            reasons.push(why);
        }
        reasons.retain(|reason| !reason.is_empty());
        reasons
    }

    fn first_warnings(&self) -> Vec<String> {
        let mut shown = Vec::from_iter(self.warnings.iter().take(MOST_WARNINGS).cloned());
        if self.warnings.len() > MOST_WARNINGS {
            shown.push(format!("and {} more", self.warnings.len() - MOST_WARNINGS));
        }
        shown
    }

    /// A line for each thing that there is to say.
    fn explanation(&self) -> String {
        let mut lines = Vec::new();
        if let Some(Difference { word, is_in_first }) = self.difference() {
            let side = if *is_in_first { "lacks" } else { "should not have" };
            lines.push(format!("{side}: {}", spell_word(word)));
        }
        lines.extend(self.reasons().into_iter().map(str::to_owned));
        lines.extend(self.agrees_up_to().map(|length| format!("agrees up to length {length}")));
        lines.extend(self.first_warnings().iter().map(|warning| format!("note: {warning}")));
        joined(lines.iter().map(|line| visible(&brief(line, WIDEST_LINE))), "\n")
    }

    fn cells(&self) -> [String; 7] {
        [
            self.file.clone(),
            self.verdict.name().to_owned(),
            self.difference().map(|difference| spell_word(&difference.word)).unwrap_or_default(),
            self.only_in().unwrap_or_default().to_owned(),
            self.agrees_up_to().map(|length| length.to_string()).unwrap_or_default(),
            self.reasons().join("; "),
            self.first_warnings().join("; "),
        ]
        .map(|cell| visible(&cell))
    }

    fn data(&self) -> Value {
        json!({
            "file": self.file,
            "verdict": self.verdict.name(),
            "witness": self.difference().map(|difference| &difference.word),
            "only_in": self.only_in(),
            "max_length": self.agrees_up_to(),
            "reason": Some(self.reasons().join("; ")).filter(|reason| !reason.is_empty()),
            "warnings": self.warnings,
        })
    }
}

pub fn show_method(document: &mut Document, automaton: Option<&Automaton>, max_length: usize) {
    let bounded = format!("on all words up to length {max_length}");
    if let Some(automaton) = automaton {
        document.heading("The reference, minimal");
        document.table(transition_table(automaton));
        document.say(format!(
            "A finite automaton is compared with it exactly, and anything else {bounded}."
        ));
    } else {
        document.say(format!("Each file is compared with the reference {bounded}."));
    }
    document.say("`compare --steps` shows the work for one file.");
    document.end_steps();
    document.heading("Result");
}

pub fn show(document: &mut Document, rows: &[Row]) -> Status {
    document.for_people(|document| document.table(for_people(rows)));
    document.sheet(|| {
        let mut sheet = Table::new([
            "file",
            "verdict",
            "witness",
            "only_in",
            "max_length",
            "reason",
            "warnings",
        ]);
        sheet.rows.extend(rows.iter().map(|row| row.cells().to_vec()));
        sheet
    });
    document.set("files", || Value::from_iter(rows.iter().map(Row::data)));

    let tally = |verdict: Verdict| rows.iter().filter(|row| row.verdict == verdict).count();
    document.set("counts", || {
        Map::from_iter(Verdict::ALL.map(|it| (it.name().to_owned(), tally(it).into())))
    });
    let given = Verdict::ALL.into_iter().filter(|&verdict| tally(verdict) > 0);
    let tallies =
        joined(given.map(|verdict| format!("{} {}", tally(verdict), verdict.name())), ", ");
    document.say(format!("{}: {tallies}.", count(rows.len(), "file")));
    match rows.len() - tally(Verdict::Right) {
        0 => Status::Yes,
        others if others == tally(Verdict::Undecided) => Status::Undecided,
        _ => Status::No,
    }
}

fn for_people(rows: &[Row]) -> Table {
    let mut table = Table::new(["file", "verdict", "why"]);
    for row in rows {
        table.row([visible(&row.file), row.verdict.name().to_owned(), row.explanation()]);
    }
    table
}
