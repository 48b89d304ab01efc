//! Ranks that die, leave or disagree.

use std::process::Command;
use std::time::Duration;

use lp_model::mpi::Cluster;
use lp_model::{Options, SolveError, StopReason};
use tempfile::TempDir;

use crate::job::{Ended, assert_close, is_rank, on_ranks, this_test};
use crate::models::{Kind, MANY, on_threads, part, whole};

#[test]
fn a_rank_that_dies_between_rounds_ends_the_job() {
    if !is_rank() {
        for ranks in [2, 4] {
            let folder = TempDir::new().unwrap();
            let ended: Ended = this_test(ranks).current_dir(&folder).output().unwrap().into();
            assert!(ended.code == 137 && !ended.out.contains("answer"), "{ended:?}");
            assert!(ended.err.contains("rank 1") && ended.err.contains("signal 9"), "{ended:?}");
        }
        return;
    }
    let mut cluster = Cluster::join().unwrap();
    if cluster.rank() == 1 {
        std::fs::write("pid", std::process::id().to_string()).unwrap();
    }
    let options = Options::default().on_progress(|progress| {
        if progress.iterations == 2 {
            Command::new("sh").args(["-c", "kill -9 $(cat pid)"]).status().unwrap();
        }
    });
    let (part, linking) = part(Kind::Bounded, MANY, &cluster);
    println!("answer: {:?}", cluster.solve_part(&part, linking, &options));
}

#[test]
fn a_panic_inside_a_solve_ends_the_job_even_if_it_is_caught() {
    if !is_rank() {
        return assert_aborted();
    }
    let mut cluster = Cluster::join().unwrap();
    let (part, linking) = part(Kind::Bounded, MANY, &cluster);
    let options = Options::default().on_progress(|_| panic!("out of paper"));
    let solve = std::panic::AssertUnwindSafe(|| cluster.solve_part(&part, linking, &options));
    println!("answer: {:?}", std::panic::catch_unwind(solve).is_ok());
}

#[test]
fn a_panic_outside_a_solve_ends_the_job() {
    if !is_rank() {
        return assert_aborted();
    }
    let cluster = Cluster::join().unwrap();
    assert!(cluster.rank() == 0, "out of paper");
    // Rank 0 is busy for longer than the job may take.
    std::thread::sleep(Duration::from_secs(3600));
}

fn assert_aborted() {
    let Ended { code, out, err } = this_test(2).output().unwrap().into();
    assert!(code == 1 && err.contains("out of paper") && !out.contains("answer:"), "{out}{err}");
}

#[test]
fn a_rank_that_leaves_early_is_an_error_for_the_others() {
    on_ranks(&[2, 4], |mut cluster| {
        if cluster.rank() == 1 {
            return;
        }
        let (part, linking) = part(Kind::Bounded, MANY, &cluster);
        for _ in 0..2 {
            let error = cluster.solve_part(&part, linking.clone(), &Options::default());
            assert_eq!(error.unwrap_err().to_string(), "rank 1 left the MPI job before the solve");
        }
    });
}

#[test]
fn ranks_that_make_different_calls_are_told_so() {
    on_ranks(&[2], |mut cluster| {
        let ((part, linking), options) = (part(Kind::Bounded, MANY, &cluster), Options::default());
        let message = match cluster.rank() {
            0 => cluster.solve_part(&part, linking, &options).unwrap_err().to_string(),
            _ => cluster.serve(&options).unwrap_err().to_string(),
        };
        assert!(message.contains("rank 1 should have called `solve_part`"), "{message}");
    });
}

#[test]
fn a_process_joins_once() {
    on_ranks(&[1], |cluster| {
        assert!(Cluster::join().unwrap_err().to_string().contains("already"));
        drop(cluster);
        assert!(Cluster::join().unwrap_err().to_string().contains("finalised"));
    });
}

#[test]
fn ranks_serve_on_after_a_time_limit_in_mid_solve() {
    on_ranks(&[2, 4], |mut cluster| {
        if cluster.rank() > 0 {
            return cluster.serve(&Options::default()).unwrap();
        }
        let (model, limit) = (whole(Kind::Bounded, MANY), Duration::from_millis(500));
        let slow =
            Options::default().time_limit(limit).on_progress(move |_| std::thread::sleep(limit));
        let answer = cluster.solve(&model, &slow);
        let Err(SolveError::Stopped(stopped)) = answer else { panic!("{answer:?}") };
        assert_eq!(stopped.reason(), StopReason::TimeLimit);

        let solution = cluster.solve(&model, &Options::default()).unwrap();
        assert_close(solution.objective(), on_threads(&model).objective());
        assert_eq!(solution.decomposition().unwrap().uses.len(), MANY);
        assert!(cluster.traffic().bytes_back > 0);
    });
}
