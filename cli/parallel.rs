//! Works on many files with all cores, and hands over the results in the files' order.

use std::collections::BTreeMap;
use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{PoisonError, RwLock, mpsc};
use std::{io, thread};

use crate::host;

/// What a main thread has on Linux, so that a file fares the same alone and in company.
const STACK_BYTES: usize = 8 << 20;

/// Ends early at Ctrl+C, or when `take` fails.
///
/// The memory limit is on the whole process. So that no file pays for another, a result that was
/// `crowded_out` is worked out again while nothing else runs.
pub fn in_order<Item: Sync, Done: Send>(
    items: &[Item],
    jobs: Option<NonZero<usize>>,
    work: impl Fn(&Item) -> Done + Sync,
    crowded_out: impl Fn(&Done) -> bool + Sync,
    mut take: impl FnMut(&Item, Done) -> io::Result<()>,
) -> io::Result<()> {
    let cores = || thread::available_parallelism().map_or(1, NonZero::get);
    let jobs = if items.len() < 2 { 1 } else { jobs.map_or_else(cores, NonZero::get) };
    if jobs == 1 {
        let mut items = items.iter().take_while(|_| !host::interrupted());
        return items.try_for_each(|item| take(item, work(item)));
    }

    let (next, memory) = (AtomicUsize::new(0), RwLock::new(()));
    let work_in_company = |item: &Item| {
        let shared = memory.read().unwrap_or_else(PoisonError::into_inner);
        let done = work(item);
        drop(shared);
        if !crowded_out(&done) || host::interrupted() {
            return done;
        }
        let _alone = memory.write().unwrap_or_else(PoisonError::into_inner);
        work(item)
    };
    let serve = |finished: mpsc::Sender<(usize, Done)>| {
        while !host::interrupted() {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { break };
            if finished.send((index, work_in_company(item))).is_err() {
                break;
            }
        }
    };
    thread::scope(|scope| {
        let (finished, results) = mpsc::channel();
        for finished in vec![finished; jobs.min(items.len())] {
            thread::Builder::new()
                .stack_size(STACK_BYTES)
                .spawn_scoped(scope, || serve(finished))?;
        }
        let (mut early, mut due) = (BTreeMap::new(), 0);
        for (index, done) in results {
            early.insert(index, done);
            while let Some(done) = early.remove(&due) {
                host::without_progress(|| take(&items[due], done))?;
                due += 1;
            }
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn items_run_at_once_and_a_crowded_one_runs_again_alone() {
        let (running, attempts, both) = (AtomicUsize::new(0), AtomicUsize::new(0), Barrier::new(2));
        let work = |_: &u32| {
            running.fetch_add(1, Ordering::SeqCst);
            // The first two attempts meet, which one thread could never do.
            let meets = attempts.fetch_add(1, Ordering::SeqCst) < 2;
            if meets {
                both.wait();
            }
            running.fetch_sub(1, Ordering::SeqCst) > 1 || meets
        };
        let mut taken = Vec::new();
        let take = |&item: &u32, crowded| {
            taken.push((item, crowded));
            Ok(())
        };
        in_order(&[1, 2], NonZero::new(2), work, |&crowded| crowded, take).unwrap();
        assert_eq!(taken, [(1, false), (2, false)]);
        assert_eq!(attempts.into_inner(), 4);
    }
}
