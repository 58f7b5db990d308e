//! `[section.NAME]`

use std::path::{Path, PathBuf};

use super::fields::Fields;
use super::keys::Sign;
use super::reader::{Checked, every};
use super::tree::{Item, Node};
use super::unsolved::SectionInUse;
use super::words::{DIMENSIONS, SHAPES};
use crate::capacity::{CORNERS, MESH_BYTES};
use crate::error::{Diagnostic, shorten, suggest};
use crate::input::gmsh::Surface;
use crate::input::text;

use crate::plane::shapes::{self, Corner, Rolled};
use crate::plane::{Curve, Flaw, Outline};
use crate::units::{self, Kind};

/// Every section is checked, whether or not a segment uses it.
pub(super) struct Sections<'a> {
    all: Vec<(Fields<'a>, Checked<Outline>)>,
    pub in_use: Vec<SectionInUse>,
}

impl<'a> Sections<'a> {
    pub fn read(model: &Fields<'a>, folder: &Path) -> Self {
        let all = model.tables("section").into_iter().map(|table| (table, outline(&table, folder))).collect();
        Self { all, in_use: Vec::new() }
    }

    pub fn outlines(self) -> Checked<Vec<(String, Outline)>> {
        every(self.all.into_iter().map(|(table, outline)| Ok((table.own_name().into(), outline?))))
    }

    /// Notes that a segment, given by its table and as (shaft, index), uses the section that it names.
    pub fn note_use(&mut self, segment: &Fields, user: (usize, usize)) -> Checked<()> {
        let name = segment.name("section")?;
        if let Some(section) = self.in_use.iter_mut().find(|section| section.name == name) {
            section.segments.push(user);
            return Ok(());
        }
        let names = self.all.iter().map(|(table, _)| table.own_name());
        let found = self.all.iter().find(|(table, _)| table.own_name() == name);
        let (table, outline) =
            found.ok_or_else(|| segment.refuse("section", "is not defined", suggest(name, names)))?;
        self.in_use.push(SectionInUse {
            name: name.into(),
            outline: outline.clone()?,
            site: table.site("shape"),
            segments: vec![user],
        });
        Ok(())
    }
}

/// The files that a document's sections name.
pub(super) fn files(root: &Node, folder: &Path) -> Vec<PathBuf> {
    let sections = root.get("section").map_or(&[][..], Node::entries);
    sections
        .iter()
        .filter_map(|section| Some(folder.join(section.node.get("file")?.as_text()?.trim())))
        .collect()
}

fn outline(table: &Fields, folder: &Path) -> Checked<Outline> {
    let index = table.choice("shape")?;
    let is_foreign =
        |key: &str| !DIMENSIONS[index].contains(&key) && DIMENSIONS.iter().any(|keys| keys.contains(&key));
    every(table.node.entries().iter().filter(|entry| is_foreign(&entry.key)).map(|entry| -> Checked<()> {
        let help = format!("this shape takes {}", DIMENSIONS[index].join(", "));
        Err(table.refuse(&entry.key, format!("has no meaning beside `{}`", SHAPES[index]), help))
    }))?;
    let loops = match SHAPES[index] {
        "polygon" => polygon(table)?,
        "mesh" => mesh(table, folder)?,
        shape => named(table, shape)?,
    };
    CORNERS
        .check(loops.iter().flatten().map(|curves| curves.len() + 3).sum())
        .map_err(|error| table.adopt("shape", error))?;
    loops.and_then(Outline::new).map_err(|Flaw { what, near, help }| {
        let place = if near.x.is_nan() {
            String::new()
        } else {
            format!(" near y = {}, z = {}", table.length(near.x), table.length(near.y))
        };
        table.fail(what + &place, help)
    })
}

type Loops = Result<Vec<Vec<Curve>>, Flaw>;

fn named(table: &Fields, shape: &str) -> Checked<Loops> {
    let or_zero = |key| table.optional(key, Fields::quantity).map(Option::unwrap_or_default);
    let below = |key, most: f64, what: &str| {
        let value = table.quantity(key)?;
        if value < most {
            Ok(value)
        } else {
            Err(table.refuse(key, format!("reaches {what}, {}", table.length(most)), "make it smaller"))
        }
    };
    if let "circle" | "keyed" = shape {
        let diameter = table.quantity("diameter")?;
        if shape == "keyed" {
            let [width, depth] = ["key_width", "key_depth"].map(|key| below(key, diameter, "the diameter"));
            return Ok(
                shapes::keyed(diameter, width?, depth?, or_zero("root_radius")?).map(|curves| vec![curves])
            );
        }
        let bore = table
            .optional("bore", |_, _| below("bore", diameter, "the diameter"))?
            .filter(|bore| *bore > 0.0);
        return Ok(Ok([diameter].into_iter().chain(bore).map(|size| shapes::ellipse(size, size)).collect()));
    }
    let (width, height) = (table.quantity("width"), table.quantity("height"));
    let (width, height) = (width?, height?);
    let rolled = |flange: Checked<f64>, web: Checked<f64>| {
        Ok(Rolled { width, height, flange: flange?, web: web?, root_radius: or_zero("root_radius")? })
    };
    let web = || below("web", width, "the width");
    let loops = match shape {
        "ellipse" => vec![Ok(shapes::ellipse(width, height))],
        "rectangle" => vec![shapes::rectangle(width, height, 0.0)],
        "box" => {
            let (wall, outer) =
                (below("thickness", width.min(height) / 2.0, "half the size")?, or_zero("outer_radius")?);
            let inner = table.optional("inner_radius", Fields::quantity)?.unwrap_or((outer - wall).max(0.0));
            vec![
                shapes::rectangle(width, height, outer),
                shapes::rectangle(width - 2.0 * wall, height - 2.0 * wall, inner),
            ]
        }
        "i" => vec![rolled(below("flange", height / 2.0, "half the height"), web())?.i()],
        "channel" => vec![rolled(below("flange", height / 2.0, "half the height"), web())?.channel()],
        "tee" => vec![rolled(below("flange", height, "the height"), web())?.tee()],
        _ => below("thickness", width.min(height), "the shorter leg")
            .and_then(|piece| rolled(Ok(piece), Ok(piece)))
            .map(|sizes| vec![sizes.angle()])?,
    };
    Ok(loops.into_iter().collect())
}

/// The size in metres of the unit that the coordinates are in.
fn unit(table: &Fields) -> Checked<f64> {
    let name = table.name("unit")?;
    let size = units::parse_unit(name).and_then(|unit| Ok((unit.of(1.0), Kind::Length.check(unit.of(1.0))?)));
    let (one, size) = size
        .map_err(|fault| table.refuse("unit", fault.message(), "write a unit of length, such as \"mm\""))?;
    table.reader.us_majority.update(|majority| majority + if one.is_us() { 1 } else { -1 });
    Ok(size)
}

fn polygon(table: &Fields) -> Checked<Loops> {
    let unit = unit(table)?;
    let items = |key: &str, node: &'_ Node, example: &str| match &node.item {
        Item::List(items) => Ok(items.clone()),
        _ => Err(table.refuse_node(key, node, Diagnostic::new("is not a list", format!("write {example}")))),
    };
    let corners = |key: &str, node: &Node| {
        let corner = |node: &Node| -> Checked<Corner> {
            let numbers = items(key, node, "each corner as [y, z]")?;
            if !(2..=3).contains(&numbers.len()) {
                return Err(table.refuse_node(
                    key,
                    node,
                    Diagnostic::new("is not a corner", "write [y, z], or [y, z, radius]"),
                ));
            }
            // A bare number is in the polygon's unit, and an expression may bring its own.
            let coordinate = |(index, node): (usize, &Node)| {
                let sign = if index == 2 { Sign::NotNegative } else { Sign::Any };
                let has_unit = table.evaluate(node, Kind::Number).is_ok_and(|given| !given.value.is_ratio());
                table
                    .quantity_in(key, node, (if has_unit { Kind::Length } else { Kind::Number }, sign))
                    .map(|value| if has_unit { value } else { value * unit })
            };
            let numbers = every(numbers.iter().enumerate().map(coordinate))?;
            Ok([numbers[0], numbers[1], numbers.get(2).copied().unwrap_or(0.0)])
        };
        every(items(key, node, "[[y, z], [y, z], …]")?.iter().map(corner))
    };
    let mut all = vec![corners("outline", table.required("outline")?)];
    if let Some(holes) = table.node.get("holes") {
        all.extend(items("holes", holes, "a list of outlines")?.iter().map(|hole| corners("holes", hole)));
    }
    Ok(every(all)?.iter().map(|corners| shapes::polygon(corners)).collect())
}

fn mesh(table: &Fields, folder: &Path) -> Checked<Loops> {
    let (unit, path) = (unit(table), folder.join(table.name("file")?));
    // A pipe or a device could keep the reader waiting for ever.
    if path.exists() && !path.is_file() {
        return Err(table.refuse("file", "is not an ordinary file", "name a Gmsh .msh file"));
    }
    let bytes = text::read_bytes(&path, &MESH_BYTES).map_err(|error| table.adopt("file", error))?;
    let surface = Surface::read(&bytes).map_err(|why| {
        table.refuse(
            "file",
            format!("cannot be read: {why}"),
            "save it from Gmsh as a 2-D mesh of order 1 to 4, in format 2.2 or 4.1",
        )
    })?;
    if let [first, second, ..] = &surface.groups()[..] {
        let [first, second] = [first, second].map(|name| shorten(name));
        let message = format!(
            "the mesh has several named surfaces, such as `{first}` and `{second}`, and is solved as one piece of one material"
        );
        table.warn("file", Diagnostic::new(message, "if it is one material, give it one Physical Surface; round layers can be a segment's `layers`"));
    }
    Ok(surface.loops(unit?))
}
