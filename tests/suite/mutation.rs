//! The front end on damaged programs: it recovers with one error, and it never breaks.

use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;
use regex::Regex;

use crate::support::{self, Folder, Run};
use crate::{for_each_seed, mistakes};

/// A file cut into tokens, each with the space and the comments before it.
pub fn pieces(text: &str) -> Vec<(&str, &str)> {
    let token = r#""(?:\\.|[^"\\$]|\$[^{"])*"|'(?:\\.|[^'])'|\d+\.\d+|\w+|\.\.=?|->|=>|[-+*/%=!<>]=|&&|\|\||\*\*|\S"#;
    let pattern = Regex::new(&format!(r"((?:\s|//.*\n)*)({token})?")).unwrap();
    pattern
        .captures_iter(text)
        .filter_map(|found| Some((found.get(1)?.as_str(), found.get(2)?.as_str())))
        .collect()
}

pub fn programs(folders: &[&str]) -> Vec<String> {
    let texts = folders
        .iter()
        .flat_map(|folder| support::files(folder, "let"))
        .map(|path| std::fs::read_to_string(path).unwrap());
    texts.filter(|text| text.contains("fn main")).collect()
}

/// Deletes, inserts or replaces a token. A new one comes from the same program.
pub fn mutate<'a>(random: &mut Rng, tokens: &mut Vec<(&'a str, &'a str)>) {
    let (at, other) = (random.usize(..tokens.len()), tokens[random.usize(..tokens.len())].1);
    match random.usize(..3) {
        0 => tokens[at].1 = "",
        1 => tokens.insert(at + 1, (" ", other)),
        _ => tokens[at].1 = other,
    }
}

pub fn joined(tokens: &[(&str, &str)]) -> String {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    tokens.iter().fold(String::new(), |text, (space, token)| {
        let would_fuse = space.is_empty() && text.ends_with(is_word) && token.starts_with(is_word);
        text + if would_fuse { " " } else { space } + token
    })
}

fn beside_the_examples(source: &[u8], options: &[&str]) -> Run {
    let folder = Folder::new();
    folder
        .copy(&support::project("examples/lib"), "lib")
        .copy(&support::project("examples/lisp"), "");
    folder.write("mutant.let", source).letc(&[&["mutant.let"], options].concat())
}

#[test]
fn one_wrong_token_gives_one_error() {
    let programs = programs(&["examples"]);
    let programs: Vec<_> = programs.iter().map(|text| pieces(text)).collect();
    let (broken, with_one_error) = (AtomicUsize::new(0), AtomicUsize::new(0));
    for_each_seed(600, |seed| {
        let mut random = Rng::with_seed(seed);
        let mut tokens = random.choice(&programs).unwrap().clone();
        mutate(&mut random, &mut tokens);
        let errors = beside_the_examples(
            joined(&tokens).as_bytes(),
            &["--check", "--message-format", "short"],
        )
        .stderr;
        if errors.contains("error[E01") {
            broken.fetch_add(1, Ordering::Relaxed);
            with_one_error.fetch_add(usize::from(errors.lines().count() == 1), Ordering::Relaxed);
        }
    });
    let (broken, with_one_error) = (broken.into_inner(), with_one_error.into_inner());
    println!("{with_one_error} of {broken} programs that no longer parse get exactly one error");
    assert!(broken > 300 && with_one_error * 100 >= broken * 90);
}

#[test]
fn advice_on_a_wrong_token_is_about_what_is_there() {
    let programs = programs(&["examples"]);
    let programs: Vec<_> =
        programs.iter().filter(|text| !text.contains("import ")).map(|text| pieces(text)).collect();
    let (offered, working) = (AtomicUsize::new(0), AtomicUsize::new(0));
    for_each_seed(600, |seed| {
        let mut random = Rng::with_seed(seed);
        let original = random.choice(&programs).unwrap();
        let mut tokens = original.clone();
        mutate(&mut random, &mut tokens);
        let (folder, source) = (Folder::new(), joined(&tokens));
        let braces = |tokens: &[(&str, &str)]| {
            ["{", "}"].map(|brace| tokens.iter().filter(|token| token.1 == brace).count())
        };
        let is_of_syntax =
            |found: &serde_json::Value| found["code"].as_str().unwrap().starts_with("E01");
        for found in
            mistakes::diagnostics(&folder, &source).iter().filter(|found| is_of_syntax(found))
        {
            let blames_a_brace = found["message"] == "this `{` is never closed";
            assert!(
                !blames_a_brace || braces(&tokens) != braces(original),
                "seed {seed}: {source}"
            );
            if let Some(text) = mistakes::mended(&source, found) {
                offered.fetch_add(1, Ordering::Relaxed);
                let parses = !mistakes::diagnostics(&folder, &text).iter().any(is_of_syntax);
                working.fetch_add(usize::from(parses), Ordering::Relaxed);
            }
        }
    });
    let (offered, working) = (offered.into_inner(), working.into_inner());
    println!("{working} of {offered} mends give a program that parses");
    assert!(offered > 100 && working * 100 >= offered * 95);
}

#[test]
fn fuzz_front_end() {
    let texts = programs(&["examples", "tests/programs"]);
    let programs: Vec<_> = texts.iter().map(|text| pieces(text)).collect();
    for_each_seed(500, |seed| {
        let mut random = Rng::with_seed(seed);
        let mut tokens = random.choice(&programs).unwrap().clone();
        let is_name = |token: &str| token.starts_with(char::is_alphanumeric);
        for _ in 0..random.choice([1, 1, 2, 3, 20]).unwrap() {
            let donor = if random.bool() {
                tokens.clone()
            } else {
                random.choice(&programs).unwrap().clone()
            };
            let (at, from) = (random.usize(..tokens.len()), random.usize(..donor.len()));
            match seed % 4 {
                0 => mutate(&mut random, &mut tokens),
                1 => {
                    _ = tokens.splice(
                        at..tokens.len().min(at + random.usize(..8)),
                        donor[from..].iter().take(random.usize(1..12)).copied(),
                    )
                }
                // Swapping names keeps the syntax, and so reaches the later passes.
                _ => {
                    let names = tokens[at..]
                        .iter_mut()
                        .find(|token| is_name(token.1))
                        .zip(donor[from..].iter().find(|token| is_name(token.1)));
                    names.into_iter().for_each(|(old, new)| old.1 = new.1);
                }
            }
        }
        let mut source = joined(&tokens).into_bytes();
        if seed % 16 == 0 {
            let at = random.usize(..source.len());
            source.splice(
                at..at,
                random
                    .choice([
                        "é", "\"", "${", "/*", "\\", "'", "“", "\u{feff}", "\r", "0x", "1e", "😀",
                    ])
                    .unwrap()
                    .bytes(),
            );
            source.truncate(if random.bool() {
                source.len()
            } else {
                random.usize(at..source.len())
            });
        }
        let format = random.choice(["human", "json"]).unwrap();
        let run = beside_the_examples(
            &source,
            &["--emit", "bytecode", "-O2", "--message-format", format],
        );
        assert!(
            (0..=2).contains(&run.status) && !run.stderr.contains("<prelude>"),
            "seed {seed}: {}\n{}",
            run.stderr,
            String::from_utf8_lossy(&source)
        );
    });
}
