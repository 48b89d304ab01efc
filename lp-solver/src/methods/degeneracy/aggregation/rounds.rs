//! The rounds of aggregation: solve the aggregated problem, price, split or merge clusters.

use super::aggregated::{Aggregated, FullBasis, UNUSED};
use super::columns::WorkingSet;
use super::duals;
use super::partition::Partition;
use super::start::{Start, partitioning_rows};
use crate::Summary;
use crate::methods::degeneracy::effort::{SimplexEffort, unsolved};
use crate::methods::simplex::Status;
use crate::numerics::tolerance::DUAL;
use crate::{
    Basis, BasisStatus, Control, Failure, Method, Outcome, Point, Problem, Progress, Run, Settings,
    StopReason,
};

/// Clusters are formed anew if that leaves at most this share of them. Merging discards columns and
/// degenerate pivots that are soon needed again, so it must save much.
const MERGED_SHARE: f64 = 0.3;

/// A solve by dynamic constraint aggregation, which can pause between two rounds. With no
/// set-partitioning rows, no row is aggregated.
pub struct Aggregation<'a> {
    problem: &'a Problem,
    settings: Settings,
    coarsest: Partition,
    working: WorkingSet<'a>,
    full_basis: FullBasis,
    /// The cost of leaving each row uncovered; all zero once artificial columns are removed.
    penalties: Vec<f64>,
    duals: Vec<f64>,
    /// The last aggregated optimum, and the one at which clusters last merged.
    value: f64,
    value_at_merge: f64,
    /// The last feasible point.
    best: Option<Vec<f64>>,
    count: u64,
    idle: u64,
    effort: SimplexEffort,
}

impl<'a> Aggregation<'a> {
    /// Prepares to solve `problem`. A `basis` shapes the first clusters.
    pub fn new(problem: &'a Problem, settings: &Settings, basis: Option<&Basis>) -> Self {
        let (mergeable, duals) = (partitioning_rows(problem), vec![0.0; problem.rows()]);
        let start = match basis {
            Some(basis) => Start::new(problem, mergeable, basis, duals),
            None => Start::greedy(problem, mergeable, duals),
        };
        Self::starting_at(problem, start, settings)
    }

    pub(super) fn starting_at(problem: &'a Problem, start: Start, settings: &Settings) -> Self {
        let mut coarsest = Partition::coarsest(problem, &start.mergeable);
        let mut held: Vec<bool> = problem.column_lower.iter().map(|&lower| lower != 0.0).collect();
        (0..held.len()).filter(|&at| held[at]).for_each(|column| coarsest.refine(problem, column));

        let mut partition = coarsest.clone();
        let mut basis = Basis {
            columns: vec![BasisStatus::AtLower; problem.columns()],
            rows: vec![BasisStatus::Basic; problem.rows()],
        };
        let mut covered_artificially = start.mergeable.to_vec();
        for column in start.support {
            partition.refine(problem, column);
            (held[column], basis.columns[column]) = (true, BasisStatus::Basic);
            for (row, _) in problem.matrix.entries(column).filter(|entry| start.mergeable[entry.0])
            {
                (covered_artificially[row], basis.rows[row]) = (false, BasisStatus::AtLower);
            }
        }
        let penalty = problem.cost.iter().fold(1.0f64, |most, cost| most.max(cost.abs()));
        let needs_cover = |row| start.mergeable[row] && problem.row_lower[row] != 0.0;
        Self {
            problem,
            settings: settings.clone(),
            coarsest,
            working: WorkingSet { problem, partition, held },
            full_basis: FullBasis { basis, covered_artificially },
            penalties: (0..problem.rows())
                .map(|row| if needs_cover(row) { penalty } else { 0.0 })
                .collect(),
            duals: start.duals,
            value: f64::INFINITY,
            value_at_merge: f64::INFINITY,
            best: None,
            count: 0,
            idle: 0,
            effort: SimplexEffort::default(),
        }
    }

    /// Goes on until there is an outcome, which is not verified, or returns `None` once
    /// [`work`](Self::work) is above `work_limit`. An iteration of `control` is a round. An optimum
    /// has a basis only if no rows were merged in the end.
    pub fn run(&mut self, work_limit: u64, control: &Control) -> Result<Option<Run>, Failure> {
        let crossed = self.problem.has_crossed_bounds();
        let mut outcome =
            crossed.then(|| Outcome::Infeasible { farkas: vec![0.0; self.problem.rows()] });
        while outcome.is_none() && self.work() <= work_limit {
            outcome = self.round(control)?;
        }
        Ok(outcome.map(|outcome| Run {
            iterations: self.count,
            degenerate_iterations: self.idle,
            ..Run::new(outcome, Method::Dca)
        }))
    }

    /// The counted work so far.
    pub fn work(&self) -> u64 {
        self.effort.work
    }

    /// What its linear programs have taken so far.
    pub fn effort(&self) -> &SimplexEffort {
        &self.effort
    }

    /// What the run was like.
    pub fn summary(&self) -> Summary {
        let mean_rows = self.effort.mean_rows().unwrap_or_default();
        Summary::Dca { mean_rows, rows: self.problem.rows() }
    }

    /// Returns the outcome if this round is the last.
    fn round(&mut self, control: &Control) -> Result<Option<Outcome>, Failure> {
        if let Some(reason) = control.stop_reason(self.count) {
            return Ok(Some(self.stopped(reason)));
        }
        let columns =
            (0..self.working.held.len()).filter(|&column| self.working.held[column]).collect();
        let mut aggregated = Aggregated::new(
            self.problem,
            &self.working.partition,
            columns,
            &self.penalties,
            &self.full_basis,
            &self.settings,
        );
        let status = aggregated.solve(&mut self.effort, control);
        aggregated.record(&self.working.partition, &mut self.full_basis);
        self.effort.reduced_rows.push(self.working.partition.len());
        self.effort.count_pass(self.problem.matrix.nonzeros());
        self.count += 1;
        Ok(match status {
            Status::Optimal => self.after_optimum(&aggregated, control),
            Status::Infeasible => self.after_infeasibility(&aggregated),
            Status::Unbounded => self.after_ray(&aggregated),
            Status::Stopped(reason) => Some(self.stopped(reason)),
            Status::Failed => return Err(unsolved("aggregated problem")),
        })
    }

    /// Columns that are not held may have a negative reduced cost and no upper bound, so there is
    /// no bound before the end.
    fn stopped(&self, reason: StopReason) -> Outcome {
        Outcome::stopped(reason, self.best.clone())
    }

    fn after_optimum(&mut self, aggregated: &Aggregated, control: &Control) -> Option<Outcome> {
        let (amounts, value) = (aggregated.simplex.values(), aggregated.simplex.objective());
        let fell = |before: f64| value < before - DUAL * (1.0 + value.abs());
        let progressed = fell(std::mem::replace(&mut self.value, value));
        self.idle += u64::from(!progressed);
        let feasible = aggregated.artificial_part(&amounts) <= UNUSED;
        let values = aggregated.lift(self.problem, &amounts);
        if feasible {
            self.best = Some(values.clone());
        }
        let objective = feasible.then_some(value);
        control.report(Progress { iterations: self.count, nodes: None, objective, bound: None });

        let mut duals = std::mem::take(&mut self.duals);
        duals::spread(&self.working.partition, &aggregated.simplex.duals(), &mut duals);
        let improving = self.working.disaggregate(&mut duals, 1.0);
        self.duals = duals;
        if improving.is_empty() && feasible {
            let unmerged = self.working.partition.len() == self.problem.rows()
                && !self.full_basis.covered_artificially.contains(&true);
            let basis = unmerged.then(|| self.full_basis.basis.clone());
            return Some(Outcome::Optimal(Point { values, duals: self.duals.clone(), basis }));
        }
        if improving.is_empty() {
            self.remove_artificials();
            return None;
        }
        if progressed {
            self.working.drop_costly_columns(aggregated, &self.full_basis.basis);
        }
        if fell(self.value_at_merge) && self.merge(&values) {
            self.value_at_merge = value;
        }
        self.working.admit(improving);
        None
    }

    /// The held columns cannot meet the rows: looks for others that break the proof of that.
    fn after_infeasibility(&mut self, aggregated: &Aggregated) -> Option<Outcome> {
        self.idle += 1;
        let mut farkas = vec![0.0; self.problem.rows()];
        duals::spread(&self.working.partition, aggregated.simplex.farkas(), &mut farkas);
        let helpful = self.working.disaggregate(&mut farkas, 0.0);
        if helpful.is_empty() {
            return Some(Outcome::Infeasible { farkas });
        }
        self.working.admit(helpful);
        None
    }

    fn after_ray(&mut self, aggregated: &Aggregated) -> Option<Outcome> {
        let (amounts, ray) = (aggregated.simplex.values(), aggregated.simplex.ray());
        if aggregated.artificial_part(&amounts) > UNUSED || aggregated.artificial_part(ray) > 0.0 {
            self.remove_artificials();
            return None;
        }
        let (values, ray) =
            (aggregated.lift(self.problem, &amounts), aggregated.lift(self.problem, ray));
        Some(Outcome::Unbounded { values, ray })
    }

    /// The penalty has not driven the artificial columns out, so proofs of infeasibility take over.
    fn remove_artificials(&mut self) {
        self.penalties.fill(0.0);
        (self.value, self.value_at_merge) = (f64::INFINITY, f64::INFINITY);
    }

    /// Forms the clusters anew from the columns in use, if that saves enough rows.
    fn merge(&mut self, values: &[f64]) -> bool {
        let mut merged = self.coarsest.clone();
        let in_use = (0..values.len()).filter(|&column| values[column].abs() > UNUSED);
        in_use.for_each(|column| merged.refine(self.problem, column));
        if merged.len() as f64 > MERGED_SHARE * self.working.partition.len() as f64 {
            return false;
        }
        for column in 0..values.len() {
            if self.working.held[column] && merged.cuts(self.problem, column) > 0 {
                self.working.held[column] = false;
                self.full_basis.basis.columns[column] = BasisStatus::AtLower;
            }
        }
        // The simplex fills a basis that is too small with slacks, and so keeps the point.
        for rows in merged.clusters().iter().filter(|rows| rows.len() > 1) {
            self.full_basis.basis.rows[rows[0]] = BasisStatus::AtLower;
        }
        self.working.partition = merged;
        true
    }
}
