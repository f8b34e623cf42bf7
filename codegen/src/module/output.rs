//! Putting a module on disk, whole or not at all.

use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::{Path, PathBuf},
    process,
    sync::atomic::{AtomicUsize, Ordering},
};

use super::{Module, header::stated_unicode};

/// How a file differs from a module.
#[derive(Debug, PartialEq, Eq)]
pub enum Comparison {
    /// It does not, but perhaps in its line ends, which Git may convert.
    Same,
    /// It was made with the tables of another version of Unicode.
    OtherUnicode {
        /// The version that the file states.
        file: String,
        /// The module's.
        module: String,
    },
    /// In some other way.
    Different,
}

impl Module {
    /// Compares the file at `path` with this module.
    ///
    /// # Errors
    ///
    /// The file cannot be read.
    pub fn compare(&self, path: &Path) -> io::Result<Comparison> {
        let Some(code) = &self.code else { return Ok(Comparison::Different) };
        let mut found = Vec::new();
        File::open(path)?.take(2 * code.len() as u64 + 1).read_to_end(&mut found)?;
        if std::str::from_utf8(&found).is_ok_and(|found| found.replace("\r\n", "\n") == *code) {
            return Ok(Comparison::Same);
        }
        Ok(match (stated_unicode(&String::from_utf8_lossy(&found)), stated_unicode(code)) {
            (Some(file), Some(module)) if file != module => {
                Comparison::OtherUnicode { file: file.to_owned(), module: module.to_owned() }
            }
            _ => Comparison::Different,
        })
    }

    /// Replaces the file at `path` in one step, if there was no error. A file that is up to date keeps its time, so
    /// nothing is rebuilt. A failure goes to the diagnostics.
    pub fn write(&mut self, path: &Path) {
        let Some(code) = &self.code else { return };
        // Following a link replaces the file behind it, and keeps the link.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        if self.files.iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == target)) {
            let message = format!("the output would replace its own input, `{}`", path.display());
            return self.diagnostics.error(message, "name another output file, such as `patterns.rs`");
        }
        let written = match fs::metadata(path) {
            // A pipe or a device is written to, not replaced.
            Ok(old) if !old.is_file() => fs::write(path, code),
            Ok(_) if self.compare(path).is_ok_and(|found| found == Comparison::Same) => Ok(()),
            old => replace(&target, code, old.ok().map(|old| old.permissions())),
        };
        if let Err(error) = written {
            let help = "name a file in a folder that exists, is writable and has room";
            self.diagnostics.error(format!("cannot write `{}`: {error}", path.display()), help);
        }
    }
}

fn replace(target: &Path, code: &str, permissions: Option<fs::Permissions>) -> io::Result<()> {
    let (draft, file) = create_beside(target)?;
    fill(file, code, permissions).and_then(|()| fs::rename(&draft, target)).inspect_err(|_| {
        // The first error is the one to report.
        let _ = fs::remove_file(&draft);
    })
}

fn fill(mut file: File, code: &str, permissions: Option<fs::Permissions>) -> io::Result<()> {
    file.write_all(code.as_bytes())?;
    if let Some(permissions) = permissions {
        file.set_permissions(permissions)?;
    }
    file.sync_all()
}

/// A new file in the folder of `target`, since only a rename within one file system is atomic.
fn create_beside(target: &Path) -> io::Result<(PathBuf, File)> {
    static SERIAL: AtomicUsize = AtomicUsize::new(0);
    loop {
        let serial = SERIAL.fetch_add(1, Ordering::Relaxed);
        let draft = target.with_file_name(format!(".rekiln-{}-{serial}.tmp", process::id()));
        match File::create_new(&draft) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            created => return Ok((draft, created?)),
        }
    }
}
