//! Statements and patterns.

use super::Generator;
use super::types::{Ability, Type, UNIT, list};

impl Generator {
    pub(super) fn block(&mut self, ty: &Type, depth: usize) -> String {
        self.scoped(|this| {
            let statements: String = (0..this.below(depth + 1))
                .map(|_| this.statement(depth.saturating_sub(1)))
                .collect();
            format!("{{ {statements}{} }}", this.expression(ty, depth.saturating_sub(1)))
        })
    }

    pub(super) fn binding(&mut self, depth: usize) -> String {
        let (ty, is_mutable) = (self.some_type(Ability::Anything), self.random.bool());
        let value = self.expression(&ty, depth);
        format!(
            "{} {} = {value};\n",
            if is_mutable { "var" } else { "let" },
            self.irrefutable(&ty, is_mutable)
        )
    }

    pub(super) fn irrefutable(&mut self, ty: &Type, is_mutable: bool) -> String {
        match ty {
            Type::Tuple(parts) if self.random.bool() => {
                format!("({})", list(parts.iter().map(|part| self.irrefutable(part, is_mutable))))
            }
            _ => self.declare(ty, is_mutable),
        }
    }

    /// With `binds` false it has no variables, and so can be an alternative.
    pub(super) fn pattern(&mut self, ty: &Type, binds: bool) -> String {
        let choice = self.below(12);
        let variant = |this: &mut Self, name: &str, parts: &[&Type]| match parts.is_empty() {
            true => name.to_owned(),
            false => {
                format!("{name}({})", list(parts.iter().map(|part| this.pattern(part, binds))))
            }
        };
        match ty {
            _ if choice == 0 => {
                format!("{} | {}", self.pattern(ty, false), self.pattern(ty, false))
            }
            Type::Int if choice < 9 => {
                self.one_of(&["0", "1", "-1", "2..=5", "-9..=0", "3 | 7 | 100", "6..=1000"]).into()
            }
            Type::Char if choice < 9 => self.one_of(&["'a'", "'b'..='z'", "'ε' | ' '"]).into(),
            Type::Bool if choice < 9 => self.random.bool().to_string(),
            Type::Str if choice < 7 => self.one_of(&["\"\"", "\"ab\"", "\"ε\""]).into(),
            Type::Tuple(parts)
                if parts.len() == 2 && parts[0] == parts[1] && binds && choice < 4 =>
            {
                let (name, other) =
                    (self.declare(&parts[0], false), self.pattern(&parts[0], false));
                format!("({name}, {other}) | ({other}, {name})")
            }
            Type::Tuple(parts) if choice < 11 => {
                format!("({})", list(parts.iter().map(|part| self.pattern(part, binds))))
            }
            Type::Option(_) if choice < 4 => "None".into(),
            Type::Option(payload) => variant(self, "Some", &[payload]),
            Type::Result(good, _) if choice < 7 => variant(self, "Ok", &[good]),
            Type::Result(_, bad) => variant(self, "Err", &[bad]),
            Type::Tree(_) if choice < 4 => "Leaf".into(),
            Type::Tree(element) if choice < 7 => variant(self, "Node", &[ty, element, ty]),
            Type::Data(number) if !self.data[*number].is_struct && choice < 11 => {
                let index = self.below(self.data[*number].variants.len());
                let fields = self.data[*number].variants[index].clone();
                variant(self, &format!("V{number}x{index}"), &fields.iter().collect::<Vec<_>>())
            }
            _ if binds => self.declare(ty, false),
            _ => "_".into(),
        }
    }

    /// What a `for` can walk, and the type of its items.
    pub(super) fn iterable(&mut self, depth: usize) -> (String, Type) {
        let ty = self.some_type(Ability::Anything);
        let item = match &ty {
            Type::Array(item) | Type::Set(item) => (**item).clone(),
            Type::Map(key, value) => Type::Tuple(vec![(**key).clone(), (**value).clone()]),
            Type::Str => Type::Char,
            _ => {
                let (from, to, dots) =
                    (self.small(depth), self.small(depth), self.one_of(&["..", "..="]));
                let step = if self.is_reckless() {
                    format!(" by {}", self.small(depth))
                } else {
                    self.one_of(&["", "", " by -1", " by 2", " by -3", " by fuel % 2 * 4 - 2"])
                        .into()
                };
                return (format!("{from}{dots}{to}{step}"), Type::Int);
            }
        };
        (self.expression(&ty, depth), item)
    }

    fn loop_body(&mut self, depth: usize) -> String {
        self.in_loop = true;
        format!("{{ tick();\n{} }}\n", self.block(&UNIT, depth))
    }

    pub(super) fn statement(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        match self.below(if depth == 0 { 7 } else { 14 }) {
            0 | 1 => self.binding(depth),
            2 | 3 => {
                let ty = self.some_type(Ability::Anything);
                format!("println({});\n", self.expression(&ty, depth))
            }
            7 => self.function(inner),
            8 => self.scoped(|this| {
                let (iterable, item) = this.iterable(inner);
                format!(
                    "for {} in {iterable} {}",
                    this.irrefutable(&item, false),
                    this.loop_body(depth)
                )
            }),
            9 => self.scoped(|this| {
                this.in_loop = false;
                let (passes, condition) = (this.name(), this.expression(&Type::Bool, inner));
                format!(
                    "var {passes} = 0; while ({{ {passes} += 1; {passes} }}) < 4 && {condition} {}",
                    this.loop_body(depth)
                )
            }),
            10 => {
                let leave = match self.result.clone() {
                    _ if self.in_loop && self.random.bool() => {
                        self.one_of(&["break", "continue"]).to_owned()
                    }
                    Some(result) if result != UNIT => {
                        format!("return {}", self.expression(&result, inner))
                    }
                    _ if self.is_reckless() => self
                        .one_of(&["panic(\"stop ${fuel}\")", "assert(fuel < 0)", "exit(fuel)"])
                        .into(),
                    _ => "tick()".into(),
                };
                format!("if {} {{ {leave}; }}\n", self.expression(&Type::Bool, inner))
            }
            11 => self.numeric_loop(),
            12 => format!("{};\n", self.expression(&UNIT, depth)),
            _ => self.mutation(depth),
        }
    }

    /// A loop with no calls in it, whose checks the optimiser makes in advance.
    fn numeric_loop(&mut self) -> String {
        let (from, to, k) = if self.is_reckless() {
            (self.small(1), self.small(1), self.expression(&Type::Int, 1))
        } else {
            ("1".into(), "4".into(), self.small(1))
        };
        let range = self.one_of(&["from..to", "from..=to", "to..from by -1", "from..=to by 2"]);
        let mut index = || {
            self.one_of(&[
                "i",
                "i - 1",
                "i + 1",
                "2 * i",
                "i / 2",
                "8 - i",
                "to",
                "i * i % 9",
                "from + i",
            ])
        };
        let (a, b, c, d) = (index(), index(), index(), index());
        let step = self.one_of(&[
            format!("xs[{a}] += rows[1][{b}] * k + i;"),
            format!("if i > 1 {{ rows[i % 2][{a}] = xs[{b} - 1]; }}"),
            format!("if xs[{a}] > 4 {{ rows[0] = rows[1]; }} rows[0][{b}] = (i + k) * (i + 2);"),
            format!("if let Some(ys) = spare {{ ys[{a}] = int(\"aεcdefghi\"[{b}]); }}"),
            format!("xs.push(xs[{a}]); if xs[{b}] == k {{ break; }}"),
        ]);
        format!(
            "{{ let (from, to, k) = ({from}, {to}, {k}); let (xs, rows) = ([x for x in 0..9], [[1; 9], [2; 9]]); let spare = if k > 1 {{ Some(xs) }} else {{ None }};\n\
             for i in {range} {{ {step} xs[{c}] -= xs[{d}] % 7; }}\nprintln((xs, rows)); }}\n"
        )
    }

    fn mutation(&mut self, depth: usize) -> String {
        let Some(variable) = self.random.choice(&self.scope).cloned() else { return String::new() };
        let (name, choice, inner) = (variable.name, self.below(8), depth.saturating_sub(1));
        let mut value = |ty: &Type| self.expression(ty, inner);
        match &variable.ty {
            Type::Int if variable.is_mutable && choice > 1 => format!(
                "{name} {}= {};\n",
                self.one_of(&["+", "-", "&", "|", "^"]),
                self.small(inner)
            ),
            Type::Float if variable.is_mutable && choice > 3 => {
                format!("{name} *= {};\n", value(&Type::Float))
            }
            Type::Str if variable.is_mutable && choice > 1 => {
                format!("{name} += brief({});\n", value(&Type::Str))
            }
            ty if variable.is_mutable && choice == 0 => {
                let (first, second) = (value(ty), value(ty));
                format!(
                    "{{ var other = {name}; ({name}, other) = ({first}, {second}); ({name}, other) = (other, {name}); }}\n"
                )
            }
            ty if variable.is_mutable && choice < 4 => format!("{name} = {};\n", value(ty)),
            Type::Array(element) => {
                let (x, i, more) = (value(element), value(&Type::Int), value(&variable.ty));
                let i = if self.is_reckless() { i } else { format!("wrap({i}, 1)") };
                let sort = if element.can(Ability::Order, &self.data) {
                    "sort()"
                } else {
                    "sort_by_key(|x| str(x).len())"
                };
                let change = [
                    format!("[{i}] = {x}"),
                    format!(".insert({i}, {x})"),
                    format!(".remove({i})"),
                    format!(".swap({i}, {name}.len() - 1)"),
                    format!(".{sort}"),
                    ".reverse()".into(),
                    format!(".extend(short({more}))"),
                    ".pop()".into(),
                ];
                format!(
                    "if {name}.len() > 8 {{ {name}.clear(); }} {name}.push({}); {name}{};\n",
                    self.expression(element, 0),
                    change[choice]
                )
            }
            Type::Set(element) => {
                format!("println({name}.{}({}));\n", ["add", "remove"][choice % 2], value(element))
            }
            Type::Map(key, _) if choice < 2 => format!("println({name}.remove({}));\n", value(key)),
            Type::Map(key, entry) if choice < 4 => {
                format!("println({name}.get_or_add({}, {}));\n", value(key), value(entry))
            }
            Type::Map(key, entry) => format!("{name}[{}] = {};\n", value(key), value(entry)),
            Type::Cell(element) => format!("{name}.value = {};\n", value(element)),
            Type::Data(number)
                if self.data[*number].is_struct && !self.data[*number].variants[0].is_empty() =>
            {
                let index = self.below(self.data[*number].variants[0].len());
                format!(
                    "{name}.f{index} = {};\n",
                    self.expression(&self.data[*number].variants[0][index].clone(), inner)
                )
            }
            _ => format!("println({name});\n"),
        }
    }
}
