//! Usage: fst_driver KEYS_FILE QUERIES_FILE
//!
//! Prints {"bytes":…,"buildMs":…,"lookupNs":…} for an `fst::Set` of the keys, which must be sorted.
//! It times as marisa_driver.cc does.

use std::{env, error::Error, fs, process, time::Instant};

const WARM_UP_ROUNDS: usize = 2;
const ROUNDS: usize = 7;
const BUILD_BUDGET_MS: f64 = 1000.0;

fn read_lines(path: &str) -> Result<Vec<String>, Box<dyn Error>> {
    let text = fs::read_to_string(path).map_err(|error| format!("Cannot read {path}: {error}"))?;
    Ok(text.split_terminator('\n').map(String::from).collect())
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    let result = work();
    (result, start.elapsed().as_secs_f64() * 1e3)
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}

fn measure(keys: &[String], queries: &[String]) -> Result<(), Box<dyn Error>> {
    let mut builds = Vec::new();
    let set = loop {
        let (set, ms) = timed(|| fst::Set::from_iter(keys));
        builds.push(ms);
        if builds.len() == ROUNDS || builds.iter().sum::<f64>() >= BUILD_BUDGET_MS {
            break set?;
        }
    };

    let mut rounds = Vec::new();
    for _ in 0..WARM_UP_ROUNDS + ROUNDS {
        let (hits, ms) = timed(|| queries.iter().filter(|query| set.contains(query)).count());
        if hits != queries.len() {
            Err(format!("Cannot time lookups: found {hits} of {} queries", queries.len()))?;
        }
        rounds.push(ms);
    }

    println!(
        r#"{{"bytes":{},"buildMs":{:.3},"lookupNs":{:.1}}}"#,
        set.as_fst().size(),
        median(builds),
        median(rounds.split_off(WARM_UP_ROUNDS)) * 1e6 / queries.len().max(1) as f64,
    );
    Ok(())
}

fn main() {
    let args: Vec<String> = env::args().skip(1).collect();
    let [keys, queries] = &args[..] else {
        eprintln!("Usage: fst_driver KEYS_FILE QUERIES_FILE");
        process::exit(1);
    };
    if let Err(error) = read_lines(keys).and_then(|keys| measure(&keys, &read_lines(queries)?)) {
        eprintln!("{error}");
        process::exit(2);
    }
}
