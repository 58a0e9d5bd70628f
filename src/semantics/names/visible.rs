//! The local variables in scope: the symbol table of the textbooks.
//!
//! An attribute grammar would hand each node an environment of its own. This is one table that the
//! walk changes: a declaration overwrites its name's entry, and the end of a block restores it.

use index_vec::{IndexVec, index_vec};

use super::VariableId;
use crate::syntax::Name;

pub struct Visible {
    /// The variable that each name stands for just now.
    current: IndexVec<Name, Option<VariableId>>,
    /// One for each variable in scope, innermost last.
    shadowed: Vec<Shadowed>,
}

struct Shadowed {
    name: Name,
    before: Option<VariableId>,
}

/// How many variables were in scope when a block was entered.
pub struct Mark(usize);

impl Visible {
    pub fn new(names: usize) -> Visible {
        Visible { current: index_vec![None; names], shadowed: Vec::new() }
    }

    pub fn get(&self, name: Name) -> Option<VariableId> {
        self.current[name]
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.shadowed.iter().map(|shadowed| shadowed.name)
    }

    pub fn declare(&mut self, name: Name, variable: VariableId) {
        let before = self.current[name].replace(variable);
        self.shadowed.push(Shadowed { name, before });
    }

    pub fn enter(&self) -> Mark {
        Mark(self.shadowed.len())
    }

    pub fn leave(&mut self, Mark(outer): Mark) {
        for Shadowed { name, before } in self.shadowed.drain(outer..).rev() {
            self.current[name] = before;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_inner_variable_hides_an_outer_one_to_the_end_of_its_block() {
        let x = Name::new(0);
        let [outer, inner] = [0, 1].map(VariableId::new);
        let mut visible = Visible::new(1);
        visible.declare(x, outer);
        let block = visible.enter();
        visible.declare(x, inner);
        assert_eq!(visible.get(x), Some(inner));
        visible.leave(block);
        assert_eq!(visible.get(x), Some(outer));
    }
}
