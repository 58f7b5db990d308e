//! The `[parameters]` table: named expressions, evaluated in the order that they depend on each other.

use std::collections::HashMap;

use super::fields::Fields;
use super::reader::{Checked, Reported};
use super::tree::{Entry, Item, Node};
use crate::error::{Diagnostic, shorten, suggest};
use crate::input::MOST_FAULTS;
use crate::units::{self, Expression, Kind, Notation, Reading, Value};

#[derive(Clone, Default)]
pub(super) struct Parameters {
    pub names: Vec<String>,
    indices: HashMap<String, usize>,
    /// A fault is kept until the parameter is evaluated, since `--set` may yet replace it.
    definitions: Vec<Result<Definition, Diagnostic>>,
}

#[derive(Clone)]
struct Definition {
    reading: Reading<Expression>,
    /// The text, if it is not the file's own.
    replacement: Option<String>,
}

impl Parameters {
    pub fn new(table: Option<&Node>) -> Self {
        let entries = table.map_or(&[][..], Node::entries);
        let names: Vec<_> = entries.iter().map(|entry| entry.key.clone()).collect();
        let mut this =
            Self { indices: names.iter().cloned().zip(0..).collect(), names, definitions: Vec::new() };
        let mut faults = 0;
        let define = |entry: &Entry| match faults {
            MOST_FAULTS.. => Err(Diagnostic::new("was not read", "correct the parameters above it first")),
            _ => this
                .define(&entry.key, &entry.node)
                .map(|reading| Definition { reading, replacement: None })
                .inspect_err(|_| faults += 1),
        };
        this.definitions = entries.iter().map(define).collect();
        this
    }

    fn define(&self, name: &str, node: &Node) -> Result<Reading<Expression>, Diagnostic> {
        if let Some(fault) = units::check_name(name) {
            return Err(fault);
        }
        match &node.item {
            Item::Text(text, _) => self.parse(text, None),
            Item::Number(number) | Item::Si(number) => Ok(Reading {
                value: Expression::Constant(Value::number(*number)),
                notation: Notation::default(),
            }),
            _ => Err(Diagnostic::new("is not a quantity", "write one value, such as \"50 mm\" or 0.6")),
        }
    }

    pub fn parse(&self, text: &str, wanted: Option<Kind>) -> Result<Reading<Expression>, Diagnostic> {
        units::parse(text, &self.indices, wanted)
    }

    pub fn redefine(&mut self, index: usize, text: &str, reading: Reading<Expression>) {
        self.definitions[index] = Ok(Definition { reading, replacement: Some(text.into()) });
    }

    /// Warns of what is doubtful in the way that the parameters are written.
    pub fn heed(&self, model: &Fields) {
        let entries = model.node.get("parameters").map_or(&[][..], Node::entries);
        for ((entry, definition), value) in entries.iter().zip(&self.definitions).zip(&model.reader.values) {
            let Ok(Definition { reading, replacement }) = definition else { continue };
            let span = if replacement.is_some() { &(0..0) } else { &entry.node.span };
            model.heed(&reading.notation, *value, span, || {
                let text = replacement
                    .as_ref()
                    .map_or_else(|| entry.node.shown(), |text| format!("\"{}\"", shorten(text)));
                format!("parameter {} = {text}", shorten(&entry.key))
            });
        }
    }

    pub fn index(&self, name: &str) -> Result<usize, Diagnostic> {
        self.indices.get(name).copied().ok_or_else(|| {
            let help = match self.names.is_empty() {
                true => format!(
                    "add a [parameters] table with {} = …, and use that name in the model",
                    shorten(name)
                ),
                false => suggest(name, self.names.iter().map(String::as_str)),
            };
            Diagnostic::new(format!("the model has no parameter `{}`", shorten(name)), help)
        })
    }

    /// Every parameter's value, with those in `fixed` taken as given.
    pub fn evaluate(&self, model: &Fields, fixed: &[(usize, Value)]) -> Checked<Vec<Value>> {
        let Some(table) = model.node.get("parameters") else { return Ok(Vec::new()) };
        let Item::Table(entries) = &table.item else {
            return Err(model.refuse(
                "parameters",
                "is not a table",
                "head it [parameters], with name = \"value\" below",
            ));
        };
        let refuse = |index: usize, fault| {
            model.refuse_node(&format!("parameter {}", self.names[index]), &entries[index].node, fault)
        };
        let mut values = vec![Value::default(); self.names.len()];
        let mut states = vec![State::Waiting; self.names.len()];
        for &(index, value) in fixed {
            (values[index], states[index]) = (value, State::Done(Ok(())));
        }
        // Depth first on a stack of our own: a chain of parameters may be long.
        let (mut path, mut uses) = (Vec::new(), Vec::new());
        for first in 0..states.len() {
            path.extend(matches!(states[first], State::Waiting).then_some(first));
            while let Some(&index) = path.last() {
                states[index] = State::Open;
                uses.clear();
                self.definitions[index]
                    .iter()
                    .for_each(|definition| definition.reading.value.list_parameters(&mut uses));
                let outcome = match uses
                    .iter()
                    .map(|&used| (used, states[used]))
                    .find(|(_, s)| !matches!(s, State::Done(Ok(()))))
                {
                    Some((used, State::Waiting)) => {
                        path.push(used);
                        continue;
                    }
                    Some((used, State::Open)) => Err(refuse(index, self.cycle(&path, used))),
                    Some(_) => Err(Reported),
                    None => self
                        .value(index, &values)
                        .map(|value| values[index] = value)
                        .map_err(|fault| refuse(index, fault)),
                };
                states[index] = State::Done(outcome);
                path.pop();
            }
        }
        if states.iter().all(|state| matches!(state, State::Done(Ok(())))) {
            Ok(values)
        } else {
            Err(Reported)
        }
    }

    fn value(&self, index: usize, values: &[Value]) -> Result<Value, Diagnostic> {
        let value = self.definitions[index].as_ref().map_err(Clone::clone)?.reading.value.constant(values)?;
        Kind::Number.check(Value::number(value.si)).map(|_| value)
    }

    fn cycle(&self, path: &[usize], first: usize) -> Diagnostic {
        let members = path.iter().skip_while(|&&index| index != first).take(12).chain([&first]);
        let names: Vec<_> = members.map(|&index| self.names[index].as_str()).collect();
        Diagnostic::new(
            format!("closes a cycle: {}", names.join(" → ")),
            "give one of them a value of its own",
        )
    }
}

#[derive(Clone, Copy)]
enum State {
    Waiting,
    Open,
    Done(Checked<()>),
}
