//! RE#. It prefers the longest match, so it agrees only where that is also the first. It is not run on groups or sets.

use anyhow::{Result, anyhow, bail};
use rekiln_benches::{compare::PeerJob, corpus::Workload, model::Model};
use resharp::{Regex, RegexOptions, UnicodeMode};

pub(crate) fn compile(workload: &Workload) -> Result<PeerJob> {
    let (model, has) = (workload.model, |flag| workload.flags.contains(flag));
    let search: fn(&Regex, &[u8]) -> Option<usize> = match model {
        Model::IsMatch | Model::ParIsMatch | Model::Grep => |regex, piece| regex.is_match(piece).ok().map(usize::from),
        Model::Count => |regex, piece| Some(regex.find_all(piece).ok()?.len()),
        Model::CountSpans => |regex, piece| Some(regex.find_all(piece).ok()?.iter().map(|it| it.end - it.start).sum()),
        _ => bail!("RE# is not run on {model:?}"),
    };
    let options = RegexOptions::default().unbounded_size(true).multiline(false);
    let options = options.case_insensitive(has('i')).dot_matches_new_line(has('s'));
    let options = options.unicode(if has('u') { UnicodeMode::Full } else { UnicodeMode::Ascii });
    let regex = Regex::with_options(&workload.patterns[0], options).map_err(|error| anyhow!("{error}"))?;
    Ok(Box::new(move |text| text.bytes.pieces(model).iter().filter_map(|piece| search(&regex, piece)).sum()))
}
