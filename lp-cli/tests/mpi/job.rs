//! Starting jobs.

use std::process::{Command, Output, Stdio};

use lp_model::mpi::Cluster;

pub const SIZES: [usize; 3] = [1, 2, 4];

/// The exit code of a job that `mpirun` had to end: a hang.
const TIMED_OUT: i32 = 110;

const PASSED: &str = "[this rank passed]";

/// `mpirun`, still without its program.
pub fn mpirun(ranks: usize) -> Command {
    let mut command = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../.ci/mpirun"));
    command.args(["--timeout", "180", "-n", &ranks.to_string()]);
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// How a job ended.
#[derive(Debug)]
pub struct Ended {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl From<Output> for Ended {
    fn from(output: Output) -> Self {
        let [out, err] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        let ended = Self { code: output.status.code().unwrap(), out, err };
        assert_ne!(ended.code, TIMED_OUT, "the job hung: {}", ended.err);
        ended
    }
}

/// Whether this process is a rank, and not the test run that starts them.
pub fn is_rank() -> bool {
    std::env::var_os("OMPI_COMM_WORLD_RANK").is_some()
}

/// The command that runs the current test again, on each rank of a job.
pub fn this_test(ranks: usize) -> Command {
    let (mut command, thread) = (mpirun(ranks), std::thread::current());
    command.arg(std::env::current_exe().unwrap());
    command.args(["--exact", thread.name().unwrap(), "--nocapture"]);
    command
}

/// Runs `body` on every rank of a job of each size.
pub fn as_ranks(sizes: &[usize], body: impl FnOnce()) {
    if is_rank() {
        body();
        return println!("{PASSED}");
    }
    for &ranks in sizes {
        let Ended { code, out, err } = this_test(ranks).output().unwrap().into();
        assert_eq!((code, out.matches(PASSED).count()), (0, ranks), "{ranks} ranks:\n{err}");
    }
}

/// Likewise, once the rank has joined.
pub fn on_ranks(sizes: &[usize], body: impl FnOnce(Cluster)) {
    as_ranks(sizes, || body(Cluster::join().unwrap()));
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64) {
    let close = (found - expected).abs() <= 1e-6 * (1.0 + expected.abs());
    assert!(close, "{found} is not {expected}");
}
