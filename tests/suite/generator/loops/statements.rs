//! The statements of a kernel.

use std::ops::Range;

use super::Generator;

const CALCULATIONS: &[&str] = &[
    "sum += @n;",
    "sum += @n;",
    "sum += @a[@i];",
    "@a[@i] = @n;",
    "@a[@i] += @n;",
    "other = @n;",
    "flag = @b;",
    "last = @t;",
    "{ let old = sum; sum = other; other = old; }",
    "{ let old = other; other += 1; sum += old; }",
    "{ let seen = @b; @a[@i] = 0; if seen { sum += 1; } }",
    "{ let marks = [k > 1; 9]; let seen = marks[from]; marks[from] = false; if seen { sum += 5; } }",
];

/// Each changes something that another statement may take to be unchanging.
const MEDDLING: &[&str] = &[
    "bag.at.x += 1;",
    "bag.at = Point(@n, 1);",
    "bag.items = @a;",
    "rows[1] = @a;",
    "counter += 1;",
    "if xs.len() + ys.len() < 18 { xs.push(@n); }",
    "@a.pop();",
    "shorten(@a);",
    "if @b { @a.clear(); }",
    "if text.len() < 9 { text += \"b\"; }",
];

/// Each has no use for a result, and must fail all the same.
const DISCARDS: &[&str] = &[
    "let _ = @a[@i];",
    "let _ = s[@i];",
    "let _ = s[@i]; sum += int(first(\"abc\"));",
    "let _ = @n;",
    "let _ = k + @n;",
    "let _ = k / -1;",
    "let _ = 7 / (@i);",
    "@h(@n, k);",
];

impl Generator {
    pub(super) fn statements(&mut self, depth: usize, count: Range<usize>) -> String {
        (0..self.random.usize(count)).map(|_| self.statement(depth)).collect()
    }

    fn statement(&mut self, depth: usize) -> String {
        let line = match self.below(if depth == 0 { 10 } else { 17 }) {
            0..=5 => self.fill_one_of(CALCULATIONS, 2),
            6 | 7 => self.fill_one_of(MEDDLING, 1),
            8 | 9 => self.fill_one_of(DISCARDS, 1),
            10..=12 => self.choice(depth - 1),
            13 | 14 => self.taking_apart(depth - 1),
            15 => self.early_exit(),
            _ => return self.repetition(depth - 1),
        };
        line + "\n"
    }

    fn early_exit(&mut self) -> String {
        let exit = self.fill_one_of(&["break", "continue", "return @n"], 1);
        format!("if {} {{ {exit}; }}", self.condition(1))
    }

    fn choice(&mut self, depth: usize) -> String {
        let text = format!("if {} {{\n{}}}", self.condition(2), self.statements(depth, 1..3));
        match self.below(3) {
            0 => format!("{text} else {{\n{}}}", self.statements(depth, 1..2)),
            _ => text,
        }
    }

    fn taking_apart(&mut self, depth: usize) -> String {
        let (pattern, payload) = self.random.choice(self.subject.payloads).unwrap();
        let value = self.subject_value();
        let payload = self.fill(payload, 0);
        let rest = self.statements(depth, 0..2);
        format!("if let {pattern} = {value} {{\nsum += {payload};\n{rest}}}")
    }

    /// A loop that makes a dozen passes at most.
    pub(super) fn repetition(&mut self, depth: usize) -> String {
        let header = self.fill_one_of(
            &[
                "for # in 0..xs.len() {",
                "for # in 0..ts.len() {",
                "for # in from..to {",
                "for # in from..to {",
                "for # in from..=to {",
                "for # in to..from by -1 {",
                "for # in to..=from by -2 {",
                "for # in from..=to by 3 {",
                "for # in from..to by k % 2 * 3 - 1 {",
                "for # in @a {",
                "for c in s { let # = int(c) % 4;",
                "var # = -1; while # < xs.len() - 1 { # += 1;",
            ],
            0,
        );
        let counter = self.name();
        self.ints.push(counter.clone());
        // Optimisers are boldest where a loop is small.
        let body = match self.below(4) {
            0 => self.choice(0) + "\n",
            1 => self.statements(0, 1..3),
            _ => self.statements(depth, 1..4),
        };
        self.ints.pop();
        format!("{}\n{body}}}\n", header.replace('#', &counter))
    }
}
