//! Runs other processes, for the tests and for the soak.

mod background;
pub(crate) mod cluster;
pub(crate) mod onnx;
pub(crate) mod scala;

pub(crate) use background::Background;

/// Tests run short jobs, on which the optimising JIT costs more than it gains.
pub(crate) const QUICK_JVM: &str =
    "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:+UseSerialGC";

/// Waits for something that another process does. The limit only keeps a failure from hanging.
#[track_caller]
pub(crate) fn eventually<T>(mut check: impl FnMut() -> Option<T>) -> T {
    for _ in 0..3600 {
        if let Some(found) = check() {
            return found;
        }
        std::thread::sleep(std::time::Duration::from_millis(50));
    }
    panic!("waited three minutes in vain");
}
