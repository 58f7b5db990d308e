//! The column with no heading, just left of a table, in which pandas and R number the rows.

#[derive(Clone, Copy)]
pub(super) struct Numbering {
    /// The first row that has a number there.
    pub first_row: usize,
    count: usize,
    least: f64,
    most: f64,
    is_whole: bool,
}

impl Numbering {
    pub fn new(row: usize, number: f64) -> Self {
        Self {
            first_row: row,
            count: 1,
            least: number,
            most: number,
            is_whole: number >= 0.0 && number.fract() == 0.0,
        }
    }

    /// Adds later rows to those so far, if there are any.
    pub fn join(so_far: Option<Self>, later: Option<Self>) -> Option<Self> {
        let (Some(a), Some(b)) = (so_far, later) else { return so_far.or(later) };
        let (least, most) = (a.least.min(b.least), a.most.max(b.most));
        Some(Self {
            first_row: a.first_row,
            count: a.count + b.count,
            least,
            most,
            is_whole: a.is_whole && b.is_whole,
        })
    }

    /// Whether it could be numbering so many rows, perhaps in tens or with gaps. If not, it may be loads
    /// or sizes that have lost their heading.
    pub fn could_number(self, rows: usize) -> bool {
        let span = self.most - self.least;
        self.is_whole && self.count >= rows && (rows as f64 - 1.0..=10.0 * rows as f64).contains(&span)
    }
}
