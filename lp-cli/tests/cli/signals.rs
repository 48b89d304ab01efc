//! Signals that arrive while a file is being written.

use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};

use crate::support::{Folder, LPMODEL, packing};

/// Starts `convert` after the shell command `setup`, and returns once its temporary file exists.
fn writing(setup: &str) -> (Folder, Child) {
    let folder = Folder::with(&[("big.mps", &packing(1000, 40_000)), ("out.lp.gz", "old")]);
    let script = format!(r#"{setup}; exec "$0" convert big.mps out.lp.gz"#);
    // `env` undoes what the test itself may have inherited, which a shell cannot.
    let mut command = folder.program("env");
    command.args(["--default-signal", "sh", "-c", &script, LPMODEL]).stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    while folder.names().len() < 3 {
        assert!(child.try_wait().unwrap().is_none(), "it ended before its file was seen");
        std::thread::sleep(Duration::from_millis(1));
    }
    (folder, child)
}

fn send(child: &Child, signal: Signal) {
    kill_process(Pid::from_child(child), signal).unwrap();
}

/// Sends `signals` over and over until the process ends, since two that arrive together are one.
fn send_until_exit(child: &mut Child, signals: &[Signal]) -> Option<i32> {
    loop {
        signals.iter().for_each(|&signal| send(child, signal));
        std::thread::sleep(Duration::from_millis(1));
        if let Some(status) = child.try_wait().unwrap() {
            return status.code();
        }
    }
}

#[track_caller]
fn assert_files(folder: &Folder, replaced: bool) {
    assert_eq!(folder.names(), ["big.mps", "out.lp.gz"]);
    assert_eq!(std::fs::read(folder.path("out.lp.gz")).unwrap() != b"old", replaced);
}

#[test]
fn a_first_ctrl_c_lets_the_file_be_finished() {
    let (folder, mut child) = writing("true");
    send(&child, Signal::INT);
    assert_eq!(child.wait().unwrap().code(), Some(0));
    assert_files(&folder, true);
}

#[test]
fn a_second_ctrl_c_leaves_only_the_old_file() {
    let (folder, mut child) = writing("true");
    assert_eq!(send_until_exit(&mut child, &[Signal::INT]), Some(5));
    assert_files(&folder, false);
}

#[test]
fn termination_leaves_only_the_old_file() {
    for signal in [Signal::TERM, Signal::HUP] {
        let (folder, mut child) = writing("true");
        send(&child, signal);
        assert_eq!(child.wait().unwrap().signal(), Some(signal.as_raw()));
        assert_files(&folder, false);
    }
}

#[test]
fn signals_that_were_ignored_stay_ignored() {
    let (folder, mut child) = writing(r#"trap "" INT HUP"#);
    assert_eq!(send_until_exit(&mut child, &[Signal::INT, Signal::HUP]), Some(0));
    assert_files(&folder, true);
}
