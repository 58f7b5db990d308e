//! What a cell holds.

#[derive(Clone, Copy)]
pub(super) enum Cell<'a> {
    Text(&'a str),
    /// From a workbook, where no decimal mark is involved.
    Number(f64),
    Date,
    /// A formula whose result the workbook does not hold.
    Uncalculated,
}
