//! The shear stress over a cross-section, in bands of colour.

use super::canvas::{Canvas, GREY, INK, LINE, RED, Xy};
use crate::plane::{PeakStress, Point, bounding_box, lattice_triangles};
use crate::section::Shape;
use crate::units::{Kind, UnitSystem, figures};

/// From pale to dark, so that it reads in grey too.
const BANDS: [&str; 10] = [
    "#fff7e0", "#fdebb8", "#fcd98f", "#fbc16b", "#f7a350", "#ef8241", "#df603a", "#c44238", "#9e2b37",
    "#711a33",
];

/// Without a torque, the scale is in parts of the peak.
pub(crate) fn section(
    canvas: &mut Canvas,
    Shape { name, solved }: &Shape,
    torque: Option<f64>,
    unit_system: UnitSystem,
) {
    let (unit, size) = unit_system.unit(Kind::Stress);
    let under = torque.map_or("over its peak".into(), |torque| {
        format!("[{unit}] under {}", unit_system.show(Kind::Torque, torque))
    });
    canvas.caption(&format!("Section {name}"), INK, true);
    canvas.caption(&format!("Shear stress {under}"), GREY, false);
    let [low, high] = bounding_box(solved.nodes.iter().map(|node| node.position));
    let scale = ((canvas.width - 60.0) / (high.x - low.x)).min(300.0 / (high.y - low.y));
    let (middle, top) = (0.5 * canvas.width, canvas.y + LINE + 6.0);
    let drawn = |point: Point| {
        [middle + scale * (point.x - 0.5 * (low.x + high.x)), top + scale * (high.y - point.y)]
    };

    // Beside a sharp corner the stress is whatever the mesh makes it, so the scale ignores the last pixels.
    let (marks, label) = match &solved.peak {
        PeakStress::Finite { at, .. } => (std::slice::from_ref(at), "peak"),
        PeakStress::Unbounded(corners) => (&corners[..], "no finite peak"),
    };
    let clear = solved
        .nodes
        .iter()
        .filter(|node| marks.iter().all(|mark| scale * (node.position - mark).norm() > 2.0));
    let highest = solved
        .torsion_modulus()
        .map_or_else(|| crate::numeric::largest(clear.map(|node| node.stress.norm())), f64::recip);
    let (fine, mut bands) = (lattice_triangles(), vec![Vec::new(); BANDS.len()]);
    for element in &solved.elements {
        let corner = |node: usize| {
            (
                drawn(solved.nodes[element[node]].position),
                BANDS.len() as f64 * solved.nodes[element[node]].stress.norm() / highest,
            )
        };
        let width = scale * (solved.nodes[element[0]].position - solved.nodes[element[1]].position).norm();
        for triangle in if width > 16.0 {
            &fine[..]
        } else if width > 0.3 {
            &[[0, 1, 2]][..]
        } else {
            &[]
        } {
            let mut rest = triangle.map(corner).to_vec();
            for (level, band) in (1..).zip(&mut bands) {
                let [below, above] =
                    split(&rest, if level == BANDS.len() { f64::INFINITY } else { level as f64 });
                band.extend((below.len() > 2).then(|| Vec::from_iter(below.iter().map(|corner| corner.0))));
                rest = above;
            }
        }
    }
    for (polygons, colour) in bands.into_iter().zip(BANDS) {
        canvas.paths(polygons, true, &format!("fill=\"{colour}\" stroke=\"{colour}\" stroke-width=\"0.5\""));
    }
    canvas.paths(
        solved.outlines.iter().map(|nodes| nodes.iter().map(|&node| drawn(solved.nodes[node].position))),
        true,
        &format!("stroke=\"{INK}\""),
    );
    for (index, [x, y]) in marks.iter().map(|&mark| drawn(mark)).enumerate() {
        canvas.dot([x, y], RED, "#fff");
        canvas.label(label, [[x, y - 12.0], [x, y + 12.0]].into_iter().filter(|_| index == 0), RED);
    }
    let [x, y] = drawn(solved.shear_centre);
    if (8.0..canvas.width - 8.0).contains(&x) && (top - 8.0..drawn(low)[1] + 8.0).contains(&y) {
        canvas.paths(
            [[[x - 5.0, y], [x + 5.0, y]], [[x, y - 5.0], [x, y + 5.0]]],
            false,
            &format!("stroke=\"{INK}\" stroke-width=\"1.4\""),
        );
        canvas.label("shear centre", [[x, y + 14.0], [x, y - 14.0]], INK);
    }
    canvas.y = drawn(low)[1] + LINE + 12.0;
    legend(canvas, torque.map_or(1.0, |torque| torque.abs() * highest / size));
}

fn legend(canvas: &mut Canvas, highest: f64) {
    let (left, y) = (0.5 * canvas.width - 140.0, canvas.y);
    for (index, colour) in (0..).zip(BANDS) {
        canvas.rectangle(
            [left + 28.0 * f64::from(index), y],
            [left + 28.0 * f64::from(index + 1), y + 10.0],
            colour,
            colour,
        );
    }
    for share in [0.0, 0.5, 1.0] {
        canvas.label(&figures(share * highest, 4), [[left + 280.0 * share, y + 20.0]], GREY);
    }
    canvas.y += 40.0;
}

/// The parts of a convex polygon below and above a level, with the value linear along each side.
fn split(polygon: &[(Xy, f64)], level: f64) -> [Vec<(Xy, f64)>; 2] {
    let mut parts = [Vec::new(), Vec::new()];
    for (index, &(from, start)) in polygon.iter().enumerate() {
        let (to, end) = polygon[(index + 1) % polygon.len()];
        parts[usize::from(start >= level)].push((from, start));
        if (start >= level) != (end >= level) {
            let crossing = [0, 1].map(|i| from[i] + (to[i] - from[i]) * (level - start) / (end - start));
            parts.iter_mut().for_each(|part| part.push((crossing, level)));
        }
    }
    parts
}
