//! Both sides of a line, decoded together.

use proptest::collection::vec;
use proptest::prelude::any;
use proptest::sample::select;
use topway::Framing;
use topway_tests::wire::unhex;
use topway_text::{Awaited, Conversation, Exchanges, Record, Side, Style};

fn data_replies(lines: &[(Side, &str)]) -> Vec<String> {
    let (mut conversation, mut out) = (Conversation::new(Framing::Basic.into()), Vec::new());
    let mut print = |record: Record<'_>, _| record.write_readable(&Style::default(), &mut out);
    lines.iter().for_each(|(from, hex)| conversation.feed(*from, &unhex(hex), &mut print));
    conversation.finish(&mut print);
    String::from_utf8(out)
        .unwrap()
        .lines()
        .filter_map(|line| line.strip_prefix("module  "))
        .map(str::to_owned)
        .collect()
}

#[test]
fn replies_are_sized_by_their_own_request() {
    let (ask2, ask5) = ((Side::Host, "AA 91 00000000 0002 CC33C33C"), (Side::Host, "AA 91 00000000 0005 CC33C33C"));
    let (two, five) =
        ((Side::Module, "AA 91 0102 CC33C33C"), [(Side::Module, "AA 91 07 CC33"), (Side::Module, "C33C CC33C33C")]);
    assert_eq!(
        data_replies(&[ask2, ask5, two, five[0], five[1]]),
        ["flash_read data=0102", "flash_read data=07cc33c33c"]
    );
    assert_eq!(
        data_replies(&[ask2, ask5, five[0], five[1]]),
        ["flash_read data=07cc33c33c"],
        "the first went unanswered"
    );
}

#[test]
fn each_request_gets_its_answer_wherever_reads_have_their_acks() {
    let choices = (select(&["ra", "ar", "r"][..]), vec(vec(any::<bool>(), 1..5), 1..8));
    topway_tests::check(2000, choices, |(answer_to_read, bursts)| {
        let (mut exchanges, mut sent, mut answered) = (Exchanges::new(64), 0, 0);
        for burst in bursts {
            for &is_read in &burst {
                exchanges.request(is_read.then_some(Awaited { code: 0x3E, data_len: None }), ());
                sent += 1;
            }
            for answer in burst.iter().flat_map(|&is_read| if is_read { answer_to_read } else { "a" }.chars()) {
                answered += if answer == 'a' { exchanges.ack() } else { exchanges.reply(|_| true) }.iter().count();
            }
        }
        assert_eq!(answered, sent);
    });
}

#[test]
fn a_write_that_is_lost_does_not_take_the_ack_of_a_read() {
    let read = Some(Awaited { code: 0x3E, data_len: None });
    let mut exchanges = Exchanges::new(64);
    exchanges.request(read, "first read");
    assert_eq!([exchanges.reply(|_| true), exchanges.ack()], [Some("first read"), None]);
    exchanges.request(read, "second read");
    exchanges.request(None, "write");
    assert_eq!([exchanges.reply(|_| true), exchanges.ack()], [Some("second read"), None]);
    exchanges.expire(|_| true);
    assert_eq!(exchanges.take_unanswered(), ["write"]);
}

#[test]
fn a_read_that_is_lost_does_not_keep_the_ack_of_a_write() {
    let read = Some(Awaited { code: 0x3E, data_len: None });
    let mut exchanges = Exchanges::new(64);
    exchanges.request(read, "first read");
    assert_eq!([exchanges.ack(), exchanges.reply(|_| true)], [None, Some("first read")]);
    exchanges.request(read, "lost read");
    for _ in 0..2 {
        exchanges.request(None, "write");
        exchanges.ack();
    }
    exchanges.expire(|_| true);
    assert_eq!(exchanges.take_unanswered(), ["lost read"]);
}
