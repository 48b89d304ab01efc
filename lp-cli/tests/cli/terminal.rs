//! Colour, live progress and Ctrl-C, on a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};

use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{OpenptFlags, ioctl_tiocgptpeer, openpt, unlockpt};

use crate::support::{Folder, Run, SHOP, packing};

/// Bland's rule takes minutes on the model below. The limit ends a run whose test has failed.
const SLOW_SOLVE: &str = "solve slow.mps --json --method primal --pricing bland --time-limit 60";

fn slow_model() -> Folder {
    Folder::with(&[("slow.mps", &packing(2000, 6000))])
}

/// The screen, and the end of it that a program writes to.
fn terminal() -> (File, File) {
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let screen = openpt(flags).unwrap();
    unlockpt(&screen).unwrap();
    let device = ioctl_tiocgptpeer(&screen, flags).unwrap();
    (screen.into(), device.into())
}

/// Reads until `wanted` has shown, or else until the program has ended.
fn watch(screen: &mut File, wanted: Option<&str>) -> String {
    let (mut shown, mut buffer) = (String::new(), [0; 4096]);
    while let Ok(count @ 1..) = screen.read(&mut buffer) {
        shown += &String::from_utf8_lossy(&buffer[..count]);
        if wanted.is_some_and(|wanted| shown.contains(wanted)) {
            break;
        }
    }
    shown
}

/// Takes the command, so that our copy of the terminal's device is closed with it.
fn start(mut command: Command) -> Child {
    command.spawn().unwrap()
}

fn press_ctrl_c(child: &Child) {
    kill_process(Pid::from_child(child), Signal::INT).unwrap();
}

#[test]
fn a_terminal_gets_colour_unless_no_color_is_set() {
    let folder = Folder::with(&[("shop.lp", SHOP)]);
    for arguments in ["solve shop.lp --no-progress", "solve missing.lp", "--help"] {
        for no_color in [None, Some(("NO_COLOR", "1"))] {
            let (mut screen, device) = terminal();
            let mut command = folder.command(arguments);
            command.envs(no_color).stdout(device.try_clone().unwrap()).stderr(device);
            let mut child = start(command);
            let shown = watch(&mut screen, None);
            child.wait().unwrap();
            assert_eq!(shown.contains('\x1b'), no_color.is_none(), "{shown}");
        }
    }
}

#[test]
fn a_long_solve_shows_progress_and_ctrl_c_keeps_the_best_point() {
    let (folder, (mut screen, device)) = (slow_model(), terminal());
    let mut command = folder.interruptible(SLOW_SOLVE);
    command.stdout(Stdio::piped()).stderr(device);
    let child = start(command);
    let shown = watch(&mut screen, Some("  iteration "));
    press_ctrl_c(&child);
    let answer = Run::from(child.wait_with_output().unwrap()).json(5);
    assert!(
        [" s  objective ", "  bound ", "  gap "].iter().all(|it| shown.contains(it)),
        "{shown}"
    );
    assert_eq!(answer["status"], "stopped");
    assert!(answer["solve_seconds"].as_f64().unwrap() < 60.0, "the limit stopped it");
    assert!(answer["objective"].is_f64());
    assert_eq!(answer["variables"].as_array().unwrap().len(), 6000);
}

#[test]
fn a_pipe_gets_no_progress() {
    slow_model().run(&format!("{SLOW_SOLVE} --time-limit 1")).json(5);
}

#[test]
fn ctrl_c_while_reading_ends_the_run() {
    let folder = Folder::with(&[]);
    let mut command = folder.interruptible("solve -");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = start(command);
    // More than a pipe holds, so the command is reading by the time that this is written.
    let mut input = child.stdin.take().unwrap();
    input.write_all(&[b'\n'; 2 << 20]).unwrap();
    press_ctrl_c(&child);
    Run::from(child.wait_with_output().unwrap()).fails(5, "interrupted");
}
