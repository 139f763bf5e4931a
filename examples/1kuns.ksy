# The beacon of 1KUNS-PF: a CSP packet, sent with FSK at 1,200 or 9,600 baud on the link ax100.
# examples/ownsatellite has the same satellite as Go structs.
meta:
  id: one_kuns
  title: 1KUNS-PF
  license: MIT
  endian: be
doc: |
  :field counter: counter
  :field panel_voltage___volts: panel_voltage.___.volts
  :field eps_temperature___celsius: eps_temperature.___.celsius
  :field boot_cause: boot_cause
  :field battery_mode: battery_mode
  :field panel_current: panel_current
  :field system_current: system_current
  :field battery_voltage: battery_voltage
  :field amplifier_temperature: amplifier_temperature.celsius
  :field sent: sent
  :field received: received
  :field obc_temperature___celsius: obc_temperature.___.celsius
  :field angular_velocity: angular_velocity
  :field magnetometer___field: magnetometer.___.field
  :field main_axis: main_axis
seq:
  - {id: header, type: csp_header}
  - {id: counter, type: u2}
  - {id: panel_voltage, type: panel_voltage, repeat: expr, repeat-expr: 3}
  - {id: eps_temperature, type: temperature, repeat: expr, repeat-expr: 4}
  - {id: boot_cause, type: u1}
  - {id: battery_mode, type: u1}
  - {id: panel_current_count, type: u1}
  - {id: system_current_count, type: u1}
  - {id: battery_voltage_count, type: u1}
  - {id: amplifier_temperature, type: temperature}
  - {id: sent, type: u2}
  - {id: received, type: u2}
  - {id: obc_temperature, type: temperature, repeat: expr, repeat-expr: 2}
  - {id: angular_velocity, type: u1}
  - {id: magnetometer, type: magnetic_field, repeat: expr, repeat-expr: 3}
  - {id: main_axis, type: u1}
  - {id: spare, size: 4}
  - id: crc
    type: u4
    valid: {expr: _io.eof}
    doc: A CRC-32C over the header and the data, which Kaitai cannot compute. It ends the frame.
instances:
  panel_current: {value: panel_current_count * 10, -unit: mA}
  system_current: {value: system_current_count * 16, -unit: mA}
  battery_voltage: {value: battery_voltage_count * 34 / 1000.0, -unit: V}
types:
  csp_header:
    seq:
      - {id: priority, type: b2}
      - {id: source, type: b5}
      - {id: destination, type: b5}
      - {id: destination_port, type: b6}
      - {id: source_port, type: b6}
      - {id: flags, type: u1}
  panel_voltage:
    seq:
      - {id: count, type: u1}
    instances:
      volts: {value: count * 16 / 1000.0, -unit: V}
  temperature:
    seq:
      - {id: count, type: u1}
    instances:
      celsius: {value: count - 100, -unit: °C}
  magnetic_field:
    seq:
      - {id: count, type: s1}
    instances:
      field: {value: count * 6, doc: Its unit is not published.}
