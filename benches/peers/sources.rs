//! Generated programs, for timing the compiler.

/// One program in two languages.
pub struct Twins {
    pub in_let: String,
    pub in_c: String,
}

// A unit of the long program has the same number of lines in each language. `@` stands for its
// number, and `^` for the number of the unit before it.

const UNIT_IN_LET: &str = "\
struct Pair@ { low: int, high: int }

fn step@(seed: int) -> int {
    let pair = Pair@(low: seed % 97, high: seed / 7 + @);
    var total = 0;
    for i in 0..8 {
        if (pair.low + i) % 3 == 0 {
            total += pair.high * i;
        } else if total > 1000 && i != 5 {
            total -= pair.low;
        } else {
            pair.low = (pair.low * 31 + i) & 1023;
        }
    }
    while total > 100000 {
        total = total / 2 - 1;
    }
    return (step^(total + pair.low) + total) % 1000003;
}

";

const UNIT_IN_C: &str = "\
struct Pair@ { long low; long high; };

static long step@(long seed) {
    struct Pair@ pair = {.low = seed % 97, .high = seed / 7 + @};
    long total = 0;
    for (long i = 0; i < 8; i++) {
        if ((pair.low + i) % 3 == 0) {
            total += pair.high * i;
        } else if (total > 1000 && i != 5) {
            total -= pair.low;
        } else {
            pair.low = (pair.low * 31 + i) & 1023;
        }
    }
    while (total > 100000) {
        total = total / 2 - 1;
    }
    return (step^(total + pair.low) + total) % 1000003;
}

";

/// A program of about so many lines.
pub fn long_program(lines: usize) -> Twins {
    chain(lines / UNIT_IN_LET.lines().count())
}

/// Each function has loops and calls the one before it, so none is dead code. The C includes no header,
/// which would be more lines to read.
pub fn chain(count: usize) -> Twins {
    let units = |unit: &str| {
        repeated(count, |i| unit.replace('@', &(i + 1).to_string()).replace('^', &i.to_string()))
    };
    Twins {
        in_let: format!(
            "fn step0(seed: int) -> int {{ seed }}\n{}\
             fn main() {{ println(step{count}(args().len() + 1)); }}\n",
            units(UNIT_IN_LET)
        ),
        in_c: format!(
            "int printf(const char *, ...);\nstatic long step0(long seed) {{ return seed; }}\n{}\
             int main(int argc, char **argv) {{ printf(\"%ld\\n\", step{count}(argc)); }}\n",
            units(UNIT_IN_C)
        ),
    }
}

/// Fifteen lines, as in a first exercise.
pub fn short_program() -> Twins {
    let in_let = r#"fn steps(start: int) -> int {
    var (n, count) = (start, 0);
    while n != 1 {
        n = if n % 2 == 0 { n / 2 } else { 3 * n + 1 };
        count += 1;
    }
    count
}

fn main() {
    let limit = args().len() + 30;
    for n in 1..limit {
        println("${n} takes ${steps(n)} steps");
    }
}
"#;
    let in_c = r#"#include <stdio.h>
static long steps(long n) {
    long count = 0;
    while (n != 1) {
        n = n % 2 == 0 ? n / 2 : 3 * n + 1;
        count += 1;
    }
    return count;
}

int main(int argc, char **argv) {
    for (long n = 1; n < argc + 29; n++) {
        printf("%ld takes %ld steps\n", n, steps(n));
    }
}
"#;
    Twins { in_let: in_let.into(), in_c: in_c.into() }
}

/// Builds a string by `+=`, as long as its argument says, and prints the length.
pub const APPENDING: &str = r#"fn main() {
    var text = "";
    for _ in 0..args()[0].parse_int().unwrap() { text += "x"; }
    println(text.len());
}
"#;

/// Fills a map with as many keys as its argument says, replaces each in turn, and prints their number.
pub const EVICTING: &str = "fn oldest(map: Map[int, int]) -> int {
    for (key, _) in map { return key; }
    0
}

fn main() {
    let count = args()[0].parse_int().unwrap();
    let map = [key: key for key in 0..count];
    for key in count..2 * count {
        map.remove(oldest(map));
        map[key] = key;
    }
    println(map.len());
}
";

/// The same for an array that serves as a queue.
pub const QUEUEING: &str = "fn main() {
    let count = args()[0].parse_int().unwrap();
    let queue = [item for item in 0..count];
    for _ in 0..count { queue.push(queue.remove(0)); }
    println(queue.len());
}
";

/// A way for a program to be long, of the kind that makes a careless pass quadratic.
pub struct Shape {
    /// What the size counts.
    pub unit: &'static str,
    pub size: usize,
    /// Statements that print the size. They may use `one`, which the compiler cannot fold.
    body: fn(usize) -> String,
}

impl Shape {
    /// The program of this shape that prints `size`.
    pub fn program(&self, size: usize) -> String {
        format!("fn main() {{\nlet one = args().len() + 1;\n{}\n}}\n", (self.body)(size))
    }
}

/// The shapes, each at the smaller of its two sizes.
pub const SHAPES: [Shape; 6] = [
    Shape {
        unit: "terms in a sum",
        size: 20_000,
        body: |size| format!("println(one{});", " + one".repeat(size - 1)),
    },
    Shape {
        unit: "`else if`s",
        size: 3_000,
        body: |size| {
            let branch = |i| format!("if n == {i} {{ println({i}); }} else\n");
            format!("let n = one * {size};\n{}{{ println(n); }}", repeated(size, branch))
        },
    },
    Shape {
        unit: "elements in a literal",
        size: 200_000,
        body: |size| {
            format!("println([one{}].len());", repeated(size - 1, |i| format!(", {}", i % 1000)))
        },
    },
    Shape {
        unit: "characters in a string",
        size: 2_000_000,
        body: |size| format!("println(one * \"{}\".len());", "a line ε.\\n".repeat(size / 10)),
    },
    Shape {
        unit: "comment lines",
        size: 500_000,
        body: |size| format!("{}println(one * {size});", "// a note\n".repeat(size)),
    },
    Shape {
        unit: "locals in a function",
        size: 70_000,
        body: |size| {
            let local = |i| format!("let v{} = v{i} + one;\n", i + 1);
            format!("let v0 = 0;\n{}println(v{size});", repeated(size, local))
        },
    },
];

fn repeated(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}
