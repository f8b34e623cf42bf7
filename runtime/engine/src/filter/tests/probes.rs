//! Each loop of the probes, with each kind and number of eager probes.

use std::{vec, vec::Vec};

use super::{
    offsets,
    texts::{Dice, on_every_length},
};
use crate::{
    filter::{
        Hits, Probe, Probes,
        probes::{
            general::General,
            line::Line,
            tables::{BUCKETS, BYTES, FOLDED, Found, SETS},
        },
    },
    vector::{Kernel, Vector, on_each_back_end},
};

fn random_probe(dice: &mut Dice, reach: usize, exact: bool) -> Probe {
    let (offset, fold) = (dice.below(reach) as u8, [0, 0x20][dice.below(2)]);
    let mut probe = Probe { offset, fold, byte: dice.byte() | fold, low: [0; 16], high: [0; 16] };
    let passing: Vec<(u8, u8)> = match exact {
        true => [(probe.byte, 1), (probe.byte & !fold, 1)].into(),
        false => (0..8).map(|_| (dice.byte(), 1 << [0, 1, 7][dice.below(3)])).collect(),
    };
    for (byte, bit) in passing {
        probe.low[usize::from(byte & 15)] |= bit;
        probe.high[usize::from(byte >> 4)] |= bit;
    }
    probe
}

fn line<V: Vector>(v: V, test: &Probes, h: &[u8], from: usize, reach: usize) -> Found {
    fn of_kind<V: Vector, const KIND: u8>(v: V, test: &Probes, h: &[u8], from: usize, reach: usize) -> Found {
        match test.eager {
            1 => v.call::<Line<1, KIND>>(test, h, from, reach),
            2 => v.call::<Line<2, KIND>>(test, h, from, reach),
            3 => v.call::<Line<3, KIND>>(test, h, from, reach),
            _ => v.call::<Line<4, KIND>>(test, h, from, reach),
        }
    }
    let kinds = [of_kind::<V, BYTES>, of_kind::<V, FOLDED>, of_kind::<V, SETS>, of_kind::<V, BUCKETS>];
    kinds[usize::from(test.kind)](v, test, h, from, reach)
}

sweep!(probes_of_each_kind_find_what_passes_them, |v| {
    let mut found = 0;
    on_every_length(|h, from, dice| {
        let (exact, bucketed) = [(true, false), (true, false), (false, false), (false, true)][dice.below(4)];
        let (longest, eager) = ([4, 32, 255][dice.below(5) / 2], 1 + dice.below(4));
        let span = 1 + dice.below(longest);
        let probes = (0..eager + dice.below(4)).map(|index| random_probe(dice, span, exact && index < eager));
        let test = Probes::new(eager as u8, exact, bucketed, Vec::from_iter(probes).leak());
        let passes = |&at: &usize| {
            let mut bits = test.probes.iter().map(|probe| {
                let byte = usize::from(h.get(at + usize::from(probe.offset)).copied().unwrap_or(0));
                probe.low[byte % 16] & probe.high[byte / 16]
            });
            if bucketed { bits.fold(0xFF, |all, bits| all & bits) != 0 } else { bits.all(|bits| bits != 0) }
        };
        // A set asks for offsets that leave fewer bytes than the probes read.
        let reach = if dice.below(4) == 0 { 1 + dice.below(span) } else { span };
        let wanted = Vec::from_iter((from..(h.len() + 1).saturating_sub(reach)).filter(passes));
        let hits = |(base, mask): Found| Hits { base, next: base + 64, mask };
        let got = [
            offsets(from, usize::MAX, |at| hits(line(v, &test, h, at, reach))),
            offsets(from, usize::MAX, |at| hits(v.call::<General>(&test, h, at, reach))),
            offsets(from, usize::MAX, |at| test.find(h, at, reach)),
        ];
        assert_eq!(got, [&wanted[..]; 3], "{test:?} leaving {reach} on {h:?} from {from}");
        found += wanted.len();
    });
    assert!(found > 1000);
});

// The loop for long text adds a probe for every few false alarms, until it has them all.
sweep!(probes_that_are_added_on_the_way_lose_no_hit, |v| {
    let probe = |offset: u8, byte: u8| {
        let mut probe = Probe { offset, fold: 0, byte, low: [0; 16], high: [0; 16] };
        (probe.low[usize::from(byte & 15)], probe.high[usize::from(byte >> 4)]) = (1, 1);
        probe
    };
    let test = Probes::new(1, true, false, vec![probe(0, b'a'), probe(1, b'a'), probe(2, b'a'), probe(3, b'b')].leak());
    for at in (0..5000).step_by(37) {
        let mut h = [b'a'; 5010];
        h[at + 3] = b'b';
        let (base, mask) = line(v, &test, &h, 0, 4);
        assert_eq!((base + mask.trailing_zeros() as usize, mask.count_ones()), (at, 1));
    }
});
