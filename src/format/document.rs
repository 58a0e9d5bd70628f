//! A document: text with the places where lines may end, as in Oppen's and Wadler's pretty printers.
//!
//! It is a flat list, in which `Begin` and `End` bracket a *group*. A group that fits on its line is *flat*,
//! and its breaks are spaces or nothing. Otherwise it is *broken*, and each of its own breaks ends a line.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Piece<'a> {
    Text(&'a str),
    Space,
    /// A line end if its group is broken, and otherwise a space.
    Break,
    /// A line end if its group is broken, and otherwise nothing.
    TightBreak,
    /// What follows starts a line. Two in a row are no more than one.
    Line,
    BlankLine,
    /// Where the comments before an item start, and then where the item does.
    Mark,
    /// The end of an item. If it has several lines, blank lines set it apart from these neighbours.
    Apart {
        from_previous: bool,
        from_next: bool,
    },
    /// A comma if its group is broken.
    TrailingComma,
    /// It goes to the end of the line, and does not count towards the width.
    EndOfLineComment(&'a str),
    Begin(Group),
    End,
    /// Up to the matching `Dedent`, lines start further in if this group is broken.
    Indent,
    Dedent,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Group {
    /// Whether there is a `Line` anywhere in it, so that it cannot be flat.
    pub has_line: bool,
    pub hug: Option<Hug>,
}

/// A third layout: the group's own breaks stay flat, and only its last part breaks, as in `xs.map(|x| {`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Hug {
    /// Where that part starts in the document.
    pub start: usize,
    pub when: When,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum When {
    /// If its first line fits.
    Gladly,
    /// The same, but only if the part would not fit on a line of its own.
    IfLong,
    /// If the part would not fit on a line of its own, although it cannot break either.
    IfHopeless,
}

#[derive(Default)]
pub struct Document<'a> {
    pub pieces: Vec<Piece<'a>>,
    /// Where each group begins that has not ended yet.
    open: Vec<usize>,
}

impl<'a> Document<'a> {
    pub fn push(&mut self, piece: Piece<'a>) {
        if matches!(piece, Piece::Line | Piece::BlankLine) {
            self.force_break();
        }
        self.pieces.push(piece);
    }

    pub fn begin(&mut self) {
        self.open.push(self.pieces.len());
        self.pieces.push(Piece::Begin(Group::default()));
    }

    pub fn end(&mut self) {
        let has_line = self.innermost().is_some_and(|group| group.has_line);
        self.open.pop();
        self.pieces.push(Piece::End);
        if has_line {
            self.force_break();
        }
    }

    /// Keeps the innermost group from being flat.
    pub fn force_break(&mut self) {
        if let Some(group) = self.innermost() {
            group.has_line = true;
        }
    }

    /// Says whether the innermost group may hug its last part.
    pub fn set_hug(&mut self, hug: Option<Hug>) {
        if let Some(group) = self.innermost() {
            group.hug = hug;
        }
    }

    /// Whether the innermost group can still be flat.
    pub fn may_be_flat(&mut self) -> bool {
        self.innermost().is_some_and(|group| !group.has_line)
    }

    fn innermost(&mut self) -> Option<&mut Group> {
        match &mut self.pieces[*self.open.last()?] {
            Piece::Begin(group) => Some(group),
            _ => None,
        }
    }
}
