//! The error of each element against the number of elements, on logarithmic axes.

use super::canvas::{COLOURS, Canvas, GREY, INK, LINE};
use super::plot::{Plot, Scale};
use crate::verification::Convergence;

pub(crate) fn convergence(canvas: &mut Canvas, study: &Convergence) {
    canvas.caption("Largest error in a nodal rotation", INK, true);
    let x = Scale::across(canvas, [0.0, study.levels.len() as f64 - 1.0]);
    let plot = Plot::new(canvas, x, [-17.0], 280.0);
    (0..=4).for_each(|step| plot.rule(canvas, f64::from(-4 * step), &format!("1e{}", -4 * step)));
    for (index, name) in ["linear", "quadratic", "exact"].into_iter().enumerate() {
        let trials: Vec<_> =
            study.levels.iter().map(|level| [level.linear, level.quadratic, level.exact][index]).collect();
        // No error at all is drawn at the foot of the plot.
        let points: Vec<_> = (0..)
            .zip(&trials)
            .map(|(level, trial)| [f64::from(level), trial.error.log10().max(-17.0)])
            .collect();
        plot.draw(canvas, &points, COLOURS[index], false);
        points.iter().for_each(|&point| canvas.dot(plot.at(point), COLOURS[index], "#fff"));
        let order =
            trials.iter().rev().find_map(|trial| trial.order).map(|order| format!(", order {order:.2}"));
        // Above and to the right of a falling line, or below and to the left of the one under it.
        let side = if name == "quadratic" { -1.0 } else { 1.0 };
        let places = points[points.len() / 2..].iter().flat_map(|&point| {
            [1.0, 2.0, 3.0]
                .map(|lines| [plot.at(point)[0] + 40.0 * side, plot.at(point)[1] - side * lines * LINE])
        });
        canvas.label(&format!("{name}{}", order.unwrap_or_default()), Vec::from_iter(places), COLOURS[index]);
    }
    let y = canvas.y - LINE;
    canvas.stroke(x.pixels.map(|x| [x, y]), INK, 1.0);
    for (level, elements) in (0..).zip(study.levels.iter().map(|level| level.elements)) {
        canvas.label(&elements.to_string(), [[x.at(f64::from(level)), y + 12.0]], GREY);
    }
    canvas.label("elements in each segment", [[0.5 * (x.pixels[0] + x.pixels[1]), y + 13.0 + LINE]], GREY);
    canvas.y += 2.0 * LINE;
}
