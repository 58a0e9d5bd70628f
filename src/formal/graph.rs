//! Directed graphs on the nodes `0..n`, given as lists of successors.

use std::collections::VecDeque;

/// The strongly connected components of a graph.
pub struct Components {
    /// The component of each node. Every edge leads to the same component or to an earlier one.
    pub of: Vec<usize>,
    /// The nodes of each component.
    pub members: Vec<Vec<usize>>,
}

const UNSET: usize = usize::MAX;

/// Tarjan's algorithm, in linear time. It keeps its own stack, so that long paths are safe.
pub fn components(successors: &[Vec<usize>]) -> Components {
    let count = successors.len();
    let mut search = Tarjan {
        successors,
        path: Vec::new(),
        open: Vec::new(),
        low: vec![UNSET; count],
        found: Components { of: vec![UNSET; count], members: Vec::new() },
    };
    for root in 0..count {
        if search.low[root] == UNSET {
            search.explore_from(root);
        }
    }
    search.found
}

struct Tarjan<'a> {
    successors: &'a [Vec<usize>],
    /// The depth-first search's way from its root to where it is.
    path: Vec<Visit>,
    /// The nodes that have been entered and are in no component yet. A node's number is its position here.
    open: Vec<usize>,
    /// For each node that has been entered, the least number of an open node that it is known to reach.
    low: Vec<usize>,
    found: Components,
}

struct Visit {
    node: usize,
    number: usize,
    next_edge: usize,
}

impl Tarjan<'_> {
    fn explore_from(&mut self, root: usize) {
        self.enter(root);
        while let Some(visit) = self.path.last_mut() {
            match self.successors[visit.node].get(visit.next_edge) {
                // The same edge is looked at again when the search comes back.
                Some(&next) if self.low[next] == UNSET => self.enter(next),
                Some(&next) => {
                    if self.found.of[next] == UNSET {
                        self.low[visit.node] = self.low[visit.node].min(self.low[next]);
                    }
                    visit.next_edge += 1;
                }
                None => self.leave(),
            }
        }
    }

    fn enter(&mut self, node: usize) {
        let number = self.open.len();
        self.low[node] = number;
        self.open.push(node);
        self.path.push(Visit { node, number, next_edge: 0 });
    }

    /// A node that reaches no earlier open one is the first of a component, which has all opened since.
    fn leave(&mut self) {
        let Visit { node, number, .. } = self.path.pop().expect("a node is being visited");
        if self.low[node] == number {
            let members = self.open.split_off(number);
            for &member in &members {
                self.found.of[member] = self.found.members.len();
            }
            self.found.members.push(members);
        }
    }
}

/// For each node, whether it lies on a cycle.
pub fn on_cycle(successors: &[Vec<usize>]) -> Vec<bool> {
    let component = components(successors).of;
    let stays_inside =
        |node: usize| successors[node].iter().any(|&next| component[next] == component[node]);
    (0..successors.len()).map(stays_inside).collect()
}

pub fn has_cycle(successors: &[Vec<usize>]) -> bool {
    on_cycle(successors).contains(&true)
}

/// For each node, whether it is one of the roots or can be reached from one.
pub fn reached_from(
    successors: &[Vec<usize>],
    roots: impl IntoIterator<Item = usize>,
) -> Vec<bool> {
    let mut is_reached = vec![false; successors.len()];
    let mut pending = Vec::from_iter(roots);
    while let Some(node) = pending.pop() {
        if !is_reached[node] {
            is_reached[node] = true;
            pending.extend(&successors[node]);
        }
    }
    is_reached
}

/// A shortest path of at least one edge, with both its ends. It is found breadth first.
pub fn shortest_path(successors: &[Vec<usize>], from: usize, to: usize) -> Option<Vec<usize>> {
    let mut parent: Vec<Option<usize>> = vec![None; successors.len()];
    let mut queue = VecDeque::from([from]);
    while let Some(node) = queue.pop_front() {
        for &next in &successors[node] {
            if next == to {
                let mut path = vec![to];
                path.extend(std::iter::successors(Some(node), |&later| parent[later]));
                path.reverse();
                return Some(path);
            }
            if next != from && parent[next].is_none() {
                parent[next] = Some(node);
                queue.push_back(next);
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    /// 0 → 1 ⇄ 2 → 3
    fn example() -> Vec<Vec<usize>> {
        vec![vec![1], vec![2], vec![1, 3], vec![]]
    }

    #[test]
    fn a_component_comes_after_those_that_it_leads_to() {
        assert_eq!(components(&example()).members, [vec![3], vec![1, 2], vec![0]]);
        assert_eq!(on_cycle(&example()), [false, true, true, false]);
    }

    #[test]
    fn a_path_from_a_node_to_itself_is_a_cycle() {
        assert_eq!(shortest_path(&example(), 0, 3), Some(vec![0, 1, 2, 3]));
        assert_eq!(shortest_path(&example(), 1, 1), Some(vec![1, 2, 1]));
        assert_eq!(shortest_path(&example(), 0, 0), None);
    }
}
