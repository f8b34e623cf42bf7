//! Reading a text file of bounded size.

use std::{
    fmt,
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use super::decode::decode;
use crate::limits::FILE_BYTES;

/// A file that could not be read as text: the cause and a remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileError {
    pub(super) path: PathBuf,
    pub(super) line: Option<usize>,
    pub(super) message: String,
    pub(super) help: &'static str,
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.path.display())?;
        if let Some(line) = self.line {
            write!(f, ":{line}")?;
        }
        write!(f, ": {}\nhelp: {}", self.message, self.help)
    }
}

impl std::error::Error for FileError {}

/// The file's text, with `\n` for every line end.
pub(super) fn read_text(path: &Path) -> Result<String, FileError> {
    let refuse = |line, message, help| FileError { path: path.to_owned(), line, message, help };
    match read_bounded(path) {
        Ok(Some(bytes)) => decode(bytes).map_err(|fault| refuse(Some(fault.line), fault.message, fault.help)),
        Ok(None) => {
            let message = format!("the file is larger than the limit of {} MiB", FILE_BYTES >> 20);
            Err(refuse(None, message, "check that it is the right file, or split it"))
        }
        Err(error) => Err(refuse(None, format!("cannot read the file: {error}"), "check its path and permissions")),
    }
}

/// `None` if the file is over the limit. A pipe states no size, so the read is bounded too.
fn read_bounded(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let file = File::open(path)?;
    if file.metadata()?.len() > FILE_BYTES as u64 {
        return Ok(None);
    }
    let mut bytes = Vec::new();
    file.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() <= FILE_BYTES).then_some(bytes))
}
