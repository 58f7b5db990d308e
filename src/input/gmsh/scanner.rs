//! The numbers of a Gmsh file, as text or binary.

use nalgebra::Vector3;

/// What is wrong with the file.
pub(super) type Parsed<T> = Result<T, String>;

const MALFORMED: &str = "it is cut short or malformed";

#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    rest: &'a [u8],
    pub is_binary: bool,
    pub is_big_endian: bool,
    /// Counts and tags have 4 bytes and not 8, as a 32-bit Gmsh writes them.
    pub has_short_sizes: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let rest = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
        Self { rest, is_binary: false, is_big_endian: false, has_short_sizes: false }
    }

    pub fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn line(&mut self) -> &'a [u8] {
        let end = memchr::memchr(b'\n', self.rest).map_or(self.rest.len(), |end| end + 1);
        self.rest.split_off(..end).unwrap_or_default().trim_ascii()
    }

    pub fn word<T: std::str::FromStr>(&mut self) -> Parsed<T> {
        self.rest = self.rest.trim_ascii_start();
        let length = self.rest.iter().position(u8::is_ascii_whitespace).unwrap_or(self.rest.len());
        let word = self.rest.split_off(..length);
        word.and_then(|word| str::from_utf8(word).ok()?.parse().ok()).ok_or_else(|| MALFORMED.into())
    }

    /// In little-endian order.
    fn bytes<const N: usize>(&mut self) -> Parsed<[u8; N]> {
        let mut bytes: [u8; N] =
            self.rest.split_off(..N).and_then(|bytes| bytes.try_into().ok()).ok_or(MALFORMED)?;
        if self.is_big_endian {
            bytes.reverse();
        }
        Ok(bytes)
    }

    /// Without its sign, which gives only an orientation.
    pub fn int(&mut self) -> Parsed<usize> {
        let value = if self.is_binary { i32::from_le_bytes(self.bytes()?) } else { self.word()? };
        Ok(value.unsigned_abs() as usize)
    }

    pub fn ints<const N: usize>(&mut self) -> Parsed<[usize; N]> {
        let mut values = [0; N];
        for value in &mut values {
            *value = self.int()?;
        }
        Ok(values)
    }

    pub fn size(&mut self) -> Parsed<usize> {
        match (self.is_binary, self.has_short_sizes) {
            (false, _) => self.word(),
            (true, true) => Ok(u32::from_le_bytes(self.bytes()?) as usize),
            (true, false) => Ok(u64::from_le_bytes(self.bytes()?) as usize),
        }
    }

    pub fn real(&mut self) -> Parsed<f64> {
        let value = if self.is_binary { f64::from_le_bytes(self.bytes()?) } else { self.word()? };
        if value.is_finite() { Ok(value) } else { Err("a coordinate is not a finite number".into()) }
    }

    pub fn position(&mut self) -> Parsed<Vector3<f64>> {
        Ok(Vector3::new(self.real()?, self.real()?, self.real()?))
    }

    /// The list grows only as the file gives items, so a false count cannot take memory.
    pub fn repeat<T>(&mut self, count: usize, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        (0..count).map(|_| item(self)).collect()
    }

    /// What a count that is too low leaves over must not be dropped.
    pub fn end_of_list(&self) -> Parsed<()> {
        match self.rest.trim_ascii_start().first() {
            None | Some(b'$') => Ok(()),
            Some(_) => Err("it lists more elements than it counts".into()),
        }
    }

    /// A count on a line of its own, which is text even in a binary file of format 2.
    pub fn count_line(&mut self) -> Parsed<usize> {
        let count = self.word();
        self.line();
        count
    }
}
