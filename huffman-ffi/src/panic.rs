//! What becomes of a panic, which only a bug in this library can cause.

/// Runs `body`, and gives `None` if it panics.
#[cfg(not(target_os = "none"))]
pub(crate) fn contain<T>(body: impl FnOnce() -> T) -> Option<T> {
    // An object that a panic interrupts stays memory-safe, and the caller is told to free it.
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(body)).ok()
}

/// Unwinds to [`contain`] without a word.
///
/// In its archive, the Makefile puts this in the place of Rust's own handlers. Those can print a
/// backtrace, and the code to read debugging data for that would double the size of a program.
///
/// cbindgen:ignore
#[cfg(all(feature = "unstable-quiet-panics", not(target_os = "none")))]
#[unsafe(no_mangle)]
fn libhuffman_unwind() -> ! {
    std::panic::resume_unwind(Box::new(()))
}

/// Without an operating system, nothing unwinds.
#[cfg(target_os = "none")]
pub(crate) fn contain<T>(body: impl FnOnce() -> T) -> Option<T> {
    Some(body())
}

/// Raises a fault, which the firmware handles as it does any other. Elsewhere than on ARM and
/// RISC-V it stops the program where it is.
#[cfg(target_os = "none")]
#[panic_handler]
fn trap(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        // SAFETY: an undefined instruction touches no memory.
        #[cfg(any(target_arch = "arm", target_arch = "aarch64"))]
        unsafe {
            core::arch::asm!("udf #0");
        }
        // SAFETY: as above.
        #[cfg(any(target_arch = "riscv32", target_arch = "riscv64"))]
        unsafe {
            core::arch::asm!("unimp");
        }
        core::hint::spin_loop();
    }
}
