//! Strategies for field values. They favour the ends of ranges, and bytes that look like framing.

use super::Val;
use crate::wire::FRAMING_BYTES;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

type Ranges = &'static [(i64, i64)];

/// Long payloads are left to the tests of limits.
const USUAL_LEN: i64 = 40;

#[derive(Clone, Copy, Debug)]
pub struct Area {
    pub first: i64,
    pub last: i64,
    pub item_size: i64,
    pub align: i64,
    pub width: usize,
}

fn edgy(min: i64, max: i64) -> impl Strategy<Value = i64> {
    prop_oneof![1 => Just(min), 1 => Just(max), 4 => min..=max]
}

pub fn confusing_byte() -> impl Strategy<Value = u8> {
    prop_oneof![select(&FRAMING_BYTES[..]), any::<u8>()]
}

pub fn number(ranges: Ranges) -> BoxedStrategy<Val> {
    select(ranges).prop_flat_map(|(min, max)| edgy(min, max)).prop_map(Val::Int).boxed()
}

pub fn address(areas: &'static [Area]) -> BoxedStrategy<Val> {
    let within = |area: Area| {
        edgy(area.first / area.align, area.last / area.align).prop_map(move |step| Val::Int(step * area.align))
    };
    select(areas).prop_flat_map(within).boxed()
}

fn usual(length: Ranges) -> std::ops::RangeInclusive<usize> {
    let (min, max) = length[0];
    min as usize..=max.min(min + USUAL_LEN) as usize
}

pub fn text(length: Ranges) -> BoxedStrategy<Val> {
    vec(confusing_byte().prop_map(|byte| byte.max(1)), usual(length)).prop_map(Val::Bytes).boxed()
}

pub fn data(length: Ranges) -> BoxedStrategy<Val> {
    vec(confusing_byte(), usual(length)).prop_map(Val::Bytes).boxed()
}

pub fn list(length: Ranges) -> BoxedStrategy<Val> {
    vec(proptest::array::uniform8(confusing_byte()).prop_map(i64::from_be_bytes), usual(length))
        .prop_map(Val::List)
        .boxed()
}

fn area_at(areas: &[Area], address: &Val) -> Option<Area> {
    areas.iter().copied().find(|area| (area.first..=area.last).contains(&address.amount()))
}

pub fn width_at(areas: &[Area], address: &Val) -> usize {
    area_at(areas, address).map_or(8, |area| area.width)
}

/// Cuts numbers down to `width` bytes, and makes a number of text unless `width` is 0.
pub fn narrow(value: &Val, width: usize) -> Val {
    let cut = |number: i64| number >> (64 - 8 * width);
    match value {
        Val::List(items) => Val::List(items.iter().copied().map(cut).collect()),
        Val::Bytes(text) if width > 0 => {
            Val::Int(cut(text.iter().fold(0, |number, &byte| number << 8 | i64::from(byte))))
        }
        other => other.clone(),
    }
}

pub fn clamp_by(value: &Val, selector: &Val, wires: &[i64], cases: Ranges) -> Val {
    let (min, max) = cases[wires.iter().position(|&wire| wire == selector.amount()).unwrap()];
    Val::Int(min + (value.amount() - min).rem_euclid(max - min + 1))
}

/// Shortens a count, and moves the address back, until the span fits its region.
pub fn fit_span(areas: &[Area], values: &mut [Val], address: usize, span: usize) {
    let area = area_at(areas, &values[address]).unwrap();
    if let Val::Int(count) = &mut values[span] {
        *count = (*count).min((area.last + 1 - area.first) / area.item_size);
    }
    let latest = (area.last + 1 - values[span].amount() * area.item_size) / area.align * area.align;
    values[address] = Val::Int(values[address].amount().min(latest));
}
