//! The pattern matrix, after Maranget's "Warnings for pattern matching".
//!
//! The arms are the rows of a matrix, with a column for each part of the value that is still to be
//! looked at. The values are split by the first column's constructor, and each case is explored with
//! the rows that admit it.

use std::collections::BTreeMap;

use crate::semantics::{Meaning, Resolution};
use crate::syntax::ast::{Arm, Ast, DataId, Literal, PatternId, PatternKind};
use crate::syntax::deeper;

/// The problem is NP-hard, so the cells that one `match` may copy are limited.
const FUEL: usize = 20_000_000;

pub enum Coverage {
    /// Every value has an arm.
    Complete { is_reached: Vec<bool> },
    /// A value that has none, as a pattern.
    Lacks(String),
}

pub struct OutOfFuel;

pub fn coverage(ast: &Ast, names: &Resolution, arms: &[Arm]) -> Result<Coverage, OutOfFuel> {
    let mut rows = Vec::new();
    for (index, arm) in arms.iter().enumerate() {
        rows.push(Row { arm: index, cells: vec![Some(arm.pattern)] });
    }
    let is_reached = vec![false; arms.len()];
    let mut explorer = Explorer { ast, names, arms, is_reached, fuel: FUEL };
    Ok(match explorer.explore(rows, 1)? {
        Some(mut missing) => Coverage::Lacks(missing.remove(0)),
        None => Coverage::Complete { is_reached: explorer.is_reached },
    })
}

#[derive(Clone)]
struct Row {
    arm: usize,
    /// The first column is the last cell. None matches anything.
    cells: Vec<Option<PatternId>>,
}

impl Row {
    fn first_column(&self) -> Option<PatternId> {
        self.cells[self.cells.len() - 1]
    }
}

/// What a pattern asks of the outermost part of a value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Case<'a> {
    Tuple(usize),
    Variant(DataId, u32),
    Bool(bool),
    /// Ints or characters, both ends included.
    Interval(i128, i128),
    Text(&'a str),
}

/// The numbers of the rows, by what their first column asks.
#[derive(Default)]
struct Split<'a> {
    by_case: BTreeMap<Case<'a>, Vec<usize>>,
    /// The rows that admit every case.
    wild: Vec<usize>,
}

/// A value that no row matches: a pattern for each column, the first column last.
type Missing = Vec<String>;

struct Explorer<'a> {
    ast: &'a Ast,
    names: &'a Resolution,
    arms: &'a [Arm],
    is_reached: Vec<bool>,
    fuel: usize,
}

impl<'a> Explorer<'a> {
    /// Marks the arms that some value reaches, and finds a value that reaches none.
    fn explore(&mut self, mut rows: Vec<Row>, width: usize) -> Result<Option<Missing>, OutOfFuel> {
        // A row that asks nothing is reached, and unless it has a guard it hides all those below.
        let trivial = rows.iter().take_while(|row| self.asks_nothing(row)).count();
        for row in rows.drain(..trivial) {
            self.is_reached[row.arm] = true;
            if self.arms[row.arm].guard.is_none() {
                return Ok(None);
            }
        }
        if rows.is_empty() {
            return Ok(Some(vec!["_".into(); width]));
        }

        // If a later row takes everything and all above it are reached, there is nothing to learn.
        let takes_all = |row: &Row| self.asks_nothing(row) && self.arms[row.arm].guard.is_none();
        if rows.iter().take_while(|row| self.is_reached[row.arm]).any(takes_all) {
            return Ok(None);
        }

        let rows = self.without_alternatives(rows)?;
        deeper(|| self.explore_cases(&rows, width))
    }

    fn explore_cases(&mut self, rows: &[Row], width: usize) -> Result<Option<Missing>, OutOfFuel> {
        let Split { by_case, wild } = self.split(rows)?;
        let other_columns = width - 1;
        let mut missing = None;
        for (&case, asking) in &by_case {
            let arity = self.arity(case);
            let mut admitting = [asking, &wild[..]].concat();
            admitting.sort_unstable();
            let specialised = self.specialise(rows, &admitting, arity)?;
            if let Some(mut found) = self.explore(specialised, other_columns + arity)?
                && missing.is_none()
            {
                let parts = Vec::from_iter(found.drain(other_columns..).rev());
                found.push(self.show(case, &parts));
                missing = Some(found);
            }
        }
        if let Some(other) = self.other_case(&by_case) {
            let default = self.specialise(rows, &wild, 0)?;
            if let Some(mut found) = self.explore(default, other_columns)? {
                found.push(other);
                missing = Some(found);
            }
        }
        Ok(missing)
    }

    fn spend(&mut self, cells: usize) -> Result<(), OutOfFuel> {
        self.fuel = self.fuel.checked_sub(cells + 1).ok_or(OutOfFuel)?;
        Ok(())
    }

    fn asks_nothing(&self, row: &Row) -> bool {
        row.cells.iter().flatten().all(|&cell| self.ast.patterns[cell].matches_everything())
    }

    /// A row for each alternative in the first column.
    fn without_alternatives(&mut self, mut pending: Vec<Row>) -> Result<Vec<Row>, OutOfFuel> {
        let mut rows = Vec::with_capacity(pending.len());
        pending.reverse();
        while let Some(row) = pending.pop() {
            let first = row.first_column().map(|id| &self.ast.patterns[id].kind);
            let Some(PatternKind::Or(alternatives)) = first else {
                rows.push(row);
                continue;
            };
            self.spend(alternatives.len() * row.cells.len())?;
            for &alternative in alternatives.iter().rev() {
                let mut chosen = row.clone();
                chosen.cells.pop();
                chosen.cells.push(Some(alternative));
                pending.push(chosen);
            }
        }
        Ok(rows)
    }

    /// What the first column of a row asks, if anything.
    fn case(&self, row: &Row) -> Option<Case<'a>> {
        let id = row.first_column()?;
        if let Meaning::Variant(data, index) = self.names.patterns[id] {
            return Some(Case::Variant(data, index));
        }
        let number = |literal: &Literal| literal.ordinal().map(i128::from);
        Some(match &self.ast.patterns[id].kind {
            PatternKind::Tuple(parts) => Case::Tuple(parts.len()),
            PatternKind::Literal(Literal::Bool(value)) => Case::Bool(*value),
            PatternKind::Literal(Literal::Str(text)) => Case::Text(text),
            PatternKind::Literal(only) => Case::Interval(number(only)?, number(only)?),
            PatternKind::Range(ends) => Case::Interval(number(&ends[0])?, number(&ends[1])?),
            _ => return None,
        })
    }

    /// Intervals are cut at each other's ends, so that the cases do not overlap.
    fn split(&mut self, rows: &[Row]) -> Result<Split<'a>, OutOfFuel> {
        let cases = Vec::from_iter(rows.iter().map(|row| self.case(row)));
        let cuts = cuts(&cases);
        let mut split = Split::default();
        for (row, case) in cases.into_iter().enumerate() {
            match case {
                None => split.wild.push(row),
                Some(Case::Interval(low, high)) => {
                    let first_cut = cuts.partition_point(|&cut| cut < low);
                    for ends in cuts[first_cut..].windows(2).take_while(|ends| ends[0] <= high) {
                        self.spend(1)?;
                        let piece = Case::Interval(ends[0], ends[1] - 1);
                        split.by_case.entry(piece).or_default().push(row);
                    }
                }
                Some(case) => split.by_case.entry(case).or_default().push(row),
            }
        }
        Ok(split)
    }

    /// The chosen rows, with the parts of their first pattern in its place.
    fn specialise(
        &mut self,
        rows: &[Row],
        chosen: &[usize],
        arity: usize,
    ) -> Result<Vec<Row>, OutOfFuel> {
        self.spend(chosen.len() * (rows[0].cells.len() + arity))?;
        let mut specialised = Vec::with_capacity(chosen.len());
        for &index in chosen {
            let mut row = rows[index].clone();
            let parts = row.cells.pop().flatten().map_or(&[][..], |id| self.ast.subpatterns(id));
            for part in (0..arity).rev() {
                row.cells.push(parts.get(part).copied());
            }
            specialised.push(row);
        }
        Ok(specialised)
    }

    fn arity(&self, case: Case) -> usize {
        match case {
            Case::Tuple(length) => length,
            Case::Variant(data, index) => self.ast.variant(data, index).fields.len(),
            _ => 0,
        }
    }

    /// A value of the column's type that is in none of the cases, if there is one. Ints, characters
    /// and strings always count as having one.
    fn other_case(&self, cases: &BTreeMap<Case, Vec<usize>>) -> Option<String> {
        let is_absent = |case: &Case| !cases.contains_key(case);
        let other = match cases.keys().next() {
            Some(Case::Tuple(_)) => return None,
            Some(Case::Bool(_)) => [false, true].map(Case::Bool).into_iter().find(is_absent)?,
            Some(&Case::Variant(data, _)) => {
                let variants = 0..self.ast.data[data].variants.len() as u32;
                variants.map(|index| Case::Variant(data, index)).find(is_absent)?
            }
            _ => return Some("_".into()),
        };
        Some(self.show(other, &vec!["_".into(); self.arity(other)]))
    }

    fn show(&self, case: Case, parts: &[String]) -> String {
        match case {
            Case::Variant(data, index) => {
                let name = self.ast.text(self.ast.variant(data, index).name);
                if parts.is_empty() {
                    name.to_owned()
                } else {
                    format!("{name}({})", parts.join(", "))
                }
            }
            Case::Tuple(_) => format!("({})", parts.join(", ")),
            Case::Bool(value) => value.to_string(),
            // Where a literal's rows leave something out, so do the rows for all other values.
            Case::Interval(..) | Case::Text(_) => "_".into(),
        }
    }
}

/// The numbers at which some interval starts, or has just ended, in order.
fn cuts(cases: &[Option<Case>]) -> Vec<i128> {
    let mut cuts = Vec::new();
    for case in cases {
        if let Some(Case::Interval(low, high)) = *case {
            cuts.push(low);
            cuts.push(high + 1);
        }
    }
    cuts.sort_unstable();
    cuts.dedup();
    cuts
}
