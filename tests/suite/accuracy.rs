//! 1e-12 where a plain solve loses most of its digits.

use std::f64::consts::PI;

use torsio::{Load, Model, Options, Point, Segment, Support};

use crate::common::*;
use crate::long_shaft;

/// Neumaier's compensated running sum.
#[derive(Default)]
struct Sum(f64, f64);

impl Sum {
    fn add(&mut self, term: f64) -> f64 {
        let sum = self.0 + term;
        self.1 += if self.0.abs() >= term.abs() { self.0 - sum + term } else { term - sum + self.0 };
        self.0 = sum;
        self.0 + self.1
    }
}

#[test]
fn a_million_elements() {
    let n = 1_000_000;
    let solution = Model::from_table(&long_shaft::table(n)).unwrap().solve().unwrap();
    let mut passed = Sum::default();
    let stations = (0..n).map(|i| long_shaft::station(i, n));
    let pieces: Vec<_> = stations
        .map(|(_, diameter, torque)| (10.0 / n as f64 / (G * j(diameter)), passed.add(torque)))
        .collect();
    let total = |term: &dyn Fn(&(f64, f64)) -> f64| {
        pieces
            .iter()
            .fold((Sum::default(), 0.0), |(mut sum, _), piece| {
                let so_far = sum.add(term(piece));
                (sum, so_far)
            })
            .1
    };
    let first_torque = total(&|(flexibility, passed)| flexibility * passed) / total(&|piece| piece.0);

    let case = solution.first_case();
    close(case.reactions().next().unwrap().torque, -first_torque, 1e-12);
    assert_eq!(case.nodes().count(), n + 1);
    let (mut rotation, largest) = (Sum::default(), case.max_rotation().value);
    for (node, (flexibility, passed)) in case.nodes().skip(1).zip(&pieces) {
        assert!(
            (node.rotation - rotation.add(flexibility * (first_torque - passed))).abs() < 1e-12 * largest
        );
    }
    assert!(case.check().max_relative_difference < 1e-12);
}

#[test]
fn a_contrast_of_1e12_with_many_elements() {
    let model = steel()
        .segment(Segment::round(1.0, 0.001))
        .segment(Segment::round(1.0, 1.0))
        .segment(Segment::round(3.0, 0.001));
    let model = model.point(Point::new("P", 1.0)).support(Support::at("start")).support(Support::at("end"));
    let model = model.load(Load::torque("P", 1e-3)).build().unwrap();
    let (near, far) = (1.0 / (G * j(0.001)), 1.0 / (G * j(1.0)) + 3.0 / (G * j(0.001)));
    for count in [1, 30_000, 300_000] {
        let solution = model.solve_with(Options::default().elements(count)).unwrap();
        let case = solution.first_case();
        close(case.point("P").unwrap().rotation, 1e-3 * near * far / (near + far), 1e-12);
        close(case.point("P").unwrap().torque_after, -1e-3 * near / (near + far), 1e-12);
        close(case.segments().nth(1).unwrap().twist, -1e-3 * near / (near + far) / (G * j(1.0)), 1e-12);
        assert!(case.check().max_relative_difference < 1e-12);
    }
}

#[test]
fn balanced_loads_on_a_stiff_part_do_not_turn_a_soft_one() {
    let model = steel()
        .segment(Segment::round(1.0, 0.001))
        .segment(Segment::round(1.0, 1.0))
        .support(Support::at("start"));
    let model = model.load(Load::torque(1.25, 1234.5)).load(Load::torque("end", -1234.5)).build().unwrap();
    let solution = model.solve_with(Options::default().elements(1000)).unwrap();
    close(solution.first_case().max_rotation().value, 1234.5 * 0.75 / (G * j(1.0)), 1e-12);
    assert!(solution.passed());
}

#[test]
fn cones_that_almost_close_or_barely_taper() {
    for tip in [1e-3_f64, 1e-7, 1e-13, 0.1 * (1.0 - 1e-7), 0.1 * (1.0 + 1e-15)] {
        for count in [1, 1000] {
            let rotation = |diameters: [f64; 2], held: &str, load: Load| {
                let model = steel()
                    .segment(Segment::round(2.0, diameters))
                    .support(Support::at(held))
                    .load(load)
                    .build()
                    .unwrap();
                let solution = model.solve_with(Options::default().elements(count)).unwrap();
                assert!(solution.first_case().check().max_relative_difference < 1e-12, "{tip} {count}");
                solution.first_case().max_rotation().value
            };
            let under_torque = 64.0 * (0.01 + 0.1 * tip + tip * tip) / (3.0 * PI * G * (0.1 * tip).powi(3));
            close(rotation([0.1, tip], "start", Load::torque("end", 1.0)), under_torque, 1e-12);
            close(rotation([tip, 0.1], "end", Load::torque("start", 1.0)), under_torque, 1e-12);
            // ∫₀¹ s/(a + (b − a)s)⁴ ds = (2a + b)/(6a²b³)
            let spread = 128.0 * (2.0 * tip + 0.1) / (6.0 * PI * G * tip * tip * 1e-3);
            close(rotation([0.1, tip], "start", Load::distributed("start", "end", 1.0)), spread, 1e-12);
            close(rotation([tip, 0.1], "end", Load::distributed("start", "end", 1.0)), spread, 1e-12);
        }
    }
}

#[test]
fn a_short_soft_segment_far_from_the_start_keeps_its_length() {
    let model = steel().segment(Segment::round(1000.0, 10.0)).segment(Segment::round(1e-6, 1e-3));
    let solution =
        model.support(Support::at("start")).load(Load::torque("end", 1e-3)).build().unwrap().solve().unwrap();
    close(solution.first_case().max_rotation().value, 1e-3 * (1000.0 / j(10.0) + 1e-6 / j(1e-3)) / G, 1e-14);
}

#[test]
fn a_needle_neither_hides_a_small_rotation_nor_fails_the_check() {
    let needle = steel().segment(Segment::round(1.0, [0.05, 1e-11])).point(Point::new("tip", "end"));
    let held = needle.support(Support::at("start").rotation(0.01)).support(Support::at("end").stiffness(1e6));
    let solution = held.load(Load::torque("end", 100.0)).build().unwrap().solve().unwrap();
    close(solution.first_case().point("tip").unwrap().rotation, 1e-4, 1e-12);

    let overhang = steel()
        .segment(Segment::round(1.0, 0.3))
        .segment(Segment::round(1.0, [1e-4, 1e-11]))
        .support(Support::at("start"));
    let solution = overhang.load(Load::torque(0.7, 80.1)).build().unwrap().solve().unwrap();
    close(solution.first_case().max_rotation().value, 80.1 * 0.7 / (G * j(0.3)), 1e-12);
    assert!(solution.passed());
}
