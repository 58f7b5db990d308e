//! A symmetric sparse matrix as the sum of small dense ones.

use nalgebra::SMatrix;
use sprs::{CsMatI, SpIndex};

/// A dense symmetric matrix, and the row of the sum that each of its own rows is added to, if any.
pub(crate) struct Block<'a, const N: usize> {
    pub rows: [Option<usize>; N],
    pub matrix: &'a SMatrix<f64, N, N>,
}

/// Which entries of a symmetric matrix are stored.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stored {
    All,
    UpperTriangle,
}

/// Σ blocks, by columns. Every entry that a block touches is stored, even if it is 0.
///
/// It goes one column at a time, which needs far less time and memory than sorting a list of triplets.
pub(crate) fn assemble<const N: usize, I: SpIndex>(
    size: usize,
    blocks: &[Block<N>],
    stored: Stored,
) -> CsMatI<f64, I> {
    let sources = Sources::new(size, blocks);
    // Room enough if no blocks overlapped, so that the arrays are not moved as they grow.
    let room = blocks.len() * if stored == Stored::All { N * N } else { N * (N + 1) / 2 };
    let mut rows = Vec::with_capacity(room);
    let mut values = Vec::with_capacity(room);
    let mut column_starts = Vec::with_capacity(size + 1);
    column_starts.push(I::zero());
    // The column in hand, in full, and the last column in which each row had an entry.
    let mut sums = vec![0.0; size];
    let mut seen_in = vec![usize::MAX; size];
    for column in 0..size {
        let start = rows.len();
        let last_row = if stored == Stored::UpperTriangle { column } else { size - 1 };
        for (block, j) in sources.of(column) {
            let Block { rows: block_rows, matrix } = &blocks[block];
            for i in 0..N {
                if let Some(row) = block_rows[i]
                    && row <= last_row
                {
                    sums[row] += matrix[(i, j)];
                    if seen_in[row] != column {
                        seen_in[row] = column;
                        rows.push(I::from_usize(row));
                    }
                }
            }
        }
        rows[start..].sort_unstable();
        values.extend(rows[start..].iter().map(|row| std::mem::take(&mut sums[row.index()])));
        column_starts.push(I::from_usize(rows.len()));
    }
    CsMatI::new_csc((size, size), column_starts, rows, values)
}

/// For each column of the sum, the columns of the blocks that are added to it.
struct Sources<const N: usize> {
    starts: Vec<usize>,
    /// N·block + the column within that block.
    block_columns: Vec<usize>,
}

impl<const N: usize> Sources<N> {
    /// A counting sort.
    fn new(size: usize, blocks: &[Block<N>]) -> Self {
        let targets = || blocks.iter().flat_map(|block| &block.rows);
        let mut starts = vec![0; size + 1];
        for &column in targets().flatten() {
            starts[column + 1] += 1;
        }
        for column in 0..size {
            starts[column + 1] += starts[column];
        }
        let mut next = starts.clone();
        let mut block_columns = vec![0; starts[size]];
        for (block_column, &target) in targets().enumerate() {
            if let Some(column) = target {
                block_columns[next[column]] = block_column;
                next[column] += 1;
            }
        }
        Self { starts, block_columns }
    }

    /// Each block, with the column of its own.
    fn of(&self, column: usize) -> impl Iterator<Item = (usize, usize)> {
        self.block_columns[self.starts[column]..self.starts[column + 1]].iter().map(|k| (k / N, k % N))
    }
}

#[cfg(test)]
#[test]
fn blocks_add_up_where_they_overlap() {
    let matrix = &nalgebra::Matrix2::new(1.0, 2.0, 2.0, 4.0);
    let blocks = [[Some(0), Some(1)], [Some(2), Some(1)], [None, Some(0)], [Some(2), Some(2)]]
        .map(|rows| Block { rows, matrix });
    let sum = |stored| assemble::<2, usize>(3, &blocks, stored).to_dense().into_iter().collect::<Vec<_>>();
    assert_eq!(sum(Stored::All), [5.0, 2.0, 0.0, 2.0, 8.0, 2.0, 0.0, 2.0, 10.0]);
    assert_eq!(sum(Stored::UpperTriangle), [5.0, 2.0, 0.0, 0.0, 8.0, 2.0, 0.0, 0.0, 10.0]);
}
