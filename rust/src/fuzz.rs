//! A seeded mutation fuzzer for the tests of every parser.
//!
//! `FIRESTEEL_TEST_FUZZ` multiplies the number of rounds.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};

use fastrand::Rng;

/// The memory limit for one round. Inputs are a few kilobytes, and this is a little more than
/// `receive` allocates before any data arrives.
const MAX_BYTES: isize = 72 << 20;

/// Calls `check` on each seed, and then on `rounds` mutated inputs. `check` returns whether the
/// parser accepted the input, and asserts what must hold if so. A panic or a large allocation fails
/// the test.
#[track_caller]
pub(crate) fn run(seeds: &[impl AsRef<[u8]>], rounds: u64, mut check: impl FnMut(&[u8]) -> bool) {
    let seeds = Vec::from_iter(seeds.iter().map(AsRef::as_ref));
    for seed in &seeds {
        assert!(check(seed), "a seed is refused: {}", seed.escape_ascii());
    }
    let scale = std::env::var("FIRESTEEL_TEST_FUZZ").map_or(1, |scale| scale.parse().unwrap());
    let (rounds, mut accepted) = (rounds * scale, 0);
    for round in 0..rounds {
        let input = mutated(&seeds, &mut Rng::with_seed(round));
        let (outcome, peak) = peak_of(|| panic::catch_unwind(AssertUnwindSafe(|| check(&input))));
        let input = input.escape_ascii();
        assert!(peak < MAX_BYTES, "round {round} took {peak} bytes for {input}");
        accepted +=
            u64::from(outcome.unwrap_or_else(|_| panic!("round {round} failed on {input}")));
    }
    assert!(
        0 < accepted && accepted < rounds,
        "{accepted} of {rounds} were taken, which tests little"
    );
}

/// The same for a parser of text.
#[track_caller]
pub(crate) fn run_text(
    seeds: &[impl AsRef<[u8]>],
    rounds: u64,
    mut check: impl FnMut(&str) -> bool,
) {
    run(seeds, rounds, |bytes| check(&String::from_utf8_lossy(bytes)));
}

fn mutated(seeds: &[&[u8]], random: &mut Rng) -> Vec<u8> {
    const WORDS: [u32; 8] = [0, 1, 255, 1 << 16, 1 << 28, (1 << 31) - 1, 1 << 31, u32::MAX];
    const TEXTS: [&str; 8] = ["9", "0", "2147483648", "e38", "é", "🔥", "\\u", "\r\n"];
    const SIGNS: &[u8] = b"\0\x01\x7f\x80\xff\"'`\\,;:.-+<>()[]{}/* \t\n";
    let span = |bytes: &[u8], random: &mut Rng| {
        let (start, longest) = (random.usize(..=bytes.len()), 1 << random.u8(..7));
        start..bytes.len().min(start + random.usize(1..=longest))
    };
    let mut bytes = random.choice(seeds).unwrap().to_vec();
    for _ in 0..1 << random.u8(..5).saturating_sub(2) {
        let (range, other) = (span(&bytes, random), *random.choice(seeds).unwrap());
        let (start, word) = (range.start, random.choice(WORDS).unwrap());
        let piece = match random.u8(..9) {
            0 => vec![random.u8(..)],
            1 => vec![*random.choice(SIGNS).unwrap()],
            2 => Vec::from_iter(bytes.get(start).map(|byte| byte ^ 1 << random.u8(..8))),
            3 => word.to_le_bytes().to_vec(),
            4 => word.to_be_bytes().to_vec(),
            5 => random.choice(TEXTS).unwrap().into(),
            6 => other[span(other, random)].to_vec(),
            7 => bytes[range.clone()].repeat(random.usize(2..50)),
            _ => Vec::new(),
        };
        // Most binary formats survive only a mutation that does not shift the bytes after it.
        let end = match random.u8(..16) {
            0 => bytes.len(),
            1..4 => start,
            4..7 => range.end,
            _ => bytes.len().min(start + piece.len()),
        };
        bytes.splice(start..end, piece);
    }
    bytes
}

/// Runs `work`, and also returns the peak memory that this thread allocated meanwhile.
pub(crate) fn peak_of<T>(work: impl FnOnce() -> T) -> (T, isize) {
    HELD.set((0, 0));
    (work(), HELD.get().1)
}

thread_local! {
    /// The bytes that are held now, and the most so far.
    static HELD: Cell<(isize, isize)> = const { Cell::new((0, 0)) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: the system's allocator does the work, and the count needs no memory and no destructor.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let (now, most) = HELD.get();
        let now = now.saturating_add_unsigned(layout.size());
        HELD.set((now, most.max(now)));
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        let (now, most) = HELD.get();
        HELD.set((now.saturating_sub_unsigned(layout.size()), most));
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(memory, layout) }
    }
}
