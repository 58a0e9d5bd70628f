//! Programs that are aimed at what the compiler concludes from the whole program, and at the write barrier.
//!
//! A struct may become a value, and an array fixed or constant, only if *no* statement does a certain thing
//! with its type. So each program has many statements that share and copy values, and just a few that could
//! tell the difference. Each function works on one type, and prints all that it has after each round.
//!
//! In a template `@v` is a value of that type, `@c` a constant one, `@x` a variable, `@a` an array, `@A` a
//! variable that holds one, `@f` a field with a new value, `@b` a condition, and `@s` a string.

mod types;

use fastrand::Rng;
use types::Type;

const FUNCTIONS: usize = 5;
const STATEMENTS: usize = 8;

const VALUES: &[&str] = &[
    "itself(@v)",
    "either(@b, @v, @v)",
    "(if @b { @v } else { @v })",
    "any_of(@a, @v)",
    "Some(@v).unwrap()",
    "(@v, 1).0",
    "Holder(@v, litter()).item",
    "twice(|old| either(@b, old, @x))(@v)",
];

const ARRAYS: &[&str] = &["[@v, @v]", "[@c, @c, @c]", "[@x; 3]"];

const STRINGS: &[&str] = &[
    "str(@v)",
    "\"<${@v}|${random(200) - 100}>\"",
    "str(\"xλ\"[random(2)])",
    "(@s + @s)",
    "(if @b { @s } else { \"\" })",
    "({ before = text; text += \"!\"; @s })",
];

/// These would do the same if every value were copied.
const SHARING: &[&str] = &[
    "@x = @v;",
    "@x = @v;",
    "@A = @a;",
    "@A = @a;",
    "holder = Holder(@v, round);",
    "println(@v == @v);",
    "for item in @a { if @b { @x = item; } }",
    "for item in [@c, @c] { text += \"${item}\"; litter(); }",
    "text += @s;",
    "before = text; text += @s; before += @s;",
    "let piece = @s; text += piece + @s; before += piece;",
    "let keep = || { @x = @v; }; if @b { keep(); }",
    "println(@a[random(60) / 58 * 3]);",
];

const ON_ARRAYS: &[&str] = &[
    "@A = [@c, @c]; if !xs.is_empty() { xs[random(xs.len())] = @v; }",
    "let all = @a; if !all.is_empty() { all[random(all.len())] = @v; }",
    "println(same(@a, @a));",
    "@a.reverse();",
    "@A = front(@a + @a);",
    "@A = [@v; 2];",
    "xs.clear(); xs.extend([@v, @v]);",
    "lengthen(@a, @v);",
    "@a.pop();",
    "if !xs.is_empty() { ys.push(xs.remove(0)); }",
    "@a.insert(0, @v);",
    "@A = xs.filter(|item| { if @b { lengthen(xs, item); } else if @b { xs.pop(); } @b });",
    "@A = xs.map(|item| { if @b { lengthen(xs, item); } else if @b { xs.pop(); } @v });",
    "@A = [@v for _ in 0..random(5) - 1];",
    "holder.set(@v);",
    "let old = holder.item; holder.item = @x; if round == 1 { println(old); }",
    "for item in xs { xs[0] = @x; if round == 1 { println(item); } }",
    "let own = Holder(@v, 0); for _ in 0..2 { own.count += 1; if @b { holder = own; } }",
    "let own = Holder(@v, 0); for _ in 0..2 { own.count += 1; @x = own.item; own.set(@v); }",
];

const ON_STRUCTS: &[&str] = &["@v.@f;", "@x.@f;", "println(same(@v, @v));"];

const ON_KEYS: &[&str] = &[
    "let key = @v; counts[key] = counts.get(key).unwrap_or(0) + 1;",
    "let key = @v; counts[key] = counts.get(@v).unwrap_or(0) + counts.remove(@v).unwrap_or(1);",
    "let key = @v; if counts.contains(key) { counts.remove(key); } counts[key] = round;",
    "let key = @v; counts[key] = 1; counts[key] += { for _ in 0..9 { counts[@v] = 2; } 3 };",
    "counts.remove(oldest(counts, @v));",
];

struct Generator {
    random: Rng,
    /// That of the function that is being written, and the number of that function.
    ty: Type,
    number: usize,
}

pub fn program(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut text = include_str!("library.let").to_owned();
    let types = types::invent(&mut random, &mut text);
    let mut main = String::from("fn main() {\nlet first = args()[0].parse_int().unwrap();\n");
    for number in 0..FUNCTIONS {
        // The structs come last, and are chosen most.
        let ty = types[random.usize(..types.len()).max(random.usize(..types.len()))].clone();
        text += &Generator { random: random.fork(), ty, number }.function();
        main +=
            &format!("if first <= {number} {{\nprintln(\"case {number}\");\nwork{number}();\n}}\n");
    }
    text + &main + "}\n"
}

impl Generator {
    fn function(&mut self) -> String {
        let Type { name, fresh, constant, .. } = self.ty.clone();
        let number = self.number;
        let mut statements = Vec::from_iter((0..STATEMENTS).map(|_| self.one_of(SHARING, 2)));
        for _ in 0..self.random.usize(..3) {
            let statement = self.revealing_statement();
            statements.insert(self.random.usize(..statements.len()), statement);
        }
        let body =
            String::from_iter(statements.iter().map(|statement| format!("{{ {statement} }}\n")));
        format!(
            "var global{number}: {name} = {fresh};
let TABLE{number}: [{name}] = [{constant}, {constant}];
fn work{number}() {{
var x: {name} = {fresh};
var y = x;
var xs = [x, {fresh}];
var ys = xs;
var holder = Holder(y, 0);
var (text, before) = (\"\", \"\");
let counts: Map[{key}, int] = [:];
for round in 0..3 {{
{body}println((x, y, xs, ys, holder, global{number}, TABLE{number}));
println((text, before, counts));
}}
}}
",
            key = if self.ty.can_change { "int" } else { &name },
        )
    }

    /// One that can tell a shared object from a copy, or that changes a collection.
    fn revealing_statement(&mut self) -> String {
        let templates = match self.random.bool() {
            true if !self.ty.fields.is_empty() => ON_STRUCTS,
            true if !self.ty.can_change => ON_KEYS,
            _ => ON_ARRAYS,
        };
        self.one_of(templates, 2)
    }

    fn one_of(&mut self, templates: &[&str], depth: usize) -> String {
        let template = *self.random.choice(templates).unwrap();
        let mut pieces = template.split('@');
        let mut text = pieces.next().unwrap().to_owned();
        for piece in pieces {
            let (hole, rest) = piece.split_at(1);
            text += &self.fill(hole, depth);
            text += rest;
        }
        text
    }

    fn fill(&mut self, hole: &str, depth: usize) -> String {
        let goes_deeper = depth > 0 && self.random.bool();
        let number = self.number;
        match hole {
            "v" if goes_deeper => self.one_of(VALUES, depth - 1),
            "v" if self.random.usize(..4) == 0 => format!("({})", self.ty.fresh),
            "v" => self.one_of(&["@x", "@x", "holder.item", "(@c)"], 0),
            "c" => self.ty.constant.clone(),
            "x" => self.one_of(&["x", "y", &format!("global{number}")], 0),
            "a" if goes_deeper => self.one_of(ARRAYS, depth - 1),
            "a" => self.one_of(&["xs", "ys", &format!("TABLE{number}")], 0),
            "A" => self.one_of(&["xs", "ys"], 0),
            "s" if depth > 0 => self.one_of(STRINGS, depth - 1),
            "s" => self.one_of(&["\"abc\"", "\"seven..\"", "\"a longer piece\"", "str(round)"], 0),
            "b" => self.one_of(&["random(2) == 0", "round == 1", "true"], 0),
            "f" => {
                let index = self.random.usize(..self.ty.fields.len());
                format!("f{index} = {}", self.ty.fields[index].fresh)
            }
            _ => panic!("there is no hole @{hole}"),
        }
    }
}
