//! The rows of a sweep, written as they come.

use ndarray::ArrayView1;

use super::csv;
use crate::design::{Batch, OUTCOME_COLUMNS, Outcome};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Encoding {
    Csv,
    Json,
}

fn status(outcome: &Outcome) -> (&'static str, &str) {
    match outcome {
        Outcome::Met => ("ok", ""),
        Outcome::Exceeded(limit) => ("exceeded", limit),
        Outcome::NotJudged(reason) => ("not judged", reason),
        Outcome::CheckFailed => ("check failed", "the force method disagrees"),
        Outcome::Invalid(reason) => ("invalid", reason),
    }
}

/// What stands before the rows, and after them.
pub(crate) fn frame(encoding: Encoding, columns: &[String]) -> [String; 2] {
    let columns: Vec<_> = columns.iter().map(String::as_str).chain(OUTCOME_COLUMNS).collect();
    match encoding {
        Encoding::Csv => {
            [columns.iter().map(|name| csv::text(name)).collect::<Vec<_>>().join(",") + "\n", String::new()]
        }
        Encoding::Json => {
            [format!("{{\"format\":1,\"columns\":{},\"rows\":[", serde_json::json!(columns)), "]}\n".into()]
        }
    }
}

pub(crate) fn render(encoding: Encoding, batch: &Batch) -> String {
    let mut text = String::new();
    for (point, (values, outcome)) in
        (batch.first..).zip(batch.values.rows().into_iter().zip(&batch.outcomes))
    {
        text.push_str(
            &line(encoding, values, outcome)[usize::from(point == 0 || encoding == Encoding::Csv)..],
        );
    }
    text
}

/// One row, after a comma.
fn line(encoding: Encoding, values: ArrayView1<f64>, outcome: &Outcome) -> String {
    let (status, reason) = status(outcome);
    if encoding == Encoding::Json {
        let words = [status.into(), Some(reason).filter(|reason| !reason.is_empty()).into()];
        return format!(
            ",\n{}",
            serde_json::Value::Array(values.iter().map(|&value| value.into()).chain(words).collect())
        );
    }
    let mut line = String::with_capacity(24 * values.len() + 16);
    values.iter().for_each(|&value| csv::push_number(&mut line, value));
    line.extend([",", status, ",", &csv::text(reason), "\n"]);
    line
}
