utility: Aulum Fjernvarme
source: Takstblad 2025, anmeldt til Forsyningstilsynet december 2024 og oktober 2025
valid: {from: 2025-01-01, to: 2025-12-31}

area:
  text: BBR-areal efter reduktion
  clause: Reduktion i faste bidrag
  weights:
    - {use: ancillary, factor: 0}
    - {use: [workshop, storage, production, showroom, shop], factor: 1, banded: true}
    - {factor: 1}
  bands:
    - {up_to: 200, factor: 1}
    - {up_to: 400, factor: 0.5}
    - {factor: 0.25}

yearly:
  - {id: subscription, text: Abonnement, clause: Årligt abonnement, price: 1100.00, printed_with_vat: 1375.00}
  - {id: fixed, text: Fast bidrag, clause: Årligt fast bidrag, per: area, price: 44.00, printed_with_vat: 55.00}

usage:
  - id: heat
    text: Forbrugsbidrag
    clause: Varmeforbrug
    per: kWh
    provisional: true  # a conto prices: they stand unless final ones are entered before the year is settled
    prices:
      - {from: 2025-01-01, to: 2025-08-31, price: 0.53, printed_with_vat: 0.66}
      - {from: 2025-09-01, to: 2025-12-31, price: 0.27, printed_with_vat: 0.34}

motivation:
  text: Motivationstarif
  clause: Motivationstarif
  measure: return
  neutral:
    assumed: true  # the document's table is garbled; low is the expected return
    rows:
      - {up_to: 49, low: 37, high: 42}
      - {up_to: 52, low: 36, high: 41}
      - {up_to: 54, low: 35, high: 40}
      - {up_to: 57, low: 34, high: 39}
      - {up_to: 59, low: 33, high: 38}
      - {up_to: 65, low: 32, high: 37}
      - {up_to: 70, low: 31, high: 36}
      - {low: 30, high: 35}
  surcharge: {percent: 3}
  deduction: {percent: 3}
  of: heat

connection:
  - id: investment_house
    text: Investeringsbidrag
    clause: Investeringsbidrag
    priced_at: offer
    when: {type: [detached_house, terraced_house, elderly_home]}
    per: dwellings
    price: 15720.00
    printed_with_vat: 19750.00  # as printed; 25 % gives 19650
  - id: investment_flat
    text: Investeringsbidrag, etage- og ungdomsboliger
    clause: Investeringsbidrag
    priced_at: offer
    when: {type: [flats, youth_homes]}
    per: dwellings
    price: 11520.00
    printed_with_vat: 14500.00  # as printed; 25 % gives 14400
  - id: investment_business
    text: Investeringsbidrag, inkl. 300 m²
    clause: Investeringsbidrag
    priced_at: offer
    when: {type: [institution, business, industry]}
    price: 15720.00
    printed_with_vat: 19750.00  # as printed; 25 % gives 19650
  - id: investment_area
    text: Investeringsbidrag ud over 300 m²
    clause: Investeringsbidrag
    priced_at: offer
    when: {type: [institution, business, industry]}
    per: bbr_area
    above: 300
    price: 26.00
    printed_with_vat: 32.50
  - id: pipe
    text: Stikledningsbidrag
    clause: Stikledningsbidrag
    priced_at: offer
    when: {type: [detached_house, terraced_house, elderly_home, flats, youth_homes]}
    per: pipe_m
    price: 1000.00
    printed_with_vat: 1250.00
    provisional: true
  - id: pipe_at_cost
    text: Stikledning efter faktiske omkostninger
    clause: Stikledningsbidrag
    priced_at: offer
    when: {type: [institution, business, industry]}
    per: actual_cost
    price: 1
    provisional: true

development:
  - id: development
    text: Byggemodningsbidrag
    clause: Tilslutningsbidrag
    priced_at: offer
    per: cost
    price: 1
    provisional: true

terms:
  clause: Tilslutningsbidrag
  pay_before: meter
  prepaid: [investment_house, investment_flat, investment_business, investment_area]
  included:
    - Dobbelt stikledning fra tilslutningsstedet i skel til måleren
  conditions:
    - Værket oplyser, hvor tilslutningsstedet er.

fees:
  - {id: reminder, text: Rykkergebyr, clause: Gebyrer, price: 100.00, vat: false}
  - {id: shutoff_notice, text: Lukkevarsel, clause: Gebyrer, price: 100.00, vat: false}
  - {id: shutoff, text: Lukkebesøg, clause: Gebyrer, price: 700.00, vat: false}
  - {id: reopening, text: Genoplukning inden for normal åbningstid, clause: Gebyrer, price: 690.00, printed_with_vat: 863.00}
  - {id: reopening_after_hours, text: Genoplukning uden for normal åbningstid, clause: Gebyrer, price: 1350.00, printed_with_vat: 1688.00}
  - {id: monthly_payment, text: "Månedsvis betaling, årligt gebyr", clause: Gebyrer, price: 890.00, vat: false}
  - {id: payment_plan, text: Betalingsordning, clause: Gebyrer, price: 210.00, vat: false}
  - {id: bailiff, text: "Fogedforretning, udkørende", clause: Gebyrer, price: 420.00, printed_with_vat: 525.00}
  - {id: meter_removal, text: Nedtagning af måler, clause: Gebyrer, price: 600.00, printed_with_vat: 750.00}
  - {id: meter_remount, text: Genetablering af måler, clause: Gebyrer, price: 600.00, printed_with_vat: 750.00}
  - {id: move, text: Flytteopgørelse, clause: Gebyrer, price: 280.00, printed_with_vat: 350.00}
  - {id: manual_payment, text: Gebyr for manuel betaling, clause: Gebyrer, price: 40.00, printed_with_vat: 50.00}
  - {id: copy, text: Udskrift af regningskopi, clause: Gebyrer, price: 40.00, printed_with_vat: 50.00}
  - {id: hour, text: Montørhonorar, clause: Regningsarbejde, unit: timer, price: 480.00, printed_with_vat: 600.00}
  - {id: meter_test, text: Målerundersøgelse på værksted, clause: Regningsarbejde, at_cost: true}

instalments:
  clause: Rateforfald
  due: [01-02, 02-03, 04-01, 06-02, 09-01]
  statement_with: 2

arrears:
  clause: Gebyrer; Sikkerhedsstillelse; Ejer/lejerforhold
  interest_margin: 8
  plan_parts: 3
  deposit_instalments: 1
  deposit_from_owner: true
  owner_pays: all

indexes:
  - text: Byggeomkostningsindeks for boliger, VVS-arbejde (2021 = 100)
    clause: Tilslutningsbidrag
    value: 112.2
    charges: [investment_house, investment_flat, investment_business, investment_area, pipe]
