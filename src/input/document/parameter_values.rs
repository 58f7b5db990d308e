//! The values of the parameters, found in the order in which they depend on each other.

use super::fields::Fields;
use super::parameters::{Definition, Parameters};
use super::reader::{Checked, Reported};
use super::tree::{Item, Node};
use crate::error::{Diagnostic, shorten};
use crate::units::{Kind, Value};

/// Warns of what is doubtful in the way that the parameters are written.
pub(super) fn heed(model: &Fields) {
    let parameters = model.reader.parameters;
    let entries = model.node.get("parameters").map_or(&[][..], Node::entries);
    for ((entry, definition), value) in entries.iter().zip(&parameters.definitions).zip(&model.reader.values)
    {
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

/// Every parameter's value, with those in `fixed` taken as given.
pub(super) fn evaluate(model: &Fields, fixed: &[(usize, Value)]) -> Checked<Vec<Value>> {
    let parameters = model.reader.parameters;
    let Some(table) = model.node.get("parameters") else { return Ok(Vec::new()) };
    let Item::Table(entries) = &table.item else {
        return Err(model.refuse(
            "parameters",
            "is not a table",
            "head it [parameters], with name = \"value\" below",
        ));
    };
    let refuse = |index: usize, fault| {
        model.refuse_node(&format!("parameter {}", parameters.names[index]), &entries[index].node, fault)
    };
    let mut values = vec![Value::default(); parameters.names.len()];
    let mut states = vec![State::Waiting; parameters.names.len()];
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
            parameters.definitions[index]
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
                Some((used, State::Open)) => Err(refuse(index, cycle(parameters, &path, used))),
                Some(_) => Err(Reported),
                None => value(parameters, index, &values)
                    .map(|value| values[index] = value)
                    .map_err(|fault| refuse(index, fault)),
            };
            states[index] = State::Done(outcome);
            path.pop();
        }
    }
    if states.iter().all(|state| matches!(state, State::Done(Ok(())))) { Ok(values) } else { Err(Reported) }
}

fn value(parameters: &Parameters, index: usize, values: &[Value]) -> Result<Value, Diagnostic> {
    let value =
        parameters.definitions[index].as_ref().map_err(Clone::clone)?.reading.value.constant(values)?;
    Kind::Number.check(Value::number(value.si)).map(|_| value)
}

fn cycle(parameters: &Parameters, path: &[usize], first: usize) -> Diagnostic {
    let members = path.iter().skip_while(|&&index| index != first).take(12).chain([&first]);
    let names: Vec<_> = members.map(|&index| parameters.names[index].as_str()).collect();
    Diagnostic::new(format!("closes a cycle: {}", names.join(" → ")), "give one of them a value of its own")
}

#[derive(Clone, Copy)]
enum State {
    Waiting,
    Open,
    Done(Checked<()>),
}
