//! Expressions. Each is an operand as it stands, and its type is known without its context.

use super::Generator;
use super::types::{Ability, Type, list};

fn typed(ty: &Type, value: &str) -> String {
    format!("({{ let it: {ty} = {value}; it }})")
}

impl Generator {
    pub(super) fn expressions(&mut self, types: &[Type], depth: usize) -> String {
        list(types.iter().map(|ty| self.expression(ty, depth)))
    }

    pub(super) fn small(&mut self, depth: usize) -> String {
        format!("({} % 7)", self.expression(&Type::Int, depth))
    }

    pub(super) fn expression(&mut self, ty: &Type, depth: usize) -> String {
        let variables: Vec<String> = self
            .scope
            .iter()
            .filter(|variable| variable.ty == *ty)
            .map(|variable| variable.name.clone())
            .collect();
        match self.below(8) {
            choice if !variables.is_empty() && choice < if depth == 0 { 6 } else { 1 } => {
                self.one_of(&variables)
            }
            _ if depth == 0 => self.construction(ty, 0),
            1 => self.construction(ty, depth - 1),
            2..=4 => self.operation(ty, depth - 1),
            _ => self.of_any_type(ty, depth - 1),
        }
    }

    /// Fills each `@` of a template with an expression of the next type.
    fn fill(&mut self, template: &str, types: &[Type], depth: usize) -> String {
        let mut pieces = template.split('@');
        let first = pieces.next().unwrap().to_owned();
        pieces
            .zip(types)
            .fold(first, |text, (piece, ty)| text + &self.expression(ty, depth) + piece)
    }

    /// Outside any loop, as the inside of a comprehension must be.
    fn apart<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.scoped(|this| {
            this.in_loop = false;
            inside(this)
        })
    }

    fn construction(&mut self, ty: &Type, depth: usize) -> String {
        let (choice, count) = (self.below(4), self.below(4));
        match ty {
            Type::Int if self.is_reckless() => self
                .one_of(&["9223372036854775807", "(-9223372036854775808)", "4294967296", "64"])
                .into(),
            Type::Int => format!("({})", self.random.i32(-3..12)),
            Type::Float => self
                .one_of(&[
                    "0.0",
                    "(-0.0)",
                    "0.1",
                    "1.5",
                    "(-2.25)",
                    "3.0",
                    "1e-7",
                    "1e300",
                    "(0.0 / 0.0)",
                ])
                .into(),
            Type::Bool => self.random.bool().to_string(),
            Type::Char => {
                self.one_of(&["'a'", "'Z'", "'7'", "' '", "'ε'", "'\\n'", "'\\''", "'😀'"]).into()
            }
            Type::Str => self
                .one_of(&[
                    "\"\"",
                    "\"ab\"",
                    "\"ε\"",
                    "\"12\"",
                    "\" a b\\n\"",
                    "\"naïve \\\"q\\\"\"",
                    "\"-2.5\"",
                    "\"a longer piece of plain text\"",
                ])
                .into(),
            Type::Tuple(parts) => format!("({})", self.expressions(parts, depth)),
            Type::Array(element) if choice == 0 => self
                .apart(|this| this.fill(&format!("[@; {count}]"), &[(**element).clone()], depth)),
            Type::Array(element) => {
                let count = if matches!(**element, Type::Int | Type::Bool | Type::Char) {
                    count * 4
                } else {
                    count
                };
                typed(
                    ty,
                    &format!("[{}]", self.expressions(&vec![(**element).clone(); count], depth)),
                )
            }
            Type::Set(element) => self.fill("set(@)", &[element.clone().array()], depth),
            Type::Map(..) if count == 0 => typed(ty, "[:]"),
            Type::Map(key, value) => format!(
                "[{}]",
                list((0..count).map(|_| self.fill(
                    "@: @",
                    &[(**key).clone(), (**value).clone()],
                    depth
                )))
            ),
            Type::Option(_) if choice == 0 => typed(ty, "None"),
            Type::Option(payload) => format!("Some({})", self.expression(payload, depth)),
            Type::Result(_, bad) if choice == 0 => {
                typed(ty, &format!("Err({})", self.expression(bad, depth)))
            }
            Type::Result(good, _) => typed(ty, &format!("Ok({})", self.expression(good, depth))),
            Type::Tree(_) if choice == 0 => typed(ty, "Leaf"),
            Type::Tree(element) => format!("Node(Leaf, {}, Leaf)", self.expression(element, depth)),
            Type::Cell(element) => format!("Cell.of({})", self.expression(element, depth)),
            Type::Data(number) => {
                let index = self.below(self.data[*number].variants.len());
                let fields = self.data[*number].variants[index].clone();
                match self.data[*number].is_struct {
                    true if choice < 2 => {
                        format!("D{number}({})", self.expressions(&fields, depth))
                    }
                    true => format!(
                        "D{number}({})",
                        list(
                            fields
                                .iter()
                                .enumerate()
                                .rev()
                                .map(|(i, ty)| format!("f{i}: {}", self.expression(ty, depth)))
                        )
                    ),
                    false if fields.is_empty() => format!("D{number}.V{number}x{index}"),
                    false => format!("V{number}x{index}({})", self.expressions(&fields, depth)),
                }
            }
            Type::Function(parameters, result) => {
                let (parameters, body) = self.parameters_and_body(parameters, result, depth);
                format!("(|{parameters}| -> {result} {body})")
            }
        }
    }

    /// Forms that can give a value of any type.
    fn of_any_type(&mut self, ty: &Type, depth: usize) -> String {
        let (own, other) = (ty.clone(), self.some_type(Ability::Anything));
        let gives_it = |variable: &&super::Variable| matches!(&variable.ty, Type::Function(_, result) if **result == own);
        let callable =
            self.random.choice(self.scope.iter().filter(gives_it).collect::<Vec<_>>()).cloned();
        let holds_it = |(number, data): (usize, &super::Data)| {
            Some((number, data.variants[0].iter().position(|field| data.is_struct && field == ty)?))
        };
        let field = self.data.iter().enumerate().find_map(holds_it);
        match (self.below(20), callable, field, self.result.clone()) {
            (0..=4, Some(super::Variable { name, ty: Type::Function(parameters, _), .. }), ..) => {
                format!("{name}({})", self.expressions(&parameters, depth))
            }
            (5, _, Some((number, index)), _) => {
                self.fill(&format!("@.f{index}"), &[Type::Data(number)], depth)
            }
            (6, .., Some(Type::Option(_))) => self.fill("@?", &[own.option()], depth),
            (6, .., Some(Type::Result(_, bad))) => {
                self.fill("@?", &[Type::Result(Box::new(own), bad)], depth)
            }
            (7, ..) => format!(
                "(if {} {} else {})",
                self.expression(&Type::Bool, depth),
                self.block(ty, depth),
                self.block(ty, depth)
            ),
            (8 | 9, ..) => {
                let arm = |this: &mut Self| {
                    let pattern = this.pattern(&other, true);
                    let guard = if this.below(4) == 0 {
                        this.fill(" if @", &[Type::Bool], depth)
                    } else {
                        String::new()
                    };
                    format!("{pattern}{guard} => {},\n", this.expression(ty, depth))
                };
                let arms: String = (0..=self.below(4)).map(|_| self.scoped(arm)).collect();
                self.fill(&format!("(match @ {{\n{arms}_ => @ }})"), &[other, own], depth)
            }
            (10, ..) => {
                let value = self.expression(&other, depth);
                let (pattern, then) =
                    self.scoped(|this| (this.pattern(&other, true), this.block(ty, depth)));
                format!("(if let {pattern} = {value} {then} else {})", self.block(ty, depth))
            }
            (11, ..) => format!("({})", self.block(ty, depth + 1)),
            (12, ..) if self.is_reckless() => {
                let (template, types) = self.one_of(&[
                    ("@.unwrap()", vec![own.clone().option()]),
                    ("@.unwrap()", vec![Type::Result(Box::new(own.clone()), Box::new(other))]),
                    ("@[@]", vec![own.clone().array(), Type::Int]),
                    ("@[@]", vec![Type::Map(Box::new(Type::Str), Box::new(own)), Type::Str]),
                ]);
                self.fill(template, &types, depth)
            }
            _ => {
                let mut forms = vec![
                    ("noted(@)", vec![own.clone()]),
                    ("pick(@, @, @)", vec![own.clone().array(), Type::Int, own.clone()]),
                    (
                        "twice(@, @)",
                        vec![Type::function(std::slice::from_ref(ty), own.clone()), own.clone()],
                    ),
                    ("@.unwrap_or(@)", vec![own.clone().option(), own.clone()]),
                    ("@.1", vec![Type::Tuple(vec![other.clone(), own.clone()])]),
                    ("@.take()", vec![Type::Cell(Box::new(own.clone()))]),
                    (
                        "@(@)",
                        vec![
                            Type::function(std::slice::from_ref(&other), own.clone()),
                            other.clone(),
                        ],
                    ),
                    (
                        "@.fold(@, @)",
                        vec![
                            other.clone().array(),
                            own.clone(),
                            Type::function(&[own.clone(), other], own.clone()),
                        ],
                    ),
                ];
                forms.extend(
                    ty.can(Ability::Order, &self.data)
                        .then(|| (self.one_of(&["min(@, @)", "max(@, @)"]), vec![own; 2])),
                );
                let (template, types) = self.one_of(&forms);
                self.fill(template, &types, depth)
            }
        }
    }

    /// The operators and the prelude's functions that give this type.
    fn operation(&mut self, ty: &Type, depth: usize) -> String {
        use Type::{Bool, Char, Float, Int, Str};
        let [any, equal, ordered] = [Ability::Anything, Ability::Equality, Ability::Order]
            .map(|ability| self.some_type(ability));
        let (own, equal_set, is_reckless) =
            (ty.clone(), Type::Set(Box::new(equal.clone())), self.is_reckless());
        let to = |from: &Type, to: &Type| Type::function(std::slice::from_ref(from), to.clone());
        let forms: Vec<(&[&str], Vec<Type>)> = match ty {
            Int if is_reckless => vec![
                (
                    &[
                        "(@ / @)",
                        "(@ % @)",
                        "(@ * @)",
                        "(@ ** @)",
                        "(@ << @)",
                        "(@ >> @)",
                        "int(char(@))",
                        "@.abs()",
                        "[0; @ % 9].len()",
                    ],
                    vec![Int, Int],
                ),
                (&["int(@)"], vec![Float]),
            ],
            Int => vec![
                (
                    &[
                        "(@ + @)",
                        "(@ - @)",
                        "(@ % 1000 * (@ % 1000))",
                        "(@ / (@ | 1))",
                        "(@ % (@ | 1))",
                        "(@ & @)",
                        "(@ ^ ~@)",
                        "(-@)",
                        "(@ / 4)",
                    ],
                    vec![Int, Int],
                ),
                (
                    &[
                        "(@ % 99 << (@ & 7))",
                        "(@ >> (@ & 63))",
                        "((@ % 5) ** (@ & 7))",
                        "@.count_ones()",
                        "(@.wrapping_mul(@) % 4099)",
                    ],
                    vec![Int, Int],
                ),
                (
                    &["@.len()", "@.parse_int().unwrap_or(0)", "@.find(@).unwrap_or(-1)"],
                    vec![Str, Str],
                ),
                (&["int(@)"], vec![Char]),
                (&["@.sum()"], vec![Int.array()]),
                (&["@.len()"], vec![self.one_of(&[any.array(), equal_set])]),
            ],
            Float => vec![
                (
                    &[
                        "(@ + @)",
                        "(@ - @)",
                        "(@ * @)",
                        "(@ / @)",
                        "(@ % @)",
                        "(@ ** @)",
                        "@.atan2(@)",
                        "(-@)",
                    ],
                    vec![Float, Float],
                ),
                (
                    &[
                        "@.abs()",
                        "@.sqrt()",
                        "@.floor()",
                        "@.ceil()",
                        "@.round()",
                        "@.sin()",
                        "@.cos()",
                        "@.tan()",
                        "@.exp()",
                        "@.log()",
                    ],
                    vec![Float],
                ),
                (&["float(@)"], vec![Int]),
                (&["@.parse_float().unwrap_or(0.5)"], vec![Str]),
            ],
            Bool => vec![
                (&["(@ && @)", "(@ || @)", "(!@)"], vec![Bool, Bool]),
                (&["(@ == @)", "(@ != @)"], vec![equal.clone(); 2]),
                (&["(@ < @)", "(@ <= @)", "(@ > @)", "(@ >= @)"], vec![ordered; 2]),
                (&["@.contains(@)", "@.starts_with(@)", "@.ends_with(@)"], vec![Str, Str]),
                (
                    &[
                        "@.is_digit()",
                        "@.is_alpha()",
                        "@.is_space()",
                        "@.is_upper()",
                        "@.is_lower()",
                    ],
                    vec![Char],
                ),
                (
                    &["@.contains(@)"],
                    vec![self.one_of(&[equal.clone().array(), equal_set.clone()]), equal],
                ),
                (&["@.is_subset(@)", "same(@, @)"], vec![equal_set; 2]),
                (&["@.any(@)", "@.all(@)"], vec![any.clone().array(), to(&any, &Bool)]),
            ],
            Char => vec![(
                if is_reckless { &["@[@]"] } else { &["pick(@.chars(), @, 'x')"] },
                vec![Str, Int],
            )],
            Str if is_reckless => {
                vec![(&["@[@..@]", "brief(@).repeat(@ % 4)"], vec![Str, Int, Int])]
            }
            Str => vec![
                (
                    &[
                        "brief(@ + @)",
                        "brief(@.replace(@, @))",
                        "@.trim()",
                        "@.to_upper()",
                        "@.to_lower()",
                        "@.pad_left(5)",
                        "@.pad_right(3)",
                    ],
                    vec![Str; 3],
                ),
                (
                    &[
                        "brief(@.split(@).join(\"|\"))",
                        "brief(str(@.words()))",
                        "brief(str(@.lines()))",
                    ],
                    vec![Str, Str],
                ),
                (&["brief(\"<${@}ε${@}>\")"], vec![any, equal]),
                (&["brief(@.fixed(@ & 3))"], vec![Float, Int]),
            ],
            Type::Array(element) if self.below(3) == 0 => {
                return self.comprehension("short([@ #])", &[(**element).clone()], depth);
            }
            Type::Array(element) => vec![
                (
                    if is_reckless { &["@[1..3]"] } else { &["short(@ + @)", "@.copy()"] },
                    vec![own.clone(); 2],
                ),
                (&["@.map(@)"], vec![any.clone().array(), to(&any, element)]),
                (&["@.filter(@)"], vec![own.clone(), to(element, &Bool)]),
                (&["@.items()"], vec![Type::Tree(element.clone())]),
                (&["@.values()"], vec![Type::Map(Box::new(equal), element.clone())]),
                (
                    &["@.enumerate().map(|(_, x)| x)", "@.zip(@).map(|pair| pair.0)"],
                    vec![own, any.array()],
                ),
            ],
            Type::Set(_) => vec![(
                &[
                    "set(short(@.union(@).items()))",
                    "@.intersection(@)",
                    "@.difference(@)",
                    "@.copy()",
                ],
                vec![own; 2],
            )],
            Type::Map(key, value) => {
                return self.comprehension(
                    "[@: @ #]",
                    &[(**key).clone(), (**value).clone()],
                    depth,
                );
            }
            Type::Option(payload) => vec![
                (&["@.pop()", "@.last()"], vec![payload.clone().array()]),
                (&["@.map(@)"], vec![any.clone().option(), to(&any, payload)]),
                (&["@.get(@)"], vec![Type::Map(Box::new(equal.clone()), payload.clone()), equal]),
            ],
            Type::Tree(element) => {
                vec![(&["@.joined(@, @)"], vec![own.clone(), (**element).clone(), own])]
            }
            _ => return self.construction(ty, depth),
        };
        let (templates, types) = self.one_of(&forms);
        let template = self.one_of(templates);
        // A barrier to `break` may be among these.
        self.apart(|this| this.fill(template, &types, depth))
    }

    fn comprehension(&mut self, template: &str, types: &[Type], depth: usize) -> String {
        self.apart(|this| {
            let (iterable, item) = this.iterable(depth);
            let (pattern, condition) =
                (this.irrefutable(&item, false), this.expression(&Type::Bool, depth));
            this.fill(
                &template.replace(
                    '#',
                    &format!("for {pattern} in {iterable} if ({{ tick(); {condition} }})"),
                ),
                types,
                depth,
            )
        })
    }
}
