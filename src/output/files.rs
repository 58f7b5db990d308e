//! Writing files so that a failed run spoils none: each output goes to a temporary file, and reaches its place only
//! when all of them are whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::error::{Error, Result};

#[derive(Default)]
pub(crate) struct Outputs {
    /// Every path in use, resolved, and whether it is an input.
    claimed: Vec<(PathBuf, Use)>,
    staged: Vec<Staged>,
}

#[derive(Clone, Copy)]
enum Use {
    Input,
    Output,
}

fn refusal(output: &Path, fault: &str) -> Error {
    Error::input(format!("the output {} {fault}", output.display()), "choose another name")
}

/// An output that is whole, and waits for the others.
struct Staged {
    /// Closed if it has only to be renamed, since a series may have more files than can be open.
    content: Option<File>,
    delivery: Delivery,
    /// As it was given.
    path: PathBuf,
}

/// In the order in which they are made: first what is likeliest to fail and least to be missed.
enum Delivery {
    /// To a device, a pipe, or a file that the shell has opened.
    Append,
    /// Into a file that a new one cannot stand in for: another user's, or one with several names.
    Overwrite,
    Rename(TempPath, PathBuf),
    Stderr,
    Stdout,
}

impl Delivery {
    fn turn(&self) -> u8 {
        match self {
            Self::Append => 0,
            Self::Overwrite => 1,
            Self::Rename(..) => 2,
            Self::Stderr | Self::Stdout => 3,
        }
    }
}

/// Whether a path is `-`, which stands for the standard output.
pub(crate) fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The path, and then each that its links lead to.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(40)
}

/// The path with its links followed, whether or not the file exists yet.
fn resolve(path: &Path) -> PathBuf {
    let path = links(path).last().unwrap_or_default();
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let in_folder = || Some(fs::canonicalize(folder).ok()?.join(path.file_name()?));
    fs::canonicalize(&path).ok().or_else(in_folder).unwrap_or_else(|| path.clone())
}

/// A device or a pipe, which cannot be replaced and has nothing to lose.
fn is_device(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// How to write to what is already open, which a new file must not replace.
fn stream(path: &Path) -> Option<Delivery> {
    let is_same = |stream: io::Result<same_file::Handle>| {
        path.is_file()
            && stream.is_ok_and(|stream| same_file::Handle::from_path(path).is_ok_and(|file| file == stream))
    };
    let is_descriptor = |link: PathBuf| link.starts_with("/dev/fd") || link.starts_with("/proc");
    if is_dash(path) || path == "/dev/stdout" || is_same(same_file::Handle::stdout()) {
        Some(Delivery::Stdout)
    } else if is_same(same_file::Handle::stderr()) {
        Some(Delivery::Stderr)
    } else {
        (is_device(path) || links(path).any(is_descriptor)).then_some(Delivery::Append)
    }
}

/// Gives a new file the owner and permissions of the one that it replaces. Returns whether it can stand in.
fn inherit(file: &File, earlier: &fs::Metadata) -> bool {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if earlier.nlink() > 1 || fchown(file, Some(earlier.uid()), Some(earlier.gid())).is_err() {
            return false;
        }
    }
    file.set_permissions(earlier.permissions()).is_ok()
}

/// An empty file in which to stage the content of `target`.
fn stage(target: PathBuf) -> io::Result<(File, Delivery)> {
    let earlier = match fs::metadata(&target) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
        found => Some(found?),
    };
    if earlier.as_ref().is_some_and(|earlier| earlier.is_dir() || earlier.permissions().readonly()) {
        return Err(io::Error::other("it is a folder, or read-only"));
    }
    // Made as any new file is, so that it has the usual permissions.
    let folder = target.parent().unwrap_or(Path::new("."));
    let made = tempfile::Builder::new().prefix(".torsio-").make_in(folder, |name| File::create_new(name));
    match (made.map(tempfile::NamedTempFile::into_parts), earlier) {
        (made, None) => made.map(|(file, name)| (file, Delivery::Rename(name, target))),
        (Ok((file, name)), Some(earlier)) if inherit(&file, &earlier) => {
            Ok((file, Delivery::Rename(name, target)))
        }
        _ => {
            File::options().write(true).open(&target)?;
            Ok((tempfile::tempfile()?, Delivery::Overwrite))
        }
    }
}

impl Outputs {
    /// Keeps the files that were read from being written over.
    pub fn protect(&mut self, inputs: &[impl AsRef<Path>]) -> Result<()> {
        for input in inputs.iter().map(AsRef::as_ref) {
            let target = resolve(input);
            match self.claim_on(&target) {
                Some(Use::Output) => return Err(refusal(input, "is also an input")),
                Some(Use::Input) => {}
                None => self.claimed.push((target, Use::Input)),
            }
        }
        Ok(())
    }

    /// How a file is in use already, under any of its names.
    fn claim_on(&self, target: &Path) -> Option<Use> {
        let is_same =
            |other: &Path| other == target || same_file::is_same_file(other, target).unwrap_or(false);
        self.claimed
            .iter()
            .find(|(other, _)| !is_device(other) && is_same(other))
            .map(|&(_, used_as)| used_as)
    }

    fn takes_stdout(&self) -> bool {
        self.staged.iter().any(|staged| is_dash(&staged.path))
    }

    fn claim(&mut self, path: &Path) -> Result<()> {
        let refuse = |fault: &str| Err(refusal(path, fault));
        let text = path.to_string_lossy();
        if text.strip_suffix('.').unwrap_or(&text).ends_with(std::path::is_separator) {
            return refuse("names a folder, not a file");
        }
        if is_dash(path) && self.takes_stdout() {
            return refuse("is also another output");
        }
        if is_dash(path) || is_device(path) {
            return Ok(());
        }
        let target = resolve(path);
        match self.claim_on(&target) {
            Some(Use::Input) => refuse("is also an input"),
            Some(Use::Output) => refuse("is also another output"),
            None => {
                self.claimed.push((target, Use::Output));
                Ok(())
            }
        }
    }

    pub fn write(
        &mut self,
        path: &Path,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        self.claim(path)?;
        let write = || {
            let (mut file, delivery) = match stream(path) {
                Some(delivery) => (tempfile::tempfile()?, delivery),
                None => stage(resolve(path))?,
            };
            let mut out = BufWriter::with_capacity(1 << 16, &mut file);
            content(&mut out).and_then(|()| out.flush())?;
            drop(out);
            let content = if let Delivery::Rename(..) = delivery {
                file.sync_data().map(|()| None)?
            } else {
                Some(file)
            };
            io::Result::Ok(Staged { content, delivery, path: path.into() })
        };
        self.staged.push(write().map_err(|cause| Error::io("write", path, &cause))?);
        Ok(())
    }

    /// Keeps the files that `stage` writes only if it succeeds.
    pub fn all_or_none<T>(&mut self, stage: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let (claimed, staged) = (self.claimed.len(), self.staged.len());
        stage(self).inspect_err(|_| {
            self.claimed.truncate(claimed);
            self.staged.truncate(staged);
        })
    }

    pub fn write_bytes(&mut self, path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.write(path, |out| out.write_all(bytes.as_ref()))
    }

    pub fn commit(mut self) -> Result<()> {
        self.staged.sort_by_key(|staged| staged.delivery.turn());
        for Staged { mut content, delivery, path } in self.staged {
            let mut copy_to = |out: &mut dyn Write| {
                if let Some(content) = &mut content {
                    content.rewind()?;
                    io::copy(content, out)?;
                }
                out.flush()
            };
            let delivered = match delivery {
                Delivery::Append => {
                    File::options().append(true).open(&path).and_then(|mut out| copy_to(&mut out))
                }
                Delivery::Overwrite => File::options()
                    .write(true)
                    .truncate(true)
                    .open(&path)
                    .and_then(|mut out| copy_to(&mut out)),
                Delivery::Rename(name, target) => name.persist(target).map_err(|failure| failure.error),
                Delivery::Stderr => copy_to(&mut io::stderr().lock()),
                Delivery::Stdout => copy_to(&mut io::stdout().lock()),
            };
            // A reader that has stopped reading, as `head` does, is no error.
            if let Some(cause) = delivered.err().filter(|cause| cause.kind() != io::ErrorKind::BrokenPipe) {
                return Err(Error::io("write", &path, &cause));
            }
        }
        Ok(())
    }
}
