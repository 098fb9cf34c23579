utility: Hals Fjernvarme AmbA
source: Tariffer og særlige bestemmelser, gældende fra 01.01.2026
valid: {from: 2026-01-01}

area:
  text: Bolig- og erhvervsareal ifølge BBR
  clause: Faste bidrag
  weights:
    - {use: ancillary, factor: 0}
    - {factor: 1}

yearly:
  - {id: subscription, text: Abonnementsbidrag, clause: Årlige bidrag, price: 750.00, printed_with_vat: 937.50}
  - {id: fixed, text: Fast bidrag, clause: Faste bidrag, per: area, price: 25.00, printed_with_vat: 31.25}

usage:
  - {id: heat, text: Varmeforbrug, clause: Årlige bidrag, per: MWh, price: 515.00, printed_with_vat: 643.75}

motivation:
  text: Motivationstarif
  clause: Motivationstarif
  measure: return
  neutral:
    assumed: true  # the document names a neutral zone but does not print it
    rows:
      - {up_to: 59, low: 34, high: 40}
      - {up_to: 64, low: 32, high: 38}
      - {up_to: 69, low: 30, high: 36}
      - {low: 28, high: 34}
  surcharge: {percent: 1.7}
  deduction: {percent: 1.7}
  of: heat
  whole_years_only: true

connection:
  - id: contribution
    text: Tilslutningsbidrag
    clause: Tilslutningsbidrag
    priced_at: offer
    when: {at_cost: false}
    price: 20000.00
    printed_with_vat: 25000.00
  - id: pipe
    text: Stikledning ud over 25 m
    clause: Tilslutningsbidrag
    priced_at: offer
    when: {at_cost: false}
    per: pipe_m
    above: 25
    price: 600.00
    provisional: true
  - id: self_dug
    text: Rabat for selvgravning
    clause: Selvgravning
    priced_at: offer
    when: {at_cost: false}
    per: self_dug_m
    price: -120.00
    provisional: true
  - id: at_cost
    text: Tilslutning efter faktiske udgifter
    clause: Tilslutningsbidrag
    priced_at: offer
    when: {at_cost: true}
    per: actual_cost
    price: 1
    provisional: true
  - id: extra_meter
    text: Ekstra måler, Multical 1,5 m³/h
    clause: Ekstra måler
    priced_at: offer
    per: extra_meters
    price: 3900.00
    printed_with_vat: 4875.00

development:
  - id: development
    text: Byggemodningsbidrag
    clause: Byggemodningsbidrag
    priced_at: offer
    per: cost
    price: 1
    provisional: true

terms:
  clause: Tilslutningsbidrag; Betaling; Byggemodningsbidrag; Varmtvandsforsyning
  pay_before: pipe
  board_accepts_outside_area: true
  development_per_plot: true
  included:
    - Op til 25 meter stikledning
    - Et sæt indføringsbøjninger og et sæt hovedhaner med vægbeslag
    - En afregningsmåler med 230/24 V-omformer
    - Fire forskruninger, som din VVS-montør monterer
  conditions:
    - Ejeren sørger for og betaler el frem til måleren.
    - Graver du selv, skal du også reetablere renden på egen grund efter værkets regler.
    - Anlægget til varmt brugsvand skal overholde værkets krav til afkøling.
    - Kontakt værket, før du vælger gennemstrømningsvandvarmer. Trykket er ikke højt nok overalt i nettet.

fees:
  - {id: reminder, text: Rykkergebyr, clause: Gebyr, price: 100.00, vat: false}
  - {id: move, text: Flyttegebyr, clause: Gebyr, price: 100.00, printed_with_vat: 125.00}
  - {id: shutoff, text: Lukkegebyr, clause: Gebyr, price: 375.00, vat: false}
  - {id: reopening, text: Åbnegebyr, clause: Gebyr, price: 300.00, printed_with_vat: 375.00}
  - {id: hour, text: "Timeløn, driftspersonale", clause: Eksterne timer, unit: timer, price: 400.00, printed_with_vat: 500.00}
  - {id: lost_water, text: Vandspild, clause: Fjernvarmevandspild ved forbrugerne, unit: m³, at_cost: true}
  - {id: disconnection, text: Frakobling eller gentilkobling, clause: Ombygning/nedrivning af ejendom, at_cost: true}
  - {id: pipe_change, text: "Afbrydelse, flytning eller fjernelse af stikledning", clause: Andet, at_cost: true}
  - {id: damage, text: "Skade på rør, måler eller følere", clause: Andet, at_cost: true}

instalments:
  clause: Aconto rater; Årsafregning pr. 31. december
  due: [02-05, 04-07, 07-06, 10-05]
  statement_with: 1
  large_credit: pay_out_by_mandate
  control_table: true

arrears:
  clause: Rente ved for sen betaling og sikkerhedsstillelse; Restancer
  interest_margin: 7
  deposit_months: 5
  owner_pays: fixed
