//! The user's pricers, combined into the loop's one pricer.

use lp_solver::integer::generated::{BranchingPricer, Pair};
use lp_solver::methods::generation::{self as engine, Interruption, Mix, Row};
use lp_solver::numerics::threads::Threads;
use lp_solver::{Control, StopReason};

use super::answer::GenerationError;
use super::decision::Decision;
use super::pricer::{Candidate, Offer, Pricer, PricerError, Prices};
use super::record::MasterRecord;

/// To find a feasible point, the loop asks for columns as if they cost nothing. Beside duals this
/// much larger, rounding removes any cost, so no pricer has to know. A power of two keeps them exact.
const FARKAS_DUAL_SCALE: f64 = (1u128 << 64) as f64;

type Closure<'a, T> = dyn FnMut(&Prices<'_>) -> Result<Offer<T>, PricerError> + Send + 'a;

pub(super) enum Source<'a, T> {
    Closure(Box<Closure<'a, T>>),
    Object(&'a mut dyn Pricer<T>),
}

impl<T> Source<'_, T> {
    fn price(&mut self, prices: &Prices<'_>) -> Result<Offer<T>, PricerError> {
        match self {
            Self::Closure(price) => price(prices),
            Self::Object(pricer) => pricer.price(prices),
        }
    }
}

pub(super) struct UserPricers<'a, 's, T> {
    record: MasterRecord<'a, T>,
    sources: Vec<Source<'s, T>>,
    threads: Threads,
    /// The iteration limit also holds for the rounds of added rows between two of pricing.
    rows_limit: Option<u64>,
    rounds_of_rows: u64,
    decisions: Vec<Decision>,
    error: Option<GenerationError<T>>,
}

impl<'a, 's, T: Send> UserPricers<'a, 's, T> {
    pub fn new(
        record: MasterRecord<'a, T>,
        sources: Vec<Source<'s, T>>,
        threads: Option<usize>,
        control: &Control,
    ) -> Self {
        let (threads, rows_limit) = (Threads::exactly(threads), control.iteration_limit);
        Self {
            record,
            sources,
            threads,
            rows_limit,
            rounds_of_rows: 0,
            decisions: Vec::new(),
            error: None,
        }
    }

    /// What was generated, unless a pricer ended the loop.
    pub fn finish(self) -> Result<MasterRecord<'a, T>, GenerationError<T>> {
        self.error.map_or(Ok(self.record), Err)
    }

    fn abort(&mut self, error: GenerationError<T>) -> Interruption {
        self.error = Some(error);
        Interruption::Aborted
    }

    fn gather(&mut self, duals: &[f64], control: &Control) -> Vec<Result<Offer<T>, PricerError>> {
        let prices =
            Prices { model: &self.record.model, duals, control, decisions: &self.decisions };
        self.threads.map(&mut self.sources, |source| source.price(&prices))
    }

    fn merge(
        &mut self,
        offers: Vec<Result<Offer<T>, PricerError>>,
    ) -> Result<engine::Offer, GenerationError<T>> {
        let sense = self.record.model.sense();
        let mut merged = engine::Offer { least: Some(0.0), ..engine::Offer::default() };
        for (pricer, offer) in offers.into_iter().enumerate() {
            let offer = offer.map_err(|error| GenerationError::Pricer { pricer, error })?;
            for (position, column) in offer.columns.into_iter().enumerate() {
                let admitted = match self.decisions.iter().all(|it| it.allows(&column)) {
                    true => self.record.admit(column),
                    false => Err("it breaks one of `Prices::decisions`".into()),
                };
                merged.columns.push(admitted.map_err(|problem| {
                    let column = format!("column {position} of an offer of pricer {pricer}");
                    GenerationError::BadOffer(format!("{column} is invalid: {problem}"))
                })?);
            }
            merged.least = merged.least.zip(offer.bound).map(|(sum, own)| sum + sense.orient(own));
            if offer.bound.is_some_and(f64::is_nan) {
                let problem = format!("pricer {pricer} offered a bound that is NaN");
                return Err(GenerationError::BadOffer(problem));
            }
        }
        Ok(merged)
    }

    fn ask_for_rows(&mut self, mix: &Mix) -> Result<(), GenerationError<T>> {
        for (pricer, source) in self.sources.iter_mut().enumerate() {
            let Source::Object(object) = source else { continue };
            let value_of = &self.record.reader(&mix.values);
            let MasterRecord { model, columns, .. } = &mut self.record;
            let used = mix.weights.iter().map(|(id, weight)| (&columns[id].payload, *weight));
            let columns = &used.collect::<Vec<_>>();
            let mut candidate = Candidate { model, value_of, columns, added: Vec::new() };
            let result = object.separate(&mut candidate);
            result.map_err(|error| GenerationError::Pricer { pricer, error })?;
            for (row, coefficient) in candidate.added {
                self.record.add_row(row, coefficient).map_err(|problem| {
                    let cause = format!("a row of pricer {pricer} makes a column invalid");
                    GenerationError::BadOffer(format!("{cause}: {problem}"))
                })?;
            }
        }
        Ok(())
    }
}

impl<T: Send> BranchingPricer for UserPricers<'_, '_, T> {
    fn restrict(&mut self, pairs: &[Pair], excluded: &[u64]) {
        self.decisions = self.record.decisions(pairs, excluded);
    }
}

impl<T: Send> engine::Pricer for UserPricers<'_, '_, T> {
    fn price(
        &mut self,
        prices: engine::Prices<'_>,
        control: &Control,
    ) -> Result<engine::Offer, Interruption> {
        self.rounds_of_rows = 0;
        let costs_count = prices.cost_weight > 0.0;
        let scale =
            self.record.model.sense().orient(if costs_count { 1.0 } else { FARKAS_DUAL_SCALE });
        let mut duals = self.record.by_constraint(prices.duals);
        duals.iter_mut().for_each(|dual| *dual = *dual * scale + 0.0);
        let offers = self.gather(&duals, control);
        if let Some(reason) = control.stop_reason(0) {
            return Err(Interruption::Stopped(reason));
        }
        let offer = self.merge(offers).map_err(|error| self.abort(error))?;
        Ok(engine::Offer { least: offer.least.filter(|_| costs_count), ..offer })
    }

    fn release(&mut self, ids: &[u64]) {
        for id in ids {
            self.record.columns.remove(id);
        }
    }

    fn separate(&mut self, mix: &Mix) -> Result<Vec<Row>, Interruption> {
        let mut rows = self.record.activate_violated(mix);
        if rows.is_empty() {
            self.ask_for_rows(mix).map_err(|error| self.abort(error))?;
            rows = self.record.activate_violated(mix);
        }
        self.rounds_of_rows += u64::from(!rows.is_empty());
        if self.rows_limit.is_some_and(|limit| self.rounds_of_rows > limit) {
            return Err(Interruption::Stopped(StopReason::IterationLimit));
        }
        Ok(rows)
    }
}
