//! In ANTLR and Lark, a lexer rule that is just a string gives that string a second spelling.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tokens::{Kind, Scanned};

/// For the string of each such rule, the name of its token.
pub type Literals = FxHashMap<String, String>;

/// Makes one terminal of both spellings. It is called by the token's name, if any parser rule uses that.
pub fn unify(scanned: &mut Scanned, literals: &Literals) {
    let mut used = FxHashSet::default();
    for token in &scanned.tokens {
        if let Kind::Terminal(name) = &token.kind {
            used.insert(name.clone());
        }
    }
    for token in &mut scanned.tokens {
        let Kind::Text(text) = &token.kind else { continue };
        match literals.get(text) {
            Some(name) if used.contains(name) => token.kind = Kind::Terminal(name.clone()),
            // The string `'ID'` is not the token ID.
            None if used.contains(text) => token.kind = Kind::Terminal(format!("'{text}'")),
            _ => {}
        }
    }
    let in_rules =
        FxHashSet::from_iter(scanned.tokens.iter().filter_map(|token| match &token.kind {
            Kind::Text(text) => Some(text),
            _ => None,
        }));
    for meant in scanned.aliases.values_mut() {
        if let Some(name) = literals.get(meant).filter(|&name| used.contains(name)) {
            *meant = name.clone();
        }
    }
    for (text, name) in literals {
        if in_rules.contains(text) {
            scanned.aliases.insert(name.clone(), text.clone());
        } else if text != name {
            scanned.aliases.insert(text.clone(), name.clone());
        }
    }
}
