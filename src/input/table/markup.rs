//! What a workbook says beside the values of its cells, and calamine does not read: hidden rows and columns,
//! number formats, raised text, and whether its formulas have been calculated.

use std::collections::{HashMap, HashSet};
use std::io::{BufReader, Cursor};
use std::ops::RangeInclusive;
use std::sync::Arc;

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

/// A row and a column, from 0.
pub(super) type Position = (u32, u32);

#[derive(Default)]
pub(super) struct Markup {
    /// The program that wrote it asks a spreadsheet to calculate every formula on opening it.
    pub asks_recalculation: bool,
    pub hidden_rows: HashSet<u32>,
    pub hidden_columns: Vec<RangeInclusive<u32>>,
    /// The number format of each cell that has one of its own making.
    pub formats: HashMap<Position, Arc<str>>,
    /// Each text that has raised characters, with those as superscripts: `10³` and not `103`.
    pub raised: HashMap<Position, Arc<str>>,
}

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

enum Xml<'a> {
    Open(&'a str, &'a BytesStart<'a>),
    Text(&'a str),
    Close(&'a str),
}

impl Markup {
    /// A part that is missing or malformed tells nothing: calamine reports what matters of that.
    pub fn read(bytes: &[u8], sheet: &str) -> Self {
        let mut markup = Self::default();
        let Ok(mut archive) = ZipArchive::new(Cursor::new(bytes)) else { return markup };
        let mut relation = None;
        visit(&mut archive, "workbook.xml", |xml| match xml {
            Xml::Open("calcPr", tag) => markup.asks_recalculation = is_set(tag, "fullCalcOnLoad"),
            Xml::Open("sheet", tag) if attribute(tag, "name").as_deref() == Some(sheet) => {
                relation = attribute(tag, "id")
            }
            _ => {}
        });
        let mut part = None;
        visit(&mut archive, "workbook.xml.rels", |xml| match xml {
            Xml::Open("Relationship", tag) if attribute(tag, "Id") == relation => {
                part = attribute(tag, "Target")
            }
            _ => {}
        });
        markup.read_sheet(&mut archive, &part.unwrap_or_default());
        markup
    }

    fn read_sheet(&mut self, archive: &mut Archive, part: &str) {
        let (formats, shared) = (formats_of_styles(archive), raised_shared_strings(archive));
        let (mut row, mut column, mut next_row, mut next_column) = (0, 0, 0, 0);
        let (mut is_shared, mut in_value, mut inline) = (false, false, RichText::default());
        visit(archive, part, |xml| {
            if let Some(text) = inline.take(&xml, "is") {
                self.raised.insert((row, column), text);
            }
            match xml {
                Xml::Open("col", tag) if is_hidden(tag, "width") => {
                    let [first, last] =
                        ["min", "max"].map(|name| number(tag, name).unwrap_or(0).saturating_sub(1));
                    self.hidden_columns.push(first..=last);
                }
                Xml::Open("row", tag) => {
                    row = number(tag, "r").map_or(next_row, |number| number.saturating_sub(1));
                    (next_row, next_column) = (row.saturating_add(1), 0);
                    self.hidden_rows.extend(is_hidden(tag, "ht").then_some(row));
                }
                Xml::Open("c", tag) => {
                    column = attribute(tag, "r").map_or(next_column, |name| column_of(&name));
                    next_column = column.saturating_add(1);
                    is_shared = !shared.is_empty() && attribute(tag, "t").as_deref() == Some("s");
                    if let Some(format) = number(tag, "s").and_then(|style| formats.get(&style)) {
                        self.formats.insert((row, column), format.clone());
                    }
                }
                Xml::Open("v", _) => in_value = true,
                Xml::Close("v") => in_value = false,
                Xml::Text(index) if in_value && is_shared => {
                    let text = index.trim().parse().ok().and_then(|index: u32| shared.get(&index));
                    self.raised.extend(text.map(|text| ((row, column), text.clone())));
                }
                _ => {}
            }
        });
    }
}

/// The format code of each style that has one, by the style's number.
fn formats_of_styles(archive: &mut Archive) -> HashMap<u32, Arc<str>> {
    let (mut codes, mut formats, mut style) = (HashMap::<_, Arc<str>>::new(), HashMap::new(), None);
    visit(archive, "styles.xml", |xml| match xml {
        Xml::Open("numFmt", tag) => {
            codes.extend(number(tag, "numFmtId").zip(attribute(tag, "formatCode").map(Arc::from)))
        }
        Xml::Open("cellXfs", _) => style = Some(0),
        Xml::Close("cellXfs") => style = None,
        Xml::Open("xf", tag) => {
            formats.extend(style.zip(number(tag, "numFmtId").and_then(|id| codes.get(&id).cloned())));
            style = style.map(|style| style + 1);
        }
        _ => {}
    });
    formats
}

fn raised_shared_strings(archive: &mut Archive) -> HashMap<u32, Arc<str>> {
    let (mut found, mut index, mut string) = (HashMap::new(), 0, RichText::default());
    visit(archive, "sharedStrings.xml", |xml| {
        found.extend(string.take(&xml, "si").map(|text| (index, text)));
        index += u32::from(matches!(xml, Xml::Close("si")));
    });
    found
}

/// A string as its runs of characters come.
#[derive(Default)]
struct RichText {
    text: String,
    has_raised: bool,
    run_is_raised: bool,
    in_text: bool,
    /// In a note on how Japanese text is spoken, which is not part of it.
    in_phonetics: bool,
}

impl RichText {
    /// Returns the string at the end of its `element`, if any of it is raised.
    fn take(&mut self, xml: &Xml, element: &str) -> Option<Arc<str>> {
        match *xml {
            Xml::Open("vertAlign", tag) => {
                self.run_is_raised = attribute(tag, "val").as_deref() == Some("superscript")
            }
            Xml::Close("r") => self.run_is_raised = false,
            Xml::Open("t", _) => self.in_text = !self.in_phonetics,
            Xml::Close("t") => self.in_text = false,
            Xml::Open("rPh", _) => self.in_phonetics = true,
            Xml::Close("rPh") => self.in_phonetics = false,
            Xml::Text(text) if self.in_text && self.run_is_raised => {
                self.text.extend(text.chars().map(superscript));
                self.has_raised = true;
            }
            Xml::Text(text) if self.in_text => self.text.push_str(text),
            Xml::Close(name) if name == element => {
                let whole = std::mem::take(self);
                return whole.has_raised.then(|| whole.text.into());
            }
            _ => {}
        }
        None
    }
}

fn superscript(c: char) -> char {
    let raised = "0123456789-−–+".chars().zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺".chars()).find(|(plain, _)| *plain == c);
    raised.map_or(c, |(_, raised)| raised)
}

/// Walks the part whose path ends in `name`.
fn visit(archive: &mut Archive, name: &str, mut each: impl FnMut(Xml)) {
    let ending = format!("/{}", name.trim_start_matches('/')).to_lowercase();
    let is_it = |index: &usize| {
        let path = archive.name_for_index(*index).and_then(Result::ok).unwrap_or_default();
        format!("/{path}").replace('\\', "/").to_lowercase().ends_with(&ending)
    };
    let Some(Ok(part)) = (0..archive.len()).find(is_it).map(|index| archive.by_index(index)) else { return };
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(part)), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    loop {
        match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(tag)) => each(Xml::Open(tag.local_name().as_ref(), &tag)),
            Ok(Event::End(tag)) => each(Xml::Close(tag.local_name().as_ref())),
            Ok(Event::Text(text)) => each(Xml::Text(&text.xml10_content())),
            Ok(Event::GeneralRef(name)) => {
                let entity = format!("&{};", name.xml10_content());
                each(Xml::Text(&quick_xml::escape::unescape(&entity).unwrap_or_default()));
            }
            Ok(Event::Eof) | Err(_) => return,
            Ok(_) => {}
        }
        buffer.clear();
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag
        .attributes()
        .with_checks(false)
        .flatten()
        .find(|found| found.key.local_name().as_ref() == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into())
}

fn number(tag: &BytesStart, name: &str) -> Option<u32> {
    attribute(tag, name)?.parse().ok()
}

fn is_set(tag: &BytesStart, name: &str) -> bool {
    matches!(attribute(tag, name).as_deref(), Some("1" | "true"))
}

/// `size` names its height or its width.
fn is_hidden(tag: &BytesStart, size: &str) -> bool {
    is_set(tag, "hidden") || attribute(tag, size).is_some_and(|size| size.parse() == Ok(0.0))
}

/// 27 for `AB12`.
fn column_of(cell: &str) -> u32 {
    let letters = cell.bytes().take_while(u8::is_ascii_alphabetic).take(4);
    letters
        .fold(0, |sum, letter| 26 * sum + u32::from(letter.to_ascii_uppercase() - b'A' + 1))
        .saturating_sub(1)
}
