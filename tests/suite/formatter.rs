//! `--fmt` changes only white space and trailing commas, and is done after one go.

use std::fs::{self, read_to_string};
use std::os::unix::fs::{MetadataExt, PermissionsExt};

use fastrand::Rng;

use crate::support::{self, Folder};
use crate::{for_each_seed, generator, mutation};

fn formatted(source: &str) -> Option<String> {
    let run = support::run(
        Folder::new().command(support::letc()).args(["--fmt", "-"]),
        source.as_bytes(),
    );
    assert!(
        run.status == 0 || (run.status == 1 && run.stdout.is_empty()),
        "{source}\n{}",
        run.stderr
    );
    (run.status == 0).then_some(run.stdout)
}

/// The text without white space and commas.
fn substance(text: &str) -> String {
    text.chars().filter(|&c| !c.is_whitespace() && c != ',').collect()
}

fn check(source: &str) -> Option<String> {
    let once = formatted(source)?;
    assert_eq!(substance(&once), substance(source));
    let twice = formatted(&once).unwrap();
    let difference = once.lines().zip(twice.lines()).position(|(a, b)| a != b).unwrap_or(0);
    let near = |text: &str| {
        Vec::from_iter(text.lines().skip(difference.saturating_sub(4)).take(10)).join("\n")
    };
    assert!(once == twice, "{}\n--- becomes\n{}", near(&once), near(&twice));
    Some(once)
}

#[test]
fn the_style() {
    let source = read_to_string(support::project("tests/files/untidy.let")).unwrap();
    insta::assert_snapshot!(check(&source).unwrap());
}

#[test]
fn every_program_in_the_repository() {
    let files = ["examples", "benches", "src", "tests"]
        .map(|folder| support::files(folder, "let"))
        .concat();
    let done = files
        .iter()
        .filter_map(|file| check(&read_to_string(file).ok()?.replace('\r', "")))
        .count();
    assert!(done > 240, "only {done} are formatted");
}

#[test]
fn fuzz_generated_programs_keep_their_tree() {
    for_each_seed(30, |seed| {
        let source = generator::language::program(seed);
        let result = check(&source).unwrap();
        let tree = |text: &str| {
            let listing =
                Folder::new().write("p.let", text).letc(&["--emit", "tokens", "p.let"]).stdout;
            let tokens = listing
                .lines()
                .map(|line| Vec::from_iter(line.split_whitespace().skip(1)).join(" "));
            Vec::from_iter(tokens.filter(|token| token != "',' ,"))
        };
        assert!(tree(&source) == tree(&result), "seed {seed}");
    });
}

#[test]
fn fuzz_comments_and_line_ends_anywhere() {
    let programs = mutation::programs(&["examples", "benches"]);
    for_each_seed(300, |seed| {
        let mut random = Rng::with_seed(seed);
        let program = random.choice(&programs).unwrap();
        let gaps = [
            "\n",
            "\n\n\n",
            " // note\n",
            "\n// own\n",
            "/* in */",
            "/* end */\n",
            "\n/* a\n b */ ",
            "\t",
        ];
        let mut source = String::new();
        let mut is_in_string = false;
        for (space, token) in mutation::pieces(program) {
            source += space;
            if !is_in_string && random.usize(..20) == 0 && !source.ends_with(['<', '>', '/', '*']) {
                source += random.choice(gaps).unwrap();
            }
            is_in_string = (is_in_string || token == "\"") && token != ";";
            source += token;
        }
        check(&source);
    });
}

#[test]
fn spaces_within_lines_make_no_difference() {
    for file in support::files("examples", "let") {
        let text = read_to_string(&file).unwrap();
        let is_code = |line: &str| {
            !line.contains(['"', '\'']) && !line.contains("//") && !line.contains("->")
        };
        let spread = |line: &str| {
            if is_code(line) && !line.trim().is_empty() {
                line.trim().replace(' ', "   ").replace('(', " ( ")
            } else {
                line.to_owned()
            }
        };
        let untidy = Vec::from_iter(text.lines().map(spread)).join("\n");
        if !text.contains("(\"\n") {
            assert_eq!(formatted(&untidy).unwrap(), text, "{}", file.display());
        }
    }
}

#[test]
fn files_are_replaced_whole_or_left_alone() {
    let folder = Folder::new();
    folder
        .write("a.let", "fn main(){}")
        .write("tidy.let", "fn f() {}\n")
        .write("broken.let", "fn f( {");
    fs::set_permissions(folder.path("a.let"), fs::Permissions::from_mode(0o775)).unwrap();
    std::os::unix::fs::symlink("a.let", folder.path("link.let")).unwrap();
    let inode = |name: &str| folder.path(name).metadata().unwrap().ino();
    let before = ["a.let", "tidy.let"].map(inode);

    let listed = folder.letc(&["--fmt", "--check", "tidy.let", "a.let"]);
    assert_eq!((listed.status, &*listed.stdout), (1, "a.let\n"));
    assert_eq!(read_to_string(folder.path("a.let")).unwrap(), "fn main(){}");

    let run = folder.letc(&["--fmt", "broken.let", "link.let", "tidy.let"]);
    assert!(run.status == 1 && run.stderr.contains("broken.let:1:"), "{}", run.stderr);
    assert_eq!(read_to_string(folder.path("broken.let")).unwrap(), "fn f( {");
    assert_eq!(read_to_string(folder.path("a.let")).unwrap(), "fn main() {}\n");
    assert!(
        inode("a.let") != before[0]
            && inode("tidy.let") == before[1]
            && folder.path("link.let").is_symlink()
    );
    assert_eq!(folder.path("a.let").metadata().unwrap().mode() & 0o777, 0o775);

    assert_eq!(folder.letc(&["--fmt", "--check", "a.let", "tidy.let"]).status, 0);
    assert_eq!(folder.letc(&["--fmt", "missing.let", "a.let"]).status, 2);
}

#[test]
fn a_file_keeps_its_encoding_and_its_line_ends() {
    let (untidy, tidy) = ("fn f(){\r\n\"é\"}", "fn f() {\r\n    \"é\"\r\n}\r\n");
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| format!("\u{feff}{text}").into_bytes(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
    ];
    for encode in encodings {
        let folder = Folder::new();
        assert_eq!(folder.write("a.let", encode(untidy)).letc(&["--fmt", "a.let"]).status, 0);
        assert_eq!(fs::read(folder.path("a.let")).unwrap(), encode(tidy));
    }
}
