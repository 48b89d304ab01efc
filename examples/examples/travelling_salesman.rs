//! The shortest round trip. The rows against subtours are too many to state, so they are lazy.

use std::error::Error;

use lp_examples::sample;
use lp_model::{Expr, Family, Options, Point, Var, lp};

type Roads = Family<(usize, usize), Var>;

fn distance(a: usize, b: usize) -> f64 {
    let apart = |axis| sample(axis, a, 0.0..1000.0) - sample(axis, b, 0.0..1000.0);
    apart("east").hypot(apart("north"))
}

/// The closed tours that the `taken` roads form. Each city has two of them.
fn tours(cities: usize, taken: &Family<(usize, usize), f64>) -> Vec<Vec<usize>> {
    let mut is_visited = vec![false; cities];
    let mut tours = Vec::new();
    while let Some(start) = is_visited.iter().position(|&it| !it) {
        let (mut tour, mut next) = (Vec::new(), Some(start));
        while let Some(city) = next {
            is_visited[city] = true;
            tour.push(city);
            next = (0..cities)
                .find(|&to| !is_visited[to] && taken[(city.min(to), city.max(to))] == 1.0);
        }
        tours.push(tour);
    }
    tours
}

/// The number of roads that are taken among `cities`.
fn roads_among(cities: &[usize], roads: &Roads) -> Expr {
    let is_inside = |(a, b): &(usize, usize)| cities.contains(a) && cities.contains(b);
    roads.iter().filter(|(road, _)| is_inside(road)).map(|(_, &var)| var).sum()
}

fn report(cities: usize) -> Result<String, Box<dyn Error>> {
    let (model, trip) = lp! {
        var road[a in 0..cities, b in a + 1..cities], binary;
        minimize sum(distance(a, b) * road[a, b] for a in 0..cities, b in a + 1..cities);
        visit[c in 0..cities]: sum(road[a, c] for a in 0..c) + sum(road[c, b] for b in c + 1..cities) == 2;
    }?;

    let solution = model.solve_lazy(&Options::default(), |point: &Point| {
        let tours = tours(cities, &point.values(&trip.road));
        let subtours = tours.into_iter().filter(|tour| tour.len() < cities);
        subtours.map(|tour| roads_among(&tour, &trip.road).at_most(tour.len() - 1)).collect()
    })?;

    let tour = &tours(cities, &solution.values(&trip.road))[0];
    Ok(format!("length {:.1}\n{tour:?}", solution.objective()))
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{}", report(60)?);
    Ok(())
}

#[test]
fn twenty_cities() -> Result<(), Box<dyn Error>> {
    insta::assert_snapshot!(report(20)?);
    Ok(())
}
