//! Programs that are aimed at optimisers: many small functions, each around a loop.
//!
//! Each such *kernel* is called in several *cases*, on arrays that may be empty or the same array,
//! and on ranges that end near an array's end or near the largest int. A case prints `case N` first.
//! Many end in a run-time error, so the program's argument says at which case to begin.
//!
//! Each statement has a line of its own, for the shrinker.

mod expressions;
mod statements;
mod subjects;

use fastrand::Rng;
use subjects::{SUBJECTS, Subject};

const KERNELS: usize = 4;
const HELPERS: usize = 2;
const CASES_OF_A_KERNEL: usize = 6;

struct Generator {
    random: Rng,
    /// The type of the values that this program compares and takes apart.
    subject: &'static Subject,
    /// The int variables in scope that a loop or a pattern has bound, innermost last.
    ints: Vec<String>,
    names: usize,
}

pub fn program(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let subject = random.choice(&SUBJECTS).unwrap();
    let mut generator = Generator { random, subject, ints: Vec::new(), names: 0 };
    let mut text = include_str!("library.let").to_owned();
    text += &subject.maker();
    for number in 0..HELPERS {
        text += &generator.helper(number);
    }
    for number in 0..KERNELS {
        text += &generator.kernel(number);
    }
    text + &main(seed)
}

fn main(seed: u64) -> String {
    let kernels: String =
        (0..KERNELS).map(|number| format!("kernels.push(kernel{number});\n")).collect();
    format!(
        "fn main() {{
let kernels = [];
{kernels}for case in args()[0].parse_int().unwrap()..kernels.len() * {CASES_OF_A_KERNEL} {{
println(\"case ${{case}}\");
seed = {seed} % 100000 * 977 + case % {CASES_OF_A_KERNEL} * 7919;
counter = 0;
let length = 6 + random(4);
let xs = some_ints(length);
let ys = if random(3) == 0 {{ xs }} else {{ some_ints(length) }};
let (rows, bag) = ([xs, some_ints(length), ys], Bag(ys, some_point()));
let base = if random(16) == 0 {{ 9223372036854775807 - length - 1 }} else {{ 0 }};
let (from, to) = (base + (1 + random(6)) / 2, base + length - [0, 1, 1, 2, 2, 5, 5, 6][random(8)]);
let kernel = kernels[case / {CASES_OF_A_KERNEL}];
println(kernel(xs, ys, rows, bag, [subject(); length], subject(), subject(), some_text(), some_int(), from, to));
for items in rows {{ println(fingerprint(items)); }}
println(fingerprint([counter, bag.at.x, bag.at.y, fingerprint(bag.items)]));
}}
}}
"
    )
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.random.usize(..bound)
    }

    fn one_of<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len())]
    }

    fn name(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    /// Fills the holes of a template: `@i` is an index, `@n` an int, `@b` a condition, `@a` an array
    /// of ints, `@s` a string, `@t` a value of the subject's type, and `@h` the name of a helper.
    fn fill(&mut self, template: &str, depth: usize) -> String {
        let mut pieces = template.split('@');
        let mut text = pieces.next().unwrap().to_owned();
        for piece in pieces {
            let (hole, rest) = piece.split_at(1);
            text += &match hole {
                "i" => self.index(),
                "n" => self.int(depth),
                "b" => self.condition(depth),
                "a" => self.array(),
                "s" => self.one_of(&["s", "s", "text", "\"ab\"", "\"\""]).to_owned(),
                "t" => self.subject_value(),
                "h" => format!("helper{}", self.below(HELPERS)),
                _ => panic!("there is no hole @{hole}"),
            };
            text += rest;
        }
        text
    }

    fn fill_one_of(&mut self, templates: &[&str], depth: usize) -> String {
        let template = self.one_of(templates);
        self.fill(template, depth)
    }

    /// A function that is small enough to be inlined or unrolled, or that turns into a loop.
    fn helper(&mut self, number: usize) -> String {
        let body = self.one_of(&[
            "if x < y { y - x } else { x }",
            "counter += 1; x / y",
            "if x <= 0 || x > 9 { y } else { itself(x - 1, y + x) }",
            "if x <= y || x > 9 { x } else { itself(y, x) + 1 }",
            "if x > y { itself(y, x) } else { x * 3 + y }",
            "if x < 2 || x > 6 { y } else { itself(x - 1, y) + itself(x - 2, 1) }",
            "match x { 0 => y, 1 | 2 => 7, 3 => x + y, _ => 1 }",
            "var n = x; let add = |m: int| { n += m; n }; add(y) + add(1) + n",
        ]);
        let name = format!("helper{number}");
        format!("fn {name}(x: int, y: int) -> int {{ {} }}\n", body.replace("itself", &name))
    }

    fn kernel(&mut self, number: usize) -> String {
        let ty = self.subject.ty;
        let before = self.statements(0, 0..3);
        let repetition = self.repetition(2);
        let after = self.statements(0, 0..2);
        format!(
            "fn kernel{number}(xs: [int], ys: [int], rows: [[int]], bag: Bag, ts: [{ty}], t: {ty}, \
             u: {ty}, s: str, k: int, from: int, to: int) -> int {{
var (sum, other, flag) = (0, 1, false);
var text = \"\";
var last = u;
{before}{repetition}{after}print(text);
sum.wrapping_mul(100).wrapping_add(other)
}}
"
        )
    }
}
