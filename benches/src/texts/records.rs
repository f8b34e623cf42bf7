//! Lines with a structure: logs, source code and the fields that programs validate.

use fastrand::Rng;

use super::{pick, prose::Language};

/// Spoils one ASCII line in five, at one place.
pub(super) fn damage(mut line: String, rng: &mut Rng) -> String {
    if rng.u8(..5) == 0 {
        let at = rng.u32(..line.len() as u32) as usize;
        line.replace_range(at..=at, pick(rng, "? ;; ~ é"));
    }
    line
}

pub(super) fn timestamp(rng: &mut Rng) -> String {
    let date = format!("{}-{:02}-{:02}", rng.u32(1990..2040), rng.u8(1..13), rng.u8(1..29));
    let time = format!("{:02}:{:02}:{:02}", rng.u8(..24), rng.u8(..60), rng.u8(..60));
    let fraction = if rng.bool() { format!(".{:03}", rng.u32(..1000)) } else { String::new() };
    format!("{date}T{time}{fraction}{}", pick(rng, "Z Z +01:00 -05:30"))
}

pub(super) fn email(rng: &mut Rng, language: &Language) -> String {
    let user = format!("{}{}{}", language.word(rng), pick(rng, ". _ - +"), language.word(rng));
    format!("{user}@{}.example.{}", language.word(rng), pick(rng, "com org net"))
}

pub(super) fn log(rng: &mut Rng, language: &Language) -> String {
    let level = pick(rng, "INFO INFO INFO INFO INFO INFO DEBUG DEBUG WARN ERROR");
    let source = format!("{}[{}]", pick(rng, "gateway store auth queue cache"), rng.u32(100..30_000));
    let request = format!("{} /{}/{}", pick(rng, "GET GET GET POST PUT"), language.word(rng), language.word(rng));
    let status = pick(rng, "200 200 200 200 200 200 204 301 404 500 503");
    let fields = format!("peer=198.51.100.{} status={status} took={}ms", rng.u8(..), rng.u32(1..1200));
    let note = if rng.u8(..40) == 0 { format!(" token={:032x}", rng.u128(..)) } else { String::new() };
    format!("{} {level} {source}: {request} {fields}{note}", timestamp(rng))
}

pub(super) fn code(rng: &mut Rng, language: &Language) -> String {
    let [one, two, three] = [(); 3].map(|()| language.word(rng));
    let statement = match rng.u8(..8) {
        0 => format!("fn {one}_{two}({three}: u32) {{"),
        1 => format!("// {}", language.sentence(rng)),
        2 => format!("if {one} {} {} {{", pick(rng, "== != <= >"), rng.u32(..500)),
        3 => format!("{one}.{two}(\"{three}\\n\", {}.5);", rng.u8(..)),
        4 => format!("return {one}[{two}]; /* {three} */"),
        5 => "}".to_owned(),
        _ => format!("let {one} = {two} {} {three};", pick(rng, "+ - * && ||")),
    };
    "    ".repeat(rng.u8(..4).into()) + &statement
}

pub(super) fn csv(rng: &mut Rng, language: &Language) -> String {
    let [name, one, two] = [(); 3].map(|()| language.word(rng));
    let note = if rng.bool() { format!("\"{one}, {two}\"") } else { one.to_owned() };
    format!("{},{name},{note},{}.{:02}", rng.u32(..100_000), rng.u32(..900), rng.u8(..100))
}
