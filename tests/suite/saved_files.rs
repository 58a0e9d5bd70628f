//! Files as people save them behave as the clean file does.

use unicode_normalization::UnicodeNormalization;

use crate::support::{self, Folder};

/// The same text, as different editors would save it.
pub fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{text}");
    vec![
        ("byte-order mark", marked.clone().into()),
        ("UTF-16 LE", utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(text, u16::to_le_bytes)),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last line end", text.trim_end().into()),
        ("no-break spaces", text.replace("  ", "\u{a0} ").into()),
    ]
}

const MAIN: &str = "// Größe\nimport été;\nfn main() {\n    let café = été.größe();\n    println([\"a\nb\", café]);\n}\n";
const IMPORTED: &str = "fn größe() -> str {\n    \"naïve\"\n}\n// the end\n";

#[test]
fn programs_and_their_imports() {
    let legacy = |text| ("Windows-1252", encoding_rs::WINDOWS_1252.encode(text).0.into_owned());
    let decomposed = |text: &str| {
        (
            "decomposed names",
            text.replace("größe", &"größe".nfd().collect::<String>())
                .replacen("café", "cafe\u{301}", 1)
                .into_bytes(),
        )
    };
    let all = |text| variants(text).into_iter().chain([legacy(text), decomposed(text)]);
    for ((name, main), (_, imported)) in all(MAIN).zip(all(IMPORTED)) {
        let folder = Folder::new();
        folder.write("mes données/mon programme.let", main).write("mes données/été.let", imported);
        for engine in support::engines(&["O0"]) {
            let run = support::run(
                &mut folder.prepare("mes données/mon programme.let", engine).unwrap(),
                b"",
            );
            assert_eq!(run.stdout, "[\"a\\nb\", \"naïve\"]\n", "{name}: {}", run.stderr);
            assert_eq!(
                run.stderr.matches("W0001").count(),
                if name == "Windows-1252" && engine == "interpret" { 2 } else { 0 }
            );
        }
    }
}

#[test]
fn an_error_is_on_the_same_line_however_the_file_is_saved() {
    for (name, bytes) in variants("fn main() {\n\n    oops;\n}\n") {
        let run = Folder::new().write("a.let", bytes).letc(&[
            "--check",
            "a.let",
            "--message-format",
            "short",
        ]);
        assert!(run.stderr.starts_with("a.let:3:5: error[E0201]"), "{name}: {}", run.stderr);
    }
}

#[test]
fn a_programs_own_input() {
    let folder = Folder::new();
    folder.write("data.txt", "\u{feff}x\r\ny\r\n");
    folder.write("a.let", r#"fn main() { println((read_line(), read_line(), read_all().lines(), read_file("data.txt").unwrap().lines())); }"#);
    for engine in support::engines(&["O2"]) {
        let run = support::run(
            &mut folder.prepare("a.let", engine).unwrap(),
            b"\xEF\xBB\xBF12\r\nb\xFFd\r\none\r\ntwo",
        );
        assert_eq!(
            run.stdout,
            "(Some(\"12\"), Some(\"b\u{fffd}d\"), [\"one\", \"two\"], [\"x\", \"y\"])\n"
        );
    }
}
