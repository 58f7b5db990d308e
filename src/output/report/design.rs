//! The reports of `size`, `converge`, `spring` and `moduli`.

use super::{Style, degrees};
use crate::calculators::Sheet;
use crate::design::Sizing;
use crate::output::page::{NONE, Page};
use crate::units::{Kind, UnitSystem};
use crate::verification::Convergence;

pub(crate) fn sizing(sizing: &Sizing, unit_system: UnitSystem) -> Page {
    let (name, show) =
        (&sizing.parameter, |x: f64| unit_system.show_value(sizing.initial.with(x), f64::round));
    // An end that a limit sets is rounded inwards, so that the figure printed passes.
    let inwards = |x: f64| {
        let is_lower = sizing.feasible.iter().any(|range| range[0] == Some(x));
        unit_system.show_value(
            sizing.initial.with(x),
            if is_lower { |digits| (digits - 1e-6).ceil() } else { |digits| (digits + 1e-6).floor() },
        )
    };
    let mut page = Page::default();
    page.title(match (sizing.value, &sizing.governing) {
        (Some(value), Some(limit)) => format!("{name} = {}, governed by {limit}", inwards(value)),
        _ if sizing.feasible.is_empty() && !sizing.can_be_judged => {
            "Nothing can be shown feasible: a limit cannot be judged.".into()
        }
        _ if sizing.feasible.is_empty() => {
            format!("Nothing is feasible: no {name} in the search meets all the limits.")
        }
        _ if sizing.limits.is_empty() => {
            "Nothing binds: the model has no allowable stress and no [[limit]].".into()
        }
        _ => format!("Nothing binds: the limits hold for every valid {name} in the search."),
    });
    let end = |x: f64| if sizing.feasible.as_flattened().contains(&Some(x)) { inwards(x) } else { show(x) };
    let alone = sizing.limits.iter().map(|limit| {
        [
            limit.name.clone(),
            limit.value.map_or_else(|| NONE.into(), end),
            limit.reason.clone().unwrap_or_default(),
        ]
    });
    page.table("Each limit alone", ["limit", "is just met at", ""], alone);
    let ranges = sizing.feasible.iter().zip(&sizing.extents).map(|(by_limits, extent)| {
        let [low, high] = [0, 1].map(|side| match by_limits[side] {
            Some(x) => Some(inwards(x)),
            None if extent[side] == sizing.searched[side] => None,
            None => Some(format!("{} (the model is invalid beyond)", show(extent[side]))),
        });
        let range = match (low, high) {
            (Some(low), Some(high)) => format!("from {low} up to {high}"),
            (Some(low), None) => format!("from {low} upwards"),
            (None, Some(high)) => format!("up to {high}"),
            (None, None) => "all that was searched".into(),
        };
        ("Feasible", range)
    });
    page.facts(ranges.chain([("Searched", sizing.searched.map(show).join(" to "))]));
    page
}

pub(crate) fn convergence(study: &Convergence, style: Style) -> Page {
    let mut page = style.page();
    let rows = study.levels.iter().map(|level| {
        let [linear, quadratic, exact] =
            [level.linear, level.quadratic, level.exact].map(|trial| format!("{:.2e}", trial.error));
        let [first, second] = [level.linear, level.quadratic]
            .map(|trial| trial.order.map_or_else(|| NONE.into(), |order| format!("{order:.2}")));
        [level.elements.to_string(), linear, first, quadratic, second, exact]
    });
    let heading = "Largest error in a nodal rotation, over the largest rotation";
    page.table(heading, ["elements [a segment]", "linear", "order", "quadratic", "order", "exact"], rows);
    page.paragraph(match (study.passed, study.is_trivial()) {
        (false, _) => "CHECK FAILED: the exact element differs from the force method.",
        (true, true) => {
            "All three are exact at the nodes here, so there is no order to observe: that takes a taper."
        }
        (true, false) => {
            "The order tends to 2 for linear elements and to 4 for quadratic ones, until round-off."
        }
    });
    page
}

pub(crate) fn sheet<T>(sheet: &Sheet<T>, unit_system: UnitSystem) -> Page {
    let mut page = Page::default();
    page.title(&sheet.notes.title);
    page.facts(sheet.rows.iter().filter_map(|&(key, kind, value)| {
        let angle = value.filter(|_| kind == Kind::Angle).map(|angle| format!(" ({}°)", degrees(angle)));
        let label = key
            .replace('_', " ")
            .replace("youngs", "Young's")
            .replace("wahl", "Wahl's")
            .replace("poisson", "Poisson's");
        Some((label, unit_system.show(kind, value?) + &angle.unwrap_or_default()))
    }));
    page.paragraph(sheet.notes.formulas.join(";  "));
    page.line(sheet.notes.assumptions);
    page
}
