//! Messages that are too long for MPI, and ranks of different builds.

use lp_solver::cluster::{Protocol, World};
use lp_solver::{Control, Hints, Outcome, Problem, Settings};

use crate::job::{as_ranks, assert_close};

/// Forty shops, each able to make two units at a profit of its number, share material for 21.
fn shops() -> Problem {
    let mut problem = Problem::default();
    let shared = problem.add_row(f64::NEG_INFINITY, 21.0);
    for profit in 1..=40 {
        let own = problem.add_row(f64::NEG_INFINITY, 2.0);
        problem.add_column(-f64::from(profit), 0.0, f64::INFINITY, [(shared, 1.0), (own, 1.0)]);
    }
    problem
}

fn solve_or_serve(world: &World) -> Result<Option<Outcome>, String> {
    let (settings, control) = (Settings::default(), Control::default());
    let result = match world.rank() {
        0 => {
            world.solve(&shops(), &settings, Hints::default(), &control).map(|it| Some(it.outcome))
        }
        _ => world.serve(&settings, &control).map(|()| None),
    };
    result.map_err(|failure| failure.to_string())
}

#[test]
fn messages_beyond_the_limit_go_in_pieces() {
    // With this limit in place of MPI's 2 GiB, the parts and the columns are all too long.
    as_ranks(&[2, 3], || {
        let world = World::join_with(Protocol { piece: 40, ..Protocol::default() }).unwrap();
        if let Some(outcome) = solve_or_serve(&world).unwrap() {
            assert_close(shops().objective(outcome.values().unwrap()), -740.0);
            let traffic = world.traffic();
            assert!(traffic.bytes_back > 100 * traffic.rounds, "{traffic:?}");
        }
    });
}

#[test]
fn a_rank_of_another_build_is_an_error_on_every_rank() {
    as_ranks(&[3], || {
        let is_odd = std::env::var("OMPI_COMM_WORLD_RANK").unwrap() == "2";
        let build = Protocol::default().build ^ u64::from(is_odd);
        let world = World::join_with(Protocol { build, ..Protocol::default() }).unwrap();
        for _ in 0..2 {
            let message = solve_or_serve(&world).unwrap_err();
            assert!(message.starts_with("rank 2 runs another build"), "{message}");
        }
    });
}
