//! How each type is held in machine words.
//!
//! | type | words |
//! | --- | --- |
//! | `int`, `float`, `bool`, `char` | one; `()` has none |
//! | `str` | its buffer and its length |
//! | a function | its code and its environment |
//! | an array, a struct | a reference |
//! | a tuple | those of its parts, or a reference if they are many |
//! | an enum | see [`Form`] |

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::ir::Kind;
use crate::runtime::heap::{Layout, MAX_ELEMENT_WORDS};
use crate::semantics::Analysis;
use crate::semantics::types::{Constructor, Type, TypeList, Types};
use crate::syntax::deeper;

/// An enum that would take more words than this is boxed.
const MAX_ENUM_WORDS: usize = 5;

pub struct Shape {
    pub words: Vec<Kind>,
    pub form: Form,
    /// A word that is never zero, which an `Option` can use for its `None`.
    niche: Option<usize>,
}

pub enum Form {
    /// The words are the value: a scalar, a reference to an array, a small tuple.
    Plain,
    /// A reference to a record of the fields: a struct or a large tuple.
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
    pub kinds: Vec<Kind>,
    pub offsets: Vec<u32>,
    pub layout: Layout,
}

impl Packing {
    pub fn record(kinds: Vec<Kind>) -> Packing {
        let references = kinds.iter().filter(|&&kind| kind == Kind::Reference).count() as u32;
        let mut next = [references, 0];
        let offset = |&kind: &Kind| {
            let next = &mut next[usize::from(kind == Kind::Reference)];
            *next += 1;
            8 * (*next - 1)
        };
        let offsets = kinds.iter().map(offset).collect();
        Packing {
            layout: Layout { size: 8 * kinds.len().max(1) as u32, references },
            kinds,
            offsets,
        }
    }

    fn element(kinds: Vec<Kind>) -> Packing {
        let size = match kinds[..] {
            [Kind::Bool] => 1,
            [Kind::Small] => 4,
            _ => 8 * kinds.len() as u32,
        };
        let record = Packing::record(kinds);
        Packing { layout: Layout { size, ..record.layout }, ..record }
    }
}

/// The fields of a tuple, a struct or one variant.
pub struct Fields {
    pub types: TypeList,
    /// Where each field's words start among those of all; one more says where they end.
    pub starts: Vec<usize>,
    /// All the words as a record. A variant's number comes first, as if it were a reference.
    pub packing: Packing,
}

pub struct Shapes<'a> {
    analysis: &'a Analysis,
    pub types: Types,
    shapes: FxHashMap<Type, Rc<Shape>>,
    /// The enums whose shape is being found, and whether each has turned up inside itself.
    open: FxHashMap<Type, bool>,
    fields: FxHashMap<(Type, u32), Rc<Fields>>,
    elements: FxHashMap<Type, Rc<Packing>>,
}

impl Shape {
    fn plain(words: &[Kind], niche: Option<usize>) -> Shape {
        Shape { words: words.to_vec(), form: Form::Plain, niche }
    }

    fn reference(form: Form) -> Shape {
        Shape { words: vec![Kind::Reference], form, niche: Some(0) }
    }
}

impl<'a> Shapes<'a> {
    pub fn new(analysis: &'a Analysis) -> Self {
        let types = analysis.typing.types.clone();
        Shapes {
            analysis,
            types,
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
            return Rc::new(Shape::reference(Form::Plain));
        }
        let shape = Rc::new(deeper(|| self.find(ty)));
        self.shapes.entry(ty).or_insert(shape).clone()
    }

    fn find(&mut self, ty: Type) -> Shape {
        match self.types.constructor(ty) {
            Constructor::Int => Shape::plain(&[Kind::Int], None),
            Constructor::Float => Shape::plain(&[Kind::Float], None),
            Constructor::Bool => Shape::plain(&[Kind::Bool], None),
            Constructor::Char => Shape::plain(&[Kind::Small], None),
            Constructor::Str => Shape::plain(&[Kind::Reference, Kind::Int], Some(0)),
            Constructor::Function => Shape::plain(&[Kind::Code, Kind::Reference], Some(0)),
            Constructor::Array => Shape::reference(Form::Plain),
            Constructor::Tuple => Some(self.side_by_side(ty, 0))
                .filter(|shape| shape.words.len() <= MAX_ELEMENT_WORDS)
                .unwrap_or(Shape::reference(Form::Record)),
            Constructor::Data(data) if self.analysis.ast.data[data].is_struct => {
                Shape::reference(Form::Record)
            }
            Constructor::Data(_) => self.enumeration(ty),
            other => unreachable!("a checked and instantiated program has no {other:?}"),
        }
    }

    pub fn variant_count(&self, ty: Type) -> u32 {
        match self.types.constructor(ty) {
            Constructor::Data(data) => self.analysis.ast.data[data].variants.len() as u32,
            _ => 1,
        }
    }

    fn field_types(&mut self, ty: Type, variant: u32) -> TypeList {
        match self.types.open(ty) {
            (Constructor::Data(data), arguments) => {
                let declared = &self.analysis.typing.fields[data][variant as usize];
                declared.iter().map(|&field| self.types.substitute(field, &arguments)).collect()
            }
            (_, parts) => parts,
        }
    }

    fn side_by_side(&mut self, ty: Type, variant: u32) -> Shape {
        let mut whole = Shape::plain(&[], None);
        for field in self.field_types(ty, variant) {
            let part = self.of(field);
            whole.niche = whole.niche.or(part.niche.map(|word| whole.words.len() + word));
            whole.words.extend(&part.words);
        }
        whole
    }

    fn enumeration(&mut self, ty: Type) -> Shape {
        self.open.insert(ty, false);
        let payloads: Vec<Shape> =
            (0..self.variant_count(ty)).map(|variant| self.side_by_side(ty, variant)).collect();
        let is_recursive = self.open.remove(&ty) == Some(true);
        let full: Vec<usize> =
            (0..payloads.len()).filter(|&variant| !payloads[variant].words.is_empty()).collect();
        if let (false, 2, &[only]) = (is_recursive, payloads.len(), &full[..])
            && let Some(word) = payloads[only].niche
        {
            return Shape {
                words: payloads[only].words.clone(),
                form: Form::Nullable { empty: 1 - only as u32, word },
                niche: None,
            };
        }

        let mut words = vec![Kind::Small];
        let mut place = |payload: &Shape| {
            let mut taken: Vec<usize> = Vec::new();
            for &kind in payload.words.iter().take(MAX_ENUM_WORDS) {
                let free =
                    (1..words.len()).find(|slot| words[*slot] == kind && !taken.contains(slot));
                taken.push(free.unwrap_or(words.len()));
                words.extend(free.is_none().then_some(kind));
            }
            taken
        };
        let slots = payloads.iter().map(&mut place).collect();
        match full[..] {
            _ if !is_recursive && words.len() <= MAX_ENUM_WORDS => {
                Shape { words, form: Form::Tagged(slots), niche: None }
            }
            [only] => Shape::reference(Form::Boxed { full: only as u32 }),
            _ => Shape::reference(Form::BoxedTagged),
        }
    }

    pub fn fields(&mut self, ty: Type, variant: u32) -> Rc<Fields> {
        if let Some(fields) = self.fields.get(&(ty, variant)) {
            return fields.clone();
        }
        let types = self.field_types(ty, variant);
        let mut kinds = Vec::from_iter(
            matches!(self.of(ty).form, Form::BoxedTagged).then_some(Kind::Reference),
        );
        let mut starts = vec![kinds.len()];
        for &field in &types {
            kinds.extend(&self.of(field).words);
            starts.push(kinds.len());
        }
        let fields = Rc::new(Fields { types, starts, packing: Packing::record(kinds) });
        self.fields.entry((ty, variant)).or_insert(fields).clone()
    }

    /// How the elements of an array of this type lie in memory.
    pub fn elements(&mut self, array: Type) -> Rc<Packing> {
        let words = self.of(self.types.arguments(array)[0]);
        self.elements
            .entry(array)
            .or_insert_with(|| Rc::new(Packing::element(words.words.clone())))
            .clone()
    }
}
