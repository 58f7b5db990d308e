//! Results as text, JSON, CSV, VTK and HTML.

pub(crate) mod csv;
pub(crate) mod files;
pub(crate) mod html;
pub(crate) mod json;
pub(crate) mod matrix;
mod outline;
pub(crate) mod page;
pub(crate) mod report;
pub(crate) mod section;
pub(crate) mod svg;
pub(crate) mod sweep;
pub(crate) mod vtk;

/// Text that stays text in HTML, SVG and XML.
fn escape(text: &str) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")];
    entities
        .into_iter()
        .fold(crate::error::printable(text), |text, (special, entity)| text.replace(special, entity))
}
