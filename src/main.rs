//! The `bl` command.

#[global_allocator]
static ALLOCATOR: brieskorn::CountingAllocator = brieskorn::CountingAllocator;

fn main() -> std::process::ExitCode {
    brieskorn::run_command_line()
}
