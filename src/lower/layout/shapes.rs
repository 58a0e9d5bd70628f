//! How each type is held in machine words.
//!
//! | type | words |
//! | --- | --- |
//! | `int`, `float`, `bool`, `char` | one; `()` has none |
//! | `str` | its buffer and its length |
//! | a function | its code and its environment |
//! | an array | a reference |
//! | a tuple | those of its parts, or a reference if they are many |
//! | a struct | the same; but a reference if it contains itself, or has an identity: see [`Usage`] |
//! | an enum | see [`Form`] |

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::ir::{Kind, Owner};
use crate::lower::usage::Usage;
use crate::runtime::heap::{Layout, MAX_ELEMENT_WORDS};
use crate::semantics::Analysis;
use crate::semantics::types::{Constructor, Type, Types};
use crate::syntax::deeper;

/// An enum is boxed if it would take more words than this with its variant's number.
const MAX_ENUM_WORDS: usize = 5;
/// Copying a larger struct costs more than sharing it. An `Option` of one this large needs no box.
const MAX_STRUCT_WORDS: usize = MAX_ENUM_WORDS - 1;
/// The same for one that may fill a whole array.
const MAX_REPEATED_WORDS: usize = 2;

#[derive(Clone, Copy)]
pub struct Word {
    pub kind: Kind,
    /// The type of the object that it refers to, if it refers to one in every value of its type.
    pub object: Option<Owner>,
}

pub struct Shape {
    pub words: Vec<Word>,
    pub form: Form,
    /// A word that is never zero, which an `Option` can use for its `None`.
    niche: Option<usize>,
}

pub enum Form {
    /// The words are the value: a scalar, a reference to an array, a small tuple or struct.
    Plain,
    /// A reference to a record of the fields of any other tuple or struct.
    Record,
    /// The variant's number, and then words that the variants share. For each variant, this says
    /// where its payload's words are.
    Tagged(Vec<Vec<usize>>),
    /// One of two variants has no payload, and is a zero in this word of the other's.
    Nullable { empty: u32, word: usize },
    /// A reference to a record for the one variant with a payload. Each other one is its number plus 1.
    Boxed { full: u32 },
    /// A reference to a record that starts with the variant's number.
    BoxedTagged,
}

/// Words as they lie in memory: references first, for the collector.
pub struct Packing {
    pub owner: Owner,
    pub words: Vec<Word>,
    pub offsets: Vec<u32>,
    pub layout: Layout,
}

/// The fields of a tuple, a struct or one variant.
pub struct Fields {
    /// Where each field's words are among those of all.
    pub ranges: Vec<Range<usize>>,
    /// All the words as a record. A variant's number comes first, as if it were a reference.
    pub packing: Packing,
}

/// How the elements of an array lie in memory.
pub struct Elements {
    pub packing: Packing,
    pub is_fixed: bool,
}

pub struct Shapes<'a> {
    analysis: &'a Analysis,
    types: Types,
    usage: Usage,
    shapes: FxHashMap<Type, Rc<Shape>>,
    /// The enums and structs whose shape is being found, and whether each has turned up inside itself.
    open: FxHashMap<Type, bool>,
    fields: FxHashMap<(Type, u32), Rc<Fields>>,
    elements: FxHashMap<Type, Rc<Elements>>,
}

pub fn owner(ty: Type) -> Owner {
    ty.raw()
}

impl From<Kind> for Word {
    fn from(kind: Kind) -> Word {
        Word { kind, object: None }
    }
}

impl Word {
    pub fn object(owner: Owner) -> Word {
        Word { kind: Kind::Reference, object: Some(owner) }
    }
}

impl Packing {
    pub fn record(owner: Owner, words: Vec<Word>) -> Packing {
        let references = words.iter().filter(|word| word.kind == Kind::Reference).count() as u32;
        let mut next_reference = 0;
        let mut next_other = 8 * references;
        let mut offsets = Vec::new();
        for word in &words {
            let is_reference = word.kind == Kind::Reference;
            let next = if is_reference { &mut next_reference } else { &mut next_other };
            offsets.push(*next);
            *next += 8;
        }
        let layout = Layout { size: 8 * words.len().max(1) as u32, references };
        Packing { owner, words, offsets, layout }
    }

    fn element(owner: Owner, words: Vec<Word>) -> Packing {
        let size = match words[..] {
            [Word { kind: Kind::Bool, .. }] => 1,
            [Word { kind: Kind::Small, .. }] => 4,
            _ => 8 * words.len() as u32,
        };
        let record = Packing::record(owner, words);
        Packing { layout: Layout { size, ..record.layout }, ..record }
    }
}

impl Shape {
    fn plain(kinds: &[Kind], niche: Option<usize>) -> Shape {
        Shape { words: kinds.iter().map(|&kind| kind.into()).collect(), form: Form::Plain, niche }
    }

    fn reference(word: Word, form: Form) -> Shape {
        Shape { words: vec![word], form, niche: Some(0) }
    }
}

impl<'a> Shapes<'a> {
    pub fn new(analysis: &'a Analysis, types: Types, usage: Usage) -> Self {
        Shapes {
            analysis,
            types,
            usage,
            shapes: Default::default(),
            open: Default::default(),
            fields: Default::default(),
            elements: Default::default(),
        }
    }

    pub fn of(&mut self, ty: Type) -> Rc<Shape> {
        if let Some(shape) = self.shapes.get(&ty) {
            return shape.clone();
        }
        if let Some(is_recursive) = self.open.get_mut(&ty) {
            *is_recursive = true;
            return Rc::new(Shape::reference(Kind::Reference.into(), Form::Plain));
        }
        let shape = Rc::new(deeper(|| self.find(ty)));
        assert!(
            shape.words.len() <= MAX_ELEMENT_WORDS,
            "the collector and the engines rely on this"
        );
        self.shapes.entry(ty).or_insert(shape).clone()
    }

    fn find(&mut self, ty: Type) -> Shape {
        let object = |form: Form| Shape::reference(Word::object(owner(ty)), form);
        match self.types.constructor(ty) {
            Constructor::Int => Shape::plain(&[Kind::Int], None),
            Constructor::Float => Shape::plain(&[Kind::Float], None),
            Constructor::Bool => Shape::plain(&[Kind::Bool], None),
            Constructor::Char => Shape::plain(&[Kind::Small], None),
            Constructor::Str => Shape::plain(&[Kind::Reference, Kind::Int], Some(0)),
            Constructor::Function => Shape::plain(&[Kind::Code, Kind::Reference], Some(0)),
            Constructor::Array => object(Form::Plain),
            Constructor::Tuple => match self.side_by_side(ty, 0) {
                shape if shape.words.len() <= MAX_ELEMENT_WORDS => shape,
                _ => object(Form::Record),
            },
            Constructor::Data(data) if self.analysis.ast.data[data].is_struct => {
                self.struct_as_value(ty).unwrap_or_else(|| object(Form::Record))
            }
            Constructor::Data(_) => self.enumeration(ty),
            other => unreachable!("a checked and instantiated program has no {other:?}"),
        }
    }

    pub fn variant_count(&self, ty: Type) -> u32 {
        self.analysis.variant_count(&self.types, ty)
    }

    fn side_by_side(&mut self, ty: Type, variant: u32) -> Shape {
        let mut whole = Shape::plain(&[], None);
        for field in self.analysis.field_types(&mut self.types, ty, variant) {
            let part = self.of(field);
            whole.niche = whole.niche.or(part.niche.map(|word| whole.words.len() + word));
            whole.words.extend(&part.words);
        }
        whole
    }

    fn struct_as_value(&mut self, ty: Type) -> Option<Shape> {
        if self.usage.has_identity(ty) {
            return None;
        }
        self.open.insert(ty, false);
        let shape = self.side_by_side(ty, 0);
        let is_recursive = self.open.remove(&ty) == Some(true);
        let most_words =
            if self.usage.is_repeated(ty) { MAX_REPEATED_WORDS } else { MAX_STRUCT_WORDS };
        (!is_recursive && shape.words.len() <= most_words).then_some(shape)
    }

    /// What a word of an enum holds depends on the variant, so none is sure to refer to an object.
    fn enumeration(&mut self, ty: Type) -> Shape {
        self.open.insert(ty, false);
        let variants = 0..self.variant_count(ty);
        let payloads =
            Vec::from_iter(variants.clone().map(|variant| self.side_by_side(ty, variant)));
        let is_recursive = self.open.remove(&ty) == Some(true);
        let full =
            Vec::from_iter(variants.filter(|&each| !payloads[each as usize].words.is_empty()));

        if !is_recursive
            && let Some(shape) = nullable(&payloads, &full).or_else(|| tagged(&payloads))
        {
            return shape;
        }
        let form = match full[..] {
            [only] => Form::Boxed { full: only },
            _ => Form::BoxedTagged,
        };
        Shape::reference(Kind::Reference.into(), form)
    }

    pub fn fields(&mut self, ty: Type, variant: u32) -> Rc<Fields> {
        if let Some(fields) = self.fields.get(&(ty, variant)) {
            return fields.clone();
        }
        let mut words = Vec::new();
        if let Form::BoxedTagged = self.of(ty).form {
            words.push(Kind::Reference.into());
        }
        let mut ranges = Vec::new();
        for field in self.analysis.field_types(&mut self.types, ty, variant) {
            let start = words.len();
            words.extend(&self.of(field).words);
            ranges.push(start..words.len());
        }
        let fields = Rc::new(Fields { ranges, packing: Packing::record(owner(ty), words) });
        self.fields.entry((ty, variant)).or_insert(fields).clone()
    }

    pub fn may_be_constant(&self, array: Type) -> bool {
        self.usage.is_fixed(array) && !self.usage.has_identity(array)
    }

    pub fn elements(&mut self, array: Type) -> Rc<Elements> {
        let element = self.of(self.types.arguments(array)[0]);
        let is_fixed = self.usage.is_fixed(array);
        let make = || {
            Rc::new(Elements {
                packing: Packing::element(owner(array), element.words.clone()),
                is_fixed,
            })
        };
        self.elements.entry(array).or_insert_with(make).clone()
    }
}

/// `full` lists the variants whose payloads have words.
fn nullable(payloads: &[Shape], full: &[u32]) -> Option<Shape> {
    let ([_, _], &[only]) = (payloads, full) else { return None };
    let payload = &payloads[only as usize];
    if payload.words.len() > MAX_ELEMENT_WORDS {
        return None;
    }
    let form = Form::Nullable { empty: 1 - only, word: payload.niche? };
    let words = payload.words.iter().map(|word| word.kind.into()).collect();
    Some(Shape { words, form, niche: None })
}

/// Each word of a payload takes the first word of its kind that the same payload has not taken.
fn tagged(payloads: &[Shape]) -> Option<Shape> {
    let mut kinds = vec![Kind::Small];
    let mut slots = Vec::new();
    for payload in payloads {
        let mut taken: Vec<usize> = Vec::new();
        for word in &payload.words {
            let is_free = |slot: &usize| kinds[*slot] == word.kind && !taken.contains(slot);
            let slot = (1..kinds.len()).find(is_free).unwrap_or(kinds.len());
            if slot == MAX_ENUM_WORDS {
                return None;
            } else if slot == kinds.len() {
                kinds.push(word.kind);
            }
            taken.push(slot);
        }
        slots.push(taken);
    }
    Some(Shape { form: Form::Tagged(slots), ..Shape::plain(&kinds, None) })
}
