//! Working on several jobs at once, with the results in the order of the jobs.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;

use crate::failure::Result;

/// As much stack as the main thread usually has.
const STACK: usize = 8 << 20;

/// Runs `work` on each job in `workers` threads, and gives `take` each result after how many there
/// are so far. If `take` fails, no more jobs start.
pub fn in_order<J: Sync, R: Send>(
    jobs: &[J],
    workers: usize,
    work: impl Fn(&J) -> R + Sync,
    mut take: impl FnMut(usize, &J, R) -> Result<()>,
) -> Result<()> {
    if workers <= 1 {
        return (1..).zip(jobs).try_for_each(|(done, job)| take(done, job, work(job)));
    }
    let (next, (sender, receiver)) = (AtomicUsize::new(0), mpsc::sync_channel(workers));
    std::thread::scope(|scope| {
        for sender in vec![sender; workers] {
            let (next, work) = (&next, &work);
            std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, move || {
                let claims = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                let mut claimed = claims.map_while(|index| Some((index, jobs.get(index)?)));
                claimed.all(|(index, job)| sender.send((index, work(job))).is_ok())
            })?;
        }
        let (mut early, mut done) = (BTreeMap::new(), 0);
        for (index, result) in receiver {
            early.insert(index, result);
            while let Some(result) = early.remove(&done) {
                done += 1;
                take(done, &jobs[done - 1], result)?;
            }
        }
        Ok(())
    })
}
