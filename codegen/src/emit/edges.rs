//! Values at and just past every limit of a message.

use crate::model::{Bounds, Content, Message, Region, Sample, Spec, Type, Value};

pub(super) struct Edge {
    pub(super) values: Sample,
    /// The field that must be refused; `None` if the message is valid.
    pub(super) refused: Option<usize>,
    /// Whether the values can be put on the wire at all.
    pub(super) fits_wire: bool,
}

/// Each example with one field moved to each side of each of its limits.
pub(super) fn edges(spec: &Spec, message: &Message) -> Vec<Edge> {
    let mut all: Vec<Sample> = Vec::new();
    for example in &message.examples {
        for index in 0..message.fields.len() {
            for values in variations(spec, message, &example.values, index) {
                if !all.contains(&values) {
                    all.push(values);
                }
            }
        }
    }
    let judge = |values: Sample| Edge {
        refused: spec.first_refused(message, &values),
        fits_wire: fits_wire(spec, message, &values),
        values,
    };
    all.into_iter().map(judge).collect()
}

fn around((min, max): Bounds) -> impl Iterator<Item = i64> {
    [min.checked_sub(1), Some(min), Some(max), max.checked_add(1)].into_iter().flatten()
}

fn address_edges(region: &Region) -> impl Iterator<Item = i64> {
    let (first, end, align) = (i64::from(region.first), i64::from(region.last) + 1, i64::from(region.align));
    let last_item = end - i64::from(region.item_size);
    [first - align, first, first + 1, last_item, last_item + align, end].into_iter()
}

fn variations(spec: &Spec, message: &Message, base: &Sample, index: usize) -> Vec<Sample> {
    let with = |base: &Sample, index: usize, value| {
        let mut values = base.clone();
        values[index] = value;
        values
    };
    let numbers = |base: &Sample, numbers: Vec<i64>| {
        numbers.into_iter().map(|number| with(base, index, Value::Int(number))).collect()
    };
    let field = &message.fields[index];
    let element = spec.element(message, base);
    match (&field.ty, &base[index]) {
        (Type::Int { by: Some(by), .. }, _) => (spec.enums[by.of_enum].values.iter().zip(&by.cases))
            .flat_map(|(case, &range)| -> Vec<_> {
                numbers(&with(base, by.field, Value::Int(case.wire.into())), around(range).collect())
            })
            .collect(),
        (Type::Int { allowed, .. }, _) => numbers(base, allowed.iter().copied().flat_map(around).collect()),
        (Type::Bool, _) => numbers(base, around((0, 1)).collect()),
        (Type::Color, _) => numbers(base, around((0, u16::MAX.into())).collect()),
        (Type::Enum(all), _) => {
            numbers(base, spec.enums[*all].runs(|value| value.wire.into()).into_iter().flat_map(around).collect())
        }
        (Type::Address { span, .. }, _) => {
            let mut all: Vec<Sample> =
                numbers(base, spec.regions_of(field).into_iter().flat_map(address_edges).collect());
            if let Some(span) = *span {
                let fitted = |values: &Sample| [1, 2].map(|count| with(values, span, resized(&values[span], count)));
                all = all.iter().flat_map(fitted).collect();
            }
            all
        }
        (Type::Variable { .. }, Value::Int(_)) => {
            numbers(base, element.iter().flat_map(|int| around(int.bounds())).collect())
        }
        (ty, value) => {
            let lengths = ty.length().into_iter().flat_map(around).filter(|&len| len >= 0);
            let mut values: Vec<_> = lengths.map(|len| resized(value, len)).collect();
            match ty {
                Type::Array { .. } => values
                    .extend(element.iter().flat_map(|int| around(int.bounds())).map(|item| Value::List(vec![item]))),
                Type::Bytes { .. } => {}
                _ => values.push(Value::Bytes(b"a\0b".to_vec())),
            }
            values.into_iter().map(|value| with(base, index, value)).collect()
        }
    }
}

fn resized(value: &Value, amount: i64) -> Value {
    match value {
        Value::Int(_) => Value::Int(amount),
        Value::Bytes(_) => Value::Bytes(vec![b'x'; amount as usize]),
        Value::List(_) => Value::List(vec![1; amount as usize]),
    }
}

fn fits_wire(spec: &Spec, message: &Message, values: &Sample) -> bool {
    let within = |(min, max): Bounds, value: i64| (min..=max).contains(&value);
    let slots_fit = message.slots.iter().all(|slot| match &slot.content {
        Content::Constant { .. } => true,
        Content::Field(index) => within(slot.int.bounds(), values[*index].amount()),
        Content::Bits(parts) => parts.iter().all(|part| within((0, part.mask.into()), values[part.field].amount())),
        Content::Length => within(slot.int.bounds(), values.last().map_or(0, Value::amount)),
    });
    let element = spec.element(message, values);
    let item_fits = |item: &i64| element.is_some_and(|int| within(int.bounds(), *item));
    let sized = message.payload().and_then(|field| field.ty.width_from()).is_none_or(|address| {
        spec.regions_of(&message.fields[address]).iter().any(|region| region.contains(values[address].amount()))
    });
    slots_fit
        && sized
        && match message.payload().map(|field| &field.ty).zip(values.last()) {
            None => true,
            Some((Type::Bytes { length, .. }, data)) => {
                !message.is_sized_by_request() || within(*length, data.amount())
            }
            Some((_, Value::Bytes(text))) => element.is_none() && !text.contains(&0),
            Some((_, Value::Int(item))) => item_fits(item),
            Some((_, Value::List(items))) => items.iter().all(item_fits),
        }
}
