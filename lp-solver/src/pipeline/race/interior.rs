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
