//! Interned names: each distinct name is stored once, and compared as a number.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use unicode_normalization::UnicodeNormalization;

index_vec::define_index_type! { pub struct Name = u32; }

#[derive(Default)]
pub struct Names(IndexSet<Box<str>, FxBuildHasher>);

impl Names {
    /// Names that are equal in Unicode's normal form C are one name.
    pub fn intern(&mut self, text: &str) -> Name {
        if let Some(name) = self.find(text) {
            return name;
        }
        let normal = if text.is_ascii() { text.into() } else { text.nfc().collect() };
        Name::new(self.0.insert_full(normal).0)
    }

    /// The name, if any file uses it.
    pub fn find(&self, text: &str) -> Option<Name> {
        self.0.get_index_of(text).map(Name::new)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether the name is spelt as a struct's, an enum's or a variant's must be.
    pub fn is_capitalised(&self, name: Name) -> bool {
        self[name].trim_start_matches('_').starts_with(char::is_uppercase)
    }

    pub fn is_private(&self, name: Name) -> bool {
        self[name].starts_with('_')
    }
}

impl std::ops::Index<Name> for Names {
    type Output = str;

    fn index(&self, name: Name) -> &str {
        &self.0[name.index()]
    }
}
