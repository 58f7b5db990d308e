//! Sparse LDLᵀ of any pattern, in double-double. The junctions' ratios rule out the sums that keep
//! the chains exact, so this small system gets the digits instead.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use crate::capacity::FILL;
use crate::error::Result;
use crate::numeric::DoubleDouble;

/// A minimum-degree order of elimination, and the pattern of L that follows from it.
pub(super) struct Ordering {
    order: Vec<usize>,
    /// For each unknown, its neighbours when its turn comes, in ascending order.
    columns: Vec<Vec<usize>>,
}

pub(super) struct Network<'a> {
    ordering: &'a Ordering,
    diagonal: Vec<DoubleDouble>,
    /// Entries of the matrix, and after elimination those of L.
    columns: Vec<Vec<DoubleDouble>>,
}

impl Ordering {
    pub fn new(size: usize, edges: impl Iterator<Item = (usize, usize)>) -> Result<Self> {
        let mut neighbours = vec![BTreeSet::new(); size];
        for (a, b) in edges.filter(|(a, b)| a != b) {
            neighbours[a].insert(b);
            neighbours[b].insert(a);
        }
        let mut queue: BinaryHeap<_> = (0..size).map(|i| Reverse((neighbours[i].len(), i))).collect();
        let (mut order, mut columns, mut done, mut work) =
            (Vec::new(), vec![Vec::new(); size], vec![false; size], 0);
        while let Some(Reverse((degree, pivot))) = queue.pop() {
            if done[pivot] || degree != neighbours[pivot].len() {
                continue;
            }
            work += degree * degree;
            FILL.check(work)?;
            let column: Vec<_> = std::mem::take(&mut neighbours[pivot]).into_iter().collect();
            for &other in &column {
                neighbours[other].remove(&pivot);
                neighbours[other].extend(column.iter().filter(|&&third| third != other));
                queue.push(Reverse((neighbours[other].len(), other)));
            }
            (done[pivot], columns[pivot]) = (true, column);
            order.push(pivot);
        }
        Ok(Self { order, columns })
    }
}

impl<'a> Network<'a> {
    pub fn new(ordering: &'a Ordering) -> Self {
        let columns: Vec<_> =
            ordering.columns.iter().map(|column| vec![DoubleDouble::ZERO; column.len()]).collect();
        Self { ordering, diagonal: vec![DoubleDouble::ZERO; columns.len()], columns }
    }

    fn add_entry(&mut self, a: usize, b: usize, value: DoubleDouble) {
        for (column, row) in [(a, b), (b, a)] {
            if let Ok(position) = self.ordering.columns[column].binary_search(&row) {
                self.columns[column][position] += value;
            }
        }
    }

    /// Adds weight·(c₁x₁ + c₂x₂)² to the quadratic form.
    pub fn add_square(&mut self, terms: [Option<(usize, DoubleDouble)>; 2], weight: f64) {
        match terms {
            [Some((a, first)), Some((b, second))] if a == b => {
                self.diagonal[a] += (first + second) * (first + second) * weight
            }
            [Some((a, first)), Some((b, second))] => {
                self.diagonal[a] += first * first * weight;
                self.diagonal[b] += second * second * weight;
                self.add_entry(a, b, first * second * weight);
            }
            [Some((a, only)), None] | [None, Some((a, only))] => self.diagonal[a] += only * only * weight,
            [None, None] => {}
        }
    }

    /// Returns the number of negative pivots.
    pub fn eliminate(&mut self) -> usize {
        let ordering = self.ordering;
        for &pivot in &ordering.order {
            let (rows, entries) = (&ordering.columns[pivot], std::mem::take(&mut self.columns[pivot]));
            if self.diagonal[pivot] == DoubleDouble::ZERO {
                // Only a shifted matrix can be singular, and a shift is free to move by a rounding.
                self.diagonal[pivot] += 1e-20 * entries.first().map_or(1e-80, |entry| entry.value().abs());
            }
            let multipliers: Vec<_> = entries.iter().map(|&entry| entry / self.diagonal[pivot]).collect();
            for (i, &row) in rows.iter().enumerate() {
                self.diagonal[row] -= multipliers[i] * entries[i];
                (0..i).for_each(|j| self.add_entry(row, rows[j], -(multipliers[i] * entries[j])));
            }
            self.columns[pivot] = multipliers;
        }
        self.diagonal.iter().filter(|pivot| pivot.value() < 0.0).count()
    }

    pub fn solve(&self, loads: impl Iterator<Item = (usize, DoubleDouble)>) -> Vec<DoubleDouble> {
        let mut x = vec![DoubleDouble::ZERO; self.diagonal.len()];
        loads.for_each(|(unknown, load)| x[unknown] += load);
        let column = |pivot: usize| self.ordering.columns[pivot].iter().zip(&self.columns[pivot]);
        for &pivot in &self.ordering.order {
            let load = x[pivot];
            column(pivot).for_each(|(&row, &multiplier)| x[row] -= multiplier * load);
        }
        for &pivot in self.ordering.order.iter().rev() {
            let own = x[pivot] / self.diagonal[pivot];
            x[pivot] = column(pivot).fold(own, |sum, (&row, &multiplier)| sum - multiplier * x[row]);
        }
        x
    }
}
