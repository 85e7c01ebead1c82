//! The types that are not generated, as a user meets them.

use topway::command::*;
use topway::*;

#[test]
fn errors_name_the_message_the_field_the_value_and_the_limit() {
    let last = N16Address::at::<0x08_FFFE>();
    let cases = [
        (N16Address::new(0x08_0001).unwrap_err(), "address 0x080001 is not a multiple of 2, as n16 requires"),
        (N16Address::new(0x09_0000).unwrap_err(), "address 0x090000 is outside n16 (0x080000 to 0x08FFFF)"),
        (last.offset(1).unwrap_err(), "address 0x090000 is past the end of n16 (0x08FFFF)"),
        (
            N16Fill::new(last, 2, 0).unwrap_err(),
            "n16_fill: count spans 2 items, but n16 has room for 1 from this address",
        ),
        (BuzzerCtrl::new(1, 1, 1, 4, 0).unwrap_err(), "buzzer_ctrl: freq1 4 is not allowed (0, 5 to 50)"),
        (
            UDrvUnlock::new(&[b'x'; 128]).unwrap_err(),
            "u_drv_unlock: password has length 128, which is not allowed (0 to 127)",
        ),
        (
            SuccessiveWrite::from_values(last, &[1_i32]).unwrap_err(),
            "successive_write: values is 4 bytes wide, but this address holds 2-byte numbers",
        ),
        (Dialect::new(Protocol::V5_04, Framing::Crc).unwrap_err(), "protocol 5.04 does not have crc framing"),
        (HandShake.encode(Framing::Basic, &mut [0; 5]).unwrap_err(), "6 bytes are needed, but the buffer holds 5"),
        (
            RegWrite::new(system::BACKLIGHT, 1).to_vec(Protocol::V5_04).unwrap_err(),
            "reg_write: address 0xFFFF21 is not allowed in protocol 5.04 (0xFFFF00 to 0xFFFF07)",
        ),
    ];
    for (error, text) in cases {
        assert_eq!(error.to_string(), text);
    }
    assert_eq!(DispPage::new(1000).unwrap_err().limit(), Limit::Values(&[0..=999]));
    assert!(size_of::<Error>() <= 24);
}

#[test]
fn a_slice_takes_its_type_from_the_address_and_goes_out_big_endian() {
    let bytes = SuccessiveWrite::new(N16Address::at::<0x08_0000>(), &[1, -2]).unwrap().to_vec(Framing::Basic).unwrap();
    assert_eq!(bytes, b"\xAA\x82\x00\x08\x00\x00\x02\x00\x01\xFF\xFE\xCC\x33\xC3\x3C");
    let write = SuccessiveWrite::new(N64Address::at::<0x03_0000>(), &[0x0102_0304_0506_0708]).unwrap();
    assert_eq!(write.to_vec(Framing::Basic).unwrap()[7..15], [1, 2, 3, 4, 5, 6, 7, 8]);
    assert_eq!(
        write.frame(Framing::Basic).unwrap().bytes().skip(7).take(8).collect::<Vec<_>>(),
        [1, 2, 3, 4, 5, 6, 7, 8]
    );
}

#[test]
fn a_bitmap_reaches_the_sink_without_a_copy() {
    let bitmap = vec![0x5A; 98_304];
    let command = Bp1Write::new(Bp1Address::at::<0x04_0000>(), &bitmap).unwrap();
    let mut last = None;
    let sink = |piece: &[u8]| {
        last = Some(piece.as_ptr_range());
        Ok::<(), ()>(())
    };
    command.frame(Framing::Crc).unwrap().write_to(sink).unwrap();
    assert_eq!(last, Some(bitmap.as_ptr_range()));
}

#[test]
fn debug_output_hides_the_password() {
    let unlock = UDrvUnlock::new("hunter2").unwrap();
    let shown = format!("{:?} {:?}", Command::from(unlock), unlock.frame(Framing::Basic));
    assert!(!shown.contains("hunter2") && !shown.contains("104"), "{shown}");
}

#[test]
fn the_tables_match_the_manuals() {
    assert_eq!((MAX_FRAME_LEN, MAX_RESPONSE_LEN, MAX_EVENT_LEN), (8 + 6 + 2 * 1024, 8 + 5 + 8 * 255, 8 + 4 + 128));
    assert_eq!((Codepage::ALL.len(), Country::ALL.len(), Model::ALL.len()), (22, 11, 4));
    assert_eq!((Codepage::Cp1252 as u8, Baud::try_from(9600).map(|baud| baud as u8)), (12, Ok(3)));
    assert_eq!(
        (system::TIMER7.get(), Region::of(0x06_0000), Region::of(0x09_0000)),
        (0x02_FFFC, Some(Region::G16), None)
    );
    assert_eq!(Model::from_name("hmt040ata-d").map(|model| (model.width, model.height)), Some((480, 480)));
}
