//! Gmsh meshes of formats 1, 2, 4.0 and 4.1, as text or binary.

mod boundary;
mod scanner;

use std::collections::{BTreeSet, HashMap};

use nalgebra::Vector3;

use scanner::{Parsed, Scanner};

/// The surface elements of a file. Points and lines are passed over.
#[derive(Default)]
pub(super) struct Surface {
    nodes: HashMap<usize, Vector3<f64>>,
    faces: Vec<Face>,
    /// The physical groups that the faces are in.
    groups: BTreeSet<usize>,
    /// By the group's number.
    group_names: HashMap<usize, String>,
    /// In format 4: the groups of each geometric surface.
    groups_of_entity: HashMap<usize, Vec<usize>>,
}

/// A triangle or a quadrilateral.
struct Face {
    corners: Vec<usize>,
    /// The nodes between the corners, edge by edge.
    on_edges: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Format {
    One,
    Two,
    FourZero,
    FourOne,
}

impl Surface {
    pub fn read(bytes: &[u8]) -> Parsed<Self> {
        let (mut surface, mut format, scanner) = (Self::default(), None, &mut Scanner::new(bytes));
        while !scanner.is_at_end() {
            match (scanner.line(), format) {
                (b"$MeshFormat", _) => format = Some(read_format(scanner)?),
                (b"$NOD", None) => {
                    format = Some(Format::One);
                    surface.read_node_list(scanner, false)?;
                }
                (b"$ELM", Some(Format::One)) => {
                    surface.read_oldest_elements(scanner).and_then(|()| scanner.end_of_list())?
                }
                (b"$Nodes", Some(Format::Two)) => surface.read_node_list(scanner, false)?,
                (b"$ParametricNodes", Some(Format::Two)) => surface.read_node_list(scanner, true)?,
                (b"$Elements", Some(Format::Two)) => {
                    surface.read_element_list(scanner).and_then(|()| scanner.end_of_list())?
                }
                (b"$Nodes", Some(format)) => surface.read_node_blocks(scanner, format)?,
                (b"$Elements", Some(format)) => {
                    surface.read_element_blocks(scanner, format).and_then(|()| scanner.end_of_list())?
                }
                // The groups serve only for a warning, so the mesh can be read without them.
                (b"$PhysicalNames", _) => _ = surface.read_group_names(*scanner),
                (b"$Entities", Some(format)) => _ = surface.read_entities(*scanner, format),
                _ => {}
            }
        }
        format.map(|_| surface).ok_or_else(|| "it is not a Gmsh mesh, since it has no $MeshFormat".into())
    }

    /// The name of each physical surface, or else its number.
    pub fn groups(&self) -> Vec<String> {
        let name = |group: &usize| self.group_names.get(group).cloned().unwrap_or_else(|| group.to_string());
        self.groups.iter().filter(|group| **group != 0).map(name).collect()
    }

    fn read_group_names(&mut self, mut scanner: Scanner) -> Parsed<()> {
        for _ in 0..scanner.count_line()? {
            let (dimension, group): (usize, usize) = (scanner.word()?, scanner.word()?);
            let name = String::from_utf8_lossy(scanner.line());
            self.group_names.extend((dimension == 2).then(|| (group, name.trim_matches('"').into())));
        }
        Ok(())
    }

    fn read_entities(&mut self, mut scanner: Scanner, format: Format) -> Parsed<()> {
        let counts = scanner.repeat(4, Scanner::size)?;
        let list =
            |scanner: &mut Scanner| scanner.size().and_then(|count| scanner.repeat(count, Scanner::int));
        for (dimension, &count) in counts[..3].iter().enumerate() {
            for _ in 0..count {
                let entity = scanner.int()?;
                // A point, or the two corners of a bounding box.
                scanner.repeat(
                    if dimension == 0 && format == Format::FourOne { 1 } else { 2 },
                    Scanner::position,
                )?;
                let groups = list(&mut scanner)?;
                if dimension > 0 {
                    // What bounds it.
                    list(&mut scanner)?;
                }
                self.groups_of_entity.extend((dimension == 2).then_some((entity, groups)));
            }
        }
        Ok(())
    }

    fn read_node_list(&mut self, scanner: &mut Scanner, is_parametric: bool) -> Parsed<()> {
        for _ in 0..scanner.count_line()? {
            self.nodes.insert(scanner.int()?, scanner.position()?);
            if is_parametric {
                // A node on a curve has one parameter, and one on a surface two.
                let [dimension, _entity] = scanner.ints()?;
                scanner.repeat(dimension % 3, Scanner::real)?;
            }
        }
        Ok(())
    }

    fn read_node_blocks(&mut self, scanner: &mut Scanner, format: Format) -> Parsed<()> {
        for _ in 0..block_count(scanner, format)? {
            let Block { dimension, kind: is_parametric, count, .. } = Block::read(scanner, format)?;
            let tags = scanner.repeat(if format == Format::FourOne { count } else { 0 }, Scanner::size)?;
            for index in 0..count {
                let tag = tags.get(index).map_or_else(|| scanner.int(), |tag| Ok(*tag))?;
                self.nodes.insert(tag, scanner.position()?);
                scanner.repeat(if is_parametric == 0 { 0 } else { dimension }, Scanner::real)?;
            }
        }
        Ok(())
    }

    fn read_element_blocks(&mut self, scanner: &mut Scanner, format: Format) -> Parsed<()> {
        let tag = if format == Format::FourOne { Scanner::size } else { Scanner::int };
        for _ in 0..block_count(scanner, format)? {
            let Block { dimension, entity, kind, count } = Block::read(scanner, format)?;
            if dimension == 2 && count > 0 {
                self.groups.extend(self.groups_of_entity.remove(&entity).into_iter().flatten());
            }
            for _ in 0..count {
                tag(scanner)?;
                self.read_element(scanner, kind, 0, tag)?;
            }
        }
        Ok(())
    }

    fn read_element_list(&mut self, scanner: &mut Scanner) -> Parsed<()> {
        let mut left = scanner.count_line()?;
        while left > 0 {
            // Binary: kind, count and tags head a run. Text: each element has its number, kind and tags.
            let [first, second, tags] = scanner.ints()?;
            let (kind, count) = if scanner.is_binary { (first, second) } else { (second, 1) };
            for _ in 0..count {
                scanner.repeat(usize::from(scanner.is_binary), Scanner::int)?;
                let group = scanner.repeat(tags, Scanner::int)?.first().copied().unwrap_or(0);
                self.read_element(scanner, kind, group, Scanner::int)?;
            }
            left = left.saturating_sub(count);
        }
        Ok(())
    }

    fn read_oldest_elements(&mut self, scanner: &mut Scanner) -> Parsed<()> {
        for _ in 0..scanner.count_line()? {
            let [_number, kind, group, _entity, _nodes] = scanner.ints()?;
            self.read_element(scanner, kind, group, Scanner::int)?;
        }
        Ok(())
    }

    fn read_element<'a>(
        &mut self,
        scanner: &mut Scanner<'a>,
        kind: usize,
        group: usize,
        tag: fn(&mut Scanner<'a>) -> Parsed<usize>,
    ) -> Parsed<()> {
        let Some(&(_, count, corners, order)) = ELEMENTS.iter().find(|element| element.0 == kind) else {
            return Err(format!(
                "it has elements of type {kind}, which are not triangles or quadrilaterals of order 1 to 4"
            ));
        };
        let nodes = scanner.repeat(count, tag)?;
        if corners > 0 {
            self.faces.push(Face {
                corners: nodes[..corners].into(),
                on_edges: nodes[corners..order * corners].into(),
            });
            self.groups.insert(group);
        }
        Ok(())
    }
}

/// Gmsh's number for a type of element, its nodes, its corners if it is a face, and its order.
#[rustfmt::skip]
const ELEMENTS: [(usize, usize, usize, usize); 19] = [
    (15, 1, 0, 1), (1, 2, 0, 1), (8, 3, 0, 2), (26, 4, 0, 3), (27, 5, 0, 4), (28, 6, 0, 5),
    (2, 3, 3, 1), (9, 6, 3, 2), (20, 9, 3, 3), (21, 10, 3, 3), (22, 12, 3, 4), (23, 15, 3, 4),
    (3, 4, 4, 1), (16, 8, 4, 2), (10, 9, 4, 2), (39, 12, 4, 3), (36, 16, 4, 3), (40, 16, 4, 4), (37, 25, 4, 4),
];

fn read_format(scanner: &mut Scanner) -> Parsed<Format> {
    let (version, is_binary, size): (f64, u8, usize) =
        (scanner.word()?, scanner.word()?, scanner.count_line()?);
    let format = match version {
        2.0..3.0 => Format::Two,
        4.0 => Format::FourZero,
        4.1 => Format::FourOne,
        _ => return Err(format!("it has format {version}, and torsio reads 1, 2, 4.0 and 4.1")),
    };
    // In text the size means nothing.
    if is_binary == 1 {
        if size != 8 && (size, format) != (4, Format::FourOne) {
            return Err(format!("it is binary with {size}-byte numbers"));
        }
        (scanner.is_binary, scanner.has_short_sizes) = (true, size == 4);
        scanner.is_big_endian = scanner.int()? != 1;
    }
    Ok(format)
}

/// The first of the numbers that head the nodes or the elements in format 4.
fn block_count(scanner: &mut Scanner, format: Format) -> Parsed<usize> {
    Ok(scanner.repeat(if format == Format::FourOne { 4 } else { 2 }, Scanner::size)?[0])
}

/// The nodes or the elements of one geometric entity, in format 4.
struct Block {
    dimension: usize,
    entity: usize,
    /// The type of the elements, or whether the nodes are parametric.
    kind: usize,
    count: usize,
}

impl Block {
    fn read(scanner: &mut Scanner, format: Format) -> Parsed<Self> {
        let [first, second, kind] = scanner.ints()?;
        let (dimension, entity) = if format == Format::FourOne { (first, second) } else { (second, first) };
        Ok(Self { dimension, entity, kind, count: scanner.size()? })
    }
}
