//! The time and memory of reading a model, beside HiGHS, at its own size and at ten times that.
//!
//! Each reading has a process of its own. Needs Linux, and Python with `highspy`.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use clap::Parser;
use lp_model::Model;
use lp_model::format::Format;

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// Times the reading of a model, beside HiGHS.
#[derive(Parser)]
struct Arguments {
    /// An MPS file
    file: PathBuf,
    /// The size of the large model, in copies of the file's
    #[arg(long, default_value_t = 10)]
    copies: usize,
    /// Take the best of this many readings, of all but the large model
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    repeats: u32,
    #[arg(long, hide = true)]
    worker: bool,
}

fn main() -> Fallible<()> {
    let Arguments { file, copies, repeats, worker } = Arguments::parse();
    if worker {
        return read(&file);
    }
    let folder = tempfile::tempdir()?;
    let [lp, one, many] = ["a.lp", "one.mps", "many.mps"].map(|name| folder.path().join(name));
    let model = Model::read(&file)?;
    model.write(&lp)?;
    write_copies(&model, 1, &one)?;
    write_copies(&model, copies, &many)?;
    drop(model);
    println!("| file | MB | ours s | HiGHS s | HiGHS / ours | ours MB | HiGHS MB |");
    println!("| --- | ---: | ---: | ---: | ---: | ---: | ---: |");
    row(&file.file_name().unwrap_or_default().to_string_lossy(), &file, repeats)?;
    row("the same, as LP", &lp, repeats)?;
    let small = row("1 copy, as MPS", &one, repeats)?;
    let large = row(&format!("{copies} copies, as MPS"), &many, 1)?;
    println!(
        "\nSeconds are processor time. {copies} copies take {:.1} times the time and {:.1} times \
         the memory of one.",
        large.seconds / small.seconds,
        large.megabytes / small.megabytes,
    );
    Ok(())
}

struct Cost {
    seconds: f64,
    megabytes: f64,
}

fn row(label: &str, file: &Path, repeats: u32) -> Fallible<Cost> {
    let ours = best(Command::new(std::env::current_exe()?).arg("--worker").arg(file), repeats)?;
    let script = include_str!("highs.py");
    let highs = best(Command::new("python3").args(["-c", script]).arg(file), repeats)?;
    println!(
        "| {label} | {:.0} | {:.2} | {:.2} | {:.1} | {:.0} | {:.0} |",
        fs::metadata(file)?.len() as f64 / 1e6,
        ours.seconds,
        highs.seconds,
        highs.seconds / ours.seconds,
        ours.megabytes,
        highs.megabytes,
    );
    Ok(ours)
}

fn best(reader: &mut Command, repeats: u32) -> Fallible<Cost> {
    let mut best = Cost { seconds: f64::INFINITY, megabytes: 0.0 };
    for _ in 0..repeats {
        let output = String::from_utf8(reader.stderr(Stdio::inherit()).output()?.stdout)?;
        let (seconds, kib) = output.trim().split_once(' ').ok_or("a reader failed")?;
        let megabytes = kib.parse::<f64>()? * 1024.0 / 1e6;
        best = Cost { seconds: best.seconds.min(seconds.parse()?), megabytes };
    }
    Ok(best)
}

/// Prints as `highs.py` does.
fn read(file: &Path) -> Fallible<()> {
    let start = cpu_time::ProcessTime::now();
    let _model = Model::read(file)?;
    let seconds = start.elapsed().as_secs_f64();
    let status = fs::read_to_string("/proc/self/status")?;
    let peak = status.split_whitespace().skip_while(|&word| word != "VmHWM:").nth(1);
    println!("{seconds} {}", peak.ok_or("the system does not tell the peak memory")?);
    Ok(())
}

/// Independent copies of `model` in one MPS file, each with its own suffix to every name.
fn write_copies(model: &Model, copies: usize, path: &Path) -> Fallible<()> {
    let mut text = Vec::new();
    model.write_to(&mut text, Format::Mps)?;
    let text = String::from_utf8(text)?;
    let lines: Vec<_> = text.lines().filter(|line| !line.starts_with('*')).collect();
    let mut out = BufWriter::new(File::create(path)?);
    for section in lines.chunk_by(|_, next| next.starts_with(' ')) {
        writeln!(out, "{}", section[0])?;
        let (names, copies) = match section[0] {
            "ROWS" | "RHS" | "RANGES" => (1..2, copies),
            "COLUMNS" => (0..2, copies),
            "BOUNDS" => (2..3, copies),
            _ => (0..0, 1),
        };
        for (copy, line) in
            (0..copies).flat_map(|copy| section[1..].iter().map(move |it| (copy, it)))
        {
            let fields: Vec<_> = line.split_whitespace().collect();
            let shared = |name: &str| name == model.objective_name() || name == "'MARKER'";
            // The objective is declared once, and so is its constant.
            if copy > 0 && section[0] != "COLUMNS" && section[0] != "BOUNDS" && shared(fields[1]) {
                continue;
            }
            for (place, field) in fields.into_iter().enumerate() {
                match names.contains(&place) && !shared(field) {
                    true => write!(out, " {field}_{copy}")?,
                    false => write!(out, " {field}")?,
                }
            }
            writeln!(out)?;
        }
    }
    Ok(out.flush()?)
}
