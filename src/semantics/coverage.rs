//! Coverage of patterns, after Maranget's "Warnings for pattern matching".
//!
//! Synthesized: for each `match`, a value that no arm matches, and the arms that no value reaches.
//!
//! The arms are the rows of a matrix, with a column for each part of the value that is still to be
//! looked at. The values are split by the first column's constructor, and each case is explored with
//! the rows that admit it.

use std::collections::BTreeMap;

use super::types::{Type, Typing};
use super::{Meaning, Resolution};
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::ast::{Arm, Ast, DataId, ExprKind, Literal, PatternId, PatternKind};
use crate::syntax::deeper;

/// For each case, the numbers of the rows that ask for it.
type RowsByCase<'a> = BTreeMap<Case<'a>, Vec<usize>>;

/// The problem is NP-hard, so the cells that one `match` may copy are limited.
const FUEL: usize = 20_000_000;

pub fn check(ast: &Ast, names: &Resolution, typing: &Typing, errors: &mut Vec<Diagnostic>) {
    for expr in &ast.exprs {
        let ExprKind::Match { scrutinee, arms } = &expr.kind else { continue };
        if !arms.iter().all(|arm| is_sound(arm.pattern, ast, typing)) {
            continue;
        }
        let header = Span { end: ast.exprs[*scrutinee].span.end, ..expr.span };
        let mut explorer =
            Explorer { ast, names, arms, is_reached: vec![false; arms.len()], fuel: FUEL };
        let rows = arms
            .iter()
            .enumerate()
            .map(|(index, arm)| Row { arm: index, cells: vec![Some(arm.pattern)] });
        match explorer.explore(rows.collect(), 1) {
            Err(OutOfFuel) => {
                let error = Diagnostic::new(
                    Code::MatchTooComplex,
                    header,
                    "this `match` has too many cases to check",
                );
                errors
                    .push(error.help("split it into nested matches, each on a part of the value"));
            }
            Ok(Some(missing)) => {
                let error = Diagnostic::new(
                    Code::NotExhaustive,
                    header,
                    format!("this `match` has no arm for `{}`", missing[0]),
                );
                let guards = if arms.iter().any(|arm| arm.guard.is_some()) {
                    "; an arm with `if` does not count"
                } else {
                    ""
                };
                errors.push(error.help(format!("add `{} => …`{guards}", missing[0])));
            }
            Ok(None) => {
                let unreached =
                    arms.iter().zip(&explorer.is_reached).filter(|&(_, &is_reached)| !is_reached);
                errors.extend(unreached.map(|(arm, _)| unreachable_arm(arm, arms, ast)));
            }
        }
    }
}

fn is_sound(id: PatternId, ast: &Ast, typing: &Typing) -> bool {
    typing.patterns[id] != Type::ERROR
        && ast.subpatterns(id).iter().all(|&part| deeper(|| is_sound(part, ast, typing)))
}

fn unreachable_arm(arm: &Arm, arms: &[Arm], ast: &Ast) -> Diagnostic {
    let span = ast.patterns[arm.pattern].span;
    let warning = Diagnostic::new(Code::UnreachableArm, span, "no value reaches this arm");
    let earlier = arms
        .iter()
        .take(100)
        .filter(|other| other.guard.is_none())
        .map(|other| &ast.patterns[other.pattern]);
    let mut earlier = earlier.take_while(|other| other.span < span);
    match earlier
        .find(|other| matches!(other.kind, PatternKind::Wildcard | PatternKind::Binding(_)))
    {
        Some(catch_all) => warning.related(catch_all.span, "this matches everything"),
        None if matches!(&ast.patterns[arm.pattern].kind, PatternKind::Range(ends) if ends[0].ordinal() > ends[1].ordinal()) => {
            warning.help("this range is empty; the lower end comes first")
        }
        None => warning.help("the arms above it take all that it would match"),
    }
}

#[derive(Clone)]
struct Row {
    arm: usize,
    /// The first column is the last cell. None matches anything.
    cells: Vec<Option<PatternId>>,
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

/// A value that no row matches: a pattern for each column, the first column last.
type Missing = Vec<String>;

struct OutOfFuel;

struct Explorer<'a> {
    ast: &'a Ast,
    names: &'a Resolution,
    arms: &'a [Arm],
    is_reached: Vec<bool>,
    fuel: usize,
}

impl<'a> Explorer<'a> {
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
        let (cases, wild) = self.split(&rows)?;
        let mut missing = None;
        for (&case, members) in &cases {
            let arity = self.arity(case);
            let mut members = [members, &wild[..]].concat();
            members.sort_unstable();
            let narrowed = self.specialise(&rows, &members, arity)?;
            if let Some(mut found) =
                deeper(|| self.explore(narrowed, width - 1 + arity))?.filter(|_| missing.is_none())
            {
                let parts: Vec<String> = found.drain(width - 1..).rev().collect();
                found.push(self.show(case, &parts));
                missing = Some(found);
            }
        }
        if let Some(other) = self.other_case(&cases) {
            let narrowed = self.specialise(&rows, &wild, 0)?;
            if let Some(mut found) = deeper(|| self.explore(narrowed, width - 1))? {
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

    fn is_wild(&self, id: PatternId) -> bool {
        matches!(self.ast.patterns[id].kind, PatternKind::Wildcard | PatternKind::Binding(_))
    }

    fn asks_nothing(&self, row: &Row) -> bool {
        row.cells.iter().flatten().all(|&cell| self.is_wild(cell))
    }

    /// A row for each alternative in the first column.
    fn without_alternatives(&mut self, mut pending: Vec<Row>) -> Result<Vec<Row>, OutOfFuel> {
        let mut rows = Vec::with_capacity(pending.len());
        pending.reverse();
        while let Some(row) = pending.pop() {
            let first = row.cells.len() - 1;
            let Some(PatternKind::Or(alternatives)) =
                row.cells[first].map(|id| &self.ast.patterns[id].kind)
            else {
                rows.push(row);
                continue;
            };
            self.spend(alternatives.len() * row.cells.len())?;
            for &alternative in alternatives.iter().rev() {
                pending.push(Row {
                    arm: row.arm,
                    cells: [&row.cells[..first], &[Some(alternative)]].concat(),
                });
            }
        }
        Ok(rows)
    }

    fn case(&self, id: PatternId) -> Option<Case<'a>> {
        let number = |literal: &Literal| literal.ordinal().map(i128::from);
        Some(match (&self.ast.patterns[id].kind, self.names.patterns[id]) {
            (_, Meaning::Variant(data, index)) => Case::Variant(data, index),
            (PatternKind::Tuple(parts), _) => Case::Tuple(parts.len()),
            (PatternKind::Literal(Literal::Bool(value)), _) => Case::Bool(*value),
            (PatternKind::Literal(Literal::Str(text)), _) => Case::Text(text),
            (PatternKind::Literal(only), _) => Case::Interval(number(only)?, number(only)?),
            (PatternKind::Range(ends), _) => Case::Interval(number(&ends[0])?, number(&ends[1])?),
            _ => return None,
        })
    }

    /// The cases of the first column with the rows that ask for each, and the rows that ask for
    /// none. Intervals are cut at each other's ends, so that the cases do not overlap.
    fn split(&mut self, rows: &[Row]) -> Result<(RowsByCase<'a>, Vec<usize>), OutOfFuel> {
        let heads: Vec<_> = rows
            .iter()
            .map(|row| row.cells[row.cells.len() - 1].and_then(|id| self.case(id)))
            .collect();
        let ends = |head: &Option<Case>| match *head {
            Some(Case::Interval(low, high)) => vec![low, high + 1],
            _ => Vec::new(),
        };
        let mut cuts: Vec<i128> = heads.iter().flat_map(ends).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let (mut cases, mut wild) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for (index, head) in heads.into_iter().enumerate() {
            match head {
                None => wild.push(index),
                Some(Case::Interval(low, high)) => {
                    for piece in cuts[cuts.partition_point(|&cut| cut < low)..]
                        .windows(2)
                        .take_while(|piece| piece[0] <= high)
                    {
                        self.spend(1)?;
                        cases
                            .entry(Case::Interval(piece[0], piece[1] - 1))
                            .or_default()
                            .push(index);
                    }
                }
                Some(case) => cases.entry(case).or_default().push(index),
            }
        }
        Ok((cases, wild))
    }

    /// The chosen rows, with the parts of their first pattern in its place.
    fn specialise(
        &mut self,
        rows: &[Row],
        chosen: &[usize],
        arity: usize,
    ) -> Result<Vec<Row>, OutOfFuel> {
        self.spend(chosen.len() * (rows[0].cells.len() + arity))?;
        let narrow = |&index: &usize| {
            let mut row = rows[index].clone();
            let parts = row.cells.pop().flatten().map_or(&[][..], |id| self.ast.subpatterns(id));
            row.cells.extend((0..arity).rev().map(|part| parts.get(part).copied()));
            row
        };
        Ok(chosen.iter().map(narrow).collect())
    }

    fn arity(&self, case: Case) -> usize {
        match case {
            Case::Tuple(length) => length,
            Case::Variant(data, index) => self.ast.data[data].variants[index as usize].fields.len(),
            _ => 0,
        }
    }

    /// A value of the column's type that is in none of the cases, if there is one. Ints, characters
    /// and strings always count as having one.
    fn other_case(&self, cases: &BTreeMap<Case, Vec<usize>>) -> Option<String> {
        let is_absent = |case: &Case| !cases.contains_key(case);
        let other = match cases.keys().next() {
            Some(Case::Tuple(_)) => None,
            Some(Case::Bool(_)) => {
                [Case::Bool(false), Case::Bool(true)].into_iter().find(is_absent)
            }
            Some(&Case::Variant(data, _)) => (0..self.ast.data[data].variants.len() as u32)
                .map(|index| Case::Variant(data, index))
                .find(is_absent),
            _ => return Some("_".into()),
        };
        other.map(|case| self.show(case, &vec!["_".into(); self.arity(case)]))
    }

    fn show(&self, case: Case, parts: &[String]) -> String {
        match case {
            Case::Variant(data, index) => {
                let name = &self.ast.names[self.ast.data[data].variants[index as usize].name.name];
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
