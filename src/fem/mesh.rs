//! Nodes along every shaft, numbered shaft by shaft.
//!
//! ```text
//! node      0───1───2───3    4───5
//! element     0   1   2  (3)   4  (5)      an element has its first node's number; (n) is none
//! ```

use std::ops::Range;

use rayon::prelude::*;

use crate::capacity::{ELEMENTS, FORMULA_TERMS, RESULTS};
use crate::error::Result;
use crate::model::{Case, Piece, Place, SegmentRef, System};
use crate::numeric::Interval;

/// Below this many elements, waking a second thread costs more than it saves.
pub(crate) const GRAIN: usize = 4096;

/// In place of a segment, at the last node of a shaft.
const NO_ELEMENT: u32 = u32::MAX;

pub(crate) struct Mesh {
    pub x: Vec<f64>,
    /// The segment of its shaft that each element is in.
    segment: Vec<u32>,
    /// Each shaft's first node, and then the number of nodes.
    starts: Vec<usize>,
}

impl Mesh {
    /// Equal elements in each segment (`elements`, or else the segment's own count), and a node at every place.
    pub fn uniform(system: &System, elements: Option<usize>) -> Result<Self> {
        let count = |segment: SegmentRef| elements.or_else(|| segment.details()?.elements).unwrap_or(1);
        Self::divided(system, count)
    }

    /// `count` equal elements in each segment, and a node at every place.
    pub fn divided(system: &System, count: impl Fn(SegmentRef) -> usize) -> Result<Self> {
        let elements =
            system.segments().fold(0, |sum: usize, (_, segment)| sum.saturating_add(count(segment)));
        ELEMENTS.check(elements)?;
        if elements > GRAIN.max(system.segment_count()) {
            FORMULA_TERMS.check(formula_terms(system, &count))?;
        }
        let nodes = elements + system.shafts.iter().map(|shaft| shaft.inner_places.len() + 1).sum::<usize>();
        RESULTS.check(nodes.saturating_mul(system.cases.len()))?;
        Ok(Self::build(system, nodes, |segment, inside| {
            let (count, ends) = (count(segment), segment.ends());
            inside.extend((1..count).map(|step| Interval::WHOLE.step(step, count).between(ends)));
        }))
    }

    /// `divide` lists, in order, the nodes wanted inside a segment. One within round-off of another node is dropped.
    pub fn build(
        system: &System,
        capacity: usize,
        mut divide: impl FnMut(SegmentRef, &mut Vec<f64>),
    ) -> Self {
        let mut mesh =
            Self { x: Vec::with_capacity(capacity), segment: Vec::with_capacity(capacity), starts: vec![0] };
        let mut inside = Vec::new();
        for (shaft_index, shaft) in system.shafts.iter().enumerate() {
            let (mut inner_places, round_off) = (&shaft.inner_places[..], shaft.round_off());
            for index in 0..shaft.segments.len() {
                let segment = system.segment(shaft_index, index);
                let [start, end] = segment.ends();
                inside.clear();
                divide(segment, &mut inside);
                mesh.x.push(start);
                for &x in inside.iter().chain([&end]) {
                    // The model's places come first, and win over a node within round-off of them.
                    while let [place, later @ ..] = inner_places
                        && *place < end.min(x + round_off)
                    {
                        mesh.x.push(*place);
                        inner_places = later;
                    }
                    let last = mesh.x[mesh.x.len() - 1];
                    if x < end && x - last > round_off {
                        mesh.x.push(x);
                    }
                }
                mesh.segment.resize(mesh.x.len(), index as u32);
            }
            mesh.x.push(shaft.ends()[1]);
            mesh.segment.push(NO_ELEMENT);
            mesh.starts.push(mesh.x.len());
        }
        mesh
    }

    pub fn element_count(&self) -> usize {
        self.x.len() + 1 - self.starts.len()
    }

    pub fn nodes(&self, shaft: usize) -> Range<usize> {
        self.starts[shaft]..self.starts[shaft + 1]
    }

    pub fn elements(&self, shaft: usize) -> Range<usize> {
        self.starts[shaft]..self.starts[shaft + 1] - 1
    }

    /// The node at a place, or the first after it.
    pub fn node_at(&self, place: Place) -> usize {
        self.starts[place.shaft] + self.x[self.nodes(place.shaft)].partition_point(|&x| x < place.x)
    }

    #[inline]
    pub fn place(&self, node: usize) -> Place {
        Place { shaft: self.starts.partition_point(|&start| start <= node) - 1, x: self.x[node] }
    }

    /// Whether an element starts at this node.
    #[inline]
    pub fn has_element(&self, node: usize) -> bool {
        self.segment[node] != NO_ELEMENT
    }

    /// A run of elements of one segment, with the load of a case on them.
    #[inline(always)]
    pub fn piece<'a>(&self, system: &'a System, elements: Range<usize>, case: Option<&'a Case>) -> Piece<'a> {
        let start = self.place(elements.start);
        let segment = system.segment(start.shaft, self.segment[elements.start] as usize);
        Piece::new(
            segment,
            [start.x, self.x[elements.end]],
            case.and_then(|case| case.intensity_after(start)),
        )
    }

    /// A value for each element, found on all cores, and the default at the end of each shaft.
    pub fn map<'a, T: Default + Send>(
        &self,
        system: &'a System,
        case: Option<&'a Case>,
        of_element: impl Fn(&Piece<'a>) -> T + Sync,
    ) -> Vec<T> {
        let at = |e| {
            if self.has_element(e) { of_element(&self.piece(system, e..e + 1, case)) } else { T::default() }
        };
        if self.x.len() < GRAIN {
            return (0..self.x.len()).map(at).collect();
        }
        (0..self.x.len()).into_par_iter().with_min_len(GRAIN / 4).map(at).collect()
    }

    /// The elements of each piece of a shaft. Pieces end at stations and at the model's places, and nowhere else.
    pub fn pieces<'a>(
        &'a self,
        system: &'a System,
        shaft: usize,
        mut elements: Range<usize>,
    ) -> impl Iterator<Item = Range<usize>> + 'a {
        let inner_places = &system.shafts[shaft].inner_places;
        std::iter::from_fn(move || {
            let start = elements.next()?;
            let next_place =
                inner_places.get(inner_places.partition_point(|&place| place <= self.x[start])).copied();
            while !elements.is_empty()
                && self.segment[elements.start] == self.segment[start]
                && Some(self.x[elements.start]) != next_place
            {
                elements.start += 1;
            }
            Some(start..elements.start)
        })
    }

    /// The elements of each segment, shaft by shaft.
    pub fn segments(&self) -> impl Iterator<Item = Range<usize>> {
        let mut end = 0;
        self.segment.chunk_by(|a, b| a == b).filter_map(move |run| {
            let start = end;
            end += run.len();
            self.has_element(start).then_some(start..end)
        })
    }
}

/// The cost of the formulas in x: for each element, the terms of its profiles and of the longest load.
fn formula_terms(system: &System, count: impl Fn(SegmentRef) -> usize) -> usize {
    let loads = system.cases.iter().flat_map(|case| &case.distributed).flat_map(|load| &load.curves);
    let load_terms = loads.map(|curve| curve.formula.terms()).max().unwrap_or(0);
    let mut total = 0;
    for (_, segment) in system.segments() {
        let profile_terms: usize =
            segment.section().profiles().iter().filter_map(|p| Some(p.curve()?.formula.terms())).sum();
        total += count(segment) * (profile_terms + load_terms);
    }
    total
}
