//! Short names for the states whose own would not fit into a circle.

use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthStr;

use super::content::{Graph, Node};

/// `{q0,q1,q2}` still fits.
const WIDEST_NAME: usize = 10;
/// A line of the legend is broken at a comma after so many columns.
const WIDEST_LINE: usize = 80;

impl Graph {
    pub fn with_short_names(mut self) -> Graph {
        // A name such as `after_the_point` says more than a letter would.
        let is_a_word = |name: &str| name.width() <= 2 * WIDEST_NAME && !name.contains([',', '×']);
        let is_long = |node: &Node| {
            node.is_round && node.label.width() > WIDEST_NAME && !is_a_word(&node.label)
        };
        let names = self.free_names(self.nodes.iter().filter(|node| is_long(node)).count());
        for (node, short) in self.nodes.iter_mut().filter(|node| is_long(node)).zip(names) {
            self.legend += &entry(&short, &node.label);
            node.label = short;
        }
        self
    }

    /// Capitals, if there are enough.
    fn free_names(&self, count: usize) -> Vec<String> {
        let taken = FxHashSet::from_iter(self.nodes.iter().map(|node| &node.label));
        let is_free = |name: &String| !taken.contains(name);
        let capitals = Vec::from_iter(('A'..='Z').map(String::from).filter(is_free).take(count));
        if capitals.len() == count {
            return capitals;
        }
        (1_usize..).map(|number| format!("S{number}")).filter(is_free).take(count).collect()
    }
}

fn entry(short: &str, name: &str) -> String {
    let mut lines = vec![format!("{short} =")];
    for part in name.split_inclusive(',') {
        if lines[lines.len() - 1].width() > WIDEST_LINE {
            lines.push(" ".repeat(short.len() + " = ".len()));
        }
        let last = lines.len() - 1;
        lines[last].extend([" ", part]);
    }
    lines.join("\n") + "\n"
}
