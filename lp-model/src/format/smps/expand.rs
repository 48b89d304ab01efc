//! The flat model: the first stage, and then a copy of the second for each scenario.

use std::collections::BTreeMap;
use std::fmt::Write;

use lp_solver::Problem;
use rustc_hash::FxHashSet;

use super::element::{Core, Element};
use super::stoch::{Distribution, Realization};
use super::time::Periods;
use crate::format::error::{FileErrorKind, quoted};
use crate::model::{Loaded, NameList};
use crate::{Model, Sense};

/// The most scenarios that are listed.
const MAX_SCENARIOS: f64 = 1e6;

/// What an entry of the matrix takes in memory, and a row or a column besides its name.
const ENTRY_BYTES: f64 = 12.0;
const LINE_BYTES: f64 = 48.0;

type Refusal = (FileErrorKind, String);

/// One joint outcome of all random variables.
struct Scenario {
    label: String,
    probability: f64,
    /// In the order of the elements.
    values: Vec<(Element, f64)>,
}

impl Scenario {
    fn value(&self, element: Element) -> Option<f64> {
        let place = self.values.binary_search_by_key(&element, |it| it.0);
        place.ok().map(|place| self.values[place].1)
    }

    /// The `(row, value)` of the random coefficients of `column`.
    fn coefficients(&self, column: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        let first =
            self.values.partition_point(|it| it.0 < Element::Coefficient { column, row: 0 });
        self.values[first..].iter().map_while(move |&(element, value)| match element {
            Element::Coefficient { column: own, row } if own == column => Some((row, value)),
            _ => None,
        })
    }
}

/// The rows, or the columns, of the core by stage.
struct ByStage {
    first: Vec<usize>,
    second: Vec<usize>,
}

impl ByStage {
    fn new(is_second: &[bool]) -> Self {
        let (second, first) = (0..is_second.len()).partition(|&at| is_second[at]);
        Self { first, second }
    }

    /// The index in the core and the scenario of each one in the flat model.
    fn flat<'a>(
        &'a self,
        scenarios: &'a [Scenario],
    ) -> impl Iterator<Item = (usize, Option<(usize, &'a Scenario)>)> {
        let copy = |scenario| self.second.iter().map(move |&at| (at, Some(scenario)));
        self.first.iter().map(|&at| (at, None)).chain(scenarios.iter().enumerate().flat_map(copy))
    }

    /// A copy has its scenario's label after its name, as the member of a family has its key.
    fn names(&self, core: &[impl AsRef<str>], scenarios: &[Scenario]) -> Result<NameList, Refusal> {
        let (mut names, mut name) = (NameList::default(), String::new());
        for (at, scenario) in self.flat(scenarios) {
            name.replace_range(.., core[at].as_ref());
            if let Some((_, Scenario { label, .. })) = scenario {
                write!(name, "[{label}]").expect("writing to memory works");
            }
            names.push(&name);
        }
        if core.iter().any(|name| name.as_ref().contains('[')) {
            let (mut seen, mut all) =
                (FxHashSet::default(), (0..names.len()).map(|at| names.get(at)));
            if let Some(name) = all.find(|name| !seen.insert(*name)) {
                let message = format!(
                    "a scenario's copy would be a second {}; rename it in the core",
                    quoted(name)
                );
                return Err((FileErrorKind::Invalid, message));
            }
        }
        Ok(names)
    }
}

pub(super) fn flat_model(
    core: &Core<'_>,
    periods: &Periods<'_>,
    distribution: &Distribution<'_>,
    max_bytes: u64,
) -> Result<Model, Refusal> {
    check_size(core, periods, distribution, max_bytes)?;
    let (draft, scenarios) = (core.draft, scenarios(distribution));
    let (rows, columns) =
        (ByStage::new(&periods.is_second_row), ByStage::new(&periods.is_second_column));
    let marks = || columns.flat(&scenarios).map(|(at, _)| draft.integer[at]).collect();
    let mut model = Model::from(Loaded {
        name: draft.name.to_string(),
        objective_name: draft.objective_name.to_string(),
        sense: if draft.maximize { Sense::Maximize } else { Sense::Minimize },
        problem: flat_problem(core, periods, &rows, &columns, &scenarios)?,
        variable_names: columns.names(&draft.column_names, &scenarios)?,
        constraint_names: rows.names(&draft.row_names, &scenarios)?,
        integer: if draft.first_integer.is_some() { marks() } else { Vec::new() },
    });
    let first_stage: Vec<_> = model.variables().take(columns.first.len()).collect();
    model.set_first_stage(first_stage).expect("the variables are the model's own");
    Ok(model)
}

fn check_size(
    core: &Core<'_>,
    periods: &Periods<'_>,
    distribution: &Distribution<'_>,
    max_bytes: u64,
) -> Result<(), Refusal> {
    let count: f64 = distribution.iter().map(|outcomes| outcomes.len() as f64).product();
    let refuse = |why: String| {
        let digits: f64 = distribution.iter().map(|it| (it.len() as f64).log10()).sum();
        let count = match digits {
            ..15.0 => format!("{count}"),
            _ => format!("{:.1}e{}", 10f64.powf(digits.fract()), digits.floor()),
        };
        let fix = "draw a sample of them, and write it as a SCENARIOS section";
        Err((FileErrorKind::TooLarge, format!("the file has {count} scenarios, {why}; {fix}")))
    };
    if count > MAX_SCENARIOS {
        return refuse(format!("and the limit is {MAX_SCENARIOS}"));
    }
    let (draft, matrix) = (core.draft, &core.draft.problem.matrix);
    let all = || distribution.iter().flatten();
    let label = all().filter_map(|it| it.name).map(str::len).max().unwrap_or(0);
    let names = draft.row_names.iter().zip(&periods.is_second_row);
    let names = names.chain(draft.column_names.iter().zip(&periods.is_second_column));
    let lines = names.filter(|it| *it.1).map(|it| LINE_BYTES + (it.0.len() + label) as f64);
    let entries = (0..matrix.columns()).flat_map(|column| matrix.entries(column));
    let entries = entries.filter(|it| periods.is_second_row[it.0]).count();
    let random: FxHashSet<_> = all().flat_map(|it| &it.values).map(|it| it.0).collect();
    let each = lines.sum::<f64>() + ENTRY_BYTES * entries as f64 + LINE_BYTES * random.len() as f64;
    if count * each > max_bytes as f64 {
        return refuse(format!("which make a model beyond the limit of {max_bytes} bytes"));
    }
    Ok(())
}

/// Every combination of outcomes. The last variable changes fastest.
fn scenarios(distribution: &Distribution<'_>) -> Vec<Scenario> {
    let complete: Vec<_> = distribution.iter().map(|outcomes| with_inherited(outcomes)).collect();
    let scenario = |number: usize| {
        let (mut rest, mut probability, mut values) = (number, 1.0, Vec::new());
        for (outcomes, complete) in distribution.iter().zip(&complete).rev() {
            probability *= outcomes[rest % outcomes.len()].probability;
            values.extend(&complete[rest % outcomes.len()]);
            rest /= outcomes.len();
        }
        values.sort_by_key(|it: &(Element, f64)| it.0);
        let name = if let [only] = &distribution[..] { only[number].name } else { None };
        let label = name.map_or_else(|| (number + 1).to_string(), str::to_owned);
        Scenario { label, probability, values }
    };
    (0..distribution.iter().map(Vec::len).product()).map(scenario).collect()
}

/// The values of each outcome, with those that it takes from its parent.
fn with_inherited(outcomes: &[Realization<'_>]) -> Vec<Vec<(Element, f64)>> {
    let mut complete: Vec<Vec<_>> = Vec::new();
    for outcome in outcomes {
        let inherited = outcome.parent.map_or(&[][..], |parent| &complete[parent]);
        let values: BTreeMap<_, _> = inherited.iter().chain(&outcome.values).copied().collect();
        complete.push(values.into_iter().collect());
    }
    complete
}

fn flat_problem(
    core: &Core<'_>,
    periods: &Periods<'_>,
    rows: &ByStage,
    columns: &ByStage,
    scenarios: &[Scenario],
) -> Result<Problem, Refusal> {
    let usual = &core.draft.problem;
    let value = |it: &Scenario, element| it.value(element).unwrap_or_else(|| core.value(element));
    let mean = |element| {
        let change = |it: &Scenario| it.probability * (value(it, element) - core.value(element));
        core.value(element) + scenarios.iter().map(change).sum::<f64>()
    };
    let mut flat = Problem { offset: 0.0 - mean(Element::ObjectiveRhs), ..Problem::default() };
    for (row, scenario) in rows.flat(scenarios) {
        let (lower, upper) = match scenario.and_then(|it| it.1.value(Element::Rhs(row))) {
            Some(rhs) => core.sides(row, rhs),
            None => (usual.row_lower[row], usual.row_upper[row]),
        };
        flat.add_row(lower, upper);
    }

    // Where each row of the core is in the first stage, or in the first scenario.
    let mut places = vec![0; usual.rows()];
    rows.first.iter().chain(&rows.second).enumerate().for_each(|(place, &row)| places[row] = place);
    let entries_in = |column, number: usize, scenario| {
        let random = Scenario::coefficients(scenario, column);
        let is_kept = move |&(row, _): &(usize, f64)| {
            periods.is_second_row[row]
                && scenario.value(Element::Coefficient { column, row }).is_none()
        };
        let (all, places) = (usual.matrix.entries(column).filter(is_kept).chain(random), &places);
        all.map(move |(row, value)| (places[row] + number * rows.second.len(), value))
    };
    for (column, scenario) in columns.flat(scenarios) {
        if let Some((number, scenario)) = scenario {
            let [cost, lower, upper] = [Element::Cost, Element::Lower, Element::Upper]
                .map(|it| value(scenario, it(column)));
            let entries = entries_in(column, number, scenario);
            flat.add_column(scenario.probability * cost, lower, upper, entries);
        } else {
            let own = usual.matrix.entries(column).filter(|it| !periods.is_second_row[it.0]);
            let own = own.map(|(row, value)| (places[row], value));
            let later = scenarios
                .iter()
                .enumerate()
                .flat_map(|(number, it)| entries_in(column, number, it));
            let (lower, upper) = (usual.column_lower[column], usual.column_upper[column]);
            flat.add_column(mean(Element::Cost(column)), lower, upper, own.chain(later));
        }
    }
    if !flat.cost.iter().chain([&flat.offset]).all(|cost| cost.is_finite()) {
        return Err((FileErrorKind::Invalid, "the mean of a random cost is not finite".into()));
    }
    Ok(flat)
}
