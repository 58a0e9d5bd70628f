//! LLVM's static constructors, which `build/quick_start.rs` has kept from running before `main`.
//!
//! Where it has not, they have run already, and the section here has nothing of theirs.

use std::sync::Once;

type Constructor = extern "C" fn();

extern "C" fn do_nothing() {}

/// With this the section always exists, and so the linker defines its two ends.
#[used]
#[unsafe(link_section = "llvm_constructors")]
static OUR_OWN: Constructor = do_nothing;

unsafe extern "C" {
    static __start_llvm_constructors: [Constructor; 0];
    static __stop_llvm_constructors: [Constructor; 0];
}

/// Must be called before any use of LLVM.
pub fn run() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        std::hint::black_box(&OUR_OWN);
        let start: *const Constructor = (&raw const __start_llvm_constructors).cast();
        let stop: *const Constructor = (&raw const __stop_llvm_constructors).cast();
        // SAFETY: the section is an array of such functions, none of which has run.
        let all = unsafe { std::slice::from_raw_parts(start, stop.offset_from_unsigned(start)) };
        for constructor in all {
            constructor();
        }
    });
}
