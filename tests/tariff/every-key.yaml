# Uses every key of the format at least once, with another value than its default.
utility: "Åby Varme & Søn: A.m.b.A."
source: Takstblad 2026/27
valid: {from: 2026-07-01, to: 2027-06-30}
filed: 2026-06-01
example: true
year_starts: 7
mean_use_years: 2
facts:
  - {id: low_energy, text: Lavenergihus, default: "false"}
  - {id: sub_meters, text: Bimålere, kind: number, unit: stk., default: "0"}
  - {id: unit, text: Unit, kind: choice, default: own, choices: [{id: own, text: Egen}, {id: rented, text: Lejet}]}
zones: [{id: north, text: Nord}]
uses: [{id: hall, text: Idrætshal}]
area:
  text: Takstareal
  clause: § 1
  assumed: true
  weights:
    - {text: kælder, use: ancillary, place: [basement, garage], heating: heated, direct_access: true, agreement: false, factor: 0.25}
    - {factor: 1, banded: true}
  bands: [{up_to: 500, factor: 1}, {factor: 0.625}]
  bands_per_pipe: true
  capacity: {m2_per_kw: 10, minor_share_percent: 25, reduction_conditions: [Ubenyttet], clause: § 2}
yearly:
  - {id: fixed, text: Fast bidrag, clause: § 3, per: area, floor: 50, cap: 900, price: 20, printed_with_vat: 25, minimum: 1200, assumed: true}
  - id: subscription
    text: Abonnement
    per: meter
    table: {by: meter_size, rows: [{is: [1.5, 2.5], price: 500, printed_with_vat: 625}, {up_to: 10, price_with_vat: 1000}, {below: 20, price: 1500}, {price: 2000}]}
  - {id: rent, text: Unit, every: month, table: {by: unit, rows: [{is: rented, price: 100}, {price: 0}]}, vat: false}
  - {id: discount, text: Lavenergi, percent: -50, of: [fixed, subscription], when: {low_energy: true}, months_from_connection: 60}
  - id: north
    text: Tillæg
    when: {zone: north, bbr_area: {from: 10, below: 900}, sub_meters: {above: 0, up_to: 9}}
    valid: {from: 2026-10-01, to: 2030-12-31}
    price_with_vat: 250
  - {id: size, text: Størrelsestillæg, per: bbr_area, block: 200, price_with_vat: 125, minimum_with_vat: 250, stops_without_meter: true}
  - id: by_use
    text: Driftsbidrag
    per: bbr_area
    table: {by: part_use, rows: [{is: hall, price: 1}, {price: 2}]}
    years_after_connection: 1
    after_start_period: true
  - {id: most, text: Loft, limit: ceiling, applies_to: [fixed, subscription], percent: 90, of: heat}
usage:
  - id: heat
    text: Varme
    per: kWh
    provisional: true
    prices:
      - {from: 2026-07-01, to: 2026-12-31, price: 1.025, printed_with_vat: 1.28}
      - {from: 2027-01-01, price_with_vat: 0.75}
  - {id: heavy, text: Storforbrug, per: MWh, above: 35, bands: [{up_to: 10, price: 100, printed_with_vat: 125}, {price_with_vat: 250}]}
motivation:
  - id: cooling
    text: Afkøling
    clause: § 4
    when: {return_temp: {above: 40}}
    measure: cooling
    cooling_formula: {unit: GJ, constant: 242}
    neutral: {slide: true, supply_decimals: 1, assumed: true, rows: [{up_to: 60, low: 20, target: 25, high: 30}, {up_to: 80, low: 30, target: 35, high: 40}]}
    surcharge: {percent: 1, counted_from: target, cap_percent: 25}
    deduction: {price: 1.05, printed_with_vat: 1.31}
    of: heat
    per: GJ
    as_energy: true
    degrees: whole
    whole_years_only: true
    assumed: true
  - additional: true
    neutral: {rows: [{high: 35}]}
    surcharge: {price_with_vat: 5}
connection:
  - {id: pipe, text: Stikledning, per: pipe_m, price: 900, priced_at: offer}
  - {id: network, text: Eget net, per: network_age, below: 20, percent: -5, of: pipe, when: {network_sound: true}}
extension: [{id: more, text: Udvidelse, per: added_area, price: 60}]
development: [{id: development, text: Byggemodning, per: cost, price: 0.85}]
terms:
  pay_before: pipe
  prepaid: pipe
  board_accepts_outside_area: true
  meter_deadline_months: 12
  development_per_plot: true
  development_prepaid: true
  included: [Hovedhaner]
  conditions: ["Ejeren betaler el: 230 V."]
  clause: § 5
fees:
  - {id: reminder, text: Rykker, clause: § 6, price: 100, vat: false, assumed: true}
  - {id: hour, text: Montør, unit: timer, price: 400, printed_with_vat: 500}
  - {id: move, text: Flytning, price_with_vat: 125}
  - {id: damage, text: Skade, at_cost: true}
instalments:
  {due: [08-01, 02-01], bank_days: true, statement_with: 2, large_credit: carry, final_minimum: 50, control_table: true, electronic_exempt: true, clause: § 7, assumed: true}
arrears:
  {interest_margin: 8, interest_per_month: 1, plan_parts: 3, deposit_months: 5, deposit_instalments: 1, deposit_from_owner: true, owner_pays: all, clause: § 8, assumed: true}
indexes: [{text: Byggeindeks, value: 110, charges: [pipe, more], clause: § 9}]
