//! The `kbctl` command.

fn main() {}
