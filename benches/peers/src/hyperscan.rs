//! Hyperscan. It reports every end of a match, so its count agrees only where no match overlaps or extends another.

use anyhow::{Result, bail};
use hyperscan::{BlockDatabase, Builder, Matching, Pattern, PatternFlags, Patterns};
use rekiln_benches::{compare::PeerJob, corpus::Workload, model::Model};

pub(crate) fn compile(workload: &Workload) -> Result<PeerJob> {
    let model = workload.model;
    let (mut flags, after_match) = match model {
        Model::IsMatch | Model::ParIsMatch | Model::Grep => (PatternFlags::SINGLEMATCH, Matching::Terminate),
        Model::SetLines => (PatternFlags::SINGLEMATCH, Matching::Continue),
        Model::Count => (PatternFlags::empty(), Matching::Continue),
        _ => bail!("Hyperscan is not run on {model:?}"),
    };
    flags |= PatternFlags::ALLOWEMPTY;
    flags.set(PatternFlags::CASELESS, workload.flags.contains('i'));
    flags.set(PatternFlags::DOTALL, workload.flags.contains('s'));
    flags.set(PatternFlags::UTF8 | PatternFlags::UCP, workload.flags.contains('u'));
    // An id is what a match adds to the result.
    let pattern = |(id, source): (usize, &String)| Ok(Pattern { id: Some(id), ..Pattern::with_flags(source, flags)? });
    let patterns: Vec<Pattern> = (1..).zip(&workload.patterns).map(pattern).collect::<Result<_>>()?;
    let database: BlockDatabase = Patterns::from(patterns).build()?;
    let scratch = database.alloc_scratch()?;
    Ok(Box::new(move |text| {
        let mut total = 0;
        for piece in text.bytes.pieces(model) {
            // A scan that is told to stop gives an error too. Any other shows as a result that differs.
            _ = database.scan(piece, &scratch, |id, _, _, _| {
                total += id as usize;
                after_match
            });
        }
        total
    }))
}
