//! What lets a store be kept in git.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use super::access::Access;

const FILES: [(&str, &str); 2] = [
    (".gitignore", "# Caches, which kbctl makes again.\nsnap.*\nseal\n"),
    (".gitattributes", "# Git must neither convert nor merge these.\nhead -merge\n*/** binary\n"),
];

/// Writes the files that tell git how to treat `store`, unless it has such files.
pub(super) fn advise(store: &Path) {
    for (path, text) in FILES.map(|(name, text)| (store.join(name), text)) {
        let Ok(mut file) = File::create_new(&path) else { continue };
        match file.write_all(text.as_bytes()) {
            Ok(()) => Access::of_store(store).grant(&file),
            Err(_) => drop(std::fs::remove_file(path)),
        }
    }
}

pub(super) fn is_in_a_work_tree(store: &Path) -> bool {
    store.ancestors().any(|folder| folder.join(".git").exists())
}
