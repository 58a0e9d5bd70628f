//! Programs that range over the whole language: any types, and any expressions of them.

mod expressions;
mod statements;
mod types;

use fastrand::Rng;
use types::{Ability, Data, Type, list};

#[derive(Clone)]
struct Variable {
    name: String,
    ty: Type,
    is_mutable: bool,
}

struct Generator {
    random: Rng,
    data: Vec<Data>,
    /// The types that this program prefers, so that its values meet each other.
    favourites: Vec<Type>,
    scope: Vec<Variable>,
    names: usize,
    /// What the enclosing function returns, if there is one.
    result: Option<Type>,
    in_loop: bool,
    /// One in so many operations that could fail is left free to.
    caution: u32,
}

pub fn program(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let caution = [12, 100, 100_000][random.usize(..3)];
    let mut generator = Generator {
        random,
        data: vec![],
        favourites: vec![],
        scope: vec![],
        names: 0,
        result: None,
        in_loop: false,
        caution,
    };
    let mut text = include_str!("library.let").to_owned();
    for _ in 0..3 {
        text += &generator.data_declaration();
    }
    generator.favourites = (0..5).map(|_| generator.new_type(2)).collect();
    for _ in 0..2 {
        text += &generator.binding(2);
    }
    for _ in 0..3 {
        text += &generator.function(2);
    }
    text += &generator.tail_recursion();
    generator.result = Some(types::UNIT);
    let body: String = (0..10).map(|_| generator.statement(3)).collect();
    let shown: String =
        generator.scope.iter().map(|variable| format!("println({});\n", variable.name)).collect();
    format!("{text}fn main() {{\n{body}{shown}}}\n")
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.random.usize(..bound)
    }

    fn one_of<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    fn is_reckless(&mut self) -> bool {
        self.random.u32(..self.caution) == 0
    }

    fn name(&mut self) -> String {
        self.names += 1;
        format!("_v{}", self.names)
    }

    fn declare(&mut self, ty: &Type, is_mutable: bool) -> String {
        let name = self.name();
        self.scope.push(Variable { name: name.clone(), ty: ty.clone(), is_mutable });
        name
    }

    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let (length, result, in_loop) = (self.scope.len(), self.result.clone(), self.in_loop);
        let made = inside(self);
        self.scope.truncate(length);
        (self.result, self.in_loop) = (result, in_loop);
        made
    }

    fn new_type(&mut self, depth: usize) -> Type {
        let part = |this: &mut Self| Box::new(this.new_type(depth - 1));
        let key = |this: &mut Self| {
            Box::new(
                Some(this.new_type(depth - 1))
                    .filter(|ty| ty.can(Ability::Equality, &this.data))
                    .unwrap_or(Type::Str),
            )
        };
        match self.below(if depth == 0 { 8 } else { 19 }) {
            0 => Type::Float,
            1 => Type::Bool,
            2 => Type::Char,
            3 => Type::Str,
            4 if !self.data.is_empty() => Type::Data(self.below(self.data.len())),
            5 if self.below(3) == 0 => types::UNIT,
            8 | 9 => Type::Tuple((0..self.one_of(&[2, 2, 3, 6])).map(|_| *part(self)).collect()),
            10 | 11 => Type::Array(part(self)),
            12 => Type::Set(key(self)),
            13 => Type::Map(key(self), part(self)),
            14 => Type::Option(part(self)),
            15 => Type::Result(part(self), part(self)),
            16 => Type::Tree(part(self)),
            17 => Type::Cell(part(self)),
            18 => Type::Function((0..self.below(3)).map(|_| *part(self)).collect(), part(self)),
            _ => Type::Int,
        }
    }

    fn some_type(&mut self, ability: Ability) -> Type {
        let ty = match self.below(4) {
            0 => self.new_type(0),
            1 if !self.scope.is_empty() => self.random.choice(&self.scope).unwrap().ty.clone(),
            _ => self.random.choice(&self.favourites).unwrap().clone(),
        };
        if ty.can(ability, &self.data) { ty } else { Type::Int }
    }

    fn data_declaration(&mut self) -> String {
        let (number, is_struct) = (self.data.len(), self.random.bool());
        let count = if is_struct { 1 } else { 1 + self.below(4) };
        let variants: Vec<Vec<Type>> =
            (0..count).map(|_| (0..self.below(4)).map(|_| self.new_type(1)).collect()).collect();
        let variant = |(index, fields): (usize, &Vec<Type>)| match fields.is_empty() {
            true => format!("V{number}x{index}"),
            false => format!("V{number}x{index}({})", list(fields)),
        };
        let text = match is_struct {
            true => format!(
                "struct D{number} {{ {} }}\n",
                list(variants[0].iter().enumerate().map(|(i, ty)| format!("f{i}: {ty}")))
            ),
            false => {
                format!("enum D{number} {{ {} }}\n", list(variants.iter().enumerate().map(variant)))
            }
        };
        self.data.push(Data { is_struct, variants });
        text
    }

    /// Parameters and a body that starts by using up fuel.
    fn parameters_and_body(
        &mut self,
        parameters: &[Type],
        result: &Type,
        depth: usize,
    ) -> (String, String) {
        self.scoped(|this| {
            (this.result, this.in_loop) = (Some(result.clone()), false);
            let parameters =
                list(parameters.iter().map(|ty| format!("{}: {ty}", this.declare(ty, false))));
            (parameters, format!("{{ tick(); {} }}", this.block(result, depth)))
        })
    }

    fn function(&mut self, depth: usize) -> String {
        let parameters: Vec<Type> =
            (0..self.below(4)).map(|_| self.some_type(Ability::Anything)).collect();
        let result = self.some_type(Ability::Anything);
        let (written, body) = self.parameters_and_body(&parameters, &result, depth);
        format!(
            "fn {}({written}) -> {result} {body}\n",
            self.declare(&Type::function(&parameters, result.clone()), false)
        )
    }

    /// Two functions with many parameters that call each other, or themselves, in tail position.
    fn tail_recursion(&mut self) -> String {
        let parameters: Vec<Type> =
            (0..self.below(8)).map(|_| self.some_type(Ability::Anything)).collect();
        let result = self.some_type(Ability::Anything);
        let names = [self.name(), self.name()];
        let mut text = String::new();
        for name in &names {
            text += &self.scoped(|this| {
                this.result = Some(result.clone());
                let written = list(parameters.iter().map(|ty| format!("{}: {ty}", this.declare(ty, false))));
                let (last, arguments) = (this.expression(&result, 1), this.expressions(&parameters, 1));
                let callee = this.one_of(&[&*names[0], &names[1], &format!("pick([{}], n, {})", names[1], names[0])]).to_owned();
                format!("fn {name}(n: int, {written}) -> {result} {{\n tick(); if n <= 0 {{ {last} }} else {{ {callee}(min(n - 1, 5), {arguments}) }}\n}}\n")
            });
        }
        let ty = Type::function(&[&[Type::Int], &parameters[..]].concat(), result);
        self.scope.extend(names.map(|name| Variable { name, ty: ty.clone(), is_mutable: false }));
        text
    }
}
