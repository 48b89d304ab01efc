//! A multicommodity flow problem, and its file format.

use std::str::FromStr;

/// Nodes count from zero here, and from one in files.
#[derive(Clone, Debug)]
pub struct Instance {
    pub nodes: usize,
    pub arcs: Vec<Arc>,
    pub commodities: Vec<Commodity>,
}

#[derive(Clone, Copy, Debug)]
pub struct Arc {
    pub from: usize,
    pub to: usize,
    pub cost: f64,
    pub capacity: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Commodity {
    pub origin: usize,
    pub destination: usize,
    pub demand: f64,
}

impl Instance {
    /// Reads the numbers of nodes, arcs and commodities; then `from to cost capacity` for each
    /// arc; then `origin destination demand` for each commodity. Errors start with the line.
    pub fn parse(text: &str) -> Result<Self, String> {
        let lines = (1..).zip(text.lines());
        let words = lines.flat_map(|(line, text)| text.split_whitespace().map(move |w| (line, w)));
        let mut words = Words { words, last_line: text.lines().count().max(1) };
        let (nodes, arcs, commodities) = (words.count()?, words.count()?, words.count()?);

        // Nodes that nothing mentions take no room, however many the first line claims.
        let mut instance = Self { nodes: 0, arcs: Vec::new(), commodities: Vec::new() };
        for _ in 0..arcs {
            let (from, to) = (words.node(nodes)?, words.node(nodes)?);
            let (cost, capacity) = (words.amount("a cost")?, words.amount("a capacity")?);
            instance.nodes = instance.nodes.max(from.max(to) + 1);
            instance.arcs.push(Arc { from, to, cost, capacity });
        }
        for _ in 0..commodities {
            let (origin, destination) = (words.node(nodes)?, words.node(nodes)?);
            let demand = words.amount("a demand")?;
            instance.nodes = instance.nodes.max(origin.max(destination) + 1);
            instance.commodities.push(Commodity { origin, destination, demand });
        }
        match words.words.next() {
            Some((line, word)) => Err(format!("{line}: `{word}` follows the last commodity")),
            None => Ok(instance),
        }
    }
}

struct Words<I> {
    words: I,
    last_line: usize,
}

impl<'a, I: Iterator<Item = (usize, &'a str)>> Words<I> {
    fn count(&mut self) -> Result<usize, String> {
        self.next("a count", |_: &u32| true).map(|count| count as usize)
    }

    fn node(&mut self, nodes: usize) -> Result<usize, String> {
        let expected = format_args!("a node from 1 to {nodes}");
        self.next(expected, |node| (1..=nodes).contains(node)).map(|node| node - 1)
    }

    fn amount(&mut self, what: &str) -> Result<f64, String> {
        let expected = format_args!("{what} of zero or more");
        self.next(expected, |amount: &f64| amount.is_finite() && *amount >= 0.0)
    }

    fn next<T: FromStr>(
        &mut self,
        expected: impl std::fmt::Display,
        is_valid: impl Fn(&T) -> bool,
    ) -> Result<T, String> {
        let Some((line, word)) = self.words.next() else {
            return Err(format!("{}: expected {expected}, but the file ends", self.last_line));
        };
        let value = word.parse().ok().filter(is_valid);
        value.ok_or_else(|| format!("{line}: expected {expected}, not `{word}`"))
    }
}
