//! The sections of an MPS file that describe rows: ROWS, RHS and RANGES.

use rustc_hash::FxHashMap;

use super::first_set::FirstSet;
use super::name_key::NameKey;
use crate::format::draft::Draft;
use crate::format::error::{Fault, quoted};
use crate::format::number::{self, Sides};

/// What a row's name stands for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    Constraint(u32),
    Objective,
    /// A user cut, or an N row that is not the objective.
    Ignored,
}

/// A value for a row, with the words that gave them.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub target: Target,
    pub value: f64,
    pub row: &'a str,
    pub number: &'a str,
}

#[derive(Clone, Copy, PartialEq)]
enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

struct Row<'a> {
    name: &'a str,
    relation: Relation,
    rhs: Option<f64>,
}

struct Range<'a> {
    width: f64,
    at: &'a str,
    exact_side: Option<f64>,
}

#[derive(Default)]
pub(super) struct Rows<'a> {
    targets: FxHashMap<NameKey<'a>, Target>,
    rows: Vec<Row<'a>>,
    ranges: FxHashMap<u32, Range<'a>>,
    last_range: Option<u32>,
    wanted_objective: Option<&'a str>,
    objective: Option<&'a str>,
    objective_rhs: Option<f64>,
    /// The N rows that are left out, each with the number of constraints before it.
    ignored: Vec<(&'a str, usize)>,
    rhs_set: FirstSet<'a>,
    range_set: FirstSet<'a>,
    sides: Sides<'a>,
}

impl<'a> Rows<'a> {
    pub fn count(&self) -> usize {
        self.rows.len()
    }

    pub fn choose_objective(&mut self, name: &'a str) -> Result<(), Fault<'a>> {
        if self.objective.is_some_and(|objective| objective != name) {
            return Err(Fault::new(name, "OBJNAME must come before ROWS"));
        }
        self.wanted_objective = Some(name);
        Ok(())
    }

    pub fn declare(&mut self, fields: &[&'a str]) -> Result<(), Fault<'a>> {
        let (relation, name) = relation_and_name(fields)?;
        let std::collections::hash_map::Entry::Vacant(slot) =
            self.targets.entry(NameKey::new(name))
        else {
            return Err(declared_twice(name));
        };
        if let Some(relation) = relation {
            slot.insert(Target::Constraint(self.rows.len() as u32));
            self.rows.push(Row { name, relation, rhs: None });
        } else if self.objective.is_none() && self.wanted_objective.is_none_or(|it| it == name) {
            slot.insert(Target::Objective);
            self.objective = Some(name);
        } else {
            slot.insert(Target::Ignored);
            self.ignored.push((name, self.rows.len()));
        }
        Ok(())
    }

    /// Makes a constraint of the N row that was declared last, unless a constraint has followed it.
    pub fn keep_last_free_row(&mut self) {
        if let Some((name, row)) = self.ignored.pop_if(|last| last.1 == self.rows.len()) {
            self.targets.insert(NameKey::new(name), Target::Constraint(row as u32));
            self.rows.push(Row { name, relation: Relation::AtMost, rhs: Some(f64::INFINITY) });
        }
    }

    /// Declares a row whose entries are to be left out, and returns its name.
    pub fn declare_cut(&mut self, fields: &[&'a str]) -> Result<&'a str, Fault<'a>> {
        let (_, name) = relation_and_name(fields)?;
        if self.targets.contains_key(&NameKey::new(name)) {
            return Err(declared_twice(name));
        }
        self.targets.insert(NameKey::new(name), Target::Ignored);
        Ok(name)
    }

    /// The one or two pairs of row and number in `pairs`, which is the end of `line`.
    #[inline]
    pub fn entries(
        &self,
        line: &[&'a str],
        pairs: &[&'a str],
    ) -> Result<[Option<Entry<'a>>; 2], Fault<'a>> {
        match *pairs {
            [row, number] => Ok([Some(self.entry(row, number)?), None]),
            [row, number, second_row, second_number] => {
                let (first, second) =
                    (self.entry(row, number)?, self.entry(second_row, second_number)?);
                if first.target == second.target && first.target != Target::Ignored {
                    return Err(repeated(second_row));
                }
                Ok([Some(first), Some(second)])
            }
            _ => Err(wrong_count(line, 5, "a name, then one or two pairs of a row and a number")),
        }
    }

    #[inline]
    fn entry(&self, row: &'a str, number: &'a str) -> Result<Entry<'a>, Fault<'a>> {
        let Some(&target) = self.targets.get(&NameKey::new(row)) else {
            return Err(Fault::new(row, format!("row {} is not declared in ROWS", quoted(row))));
        };
        Ok(Entry { target, value: number::parse(number)?, row, number })
    }

    /// The set's name may be missing, which shows in the number of fields.
    fn set_and_entries(
        &self,
        fields: &[&'a str],
    ) -> Result<(Option<&'a str>, [Option<Entry<'a>>; 2]), Fault<'a>> {
        let (set, pairs) = fields.split_at(fields.len() % 2);
        Ok((set.first().copied(), self.entries(fields, pairs)?))
    }

    pub fn read_rhs(&mut self, fields: &[&'a str]) -> Result<(), Fault<'a>> {
        let (set, entries) = self.set_and_entries(fields)?;
        if !self.rhs_set.admits(set) {
            return Ok(());
        }
        for entry in entries.iter().flatten() {
            let earlier = match entry.target {
                Target::Constraint(row) => self.rows[row as usize].rhs,
                Target::Objective => {
                    number::coefficient(entry.value, entry.number)?;
                    self.objective_rhs
                }
                Target::Ignored => None,
            };
            if earlier.is_some_and(|earlier| earlier != entry.value) {
                return Err(repeated(entry.row));
            }
            if let Target::Constraint(row) = entry.target {
                let rhs = self.sides.read(entry.value, entry.number);
                let (lower, upper) = sides(self.rows[row as usize].relation, rhs);
                number::check_sides(lower, upper, entry.number)?;
            }
        }
        for entry in entries.iter().flatten() {
            match entry.target {
                Target::Constraint(row) => {
                    self.rows[row as usize].rhs = Some(self.sides.read(entry.value, entry.number));
                }
                Target::Objective => self.objective_rhs = Some(entry.value),
                Target::Ignored => {}
            }
        }
        Ok(())
    }

    pub fn read_range(&mut self, fields: &[&'a str]) -> Result<(), Fault<'a>> {
        let (set, entries) = self.set_and_entries(fields)?;
        if !self.range_set.admits(set) {
            return Ok(());
        }
        let on_constraints = entries.iter().flatten().filter_map(|entry| match entry.target {
            Target::Constraint(row) => Some((row, entry)),
            _ => None,
        });
        if let Some((_, entry)) = on_constraints.clone().find(|it| self.ranges.contains_key(&it.0))
        {
            return Err(repeated(entry.row));
        }
        for (row, entry) in on_constraints {
            let width = self.sides.read(entry.value, entry.number);
            self.ranges.insert(row, Range { width, at: entry.number, exact_side: None });
            self.last_range = Some(row);
        }
        Ok(())
    }

    pub fn refine_last_range(&mut self, side: f64) {
        if let Some(range) = self.last_range.and_then(|row| self.ranges.get_mut(&row)) {
            range.exact_side = Some(side);
        }
    }

    pub fn finish(self, draft: &mut Draft<'a>) -> Result<(), Fault<'a>> {
        if let (Some(wanted), None) = (self.wanted_objective, self.objective) {
            return Err(Fault::new(wanted, format!("ROWS has no N row {}", quoted(wanted))));
        }
        for (index, row) in self.rows.iter().enumerate() {
            let rhs = row.rhs.unwrap_or(0.0);
            let (lower, upper) = match self.ranges.get(&(index as u32)) {
                Some(range) => range.sides(row.relation, rhs)?,
                None => sides(row.relation, rhs),
            };
            if lower.is_finite() && lower < rhs {
                draft.ranged_downward.push(index);
            }
            draft.problem.add_row(lower, upper);
            draft.row_names.push(row.name.into());
        }
        (draft.rhs_set, draft.range_set) = (self.rhs_set.chosen, self.range_set.chosen);
        draft.objective_name = self.objective.unwrap_or_default().into();
        draft.problem.offset = 0.0 - self.objective_rhs.unwrap_or(0.0);
        let ignored = self.ignored.first().zip(self.objective).map(|(&(at, _), objective)| {
            let objective = quoted(objective);
            Fault::new(at, format!("the objective is {objective}; other N rows are left out"))
        });
        let warnings =
            [ignored, self.rhs_set.warning(), self.range_set.warning(), self.sides.warning()];
        draft.warnings.extend(warnings.into_iter().flatten());
        Ok(())
    }
}

impl<'a> Range<'a> {
    fn sides(&self, relation: Relation, rhs: f64) -> Result<(f64, f64), Fault<'a>> {
        if rhs.is_infinite() {
            return Err(Fault::new(self.at, "a range needs a finite right-hand side"));
        }
        let downward =
            relation == Relation::AtMost || relation == Relation::Equal && self.width < 0.0;
        let side = if downward { rhs - self.width.abs() } else { rhs + self.width.abs() };
        // The comment may only correct rounding: after an edit of the row it no longer applies.
        let rounding = 2.0 * f64::EPSILON * self.width.abs();
        let exact = self.exact_side.filter(|exact| (exact - side).abs() < rounding);
        let side = exact.unwrap_or(side);
        Ok(if downward { (side, rhs) } else { (rhs, side) })
    }
}

/// An N row has no relation.
fn relation_and_name<'a>(fields: &[&'a str]) -> Result<(Option<Relation>, &'a str), Fault<'a>> {
    // Gurobi gives each of several objectives a priority, a weight and two tolerances.
    if let ["N", name, numbers @ ..] = fields
        && numbers.len() == 4
        && numbers.iter().all(|number| number.parse::<f64>().is_ok())
    {
        return Err(Fault::several_objectives(name));
    }
    let &[kind, name] = fields else {
        return Err(wrong_count(fields, 2, "a row's type (N, L, G or E) and its name"));
    };
    let relation = match kind {
        "L" | "l" => Some(Relation::AtMost),
        "G" | "g" => Some(Relation::AtLeast),
        "E" | "e" => Some(Relation::Equal),
        "N" | "n" => None,
        _ => {
            let message = format!("expected a row type (N, L, G or E), found {}", quoted(kind));
            return Err(Fault::new(kind, message));
        }
    };
    Ok((relation, name))
}

fn declared_twice(name: &str) -> Fault<'_> {
    Fault::new(name, format!("row {} is declared twice", quoted(name)))
}

fn sides(relation: Relation, rhs: f64) -> (f64, f64) {
    match relation {
        Relation::AtMost => (f64::NEG_INFINITY, rhs),
        Relation::AtLeast => (rhs, f64::INFINITY),
        Relation::Equal => (rhs, rhs),
    }
}

#[cold]
pub(super) fn repeated(row: &str) -> Fault<'_> {
    Fault::new(row, format!("this is a second value for row {}; keep one of them", quoted(row)))
}

/// Points at the first field past the `most` that a line may have, or else at its end.
#[cold]
pub(super) fn wrong_count<'a>(fields: &[&'a str], most: usize, expected: &str) -> Fault<'a> {
    let last = fields[fields.len() - 1];
    let at = fields.get(most).copied().unwrap_or(&last[last.len()..]);
    Fault::new(at, format!("expected {expected}"))
}
