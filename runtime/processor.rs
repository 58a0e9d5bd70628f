//! The few things that Rust cannot say, in each processor's assembly language.

pub use this_processor::*;

/// Room for each register that a function must preserve for its caller. An optimiser may keep a pointer in
/// any of them, those for floats and vectors too.
pub type Registers = [usize; 28];

#[cfg(target_arch = "x86_64")]
mod this_processor {
    use core::arch::asm;
    use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};

    use super::Registers;

    #[inline(always)]
    pub fn save_registers(registers: &mut Registers) {
        // SAFETY: the stores are within the array.
        unsafe {
            asm!(
                "mov [rax], rbx",
                "mov [rax + 8], rbp",
                "mov [rax + 16], r12",
                "mov [rax + 24], r13",
                "mov [rax + 32], r14",
                "mov [rax + 40], r15",
                in("rax") registers.as_mut_ptr(),
            );
        }
        // Windows's convention preserves twelve more.
        #[cfg(windows)]
        // SAFETY: the stores are within the array.
        unsafe {
            asm!(
                "mov [rax + 48], rsi",
                "mov [rax + 56], rdi",
                "movups [rax + 64], xmm6",
                "movups [rax + 80], xmm7",
                "movups [rax + 96], xmm8",
                "movups [rax + 112], xmm9",
                "movups [rax + 128], xmm10",
                "movups [rax + 144], xmm11",
                "movups [rax + 160], xmm12",
                "movups [rax + 176], xmm13",
                "movups [rax + 192], xmm14",
                "movups [rax + 208], xmm15",
                in("rax") registers.as_mut_ptr(),
            );
        }
    }

    /// Starts to fetch an address into the cache.
    #[inline(always)]
    pub fn prefetch(address: usize) {
        // SAFETY: a prefetch reads nothing that the program can see, and never faults.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(address as *const i8) };
    }

    /// Moves the stack pointer to `top`, and calls `body`. The `.cfi` lines end a debugger's backtrace here.
    #[cfg(all(unix, standalone_runtime))]
    #[unsafe(naked)]
    pub unsafe extern "C" fn call_on_stack(top: usize, body: extern "C" fn() -> !) -> ! {
        core::arch::naked_asm!(
            ".cfi_startproc",
            ".cfi_undefined rip",
            "mov rsp, rdi",
            "call rsi",
            "ud2",
            ".cfi_endproc",
        )
    }
}

#[cfg(target_arch = "aarch64")]
mod this_processor {
    use core::arch::asm;

    use super::Registers;

    #[inline(always)]
    pub fn save_registers(registers: &mut Registers) {
        // SAFETY: the stores are within the array.
        unsafe {
            asm!(
                "stp x19, x20, [x0]",
                "stp x21, x22, [x0, 16]",
                "stp x23, x24, [x0, 32]",
                "stp x25, x26, [x0, 48]",
                "stp x27, x28, [x0, 64]",
                "str x29, [x0, 80]",
                "stp d8, d9, [x0, 88]",
                "stp d10, d11, [x0, 104]",
                "stp d12, d13, [x0, 120]",
                "stp d14, d15, [x0, 136]",
                in("x0") registers.as_mut_ptr(),
            );
        }
    }

    #[inline(always)]
    pub fn prefetch(address: usize) {
        // SAFETY: a prefetch reads nothing that the program can see, and never faults.
        unsafe {
            asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags))
        };
    }

    #[cfg(all(unix, standalone_runtime))]
    #[unsafe(naked)]
    pub unsafe extern "C" fn call_on_stack(top: usize, body: extern "C" fn() -> !) -> ! {
        core::arch::naked_asm!(
            ".cfi_startproc",
            ".cfi_undefined x30",
            "mov sp, x0",
            "blr x1",
            "brk 1",
            ".cfi_endproc",
        )
    }
}

#[cfg(target_arch = "riscv64")]
mod this_processor {
    use core::arch::asm;

    use super::Registers;

    #[inline(always)]
    pub fn save_registers(registers: &mut Registers) {
        // SAFETY: the stores are within the array.
        unsafe {
            asm!(
                ".irp number, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11",
                r"sd s\number, 8 * \number(a0)",
                r"fsd fs\number, 96 + 8 * \number(a0)",
                ".endr",
                in("a0") registers.as_mut_ptr(),
            );
        }
    }

    /// The base instruction set has none.
    #[inline(always)]
    pub fn prefetch(_: usize) {}

    #[cfg(standalone_runtime)]
    #[unsafe(naked)]
    pub unsafe extern "C" fn call_on_stack(top: usize, body: extern "C" fn() -> !) -> ! {
        core::arch::naked_asm!(
            ".cfi_startproc",
            ".cfi_undefined ra",
            "mv sp, a0",
            "jalr a1",
            "unimp",
            ".cfi_endproc",
        )
    }
}

#[cfg(target_arch = "wasm32")]
mod this_processor {
    use super::Registers;

    /// Its locals are out of reach: see `heap/safepoints.rs`.
    pub fn save_registers(_: &mut Registers) {}

    #[inline(always)]
    pub fn prefetch(_: usize) {}
}

#[cfg(not(any(
    target_arch = "x86_64",
    target_arch = "aarch64",
    target_arch = "riscv64",
    target_arch = "wasm32"
)))]
compile_error!("letc runs on x86-64, AArch64, 64-bit RISC-V and 32-bit WebAssembly");
