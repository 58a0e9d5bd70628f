//! The table of effects: what each operation and each routine does besides giving its result.
//!
//! Whatever removes, moves or fuses instructions asks here whether it may, and LLVM is told the same.

use super::{BinaryOp, GlobalId, Instruction, Op, Owner, Routine, UnaryOp};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Effects {
    pub reads: Memory,
    pub writes: Memory,
    /// Whether it can end the program, or go on for ever.
    pub may_fail: bool,
    pub never_returns: bool,
    /// Whether it can allocate, and so start a collection.
    pub may_allocate: bool,
    /// Whether an index that was in bounds before it can be out of bounds after it.
    pub may_shorten_arrays: bool,
    pub speculation: Speculation,
}

/// A part of the program's state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Memory {
    Nothing,
    /// One word, at this offset, of each record of a type.
    Field(Owner, u32),
    Global(GlobalId),
    /// Of the arrays of a type: the lengths, the elements, or both.
    Lengths(Owner),
    Elements(Owner),
    Arrays(Owner),
    AllArrays,
    /// The characters of strings, which never change.
    Text,
    /// Files, streams and the clock.
    Outside,
    Everything,
}

/// Whether an instruction does no harm if it runs where the program would not have run it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Speculation {
    Safe,
    /// It follows its first operand, which must refer to an object of this type. A test of a variant
    /// may be all that makes that so.
    NeedsObject(Owner),
    /// It has an effect, or relies on a test that comes before it.
    Unsafe,
}

impl Op {
    pub fn effects(self) -> Effects {
        use Memory::{AllArrays, Arrays, Elements, Field, Global, Lengths, Outside, Text};
        match self {
            Op::Copy | Op::Compare(_) => PURE,
            Op::Unary(UnaryOp::Abs) => PURE.or_fails(),
            Op::Unary(UnaryOp::Truncate) => GUARDED,
            Op::Unary(_) => PURE,
            Op::Binary(op) if op.is_checked() => PURE.or_fails(),
            Op::Binary(BinaryOp::Advance | BinaryOp::UnsignedDivide) => GUARDED,
            Op::Binary(_) => PURE,

            // A record's size is fixed, so running out of memory here is nobody's intention.
            Op::New(..) => Effects { may_allocate: true, ..GUARDED },
            Op::Load(field) => reads(Field(field.owner, field.offset)).of_object(field.owner),
            Op::Store(field) => writes(Field(field.owner, field.offset)),
            Op::LoadGlobal(global) => Effects { reads: Global(global), ..PURE },
            Op::StoreGlobal(global) => writes(Global(global)),

            Op::Length(owner) => reads(Lengths(owner)).of_object(owner),
            Op::SetLength(owner) => writes(Lengths(owner)).and_shortens(),
            Op::Grow(owner, _) => {
                Effects { reads: Lengths(owner), ..writes(Lengths(owner)) }.and_allocates()
            }
            Op::LoadElement(word) if word.is_checked => reads(Arrays(word.owner)).or_fails(),
            Op::LoadElement(word) => reads(Elements(word.owner)),
            Op::StoreElement(word) if word.is_checked => {
                Effects { reads: Lengths(word.owner), ..writes(Elements(word.owner)) }.or_fails()
            }
            Op::StoreElement(word) => writes(Elements(word.owner)),
            Op::CheckIndex => PURE.or_fails(),
            Op::CharacterAt => reads(Text),

            Op::Call(_) => changes(Memory::Everything).and_allocates().and_shortens(),
            Op::DebugValue(_) => writes(Outside),

            Op::Runtime(routine) => {
                use Routine::*;
                let input_or_output = Effects { reads: Text, ..writes(Outside) }.or_fails();
                match routine {
                    FloatFloor | FloatCeil | FloatRound | FloatSin | FloatCos | FloatTan
                    | FloatExp | FloatLog | FloatAtan2 | FloatPower | FloatRemainder
                    | CharIsAlpha | CharIsSpace | CharIsUpper | CharIsLower | CharToUpper
                    | CharToLower => PURE,

                    EqualStrings | CompareStrings | HashString | StrHasAt | StrToInt
                    | StrToFloat => reads(Text),
                    // It may want memory for a copy in UTF-8.
                    StrPosition => reads(Text).or_fails(),
                    Append | AppendChar | AppendInt | AppendFloat | AppendQuoted
                    | FloatWithDigits | StrPart | StrTrim | StrToUpper | StrToLower
                    | StrReplace | StrRepeated | StrSplit | StrWords | StrLines => {
                        reads(Text).and_allocates()
                    }

                    ArrayNew | ArrayOfZeros | ArrayFrom | FixedNew | FixedOfZeros | FixedFrom => {
                        GUARDED.and_allocates()
                    }
                    ArrayReserve => changes(AllArrays).and_allocates(),
                    ArrayMove | ArraySpread | FixedMove | FixedSpread => changes(AllArrays),
                    ArrayTruncate | ArrayDropFirst => changes(AllArrays).and_shortens(),

                    SeedRandom | RandomBelow | RandomFloat => changes(Outside),
                    Write | WriteLine | WriteError | Save | HasInput | Clock | Poll => {
                        input_or_output
                    }
                    Args | TakeLine | ReadAll | Load | FileError => input_or_output.and_allocates(),
                    Exit | Panic => Effects { never_returns: true, ..input_or_output },
                }
            }
        }
    }
}

impl Instruction {
    /// Those of its operation, less a failure that its operands rule out.
    pub fn effects(&self) -> Effects {
        let right = self.operands.get(1).and_then(|operand| operand.constant());
        match (self.op, right.map(|word| word as i64)) {
            (Op::Binary(BinaryOp::Divide | BinaryOp::Remainder), Some(1..))
            | (Op::Binary(BinaryOp::ShiftLeft | BinaryOp::ShiftRight), Some(0..64)) => PURE,
            _ => self.op.effects(),
        }
    }
}

/// It computes its result from its operands, whatever they are.
const PURE: Effects = Effects {
    reads: Memory::Nothing,
    writes: Memory::Nothing,
    may_fail: false,
    never_returns: false,
    may_allocate: false,
    may_shorten_arrays: false,
    speculation: Speculation::Safe,
};

/// The same, but only for the operands that it is given where it stands.
const GUARDED: Effects = Effects { speculation: Speculation::Unsafe, ..PURE };

fn reads(memory: Memory) -> Effects {
    Effects { reads: memory, ..GUARDED }
}

fn writes(memory: Memory) -> Effects {
    Effects { writes: memory, ..GUARDED }
}

fn changes(memory: Memory) -> Effects {
    Effects { reads: memory, writes: memory, ..GUARDED }
}

impl Effects {
    fn or_fails(self) -> Effects {
        Effects { may_fail: true, speculation: Speculation::Unsafe, ..self }
    }

    /// As much as the program asks for, which may be more than there is.
    fn and_allocates(self) -> Effects {
        Effects { may_allocate: true, ..self.or_fails() }
    }

    fn and_shortens(self) -> Effects {
        Effects { may_shorten_arrays: true, ..self }
    }

    fn of_object(self, owner: Owner) -> Effects {
        Effects { speculation: Speculation::NeedsObject(owner), ..self }
    }

    /// Whether anyone could tell if it were left out, apart from missing its result.
    pub fn is_observable(self) -> bool {
        self.may_fail || self.writes != Memory::Nothing
    }
}

impl Memory {
    /// Whether the two may have a word in common.
    pub fn overlaps(self, other: Memory) -> bool {
        self.includes(other) || other.includes(self)
    }

    /// Any two parts are either apart, or one inside the other.
    fn includes(self, other: Memory) -> bool {
        use Memory::*;
        match (self, other) {
            (Nothing | Text, _) | (_, Nothing | Text) => false,
            (Everything, _) => true,
            (AllArrays, Lengths(_) | Elements(_) | Arrays(_)) => true,
            (Arrays(whole), Lengths(part) | Elements(part)) => whole == part,
            _ => self == other,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Memory::*;

    #[test]
    fn memory_overlaps_only_within_one_type() {
        assert!(Elements(1).overlaps(Arrays(1)) && Lengths(1).overlaps(AllArrays));
        assert!(Field(1, 8).overlaps(Field(1, 8)) && Everything.overlaps(Outside));
        assert!(!Elements(1).overlaps(Lengths(1)) && !Elements(1).overlaps(Arrays(2)));
        assert!(!Field(1, 8).overlaps(Field(1, 0)) && !Everything.overlaps(Text));
    }
}
