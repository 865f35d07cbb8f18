//! Whoever runs a command, under whatever umask, the store stays as usable as it was.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::Command;

use crate::support::{Run, Sandbox};

const NOBODY: u32 = 65534;

fn entries(sandbox: &Sandbox) -> impl Iterator<Item = PathBuf> + use<> {
    walkdir::WalkDir::new(sandbox.path(".kb")).into_iter().map(|entry| entry.unwrap().into_path())
}

fn is_root(sandbox: &Sandbox) -> bool {
    sandbox.path("").metadata().unwrap().uid() == 0
}

#[test]
fn new_files_get_the_owner_and_permissions_of_the_store() {
    let sandbox = Sandbox::new();
    sandbox.shell("umask 002; kbctl add --init a; kbctl export out.kbb; kbctl add b").ok();
    // As in a fresh clone.
    sandbox.shell("rm -r .kb/*.lock .kb/*/blobs").ok();
    if is_root(&sandbox) {
        let all = entries(&sandbox).chain([sandbox.path("out.kbb")]);
        all.for_each(|path| chown(path, Some(NOBODY), Some(NOBODY)).unwrap());
    }
    let owner = sandbox.path(".kb").metadata().unwrap();
    for command in ["query a", "add c", "gc", "tag t", "export out.kbb"] {
        sandbox.shell(&format!("umask 077; kbctl {command}")).ok();
        for path in entries(&sandbox).chain([sandbox.path("out.kbb")]) {
            let file = path.metadata().unwrap();
            let expected = (owner.uid(), owner.gid(), if file.is_dir() { 0o775 } else { 0o664 });
            assert_eq!(
                (file.uid(), file.gid(), file.mode() & 0o777),
                expected,
                "{command}: {path:?}"
            );
        }
    }
}

#[test]
fn the_file_that_may_not_be_used_is_named() {
    let sandbox = Sandbox::holding("a");
    let mut command = Command::new(sandbox.path("kbctl"));
    // The build's own folder may be closed to other users.
    sandbox.shell("cp \"$0\" kbctl && chmod 755 . kbctl").ok();
    if is_root(&sandbox) {
        entries(&sandbox).for_each(|path| chown(path, Some(NOBODY), Some(NOBODY)).unwrap());
        command.uid(NOBODY).gid(NOBODY);
    }
    command.args(["add", "b", "--store"]).arg(sandbox.path(".kb"));
    for name in ["objects.1/db", "objects.1/conf", "writer.lock"] {
        let path = sandbox.path(".kb").join(name);
        fs::set_permissions(&path, Permissions::from_mode(0o000)).unwrap();
        Run::from(command.output().unwrap()).exits(4).says(&format!("{name}: Permission denied"));
        fs::set_permissions(&path, Permissions::from_mode(0o644)).unwrap();
    }
}
