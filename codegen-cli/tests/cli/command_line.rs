//! Help, completions, exit codes and pipes.

use crate::Folder;

#[test]
fn every_help_has_examples() {
    for command in [&[][..], &["generate"], &["explain"], &["group"], &["completions"]] {
        let help = Folder::new().run(&[command, &["--help"]].concat()).output();
        assert!(help.contains("Examples:\n  "), "{help}");
    }
}

#[test]
fn the_pattern_file_in_the_help_is_valid() {
    let help = Folder::new().run(&["generate", "--help"]).output();
    let code = crate::generate(help.split_once("A pattern file:").unwrap().1).output();
    assert_eq!(code.matches("\npub static ").count(), 3);
}

#[test]
fn a_bad_command_line_exits_with_2() {
    let lines: [&[&str]; 8] = [
        &[],
        &["generat"],
        &["generate", "p.toml", "--check"],
        &["explain", "a", "--engine", "fast"],
        &["explain", "a", "--json", "--dot"],
        &["group", "l.txt", "--groups", "0"],
        &["group", "l.txt", "--groups", "2", "--max-states", "9"],
        &["completions", "cmd"],
    ];
    for arguments in lines {
        let run = Folder::new().run(arguments);
        assert!(run.status == Some(2) && run.stdout.is_empty() && !run.stderr.is_empty(), "{arguments:?}: {run:?}");
    }
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(Folder::new().run(&["completions", shell]).output().contains("max-states"), "{shell}");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with("p.toml", "[patterns]\nA = 'a'").and("l.txt", "a\nb");
    for arguments in [["generate", "p.toml"], ["explain", "a"], ["group", "l.txt"], ["completions", "bash"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(&arguments).stdout(writer).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{arguments:?}: {output:?}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_behind_standard_output_is_an_error() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let output = Folder::new().command(&["completions", "bash"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write to standard output"));
}
