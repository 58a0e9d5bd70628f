//! The write barrier and its card table.
//!
//! A minor collection does not trace old objects, so it must be told where one of them may refer to a young
//! object. Memory is divided into *cards*, and whoever stores a reference into an object that already
//! exists marks that word's card as *dirty*. The stores that fill a new record need no barrier, for the
//! record is young itself.
//!
//! The table is indexed by the low bits of an address, so cards that lie far apart share a byte. That can
//! only make the collector look at a card in vain.

use core::ops::Range;

use super::super::Global;

/// A card is `1 << CARD_BITS` bytes.
pub const CARD_BITS: u32 = 9;
pub const CARD_SIZE: usize = 1 << CARD_BITS;
pub const CARD_COUNT: usize = 1 << 21;
pub const DIRTY: u8 = 1;

/// Native code has the barrier inline, and finds the table by this name.
#[unsafe(export_name = "let_cards")]
static CARDS: Global<[u8; CARD_COUNT]> = Global::new([0; CARD_COUNT]);

#[inline(always)]
fn index_of(address: usize) -> usize {
    (address >> CARD_BITS) % CARD_COUNT
}

/// The write barrier: a reference has been stored at this address.
#[inline(always)]
pub fn remember(address: usize) {
    CARDS.get()[index_of(address)] = DIRTY;
}

/// The same for many words.
pub fn remember_all(words: Range<usize>) {
    for card in (words.start / CARD_SIZE * CARD_SIZE..words.end).step_by(CARD_SIZE) {
        remember(card);
    }
}

pub(super) fn is_dirty(address: usize) -> bool {
    CARDS.get()[index_of(address)] == DIRTY
}

pub(super) fn clean(address: usize) {
    CARDS.get()[index_of(address)] = 0;
}

/// Calls `found` with the start of each dirty card in a range of whole pages.
pub(super) fn find_dirty(pages: Range<usize>, mut found: impl FnMut(usize)) {
    const IN_A_PAGE: usize = super::os::PAGE / CARD_SIZE;
    for page in pages.step_by(super::os::PAGE) {
        // Most cards are clean, so those of a page are first tested all at once.
        let cards = &CARDS.get()[index_of(page) / IN_A_PAGE * IN_A_PAGE..][..IN_A_PAGE];
        if cards == [0; IN_A_PAGE] {
            continue;
        }
        for card in (page..page + super::os::PAGE).step_by(CARD_SIZE) {
            if is_dirty(card) {
                found(card);
            }
        }
    }
}
