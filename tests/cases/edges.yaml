# Cases at the edges of the four tariffs. The figures come from a separate calculator in exact fractions.

- name: "A supply of 64.50 rounds up to the next row"
  tariff: hals
  property: {parts: [{m2: 130}]}
  statement:
    from: 2026-01-01
    to: 2026-12-31
    supply_temp: 64.50
    return_temp: 37.00
    meters:
      - unit: MWh
        readings:
          - {date: 2025-12-31, energy: 100.000, volume: 2000.00}
          - {date: 2026-12-31, energy: 118.100, volume: 2470.00}
  # 64.50 is looked up as 65; the row for 64 would have been neutral
  # abonnement: 1 x 750 = 750.00
  # fast bidrag: 130 x 25 = 3250.00
  # forbrug: 18.1 x 515 = 9321.50
  # motivation, supply 64.50, return 37.00 against 30-36: 0.017 x 9321.5 = 158.47
  expect: {area_m2: 130.00, net: 13479.97, vat: 3369.99, total: 16849.96, balance: 16849.96}

- name: "Temperatures weigh both meters of a change by their volume"
  tariff: hals
  property: {parts: [{m2: 130}]}
  statement:
    from: 2026-01-01
    to: 2026-12-31
    meters:
      - unit: GJ
        readings:
          - {date: 2025-12-31, energy: 812.40, volume: 5000.00, e8: 350000, e9: 175000}
          - {date: 2026-03-10, energy: 836.16, volume: 5190.00, e8: 363680, e9: 182980}
      - unit: kWh
        readings:
          - {date: 2026-03-10, energy: 3, volume: 0.10, e8: 7, e9: 4}
          - {date: 2026-12-31, energy: 11203, volume: 330.10, e8: 21457, e9: 12214}
  # energy: 232267 - 225667 + 11200 = 17800 kWh
  # supply: (13680 + 21450) / 520 = 67.56; return: (7980 + 12210) / 520 = 38.83
  # abonnement: 1 x 750 = 750.00
  # fast bidrag: 130 x 25 = 3250.00
  # forbrug: 17.8 x 515 = 9167.00
  # motivation, supply 67.56, return 38.83 against 30-36: 0.04811 x 9167 = 441.02
  expect: {area_m2: 130.00, net: 13608.02, vat: 3402.01, total: 17010.03, balance: 17010.03}

- name: "One day short of a leap year has no motivation and needs no temperatures"
  tariff: hals
  property: {parts: [{m2: 130}]}
  statement:
    from: 2028-01-02
    to: 2028-12-31
    meters:
      - unit: MWh
        readings:
          - {date: 2028-01-01, energy: 100.000}
          - {date: 2028-12-31, energy: 118.100}
  # 365 days, but not 12 months
  # abonnement: 1 x 750 x 365/366 = 747.95
  # fast bidrag: 130 x 25 x 365/366 = 3241.12
  # forbrug: 18.1 x 515 = 9321.50
  expect: {area_m2: 130.00, net: 13310.57, vat: 3327.64, total: 16638.21, balance: 16638.21}

- name: "A day without a meter between two meters"
  tariff: hals
  property: {parts: [{m2: 130}]}
  statement:
    from: 2026-01-01
    to: 2026-12-31
    supply_temp: 68.00
    return_temp: 33.00
    meters:
      - unit: kWh
        readings:
          - {date: 2025-12-31, energy: 50000}
          - {date: 2026-05-12, energy: 60000}
      - unit: kWh
        readings:
          - {date: 2026-05-13, energy: 0}
          - {date: 2026-12-31, energy: 8000}
  # no meter covers 13 May
  expect: {refused: true}

- name: "A register that falls and recovers within the year"
  tariff: hals
  property: {parts: [{m2: 130}]}
  statement:
    from: 2026-01-01
    to: 2026-12-31
    supply_temp: 68.00
    return_temp: 33.00
    meters:
      - unit: MWh
        readings:
          - {date: 2025-12-31, energy: 100.000}
          - {date: 2026-06-30, energy: 11.000}
          - {date: 2026-12-31, energy: 118.100}
  # the reading of 30 June falls
  expect: {refused: true}

- name: "A given cost replaces pipe and self-digging, but not an extra meter"
  tariff: hals
  property: {parts: [{m2: 130}]}
  offer: {date: 2026-03-02, actual_cost: 61000.02, pipe_m: 40, self_dug_m: 10, extra_meters: 2}
  # VAT: 17200.005 rounds up
  # actual cost: 1 x 61000.02 = 61000.02
  # ekstra måler: 2 x 3900 = 7800.00
  expect: {net: 68800.02, vat: 17200.01, total: 86000.03}

- name: "The reduction bands take all reduced uses together"
  tariff: aulum
  property:
    parts:
      - {m2: 150, use: shop}
      - {m2: 150, use: storage}
      - {m2: 101, use: showroom}
      - {m2: 80, use: institution}
      - {m2: 40, use: ancillary, place: garage, heating: heated}
  statement:
    from: 2025-09-01
    to: 2025-12-31
    supply_temp: 62.00
    return_temp: 37.01
    meters:
      - unit: kWh
        readings:
          - {date: 2025-08-31, energy: 61800}
          - {date: 2025-12-31, energy: 68100}
  # area: 80 + 200 + 200 x 0.5 + 1 x 0.25 = 380.25; the period begins on the day of the new price
  # abonnement: 1 x 1100 x 122/365 = 367.67
  # fast bidrag: 380.25 x 44 x 122/365 = 5592.28
  # forbrug from 01/09: 6300 x 0.27 = 1701.00
  # motivation, supply 62.00, return 37.01 against 32-37: 0.0003 x 1701 = 0.51
  expect: {area_m2: 380.25, net: 7661.46, vat: 1915.37, total: 9576.83, balance: 9576.83}

- name: "Two days astride the price change, all three readings interpolated"
  tariff: aulum
  property: {parts: [{m2: 130}]}
  statement:
    from: 2025-08-31
    to: 2025-09-01
    supply_temp: 62.00
    return_temp: 34.00
    meters:
      - unit: kWh
        readings:
          - {date: 2025-07-31, energy: 61000}
          - {date: 2025-09-30, energy: 62200}
  # August weighs 0.025171 and September 0.042765
  # readings: 30 August 61430, 31 August 61445, 1 September 61470
  # abonnement: 1 x 1100 x 2/365 = 6.03
  # fast bidrag: 130 x 44 x 2/365 = 31.34
  # forbrug to 31/08: 15 x 0.53 = 7.95
  # forbrug from 01/09: 25 x 0.27 = 6.75
  # motivation, supply 62.00, return 34.00 against 32-37: 0 x 14.7 = 0.00
  expect: {area_m2: 130.00, net: 52.07, vat: 13.02, total: 65.09, balance: 65.09}

- name: "A meter change on the day of the price change"
  tariff: aulum
  property: {parts: [{m2: 130}]}
  statement:
    from: 2025-01-01
    to: 2025-12-31
    supply_temp: 52.50
    return_temp: 34.00
    fees: [shutoff, reopening]
    meters:
      - unit: MWh
        readings:
          - {date: 2024-12-31, energy: 50.000}
          - {date: 2025-08-31, energy: 61.800}
      - unit: GJ
        readings:
          - {date: 2025-08-31, energy: 0.01}
          - {date: 2025-12-31, energy: 22.69}
  # new meter: 6303 - 3 = 6300 kWh; 52.50 is looked up as 53
  # abonnement: 1 x 1100 = 1100.00
  # fast bidrag: 130 x 44 = 5720.00
  # forbrug to 31/08: 11800 x 0.53 = 6254.00
  # forbrug from 01/09: 6300 x 0.27 = 1701.00
  # motivation, supply 52.50, return 34.00 against 35-40: -0.03 x 7955 = -238.65
  # shutoff: 1 x 700 = 700.00 (no VAT)
  # reopening: 1 x 690 = 690.00
  expect: {area_m2: 130.00, net: 15926.35, vat: 3806.59, total: 19732.94, balance: 19732.94}

- name: "Terraced houses pay the house price for each dwelling"
  tariff: aulum
  property: {type: terraced_house, dwellings: 3, parts: [{m2: 330}]}
  offer: {date: 2025-12-31, pipe_m: 18.25}
  # investeringsbidrag: 3 x 15720 = 47160.00
  # stikledning: 18.25 x 1000 = 18250.00
  expect: {net: 65410.00, vat: 16352.50, total: 81762.50}

- name: "An institution of exactly 300 m2 pays once and nothing per m2"
  tariff: aulum
  property:
    type: institution
    dwellings: 4
    parts:
      - {m2: 300, use: institution}
      - {m2: 50, use: ancillary, place: basement}
  offer: {date: 2025-01-01, pipe_m: 20, actual_cost: 21000.00}
  # the basement is not BBR area
  # investeringsbidrag: 1 x 15720 = 15720.00
  # stikledning, actual cost: 1 x 21000 = 21000.00
  expect: {net: 36720.00, vat: 9180.00, total: 45900.00}

- name: "Campaign, DN 100 has a fixed price whatever the cost"
  tariff: kalundborg
  property: {type: industry, parts: [{m2: 9000, use: production}]}
  offer: {date: 2024-08-31, dn: 100, actual_cost: 900000.00}
  # investeringsbidrag, kampagne: 1 x 100000 = 100000.00
  # stikledningsbidrag, kampagne: 1 x 100000 = 100000.00
  expect: {net: 200000.00, vat: 50000.00, total: 250000.00}

- name: "After the campaign DN 80 still has a fixed price"
  tariff: kalundborg
  property: {type: flats, parts: [{m2: 2001}]}
  offer: {date: 2024-09-01, dn: 80, pipe_m: 12.5, actual_cost: 90000.00}
  # area: 1000 + 1000 x 0.8 + 1 x 0.6 = 1800.6
  # investeringsbidrag: 1800.6 x 69.22 = 124637.53
  # stikledning, fast: 1 x 4646.69 = 4646.69
  # stikledning, meter: 12.5 x 2787.59 = 34844.88
  expect: {area_m2: 1800.60, net: 164129.10, vat: 41032.28, total: 205161.38}

- name: "Factors do not stack, and the meter rent goes by the unweighted area"
  tariff: kalundborg
  property:
    type: business
    parts:
      - {m2: 601, use: office}
      - {m2: 400, use: storage, place: basement, heating: frost_free, agreement: true}
      - {m2: 30, use: ancillary, place: garage, heating: frost_free}
  statement:
    from: 2024-01-01
    to: 2024-12-31
    return_temp: 44.95
    meters:
      - unit: MWh
        readings:
          - {date: 2023-12-31, energy: 100.000, volume: 2000.00}
          - {date: 2024-12-31, energy: 118.100, volume: 2470.00}
  # area: 601 + 400 x 0.5 + 30 x 0.5 = 816; BBR area 1001; takst E is -2.715 and rounds away from zero
  # takst A: 816 x 36.5 = 29784.00
  # takst B: 1 x 651 = 651.00
  # takst C: 18.1 x 644 = 11656.40
  # takst D: 470 x 0.5 = 235.00
  # takst E, MWh x (44.95 - 45): -0.905 x 3 = -2.72
  expect: {area_m2: 816.00, net: 42323.68, vat: 10580.92, total: 52904.60, balance: 52904.60}

- name: "Ancillary area stays outside the bands and the meter rent"
  tariff: kalundborg
  property:
    type: flats
    parts:
      - {m2: 1000}
      - {m2: 400, use: ancillary, place: basement, heating: heated}
  statement:
    from: 2024-01-01
    to: 2024-12-31
    return_temp: 45.00
    meters:
      - unit: MWh
        readings:
          - {date: 2023-12-31, energy: 100.000, volume: 2000.00}
          - {date: 2024-12-31, energy: 118.100, volume: 2470.00}
  # area: 1000 + 400 x 0.5 = 1200; BBR area 1000
  # takst A: 1200 x 36.5 = 43800.00
  # takst B: 1 x 270 = 270.00
  # takst C: 18.1 x 644 = 11656.40
  # takst D: 470 x 0.5 = 235.00
  # takst E, MWh x (45.00 - 45): 0 x 3 = 0.00
  expect: {area_m2: 1200.00, net: 55961.40, vat: 13990.35, total: 69951.75, balance: 69951.75}

- name: "A change on 29 February counts once; a second meter from the day after it is set up"
  tariff: kalundborg
  property: {parts: [{m2: 130}]}
  statement:
    from: 2024-01-01
    to: 2024-12-31
    return_temp: 40.00
    meters:
      - unit: MWh
        readings:
          - {date: 2023-12-31, energy: 100.000, volume: 2000.004}
          - {date: 2024-02-29, energy: 105.000, volume: 2130.005}
      - unit: kWh
        readings:
          - {date: 2024-02-29, energy: 0, volume: 0.00}
          - {date: 2024-12-31, energy: 13100, volume: 340.00}
      - unit: kWh
        readings:
          - {date: 2024-09-30, energy: 0, volume: 0.00}
          - {date: 2024-12-31, energy: 900, volume: 25.00}
  # meter-days: 60 + 306 + 92 = 458
  # volume: 2130.01 - 2000.00 + 340 + 25 = 495.01
  # takst A: 130 x 36.5 = 4745.00
  # takst B: 1 x 270 x 458/366 = 337.87
  # takst C: 19 x 644 = 12236.00
  # takst D: 495.01 x 0.5 = 247.51
  # takst E, MWh x (40.00 - 45): -95 x 3 = -285.00
  expect: {area_m2: 130.00, net: 17281.38, vat: 4320.35, total: 21601.73, balance: 21601.73}

- name: "A final credit of 49.99 kr. is dropped"
  tariff: kalundborg
  property: {parts: [{m2: 130}]}
  statement:
    from: 2024-01-01
    to: 2024-04-30
    final: true
    billed: 9584.38
    return_temp: 38.40
    fees: [move]
    meters:
      - unit: MWh
        readings:
          - {date: 2023-12-31, energy: 100.000, volume: 2000.00}
          - {date: 2024-04-30, energy: 109.250, volume: 2231.40}
  # takst A: 130 x 36.5 x 121/366 = 1568.70
  # takst B: 1 x 270 x 121/366 = 89.26
  # takst C: 9.25 x 644 = 5957.00
  # takst D: 231.4 x 0.5 = 115.70
  # takst E, MWh x (38.40 - 45): -61.05 x 3 = -183.15
  # move: 1 x 80 = 80.00
  expect: {area_m2: 130.00, net: 7627.51, vat: 1906.88, total: 9534.39, balance: 0.00}

- name: "A small balance stands when the statement is not final"
  tariff: kalundborg
  property: {parts: [{m2: 130}]}
  statement:
    from: 2024-01-01
    to: 2024-04-30
    billed: 9534.38
    return_temp: 38.40
    fees: [move]
    meters:
      - unit: MWh
        readings:
          - {date: 2023-12-31, energy: 100.000, volume: 2000.00}
          - {date: 2024-04-30, energy: 109.250, volume: 2231.40}
  # takst A: 130 x 36.5 x 121/366 = 1568.70
  # takst B: 1 x 270 x 121/366 = 89.26
  # takst C: 9.25 x 644 = 5957.00
  # takst D: 231.4 x 0.5 = 115.70
  # takst E, MWh x (38.40 - 45): -61.05 x 3 = -183.15
  # move: 1 x 80 = 80.00
  expect: {area_m2: 130.00, net: 7627.51, vat: 1906.88, total: 9534.39, balance: 0.01}

- name: "3.4 a share that rounds to 25.00 m is not under 25"
  tariff: aalborg
  property: {parts: [{m2: 130}]}
  offer: {date: 2026-03-02, outer_mm: 26, pipe_m: 18.33, shared: [{m: 20, properties: 3}]}
  # metres: 18.33 + 20 / 3 = 24.9967, to 2 decimals 25.00
  # investeringsbidrag: 130 x 60 = 7800.00
  # stikledning, fast pris: 1 x 23600 = 23600.00
  # stikledning over 15 m: 10 x 900 = 9000.00
  expect: {area_m2: 130.00, net: 40400.00, vat: 10100.00, total: 50500.00}

- name: "3.4 a short shared pipe of 33 mm goes by the metre; 3.3 takes off the valve too"
  tariff: aalborg
  property: {parts: [{m2: 130}]}
  offer:
    date: 2026-03-02
    outer_mm: 33
    pipe_m: 5
    shared: [{m: 10, properties: 3}, {m: 10, properties: 3}]
    existing_network: {age_years: 19, compliant: true}
  # metres: 5 + 10 / 3 + 10 / 3 = 11.67, rounded once
  # investeringsbidrag: 130 x 60 = 7800.00
  # stikledning: 11.67 x 1400 = 16338.00
  # ventilarrangement: 1 x 6000 = 6000.00
  # value of the existing network: 0.05 x -22338 = -1116.90
  expect: {area_m2: 130.00, net: 29021.10, vat: 7255.28, total: 36276.38}

- name: "3.2 at cost from exactly 60 mm; 3.3 nothing off at 20 years"
  tariff: aalborg
  property: {parts: [{m2: 130}]}
  offer:
    date: 2026-03-02
    outer_mm: 60
    pipe_m: 10
    actual_cost: 52000.00
    existing_network: {age_years: 20, compliant: true}
  # investeringsbidrag: 130 x 60 = 7800.00
  # stikledning, actual cost: 1 x 52000 = 52000.00
  # ventilarrangement: 1 x 6000 = 6000.00
  expect: {area_m2: 130.00, net: 65800.00, vat: 16450.00, total: 82250.00}

- name: "2.5 a dwelling of exactly a quarter may not go by capacity"
  tariff: aalborg
  property:
    capacity_kw: 30
    area_method: all_capacity
    parts:
      - {m2: 100}
      - {m2: 300, use: workshop}
      - {m2: 60, use: ancillary, place: garage, direct_access: true}
  offer: {date: 2026-03-02, outer_mm: 26, pipe_m: 10}
  # 100 of 400 m2 is not under 25 %; the garage is not BBR area
  expect: {refused: true}

- name: "5.4 a lump sum on the zone's last day"
  tariff: aalborg
  property: {zone: south, zone_payment: lump_sum, parts: [{m2: 130}]}
  offer: {date: 2026-09-30, outer_mm: 26, pipe_m: 15}
  # investeringsbidrag: 130 x 60 = 7800.00
  # stikledning, fast pris: 1 x 23600 = 23600.00
  # kraftvarmetillæg: 130 x 9 = 1170.00
  expect: {area_m2: 130.00, net: 32570.00, vat: 8142.50, total: 40712.50}

- name: "5.4 no lump sum the day after"
  tariff: aalborg
  property: {zone: south, zone_payment: lump_sum, parts: [{m2: 130}]}
  offer: {date: 2026-10-01, outer_mm: 26, pipe_m: 15}
  # investeringsbidrag: 130 x 60 = 7800.00
  # stikledning, fast pris: 1 x 23600 = 23600.00
  expect: {area_m2: 130.00, net: 31400.00, vat: 7850.00, total: 39250.00}

- name: "5.4 one day of surcharge; exactly 50 m2 pays the lower subscription"
  tariff: aalborg
  property:
    zone: south
    parts:
      - {m2: 45}
      - {m2: 20, use: ancillary, place: basement, direct_access: true}
  statement:
    from: 2026-09-30
    to: 2026-12-31
    supply_temp: 59.49
    return_temp: 40.00
    meters:
      - unit: kWh
        readings:
          - {date: 2026-09-29, energy: 1000}
          - {date: 2026-12-31, energy: 3001}
  # area: 45 + 20 x 0.25 = 50
  # abonnement: 1 x 488 x 93/365 = 124.34
  # effektbetaling: 50 x 11.2 x 93/365 = 142.68
  # kraftvarmetillæg: 50 x 12 x 1/365 = 1.64
  # forbrug: 2001 x 0.765 = 1530.77
  # motivation, supply 59.49, return 40.00 against 40: 0 x 1530.77 = 0.00
  expect: {area_m2: 50.00, net: 1799.43, vat: 449.86, total: 2249.29, balance: 2249.29}

- name: "2.4 reduced capacity leaves the size class of the subscription"
  tariff: aalborg
  property:
    type: business
    capacity_kw: 20
    reduced_capacity_kw: 4
    parts:
      - {m2: 300, use: storage}
  statement:
    from: 2026-01-01
    to: 2026-12-31
    supply_temp: 70.00
    return_temp: 34.00
    meters:
      - unit: MWh
        readings:
          - {date: 2025-12-31, energy: 100.000, volume: 2000.00}
          - {date: 2026-12-31, energy: 118.100, volume: 2470.00}
  # the size class goes by 200 m2, the effektbetaling by 40
  # abonnement: 1 x 976 = 976.00
  # effektbetaling: 40 x 11.2 = 448.00
  # forbrug: 18100 x 0.765 = 13846.50
  # motivation, supply 70.00, return 34.00 against 34: 0 x 13846.5 = 0.00
  expect: {area_m2: 40.00, net: 15270.50, vat: 3817.63, total: 19088.13, balance: 19088.13}
