//! How fast one of this machine's cores is, for comparing it with others.

use std::hint::black_box;
use std::sync::OnceLock;
use std::time::Duration;

use rustix::time::{ClockId, clock_gettime};

/// Long enough for a processor to leave its idle speed.
const LENGTH: Duration = Duration::from_millis(200);
const ROUND: u32 = 200_000;
/// 256 KiB, which is past the nearest cache.
const CELLS: usize = 1 << 15;

static SPEED: OnceLock<f64> = OnceLock::new();

/// In millions of steps a second, once [`measure`] has been called.
pub fn measured() -> Option<f64> {
    SPEED.get().copied()
}

/// Blocks the first time. Other load only slows a round down, so the best one counts.
pub fn measure() -> f64 {
    *SPEED.get_or_init(|| {
        let (mut table, mut state) = (vec![0_u64; CELLS], 1_u64);
        let (start, mut best) = (cpu_time(), LENGTH);
        loop {
            let before = cpu_time();
            for _ in 0..ROUND {
                let cell = &mut table[(state >> 40) as usize % CELLS];
                state = (state ^ *cell).wrapping_mul(6_364_136_223_846_793_005) | 1;
                *cell = state.rotate_left(17);
            }
            black_box(state);
            let took = cpu_time() - before;
            // A coarse clock may not have moved at all.
            if !took.is_zero() {
                best = best.min(took);
            }
            if before + took - start >= LENGTH {
                return f64::from(ROUND) / best.as_secs_f64() / 1e6;
            }
        }
    })
}

fn cpu_time() -> Duration {
    let time = clock_gettime(ClockId::ThreadCPUTime);
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}
