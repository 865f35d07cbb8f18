//! The `kbctl` binary.

fn main() -> std::process::ExitCode {
    kbctl::run(std::env::args_os()).into()
}
