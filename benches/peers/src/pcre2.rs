//! PCRE2 with its JIT. A search that passes one of its limits ends early, and so shows as a result that differs.

use anyhow::{Result, bail};
use pcre2::bytes::RegexBuilder;
use rekiln_benches::{
    compare::PeerJob,
    corpus::Workload,
    model::{Model, score, sum_matches},
};

const STACK_BYTES: usize = 256 << 20;

pub(crate) fn compile(workload: &Workload) -> Result<PeerJob> {
    let (model, has) = (workload.model, |flag| workload.flags.contains(flag));
    let [pattern] = &workload.patterns[..] else { bail!("PCRE2 has no sets") };
    let mut builder = RegexBuilder::new();
    builder.jit(true).max_jit_stack_size(Some(STACK_BYTES));
    let regex = builder.caseless(has('i')).dotall(has('s')).ucp(has('u')).utf(has('u')).build(pattern)?;
    Ok(match model {
        Model::IsMatch | Model::ParIsMatch | Model::Grep => Box::new(move |text| {
            text.bytes.pieces(model).iter().filter(|piece| matches!(regex.is_match(piece), Ok(true))).count()
        }),
        Model::Count => Box::new(move |text| regex.find_iter(text.bytes.whole).map_while(Result::ok).count()),
        Model::CountSpans => Box::new(move |text| {
            regex.find_iter(text.bytes.whole).map_while(Result::ok).map(|found| found.as_bytes().len()).sum()
        }),
        Model::CountCaptures | Model::GrepCaptures => Box::new(move |text| {
            let mut slots = regex.capture_locations();
            let piece = |piece: &&[u8]| {
                sum_matches(|from| {
                    let end = regex.captures_read_at(&mut slots, piece, from).ok()??.end();
                    Some((end, score((0..slots.len()).map(|group| slots.get(group)))))
                })
            };
            text.bytes.pieces(model).iter().map(piece).sum()
        }),
        _ => bail!("PCRE2 is not run on {model:?}"),
    })
}
