//! `mpirun -n N lpmodel solve FILE --mpi`.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use lp_model::{Bounds, Expr, Model};
use serde_json::Value;
use tempfile::TempDir;

use crate::job::{Ended, SIZES, assert_close, mpirun};
use crate::models::{FEW, Kind, MANY, on_threads, whole};

const LPMODEL: &str = env!("CARGO_BIN_EXE_lpmodel");

fn saved(model: &Model) -> (TempDir, PathBuf) {
    let folder = TempDir::new().unwrap();
    let file = folder.path().join("plants.mps");
    model.write(&file).unwrap();
    (folder, file)
}

fn solve(ranks: usize, file: &Path, flags: &[&str]) -> Ended {
    let mut command = mpirun(ranks);
    command.args([LPMODEL, "solve", "--mpi"]).arg(file).args(flags).output().unwrap().into()
}

/// The one object that the job prints.
fn answer(ranks: usize, file: &Path, flags: &[&str], code: i32) -> Value {
    let ended = solve(ranks, file, &[flags, &["--json"]].concat());
    assert_eq!(ended.code, code, "{ranks} ranks: {}", ended.err);
    serde_json::from_str(&ended.out).unwrap()
}

fn numbers(list: &Value, key: &str) -> Vec<f64> {
    list.as_array().unwrap().iter().map(|item| item[key].as_f64().unwrap()).collect()
}

/// Checks that the printed values are feasible in `model`, a maximisation, and that the printed
/// duals prove that no point is better.
fn check_optimal(model: &Model, answer: &Value) {
    const TOLERANCE: f64 = 1e-6;
    let values: HashMap<_, _> =
        model.variables().zip(numbers(&answer["variables"], "value")).collect();
    let at = |sum: &Expr| sum.terms().map(|(var, entry)| entry * values[&var]).sum::<f64>();
    // What moving from `level` to the best of `bounds` would gain. These add up to the duality gap.
    let gain = |price: f64, level: f64, bounds: Bounds| {
        assert!((bounds.lower - TOLERANCE..=bounds.upper + TOLERANCE).contains(&level));
        let best = if price > 0.0 { bounds.upper } else { bounds.lower };
        if price.abs() < TOLERANCE { 0.0 } else { price * (best - level) }
    };
    let mut reduced: HashMap<_, _> = model.variables().map(|var| (var, model.cost(var))).collect();
    let mut gap = 0.0;
    for (constraint, dual) in model.constraints().zip(numbers(&answer["constraints"], "dual")) {
        let row = model.row(constraint);
        row.terms().for_each(|(var, entry)| *reduced.get_mut(&var).unwrap() -= dual * entry);
        gap += gain(dual, at(&row), model.bounds(constraint));
    }
    for var in model.variables() {
        gap += gain(reduced[&var], values[&var], model.bounds(var));
    }
    assert!(gap <= TOLERANCE * at(&model.objective()).abs(), "the duality gap is {gap}");
}

#[test]
fn the_optimum_is_that_of_threads_and_its_duals_prove_it() {
    for kind in [Kind::Bounded, Kind::Rays] {
        let model = whole(kind, MANY);
        let (_folder, file) = saved(&model);
        for ranks in SIZES {
            let answer = answer(ranks, &file, &[], 0);
            assert_eq!([&answer["status"], &answer["method"]], ["optimal", "dantzig-wolfe"]);
            assert!(answer["reason"].as_str().unwrap().contains(&format!("{ranks} MPI rank")));
            assert_close(answer["objective"].as_f64().unwrap(), on_threads(&model).objective());
            check_optimal(&model, &answer);
        }
    }
}

#[test]
fn ranks_may_outnumber_the_stated_blocks() {
    let mut model = whole(Kind::Bounded, FEW);
    let own = model.constraints().take(3 * FEW).enumerate();
    model
        .set_blocks(own.map(|(row, constraint)| (row % FEW, constraint)).collect::<Vec<_>>())
        .unwrap();
    let (folder, file) = saved(&model);
    let dec = folder.path().join("plants.dec");
    model.structure().blocks.unwrap().write(&dec).unwrap();
    let answer = answer(4, &file, &["--dec", dec.to_str().unwrap()], 0);
    assert!(answer["reason"].as_str().unwrap().contains("3 stated blocks"));
    check_optimal(&model, &answer);
}

#[test]
fn the_threads_of_the_ranks_do_not_change_the_answer() {
    let (_folder, file) = saved(&whole(Kind::Bounded, MANY));
    let [one, two] = ["1", "2"].map(|threads| answer(2, &file, &["--threads", threads], 0));
    for key in ["iterations", "variables", "constraints"] {
        assert_eq!(one[key], two[key]);
    }
}

#[test]
fn rank_0_takes_the_gathered_point_to_a_vertex() {
    let model = whole(Kind::Bounded, MANY);
    let (folder, file) = saved(&model);
    let basis = folder.path().join("plants.bas");
    check_optimal(&model, &answer(2, &file, &["--write-basis", basis.to_str().unwrap()], 0));
    assert!(basis.exists());
}

#[test]
fn the_canonical_answer_is_that_of_one_process() {
    let model = whole(Kind::Bounded, MANY);
    let (_folder, file) = saved(&model);
    let answer = answer(2, &file, &["--canonical"], 0);
    assert!(answer["reason"].as_str().unwrap().contains("2 MPI ranks"));
    let values = numbers(&answer["variables"], "value");
    let expected = model.solve_canonical().unwrap();
    assert_eq!(values.len(), model.variable_count());
    expected.variables().zip(values).for_each(|(var, value)| assert_close(value, var.value));
}

#[test]
fn an_infeasible_block_is_named() {
    let (_folder, file) = saved(&whole(Kind::InfeasibleBlock, MANY));
    for ranks in SIZES {
        let answer = answer(ranks, &file, &[], 3);
        assert_eq!(answer["status"], "infeasible");
        let names = answer["farkas"].as_array().unwrap().iter().map(|row| &row["name"]);
        assert_eq!(names.collect::<Vec<_>>(), ["hours[1]", "order[1]"]);
    }
}

#[test]
fn linking_rows_that_cannot_hold_are_infeasible() {
    let (_folder, file) = saved(&whole(Kind::InfeasibleLinking, MANY));
    let ended = solve(2, &file, &[]);
    assert_eq!(
        (ended.code, ended.out.lines().next()),
        (3, Some("status      infeasible")),
        "{ended:?}"
    );
}

#[test]
fn an_unbounded_block_gives_its_ray() {
    let (_folder, file) = saved(&whole(Kind::Unbounded, MANY));
    for ranks in SIZES {
        let answer = answer(ranks, &file, &[], 4);
        assert_eq!(answer["status"], "unbounded");
        assert_eq!(answer["ray"][0]["name"], "resell[1]");
    }
}

#[test]
fn a_limit_is_never_called_optimal() {
    let (_folder, file) = saved(&whole(Kind::Bounded, MANY));
    for ranks in SIZES {
        assert_eq!(answer(ranks, &file, &["--time-limit", "0"], 5)["status"], "stopped");
    }
    let answer = answer(2, &file, &["--iteration-limit", "2"], 5);
    assert_eq!(
        (answer["status"].as_str(), answer["iterations"].as_u64()),
        (Some("stopped"), Some(2))
    );
}

#[test]
fn a_bad_file_is_reported_once() {
    let folder = TempDir::new().unwrap();
    let file = folder.path().join("bad.mps");
    std::fs::write(&file, "NAME bad\nROWS\n N cost\nCOLUMNS\n x nowhere 1\nENDATA\n").unwrap();
    for ranks in SIZES {
        let Ended { code, out, err } = solve(ranks, &file, &[]);
        assert_eq!((code, &*out, err.matches("bad.mps:5").count()), (1, "", 1), "{err}");
    }
}

#[test]
fn scenarios_are_spread_by_benders() {
    let demand = |day: usize| 50.0 + (day * 37 % 100) as f64;
    let (model, _) = lp_model::lp! {
        var capacity >= 0;
        var make[day in 0..400] >= 0;
        var 0 <= buy[day in 0..400] <= 30;
        maximize -3 * capacity - sum((make[day] + 9 * buy[day]) / 400.0 for day in 0..400);
        limit[day in 0..400]: make[day] <= capacity;
        serve[day in 0..400]: make[day] + buy[day] >= demand(day);
    }
    .unwrap();
    let (_folder, file) = saved(&model);
    for ranks in SIZES {
        let found = answer(ranks, &file, &["--method", "benders"], 0);
        assert_eq!(found["method"], "benders");
        assert!(!found["reason"].as_str().unwrap().contains("pivot"), "{}", found["reason"]);
        check_optimal(&model, &found);
    }
}

#[test]
fn what_cannot_be_decomposed_is_refused() {
    let (model, _) = lp_model::lp! { var x >= 0; cap: x <= 1; }.unwrap();
    let (_folder, file) = saved(&model);
    for (flags, why) in [(&[][..], "needs blocks"), (&["--method", "dual"], "only Dantzig-Wolfe")] {
        let Ended { code, out, err } = solve(2, &file, flags);
        assert_eq!((code, &*out, err.matches(why).count()), (1, "", 1), "{err}");
    }
}

#[test]
fn a_killed_rank_ends_the_job() {
    // Rank 0 waits for a model that never comes.
    let folder = TempDir::new().unwrap();
    let script = r#"echo $$ > "$1/pid.$OMPI_COMM_WORLD_RANK"; exec "$0" solve - --mpi"#;
    let mut command = mpirun(2);
    command.args(["sh", "-c", script, LPMODEL]).arg(folder.path()).stdin(Stdio::piped());
    let mut job = command.spawn().unwrap();
    let _open = job.stdin.take();
    let worker = loop {
        std::thread::sleep(Duration::from_millis(500));
        match std::fs::read_to_string(folder.path().join("pid.1")) {
            Ok(pid) if pid.ends_with('\n') => break pid,
            _ => assert!(job.try_wait().unwrap().is_none(), "the job did not start"),
        }
    };
    assert!(
        Command::new("sh").args(["-c", &format!("kill -9 {worker}")]).status().unwrap().success()
    );
    let Ended { code, out, err } = job.wait_with_output().unwrap().into();
    assert_eq!((code, &*out), (137, ""));
    assert!(err.contains("rank 1") && err.contains("signal 9"), "{err}");
}
