//! The stoch file: discrete distributions of the core's numbers.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::element::{Core, Element};
use super::records::{Sections, expected, expected_fields, walk};
use super::time::Periods;
use crate::format::draft::keyword;
use crate::format::error::{Fault, FileErrorKind, quoted};
use crate::format::number::{self, Sides};

/// Probabilities that are written with a few digits miss a sum of one by up to the first of these.
/// Up to the second they get a warning, and beyond it an outcome is missing or repeated.
const ROUNDED_SUM: f64 = 1e-3;
const WRONG_SUM: f64 = 0.02;

/// One outcome of a random variable.
pub(super) struct Realization<'a> {
    /// The name, if it is a scenario of a SCENARIOS section.
    pub name: Option<&'a str>,
    pub probability: f64,
    /// The earlier outcome whose values hold where this one has none.
    pub parent: Option<usize>,
    pub values: Vec<(Element, f64)>,
}

/// Independent random variables, each with its outcomes.
pub(super) type Distribution<'a> = Vec<Vec<Realization<'a>>>;

#[derive(Clone, Copy, PartialEq)]
enum Header {
    Title,
    Independent,
    Blocks,
    Scenarios,
    Unsupported,
}

/// How a value of the file and that of the core make the scenario's.
#[derive(Clone, Copy)]
enum Modifier {
    Replace,
    Add,
    Multiply,
}

/// What tells the random variables of a file apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'a> {
    Element(Element),
    Block(&'a str),
    Scenarios,
}

struct Variable<'a> {
    first_mention: &'a str,
    outcomes: Vec<Realization<'a>>,
}

struct Reader<'a, 'c> {
    core: &'c Core<'c>,
    periods: &'c Periods<'c>,
    section: Header,
    modifier: Modifier,
    variables: IndexMap<Key<'a>, Variable<'a>, FxBuildHasher>,
    /// The variable whose last outcome is being read, and the elements that this has had.
    current: Option<Key<'a>>,
    given: FxHashSet<Element>,
    owners: FxHashMap<Element, Key<'a>>,
    scenarios: FxHashMap<&'a str, usize>,
    sides: Sides<'a>,
}

/// The distribution, and warnings.
pub(super) fn read<'a>(
    text: &'a str,
    core: &Core<'_>,
    periods: &Periods<'_>,
) -> Result<(Distribution<'a>, Vec<Fault<'a>>), Fault<'a>> {
    let mut reader = Reader {
        core,
        periods,
        section: Header::Title,
        modifier: Modifier::Replace,
        variables: IndexMap::default(),
        current: None,
        given: FxHashSet::default(),
        owners: FxHashMap::default(),
        scenarios: FxHashMap::default(),
        sides: Sides::default(),
    };
    walk(text, &mut reader)?;
    let mut inexact = None;
    for Variable { first_mention, outcomes } in reader.variables.values() {
        let sum: f64 = outcomes.iter().map(|outcome| outcome.probability).sum();
        let remark = |end| {
            let message = format!("the probabilities that start here sum to {sum:.6}, not 1{end}");
            Fault::new(first_mention, message)
        };
        if (sum - 1.0).abs() > WRONG_SUM {
            return Err(remark(""));
        } else if (sum - 1.0).abs() > ROUNDED_SUM {
            inexact.get_or_insert_with(|| remark("; they are used as they are"));
        }
    }
    let warnings = inexact.into_iter().chain(reader.sides.warning()).collect();
    Ok((reader.variables.into_values().map(|variable| variable.outcomes).collect(), warnings))
}

impl<'a> Sections<'a> for Reader<'a, '_> {
    type Header = Header;
    const HEADERS: &'static [(&'static str, Header)] = &[
        ("STOCH", Header::Title),
        ("NAME", Header::Title),
        ("INDEP", Header::Independent),
        ("BLOCKS", Header::Blocks),
        ("SCENARIOS", Header::Scenarios),
        ("NODES", Header::Unsupported),
        ("DISTRIB", Header::Unsupported),
        ("CHANCE", Header::Unsupported),
        ("ICC", Header::Unsupported),
        ("SIMPLE", Header::Unsupported),
        ("ROBUST", Header::Unsupported),
        ("PLINQUAD", Header::Unsupported),
    ];

    fn open(&mut self, header: Header, fields: &[&'a str]) -> Result<(), Fault<'a>> {
        use Modifier::{Add, Multiply, Replace};
        let unsupported = |at, only| {
            let message = format!("{} cannot be read: only {only} are supported", quoted(at));
            Err(Fault { kind: FileErrorKind::Unsupported, at, message })
        };
        (self.section, self.modifier, self.current) = (header, Replace, None);
        if header == Header::Unsupported {
            return unsupported(fields[0], "INDEP, BLOCKS and SCENARIOS");
        }
        for &word in fields[1..].iter().filter(|_| header != Header::Title) {
            match keyword(word, &[("REPLACE", Replace), ("ADD", Add), ("MULTIPLY", Multiply)]) {
                Some(modifier) => self.modifier = modifier,
                None if word.eq_ignore_ascii_case("DISCRETE") => {}
                None => return unsupported(word, "DISCRETE distributions"),
            }
        }
        Ok(())
    }

    fn data(&mut self, fields: &[&'a str]) -> Result<(), Fault<'a>> {
        // A column may have the keyword's name, and is then followed by a row and a number.
        let is_value = || {
            matches!(*fields, [column, row, value, ..]
                if self.core.element(column, row).is_ok() && number::parse(value).is_ok())
        };
        let starts = |word: &str| fields[0].eq_ignore_ascii_case(word) && !is_value();
        match self.section {
            Header::Independent => self.independent(fields),
            Header::Blocks if starts("BL") => self.block(fields),
            Header::Scenarios if starts("SC") => self.scenario(fields),
            Header::Blocks | Header::Scenarios => {
                let opener = if self.section == Header::Blocks { "BL" } else { "SC" };
                let key = self.current.ok_or_else(|| expected(opener, fields[0]))?;
                let values = self.values(fields)?;
                self.check_new(key, &values, &self.given, fields[0])?;
                self.add_values(key, values);
                Ok(())
            }
            _ => Err(expected("STOCH, INDEP, BLOCKS or SCENARIOS", fields[0])),
        }
    }
}

impl<'a> Reader<'a, '_> {
    /// An element, a value, perhaps a period, and a probability.
    fn independent(&mut self, fields: &[&'a str]) -> Result<(), Fault<'a>> {
        let named = if self.core.bounds(fields).is_some() { 4 } else { 3 };
        let probability = match fields.get(named..) {
            Some(&[probability]) => probability,
            Some(&[period, probability]) => self.period(period).map(|()| probability)?,
            _ => {
                let form = "a column, a row, a value, a period and a probability";
                return Err(expected_fields(form, fields));
            }
        };
        let (values, probability) =
            (self.values(&fields[..named])?, read_probability(probability)?);
        let key = Key::Element(values[0].0);
        self.check_new(key, &values, &FxHashSet::default(), fields[0])?;
        self.add_outcome(key, fields[0], None, probability, None);
        self.add_values(key, values);
        Ok(())
    }

    /// `BL`, a name, perhaps a period, and a probability.
    fn block(&mut self, fields: &[&'a str]) -> Result<(), Fault<'a>> {
        let (name, probability) = match *fields {
            [_, name, probability] => (name, probability),
            [_, name, period, probability] => self.period(period).map(|()| (name, probability))?,
            _ => return Err(expected_fields("BL, a name, a period and a probability", fields)),
        };
        let (key, probability) = (Key::Block(name), read_probability(probability)?);
        self.add_outcome(
            key,
            name,
            None,
            probability,
            self.variables.contains_key(&key).then_some(0),
        );
        Ok(())
    }

    /// `SC`, a name, the scenario that it branches from, a probability, and perhaps a period.
    fn scenario(&mut self, fields: &[&'a str]) -> Result<(), Fault<'a>> {
        let (&[_, name, parent, probability] | &[_, name, parent, probability, _]) = fields else {
            return Err(expected_fields(
                "SC, a name, a parent, a probability and a period",
                fields,
            ));
        };
        fields.get(4).map_or(Ok(()), |period| self.period(period))?;
        let is_root = parent.trim_matches(['\'', '"']).eq_ignore_ascii_case("ROOT");
        let parent = match self.scenarios.get(parent) {
            None if !is_root => return Err(expected("ROOT or an earlier scenario", parent)),
            found => found.copied(),
        };
        let probability = read_probability(probability)?;
        if self.scenarios.contains_key(name) {
            return Err(Fault::new(name, format!("scenario {} is declared twice", quoted(name))));
        }
        self.scenarios.insert(name, self.scenarios.len());
        self.add_outcome(Key::Scenarios, name, Some(name), probability, parent);
        Ok(())
    }

    fn period(&self, name: &'a str) -> Result<(), Fault<'a>> {
        self.periods.is_second(name).map(drop)
    }

    /// The values of a bound's line, or of a column and one or two pairs of a row and a number.
    fn values(&mut self, fields: &[&'a str]) -> Result<Vec<(Element, f64)>, Fault<'a>> {
        let core = self.core;
        let written = match (core.bounds(fields), fields) {
            (Some(bounds), &[_, _, _, word]) => bounds.into_iter().map(|it| (it, word)).collect(),
            (None, &[first, row, word]) => vec![(core.element(first, row)?, word)],
            (None, &[first, row, word, other_row, other]) => {
                vec![(core.element(first, row)?, word), (core.element(first, other_row)?, other)]
            }
            _ => {
                let form = "a column with one or two pairs of a row and a number, \
                            or UP, LO or FX with a set's name, a column and a number,";
                return Err(expected_fields(form, fields));
            }
        };
        written
            .into_iter()
            .map(|(element, word)| Ok((element, self.value(element, word)?)))
            .collect()
    }

    fn value(&mut self, element: Element, word: &'a str) -> Result<f64, Fault<'a>> {
        let (written, usual) = (number::parse(word)?, self.core.value(element));
        let mut value = match self.modifier {
            Modifier::Replace => written,
            Modifier::Add => usual + written,
            Modifier::Multiply => usual * written,
        };
        if matches!(element, Element::Lower(_) | Element::Upper(_) | Element::Rhs(_)) {
            value = self.sides.read(value, word);
        }
        let (lower, upper) = match element {
            Element::Lower(_) => (value, 0.0),
            Element::Upper(_) => (0.0, value),
            Element::Rhs(_) if usual.is_infinite() => {
                return Err(Fault::new(
                    word,
                    "this row needs a finite right-hand side in the core",
                ));
            }
            Element::Rhs(row) => self.core.sides(row, value),
            _ => number::coefficient(value, word).map(|value| (value, value))?,
        };
        number::check_sides(lower, upper, word)?;
        if value != usual && !element.may_be_random(self.periods) {
            return Err(Fault::new(
                word,
                "this number is of the first stage, and cannot be random",
            ));
        }
        Ok(value)
    }

    /// Checks that the variable `key` alone has these elements, and that its outcome has not `given`
    /// them a value yet.
    fn check_new(
        &self,
        key: Key<'a>,
        values: &[(Element, f64)],
        given: &FxHashSet<Element>,
        at: &'a str,
    ) -> Result<(), Fault<'a>> {
        for (place, (element, _)) in values.iter().enumerate() {
            if self.owners.get(element).is_some_and(|owner| *owner != key) {
                return Err(Fault::new(
                    at,
                    "this number has another distribution earlier in the file",
                ));
            } else if given.contains(element) || values[..place].iter().any(|it| it.0 == *element) {
                return Err(Fault::new(
                    at,
                    "this is a second value in one outcome; keep one of them",
                ));
            }
        }
        Ok(())
    }

    fn add_outcome(
        &mut self,
        key: Key<'a>,
        first_mention: &'a str,
        name: Option<&'a str>,
        probability: f64,
        parent: Option<usize>,
    ) {
        let variable =
            self.variables.entry(key).or_insert(Variable { first_mention, outcomes: Vec::new() });
        variable.outcomes.push(Realization { name, probability, parent, values: Vec::new() });
        self.current = Some(key);
        self.given.clear();
    }

    fn add_values(&mut self, key: Key<'a>, values: Vec<(Element, f64)>) {
        self.owners.extend(values.iter().map(|it| (it.0, key)));
        self.given.extend(values.iter().map(|it| it.0));
        let outcome = self.variables[&key].outcomes.last_mut().expect("an outcome is being read");
        outcome.values.extend(values.into_iter().filter(|it| it.0.may_be_random(self.periods)));
    }
}

fn read_probability(word: &str) -> Result<f64, Fault<'_>> {
    let probability = Some(number::parse(word)?).filter(|it| (0.0..=1.0).contains(it));
    probability.ok_or_else(|| expected("a probability from 0 to 1", word))
}
