//! Lists in brackets: parameters, arguments, elements, fields, variants and the arms of a `match`.
//!
//! A list stands on one line, or else has an item on each line and a comma after the last.

use super::comments::Blank;
use super::document::{Hug, Piece, When};
use super::writer::Writer;
use crate::syntax::Child;
use crate::syntax::TokenKind::{
    self, Colon, Comma, FatArrow, For, If, OpenBrace, OpenBracket, OpenParen, Semicolon,
};
use crate::syntax::table::Rule;

struct Item<'a> {
    children: &'a [Child],
    comma: Option<Child>,
}

impl<'a> Writer<'a> {
    /// The list, with its brackets, that some children of a node start with. Brackets in a type or a pattern,
    /// around an index or around one expression hold no list: a line never ends at them.
    pub fn list_at(&self, rule: Rule, children: &'a [Child]) -> Option<&'a [Child]> {
        let opener = self.kind(children[0])?;
        let closer = opener.closer()?;
        let length = children.iter().position(|&child| self.kind(child) == Some(closer))? + 1;
        let is_list = match (rule, opener) {
            (Rule::Struct | Rule::Enum | Rule::Match, OpenBrace) => true,
            (Rule::Function | Rule::Postfix, OpenParen) => true,
            (Rule::Primary, OpenParen) => self.split(rule, &children[1..length - 1]).len() > 1,
            (Rule::Primary, OpenBracket) => !self.is_plain_in_brackets(&children[1..length - 1]),
            _ => false,
        };
        is_list.then_some(&children[..length])
    }

    /// `[:]` and `[e; n]`
    fn is_plain_in_brackets(&self, inside: &[Child]) -> bool {
        let kind_at = |index: usize| inside.get(index).and_then(|&child| self.kind(child));
        kind_at(0) == Some(Colon) || kind_at(1) == Some(Semicolon)
    }

    pub fn list(&mut self, rule: Rule, children: &'a [Child]) {
        let opener = self.kind(children[0]);
        let padding = if opener == Some(OpenBrace) { Piece::Break } else { Piece::TightBreak };
        let items = self.split(rule, &children[1..children.len() - 1]);
        let is_begun_below = !items.is_empty() && self.has_line_between(children[0], children[1]);
        let is_filled = opener == Some(OpenBracket) && self.is_filled(&items);
        let closer = self.start(children[children.len() - 1]);
        self.gap_inside(self.start(children[0]));
        self.out.begin();
        if is_begun_below && opener != Some(OpenParen) {
            self.out.force_break();
        }
        self.bracketed(children, padding, |this, _| {
            for (index, item) in items.iter().enumerate() {
                let start = this.start(item.children[0]);
                if index == 0 {
                    this.gap(start, Some(padding), Blank::NotFirst);
                } else if is_filled && !this.file.text_of(this.written.until(start)).contains('\n')
                {
                    this.in_group(|this| this.filled_item(item));
                    this.after_item(rule, &items, index);
                    continue;
                } else {
                    this.gap(start, Some(Piece::Break), Blank::Kept);
                }
                let may_hug =
                    index + 1 == items.len() && rule == Rule::Postfix && this.out.may_be_flat();
                let hug = this.hug(item, items.len()).filter(|_| may_hug);
                this.sequence(Rule::Simple, item.children);
                let has_comment = this.has_comment_before(closer);
                this.out.set_hug(hug.filter(|_| !has_comment));
                this.after_item(rule, &items, index);
            }
        });
        self.out.end();
    }

    /// A break of its own, and the item. So the line ends before it only if it does not fit.
    fn filled_item(&mut self, item: &Item<'a>) {
        self.gap(self.start(item.children[0]), Some(Piece::Break), Blank::Dropped);
        self.sequence(Rule::Simple, item.children);
    }

    fn after_item(&mut self, rule: Rule, items: &[Item], index: usize) {
        let item = &items[index];
        if index + 1 < items.len() {
            if let Some(comma) = item.comma {
                self.child(comma);
            }
            return;
        }
        let is_clause = matches!(self.kind(item.children[0]), Some(For | If));
        let is_block_arm = rule == Rule::Match
            && self.rule(item.children[item.children.len() - 1]) == Some(Rule::Block);
        if !is_clause && !is_block_arm {
            self.out.push(Piece::TrailingComma);
        }
    }

    /// The items of a list. An arm with a block needs no comma, and a comprehension has its clauses.
    fn split(&self, rule: Rule, inside: &'a [Child]) -> Vec<Item<'a>> {
        let kind_at = |index: usize| inside.get(index).and_then(|&child| self.kind(child));
        let mut items = Vec::new();
        let mut start = 0;
        let mut depth = 0;
        for end in 1..=inside.len() {
            depth += usize::from(kind_at(end - 1) == Some(OpenParen));
            depth -= usize::from(kind_at(end - 1) == Some(TokenKind::CloseParen));
            let has_comma = depth == 0 && kind_at(end) == Some(Comma);
            let ends_arm = end >= 2 && kind_at(end - 2) == Some(FatArrow);
            let is_before_clause = rule == Rule::Primary && matches!(kind_at(end), Some(For | If));
            if end > start && (has_comma || ends_arm || is_before_clause || end == inside.len()) {
                items.push(Item {
                    children: &inside[start..end],
                    comma: has_comma.then(|| inside[end]),
                });
                start = end + usize::from(has_comma);
            }
        }
        items
    }

    /// Whether an array or a map is of small constants, which fill its lines as words fill a paragraph. The
    /// author's line ends among them stay, because they may be the rows of a table.
    fn is_filled(&self, items: &[Item]) -> bool {
        items.iter().all(|item| item.children.iter().all(|&child| self.is_small(child, 2)))
    }

    fn is_small(&self, child: Child, depth: usize) -> bool {
        const MOST_CHILDREN: usize = 9;
        let children = self.children(child);
        match self.rule(child) {
            None => self.kind(child) != Some(For),
            Some(Rule::String) => true,
            Some(Rule::Primary | Rule::Unary) => {
                let is_array = self.kind(children[0]) == Some(OpenBracket);
                depth > 0
                    && !is_array
                    && children.len() <= MOST_CHILDREN
                    && children.iter().all(|&part| self.is_small(part, depth - 1))
            }
            Some(_) => false,
        }
    }

    /// Whether a call's parentheses may hug its last argument, which is about to be written.
    fn hug(&self, last: &Item, count: usize) -> Option<Hug> {
        let when = self.when_hugged(last.children[last.children.len() - 1], count == 1)?;
        Some(Hug { start: self.out.pieces.len(), when })
    }

    pub fn when_hugged(&self, argument: Child, is_alone: bool) -> Option<When> {
        let children = self.children(argument);
        let first = self.kind(*children.first()?);
        match self.rule(argument)? {
            Rule::Block | Rule::Match => Some(When::Gladly),
            Rule::Lambda => {
                let body = self.rule(children[children.len() - 1]);
                matches!(body, Some(Rule::Block | Rule::Match)).then_some(When::Gladly)
            }
            _ if !is_alone => None,
            Rule::String => Some(When::IfHopeless),
            Rule::Primary if first == Some(OpenBracket) => Some(When::Gladly),
            Rule::Primary if first == Some(OpenParen) => Some(When::IfLong),
            Rule::Postfix if self.method_calls(children).len() < 2 => Some(When::IfLong),
            _ => None,
        }
    }
}
