name: MySat-1
norad: 99999
data:
  &tlm Telemetry:
    unknown
transmitters:
  fast: &fast
    frequency: 437.300e+6
    modulation: FSK
    baudrate: 9600
    deviation: 3000
    framing: AX.25 G3RUH
    data:
    - *tlm
  fast, on the other band: *fast
  half speed:
    baudrate: 4800
    <<: *fast
  packet:
    modulation: AFSK
    baudrate: 1200
    af_carrier: 1700
    deviation: -500
    framing: AX.25
  beacon:
    modulation: DBPSK
    baudrate: 1200
    framing: AO-40 FEC
  payload:
    modulation: FSK
    baudrate: 7415.77
    framing: AX100 ASM+Golay
  # The last two are not supported.
  slow beacon:
    modulation: DBPSK Manchester
    baudrate: 400
    framing: AO-40 FEC
  pictures:
    modulation: FSK
    baudrate: 9600
    framing: Homebrew 2.0
