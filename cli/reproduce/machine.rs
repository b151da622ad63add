//! Where the times were taken.

use std::env::consts::{ARCH, OS};
use std::process::Command;
use std::{env, fs, thread};

pub fn describe() -> String {
    let cores = thread::available_parallelism().ok().map(|count| match count.get() {
        1 => "1 core".to_owned(),
        count => format!("{count} cores"),
    });
    let build = cfg!(debug_assertions).then(|| "a debug build".to_owned());
    let parts = [processor(), cores, memory(), Some(format!("{OS} {ARCH}")), build];
    let text = parts.into_iter().flatten().collect::<Vec<_>>().join(", ");
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn processor() -> Option<String> {
    let name = field("/proc/cpuinfo", "model name").or_else(|| sysctl("machdep.cpu.brand_string"));
    name.or_else(|| env::var("PROCESSOR_IDENTIFIER").ok())
}

fn memory() -> Option<String> {
    let number = |text: String| text.split_whitespace().next()?.parse::<f64>().ok();
    let bytes = field("/proc/meminfo", "MemTotal").and_then(number).map(|kibi| kibi * 1024.0);
    let bytes = bytes.or_else(|| sysctl("hw.memsize").and_then(number))?;
    Some(format!("{:.0} GB", bytes / f64::from(1 << 30)))
}

fn field(file: &str, name: &str) -> Option<String> {
    let text = fs::read_to_string(file).ok()?;
    let line = text.lines().find(|line| line.starts_with(name))?;
    Some(line.split_once(':')?.1.trim().to_owned())
}

fn sysctl(name: &str) -> Option<String> {
    let output =
        (OS == "macos").then(|| Command::new("sysctl").args(["-n", name]).output())?.ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}
