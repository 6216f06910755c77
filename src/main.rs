//! The `bl` command.

fn main() -> std::process::ExitCode {
    brieskorn::run_command_line()
}
