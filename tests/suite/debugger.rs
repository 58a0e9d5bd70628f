//! `-g`, as gdb sees it.

use crate::support::{Folder, run};

const PROGRAM: &str = r#"var calls = 0;
fn gcd(a: int, b: int) -> int {
    calls += 1;
    if b == 0 { a } else { gcd(b, a % b) }
}

fn total(limit: int) -> int {
    var sum = 0;
    let (ratio, letter) = (1.5, 'x');
    for n in 1..limit {
        let is_even = n % 2 == 0;
        sum += gcd(n, 12);
        if is_even { println("${letter} ${ratio}"); }
    }
    let sum = sum * 10;
    sum + calls
}

fn main() {
    let scale = 2;
    let scaled = |x: int| {
        total(x) * scale
    };
    println([3, 5].map(scaled));
}
"#;

/// What gdb prints for some commands, which stand apart by semicolons. It runs in another folder
/// than the compiler did, and must still find the source.
fn debug(options: &[&str], commands: &str) -> String {
    let (folder, elsewhere) = (Folder::new(), Folder::new());
    let built = folder.write("prog.let", PROGRAM).letc(&[&["-g", "prog.let"], options].concat());
    assert_eq!(built.status, 0, "{built:?}");
    let mut gdb = elsewhere.command("gdb");
    gdb.args(["-nx", "-batch"]).env_remove("DEBUGINFOD_URLS");
    gdb.args(commands.split("; ").flat_map(|command| ["-ex", command]));
    let session = run(gdb.arg(folder.path("prog")), b"");
    session.stdout + &session.stderr
}

#[track_caller]
fn assert_in_order(output: &str, pieces: &[&str]) {
    pieces.iter().fold(output, |rest, piece| {
        rest.split_once(piece).unwrap_or_else(|| panic!("no `{piece}` in its place:\n{output}")).1
    });
}

#[test]
fn it_stops_at_a_line_and_prints_scalars() {
    let output = debug(
        &[],
        "break prog.let:12; run; continue; print n; print sum; print is_even; print ratio; \
         print letter; print limit; print calls",
    );
    let values = ["= 2\n", "= 1\n", "= true\n", "= 1.5\n", "'x'\n", "= 3\n", "$7 = 3\n"];
    assert_in_order(&output, &[&["at prog.let:12", "sum += gcd(n, 12);"], &values[..]].concat());
}

#[test]
fn it_steps_by_line_and_over_the_prelude() {
    let output = debug(&[], "tbreak prog.let:11; run; next; next; next; next; next; next; step");
    assert_in_order(
        &output,
        &["\n11\t", "\n12\t", "\n13\t", "\n10\t", "\n11\t", "\n12\t", "\n13\t"],
    );
    assert!(!output.contains("println["), "{output}");
}

#[test]
fn a_function_is_entered_with_its_arguments_in_place() {
    for commands in ["break gcd; run", "break prog.let:12; run; step"] {
        assert_in_order(&debug(&[], commands), &["gcd (a=1, b=12) at prog.let:3"]);
    }
}

#[test]
fn a_backtrace_has_the_names_of_the_source() {
    let output = debug(&[], "break gcd; run; backtrace; frame 2; print scale");
    let frames = [
        "#0  gcd (a=1, b=12) at prog.let:3",
        "total (limit=3) at prog.let:12",
        "main.lambda (x=3) at prog.let:22",
        "array.map[int, int]",
        "main () at prog.let:24",
        "$1 = 2",
    ];
    assert_in_order(&output, &frames);
}

#[test]
fn a_name_means_the_variable_that_is_in_scope() {
    let output = debug(&[], "break prog.let:15; run; print sum; next; print sum; print n");
    assert_in_order(&output, &["$1 = 3\n", "$2 = 30\n", "No symbol \"n\""]);
}

#[test]
fn optimised_code_keeps_its_lines_where_it_is_inlined() {
    let output = debug(&["-O2"], "break gcd; run; backtrace");
    assert_in_order(&output, &["#0  gcd (", "at prog.let:12", "at prog.let:22", "at prog.let:24"]);
}
