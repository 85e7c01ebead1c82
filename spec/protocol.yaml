# Versions, framing and acks. The keys are explained in docs/spec-language.md.
#
# Every item has a grade, which says where the fact comes from:
#   manual   printed in TOPWAY's command manuals
#   field    seen in the vendor's driver or wiki, or in real projects
#   assumed  our best guess
# Nothing here has been tried on hardware.
format: 1

protocol:
  # Oldest first. The last one is the default.
  versions:
    - {name: "5.04", number: 504, doc: The protocol of the 2017 command manual.}
    - {name: "6.12", number: 612, doc: The protocol of the 2019 command manual.}

  # Numbers wider than a byte travel most significant byte first, except the CRC.
  header: AA
  tail: CC 33 C3 3C

  # The first one is the default. `number` is CMD_FORMAT in an editor project.
  framings:
    - name: basic
      number: 0
      since: "5.04"
      grade: manual
      doc: Header, code, parameters and tail.
    - name: length
      number: 1
      since: "6.12"
      grade: manual
      length: true
      doc: Like basic framing, with a 16-bit length after the header. It counts the bytes from the code to the frame's end.
    - name: crc
      number: 2
      since: "6.12"
      grade: manual
      length: true
      crc: true
      doc: Like length framing, with a CRC in place of the tail's last two bytes.

  crc:
    name: CRC-16/MODBUS
    grade: manual
    polynomial: 0x8005
    initial: 0xFFFF
    reflected: true
    final_xor: 0x0000
    check: 0x4B37 # of the ASCII text 123456789
    doc: It covers the code, the parameters and the first two bytes of the tail, but not the length. Its low byte goes first.

  ack:
    bytes: 3A 3E # ":>"
    since: "5.04"
    grade: manual
    doc: The module carried out the command.
  nak:
    bytes: 21 3E # "!>"
    since: "5.04"
    grade: manual
    doc: The module refused a command whose frame was correct.

  serial:
    grade: manual
    baud: 115200
    doc: The factory setting is RS-232 with 8 data bits, no parity and 1 stop bit.

  tcp:
    grade: field
    port: 1234
    doc: Editor projects for modules with Ethernet contain this port number.

  boot:
    grade: field
    ms: [2000, 5000]
    doc: The module ignores all input while it boots.

  marker:
    grade: assumed
    address: 0x08FDFE
    value: 0x7057
    doc: A variable that the project does not use keeps what is written to it, and is 0 after a boot.

  # The link sends these reads to resynchronise. Some modules send the first one's reply at boot, as a greeting.
  resync: [hand_shake, read_version]

  notes:
    - grade: manual
      doc: No byte is escaped, so parameters may contain the bytes of the header, the tail or an ack. Find the end of a frame from its layout, not by searching for the tail.
    - grade: manual
      doc: The meaning of a code depends on who sends it, the host or the module. A read and its reply have the same code.
    - grade: manual
      doc: A V6.12 project can set a packet timeout of 1, 2, 3, 5, 10 or 20 s, after which the module drops a partial frame.
    - grade: assumed
      doc: Replies and events use the same framing as commands. Acks and bitmap data are never framed.
    - grade: field
      doc: A project can switch acks off (`CMD_PROMPT=0`). A malformed frame gets no answer, whether acks are on or off.
    - grade: field
      doc: After a read, the module sends the reply and then the ack. Events have no ack. This was seen in only one project, so a host should also accept the ack before the reply, or no ack.
    - grade: field
      doc: Scripts on the module may print text on the line, or send a handshake reply at boot.
    - grade: field
      doc: One known tool resets one model with code 0xEE and parameters `AA 55 A5 5A`, and starts YMODEM with code 0x96 and `55 AA 5A A5`. The manuals list neither, so send them as raw commands.
    - grade: assumed
      doc: The same frames travel over TCP as over the serial line.
    - grade: manual
      doc: The module signals BUSY on its RTS pin. On some models a jumper selects Xon/Xoff instead. The manuals do not say how Xon/Xoff works with binary parameters.
    - grade: assumed
      doc: The size of the module's receive buffer is not published. It must hold at least the longest frame. Real programs with acks off send frames with no pause between them.
    - grade: assumed
      doc: In an editor project, `CMD_FORMAT` 1 is length framing and 2 is CRC framing. Only 0, basic, has been seen.
