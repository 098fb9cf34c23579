utility: Kalundborg Varmeforsyning A/S
source: Takster for fjernvarme 2024
valid: {from: 2024-01-01, to: 2024-12-31}

area:
  text: Afgiftspligtigt areal
  clause: Afgiftspligtigt areal
  weights:
    - {text: opvarmet, use: ancillary, heating: [heated, frost_free], factor: 0.5}
    - {text: kan opvarmes gennem dør, use: ancillary, direct_access: true, factor: 0.5}
    - {text: uopvarmet, use: ancillary, factor: 0}
    - {use: dwelling, factor: 1, banded: true}
    - {text: koldt efter aftale, heating: cold, agreement: true, factor: 0, banded: true}
    - {text: frostfrit efter aftale, heating: frost_free, agreement: true, factor: 0.5, banded: true}
    - {text: efter aftale, place: basement, agreement: true, factor: 0.5, banded: true}
    - {factor: 1, banded: true}
  bands:
    - {up_to: 1000, factor: 1}
    - {up_to: 2000, factor: 0.8}
    - {factor: 0.6}
  bands_per_pipe: true

yearly:
  - {id: fixed, text: "Takst A, fast årlig pris", clause: Takst A, per: area, price: 36.50, printed_with_vat: 45.63}
  - id: meter_rent
    text: Takst B, målerleje
    clause: Takst B
    per: meter
    table:
      by: bbr_area
      rows:
        - {up_to: 1000, price: 270.00, printed_with_vat: 337.50}
        - {price: 651.00, printed_with_vat: 813.75}

usage:
  - {id: heat, text: "Takst C, variabel pris", clause: Takst C, per: MWh, price: 644.00, printed_with_vat: 805.00}
  - {id: water, text: "Takst D, belastningsbidrag", clause: Takst D, per: m3, price: 0.50, printed_with_vat: 0.63}

motivation:
  text: Takst E, motivationsfaktor
  clause: Takst E
  measure: return
  neutral:
    rows: [{low: 45, high: 45}]
  surcharge: {price: 3.00, printed_with_vat: 3.75}
  deduction: {price: 3.00, printed_with_vat: 3.75}
  per: MWh

connection:
  - id: campaign_investment
    text: Investeringsbidrag, kampagnepris
    clause: Tillæg til takstblad
    valid: {to: 2024-08-31}
    when: {dn: {up_to: 100}}
    priced_at: offer
    per: supply_points
    table: &campaign
      by: dn
      rows:
        - {up_to: 25, price: 5000, printed_with_vat: 6250}
        - {up_to: 32, price: 7500, printed_with_vat: 9375}
        - {up_to: 40, price: 12500, printed_with_vat: 15625}
        - {up_to: 50, price: 20000, printed_with_vat: 25000}
        - {up_to: 65, price: 37500, printed_with_vat: 46875}
        - {up_to: 80, price: 65000, printed_with_vat: 81250}
        - {up_to: 100, price: 100000, printed_with_vat: 125000}
  - id: campaign_pipe
    text: Stikledningsbidrag, kampagnepris
    clause: Tillæg til takstblad
    valid: {to: 2024-08-31}
    when: {dn: {up_to: 100}}
    priced_at: offer
    per: supply_points
    table: *campaign
  - id: campaign_investment_large
    text: Investeringsbidrag, kampagnepris over DN 100
    clause: Tillæg til takstblad
    valid: {to: 2024-08-31}
    when: {dn: {above: 100}}
    priced_at: offer
    per: actual_cost
    price: 0.25
    minimum: 125000
    provisional: true
  - id: campaign_pipe_large
    text: Stikledningsbidrag, kampagnepris over DN 100
    clause: Tillæg til takstblad
    valid: {to: 2024-08-31}
    when: {dn: {above: 100}}
    priced_at: offer
    per: actual_cost
    price: 0.25
    minimum: 125000
    provisional: true
  - id: investment
    text: Investeringsbidrag
    clause: Investeringsbidrag
    valid: {from: 2024-09-01}
    priced_at: offer
    per: area
    price: 69.22
    printed_with_vat: 86.53
  - id: pipe_fixed
    text: Stikledningsbidrag, fast pris
    clause: Stikledningsbidrag
    valid: {from: 2024-09-01}
    when: {dn: {up_to: 80}}
    priced_at: offer
    table:
      by: dn
      rows:
        - {up_to: 25, price: 1936.83, printed_with_vat: 2421.04}
        - {up_to: 40, price: 2322.28, printed_with_vat: 2902.85}
        - {up_to: 50, price: 3099.57, printed_with_vat: 3874.46}
        - {up_to: 65, price: 3872.61, printed_with_vat: 4840.76}
        - {up_to: 80, price: 4646.69, printed_with_vat: 5808.36}
  - id: pipe
    text: Stikledningsbidrag pr. kanalmeter
    clause: Stikledningsbidrag
    valid: {from: 2024-09-01}
    when: {dn: {up_to: 80}}
    priced_at: offer
    per: pipe_m
    provisional: true
    table:
      by: dn
      rows:
        - {up_to: 25, price: 1549.26, printed_with_vat: 1936.57}
        - {up_to: 40, price: 1736.65, printed_with_vat: 2170.81}
        - {up_to: 50, price: 1860.17, printed_with_vat: 2325.22}
        - {up_to: 65, price: 2478.80, printed_with_vat: 3098.50}
        - {up_to: 80, price: 2787.59, printed_with_vat: 3484.49}
  - id: pipe_at_cost
    text: Stikledning efter regning
    clause: Stikledningsbidrag
    valid: {from: 2024-09-01}
    when: {dn: {above: 80}}
    priced_at: offer
    per: actual_cost
    price: 1
    provisional: true

development:
  - id: development
    text: Byggemodningsbidrag
    clause: Byggemodningsbidrag
    priced_at: offer
    per: cost
    price: 1
    provisional: true

terms:
  clause: Tilslutningsbidrag
  development_prepaid: true
  included:
    - Stikledning på egen grund fra skel til hovedhanerne
  conditions:
    - Ved kampagnepris vælger varmeforsyningen ledningens placering. Ønsker du en anden, betaler du merudgiften.

fees:
  - {id: meter_mounting, text: Montørbesøg for opsætning af måler, clause: Gebyrer, price: 510.00, printed_with_vat: 637.50}
  - {id: hour, text: Montørbesøg for service, clause: Gebyrer, unit: timer, price: 510.00, printed_with_vat: 637.50}
  - {id: vain_visit, text: Forgæves montørbesøg, clause: Gebyrer, price: 510.00, printed_with_vat: 637.50}
  - {id: reminder, text: Rykkerskrivelse, clause: Gebyrer, price: 100.00, vat: false}
  - {id: collection_notice, text: Inkassomeddelelse, clause: Gebyrer, price: 100.00, vat: false}
  - {id: shutoff, text: Lukkebesøg, clause: Gebyrer, price: 475.00, vat: false}
  - {id: reopening, text: Genåbning inden for normal åbningstid, clause: Gebyrer, price: 375.00, printed_with_vat: 468.75}
  - {id: reopening_after_hours, text: Genåbning uden for normal åbningstid, clause: Gebyrer, price: 750.00, printed_with_vat: 937.50}
  - {id: payment_plan, text: Betalingsordning, clause: Gebyrer, price: 100.00, vat: false}
  - {id: reading_card, text: Udsendelse af selvaflæsningskort, clause: Gebyrer, price: 250.00, printed_with_vat: 312.50}
  - {id: reading_card_reminder, text: "Selvaflæsningskort, rykker", clause: Gebyrer, price: 65.00, printed_with_vat: 81.25}
  - {id: reading_visit, text: Aflæsningsbesøg, clause: Gebyrer, price: 270.00, printed_with_vat: 337.50}
  - {id: bankruptcy, text: Opgørelse ved konkurs eller tvangsauktion, clause: Gebyrer, price: 80.00, printed_with_vat: 100.00}
  - {id: move, text: Flytteopgørelse ved selvaflæsning, clause: Gebyrer, price: 80.00, printed_with_vat: 100.00}
  - {id: move_visit, text: Flytteopgørelse ved aflæsningsbesøg, clause: Gebyrer, price: 270.00, printed_with_vat: 337.50}
  - {id: meter_removal, text: Nedtagning af måler, clause: Gebyrer, price: 600.00, printed_with_vat: 750.00}
  - {id: meter_remount, text: Genetablering af måler, clause: Gebyrer, price: 600.00, printed_with_vat: 750.00}
  - {id: extra_reading, text: Ekstraordinær måleraflæsning med regning, clause: Gebyrer, price: 200.00, printed_with_vat: 250.00}
  - {id: manual_payment, text: Administrations- og faktureringsgebyr, clause: Gebyrer, price: 40.00, printed_with_vat: 50.00}
  - {id: copy, text: Udskrift af regningskopi, clause: Gebyrer, price: 40.00, printed_with_vat: 50.00}
  - {id: manual_payout, text: Manuel udbetaling, clause: Gebyrer, price: 40.00, printed_with_vat: 50.00}
  - {id: manual_move, text: Manuel håndtering af flytteproces, clause: Gebyrer, price: 300.00, printed_with_vat: 375.00}
  - {id: meter_test, text: Målerundersøgelse på stedet, clause: Gebyrer, price: 335.00, printed_with_vat: 418.75}
  - {id: meter_delivery, text: Udbringning af måler, clause: Gebyrer, price: 165.00, printed_with_vat: 206.25}

instalments:
  clause: Betaling – almindelig forbruger
  due: [03-01, 05-01, 08-01, 11-01]
  statement_with: 1
  final_minimum: 50
  electronic_exempt: true

arrears:
  clause: Bestemmelser for levering af varme
  interest_margin: 8  # the document refers to renteloven
