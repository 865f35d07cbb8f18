//! Who may use the files that a command makes.
//!
//! Even a read can make a file. If root or a colleague runs it, whatever their umask, the file must
//! serve the store's owner as its neighbours do. All of this is done as far as the system allows.

use std::fs::{self, File, Metadata};
use std::path::Path;

/// The owner, group and permissions of a file, for new ones to take.
pub(super) struct Access(Option<Metadata>);

impl Access {
    /// Without a file at `path`, new ones stay as they are made.
    pub fn of(path: &Path) -> Self {
        Access(fs::metadata(path).ok())
    }

    pub fn of_store(store: &Path) -> Self {
        Access::of(&store.join("head"))
    }

    /// Gives it to a new file or folder, but not to what a link there leads to.
    pub fn grant_at(&self, path: &Path) {
        if let Ok(file) = File::open(path)
            && !path.is_symlink()
            && super::file::is_at(&file, path)
        {
            self.grant(&file);
        }
    }

    #[cfg(unix)]
    pub fn grant(&self, file: &File) {
        use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

        let (Some(model), Ok(own)) = (&self.0, file.metadata()) else { return };
        if (own.uid(), own.gid()) != (model.uid(), model.gid()) {
            let group = Some(model.gid());
            fchown(file, Some(model.uid()), group).or_else(|_| fchown(file, None, group)).ok();
        }
        let mut mode = model.mode() & 0o666 | 0o600;
        if own.is_dir() {
            // Whoever may read it may enter it, and an inherited set-group-id bit stays.
            mode |= (mode & 0o444) >> 2 | own.mode() & 0o2000;
        }
        if own.mode() & 0o7777 != mode {
            file.set_permissions(fs::Permissions::from_mode(mode)).ok();
        }
    }

    /// Elsewhere a file inherits all this from its folder.
    #[cfg(not(unix))]
    pub fn grant(&self, _: &File) {}
}
