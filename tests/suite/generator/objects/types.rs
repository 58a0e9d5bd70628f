//! The types of one program: some that are built in, and structs of every size that are made of them.

use fastrand::Rng;

#[derive(Clone)]
pub struct Type {
    pub name: String,
    /// An expression for a new value, and one that is made of literals alone.
    pub fresh: String,
    pub constant: String,
    /// Empty unless it is a struct.
    pub fields: Vec<Type>,
    /// Whether a value has an array or a struct in it, and so would be a poor key.
    pub can_change: bool,
}

impl Type {
    fn plain(name: &str, fresh: &str, constant: &str) -> Type {
        let [name, fresh, constant] = [name, fresh, constant].map(str::to_owned);
        Type { can_change: name.starts_with('['), name, fresh, constant, fields: Vec::new() }
    }

    fn optional(&self) -> Type {
        let fresh = format!("either(random(3) > 0, Some({}), None)", self.fresh);
        let name = format!("Option[{}]", self.name);
        Type {
            can_change: self.can_change,
            ..Type::plain(&name, &fresh, &format!("Some({})", self.constant))
        }
    }
}

/// Gives the types, and writes the declarations of the structs.
pub fn invent(random: &mut Rng, out: &mut String) -> Vec<Type> {
    let mut types = vec![
        Type::plain("int", "random(9)", "-3"),
        Type::plain("float", "float(random(9)) / 2.0", "1.5"),
        Type::plain("bool", "random(2) == 0", "true"),
        Type::plain("char", "\"aλz\"[random(3)]", "'q'"),
        Type::plain("str", "\"k${random(9)}\".repeat(random(7))", "\"é\""),
        Type::plain("(int, int)", "(random(3), random(3))", "(1, -2)"),
        Type::plain("[int]", "[random(9); random(3)]", "[4, 5]"),
    ];
    for number in 0..4 {
        let new = structure(&format!("S{number}"), &types, random, out);
        types.push(new.optional());
        types.push(new);
    }
    types
}

fn structure(name: &str, known: &[Type], random: &mut Rng, out: &mut String) -> Type {
    let mut fields =
        Vec::from_iter((0..random.usize(1..5)).map(|_| random.choice(known).unwrap().clone()));
    if random.usize(..5) == 0 {
        let link = format!("if random(3) == 0 {{ Some(new_{name}()) }} else {{ None }}");
        fields.push(Type::plain(&format!("Option[{name}]"), &link, "None"));
    }
    let listed = |part: &dyn Fn(usize, &Type) -> String| {
        Vec::from_iter(fields.iter().enumerate().map(|(index, field)| part(index, field)))
            .join(", ")
    };
    let declared = listed(&|index, field| format!("f{index}: {}", field.name));
    let fresh = listed(&|_, field| field.fresh.clone());
    let constant = listed(&|_, field| field.constant.clone());
    *out += &format!(
        "struct {name} {{ {declared} }}\nfn new_{name}() -> {name} {{ {name}({fresh}) }}\n"
    );
    Type {
        name: name.into(),
        fresh: format!("new_{name}()"),
        constant: format!("{name}({constant})"),
        fields,
        can_change: true,
    }
}
