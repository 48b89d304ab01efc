use std::fmt::Write;
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

pub const LPMODEL: &str = env!("CARGO_BIN_EXE_lpmodel");

/// The optimum is 220, with 20 tables and 20 chairs; wood is worth 1 and labour 3.
pub const SHOP: &str = "\
Maximize
 profit: 7 tables + 4 chairs + stools
Subject To
 wood: 4 tables + chairs + 2 stools <= 100
 labour: tables + chairs + stools <= 40
 order: chairs >= 5
End
";
pub const INFEASIBLE: &str = "min\n x\nst\n floor: x + y >= 4\n roof: x + y <= 3\nend";
pub const UNBOUNDED: &str = "max\n x\nst\n follow: x - 2 y = 0\nend";

/// Plants that share steel, with their rows interleaved so that the order hides the blocks.
pub fn plants(count: usize) -> String {
    let each = |term: &dyn Fn(usize) -> String| (0..count).map(term).collect::<String>();
    format!(
        "max\n{}\nst\n{} steel: {} <= {}\n{}end",
        each(&|p| format!(" + {} a{p} + {} b{p}", 3 + p % 7, 2 + p % 5)),
        each(&|p| format!(" oven{p}: 2 a{p} + b{p} <= {}\n", 10 + p % 3)),
        each(&|p| format!(" + {} a{p} + b{p}", 1 + p % 4)),
        5 * count,
        each(&|p| format!(" staff{p}: a{p} + 3 b{p} <= {}\n", 12 + p % 4)),
    )
}

/// A packing problem with no structure, whose origin is feasible.
pub fn packing(rows: u64, columns: u64) -> String {
    let mut state = 1u64;
    let mut below = |limit: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) % limit
    };
    let mut text = String::from("OBJSENSE MAX\nROWS\n N gain\n");
    (0..rows).for_each(|row| writeln!(text, " L r{row}").unwrap());
    text += "COLUMNS\n";
    for column in 0..columns {
        writeln!(text, " x{column} gain {}", 1 + below(1000)).unwrap();
        for band in 0..10 {
            let row = band * (rows / 10) + below(rows / 10);
            writeln!(text, " x{column} r{row} {}", 1 + below(1000)).unwrap();
        }
    }
    text += "RHS\n";
    (0..rows).for_each(|row| writeln!(text, " r{row} {}", 1000 + below(1000)).unwrap());
    text + "ENDATA\n"
}

/// A folder in which to run the command.
pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| fs::write(folder.path(name), text).unwrap());
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let name = |entry: fs::DirEntry| entry.file_name().into_string().unwrap();
        let mut names: Vec<_> = fs::read_dir(&self.0).unwrap().flatten().map(name).collect();
        names.sort();
        names
    }

    /// `program` in this folder, free of the settings for colour of whoever runs the tests.
    pub fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.0).env("TERM", "xterm");
        command.env_remove("NO_COLOR").env_remove("CLICOLOR").env_remove("CLICOLOR_FORCE");
        command
    }

    /// `lpmodel` with `arguments`, which are split at blanks.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(LPMODEL);
        command.args(arguments.split_whitespace());
        command
    }

    /// Like `command`, and Ctrl-C reaches it even if the tests were started with that ignored.
    #[cfg(target_os = "linux")]
    pub fn interruptible(&self, arguments: &str) -> Command {
        let mut command = self.program("env");
        command.args(["--default-signal", LPMODEL]).args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    pub fn run_on(&self, arguments: &str, input: &str) -> Run {
        Run::of(self.command(arguments).stdin(File::open(self.path(input)).unwrap()))
    }
}

#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        command.output().unwrap().into()
    }

    /// The output of a run that must end with `code`, and nothing on standard error.
    #[track_caller]
    pub fn text(self, code: i32) -> String {
        assert_eq!((self.code, self.err.as_str()), (Some(code), ""), "{}", self.out);
        self.out
    }

    #[track_caller]
    pub fn json(self, code: i32) -> Value {
        serde_json::from_str(&self.text(code)).unwrap()
    }

    /// The run must end with `code`, print no result, and name `cause` on standard error.
    #[track_caller]
    pub fn fails(self, code: i32, cause: &str) {
        assert_eq!((self.code, self.out.as_str()), (Some(code), ""), "{}", self.err);
        assert!(self.err.contains(cause), "expected `{cause}` in: {}", self.err);
    }
}

/// Equal, but for rounding noise in numbers.
#[track_caller]
pub fn assert_close(found: &Value, expected: &Value) {
    fn close(found: &Value, expected: &Value) -> bool {
        match (found, expected) {
            (Value::Number(a), Value::Number(b)) => {
                let (a, b) = (a.as_f64().unwrap(), b.as_f64().unwrap());
                (a - b).abs() <= 1e-9 * (1.0 + b.abs())
            }
            (Value::Array(a), Value::Array(b)) => {
                a.len() == b.len() && a.iter().zip(b).all(|(a, b)| close(a, b))
            }
            (Value::Object(a), Value::Object(b)) => {
                a.keys().eq(b.keys()) && a.iter().all(|(key, a)| close(a, &b[key]))
            }
            _ => found == expected,
        }
    }
    assert!(close(found, expected), "found {found}, expected {expected}");
}
