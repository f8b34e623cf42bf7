//! Putting a module on disk, whole or not at all.

use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::{Path, PathBuf},
    process,
    sync::atomic::{AtomicUsize, Ordering},
};

use super::Module;

impl Module {
    /// Whether the file at `path` holds this module. Line ends may differ, as Git may convert them.
    ///
    /// # Errors
    ///
    /// The file cannot be read.
    pub fn is_at(&self, path: &Path) -> io::Result<bool> {
        let Some(code) = &self.code else { return Ok(false) };
        let mut found = Vec::new();
        File::open(path)?.take(2 * code.len() as u64 + 1).read_to_end(&mut found)?;
        Ok(String::from_utf8(found).is_ok_and(|found| found.replace("\r\n", "\n") == *code))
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
            Ok(_) if self.is_at(path).unwrap_or(false) => Ok(()),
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
