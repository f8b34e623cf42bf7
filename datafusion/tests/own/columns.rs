//! Seeded columns, in every layout.

use std::{iter, sync::Arc};

use datafusion::arrow::{
    array::{Array, ArrayRef, AsArray, DictionaryArray, Int32Array, StringArray, StringViewArray, UInt32Array},
    buffer::NullBuffer,
    compute::{cast, take},
    datatypes::DataType,
};
use fastrand::Rng;

const MATCHING: [&str; 14] = [
    "timeout",
    "timeout after 250 ms",
    "timeout after 7",
    "refused",
    " reset ",
    "Köln STRAßE",
    "ann@kiln.example",
    "https://www.a-long-host-name.example/path",
    "http://x/",
    "GET /",
    "\ncone=6\n",
    "0123456789abcdef",
    "Глазурь é",
    "\n",
];
const FILLER: [&str; 5] = ["-", "____", "::::::::::::::::::::::::::::::::", "——", "~~~~~~~~~~~"];

/// One stream of text that is cut into values at random, so that many matches lie across two rows. Some nulls hide
/// text that matches. `sparseness` is how many pieces of filler there are for one piece that some pattern matches.
fn values(rng: &mut Rng, rows: usize, sparseness: usize) -> StringArray {
    let (mut pending, mut values) = (String::new(), Vec::new());
    for _ in 0..rows {
        for _ in 0..rng.usize(..5) {
            let choices = if rng.usize(..=sparseness) == 0 { &MATCHING[..] } else { &FILLER };
            pending += choices[rng.usize(..choices.len())];
        }
        let kept = if rng.bool() { 0 } else { rng.usize(..=pending.len().min(12)) };
        let rest = pending.split_off(pending.floor_char_boundary(pending.len() - kept));
        values.push(std::mem::replace(&mut pending, rest));
    }
    let (offsets, bytes, _) = StringArray::from(values).into_parts();
    StringArray::new(offsets, bytes, Some(NullBuffer::from_iter(iter::repeat_with(|| rng.u8(..10) > 0).take(rows))))
}

fn order(rng: &mut Rng, rows: usize, of: usize) -> impl Iterator<Item = Option<u32>> {
    iter::repeat_with(move || (rng.u8(..20) > 0).then(|| rng.u32(..of as u32))).take(rows)
}

/// Columns of strings in each layout, whole and sliced, with matches dense and sparse.
pub fn columns(seed: u64) -> Vec<ArrayRef> {
    let rng = &mut Rng::with_seed(seed);
    let mut all: Vec<ArrayRef> = Vec::new();
    // The longer one spans several of the filter's windows.
    for (rows, sparseness) in [(150, 0), (1500, 40)] {
        let plain = values(rng, rows, sparseness);
        let views = cast(&plain, &DataType::Utf8View).unwrap();
        let mut coded = |len, values| {
            let keys = Int32Array::from_iter(order(rng, len, rows).map(|key| key.map(|key| key as i32)));
            Arc::new(DictionaryArray::new(keys, values)) as ArrayRef
        };
        all.extend([
            coded(rows + 50, Arc::new(plain.clone())).slice(3, rows + 20),
            coded(rows / 3, views.clone()),
            Arc::new(plain.slice(11, rows - 30)),
            cast(&plain, &DataType::LargeUtf8).unwrap(),
            views.slice(5, rows - 9),
            // Views into several buffers, and views in no order.
            Arc::new(plain.iter().collect::<StringViewArray>()),
            take(&views, &UInt32Array::from_iter(order(rng, rows, rows)), None).unwrap(),
        ]);
    }
    let halves = ["....... time", "out ........", "", "time", "", "out", "-- time", "out after 5 --"];
    all.push(Arc::new(StringArray::from(halves.to_vec())));
    all.push(Arc::new(StringArray::new_null(3)));
    all
}

/// The same values as bytes, in the same layout.
pub fn as_binary(column: &ArrayRef) -> ArrayRef {
    match column.data_type() {
        DataType::Utf8 => cast(column, &DataType::Binary).unwrap(),
        DataType::LargeUtf8 => cast(column, &DataType::LargeBinary).unwrap(),
        DataType::Utf8View => cast(column, &DataType::BinaryView).unwrap(),
        _ => column.as_any_dictionary().with_values(as_binary(column.as_any_dictionary().values())),
    }
}

/// The values of a column of strings.
pub fn strings(column: &dyn Array) -> Vec<Option<String>> {
    cast(column, &DataType::Utf8).unwrap().as_string::<i32>().iter().map(|value| value.map(str::to_owned)).collect()
}
