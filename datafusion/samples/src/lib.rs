//! Seeded text for the benchmark and the cluster example. The same seed gives the same text.

use std::iter;

use fastrand::Rng;

const WORDS: [&str; 16] = [
    "shop", "glazes", "kilns", "search", "news", "account", "catalog", "images", "forum", "video", "maps", "cart",
    "help", "weather", "auto", "jobs",
];
const AGENTS: [&str; 6] = [
    "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/126.0.0.0 Safari/537.36",
    "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0",
    "Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) AppleWebKit/605.1.15 Version/17.5 Mobile/15E148 Safari/604.1",
    "Mozilla/5.0 (Linux; Android 14) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/125.0.6422.165 Mobile Safari/537.36",
    "Mozilla/5.0 (compatible; ExampleBot/2.1; +https://crawler.example/about)",
    "curl/8.8.0",
];
/// What someone who probes a server puts in a path. One request in 500 has one.
const PROBES: [&str; 4] = ["/../../etc/passwd", "?id=1+UNION+SELECT+name", "/wp-login.php", "?q=%3Cscript%3Ealert(1)"];

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn path(rng: &mut Rng) -> String {
    let mut path: String = (0..rng.u8(1..4)).map(|_| format!("/{}", pick(rng, &WORDS))).collect();
    match rng.u8(..10) {
        0..3 => path += &format!("/{}", rng.u32(..1_000_000)),
        3..6 => path += &format!("/{:x}.{}", rng.u32(..), pick(rng, &["png", "jpg", "css", "js", "html"])),
        6 => path += &format!("?text={}&page={}", pick(rng, &["глазурь", "обжиг+керамики", "cone+6"]), rng.u8(1..40)),
        7 => path += &format!("?session={:016x}&from={}", rng.u64(..), pick(rng, &WORDS)),
        _ => {}
    }
    path
}

fn referrer(rng: &mut Rng) -> String {
    if rng.u8(..5) == 0 {
        return String::new();
    }
    let (scheme, www) = (pick(rng, &["http", "https"]), pick(rng, &["www.", "", ""]));
    // A few hosts send most visitors.
    let spread = rng.u32(1..200);
    format!("{scheme}://{www}{}{}.example{}", pick(rng, &WORDS), rng.u32(..spread), path(rng))
}

/// Addresses of pages, of which one in five is empty.
pub fn referrers(seed: u64) -> impl Iterator<Item = String> {
    let mut rng = Rng::with_seed(seed);
    iter::repeat_with(move || referrer(&mut rng))
}

/// Lines of an access log in the combined format, of about 230 bytes. One in 1,000 is a message of the server instead.
pub fn log_lines(seed: u64) -> impl Iterator<Item = String> {
    let mut rng = Rng::with_seed(seed);
    iter::repeat_with(move || {
        let rng = &mut rng;
        let time =
            format!("{:02}/Mar/2024:{:02}:{:02}:{:02} +0000", rng.u8(1..29), rng.u8(..24), rng.u8(..60), rng.u8(..60));
        if rng.u16(..1000) == 0 {
            return format!("[{time}] upstream {} timed out after {} ms", pick(rng, &WORDS), rng.u16(100..30_000));
        }
        let client = format!("10.{}.{}.{}", rng.u8(..), rng.u8(..), rng.u8(..));
        let method = pick(rng, &["GET", "GET", "GET", "GET", "POST", "HEAD"]);
        let path = path(rng) + if rng.u16(..500) == 0 { pick(rng, &PROBES) } else { "" };
        let status = pick(rng, &["200", "200", "200", "200", "200", "200", "304", "302", "404", "503"]);
        let (size, referrer, agent) = (rng.u32(..200_000), referrer(rng), pick(rng, &AGENTS));
        format!(r#"{client} - - [{time}] "{method} {path} HTTP/1.1" {status} {size} "{referrer}" "{agent}""#)
    })
}
