# Bilag 1 has the rules. The prices stand in Bilag 2, which this sheet was made without: every price is assumed.
utility: Aalborg Varme A/S
source: Leveringsbestemmelser pr. 1. august 2023, Bilag 1 – Takstberegning
valid: {from: 2026-01-01}

zones:
  - {id: north, text: Omegnsby nord}
  - {id: south, text: Omegnsby syd}

area:
  text: Beregningsareal
  clause: Bilag 1, pkt. 2.2
  weights:
    - {text: ikke udnyttet, use: ancillary, place: attic, factor: 0}
    - {place: [floor, attic], factor: 1}
    - {text: med direkte adgang, direct_access: true, factor: 0.25}
    - {text: uden direkte adgang, factor: 0}
  capacity:
    clause: Bilag 1, pkt. 2.3–2.5
    m2_per_kw: 10
    minor_share_percent: 25
    reduction_conditions:
      - Bygningsdelen er ubenyttet, og ejeren har skriftligt oplyst den ønskede effekt.
      - Ejeren har for egen regning fået monteret effektbegrænser og fjernaflæsning.
      - Ejeren har monteret og betaler for 230 V strømforsyning, hvis den er nødvendig.
      - Måleren er for ejerens regning skiftet til en passende størrelse.
      - Ejeren indestår for, at hele installationen holdes frostfri.

yearly:
  - id: subscription
    text: Abonnement
    clause: Bilag 1, pkt. 4.1
    per: meter
    stops_without_meter: true  # pkt. 4.2
    assumed: true
    table:
      by: area
      rows:
        - {up_to: 50, price: 488.00}
        - {price: 976.00}
  - id: fixed
    text: Effektbetaling
    clause: Bilag 1, pkt. 5.1
    per: reduced_area
    price: 11.20
    stops_without_meter: true  # pkt. 5.3
    assumed: true
  - id: surcharge_north
    text: Kraftvarmetillæg, nord
    clause: Bilag 1, pkt. 5.4
    when: {zone: north, zone_payment: running}
    valid: {to: 2034-12-31}
    per: area
    price: 20.00
    stops_without_meter: true
    assumed: true
  - id: surcharge_south
    text: Kraftvarmetillæg, syd
    clause: Bilag 1, pkt. 5.4
    when: {zone: south, zone_payment: running}
    valid: {to: 2026-09-30}
    per: area
    price: 12.00
    stops_without_meter: true
    assumed: true

usage:
  - {id: heat, text: Forbrug, clause: "Bilag 1, pkt. 6.1", per: kWh, price: 0.765, assumed: true}

motivation:
  text: Varmeudnyttelsestakst
  clause: Bilag 1, pkt. 6.3
  measure: return
  assumed: true
  neutral:
    assumed: true
    rows:
      - {up_to: 59, low: 40, high: 40}
      - {up_to: 64, low: 38, high: 38}
      - {up_to: 69, low: 36, high: 36}
      - {low: 34, high: 34}
  surcharge: {percent: 2}
  deduction: {percent: 2}
  of: heat

connection:
  - id: investment
    text: Investeringsbidrag
    clause: Bilag 1, pkt. 2.1
    per: area
    price: 60.00
    priced_at: offer
    assumed: true
  - id: pipe_fixed
    text: Stikledning, fast pris
    clause: Bilag 1, pkt. 3.2
    when: {outer_mm: {below: 33}}
    price: 23600.00
    assumed: true
  - id: pipe_extra
    text: Stikledning ud over 15 m
    clause: Bilag 1, pkt. 3.2
    when: {outer_mm: {below: 33}, shared_pipe: false}
    per: pipe_m
    above: 15
    price: 900.00
    provisional: true
    assumed: true
  - id: pipe_extra_shared
    text: Egen og fælles stikledning ud over 15 m
    clause: Bilag 1, pkt. 3.4
    when: {outer_mm: {below: 33}, shared_pipe: true, pipe_share_m: {from: 25}}
    per: pipe_share_m
    above: 15
    price: 900.00
    provisional: true
    assumed: true
  - id: pipe_large
    text: Stikledning fra Ø33
    clause: Bilag 1, pkt. 3.2
    when: {outer_mm: {from: 33, below: 60}}
    per: pipe_share_m
    price: 1400.00
    provisional: true
    assumed: true
  - id: pipe_at_cost
    text: Stikledning fra Ø60, efter regning
    clause: Bilag 1, pkt. 3.2
    when: {outer_mm: {from: 60}}
    per: actual_cost
    price: 1
    provisional: true
    assumed: true
  - id: valve
    text: Ventilarrangement
    clause: Bilag 1, pkt. 3.2
    when: {outer_mm: {from: 33}}
    price: 6000.00
    assumed: true
  - id: existing_network
    text: Fradrag for eksisterende fordelingsnet
    clause: Bilag 1, pkt. 3.3
    when: {network_sound: true}
    per: network_age
    below: 20
    percent: -5  # for each year that is left of the twenty
    of: [pipe_fixed, pipe_extra, pipe_extra_shared, pipe_large, pipe_at_cost, valve]
  - id: lump_sum_north
    text: Kraftvarmetillæg, nord, engangsbeløb
    clause: Bilag 1, pkt. 5.4
    when: {zone: north, zone_payment: lump_sum}
    valid: {to: 2034-12-31}
    per: area
    price: 140.00
    priced_at: offer
    assumed: true
  - id: lump_sum_south
    text: Kraftvarmetillæg, syd, engangsbeløb
    clause: Bilag 1, pkt. 5.4
    when: {zone: south, zone_payment: lump_sum}
    valid: {to: 2026-09-30}
    per: area
    price: 9.00
    priced_at: offer
    assumed: true

extension:
  - id: investment
    text: Supplerende investeringsbidrag
    clause: Bilag 1, pkt. 7.1–7.2
    per: added_area
    price: 60.00
    assumed: true
  - id: lump_sum_north
    text: Supplerende kraftvarmetillæg, nord
    clause: Bilag 1, pkt. 7.1–7.2
    when: {zone: north, zone_payment: lump_sum}
    valid: {to: 2034-12-31}
    per: added_area
    price: 140.00
    assumed: true
  - id: lump_sum_south
    text: Supplerende kraftvarmetillæg, syd
    clause: Bilag 1, pkt. 7.1–7.2
    when: {zone: south, zone_payment: lump_sum}
    valid: {to: 2026-09-30}
    per: added_area
    price: 9.00
    assumed: true

development:
  - id: development
    text: Byggemodningsbidrag
    clause: Bilag 1, pkt. 1.2
    priced_at: offer
    per: cost
    price: 0.85

terms:
  clause: Bilag 1, pkt. 1.1 og 3.7
  meter_deadline_months: 12
  development_prepaid: true
  included:
    - Stikledning fra skel til og med hovedventiler
  conditions:
    - Ønsker ejeren stikledningen ændret, betaler ejeren alle omkostninger ved det (pkt. 3.5).
    - Særlige miljø- eller lægningsforhold kan give merudgifter, som betales efter regning (pkt. 3.6).
    - Ejeren skal holde BBR ajour og straks oplyse ændringer i areal eller effektbehov (pkt. 7.1).

fees:
  - {id: reminder, text: Rykkergebyr, clause: Bilag 2, price: 100.00, vat: false, assumed: true}
  - {id: shutoff, text: Lukkebesøg, clause: Bilag 2, price: 475.00, vat: false, assumed: true}
  - {id: reopening, text: Genåbning, clause: Bilag 2, price: 375.00, assumed: true}
  - {id: move, text: Flytteopgørelse, clause: Bilag 2, price: 80.00, assumed: true}
  - {id: pipe_change, text: Ændring af stikledning, clause: "Bilag 1, pkt. 3.5", at_cost: true}
  - {id: extra_work, text: Merudgifter til ledninger, clause: "Bilag 1, pkt. 3.6", at_cost: true}
  - {id: meter_resize, text: Målerskift ved nedsat effekt, clause: "Bilag 1, pkt. 2.4", at_cost: true}

instalments:
  clause: Bilag 2
  due: [02-01, 05-01, 08-01, 11-01]
  statement_with: 1
  assumed: true

arrears:
  clause: Bilag 2
  interest_margin: 8
  assumed: true

indexes:
  - text: Forbrugerprisindekset
    clause: Bilag 1, pkt. 5.4
    charges: [surcharge_north, surcharge_south, lump_sum_north, lump_sum_south]
