//! Where a file of JFLAP's has its states.

use roxmltree::Node;

use super::read::Reader;
use crate::formal::import::jflap::{self, Structure, child, content};
use crate::formal::remark::Remarks;

/// By the name of the state. One whose point is missing or is no number is left out.
pub fn read(text: &str) -> Vec<(String, [f64; 2])> {
    let Ok(document) = jflap::open(text) else { return Vec::new() };
    let Ok(structure) = Structure::of(&document) else { return Vec::new() };
    let mut remarks = Remarks::default();
    let mut reader = Reader::new(structure, &mut remarks);
    if reader.read_states().is_err() {
        return Vec::new();
    }
    let named_point = |node: Node| {
        let (id, point) = match node.tag_name().name() {
            "state" | "block" => (node.attribute("id")?.to_owned(), node),
            // Version 8 has them apart from the states.
            "state_point" => (content(child(node, "state")?), child(node, "point")?),
            _ => return None,
        };
        let name = &reader.machine.states[*reader.by_id.get(id.trim())?];
        Some((name.clone(), [coordinate(point, "x")?, coordinate(point, "y")?]))
    };
    document.descendants().filter_map(named_point).collect()
}

fn coordinate(point: Node, axis: &str) -> Option<f64> {
    let number: f64 = content(child(point, axis)?).trim().parse().ok()?;
    number.is_finite().then_some(number)
}

#[cfg(test)]
mod tests {
    #[test]
    fn both_versions_have_their_points_read() {
        let seven = r#"<structure><type>fa</type><automaton>
            <state id="4" name="p"><x>10.5</x><y>20</y><initial/></state>
            <state id="5"><x>NaN</x><y>1</y></state></automaton></structure>"#;
        let eight = r#"<structure type="editor_panel"><structure type="transition_graph">
            <structure mode="Default mode" type="fsa">
            <structure type="state_set"><state><name>p</name><id>4</id></state></structure>
            <structure type="start_state"><state><name>p</name><id>4</id></state></structure>
            </structure><state_point_map><state_point><state>4</state>
            <point><x>10.5</x><y>20</y></point></state_point></state_point_map></structure></structure>"#;
        for text in [seven, eight] {
            assert_eq!(super::read(text), [("p".to_owned(), [10.5, 20.0])]);
        }
    }
}
