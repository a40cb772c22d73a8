//! Removes the temporary file when a signal ends the process.
//!
//! The handler does the work itself. That needs no thread, which the system may refuse, and it
//! comes before the end of input that Ctrl-C causes by stopping the program that feeds us.

#![allow(unsafe_code)]

use std::ffi::{CString, c_int};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd};
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::SeqCst};
use std::sync::{Arc, Once};
use std::{mem, ptr};

/// A path as the `*at` calls take it.
pub struct Address {
    /// What the path is relative to, if not the current folder.
    pub folder: Option<Arc<OwnedFd>>,
    pub path: CString,
}

impl Address {
    pub fn folder(&self) -> BorrowedFd<'_> {
        self.folder.as_ref().map_or(rustix::fs::CWD, |folder| folder.as_fd())
    }
}

/// Null, or from `Arc::into_raw`. Whoever swaps it out owns that reference.
static DOOMED: AtomicPtr<Address> = AtomicPtr::new(ptr::null_mut());
static DYING: AtomicBool = AtomicBool::new(false);

/// Sets the one file that a fatal signal removes.
pub fn remove_on_death(file: Option<Arc<Address>>) {
    static INSTALL: Once = Once::new();
    INSTALL.call_once(install);
    let former = DOOMED.swap(file.map_or(ptr::null(), Arc::into_raw).cast_mut(), SeqCst);
    if !former.is_null() {
        // SAFETY: see `DOOMED`.
        drop(unsafe { Arc::from_raw(former) });
    }
}

/// The signals that end a process unless it catches them.
fn fatal_signals() -> impl Iterator<Item = c_int> {
    use libc::*;
    let everywhere = [
        SIGABRT, SIGALRM, SIGBUS, SIGFPE, SIGHUP, SIGILL, SIGINT, SIGPROF, SIGQUIT, SIGSEGV,
        SIGSYS, SIGTERM, SIGTRAP, SIGUSR1, SIGUSR2, SIGVTALRM, SIGXCPU,
    ];
    #[cfg(any(target_os = "linux", target_os = "android"))]
    let here = [SIGIO, SIGPWR, SIGSTKFLT].into_iter().chain(SIGRTMIN()..=SIGRTMAX());
    #[cfg(not(any(target_os = "linux", target_os = "android")))]
    let here = [SIGEMT];
    everywhere.into_iter().chain(here)
}

fn install() {
    // SAFETY: all zeros is a valid `sigaction`, and the handler makes only calls that a handler
    // may.
    unsafe {
        let [mut action, mut former]: [libc::sigaction; 2] = mem::zeroed();
        action.sa_sigaction = clean_up_and_die as extern "C" fn(c_int) as libc::sighandler_t;
        action.sa_flags = libc::SA_ONSTACK | libc::SA_RESTART;
        for signal in fatal_signals() {
            // The parent may want a signal ignored, as `nohup` does.
            if libc::sigaction(signal, ptr::null(), &mut former) == 0
                && former.sa_sigaction != libc::SIG_IGN
            {
                libc::sigaction(signal, &action, ptr::null_mut());
            }
        }
        // Passing the limit on file size is then an ordinary failed write.
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}

/// Ends the process as `signal` would have, so that a shell stops its loop too.
extern "C" fn clean_up_and_die(signal: c_int) {
    if DYING.swap(true, SeqCst) {
        return;
    }
    // SAFETY: see `DOOMED`. POSIX allows each of these calls in a handler, and nothing is freed.
    unsafe {
        if let Some(file) = DOOMED.swap(ptr::null_mut(), SeqCst).as_ref() {
            libc::unlinkat(file.folder().as_raw_fd(), file.path.as_ptr(), 0);
        }
        let mut blocked = mem::zeroed();
        libc::sigemptyset(&mut blocked);
        libc::sigaddset(&mut blocked, signal);
        libc::signal(signal, libc::SIG_DFL);
        libc::pthread_sigmask(libc::SIG_UNBLOCK, &blocked, ptr::null_mut());
        libc::raise(signal);
        // The first process of a container survives that.
        libc::_exit(128 + signal);
    }
}
