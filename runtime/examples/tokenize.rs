//! Splits a file as the GPT-4 tokenizer does before it merges bytes, and prints the commonest pieces.
//!
//! `cargo run --release --example tokenize -- README.md`

use std::{collections::HashMap, env, fs, process::ExitCode, time::Instant};

/// The split pattern of `cl100k_base`, as tiktoken publishes it.
static PIECE: &rekiln::Regex = rekiln::regex!(
    r"'(?i:[sdmt]|ll|ve|re)|[^\r\n\p{L}\p{N}]?+\p{L}++|\p{N}{1,3}+| ?[^\s\p{L}\p{N}]++[\r\n]*+|\s++$|\s*[\r\n]|\s+(?!\S)|\s",
    possessive = true,
);

fn main() -> ExitCode {
    let Some(path) = env::args().nth(1) else {
        eprintln!("give the path of a UTF-8 text file");
        return ExitCode::from(2);
    };
    let text = match fs::read_to_string(&path) {
        Ok(text) => text,
        Err(error) => {
            eprintln!("cannot read {path}: {error}");
            return ExitCode::FAILURE;
        }
    };
    let began = Instant::now();
    let pieces: Vec<&str> = PIECE.find_iter(&text).map(|piece| piece.as_str()).collect();
    println!("{} bytes, {} pieces, {:.1?}", text.len(), pieces.len(), began.elapsed());

    let mut counts = HashMap::<&str, usize>::new();
    pieces.iter().for_each(|piece| *counts.entry(piece).or_default() += 1);
    let mut counts = Vec::from_iter(counts);
    counts.sort_unstable_by_key(|&(piece, count)| (std::cmp::Reverse(count), piece));
    counts.iter().take(10).for_each(|(piece, count)| println!("{count:>8}  {piece:?}"));
    ExitCode::SUCCESS
}
