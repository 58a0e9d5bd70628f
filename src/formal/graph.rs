//! Directed graphs on the nodes `0..n`, given as lists of successors.

use std::collections::VecDeque;

/// The strongly connected components of a graph.
pub struct Components {
    /// The component of each node. Every edge leads to the same component or to an earlier one.
    pub of: Vec<usize>,
    /// The nodes of each component.
    pub members: Vec<Vec<usize>>,
}

/// Tarjan's algorithm, with a stack of its own so that long paths are safe. Takes linear time.
pub fn components(successors: &[Vec<usize>]) -> Components {
    const UNSET: usize = usize::MAX;
    let count = successors.len();
    let mut found = Components { of: vec![UNSET; count], members: Vec::new() };
    // A node's number is its position among the open nodes; `low` is the least that it reaches.
    let (mut open, mut low) = (Vec::new(), vec![UNSET; count]);
    let mut path = Vec::new();
    for root in 0..count {
        let mut entering = (low[root] == UNSET).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                low[node] = open.len();
                path.push((node, open.len(), 0));
                open.push(node);
            }
            let Some((node, number, edge)) = path.last_mut() else { break };
            match successors[*node].get(*edge) {
                Some(&next) if low[next] == UNSET => entering = Some(next),
                Some(&next) => {
                    if found.of[next] == UNSET {
                        low[*node] = low[*node].min(low[next]);
                    }
                    *edge += 1;
                }
                None => {
                    if low[*node] == *number {
                        let members = open.split_off(*number);
                        members.iter().for_each(|&member| found.of[member] = found.members.len());
                        found.members.push(members);
                    }
                    path.pop();
                }
            }
        }
    }
    found
}

/// For each node, whether it lies on a cycle.
pub fn on_cycle(successors: &[Vec<usize>]) -> Vec<bool> {
    let component = components(successors).of;
    let stays = |(node, next): (usize, &Vec<usize>)| {
        next.iter().any(|&next| component[next] == component[node])
    };
    successors.iter().enumerate().map(stays).collect()
}

/// A shortest path of at least one edge from `from` to a goal, with both its ends.
pub fn shortest_path(
    successors: &[Vec<usize>],
    from: usize,
    is_goal: impl Fn(usize) -> bool,
) -> Option<Vec<usize>> {
    let mut parent = vec![None; successors.len()];
    let mut queue = VecDeque::from([from]);
    while let Some(node) = queue.pop_front() {
        for &next in &successors[node] {
            if is_goal(next) {
                let back =
                    std::iter::successors(Some(node), |&at| parent[at].filter(|_| at != from));
                let mut path: Vec<usize> = [next].into_iter().chain(back).collect();
                path.reverse();
                return Some(path);
            }
            if parent[next].is_none() && next != from {
                parent[next] = Some(node);
                queue.push_back(next);
            }
        }
    }
    None
}
