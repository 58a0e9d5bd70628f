//! The table-driven LL(1) parser. It knows nothing of Let but the table.

use super::Token;
use super::table::{self, Entry, Rule};

/// A syntax tree, in flat arrays. A node whose only child would be another node is left out, so
/// that `x` is one `Primary` and not a chain of fourteen rules.
#[derive(Default)]
pub struct Tree {
    nodes: Vec<Node>,
    children: Vec<Child>,
    /// The items of the file.
    pub top: Vec<Child>,
}

struct Node {
    rule: Rule,
    /// Where its children end in `Tree::children`. They start where those of the node before end.
    end: u32,
}

#[derive(Clone, Copy, Debug)]
pub enum Child {
    Token(u32),
    Node(u32),
}

impl Tree {
    /// The rule and the children of a node.
    pub fn node(&self, index: u32) -> (Rule, &[Child]) {
        let start = index.checked_sub(1).map_or(0, |before| self.nodes[before as usize].end);
        let node = &self.nodes[index as usize];
        (node.rule, &self.children[start as usize..node.end as usize])
    }
}

/// The tree of `tokens`, which end in `End`; none if they do not fit the grammar.
pub fn parse(tokens: &[Token]) -> Option<Tree> {
    let mut tree = Tree::default();
    // Beside each entry stands the number of finished subtrees at the time that it was pushed.
    let mut stack = vec![(Entry::Terminal(0), 0), (table::START, 0)];
    let mut finished = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let lookahead = table::column(token.kind);
        loop {
            match stack.pop()? {
                (Entry::Terminal(column), _) if column == lookahead => break,
                (Entry::Terminal(_), _) => return None,
                (Entry::Nonterminal(row), _) => {
                    let mark = finished.len() as u32;
                    stack.extend(table::chain(row, lookahead)?.iter().map(|&entry| (entry, mark)));
                }
                (Entry::Close(Rule::Module), _) => tree.top = std::mem::take(&mut finished),
                (Entry::Close(rule), mark) => {
                    if !matches!(finished[mark as usize..], [Child::Node(_)]) {
                        tree.children.extend(finished.drain(mark as usize..));
                        finished.push(Child::Node(tree.nodes.len() as u32));
                        tree.nodes.push(Node { rule, end: tree.children.len() as u32 });
                    }
                }
            }
        }
        finished.push(Child::Token(index as u32));
    }
    Some(tree)
}

/// One move of the parser, as a textbook counts them.
#[derive(Clone, Copy, Debug)]
pub enum Move {
    /// The nonterminal on top of the stack is replaced by the body of a production.
    Expand(&'static [Entry]),
    /// The terminal on top of the stack is the next token.
    Match,
    /// The table has no entry.
    Fail,
}

/// Parses again, one expansion at a time, and shows `watch` the stack, the index of the look-ahead
/// and the move at each step.
pub fn trace(tokens: &[Token], mut watch: impl FnMut(&[Entry], usize, Move)) {
    let mut stack = vec![Entry::Terminal(0), table::START];
    let mut next = 0;
    while let Some(&top) = stack.last() {
        let lookahead = table::column(tokens[next].kind);
        let step = match top {
            Entry::Nonterminal(row) => table::TABLE[usize::from(row)][usize::from(lookahead)]
                .map_or(Move::Fail, |production| {
                    Move::Expand(table::PRODUCTIONS[usize::from(production)])
                }),
            _ if top == Entry::Terminal(lookahead) => Move::Match,
            _ => Move::Fail,
        };
        watch(&stack, next, step);
        stack.pop();
        match step {
            Move::Expand(body) => stack.extend(body.iter().rev()),
            Move::Match => next += 1,
            Move::Fail => return,
        }
    }
}
