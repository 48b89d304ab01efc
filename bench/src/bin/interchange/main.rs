//! Checks that what we write reads back unchanged, and that HiGHS finds the known answer in it.
//!
//! Needs Python with `highspy`.

use std::path::PathBuf;
use std::process::{Command, ExitCode, Stdio};

use clap::Parser;
use lp_bench::instances::{self, Verdict};
use lp_model::Model;
use lp_model::format::{FileErrorKind, Format};

const FORMATS: [(Format, &str); 3] =
    [(Format::Mps, "free.mps"), (Format::FixedMps, "fixed.mps"), (Format::Lp, "model.lp")];

/// Writes models in every format, and has HiGHS solve them.
#[derive(Parser)]
struct Arguments {
    /// Files, or folders of them, with the answers in an expected.tsv beside them
    #[arg(required = true)]
    paths: Vec<PathBuf>,
}

/// A file that we wrote.
struct Case {
    name: String,
    format: Format,
    path: PathBuf,
    expected: Verdict,
    unchanged: bool,
}

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    let (mut cases, mut models) = (Vec::new(), 0);
    for path in Arguments::parse().paths {
        for instance in instances::find(&path)? {
            let expected = instance.expected.ok_or(format!("{}: no answer", instance.name))?;
            let model = Model::read(&instance.path)?;
            models += 1;
            for (format, ending) in FORMATS {
                let path = folder.path().join(format!("{models}-{ending}"));
                match model.write_as(&path, format) {
                    Err(error) if error.kind() == FileErrorKind::Unsupported => continue,
                    written => written?,
                }
                let mut again = Model::read(&path)?;
                again.set_objective_name(model.objective_name());
                let unchanged = again.to_string() == model.to_string();
                cases.push(Case { name: instance.name.clone(), format, path, expected, unchanged });
            }
        }
    }
    let mut highs = Command::new("python3");
    highs.args(["-c", include_str!("highs.py")]).args(cases.iter().map(|case| &case.path));
    let answers = String::from_utf8(highs.stderr(Stdio::inherit()).output()?.stdout)?;
    if answers.lines().count() != cases.len() {
        return Err("HiGHS did not answer for every file".into());
    }
    let judged: Vec<_> = cases.iter().zip(answers.lines()).map(judge).collect();
    println!("| format | models | that it can hold | read back unchanged | right in HiGHS |");
    println!("| --- | ---: | ---: | ---: | ---: |");
    for (format, _) in FORMATS {
        let held = judged.iter().filter(|(case, _)| case.format == format);
        let unchanged = held.clone().filter(|(case, _)| case.unchanged).count();
        let right = held.clone().filter(|(_, right)| *right).count();
        println!("| {format:?} | {models} | {} | {unchanged} | {right} |", held.count());
    }
    let passed = judged.iter().all(|(case, right)| case.unchanged && *right);
    Ok(if passed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Whether HiGHS's `answer` is right. Faults go to standard error.
fn judge<'a>((case, answer): (&'a Case, &str)) -> (&'a Case, bool) {
    let Case { name, format, expected, .. } = case;
    let verdict = answer.split_once(' ').and_then(|(status, value)| Verdict::parse(status, value));
    let right = verdict.is_some_and(|verdict| verdict.agrees_with(*expected));
    if !right {
        eprintln!("{name} as {format:?}: HiGHS says {answer}, not {expected}");
    }
    if !case.unchanged {
        eprintln!("{name} as {format:?}: it reads back as another model");
    }
    (case, right)
}
