# Examples that Danish utilities have published. Dates are invented where an example gives none.

- name: Skive, return 38.0
  tariff: skive.yaml
  statement:
    from: 2026-01-01
    to: 2026-12-31
    supply_temp: 68.0
    return_temp: 38.0
    meters:
      - unit: MWh
        readings:
          - {date: 2025-12-31, energy: 0}
          - {date: 2026-12-31, energy: 18}
  expect: {net: 7424.21}

- name: Skive, return 43.0
  tariff: skive.yaml
  statement:
    from: 2026-01-01
    to: 2026-12-31
    supply_temp: 68.0
    return_temp: 43.0
    meters:
      - unit: MWh
        readings:
          - {date: 2025-12-31, energy: 0}
          - {date: 2026-12-31, energy: 18}
  expect: {net: 7848.00}

- name: Skive, return 48.0
  tariff: skive.yaml
  statement:
    from: 2026-01-01
    to: 2026-12-31
    supply_temp: 68.0
    return_temp: 48.0
    meters:
      - unit: MWh
        readings:
          - {date: 2025-12-31, energy: 0}
          - {date: 2026-12-31, energy: 18}
  expect: {net: 8420.90}

- name: Havndal, 130 m²
  tariff: havndal.yaml
  property: {parts: [{m2: 130}]}
  statement:
    from: 2026-01-01
    to: 2026-12-31
    meters:
      - unit: MWh
        readings:
          - {date: 2025-12-31, energy: 0}
          - {date: 2026-12-31, energy: 18.1}
  expect: {net: 12521.35, total: 15651.69}

- name: Havndal, 200 m²
  tariff: havndal.yaml
  property: {parts: [{m2: 200}]}
  statement:
    from: 2026-01-01
    to: 2026-12-31
    meters:
      - unit: MWh
        readings:
          - {date: 2025-12-31, energy: 0}
          - {date: 2026-12-31, energy: 18.1}
  expect: {net: 13259.35}

- name: Skårup, cooling 12
  tariff: skaarup.yaml
  statement:
    from: 2026-01-01
    to: 2026-12-31
    cooling: 12
    meters:
      - unit: MWh
        readings:
          - {date: 2025-12-31, energy: 0}
          - {date: 2026-12-31, energy: 15}
  expect: {net: 8475.00}

- name: An account with a forecast
  tariff: account.yaml
  property: {heated_m3: 170.25}
  statement:
    from: 2026-01-01
    to: 2026-12-31
    billed: 4770.00
    estimates: [{from: 2026-05-01, to: 2026-12-31, energy: 2.144, unit: MWh}]
    meters:
      - unit: MWh
        readings:
          - {date: 2025-12-31, energy: 16.199}
          - {date: 2026-04-30, energy: 19.560}
  expect: {net: 4625.16, vat: 1156.29, total: 5781.45, balance: 1011.45}

- name: An account in GJ
  tariff: account-gj.yaml
  statement:
    from: 2026-01-01
    to: 2026-12-31
    estimates: [{from: 2026-05-01, to: 2026-12-31, energy: 46.78, unit: GJ}]
    meters:
      - unit: GJ
        readings:
          - {date: 2025-12-31, energy: 210.03}
          - {date: 2026-04-30, energy: 213.40}
  expect: {net: 6218.60}

- name: A price change
  tariff: price-change.yaml
  statement:
    from: 2026-01-01
    to: 2026-12-31
    meters:
      - unit: MWh
        readings:
          - {date: 2025-12-31, energy: 11.949}
          - {date: 2026-03-31, energy: 15.507}
          - {date: 2026-12-31, energy: 16.654}
  expect: {net: 2658.62}

- name: Fyn, 0.2 m³/h
  tariff: fyn.yaml
  property: {flow_m3h: 0.2}
  statement:
    from: 2026-01-01
    to: 2026-12-31
    meters:
      - unit: MWh
        readings:
          - {date: 2025-12-31, energy: 0}
          - {date: 2026-12-31, energy: 0}
  expect: {net: 3000}

- name: Fyn, 3 m³/h
  tariff: fyn.yaml
  property: {flow_m3h: 3}
  statement:
    from: 2026-01-01
    to: 2026-12-31
    meters:
      - unit: MWh
        readings:
          - {date: 2025-12-31, energy: 0}
          - {date: 2026-12-31, energy: 0}
  expect: {net: 18000}

- name: Fyn, 8 m³/h
  tariff: fyn.yaml
  property: {flow_m3h: 8}
  statement:
    from: 2026-01-01
    to: 2026-12-31
    meters:
      - unit: MWh
        readings:
          - {date: 2025-12-31, energy: 0}
          - {date: 2026-12-31, energy: 0}
  expect: {net: 44250}

- name: Fyn, 20 m³/h
  tariff: fyn.yaml
  property: {flow_m3h: 20}
  statement:
    from: 2026-01-01
    to: 2026-12-31
    meters:
      - unit: MWh
        readings:
          - {date: 2025-12-31, energy: 0}
          - {date: 2026-12-31, energy: 0}
  expect: {net: 98250}

- name: Fyn, 25 m³/h
  tariff: fyn.yaml
  property: {flow_m3h: 25}
  statement:
    from: 2026-01-01
    to: 2026-12-31
    meters:
      - unit: MWh
        readings:
          - {date: 2025-12-31, energy: 0}
          - {date: 2026-12-31, energy: 0}
  expect: {net: 117000}

- name: Holte, one month
  tariff: holte.yaml
  property: {parts: [{m2: 120}]}
  statement:
    from: 2026-04-01
    to: 2026-04-30
    cooling: 27
    meters:
      - unit: MWh
        readings:
          - {date: 2026-03-31, energy: 0}
          - {date: 2026-04-30, energy: 0.896}
  expect: {net: 831.74, vat: 207.94}

- name: Køge
  tariff: koege.yaml
  property: {parts: [{m2: 130}]}
  statement:
    from: 2026-01-01
    to: 2026-12-31
    meters:
      - unit: MWh
        readings:
          - {date: 2025-12-31, energy: 0}
          - {date: 2026-12-31, energy: 18.1}
  expect: {total: 15956.76}

- name: Køge, campaign
  tariff: koege.yaml
  property: {parts: [{m2: 130}], connected: 2024-01-01, facts: {campaign: true}}
  statement:
    from: 2026-01-01
    to: 2026-12-31
    meters:
      - unit: MWh
        readings:
          - {date: 2025-12-31, energy: 0}
          - {date: 2026-12-31, energy: 18.1}
  expect: {total: 14250.51}

- name: Aabenraa, mean temperatures
  tariff: price-change.yaml
  statement:
    from: 2026-01-01
    to: 2026-03-31
    meters:
      - unit: MWh
        readings:
          - {date: 2025-12-31, energy: 0, volume: 236.87, e8: 20123, e9: 7651}
          - {date: 2026-03-31, energy: 8, volume: 534.24, e8: 38236, e9: 18654}
  expect: {net: 3960.00}
