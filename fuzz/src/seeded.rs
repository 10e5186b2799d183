//! Runs a target on its corpus, and on mutations that are the same on every run. The server's tests
//! use this file too.

use std::{fs, panic, path::Path};

use rand::{RngExt, SeedableRng, rngs::StdRng};

pub(crate) fn run(target: &str, count: usize, check: fn(&[u8])) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../fuzz");
    let files = folder.join("inputs").join(target).read_dir().unwrap();
    let mut files = Vec::from_iter(files.map(|entry| entry.unwrap().path()));
    files.sort();
    let corpus = Vec::from_iter(files.iter().map(|path| fs::read(path).unwrap()));
    let words = words(&fs::read_to_string(folder.join("words.dict")).unwrap());

    let mut rng = StdRng::seed_from_u64(1);
    let mutated = (0..count).map(|_| mutated(&corpus, &words, &mut rng));
    for input in corpus.iter().cloned().chain(mutated) {
        let passed = panic::catch_unwind(|| check(&input)).is_ok();
        assert!(passed, "{target} fails on b\"{}\"", input.escape_ascii());
    }
}

fn mutated(corpus: &[Vec<u8>], words: &[Vec<u8>], rng: &mut StdRng) -> Vec<u8> {
    let pick = |all: &[Vec<u8>], rng: &mut StdRng| all[rng.random_range(0..all.len())].clone();
    let mut input = pick(corpus, rng);
    for _ in 0..rng.random_range(1..=3) {
        let piece = match rng.random_range(0..4) {
            0 => Vec::from_iter((0..rng.random_range(0..8)).map(|_| rng.random::<u8>())),
            1 => {
                let mut other = pick(corpus, rng);
                other.truncate(rng.random_range(0..=other.len()));
                other.split_off(rng.random_range(0..=other.len()))
            }
            _ => pick(words, rng),
        };
        // Parsers most often differ at the ends.
        let at = [0, input.len(), rng.random_range(0..=input.len())][rng.random_range(0..6).min(2)];
        let end = input.len().min(at + rng.random_range(0..3));
        input.splice(at..end, piece);
    }
    input
}

/// Parses a libFuzzer dictionary. Each word is in quotes, with `\xNN` as the only escape.
fn words(dictionary: &str) -> Vec<Vec<u8>> {
    let quoted = dictionary.lines().filter_map(|line| line.strip_prefix('"')?.strip_suffix('"'));
    let unescaped = quoted.map(|word| {
        let mut parts = word.split("\\x");
        let mut bytes = Vec::from(parts.next().unwrap());
        for part in parts {
            bytes.push(u8::from_str_radix(&part[..2], 16).unwrap());
            bytes.extend(part[2..].bytes());
        }
        bytes
    });
    unescaped.collect()
}
