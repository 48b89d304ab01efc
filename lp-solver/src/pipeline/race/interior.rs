//! The interior-point method in a race, as a fixed sequence of steps.
//!
//! A thread that has nothing else to do takes steps before the rounds grant them. The rounds learn of
//! a step only once they have granted it, so they decide the same with that thread and without it.

use std::collections::VecDeque;
use std::sync::Mutex;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU64};

use super::entrant::{Entrant, Standing};
use super::shares::length_after;
use crate::Control;
use crate::methods::interior::{Forecast, InteriorPoint};

const UNPOISONED: &str = "nothing panics with this lock";

/// What passes between the rounds and the thread that takes the steps.
#[derive(Default)]
pub(super) struct Exchange {
    /// The forecast after each step that the rounds have not seen. `None` follows the last step.
    forecasts: Mutex<VecDeque<Option<Forecast>>>,
    /// The work that the rounds have granted.
    granted: AtomicU64,
    /// More steps are worth taking if the method expects to need less than this.
    worthwhile: AtomicU64,
    is_stepping: AtomicBool,
}

impl Exchange {
    pub fn grant(&self, work: u64) {
        self.granted.store(work, SeqCst);
    }

    pub fn allow_early_steps(&self, worthwhile: u64) {
        self.worthwhile.store(worthwhile, SeqCst);
    }

    /// Whether a thread will still take the steps that are granted now.
    pub fn is_stepping(&self) -> bool {
        self.is_stepping.load(SeqCst)
    }

    /// Brings `forecast` up to the granted steps. False if some of them have not been taken.
    pub fn follow(&self, forecast: &mut Option<Forecast>) -> bool {
        let mut forecasts = self.forecasts.lock().expect(UNPOISONED);
        while forecast.is_some_and(|it| it.done < self.granted.load(SeqCst)) {
            let Some(next) = forecasts.pop_front() else { return false };
            *forecast = next;
        }
        true
    }
}

pub(super) struct Stepper<'a> {
    pub entrant: Entrant<'a, InteriorPoint<'a>>,
    /// `None` once the method has finished or given up.
    forecast: Option<Forecast>,
    /// The work that makes the method take its next step and no more.
    grant: u64,
}

impl<'a> Stepper<'a> {
    pub fn new(entrant: Entrant<'a, InteriorPoint<'a>>, forecast: Forecast) -> Self {
        Self { entrant, forecast: Some(forecast), grant: 1 }
    }

    /// Takes the steps that are granted, and then those that are worthwhile and need at most `room`.
    pub fn run(&mut self, exchange: &Exchange, room: u64, is_over: &AtomicBool, control: &Control) {
        exchange.is_stepping.store(true, SeqCst);
        while let Some(Forecast { done, left, step, .. }) = self.forecast
            && !is_over.load(SeqCst)
            && (done < exchange.granted.load(SeqCst)
                || (left < exchange.worthwhile.load(SeqCst) && step <= room))
        {
            self.step(control);
            exchange.forecasts.lock().expect(UNPOISONED).push_back(self.forecast);
        }
        exchange.is_stepping.store(false, SeqCst);
    }

    fn step(&mut self, control: &Control) {
        let Self { entrant, forecast, grant } = self;
        entrant.advance(*grant, control);
        *forecast =
            entrant.solver.as_ref().filter(|_| entrant.is_running()).and_then(|it| it.forecast());
        match forecast {
            Some(Forecast { done, step, .. }) => {
                // The crossover can pause anywhere, so it is cut into steps here.
                *grant = if *step == 0 { length_after(*done) } else { 1 };
                (entrant.limit, *step) = (*done, (*step).max(*grant));
            }
            None if entrant.is_running() => entrant.standing = Standing::Withdrawn(None),
            None => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Settings;
    use crate::methods::interior::tests::packing;
    use crate::numerics::threads::Threads;

    #[test]
    fn early_steps_are_seen_only_as_they_are_granted() {
        let (problem, settings) = (packing(80, 300, 1), Settings::default());
        // After each grant of one step: the work that the rounds see, and whether there is an answer.
        let [timely, early] = [0, u64::MAX].map(|worthwhile| {
            let set_up = || InteriorPoint::new(&problem, &settings, Threads::caller(), true);
            let start = Forecast::of_setting_up(&problem);
            let (mut stepper, mut seen) = (Stepper::new(Entrant::new(set_up), start), Some(start));
            let (exchange, mut history) = (Exchange::default(), Vec::new());
            exchange.allow_early_steps(worthwhile);
            while let Some(Forecast { done, .. }) = seen {
                exchange.grant(done + 1);
                stepper.run(&exchange, u64::MAX, &AtomicBool::new(false), &Control::default());
                assert!(exchange.follow(&mut seen));
                history.push((seen.map(|it| it.done), stepper.entrant.has_won()));
            }
            history.into_iter().unzip::<_, _, Vec<_>, Vec<_>>()
        });
        assert!(timely.0.len() > 5 && timely.0 == early.0);
        let first_answer = |has_won: Vec<bool>| has_won.into_iter().position(|it| it);
        assert_eq!([timely.1, early.1].map(first_answer), [Some(timely.0.len() - 1), Some(0)]);
    }
}
