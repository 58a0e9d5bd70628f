//! Each folder of `src/` uses only those that `docs/architecture.md` allows it.

use regex::Regex;

use crate::support;

const MAY_USE: [(&str, &[&str]); 10] = [
    ("source", &[]),
    ("formal", &[]),
    ("syntax", &["source", "formal"]),
    ("semantics", &["source", "formal", "syntax"]),
    ("ir", &["runtime", "source", "formal", "syntax", "semantics"]),
    ("interpreter", &["runtime", "source", "ir"]),
    ("llvm", &["runtime", "source", "ir"]),
    ("generate", &["source", "formal", "syntax"]),
    ("render", &[]),
    ("stages", &["source", "syntax", "semantics", "ir", "interpreter", "llvm", "render"]),
];

#[test]
fn folders_keep_to_their_layer() {
    let (path, mut trespasses) = (Regex::new(r"crate::(\w+)").unwrap(), Vec::new());
    for (folder, allowed) in MAY_USE {
        for file in support::files(&format!("src/{folder}"), "rs") {
            let text = std::fs::read_to_string(&file).unwrap();
            let used = path.captures_iter(&text).map(|found| found[1].to_owned());
            let forbidden = used.filter(|used| used != folder && !allowed.contains(&&**used));
            trespasses.extend(forbidden.map(|used| format!("{} uses {used}", file.display())));
        }
    }
    assert_eq!(trespasses, [""; 0]);
}
