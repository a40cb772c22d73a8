//! Sets the CPU's float control register to its defaults for a while.
//!
//! Audio and numeric programs turn on flush-to-zero, another rounding mode or traps, and then call
//! a library. Each of those would change a result, or stop the program at a NaN.

/// Runs `work` rounding to the nearest, with subnormals and without traps.
pub(super) fn with_defaults(work: impl FnOnce()) {
    /// The compiler takes float arithmetic to be free of the register, and would move it. It cannot
    /// move it out of a call that it does not inline.
    #[inline(never)]
    fn apart(work: impl FnOnce()) {
        core::hint::black_box(work)();
    }

    let callers = register::read();
    if callers & !register::FLAGS != register::DEFAULT {
        register::write(register::DEFAULT);
    }
    apart(work);
    // Writing is slow, and reading is not.
    if register::read() != callers {
        register::write(callers);
    }
}

/// MXCSR.
#[cfg(x86_vectors)]
pub(in crate::simd) mod register {
    use core::arch::asm;

    pub const DEFAULT: u32 = 0x1f80;
    /// These bits only record what has happened.
    pub const FLAGS: u32 = 0x3f;

    pub fn read() -> u32 {
        let mut value = 0;
        // SAFETY: the target has SSE2, and this writes only `value`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut value, options(nostack, preserves_flags)) };
        value
    }

    pub fn write(value: u32) {
        // SAFETY: the value is the default, which Rust assumes, or what the caller came with.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const value, options(nostack)) };
    }
}

/// FPCR.
#[cfg(arm_vectors)]
pub(in crate::simd) mod register {
    use core::arch::asm;

    pub const DEFAULT: u64 = 0;
    pub const FLAGS: u64 = 0;

    pub fn read() -> u64 {
        let value;
        // SAFETY: any program may read this register.
        unsafe { asm!("mrs {}, fpcr", out(reg) value, options(nostack, preserves_flags)) };
        value
    }

    pub fn write(value: u64) {
        // SAFETY: the value is the default, which Rust assumes, or what the caller came with.
        unsafe { asm!("msr fpcr, {}", in(reg) value, options(nostack, preserves_flags)) };
    }
}

/// WebAssembly has only the defaults.
#[cfg(wasm_vectors)]
mod register {
    pub const DEFAULT: u32 = 0;
    pub const FLAGS: u32 = 0;

    pub fn read() -> u32 {
        DEFAULT
    }

    pub fn write(_: u32) {}
}
