//! Measures how fast one of this machine's cores is, so that machines can be compared.

use std::hint::black_box;
use std::sync::OnceLock;
use std::time::Duration;

use rustix::time::{ClockId, clock_gettime};

/// Long enough for a processor to leave its idle speed.
const MEASURING_TIME: Duration = Duration::from_millis(200);
const ITERATIONS_PER_ROUND: u32 = 200_000;
/// 256 KiB, which is more than a level 1 cache holds.
const TABLE_CELLS: usize = 1 << 15;

static SPEED: OnceLock<f64> = OnceLock::new();

/// The result of [`measure`], if this process has called it.
pub fn measured() -> Option<f64> {
    SPEED.get().copied()
}

/// The speed in millions of iterations a second. Only the first call measures, and it blocks.
/// Other load can only slow a round down, so the fastest round counts.
pub fn measure() -> f64 {
    *SPEED.get_or_init(|| {
        let (mut table, mut state) = (vec![0_u64; TABLE_CELLS], 1_u64);
        let (start, mut best) = (cpu_time(), MEASURING_TIME);
        loop {
            let before = cpu_time();
            for _ in 0..ITERATIONS_PER_ROUND {
                let cell = &mut table[(state >> 40) as usize % TABLE_CELLS];
                state = (state ^ *cell).wrapping_mul(6_364_136_223_846_793_005) | 1;
                *cell = state.rotate_left(17);
            }
            black_box(state);
            let took = cpu_time() - before;
            // A coarse clock may not have moved at all.
            if !took.is_zero() {
                best = best.min(took);
            }
            if before + took - start >= MEASURING_TIME {
                return f64::from(ITERATIONS_PER_ROUND) / best.as_secs_f64() / 1e6;
            }
        }
    })
}

fn cpu_time() -> Duration {
    let time = clock_gettime(ClockId::ThreadCPUTime);
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}
