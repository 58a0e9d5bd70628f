//! No request, at any position of a damaged program, finds a fault in the server.

use fastrand::Rng;
use serde_json::json;

use super::client::Client;
use crate::support;
use crate::{for_each_seed, mutation};

const INTERNAL_ERROR: i32 = -32603;
const REQUESTS: [&str; 11] = [
    "hover",
    "definition",
    "references",
    "documentHighlight",
    "prepareRename",
    "rename",
    "completion",
    "signatureHelp",
    "documentSymbol",
    "formatting",
    "codeAction",
];

fn damaged(text: &str, random: &mut Rng) -> String {
    let mut tokens = mutation::pieces(text);
    for _ in 0..random.choice([0, 1, 1, 3, 10]).unwrap() {
        mutation::mutate(random, &mut tokens);
    }
    let mut text = mutation::joined(&tokens);
    let at = text.floor_char_boundary(random.usize(..=text.len()));
    match random.usize(..4) {
        0 => text.truncate(at),
        1 => text.insert_str(
            at,
            random
                .choice(["😀", "\"", "${", "/*", "\r", "\0", "\u{feff}", "é.", " ? a : ", " in "])
                .unwrap(),
        ),
        _ => {}
    }
    text
}

#[test]
fn fuzz_requests_on_damaged_programs() {
    let mut programs = mutation::programs(&["examples", "tests/programs"]);
    for file in support::files("tests/files/mistakes", "txt") {
        let lines = std::fs::read_to_string(file).unwrap();
        programs.extend(
            lines.lines().map(|line| format!("fn f() {{ {0} }}\n{0}", line.replace('⏎', "\n"))),
        );
    }
    for_each_seed(60, |seed| {
        let mut random = Rng::with_seed(seed);
        let mut client = Client::start();
        client
            .folder
            .copy(&support::project("examples/lib"), "lib")
            .copy(&support::project("examples/lisp"), "");
        let text = damaged(random.choice(&programs).unwrap(), &mut random);
        client.open("mutant.let", &text);
        let lines = Vec::from_iter(text.split('\n'));
        for round in 0..110 {
            let line = random.usize(..=lines.len());
            let position = json!({ "line": line, "character": random.usize(..lines.get(line).map_or(0, |line| line.len()) + 2) });
            let range = json!({ "start": position, "end": { "line": line + random.usize(..2), "character": random.usize(..9) } });
            let params = json!({ "position": position, "range": range, "newName": random.choice(["fresh", "Fresh", "x"]) });
            let method = REQUESTS[round % REQUESTS.len()];
            let answer = client.ask(method, "mutant.let", params);
            assert!(
                !answer.is_err_and(|(code, _)| code == INTERNAL_ERROR),
                "seed {seed}: {method} at {position}\n{text}"
            );
            if round % 25 == 24 {
                client.change(
                    "mutant.let",
                    json!([{ "range": range, "text": random.choice(["", ".", "(", "\n"]) }]),
                );
            }
        }
    });
}
