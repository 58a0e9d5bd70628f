//! A machine that runs one entry after another, and keeps its heap and its globals between them.
//!
//! Each entry is compiled as a program of its own, with a fresh copy of each function that it calls.
//! Older code stays loaded, because a closure may still point into it. What the two must agree on is kept
//! here: the word of each global, the machine's tables, and the table of places. They agree on the layout
//! of values because without optimisation that depends only on a value's type.

use rustc_hash::FxHashMap;

use super::bytecode::Bytecode;
use super::compile::{Globals, compile_onto};
use super::dispatch::Dispatch;
use super::running::{Unit, execute};
use crate::ir::Program;
use crate::runtime;
use crate::runtime::heap::{MAX_ELEMENT_WORDS, Pool};
use crate::runtime::host::Host;
use crate::runtime::hosted::{self, Ending, Turn};
use crate::runtime::memory;
use crate::runtime::os::Stack;
use crate::source::Span;

/// The heap points at the pools, so they must not move. There is one for each layout of record.
const MOST_POOLS: usize = 1 << 16;
/// It is reserved before anyone knows how deep the code will recur: 2 KB for each of a million levels.
const STACK_SIZE: usize = 2 << 30;

pub struct Session {
    turn: Turn,
    dispatch: Dispatch,
    units: Vec<Unit>,
    /// The lists, the pools and the sizes of all the units.
    tables: Bytecode,
    pools: Vec<Pool>,
    /// The word of each global. They come after the spare ones.
    words: FxHashMap<(Span, String), u32>,
    places: Vec<u8>,
    /// None before the first run.
    stack: Option<Stack>,
}

impl Session {
    pub fn new(dispatch: Dispatch) -> Session {
        Session {
            turn: Turn::wait(),
            dispatch,
            units: Vec::new(),
            tables: Bytecode::default(),
            pools: Vec::with_capacity(MOST_POOLS),
            words: FxHashMap::default(),
            places: Vec::new(),
            stack: None,
        }
    }

    /// The table that the places of the next entry must go on from.
    pub fn places(&self) -> &[u8] {
        &self.places
    }

    pub fn run(&mut self, program: Program, host: &mut dyn Host) -> Ending {
        self.load(&program);
        self.places = program.places;
        let Session { turn, dispatch, units, tables, pools, places, stack, .. } = self;
        turn.run(host, || {
            if tables.pools.len() > MOST_POOLS {
                runtime::fail::out_of_memory();
            }
            pools.extend(tables.pools[pools.len()..].iter().map(|&layout| Pool::new(layout)));
            let is_first = stack.is_none();
            let stack = stack.get_or_insert_with(|| memory::reserve_stack(STACK_SIZE));
            // SAFETY: the table outlives the run, which is below the frame that says where the stack starts.
            let start = |stack_top| unsafe {
                if is_first {
                    runtime::start(Vec::new(), places.as_ptr(), stack_top);
                } else {
                    hosted::resume(places.as_ptr(), stack_top);
                }
            };
            execute(units, tables, pools, stack, *dispatch, start);
        })
    }

    fn load(&mut self, program: &Program) {
        let mut globals = Globals { words: Default::default(), first_spare: 0 };
        for global in &program.globals {
            let next = (MAX_ELEMENT_WORDS + self.words.len()) as u32;
            globals
                .words
                .push(*self.words.entry((global.declared, global.name.clone())).or_insert(next));
        }
        let Bytecode { lists, pools, largest_frame, .. } = std::mem::take(&mut self.tables);
        let end = MAX_ELEMENT_WORDS + self.words.len();
        let earlier = Bytecode {
            lists,
            pools,
            largest_frame,
            globals: end,
            roots: MAX_ELEMENT_WORDS..end,
            ..Bytecode::default()
        };
        self.tables = compile_onto(earlier, program, &globals);
        self.units.push(Unit::new(program, &mut self.tables, self.dispatch));
    }
}
