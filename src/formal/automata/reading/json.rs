//! The JSON that letc writes for a machine or an expression.

use serde_json::Value;

use super::description::Description;
use super::moves::Move;
use super::tokens::Token;
use crate::formal::automata::machine::Acceptance;
use crate::formal::remark::Remark;

pub fn is_json(text: &str) -> bool {
    text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
}

pub fn expression_in_json(text: &str) -> Option<String> {
    if !is_json(text) || !text.contains("\"regex\"") {
        return None;
    }
    Some(serde_json::from_str::<Value>(text).ok()?["regex"].as_str()?.to_owned())
}

pub fn read(text: &str) -> Result<Description, Remark> {
    let data: Value = serde_json::from_str(text).map_err(|error| {
        let at =
            text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        Remark::new(at..at, format!("this is not well-formed JSON: {error}"))
    })?;
    let mut description = Description::default();
    description.declare_states(names(&data, "states")?);
    description.add_starts(names(&data, "start")?);
    description.finals = Some(names(&data, "final")?);
    description.alphabet =
        names(&data, "alphabet")?.into_iter().map(|letter| letter.text).collect();
    if description.alphabet.iter().any(|letter| letter == "ε") {
        return Err(Remark::about_the_file(
            "in JSON the letter `ε` cannot be told from the empty word",
        ));
    }
    if data.get("stack").is_some() {
        description.stack = Some(names(&data, "stack")?);
        let is_named = |way: &Acceptance| data["accept"] == way.name();
        description.acceptance =
            [Acceptance::FinalState, Acceptance::EmptyStack].into_iter().find(is_named);
    }
    description.end_marker = data["end"].as_str().map(str::to_owned);
    for transition in data["transitions"].as_array().ok_or_else(|| wrong("transitions"))? {
        let found = transition_of(transition, &description).ok_or_else(|| wrong("transitions"))?;
        description.add_move(found);
    }
    Ok(description)
}

fn wrong(key: &str) -> Remark {
    Remark::about_the_file(format!("this JSON has no `{key}` as letc writes it"))
        .help("`letc automaton show MACHINE --format json` shows the form")
}

fn strings(list: &Value) -> Option<Vec<&str>> {
    list.as_array()?.iter().map(Value::as_str).collect()
}

fn name(text: &str) -> Token {
    Token::exact(text, 0..0)
}

fn names(data: &Value, key: &str) -> Result<Vec<Token>, Remark> {
    Ok(strings(&data[key]).ok_or_else(|| wrong(key))?.into_iter().map(name).collect())
}

/// Its fields are those of the text form.
fn transition_of(fields: &Value, description: &Description) -> Option<Move> {
    let symbols = |field: &str| match field {
        "ε" => Vec::new(),
        _ if description.alphabet.iter().any(|letter| letter == field) => vec![name(field)],
        _ => field.split(' ').map(name).collect(),
    };
    let mut found = Move::new(0..0);
    let (from, read, to, rest) = match (&strings(fields)?[..], &description.stack) {
        (&[from, read, to, ref rest @ ..], None) => (from, read, to, rest.to_vec()),
        (&[from, read, pop, to, push, ref rest @ ..], Some(_)) => {
            found.pop = symbols(pop);
            found.push = Some(symbols(push));
            (from, read, to, rest.to_vec())
        }
        _ => return None,
    };
    found.output = rest.first().map(|output| symbols(output));
    (rest.len() < 2).then(|| Move {
        from: name(from),
        read: symbols(read),
        to: vec![name(to)],
        ..found
    })
}
