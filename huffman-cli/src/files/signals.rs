//! A chance to clean up before a signal ends the process.

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ};
use signal_hook::{flag, iterator::Signals, low_level};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::{io, mem, process, ptr, thread};

const FATAL: [i32; 5] = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU];

/// The fatal signal that has arrived, or 0. The handler sets it before the watching thread wakes.
static RECEIVED: OnceLock<Arc<AtomicUsize>> = OnceLock::new();

/// From the first call on, a fatal signal runs `last_act` on a thread of its own.
pub fn watch(last_act: fn(i32) -> !) -> io::Result<()> {
    if RECEIVED.get().is_some() {
        return Ok(());
    }
    let fatal: Vec<_> = FATAL.into_iter().filter(|&signal| !is_ignored(signal)).collect();
    let mut signals = Signals::new(&fatal)?;
    thread::Builder::new().spawn(move || signals.forever().next().map(last_act))?;
    let received = RECEIVED.get_or_init(Arc::default);
    for signal in fatal {
        flag::register_usize(signal, Arc::clone(received), signal as usize)?;
    }
    // Once this is caught, passing the limit on file size is an ordinary failed write.
    flag::register(SIGXFSZ, Arc::default())?;
    Ok(())
}

pub fn received() -> Option<i32> {
    Some(RECEIVED.get()?.load(Ordering::SeqCst) as i32).filter(|&signal| signal != 0)
}

/// Ends the process as `signal` would have, so that a shell stops its loop too.
pub fn die_of(signal: i32) -> ! {
    let _ = low_level::emulate_default_handler(signal);
    process::exit(128 + signal)
}

/// Whether the parent wants the signal ignored, as `nohup` does.
#[allow(unsafe_code)]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and given no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}
