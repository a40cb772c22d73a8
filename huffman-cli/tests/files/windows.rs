//! What differs on Windows.

use crate::sandbox::{Sandbox, run, text};
use std::env;
use std::fs::{self, File};
use std::os::windows::process::CommandExt;
use windows_sys::Win32::Foundation::STATUS_CONTROL_C_EXIT;
use windows_sys::Win32::System::Console::{
    COORD, CTRL_C_EVENT, GenerateConsoleCtrlEvent, ReadConsoleOutputCharacterW,
    SetConsoleCtrlHandler,
};

#[test]
fn wildcards_are_expanded_and_brackets_are_not() {
    let sandbox = Sandbox::new();
    for name in ["d/1.txt", "d/2.TXT", "d/3.log", "d/[3].log", "d/e/4.txt"] {
        sandbox.write(name, name);
    }
    sandbox.run(r"--rm d\*.txt d/[3].l?g").succeeds();
    let names = ["a", "d/1.txt.huf", "d/2.TXT.huf", "d/3.log", "d/[3].log.huf", "d/e/4.txt"];
    assert_eq!(sandbox.names(), names);
    let absolute = sandbox.path(r"d\?.*.huf");
    assert_eq!(run(sandbox.command("-dc").arg(absolute)).text(), "d/1.txtd/2.TXT");
    sandbox.run(r"-d d\*.huf -o b").says(2, "-o takes one input");
    sandbox.run(r"d\*.none").says(1, r"d\*.none: cannot open");
}

#[test]
fn another_spelling_of_the_input_is_refused() {
    let sandbox = Sandbox::new();
    for name in ["A", "a.", r".\a"] {
        sandbox.run(&format!("-f --rm a -o {name}")).says(1, "same file as the input");
    }
    assert!(sandbox.read("a") == text());
}

#[test]
fn a_device_never_stands_in_for_a_file() {
    let sandbox = Sandbox::new();
    sandbox.run("--rm a -o NUL").says(0, "a: kept");
    sandbox.run("NUL").says(1, "name the output with -o, or use -c");
    assert_eq!(sandbox.names(), ["a"]);
}

#[test]
fn being_read_only_carries_over_and_bars_nothing() {
    let sandbox = Sandbox::new();
    let permissions = |name| fs::metadata(sandbox.path(name)).unwrap().permissions();
    let mut read_only = permissions("a");
    read_only.set_readonly(true);
    fs::set_permissions(sandbox.path("a"), read_only).unwrap();
    sandbox.run("a").succeeds();
    sandbox.run("-f --rm a").succeeds();
    assert_eq!(sandbox.names(), ["a.huf"]);
    assert!(permissions("a.huf").readonly());
}

#[test]
fn unicode_names_and_long_paths_work() {
    let sandbox = Sandbox::new();
    let name = format!(r"{0}\{0}\l'été 東京 🎈", "n".repeat(140));
    sandbox.write(&name, "content");
    run(sandbox.command("-v --rm").arg(&name)).says(0, &format!("{name} -> {name}.huf: "));
    run(sandbox.command("-d").arg(format!("{name}.huf"))).succeeds();
    assert_eq!(sandbox.read(&name), b"content");
}

/// Whether this process has a console to itself. If not, runs the current test in one that has.
fn has_own_console() -> bool {
    const CREATE_NO_WINDOW: u32 = 0x0800_0000;
    const MARK: &str = "HUFFMAN_TEST_HAS_CONSOLE";
    if env::var_os(MARK).is_some() {
        return true;
    }
    let mut again = std::process::Command::new(env::current_exe().unwrap());
    again.args(["--exact", std::thread::current().name().unwrap()]).env(MARK, "1");
    let output = again.creation_flags(CREATE_NO_WINDOW).output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && report.contains("1 passed"), "{report}");
    false
}

#[test]
#[allow(unsafe_code)]
fn ctrl_c_leaves_nothing() {
    extern "system" fn carry_on(_event: u32) -> i32 {
        1
    }
    if !has_own_console() {
        return;
    }
    // SAFETY: the handler is a function. The second call undoes an inherited deafness to Ctrl-C.
    unsafe { [SetConsoleCtrlHandler(Some(carry_on), 1), SetConsoleCtrlHandler(None, 0)] };
    let sandbox = Sandbox::new();
    let mut paused = sandbox.pause(sandbox.command("-o b"));
    assert!(sandbox.path(&paused.temporary).exists());
    // SAFETY: the call takes no pointers. It reaches only the processes of this console.
    assert_ne!(unsafe { GenerateConsoleCtrlEvent(CTRL_C_EVENT, 0) }, 0);
    let status = paused.child.wait().unwrap().code();
    assert_eq!(status, Some(STATUS_CONTROL_C_EXIT));
    assert_eq!(sandbox.names(), ["a"]);
}

#[test]
#[allow(unsafe_code)]
fn the_console_shows_unicode_and_gets_no_compressed_bytes() {
    use std::os::windows::io::AsRawHandle;
    if !has_own_console() {
        return;
    }
    let sandbox = Sandbox::new();
    let screen = || File::options().read(true).write(true).open("CONOUT$").unwrap();
    sandbox.write("жук", ["été Ωμέγα".as_bytes(), b"\xff\n"].concat());
    run(sandbox.command("-c жук").stdout(screen())).says(1, "not written to a terminal");
    run(sandbox.command("-v жук").stderr(screen())).succeeds();
    run(sandbox.command("-dc жук.huf").stdout(screen())).succeeds();

    let (screen, mut cells, mut len) = (screen(), [0; 400], 0);
    // SAFETY: the handle is open, and the buffer has room for as many cells as are asked for.
    unsafe {
        let (handle, corner) = (screen.as_raw_handle(), COORD { X: 0, Y: 0 });
        ReadConsoleOutputCharacterW(handle, cells.as_mut_ptr(), 400, corner, &mut len);
    }
    let shown = String::from_utf16_lossy(&cells[..len as usize]);
    assert!(shown.contains("жук -> жук.huf") && shown.contains("été Ωμέγα\u{fffd}"), "{shown}");
}
